//! The lengths of the passes.

use crate::summary::Summary;
use crate::wire::{Reader, Writer};
use crate::{Error, MonteCarlo};
use dist_core::check;

pub(super) const NAME: &str = "Vegas";

/// The samples in one pass. The longest has 2²⁰ cells, which bounds the memory of a run.
pub(super) const SHORTEST_PASS: u64 = 16;
const LONGEST_PASS: u64 = 1 << 22;

/// By default this many passes warm up, on a quarter of the samples.
const WARM_UP_PASSES: u64 = 12;

/// The length of those passes in a run whose end is open.
const OPEN_WARM_UP: u64 = 4096;

/// The fewest passes that are measured, so that they can be checked against each other.
pub(super) const MEASURED_PASSES: u64 = 4;

/// A new map starts near its peak, and so needs fewer passes than the first did.
const FURTHER_PASSES: u64 = 8;

/// The fewest samples in each of those from which a map learns anything.
const FURTHER_SAMPLES: u64 = 64;

/// Where the warm-up ends, and the samples of each map in each of its passes.
#[derive(Clone, Copy, Debug)]
pub(super) struct WarmUp {
    pub(super) passes: u64,
    pub(super) samples: u64,
}

impl WarmUp {
    pub(super) fn encode(&self, out: &mut Writer) {
        (self.passes, self.samples).encode(out);
    }

    pub(super) fn decode(input: &mut Reader<'_>) -> Option<Self> {
        let (passes, samples) = Summary::decode(input)?;
        (SHORTEST_PASS..=LONGEST_PASS).contains(&samples).then_some(Self { passes, samples })
    }
}

pub(super) struct Schedule {
    pub(super) total: u64,
    /// Whether the run ends by its tolerance or its time limit, instead of its samples.
    open: bool,
    /// As the run begins.
    pub(super) warm_up: WarmUp,
}

impl Schedule {
    pub(super) fn new(run: &MonteCarlo, warm_up: Option<(u64, u64)>) -> Result<Self, Error> {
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
        Ok(Self { total, open, warm_up: WarmUp { passes, samples } })
    }

    /// The length of a pass that comes after `done` samples, over all its maps. It is 0 if none are
    /// left.
    pub(super) fn length(&self, index: u64, done: u64, warm_up: WarmUp, maps: u64) -> u64 {
        let Some(measured) = index.checked_sub(warm_up.passes) else {
            return warm_up.samples * maps;
        };
        let longest =
            if self.open { (done / 4).clamp(warm_up.samples, LONGEST_PASS) } else { LONGEST_PASS };
        let left = self.total - done;
        let passes = left.div_ceil(longest.max(2 * SHORTEST_PASS * maps));
        left / passes.max(MEASURED_PASSES.saturating_sub(measured)).max(1)
    }

    /// A warm-up that goes on from this pass for more maps, on at most half of the samples left.
    /// There is none if it would be too short, or would discard most of the run.
    pub(super) fn further(&self, index: u64, done: u64, maps: u64) -> Option<WarmUp> {
        let left = self.total - done;
        let samples =
            (left / 2 / FURTHER_PASSES / maps).min((self.warm_up.samples).max(FURTHER_SAMPLES));
        (samples >= FURTHER_SAMPLES && left >= self.total / 4)
            .then_some(WarmUp { passes: index + FURTHER_PASSES, samples })
    }

    /// About how many samples the run will take, given that it has taken `done`.
    pub(super) fn expected(&self, done: u64) -> u64 {
        if self.open { self.total.min(done.saturating_mul(4)) } else { self.total }
    }
}
