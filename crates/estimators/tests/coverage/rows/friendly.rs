//! One well-behaved problem for each kind of interval.

use crate::problems::{
    ASIAN_CALL_8, EUROPEAN_CALL, SIX_SIGMA, SMOOTH, asian_call, euler_call, peak, smooth,
};
use crate::row::{LEVEL, Row, Trial, conservative, healthy, student, with};
use estimators::prng::{DefaultRng, uniform};
use estimators::special_fns::exp;
use estimators::{Domain, Estimate, MonteCarlo};
use gauss::{Density, Normal};
use mvnormal::Construction;
use std::f64::consts::{E, FRAC_PI_4, PI};

const CUBE: [(f64, f64); 3] = [(0.0, 1.0); 3];

/// The normal quantile at 0.95, and the mean beyond it.
const VALUE_AT_RISK: f64 = 1.6448536269514722;
const SHORTFALL: f64 = 2.0627128075074257;

fn normal(rng: &mut DefaultRng) -> f64 {
    Normal::standard().sample(rng)
}

fn disc([x, y]: [f64; 2]) -> f64 {
    f64::from(x * x + y * y < 1.0)
}

fn controlled(x: &[f64], controls: &mut [f64]) -> f64 {
    controls.copy_from_slice(x);
    smooth([x[0], x[1], x[2]])
}

fn six_sigma(run: MonteCarlo) -> Trial {
    let (target, proposal) = (Normal::standard(), Normal::new(6.0, 1.0)?);
    student(run.importance_sampling(&proposal, |x| target.ln_pdf(x), |x| f64::from(x > 6.0)))
}

fn second_moment(run: MonteCarlo) -> Trial {
    let proposal = Normal::new(0.5, 1.5)?;
    student(run.self_normalized_importance_sampling(&proposal, |x| -0.5 * x * x, |x| x * x))
}

fn centre_of_mass(rng: &mut DefaultRng) -> (f64, f64) {
    let x = uniform(rng);
    (x * x * x, x * x)
}

const EXP: (&str, f64) = ("exp(x + y + z) on the cube", SMOOTH);
const DISC: (&str, f64) = ("a quarter of the disc", FRAC_PI_4);
const ASIAN: (&str, f64) = ("Asian call, 8 dates", ASIAN_CALL_8);
const TAIL: (&str, f64) = ("P(Z > 6)", SIX_SIGMA);
const SQUARE: (&str, f64) = ("E\\[Z²\\]", 1.0);
const CENTRE: (&str, f64) = ("centre of mass under x²", 0.75);
const QUANTILE: (&str, f64) = ("normal, at 0.95", VALUE_AT_RISK);
const BEYOND: (&str, f64) = ("normal, at 0.95", SHORTFALL);
const PEAK: (&str, f64) = ("Gaussian peak in 4 dimensions", 1.0);

pub(super) fn rows() -> Vec<Row> {
    vec![
        healthy("plain", EXP, |run, _| student(run.samples(1000).integrate(CUBE, smooth))),
        healthy("plain", DISC, |run, _| {
            student(run.samples(2000).integrate([(0.0, 1.0); 2], disc))
        }),
        healthy("plain", ("exp(−x²) on the line", 1.772453850905516), |run, _| {
            let line = [(f64::NEG_INFINITY, f64::INFINITY)];
            student(run.samples(1000).unbounded(1.0).integrate(line, |[x]| exp(-x * x)))
        }),
        healthy("plain, few samples", ("E\\[Z\\]", 0.0), |run, _| {
            student(run.samples(10).simulate(normal))
        }),
        healthy("plain, normal interval", SQUARE, |run, _| {
            with(run.samples(4000).expectation(&Normal::standard(), |z| z * z), |e| {
                e.normal_interval(LEVEL)
            })
        }),
        healthy("plain, to an absolute tolerance", EXP, |run, _| {
            student(run.abs_tolerance(0.1).integrate(CUBE, smooth))
        }),
        healthy(
            "plain, to a relative tolerance",
            ("an event of probability 0.02", 0.02),
            |run, _| student(run.rel_tolerance(0.15).probability(|rng| uniform(rng) < 0.02)),
        ),
        healthy("batch means", ("autoregression, ρ = 0.8", 0.0), |_, seed| {
            let (mut rng, mut x) = (seed.rng(), 0.0);
            let mut series = vec![0.0; 6000];
            Normal::standard().fill(&mut rng as &mut DefaultRng, &mut series);
            for value in &mut series {
                x = 0.8 * x + *value;
                *value = x;
            }
            student(Estimate::from_series(&series, 20))
        }),
        healthy("vector, a difference", ("E\\[exp(U) − U\\]", E - 1.5), |run, _| {
            let pair = run.samples(1000).simulate_vector(2, |rng, out| {
                out[1] = uniform(rng);
                out[0] = exp(out[1]);
            });
            student(pair?.linear_combination(&[1.0, -1.0]))
        }),
        healthy("ratio", CENTRE, |run, _| {
            student(run.samples(1000).simulate_ratio(centre_of_mass))
        }),
        healthy("ratio, to a tolerance", CENTRE, |run, _| {
            student(run.abs_tolerance(0.008).simulate_ratio(centre_of_mass))
        }),
        healthy("importance", TAIL, |run, _| six_sigma(run.samples(2000))),
        healthy("importance, to a tolerance", TAIL, |run, _| six_sigma(run.rel_tolerance(0.1))),
        healthy("self-normalised", SQUARE, |run, _| second_moment(run.samples(1000))),
        healthy("self-normalised, to a tolerance", SQUARE, |run, _| {
            second_moment(run.abs_tolerance(0.05))
        }),
        healthy(
            "self-normalised, log evidence",
            ("exp(−x²/2)", 0.9189385332046727),
            |run, _| {
                let proposal = Normal::new(0.5, 1.5)?;
                let weighted = run.samples(1000).self_normalized_importance_sampling(
                    &proposal,
                    |x| -0.5 * x * x,
                    |x| x,
                );
                student(weighted.map(|weighted| weighted.ln_normalizing_constant().clone()))
            },
        ),
        healthy("antithetic", EXP, |run, _| {
            student(run.samples(2000).antithetic().integrate(CUBE, smooth))
        }),
        healthy("antithetic, to a tolerance", EXP, |run, _| {
            student(run.abs_tolerance(0.04).antithetic().integrate(CUBE, smooth))
        }),
        healthy("control variates", EXP, |run, _| {
            student(run.samples(1000).independent().control_variates(CUBE, &[0.5; 3], controlled))
        }),
        healthy("control variates, to a tolerance", EXP, |run, _| {
            student(
                run.abs_tolerance(0.03).independent().control_variates(CUBE, &[0.5; 3], controlled),
            )
        }),
        healthy("stratified", EXP, |run, _| {
            student(run.samples(2000).stratified(&[4; 3]).integrate(CUBE, smooth))
        }),
        healthy("stratified, to a tolerance", DISC, |run, _| {
            student(run.abs_tolerance(0.005).stratified(&[8, 8]).integrate([(0.0, 1.0); 2], disc))
        }),
        healthy("stratified and antithetic", ASIAN, |run, _| {
            let design = run.samples(1000).stratified(&[16]).antithetic();
            student(design.integrate_dyn(Domain::normal(8), asian_call(8, Construction::Bridge)))
        }),
        healthy("Latin hypercube", EXP, |run, _| {
            student(run.samples(2000).latin_hypercube(100).integrate(CUBE, smooth))
        }),
        healthy("Latin hypercube, to a tolerance", EXP, |run, _| {
            student(run.abs_tolerance(0.02).latin_hypercube(50).integrate(CUBE, smooth))
        }),
        healthy("Sobol", EXP, |run, _| student(run.samples(4096).sobol().integrate(CUBE, smooth))),
        healthy("Sobol", DISC, |run, _| {
            student(run.samples(4096).sobol().integrate([(0.0, 1.0); 2], disc))
        }),
        healthy("Sobol", ("1/(1 + x²) on the unit interval", PI / 4.0), |run, _| {
            student(run.samples(4096).sobol().integrate([(0.0, 1.0)], |[x]| 1.0 / (1.0 + x * x)))
        }),
        healthy("Sobol with a bridge", ASIAN, |run, _| {
            student(
                run.samples(2048)
                    .sobol()
                    .integrate_dyn(Domain::normal(8), asian_call(8, Construction::Bridge)),
            )
        }),
        healthy("Sobol, to a tolerance", EXP, |run, _| {
            student(run.abs_tolerance(0.003).sobol().integrate(CUBE, smooth))
        }),
        healthy("Sobol with control variates", EXP, |run, _| {
            student(run.samples(2048).sobol().control_variates(CUBE, &[0.5; 3], controlled))
        }),
        healthy("Sobol with importance", TAIL, |run, _| {
            let shifted = |z: &[f64]| (f64::from(z[0] > 0.0), -6.0 * z[0] - 18.0);
            student(run.samples(2048).sobol().integrate_weighted(Domain::normal(1), shifted))
        }),
        healthy("quantile", QUANTILE, |run, _| student(run.samples(2000).quantile(0.95, normal))),
        healthy("quantile, to a tolerance", QUANTILE, |run, _| {
            student(run.abs_tolerance(0.06).quantile(0.95, normal))
        }),
        healthy("expected shortfall", BEYOND, |run, _| {
            student(run.samples(4000).expected_shortfall(0.95, normal))
        }),
        healthy("expected shortfall, to a tolerance", BEYOND, |run, _| {
            student(run.abs_tolerance(0.06).expected_shortfall(0.95, normal))
        }),
        healthy("VEGAS", PEAK, |run, _| {
            student(run.samples(20_000).vegas().integrate([(0.0, 1.0); 4], peak))
        }),
        healthy("VEGAS", EXP, |run, _| student(run.samples(4000).vegas().integrate(CUBE, smooth))),
        healthy("VEGAS", DISC, |run, _| {
            student(run.samples(8000).vegas().integrate([(0.0, 1.0); 2], disc))
        }),
        healthy("VEGAS, to a tolerance", EXP, |run, _| {
            student(run.abs_tolerance(0.002).vegas().warm_up(6, 256).integrate(CUBE, smooth))
        }),
        healthy("multilevel", ("European call, Euler's scheme", EUROPEAN_CALL), |run, _| {
            student(run.abs_tolerance(0.2).multilevel().simulate(euler_call))
        }),
        conservative("Chebyshev", EXP, |run, _| {
            with(run.samples(1000).integrate(CUBE, smooth), |e| e.chebyshev_interval(LEVEL))
        }),
        conservative("Chebyshev, known σ", ("E\\[Z\\]", 0.0), |run, _| {
            with(run.samples(100).simulate(normal), |e| e.chebyshev_interval_with(LEVEL, 1.0))
        }),
        conservative("Hoeffding", DISC, |run, _| {
            with(run.samples(1000).integrate([(0.0, 1.0); 2], disc), |e| {
                e.hoeffding_interval(LEVEL, 0.0, 1.0)
            })
        }),
        conservative("exact, for a probability", ("an event of probability 0.3", 0.3), |run, _| {
            with(run.samples(250).probability(|rng| uniform(rng) < 0.3), |e| {
                e.exact_interval(LEVEL)
            })
        }),
        conservative("exact, for a quantile", QUANTILE, |run, _| {
            let quantile = run.samples(700).quantile(0.95, normal)?;
            let interval = quantile.exact_interval(LEVEL);
            with(Ok(quantile), |_| interval)
        }),
    ]
}
