//! Drawing from an interval that holds most of the law, or of its half on one side of the mean.

use dist_core::retry::{self, PrivateStream};
use dist_core::ziggurat;
use dist_rejection::Ziggurat;
use prng::bulk::{CHUNK_LEN, Chunk};

/// Standard normal values are drawn until one lies between `from` and `to`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Redrawn {
    from: f64,
    to: f64,
    /// The bits of a value to keep and to set. On one side of the mean, every value gets its sign.
    keep: u64,
    set: u64,
}

impl Redrawn {
    /// The method for an interval in standard units, if at least 93% of its tries succeed. Below that,
    /// inversion is faster in bulk.
    #[inline]
    pub(super) fn new(from: f64, to: f64) -> Option<Self> {
        const SIGN: u64 = 1 << 63;
        let (near, far) = if from > -to { (from, to) } else { (-to, -from) };
        if near <= -1.85 || (near <= -1.5 && far >= 3.0) {
            Some(Self { from, to, keep: u64::MAX, set: 0 })
        } else if (0.0..=0.05).contains(&near) && far >= 2.2 {
            Some(Self { from, to, keep: !SIGN, set: if to > 0.0 { 0 } else { SIGN } })
        } else {
            None
        }
    }

    /// The proposal that a standard normal value makes, and whether it stands.
    #[inline(always)]
    fn attempt(self, z: f64) -> (f64, bool) {
        let z = f64::from_bits(z.to_bits() & self.keep | self.set);
        (z, (z >= self.from) & (z <= self.to))
    }

    /// The value of a word, in standard units.
    #[inline(always)]
    pub(super) fn value(self, word: u64) -> f64 {
        let (z, stands) = self.attempt(ziggurat::value::<Ziggurat>(word));
        if stands { z } else { self.retry(word) }
    }

    /// The value of a word whose own proposal fell outside.
    #[inline]
    fn retry(self, word: u64) -> f64 {
        // The stream of the word alone is the ziggurat's, and may have made the proposal that failed.
        let mut stream = PrivateStream::new([word, 0]);
        loop {
            let [word] = stream.words();
            if let (z, true) = self.attempt(ziggurat::value::<Ziggurat>(word)) {
                return z;
            }
        }
    }

    /// Sets `out` to `point` of the [`value`](Self::value) of each word.
    #[inline]
    pub(super) fn transform(
        self,
        chunk: Chunk<'_, 1>,
        out: &mut [f64],
        point: impl Fn(f64) -> f64,
    ) {
        ziggurat::transform::<Ziggurat, 1>(chunk, 0, out, -0.0, 1.0);
        prng::simd::vectorize_into(
            &(),
            out,
            #[inline(always)]
            move |(), out| {
                let mut outside = [0u8; CHUNK_LEN];
                for (slot, flag) in out.iter_mut().zip(&mut outside) {
                    let (z, stands) = self.attempt(*slot);
                    (*slot, *flag) = (point(z), u8::from(!stands));
                }
                retry::each_flagged(&outside, out.len(), |index| {
                    out[index] = point(self.retry(chunk.get(index)[0]));
                });
            },
        );
    }
}
