//! The sampling trait, and the macro that implements it from a law's formula.

use crate::Rng;

/// Something that draws random values. It holds no mutable state: the generator has it all.
pub trait Sampler {
    /// The type of one value.
    type Value;

    /// Draws one value.
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> Self::Value;

    /// Fills `out` with the values that repeated [`sample`](Self::sample) gives, and leaves the
    /// generator in the same state. This is the fast path.
    fn fill<R: Rng + ?Sized>(&self, rng: &mut R, out: &mut [Self::Value]) {
        for slot in out {
            *slot = self.sample(rng);
        }
    }
}

impl<S: Sampler + ?Sized> Sampler for &S {
    type Value = S::Value;

    #[inline]
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> S::Value {
        (**self).sample(rng)
    }

    #[inline]
    fn fill<R: Rng + ?Sized>(&self, rng: &mut R, out: &mut [S::Value]) {
        (**self).fill(rng, out);
    }
}

/// Gives a law its `sample` and `fill`: as inherent methods, as [`Sampler`] and, with the feature
/// `rand`, as `rand::distr::Distribution`. The inherent methods keep `law.sample(rng)` unambiguous
/// where both traits are imported.
///
/// | form | what the law supplies |
/// | --- | --- |
/// | `sampler!(Law => f64, formula: Self::value)` | `fn(&self, [u64; W]) -> f64` |
/// | `sampler!(Law => f64, attempt: Self::attempt, retry: Self::retry)` | the two functions of [`retry::fill`](crate::retry::fill), each with `&self` first |
/// | `sampler!(Law => f64)` | its own `impl Sampler` |
///
/// A formula or attempt should be branch-free and `#[inline(always)]`. A generic law puts its
/// parameters first: `sampler!([T: Clone] Law<T> => T)`.
#[macro_export]
macro_rules! sampler {
    ([$($generics:tt)*] $law:ty => $value:ty) => {
        impl<$($generics)*> $law {
            /// Draws one value.
            #[inline]
            pub fn sample<R: $crate::Rng + ?Sized>(&self, rng: &mut R) -> $value {
                $crate::Sampler::sample(self, rng)
            }

            /// Fills `out` with the values that repeated `sample` gives. This is the fast path.
            #[inline]
            pub fn fill<R: $crate::Rng + ?Sized>(&self, rng: &mut R, out: &mut [$value]) {
                $crate::Sampler::fill(self, rng, out)
            }
        }
        $crate::__distribution!([$($generics)*] $law => $value);
    };
    ([$($generics:tt)*] $law:ty => $value:ty, formula: $formula:path) => {
        impl<$($generics)*> $crate::Sampler for $law {
            type Value = $value;

            #[inline]
            fn sample<R: $crate::Rng + ?Sized>(&self, rng: &mut R) -> $value {
                $formula(self, $crate::prng::bulk::words(rng))
            }

            fn fill<R: $crate::Rng + ?Sized>(&self, rng: &mut R, out: &mut [$value]) {
                $crate::prng::bulk::fill(rng, out, #[inline(always)] |words| $formula(self, words))
            }
        }
        $crate::sampler!([$($generics)*] $law => $value);
    };
    ([$($generics:tt)*] $law:ty => $value:ty, attempt: $attempt:path, retry: $retry:path) => {
        impl<$($generics)*> $crate::Sampler for $law {
            type Value = $value;

            #[inline]
            fn sample<R: $crate::Rng + ?Sized>(&self, rng: &mut R) -> $value {
                let words = $crate::prng::bulk::words(rng);
                let (value, accepted) = $attempt(self, words);
                if accepted { value } else { $retry(self, words) }
            }

            fn fill<R: $crate::Rng + ?Sized>(&self, rng: &mut R, out: &mut [$value]) {
                $crate::retry::fill(
                    rng,
                    out,
                    #[inline(always)] |words| $attempt(self, words),
                    |words| $retry(self, words),
                )
            }
        }
        $crate::sampler!([$($generics)*] $law => $value);
    };
    ($law:ty => $($rest:tt)*) => {
        $crate::sampler!([] $law => $($rest)*);
    };
}

#[cfg(feature = "rand")]
#[doc(hidden)]
#[macro_export]
macro_rules! __distribution {
    ([$($generics:tt)*] $law:ty => $value:ty) => {
        impl<$($generics)*> $crate::__rand::distr::Distribution<$value> for $law {
            #[inline]
            fn sample<R: $crate::Rng + ?Sized>(&self, rng: &mut R) -> $value {
                $crate::Sampler::sample(self, rng)
            }
        }
    };
}

#[cfg(not(feature = "rand"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __distribution {
    ($($law:tt)*) => {};
}
