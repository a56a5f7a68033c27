//! The run: passes, each through the maps and the strata that those before have trained.
//!
//! A run has one map until it is seen to have lost a peak. It then has several, which share the
//! integrand in proportion to their densities, as in multichannel sampling (Kleiss and Pittau, 1994).
//! Each map's part of a pass is a job, and it learns from its own share.

use super::frozen::{VegasMap, region_of};
use super::map::Map;
use super::pass::{Findings, Pass};
use super::result::{Measured, VegasEstimate};
use super::schedule::{MEASURED_PASSES, SHORTEST_PASS, Schedule, WarmUp};
use super::strata::Strata;
use super::witnesses::{self, Audit, MAX_MAPS, MAX_WITNESSES, Witness};
use crate::accumulators::joint::independent_sum;
use crate::domain::Region;
use crate::engine::{Job, Plan, Step};
use crate::layout::Layout;
use crate::model::Model;
use crate::settings::Settings;
use crate::summary::Summary;
use crate::tolerance::Tolerance;
use crate::wire::{Reader, Writer};
use crate::{Error, Estimate, MonteCarlo, StopReason, Warning};
use std::borrow::Cow;
use std::sync::Arc;

pub(super) struct Passes<'a> {
    pub(super) run: &'a MonteCarlo,
    region: Region,
    model: &'a dyn Model,
    tolerance: Option<Tolerance>,
    schedule: Schedule,
    block_size: Option<u64>,
    /// Whether the maps serve other values than they learn from, whose flanks may reach further.
    pub(super) always_grades: bool,
}

#[derive(Clone)]
pub(super) struct State {
    /// That of the current pass.
    index: u64,
    /// The samples before it.
    offset: u64,
    warm_up: WarmUp,
    maps: Arc<[Map]>,
    /// Those of each map.
    strata: Arc<[Strata]>,
    /// What the first maps have found in this pass.
    parts: Vec<Findings>,
    measured: Option<Measured>,
    witnesses: Arc<Vec<Witness>>,
    /// The excess of a witness that the last pass did not reach, if no map could be added for it.
    lost: Option<f64>,
}

impl State {
    pub(super) fn is_warm(&self) -> bool {
        self.index >= self.warm_up.passes
    }

    pub(super) fn warning(&self) -> Option<Warning> {
        self.lost.map(|excess| Warning::LostPeak { excess })
    }

    /// The samples until the end of the first `maps` parts of the pass.
    fn after(&self, maps: usize) -> u64 {
        self.offset + self.strata[..maps].iter().map(Strata::samples).sum::<u64>()
    }
}

impl<'a> Passes<'a> {
    pub(super) fn new(
        run: &'a MonteCarlo,
        warm_up: Option<(u64, u64)>,
        model: &'a dyn Model,
    ) -> Result<Self, Error> {
        let region = region_of(&model.signature()?, run.unbounded_scale())?;
        let (tolerance, schedule) = (run.tolerance()?, Schedule::new(run, warm_up)?);
        Ok(Self {
            run,
            region,
            model,
            tolerance,
            schedule,
            block_size: run.chosen_block_size()?,
            always_grades: false,
        })
    }

    pub(super) fn frozen(&self, state: &State) -> VegasMap {
        VegasMap::new(Arc::clone(&state.maps), self.run.unbounded_scale())
    }

    /// The part of the current pass that belongs to one map.
    fn pass<'b>(&'b self, state: &'b State, own: usize) -> Pass<'b> {
        let (samples, maps) = (state.strata[own].samples(), state.maps.len());
        // Blocks are long, as each clears and merges a copy of the map's bins.
        let block_len = samples.div_ceil(8).clamp(SHORTEST_PASS, 1 << 14);
        Pass {
            maps: &state.maps,
            own,
            strata: Cow::Borrowed(&state.strata[own]),
            region: &self.region,
            model: self.model,
            layout: Layout::even(samples, self.block_size.unwrap_or(block_len), 1),
            offset: state.after(own),
            trains: state.after(maps) < self.schedule.total,
            witnesses: if state.is_warm() && state.index > 0 {
                0
            } else {
                witnesses::wanted(state.index, samples)
            },
            last: None,
        }
    }

    /// The passes that count, once the current one has all its parts.
    fn measure(&self, state: &State, parts: &[Findings]) -> Result<Measured, Error> {
        let estimates =
            parts.iter().enumerate().map(|(own, part)| self.pass(state, own).measure(part));
        let estimate = match &estimates.collect::<Result<Vec<_>, _>>()?[..] {
            [only] => only.clone(),
            several => independent_sum(several.iter().map(|part| (1.0, part)))?,
        };
        let mut tally = parts[0].tally.clone();
        parts[1..].iter().for_each(|part| tally.merge(&part.tally));
        Ok(match state.measured.clone().filter(|_| state.index > state.warm_up.passes) {
            Some(mut so_far) => {
                so_far.passes.push(estimate);
                so_far.tally.merge(&tally);
                so_far
            }
            None => Measured { passes: vec![estimate], tally },
        })
    }

    /// Checks the maps of the pass that has just ended against the witnesses. If they have lost
    /// some, the warm-up goes on with the new maps that this returns.
    fn audit(&self, state: &mut State, usual: f64) -> Vec<Map> {
        let samples = self.schedule.expected(state.offset);
        let audit = Audit::new(&state.witnesses, &state.maps, usual, samples);
        if audit.is_clear() {
            return Vec::new();
        }
        let centres = audit.centres(&state.witnesses, MAX_MAPS - state.maps.len());
        for count in (1..=centres.len()).rev() {
            let maps = (state.maps.len() + count) as u64;
            if let Some(warm_up) = self.schedule.further(state.index, state.offset, maps) {
                state.warm_up = warm_up;
                let witnesses: &mut Vec<_> = Arc::make_mut(&mut state.witnesses);
                return audit.follow(witnesses, &centres[..count], warm_up.samples);
            }
        }
        state.lost = Some(audit.excess);
        Vec::new()
    }

    /// Shapes the maps and the strata of the next pass.
    fn train(&self, state: &mut State, parts: &[Findings], added: Vec<Map>) {
        let (dimension, count) = (self.region.dimension(), (parts.len() + added.len()) as u64);
        let length = self.schedule.length(state.index, state.offset, state.warm_up, count);
        let mut lengths = (0..count).map(|own| (length + own) / count);
        let (mut maps, mut strata) = (state.maps.to_vec(), Vec::new());
        for (((map, last), found), next) in
            maps.iter_mut().zip(&*state.strata).zip(parts).zip(&mut lengths)
        {
            if let Some(effective) = found.effective_samples() {
                map.refine(&found.seen, (last.samples(), effective), next);
                if state.is_warm() {
                    map.grade(self.always_grades || count > 1);
                }
            }
            strata.push(Strata::new(dimension, next, Some((last.shape(), &found.demands))));
        }
        maps.extend(added);
        strata.extend(lengths.map(|next| Strata::new(dimension, next, None)));
        (state.maps, state.strata) = (maps.into(), strata.into());
    }

    fn estimate(&self, state: &State) -> Option<Result<Estimate, Error>> {
        let estimate = state.measured.as_ref()?.estimate(self.region.dimension(), state.offset);
        Some(estimate.map(|estimate| estimate.with_warnings(state.warning())))
    }
}

impl Plan for Passes<'_> {
    type State = State;
    type Summary = Findings;
    type Output = VegasEstimate;

    const NAME: &'static str = "VEGAS";

    fn settings(&self, settings: &mut Settings) {
        self.region.describe(settings.add("method", "vegas"));
        let WarmUp { passes, samples } = self.schedule.warm_up;
        settings.add("warm-up", format_args!("{passes} passes of {samples}"));
    }

    fn start(&self) -> State {
        let (dimension, warm_up) = (self.region.dimension(), self.schedule.warm_up);
        let samples = self.schedule.length(0, 0, warm_up, 1);
        State {
            index: 0,
            offset: 0,
            warm_up,
            maps: [Map::new(dimension, samples)].into(),
            strata: [Strata::new(dimension, samples, None)].into(),
            parts: Vec::new(),
            measured: None,
            witnesses: Arc::default(),
            lost: None,
        }
    }

    fn encode(&self, state: &State, out: &mut Writer) {
        (state.index, state.offset).encode(out);
        state.warm_up.encode(out);
        out.list(&state.maps, Map::encode);
        out.list(&state.strata, Strata::encode);
        state.parts.encode(out);
        out.list(state.measured.as_slice(), Measured::encode);
        out.list(&state.witnesses, Witness::encode);
        out.f64s(state.lost.as_slice());
    }

    fn decode(&self, input: &mut Reader<'_>) -> Option<State> {
        let dimension = self.region.dimension();
        let state = State {
            index: input.u64()?,
            offset: input.u64()?,
            warm_up: WarmUp::decode(input)?,
            maps: input.list(|input| Map::decode(input, dimension))?.into(),
            strata: input.list(|input| Strata::decode(input, dimension))?.into(),
            parts: Summary::decode(input)?,
            measured: input.list(Measured::decode)?.pop(),
            witnesses: input.list(Witness::decode)?.into(),
            lost: input.f64s()?.pop(),
        };
        let (maps, left) = (state.maps.len(), self.schedule.total.checked_sub(state.offset)?);
        let fits = (state.parts.len() + 1..=MAX_MAPS).contains(&maps)
            && state.strata.len() == maps
            && state.strata.iter().map(Strata::samples).sum::<u64>() <= left
            && state.witnesses.len() <= MAX_WITNESSES;
        fits.then_some(state)
    }

    fn step<'a>(&'a self, state: &'a State) -> Result<Step<'a, Findings>, Error> {
        let (own, seed) = (state.parts.len(), self.run.seed().child(state.index));
        // The first children are the first map's blocks.
        let seed = if own == 0 { seed } else { seed.child(u64::MAX - own as u64) };
        Ok(Step { job: Box::new(self.pass(state, own)), seed, first: state.after(own) })
    }

    /// The first pass samples evenly, and the others where each map finds the integrand large.
    fn kind(&self, state: &State) -> u64 {
        state.index.min(1) + state.parts.len() as u64
    }

    fn absorb(
        &self,
        before: &State,
        found: Findings,
    ) -> Result<(State, Option<StopReason>), Error> {
        let mut state = before.clone();
        state.parts.push(found);
        if state.parts.len() < state.maps.len() {
            return Ok((state, None));
        }
        let mut parts = std::mem::take(&mut state.parts);
        let measured = self.measure(before, &parts)?;
        for (part, strata) in parts.iter_mut().zip(&*before.strata) {
            if !part.witnesses.is_empty() {
                let (all, seen) =
                    (Arc::make_mut(&mut state.witnesses), std::mem::take(&mut part.witnesses));
                witnesses::admit(all, seen, before.index, strata.samples());
            }
        }
        (state.index, state.offset, state.lost) =
            (before.index + 1, before.after(parts.len()), None);
        let added = if state.is_warm() {
            self.audit(&mut state, measured.usual_value())
        } else {
            Vec::new()
        };

        let is_enough = measured.passes.len() as u64 >= MEASURED_PASSES && added.is_empty();
        state.measured = Some(measured);
        if let Some(tolerance) = self.tolerance.filter(|_| is_enough)
            && self.estimate(&state).transpose()?.is_some_and(|found| tolerance.is_met(&found))
        {
            return Ok((state, Some(StopReason::Tolerance)));
        }
        if state.offset == self.schedule.total {
            return Ok((state, Some(StopReason::SampleLimit)));
        }
        self.train(&mut state, &parts, added);
        Ok((state, None))
    }

    fn replay(&self, state: &State, unit: u64) -> Result<Findings, Error> {
        let pass = Pass { last: Some(unit as u32), ..self.pass(state, state.parts.len()) };
        let block = pass.layout.block_of(pass.strata.start_of_cell_with(unit));
        pass.worker()(pass.layout.block(block, self.step(state)?.seed))
    }

    fn samples(&self, state: &State) -> u64 {
        state.after(state.parts.len())
    }

    fn headline(&self, state: &State) -> Option<Estimate> {
        state.parts.is_empty().then(|| self.estimate(state)?.ok())?
    }

    fn output(
        &self,
        state: &State,
        part: Option<Findings>,
        reason: StopReason,
    ) -> Result<VegasEstimate, Error> {
        let map = self.frozen(state);
        if let Some(part) = part.filter(|_| reason == StopReason::Replayed) {
            return Ok(VegasEstimate { estimate: part.tally.estimate()?, passes: Vec::new(), map });
        }
        let estimate = self.estimate(state).ok_or(Error::Interrupted { reason })??;
        let passes = state.measured.iter().flat_map(|measured| measured.passes.clone()).collect();
        Ok(VegasEstimate { estimate, passes, map })
    }

    fn estimates<'a>(&self, output: &'a mut VegasEstimate) -> Vec<&'a mut Estimate> {
        vec![&mut output.estimate]
    }
}
