use super::weights::check_each;
use crate::Exponential;
use alloc::{vec, vec::Vec};
use dist_core::{ParameterError, Rng, check, check_memory};

/// Draws `count` different indices, each in proportion to its weight among those not yet drawn, and
/// returns them in the order drawn.
///
/// Every index gets an exponential waiting time with its weight as the rate, and the earliest win
/// (Efraimidis and Spirakis, 2006). That takes one word for each weight. The times are compared by
/// their logarithms, so the weights may span the whole range of floats.
///
/// ```
/// use dist_inverse::sample_without_replacement;
/// use prng::{DefaultRng, SeedableRng};
///
/// let mut rng = DefaultRng::seed_from_u64(1);
/// assert_eq!(sample_without_replacement(&mut rng, &[1e-200, 0.0, 1e200], 2)?, [2, 0]);
/// # Ok::<(), dist_inverse::ParameterError>(())
/// ```
///
/// # Errors
/// Unless each weight is finite and not negative, and at least `count` are positive. Also if the
/// memory for the times cannot be had.
pub fn sample_without_replacement<R: Rng + ?Sized>(
    rng: &mut R,
    weights: &[f64],
    count: usize,
) -> Result<Vec<usize>, ParameterError> {
    const NAME: &str = "sample_without_replacement";
    check_each(NAME, weights)?;
    let positive = weights.iter().filter(|&&weight| weight > 0.0).count();
    check::that(count <= positive, NAME, "count", count, "at most the number of positive weights")
        .map_err(|error| error.with_limit(positive))?;

    // The times, and a list of pairs that grows by doubling.
    check_memory!(NAME, 8 * weights.len() as u128 + 32 * positive as u128)?;
    let mut times = vec![0.0; weights.len()];
    Exponential::new(1.0)?.fill(rng, &mut times);
    prng::simd::vectorize_into(
        weights,
        &mut times[..],
        #[inline(always)]
        |weights, times| {
            for (time, &weight) in times.iter_mut().zip(weights) {
                *time = special_fns::ln(*time) - special_fns::ln(weight);
            }
        },
    );

    let mut race: Vec<_> = times.into_iter().zip(0..).filter(|&(_, k)| weights[k] > 0.0).collect();
    let earlier = |a: &(f64, usize), b: &(f64, usize)| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1));
    if count < race.len() {
        race.select_nth_unstable_by(count, earlier);
    }
    race[..count].sort_unstable_by(earlier);
    Ok(race[..count].iter().map(|&(_, index)| index).collect())
}
