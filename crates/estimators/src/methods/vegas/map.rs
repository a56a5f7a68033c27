//! The VEGAS map: on each axis, a piecewise linear change of variable whose bins are equally likely,
//! so that narrow bins draw points to where the integrand is large.

use crate::accumulators::sum;

/// The share of the old density in a refined map. A region that one pass missed fades over several.
const INERTIA: f64 = 0.4;

/// The share of the uniform density in a refined map. It bounds the Jacobian on each axis, which
/// otherwise gives the values a heavy tail from the one wide bin at the foot of a peak.
const UNIFORM_SHARE: f64 = 0.003;

/// A smoothing window reaches over about this many effective samples to each side.
const WINDOW_SAMPLES: f64 = 100.0;

/// With this many effective samples, the optimal and the cautious refinement count equally.
const CONFIDENT_SAMPLES: f64 = 50.0;

/// What a pass saw in one bin: the weighted sum of the squared values, and the sum of the weights.
pub(super) type Seen = [f64; 2];

#[derive(Clone, Debug)]
pub(super) struct Map {
    /// Each axis has 2 to this power bins.
    bits: u32,
    /// The left end and the width of each bin, axis after axis.
    bins: Vec<[f64; 2]>,
}

impl Map {
    /// The identity, for a pass of `samples` points.
    pub(super) fn new(dimension: usize, samples: u64) -> Self {
        let bits = bits_for(samples);
        let width = 1.0 / f64::from(1 << bits);
        let axis = (0..1 << bits).map(|bin| [f64::from(bin) * width, width]);
        Self { bits, bins: axis.cycle().take(dimension << bits).collect() }
    }

    pub(super) fn bits(&self) -> u32 {
        self.bits
    }

    pub(super) fn bins(&self) -> &[[f64; 2]] {
        &self.bins
    }

    /// Moves the bins towards the density of least variance, for a pass of `next` points. `seen` comes
    /// from `samples` points, of which `effective` carried the sum of squares.
    pub(super) fn refine(&mut self, seen: &[Seen], (samples, effective): (u64, f64), next: u64) {
        let (len, bits) = (1 << self.bits, bits_for(next));
        let mut refined = Vec::with_capacity((self.bins.len() / len) << bits);
        for (bins, seen) in self.bins.chunks(len).zip(seen.chunks(len)) {
            // With the other axes held, the best mass for a bin is the root of its mean square. When
            // few points carry the sum, that would stake all on them, and Lepage's compression, which
            // is slow but hears every point, takes over.
            let shares = normalized(smooth(seen, samples, effective));
            let optimal = normalized(mapped(&shares, f64::sqrt));
            let cautious = normalized(mapped(&shares, compress));
            let trust = effective / (effective + CONFIDENT_SAMPLES);
            let masses =
                (optimal.iter().zip(cautious).zip(bins)).map(|((optimal, cautious), bin)| {
                    let learnt = trust * optimal + (1.0 - trust) * cautious;
                    let new = (1.0 - UNIFORM_SHARE) * learnt + UNIFORM_SHARE * bin[1];
                    (1.0 - INERTIA) * new + INERTIA / len as f64
                });
            equalize(bins, &normalized(masses.collect()), 1 << bits, &mut refined);
        }
        (self.bits, self.bins) = (bits, refined);
    }
}

/// As many bins as a pass of `samples` points can train.
fn bits_for(samples: u64) -> u32 {
    (samples / 16).clamp(16, 1024).ilog2()
}

/// √((1 − x)/ln(1/x)), which is 0 at 0. Smoothing keeps every share below 1.
#[inline(always)]
fn compress(share: f64) -> f64 {
    ((1.0 - share) / special_fns::ln(share).abs()).sqrt()
}

fn mapped(values: &[f64], function: impl Fn(f64) -> f64) -> Vec<f64> {
    let mut results = values.to_vec();
    prng::simd::vectorize(
        #[inline(always)]
        || {
            for value in &mut results {
                *value = function(*value);
            }
        },
    );
    results
}

/// The values must have a positive sum.
fn normalized(mut values: Vec<f64>) -> Vec<f64> {
    let scale = 1.0 / sum(&values);
    values.iter_mut().for_each(|value| *value *= scale);
    values
}

/// The mean square in each bin, under a triangular window. The window narrows towards the ends of
/// the axis, where singularities usually are, but stays wide enough to hold some points.
fn smooth(seen: &[Seen], samples: u64, effective: f64) -> Vec<f64> {
    let len = seen.len();
    let widest = ((WINDOW_SAMPLES * len as f64 / effective) as usize).clamp(1, len / 8);
    let narrowest = 1 + (8 * len as u64 / samples) as usize;
    let mean_square = |centre: usize| {
        let reach = widest.min(narrowest + 4 * centre.min(len - 1 - centre));
        let window = centre.saturating_sub(reach)..len.min(centre + reach + 1);
        let [squares, weights] = window.fold([0.0; 2], |sums, bin| {
            let height = f64::from((reach + 1 - bin.abs_diff(centre)) as u32);
            [sums[0] + height * seen[bin][0], sums[1] + height * seen[bin][1]]
        });
        if weights > 0.0 { squares / weights } else { 0.0 }
    };
    (0..len).map(mean_square).collect()
}

/// Appends `count` bins that each hold an equal part of `masses`, which sum to 1.
fn equalize(old: &[[f64; 2]], masses: &[f64], count: u32, bins: &mut Vec<[f64; 2]>) {
    let (mut source, mut passed, mut left) = (0, 0.0, 0.0);
    let share = 1.0 / f64::from(count);
    for index in 1..=count {
        let target = f64::from(index) * share;
        while source + 1 < old.len() && passed + masses[source] < target {
            passed += masses[source];
            source += 1;
        }
        let cut = old[source][0] + old[source][1] * ((target - passed) / masses[source]);
        let right = if index == count { 1.0 } else { cut.clamp(left, 1.0) };
        bins.push([left, right - left]);
        left = right;
    }
}
