//! The ziggurat of Marsaglia and Tsang (2000) in McFarland's form (2016), where the layers lie
//! wholly under the density. Ulam's normal and exponential laws share it; it is no part of the
//! stable interface.
//!
//! Each slot stands for an equal share of the area under a density that falls from 1 at the origin.
//! All but a few hold a layer, and give a value by one look-up and one product. The others stand for
//! the wedges beside the layers and for the tail, which are drawn by rejection. The method is exact
//! up to rounding, and takes one word for each value: the low 10 bits pick the slot, and the top 52
//! a point of the layer.

#[cfg(feature = "simd")]
mod vectors;

use crate::retry::PrivateStream;
use prng::bulk::{self, CHUNK_LEN, Chunk};
use prng::{Rng, to_uniform};

/// Part of the algorithm: another count gives other values.
pub const SLOTS: usize = 1024;

/// A density and its tables.
pub trait Shape {
    /// Whether the law is the density's mirror image too.
    const SYMMETRIC: bool;
    /// The slots that hold a layer.
    const LAYERS: usize;
    /// The width of each layer, from the bottom up; 0 in the other slots.
    const WIDTHS: &'static [f64; SLOTS];
    /// The tail, the wedge beside each further layer, the cap, and empty columns.
    const WEDGES: &'static [Wedge; SLOTS];

    /// The density on x ≥ 0, scaled to 1 at the origin.
    fn density(x: f64) -> f64;

    /// One try at the tail from two words, under the envelope that the tables were made for.
    fn tail(a: u64, b: u64) -> Option<f64>;
}

/// The part of the density that lies to the right of one layer, or above the top one. Each also
/// carries a column of Walker's alias table, which picks a wedge by the area of its envelope.
#[derive(Debug)]
pub struct Wedge {
    /// The density at the wedge's upper left corner.
    pub top: f64,
    /// A bound on the gap between the density and the wedge's chord, over the wedge's height.
    pub bulge: f64,
    /// The column's own wedge is taken with this probability; otherwise, its alias.
    pub keep: f64,
    /// The column's other wedge.
    pub alias: u16,
}

/// 52 bits under these exponent bits, less this offset, are a point of [−1, 1) or of (0, 1).
const fn unit<Z: Shape>() -> (u64, f64) {
    if Z::SYMMETRIC { (2f64.to_bits(), 3.0) } else { (1f64.to_bits(), 1.0 - f64::EPSILON / 2.0) }
}

/// The slot that a word picks.
#[inline(always)]
pub fn slot(word: u64) -> usize {
    (word % SLOTS as u64) as usize
}

/// The point that a word picks in a layer of this width.
#[inline(always)]
pub fn point<Z: Shape>(width: f64, word: u64) -> f64 {
    let (exponent, offset) = unit::<Z>();
    (f64::from_bits(exponent | word >> 12) - offset) * width
}

/// The branch-free first attempt: a candidate, and whether it stands.
#[inline(always)]
pub fn attempt<Z: Shape>(word: u64) -> (f64, bool) {
    (point::<Z>(Z::WIDTHS[slot(word)], word), slot(word) < Z::LAYERS)
}

/// The value for a word whose [`attempt`] did not stand.
#[cold]
pub fn retry<Z: Shape>(word: u64) -> f64 {
    let sign = if Z::SYMMETRIC { !word & 1 << 63 } else { 0 };
    let mut stream = PrivateStream::new([word]);
    loop {
        let [pick, a, b] = stream.words();
        let Wedge { keep, alias, .. } = Z::WEDGES[slot(pick)];
        let index =
            core::hint::select_unpredictable(to_uniform(pick) < keep, slot(pick), alias.into());
        if let Some(x) = if index == 0 { Z::tail(a, b) } else { wedge::<Z>(index, a, b) } {
            return f64::from_bits(x.to_bits() | sign);
        }
    }
}

/// One try at wedge `index`, under its chord raised by its bulge.
#[inline]
fn wedge<Z: Shape>(index: usize, a: u64, b: u64) -> Option<f64> {
    let Wedge { top, bulge, .. } = Z::WEDGES[index];
    // In the wedge's own unit square, (s, t) is uniform on the triangle s + t ≤ 1 + bulge.
    let s = to_uniform(a.min(b)) * (1.0 + bulge);
    let t = to_uniform(!a.max(b)) * (1.0 + bulge);
    let x = Z::WIDTHS[index] + s * (Z::WIDTHS[index - 1] - Z::WIDTHS[index]);
    if s + t <= 1.0 - bulge {
        return Some(x);
    }
    let bottom = Z::WEDGES[index - 1].top;
    (bottom + t * (top - bottom) <= Z::density(x)).then_some(x)
}

/// The standard value of one word.
#[inline(always)]
pub fn value<Z: Shape>(word: u64) -> f64 {
    let (candidate, accepted) = attempt::<Z>(word);
    if accepted { candidate } else { retry::<Z>(word) }
}

/// Draws `shift` + `scale` times a standard value.
#[inline(always)]
pub fn sample<Z: Shape, R: Rng + ?Sized>(rng: &mut R, shift: f64, scale: f64) -> f64 {
    let [word] = bulk::words(rng);
    shift + scale * value::<Z>(word)
}

/// Fills `out` with the values that repeated [`sample`] gives.
#[inline]
pub fn fill<Z: Shape, R: Rng + ?Sized>(rng: &mut R, out: &mut [f64], shift: f64, scale: f64) {
    #[cfg(feature = "simd")]
    let out = vectors::fill_long::<Z, R>(rng, out, shift, scale);
    fill_by_chunks::<Z, R>(rng, out, shift, scale);
}

#[inline]
fn fill_by_chunks<Z: Shape, R: Rng + ?Sized>(rng: &mut R, out: &mut [f64], shift: f64, scale: f64) {
    bulk::draw_chunks(rng, out, |chunk, part| transform::<Z, 1>(chunk, 0, part, shift, scale));
}

/// Sets each element of `out` to `shift` + `scale` times the [`value`] of its word at `position`.
///
/// # Panics
/// If `out` is longer than the chunk, or `position` is not below `W`.
#[inline(never)]
pub fn transform<Z: Shape, const W: usize>(
    chunk: Chunk<'_, W>,
    position: usize,
    out: &mut [f64],
    shift: f64,
    scale: f64,
) {
    assert!(position < W && out.len() <= CHUNK_LEN);
    #[cfg(not(feature = "simd"))]
    let done = 0;
    #[cfg(feature = "simd")]
    let done = vectors::transform::<Z, W>(chunk, position, out, shift, scale);
    for (index, slot) in out.iter_mut().enumerate().skip(done) {
        *slot = shift + scale * value::<Z>(chunk.get(index)[position]);
    }
}
