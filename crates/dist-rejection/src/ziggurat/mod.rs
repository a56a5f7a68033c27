//! The standard normal law by the ziggurat method.

#[rustfmt::skip]
mod tables;

use dist_core::retry::PrivateStream;
use prng::{to_uniform, to_uniform_open};
use special_fns::ln_unchecked;
use tables::{LAYERS, WEDGES, WIDTHS};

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

/// The part of the density that lies to the right of one layer, or above the top one. The one
/// beside the bottom layer is the tail. Each also carries a column of Walker's alias table, which
/// picks a wedge in proportion to the area of its envelope.
struct Wedge {
    /// The density, scaled to 1 at the origin, at the wedge's upper left corner.
    top: f64,
    /// A bound on the gap between the density and the wedge's chord, over the wedge's height.
    bulge: f64,
    /// The column's own wedge is taken with this probability; otherwise, its alias.
    keep: f64,
    alias: u16,
}

impl Ziggurat {
    /// No value is larger than this in magnitude: the tail starts below 4.1, and adds at most
    /// √(2·53·ln 2) to that.
    pub const MAX: f64 = 13.0;

    /// The sampler. Its tables are constants, so this costs nothing.
    pub const fn new() -> Self {
        Self
    }

    /// The branch-free first attempt: a candidate, and whether it stands. With
    /// [`retry`](Self::retry), this builds the normal into other laws' vector loops.
    #[inline(always)]
    pub fn attempt(&self, [word]: [u64; 1]) -> (f64, bool) {
        // The low 10 bits pick the slot, and the top 52 a point of [−1, 1).
        let slot = word % WIDTHS.len() as u64;
        let u = f64::from_bits(2f64.to_bits() | word >> 12) - 3.0;
        (u * WIDTHS[slot as usize], slot < LAYERS as u64)
    }

    /// The value for a word whose [`attempt`](Self::attempt) did not stand.
    #[cold]
    pub fn retry(&self, words: [u64; 1]) -> f64 {
        let mut stream = PrivateStream::new(words);
        loop {
            let [pick, a, b] = stream.words();
            let column = (pick % WEDGES.len() as u64) as usize;
            let Wedge { keep, alias, .. } = WEDGES[column];
            let index =
                core::hint::select_unpredictable(to_uniform(pick) < keep, column, alias.into());
            if let Some(x) = if index == 0 { tail(a, b) } else { wedge(index, a, b) } {
                return f64::from_bits(x.to_bits() | (!words[0] & 1 << 63));
            }
        }
    }
}

/// One try at the tail, under the exponential that touches the density where the tail starts.
fn tail(a: u64, b: u64) -> Option<f64> {
    let excess = -ln_unchecked(to_uniform_open(a)) / WIDTHS[0];
    (excess * excess <= -2.0 * ln_unchecked(to_uniform_open(b))).then_some(WIDTHS[0] + excess)
}

/// One try at wedge `index`, under its chord raised by its bulge.
fn wedge(index: usize, a: u64, b: u64) -> Option<f64> {
    let Wedge { top, bulge, .. } = WEDGES[index];
    // In the wedge's own unit square, (s, t) is uniform on the triangle s + t ≤ 1 + bulge.
    let s = to_uniform(a.min(b)) * (1.0 + bulge);
    let t = to_uniform(!a.max(b)) * (1.0 + bulge);
    let x = WIDTHS[index] + s * (WIDTHS[index - 1] - WIDTHS[index]);
    if s + t <= 1.0 - bulge {
        return Some(x);
    }
    let bottom = WEDGES[index - 1].top;
    (bottom + t * (top - bottom) <= libm::exp(-0.5 * x * x)).then_some(x)
}

dist_core::sampler!(Ziggurat => f64, attempt: Self::attempt, retry: Self::retry);
