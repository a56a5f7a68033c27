//! The probability of a box, by separating its variables (Genz, "Numerical computation of multivariate
//! normal probabilities", 1992).

mod integrand;
mod interval;
mod steps;
mod tilt;

use dist_core::check;
use estimators::lanes::Lanes;
use estimators::statistic::{Mean, Weighted};
use estimators::{Error, Estimate, MonteCarlo, Scratch, model};
use integrand::{Integrand, Radius};
use interval::Interval;
use mvnormal::{MultivariateNormal, MultivariateT};
use steps::{Limit, Side, steps};
use tilt::Saddle;

/// Preparing takes some times the cube of the dimension, and each sample its square.
const MAX_DIMENSION: usize = 1000;

/// The probability that a Gaussian vector lies between `low` and `high` in every coordinate, by
/// Genz's method on Sobol points. With every `low` at −∞, that is its CDF.
///
/// The relative error stays small in far tails. The covariance may be singular. A box that is empty,
/// or whose bounded coordinates are independent, takes no samples.
///
/// ```
/// use estimators::MonteCarlo;
/// use mvnormal::MultivariateNormal;
///
/// let law = MultivariateNormal::new(&[0.0; 3], &[[1.0, 0.5, 0.5], [0.5, 1.0, 0.5], [0.5, 0.5, 1.0]])?;
/// let run = MonteCarlo::new(42).rel_tolerance(1e-4);
/// let all_positive = rare_events::normal_box(&run, &law, &[0.0; 3], &[f64::INFINITY; 3])?;
/// assert!((all_positive.mean() - 0.25).abs() < 5e-5);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// [`Error::Parameter`] for more than 1,000 dimensions, or unless there is a `low` and a `high` for
/// each, with `low` ≤ `high`.
pub fn normal_box(
    run: &MonteCarlo,
    law: &MultivariateNormal,
    low: &[f64],
    high: &[f64],
) -> Result<Estimate, Error> {
    probability("normal_box", run, (law, None), low, high)
}

/// Like [`normal_box`], for a Student vector.
///
/// ```
/// use estimators::MonteCarlo;
/// use mvnormal::MultivariateT;
///
/// let law = MultivariateT::new(&[0.0; 2], &[[1.0, 0.5], [0.5, 1.0]], 4.0)?;
/// let run = MonteCarlo::new(42).samples(1 << 14);
/// let both_positive = rare_events::student_box(&run, &law, &[0.0; 2], &[f64::INFINITY; 2])?;
/// assert!((both_positive.mean() - 1.0 / 3.0).abs() < 1e-3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// As for [`normal_box`].
pub fn student_box(
    run: &MonteCarlo,
    law: &MultivariateT,
    low: &[f64],
    high: &[f64],
) -> Result<Estimate, Error> {
    // Beyond this, R differs from 1 by less than rounding.
    let freedom = Some(law.freedom()).filter(|&freedom| freedom < 1e20);
    probability("student_box", run, (law.normal(), freedom), low, high)
}

fn probability(
    name: &'static str,
    run: &MonteCarlo,
    (law, freedom): (&MultivariateNormal, Option<f64>),
    low: &[f64],
    high: &[f64],
) -> Result<Estimate, Error> {
    let sides = match sides(name, law, low, high)? {
        None => return exact(0.0),
        Some(sides) if sides.is_empty() => return exact(1.0),
        Some(sides) => sides,
    };
    // The box's distance gives a first guess at the radius that matters.
    let distance = sides.iter().map(|side| side.low.max(-side.high)).fold(0.0, f64::max);
    let stretch = freedom.map_or(1.0, |freedom| 1.0 / f64::max(1.0, distance / freedom.sqrt()));
    let (covariance, sd) = (law.covariance(), law.sd());
    let steps = steps(sides, |i, j| covariance[[i, j]] / sd[i] / sd[j], stretch);

    let is_alone =
        |limits: &Vec<Limit>| limits.len() == 1 && limits[0].slopes.iter().all(|&x| x == 0.0);
    if freedom.is_none() && steps.iter().all(is_alone) {
        let ln_mass = |own: &Limit| Interval::new(own.low, own.high, own.width).ln_mass;
        let product = special_fns::exp(steps.iter().flatten().map(ln_mass).sum());
        // A run reports the logarithm of what underflows.
        if product >= f64::MIN_POSITIVE {
            return exact(product);
        }
    }

    let integrand = tilted(steps, freedom, stretch);
    let scratch = Scratch::new(|| vec![Lanes::default(); integrand.steps.len()]);
    let weighted = model::lanes(
        #[inline(always)]
        |draw| {
            let ln_weight = integrand.ln_weight(draw, &mut scratch.get());
            // A box that misses a singular law has the probability 0, which is no error.
            let is_inside = ln_weight.gt(f64::NEG_INFINITY);
            Weighted::new(is_inside.indicator(), is_inside.select(ln_weight, -1e300))
        },
    );
    run.sobol().estimate(weighted.dimension(integrand.dimension()), Mean)
}

/// A probability whose only error is rounding.
fn exact(probability: f64) -> Result<Estimate, Error> {
    let error = if probability < 1.0 { 1e-12 * probability } else { 0.0 };
    Estimate::from_parts(probability, error, 0, f64::INFINITY)
}

/// The coordinates that vary and have a limit, unless the box has no probability.
fn sides(
    name: &'static str,
    law: &MultivariateNormal,
    low: &[f64],
    high: &[f64],
) -> Result<Option<Vec<Side>>, Error> {
    let dimension = check::within(name, "dimension", law.dimension(), 0, MAX_DIMENSION)?;
    for (argument, len) in [("low.len()", low.len()), ("high.len()", high.len())] {
        check::that(len == dimension, name, argument, len, "the law's dimension")
            .map_err(|error| error.with_limit(dimension))?;
    }
    let (mut sides, mut is_empty) = (Vec::new(), false);
    for (index, (&low, &high)) in low.iter().zip(high).enumerate() {
        check::that(!low.is_nan(), name, "low", low, "a number")
            .map_err(|error| error.at(index))?;
        check::that(high >= low, name, "high", high, "at least low")
            .map_err(|error| error.with_limit(low).at(index))?;
        let (mean, sd) = (law.mean()[index], law.sd()[index]);
        if sd == 0.0 {
            is_empty |= !(low..=high).contains(&mean);
            continue;
        }
        let (width, low, high) = ((high - low) / sd, (low - mean) / sd, (high - mean) / sd);
        is_empty |= !(width > 0.0) || low == f64::INFINITY || high == f64::NEG_INFINITY;
        if low.is_finite() || high.is_finite() {
            sides.push(Side { index, low, high, width });
        }
    }
    Ok((!is_empty).then_some(sides))
}

/// Aims the variables, and any radius, at the part of the box that has most of the probability.
fn tilted(steps: Vec<Vec<Limit>>, freedom: Option<f64>, mut stretch: f64) -> Integrand {
    let mut saddle = Saddle::new(steps.iter().map(|limits| &limits[0]).collect());
    let mut slope = saddle.solve(stretch);
    if let Some(freedom) = freedom {
        // At the best R, freedom·(1 − R²) + slope = 0. A far box has a slope in proportion to R², and
        // a small one a constant slope.
        for _ in 0..4 {
            let next = match slope < 0.0 {
                true => stretch / (stretch * stretch - slope / freedom).sqrt(),
                false => (1.0 + slope / freedom).sqrt().min(2.0 * stretch),
            };
            stretch = if next.is_normal() { next } else { stretch };
            slope = saddle.solve(stretch);
        }
    }
    let mut shifts = saddle.shifts();
    // Shifts that ignore some limits can aim away from the box.
    if steps.iter().any(|limits| limits.len() > 1) {
        shifts.fill(0.0);
    }
    Integrand { steps, shifts, radius: freedom.map(|freedom| Radius::new(freedom, stretch)) }
}
