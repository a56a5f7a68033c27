//! The pilot, which chooses the thresholds and tunes the chains.

use super::chains::{GROUP_COST, Level, Population, Walker, resample};
use crate::function::{Failure, Function};
use estimators::lanes::LANES;
use estimators::{Error, Pilot};

/// One point in this many passes each threshold.
const THINNING: usize = 5;

/// This many levels reach a probability of 1e-30.
const MAX_LEVELS: usize = 43;

/// The levels above 0, from the highest.
pub(super) struct Ladder {
    pub(super) levels: Vec<Level>,
    /// Whether a point of the pilot failed.
    pub(super) has_failure: bool,
}

impl Ladder {
    /// Runs one subset simulation with adaptive thresholds, on at most a quarter of `budget`.
    pub(super) fn find(
        pilot: &mut Pilot<'_>,
        margin: &Function<'_>,
        budget: u64,
        most_groups: usize,
    ) -> Result<Self, Error> {
        // Rough thresholds cost little efficiency and no bias, so the pilot is small.
        let groups = (budget / (160 * GROUP_COST)).clamp(1, most_groups.min(8) as u64) as usize;
        let scatter = pilot.map(groups, GROUP_COST, |_, rng| {
            let mut own = Population::default();
            Walker::new(margin).scatter(rng, &mut own).map(|()| own)
        })?;
        let mut population = Population::default();
        scatter.into_iter().for_each(|own| population.append(own));

        let (mut levels, mut passing) = (Vec::<Level>::new(), Vec::new());
        loop {
            let mut margins: Vec<_> = population.margins().collect();
            margins.sort_unstable_by(f64::total_cmp);
            let is_spent = pilot.spent() + groups as u64 * GROUP_COST > budget / 4;
            let goes_on = !is_spent && levels.len() < MAX_LEVELS;
            let Some(threshold) = next_threshold(&margins).filter(|_| goes_on) else {
                return Ok(Self { levels, has_failure: margins[0] <= 0.0 });
            };
            population.passing(threshold, &mut passing);
            let starts = resample(&passing, groups * LANES, 0.5);
            let step = levels.last().map_or(0.7, |level| level.step);
            let walks = pilot.map(groups, GROUP_COST, |group, rng| {
                let (mut own, mut level) = (Population::default(), Level { threshold, step });
                let from = (&population, &starts[group * LANES..]);
                Walker::new(margin).walk(rng, from, (&mut level, true), &mut own)?;
                Ok::<_, Failure>((own, level.step))
            })?;
            let step = walks.iter().map(|walk| walk.1).sum::<f64>() / groups as f64;
            levels.push(Level { threshold, step });
            population.clear();
            walks.into_iter().for_each(|walk| population.append(walk.0));
        }
    }
}

/// A positive threshold that some of the sorted margins pass and some do not, unless enough of them
/// have failed.
fn next_threshold(sorted: &[f64]) -> Option<f64> {
    let (len, wanted) = (sorted.len(), sorted[sorted.len() / THINNING]);
    // One more level would cost more than it saves.
    if sorted[len / (2 * THINNING)] <= 0.0 {
        return None;
    }
    let (below, within) =
        (sorted.partition_point(|&x| x < wanted), sorted.partition_point(|&x| x <= wanted));
    // A plateau that holds nearly all the points can only be left by those below it.
    let threshold = if 10 * within <= 9 * len {
        wanted
    } else if below > 0 {
        sorted[below - 1]
    } else {
        return (within < len).then_some(wanted);
    };
    (threshold > 0.0).then_some(threshold)
}
