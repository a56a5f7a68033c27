//! How long a series remembers its past.

use super::scale::peak;
use super::sums::{centre, sum_pairs};
use crate::Error;
use dist_core::check;
use special_fns::scalar::log;

/// A longer memory is measured on the means of blocks, which keeps the work linear in the length.
const MOST_LAGS: usize = 64;

/// How many values make one of the next coarser series.
const COARSENING: usize = 4;

/// A coarser series has at least this many values.
const FEWEST_BLOCKS: usize = 32;

/// A series with fewer effective values than this does not show how long its memory is.
const FEWEST_EFFECTIVE: f64 = 12.0;

/// The memory of a stationary series, such as a Markov chain, and how many independent values the
/// series is worth.
///
/// The autocorrelations are added up by Geyer's initial monotone sequence ("Practical Markov chain
/// Monte Carlo", 1992). That is done again on the means of ever longer blocks, which shows a slow, weak
/// drift under fast noise, and keeps the time linear in the length. The result is rough below about 100
/// effective values, and too high if the series is shorter than its memory.
///
/// ```
/// use estimators::{Autocorrelation, DefaultRng, Seed, prng::uniform};
///
/// // With a correlation of ρ from one value to the next, the time is (1 + ρ)/(1 − ρ).
/// let (mut rng, mut x): (DefaultRng, f64) = (Seed::new(1).rng(), 2.5);
/// let step = || { x = 0.8 * x + uniform(&mut rng); x };
/// let chain: Vec<f64> = std::iter::repeat_with(step).take(90_000).collect();
/// let memory = Autocorrelation::of(&chain)?;
/// assert!((memory.time() - 9.0).abs() < 1.0);
/// assert!((memory.effective_sample_size() - 10_000.0).abs() < 1000.0);
/// # Ok::<(), estimators::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Autocorrelation {
    len: usize,
    time: f64,
    /// The length of the blocks whose means were used.
    block: f64,
    /// Those of the blocks' means, from the lag 0 on.
    correlations: Vec<f64>,
    is_significant: bool,
    /// That of the values.
    skewness: f64,
}

impl Autocorrelation {
    /// Measures a series. One that never moves counts as a single value.
    ///
    /// # Errors
    /// If there are fewer than two values, or one is not finite.
    pub fn of(series: &[f64]) -> Result<Self, Error> {
        let len = series.len();
        check::that(len >= 2, "Autocorrelation", "series.len()", len, "at least 2")?;
        let unit = peak(series).max(f64::MIN_POSITIVE);
        if let Some(error) = Error::non_finite(0, series) {
            return Err(error);
        }
        let mut values: Vec<f64> = series.iter().map(|x| x / unit).collect();
        let variance = centre_and_variance(&mut values);
        let mut found = Self {
            len,
            time: len as f64,
            block: 1.0,
            correlations: vec![1.0],
            is_significant: false,
            skewness: 0.0,
        };
        if variance == 0.0 {
            return Ok(found);
        }

        let [cubes, _] = sum_pairs(&values, &values, |x, _| [x * x * x, 0.0]);
        found.skewness = cubes / len as f64 / (variance * variance.sqrt());

        let (mut block, mut own_variance, mut is_settled) = (1.0, variance, false);
        while own_variance > 0.0 {
            let is_last = values.len() / COARSENING < FEWEST_BLOCKS;
            let is_significant = neighbours_are_correlated(&values, own_variance);
            if !is_settled || is_significant {
                let lags = if is_last { values.len() } else { MOST_LAGS };
                let (correlations, has_ended) = initial_sequence(&values, own_variance, lags);
                let time =
                    block * own_variance / variance * within_batches(&correlations, f64::INFINITY);
                // A coarser series is noisier, so it must show clearly more to be believed.
                if !is_settled || time > 1.3 * found.time {
                    let is_significant = is_significant || found.is_significant;
                    found = Self { time, block, correlations, is_significant, ..found };
                    is_settled = has_ended;
                }
            }
            if is_last {
                break;
            }
            let blocks = values.as_chunks::<COARSENING>().0.iter();
            values = blocks.map(|block| block.iter().sum::<f64>() / COARSENING as f64).collect();
            (block, own_variance) = (block * COARSENING as f64, centre_and_variance(&mut values));
        }
        // A series that alternates can seem to be worth any number of values. The bound is that of
        // Vehtari, Gelman, Simpson, Carpenter and Bürkner (2021).
        let shortest = (std::f64::consts::LN_10 / log(len as f64)).min(1.0);
        Ok(Self { time: found.time.clamp(shortest, len as f64), ..found })
    }

    /// The integrated autocorrelation time τ = 1 + 2 Σ ρₖ, in steps. The variance of the series' mean
    /// is τ times that of as many independent values.
    pub fn time(&self) -> f64 {
        self.time
    }

    /// The length over the [`time`](Self::time): how many independent values would give as precise a
    /// mean. It exceeds the length if neighbours tend to fall on opposite sides of the mean.
    pub fn effective_sample_size(&self) -> f64 {
        self.len as f64 / self.time
    }

    /// Whether independent values would hardly have shown this much memory.
    pub(crate) fn is_significant(&self) -> bool {
        self.is_significant
    }

    /// Whether it has too few effective values for any interval. A skewed series needs more: 25 γ² by
    /// Cochran's rule, and 40 γ² since a series that has missed its long spells understates both.
    pub(crate) fn is_too_short(&self) -> bool {
        self.effective_sample_size() < FEWEST_EFFECTIVE + 40.0 * self.skewness * self.skewness
    }

    /// The share of the variance of the mean that batches of this length leave out.
    pub(crate) fn deficit(&self, len: f64) -> f64 {
        1.0 - self.shown_by(len) / self.shown_by(f64::INFINITY).max(f64::MIN_POSITIVE)
    }

    /// The correlation between the means of neighbouring batches of this length.
    pub(crate) fn between_batches(&self, len: f64) -> f64 {
        let len = len.max(self.block);
        (self.shown_by(2.0 * len) / self.shown_by(len) - 1.0).clamp(0.0, 1.0)
    }

    fn shown_by(&self, len: f64) -> f64 {
        within_batches(&self.correlations, len / self.block)
    }
}

/// `len` times the variance of the mean of so many values, over that of one.
fn within_batches(correlations: &[f64], len: f64) -> f64 {
    let terms = correlations.iter().enumerate().skip(1);
    1.0 + 2.0 * terms.map(|(lag, rho)| rho * (1.0 - lag as f64 / len).max(0.0)).sum::<f64>()
}

/// Takes the mean from the values, and returns the mean of their squares.
fn centre_and_variance(values: &mut [f64]) -> f64 {
    let mean = centre(values);
    values.iter_mut().for_each(|x| *x -= mean);
    covariance(values, 0)
}

fn covariance(values: &[f64], lag: usize) -> f64 {
    let (earlier, later) = (&values[..values.len() - lag], &values[lag..]);
    let [sum, _] = prng::simd::vectorize(
        #[inline(always)]
        || sum_pairs(earlier, later, |x, y| [x * y, 0.0]),
    );
    sum / values.len() as f64
}

/// Von Neumann's test of successive differences (1941), at three standard deviations.
fn neighbours_are_correlated(values: &[f64], variance: f64) -> bool {
    let (len, first, last) = (values.len() as f64, values[0], values[values.len() - 1]);
    let correlation =
        (covariance(values, 1) + (first * first + last * last) / (2.0 * len)) / variance;
    len > 2.0 && correlation > 3.0 * ((len - 2.0) / (len * len - 1.0)).sqrt()
}

/// The correlations for as long as the sums of their pairs are positive, cut down so that those sums
/// never rise, and whether that ended within so many `lags`.
fn initial_sequence(values: &[f64], variance: f64, lags: usize) -> (Vec<f64>, bool) {
    let (mut correlations, mut ceiling) = (Vec::new(), f64::INFINITY);
    for lag in (0..lags - 1).step_by(2) {
        let pair = [lag, lag + 1].map(|lag| covariance(values, lag) / variance);
        let sum = pair[0] + pair[1];
        if sum <= 0.0 && lag > 0 {
            return (correlations, true);
        }
        correlations.extend(pair.map(|rho| if sum > ceiling { rho * ceiling / sum } else { rho }));
        ceiling = ceiling.min(sum);
    }
    (correlations, false)
}
