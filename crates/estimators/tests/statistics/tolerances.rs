use crate::*;
use estimators::model::{self, Model};
use estimators::statistic::*;
use estimators::{StopReason, Warning, prng::uniform};
use std::sync::{Arc, Mutex};

/// Calls on a uniform price, of which the last is worthless and the one before it nearly so.
fn ladder(len: usize) -> impl Model + Copy {
    model::stream_vector(len, move |rng, out| {
        let price = uniform(rng);
        for (i, call) in out.iter_mut().enumerate() {
            *call = (price - 0.5 * i as f64 / len as f64).max(0.0);
        }
        (out[len - 2], out[len - 1]) = ((price - 0.999).max(0.0), 0.0);
    })
}

#[test]
fn a_worthless_strike_holds_up_no_absolute_tolerance() {
    for len in [4, 40] {
        let calls = run(1 << 40).abs_tolerance(0.005).estimate(ladder(len), Means).unwrap();
        let (first, last) = (&calls.components()[0], &calls.components()[len - 1]);
        // (1.96 / 0.005)² / 12 is 12,805.
        assert!((12_000..14_500).contains(&first.samples()), "{calls}");
        assert_eq!((first.stop_reason(), first.warnings()), (StopReason::Tolerance, &[][..]));
        assert!(matches!(last.warnings(), [Warning::FewNonZero { count: 0, .. }]));
    }
    let nothing = model::tallies(5, |_, _| ());
    let zeros = run(9999).abs_tolerance(0.1).estimate(nothing, Means).unwrap();
    assert_eq!(zeros.components()[0].stop_reason(), StopReason::SampleLimit);
}

#[test]
fn the_component_that_holds_a_run_up_is_named() {
    let named = Arc::new(Mutex::new(Vec::new()));
    let log = Arc::clone(&named);
    let watched = run(20_000).rel_tolerance(0.05).on_progress(move |progress| {
        log.lock().unwrap().extend(progress.holdup().map(|own| (own.part(), own.component())));
    });
    let calls = watched.estimate(ladder(40), Means).unwrap();
    let warnings = calls.components()[0].warnings();
    assert!(matches!(
        warnings,
        [Warning::ToleranceNotMet, Warning::HeldUp { part: None, component: 39, .. }]
    ));
    assert_eq!(named.lock().unwrap().pop(), Some((None, 39)));

    let (mean, _) = watched.estimate(ladder(4), (Mean.of_outputs([0]), Covariance)).unwrap();
    assert!(
        mean.to_string()
            .contains("component 3 of statistic 1 was farthest from the tolerance: take")
    );
    assert_eq!(named.lock().unwrap().pop(), Some((Some(1), 3)));
    let alone = watched.estimate(ladder(4), Mean.of_outputs([2])).unwrap();
    assert_eq!(alone.warnings().last(), Some(&Warning::ToleranceNotMet));
}

#[test]
fn a_tolerance_applies_to_the_chosen_components() {
    let precise = run(1 << 40).rel_tolerance(0.02);
    let alone = precise.estimate(ladder(4), Mean.of_outputs([1])).unwrap();
    let chosen = precise.estimate(ladder(4), Means.tolerance_on(0..2)).unwrap();
    assert_eq!(chosen.components()[1], alone);
    let both = (Means.tolerance_on([]), Covariance.tolerance_on([1]));
    assert_eq!(
        precise.estimate(ladder(4), both).unwrap().1.components()[1].samples(),
        alone.samples()
    );
    assert_says(precise.estimate(ladder(4), Means.tolerance_on([0, 4])), "components[1] is 4");
    assert_says(precise.estimate(ladder(4), Covariance.tolerance_on([4])), "components[0] is 4");
}

#[test]
fn empty_bins_hold_up_no_absolute_tolerance() {
    let normal = model::lanes(|draw| draw.normal()).dimension(1);
    let tilted = model::lanes(|draw| Weighted::new(draw.normal(), 0.3 * draw.normal()));
    let (precise, wide) = (run(1 << 30).abs_tolerance(0.002), Histogram::uniform(-20.0, 20.0, 200));
    let all = [
        precise.estimate(normal, &wide),
        precise.estimate(tilted, &wide),
        precise.sobol().estimate(normal, &wide),
        precise.estimate(normal, Histogram::uniform(-20.0, 20.0, 100_000)),
    ];
    for bins in all.map(Result::unwrap) {
        let last = bins.components().last().unwrap();
        assert_eq!((last.stop_reason(), last.mean()), (StopReason::Tolerance, 0.0));
        assert!(last.samples() < 100_000, "{}", last.samples());
        assert!(bins.components().iter().all(|bin| 1.96 * bin.std_error() <= 0.002));
    }
}
