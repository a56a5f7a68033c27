//! The normal quantile of a slice.
//!
//! A square root is slow to arrive, and all else waits for it. So the roots are taken one group
//! ahead, beside the previous group's rational function. The few probabilities that lie in a tail
//! are set aside and packed, to run on vectors too.

use crate::normal::{central_quantile, is_central, quantile_root, tail_quantile};
use prng::simd::vectorize_into;

/// The values that one mask stands for.
const GROUP: usize = u64::BITS as usize;

/// Each bit of a mask. A look-up runs on vectors of every width, and a shift by the index does not.
const BITS: [u64; GROUP] = {
    let (mut bits, mut index) = ([0; GROUP], 0);
    while index < GROUP {
        bits[index] = 1 << index;
        index += 1;
    }
    bits
};

/// Tail probabilities wait until there are this many.
const BATCH: usize = 16;

/// Tail probabilities that wait for their quantiles, and their places in the slice.
struct Tails {
    probabilities: [f64; BATCH + GROUP],
    places: [usize; BATCH + GROUP],
    count: usize,
}

impl Tails {
    const EMPTY: Self =
        Self { probabilities: [0.0; BATCH + GROUP], places: [0; BATCH + GROUP], count: 0 };

    /// Takes in the values from `start` on whose bits are set.
    #[inline(always)]
    fn set_aside(&mut self, values: &[f64], start: usize, mut mask: u64) {
        while mask != 0 {
            let place = start + mask.trailing_zeros() as usize;
            (self.probabilities[self.count], self.places[self.count]) = (values[place], place);
            (self.count, mask) = (self.count + 1, mask & (mask - 1));
        }
    }

    /// Writes the quantiles to their places.
    #[inline(always)]
    fn settle(&mut self, values: &mut [f64]) {
        let vectors = self.probabilities.as_chunks::<8>().0;
        for (probabilities, places) in vectors.iter().zip(self.places[..self.count].chunks(8)) {
            let mut quantiles = [0.0; 8];
            for (x, &p) in quantiles.iter_mut().zip(probabilities) {
                *x = tail_quantile(p);
            }
            for (x, &place) in quantiles.into_iter().zip(places) {
                values[place] = x;
            }
        }
        self.count = 0;
    }
}

/// Takes the root of `p`, and gives `bit` if it lies in a tail.
#[inline(always)]
fn prepare(p: f64, root: &mut f64, bit: u64) -> u64 {
    *root = quantile_root(p);
    if is_central(*root) { 0 } else { bit }
}

/// Takes the roots of the first group of `values`, and gives the mask of its tails.
#[inline(always)]
fn prepare_group(values: &[f64], roots: &mut [f64; GROUP]) -> u64 {
    let mut mask = 0;
    for ((&p, root), &bit) in values.iter().zip(roots).zip(&BITS) {
        mask |= prepare(p, root, bit);
    }
    mask
}

/// Finishes the first group of `values` from its `roots`, and prepares the second.
#[inline(always)]
fn advance(values: &mut [f64], roots: &mut [f64; GROUP]) -> u64 {
    let (group, rest) = values.split_at_mut(values.len().min(GROUP));
    let Some(next) = rest.first_chunk::<GROUP>() else {
        for (p, &root) in group.iter_mut().zip(&*roots) {
            *p = central_quantile(*p, root);
        }
        return prepare_group(rest, roots);
    };
    let mut mask = 0;
    for (((p, root), &next), &bit) in group.iter_mut().zip(roots).zip(next).zip(&BITS) {
        *p = central_quantile(*p, *root);
        mask |= prepare(next, root, bit);
    }
    mask
}

/// Replaces each probability by its [`normal_quantile`](crate::normal_quantile).
pub fn normal_quantile(values: &mut [f64]) {
    vectorize_into(
        &(),
        values,
        #[inline(always)]
        |(), values| {
            // A short slice seldom has a tail, and clearing room for them would double its time.
            let (mut roots, mut tails) = ([0.0; GROUP], None);
            let mut mask = prepare_group(values, &mut roots);
            for start in (0..values.len()).step_by(GROUP) {
                if mask != 0 {
                    tails.get_or_insert(Tails::EMPTY).set_aside(values, start, mask);
                }
                mask = advance(&mut values[start..], &mut roots);
                let is_last = start + GROUP >= values.len();
                if let Some(tails) = tails.as_mut().filter(|tails| is_last || tails.count >= BATCH)
                {
                    tails.settle(values);
                }
            }
        },
    );
}
