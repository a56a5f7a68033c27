//! Rejection on the user's own densities and domains.
//!
//! Seeds are fixed. Each test of fit has a false-alarm level of 10⁻⁵, and each estimate must lie
//! within 4.5 standard errors, which has about the same.

mod bound;
mod domain;
mod rejection;
mod shapes;
mod transformed;

use dist_core::Sampler;
use dist_rejection::Report;
use gof_tests::{CdfFn, ks_test};
use prng::{DefaultRng, Rng, SeedableRng};

const LEVEL: f64 = 1e-5;
const INF: f64 = f64::INFINITY;

fn rng() -> DefaultRng {
    DefaultRng::seed_from_u64(1)
}

fn fits(values: &[f64], cdf: impl Fn(f64) -> f64) -> bool {
    !ks_test(values, &CdfFn::new(cdf)).unwrap().rejects(LEVEL)
}

#[track_caller]
fn assert_estimates(report: Report, truth: f64) {
    let (found, error) = (report.normalizing_constant(), report.std_error());
    assert!((found - truth).abs() < 4.5 * error, "{found} ± {error} is not {truth}");
}

/// A proposal that is a function of `N` uniforms.
#[derive(Clone, Copy)]
struct FromUniforms<T, const N: usize>(fn([f64; N]) -> T);

impl<T, const N: usize> Sampler for FromUniforms<T, N> {
    type Value = T;

    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> T {
        self.0([(); N].map(|()| prng::uniform_open(rng)))
    }
}

const UNIFORM: FromUniforms<f64, 1> = FromUniforms(|[u]| u);

fn normal_pdf(x: &f64) -> f64 {
    special_fns::scalar::exp(-0.5 * x * x) / std::f64::consts::TAU.sqrt()
}

fn normal_cdf(x: f64) -> f64 {
    0.5 * special_fns::scalar::erfc(-x / std::f64::consts::SQRT_2)
}

fn cauchy_pdf(x: &f64) -> f64 {
    std::f64::consts::FRAC_1_PI / (1.0 + x * x)
}

#[test]
fn samplers_and_errors_can_be_shared_between_threads() {
    fn check<T: std::fmt::Debug + Clone + Send + Sync>() {}
    use dist_rejection::*;
    check::<Rejection<fn(&f64) -> f64, Ziggurat, fn(&f64) -> f64>>();
    check::<UniformDomain<fn([f64; 2]) -> bool, 2>>();
    check::<TransformedDensityRejection<fn(f64) -> f64>>();
    check::<(UnitSphere, UnitBall, UnitSimplex, Bound, Report, Error<Vec<f64>>)>();
}
