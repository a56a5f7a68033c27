//! The continuous laws with a closed-form quantile function.

mod cauchy;
mod decay;
mod exponential;
mod frechet;
mod gamma_moments;
mod gumbel;
mod laplace;
mod logistic;
mod pareto;
mod power;
mod rayleigh;
mod symmetric;
mod triangular;
mod uniform;
mod weibull;

pub use cauchy::Cauchy;
pub use exponential::Exponential;
pub use frechet::Frechet;
pub use gumbel::Gumbel;
pub use laplace::Laplace;
pub use logistic::Logistic;
pub use pareto::Pareto;
pub use power::Power;
pub use rayleigh::Rayleigh;
pub use triangular::Triangular;
pub use uniform::Uniform;
pub use weibull::Weibull;

use dist_core::{ParameterError, check};

/// Both inverses of a law, without branches, and right on all of [0, 1].
trait ClosedForm {
    /// The point with probability `p` below it.
    fn lower(&self, p: f64) -> f64;

    /// The point with probability `q` above it.
    fn upper(&self, q: f64) -> f64;

    /// Sets each element of `out` to the quantile of its probability.
    #[inline(always)]
    fn fill_lower(&self, probabilities: &[f64], out: &mut [f64]) {
        fill_guarded(
            probabilities,
            out,
            #[inline(always)]
            |p| self.lower(p),
        );
    }
}

/// `inverse(p)` if `p` is a probability, and NaN otherwise.
#[inline(always)]
fn guarded(p: f64, inverse: impl Fn(f64) -> f64) -> f64 {
    let x = inverse(p.abs());
    if crate::math::is_probability(p) { x } else { f64::NAN }
}

#[inline(always)]
fn fill_guarded(probabilities: &[f64], out: &mut [f64], inverse: impl Fn(f64) -> f64 + Copy) {
    for (slot, &p) in out.iter_mut().zip(probabilities) {
        *slot = guarded(p, inverse);
    }
}

/// [`ClosedForm::fill_lower`] for a `point` that is a power of a logarithm, the `exponent`. In one
/// loop, the two are too long a chain to overlap.
#[inline(always)]
fn fill_in_two_steps(
    probabilities: &[f64],
    out: &mut [f64],
    exponent: impl Fn(f64) -> f64 + Copy,
    point: impl Fn(f64) -> f64,
) {
    fill_guarded(probabilities, out, exponent);
    for slot in out {
        *slot = point(*slot);
    }
}

fn fill_quantiles(
    law: &(impl ClosedForm + Copy),
    probabilities: &[f64],
    out: &mut [f64],
) -> Result<(), ParameterError> {
    check::length("fill_quantiles", "out.len()", out.len(), probabilities.len())?;
    prng::simd::vectorize_into(
        probabilities,
        out,
        #[inline(always)]
        |probabilities, out| { *law }.fill_lower(probabilities, out),
    );
    Ok(())
}

macro_rules! closed_form_quantiles {
    ($($law:ty),*) => {$(
        impl dist_core::Quantile for $law {
            fn quantile(&self, p: f64) -> f64 {
                guarded(p, |p| self.lower(p))
            }

            fn inverse_sf(&self, q: f64) -> f64 {
                guarded(q, |q| self.upper(q))
            }

            fn fill_quantiles(&self, p: &[f64], out: &mut [f64]) -> Result<(), ParameterError> {
                fill_quantiles(self, p, out)
            }
        }
    )*};
}
closed_form_quantiles!(Cauchy, Exponential, Frechet, Gumbel, Laplace, Logistic);
closed_form_quantiles!(Pareto, Power, Rayleigh, Triangular, Uniform, Weibull);
