//! Estimates from values that the user already has.

use crate::accumulators::{Tallier, Tally};
use crate::estimate::NAME;
use crate::layout::Layout;
use crate::summary::Summary;
use crate::{Autocorrelation, Error, Estimate, RunningCovariance, RunningMoments, Warning};
use dist_core::check;
use std::ops::RangeInclusive;

/// A shorter series can look independent however long its memory is.
const SHORTEST_CHECKED: usize = 50;

/// If batches understate the variance by this share, a 95% interval covers about 92%.
const MOST_DEFICIT: f64 = 0.2;

/// With fewer batches Student's interval grows very wide, and more would narrow it by under 2%.
const CHOSEN_BATCHES: RangeInclusive<usize> = 4..=64;

impl Estimate {
    /// The mean of independent values, with the same warnings as a run.
    ///
    /// # Errors
    /// If there are fewer than two values, or one is not finite.
    pub fn from_values(values: &[f64]) -> Result<Self, Error> {
        check::that(values.len() >= 2, NAME, "values.len()", values.len(), "at least 2")?;
        Ok(tally(values)?.final_estimate()?.with_unit(Some(1.0)))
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
    /// parts are usual. If the [`Autocorrelation`] shows that they are too short, the estimate
    /// carries a warning. [`from_correlated`](Self::from_correlated) chooses their number.
    ///
    /// # Errors
    /// Unless `batches` is from 2 to the length of the series, and every value is finite.
    pub fn from_series(series: &[f64], batches: usize) -> Result<Self, Error> {
        check::that(series.len() >= 2, NAME, "series.len()", series.len(), "at least 2")?;
        check::within(NAME, "batches", batches, 2, series.len())?;
        let whole = tally(series)?.estimate()?;
        Self::by_batches(series, &whole, &Autocorrelation::of(series)?, batches)
    }

    /// Like [`from_series`](Self::from_series), with as many batches as the [`Autocorrelation`]
    /// allows, from 4 to 64. Each is at least 5 autocorrelation times long, and together they
    /// understate the variance by at most 3%. If the series is too short for that, the estimate has
    /// 4 batches, and a warning unless those will do. So has a series that never moves, or one
    /// of fewer than 50 values.
    ///
    /// ```
    /// use estimators::{DefaultRng, Estimate, Seed, prng::uniform};
    ///
    /// // A chain that keeps nine tenths of its last value, and has the mean 5.
    /// let (mut rng, mut x): (DefaultRng, f64) = (Seed::new(1).rng(), 5.0);
    /// let step = || { x = 0.9 * x + uniform(&mut rng); x };
    /// let chain: Vec<f64> = std::iter::repeat_with(step).take(20_000).collect();
    /// let mean = Estimate::from_correlated(&chain)?;
    /// assert!((mean.mean() - 5.0).abs() < 4.0 * mean.std_error() && mean.warnings().is_empty());
    /// # Ok::<(), estimators::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there are fewer than two values, or one is not finite.
    pub fn from_correlated(series: &[f64]) -> Result<Self, Error> {
        let memory = Autocorrelation::of(series)?;
        let whole = tally(series)?.estimate()?;
        if whole.std_error() == 0.0 {
            let stuck = whole.warnings().is_empty().then_some(Warning::NearlyConstant { count: 0 });
            return Ok(Self::by_batches(series, &whole, &memory, 2)?.with_warnings(stuck));
        }
        let will_do = |&batches: &usize| {
            let len = series.len() as f64 / batches as f64;
            len >= 5.0 * memory.time().max(1.0) && memory.deficit(len) <= 0.03
        };
        let batches = CHOSEN_BATCHES.rev().find(will_do).unwrap_or(*CHOSEN_BATCHES.start());
        let found = Self::by_batches(series, &whole, &memory, batches.min(series.len()))?;
        let is_unchecked = series.len() < SHORTEST_CHECKED && found.warnings().is_empty();
        let correlation = memory.between_batches(series.len() as f64 / batches as f64);
        Ok(found.with_warnings(is_unchecked.then_some(Warning::CorrelatedBatches { correlation })))
    }

    /// `whole` is the estimate that takes the values for independent.
    fn by_batches(
        series: &[f64],
        whole: &Self,
        memory: &Autocorrelation,
        batches: usize,
    ) -> Result<Self, Error> {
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
        let seen = (neighbours.correlation(0, 1))
            .filter(|&correlation| correlation > 3.0 / (batches as f64).sqrt());
        // A few batches cannot show their correlation, but shorter stretches can.
        let len = count / batches as f64;
        let are_short = memory.is_significant()
            && (memory.deficit(len) > MOST_DEFICIT || memory.is_too_short());
        let correlated = (seen.or_else(|| are_short.then(|| memory.between_batches(len))))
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
