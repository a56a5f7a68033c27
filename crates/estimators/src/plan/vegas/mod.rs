//! VEGAS with adaptive stratification.

mod cells;
mod map;
mod pass;
mod strata;

use crate::accumulators::Tally;
use crate::accumulators::joint::independent_sum;
use crate::domain::Region;
use crate::engine::{Plan, Step};
use crate::error::BoxedError;
use crate::estimate::extends_estimate;
use crate::layout::Layout;
use crate::model::{self, Model, OnArrays};
use crate::settings::Settings;
use crate::summary::Summary;
use crate::tolerance::Tolerance;
use crate::wire::{Reader, Writer};
use crate::{Domain, Error, Estimate, MonteCarlo, StopReason, Warning};
use dist_core::check;
use map::Map;
use pass::{Findings, Pass};
use std::borrow::Cow;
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
/// [`Error::NonFinite`] if a value is infinite or NaN, [`Error::Unsupported`] with shards,
/// and [`Error::Interrupted`] if the run is stopped during its first pass.
#[derive(Clone, Debug)]
#[must_use = "nothing is done until a method is called"]
pub struct Vegas {
    run: MonteCarlo,
    warm_up: Option<(u64, u64)>,
}

/// An [`Estimate`] by [`Vegas`], with the consistency of its passes.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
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
        let (run, region) = (&self.run, self.run.region(domain)?);
        check::within(NAME, "dimension", region.dimension(), 1, MAX_DIMENSION)?;
        let (tolerance, schedule) = (run.tolerance()?, Schedule::new(self)?);
        let block_size = run.chosen_block_size()?;
        run.follow(&Passes { run, region, model, tolerance, schedule, block_size })
    }
}

/// The run: passes, each through the map and the strata that those before have trained.
struct Passes<'a> {
    run: &'a MonteCarlo,
    region: Region,
    model: &'a dyn Model,
    tolerance: Option<Tolerance>,
    schedule: Schedule,
    block_size: Option<u64>,
}

struct State {
    /// That of the next pass.
    index: u64,
    /// The samples before it.
    offset: u64,
    map: Map,
    strata: Strata,
    measured: Option<Measured>,
}

impl Passes<'_> {
    fn pass<'a>(&'a self, state: &'a State) -> Pass<'a> {
        let (State { map, strata, .. }, samples) = (state, state.strata.samples());
        Pass {
            map,
            strata: Cow::Borrowed(strata),
            region: &self.region,
            model: self.model,
            layout: Layout::even(samples, self.block_size.unwrap_or(block_len(samples)), 1),
            offset: state.offset,
            trains: self.schedule.length(state.index + 1, state.offset + samples) > 0,
            last: None,
        }
    }
}

impl Plan for Passes<'_> {
    type State = State;
    type Summary = Findings;
    type Output = VegasEstimate;

    const NAME: &'static str = "VEGAS";

    fn settings(&self, settings: &mut Settings) {
        self.region.describe(settings.add("method", "vegas"));
        let Schedule { warm_up_passes, warm_up_samples, .. } = self.schedule;
        settings.add("warm-up", format_args!("{warm_up_passes} passes of {warm_up_samples}"));
    }

    fn start(&self) -> State {
        let (dimension, samples) = (self.region.dimension(), self.schedule.length(0, 0));
        let (map, strata) = (Map::new(dimension, samples), Strata::new(dimension, samples, None));
        State { index: 0, offset: 0, map, strata, measured: None }
    }

    fn encode(&self, state: &State, out: &mut Writer) {
        out.u64(state.index);
        out.u64(state.offset);
        state.map.encode(out);
        state.strata.encode(out);
        out.list(state.measured.as_slice(), |Measured { passes, tally }, out| {
            out.list(passes, |pass, out| {
                (pass.mean(), pass.std_error(), pass.samples(), pass.degrees_of_freedom())
                    .encode(out);
            });
            tally.encode(out);
        });
    }

    fn decode(&self, input: &mut Reader<'_>) -> Option<State> {
        let (index, offset, dimension) = (input.u64()?, input.u64()?, self.region.dimension());
        let (map, strata) = (Map::decode(input, dimension)?, Strata::decode(input, dimension)?);
        let mut measured = input.list(|input| {
            let passes = input.list(|input| {
                let (mean, error, samples, freedom) = Summary::decode(input)?;
                Estimate::new(mean, error, samples, freedom).ok()
            })?;
            Some(Measured { passes, tally: Tally::decode(input)? })
        })?;
        (offset.checked_add(strata.samples())? <= self.schedule.total).then(|| State {
            index,
            offset,
            map,
            strata,
            measured: measured.pop(),
        })
    }

    fn step<'a>(&'a self, state: &'a State) -> Result<Step<'a, Findings>, Error> {
        let seed = self.run.seed().child(state.index);
        Ok(Step { job: Box::new(self.pass(state)), seed, first: state.offset })
    }

    /// The first pass samples evenly, and the others where the integrand is large.
    fn kind(&self, state: &State) -> u64 {
        state.index.min(1)
    }

    fn absorb(&self, state: &State, found: Findings) -> Result<(State, Option<StopReason>), Error> {
        let (dimension, samples) = (self.region.dimension(), state.strata.samples());
        let (index, offset) = (state.index + 1, state.offset + samples);
        let estimate = self.pass(state).measure(&found)?;
        let measured = match state.measured.clone() {
            Some(mut so_far) if state.index > self.schedule.warm_up_passes => {
                so_far.passes.push(estimate);
                so_far.tally.merge(&found.tally);
                so_far
            }
            _ => Measured { passes: vec![estimate], tally: found.tally.clone() },
        };
        let estimate = measured.estimate(dimension, offset)?;
        let is_precise = measured.passes.len() as u64 >= MEASURED_PASSES
            && self.tolerance.is_some_and(|tolerance| tolerance.is_met(&estimate));
        let (next, mut map) = (self.schedule.length(index, offset), state.map.clone());
        let stop = is_precise
            .then_some(StopReason::Tolerance)
            .or((next == 0).then_some(StopReason::SampleLimit));
        let strata = if stop.is_some() {
            state.strata.clone()
        } else {
            if let Some(effective) = found.effective_samples() {
                map.refine(&found.seen, (samples, effective), next);
            }
            Strata::new(dimension, next, Some((state.strata.shape(), &found.demands)))
        };
        Ok((State { index, offset, map, strata, measured: Some(measured) }, stop))
    }

    fn replay(&self, state: &State, unit: u64) -> Result<Findings, Error> {
        let pass = Pass { last: Some(unit as u32), ..self.pass(state) };
        let block = pass.layout.block_of(state.strata.start_of_cell_with(unit));
        crate::engine::Job::worker(&pass)(pass.layout.block(block, self.step(state)?.seed))
    }

    fn samples(&self, state: &State) -> u64 {
        state.offset
    }

    fn headline(&self, state: &State) -> Option<Estimate> {
        state.measured.as_ref()?.estimate(self.region.dimension(), state.offset).ok()
    }

    fn output(
        &self,
        state: &State,
        part: Option<Findings>,
        reason: StopReason,
    ) -> Result<VegasEstimate, Error> {
        if let Some(part) = part.filter(|_| reason == StopReason::Replayed) {
            return Ok(VegasEstimate { estimate: part.tally.estimate()?, passes: Vec::new() });
        }
        let measured = state.measured.as_ref().ok_or(Error::Interrupted { reason })?;
        let estimate = measured.estimate(self.region.dimension(), state.offset)?;
        Ok(VegasEstimate { estimate, passes: measured.passes.clone() })
    }

    fn estimates<'a>(&self, output: &'a mut VegasEstimate) -> Vec<&'a mut Estimate> {
        vec![&mut output.estimate]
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
#[derive(Clone)]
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
