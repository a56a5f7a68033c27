//! The result of a bootstrap, and its intervals.

use super::jackknife::Jackknife;
use super::replicates::Values;
use crate::observed::{Name, TIE_IN_MAGNITUDE, TIE_IN_SPREAD};
use dist_core::check;
use estimators::special_fns::{normal_cdf, normal_quantile};
use estimators::{Error, Estimate, Warning};
use std::fmt;

const NAME: Name = "BootstrapEstimate";

/// The statistic is doubted if more resamples than this tie with the data. For a maximum, 63% do.
const MOST_TIES: f64 = 0.25;

/// The same if more than this lie on one side of the data. For the variance of 20 normal values,
/// about 60% do.
const MOST_ON_ONE_SIDE: f64 = 0.85;

/// A statistic of some data, with the law of its error as the bootstrap sees it.
///
/// It derefs to an [`Estimate`], whose `mean` is the statistic of the data and whose `std_error` is
/// the bootstrap's. That warns if the statistic moves in coarse steps or is strongly biased, if a few
/// elements dominate it, or if the blocks of a series are too short.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct BootstrapEstimate {
    estimate: Estimate,
    spread: Estimate,
    bias: Estimate,
    sorted: Vec<f64>,
    /// The share of the resamples whose statistic is below that of the data. Ties count half.
    share_below: f64,
    acceleration: Option<f64>,
}

impl BootstrapEstimate {
    pub(super) fn new(
        observed: f64,
        spread: Estimate,
        Values { resampled: mut sorted, left_out }: Values,
        jackknife: &Jackknife,
    ) -> Result<Self, Error> {
        sorted.sort_unstable_by(f64::total_cmp);
        let (count, sd, calls) = (sorted.len() as f64, spread.mean(), spread.samples());
        check::within(NAME, "the number of resamples", sorted.len(), 1, usize::MAX)?;
        // Quartiles, since a few wild values can make the standard deviation any size.
        let width = sorted[sorted.len() / 4 * 3] - sorted[sorted.len() / 4];
        let slack = f64::max(TIE_IN_SPREAD * width, TIE_IN_MAGNITUDE * observed.abs());
        let below = sorted.partition_point(|value| value - observed < -slack) as f64;
        let ties = sorted.partition_point(|value| value - observed <= slack) as f64 - below;
        let share_below = (below + ties / 2.0) / count;

        let doubt = if ties == count {
            Some(Warning::NoVariationLeft)
        } else if ties > MOST_TIES * count {
            Some(Warning::Custom(format!(
                "{:.0}% of the resamples tie with the data, as for an extreme or for few distinct \
                 values: take a smoother statistic; until then the intervals cannot be trusted",
                100.0 * ties / count
            )))
        } else {
            (share_below.max(1.0 - share_below) > MOST_ON_ONE_SIDE).then(|| {
                Warning::Custom(format!(
                    "{:.0}% of the resamples lie below the data, so the statistic is strongly \
                     biased or feels repeated elements: the intervals cannot be trusted",
                    100.0 * share_below
                ))
            })
        };
        let influence = jackknife.influence(observed, &left_out);
        let acceleration = influence.as_ref().map(|influence| influence.acceleration);
        let doubts = doubt.into_iter().chain(influence.into_iter().flat_map(|own| own.warnings));
        let estimate = Estimate::from_parts(observed, sd, calls, jackknife.freedom())?;
        let estimate = estimate.with_warnings(doubts).inheriting([&spread]);

        let bias = sorted.iter().map(|value| (value - observed) / count).sum();
        let bias = Estimate::from_parts(bias, sd / count.sqrt(), calls, count - 1.0)?;
        let bias = bias.inheriting([&spread]);
        Ok(Self { estimate, spread, bias, sorted, share_below, acceleration })
    }

    /// The standard error, with the error that comes from taking only so many resamples. Tolerances,
    /// progress and the trace follow it. The ends of a 95% interval are about four times as
    /// uncertain, and those of a BCa interval somewhat more.
    pub fn spread(&self) -> &Estimate {
        &self.spread
    }

    /// The mean over the resamples less the statistic of the data, with the error that comes from
    /// taking only so many.
    pub fn bias(&self) -> &Estimate {
        &self.bias
    }

    /// The statistic of each resample, in ascending order.
    pub fn replicates(&self) -> &[f64] {
        &self.sorted
    }

    /// The central `level` of the resamples' values, as `(low, high)`.
    ///
    /// # Errors
    /// Unless `level` is strictly between 0 and 1, with enough resamples for one in each tail.
    pub fn percentile_interval(&self, level: f64) -> Result<(f64, f64), Error> {
        let tail = self.tail(level)?;
        Ok((self.quantile(tail), self.quantile(1.0 - tail)))
    }

    /// The percentile interval, reflected in the statistic of the data.
    ///
    /// # Errors
    /// As for [`percentile_interval`](Self::percentile_interval).
    pub fn basic_interval(&self, level: f64) -> Result<(f64, f64), Error> {
        let ((low, high), observed) = (self.percentile_interval(level)?, self.mean());
        Ok((observed - (high - observed), observed - (low - observed)))
    }

    /// Efron's bias-corrected and accelerated interval, which allows for bias and skewness. Take this
    /// one by default. Its ends never go beyond the values of the resamples.
    ///
    /// # Errors
    /// As for [`percentile_interval`](Self::percentile_interval). Also if every resample lies on one
    /// side of the data, or the run ended before its jackknife did.
    pub fn bca_interval(&self, level: f64) -> Result<(f64, f64), Error> {
        let z = normal_quantile(self.tail(level)?);
        let refusal = |with| Error::unsupported("the BCa interval", with);
        let acceleration =
            self.acceleration.ok_or(refusal("a part of a run that lacks some of its jackknife"))?;
        let bias = normal_quantile(self.share_below);
        if !bias.is_finite() {
            return Err(refusal("a statistic whose resamples all lie on one side of the data"));
        }
        let end = |z: f64| {
            // Past its pole, the formula would come back from the other side.
            let divisor = (1.0 - acceleration * (bias + z)).max(f64::MIN_POSITIVE);
            self.quantile(normal_cdf(bias + (bias + z) / divisor))
        };
        Ok((end(z), end(-z)))
    }

    fn tail(&self, level: f64) -> Result<f64, Error> {
        check::that(level > 0.0 && level < 1.0, NAME, "level", level, "strictly between 0 and 1")?;
        let (tail, count) = ((1.0 - level) / 2.0, self.sorted.len());
        let (needed, rule) = ((1.0 / tail).round() - 1.0, "enough for one in each tail");
        check::that(count as f64 >= needed, NAME, "the number of resamples", count, rule)
            .map_err(|error| error.with_limit(needed))?;
        Ok(tail)
    }

    /// Between the order statistics, of which the k-th has k / (count + 1) below it on average.
    fn quantile(&self, probability: f64) -> f64 {
        let last = self.sorted.len() - 1;
        let place = (probability * (last + 2) as f64 - 1.0).clamp(0.0, last as f64);
        let (low, high) = (self.sorted[place as usize], self.sorted[last.min(place as usize + 1)]);
        low + place.fract() * (high - low)
    }
}

impl std::ops::Deref for BootstrapEstimate {
    type Target = Estimate;

    fn deref(&self) -> &Estimate {
        &self.estimate
    }
}

impl From<BootstrapEstimate> for Estimate {
    fn from(result: BootstrapEstimate) -> Self {
        result.estimate
    }
}

impl fmt::Display for BootstrapEstimate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.estimate.fmt(f)
    }
}
