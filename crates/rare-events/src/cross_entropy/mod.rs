//! Importance sampling from a mixture that a pilot fits by cross-entropy (Kurtz and Song,
//! "Cross-entropy-based adaptive importance sampling using Gaussian mixture", 2013).

mod fit;
mod mixture;
mod target;

use crate::function::{BLIND_CALLS, Buffers, Failure, Function, Value, fill_normals};
use dist_core::check;
use estimators::lanes::{LANES, Lanes};
use estimators::statistic::{Mean, Weighted};
use estimators::{Domain, Error, Estimate, MonteCarlo, Pilot, Scratch, Warning, model};
use fit::Cloud;
use mixture::{Component, Mixture};
use target::Target;

/// A covariance has too many entries to fit beyond this.
const MAX_DIMENSION: usize = 32;

const MIN_SAMPLES: u64 = 1000;
const MAX_ROUNDS: usize = 40;

/// The groups of points in one task of the pilot.
const TASK_GROUPS: usize = 4;
const TASK_COST: u64 = (TASK_GROUPS * LANES) as u64;

const PROBABILITY: (&str, Target) = ("cross_entropy_probability", Target::Below(f64::INFINITY));

/// The logarithms of floats span 1,400, so this power leaves every integrand nearly flat.
const INTEGRAL: (&str, Target) = ("cross_entropy_integral", Target::Power(1e-4));

/// The probability that `margin` is at most 0, by importance sampling from a fitted mixture. It suits
/// up to about 10 dimensions and a dozen failure regions, and there needs far fewer calls than
/// [`subset_simulation`](crate::subset_simulation). Points of a box are uniform.
///
/// The run's `samples` is the budget of calls of the closure, and a tolerance works too. A pilot
/// takes up to half of it, and follows the margin down to 0. If it does not get there, the estimate
/// carries a warning.
///
/// ```
/// use estimators::{Domain, MonteCarlo};
///
/// // Four failure regions, one beyond each side of a square.
/// let margin = |x: &[f64]| 5.0 - x[0].abs().max(x[1].abs());
/// let run = MonteCarlo::new(42).samples(50_000);
/// let failure = rare_events::cross_entropy_probability(&run, Domain::normal(2), margin)?;
/// assert!((failure.mean() - 1.146606e-6).abs() < 4.0 * failure.std_error());
/// assert!(failure.relative_error() < 0.02);
/// # Ok::<(), estimators::Error>(())
/// ```
///
/// # Errors
/// [`Error::Parameter`] for fewer than 1,000 samples, more than 32 dimensions or an infinite range.
/// [`Error::Closure`] if the closure fails or is NaN. [`Error::Interrupted`] if a limit ends the run
/// during its pilot.
pub fn cross_entropy_probability<V: Value>(
    run: &MonteCarlo,
    domain: impl Into<Domain>,
    margin: impl Fn(&[f64]) -> V + Sync,
) -> Result<Estimate, Error> {
    estimate(run, &Function::scalar(domain.into(), margin), PROBABILITY)
}

/// Like [`cross_entropy_probability`], for a margin on lanes. Each lane counts as a call, and the
/// result has the same bits.
///
/// # Errors
/// As for [`cross_entropy_probability`].
pub fn cross_entropy_probability_lanes<V: Value<Lanes>>(
    run: &MonteCarlo,
    domain: impl Into<Domain>,
    margin: impl Fn(&[Lanes]) -> V + Sync,
) -> Result<Estimate, Error> {
    estimate(run, &Function::lanes(domain.into(), margin), PROBABILITY)
}

/// The integral over a box, or the expectation under a domain's laws, by importance sampling from a
/// mixture that is fitted to the integrand's magnitude. It suits several peaks in few dimensions.
/// Unlike the grid of VEGAS, the mixture need not follow the axes.
///
/// The budget is as for [`cross_entropy_probability`].
///
/// ```
/// use estimators::{Domain, MonteCarlo, special_fns::exp};
///
/// let peak = |x: &[f64], at: f64| exp(-400.0 * x.iter().map(|x| (x - at) * (x - at)).sum::<f64>());
/// let both = |x: &[f64]| peak(x, 1.0 / 3.0) + peak(x, 2.0 / 3.0);
/// let run = MonteCarlo::new(42).samples(20_000);
/// let integral = rare_events::cross_entropy_integral(&run, Domain::unit_cube(4), both)?;
/// assert!((integral.mean() - 1.2337e-4).abs() < 4.0 * integral.std_error());
/// # Ok::<(), estimators::Error>(())
/// ```
///
/// # Errors
/// As for [`cross_entropy_probability`], and [`Error::NonFinite`] if the integrand is infinite.
pub fn cross_entropy_integral<V: Value>(
    run: &MonteCarlo,
    domain: impl Into<Domain>,
    integrand: impl Fn(&[f64]) -> V + Sync,
) -> Result<Estimate, Error> {
    estimate(run, &Function::scalar(domain.into(), integrand), INTEGRAL)
}

/// Like [`cross_entropy_integral`], for an integrand on lanes. Each lane counts as a call, and the
/// result has the same bits.
///
/// # Errors
/// As for [`cross_entropy_integral`].
pub fn cross_entropy_integral_lanes<V: Value<Lanes>>(
    run: &MonteCarlo,
    domain: impl Into<Domain>,
    integrand: impl Fn(&[Lanes]) -> V + Sync,
) -> Result<Estimate, Error> {
    estimate(run, &Function::lanes(domain.into(), integrand), INTEGRAL)
}

fn estimate(
    run: &MonteCarlo,
    function: &Function<'_>,
    (name, mut target): (&'static str, Target),
) -> Result<Estimate, Error> {
    let dimension = function.checked_dimension(name, MAX_DIMENSION)?;
    let budget = check::within(name, "samples", run.sample_cap(), MIN_SAMPLES, u64::MAX)?;
    let mut pilot = run.pilot();
    let mixture = adapt(&mut pilot, function, &mut target, budget)?;

    let is_event = matches!(target, Target::Below(_));
    let ln_volume = if is_event { 0.0 } else { ln_volume(&function.domain)? };
    let zeros = || vec![Lanes::default(); dimension];
    let scratch = Scratch::new(|| (zeros(), zeros(), Buffers::default()));
    let weighted = model::lanes(|draw| {
        let (point, spare, buffers) = &mut *scratch.get();
        point.fill_with(|| draw.normal());
        let ln_weight = mixture.draw(point, std::array::from_fn(|_| draw.uniform()), spare);
        let value = function.at(point, buffers)?;
        let value = if is_event { value.le(0.0).indicator() } else { value };
        Ok::<_, Failure>(Weighted::new(value, ln_weight + ln_volume))
    });

    let (spent, is_blind) = (pilot.spent(), is_event && !target.is_final());
    let calls = if is_blind { budget.min(BLIND_CALLS) } else { budget } - spent;
    // Lanes beyond the last sample would be calls beyond the budget.
    let estimate = pilot.rest(1)?.samples(calls - calls % LANES as u64).estimate(weighted, Mean)?;
    let doubt = (!target.is_final()).then(|| match target {
        Target::Below(threshold) if threshold.is_finite() => {
            format!("the margin never reached 0 in the pilot, which ended at {threshold:.3e}")
        }
        Target::Below(_) => "the margin never reached 0 in the pilot: it looks flat".to_owned(),
        Target::Power(_) => "the pilot ended before its mixture fitted the integrand".to_owned(),
    });
    let doubts = doubt.map(Warning::Custom).into_iter().chain(function.doubt(mixture.centres()));
    let calls = spent + estimate.samples();
    Ok(estimate.with_samples(calls).with_warnings(doubts))
}

/// The logarithm of the domain's measure, which is the integral of 1.
fn ln_volume(domain: &Domain) -> Result<f64, Error> {
    let one = model::point(domain.clone(), |_| 1.0);
    Ok(special_fns::ln(MonteCarlo::new(0).samples(2).threads(1).estimate(one, Mean)?.mean()))
}

/// Fits a mixture to each target in turn, on at most half of `budget`.
fn adapt(
    pilot: &mut Pilot<'_>,
    function: &Function<'_>,
    target: &mut Target,
    budget: u64,
) -> Result<Mixture, Error> {
    let dimension = function.domain.dimension();
    let (rounds, scale) = match target {
        // A broad start sees far regions whose margins give no hint of them near the origin.
        Target::Below(_) => (7, (1.0 + 8.0 / dimension as f64).sqrt()),
        Target::Power(_) => (6, 1.0),
    };
    let tasks = (budget / (2 * rounds * TASK_COST)).clamp(2, 16 + 4 * dimension as u64);
    let mut mixture = Mixture::normalised(vec![Component::round(1.0, vec![0.0; dimension], scale)]);
    for _ in 0..MAX_ROUNDS {
        if pilot.spent() + tasks * TASK_COST > budget / 2 {
            break;
        }
        let parts =
            pilot.map(tasks as usize, TASK_COST, |_, rng| sample(&mixture, function, rng))?;
        let [points, values, ln_weights] =
            [0, 1, 2].map(|i| parts.iter().flat_map(|part| &part[i]).copied().collect::<Vec<_>>());
        // The first fit to the last target rests on few points, so there is one more.
        let is_last = target.is_final();
        let weights = target.advance(&values, &ln_weights);
        let weighted: Vec<_> =
            points.chunks_exact(dimension).zip(weights).filter(|own| own.1 > 1e-6).collect();
        if !weighted.is_empty() {
            let explores = matches!(target, Target::Below(_)) && !target.is_final();
            let cloud = Cloud::new(&weighted);
            mixture =
                pilot.map(1, 0, |_, rng| Ok::<_, Failure>(cloud.fit(rng, explores)))?.remove(0);
        }
        if is_last {
            break;
        }
    }
    Ok(mixture)
}

/// The points of one task, one after another; their values; and the logarithms of their weights.
fn sample(
    mixture: &Mixture,
    function: &Function<'_>,
    rng: &mut estimators::DefaultRng,
) -> Result<[Vec<f64>; 3], Failure> {
    let mut point = vec![Lanes::default(); function.domain.dimension()];
    let (mut spare, mut flat, mut buffers) = (point.clone(), Vec::new(), Buffers::default());
    let [mut points, mut values, mut ln_weights] = [const { Vec::new() }; 3];
    for _ in 0..TASK_GROUPS {
        fill_normals(rng, &mut flat, &mut point);
        let uniforms = std::array::from_fn(|_| Lanes::from_fn(|_| prng::uniform(rng)));
        ln_weights.extend(mixture.draw(&mut point, uniforms, &mut spare).to_array());
        values.extend(function.at(&point, &mut buffers)?.to_array());
        points.extend((0..LANES).flat_map(|lane| point.iter().map(move |x| x.as_array()[lane])));
    }
    Ok([points, values, ln_weights])
}
