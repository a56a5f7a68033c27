//! Wrappers at the limits of the floats.

use crate::{INF, assert_close, refusal};
use conformance::Stuck;
use dist_inverse::*;
use dist_rejection::{Beta, Gamma, Poisson};
use gauss::Normal;
use prng::{DefaultRng, SeedableRng};
use special_fns::{exp, ln};
use std::f64::consts::PI;

#[test]
fn a_cut_whose_logarithm_has_lost_its_digits_is_refused() {
    let (normal, geometric) = (Normal::standard(), Geometric::new(0.5).unwrap());
    for message in [
        refusal(Truncated::new(normal, 1e9, INF)),
        refusal(Truncated::new(normal, -INF, -1e5)),
        refusal(Truncated::new(normal, 1000.0, 1000.0000001)),
        refusal(Truncated::new(geometric, 1_000_000_000_000_000, u64::MAX)),
        refusal(Truncated::new(Poisson::new(1e15).unwrap(), 0, 10)),
    ] {
        assert!(message.contains("its rounding takes half of the digits"), "{message}");
    }
    // The hazard of the normal law is x + 1/x − 2/x³ + …
    assert_close(Truncated::new(normal, 1e4, INF).unwrap().pdf(1e4), 1e4 + 1e-4, 3e-8);
    assert_close(
        Truncated::new(geometric, 100_000_000, u64::MAX).unwrap().pmf(100_000_000),
        0.5,
        3e-8,
    );
}

#[test]
fn a_cut_in_the_subnormal_tail_of_a_closure_is_refused() {
    let law = FromCdf::new(|x| 1.0 - exp(-x), 0.0, INF).unwrap().with_sf(|x| exp(-x)).unwrap();
    assert!(refusal(Truncated::new(law, 740.0, INF)).contains("end with the floats"));
    assert_close(Truncated::new(law, 700.0, INF).unwrap().sf(701.0), exp(-1.0), 1e-12);
    let named = Truncated::new(Exponential::new(1.0).unwrap(), 740.0, INF).unwrap();
    assert_close(named.sf(741.0), exp(-1.0), 1e-12);
}

#[test]
fn a_cut_of_data_draws_only_data_and_sums_its_moments() {
    let data: Vec<_> = (0..20_000).map(|k| 0.1 * f64::from(k)).collect();
    let law = Empirical::weighted(&data, &vec![0.1; data.len()]).unwrap();
    let cut = Truncated::new(law, 99.95, 1099.95).unwrap();
    let ends = [0, u64::MAX].map(|word| cut.sample(&mut Stuck(word)));
    assert_eq!(ends, [data[1000], data[10_999]]);
    assert_close(cut.mean(), 599.95, 1e-11);
    assert_close(cut.variance(), 0.01 * (1e8 - 1.0) / 12.0, 1e-11);
}

#[test]
fn a_transform_that_is_often_infinite_is_refused() {
    let (beta, gamma) = (Beta::new(0.01, 0.01).unwrap(), Gamma::new(0.001, 1.0).unwrap());
    let logit = |x: f64| ln(x / (1.0 - x));
    let (logistic, slope) = (|y: f64| 1.0 / (1.0 + exp(-y)), |x: f64| 1.0 / (x * (1.0 - x)));
    for message in [
        refusal(Transformed::new(beta, ln, exp, |x| 1.0 / x)),
        refusal(Transformed::new(Beta::new(2.0, 0.3).unwrap(), logit, logistic, slope)),
        refusal(Transformed::new(
            Gamma::new(0.01, 1.0).unwrap(),
            |x| -ln(x),
            |y| exp(-y),
            |x| -1.0 / x,
        )),
        refusal(Transformed::new(Cauchy::new(0.0, 1.0).unwrap(), exp, ln, exp)),
    ] {
        assert!(message.contains("finite for all but 1e-7"), "{message}");
    }
    assert!(Transformed::new(gamma, ln, exp, |x| 1.0 / x).is_err());
}

#[test]
fn a_transform_that_is_seldom_infinite_draws_finite_values() {
    let unit = Uniform::new(0.0, 1.0).unwrap();
    let law = Transformed::new(unit, |x| 1.0 / x, |y| 1.0 / y, |x| -1.0 / (x * x)).unwrap();
    let mut values = [0.0; 100];
    law.fill(&mut Stuck(0), &mut values);
    assert!(values[0] > 1e308 && values == [law.sample(&mut Stuck(0)); 100] && values[0] < INF);

    // −ln(1 − U) is exponential, though U rounds to 1.
    let law = Transformed::new(unit, |x| -ln(1.0 - x), |y| 1.0 - exp(-y), |x| 1.0 / (1.0 - x));
    let law = law.unwrap();
    assert!(law.inverse_sf(1e-30).is_finite() && law.inverse_sf(0.0) == INF);
    assert_close(law.mean(), 1.0, 1e-9);
    let slope = |x: f64| 1.0 / ((1.0 - x) * (1.0 - x));
    let pareto = Transformed::new(unit, |x| 1.0 / (1.0 - x), |y| 1.0 - 1.0 / y, slope).unwrap();
    assert_eq!(pareto.mean(), None);
}

#[test]
fn a_scale_does_not_carry_a_draw_past_the_floats() {
    let law = LocationScale::new(Pareto::new(1.0, 0.1).unwrap(), 0.0, 1e290).unwrap();
    let mut values = vec![0.0; 10_000];
    law.fill(&mut DefaultRng::seed_from_u64(1), &mut values);
    assert!(values.iter().all(|x| x.is_finite()) && values.contains(&f64::MAX));
}

#[test]
fn a_moment_that_the_floats_cannot_settle_is_absent() {
    let log_normal = |sd| Transformed::new(Normal::new(0.0, sd).unwrap(), exp, ln, exp).unwrap();
    assert_close(log_normal(10.0).variance(), exp(200.0), 1e-11);
    assert!(log_normal(16.5).variance().is_none_or(|v| (v / exp(544.5) - 1.0).abs() < 1e-6));

    // The mean grows as ln ln x.
    let sf = |x: f64| PI * ln(PI) / (x * ln(x));
    let law = FromCdf::new(|x| 1.0 - sf(x), PI, INF).unwrap().with_sf(sf).unwrap();
    assert_eq!(law.mean(), None);
}

#[test]
fn a_far_cut_whose_logarithm_is_exact_stays_allowed() {
    for cut in [1e9, 1e12] {
        let far = Truncated::new(Exponential::standard(), cut, INF).unwrap();
        assert_eq!((far.pdf(cut), far.ln_sf(cut + 2.0)), (1.0, -2.0));
    }
}
