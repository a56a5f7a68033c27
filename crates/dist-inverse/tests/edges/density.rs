//! The far tails, poles and hidden modes of one's own density.

use crate::{INF, assert_close, refusal};
use conformance::{Stuck, assert_fill_equals_sample};
use dist_inverse::*;
use dist_rejection::{Beta, TransformedDensityRejection};
use special_fns::{cos, exp, ln, ln_beta, normal_pdf, pow, sin};
use std::f64::consts::{FRAC_PI_2, PI};

#[test]
fn moments_see_the_whole_of_a_log_normal_tail() {
    for sd in [1.0, 4.0, 8.0] {
        let law = FromDensity::new(|x| normal_pdf(ln(x) / sd) / x, 0.0, INF).unwrap();
        assert_close(law.mean(), exp(0.5 * sd * sd), 1e-9);
        assert_close(law.variance(), exp(sd * sd) * (exp(sd * sd) - 1.0), 1e-9);
    }
}

#[test]
fn moments_of_power_tails_exist_just_where_they_should() {
    // The exponent, a factor, and the side on which the tail lies.
    let laws = [
        (1.05, 1.0, 1.0),
        (1.05, 1e100, -1.0),
        (2.0, 1.0, -1.0),
        (2.02, 1e-50, 1.0),
        (3.0, 1e290, 1.0),
        (3.05, 1.0, -1.0),
        (12.0, 1e100, 1.0),
    ];
    for (exponent, factor, sign) in laws {
        let shape = exponent - 1.0;
        let mean = (shape > 1.0).then(|| shape / (shape - 1.0));
        let variance = mean.filter(|_| shape > 2.0).map(|mean| shape / (shape - 2.0) - mean * mean);
        let (low, high) = if sign > 0.0 { (1.0, INF) } else { (-INF, -1.0) };
        let law = FromDensity::new(|x| factor * pow(sign * x, -exponent), low, high).unwrap();
        assert!([0, u64::MAX].iter().all(|&word| law.sample(&mut Stuck(word)).is_finite()));
        let found = [law.mean().map(|mean| sign * mean), law.variance()];
        for (found, expected) in found.into_iter().zip([mean, variance]) {
            assert_eq!(found.is_some(), expected.is_some(), "{factor:e}·x^−{exponent}");
            expected.inspect(|&expected| assert_close(found, expected, 1e-8));
        }
    }
    // This formula overflows at 5e23, long before its tail of x⁻³ has underflowed.
    let law = FromDensity::new(|x| pow(x, 10.0) / pow(1.0 + x, 13.0), 0.0, INF).unwrap();
    assert_close(law.mean(), 11.0, 1e-9);
    assert_eq!(law.variance(), None);
    let cut = Truncated::new(FromDensity::new(|x| pow(x, -3.0), 1.0, INF).unwrap(), 2.0, INF);
    assert_eq!(cut.unwrap().variance(), None);
}

#[test]
fn moments_see_a_far_end() {
    for end in [1e6, 1e12, 1e25, 1e60] {
        let mean = 2.0 / (1.0 + 1.0 / end);
        let variance = 2.0 * ln(end) / (1.0 - 1.0 / (end * end)) - mean * mean;
        let cubic = |x: f64| if x <= end { 1.0 / (x * x * x) } else { 0.0 };
        assert_close(FromDensity::new(cubic, 1.0, end).unwrap().variance(), variance, 1e-10);
        // Further out, a drop to 0 is taken for the underflow of a formula.
        if end < 1e30 {
            assert_close(FromDensity::new(cubic, 1.0, INF).unwrap().variance(), variance, 1e-10);
        }
    }
}

#[test]
fn far_tails_keep_their_digits() {
    let law = FromDensity::new(normal_pdf, -INF, INF).unwrap();
    // From mpmath.
    for (x, tail) in [(11.5, 6.5957714461136751e-31), (30.0, 4.9067139271481871e-198)] {
        assert_close(law.sf(x), tail, 1e-10);
        assert_close(law.cdf(-x), tail, 1e-10);
        assert_close(law.quantile(tail), -x, 1e-12);
    }
    assert_close(Truncated::new(law, 11.5, INF).unwrap().mean(), 11.585688609767972, 1e-11);
}

#[test]
fn the_arcsine_law_has_a_pole_at_each_end() {
    let arcsine = |x: f64| 1.0 / (x * (1.0 - x)).sqrt();
    let law = FromDensity::new(arcsine, 0.0, 1.0).unwrap();
    assert_close(law.quantile(0.25), 0.14644660940672624, 1e-9);
    assert_close(law.integral(), PI, 1e-10);
    assert_close(law.variance(), 0.125, 1e-9);
    // The last float before 1 holds (2/π)·2^−26.5.
    assert!((6.7e-9..7e-9).contains(&law.u_error()), "{law:?}");
    assert_eq!(law.sample(&mut Stuck(u64::MAX)), 1.0);

    let asking = |error| DensityBuilder::new(0.0, 1.0).u_error(error).build(arcsine);
    assert!(asking(1e-8).unwrap().u_error() <= 1e-8);
    assert!(refusal(asking(1e-10)).contains("the error in u is 6."));

    let law = FromDensity::new(|x| 1.0 / (1.0 - x * x).sqrt(), -1.0, 1.0).unwrap();
    assert_close(law.quantile(0.1), sin(-0.4 * PI), 1e-9);
    // These poles lie between floats. The integral is B(¼, ½).
    let law = FromDensity::new(|x| 1.0 / cos(x).sqrt(), -FRAC_PI_2, FRAC_PI_2).unwrap();
    assert_close(law.integral(), exp(ln_beta(0.25, 0.5)), 1e-9);
}

#[test]
fn poles_of_any_strength_stay_within_the_error_stated() {
    for (a, b) in [(0.5, 0.5), (0.3, 0.7), (2.0, 0.4), (0.1, 0.1), (0.02, 3.0), (0.6, 0.03)] {
        for low in [0.0, 3.0] {
            let density = |x: f64| pow(x - low, a - 1.0) * pow(low + 1.0 - x, b - 1.0);
            let (law, beta) = (FromDensity::new(density, low, low + 1.0), Beta::new(a, b).unwrap());
            let law = law.unwrap_or_else(|error| panic!("{a}, {b} from {low}: {error}"));
            let bound = 1e-7 + 1e-3 * law.u_error();
            for u in (1..400).map(|i| f64::from(i) / 400.0).chain([1e-9, 1.0 - 1e-9]) {
                let x = law.quantile(u);
                assert!((beta.cdf(x - low) - u).abs() <= law.u_error(), "{a}, {b} at {u}: {law:?}");
                assert!((beta.cdf(x - low) - law.cdf(x)).abs() <= bound, "{a}, {b} at {x}");
            }
            assert_close(law.mean(), low + a / (a + b), bound);
        }
    }
}

#[test]
fn a_pole_may_lie_inside_and_on_a_background() {
    let density = |x: f64| pow((x - 0.5).abs(), -0.75) + 1.0;
    let law = DensityBuilder::new(0.0, 1.0).break_points(&[0.5]).build(density).unwrap();
    let from_centre = |x: f64| (4.0 * pow((x - 0.5).abs(), 0.25)).copysign(x - 0.5) + x - 0.5;
    for u in (1..2000).map(|i| f64::from(i) / 2000.0) {
        let cdf = 0.5 + 0.5 * from_centre(law.quantile(u)) / from_centre(1.0);
        assert!((cdf - u).abs() <= law.u_error(), "at {u}");
    }
    assert!(law.u_error() < 1e-4);
    assert_fill_equals_sample(&law);
}

#[test]
fn a_pole_that_is_not_integrable_is_refused() {
    let densities: [fn(f64) -> f64; 3] =
        [|x| 1.0 / (1.0 - x), |x| pow(1.0 - x, -1.2), |x| -1.0 / ((1.0 - x) * ln(1.0 - x))];
    for density in densities {
        assert!(refusal(FromDensity::new(density, 0.5, 1.0)).contains("not integrable"));
    }
}

fn two_modes(place: f64) -> impl Fn(f64) -> f64 + Copy {
    move |x| normal_pdf(x) + 100.0 * normal_pdf(100.0 * (x - place))
}

#[test]
fn a_hidden_mode_is_found_or_is_an_error() {
    let line = || DensityBuilder::new(-INF, INF);
    assert_close(line().build(two_modes(30.0)).unwrap().integral(), 2.0, 1e-10);
    for place in [30.0, -70.7, 333.3] {
        let density = two_modes(place);
        assert_close(line().total_mass(2.0).build(density).unwrap().mean(), place / 2.0, 1e-9);
        let law = line().modes(&[0.1, place + 0.005]).total_mass(2.0).build(density);
        assert_close(law.unwrap().cdf(place / 2.0), 0.5, 1e-10);
    }
    let density = two_modes(7777.7);
    let message = refusal(line().total_mass(2.0).build(density));
    assert!(message.contains("but must be total_mass") && message.ends_with("(2)"), "{message}");
    for wrong in [12.0, 7770.0] {
        assert!(refusal(line().modes(&[0.0, wrong]).build(density)).contains("modes[1] is"));
    }
    for bad in [0.0, -1.0, INF, f64::NAN] {
        assert!(refusal(line().total_mass(bad).build(density)).contains("total_mass is"));
    }
    assert!(refusal(line().modes(&[f64::NAN]).build(density)).contains("modes[0] is NaN"));
    assert!(DensityBuilder::new(0.0, INF).modes(&[0.0]).build(|x| exp(-x) / x.sqrt()).is_ok());
}

#[test]
fn rejection_refuses_a_mode_or_a_mass_that_it_has_missed() {
    for place in [30.0, 30.5, -70.7, 1234567.8] {
        let sampler = || TransformedDensityRejection::new(two_modes(place), -INF, INF);
        assert!(sampler().and_then(|law| law.with_total_mass(2.0)).is_err());
        assert!(sampler().and_then(|law| law.with_ln_total_mass(ln(2.0))).is_err());
        assert!(sampler().and_then(|law| law.with_modes(&[0.0, place])).is_err());
    }
    type Case = (fn(f64) -> f64, f64, f64, f64, f64);
    let cases: [Case; 5] = [
        (normal_pdf, -INF, INF, 1.0, 0.0),
        (|x| 1.0 / (1.0 + x * x), -INF, INF, PI, 0.0),
        (|x| exp(-x), 0.0, INF, 1.0, 0.0),
        (|x| x * x * exp(-x), 0.0, INF, 2.0, 2.0),
        (|x| f64::from((1.0..4.0).contains(&x)), -INF, INF, 3.0, 2.0),
    ];
    for (density, low, high, mass, mode) in cases {
        let law = TransformedDensityRejection::new(density, low, high).unwrap();
        let law = law.with_total_mass(mass).unwrap().with_modes(&[mode]).unwrap();
        assert!(law.clone().with_total_mass(1.0003 * mass).is_err());
        for bad in [f64::NAN, INF, mode + 5.0] {
            assert!(law.clone().with_modes(&[bad]).is_err());
        }
    }
}
