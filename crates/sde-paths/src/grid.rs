//! The times of a path.

use dist_core::{ParameterError, check};

const NAME: &str = "Grid";

/// Times within a step then still have 20 bits to tell them apart.
pub(crate) const MAX_STEPS: u64 = 1 << 32;

/// The *dates* at which a path is observed, after its start at time 0, and the *steps* by which it
/// gets from each to the next.
///
/// Dates belong to the problem: the fixings of an average, or the days on which an option can be
/// exercised. Steps belong to the scheme. By default there is one for each date;
/// [`substeps`](Self::substeps) and the levels of multilevel Monte Carlo add more.
///
/// ```
/// use sde_paths::Grid;
///
/// let quarters = Grid::even(1.0, 4)?.substeps(10)?;
/// assert_eq!(quarters.dates().collect::<Vec<_>>(), [0.25, 0.5, 0.75, 1.0]);
/// assert_eq!(quarters.steps(), 40);
/// assert!(Grid::at(&[0.5, 0.25]).is_err());
/// # Ok::<(), sde_paths::ParameterError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Grid {
    dates: Dates,
    pub(crate) substeps: u64,
}

#[derive(Clone, Debug, PartialEq)]
enum Dates {
    Even { horizon: f64, count: usize },
    Listed(Vec<f64>),
}

impl Grid {
    /// This many evenly spaced dates, of which the last is `horizon`. They take no memory.
    ///
    /// # Errors
    /// Unless `horizon` is between 1e-100 and 1e100, and there are from 1 to 2³² dates.
    pub fn even(horizon: f64, dates: usize) -> Result<Self, ParameterError> {
        check::within(NAME, "horizon", horizon, 1e-100, 1e100)?;
        check::within(NAME, "dates", dates as u64, 1, MAX_STEPS)?;
        Ok(Self { dates: Dates::Even { horizon, count: dates }, substeps: 1 })
    }

    /// These dates.
    ///
    /// # Errors
    /// Unless there is one at least, each is between 1e-100 and 1e100, and they increase.
    pub fn at(dates: &[f64]) -> Result<Self, ParameterError> {
        check::within(NAME, "dates.len()", dates.len() as u64, 1, MAX_STEPS)?;
        let mut before = 0.0;
        for (index, &date) in dates.iter().enumerate() {
            let rule = if index == 0 { "after the start" } else { "after the date before" };
            check::that(date > before, NAME, "dates", date, rule)
                .map_err(|error| error.with_limit(before))
                .and_then(|_| check::within(NAME, "dates", date, 1e-100, 1e100))
                .map_err(|error| error.at(index))?;
            before = date;
        }
        Ok(Self { dates: Dates::Listed(dates.to_vec()), substeps: 1 })
    }

    /// Takes this many equal steps from each date to the next.
    ///
    /// # Errors
    /// Unless that makes from 1 to 2³² steps in all.
    pub fn substeps(self, count: usize) -> Result<Self, ParameterError> {
        let most = MAX_STEPS / self.date_count() as u64;
        Ok(Self { substeps: check::within(NAME, "substeps", count as u64, 1, most)?, ..self })
    }

    /// The dates, without the start.
    pub fn dates(&self) -> impl ExactSizeIterator<Item = f64> + '_ {
        (0..self.date_count()).map(|index| self.date(index))
    }

    /// The steps of a path.
    pub fn steps(&self) -> u64 {
        self.date_count() as u64 * self.substeps
    }

    pub(crate) fn date_count(&self) -> usize {
        match &self.dates {
            Dates::Even { count, .. } => *count,
            Dates::Listed(dates) => dates.len(),
        }
    }

    #[inline(always)]
    pub(crate) fn date(&self, index: usize) -> f64 {
        match &self.dates {
            Dates::Even { horizon, count } => (index + 1) as f64 / *count as f64 * horizon,
            Dates::Listed(dates) => dates[index],
        }
    }

    /// The time from the date before to this one. On an even grid it has the same bits for all.
    #[inline(always)]
    pub(crate) fn span(&self, index: usize) -> f64 {
        match &self.dates {
            Dates::Even { horizon, count } => horizon / *count as f64,
            Dates::Listed(dates) => dates[index] - index.checked_sub(1).map_or(0.0, |i| dates[i]),
        }
    }

    pub(crate) fn is_even(&self) -> bool {
        matches!(self.dates, Dates::Even { .. })
    }

    pub(crate) fn horizon(&self) -> f64 {
        self.date(self.date_count() - 1)
    }

    /// The steps from one date to the next, once each has been halved `level` times.
    pub(crate) fn substeps_at(&self, level: u32) -> Result<u64, ParameterError> {
        let most = (MAX_STEPS / self.steps()).ilog2();
        Ok(self.substeps << check::within(NAME, "the level", level, 0, most)?)
    }
}
