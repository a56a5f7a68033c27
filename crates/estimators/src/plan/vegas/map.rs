//! The VEGAS map: on each axis, a piecewise linear change of variable whose bins are equally likely,
//! so that narrow bins draw points to where the integrand is large.

use crate::accumulators::sum;
use crate::wire::{Reader, Writer};
use prng::simd::{vectorize, vectorize_into};

/// The share of the old density in a refined map. A region that one pass missed fades over several.
const INERTIA: f64 = 0.4;

/// The share of the uniform density in a refined map. It bounds the Jacobian on each axis, which
/// otherwise gives the values a heavy tail from the one wide bin at the foot of a peak.
const UNIFORM_SHARE: f64 = 0.003;

/// A smoothing window reaches over about this many effective samples to each side.
const WINDOW_SAMPLES: f64 = 100.0;

/// With this many effective samples, the optimal and the cautious refinement count equally.
const CONFIDENT_SAMPLES: f64 = 50.0;

/// The most bins on an axis.
pub(super) const MAX_BINS: usize = 1024;

/// The left end and the width of each bin of an axis. Room for the most spares a bounds check.
type Bins = [[f64; 2]; MAX_BINS];

/// What a pass saw in one bin: the weighted sum of the squared values, and the sum of the weights.
pub(super) type Seen = [f64; 2];

#[derive(Clone, Debug)]
pub(super) struct Map {
    /// The number of bins on each axis, a power of two.
    len: usize,
    axes: Vec<Bins>,
}

impl Map {
    /// The identity, for a pass of `samples` points.
    pub(super) fn new(dimension: usize, samples: u64) -> Self {
        let len = bins_for(samples);
        let width = 1.0 / len as f64;
        Self { len, axes: vec![std::array::from_fn(|bin| [bin as f64 * width, width]); dimension] }
    }

    pub(super) fn len(&self) -> usize {
        self.len
    }

    pub(super) fn axes(&self) -> &[Bins] {
        &self.axes
    }

    pub(super) fn encode(&self, out: &mut Writer) {
        out.list(&self.axes, |axis, out| out.f64s(axis[..self.len].as_flattened()));
    }

    pub(super) fn decode(input: &mut Reader<'_>, dimension: usize) -> Option<Self> {
        let stored = input.list(Reader::f64s).filter(|axes| axes.len() == dimension)?;
        let len = stored.first()?.len() / 2;
        let axes = stored.iter().map(|stored| {
            let mut axis = [[0.0; 2]; MAX_BINS];
            let bins = axis.get_mut(..len)?.as_flattened_mut();
            (bins.len() == stored.len()).then(|| bins.copy_from_slice(stored))?;
            Some(axis)
        });
        let axes = axes.collect::<Option<_>>()?;
        (len >= 16 && len.is_power_of_two()).then_some(Self { len, axes })
    }

    /// Moves the bins towards the density of least variance, for a pass of `next` points. `seen` comes
    /// from `samples` points, of which `effective` carried the sum of squares.
    pub(super) fn refine(&mut self, seen: &[Seen], (samples, effective): (u64, f64), next: u64) {
        let (len, next_len) = (self.len, bins_for(next));
        for (axis, seen) in self.axes.iter_mut().zip(seen.chunks(len)) {
            let bins = &axis[..len].to_vec();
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
            equalize(bins, &normalized(masses.collect()), &mut axis[..next_len]);
        }
        self.len = next_len;
    }
}

/// As many bins as a pass of `samples` points can train.
fn bins_for(samples: u64) -> usize {
    1 << (samples / 16).clamp(16, MAX_BINS as u64).ilog2()
}

/// √((1 − x)/ln(1/x)), which is 0 at 0. Smoothing keeps every share below 1.
#[inline(always)]
fn compress(share: f64) -> f64 {
    ((1.0 - share) / special_fns::ln(share).abs()).sqrt()
}

fn mapped(values: &[f64], function: impl Fn(f64) -> f64) -> Vec<f64> {
    let mut results = values.to_vec();
    vectorize(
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
    let reach = |centre: usize| widest.min(narrowest + 4 * centre.min(len - 1 - centre));
    let peaks: Vec<Seen> = (0..len).map(|centre| [(reach(centre) + 1) as f64; 2]).collect();
    let margin = vec![[0.0; 2]; widest];
    let (padded, mut sums) = ([&margin, seen, &margin].concat(), vec![[0.0; 2]; len]);
    // All the windows move outwards together, so that the inner loop is on vectors.
    vectorize_into(
        padded.as_flattened(),
        sums.as_flattened_mut(),
        #[inline(always)]
        |padded, sums| {
            for offset in 0..=2 * widest {
                let distance = offset.abs_diff(widest) as f64;
                let terms = padded[2 * offset..].iter().zip(peaks.as_flattened());
                for (sum, (term, &peak)) in sums.iter_mut().zip(terms) {
                    *sum += if peak > distance { peak - distance } else { 0.0 } * term;
                }
            }
        },
    );
    let mean = |[squares, weights]: Seen| if weights > 0.0 { squares / weights } else { 0.0 };
    sums.into_iter().map(mean).collect()
}

/// Makes each of `bins` hold an equal part of `masses`, which sum to 1.
fn equalize(old: &[[f64; 2]], masses: &[f64], bins: &mut [[f64; 2]]) {
    let (mut source, mut passed, mut left) = (0, 0.0, 0.0);
    let count = bins.len() as u32;
    let share = 1.0 / f64::from(count);
    for (index, bin) in (1..).zip(bins) {
        let target = f64::from(index) * share;
        while source + 1 < old.len() && passed + masses[source] < target {
            passed += masses[source];
            source += 1;
        }
        let cut = old[source][0] + old[source][1] * ((target - passed) / masses[source]);
        let right = if index == count { 1.0 } else { cut.clamp(left, 1.0) };
        *bin = [left, right - left];
        left = right;
    }
}
