use crate::{assert_close, floats};
use special_fns::*;

const INFINITY: f64 = f64::INFINITY;

#[test]
fn ends_and_centre() {
    let all = |x| [normal_pdf(x), normal_cdf(x), normal_sf(x), normal_ln_cdf(x), normal_ln_sf(x)];
    assert_eq!(all(INFINITY), [0.0, 1.0, 0.0, 0.0, -INFINITY]);
    assert_eq!(all(-INFINITY), [0.0, 0.0, 1.0, -INFINITY, 0.0]);
    assert!(all(f64::NAN).iter().all(|x| x.is_nan()));
    assert_eq!([normal_cdf(0.0), normal_sf(0.0)], [0.5, 0.5]);
    assert_eq!([0.0, 0.5, 1.0].map(normal_quantile), [-INFINITY, 0.0, INFINITY]);
    assert_eq!([INFINITY, -INFINITY].map(mills_ratio), [0.0, INFINITY]);
}

#[test]
fn the_cdf_agrees_with_erfc() {
    for x in floats(100_000).into_iter().filter(|x| x.abs() < 37.0) {
        // Rounding x/√2 costs the reference x² ulp.
        let expected = 0.5 * libm::erfc(-x / std::f64::consts::SQRT_2);
        assert_close(normal_cdf(x), expected, (6.0 + x * x) * f64::EPSILON);
    }
}

#[test]
fn the_quantile_undoes_the_cdf_and_refuses_what_is_no_probability() {
    for p in floats(100_000) {
        let x = normal_quantile(p);
        assert_eq!(x.is_nan(), !(0.0..=1.0).contains(&p), "at {p}");
        if (1e-300..1.0).contains(&p) {
            assert_close(normal_cdf(x), p, 6.0 * (1.0 + x * x) * f64::EPSILON);
        }
    }
}
