//! Estimates from values that the user already has.

use crate::accumulators::{Tallier, Tally};
use crate::estimate::NAME;
use crate::layout::Layout;
use crate::summary::Summary;
use crate::{Error, Estimate, RunningCovariance, RunningMoments, Warning};
use dist_core::check;

impl Estimate {
    /// The mean of independent values, with the same warnings as a run.
    ///
    /// # Errors
    /// If there are fewer than two values, or one is not finite.
    pub fn from_values(values: &[f64]) -> Result<Self, Error> {
        check::that(values.len() >= 2, NAME, "values.len()", values.len(), "at least 2")?;
        Ok(tally(values)?.estimate()?.with_unit(Some(1.0)))
    }

    /// The mean of the independent values that an accumulator has seen. It carries no warnings, as
    /// moments do not show the tails.
    ///
    /// # Errors
    /// If there were fewer than two values, or one was not finite.
    pub fn from_moments(moments: &RunningMoments) -> Result<Self, Error> {
        let count = moments.count();
        check::that(count >= 2, NAME, "moments.count()", count, "at least 2")?;
        let finite =
            |name, value: Option<f64>| check::finite(NAME, name, value.unwrap_or(f64::NAN));
        let mean = finite("moments.mean()", moments.mean())?;
        Self::new(
            mean,
            finite("moments.std_error()", moments.std_error())?,
            count,
            (count - 1) as f64,
        )
    }

    /// The mean of a stationary, correlated series such as a Markov chain, by batch means.
    ///
    /// The series is cut into `batches` consecutive parts of nearly equal length, whose means are
    /// taken as independent. So each part must be much longer than the series' memory; 20 to 50
    /// parts are usual. If their means are clearly correlated, the estimate carries a warning.
    ///
    /// # Errors
    /// Unless `batches` is from 2 to the length of the series, and every value is finite.
    pub fn from_series(series: &[f64], batches: usize) -> Result<Self, Error> {
        check::that(series.len() >= 2, NAME, "series.len()", series.len(), "at least 2")?;
        check::within(NAME, "batches", batches, 2, series.len())?;
        let whole = tally(series)?.estimate()?;
        let (count, unit) = (series.len() as f64, whole.std_error().max(f64::MIN_POSITIVE));

        // Each batch's deviation from the mean, weighted so that all have the same variance, in
        // units that keep its square in range.
        let cut = |batch: usize| (series.len() as u128 * batch as u128 / batches as u128) as usize;
        let deviations: Vec<f64> = (0..batches)
            .map(|batch| {
                let part = &series[cut(batch)..cut(batch + 1)];
                let sum: f64 = part.iter().map(|value| (value - whole.mean()) / unit).sum();
                sum / (part.len() as f64).sqrt()
            })
            .collect();
        let freedom = (batches - 1) as f64;
        let squares: f64 = deviations.iter().map(|deviation| deviation * deviation).sum();
        let error = (squares / freedom / count).sqrt() * unit;

        let mut neighbours = RunningCovariance::new(2)?;
        deviations.windows(2).try_for_each(|pair| neighbours.push(pair))?;
        // Between independent batches the correlation has a standard deviation near 1/√batches.
        let correlated = (neighbours.correlation(0, 1))
            .filter(|&correlation| correlation > 3.0 / (batches as f64).sqrt())
            .map(|correlation| Warning::CorrelatedBatches { correlation });
        let estimate = Self::new(whole.mean(), error, whole.samples(), freedom)?;
        Ok(estimate.with_warnings(whole.warnings().iter().cloned()).with_warnings(correlated))
    }
}

/// Summarises values in the blocks of a run, on which the view of the tails relies.
fn tally(values: &[f64]) -> Result<Tally, Error> {
    let layout = Layout::growing(values.len() as u64, 1);
    let block = |index| {
        let mut tallier = Tallier::new();
        let first = layout.start(index);
        let part = &values[first as usize..layout.start(index + 1) as usize];
        tallier.add(part).map_err(|error| Error::non_finite(first, part).unwrap_or(error))?;
        Ok::<_, Error>(tallier.finish())
    };
    let mut total = block(0)?;
    for index in 1..layout.blocks() {
        total.merge(&block(index)?);
    }
    Ok(total)
}
