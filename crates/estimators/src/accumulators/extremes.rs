//! What the extreme values of a run say about its error bar.

use super::shape::{self, NEARLY_HEAVY, gini, hill, is_short};
use crate::Warning;
use crate::warning::{FEW, are_few};

/// How many values of each tail are kept. Hill's estimate from them has a relative error of 9%.
pub(crate) const KEPT: usize = 128;

/// From this many values that stand out of a noise, the interval covers about 94%. Each warning for
/// more would be a false alarm.
const FEW_ABOVE_NOISE: usize = 24;

/// For a count of values, Gini's coefficient above which their tail is long. From simulation: up to
/// 30 values, 98 normal samples in 100 stay below, and from 50 on as many exponential ones. In 30
/// values an exponential tail cannot be told from one with no variance, and its own interval covers
/// under 93%.
const LONG_TAIL: [(f64, f64); 7] = [
    (8.0, 0.57),
    (16.0, 0.5),
    (30.0, 0.52),
    (50.0, 0.61),
    (100.0, 0.58),
    (200.0, 0.6),
    (1000.0, 0.61),
];

/// Both tails in descending order, and equally long. The lower one is negated.
#[derive(Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Extremes {
    pub(super) upper: Vec<f64>,
    pub(super) lower: Vec<f64>,
}

/// The values that differ from a common one by more than rounding.
#[derive(Clone, Copy, Debug)]
pub(super) struct Exceptions {
    pub(super) count: u64,
    /// How many lie above it.
    above: usize,
    /// The range of the others.
    common: (f64, f64),
}

impl Exceptions {
    /// A warning if they are too few among `all` the values.
    pub(super) fn warning(self, all: u64) -> Option<Warning> {
        let Self { count, common: (low, high), .. } = self;
        let is_few = are_few(count, all) && (low == high || count < FEW_ABOVE_NOISE as u64);
        is_few.then_some(match low <= 0.0 && 0.0 <= high {
            true => Warning::FewNonZero { count },
            false => Warning::NearlyConstant { count },
        })
    }
}

/// The 1/α in P(|X| > x) ∝ x^−α.
pub(super) struct Shape {
    pub(super) fitted: f64,
    /// The same if it is nearly heavy and the top of the tail agrees, or else 0.
    pub(super) confirmed: f64,
    /// Above this, it is too heavy for a variance.
    pub(super) limit: f64,
}

impl Extremes {
    /// Those among `count` values, if they are all kept here and the rest have one value.
    pub(super) fn exceptions(&self, count: u64) -> Option<Exceptions> {
        let Self { upper, lower } = self;
        let between = |rank: usize| Some((-*lower.get(rank)?, *upper.get(rank)?));
        let beyond = |(low, high): (f64, f64), margin: f64| {
            let above = upper.partition_point(|&x| x > high + margin);
            let below = lower.partition_point(|&x| x > margin - low);
            Some(Exceptions {
                count: (above + below) as u64,
                above,
                common: (-*lower.get(below)?, *upper.get(above)?),
            })
        };
        // Rounding leaves a gap of decades between the common values and the others. A heavy tail
        // has no such gap.
        let inner @ (low, high) = between(upper.len().min((count / 2) as usize).checked_sub(1)?)?;
        let farthest = (upper[0] - high).max(lower[0] + low);
        let (near, far) = (beyond(inner, 1e-7 * farthest)?, beyond(inner, 1e-5 * farthest)?);
        if high - low <= 1e-7 * farthest && near.count == far.count && 2 * far.count < count {
            return Some(far);
        }
        beyond(between(FEW as usize - 1).filter(|(low, high)| low == high)?, 0.0)
    }

    /// The shape of the heavier tail. `count` is the number of values that can lie in a tail.
    pub(super) fn shape(&self, count: u64) -> Shape {
        let Self { upper, lower } = self;
        // The outer twentieth, or up to a tenth of a small sample.
        let wanted = (count / 20).max((count / 10).min(10)).min(KEPT as u64) as usize;
        let k = wanted.min(upper.len().saturating_sub(1));
        if k < 5 {
            return Shape { fitted: 0.0, confirmed: 0.0, limit: f64::INFINITY };
        }
        // Hill's estimator measures from the origin of the power law, which a shift would hide. The
        // origin is taken between the two thresholds, at distances in the ratio of the tails' own
        // spreads: the middle of a symmetric law, and the bounded end of a one-sided one.
        let width = upper[k] + lower[k];
        let spreads = [upper, lower].map(|tail| tail[k / 4] - tail[k]);
        let (mut fitted, mut confirmed) = (0.0_f64, 0.0);
        for (tail, spread) in [upper, lower].into_iter().zip(spreads) {
            // The origin is too close to a much narrower tail to say anything about it.
            if width > 0.0 && spread > 0.0 && 4.0 * spread >= spreads[0] + spreads[1] {
                let reach = width * (spread / (spreads[0] + spreads[1]));
                let shape = hill(tail, k, reach);
                fitted = fitted.max(shape);
                if shape > NEARLY_HEAVY.max(confirmed) && !is_short(&tail[..=k], tail[k] - reach) {
                    confirmed = shape;
                }
            }
        }
        // A variance needs a shape below ½. Fewer values give a noisier estimate, and values nearer
        // the body of the law a higher one. The margins for both were set by simulation, so that
        // normal and exponential values pass 999 times in 1,000 at every count.
        let noise = 0.75 * (1.0 / (k as f64).sqrt() - 1.0 / ((KEPT - 1) as f64).sqrt());
        let bias = 4.0 * (k as f64 / count as f64 - 0.05).max(0.0);
        Shape { fitted, confirmed, limit: 0.5 + noise + bias }
    }

    /// That of the mean of `count` values, whose squared deviations from `mean` add up to `norm`².
    pub(super) fn skewness(&self, count: u64, (mean, norm): (f64, f64)) -> f64 {
        let half = self.upper.len().min((count / 2) as usize);
        shape::skewness(&self.upper[..half], mean, norm)
            - shape::skewness(&self.lower[..half], -mean, norm)
    }

    /// Whether a mean of this `skewness` has a long tail, where the `count` of values that can lie in
    /// one is too low for the [`shape`](Self::shape) to be relied on.
    pub(super) fn is_long(
        &self,
        skewness: f64,
        count: u64,
        exceptions: Option<Exceptions>,
    ) -> bool {
        let tail = if skewness > 0.0 { &self.upper } else { &self.lower };
        // A common value at the short end, such as the 0 of a payoff, is no part of the tail.
        let len = match (exceptions, tail.partition_point(|x| Some(x) > tail.last())) {
            (Some(own), _) if skewness > 0.0 => own.above,
            (Some(own), _) => own.count as usize - own.above,
            (None, untied) => untied + usize::from(untied + 1 == tail.len()),
        };
        let limit = long_tail_limit(count as f64).zip(long_tail_limit(len as f64));
        skewness.abs() > if count < 100 { 0.15 } else { 0.23 }
            && limit.is_some_and(|(first, second)| gini(tail, len - 1) > first.max(second))
            && !is_short(&tail[..len], tail[len - 1])
    }

    /// Whether a few of a large `count` of values skew their mean, and make up nearly all its
    /// variance. Equal ones give this skewness if they are fewer than 14.
    pub(super) fn is_dominated(&self, skewness: f64, count: u64, (mean, norm): (f64, f64)) -> bool {
        let (tail, mean) = if skewness > 0.0 { (&self.upper, mean) } else { (&self.lower, -mean) };
        let deviations = tail.iter().take(FEW_ABOVE_NOISE).map(|x| (x - mean) / norm);
        count >= 1000 && skewness.abs() > 0.27 && deviations.map(|x| x * x).sum::<f64>() > 0.9
    }
}

fn long_tail_limit(count: f64) -> Option<f64> {
    let span = LONG_TAIL.windows(2).find(|span| (span[0].0..span[1].0).contains(&count))?;
    let ((from, low), (to, high)) = (span[0], span[1]);
    Some(low + (high - low) * (count - from) / (to - from))
}
