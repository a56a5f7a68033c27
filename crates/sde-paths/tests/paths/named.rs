//! The named processes.

use crate::{DISCOUNT, STOCK, assert_agrees, assert_says, mean, run, year};
use sde_paths::estimators::lanes::{Dual, Lanes};
use sde_paths::estimators::special_fns::exp;
use sde_paths::estimators::statistic::{Mean, Means};
use sde_paths::*;

const CASE_I: Heston = Heston {
    spot: 100.0,
    drift: 0.0,
    variance: 0.04,
    long_variance: 0.04,
    reversion: 0.5,
    variance_volatility: 1.0,
    correlation: -0.9,
};
const MILD: Heston =
    Heston { reversion: 2.0, variance_volatility: 0.3, correlation: -0.7, ..CASE_I };
const MILD_CALL: f64 = 7.6157469178665735;

fn call<P: Process<Number = Lanes>>(process: P, grid: Grid) -> impl PathModel<Output = Lanes> {
    Paths::new(process, grid).unwrap().observe(Last).payoff(|price| (price - 100.0).max(0.0))
}

fn uneven() -> Grid {
    Grid::at(&[0.1, 0.15, 1.0]).unwrap().substeps(2).unwrap()
}

#[test]
fn exact_prices_hold_on_any_grid_and_design() {
    fn check(call: impl PathModel<Output = Lanes>, truth: f64) {
        assert_agrees(&mean(&call, 50_000), truth);
        assert_agrees(&run(1 << 13).sobol().estimate(call.bridged(), Mean).unwrap(), truth);
        // The coarse path is a part of the fine one, so they end together.
        assert_eq!(run(100).estimate(call.correction(2), Mean).unwrap().std_error(), 0.0);
    }
    let merton = Merton {
        spot: 100.0,
        drift: 0.0,
        volatility: 0.2,
        jump_rate: 1.0,
        jump_mean: -0.1,
        jump_sd: 0.3,
    };
    let gamma = VarianceGamma {
        spot: 100.0,
        drift: 0.0,
        volatility: 0.2,
        skew: -0.15,
        clock_variance: 0.3,
    };
    check(call(STOCK, uneven()), 10.450583572185565 / DISCOUNT);
    check(call(merton, uneven()), 13.47441717247682);
    check(call(gamma, uneven()), 8.08847722585044);
}

#[test]
fn heston_case_i_by_each_method() {
    let grid = |substeps| Grid::even(10.0, 10).unwrap().substeps(substeps).unwrap();
    let plain = mean(&call(CASE_I, grid(8)), 50_000);
    assert_agrees(&plain, 13.0847);
    let sobol = run(1 << 14).sobol().estimate(call(CASE_I, grid(8)).bridged(), Mean).unwrap();
    assert_agrees(&sobol, 13.0847);
    let coarse = call(CASE_I, grid(1));
    let multilevel =
        run(1 << 30).abs_tolerance(0.3).multilevel().estimate(|level| coarse.correction(level));
    assert_agrees(&multilevel.unwrap(), 13.0847);
    // The corrected scheme keeps the mean price even in steps of a year.
    let price = Paths::new(CASE_I, grid(1)).unwrap().observe(Last).payoff(|price| price);
    assert_agrees(&mean(&price, 100_000), 100.0);
}

#[test]
fn the_bias_of_both_heston_schemes_vanishes() {
    fn bias(process: impl Process<Number = Lanes>, steps: usize) -> (f64, f64) {
        let found =
            run(1 << 16).sobol().estimate(call(process, year(steps)).bridged(), Mean).unwrap();
        (found.mean() - MILD_CALL, found.std_error())
    }
    let [(coarse, _), (fine, noise)] = [4, 16].map(|steps| bias(MILD.full_truncation(), steps));
    assert!(
        coarse.abs() > 20.0 * noise && fine.abs() < coarse.abs() / 4.0 + 4.0 * noise,
        "{coarse} {fine}"
    );
    let [(coarse, _), (fine, noise)] = [2, 8].map(|steps| bias(MILD, steps));
    assert!(fine.abs() < coarse.abs() / 4.0 + 4.0 * noise && fine.abs() < 0.02, "{coarse} {fine}");
}

#[test]
fn a_square_root_step_has_its_exact_law() {
    for (volatility, quantiles) in [
        (0.1, [0.043350870382765694, 0.0684340455597734, 0.09973643808293256]),
        (1.0, [7.320424211013337e-25, 2.1816535524926847e-07, 0.2088323384892239]),
    ] {
        let process = CoxIngersollRoss { start: 0.09, mean: 0.04, reversion: 0.5, volatility };
        for grid in [year(1), uneven()] {
            let below = Paths::new(process, grid).unwrap().observe(Last);
            let below = below.payoff(|x| quantiles.map(|quantile| x.le(quantile).indicator()));
            let on_strata = run(20_000).latin_hypercube(2).estimate(below.bridged(), Means);
            for shares in [run(50_000).estimate(below.model(), Means), on_strata] {
                for (share, truth) in shares.unwrap().components().iter().zip([0.1, 0.5, 0.9]) {
                    assert_agrees(share, truth);
                }
            }
        }
    }
}

#[test]
fn moments_of_the_additive_processes() {
    fn check(process: impl Process<Number = Lanes>, mean: f64, variance: f64) {
        let powers = Paths::new(process, uneven())
            .unwrap()
            .observe(Last)
            .payoff(|x| [x, (x - mean) * (x - mean)]);
        let found = run(50_000).estimate(powers.model(), Means).unwrap();
        assert_agrees(&found.components()[0], mean);
        assert_agrees(&found.components()[1], variance);
    }
    let reverting =
        OrnsteinUhlenbeckProcess { start: 3.0, mean: 1.0, reversion: 2.0, volatility: 0.5 };
    check(reverting, 1.0 + 2.0 * exp(-2.0), 0.25 * (1.0 - exp(-4.0)) / 4.0);
    check(OrnsteinUhlenbeckProcess { reversion: 0.0, ..reverting }, 3.0, 0.25);
    let jump_sizes = dist_inverse::Exponential::new(0.5).unwrap();
    check(CompoundPoisson { start: 1.0, drift: -4.0, jump_rate: 3.0, jump_sizes }, 3.0, 24.0);
}

#[test]
fn parameters_with_derivatives() {
    fn check<const N: usize>(process: impl Process<Number = Dual<N>>, grid: Grid, truths: &[f64]) {
        let call = Paths::new(process, grid)
            .unwrap()
            .observe(Last)
            .payoff(|price| (price - 100.0).max(0.0));
        let found = run(40_000).estimate(call.model(), Means).unwrap();
        found
            .components()
            .iter()
            .zip(truths)
            .for_each(|(found, &truth)| assert_agrees(found, truth));
    }
    let [spot, jump_mean] = Dual::inputs([100.0, -0.1]);
    let (drift, volatility, jump_sd) = (0.0.into(), 0.2.into(), 0.3.into());
    let merton = Merton { spot, drift, volatility, jump_rate: 1.0, jump_mean, jump_sd };
    check(merton, uneven(), &[13.47441717247682, 0.5912516375214949, -3.849198385958985]);

    let [variance_volatility] = Dual::inputs([0.3]);
    let [spot, drift, variance, reversion, correlation] =
        [100.0, 0.0, 0.04, 2.0, -0.7].map(Dual::from);
    let heston = Heston {
        spot,
        drift,
        variance,
        long_variance: variance,
        reversion,
        variance_volatility,
        correlation,
    };
    check(heston.full_truncation(), year(64), &[MILD_CALL, -1.8547045224437397]);
    assert_says(Paths::new(heston, year(1)), "unless the scheme is `full_truncation`");
}

#[test]
fn bad_parameters_and_grids_are_refused() {
    for bad in [-1.0, f64::NAN, f64::INFINITY] {
        assert_says(
            Paths::new(GeometricBrownianProcess { volatility: bad, ..STOCK }, year(1)),
            "volatility is",
        );
        assert_says(Paths::new(Heston { variance: bad, ..MILD }, year(1)), "variance is");
        assert_says(
            Paths::new(Heston { correlation: 1.5 * bad, ..MILD }.full_truncation(), year(1)),
            "correlation is",
        );
        assert_says(Grid::even(bad, 1), "horizon is");
        assert_says(Grid::at(&[0.5, bad]), "dates[1] is");
    }
    assert_says(Grid::at(&[0.5, 1.0, 1.0]), "dates[2] is 1, but must be after the date before");
    assert_says(Grid::at(&[0.0]), "after the start");
    assert_says(Grid::even(1.0, 0), "dates is 0");
    assert_says(year(1000).substeps(usize::MAX), "substeps is");
    let meanless =
        VarianceGamma { spot: 1.0, drift: 0.0, volatility: 1.0, skew: 1.0, clock_variance: 1.0 };
    assert_says(Paths::new(meanless, year(1)), "for the price to have a mean");

    let overflowing = call(GeometricBrownianProcess { volatility: 1e200, ..STOCK }, year(3));
    assert_says(run(100).estimate(overflowing.model(), Mean), "not finite after step 3");
    assert_says(
        run(100).sobol().estimate(call(MILD, year(20_000)).bridged(), Mean),
        "the steps is 20000",
    );
    assert_says(run(100).estimate(call(MILD, year(1)).correction(63), Mean), "the level is 63");
}
