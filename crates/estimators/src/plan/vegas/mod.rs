//! VEGAS with adaptive stratification.

mod cells;
mod map;
mod pass;
mod strata;

use crate::accumulators::Tally;
use crate::accumulators::joint::independent_sum;
use crate::error::BoxedError;
use crate::estimate::extends_estimate;
use crate::layout::Layout;
use crate::model::{self, Model, OnArrays};
use crate::summary::Summary;
use crate::{Domain, Error, Estimate, MonteCarlo, StopReason, Warning};
use dist_core::check;
use map::Map;
use pass::Pass;
use strata::Strata;

const NAME: &str = "Vegas";

/// The map, and each block's findings about it, then take 4 MiB.
const MAX_DIMENSION: usize = 256;

/// The samples in one pass. The longest has 2²⁰ cells, which bounds the memory of a run.
const SHORTEST_PASS: u64 = 16;
const LONGEST_PASS: u64 = 1 << 22;

/// By default this many passes warm up, on a quarter of the samples.
const WARM_UP_PASSES: u64 = 12;

/// The length of those passes in a run whose end is open.
const OPEN_WARM_UP: u64 = 4096;

/// The fewest passes that are measured, so that they can be checked against each other.
const MEASURED_PASSES: u64 = 4;

/// Passes that agree are reported as inconsistent this rarely.
const FALSE_ALARM: f64 = 1e-6;

/// VEGAS (Lepage, 1978 and 2021): importance sampling that learns its density, on top of strata that
/// learn where to spend their points. It suits integrands with peaks, in up to about 20 dimensions,
/// and does best if the peaks are aligned with the axes.
///
/// The run is a series of passes, each shaped by those before. The first only warm up. The rest are
/// averaged with weights that depend on their lengths alone, not on their estimated errors, so the
/// adaptation brings no bias. A peak that no sample hits is missed without a sign.
///
/// ```
/// use estimators::{MonteCarlo, special_fns::exp};
///
/// let run = MonteCarlo::new(42).samples(200_000);
/// let peak = run.vegas().integrate([(-5.0, 5.0); 4], |x| exp(-x.map(|x| x * x).iter().sum::<f64>()))?;
/// assert!((peak.mean() / 9.869604 - 1.0).abs() < 2e-3);
/// assert!(peak.p_value().unwrap() > 0.001);
/// # Ok::<(), estimators::Error>(())
/// ```
///
/// The run's samples count every evaluation, warm-up included, and must be at least 1,024. With a
/// tolerance or no cap on the samples, passes start short and grow. A pass that is cut short is dropped.
///
/// Every method returns [`Error::Parameter`] for more than 256 dimensions or another broken limit,
/// [`Error::NonFinite`] if a value is infinite or NaN, [`Error::Unsupported`] with a checkpoint, a
/// shard or a replay, and [`Error::Interrupted`] if the run is stopped during its first pass.
#[derive(Clone, Debug)]
#[must_use = "nothing is done until a method is called"]
pub struct Vegas {
    run: MonteCarlo,
    warm_up: Option<(u64, u64)>,
}

/// An [`Estimate`] by [`Vegas`], with the consistency of its passes.
#[derive(Clone, Debug, PartialEq)]
pub struct VegasEstimate {
    estimate: Estimate,
    passes: Vec<Estimate>,
}
extends_estimate!(VegasEstimate);

impl VegasEstimate {
    /// The estimate from each pass that was measured. If the run was stopped before any was, this is
    /// the last pass of the warm-up.
    pub fn passes(&self) -> &[Estimate] {
        &self.passes
    }

    /// χ² of the passes about their common mean, for each degree of freedom. It is near 1 if their
    /// error bars are right, and `None` with a single pass.
    pub fn chi_squared_per_freedom(&self) -> Option<f64> {
        consistency(&self.passes).map(|(chi_squared, freedom)| chi_squared / freedom)
    }

    /// The chance of a χ² at least that large, which Lepage calls Q. Below 10⁻⁶, there is a warning.
    pub fn p_value(&self) -> Option<f64> {
        p_value(&self.passes)
    }
}

impl MonteCarlo {
    /// Integrates by [`Vegas`], which adapts its points to the integrand.
    pub fn vegas(&self) -> Vegas {
        Vegas { run: self.clone(), warm_up: None }
    }
}

impl Vegas {
    /// Sets how many passes warm up, and the samples in each, from 16 to 2²². The default is 12 passes
    /// that share a quarter of the samples, and take at most 4,096 each if passes start short.
    ///
    /// A narrow peak in many dimensions needs more passes; several peaks need longer ones.
    pub fn warm_up(self, passes: u64, samples: u64) -> Self {
        Self { warm_up: Some((passes, samples)), ..self }
    }

    /// Estimates the integral of `f` over a box, like [`MonteCarlo::integrate`].
    ///
    /// # Errors
    /// See [`Vegas`].
    pub fn integrate<const D: usize>(
        &self,
        bounds: [(f64, f64); D],
        f: impl Fn([f64; D]) -> f64 + Sync,
    ) -> Result<VegasEstimate, Error> {
        self.adapt(bounds.into(), &OnArrays(bounds, f))
    }

    /// Like [`integrate`](Self::integrate), for a closure that can fail.
    ///
    /// # Errors
    /// Also [`Error::Closure`].
    pub fn try_integrate<const D: usize, E: Into<BoxedError>>(
        &self,
        bounds: [(f64, f64); D],
        f: impl Fn([f64; D]) -> Result<f64, E> + Sync,
    ) -> Result<VegasEstimate, Error> {
        self.adapt(bounds.into(), &OnArrays(bounds, f))
    }

    /// Estimates the integral of `f` over any [`Domain`].
    ///
    /// # Errors
    /// See [`Vegas`].
    pub fn integrate_dyn(
        &self,
        domain: impl Into<Domain>,
        f: impl Fn(&[f64]) -> f64 + Sync,
    ) -> Result<VegasEstimate, Error> {
        let domain = domain.into();
        self.adapt(domain.clone(), &model::point(domain, f))
    }

    /// Like [`integrate_dyn`](Self::integrate_dyn), for a closure that can fail.
    ///
    /// # Errors
    /// Also [`Error::Closure`].
    pub fn try_integrate_dyn<E: Into<BoxedError>>(
        &self,
        domain: impl Into<Domain>,
        f: impl Fn(&[f64]) -> Result<f64, E> + Sync,
    ) -> Result<VegasEstimate, Error> {
        let domain = domain.into();
        self.adapt(domain.clone(), &model::point(domain, f))
    }

    fn adapt(&self, domain: Domain, model: &dyn Model) -> Result<VegasEstimate, Error> {
        let (run, region) = (&self.run, &self.run.region(domain)?);
        let dimension = check::within(NAME, "dimension", region.dimension(), 1, MAX_DIMENSION)?;
        let (mut passes, tolerance) = (run.passes("VEGAS")?, run.tolerance()?);
        let (schedule, block_size) = (Schedule::new(self)?, run.chosen_block_size()?);

        let (mut offset, mut samples) = (0, schedule.length(0, 0));
        let (mut map, mut strata) =
            (Map::new(dimension, samples), Strata::new(dimension, samples, None));
        let (mut measured, mut stop_reason) = (None::<Measured>, StopReason::SampleLimit);
        for index in 0.. {
            let next = schedule.length(index + 1, offset + samples);
            let layout = Layout::even(samples, block_size.unwrap_or(block_len(samples)), 1);
            let pass = Pass {
                map: &map,
                strata: &strata,
                region,
                model,
                layout,
                offset,
                trains: next > 0,
            };
            let (found, stop) = passes.run(&pass, run.seed().child(index))?;
            if found.demands.len() < strata.cells() {
                stop_reason = stop.unwrap_or(stop_reason);
                break;
            }
            offset += samples;

            let (estimate, tally) = (pass.measure(&found)?, found.tally.clone());
            let so_far = match &mut measured {
                Some(so_far) if index > schedule.warm_up_passes => {
                    so_far.passes.push(estimate);
                    so_far.tally.merge(&tally);
                    so_far
                }
                slot => slot.insert(Measured { passes: vec![estimate], tally }),
            };
            let estimate = so_far.estimate(dimension, offset)?;
            passes.report(&estimate);
            let enough = so_far.passes.len() as u64 >= MEASURED_PASSES;
            if enough && tolerance.is_some_and(|tolerance| tolerance.is_met(&estimate)) {
                stop_reason = StopReason::Tolerance;
                break;
            }
            if next == 0 {
                break;
            }
            if let Some(stop) = stop {
                stop_reason = stop;
                break;
            }
            if let Some(effective) = found.effective_samples() {
                map.refine(&found.seen, (samples, effective), next);
            }
            strata = Strata::new(dimension, next, Some((strata.shape(), &found.demands)));
            samples = next;
        }
        let measured = measured.ok_or(Error::Interrupted { reason: stop_reason })?;
        let estimate = passes.finish(measured.estimate(dimension, offset)?, stop_reason);
        Ok(VegasEstimate { estimate, passes: measured.passes })
    }
}

/// Blocks are long, as each clears and merges a copy of the map's bins.
fn block_len(samples: u64) -> u64 {
    samples.div_ceil(8).clamp(SHORTEST_PASS, 1 << 14)
}

/// The lengths of the passes, which depend on the settings alone.
struct Schedule {
    total: u64,
    /// Whether the run ends by its tolerance or its time limit, instead of its samples.
    open: bool,
    warm_up_passes: u64,
    warm_up_samples: u64,
}

impl Schedule {
    fn new(Vegas { run, warm_up }: &Vegas) -> Result<Self, Error> {
        let total = check::within(NAME, "samples", run.sample_cap(), 1024, u64::MAX)?;
        let open = run.tolerance()?.is_some() || total == u64::MAX;
        let longest = if open { OPEN_WARM_UP } else { LONGEST_PASS };
        let (passes, samples) =
            warm_up.unwrap_or((WARM_UP_PASSES, (total / 4 / WARM_UP_PASSES).min(longest)));
        check::within(NAME, "the samples of a warm-up pass", samples, SHORTEST_PASS, LONGEST_PASS)?;
        let room = total - MEASURED_PASSES * SHORTEST_PASS;
        let (used, rule) = (passes.saturating_mul(samples), "at most what the run's samples leave");
        check::that(used <= room, NAME, "the warm-up in all", used, rule)
            .map_err(|error| error.with_limit(room))?;
        Ok(Self { total, open, warm_up_passes: passes, warm_up_samples: samples })
    }

    /// The length of a pass that comes after `done` samples. It is 0 if none are left.
    fn length(&self, index: u64, done: u64) -> u64 {
        let Some(measured) = index.checked_sub(self.warm_up_passes) else {
            return self.warm_up_samples;
        };
        let longest = if self.open {
            (done / 4).clamp(self.warm_up_samples, LONGEST_PASS)
        } else {
            LONGEST_PASS
        };
        let left = self.total - done;
        let passes = left.div_ceil(longest.max(2 * SHORTEST_PASS));
        left / passes.max(MEASURED_PASSES.saturating_sub(measured)).max(1)
    }
}

/// The passes that count, and the values of them all.
struct Measured {
    passes: Vec<Estimate>,
    tally: Tally,
}

impl Measured {
    fn estimate(&self, dimension: usize, samples: u64) -> Result<Estimate, Error> {
        // On a smooth integrand, the variance of n stratified samples falls as n^−(1 + 2/d).
        let weight = |pass: &Estimate| {
            special_fns::scalar::pow(pass.samples() as f64, 1.0 + 2.0 / dimension as f64)
        };
        let total: f64 = self.passes.iter().map(weight).sum();
        let parts = self.passes.iter().map(|pass| (weight(pass) / total, pass));
        let disagreement = p_value(&self.passes).filter(|&p| p < FALSE_ALARM);
        Ok((independent_sum(parts)?.with_samples(samples))
            .with_warnings(self.tally.warnings())
            .with_warnings(disagreement.map(|p_value| Warning::InconsistentPasses { p_value })))
    }
}

/// χ² and its degrees of freedom.
fn consistency(passes: &[Estimate]) -> Option<(f64, f64)> {
    let freedom = passes.len().checked_sub(1).filter(|&freedom| freedom > 0)? as f64;
    // Passes cannot agree to better than their rounding.
    let error = |pass: &Estimate| {
        pass.std_error().max(16.0 * f64::EPSILON * pass.mean().abs()).max(f64::MIN_POSITIVE)
    };
    let least = passes.iter().map(error).fold(f64::INFINITY, f64::min);
    let square = |x: f64| x * x;
    let total: f64 = passes.iter().map(|pass| square(least / error(pass))).sum();
    let mean: f64 =
        passes.iter().map(|pass| square(least / error(pass)) / total * pass.mean()).sum();
    Some((passes.iter().map(|pass| square((pass.mean() - mean) / error(pass))).sum(), freedom))
}

fn p_value(passes: &[Estimate]) -> Option<f64> {
    consistency(passes)
        .map(|(chi_squared, freedom)| special_fns::gamma_q(freedom / 2.0, chi_squared / 2.0))
}
