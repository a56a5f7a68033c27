//! Look-up by index.

use crate::exact::{TWO_52, floor};
use crate::{Compare, Lanes};

/// The entry of `values` at `index`, rounded down: the data of a material, a regime or a cell.
///
/// An index that is negative, NaN or past the end gives NaN, so that the mistake is reported. Use
/// `clamp` first to hold the entries at the ends.
///
/// ```
/// use lane_math::{Lanes, look_up};
///
/// let cross_sections = [0.2, 1.5, 0.7];
/// let depth = Lanes::splat(3.1);
/// // Each layer is 2 thick.
/// assert!(look_up(&cross_sections, depth / 2.0).eq(1.5).all());
/// assert!(look_up(&cross_sections, 3.0).is_nan());
/// ```
#[inline(always)]
pub fn look_up<T: Compare>(values: &[f64], index: T) -> T {
    index.look_up_in(values)
}

/// A whole number below 2⁵² as an index, and anything else as some index. CPUs before AVX-512 cannot
/// convert to 64-bit integers in vectors, so it is read from the low bits of a sum.
#[inline(always)]
pub(super) fn to_index(whole: f64) -> usize {
    ((whole + TWO_52).to_bits() ^ TWO_52.to_bits()) as usize
}

#[inline(always)]
pub(crate) fn entry(values: &[f64], index: f64) -> f64 {
    let Some(last) = values.len().checked_sub(1) else { return f64::NAN };
    let value = values[to_index(floor(index)).min(last)];
    if (index >= 0.0) & (index < values.len() as f64) { value } else { f64::NAN }
}

#[inline(never)]
pub(crate) fn entries(values: &[f64], index: &Lanes) -> Lanes {
    index.map_wide(
        #[inline(always)]
        |index| entry(values, index),
    )
}
