//! A statistic with both its tails.

use super::Test;
use crate::chi_square::Cell;
use crate::{ChiSquare, Method, Outcome};
use special_fns::{gamma_p, gamma_q};

/// The least expected count for which a test makes a cell. It is well above the customary 5,
/// because a verdict looks far into the tails.
pub(super) const CELL_COUNT: usize = 16;

#[derive(Clone, Copy, Debug)]
pub(super) struct Score {
    pub(super) statistic: f64,
    /// The probability of a fit at least this bad.
    pub(super) upper: f64,
    /// The probability of a fit at least this good.
    pub(super) lower: f64,
    pub(super) method: Method,
    pub(super) observations: usize,
    pub(super) freedom: Option<u64>,
}

impl Score {
    pub(super) fn chi_square(statistic: f64, freedom: u64, observations: usize) -> Self {
        let (shape, x) = (freedom as f64 / 2.0, statistic / 2.0);
        let (upper, lower) = (gamma_q(shape, x), gamma_p(shape, x));
        let (method, freedom) = (Method::Asymptotic, Some(freedom));
        Self { statistic, upper, lower, method, observations, freedom }
    }

    /// Pearson's test of `counts`, which are not all 0, against `probability(cell)`.
    pub(super) fn cells(counts: &[u64], probability: impl Fn(usize) -> f64) -> Self {
        let total: u64 = counts.iter().sum();
        let cell =
            |(index, &observed)| Cell { observed, expected: total as f64 * probability(index) };
        let statistic = ChiSquare::pearson().statistic(counts.iter().enumerate().map(cell));
        Self::chi_square(statistic, counts.len() as u64 - 1, total as usize)
    }

    /// The same for equally likely cells.
    pub(super) fn equal_cells(cells: usize, indices: impl Iterator<Item = usize>) -> Self {
        let mut counts = vec![0; cells];
        indices.for_each(|index| counts[index] += 1);
        Self::cells(&counts, |_| 1.0 / cells as f64)
    }

    pub(super) fn poisson(count: usize, mean: f64, observations: usize) -> Self {
        let statistic = count as f64;
        let upper = if count == 0 { 1.0 } else { gamma_p(statistic, mean) };
        let lower = gamma_q(statistic + 1.0, mean);
        Self { statistic, upper, lower, method: Method::Asymptotic, observations, freedom: None }
    }

    pub(super) fn outcome(self, test: Test) -> Outcome {
        let p_value = (self.upper, self.method);
        let outcome = Outcome::new(test.name(), self.statistic, p_value, self.observations as u64);
        self.freedom.map_or(outcome, |degrees| outcome.with_freedom(degrees))
    }
}
