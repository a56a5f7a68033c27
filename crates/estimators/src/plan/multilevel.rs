//! Multilevel Monte Carlo.

use crate::accumulators::Tally;
use crate::accumulators::joint::independent_sum;
use crate::engine::{Plan, Step};
use crate::error::BoxedError;
use crate::estimate::extends_estimate;
use crate::layout::Layout;
use crate::model::{self, Model, Outcome};
use crate::pipeline::Pipeline;
use crate::settings::Settings;
use crate::source::Scheme;
use crate::statistic::PlainMean;
use crate::summary::Summary;
use crate::tolerance::Tolerance;
use crate::wire::{Reader, Writer};
use crate::{Error, Estimate, MonteCarlo, StopReason, Warning};
use dist_core::check;
use prng::DefaultRng;

const NAME: &str = "Multilevel";

/// The levels that a run starts with: the fewest that show how fast the corrections shrink.
const FIRST_LEVELS: usize = 3;

/// The samples with which each of those starts, and with which a later level does.
const FIRST_SAMPLES: u64 = 1000;
const LATER_SAMPLES: u64 = 100;

/// The share of the error that the bias may take. Its square, ¼, is Giles's θ.
const BIAS_SHARE: f64 = 0.5;

/// A level grows at most this many times in one round, as its variance is only estimated.
const FASTEST_GROWTH: u64 = 16;

/// A level with a warning gets more samples, in case that clears it, until it has this many.
const PATIENCE: u64 = 1 << 20;

/// Multilevel Monte Carlo (Giles, 2008): the limit of E\[Pₗ\], for approximations P₀, P₁, … that get
/// finer and dearer, as E\[P₀\] + Σ E\[Pₗ − Pₗ₋₁\]. Most samples go to the cheap levels. Levels are added
/// until the bias that is left is within half of the error allowed.
///
/// The run needs a tolerance. Its samples, counted over all levels, are a cap of at least 3,000.
///
/// ```
/// use estimators::MonteCarlo;
///
/// // E[X(1)] = e^0.05 for dX = 0.05·X·dt + 0.2·X·dW, by Euler's scheme with 2^level steps.
/// let normal = gauss::Normal::new(0.0, 1.0)?;
/// let run = MonteCarlo::new(42).abs_tolerance(2e-3);
/// let mean = run.multilevel().simulate(|rng, level| {
///     let dt = 1.0 / f64::from(1 << level);
///     let mut step = || 0.05 * dt + 0.2 * dt.sqrt() * normal.sample(rng);
///     if level == 0 {
///         return 1.0 + step();
///     }
///     // The coarse path takes two of the fine path's steps at once.
///     let (mut fine, mut coarse) = (1.0, 1.0);
///     for _ in 0..1 << (level - 1) {
///         let (first, second) = (step(), step());
///         fine *= (1.0 + first) * (1.0 + second);
///         coarse *= 1.0 + first + second;
///     }
///     fine - coarse
/// })?;
/// assert!((mean.mean() - 1.051271).abs() < 4.0 * mean.std_error());
/// # Ok::<(), estimators::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use = "nothing is done until a method is called"]
pub struct Multilevel {
    run: MonteCarlo,
    cost_growth: f64,
    bias_decay: Option<f64>,
    max_level: u32,
}

/// An [`Estimate`] by [`Multilevel`]. Its standard error is the root of the mean squared error: it
/// holds the estimated [`bias`](Self::bias) as well as the noise of the samples.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct MultilevelEstimate {
    estimate: Estimate,
    levels: Vec<Estimate>,
    #[cfg_attr(feature = "serde", serde(with = "crate::serial"))]
    bias: f64,
    #[cfg_attr(feature = "serde", serde(with = "crate::serial"))]
    cost: f64,
}
extends_estimate!(MultilevelEstimate);

impl MultilevelEstimate {
    /// The estimate of E\[P₀\], and then of each correction.
    pub fn levels(&self) -> &[Estimate] {
        &self.levels
    }

    /// The size of the corrections beyond the last level, extrapolated from the last three. It is
    /// infinite if the run was stopped before it had three levels.
    pub fn bias(&self) -> f64 {
        self.bias
    }

    /// The work done, counted in samples of level 0.
    pub fn cost(&self) -> f64 {
        self.cost
    }
}

impl MonteCarlo {
    /// Estimates the limit of ever finer simulations by [`Multilevel`] Monte Carlo.
    pub fn multilevel(&self) -> Multilevel {
        Multilevel { run: self.clone(), cost_growth: 2.0, bias_decay: None, max_level: 20 }
    }
}

impl Multilevel {
    /// Sets how many times dearer a sample is than one of the level before, from 1 to 1,024. The default
    /// is 2, as when each level halves a time step.
    pub fn cost_growth(self, factor: f64) -> Self {
        Self { cost_growth: factor, ..self }
    }

    /// Sets how many times smaller the bias is than at the level before, above 1: it is 2 for a scheme
    /// of weak order 1 whose steps halve. By default it is fitted, between √2 and 2.
    pub fn bias_decay(self, factor: f64) -> Self {
        Self { bias_decay: Some(factor), ..self }
    }

    /// Sets the finest level that may be used, from 2 to 63. The default is 20. If its bias is too
    /// large, the run ends with [`StopReason::LevelLimit`] and a warning.
    pub fn max_level(self, level: u32) -> Self {
        Self { max_level: level, ..self }
    }

    /// `correction(rng, level)` returns P₀ at level 0, and otherwise Pₗ − Pₗ₋₁ with both computed from
    /// the same random numbers.
    ///
    /// # Errors
    /// If the run has no tolerance or a setting is out of range; [`Error::Unsupported`] with
    /// shards; [`Error::NonFinite`] if a value is infinite or NaN.
    pub fn simulate(
        &self,
        correction: impl Fn(&mut DefaultRng, u32) -> f64 + Sync,
    ) -> Result<MultilevelEstimate, Error> {
        self.refine(&|level| on_level(&correction, level))
    }

    /// Like [`simulate`](Self::simulate), for a closure that can fail.
    ///
    /// # Errors
    /// Also [`Error::Closure`].
    pub fn try_simulate<E: Into<BoxedError>>(
        &self,
        correction: impl Fn(&mut DefaultRng, u32) -> Result<f64, E> + Sync,
    ) -> Result<MultilevelEstimate, Error> {
        self.refine(&|level| on_level(&correction, level))
    }

    fn check(&self) -> Result<Tolerance, Error> {
        check::within(NAME, "cost_growth", self.cost_growth, 1.0, 1024.0)?;
        check::within(NAME, "max_level", self.max_level, FIRST_LEVELS as u32 - 1, 63)?;
        if let Some(decay) = self.bias_decay {
            check::that(
                decay > 1.0 && decay.is_finite(),
                NAME,
                "bias_decay",
                decay,
                "finite and above 1",
            )?;
        }
        let least = FIRST_LEVELS as u64 * FIRST_SAMPLES;
        check::within(NAME, "samples", self.run.sample_cap(), least, u64::MAX)?;
        let missing =
            Error::Unsupported { what: "multilevel", with: "a run that has no tolerance" };
        self.run.tolerance()?.ok_or(missing)
    }

    fn refine<'a>(
        &self,
        models: &dyn Fn(u32) -> Box<dyn Model + 'a>,
    ) -> Result<MultilevelEstimate, Error> {
        let tolerance = self.check()?;
        let models = (0..=self.max_level).map(models).collect();
        self.run.follow(&Rounds { options: self, tolerance, models })
    }

    fn costs(&self) -> impl Iterator<Item = f64> {
        std::iter::successors(Some(1.0), |cost| Some(cost * self.cost_growth))
    }

    fn assess(&self, tallies: &[Tally]) -> Result<MultilevelEstimate, Error> {
        let levels = tallies.iter().map(Tally::estimate).collect::<Result<Vec<_>, _>>()?;
        let bias =
            if levels.len() < FIRST_LEVELS { f64::INFINITY } else { self.bias(&levels[1..]) };
        let sum = independent_sum(levels.iter().map(|level| (1.0, level)))?;
        let error = special_fns::scalar::hypot(sum.std_error(), bias);
        let estimate = Estimate::new(sum.mean(), error, sum.samples(), sum.degrees_of_freedom())?
            .with_warnings((0..levels.len()).flat_map(|level| doubts(&levels, level)).cloned());
        let cost =
            levels.iter().zip(self.costs()).map(|(own, cost)| own.samples() as f64 * cost).sum();
        Ok(MultilevelEstimate { estimate, levels, bias, cost })
    }

    /// The sum of a geometric series that goes on from the last corrections. The largest of three
    /// extrapolations guards against one that is small by chance or by a change of sign.
    fn bias(&self, corrections: &[Estimate]) -> f64 {
        let decay = self.bias_decay.unwrap_or_else(|| fitted_decay(corrections));
        let last =
            corrections[corrections.len().saturating_sub(3)..].iter().fold(0.0, |before, own| {
                // The noise is taken out of the square, or it would call for levels without end.
                let (size, noise) = (own.mean().abs(), own.std_error());
                let signal =
                    if size > noise { (size - noise).sqrt() * (size + noise).sqrt() } else { 0.0 };
                f64::max(before / decay, signal)
            });
        last / (decay - 1.0)
    }

    /// The samples to add to each level, or why to stop.
    fn plan(
        &self,
        found: &MultilevelEstimate,
        tolerance: &Tolerance,
    ) -> Result<Vec<u64>, StopReason> {
        let (levels, allowed) = (&found.levels, tolerance.allowed(found.mean()) / tolerance.z());
        let noise = allowed * (1.0 - BIAS_SHARE * BIAS_SHARE).sqrt();

        // Spreads in units of the noise allowed. One that collapses from one correction to the next
        // has probably not yet met its rare large values.
        let mut spreads: Vec<f64> = Vec::new();
        for (level, own) in levels.iter().enumerate() {
            let floor = if level >= 2 { spreads[level - 1] / 8.0 } else { 0.0 };
            spreads.push((own.std_error() / noise * (own.samples() as f64).sqrt()).max(floor));
        }
        // The least cost for a given variance has samples in proportion to spread/√cost.
        let total: f64 =
            spreads.iter().zip(self.costs()).map(|(spread, cost)| spread * cost.sqrt()).sum();
        let mut extra: Vec<u64> = (self.costs().zip(levels).enumerate())
            .map(|(level, (cost, own))| {
                let (have, best) =
                    (own.samples(), (total * spreads[level] / cost.sqrt()).ceil() as u64);
                let doubted = have < PATIENCE && !doubts(levels, level).is_empty();
                let wanted = best.min(have.saturating_mul(FASTEST_GROWTH));
                wanted.max(if doubted { 2 * have } else { have }) - have
            })
            .collect();

        // The bias is judged once the levels are nearly as precise as they will be.
        if extra.iter().zip(levels).any(|(&extra, own)| extra > own.samples() / 50) {
            return Ok(extra);
        }
        if found.bias > BIAS_SHARE * allowed {
            extra.push(LATER_SAMPLES);
            return if levels.len() > self.max_level as usize {
                Err(StopReason::LevelLimit)
            } else {
                Ok(extra)
            };
        }
        if tolerance.is_met(found) {
            return Err(StopReason::Tolerance);
        }
        if !found.warnings().is_empty() {
            return Err(StopReason::Doubt);
        }
        Ok(levels.iter().map(|own| own.samples().div_ceil(32)).collect())
    }
}

/// The run: rounds, each of which adds samples to some of the levels.
struct Rounds<'a> {
    options: &'a Multilevel,
    tolerance: Tolerance,
    models: Vec<Box<dyn Model + 'a>>,
}

#[derive(Clone)]
struct State {
    round: u64,
    /// The samples that this round has yet to add to each level.
    extra: Vec<u64>,
    tallies: Vec<Tally>,
    /// Whether a round has just ended.
    is_assessed: bool,
}

impl State {
    fn level(&self) -> usize {
        self.extra.iter().take_while(|&&count| count == 0).count()
    }

    fn with(&self, tally: Tally) -> Self {
        let (mut state, level) = (self.clone(), self.level());
        match state.tallies.get_mut(level) {
            Some(earlier) => earlier.merge(&tally),
            None => state.tallies.push(tally),
        }
        (state.extra[level], state.is_assessed) = (0, false);
        state
    }
}

impl Rounds<'_> {
    fn job(
        &self,
        level: usize,
        round: u64,
        count: u64,
        first: u64,
    ) -> Result<Step<'_, Tally>, Error> {
        let run = &self.options.run;
        let block_len = run.chosen_block_size()?.unwrap_or(count.div_ceil(64).clamp(16, 1 << 15));
        let job = Pipeline::new(run, (&Scheme::Plain, false), &*self.models[level], &PlainMean)?
            .in_part(Layout::even(count, block_len, 1), first);
        Ok(Step { job: Box::new(job), seed: run.seed().child(level as u64).child(round), first })
    }
}

impl Plan for Rounds<'_> {
    type State = State;
    type Summary = Tally;
    type Output = MultilevelEstimate;

    const NAME: &'static str = "multilevel";

    fn settings(&self, settings: &mut Settings) {
        let Multilevel { cost_growth, bias_decay, max_level, .. } = *self.options;
        settings.add("method", "multilevel").add("max_level", max_level);
        settings.floats("cost_growth", [cost_growth]).floats("bias_decay", bias_decay);
    }

    fn start(&self) -> State {
        let extra = vec![FIRST_SAMPLES; FIRST_LEVELS];
        State { round: 0, extra, tallies: Vec::new(), is_assessed: false }
    }

    fn encode(&self, state: &State, out: &mut Writer) {
        out.u64(state.round);
        state.extra.encode(out);
        state.tallies.encode(out);
    }

    fn decode(&self, input: &mut Reader<'_>) -> Option<State> {
        let (round, extra, tallies) = Summary::decode(input)?;
        let state = State { round, extra, tallies, is_assessed: false };
        let levels = state.extra.len().min(self.models.len()).min(state.tallies.len() + 1);
        (state.level() < levels).then_some(state)
    }

    fn step<'a>(&'a self, state: &'a State) -> Result<Step<'a, Tally>, Error> {
        self.job(state.level(), state.round, state.extra[state.level()], self.samples(state))
    }

    fn kind(&self, state: &State) -> u64 {
        state.level() as u64
    }

    fn absorb(&self, state: &State, tally: Tally) -> Result<(State, Option<StopReason>), Error> {
        let mut state = state.with(tally);
        if state.level() < state.extra.len() {
            return Ok((state, None));
        }
        state.is_assessed = true;
        let left = self.options.run.sample_cap() - self.samples(&state);
        let wanted = self.options.plan(&self.options.assess(&state.tallies)?, &self.tolerance);
        Ok(match wanted.and_then(|wanted| within_cap(wanted, left)) {
            Ok(extra) => (State { round: state.round + 1, extra, ..state }, None),
            Err(reason) => (state, Some(reason)),
        })
    }

    fn samples(&self, state: &State) -> u64 {
        state.tallies.iter().map(|tally| tally.moments().count()).sum()
    }

    fn headline(&self, state: &State) -> Option<Estimate> {
        state.is_assessed.then(|| self.options.assess(&state.tallies).ok())?.map(Estimate::from)
    }

    fn output(
        &self,
        state: &State,
        part: Option<Tally>,
        _: StopReason,
    ) -> Result<MultilevelEstimate, Error> {
        self.options.assess(&part.map_or(state.clone(), |part| state.with(part)).tallies)
    }

    fn estimates<'a>(&self, output: &'a mut MultilevelEstimate) -> Vec<&'a mut Estimate> {
        vec![&mut output.estimate]
    }
}

/// Cuts a plan down in proportion, if fewer samples are left than it wants.
fn within_cap(mut extra: Vec<u64>, left: u64) -> Result<Vec<u64>, StopReason> {
    let wanted: u128 = extra.iter().copied().map(u128::from).sum();
    if wanted > u128::from(left) {
        extra
            .iter_mut()
            .for_each(|count| *count = (u128::from(*count) * u128::from(left) / wanted) as u64);
        // A new level needs two samples to have an error.
        extra.last_mut().into_iter().filter(|count| **count == 1).for_each(|count| *count = 0);
    }
    if extra.iter().any(|&count| count > 0) { Ok(extra) } else { Err(StopReason::SampleLimit) }
}

/// The warnings of a level. Corrections that are all zero are what an exact scheme gives.
fn doubts(levels: &[Estimate], level: usize) -> &[Warning] {
    let own = &levels[level];
    if level > 0 && own.mean() == 0.0 && own.std_error() == 0.0 { &[] } else { own.warnings() }
}

/// The mean decay from the first to the last of the corrections that stand clear of their noise.
/// Coarse levels often shrink faster than fine ones will, hence the upper limit.
fn fitted_decay(corrections: &[Estimate]) -> f64 {
    let mut clear = (0..).zip(corrections).filter(|(_, own)| own.relative_error() < 0.5);
    let fitted = clear.next().zip(clear.last()).map(|((first, coarse), (last, fine))| {
        special_fns::scalar::pow((coarse.mean() / fine.mean()).abs(), 1.0 / f64::from(last - first))
    });
    fitted.unwrap_or(0.0).clamp(std::f64::consts::SQRT_2, 2.0)
}

/// The model of one level's correction.
fn on_level<O: Outcome>(
    correction: &(impl Fn(&mut DefaultRng, u32) -> O + Sync),
    level: u32,
) -> Box<dyn Model + '_> {
    let experiment = model::stream(
        #[inline(always)]
        move |rng| correction(rng, level),
    );
    Box::new(experiment.named("multilevel"))
}
