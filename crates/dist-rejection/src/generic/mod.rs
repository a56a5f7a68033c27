//! Rejection for densities and domains that the user supplies.

mod bound;
mod domain;
mod error;
mod rejection;
mod report;
mod search;
mod shapes;
mod transformed;

pub use bound::{Bound, find_bound, find_ln_bound};
pub use domain::UniformDomain;
pub use error::Error;
pub use rejection::Rejection;
pub use report::Report;
pub use shapes::{UnitBall, UnitSimplex, UnitSphere};
pub use transformed::TransformedDensityRejection;

/// The tries that one value may take, unless the user sets another limit.
const DEFAULT_MAX_TRIES: u64 = 10_000_000;

/// How the user gives densities and bounds.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Scale {
    Plain,
    Logarithmic,
}

impl Scale {
    /// The logarithm of a density on this scale: NaN if it is NaN or negative.
    fn ln(self, value: f64) -> f64 {
        match self {
            Self::Plain => special_fns::ln(value),
            Self::Logarithmic => value,
        }
    }

    /// The name and the value of the density that leaves f/g without meaning, if one does.
    fn culprit(self, f: f64, g: f64) -> Option<(&'static str, f64)> {
        let [target, proposal] = match self {
            Self::Plain => ["target", "proposal_density"],
            Self::Logarithmic => ["ln_target", "ln_proposal_density"],
        };
        if self.ln(f).is_nan() || f == f64::INFINITY && g == f {
            Some((target, f))
        } else {
            self.ln(g).is_nan().then_some((proposal, g))
        }
    }

    /// What rounding can have added to the logarithm of a density, beyond the density's own
    /// relative error: a few units in the last place of a logarithm that the user worked out.
    #[inline]
    fn noise(self, ln_value: f64) -> f64 {
        let applies = self == Self::Logarithmic && ln_value.is_finite();
        if applies { 4.0 * f64::EPSILON * ln_value.abs() } else { 0.0 }
    }
}

/// Gives a sampler with `try_sample` and `try_fill` the `sample` and `fill` that panic instead.
macro_rules! panicking_sampler {
    ([$($generics:tt)*] $law:ty => $value:ty) => {
        impl<$($generics)*> $law {
            /// Draws one value.
            ///
            /// # Panics
            /// Where [`try_sample`](Self::try_sample) returns an error, with that error's message.
            #[inline]
            #[track_caller]
            pub fn sample<R: dist_core::Rng + ?Sized>(&self, rng: &mut R) -> $value {
                match self.try_sample(rng) {
                    Ok(value) => value,
                    Err(error) => panic!("{error}"),
                }
            }

            /// Fills `out` with the values that repeated `sample` gives. This is the fast path.
            ///
            /// # Panics
            /// Where [`try_fill`](Self::try_fill) returns an error, with that error's message.
            #[track_caller]
            pub fn fill<R: dist_core::Rng + ?Sized>(&self, rng: &mut R, out: &mut [$value]) {
                if let Err(error) = self.try_fill(rng, out) {
                    panic!("{error}");
                }
            }
        }

        /// Both methods panic as the inherent ones do.
        impl<$($generics)*> dist_core::Sampler for $law {
            type Value = $value;

            #[inline]
            fn sample<R: dist_core::Rng + ?Sized>(&self, rng: &mut R) -> $value {
                Self::sample(self, rng)
            }

            fn fill<R: dist_core::Rng + ?Sized>(&self, rng: &mut R, out: &mut [$value]) {
                Self::fill(self, rng, out);
            }
        }

        dist_core::__distribution!([$($generics)*] $law => $value);
    };
}
use panicking_sampler;
