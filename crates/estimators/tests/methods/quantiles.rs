//! Quantiles and expected shortfall.

use crate::{assert_agrees, assert_close, refused, run};
use estimators::prng::{DefaultRng, uniform, uniform_open};
use estimators::special_fns::ln;
use estimators::{Error, Warning};
use std::sync::Mutex;
use std::sync::atomic::{AtomicU32, Ordering};

fn exponential(rng: &mut DefaultRng) -> f64 {
    -ln(uniform_open(rng))
}

/// At 0.99 the quantile is ln 100, and the mean beyond it 1 more. Their variances are 99 and 199.
#[test]
fn the_exponential_matches_its_closed_form() {
    let quantile = run(200_000).quantile(0.99, exponential).unwrap();
    assert_agrees(&quantile, ln(100.0));
    assert_close(quantile.variance().sqrt(), 99f64.sqrt(), 0.3);
    let shortfall = run(200_000).expected_shortfall(0.99, exponential).unwrap();
    assert_agrees(&shortfall, ln(100.0) + 1.0);
    assert_close(shortfall.variance().sqrt(), 199f64.sqrt(), 0.12);
}

#[test]
fn the_window_gives_what_sorting_all_the_values_gives() {
    let laws: [fn(&mut DefaultRng) -> f64; 4] = [
        exponential,
        |rng| (40.0 * uniform(rng)).floor() - 20.0,
        |rng| 1e12 + uniform(rng),
        |rng| 1e-200 * (uniform(rng) - 0.9).max(0.0),
    ];
    // The long block is selected from in two batches.
    for (law, run) in laws.into_iter().zip([
        run(40_000),
        run(40_000),
        run(40_000).block_size(39_000),
        run(40_000),
    ]) {
        let seen = Mutex::new(Vec::new());
        let record = |rng: &mut DefaultRng| {
            let value = law(rng);
            seen.lock().unwrap().push(value);
            value
        };
        run.quantile(0.5, record).unwrap();
        let mut sorted = seen.into_inner().unwrap();
        sorted.sort_by(f64::total_cmp);
        for (p, rank) in [(1e-9, 1), (0.25, 10_000), (0.95, 38_000), (1.0 - 1e-9, 40_000)] {
            let quantile = sorted[rank - 1];
            assert_eq!(run.quantile(p, law).unwrap().mean(), quantile);

            let unit = sorted[39_999] - sorted[0];
            let excesses: Vec<f64> =
                sorted.iter().map(|x| (x - quantile).max(0.0) / unit / (1.0 - p)).collect();
            let expected = estimators::Estimate::from_values(&excesses).unwrap();
            let shortfall = run.expected_shortfall(p, law).unwrap();
            assert_close(shortfall.mean(), quantile + unit * expected.mean(), 1e-11);
            assert_close(shortfall.std_error(), unit * expected.std_error(), 1e-10);
        }
    }
}

/// The tabulated 95% interval for the median of 100 values runs from the 40th to the 61st.
#[test]
fn the_exact_interval_has_the_tabulated_ranks() {
    let ranks = |count, p| {
        let next = AtomicU32::new(1);
        let quantile = run(count)
            .block_size(count)
            .quantile(p, |_| f64::from(next.fetch_add(1, Ordering::Relaxed)));
        quantile.unwrap().exact_interval(0.95).unwrap()
    };
    assert_eq!(ranks(100, 0.5), (40.0, 61.0));
    assert_eq!(ranks(6, 0.5), (1.0, 6.0));
    assert_eq!(ranks(5, 0.5), (f64::NEG_INFINITY, f64::INFINITY));
    assert_eq!(ranks(100, 0.99).1, f64::INFINITY);
}

#[test]
fn atoms_are_handled() {
    let die = |rng: &mut DefaultRng| (6.0 * uniform(rng)).floor() + 1.0;
    let inside = run(10_000).quantile(0.75, die).unwrap();
    assert_eq!((inside.mean(), inside.std_error()), (5.0, 0.0));
    // The top quarter is a sixth of sixes and a twelfth of fives.
    assert_agrees(&run(10_000).expected_shortfall(0.75, die).unwrap(), 17.0 / 3.0);
    assert_agrees(&run(10_000).expected_shortfall(0.9, die).unwrap(), 6.0);
    let (low, high) = run(10_000).quantile(0.5, die).unwrap().confidence_interval(0.95).unwrap();
    assert!(low <= 3.0 && 4.0 <= high);
}

#[test]
fn doubts_are_reported() {
    let thin = run(1000).quantile(0.999, exponential).unwrap();
    assert!(matches!(thin.warnings(), [Warning::FewInTail { count: 1, .. }]));
    let thin = run(1000).expected_shortfall(0.999, exponential).unwrap();
    assert!(matches!(thin.warnings(), [Warning::FewInTail { count: 1, .. }]));

    let pareto = |rng: &mut DefaultRng| special_fns::scalar::pow(uniform_open(rng), -1.0 / 1.5);
    let heavy = run(100_000).expected_shortfall(0.95, pareto).unwrap();
    assert!(matches!(heavy.warnings(), [Warning::HeavyTails { .. }]));
    assert_agrees(&run(20_000).quantile(0.875, pareto).unwrap(), 4.0);
    assert_eq!(run(20_000).expected_shortfall(0.95, |rng| -pareto(rng)).unwrap().warnings(), []);
}

#[test]
fn bad_input_is_refused() {
    for p in [0.0, 1.0, -0.5, f64::NAN] {
        assert_eq!(refused(run(100).quantile(p, uniform)), "probability");
        assert_eq!(refused(run(100).expected_shortfall(p, uniform)), "probability");
    }
    assert_eq!(refused(run(100).quantile(0.5, uniform).unwrap().exact_interval(1.0)), "level");
    assert!(matches!(run(100).quantile(0.5, |_| f64::NAN), Err(Error::NonFinite { .. })));
    let clock = AtomicU32::new(0);
    let drifting = run(50_000).quantile(0.5, |_| f64::from(clock.fetch_add(1, Ordering::Relaxed)));
    assert!(matches!(drifting, Err(Error::Drift)));
}
