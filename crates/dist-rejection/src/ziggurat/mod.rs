//! The standard normal law by the ziggurat method.

#[rustfmt::skip]
mod tables;

use crate::block::{Block, LEN};
use dist_core::ziggurat::{self, SLOTS, Shape, Wedge};
use dist_core::{Rng, Sampler};
use prng::bulk::Chunk;
use prng::to_uniform_open;
use special_fns::ln_unchecked;

/// Draws standard normal values by the ziggurat of Marsaglia and Tsang (2000), in McFarland's form
/// (2016), where the layers lie wholly under the density. One word for each value.
///
/// Each of 1,024 slots stands for an equal share of the area. All but three hold a layer, and give
/// a value by one look-up and one product. The others stand for the wedges beside the layers and
/// for the tail, which are drawn by rejection. The method is exact up to rounding.
///
/// ```
/// use dist_rejection::Ziggurat;
/// use prng::{DefaultRng, SeedableRng};
///
/// let mut z = [0.0; 10_000];
/// Ziggurat::new().fill(&mut DefaultRng::seed_from_u64(1), &mut z);
/// assert!((z.iter().sum::<f64>() / 10_000.0).abs() < 0.04);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Ziggurat;

impl Ziggurat {
    /// No value is larger than this in magnitude: the tail starts below 4.1, and adds at most
    /// √(2·53·ln 2) to that.
    pub const MAX: f64 = 13.0;

    /// The sampler. Its tables are constants, so this costs nothing.
    pub const fn new() -> Self {
        Self
    }
}

#[doc(hidden)]
impl Shape for Ziggurat {
    const SYMMETRIC: bool = true;
    const LAYERS: usize = tables::LAYERS;
    const WIDTHS: &'static [f64; SLOTS] = &tables::WIDTHS;
    const WEDGES: &'static [Wedge; SLOTS] = &tables::WEDGES;

    fn density(x: f64) -> f64 {
        special_fns::scalar::exp(-0.5 * x * x)
    }

    /// The envelope is the exponential that touches the density where the tail starts.
    fn tail(a: u64, b: u64) -> Option<f64> {
        let start = tables::WIDTHS[0];
        let excess = -ln_unchecked(to_uniform_open(a)) / start;
        (excess * excess <= -2.0 * ln_unchecked(to_uniform_open(b))).then_some(start + excess)
    }
}

/// Sets each element of `out` to the width of the layer of its word at `position`.
///
/// With [`attempt_given`], this lets a law's own vector loop begin with the ziggurat's attempt. Call
/// it outside that loop: there the compiler would take a gather instruction, which is slower.
#[inline(always)]
pub(crate) fn widths<const W: usize>(chunk: Chunk<'_, W>, position: usize, out: &mut [f64]) {
    let look_up = |out: &mut [f64], words: &[[[u8; 8]; W]]| {
        for (slot, bytes) in out.iter_mut().zip(words) {
            *slot = tables::WIDTHS[ziggurat::slot(u64::from_le_bytes(bytes[position]))];
        }
    };
    let (groups, rest) = out.as_chunks_mut::<8>();
    let (words, last_words) = chunk.as_bytes().as_chunks::<8>();
    for (group, words) in groups.iter_mut().zip(words) {
        look_up(group, words);
    }
    look_up(rest, last_words);
}

/// The [`widths`] of a block, for each element's first word.
#[inline(never)]
pub(crate) fn block_widths<const W: usize>(words: &Block<[[u8; 8]; W]>) -> Block {
    let mut widths = [0.0; LEN];
    for (slot, bytes) in widths.iter_mut().zip(words) {
        *slot = tables::WIDTHS[ziggurat::slot(u64::from_le_bytes(bytes[0]))];
    }
    widths
}

/// [`ziggurat::attempt`] for a word whose `width` has been looked up.
#[inline(always)]
pub(crate) fn attempt_given(width: f64, word: u64) -> (f64, bool) {
    (ziggurat::point::<Ziggurat>(width, word), width != 0.0)
}

impl Sampler for Ziggurat {
    type Value = f64;

    // Adding −0 changes no bit of any number.
    #[inline]
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> f64 {
        ziggurat::sample::<Self, R>(rng, -0.0, 1.0)
    }

    fn fill<R: Rng + ?Sized>(&self, rng: &mut R, out: &mut [f64]) {
        ziggurat::fill::<Self, R>(rng, out, -0.0, 1.0);
    }
}

dist_core::sampler!(Ziggurat => f64);

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::vec::Vec;
    use gof_tests::{CdfFn, ks_test};
    use prng::{DefaultRng, SeedableRng};

    fn upper_tail(x: f64) -> f64 {
        0.5 * special_fns::scalar::erfc(x / core::f64::consts::SQRT_2)
    }

    /// The chance of a value above `x` ≥ 0 that no layer gave, given that none did.
    fn left_over(x: f64) -> f64 {
        let layers = &tables::WIDTHS[..tables::LAYERS];
        let by_layers: f64 = layers.iter().map(|width| 0.5 * (1.0 - x / width).max(0.0)).sum();
        (SLOTS as f64 * upper_tail(x) - by_layers) / (SLOTS - tables::LAYERS) as f64
    }

    /// Every word is in a slot without a layer. The false-alarm level of each check is 10⁻⁶.
    #[test]
    fn the_wedges_and_the_tail_make_up_exactly_what_the_layers_lack() {
        let mut rng = DefaultRng::seed_from_u64(1);
        let words = (0..300_000).map(|_| rng.next_u64() | (SLOTS as u64 - 1));
        let mut values: Vec<_> = words
            .inspect(|&word| assert!(!ziggurat::attempt::<Ziggurat>(word).1))
            .map(ziggurat::value::<Ziggurat>)
            .collect();
        let cdf = |x: f64| if x < 0.0 { left_over(-x) } else { 1.0 - left_over(x) };
        assert!(!ks_test(&values[..20_000], &CdfFn::new(cdf)).unwrap().rejects(1e-6));

        let start = tables::WIDTHS[0];
        let expected = 2.0 * left_over(start) * values.len() as f64;
        values.retain(|x| x.abs() > start);
        assert!(expected > 1000.0);
        assert!((values.len() as f64 - expected).abs() < 5.0 * libm::sqrt(expected));
        let beyond: Vec<_> = values.iter().map(|x| x.abs()).collect();
        let cdf = |x| 1.0 - upper_tail(x) / upper_tail(start);
        assert!(!ks_test(&beyond, &CdfFn::new(cdf)).unwrap().rejects(1e-6));
    }
}
