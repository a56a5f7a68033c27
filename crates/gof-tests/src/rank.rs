//! The values of a type in order, and searches over all of them.

use dist_core::{ParameterError, Point};

/// The least and the greatest value of a type.
#[inline]
pub(crate) fn ends<X: Point>() -> (X, X) {
    (X::from_ordinal(i128::MIN), X::from_ordinal(i128::MAX))
}

/// How many values of its type are below `x`. The two zeros share a rank, and a NaN ranks above
/// infinity.
#[inline]
pub(crate) fn rank<X: Point>(x: X) -> u64 {
    (x.ordinal() - ends::<X>().0.ordinal()) as u64
}

#[inline]
pub(crate) fn from_rank<X: Point>(rank: u64) -> X {
    X::from_ordinal(i128::from(rank) + ends::<X>().0.ordinal())
}

/// The least value in [`low`, `high`] from which on `holds` is true, or `high` if there is none.
/// It costs about twice the logarithm of the distance from `low`.
pub(crate) fn first_where<X: Point>(
    low: X,
    high: X,
    mut holds: impl FnMut(X) -> Result<bool, ParameterError>,
) -> Result<X, ParameterError> {
    let (mut low, mut high) = (rank(low), rank(high));
    let mut stride = if X::INTEGER { 0 } else { u64::MAX };
    while low < high {
        let probe = low + stride.min((high - low) / 2);
        if holds(from_rank(probe))? {
            high = probe;
        } else {
            low = probe + 1;
        }
        stride = stride.saturating_mul(2).max(1);
    }
    Ok(from_rank(high))
}

/// Moves from `start` towards `end` while `goes_on` holds, to twice the distance each time.
pub(crate) fn move_while<X: Point>(start: X, end: X, goes_on: impl Fn(X) -> bool) -> X {
    let (mut x, mut offset) = (start, (end.ordinal() - start.ordinal()).signum());
    while x != end && goes_on(x) {
        x = X::from_ordinal(start.ordinal() + offset);
        offset *= 2;
    }
    x
}
