//! Equations of a user's own, and the orders of their schemes.

use crate::{assert_agrees, assert_says, mean, run, year};
use sde_paths::estimators::lanes::{Dual, Lanes};
use sde_paths::estimators::special_fns::{exp, ln};
use sde_paths::estimators::statistic::{Mean, Means};
use sde_paths::*;

/// From the corrections of two levels, the orders at which their means and their spreads fall.
///
/// Finer levels are nearer to the limit, but under Euler's scheme noise then hides the means.
fn orders(process: impl Process<Number = Lanes>, first: u32) -> [f64; 2] {
    let end = Paths::new(process, year(1)).unwrap().observe(Last).payoff(|x| x);
    let [coarse, fine] =
        [first, first + 3].map(|level| run(20_000).estimate(end.correction(level), Mean).unwrap());
    [coarse.mean() / fine.mean(), coarse.std_error() / fine.std_error()]
        .map(|ratio| ln(ratio) / ln(8.0))
}

#[track_caller]
fn assert_orders(found: [f64; 2], [weak, strong]: [f64; 2]) {
    assert!((found[0] - weak).abs() < 0.15 && (found[1] - strong).abs() < 0.1, "{found:?}");
}

#[test]
fn euler_has_the_orders_1_and_a_half_and_milstein_1_and_1() {
    let curved = Equation::scalar(1.0, |_, x| 0.5 * x, |_, x| 0.5 * (1.0 + x * x).sqrt());
    assert_orders(orders(curved.clone(), 3), [1.0, 0.5]);
    assert_orders(orders(curved.milstein(), 5), [1.0, 1.0]);
}

#[test]
fn milstein_keeps_its_order_for_correlated_noise_that_commutes() {
    let pair = Equation::vector(
        [1.0, 1.0],
        |_, [x, y]| [0.4 * x + 0.1 * y, 0.5 * y],
        |_, [x, y], [v, w]| [x * (0.4 * v + 0.2 * w), 0.5 * y * w],
    );
    let pair = pair.correlation([[1.0, 0.6], [0.6, 1.0]]).unwrap();
    assert_orders(orders(pair, 3), [1.0, 0.5]);
    assert_orders(orders(pair.milstein(), 5), [1.0, 1.0]);
}

#[test]
fn full_truncation_has_the_strong_order_a_half_away_from_0() {
    let (variance, variance_volatility) = (0.09, 0.2);
    let heston = Heston {
        spot: 1.0,
        drift: 0.0,
        variance,
        long_variance: 0.09,
        reversion: 1.0,
        variance_volatility,
        correlation: -0.7,
    };
    for strong in [orders(heston.full_truncation(), 3)[1], orders(heston, 3)[1]] {
        assert!((strong - 0.5).abs() < 0.1, "{strong}");
    }
}

#[test]
fn coefficients_see_the_time_at_the_start_of_each_step() {
    // Euler's steps give the left sums of ∫t dt and of ∫t² dt.
    let timed = Equation::scalar(0.0, |time, _| time.into(), |time, _| time.into());
    let grid = Grid::at(&[1.0, 3.0]).unwrap().substeps(2).unwrap();
    let powers =
        Paths::new(timed, grid).unwrap().observe(Last).payoff(|x| [x, (x - 3.25) * (x - 3.25)]);
    for found in [
        run(50_000).estimate(powers.model(), Means),
        run(4096).sobol().estimate(powers.bridged(), Means),
    ] {
        assert_agrees(&found.as_ref().unwrap().components()[0], 3.25);
        assert_agrees(&found.unwrap().components()[1], 5.125);
    }
}

#[test]
fn jumps_are_shared_by_the_fine_and_the_coarse_path() {
    let sizes = dist_inverse::Uniform::new(0.0, 0.5).unwrap();
    let jumping =
        Equation::scalar(1.0, |_, x| 0.1 * x, |_, x| 0.2 * x).jumps(2.0, sizes, |_, [x]| [x]);
    let end = Paths::new(jumping, year(1)).unwrap().observe(Last).payoff(|x| x);
    let multilevel = run(1 << 30).abs_tolerance(0.01).multilevel();
    let plain = multilevel.estimate(|level| end.correction(level)).unwrap();
    assert_agrees(&plain, exp(0.6));
    assert!(plain.levels()[4].variance() < plain.levels()[1].variance() / 3.0);
    assert_agrees(
        &run(4096).sobol().estimate(end.bridged_correction(1), Mean).unwrap(),
        1.3 * 1.3 - 1.6,
    );
}

/// One function makes the model for values and for derivatives.
fn growth<T: Parameter>([start, rate]: [T; 2]) -> impl PathModel<Output = T::Number> {
    let equation = Equation::scalar(start, move |_, x| x * rate, |_, x| 0.2 * x).milstein();
    Paths::new(equation, year(2)).unwrap().observe(Last).payoff(|x| x)
}

#[test]
fn derivatives_go_with_multilevel() {
    let (plain, with_slopes) = (growth([2.0, 0.5]), growth(Dual::inputs([2.0, 0.5])));
    let means = run(1000).estimate(with_slopes.model(), Means).unwrap();
    assert!((means.components()[0].mean() - mean(&plain, 1000).mean()).abs() < 1e-12);
    let multilevel = run(1 << 30).abs_tolerance(0.02).multilevel();
    let found = multilevel.estimate_vector(|level| with_slopes.correction(level)).unwrap();
    for (found, truth) in found.iter().zip([2.0, 1.0, 2.0]) {
        assert_agrees(found, truth * exp(0.5));
    }
}

#[test]
fn a_path_that_blows_up_names_its_sample_and_step() {
    // A long step takes a few paths below 0, and the next takes their root. The event would hide that.
    let rooted = Equation::scalar(1.0, |_, _| 0.0.into(), |_, x| 0.3 * x.sqrt());
    let event = Paths::new(rooted, Grid::even(2.0, 2).unwrap())
        .unwrap()
        .observe(Last)
        .payoff(|x| x.gt(1.0));
    let error = run(50_000).threads(3).estimate(event.model(), Mean).unwrap_err();
    let sample = error.sample().unwrap();
    assert_says(
        Err::<(), _>(error),
        &format!("sample {sample} failed: its path is not finite after step 2, at time 2"),
    );
    assert_eq!(
        run(50_000).replay(sample).estimate(event.model(), Mean).unwrap_err().sample(),
        Some(sample)
    );
    run(sample).estimate(event.model(), Mean).unwrap();
}

#[test]
fn bad_equations_are_refused() {
    let pair = Equation::vector([1.0, 1.0], |_, x| x, |_, _, dw: [Lanes; 2]| dw);
    for bad in [1.01, -2.0, f64::NAN] {
        assert_says(pair.correlation([[1.0, bad], [bad, 1.0]]), "correlation");
    }
    let together = pair.correlation([[1.0, 1.0], [1.0, 1.0]]).unwrap();
    let gap =
        Paths::new(together, year(5)).unwrap().observe(LastState).payoff(|[x, y]| (x - y).abs());
    assert!(mean(&gap, 100).mean() < 1e-14);

    let without_noise = Equation::vector([1.0], |_, x| x, |_, x, _: [Lanes; 1]| x);
    assert_says(Paths::new(without_noise, year(1)), "it must be the product of b and dw");
    assert_says(
        Paths::new(Equation::scalar(f64::NAN, |_, x| x, |_, x| x), year(1)),
        "start[0] is NaN",
    );
    let sizes = dist_inverse::Uniform::new(0.0, 1.0).unwrap();
    assert_says(Paths::new(pair.jumps(-1.0, sizes, |_, x| x), year(1)), "the rate of jumps is -1");
    let hail =
        Paths::new(pair.jumps(1e15, sizes, |_, x| x), year(1)).unwrap().observe(Last).payoff(|x| x);
    assert_says(run(100).estimate(hail.model(), Mean), "must have at most 1e6");
}
