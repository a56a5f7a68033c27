//! The probability that the count of n uniform points leaves a corridor.
//!
//! The points are those of a Poisson process of rate n, given that it has n in all. So the law of
//! the count is carried from gate to gate by convolution with a Poisson law. What fails a gate is
//! added up as it leaves: every term is positive, and a small probability keeps its digits.

use crate::input::Split;
use prng::simd::vectorize_into;
use special_fns::{deviance, scalar, stirling_error};
use std::f64::consts::TAU;

/// The sums of a convolution that are worked out side by side.
const LANES: usize = 16;

/// A time by which the count must be in [`least`](Self::least)..=[`most`](Self::most).
#[derive(Clone, Copy, Debug)]
pub(super) struct Gate {
    pub(super) at: Split,
    pub(super) least: u64,
    pub(super) most: u64,
}

/// Probabilities of consecutive counts.
#[derive(Default)]
struct Window {
    first: u64,
    masses: Vec<f64>,
}

fn poisson(count: u64, mean: f64) -> f64 {
    let k = count as f64;
    match count {
        0 => scalar::exp(-mean),
        _ if mean <= 0.0 => 0.0,
        _ => scalar::exp(-stirling_error(k) - deviance(k, mean)) / (TAU * k).sqrt(),
    }
}

impl Window {
    /// Becomes the Poisson probabilities that are at least `floor`.
    fn set_poisson(&mut self, mean: f64, floor: f64) {
        let mode = mean as u64;
        let peak = poisson(mode, mean);
        self.masses.clear();
        let (mut count, mut mass) = (mode, peak);
        while count > 0 && mass >= floor {
            mass *= count as f64 / mean;
            count -= 1;
            self.masses.push(mass);
        }
        self.first = count;
        self.masses.reverse();
        (count, mass) = (mode, peak);
        while mass >= floor {
            self.masses.push(mass);
            count += 1;
            mass *= mean / count as f64;
        }
    }

    /// Becomes the law of the sum of two counts. The masses of `padded` have [`LANES`] zeros on
    /// either side, so that each vector of sums stays in registers until it is done.
    fn set_convolution(&mut self, padded: &Self, other: &Self) {
        let len = padded.masses.len() - 2 * LANES + other.masses.len() - 1;
        self.first = padded.first + other.first;
        self.masses.resize(len.next_multiple_of(LANES), 0.0);
        vectorize_into(
            &(&padded.masses[..], &other.masses[..]),
            self.masses.as_chunks_mut::<LANES>().0,
            #[inline(always)]
            |&(padded, weights), out| {
                for (block, sums) in out.iter_mut().enumerate() {
                    let start = (block + 1) * LANES;
                    let skipped = (start + LANES).saturating_sub(padded.len());
                    let mut totals = [0.0; LANES];
                    for (shift, weight) in weights.iter().enumerate().take(start).skip(skipped) {
                        let masses = &padded[start - shift..][..LANES];
                        for lane in 0..LANES {
                            totals[lane] += weight * masses[lane];
                        }
                    }
                    *sums = totals;
                }
            },
        );
        self.masses.truncate(len);
    }

    fn set_padded(&mut self, first: u64, masses: &[f64]) {
        self.first = first;
        self.masses.clear();
        for part in [&[0.0; LANES], masses, &[0.0; LANES]] {
            self.masses.extend_from_slice(part);
        }
    }
}

/// Σ masses[i] · P(the rest of the process has `missing` − i points), with `mean` left.
fn completed(masses: &[f64], missing: u64, mean: f64) -> f64 {
    // The recurrence starts afresh now and then, and wherever it has underflowed.
    let (mut total, mut weight) = (0.0, 0.0);
    for (index, (mass, missing)) in masses.iter().zip((0..=missing).rev()).enumerate() {
        if index % 64 == 0 || weight < f64::MIN_POSITIVE {
            weight = poisson(missing, mean);
        }
        total += mass * weight;
        weight = if mean > 1e-200 { weight * (missing as f64 / mean) } else { 0.0 };
    }
    total
}

/// The probability that `size` points fail one of the `gates`, which are in order of time.
/// Steps and states with a probability below `floor` are dropped.
pub(super) fn probability(size: u64, gates: &[Gate], floor: f64) -> f64 {
    let n = size as f64;
    let [mut state, mut step, mut next] = <[Window; 3]>::default();
    state.set_padded(0, &[1.0]);
    let (mut time, mut failed) = (Split::START, 0.0);
    for gate in gates {
        step.set_poisson(n * time.until(gate.at).max(0.0), floor);
        next.set_convolution(&state, &step);
        time = gate.at;

        let Window { first, masses } = &next;
        let index = |count: u64| count.saturating_sub(*first).min(masses.len() as u64) as usize;
        let start = index(gate.least);
        let end = index(gate.most + 1).max(start);
        for (offset, outside) in [(0, &masses[..start]), (end, &masses[end..])] {
            if let Some(missing) = size.checked_sub(first + offset as u64) {
                failed += completed(outside, missing, n * time.above);
            }
        }

        let inside = &masses[start..end];
        let Some(low) = inside.iter().position(|&mass| mass >= floor) else { break };
        let high = inside.iter().rposition(|&mass| mass >= floor).unwrap_or(low);
        state.set_padded(first + (start + low) as u64, &inside[low..=high]);
    }
    failed / poisson(size, n)
}

/// A rough upper bound on the multiplications that [`probability`] takes.
pub(super) fn work(size: u64, gates: &[Gate], floor: f64) -> f64 {
    let (n, depth) = (size as f64, -scalar::log(floor));
    let spread = |mean: f64| (8.0 * depth * mean).sqrt() + depth / 3.0;
    let (mut time, mut width, mut total) = (Split::START, 1.0, 0.0);
    for gate in gates {
        total += width * spread(n * time.until(gate.at).max(0.0));
        time = gate.at;
        width = spread(n * time.below).min(gate.most.saturating_sub(gate.least) as f64 + 1.0);
    }
    total
}
