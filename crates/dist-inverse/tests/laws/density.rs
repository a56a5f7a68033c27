//! One's own law from a density alone.

use crate::{INF, assert_close, draws, refusal, rng};
use conformance::{Driver, extremes};
use dist_inverse::*;
use special_fns::scalar::{erfc, exp, pow};
use std::cell::Cell;
use std::f64::consts::{PI, SQRT_2};

fn bell(x: f64) -> f64 {
    exp(-0.5 * x * x)
}

fn normal_cdf(x: f64) -> f64 {
    0.5 * erfc(-x / SQRT_2)
}

/// The error in u, against the true CDF, is within the error reported and the one asked for.
#[track_caller]
fn assert_inverts<F: Fn(f64) -> f64>(law: &FromDensity<F>, cdf: impl Fn(f64) -> f64, asked: f64) {
    let tails = (8..100).map(|k| pow(10.0, -f64::from(k) / 8.0)).flat_map(|p| [p, 1.0 - p]);
    let uniforms = (0..20_000).map(|i| (f64::from(i) + 0.37) / 20_000.0).chain(tails);
    let (mut worst, mut before) = (0f64, (0.0, -INF));
    for u in uniforms {
        let x = law.quantile(u);
        assert!(u < before.0 || x >= before.1, "the quantile falls at {u}");
        (worst, before) = (worst.max((cdf(x) - u).abs()), (u, x));
    }
    let reported = law.u_error();
    assert!(worst <= reported && reported <= asked, "{law:?} is off by {worst:e}");
}

#[test]
fn a_bell_curve_gives_the_normal_quantiles() {
    let law = FromDensity::new(bell, -INF, INF).unwrap();
    // From mpmath's erfinv.
    for (u, x) in [(0.975, 1.959963984540054), (0.1, -1.2815515655446004)] {
        assert!((law.quantile(u) - x).abs() <= 1e-10 / law.pdf(x));
    }
    assert_close(law.inverse_sf(1e-15), 7.941345326170997, 1e-9);
    assert_close(law.sf(5.0), 2.8665157187919391e-7, 1e-10);
    assert_close(law.integral(), (2.0 * PI).sqrt(), 1e-13);
    assert_close(law.variance().unwrap(), 1.0, 1e-10);
    Driver::continuous(&law).tolerance(1e-11).u_error(1e-10).words(1).run();
}

#[test]
fn every_error_asked_for_is_reached() {
    for asked in [1e-2, 1e-5, 1e-8, 1e-10, 1e-12, 1e-14] {
        let law = DensityBuilder::new(-INF, INF).u_error(asked).build(bell).unwrap();
        assert_inverts(&law, normal_cdf, asked);
    }
}

#[test]
fn the_densities_of_named_laws_are_inverted() {
    let laws = [
        AnyLaw::new(Uniform::new(-3.0, 1e6).unwrap()),
        AnyLaw::new(Cauchy::new(3.0, 0.5).unwrap()),
        AnyLaw::new(Laplace::new(1.3, 1.0).unwrap()),
        AnyLaw::new(Pareto::new(2.0, 0.5).unwrap()),
        AnyLaw::new(Power::new(1.0, 0.2).unwrap()),
        AnyLaw::new(Weibull::new(1e-40, 0.5).unwrap()),
        AnyLaw::new(Frechet::new(0.0, 1e50, 3.0).unwrap()),
        AnyLaw::new(Logistic::new(-500.0, 1.0).unwrap()),
        AnyLaw::new(Triangular::new(-1.0, 2.0, 0.3).unwrap()),
    ];
    for named in laws {
        let (low, high) = named.support();
        let law = FromDensity::new(|x| 7.0 * named.pdf(x), low, high).unwrap();
        assert_inverts(&law, |x| named.cdf(x), 1e-10);
        assert_close(law.integral(), 7.0, 1e-10);
        assert_eq!(law.mean().is_some(), named.mean().is_some(), "{named:?}");
        Driver::continuous(&law).tolerance(1e-11).u_error(1e-10).words(1).draws(50_000).run();
    }
}

#[test]
fn a_formula_may_fail_where_its_tail_has_vanished() {
    // Far out this is ∞·0.
    let law = FromDensity::new(|x| x * x * exp(-x), 0.0, INF).unwrap();
    assert_inverts(&law, |x| 1.0 - exp(-x) * (1.0 + x + 0.5 * x * x), 1e-10);
    assert_close(law.mean().unwrap(), 3.0, 1e-10);
}

#[test]
fn jumps_and_gaps_are_found() {
    let parts = [(0.1, 0.7), (0.3, 1.9), (3.3, 4.1)].map(|(a, b)| Uniform::new(a, b).unwrap());
    let steps = Mixture::new(parts, &[1.0, 2.0, 3.0]).unwrap();
    let law = FromDensity::new(|x| steps.pdf(x), -INF, INF).unwrap();
    assert_inverts(&law, |x| steps.cdf(x), 1e-10);
    let near_the_gap = (-50..50).map(|i| law.quantile(0.5 + 1e-12 * f64::from(i)));
    for x in draws(&law, 50_000).into_iter().chain(near_the_gap) {
        assert!(steps.pdf(x - 1e-9) + steps.pdf(x + 1e-9) > 0.0, "{x} is in a gap");
    }
}

#[test]
fn random_mixtures_with_kinks_and_jumps_are_inverted() {
    let mut rng = rng();
    let mut next = |low: f64, high: f64| low + (high - low) * prng::uniform(&mut rng);
    for _ in 0..30 {
        let places = [(); 4].map(|()| next(-20.0, 20.0));
        let sizes = [(); 4].map(|()| pow(10.0, next(-2.0, 1.0)));
        let parts = [
            AnyLaw::new(Logistic::new(places[0], sizes[0]).unwrap()),
            AnyLaw::new(Laplace::new(places[1], sizes[1]).unwrap()),
            AnyLaw::new(Cauchy::new(places[2], sizes[2]).unwrap()),
            AnyLaw::new(Uniform::new(places[3] - sizes[3], places[3] + sizes[3]).unwrap()),
        ];
        let mixture = Mixture::new(parts, &[(); 4].map(|()| pow(10.0, next(-4.0, 0.0)))).unwrap();
        let asked = pow(10.0, next(-12.0, -5.0));
        let settings = DensityBuilder::new(-INF, INF).break_points(&places).u_error(asked);
        assert_inverts(&settings.build(|x| mixture.pdf(x)).unwrap(), |x| mixture.cdf(x), asked);
    }
}

#[test]
fn break_points_reveal_separate_modes() {
    let modes = |x: f64| bell(x) + 3.0 * bell(x - 1e5);
    let law = DensityBuilder::new(-INF, INF).break_points(&[1e5]).build(modes).unwrap();
    assert_inverts(&law, |x| 0.25 * normal_cdf(x) + 0.75 * normal_cdf(x - 1e5), 1e-10);

    let far = FromDensity::new(|x| bell((x - 1234567.8) / 0.1), -INF, INF);
    assert!(refusal(far).contains("pass that as a break point"));
}

#[test]
fn a_bad_density_is_refused_after_bounded_work() {
    type Closure = fn(f64) -> f64;
    let noise = |x: f64| (x.to_bits().wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 40) as f64;
    let densities: [(Closure, f64, f64, &str); 10] = [
        (|x| x, -1.0, 2.0, "density(x) is -1"),
        (|_| f64::NAN, 0.0, 1.0, "density(x) is NaN"),
        (|x| (x - 0.5).sqrt(), 0.0, 1.0, "density(x) is NaN"),
        (|_| INF, 0.0, 1.0, "density(x) is inf"),
        (|_| 0.0, -INF, INF, "the integral of the density is 0"),
        (|_| 1.0, 0.0, INF, "not integrable"),
        (|x| 1.0 / x, 0.0, 1.0, "not integrable"),
        (|x| 1.0 / x, 1.0, INF, "not integrable"),
        (|x| 1.0 / (x - 0.3137).abs(), 0.0, 1.0, "FromDensity"),
        (noise, 1.0, 2.0, "too rough"),
    ];
    for (density, low, high, cause) in densities {
        let calls = Cell::new(0);
        let counted = |x| {
            calls.set(calls.get() + 1);
            density(x)
        };
        let message = refusal(FromDensity::new(counted, low, high));
        assert!(message.contains(cause), "{message}, where {cause} is the cause");
        assert!(calls.get() < 50_000_000, "{} calls for {cause}", calls.get());
    }
}

#[test]
fn bad_settings_are_refused() {
    let unit = || DensityBuilder::new(0.0, 1.0);
    assert!(refusal(unit().u_error(0.0).build(bell)).contains("u_error is 0"));
    assert!(refusal(unit().u_error(f64::NAN).build(bell)).contains("u_error is NaN"));
    assert!(refusal(unit().break_points(&[0.5, 2.0]).build(bell)).contains("break_points[1] is 2"));
    assert!(refusal(unit().break_points(&[0.5; 257]).build(bell)).contains("limit (256)"));
}

#[test]
fn a_domain_is_refused_or_works() {
    extremes(|[low, high]| {
        let law = FromDensity::new(|x| 1.0 / (1.0 + x * x), low, high)?;
        assert!(draws(&law, 50).iter().all(|x| x.is_finite() && (low..=high).contains(x)));
        assert!((law.cdf(law.quantile(0.3)) - 0.3).abs() <= 1e-10);
        Ok(())
    });
}
