//! The least point at which a monotone condition holds.

use dist_core::{Cdf, ParameterError, Point, check, ties};

/// The least `x` in [`low`, `high`] where `holds`, or else `high`, in at most 64 tests.
///
/// The points tested depend on nothing but the ends and the answers. So a stricter condition never
/// gives a smaller point, even where rounding keeps the condition from being monotone.
pub(crate) fn least<X: Point>(low: X, high: X, mut holds: impl FnMut(X) -> bool) -> X {
    let (mut low, mut high) = (low.ordinal(), high.ordinal());
    while low < high {
        let middle = (low + high) >> 1;
        if holds(X::from_ordinal(middle)) { high = middle } else { low = middle + 1 }
    }
    X::from_ordinal(high)
}

/// Like [`least`], in a number of tests that grows with the logarithm of the distance from `guess`.
pub(crate) fn least_near<X: Point>(
    guess: X,
    (low, high): (X, X),
    mut holds: impl FnMut(X) -> bool,
) -> X {
    let (mut low, mut high) = (low.ordinal(), high.ordinal());
    let (mut probe, mut stride) = (guess.ordinal().min(high - 1).max(low), 1);
    while (low..high).contains(&probe) {
        if holds(X::from_ordinal(probe)) {
            (high, probe) = (probe, probe - stride);
        } else {
            (low, probe) = (probe + 1, probe + stride);
        }
        stride *= 2;
    }
    least(X::from_ordinal(low), X::from_ordinal(high), holds)
}

/// Whether `law` jumps at `x`, after a value that has no probability.
pub(crate) fn is_atom<X: Point>(law: &impl Cdf<X>, x: X) -> bool {
    let cdf_before = |x: X| x.previous().map_or(0.0, |before| law.cdf(before));
    let level = cdf_before(x);
    law.cdf(x) - level > 1e-10 && x.previous().is_none_or(|before| cdf_before(before) == level)
}

/// A tail probability to invert.
#[derive(Clone, Copy)]
pub(crate) enum Target {
    Cdf(f64),
    Sf(f64),
}

impl Target {
    /// Whether the tail of `law` at `x` has come to this probability.
    pub(crate) fn is_reached<X>(self, law: &impl Cdf<X>, x: X) -> bool {
        match self {
            Self::Cdf(p) => law.cdf(x) >= p,
            Self::Sf(q) => law.sf(x) <= q,
        }
    }

    /// The least point of `ends` whose tail comes to this probability or ties with it, searched from
    /// `guess` if there is one. `rounding` bounds the error of a tail near a probability.
    #[inline]
    pub(crate) fn least_atom<X: Point>(
        self,
        law: &impl Cdf<X>,
        ends: (X, X),
        guess: Option<X>,
        rounding: impl FnOnce(f64) -> f64,
    ) -> X {
        let (upper, p) = match self {
            Self::Cdf(p) => (false, p),
            Self::Sf(q) => (true, q),
        };
        ties::invert(upper, p, rounding(p), |level| {
            let holds = |x| level.is_reached(if upper { law.sf(x) } else { law.cdf(x) });
            match guess {
                Some(guess) => least_near(guess, ends, holds),
                None => least(ends.0, ends.1, holds),
            }
        })
    }

    /// An end of the support at 0 and 1, what `solve` finds in between, and nothing otherwise.
    pub(crate) fn invert<X: Point>(
        self,
        (low, high): (X, X),
        solve: impl FnOnce(Self) -> Option<X>,
    ) -> X::Quantile {
        X::to_quantile(match self {
            Self::Cdf(0.0) | Self::Sf(1.0) => Some(low),
            Self::Cdf(1.0) | Self::Sf(0.0) => Some(high),
            Self::Cdf(0.0..1.0) | Self::Sf(0.0..1.0) => solve(self),
            _ => None,
        })
    }
}

/// `fill_quantiles` for a law that has a `quantile` but not the trait.
pub(crate) fn fill_each<T>(
    probabilities: &[f64],
    out: &mut [T],
    quantile: impl Fn(f64) -> T,
) -> Result<(), ParameterError> {
    check::length("fill_quantiles", "out.len()", out.len(), probabilities.len())?;
    for (slot, &p) in out.iter_mut().zip(probabilities) {
        *slot = quantile(p);
    }
    Ok(())
}

/// Implements `Quantile` for a law with a `Support`, from its `solve(&self, Target) -> Option<X>`.
macro_rules! quantiles_by_solving {
    ([$($generics:tt)*] $law:ty => $point:ty) => {
        impl<$($generics)*> dist_core::Quantile<$point> for $law {
            fn quantile(&self, p: f64) -> <$point as dist_core::Point>::Quantile {
                let support = dist_core::Support::<$point>::support(self);
                $crate::search::Target::Cdf(p).invert(support, |target| self.solve(target))
            }

            fn inverse_sf(&self, q: f64) -> <$point as dist_core::Point>::Quantile {
                let support = dist_core::Support::<$point>::support(self);
                $crate::search::Target::Sf(q).invert(support, |target| self.solve(target))
            }
        }
    };
}
pub(crate) use quantiles_by_solving;
