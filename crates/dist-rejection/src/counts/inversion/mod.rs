//! The sampler of the counts: one word, and no rejection but that of the ziggurat. A narrow law
//! takes a [`Walk`], and any other an [`Expansion`].

use super::expansion::Expansion;
use super::walk::{FAR, MAX_STEPS, Walk};
use crate::stages::{normal, normals, with_scratch};
use crate::tail::{Tail, least, reached};
use dist_core::retry::each_flagged;
use prng::bulk::{CHUNK_LEN, Chunk};
use prng::simd::vectorize_into;

/// From this variance on, the expansion is used. Part of the algorithm: another gives other values.
pub(super) const WIDE: f64 = 6.0;

/// What a walk needs of a law. The methods that vector loops call must be branch-free.
pub(super) trait Walkable: Copy {
    fn support(&self) -> (u64, u64);

    /// A tail at a `k` of the support, short of its upper end.
    fn tail(&self, tail: Tail, k: u64) -> f64;

    /// Right if the law is narrow.
    fn walk(&self) -> Walk;

    /// The factor of the walk's step `j` that is the law's own.
    fn growth(&self, j: f64) -> f64;
}

/// A law that is a sum of independent Bernoulli variables.
pub(super) trait Count: Walkable {
    fn variance(&self) -> f64;

    /// Right if the variance is at least [`WIDE`].
    fn expansion(&self) -> Expansion;
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Method {
    Walk(Walk),
    Expansion(Expansion),
}

/// A law, with its method set up.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Inversion<C> {
    pub(super) law: C,
    method: Method,
}

impl<C: Count> Inversion<C> {
    #[inline(always)]
    pub(super) fn new(law: C) -> Self {
        let wide = law.variance() >= WIDE;
        let method =
            if wide { Method::Expansion(law.expansion()) } else { Method::Walk(law.walk()) };
        Self { law, method }
    }

    /// The word is asked for after the method is known. For a law that is built for one draw, the
    /// compiler then joins each method's set-up to its draw.
    #[inline(always)]
    pub(super) fn value(&self, word: impl FnOnce() -> u64) -> u64 {
        match &self.method {
            Method::Walk(walk) => walked(self.law, walk, word()),
            Method::Expansion(expansion) => {
                let z = normal(word());
                let (count, sure) = expansion.attempt(z);
                if sure { count } else { settled(self.law, z) }
            }
        }
    }

    #[inline(always)]
    pub(super) fn values(&self, chunk: Chunk<'_, 1>, out: &mut [u64]) {
        match &self.method {
            Method::Walk(walk) => all_walked(self.law, walk, chunk.as_bytes().as_flattened(), out),
            Method::Expansion(expansion) => with_scratch(out.len(), |[z]| {
                normals(chunk, 0, z);
                let unsure = expand_all(*expansion, z, out);
                each_flagged(&unsure, out.len(), |i| out[i] = settled(self.law, z[i]));
            }),
        }
    }
}

/// Gives a law that wraps an [`Inversion`] its `sample` and `fill`.
macro_rules! inversion_sampler {
    ($law:ty) => {
        impl $law {
            /// Not generic, so its kernels are compiled once.
            #[inline(never)]
            fn values(&self, chunk: prng::bulk::Chunk<'_, 1>, out: &mut [u64]) {
                self.0.values(chunk, out);
            }
        }

        impl dist_core::Sampler for $law {
            type Value = u64;

            #[inline(always)]
            fn sample<R: dist_core::Rng + ?Sized>(&self, rng: &mut R) -> u64 {
                self.0.value(
                    #[inline(always)]
                    || prng::bulk::words::<1, R>(rng)[0],
                )
            }

            fn fill<R: dist_core::Rng + ?Sized>(&self, rng: &mut R, out: &mut [u64]) {
                prng::bulk::draw_chunks(rng, out, |chunk, part| self.values(chunk, part));
            }
        }
        dist_core::sampler!($law => u64);
    };
}
pub(super) use inversion_sampler;

/// The value of a narrow law for one word.
#[inline(always)]
pub(super) fn walked(law: impl Walkable, walk: &Walk, word: u64) -> u64 {
    if walk.orient(word) < walk.still {
        return walk.start;
    }
    let level = walk.level(word);
    let steps = walk.steps(level, |j| law.growth(j));
    if level > FAR || steps == MAX_STEPS as u64 {
        return walked_far(law, walk.descending, !walk.orient(word));
    }
    walk.count(steps)
}

/// Sets each element of `out` to the [`walked`] value of its word, given as little-endian bytes.
#[inline(always)]
pub(super) fn all_walked(law: impl Walkable, walk: &Walk, words: &[[u8; 8]], out: &mut [u64]) {
    // Enough sums that all but one value in 128 stay under the last.
    let (mut totals, mut place, mut len) = ([0.0; MAX_STEPS], walk.begin(), 0);
    while len == 0 || (len < MAX_STEPS && totals[len - 1] < 1.0 - 1.0 / 128.0) {
        for (step, total) in (len..).zip(&mut totals[len..][..PASS]) {
            *total = place.total.min(FAR);
            walk.advance(&mut place, step, |j| law.growth(j));
        }
        len += PASS;
    }
    let unsure = count_totals(*walk, &totals[..len], words, out);
    each_flagged(&unsure, out.len(), |i| out[i] = walked(law, walk, u64::from_le_bytes(words[i])));
}

/// The count at the far end of a walk that has `rest`/2⁶⁴ of the probability beyond it.
#[cold]
fn walked_far(law: impl Walkable, descending: bool, rest: u64) -> u64 {
    let (upper, p) = (!descending, (rest as f64 + 0.5) / (1u128 << 64) as f64);
    let (low, high) = law.support();
    let guess = Some(if descending { high } else { low });
    least((low, high), guess, |k| reached(upper, law.tail(Tail::plain(upper), k), p))
}

#[cold]
fn settled<C: Count>(law: C, z: f64) -> u64 {
    law.expansion().settle(z, law.support(), |tail, k| law.tail(tail, k))
}

/// Sets `out` to the attempts for `z`, and flags those that are not sure.
fn expand_all(expansion: Expansion, z: &[f64], out: &mut [u64]) -> [u8; CHUNK_LEN] {
    vectorize_into(
        z,
        out,
        #[inline(always)]
        move |z, out| {
            let mut unsure = [0; CHUNK_LEN];
            for ((slot, flag), &z) in out.iter_mut().zip(&mut unsure).zip(z) {
                let (count, sure) = expansion.attempt(z);
                (*slot, *flag) = (count, u8::from(!sure));
            }
            unsure
        },
    )
}

/// The sums of a walk that one pass over a chunk compares with.
const PASS: usize = 4;

/// Counts the `totals` under each word's level, and flags the words that pass them all.
fn count_totals(walk: Walk, totals: &[f64], words: &[[u8; 8]], out: &mut [u64]) -> [u8; CHUNK_LEN] {
    vectorize_into(
        words,
        out,
        #[inline(always)]
        move |words, out| {
            out.fill(0);
            for &pass in totals.as_chunks::<PASS>().0 {
                for (steps, &word) in out.iter_mut().zip(words) {
                    let level = walk.level(u64::from_le_bytes(word));
                    for total in pass {
                        *steps += u64::from(level > total);
                    }
                }
            }
            let mut unsure = [0; CHUNK_LEN];
            for (slot, flag) in out.iter_mut().zip(&mut unsure) {
                *flag = u8::from(*slot == totals.len() as u64);
                *slot = walk.count(*slot);
            }
            unsure
        },
    )
}

/// Sets each element of `out` to the value of its own law, `law(parameter)`, for its word. `z`
/// holds the normal values of the words. All but a few walks should end within `STEPS`.
#[inline(always)]
pub(super) fn values_of_each<const STEPS: usize, C: Count>(
    law: impl Fn(f64) -> C + Copy,
    (parameters, words, z): (&[f64], &[u64], &[f64]),
    out: &mut [u64],
) {
    vectorize_into(
        &(parameters, words, z),
        out,
        #[inline(always)]
        move |&(parameters, words, z), out| {
            let len = out.len().min(CHUNK_LEN);
            let (parameters, words, z) = (&parameters[..len], &words[..len], &z[..len]);
            let narrow: usize =
                parameters.iter().map(|&x| usize::from(law(x).variance() < WIDE)).sum();
            let mut unsure = [0; CHUNK_LEN];
            if narrow < len {
                for i in 0..len {
                    let (count, sure) = law(parameters[i]).expansion().attempt(z[i]);
                    (out[i], unsure[i]) = (count, u8::from(!sure));
                }
            }
            if narrow > 0 {
                for i in 0..len {
                    let law = law(parameters[i]);
                    let walk = law.walk();
                    let (level, mut place, mut steps) = (walk.level(words[i]), walk.begin(), 0);
                    for step in 0..STEPS {
                        steps += u64::from(level > place.total);
                        walk.advance(&mut place, step, |j| law.growth(j));
                    }
                    let flag = u8::from((level > place.total) | (level > FAR));
                    let narrow = law.variance() < WIDE;
                    out[i] = if narrow { walk.count(steps) } else { out[i] };
                    unsure[i] = if narrow { flag } else { unsure[i] };
                }
            }
            each_flagged(&unsure, len, |i| out[i] = value_of(law(parameters[i]), words[i]));
        },
    );
}

/// The value of a law that is drawn from once.
#[inline(never)]
pub(super) fn value_of<C: Count>(law: C, word: u64) -> u64 {
    Inversion::new(law).value(|| word)
}

#[cfg(test)]
mod tests;
