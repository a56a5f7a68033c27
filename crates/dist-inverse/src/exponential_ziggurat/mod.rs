//! The standard exponential density as a ziggurat, which draws several times as fast as −ln u.

#[rustfmt::skip]
mod tables;

use dist_core::Rng;
use dist_core::ziggurat::{self, SLOTS, Shape, Wedge};
use prng::{bulk, simd};

/// No value exceeds 47: the tail starts below 10, and adds at most 53·ln 2 to that.
pub(crate) struct ExponentialShape;

impl Shape for ExponentialShape {
    const SYMMETRIC: bool = false;
    const LAYERS: usize = tables::LAYERS;
    const WIDTHS: &'static [f64; SLOTS] = &tables::WIDTHS;
    const WEDGES: &'static [Wedge; SLOTS] = &tables::WEDGES;

    fn density(x: f64) -> f64 {
        special_fns::scalar::exp(-x)
    }

    /// The law has no memory, so its tail is the law itself, by inversion.
    fn tail(a: u64, _: u64) -> Option<f64> {
        Some(tables::WIDTHS[0] - special_fns::ln_unchecked(prng::to_uniform_open(a)))
    }
}

/// Added to the exponential values that other laws start from, so that their logarithm is finite.
/// It is 2⁻⁷⁰, far below the least value that a layer gives.
const FLOOR: f64 = 1.0 / (1u128 << 70) as f64;

/// Bounds on the value E that [`sample`] starts from, on ln E, and on −ln E.
pub(crate) const MAX: f64 = 47.0;
pub(crate) const MAX_LN: f64 = 3.9;
pub(crate) const MAX_MINUS_LN: f64 = 49.0;

/// A bit of the word that the ziggurat leaves unused.
pub(crate) const SPARE_BIT: u32 = SLOTS.ilog2();

/// Draws `formula` of a standard exponential value, or of its logarithm if `LN`, and of the word
/// that gave it.
#[inline(always)]
pub(crate) fn sample<const LN: bool, R: Rng + ?Sized>(
    rng: &mut R,
    formula: impl Fn(f64, u64) -> f64,
) -> f64 {
    let [word] = bulk::words(rng);
    let exponential = FLOOR + ziggurat::value::<ExponentialShape>(word);
    formula(if LN { special_fns::ln_unchecked(exponential) } else { exponential }, word)
}

/// Fills `out` with the values that repeated [`sample`] gives.
#[inline]
pub(crate) fn fill<const LN: bool, R: Rng + ?Sized>(
    rng: &mut R,
    out: &mut [f64],
    formula: impl Fn(f64, u64) -> f64,
) {
    bulk::draw_chunks(rng, out, |chunk, part| {
        ziggurat::transform::<ExponentialShape, 1>(chunk, 0, part, FLOOR, 1.0);
        simd::vectorize_into(
            chunk.as_bytes(),
            part,
            #[inline(always)]
            |words, part| {
                // In one loop, a logarithm and an exponential are too long a chain to overlap.
                if LN {
                    for slot in &mut *part {
                        *slot = special_fns::ln_unchecked(*slot);
                    }
                }
                for (slot, [word]) in part.iter_mut().zip(words) {
                    *slot = formula(*slot, u64::from_le_bytes(*word));
                }
            },
        );
    });
}

/// Implements `sample` and `fill` from a law's branch-free `value(&self, exponential, word)`. With
/// `logarithm: true`, that gets the logarithm of the exponential value.
macro_rules! sampler_from_exponential {
    ($law:ty) => {
        sampler_from_exponential!($law, logarithm: false);
    };
    ($law:ty, logarithm: $ln:literal) => {
        impl dist_core::Sampler for $law {
            type Value = f64;

            #[inline]
            fn sample<R: dist_core::Rng + ?Sized>(&self, rng: &mut R) -> f64 {
                $crate::exponential_ziggurat::sample::<$ln, R>(
                    rng,
                    #[inline(always)] |e, word| self.value(e, word),
                )
            }

            fn fill<R: dist_core::Rng + ?Sized>(&self, rng: &mut R, out: &mut [f64]) {
                $crate::exponential_ziggurat::fill::<$ln, R>(
                    rng,
                    out,
                    #[inline(always)] |e, word| self.value(e, word),
                );
            }
        }
        dist_core::sampler!($law => f64);
    };
}
pub(crate) use sampler_from_exponential;
