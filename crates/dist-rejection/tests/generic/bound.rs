use crate::*;
use dist_rejection::{Error, Rejection, find_bound, find_ln_bound};
use special_fns::scalar::{exp, log, pow};
use std::f64::consts::{E, TAU};

#[track_caller]
fn assert_bound(f: fn(&f64) -> f64, g: fn(&f64) -> f64, (low, high): (f64, f64), expected: f64) {
    let plain = find_bound(f, g, low, high).unwrap();
    assert!((plain.value() / expected - 1.0).abs() < 1e-10, "{plain:?} against {expected}");
    assert!((f(&plain.point()) / g(&plain.point()) / expected - 1.0).abs() < 1e-10);
}

#[test]
fn the_search_finds_bounds_known_in_closed_form() {
    assert_bound(normal_pdf, cauchy_pdf, (-INF, INF), (TAU / E).sqrt());
    assert_bound(normal_pdf, |x| exp(-x), (0.0, INF), (E / TAU).sqrt());
    assert_bound(|x| 2.0 * x, |_| 1.0, (0.0, 1.0), 2.0);
    assert_bound(|x| 30.0 * x * pow(1.0 - x, 4.0), |_| 1.0, (0.0, 1.0), 6.0 * pow(0.8, 4.0));
    assert_bound(normal_pdf, normal_pdf, (-INF, INF), 1.0);
    // At a jump, as a limit at infinity, under poles of both, and where the formula gives ∞·0.
    assert_bound(|&x| if x < 0.3 { x } else { 0.1 }, |_| 1.0, (0.0, 1.0), 0.3);
    assert_bound(|x| 1.0 / (1.0 + x * x), |x| 1.0 / (4.0 + x * x), (-INF, INF), 4.0);
    assert_bound(|x| 1.0 / (4.0 + x * x), |x| 1.0 / (1.0 + x * x), (-INF, INF), 1.0);
    assert_bound(|x| exp(-x) / x.sqrt(), |x| 1.0 / x.sqrt(), (0.0, 1.0), 1.0);
    assert_bound(|x| pow(*x, 50.0) * exp(-x), |x| exp(-x / 2.0), (0.0, INF), pow(100.0 / E, 50.0));
    // The highest of many peaks is the last.
    let waves = |x: &f64| {
        exp(1e-3 * (x * 20.0).floor()) * pow(special_fns::scalar::sin(10.0 * TAU * x), 2.0)
    };
    assert_bound(waves, |_| 1.0, (0.0, 1.0), exp(0.019));
    assert_bound(|x| x - 1e9, |_| 1.0, (1e9, 1e9 + 1.0), 1.0 - pow(2.0, -23.0));
}

#[test]
fn logarithms_give_a_bound_that_the_sampler_accepts() {
    let (ln_f, ln_g) = (|x: &f64| 2000.0 * (log(*x) + log(1.0 - x)), |_: &f64| 0.0);
    let bound = find_ln_bound(ln_f, ln_g, 0.0, 1.0).unwrap();
    assert!((bound.ln_value() - 2000.0 * log(0.25)).abs() < 1e-10);
    let law = Rejection::from_ln(ln_f, UNIFORM, ln_g, bound.ln_value()).unwrap();
    assert!(law.try_fill(&mut rng(), &mut [0.0; 1000]).is_ok());

    // Far out the two logarithms cancel, and their rounding must not pass for a peak.
    let bound = find_ln_bound(|x| 1.0 - x * x / 3.0, |x| -x * (x / 3.0), -INF, INF).unwrap();
    assert!((bound.ln_value() - 1.0).abs() < 1e-12);
}

#[test]
fn a_missed_spike_is_caught_when_sampling() {
    let spiked = |x: &f64| if (0.30006..0.30016).contains(x) { 5.0 } else { 1.0 };
    let bound = find_bound(spiked, |_| 1.0, 0.0, 1.0).unwrap();
    assert_eq!(bound.value(), 1.0);
    let law = Rejection::new(spiked, UNIFORM, |_| 1.0, bound.value()).unwrap();
    let outcome = law.try_fill(&mut rng(), &mut vec![0.0; 200_000]);
    assert!(matches!(outcome, Err(Error::BoundTooSmall { needed: 5.0, .. })));
}

#[test]
fn ratios_with_no_bound_are_errors() {
    for outcome in [
        find_bound(cauchy_pdf, normal_pdf, -INF, INF),
        find_ln_bound(|x| -x.abs(), |x| -x * x, -INF, 0.0),
        find_bound(cauchy_pdf, |x| pow(1.0 + x * x, -1.1), 0.0, INF),
        find_bound(|x| 1.0 / x.sqrt(), |_| 1.0, 0.0, 1.0),
        find_bound(|_| 1.0, |x| 1.0 - x, 0.0, 1.0),
        find_bound(|x| x.sqrt(), |x| *x, 0.0, 1.0),
        find_bound(|_| 1.0, |x| f64::from(*x < 0.5), 0.0, 1.0),
    ] {
        assert!(matches!(outcome, Err(Error::Unbounded { .. })), "{outcome:?}");
    }
}

#[test]
fn bad_densities_and_intervals_are_errors() {
    let outcome = find_bound(|x| x.sqrt(), normal_pdf, -INF, INF);
    assert!(matches!(outcome, Err(Error::InvalidDensity { function: "target", .. })));
    let outcome = find_bound(|_| 1.0, |x| *x, -1.0, 1.0);
    assert!(matches!(outcome, Err(Error::InvalidDensity { function: "proposal_density", .. })));
    assert!(matches!(find_bound(|_| 0.0, |_| 1.0, 0.0, 1.0), Err(Error::NoEnvelope { .. })));

    for low in conformance::EXTREME_FLOATS {
        for high in conformance::EXTREME_FLOATS {
            match find_bound(|_| 2.0, |_| 1.0, low, high) {
                Ok(bound) => assert_eq!(bound.ln_value(), log(2.0)),
                Err(error) => assert!(!(low.next_up() < high), "{error}"),
            }
        }
    }
}
