//! Look-up by index.

use crate::Compare;
use crate::exact::{TWO_52, floor};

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

/// `list[i]` for each index i, or its last entry. The list must not be empty.
#[inline(always)]
pub(super) fn gather<const N: usize>(list: &[f64], indices: &[usize; N]) -> [f64; N] {
    let (mut entries, last) = ([0.0; N], list.len() - 1);
    for lane in 0..N {
        entries[lane] = list[indices[lane].min(last)];
    }
    entries
}

/// [`look_up`] for several indices.
#[inline(always)]
pub(crate) fn look_up_each<const N: usize>(values: &[f64], indices: &[f64; N]) -> [f64; N] {
    if values.is_empty() {
        return [f64::NAN; N];
    }
    let mut whole = [0; N];
    for lane in 0..N {
        whole[lane] = to_index(floor(indices[lane]));
    }
    let mut entries = gather(values, &whole);
    for lane in 0..N {
        let is_inside = (indices[lane] >= 0.0) & (indices[lane] < values.len() as f64);
        entries[lane] = if is_inside { entries[lane] } else { f64::NAN };
    }
    entries
}
