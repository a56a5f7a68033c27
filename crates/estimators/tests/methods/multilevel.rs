//! Multilevel Monte Carlo.

use crate::problems::{EUROPEAN_CALL, euler_call};
use crate::{assert_agrees, assert_close, refused};
use estimators::prng::{DefaultRng, uniform};
use estimators::special_fns::ln;
use estimators::{Cancellation, Error, MonteCarlo, StopReason, Warning};

fn run(tolerance: f64) -> MonteCarlo {
    MonteCarlo::new(42).abs_tolerance(tolerance).threads(1)
}

/// Corrections with means 2^−level, which sum to 2.
fn halving(rng: &mut DefaultRng, level: u32) -> f64 {
    (0.5 + uniform(rng)) / f64::from(1 << level)
}

/// Theory gives ε⁻²·ln²ε for Euler's scheme, against ε⁻³ on a single level.
#[test]
fn cost_grows_about_as_the_inverse_square() {
    let costs = [0.32, 0.02].map(|tolerance| {
        let estimate = run(tolerance).multilevel().simulate(euler_call).unwrap();
        assert_agrees(&estimate, EUROPEAN_CALL);
        assert_eq!(estimate.stop_reason(), StopReason::Tolerance);
        assert!(1.96 * estimate.std_error() <= tolerance);
        estimate.cost()
    });
    let power = ln(costs[1] / costs[0]) / ln(16.0);
    assert!((1.8..2.3).contains(&power), "{power}");
}

/// With variances ∝ 4^−level and costs 2^level, the best counts fall by √8 from level to level.
#[test]
fn levels_are_added_and_filled_as_giles_prescribes() {
    let estimate = run(0.002).multilevel().simulate(halving).unwrap();
    assert_agrees(&estimate, 2.0);
    // The bias after level L is 2^−L, and may be 0.002/1.96/2.
    assert_eq!(estimate.levels().len(), 12);
    assert_close(estimate.bias(), 1.0 / 2048.0, 0.15);
    let counts: Vec<f64> = estimate.levels().iter().map(|level| level.samples() as f64).collect();
    assert_close(counts[0] / counts[1], 8f64.sqrt(), 0.05);
    assert_eq!(counts.iter().sum::<f64>(), estimate.samples() as f64);
    assert_eq!(estimate.cost(), counts.iter().rev().fold(0.0, |finer, count| 2.0 * finer + count));
}

#[test]
fn given_rates_are_used() {
    let quartering = |rng: &mut DefaultRng, level| halving(rng, 2 * level);
    let estimate =
        run(0.002).multilevel().cost_growth(4.0).bias_decay(4.0).simulate(quartering).unwrap();
    assert_agrees(&estimate, 4.0 / 3.0);
    assert_eq!(estimate.levels().len(), 6);
    assert_close(
        estimate.levels()[0].samples() as f64 / estimate.levels()[1].samples() as f64,
        8.0,
        0.05,
    );
}

#[test]
fn an_exact_scheme_needs_no_more_levels() {
    let exact = run(0.01)
        .multilevel()
        .simulate(|rng, level| if level == 0 { uniform(rng) } else { 0.0 })
        .unwrap();
    assert_agrees(&exact, 0.5);
    assert_eq!(
        (exact.levels().len(), exact.bias(), exact.stop_reason()),
        (3, 0.0, StopReason::Tolerance)
    );
}

#[test]
fn limits_end_the_run_with_a_warning() {
    let shallow = run(0.01).multilevel().max_level(3).simulate(halving).unwrap();
    assert_eq!((shallow.stop_reason(), shallow.levels().len()), (StopReason::LevelLimit, 4));
    assert_eq!(shallow.warnings(), [Warning::ToleranceNotMet]);
    assert_close(shallow.std_error(), 0.125, 0.1);

    let capped = run(1e-9).samples(20_000).multilevel().simulate(halving).unwrap();
    assert_eq!(capped.stop_reason(), StopReason::SampleLimit);
    assert!((19_990..=20_000).contains(&capped.samples()));

    let unseen = run(0.01).multilevel().simulate(|_, _| 0.0).unwrap();
    assert!(matches!(unseen.warnings(), [Warning::FewNonZero { .. }, Warning::ToleranceNotMet]));
    assert_eq!(unseen.stop_reason(), StopReason::Doubt);

    let switch = Cancellation::new();
    switch.cancel();
    let cancelled = run(0.01).cancellation(&switch).multilevel().simulate(halving).unwrap();
    assert_eq!(
        (cancelled.stop_reason(), cancelled.std_error()),
        (StopReason::Cancelled, f64::INFINITY)
    );
}

#[test]
fn bad_input_is_refused() {
    let multilevel = || run(0.01).multilevel();
    for bad in [0.5, f64::INFINITY, f64::NAN] {
        assert_eq!(refused(multilevel().cost_growth(bad).simulate(halving)), "cost_growth");
        assert_eq!(refused(multilevel().bias_decay(bad).simulate(halving)), "bias_decay");
    }
    for bad in [1, 64] {
        assert_eq!(refused(multilevel().max_level(bad).simulate(halving)), "max_level");
    }
    assert_eq!(refused(run(0.01).samples(2999).multilevel().simulate(halving)), "samples");
    assert_eq!(
        MonteCarlo::new(1).multilevel().simulate(halving).unwrap_err().to_string(),
        "multilevel cannot be combined with a run that has no tolerance"
    );
    let failing =
        multilevel().try_simulate(|_, level| if level == 1 { Err("no") } else { Ok(1.0) });
    assert!(matches!(failing, Err(Error::Closure { sample: 1000, .. })));
    assert!(matches!(multilevel().simulate(|_, _| f64::NAN), Err(Error::NonFinite { .. })));
}
