//! The one-sample statistic in linear time.
//!
//! The values F(x) are counted in equal bins. The counts bound the deviation within each bin from
//! both sides, so only the few bins that can hold the largest one are sorted.

use super::Alternative;
use crate::input::{CHUNK, Checked};
use dist_core::{Cdf, ParameterError};

pub(crate) fn continuous<L: Cdf + ?Sized>(
    law: &Checked<'_, f64, L>,
    alternative: Alternative,
) -> Result<f64, ParameterError> {
    let data = law.data;
    law.range()?;
    let n = data.len() as f64;
    // A bin is narrow beside the statistic, which is near 1/√n. A power of two makes edges exact.
    let bins = (16 * data.len().isqrt()).min(data.len()).next_power_of_two().min(1 << 16);
    let (width, shift) = (1.0 / bins as f64, 52 - bins.ilog2());
    // The leading bits of the fraction of 1 + u. Its rounding is allowed for in `assured`.
    let label = |u: &f64| ((1.0 + u.min(1.0 - f64::EPSILON)).to_bits() << 12 >> 12 >> shift) as u16;

    let (mut labels, mut buffer) = (Vec::with_capacity(data.len()), [0.0; CHUNK]);
    for points in data.chunks(CHUNK) {
        labels.extend(law.cdfs(points, &mut buffer)?.iter().map(label));
    }
    // `starts[bin]` points lie before the bin.
    let mut starts = vec![0_usize; bins + 1];
    for &label in &labels {
        starts[usize::from(label) + 1] += 1;
    }
    for bin in 0..bins {
        starts[bin + 1] += starts[bin];
    }

    // The deviation in a bin is at most its bound, and somewhere at least a width less.
    let bound = |bin: usize| {
        let over = starts[bin + 1] as f64 / n - bin as f64 * width;
        alternative.pick(over, (bin + 1) as f64 * width - starts[bin] as f64 / n)
    };
    let assured = (0..bins).map(bound).fold(0.0, f64::max) - width - 4.0 * f64::EPSILON;
    let is_candidate: Vec<bool> = (0..bins).map(|bin| bound(bin) >= assured).collect();
    let ranks =
        (0..bins).filter(|&bin| is_candidate[bin]).flat_map(|bin| starts[bin]..starts[bin + 1]);

    let mut candidates = Vec::with_capacity(ranks.clone().count());
    for (&label, &x) in labels.iter().zip(data) {
        if is_candidate[usize::from(label)] {
            // Non-negative floats sort as their bits do.
            candidates.push(law.cdf(x)?.abs().to_bits());
        }
    }
    candidates.sort_unstable();
    let deviation = |(rank, bits): (usize, u64)| {
        let u = f64::from_bits(bits);
        alternative.pick((rank + 1) as f64 / n - u, u - rank as f64 / n)
    };
    Ok(ranks.zip(candidates).map(deviation).fold(0.0, f64::max))
}
