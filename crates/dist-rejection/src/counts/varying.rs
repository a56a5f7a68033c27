//! Poisson and binomial counts for a block of laws.
//!
//! The narrow laws of a block take their walks in step, and the wide ones their expansions. What
//! those leave in doubt is settled one element at a time, so each count is that of the named law.

use super::binomial::{Chance, Trials};
use super::inversion::{Count, WIDE, value_of};
use super::poisson::Arrivals;
use super::walk::{FAR, MAX_STEPS, Place, Walk};
use super::{round, to_float};
use crate::block::{Block, LEN, has, indices, mask};
use crate::limits::MAX_SIZE;
use crate::tail::{Tail, least_reaching};
use crate::ziggurat::{attempt_given, block_widths};
use prng::simd::vectorize_into;

/// A uniform this near a sum of a walk may lie on the other side of the distribution function. Both
/// are right to 1e-13.
const LEVEL_MARGIN: f64 = 1e-11;

/// The same for a normal quantile short of [`FAR`], where the rounding of a probability near 1
/// moves it by up to 2e-11, and a tie by 5e-11 more.
const NORMAL_MARGIN: f64 = 1e-10;

/// The steps of a walk between two looks at whether all have arrived.
const STRIDE: usize = 4;

/// A family of laws with `K` parameters. Neither function branches.
trait Family<const K: usize>: Count {
    fn is_valid(parameters: [f64; K]) -> bool;

    /// The law of valid parameters.
    fn new(parameters: [f64; K]) -> Self;
}

impl Family<1> for Arrivals {
    #[inline(always)]
    fn is_valid([mean]: [f64; 1]) -> bool {
        (0.0..=MAX_SIZE).contains(&mean)
    }

    #[inline(always)]
    fn new([mean]: [f64; 1]) -> Self {
        Self(mean)
    }
}

impl Family<2> for Trials {
    #[inline(always)]
    fn is_valid([n, p]: [f64; 2]) -> bool {
        (0.0..=MAX_SIZE).contains(&n) & (round(n).0 == n) & (0.0..=1.0).contains(&p)
    }

    #[inline(always)]
    fn new([n, p]: [f64; 2]) -> Self {
        Self { n, chance: Chance::new(p, 1.0 - p) }
    }
}

type Words = Block<[[u8; 8]; 1]>;

pub(crate) fn poisson_values(means: [&Block; 1], words: &Words, out: &mut Block) {
    values::<1, Arrivals>(means, words, out);
}

pub(crate) fn binomial_values(parameters: [&Block; 2], words: &Words, out: &mut Block) {
    values::<2, Trials>(parameters, words, out);
}

pub(crate) fn poisson_quantiles(means: [&Block; 1], uniforms: &Block, out: &mut Block) {
    quantiles::<1, Arrivals>(means, uniforms, out);
}

pub(crate) fn binomial_quantiles(parameters: [&Block; 2], uniforms: &Block, out: &mut Block) {
    quantiles::<2, Trials>(parameters, uniforms, out);
}

/// The parameters of one element.
#[inline(always)]
fn row<const K: usize>(parameters: [&Block; K], index: usize) -> [f64; K] {
    let mut row = [0.0; K];
    for (slot, column) in row.iter_mut().zip(parameters) {
        *slot = column[index];
    }
    row
}

/// The masks of the narrow laws and of the wide ones, among the valid laws that are `wanted`.
#[inline(always)]
fn classify<const K: usize, C: Family<K>>(parameters: [&Block; K], wanted: u64) -> (u64, u64) {
    let valid = mask(
        #[inline(always)]
        |i| C::is_valid(row(parameters, i)),
    );
    let wide = mask(
        #[inline(always)]
        |i| C::new(row(parameters, i)).variance() >= WIDE,
    );
    (wanted & valid & !wide, wanted & valid & wide)
}

#[inline(always)]
fn values<const K: usize, C: Family<K>>(parameters: [&Block; K], words: &Words, out: &mut Block) {
    vectorize_into(
        &(parameters, words),
        out,
        #[inline(always)]
        |&(parameters, words), out| {
            let word = |i: usize| u64::from_le_bytes(words[i][0]);
            let (narrow, wide) = classify::<K, C>(parameters, u64::MAX);
            let (mut counts, mut unsure) = ([f64::NAN; LEN], 0);
            if wide != 0 {
                let widths = block_widths(words);
                unsure = wide
                    & mask(
                        #[inline(always)]
                        |i| {
                            let (z, is_normal) = attempt_given(widths[i], word(i));
                            let (count, sure) = C::new(row(parameters, i)).expansion().attempt(z);
                            counts[i] = if has(wide, i) { to_float(count) } else { f64::NAN };
                            !(is_normal & sure)
                        },
                    );
            }
            if narrow != 0 {
                unsure |= walk_all::<K, C, false>(
                    parameters,
                    narrow,
                    #[inline(always)]
                    |i, walk| walk.level(word(i)),
                    &mut counts,
                );
            }
            *out = counts;
            for i in indices(unsure) {
                out[i] = value_of(C::new(row(parameters, i)), word(i)) as f64;
            }
        },
    );
}

#[inline(always)]
fn quantiles<const K: usize, C: Family<K>>(
    parameters: [&Block; K],
    uniforms: &Block,
    out: &mut Block,
) {
    vectorize_into(
        &(parameters, uniforms),
        out,
        #[inline(always)]
        |&(parameters, uniforms), out| {
            let inside = mask(
                #[inline(always)]
                |i| (uniforms[i] > 0.0) & (uniforms[i] < 1.0),
            );
            let (narrow, wide) = classify::<K, C>(parameters, inside);
            let (mut counts, mut unsure) = ([f64::NAN; LEN], 0);
            if wide != 0 {
                let mut normals = [0.0; LEN];
                for i in 0..LEN {
                    normals[i] = if has(wide, i) { uniforms[i] } else { 0.5 };
                }
                special_fns::slice::normal_quantile(&mut normals);
                unsure = wide
                    & mask(
                        #[inline(always)]
                        |i| {
                            let expansion = C::new(row(parameters, i)).expansion();
                            let below = expansion.attempt(normals[i] - NORMAL_MARGIN);
                            let above = expansion.attempt(normals[i] + NORMAL_MARGIN);
                            counts[i] = if has(wide, i) { to_float(below.0) } else { f64::NAN };
                            let near = (1.0 - FAR..=FAR).contains(&uniforms[i]);
                            !(near & below.1 & above.1 & (below.0 == above.0))
                        },
                    );
            }
            if narrow != 0 {
                unsure |= walk_all::<K, C, true>(
                    parameters,
                    narrow,
                    #[inline(always)]
                    |i, walk| if walk.descending { 1.0 - uniforms[i] } else { uniforms[i] },
                    &mut counts,
                );
            }
            *out = counts;
            for i in indices(unsure) {
                out[i] = searched(C::new(row(parameters, i)), uniforms[i], out[i]);
            }
        },
    );
}

/// The quantile at `p`, searched from any `guess`.
#[cold]
fn searched(law: impl Count, p: f64, guess: f64) -> f64 {
    least_reaching(law.support(), false, p, guess, |k| law.tail(Tail::plain(false), k)) as f64
}

/// Walks each of the `narrow` laws to its `level`, and writes its count. Returns the mask of those
/// that are not to be trusted: with `TIES`, also those whose level is near one of their sums.
#[inline(always)]
fn walk_all<const K: usize, C: Family<K>, const TIES: bool>(
    parameters: [&Block; K],
    narrow: u64,
    level: impl Fn(usize, &Walk) -> f64,
    counts: &mut Block,
) -> u64 {
    let [mut levels, mut rises, mut masses] = [[0.0; LEN]; 3];
    let far = mask(
        #[inline(always)]
        |i| {
            let walk = C::new(row(parameters, i)).walk();
            let level = level(i, &walk);
            // The others stand still, whatever their parameters.
            let walks = has(narrow, i) & (level <= FAR);
            levels[i] = if walks { level } else { -1.0 };
            rises[i] = if walks { walk.rise } else { 0.0 };
            masses[i] = if walks { walk.first } else { 0.0 };
            !walks
        },
    );

    let (mut totals, mut steps, mut gaps) = (masses, [0; LEN], [1.0; LEN]);
    let mut walking = 0;
    for stride in 0..MAX_STEPS / STRIDE {
        walking = mask(
            #[inline(always)]
            |i| {
                let law = C::new(row(parameters, i));
                let mut place = Place { mass: masses[i], total: totals[i] };
                let mut beyond = false;
                for step in 0..STRIDE {
                    beyond = levels[i] > place.total;
                    steps[i] += u64::from(beyond);
                    if TIES {
                        let gap = (levels[i] - place.total).abs();
                        gaps[i] = if gap < gaps[i] { gap } else { gaps[i] };
                    }
                    place.advance(rises[i], STRIDE * stride + step, |j| law.growth(j));
                }
                (masses[i], totals[i]) = (place.mass, place.total);
                beyond
            },
        );
        if walking == 0 {
            break;
        }
    }

    let tied = mask(
        #[inline(always)]
        |i| {
            let count = to_float(C::new(row(parameters, i)).walk().count(steps[i]));
            counts[i] = if has(narrow, i) { count } else { counts[i] };
            TIES & (gaps[i] < LEVEL_MARGIN)
        },
    );
    narrow & (far | walking | tied)
}
