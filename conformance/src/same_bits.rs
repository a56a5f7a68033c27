//! Same seed, same bits: across vector levels, and between bulk and single draws.

use dist_core::Sampler;
use prng::simd::{Level, with_level};
use prng::{DefaultRng, Rng, SeedableRng};
use std::fmt::Debug;

/// A value that is compared by its bits, so that −0 differs from 0 and NaN equals itself.
pub trait Bits: Copy + Debug + Default {
    /// The bits, widened to 64.
    fn bits(self) -> u64;
}

impl Bits for f64 {
    fn bits(self) -> u64 {
        self.to_bits()
    }
}

macro_rules! integer_bits {
    ($($integer:ty),*) => {$(
        impl Bits for $integer {
            fn bits(self) -> u64 {
                self as u64
            }
        }
    )*};
}
integer_bits!(bool, u8, u32, u64, i64, usize);

/// Runs `work` at every vector level, asserts that all give the same bits, and returns the values.
pub fn on_every_level<T: Bits>(work: impl Fn() -> Vec<T>) -> Vec<T> {
    let mut runs = Level::available().map(|level| (level, with_level(level, &work)));
    let (_, first) = runs.next().expect("the baseline level is always available");
    for (level, values) in runs {
        assert_same_bits(&values, &first, &format!("{level} against the baseline"));
    }
    first
}

/// Asserts that `fill` equals repeated `sample` at awkward lengths and splits, at every vector
/// level, and leaves the generator in the same state.
pub fn assert_fill_equals_sample<S: Sampler<Value: Bits>>(law: &S) {
    const PIECES: [usize; 20] =
        [0, 1, 2, 3, 5, 7, 8, 9, 15, 16, 17, 63, 64, 65, 255, 256, 257, 1, 4099, 10_000];
    let mut single = DefaultRng::seed_from_u64(2);
    let expected: Vec<_> =
        (0..PIECES.iter().sum()).map(|_: usize| law.sample(&mut single as &mut dyn Rng)).collect();
    let next_word = single.next_u64();

    let filled = on_every_level(|| {
        let mut rng = DefaultRng::seed_from_u64(2);
        let mut values = Vec::new();
        for piece in PIECES {
            let start = values.len();
            values.resize(start + piece, Default::default());
            law.fill(&mut rng as &mut dyn Rng, &mut values[start..]);
        }
        assert_eq!(rng.next_u64(), next_word, "fill left the generator elsewhere than sample");
        values
    });
    assert_same_bits(&filled, &expected, "fill against sample");
}

fn assert_same_bits<T: Bits>(found: &[T], expected: &[T], what: &str) {
    assert_eq!(found.len(), expected.len(), "{what}: lengths differ");
    for (index, (a, b)) in found.iter().zip(expected).enumerate() {
        assert!(a.bits() == b.bits(), "{what}: value {index} is {a:?}, not {b:?}");
    }
}
