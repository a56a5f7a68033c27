//! A closure as a law.

use dist_core::Cdf;
use std::fmt;

/// A law given by closures, for any test that takes a [`Cdf`].
///
/// ```
/// use gof_tests::{CdfFn, ks_test};
///
/// let triangular = CdfFn::new(|x: f64| (x * x).min(1.0));
/// assert_eq!(ks_test(&[0.5, 0.75], &triangular)?.statistic(), 0.4375);
/// # Ok::<(), gof_tests::ParameterError>(())
/// ```
#[derive(Clone, Copy)]
pub struct CdfFn<F, S = F> {
    cdf: F,
    sf: Option<S>,
}

impl<F> CdfFn<F> {
    /// The law with P(X ≤ x) = `cdf(x)`.
    ///
    /// Its upper tail is `1 - cdf(x)`, which is 0 below about 1e-16. Anderson–Darling and
    /// chi-square take a point that far out as impossible; [`with_sf`](Self::with_sf) avoids that.
    pub fn new<X>(cdf: F) -> Self
    where
        F: Fn(X) -> f64,
    {
        Self { cdf, sf: None }
    }

    /// Adds the upper tail, P(X > x) = `sf(x)`.
    pub fn with_sf<X, S: Fn(X) -> f64>(self, sf: S) -> CdfFn<F, S>
    where
        F: Fn(X) -> f64,
    {
        CdfFn { cdf: self.cdf, sf: Some(sf) }
    }
}

impl<X: Copy, F: Fn(X) -> f64, S: Fn(X) -> f64> Cdf<X> for CdfFn<F, S> {
    #[inline]
    fn cdf(&self, x: X) -> f64 {
        (self.cdf)(x)
    }

    fn sf(&self, x: X) -> f64 {
        self.sf.as_ref().map_or_else(|| 1.0 - self.cdf(x), |sf| sf(x))
    }

    fn ln_cdf(&self, x: X) -> f64 {
        special_fns::scalar::log(self.cdf(x))
    }

    fn ln_sf(&self, x: X) -> f64 {
        special_fns::scalar::log(self.sf(x))
    }
}

impl<F, S> fmt::Debug for CdfFn<F, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("CdfFn").field("has_sf", &self.sf.is_some()).finish_non_exhaustive()
    }
}
