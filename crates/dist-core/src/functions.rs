//! The functions of a law.
//!
//! They take and return plain numbers: a NaN, or a probability outside [0, 1], gives NaN. None has
//! a default in terms of another, because `1 - cdf` and `ln(pdf)` silently lose the tails.

use crate::{ParameterError, Point, check};

/// The density of a continuous law.
pub trait Density {
    /// The density at `x`; 0 outside the support.
    fn pdf(&self, x: f64) -> f64;

    /// Its logarithm, which stays finite where the density underflows.
    fn ln_pdf(&self, x: f64) -> f64;
}

/// The probabilities of a discrete law on the type `K`.
pub trait Mass<K = u64> {
    /// P(X = k).
    fn pmf(&self, k: K) -> f64;

    /// Its logarithm, which stays finite where the probability underflows.
    fn ln_pmf(&self, k: K) -> f64;
}

/// The distribution function of a law on the type `X`, from both ends.
pub trait Cdf<X = f64> {
    /// P(X ≤ x).
    fn cdf(&self, x: X) -> f64;

    /// P(X > x), to full relative accuracy in the upper tail.
    fn sf(&self, x: X) -> f64;

    /// ln P(X ≤ x).
    fn ln_cdf(&self, x: X) -> f64;

    /// ln P(X > x).
    fn ln_sf(&self, x: X) -> f64;
}

/// The inverse of the distribution function of a law on the type `X`, from both ends.
///
/// In Ulam's discrete laws, a tail that equals the probability to rounding counts as equal to it.
pub trait Quantile<X: Point = f64> {
    /// The least `x` of the support with P(X ≤ x) ≥ `p`.
    fn quantile(&self, p: f64) -> X::Quantile;

    /// The least `x` of the support with P(X > x) ≤ `q`, to full accuracy in the upper tail.
    fn inverse_sf(&self, q: f64) -> X::Quantile;

    /// Sets each element of `out` to the [`quantile`](Self::quantile) of its probability. This is
    /// how given uniforms (quasi-random, antithetic, stratified) drive a law.
    ///
    /// # Errors
    /// If the lengths differ.
    fn fill_quantiles(
        &self,
        probabilities: &[f64],
        out: &mut [X::Quantile],
    ) -> Result<(), ParameterError> {
        check::length("fill_quantiles", "out.len()", out.len(), probabilities.len())?;
        for (slot, &p) in out.iter_mut().zip(probabilities) {
            *slot = self.quantile(p);
        }
        Ok(())
    }
}

/// The first two moments. A moment is `None` if it is undefined or infinite.
pub trait Moments {
    /// E\[X\].
    fn mean(&self) -> Option<f64>;

    /// E\[(X − mean)²\].
    fn variance(&self) -> Option<f64>;
}

/// Where a law on the type `X` lives.
pub trait Support<X = f64> {
    /// The ends of the least closed interval that holds all the probability. An unbounded end is
    /// infinite, or the extreme value of an integer type.
    fn support(&self) -> (X, X);
}

/// Implements the traits above for a pointer to a law `L`.
macro_rules! forward_functions {
    ($pointer:ty) => {
        forward_functions!($pointer, [] Density { pdf(x: f64) -> f64, ln_pdf(x: f64) -> f64 });
        forward_functions!($pointer, [K] Mass<K> { pmf(k: K) -> f64, ln_pmf(k: K) -> f64 });
        forward_functions!($pointer, [X] Cdf<X> {
            cdf(x: X) -> f64, sf(x: X) -> f64, ln_cdf(x: X) -> f64, ln_sf(x: X) -> f64
        });
        forward_functions!($pointer, [X: Point] Quantile<X> {
            quantile(p: f64) -> X::Quantile,
            inverse_sf(q: f64) -> X::Quantile,
            fill_quantiles(p: &[f64], out: &mut [X::Quantile]) -> Result<(), ParameterError>
        });
        forward_functions!($pointer, [] Moments { mean() -> Option<f64>, variance() -> Option<f64> });
        forward_functions!($pointer, [X] Support<X> { support() -> (X, X) });
    };
    ($pointer:ty, [$($generics:tt)*] $name:path {
        $($method:ident($($argument:ident: $type:ty),*) -> $output:ty),*
    }) => {
        impl<L: $name + ?Sized, $($generics)*> $name for $pointer {$(
            #[inline]
            fn $method(&self, $($argument: $type),*) -> $output {
                (**self).$method($($argument),*)
            }
        )*}
    };
}
forward_functions!(&L);
