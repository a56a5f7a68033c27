//! Optimal stopping.

use crate::{assert_agrees, assert_says, run, year};
use sde_paths::estimators::lanes::Lanes;
use sde_paths::estimators::special_fns::exp;
use sde_paths::estimators::{Estimate, statistic::Mean};
use sde_paths::*;

fn put<const K: usize>(
    [spot, volatility, years]: [f64; 3],
    paths: u64,
    basis: impl Fn(Lanes) -> [Lanes; K] + Sync,
) -> Result<Estimate, Error> {
    let stock = GeometricBrownianProcess { spot, drift: 0.06, volatility };
    let problem = Paths::new(stock, Grid::even(years, 50 * years as usize)?)?
        .stopping(|time, [price]| exp(-0.06 * time) * (40.0 - price), |_, [price]| basis(price));
    run(1 << 14).antithetic().estimate(problem.fit(&run(2), paths)?.lower_bound(), Mean)
}

fn cubic(x: Lanes) -> [Lanes; 3] {
    [x, x * x, x * x * x]
}

/// A lower bound may fall short by `gap`, and must not exceed the value.
#[track_caller]
fn assert_bounds(bound: &Estimate, value: f64, gap: f64) {
    let (low, high) = bound.confidence_interval(1.0 - 1e-5).unwrap();
    assert!(low <= value && value - gap <= high, "{bound} against {value}");
}

/// The finite-difference values of Longstaff and Schwartz's first table.
#[test]
fn the_papers_first_table() {
    for (spot, values) in [
        (36.0, [4.478, 4.840, 7.101, 8.508]),
        (38.0, [3.250, 3.745, 6.148, 7.670]),
        (40.0, [2.314, 2.885, 5.312, 6.920]),
        (42.0, [1.617, 2.212, 4.582, 6.248]),
        (44.0, [1.110, 1.690, 3.948, 5.647]),
    ] {
        for ([volatility, years], value) in
            [[0.2, 1.0], [0.2, 2.0], [0.4, 1.0], [0.4, 2.0]].into_iter().zip(values)
        {
            assert_bounds(&put([spot, volatility, years], 8000, cubic).unwrap(), value, 0.02);
        }
    }
}

#[test]
fn a_rank_deficient_basis_does_as_well_as_its_independent_part() {
    let plain = put([36.0, 0.2, 1.0], 5000, cubic).unwrap();
    let padded = put([36.0, 0.2, 1.0], 5000, |x| {
        [1.0.into(), x, 0.0.into(), 3.0 - x, x * x, 1e-30 * x * x * x]
    });
    assert!((padded.unwrap().mean() - plain.mean()).abs() < 1e-3);
}

#[test]
fn few_paths_or_none_in_the_money_still_give_a_lower_bound() {
    // Fitted and valued on the same five paths, a cubic would all but see the future.
    assert_bounds(&put([36.0, 0.2, 1.0], 5, cubic).unwrap(), 4.478, 1.0);
    assert_eq!(put([1e4, 0.2, 1.0], 100, cubic).unwrap().mean(), 0.0);
    assert_bounds(&put([60.0, 0.2, 1.0], 200, cubic).unwrap(), 0.05, 0.05);
}

/// Andersen and Broadie's call on the greater of two prices (2004), whose value is 13.902.
#[test]
fn a_state_of_two_dimensions() {
    let logs = Equation::vector(
        [0.0; 2],
        |_, _| [(-0.07).into(); 2],
        |_, _, [v, w]: [Lanes; 2]| [0.2 * v, 0.2 * w],
    );
    let problem = Paths::new(logs, Grid::even(3.0, 9).unwrap()).unwrap().stopping(
        |time, [x, y]| exp(-0.05 * time) * (100.0 * x.max(y).exp() - 100.0),
        |_, [x, y]| {
            let (high, low) = (x.max(y).exp(), x.min(y).exp());
            [high, low, high * high, high * low, low * low, high * high * high]
        },
    );
    let rule = problem.fit(&run(2), 30_000).unwrap();
    assert_bounds(&run(100_000).estimate(rule.lower_bound(), Mean).unwrap(), 13.902, 0.05);
    let stops = |date, x: f64, y: f64| rule.stops(date, [x.into(), y.into()]).all();
    assert_eq!(
        [stops(4, 0.6, -0.3), stops(4, 0.05, 0.05), stops(8, 0.05, 0.0), stops(9, 1.0, 0.0)],
        [true, false, true, false]
    );
    let on_three = problem.fit(&run(2).threads(3), 30_000).unwrap();
    assert_eq!(format!("{on_three:?}"), format!("{rule:?}"));
}

#[test]
fn one_date_is_a_european_option_and_bad_closures_are_named() {
    let paths = |dates| Paths::new(crate::STOCK, year(dates)).unwrap();
    let european =
        paths(1).stopping(|_, [price]| crate::DISCOUNT * (price - 100.0), |_, [price]| [price]);
    assert_agrees(
        &run(50_000).estimate(european.fit(&run(2), 2).unwrap().lower_bound(), Mean).unwrap(),
        10.450583572185565,
    );

    let rooted = |[price]: [Lanes; 1]| (price - 100.0).sqrt();
    assert_says(
        paths(4).stopping(|_, x| rooted(x), |_, x| x).fit(&run(2), 100),
        "the reward on date[3] is NaN",
    );
    assert_says(
        paths(4).stopping(|_, [x]| x, |_, x| [rooted(x)]).fit(&run(2), 100),
        "the basis on date[2]",
    );
    assert_says(paths(4).stopping(|_, [x]| x, |_, x| x).fit(&run(2), 1 << 40), "paths is");
}
