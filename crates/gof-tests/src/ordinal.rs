//! The types of data, and searches over all their values.

use dist_core::{ParameterError, Point};

/// A type of observation: `f64`, `i64`, `u64` or `usize`. It cannot be implemented elsewhere.
pub trait Ordinal: Point + Ranked {}

#[allow(unreachable_pub)]
mod sealed {
    /// Numbers the values of a type in order, without gaps.
    pub trait Ranked: Sized {
        const IS_INTEGER: bool;
        const LEAST: Self;
        const GREATEST: Self;

        fn rank(self) -> u64;
        fn from_rank(rank: u64) -> Self;
    }
}
pub(crate) use sealed::Ranked;

const SIGN: u64 = 1 << 63;

impl Ordinal for f64 {}
impl Ranked for f64 {
    const IS_INTEGER: bool = false;
    const LEAST: Self = f64::NEG_INFINITY;
    const GREATEST: Self = f64::INFINITY;

    /// The two zeros share a rank, and a NaN ranks above infinity.
    #[inline]
    fn rank(self) -> u64 {
        let size = self.abs().to_bits();
        if self < 0.0 { SIGN - size } else { SIGN + size }
    }

    #[inline]
    fn from_rank(rank: u64) -> Self {
        let size = f64::from_bits(rank.abs_diff(SIGN));
        if rank < SIGN { -size } else { size }
    }
}

macro_rules! integer_ordinal {
    ($($integer:ty: $offset:expr),*) => {$(
        impl Ordinal for $integer {}
        impl Ranked for $integer {
            const IS_INTEGER: bool = true;
            const LEAST: Self = Self::MIN;
            const GREATEST: Self = Self::MAX;

            #[inline]
            fn rank(self) -> u64 {
                (self as u64).wrapping_add($offset)
            }

            #[inline]
            fn from_rank(rank: u64) -> Self {
                rank.wrapping_sub($offset) as Self
            }
        }
    )*};
}
integer_ordinal!(i64: SIGN, u64: 0, usize: 0);

/// The least value in [`low`, `high`] from which on `holds` is true, or `high` if there is none.
/// It costs about twice the logarithm of the distance from `low`.
pub(crate) fn first_where<X: Ordinal>(
    low: X,
    high: X,
    mut holds: impl FnMut(X) -> Result<bool, ParameterError>,
) -> Result<X, ParameterError> {
    let (mut low, mut high) = (low.rank(), high.rank());
    let mut stride = if X::IS_INTEGER { 0 } else { u64::MAX };
    while low < high {
        let probe = low + stride.min((high - low) / 2);
        if holds(X::from_rank(probe))? {
            high = probe;
        } else {
            low = probe + 1;
        }
        stride = stride.saturating_mul(2).max(1);
    }
    Ok(X::from_rank(high))
}
