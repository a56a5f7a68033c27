#[path = "../../../crates/estimators/tests/methods/runs.rs"]
mod runs;

use crate::values;
use estimators::special_fns::{exp, normal_pdf};
use estimators::{
    Domain, Error, Estimate, ImportanceWeights, MonteCarlo, RunningCovariance, RunningMoments,
    Sobol,
};
use gauss::Normal;
use prng::{DefaultRng, SeedableRng, uniform};
use runs::figures;

/// The snapshot of a method, which must hold on 1, 2 and 7 threads.
pub(crate) fn method(
    name: &str,
    samples: u64,
    work: impl Fn(MonteCarlo) -> Result<Vec<f64>, Error>,
) {
    let on = |threads| work(MonteCarlo::new(42).samples(samples).threads(threads)).unwrap();
    let shared = [2, 7].map(on);
    values(&format!("estimate_{name}"), || {
        let alone = on(1);
        assert!(shared.iter().all(|figures| *figures == alone), "{name}");
        alone
    });
}

/// Like [`method`], with the trace of the run.
fn traced(name: &str, samples: u64, work: impl Fn(MonteCarlo) -> Result<Estimate, Error>) {
    method(name, samples, |run| Ok(figures(&work(run.record_trace())?)));
}

#[test]
fn integrals() {
    let f = |[x, y]: [f64; 2]| 3.0 * x * x * y;
    let bounds = [(5.0, 6.0), (2.0, 3.0)];
    // Long enough for the blocks to stop growing.
    traced("integrate", 1_100_001, |run| run.integrate(bounds, f));
    traced("integrate_in_even_blocks", 10_001, |run| run.block_size(100).integrate(bounds, f));
    traced("integrate_to_tolerance", u64::MAX, |run| run.rel_tolerance(2e-3).integrate(bounds, f));
    traced("integrate_unbounded", 10_001, |run| {
        let inf = f64::INFINITY;
        run.unbounded(2.0).integrate_dyn([(-inf, inf), (1.0, inf), (-inf, 0.0), (0.0, 3.0)], |x| {
            normal_pdf(x[0]) * exp(x[2] - x[1]) * x[3]
        })
    });
}

#[test]
fn variance_reduction() {
    for (name, work) in runs::SINGLE.iter().chain(runs::ADAPTIVE) {
        method(name, 20_000, work);
    }
    let f = |[x, y]: [f64; 2]| exp(x * y);
    let square = [(0.0, 1.0); 2];
    traced("sobol_to_tolerance", u64::MAX, |run| {
        run.abs_tolerance(1e-4).sobol().integrate(square, f)
    });
    traced("vegas_to_tolerance", 60_000, |run| {
        Ok(run.abs_tolerance(1e-4).vegas().integrate(square, f)?.into())
    });
}

#[test]
fn sobol_points() {
    values("sobol_points", || {
        let (mut sobol, mut points) = (Sobol::new(37, 42).unwrap(), vec![0.0; 37 * 600]);
        let (near, far) = points.split_at_mut(37 * 300);
        sobol.fill(near).unwrap();
        sobol.seek(Sobol::MAX_POINTS - 300).unwrap();
        sobol.fill(far).unwrap();
        points
    });
}

#[test]
fn expectations() {
    traced("normal_coordinates", 5001, |run| {
        run.integrate_dyn(Domain::normal(5), |z| exp(z[0] - z[4]))
    });
    traced("expectation", 50_001, |run| run.expectation(&Normal::standard(), |x| x * x));
    traced("simulate_heavy_tail", 50_001, |run| run.simulate(|rng| 1.0 / uniform(rng)));
    traced("probability", 10_001, |run| run.probability(|rng| uniform(rng) < 0.3));
}

#[test]
fn given_values() {
    let mut data = vec![0.0; 3003];
    Normal::standard().fill(&mut DefaultRng::seed_from_u64(42), &mut data);
    values("estimate_from_correlated", || {
        let sums: Vec<f64> = data.windows(20).map(|window| window.iter().sum()).collect();
        let mut all = figures(&Estimate::from_correlated(&sums).unwrap());
        all.push(estimators::Autocorrelation::of(&sums).unwrap().time());
        all
    });
    values("estimate_from_values", || {
        let (mut moments, mut vectors) =
            (RunningMoments::new(), RunningCovariance::new(3).unwrap());
        moments.push_slice(&data);
        moments.push(1.0);
        vectors.push_rows(&data).unwrap();
        vectors.push(&[1.0, 2.0, 3.0]).unwrap();
        let estimates = [
            Estimate::from_values(&data),
            Estimate::from_series(&data, 20),
            Estimate::from_moments(&moments),
        ];
        let mut all: Vec<_> = estimates.iter().flatten().flat_map(figures).collect();
        all.extend([vectors.mean(1), vectors.covariance(0, 2)].map(Option::unwrap));
        let weights = ImportanceWeights::from_ln(&data).unwrap();
        all.extend([
            weights.ln_normalizing_constant(),
            weights.effective_sample_size(),
            weights.pareto_k().unwrap(),
        ]);
        all
    });
}
