//! Pearson's chi-square test and the G test.

mod cells;

use crate::input::{Checked, Name};
use crate::{Method, Outcome, sum};
use dist_core::{Cdf, ParameterError, Point, check};

/// How far the expected total may be from the observed one, relatively: half the digits of an `f64`.
const TOTAL_TOLERANCE: f64 = 1.5e-8;

/// Pearson's test of `counts` against the `probabilities` of their cells.
///
/// Neighbouring cells are pooled until each expects 5; [`ChiSquare`] has the options.
///
/// ```
/// let outcome = gof_tests::chi_square_test(&[16, 18, 16, 14, 12, 14], &[1.0 / 6.0; 6])?;
/// assert_eq!(outcome.degrees_of_freedom(), Some(5));
/// assert!(!outcome.rejects(0.05));
/// # Ok::<(), gof_tests::ParameterError>(())
/// ```
///
/// # Errors
/// Those of [`ChiSquare::test`].
pub fn chi_square_test(counts: &[u64], probabilities: &[f64]) -> Result<Outcome, ParameterError> {
    ChiSquare::pearson().test(counts, probabilities)
}

/// The G test (likelihood ratio) of `counts` against the `probabilities` of their cells.
///
/// # Errors
/// Those of [`ChiSquare::test`].
pub fn g_test(counts: &[u64], probabilities: &[f64]) -> Result<Outcome, ParameterError> {
    ChiSquare::likelihood_ratio().test(counts, probabilities)
}

/// Pearson's test of `data` against a discrete or continuous `law`, in cells that it chooses.
///
/// # Errors
/// Those of [`ChiSquare::test_draws`].
pub fn chi_square_draws<X: Point, L: Cdf<X> + ?Sized>(
    data: &[X],
    law: &L,
) -> Result<Outcome, ParameterError> {
    ChiSquare::pearson().test_draws(data, law)
}

/// A chi-square or G test, with its options.
///
/// The p-value comes from the chi-square law. An observation in a cell of probability 0 gives an
/// infinite statistic and p = 0; such a cell is dropped if it is empty.
///
/// ```
/// use gof_tests::ChiSquare;
///
/// // Genotypes against Hardy–Weinberg proportions, with the allele frequency fitted as 0.6.
/// let test = ChiSquare::likelihood_ratio().fitted_parameters(1);
/// let outcome = test.test(&[38, 44, 18], &[0.36, 0.48, 0.16])?;
/// assert_eq!(outcome.degrees_of_freedom(), Some(1));
/// # Ok::<(), gof_tests::ParameterError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct ChiSquare {
    likelihood_ratio: bool,
    min_expected: f64,
    fitted_parameters: usize,
    cells: Option<usize>,
}

/// A cell, or several pooled.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Cell {
    pub(crate) observed: u64,
    pub(crate) expected: f64,
}

impl Cell {
    fn absorb(&mut self, other: Self) {
        self.observed += other.observed;
        self.expected += other.expected;
    }
}

impl ChiSquare {
    /// Pearson's statistic, Σ (O − E)² / E.
    pub const fn pearson() -> Self {
        Self { likelihood_ratio: false, min_expected: 5.0, fitted_parameters: 0, cells: None }
    }

    /// The statistic of the G test, 2 Σ O ln(O / E). It nears the chi-square law more slowly than
    /// Pearson's: with k cells, each should expect well over √k.
    pub const fn likelihood_ratio() -> Self {
        Self { likelihood_ratio: true, ..Self::pearson() }
    }

    /// Pools neighbouring cells, from the first on, until each expects `count`. A thin remainder
    /// joins the cell before it. The default is 5, and 0 pools nothing.
    pub const fn min_expected(self, count: f64) -> Self {
        Self { min_expected: count, ..self }
    }

    /// Takes a degree of freedom off for each of `count` parameters fitted to the counts.
    ///
    /// If they were fitted to the ungrouped data, the p-value is somewhat too small, and the true
    /// one lies between it and that for no fitted parameter.
    pub const fn fitted_parameters(self, count: usize) -> Self {
        Self { fitted_parameters: count, ..self }
    }

    /// Has [`test_draws`](Self::test_draws) use `count` equally likely cells, as nearly as the law
    /// allows, with no finer ones in the tails.
    pub const fn cells(self, count: usize) -> Self {
        Self { cells: Some(count), ..self }
    }

    /// Tests `counts` against the `probabilities` of their cells.
    ///
    /// # Errors
    /// If the lengths differ; if there is no observation, or more than `u64::MAX`; if a probability
    /// is outside [0, 1] or their sum is not 1 within 1.5e-8; if `min_expected` is negative or not
    /// finite; if pooling and fitting leave no degree of freedom.
    pub fn test(&self, counts: &[u64], probabilities: &[f64]) -> Result<Outcome, ParameterError> {
        let object = self.object();
        check::length(object, "probabilities.len()", probabilities.len(), counts.len())?;
        let total = total(object, counts)?;
        for (index, &p) in probabilities.iter().enumerate() {
            check::probability(object, "probabilities", p).map_err(|error| error.at(index))?;
        }
        let sum = sum::compensated(probabilities.iter().copied());
        let is_one = (sum - 1.0).abs() <= TOTAL_TOLERANCE;
        check::that(is_one, object, "the sum of probabilities", sum, "1")?;
        self.outcome(scaled(counts, probabilities, total as f64 / sum), total)
    }

    /// Tests `counts` against the `expected` counts.
    ///
    /// # Errors
    /// As [`test`](Self::test), but an expected count must be non-negative and finite, and the two
    /// totals must agree within a relative 1.5e-8.
    pub fn test_expected(
        &self,
        counts: &[u64],
        expected: &[f64],
    ) -> Result<Outcome, ParameterError> {
        let object = self.object();
        check::length(object, "expected.len()", expected.len(), counts.len())?;
        let total = total(object, counts)?;
        for (index, &count) in expected.iter().enumerate() {
            check::non_negative(object, "expected", count).map_err(|error| error.at(index))?;
        }
        let sum = sum::compensated(expected.iter().copied());
        let agree = (sum / total as f64 - 1.0).abs() <= TOTAL_TOLERANCE;
        check::that(agree, object, "the sum of expected", sum, "the sum of counts")
            .map_err(|error| error.with_limit(total))?;
        self.outcome(scaled(counts, expected, total as f64 / sum), total)
    }

    /// Tests `data` against a discrete or continuous `law`.
    ///
    /// By default there are about 2·n^0.4 equally likely cells for n points, and the outermost
    /// are halved again and again while they expect 20, so that the tails are tested too. No atom
    /// of the law is split. A point beyond the ends of the support gives p = 0.
    ///
    /// # Errors
    /// If `data` is empty or has a NaN; if the law's functions leave [0, 1] or decrease; if `cells`
    /// is below 2 or above `data.len()`; if `min_expected` is negative or not finite; if pooling
    /// and fitting leave no degree of freedom.
    pub fn test_draws<X: Point, L: Cdf<X> + ?Sized>(
        &self,
        data: &[X],
        law: &L,
    ) -> Result<Outcome, ParameterError> {
        let object = self.object();
        let cells =
            cells::count(&Checked { object, data, law }, self.cells, self.likelihood_ratio)?;
        self.outcome(cells, data.len() as u64)
    }

    fn object(&self) -> Name {
        if self.likelihood_ratio { "G test" } else { "ChiSquare" }
    }

    fn outcome(
        &self,
        cells: impl IntoIterator<Item = Cell>,
        total: u64,
    ) -> Result<Outcome, ParameterError> {
        let object = self.object();
        check::non_negative(object, "min_expected", self.min_expected)?;
        let (possible, impossible): (Vec<_>, Vec<_>) =
            cells.into_iter().partition(|cell| cell.expected > 0.0);
        let pooled = pool(&possible, self.min_expected);
        let freedom = pooled.len().saturating_sub(1).saturating_sub(self.fitted_parameters) as u64;

        let (statistic, p_value) = if impossible.iter().any(|cell| cell.observed > 0) {
            (f64::INFINITY, (0.0, Method::Exact))
        } else if possible.len() == 1 && self.fitted_parameters == 0 {
            (0.0, (1.0, Method::Exact))
        } else {
            let (argument, rule) = ("the number of cells after pooling", "at least 2");
            check::that(pooled.len() >= 2, object, argument, pooled.len(), rule)?;
            check::within(
                object,
                "fitted_parameters",
                self.fitted_parameters,
                0,
                pooled.len() - 2,
            )?;
            let statistic = self.statistic(pooled.iter().copied());
            let p_value = special_fns::gamma_q(freedom as f64 / 2.0, statistic / 2.0);
            (statistic, (p_value, Method::Asymptotic))
        };
        let name = if self.likelihood_ratio { "G test" } else { "chi-square" };
        Ok(Outcome::new(name, statistic, p_value, total).with_freedom(freedom))
    }

    pub(crate) fn statistic(&self, cells: impl Iterator<Item = Cell>) -> f64 {
        sum::compensated(cells.map(|cell| self.term(cell)))
    }

    fn term(&self, Cell { observed, expected }: Cell) -> f64 {
        let excess = observed as f64 - expected;
        if self.likelihood_ratio {
            // O ln(O / E) − (O − E): the added parts sum to 0, and spare the sum its cancellation.
            2.0 * special_fns::deviance(observed as f64, expected)
        } else {
            excess * excess / expected
        }
    }
}

fn total(object: Name, counts: &[u64]) -> Result<u64, ParameterError> {
    let sum: u128 = counts.iter().map(|&count| u128::from(count)).sum();
    let holds = (1..=u128::from(u64::MAX)).contains(&sum);
    check::that(holds, object, "the sum of counts", sum as f64, "at least 1 and below 2⁶⁴")?;
    Ok(sum as u64)
}

fn scaled(counts: &[u64], weights: &[f64], scale: f64) -> impl Iterator<Item = Cell> {
    let cell = move |(&observed, weight)| Cell { observed, expected: weight * scale };
    counts.iter().zip(weights).map(cell)
}

fn pool(cells: &[Cell], min_expected: f64) -> Vec<Cell> {
    // A cell that expects the minimum up to rounding, such as 30 × (1/6), is not thin.
    let enough = min_expected * (1.0 - 1e-9);
    let (mut pooled, mut open) = (Vec::new(), Cell::default());
    for &cell in cells {
        open.absorb(cell);
        if open.expected >= enough {
            pooled.push(std::mem::take(&mut open));
        }
    }
    match pooled.last_mut() {
        Some(last) => last.absorb(open),
        None => pooled.push(open),
    }
    pooled
}
