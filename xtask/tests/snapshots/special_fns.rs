use crate::values;
use prng::{DefaultRng, SeedableRng};
use special_fns::*;

/// The snapshot of a function of three seeded uniforms.
fn function<const N: usize>(name: &str, function: impl Fn([f64; 3]) -> [f64; N]) {
    values(name, || {
        let mut rng = DefaultRng::seed_from_u64(42);
        (0..2000).flat_map(|_| function([0; 3].map(|_| prng::uniform_open(&mut rng)))).collect()
    });
}

/// From 1e-3 to 1e6, evenly in the logarithm.
fn shape(u: f64) -> f64 {
    pow(10.0, 9.0 * u - 3.0)
}

#[test]
fn elementary() {
    function("special_logarithms", |[u, v, _]| [ln(u / v), ln_1p(u / v - 0.9)]);
    function("special_powers", |[u, v, w]| [exp(1e3 * (u - v) * w), exp_m1(u - v), pow(u / v, w)]);
    function("special_angles", |[u, v, _]| {
        let (x, (sin_pi, cos_pi)) = (u / v / v / v, sin_cos_pi(u / v));
        [sin(x), cos(x), sin_pi, cos_pi, tan_pi(x)]
    });
}

#[test]
fn slices() {
    values("special_slices", || {
        let mut values = vec![0.0; 20_000];
        prng::fill_uniform_open(&mut DefaultRng::seed_from_u64(42), &mut values);
        for apply in
            [slice::normal_quantile, slice::sin, slice::exp, slice::ln_1p, slice::normal_cdf]
        {
            apply(&mut values);
        }
        values
    });
}

#[test]
fn normal_and_gamma() {
    function("special_normal", |[u, v, w]| {
        let x = (u - v) / w;
        [normal_pdf(x), normal_cdf(x), normal_ln_cdf(x), normal_quantile(pow(u, 100.0 * v))]
    });
    function("special_gamma", |[u, v, _]| {
        let (a, b) = (shape(u), shape(v));
        [ln_gamma(a), ln_beta(a, b), stirling_error(a), deviance(a, b)]
    });
}

#[test]
fn incomplete() {
    function("special_incomplete", |[u, v, p]| {
        let (a, b) = (shape(u), shape(v));
        let (x, y) = (gamma_q_inverse(a, p), beta_p_inverse(a, b, p));
        [x, y, gamma_p(a, x), ln_gamma_q(a, b), beta_q(a, b, y), ln_beta_p(a, b, p)]
    });
}
