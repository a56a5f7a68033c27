//! New samplers from old: the image of a law under a function, and draws in two stages.

use crate::{Rng, Sampler};
use core::fmt;
use prng::bulk::CHUNK_LEN;

/// The transformation method: draws Y, and gives φ(Y).
///
/// φ may be any function, into any type. The result is a sampler alone; for the density and the
/// other functions of a monotone φ, see `dist_inverse::Transformed`.
///
/// ```
/// # use dist_core::Map;
/// # use prng::{DefaultRng, SeedableRng};
/// # struct Unit;
/// # impl Unit { fn value(&self, [word]: [u64; 1]) -> f64 { prng::to_uniform(word) } }
/// # dist_core::sampler!(Unit => f64, formula: Self::value);
/// let die = Map::new(Unit, |u: f64| 1 + (6.0 * u) as u8);
/// assert!((1..=6).contains(&die.sample(&mut DefaultRng::seed_from_u64(1))));
/// ```
#[derive(Clone, Copy)]
pub struct Map<S, F> {
    law: S,
    function: F,
}

impl<S: Sampler<Value: Clone>, F: Fn(S::Value) -> T, T> Map<S, F> {
    /// The law of `function` of a value of `law`.
    pub fn new(law: S, function: F) -> Self {
        Self { law, function }
    }

    /// Draws through a buffer on the stack, so that the inner law takes its fast path.
    #[inline(never)]
    fn fill_buffered<R: Rng + ?Sized>(&self, rng: &mut R, out: &mut [T]) {
        let Some((first, rest)) = out.split_first_mut() else { return };
        let value = self.law.sample(rng);
        let mut buffer: [_; CHUNK_LEN] = core::array::from_fn(|_| value.clone());
        *first = (self.function)(value);
        for part in rest.chunks_mut(CHUNK_LEN) {
            let values = &mut buffer[..part.len()];
            self.law.fill(rng, values);
            for (slot, value) in part.iter_mut().zip(values) {
                *slot = (self.function)(value.clone());
            }
        }
    }
}

impl<S: Sampler<Value: Clone>, F: Fn(S::Value) -> T, T> Sampler for Map<S, F> {
    type Value = T;

    #[inline]
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> T {
        (self.function)(self.law.sample(rng))
    }

    fn fill<R: Rng + ?Sized>(&self, rng: &mut R, out: &mut [T]) {
        // Large values could overflow the stack, and those that own memory are costly to clone.
        let plain = size_of::<S::Value>() <= 32 && !core::mem::needs_drop::<S::Value>();
        if plain && out.len() >= CHUNK_LEN / 4 {
            self.fill_buffered(rng, out);
        } else {
            out.fill_with(|| Sampler::sample(self, rng));
        }
    }
}

crate::sampler!([S: Sampler<Value: Clone>, F: Fn(S::Value) -> T, T] Map<S, F> => T);

/// The composition method: draws Y, and then X from a law that depends on Y.
///
/// Where building that law can fail, use [`TryCompose`].
#[derive(Clone, Copy)]
pub struct Compose<S, F> {
    law: S,
    function: F,
}

impl<S: Sampler, F: Fn(S::Value) -> L, L: Sampler> Compose<S, F> {
    /// The law of X, where Y follows `first` and X follows `given(Y)`.
    pub fn new(first: S, given: F) -> Self {
        Self { law: first, function: given }
    }
}

impl<S: Sampler, F: Fn(S::Value) -> L, L: Sampler> Sampler for Compose<S, F> {
    type Value = L::Value;

    #[inline]
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> L::Value {
        (self.function)(self.law.sample(rng)).sample(rng)
    }
}

crate::sampler!([S: Sampler, F: Fn(S::Value) -> L, L: Sampler] Compose<S, F> => L::Value);

/// Like [`Compose`], for a second law that comes from a constructor: each value is a `Result`,
/// with the constructor's error if it refused that Y.
#[derive(Clone, Copy)]
pub struct TryCompose<S, F> {
    law: S,
    function: F,
}

impl<S: Sampler, F: Fn(S::Value) -> Result<L, E>, L: Sampler, E> TryCompose<S, F> {
    /// The law of X, where Y follows `first` and X follows `given(Y)?`.
    pub fn new(first: S, given: F) -> Self {
        Self { law: first, function: given }
    }
}

impl<S: Sampler, F: Fn(S::Value) -> Result<L, E>, L: Sampler, E> Sampler for TryCompose<S, F> {
    type Value = Result<L::Value, E>;

    #[inline]
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> Self::Value {
        Ok((self.function)(self.law.sample(rng))?.sample(rng))
    }
}

// The macro writes the methods' docs; the type's own say what the errors are.
#[allow(clippy::missing_errors_doc)]
const _: () = {
    crate::sampler!(
        [S: Sampler, F: Fn(S::Value) -> Result<L, E>, L: Sampler, E]
        TryCompose<S, F> => Result<L::Value, E>
    );
};

macro_rules! debug_without_function {
    ($($name:ident),*) => {$(
        impl<S: fmt::Debug, F> fmt::Debug for $name<S, F> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_struct(stringify!($name)).field("law", &self.law).finish_non_exhaustive()
            }
        }
    )*};
}
debug_without_function!(Map, Compose, TryCompose);
