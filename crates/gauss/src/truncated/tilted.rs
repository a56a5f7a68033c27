//! Drawing from a narrow or a far interval.

use super::sampling::directed_uniform;
use dist_core::retry::{self, PrivateStream};
use prng::bulk::{CHUNK_LEN, Chunk};
use prng::to_uniform;
use special_fns::{exp_m1, exp_unchecked, ln_1p};

/// Rejection. At t standard deviations from the end nearer the mean, the density is an exponential
/// times exp(−(t − touch)²/2), which is the chance that a proposal stands (Robert, 1995).
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Tilted {
    origin: f64,
    /// The standard deviation, negative if the interval lies below the origin.
    step: f64,
    /// The exponential's mean, and its probability of falling in the interval.
    scale: f64,
    mass: f64,
    touch: f64,
}

impl Tilted {
    /// The low bits of a word, which its proposal does not use, are the leading bits of the uniform
    /// that judges it. They pick one of so many cells.
    const CELLS: f64 = 4096.0;

    /// The method for an interval that starts at `origin`, `near` standard deviations beyond the mean
    /// in the direction of `step`, and is `width` of them long.
    #[inline]
    pub(super) fn new(origin: f64, step: f64, near: f64, width: f64) -> Self {
        // Touching at the middle suits a narrow interval, and at the proposal's mean a far one. A
        // rate of 1e-100 stands for 0.
        let touch = if near * width > 2.0 { 1.0 / near } else { 0.5 * width };
        let rate = (near + touch).max(1e-100);
        let mass = if width == f64::INFINITY { 1.0 } else { -exp_m1(-rate * width) };
        Self { origin, step, scale: 1.0 / rate, mass, touch }
    }

    /// The proposal of a word, and minus the logarithm of its chance.
    #[inline(always)]
    fn propose(self, word: u64) -> (f64, f64) {
        let t = -ln_1p(-self.mass * directed_uniform(word, self.step)) * self.scale;
        (self.origin + self.step * t, 0.5 * (t - self.touch) * (t - self.touch))
    }

    /// The proposal, and whether its whole cell lies under a cubic that lies under its chance.
    #[inline(always)]
    fn attempt(self, word: u64) -> (f64, bool) {
        let (x, y) = self.propose(word);
        // 1 less the cell's upper edge.
        let room = to_uniform(!word << 52);
        (x, y * (1.0 - y * (0.5 - y * (1.0 / 6.0))) <= room)
    }

    /// The proposal of a word, and whether the uniform `judge` lets it stand.
    #[inline(always)]
    fn judged(self, word: u64, judge: f64) -> (f64, bool) {
        let (x, y) = self.propose(word);
        // No proposal has t above 37·scale, so y is below 200.
        (x, judge <= exp_unchecked(-y))
    }

    /// Finishes the test of a word that `attempt` left open, and makes a second try. Branch-free.
    #[inline(always)]
    fn review(self, word: u64, stream: &mut PrivateStream) -> (f64, bool) {
        let [rest, second_word, second_judge] = stream.words();
        // The cell's lower edge, and a point within it.
        let judge = to_uniform(word << 52) + to_uniform(rest) / Self::CELLS;
        let (first, stands) = self.judged(word, judge);
        let (second, second_stands) = self.judged(second_word, to_uniform(second_judge));
        (if stands { first } else { second }, stands | second_stands)
    }

    /// The value of a word.
    #[inline(always)]
    pub(super) fn value(self, word: u64) -> f64 {
        let (x, stands) = self.attempt(word);
        if stands { x } else { self.retry(word) }
    }

    /// The value of a word that `attempt` left open.
    #[cold]
    fn retry(self, word: u64) -> f64 {
        let mut stream = PrivateStream::new([word]);
        let (mut x, mut stands) = self.review(word, &mut stream);
        while !stands {
            let [word, judge] = stream.words();
            (x, stands) = self.judged(word, to_uniform(judge));
        }
        x
    }

    /// Sets `out` to `confine` of the [`value`](Self::value) of each word.
    #[inline(always)]
    pub(super) fn transform(
        self,
        chunk: Chunk<'_, 1>,
        out: &mut [f64],
        confine: impl Fn(f64) -> f64,
    ) {
        let mut open = [0u8; CHUNK_LEN];
        chunk.zip_each(
            out.iter_mut().zip(&mut open),
            #[inline(always)]
            |[word], (slot, flag)| {
                let (x, stands) = self.attempt(word);
                (*slot, *flag) = (confine(x), u8::from(!stands));
            },
        );
        retry::mend(
            &open,
            out,
            |index, _| chunk.get(index),
            #[inline(always)]
            |[word]| {
                let (x, stands) = self.review(word, &mut PrivateStream::new([word]));
                (confine(x), stands)
            },
            |[word]| confine(self.retry(word)),
        );
    }
}
