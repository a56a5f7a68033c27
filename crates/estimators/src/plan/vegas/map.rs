//! The VEGAS map: on each axis, a piecewise linear change of variable whose bins are equally likely,
//! so that narrow bins draw points to where the integrand is large.

use super::grading::{graded, has_cliff};
use crate::accumulators::sum;
use crate::domain::BELOW_ONE;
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

/// The least coordinate in the unit cube. The map may close in on a singularity at 0 this far, and
/// the Jacobian of an infinite range is still a float.
pub(super) const LEAST: f64 = 1e-100;

/// Each graded bin may be wider than the last by a share of this × (dimension + 1) / bins. With many
/// bins, flanks that widen a thousandfold then take at most about a quarter of all the points.
const GRADING: f64 = 50.0;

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
    /// Whether it has had a cliff. Refinement would bring that back, so it is then always graded.
    is_graded: bool,
}

impl PartialEq for Map {
    fn eq(&self, other: &Self) -> bool {
        self.used().eq(other.used())
    }
}

/// One over the sum of the maps' densities at a point of the unit cube.
pub(super) fn joint_jacobian(maps: &[Map], point: &[f64]) -> f64 {
    1.0 / maps.iter().map(|map| 1.0 / map.jacobian_at(point)).sum::<f64>()
}

impl Map {
    /// The identity, for a pass of `samples` points.
    pub(super) fn new(dimension: usize, samples: u64) -> Self {
        let len = bins_for(samples);
        let width = 1.0 / len as f64;
        let axes = vec![std::array::from_fn(|bin| [bin as f64 * width, width]); dimension];
        Self { len, axes, is_graded: false }
    }

    /// Student's law with two degrees of freedom on each axis, about `centre`. Its tails are heavy
    /// because the peak that it is to find may be at any distance.
    pub(super) fn around(centre: &[f64], scale: f64, samples: u64) -> Self {
        let mut map = Self::new(centre.len(), samples);
        let cdf = |x: f64| x / (scale * scale + x * x).sqrt();
        for (axis, &centre) in map.axes.iter_mut().zip(centre) {
            let (low, high, mut left) = (cdf(-centre), cdf(1.0 - centre), 0.0);
            for (index, bin) in (1..).zip(&mut axis[..map.len]) {
                let share = low + (high - low) * (index as f64 / map.len as f64);
                let cut = centre + scale * share / (1.0 - share * share).sqrt();
                let right = if index == map.len { 1.0 } else { cut.max(left).min(1.0) };
                (*bin, left) = ([left, right - left], right);
            }
        }
        map
    }

    fn used(&self) -> impl Iterator<Item = &[[f64; 2]]> {
        self.axes.iter().map(|axis| &axis[..self.len])
    }

    /// Passes a uniform point through the map, and returns the Jacobian.
    pub(super) fn transform(&self, point: &mut [f64]) -> f64 {
        let (count, mut jacobian) = (self.len as f64, 1.0);
        for (bins, x) in self.used().zip(point) {
            let bin = ((*x * count) as usize).min(self.len - 1);
            let [left, width] = bins[bin];
            *x = (left + width * (*x * count - bin as f64)).clamp(LEAST, BELOW_ONE);
            jacobian *= width * count;
        }
        jacobian
    }

    /// One over the map's density at a point that has been through it, or through another.
    pub(super) fn jacobian_at(&self, point: &[f64]) -> f64 {
        let width = |bins: &[[f64; 2]], x| bins[bins[1..].partition_point(|bin| bin[0] <= x)][1];
        self.used().zip(point).map(|(bins, &x)| width(bins, x) * self.len as f64).product()
    }

    /// Adds the map's density to that of each of some points, both as Jacobians. The searches of
    /// all the points go in step, so that none waits for its last load.
    pub(super) fn add_density(&self, points: &[f64], jacobians: &mut [f64]) {
        const GROUP: usize = 8;
        let dimension = self.axes.len();
        for (points, jacobians) in points.chunks(GROUP * dimension).zip(jacobians.chunks_mut(GROUP))
        {
            let mut own = [1.0; GROUP];
            for (axis, bins) in self.axes.iter().enumerate() {
                let coordinate = |i| points.get(i * dimension + axis).copied().unwrap_or(0.0);
                let (x, mut found): ([f64; GROUP], _) =
                    (std::array::from_fn(coordinate), [0; GROUP]);
                for step in (0..self.len.ilog2()).rev().map(|power| 1 << power) {
                    for (bin, x) in found.iter_mut().zip(x) {
                        let is_past = bins[(*bin + step) % MAX_BINS][0] <= x;
                        *bin = std::hint::select_unpredictable(is_past, *bin + step, *bin);
                    }
                }
                for (own, bin) in own.iter_mut().zip(found) {
                    *own *= bins[bin % MAX_BINS][1] * self.len as f64;
                }
            }
            for (jacobian, own) in jacobians.iter_mut().zip(own) {
                *jacobian = 1.0 / (1.0 / *jacobian + 1.0 / own);
            }
        }
    }

    pub(super) fn greatest_jacobian(&self) -> f64 {
        let widest = |bins: &[[f64; 2]]| bins.iter().fold(0.0, |widest, bin| bin[1].max(widest));
        self.used().map(|bins| widest(bins) * self.len as f64).product()
    }

    /// The squared distance of a point from the medians, in interquartile ranges.
    pub(super) fn distance(&self, point: &[f64]) -> f64 {
        let along = |(bins, x): (&[[f64; 2]], &f64)| {
            let [low, median, high] = [1, 2, 3].map(|quartile| bins[quartile * self.len / 4][0]);
            (x - median) / (high - low)
        };
        self.used().zip(point).map(along).map(|offset| offset * offset).sum()
    }

    /// Evens out the widths of neighbouring bins, if `anyway` or if the map has ever had a cliff.
    pub(super) fn grade(&mut self, anyway: bool) {
        self.is_graded = self.is_graded || anyway || self.used().any(has_cliff);
        let slope = (GRADING * (self.axes.len() + 1) as f64 / self.len as f64).min(4.0);
        for axis in self.axes.iter_mut().filter(|_| self.is_graded) {
            let (pieces, masses) = graded(&axis[..self.len], slope);
            equalize(&pieces, &normalized(masses), &mut axis[..self.len]);
        }
    }

    pub(super) fn len(&self) -> usize {
        self.len
    }

    pub(super) fn axes(&self) -> &[Bins] {
        &self.axes
    }

    pub(super) fn encode(&self, out: &mut Writer) {
        out.list(&self.axes, |axis, out| out.f64s(axis[..self.len].as_flattened()));
        out.u64(self.is_graded.into());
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
        let map = Self { len, axes, is_graded: input.u64()? != 0 };
        let is_inside = |x: &f64| (0.0..=1.0).contains(x);
        let fits = len >= 16 && len.is_power_of_two() && stored.iter().flatten().all(is_inside);
        fits.then_some(map)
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
