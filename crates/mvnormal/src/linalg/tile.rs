//! The inner loop of every matrix product.
//!
//! Each entry is summed from 0, term by term, in the order of the inner index. Vectors run across
//! entries, never along a sum, so the shape of a tile decides speed and no value.

use fearless_simd::{f64x8, prelude::*};

/// The rows of a panel.
pub(super) const LANES: usize = 8;

/// One column of a panel: a cache line.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(align(64))]
pub(super) struct Column(pub [f64; LANES]);

impl Column {
    #[inline(always)]
    pub(super) fn load<S: Simd>(&self, simd: S) -> f64x8<S> {
        f64x8::load_array_ref(simd, &self.0)
    }
}

/// The vector level in use.
#[inline(always)]
pub(super) fn level() -> fearless_simd::Level {
    #[cfg(feature = "simd")]
    return prng::simd::token();
    #[cfg(not(feature = "simd"))]
    fearless_simd::Level::baseline()
}

/// For each `k` of `range`, adds column `k` of panel `p` times `weight(k, r)` to `sums[p][r]`. The
/// panels before `FIRST` are left out.
#[inline(always)]
pub(super) fn accumulate<S: Simd, const FIRST: usize, const P: usize, const R: usize>(
    simd: S,
    sums: &mut [[f64x8<S>; R]; P],
    mut panels: [&[Column]; P],
    range: std::ops::Range<usize>,
    weight: impl Fn(usize, usize) -> f64,
) {
    for p in FIRST..P {
        panels[p] = &panels[p][..range.end];
    }
    for k in range {
        let mut columns = [f64x8::splat(simd, 0.0); P];
        for p in FIRST..P {
            columns[p] = panels[p][k].load(simd);
        }
        for r in 0..R {
            let weight = f64x8::splat(simd, weight(k, r));
            for p in FIRST..P {
                sums[p][r] += columns[p] * weight;
            }
        }
    }
}
