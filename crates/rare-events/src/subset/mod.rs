//! Subset simulation (Au and Beck, "Estimation of small failure probabilities in high dimensions by
//! subset simulation", 2001).
//!
//! A pilot fixes the thresholds. The run's samples are then independent replicates, each a small
//! subset simulation, so their spread holds every correlation within and between levels.

mod chains;
mod ladder;
mod replicate;
mod result;
mod statistic;

pub use result::SubsetEstimate;

use crate::function::{BLIND_CALLS, Function, Value};
use chains::{GROUP_COST, Walker};
use dist_core::check;
use estimators::lanes::Lanes;
use estimators::{Domain, Error, MonteCarlo, Scratch, model};
use ladder::Ladder;
use replicate::{Replicate, Shape};
use statistic::{Outcome, Replicates};

const NAME: &str = "subset_simulation";

/// One group of chains then keeps its states in 56 MiB.
const MAX_DIMENSION: usize = 1 << 14;

/// Enough for a pilot and two replicates.
const MIN_SAMPLES: u64 = 1000;

/// Replicates are made smaller if the budget would not hold this many.
const REPLICATES: u64 = 32;

/// The probability that `margin` is at most 0, by subset simulation. It suits probabilities from
/// 10⁻³ to 10⁻¹² and below, in any dimension up to 16,384. Points of a box are uniform.
///
/// The margin should fall towards failure: the method follows it down, through thresholds that each
/// keep a fifth of the probability. It may be infinite. If it is flat or never reaches 0, the result
/// is 0 with a warning, and its error is a bound on the probability.
///
/// The run's `samples` is the budget of calls of the closure, and a tolerance works too. Its
/// `block_size` is ignored.
///
/// ```
/// use estimators::{Domain, MonteCarlo};
///
/// // Two failure regions, on opposite sides.
/// let margin = |x: &[f64]| 5.3 - x.iter().sum::<f64>().abs() / 10_f64.sqrt();
/// let run = MonteCarlo::new(42).samples(200_000);
/// let failure = rare_events::subset_simulation(&run, Domain::normal(10), margin)?;
/// assert!((failure.mean() - 1.158e-7).abs() < 4.0 * failure.std_error());
/// assert!(failure.failing_points().iter().all(|x| margin(x) <= 0.0));
/// # Ok::<(), estimators::Error>(())
/// ```
///
/// # Errors
/// [`Error::Parameter`] for fewer than 1,000 samples, or a domain that is too large or has an
/// infinite range. [`Error::Closure`] if the margin fails or is NaN. [`Error::Interrupted`] if a
/// limit ends the run during its pilot.
pub fn subset_simulation<V: Value>(
    run: &MonteCarlo,
    domain: impl Into<Domain>,
    margin: impl Fn(&[f64]) -> V + Sync,
) -> Result<SubsetEstimate, Error> {
    simulate(run, &Function::scalar(domain.into(), margin))
}

/// Like [`subset_simulation`], for a margin on lanes. Each lane counts as a call, and the result has
/// the same bits.
///
/// # Errors
/// As for [`subset_simulation`].
pub fn subset_simulation_lanes<V: Value<Lanes>>(
    run: &MonteCarlo,
    domain: impl Into<Domain>,
    margin: impl Fn(&[Lanes]) -> V + Sync,
) -> Result<SubsetEstimate, Error> {
    simulate(run, &Function::lanes(domain.into(), margin))
}

fn simulate(run: &MonteCarlo, margin: &Function<'_>) -> Result<SubsetEstimate, Error> {
    let dimension = margin.checked_dimension(NAME, MAX_DIMENSION)?;
    let budget = check::within(NAME, "samples", run.sample_cap(), MIN_SAMPLES, u64::MAX)?;
    let (mut pilot, most_groups) = (run.pilot(), MAX_DIMENSION / dimension);
    let Ladder { levels, has_failure } = Ladder::find(&mut pilot, margin, budget, most_groups)?;

    // A replicate's relative variance is about exp(levels / (3·groups)) − 1. With these groups it
    // is nearly linear in that ratio, so that cutting the run into replicates costs little.
    let (count, pilot_calls) = (levels.len() + 1, pilot.spent());
    let calls = if has_failure { budget } else { budget.min(BLIND_CALLS) } - pilot_calls;
    let affordable = calls / (REPLICATES * count as u64 * GROUP_COST);
    let groups = affordable.clamp(1, count.div_ceil(2).min(most_groups) as u64) as usize;
    let shape = Shape { levels, groups, dimension };

    let scratch = Scratch::new(|| Replicate::new(Walker::new(margin)));
    let replicate =
        model::stream_vector(shape.outputs(), |rng, out| scratch.get().run(&shape, rng, out));
    let rest = pilot.rest(shape.cost())?.samples(calls / shape.cost()).block_size(1);
    let Outcome { failure, levels, mut points } =
        rest.estimate(replicate, Replicates { shape: &shape, pilot_calls })?;

    let estimate = failure.with_warnings(margin.doubt(points.iter().copied()));
    margin.map(&mut points)?;
    let levels = shape.thresholds().zip(levels.into_iter().chain([estimate.clone()]));
    Ok(SubsetEstimate {
        estimate,
        levels: levels.filter(|level| level.1.mean() > 0.0).collect(),
        failing_points: points.chunks_exact(dimension).map(<[f64]>::to_vec).collect(),
    })
}
