//! The shifts of the variables that make the greatest weight least (Botev, "The normal law under
//! linear restrictions: simulation and estimation via minimax tilting", 2017). They keep the relative
//! error small in far tails. Any shifts leave the estimate without bias.

use super::interval::{Interval, product};
use super::steps::Limit;
use crate::linear::{Triangle, cholesky, dot, solve};

const MAX_ITERATIONS: usize = 50;

/// With L the unit triangle of the slopes, the saddle point has shifts (Lᵀ − I)·m, where m holds the
/// means of the intervals once those are moved by (L·Lᵀ − I)·m.
pub(super) struct Saddle<'a> {
    limits: Vec<&'a Limit>,
    /// L·Lᵀ.
    gram: Triangle,
    means: Vec<f64>,
}

impl<'a> Saddle<'a> {
    pub(super) fn new(limits: Vec<&'a Limit>) -> Self {
        let entry = |i: usize, j: usize| {
            dot(&limits[i].slopes, &limits[j].slopes) + limits[i].slopes.get(j).unwrap_or(&1.0)
        };
        let gram = (0..limits.len()).map(|i| (0..=i).map(|j| entry(i, j)).collect()).collect();
        Self { means: vec![0.0; limits.len()], limits, gram }
    }

    fn shifts_for(&self, means: &[f64]) -> Vec<f64> {
        let mut shifts = vec![0.0; means.len()];
        for (limit, mean) in self.limits.iter().zip(means) {
            shifts.iter_mut().zip(&limit.slopes).for_each(|(sum, slope)| *sum += slope * mean);
        }
        shifts
    }

    pub(super) fn shifts(&self) -> Vec<f64> {
        self.shifts_for(&self.means)
    }

    /// The moved intervals, and the squared distance of their means from `means`.
    fn intervals(&self, means: &[f64], stretch: f64) -> (Vec<Interval>, f64) {
        let shifts = self.shifts_for(means);
        let point: Vec<_> = shifts.iter().zip(means).map(|(shift, mean)| shift + mean).collect();
        let interval = |(limit, shift): (&&Limit, &f64)| {
            let moved = |end: f64| stretch * end - (shift + dot(&limit.slopes, &point));
            Interval::new(moved(limit.low), moved(limit.high), stretch * limit.width)
        };
        let intervals: Vec<_> = self.limits.iter().zip(&shifts).map(interval).collect();
        let gaps = intervals.iter().zip(means).map(|(own, mean)| own.mean - mean);
        let distance = gaps.map(|gap| gap * gap).sum();
        (intervals, distance)
    }

    /// Moves to the saddle point for the limits times `stretch`, by Newton's method with halved steps.
    /// It returns the derivative there of the logarithm of the probability by that of `stretch`.
    pub(super) fn solve(&mut self, stretch: f64) -> f64 {
        let (mut intervals, mut distance) = self.intervals(&self.means, stretch);
        for _ in 0..MAX_ITERATIONS {
            if distance < 1e-8 {
                break;
            }
            let (mut matrix, mut step) = (self.gram.clone(), Vec::new());
            for (i, own) in intervals.iter().enumerate() {
                let lost = (1.0 - own.variance).max(1e-12);
                matrix[i][i] += own.variance / lost;
                step.push((own.mean - self.means[i]) / lost);
            }
            let Some(factor) = cholesky(matrix) else { break };
            solve(&factor, &mut step);
            let better = std::iter::successors(Some(1.0), |size| Some(size / 2.0))
                .take(30)
                .find_map(|size| {
                    let means: Vec<_> =
                        self.means.iter().zip(&step).map(|(m, d)| m + size * d).collect();
                    let trial = self.intervals(&means, stretch);
                    (trial.1 < distance).then_some((means, trial))
                });
            let Some(better) = better else { break };
            (self.means, (intervals, distance)) = better;
        }
        let slope = |(limit, own): (&&Limit, &Interval)| match own.ends {
            [low, high] if low == high => stretch * product(limit.width, high),
            [low, high] => stretch * (product(limit.high, high) - product(limit.low, low)),
        };
        self.limits.iter().zip(&intervals).map(slope).sum()
    }
}
