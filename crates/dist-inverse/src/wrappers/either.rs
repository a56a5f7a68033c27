use crate::forward::forward;
use dist_core::{Cdf, Density, Mass, Moments, Point, Quantile, Rng, Sampler, Support};

/// A law of one of two types. It has every function that both have.
///
/// It puts laws of different types, with values of any one type, into a
/// [`Mixture`](crate::Mixture). Nest it for more types or, for continuous laws, use
/// [`AnyLaw`](crate::AnyLaw).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Either<A, B> {
    /// A law of the first type.
    Left(A),
    /// A law of the second type.
    Right(B),
}

macro_rules! either {
    ($this:ident, $law:ident => $call:expr) => {
        match $this {
            Either::Left($law) => $call,
            Either::Right($law) => $call,
        }
    };
}

impl<A: Sampler, B: Sampler<Value = A::Value>> Sampler for Either<A, B> {
    type Value = A::Value;

    #[inline]
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> A::Value {
        either!(self, law => law.sample(rng))
    }

    fn fill<R: Rng + ?Sized>(&self, rng: &mut R, out: &mut [A::Value]) {
        either!(self, law => law.fill(rng, out));
    }
}

dist_core::sampler!([A: Sampler, B: Sampler<Value = A::Value>] Either<A, B> => A::Value);
forward!([A: Density, B: Density] Either<A, B>, Density, either!);
forward!([A: Mass<K>, B: Mass<K>, K] Either<A, B>, Mass<K>, either!);
forward!([A: Cdf<X>, B: Cdf<X>, X] Either<A, B>, Cdf<X>, either!);
forward!([A: Quantile<X>, B: Quantile<X>, X: Point] Either<A, B>, Quantile<X>, either!);
forward!([A: Moments, B: Moments] Either<A, B>, Moments, either!);
forward!([A: Support<X>, B: Support<X>, X] Either<A, B>, Support<X>, either!);
