use crate::*;
use conformance::{Counting, Stuck, assert_fill_equals_sample};
use dist_rejection::{Error, TransformedDensityRejection as Automatic};
use gof_tests::chi_square_test;
use special_fns::scalar::{atan2, exp, log, pow};
use std::cell::{Cell, RefCell};
use std::f64::consts::{PI, TAU};

type Function = fn(f64) -> f64;
type Law = (&'static str, Function, (f64, f64), Function, f64);

/// A name, a density, its interval, its distribution function and its integral.
const LAWS: [Law; 13] = [
    ("normal", |x| normal_pdf(&x), (-INF, INF), normal_cdf, 1.0),
    ("Cauchy", |x| 1.0 / (1.0 + x * x), (-INF, INF), |x| 0.5 + atan2(x, 1.0) / PI, PI),
    ("exponential", |x| exp(-x), (0.0, INF), |x| 1.0 - exp(-x), 1.0),
    ("mirrored", exp, (-INF, 0.0), exp, 1.0),
    ("uniform", |_| 3.0, (2.0, 4.0), |x| x / 2.0 - 1.0, 6.0),
    ("ramp", |x| x, (0.0, 1.0), |x| x * x, 0.5),
    ("Pareto", |x| 1.0 / (x * x), (1.0, INF), |x| 1.0 - 1.0 / x, 1.0),
    ("gamma", |x| x * exp(-x), (0.0, INF), |x| 1.0 - (1.0 + x) * exp(-x), 1.0),
    ("Gumbel", |x| exp(-x) * exp(-exp(-x)), (-INF, INF), |x| exp(-exp(-x)), 1.0),
    ("logistic", |x| exp(x) / pow(1.0 + exp(x), 2.0), (-INF, INF), |x| 1.0 / (1.0 + exp(-x)), 1.0),
    ("Laplace", |x| exp(-(x - 0.7).abs()), (-INF, INF), |x| laplace_cdf(x - 0.7), 2.0),
    ("steps", |x| f64::from(1.3 < x && x < 2.9), (-INF, INF), |x| (x - 1.3) / 1.6, 1.6),
    ("cut at 0", |x| if x < 0.0 { 0.0 } else { exp(-x) }, (-9.0, INF), |x| 1.0 - exp(-x), 1.0),
];

fn laplace_cdf(x: f64) -> f64 {
    if x < 0.0 { 0.5 * exp(x) } else { 1.0 - 0.5 * exp(-x) }
}

#[track_caller]
fn check(
    name: &str,
    law: Result<Automatic<impl Fn(f64) -> f64>, Error>,
    cdf: &dyn Fn(f64) -> f64,
) -> Report {
    let law = law.unwrap_or_else(|error| panic!("{name}: {error}"));
    let mut values = vec![0.0; 20_000];
    let report = law.try_fill(&mut rng(), &mut values).unwrap_or_else(|e| panic!("{name}: {e}"));
    assert!(law.min_acceptance_rate() >= 0.995 && report.acceptance_rate() > 0.99, "{name}");
    assert!(fits(&values, cdf), "{name}");
    for word in [0, u64::MAX] {
        assert!((0.0..=1.0).contains(&cdf(law.sample(&mut Stuck(word)))), "{name}");
    }
    report
}

#[test]
fn t_concave_densities_are_drawn_with_99_percent_acceptance() {
    for (name, density, (low, high), cdf, integral) in LAWS {
        assert_estimates(check(name, Automatic::new(density, low, high), &cdf), integral);
        let from_ln = Automatic::from_ln(|x| log(density(x)) - 3.0, low, high);
        assert_estimates(check(name, from_ln, &cdf), integral * exp(-3.0));
    }
}

#[test]
fn any_location_and_scale_is_found() {
    let places =
        [(0.0, 1e-200), (0.0, 1e200), (1e6, 1e-3), (-3e12, 5.0), (1e-50, 1e-55), (7e99, 1e90)];
    for (mean, sd) in places {
        let (name, z) = (format!("{mean}, {sd}"), |x| (x - mean) / sd);
        let normal = Automatic::from_ln(|x| -0.5 * z(x) * z(x), -INF, INF);
        assert_estimates(check(&name, normal, &|x| normal_cdf(z(x))), sd * TAU.sqrt());
        let cauchy = Automatic::new(|x| cauchy_pdf(&z(x)), -INF, INF);
        check(&name, cauchy, &|x| 0.5 + atan2(z(x), 1.0) / PI);
    }
    check("plain", Automatic::new(|x| normal_pdf(&(x - 5000.0)), -INF, INF), &|x| {
        normal_cdf(x - 5000.0)
    });
    let widest = Automatic::new(|x| normal_pdf(&x), f64::MIN, f64::MAX);
    check("widest", widest, &normal_cdf);
    // Beyond 1000 the normal law is exponential with rate 1000, to one part in 10⁶.
    let tail = Automatic::from_ln(|x| -0.5 * x * x, 1000.0, INF);
    check("tail", tail, &|x| 1.0 - exp(-1000.0 * (x - 1000.0)));
    // A posterior from 2·10⁹ trials, whose logarithm has lost seven digits.
    let beta = Automatic::from_ln(|p| 1e9 * (log(p) + log(1.0 - p)), 0.0, 1.0);
    check("beta", beta, &|p| normal_cdf((p - 0.5) * 8e9f64.sqrt()));
}

/// A generator whose every other word, the one that picks the region, is among the highest `share`.
struct AboveSqueeze(DefaultRng, f64);

impl prng::rand_core::TryRng for AboveSqueeze {
    type Error = prng::rand_core::Infallible;

    fn try_next_u32(&mut self) -> Result<u32, Self::Error> {
        self.0.try_next_u32()
    }

    fn try_next_u64(&mut self) -> Result<u64, Self::Error> {
        self.0.try_next_u64()
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Self::Error> {
        for [pick, place] in bytes.as_chunks_mut::<8>().0.as_chunks_mut().0 {
            *pick = (!((self.0.next_u64() as f64 * self.1) as u64)).to_le_bytes();
            *place = self.0.next_u64().to_le_bytes();
        }
        Ok(())
    }
}

/// The squeeze decides 199 values in 200, which would hide a fault in the rest. So the two parts
/// are drawn apart, and weighed together again.
#[test]
fn the_values_above_the_squeeze_make_up_exactly_what_it_lacks() {
    const COUNT: usize = 200_000;
    for (name, density, (low, high), cdf, integral) in LAWS {
        let calls = RefCell::new(Vec::new());
        let spy = |x| {
            calls.borrow_mut().push(x);
            density(x)
        };
        let law = Automatic::new(spy, low, high).unwrap();
        let share = law.min_acceptance_rate();
        let whole = law.try_fill(&mut rng(), &mut [0.0; 1000]).unwrap();
        let envelope = whole.normalizing_constant() / whole.acceptance_rate();

        let mut rng = AboveSqueeze(rng(), 1.0 - share);
        let (mut accepted, mut beyond) = (0.0, 0.0);
        for _ in 0..COUNT {
            calls.borrow_mut().clear();
            let x = law.sample(&mut rng);
            if calls.borrow()[0] == x {
                accepted += 1.0;
                beyond += f64::from((cdf(x) - 0.5).abs() > 0.5 - 1e-6);
            }
        }
        // This tests the integral to about 2 parts in 10⁵.
        let found = envelope * (share + (1.0 - share) * accepted / COUNT as f64);
        let error = envelope * (1.0 - share) * 0.5 / (COUNT as f64).sqrt();
        assert!((found - integral).abs() < 4.5 * error, "{name}: {found} ± {error}");
        if name == "Cauchy" {
            // These tails lie wholly outside the squeeze.
            let expected = 2e-6 * integral / (envelope * (1.0 - share)) * COUNT as f64;
            assert!((beyond - expected).abs() < 4.5 * expected.sqrt(), "{beyond} for {expected}");
        }
    }
}

#[test]
fn four_million_normal_values_fit_in_fine_cells_and_in_the_tails() {
    let law = Automatic::from_ln(|x| -0.5 * x * x, -INF, INF).unwrap();
    let (mut rng, mut values, mut counts) = (rng(), vec![0.0; 40_000], vec![0; 802]);
    for _ in 0..100 {
        law.fill(&mut rng, &mut values);
        values.iter().for_each(|x| counts[((100.0 * x + 401.0) as usize).min(801)] += 1);
    }
    let edge = |i: u32| {
        if i.is_multiple_of(802) {
            f64::from(i / 802)
        } else {
            normal_cdf((f64::from(i) - 401.0) / 100.0)
        }
    };
    let probabilities = Vec::from_iter((0..802).map(|i| edge(i + 1) - edge(i)));
    assert!(!chi_square_test(&counts, &probabilities).unwrap().rejects(LEVEL));
}

#[test]
fn each_value_takes_two_words_and_rarely_a_call() {
    let calls = Cell::new(0);
    let counted = |x| {
        calls.set(calls.get() + 1);
        normal_pdf(&x)
    };
    let law = Automatic::new(counted, -INF, INF).unwrap();
    assert!(calls.take() < 3000);
    let mut rng = Counting::new(rng());
    let report = law.try_fill(&mut rng, &mut vec![0.0; 100_000]).unwrap();
    assert!(rng.words == 200_000 && report.tries() > 100_000 && calls.get() < 600);
    assert_fill_equals_sample(&law);
}

#[test]
fn densities_that_are_not_t_concave_are_errors() {
    let cases: [(Function, f64, f64); 9] = [
        (|x| normal_pdf(&(x - 2.0)) + normal_pdf(&(x + 2.0)), -INF, INF),
        (|x| normal_pdf(&x) + 1e-3 * normal_pdf(&(x - 500.0)), -INF, INF),
        (|x| f64::from(x.abs() > 1.0), -2.0, 2.0),
        (|x| if x < 0.3 { 1.0 } else { 0.99 }, 0.0, 1.0),
        (|x| exp(-x) / x.sqrt(), 0.0, INF),
        (|x| 1.0 / (x * (1.0 - x)).sqrt(), 0.0, 1.0),
        (|x| pow(1.0 + x * x, -0.9), -INF, INF),
        (|x| exp(-x.abs().sqrt()), -INF, INF),
        (|x| 1.0 / x, 1.0, INF),
    ];
    for (index, (density, low, high)) in cases.into_iter().enumerate() {
        let outcome = Automatic::new(density, low, high);
        assert!(matches!(outcome, Err(Error::NotConcave { .. })), "case {index}: {outcome:?}");
    }
}

#[test]
fn faults_that_the_set_up_missed_are_errors_when_sampling() {
    for factor in [1.5, 0.5, f64::NAN] {
        let is_set_up = Cell::new(false);
        let density = |x| normal_pdf(&x) * if is_set_up.get() { factor } else { 1.0 };
        let law = Automatic::new(density, -INF, INF).unwrap();
        is_set_up.set(true);
        let error = law.try_fill(&mut rng(), &mut [0.0; 5000]).unwrap_err();
        let mut rng = rng();
        let single = (0..5000).find_map(|_| law.try_sample(&mut rng).err()).unwrap();
        assert_eq!(error.to_string(), single.to_string());
        assert_eq!(matches!(error, Error::NotConcave { .. }), !factor.is_nan());
    }
}

#[test]
fn bad_densities_are_errors() {
    let message =
        |density: Function, low, high| Automatic::new(density, low, high).unwrap_err().to_string();
    assert!(message(|_| f64::NAN, 0.0, 1.0).contains("density is NaN at"));
    assert!(message(|x| if x > 0.6 { f64::NAN } else { 1.0 }, 0.0, 1.0).contains("is NaN at 0.6"));
    assert!(message(|_| -1.0, 0.0, 1.0).contains("density is -1 at"));
    assert!(message(|x| 1.0 / x.abs(), -1.0, 1.0).contains("is inf at 0.0, but must be finite"));
    assert!(message(|_| 0.0, -INF, INF).contains("0 at every point tried"));
    assert!(message(|x| 1e-300 * normal_pdf(&x), -INF, INF).contains("use its logarithm"));
    assert!(message(|_| 1.0, 0.0, INF).contains("not integrable"));
    assert!(message(|_| 1.0, -INF, INF).contains("not integrable"));
    assert_eq!(
        message(|_| 1.0, 1.0, 1.0),
        "TransformedDensityRejection: high is 1, but must be above low, with a float between them (1)"
    );
    let growing = Automatic::from_ln(|x| x, 0.0, INF);
    let blurred = Automatic::from_ln(|x| -1e15 - x * x, -INF, INF);
    let needle = Automatic::from_ln(|x| -1e40 * (x - 1.0) * (x - 1.0), -INF, INF);
    for error in [growing.err(), blurred.err(), needle.err()] {
        assert!(matches!(error, Some(Error::NoEnvelope { .. })), "{error:?}");
    }
}

#[test]
fn an_interval_is_refused_or_holds_its_values() {
    let mut built = 0;
    for low in conformance::EXTREME_FLOATS {
        for high in conformance::EXTREME_FLOATS {
            let Ok(law) = Automatic::new(|_| 1.0, low, high) else { continue };
            let mut values = [0.0; 1000];
            law.fill(&mut rng(), &mut values);
            assert!(values.iter().all(|&x| low < x && x < high), "{low}, {high}");
            assert!(fits(&values, |x| (x - low) / (high - low)), "{low}, {high}");
            built += 1;
        }
    }
    assert!(built > 20, "{built}");
}
