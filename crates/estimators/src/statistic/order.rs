//! Estimates from order statistics, and the doubts about them. One level and several share these.

use super::schema::Schema;
use crate::accumulators::levels::{Reading, ReplicatedLevels, Weights};
use crate::accumulators::pareto::{self, Tail};
use crate::accumulators::window::{Window, rank, rank_deviation};
use crate::warning::{FEW, Verdict};
use crate::{Error, Estimate, Warning};

/// Enough terms to reach the threshold of the longest tail that is fitted.
const ZEROS: usize = 1001;

fn few(count: u64) -> Option<Warning> {
    (count < FEW).then_some(Warning::FewInTail { count })
}

pub(super) fn quantile(window: &Window) -> Result<Estimate, Error> {
    let (count, p) = (window.count, window.probability);
    let (centre, deviation) = (rank(p, count), rank_deviation(p, count));
    let at_rank = |rank| window.at_rank(rank).ok_or(Error::Drift);
    let (quantile, ties) = at_rank(centre)?;
    let reach = (2.0 * deviation).ceil() as u64;
    let (first, last) = (centre.saturating_sub(reach).max(1), (centre + reach).min(count));
    let ((low, low_ties), (high, high_ties)) = (at_rank(first)?, at_rank(last)?);
    let error = if first == last {
        f64::INFINITY
    } else if ties.max(low_ties).max(high_ties) as f64 > deviation.max(1.0) {
        // Between large atoms there is no density. The interval must reach the next one.
        (high - quantile).max(quantile - low) / 1.9
    } else {
        (high - low) * (deviation / (last - first) as f64)
    };
    // A sum of m spacings is as uncertain as a standard deviation with m/2 degrees of freedom.
    let estimate = Estimate::new(quantile, error, count, (last - first) as f64 / 2.0)?;
    Ok(estimate.with_warnings(few((centre - 1).min(count - centre))))
}

/// Like [`quantile`], for a run that may stop at a tolerance. An interval within one atom has no width,
/// and one of many looks finds it so by chance. So the run waits until the next atom is twice as far.
pub(super) fn watched_quantile(window: &Window) -> Result<Estimate, Error> {
    let (estimate, count, p) = (quantile(window)?, window.count, window.probability);
    let (centre, reach) = (rank(p, count), (4.0 * rank_deviation(p, count)).ceil() as u64);
    let ends = [centre.saturating_sub(reach).max(1), (centre + reach).min(count)];
    let differs = |rank| window.at_rank(rank).is_none_or(|end| end.0 != estimate.mean());
    let is_close = estimate.std_error() == 0.0 && ends.into_iter().any(differs);
    Ok(estimate.with_verdict(Verdict { warning: None, is_close }))
}

/// The mean of the highest `tail` of the values, times `sign`. `shape` is their [`shape`], if it has
/// been fitted.
pub(super) fn shortfall(
    window: &Window,
    (tail, sign): (f64, f64),
    shape: Option<f64>,
) -> Result<Estimate, Error> {
    let (count, centre) = (window.count, rank(window.probability, window.count));
    let quantile = window.at_rank(centre).ok_or(Error::Drift)?.0;
    let (excesses, n) = (window.excesses(quantile), count as f64);
    // Σe² − (Σe)²/n, with the square of the norm taken out.
    let ratio = if excesses.norm > 0.0 { excesses.sum / excesses.norm } else { 0.0 };
    let spread = excesses.norm * ((1.0 - ratio * ratio / n).max(0.0) / (n - 1.0)).sqrt();
    let error = if count > 1 { spread / n.sqrt() / tail } else { f64::INFINITY };
    let mean = quantile + excesses.sum / n / tail;
    // Values that tie at an upper bound leave nothing above the quantile, and no doubt.
    let evidence = if excesses.count == 0 { count - centre } else { excesses.count };
    let estimate = Estimate::new(sign * mean + 0.0, error, count, (count - centre) as f64)?;
    Ok(estimate.with_warnings(doubts_of_excesses(shape, evidence, count)))
}

/// The Pareto shape k of the largest of `count` values.
pub(super) fn shape(largest: &Tail, count: u64) -> Option<f64> {
    pareto::pareto_k(&largest.descending(), count)
}

/// Whether a mean of this many terms, from a tail of shape `k`, is too skewed for its interval.
///
/// The runs that miss are those that lack their large terms, and so fit too light a tail. The line
/// was set by simulation with generalised Pareto tails of every shape, and from 32 to 3,000 terms: at
/// most 8% of the runs miss below it, and exponential tails stay below it.
fn is_too_skewed(k: f64, terms: f64) -> bool {
    k > 0.52 - 1.95 / terms.sqrt()
}

/// For the mean excess of `beyond` values out of `count`.
fn doubts_of_excesses(
    shape: Option<f64>,
    beyond: u64,
    count: u64,
) -> impl Iterator<Item = Warning> {
    let heavy = shape.filter(|&k| pareto::is_too_heavy(k, count));
    let is_thin = heavy.is_none() && shape.is_some_and(|k| is_too_skewed(k, beyond as f64));
    let thin = few(beyond).or(is_thin.then_some(Warning::FewInTail { count: beyond }));
    thin.into_iter().chain(heavy.map(|k| Warning::HeavyTails { tail_index: 1.0 / k }))
}

/// The estimates of weighted samples or of a design. `largest` has the values furthest into the tail
/// of an unweighted shortfall. Without it no tail is fitted, which saves most of the time.
pub(super) fn replicated(
    all: &ReplicatedLevels,
    largest: Option<&Tail>,
    schema: &Schema,
) -> Result<Vec<Estimate>, Error> {
    let mut all = all.clone();
    all.settle();
    let (request, count) = (all.request(), all.count());
    let fit = |own: &Tail| largest.and_then(|_| shape(own, count));
    let fit_terms = |index| {
        // The terms outside the tail are 0, and were not kept.
        let mut terms = largest.map(|_| all.largest_terms(index).clone())?;
        terms.extend(std::iter::repeat_n(0.0, ZEROS));
        shape(&terms, count)
    };
    let degenerate = |effective_sample_size: f64, shape: Option<f64>| Warning::DegenerateWeights {
        effective_sample_size,
        pareto_k: shape.unwrap_or(f64::INFINITY),
    };
    let judge = |effective: f64, shape: Option<f64>| {
        let is_heavy = |k| pareto::is_too_heavy(k, count) || is_too_skewed(k, effective);
        shape.is_some_and(is_heavy).then(|| degenerate(effective, shape))
    };
    let ((weights, effective), value_shape) = (all.weights(), largest.and_then(fit));
    let of_divisor = judge(effective, fit(weights));
    let excess =
        all.excess_weight().map(|mean_weight| Warning::UnnormalizedWeights { mean_weight });

    // Sobol points can cancel all the error but that of each replicate's few largest values.
    let of_replicates = (value_shape.zip(schema.replicates()))
        .filter(|&(k, replicates)| k > 0.0 && is_too_skewed(k, 4.0 * replicates as f64))
        .map(|(k, _)| Warning::HeavyTails { tail_index: 1.0 / k });

    let estimate = |index| {
        let Reading { value, error, freedom, evidence, is_cancelled } = match all.read(index)? {
            Ok(reading) => reading,
            Err(nearest) => {
                let warning = degenerate(effective, fit_terms(index));
                return Ok(
                    Estimate::new(nearest, f64::INFINITY, count, 0.0)?.with_warnings([warning])
                );
            }
        };
        let (mut estimate, beyond) =
            (Estimate::new(value, error, count, freedom)?, evidence.round() as u64);
        if request.weights == Weights::Equal {
            estimate.warn(doubts_of_excesses(value_shape, beyond, count));
            estimate.warn(of_replicates.clone().filter(|_| estimate.warnings().is_empty()));
        } else {
            let of_terms = || judge(evidence, fit_terms(index));
            estimate.warn(few(beyond).or_else(of_terms).or(of_divisor.clone()));
            estimate.warn(excess.clone());
        }
        Ok(estimate.with_warnings(is_cancelled.then_some(Warning::NoVariationLeft)))
    };
    (0..request.levels.len()).map(estimate).collect()
}
