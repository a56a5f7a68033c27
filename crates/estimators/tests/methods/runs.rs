//! One run of each method, for the tests that compare bits: here, and in the snapshots.

#[path = "moment.rs"]
mod moment;

use estimators::prng::{DefaultRng, uniform, uniform_open};
use estimators::special_fns::{exp, ln};
use estimators::{Domain, Error, Estimate, ImportanceEstimate, MonteCarlo, Warning};
use estimators::{lanes::Lanes, model, statistic::Mean};
use gauss::Normal;

const BOX: [(f64, f64); 3] = [(0.0, 1.0), (-1.0, 2.0), (0.5, 0.75)];

/// A name, and a method that gives every figure of its result.
pub(crate) type Run = (&'static str, fn(MonteCarlo) -> Result<Vec<f64>, Error>);

/// The methods that are a single job, and so can be saved and sharded.
pub(crate) const SINGLE: &[Run] = &[
    ("antithetic", |run| Ok(figures(&run.antithetic().integrate(BOX, wave)?))),
    ("stratified", |run| Ok(figures(&run.stratified(&[7, 5]).integrate(BOX, wave)?))),
    ("latin_hypercube", |run| Ok(figures(&run.latin_hypercube(700).integrate(BOX, wave)?))),
    ("sobol", |run| Ok(figures(&run.sobol().integrate(BOX, wave)?))),
    ("sobol_expectation", |run| {
        Ok(figures(&run.sobol_with_replicates(5).expectation(&Normal::standard(), exp)?))
    }),
    ("vector", |run| {
        let vector = run.simulate_vector(2, |rng, out| {
            out[0] = uniform(rng);
            out[1] = exp(out[0]);
        })?;
        let estimates = [vector.ratio(0, 1)?, vector.linear_combination(&[2.0, -1.0])?];
        Ok(estimates.iter().chain(vector.components()).flat_map(figures).collect())
    }),
    ("ratio", |run| {
        let half_line = [(0.0, f64::INFINITY)];
        let moments = |x: &[f64]| (x[0] * exp(-x[0]), exp(-x[0]));
        Ok(figures(
            &run.unbounded(1.0)
                .stratified(&[3])
                .antithetic()
                .integrate_ratio(half_line, moments)?,
        ))
    }),
    ("control_variates", |run| {
        let controlled = run.control_variates(&[0.5, 1.0 / 3.0], |rng, controls| {
            let u = uniform(rng);
            controls.copy_from_slice(&[u, u * u]);
            exp(u)
        })?;
        Ok([&figures(&controlled), controlled.coefficients()].concat())
    }),
    ("importance", |run| {
        let proposal = Normal::new(3.0, 1.0)?;
        Ok(weighted(&run.importance_sampling(
            &proposal,
            |x| -0.5 * x * x,
            |x| f64::from(x > 3.0),
        )?))
    }),
    // The greatest weights of the blocks straddle a change of scale.
    ("self_normalized", |run| {
        let tilted = |z: &[f64]| (z[1], z[0] + 0.5 * z[1] - 1091.5);
        Ok(weighted(
            &run.sobol().antithetic().integrate_self_normalized(Domain::normal(2), tilted)?,
        ))
    }),
    ("quantile", |run| {
        let quantile = run.quantile(0.9, exponential)?;
        let (low, high) = quantile.exact_interval(0.95)?;
        Ok([figures(&quantile), vec![low, high]].concat())
    }),
    ("own_statistic_on_lanes", |run| {
        let (mean, square) =
            run.estimate(model::lanes(|draw| draw.normal()), (Mean, moment::Moment(2)))?;
        Ok([figures(&mean), figures(&square)].concat())
    }),
    ("first_passage", |run| {
        let overshoot = model::histories(
            |_| Lanes::splat(-2.0),
            |x, draw| {
                *x += draw.uniform();
                (x.gt(0.0), *x)
            },
        );
        Ok(figures(&run.estimate(overshoot, Mean)?))
    }),
    ("expected_shortfall", |run| Ok(figures(&run.expected_shortfall(0.9, exponential)?))),
];

/// The methods that adapt between passes.
pub(crate) const ADAPTIVE: &[Run] = &[
    ("vegas", |run| {
        let vegas = run.vegas().integrate(BOX, wave)?;
        Ok([&*vegas].into_iter().chain(vegas.passes()).flat_map(figures).collect())
    }),
    ("multilevel", |run| {
        let multilevel = run
            .abs_tolerance(0.02)
            .multilevel()
            .simulate(|rng, level| uniform(rng) / f64::from(1 << level))?;
        Ok([&*multilevel].into_iter().chain(multilevel.levels()).flat_map(figures).collect())
    }),
];

fn wave([x, y, z]: [f64; 3]) -> f64 {
    exp(x * y - z) - y
}

fn exponential(rng: &mut DefaultRng) -> f64 {
    -ln(uniform_open(rng))
}

/// All that an estimate says, its trace included.
pub(crate) fn figures(estimate: &Estimate) -> Vec<f64> {
    let (samples, warnings) = (estimate.samples() as f64, estimate.warnings().len() as f64);
    let mut figures = vec![
        estimate.mean(),
        estimate.std_error(),
        estimate.degrees_of_freedom(),
        samples,
        warnings,
    ];
    figures.extend(estimate.trace().iter().flat_map(|point| [point.mean(), point.std_error()]));
    for warning in estimate.warnings() {
        if let Warning::HeavyTails { tail_index, .. } = warning {
            figures.push(*tail_index);
        }
    }
    figures
}

fn weighted(estimate: &ImportanceEstimate) -> Vec<f64> {
    let diagnostics =
        [estimate.pareto_k(), estimate.pareto_k_of_terms(), Some(estimate.effective_sample_size())];
    [estimate, estimate.ln_normalizing_constant()]
        .into_iter()
        .flat_map(figures)
        .chain(diagnostics.into_iter().flatten())
        .collect()
}
