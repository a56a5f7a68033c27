//! The rejection loop of the textbooks, which draws two words of the caller's generator for each
//! try.

use dist_core::Rng;
use dist_core::retry::PrivateStream;
use prng::bulk::{self, CHUNK_LEN};

/// A sound generator fails so many tries in a row less than once in 10⁵⁹. One that does is stuck, and
/// the tries go on with a private stream.
const PATIENCE: u32 = 128;

#[cold]
fn rescue<T>(words: [u64; 2], attempt: &impl Fn([u64; 2]) -> (T, bool)) -> T {
    let mut stream = PrivateStream::new(words);
    loop {
        if let (value, true) = attempt(stream.words()) {
            return value;
        }
    }
}

/// The first candidate that `attempt` accepts.
#[inline]
pub(super) fn sample<T, R: Rng + ?Sized>(
    rng: &mut R,
    attempt: impl Fn([u64; 2]) -> (T, bool),
) -> T {
    let mut words = [0; 2];
    for _ in 0..PATIENCE {
        words = bulk::words(rng);
        if let (value, true) = attempt(words) {
            return value;
        }
    }
    rescue(words, &attempt)
}

/// Fills `out` as repeated [`sample`] does, with `attempt` run on vector instructions.
#[inline]
pub(super) fn fill<T: Copy, R: Rng + ?Sized>(
    rng: &mut R,
    out: &mut [T],
    attempt: impl Fn([u64; 2]) -> (T, bool),
) {
    let (mut done, mut misses) = (0, 0);
    while done < out.len() {
        // A try gives at most one value, so one try for each empty place never draws too much.
        let end = out.len().min(done + CHUNK_LEN);
        bulk::fill_chunks(
            rng,
            &mut out[done..end],
            #[inline(always)]
            |chunk, part| {
                let mut accepted = [0u64; CHUNK_LEN];
                chunk.zip_each(
                    part.iter_mut().zip(&mut accepted),
                    #[inline(always)]
                    |words, (slot, flag)| {
                        let (value, stands) = attempt(words);
                        (*slot, *flag) = (value, u64::from(stands));
                    },
                );
                let (mut kept, mut run) = (0, misses);
                for (index, &flag) in accepted[..part.len()].iter().enumerate() {
                    part[kept] = part[index];
                    kept += flag as usize;
                    run = (run + 1) & (flag as u32).wrapping_sub(1);
                    if run == PATIENCE {
                        part[kept] = rescue(chunk.get(index), &attempt);
                        (kept, run) = (kept + 1, 0);
                    }
                }
                (done, misses) = (done + kept, run);
            },
        );
    }
}

/// Implements `sample` and `fill` from a method's `attempt`.
macro_rules! textbook_sampler {
    ($method:ty) => {
        impl dist_core::Sampler for $method {
            type Value = f64;

            #[inline]
            fn sample<R: dist_core::Rng + ?Sized>(&self, rng: &mut R) -> f64 {
                textbook::sample(rng, |words| self.attempt(words))
            }

            fn fill<R: dist_core::Rng + ?Sized>(&self, rng: &mut R, out: &mut [f64]) {
                let law = *self;
                textbook::fill(
                    rng,
                    out,
                    #[inline(always)]
                    move |words| law.attempt(words),
                );
            }
        }
        dist_core::sampler!($method => f64);
    };
}
pub(super) use textbook_sampler;
