use super::{Alias, Categorical};
use crate::search::fill_each;
use alloc::vec::Vec;
use dist_core::{ParameterError, Quantile, Rng, Sampler, check};

/// A finite law on values of any type. A draw is a clone of one of them, and takes one word.
///
/// For numbers with a CDF and moments, see [`Empirical::weighted`](crate::Empirical::weighted).
///
/// ```
/// use dist_inverse::Finite;
/// use prng::{DefaultRng, SeedableRng};
///
/// let weather = Finite::new(["sun", "rain", "snow"], &[0.7, 0.3, 0.0])?;
/// assert_ne!(weather.sample(&mut DefaultRng::seed_from_u64(1)), "snow");
/// assert_eq!(weather.quantile(0.9), Some(&"rain"));
/// # Ok::<(), dist_inverse::ParameterError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Finite<T> {
    values: Vec<T>,
    method: Method,
}

#[derive(Clone, Debug, PartialEq)]
enum Method {
    Inversion(Categorical),
    Alias(Alias),
}

impl<T> Finite<T> {
    /// The law that gives each value a probability in proportion to its weight, drawn by inversion
    /// as in [`Categorical`].
    ///
    /// # Errors
    /// If the lengths differ, or as [`Categorical::new`].
    pub fn new(values: impl Into<Vec<T>>, weights: &[f64]) -> Result<Self, ParameterError> {
        let values = matched(values.into(), weights)?;
        Ok(Self { values, method: Method::Inversion(Categorical::named("Finite", weights)?) })
    }

    /// The same law, drawn by the [`Alias`] method.
    ///
    /// # Errors
    /// As [`new`](Self::new).
    pub fn by_alias(values: impl Into<Vec<T>>, weights: &[f64]) -> Result<Self, ParameterError> {
        let values = matched(values.into(), weights)?;
        Ok(Self { values, method: Method::Alias(Alias::named("Finite", weights)?) })
    }

    /// The values, in the order given.
    pub fn values(&self) -> &[T] {
        &self.values
    }

    /// The first value, in the order given, at which the probabilities add up to at least `p`.
    /// It is `None` unless `p` is in [0, 1].
    pub fn quantile(&self, p: f64) -> Option<&T> {
        let index = match &self.method {
            Method::Inversion(law) => law.quantile(p),
            Method::Alias(law) => law.quantile(p),
        };
        Some(&self.values[index?])
    }

    /// Sets each element of `out` to the [`quantile`](Self::quantile) of its probability.
    ///
    /// # Errors
    /// If the lengths differ.
    pub fn fill_quantiles<'a>(
        &'a self,
        probabilities: &[f64],
        out: &mut [Option<&'a T>],
    ) -> Result<(), ParameterError> {
        fill_each(probabilities, out, |p| self.quantile(p))
    }
}

fn matched<T>(values: Vec<T>, weights: &[f64]) -> Result<Vec<T>, ParameterError> {
    check::length("Finite", "weights.len()", weights.len(), values.len()).map(|_| values)
}

impl<T: Clone> Sampler for Finite<T> {
    type Value = T;

    #[inline]
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> T {
        let index = match &self.method {
            Method::Inversion(law) => law.sample(rng),
            Method::Alias(law) => law.sample(rng),
        };
        self.values[index].clone()
    }

    fn fill<R: Rng + ?Sized>(&self, rng: &mut R, out: &mut [T]) {
        let values = &self.values[..];
        match &self.method {
            Method::Inversion(law) => law.fill_with(rng, out, |index, _| values[index].clone()),
            Method::Alias(law) => law.fill_with(rng, out, |index| values[index].clone()),
        }
    }
}

dist_core::sampler!([T: Clone] Finite<T> => T);
