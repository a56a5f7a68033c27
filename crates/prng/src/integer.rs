//! Bounded integers, shuffles and choices. All arithmetic is on 64 bits, whatever the pointer width.

use crate::{Error, Rng, bulk};

/// A word is rejected with probability below ½, so a working generator needs more tries than this
/// with probability below 2⁻¹²⁸. The limit keeps a stuck generator from causing a hang.
const MAX_TRIES: u32 = 128;

/// Up to this many items, a shuffle takes two indices from a word, and rejects under 1 word in 16.
const PAIRED_LEN: u64 = 1 << 30;

/// Independent integers, each below its bound, from one word if it is not rejected. The product of
/// the bounds must lie in 1..2⁶⁴.
///
/// This is Lemire's method (2019), batched as by Brackett-Rozinsky and Lemire (2025).
#[inline(always)]
fn below_each<const K: usize, R: Rng + ?Sized>(rng: &mut R, bounds: [u64; K]) -> [u64; K] {
    let product: u64 = bounds.iter().product();
    let mut tries = 1;
    loop {
        let [mut rest] = bulk::words(rng);
        let mut digits = [0; K];
        for (digit, bound) in digits.iter_mut().zip(bounds) {
            let wide = u128::from(rest) * u128::from(bound);
            (*digit, rest) = ((wide >> 64) as u64, wide as u64);
        }
        // The first test spares nearly every draw the division.
        if rest >= product || rest >= product.wrapping_neg() % product || tries == MAX_TRIES {
            return digits;
        }
        tries += 1;
    }
}

/// Draws an integer from 0 to `max`, both included, without bias.
///
/// It takes one word, and another with probability below (`max` + 1)/2⁶⁴.
#[inline]
pub fn integer_up_to<R: Rng + ?Sized>(rng: &mut R, max: u64) -> u64 {
    let [value] = match max.checked_add(1) {
        Some(bound) => below_each(rng, [bound]),
        None => bulk::words(rng),
    };
    value
}

/// Draws an integer from 0 to `bound` − 1 without bias, as [`integer_up_to`] does.
///
/// # Errors
/// If `bound` is 0.
#[inline]
pub fn integer_below<R: Rng + ?Sized>(rng: &mut R, bound: u64) -> Result<u64, Error> {
    match bound.checked_sub(1) {
        Some(max) => Ok(integer_up_to(rng, max)),
        None => Err(Error::parameter("integer_below", "bound", bound, "at least 1")),
    }
}

/// Puts `items` in a uniformly random order, by the method of Fisher and Yates.
pub fn shuffle<R: Rng + ?Sized, T>(rng: &mut R, items: &mut [T]) {
    shuffle_front(rng, items, items.len().saturating_sub(1));
}

/// Moves `count` of the `items`, chosen without replacement, to the front in random order, and
/// returns them. The time is O(`count`).
///
/// # Errors
/// If `count` is greater than the number of items.
pub fn choose<'a, R: Rng + ?Sized, T>(
    rng: &mut R,
    items: &'a mut [T],
    count: usize,
) -> Result<&'a mut [T], Error> {
    if count > items.len() {
        let (rule, len) = ("at most the number of items", items.len() as u64);
        return Err(Error::past_limit("choose", "count", None, count as u64, rule, len));
    }
    shuffle_front(rng, items, count);
    Ok(&mut items[..count])
}

#[inline]
fn shuffle_front<R: Rng + ?Sized, T>(rng: &mut R, items: &mut [T], count: usize) {
    let mut done = 0;
    while done < count {
        let left = (items.len() - done) as u64;
        if left <= PAIRED_LEN && count - done >= 2 {
            for offset in below_each(rng, [left, left - 1]) {
                items.swap(done, done + offset as usize);
                done += 1;
            }
        } else {
            items.swap(done, done + integer_up_to(rng, left - 1) as usize);
            done += 1;
        }
    }
}

/// Fills `out` with distinct integers below `n`, in increasing order. Every such set is equally
/// likely; [`shuffle`] it for a random order.
///
/// For k integers it takes O(k log k) time and no memory, however large `n` is.
///
/// ```
/// use prng::{DefaultRng, SeedableRng};
///
/// let mut lottery = [0; 6];
/// prng::choose_indices(&mut DefaultRng::seed_from_u64(1), 49, &mut lottery)?;
/// assert!(lottery.is_sorted_by(|a, b| a < b) && lottery[5] < 49);
/// # Ok::<(), prng::Error>(())
/// ```
///
/// # Errors
/// If `out` is longer than `n`.
pub fn choose_indices<R: Rng + ?Sized>(rng: &mut R, n: u64, out: &mut [u64]) -> Result<(), Error> {
    let count = out.len() as u64;
    let Some(spare) = n.checked_sub(count) else {
        return Err(Error::past_limit("choose_indices", "out.len()", None, count, "at most n", n));
    };
    // Pólya's urn, started with one ball for each of 0..=spare, makes every multiset equally
    // likely. Adding its rank to each element maps the multisets one to one onto the sets.
    for drawn in 0..out.len() {
        let ball = integer_up_to(rng, spare + drawn as u64);
        out[drawn] = if ball <= spare { ball } else { out[(ball - spare - 1) as usize] };
    }
    out.sort_unstable();
    for (rank, index) in (0..).zip(out) {
        *index += rank;
    }
    Ok(())
}
