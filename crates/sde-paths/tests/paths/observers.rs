//! What is kept of a path.

use crate::{DISCOUNT, STOCK, assert_agrees, assert_says, mean, run, year};
use sde_paths::estimators::Estimate;
use sde_paths::estimators::lanes::{Dual, Lanes};
use sde_paths::estimators::prng::simd::{Level, with_level};
use sde_paths::estimators::special_fns::{exp, normal_cdf};
use sde_paths::estimators::statistic::{Mean, Means};
use sde_paths::*;

/// The value, delta and vega of the down-and-out call, by the reflection principle.
const KNOCK_OUT: [f64; 3] = [8.665471658245668, 0.8301694455956147, 11.281422302968162];

fn knock_out<P: Continuous>(process: P, grid: Grid) -> impl PathModel<Output = P::Number> {
    use sde_paths::estimators::lanes::Real;
    let observed = Paths::new(process, grid).unwrap().observe((Last, Survival::above(90.0)));
    observed.payoff(|(price, alive)| alive * (price - 100.0).max(0.0) * DISCOUNT)
}

#[test]
fn a_continuous_barrier_by_each_method() {
    let exact = knock_out(STOCK, year(3));
    assert_agrees(&run(1 << 16).sobol().estimate(exact.bridged(), Mean).unwrap(), KNOCK_OUT[0]);
    let stepped =
        knock_out(Equation::scalar(100.0, |_, x| 0.05 * x, |_, x| 0.2 * x).milstein(), year(1));
    let multilevel = run(1 << 30).abs_tolerance(0.2).multilevel();
    assert_agrees(&multilevel.estimate(|level| stepped.correction(level)).unwrap(), KNOCK_OUT[0]);

    let [spot, volatility] = Dual::inputs([100.0, 0.2]);
    let sloped =
        knock_out(GeometricBrownianProcess { spot, drift: 0.05.into(), volatility }, year(2));
    let found = run(100_000).estimate(sloped.model(), Means).unwrap();
    found.components().iter().zip(KNOCK_OUT).for_each(|(found, truth)| assert_agrees(found, truth));
}

#[test]
fn survival_at_its_edges() {
    fn chance(
        process: impl Continuous<Number = Lanes>,
        barrier: Survival,
    ) -> Result<Estimate, Error> {
        let alive = Paths::new(process, year(2)).unwrap().observe(barrier).payoff(|alive| alive);
        run(1 << 14).sobol().estimate(alive.bridged(), Mean)
    }
    let brownian =
        OrnsteinUhlenbeckProcess { start: 0.0, mean: 0.0, reversion: 0.0, volatility: 1.0 };
    assert_agrees(&chance(brownian, Survival::below(1.0)).unwrap(), 2.0 * normal_cdf(1.0) - 1.0);
    for (level, sure) in [(-1.0, 1.0), (0.0, 1.0), (100.0, 0.0), (f64::INFINITY, 0.0)] {
        assert_eq!(chance(STOCK, Survival::above(level)).unwrap().mean(), sure);
    }
    let still = OrnsteinUhlenbeckProcess { volatility: 0.0, ..brownian };
    assert_eq!(chance(still, Survival::below(f64::INFINITY)).unwrap().mean(), 1.0);
    assert_says(chance(STOCK, Survival::above(f64::NAN)), "is NaN");
}

#[test]
fn dates_are_observed_and_substeps_are_not() {
    // The path is t(2 − t) but for Euler's error, which is half a step times t.
    let arch = Equation::scalar(0.0, |time, _| (2.0 - 2.0 * time).into(), |_, _| 0.0.into());
    let paths =
        Paths::new(arch, Grid::at(&[0.5, 2.0, 3.0]).unwrap().substeps(10_000).unwrap()).unwrap();
    let passages = (FirstPassage::below(-1.0), FirstPassage::above(0.9), FirstPassage::above(0.0));
    let all = paths.clone().observe(((Average, TimeAverage, Maximum, Minimum), passages));
    let all = all.payoff(|((a, b, c, d), (e, f, g))| [a, b, c, d, e, f.min(99.0), g]);
    let found = run(2).estimate(all.model(), Means).unwrap();
    for (found, truth) in found.components().iter().zip([-0.75, 0.0, 0.75, -3.0, 3.0, 99.0, 0.0]) {
        assert!((found.mean() - truth).abs() < 1e-3, "{found} against {truth}");
    }

    let between = paths.observe((Maximum.every_step(), FirstPassage::above(0.91).every_step()));
    let found = run(2).estimate(between.payoff(|(top, time)| [top, time]).model(), Means).unwrap();
    for (found, truth) in found.components().iter().zip([1.0, 0.7]) {
        assert!((found.mean() - truth).abs() < 1e-3, "{found} against {truth}");
    }
}

#[test]
fn the_bridge_helps_sobol_points_and_the_bits_do_not_move() {
    let asian = Paths::new(STOCK, year(64)).unwrap().observe(Average).payoff(|mean| mean);
    let truth = (1..=64).map(|date| 100.0 * exp(0.05 * f64::from(date) / 64.0) / 64.0).sum();
    let sobol =
        |threads| run(4096).threads(threads).sobol().estimate(asian.bridged(), Mean).unwrap();
    let (plain, bridged) = (mean(&asian, 4096), sobol(1));
    assert_agrees(&plain, truth);
    assert_agrees(&bridged, truth);
    assert!(bridged.std_error() < plain.std_error() / 10.0);
    assert_eq!(sobol(3), bridged);
    for level in Level::available() {
        assert_eq!(
            with_level(level, || (mean(&asian, 4096), sobol(1))),
            (plain.clone(), bridged.clone())
        );
    }
}

#[test]
fn whole_paths_are_those_of_the_model() {
    let paths = Paths::new(STOCK, year(5).substeps(2).unwrap()).unwrap();
    let array = paths.sample(42, 1001).unwrap();
    assert_eq!((array.shape(), array[[1000, 0, 0]]), (&[1001, 6, 1][..], 100.0));
    assert_says(paths.sample(42, usize::MAX), "paths is");
    let ends = (0..1001).map(|path| array[[path, 5, 0]]).sum::<f64>() / 1001.0;
    assert!((ends - mean(&paths.observe(Last).payoff(|x| x), 1001).mean()).abs() < 1e-10);
}
