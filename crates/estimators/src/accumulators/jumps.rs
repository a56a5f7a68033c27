//! Signs that an integrand jumps.
//!
//! A design puts nearly the same number of points on each side of a jump. If the jump is near the edge
//! of a stratum, every unit has exactly the same number, and their spread leaves out the largest part
//! of the error. The values alone need not show that: those of x + \[x < t\] are uniform, like those
//! of x + t. Their order does, and so do the shorter stretches of Sobol replicates.

use special_fns::scalar::pow;

/// On fewer points, the smooth part of an integrand hides a jump.
pub(super) const SHORTEST_NET: u64 = 8;

/// What looks like a jump to a net may be a steep slope to one that is more times as long as this.
const LIFETIME: f64 = 8.0;

/// How many values on each side a jump is compared with.
const SIDE: usize = 5;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Jump {
    pub(super) size: f64,
    /// It counts in totals of up to this many samples.
    until: f64,
}

impl Jump {
    pub(super) const NONE: Self = Self { size: 0.0, until: 0.0 };

    fn new(size: f64, until: f64) -> Self {
        if size > 0.0 { Self { size, until } } else { Self::NONE }
    }

    /// From the sums of replicates that have so many `samples` in all. If a jump is near the edge of
    /// a stratum, then at some shorter length it is near the middle of one, and splits them evenly.
    pub(super) fn between_replicates(sums: Vec<f64>, samples: u64) -> Self {
        let fewest = (sums.len() / 4).max(2);
        Self::new(step_between(sums, fewest, 1e-4), LIFETIME * samples as f64)
    }

    /// Keeps the one that lasts longer, or else the larger.
    pub(crate) fn add(&mut self, other: Self) {
        if (other.until, other.size) > (self.until, self.size) {
            *self = other;
        }
    }

    pub(super) fn expire(&mut self, samples: u64) {
        if samples as f64 > self.until {
            *self = Self::NONE;
        }
    }

    /// Nothing, unless there is a jump.
    pub(super) fn to_floats(jumps: &[Self]) -> Vec<f64> {
        let any = jumps.iter().any(|jump| *jump != Self::NONE);
        jumps.iter().filter(|_| any).flat_map(|jump| [jump.size, jump.until]).collect()
    }

    pub(super) fn from_floats(floats: &[f64], width: usize) -> Option<Vec<Self>> {
        if floats.is_empty() {
            return Some(vec![Self::NONE; width]);
        }
        let pairs = floats.as_chunks().0.iter().map(|&[size, until]| Self { size, until });
        (floats.len() == 2 * width).then(|| pairs.collect())
    }
}

/// The distance between two tight clusters of at least `fewest` values each, or 0 if the values do
/// not fall into such. Normal values do with at most this `chance`.
pub(super) fn step_between(mut values: Vec<f64>, fewest: usize, chance: f64) -> f64 {
    let len = values.len();
    if len < 4 {
        return 0.0;
    }
    values.sort_unstable_by(f64::total_cmp);
    let gap = |cut: usize| values[cut] - values[cut - 1];
    let cut = (2..len).fold(1, |widest, cut| if gap(cut) > gap(widest) { cut } else { widest });
    // A gap of a few roundings is none.
    if cut.min(len - cut) < fewest || !(gap(cut) > 1e-12 * values[cut].abs()) {
        return 0.0;
    }
    let moments = |values: &[f64]| {
        let mean = values.iter().sum::<f64>() / values.len() as f64;
        (mean, values.iter().map(|x| (x - mean) * (x - mean)).sum::<f64>())
    };
    let [(low, below), (high, above), (_, all)] =
        [&values[..cut], &values[cut..], &values].map(moments);
    // Each of the 2^(n − 1) ways to split n normal values leaves a share s of their squares within
    // the parts with a chance under s^(n/2 − 1). Uniform values leave ¼.
    let share = (below + above) / all;
    let is_tight = share < 0.08 && share < pow(chance / 2.0, 2.0 / (len - 2) as f64) / 4.0;
    if is_tight { high - low } else { 0.0 }
}

/// A standard deviation on these degrees of freedom falls below this share of the true one less than
/// once in 10⁴, by Chernoff's bound.
pub(super) fn least_by_chance(freedom: u64) -> f64 {
    0.6 * pow(1e-4, 1.0 / freedom as f64)
}

/// The values at points that step through the strata of one axis.
#[derive(Debug, Default)]
pub(crate) struct Line {
    values: Vec<f64>,
    shift: f64,
}

impl Line {
    /// Takes the next values, which are under `shift`. A jump is a step that is four times as long as
    /// the range of the values on either side of it.
    pub(crate) fn follow(&mut self, values: &[f64], shift: f64) -> Jump {
        let kept = if shift == self.shift { self.values.len().min(SIDE) } else { 0 };
        self.values.drain(..self.values.len() - kept);
        self.values.extend(values);
        self.shift = shift;

        let (values, mut size) = (&self.values, 0.0);
        for at in kept.max(1)..values.len() {
            let step = (values[at] - values[at - 1]).abs();
            let sides =
                [&values[at.saturating_sub(SIDE)..at], &values[at..values.len().min(at + SIDE)]];
            let is_level =
                |side: &[f64]| side.iter().all(|a| side.iter().all(|b| 4.0 * (a - b) < step));
            if step > size
                && sides[0].len() + sides[1].len() > SIDE
                && sides.into_iter().all(is_level)
            {
                size = step;
            }
        }
        // A step of a few roundings is none.
        let peak = values.iter().fold(0.0, |peak, x| x.abs().max(peak));
        Jump::new(if size > 1e-12 * peak { size } else { 0.0 }, f64::INFINITY)
    }
}
