//! Antithetic variates, strata, Latin hypercubes and randomised quasi-Monte Carlo.

use crate::problems::{ASIAN_CALL_64, SMOOTH, asian_call, smooth};
use crate::{CUBE, UNIT, assert_agrees, assert_close, refused, run};
use estimators::special_fns::exp;
use estimators::{Design, Domain, Error, MonteCarlo, StopReason, Warning};
use mvnormal::ndarray::array;
use mvnormal::{Construction, MultivariateNormal};
use std::f64::consts::E;
use std::sync::Mutex;

fn designs(run: &MonteCarlo) -> Vec<Design> {
    let plain = [run.independent(), run.stratified(&[16]), run.latin_hypercube(50), run.sobol()];
    plain.into_iter().flat_map(|design| [design.clone(), design.antithetic()]).collect()
}

/// The points of a run on one thread, in the order of their evaluation.
fn points(design: &Design, dimension: usize) -> Vec<Vec<f64>> {
    let seen = Mutex::new(Vec::new());
    let record = |x: &[f64]| {
        seen.lock().unwrap().push(x.to_vec());
        x[0]
    };
    let samples = design.integrate_dyn(Domain::unit_cube(dimension), record).unwrap().samples();
    assert_eq!(seen.lock().unwrap().len() as u64, samples);
    seen.into_inner().unwrap()
}

fn is_one_in_each(cells: impl Iterator<Item = f64>) -> bool {
    let mut cells: Vec<usize> = cells.map(|cell| cell as usize).collect();
    cells.sort_unstable();
    cells.iter().copied().eq(0..cells.len())
}

#[test]
fn every_design_integrates_over_every_domain() {
    let line = [(f64::NEG_INFINITY, f64::INFINITY), (1.0, f64::INFINITY)];
    for design in designs(&run(6000).unbounded(1.0)) {
        assert_agrees(
            &design.integrate([(5.0, 10.0)], |[x]| 3.0 * x * x + 5.0 * x).unwrap(),
            1062.5,
        );
        assert_agrees(
            &design.integrate([(5.0, 6.0), (2.0, 3.0)], |[x, y]| 3.0 * x * x * y).unwrap(),
            227.5,
        );
        let tails = design.integrate(line, |[x, y]| exp(-y) / (1.0 + x * x)).unwrap();
        assert_agrees(&tails, std::f64::consts::PI / E);
        let norm = design.integrate_dyn(Domain::normal(5), |z| z.iter().map(|z| z * z).sum());
        assert_agrees(&norm.unwrap(), 5.0);
        let law = dist_inverse::Exponential::new(2.0).unwrap();
        assert_agrees(&design.expectation(&law, |x| x).unwrap(), 0.5);
    }
}

/// For eᵁ, a pair's mean has variance (10e − 3e² − 5)/4, and a pair is two samples.
#[test]
fn antithetic_variance_is_the_textbook_one() {
    let estimate = run(100_000).antithetic().integrate(UNIT, |[u]| exp(u)).unwrap();
    assert_close(estimate.variance(), (10.0 * E - 3.0 * E * E - 5.0) / 2.0, 0.03);
    assert_eq!(estimate.degrees_of_freedom(), 49_999.0);
}

/// In each of m strata, U has variance 1/(12m²). A Latin hypercube stratifies each term of a sum so.
#[test]
fn stratified_variances_are_the_textbook_ones() {
    let strata = run(100_000).stratified(&[10]).integrate(UNIT, |[u]| u).unwrap();
    assert_close(strata.variance(), 1.0 / 1200.0, 0.07);
    let latin = run(100_000).latin_hypercube(10).integrate(CUBE, |[x, y, z]| x + y + z).unwrap();
    assert_close(latin.variance(), 3.0 / 1200.0, 0.07);
    assert_eq!((strata.degrees_of_freedom(), latin.degrees_of_freedom()), (9999.0, 9999.0));
}

#[test]
fn each_sweep_and_each_hypercube_is_complete() {
    for sweep in points(&run(5000).stratified(&[40, 30]), 3).chunks(1200) {
        assert!(is_one_in_each(sweep.iter().map(|x| (x[0] * 40.0).floor() * 30.0 + x[1] * 30.0)));
    }
    for size in [1, 7, 1500] {
        for hypercube in points(&run(3000).latin_hypercube(size), 3).chunks(size) {
            assert!(
                (0..3).all(|axis| is_one_in_each(hypercube.iter().map(|x| x[axis] * size as f64)))
            );
        }
    }
}

#[test]
fn sobol_uses_balanced_replicates_and_most_of_its_samples() {
    for (samples, used, replicates) in
        [(32, 32, 16.0), (1 << 12, 1 << 12, 16.0), (4000, 3968, 31.0)]
    {
        let estimate = run(samples).sobol().integrate(CUBE, smooth).unwrap();
        assert_eq!((estimate.samples(), estimate.degrees_of_freedom()), (used, replicates - 1.0));
    }
    let chosen = run(4000).sobol_with_replicates(5).integrate(CUBE, smooth).unwrap();
    assert_eq!((chosen.samples(), chosen.degrees_of_freedom()), (5 * 512, 4.0));

    let open = MonteCarlo::new(42).abs_tolerance(1e-4).sobol().integrate(CUBE, smooth).unwrap();
    assert_eq!(open.stop_reason(), StopReason::Tolerance);
    assert!(open.samples().is_power_of_two() && open.degrees_of_freedom() == 31.0);
    assert_agrees(&open, SMOOTH);
}

/// The error falls 64-fold for 16 times the samples. Each is known to about 18%.
#[test]
fn sobol_error_falls_as_the_power_three_halves() {
    let error = |samples| run(samples).sobol().integrate(UNIT, |[u]| exp(u)).unwrap().std_error();
    assert!((25.0..160.0).contains(&(error(1 << 12) / error(1 << 16))));
}

#[test]
fn sobol_with_a_bridge_has_20_times_less_error_on_an_asian_call() {
    let (domain, payoff) = (Domain::normal(64), asian_call(64, Construction::Bridge));
    let sobol = run(1 << 20).sobol().integrate_dyn(domain.clone(), &payoff).unwrap();
    assert_agrees(&sobol, ASIAN_CALL_64);
    // Plain sampling's error falls as 1/√n, so fewer samples show what it is at 2²⁰.
    let plain = run(1 << 14).integrate_dyn(domain, payoff).unwrap();
    assert_agrees(&plain, ASIAN_CALL_64);
    let plain_error = plain.std_error() / 8.0;
    assert!(
        20.0 * sobol.std_error().max((sobol.mean() - ASIAN_CALL_64).abs()) <= plain_error,
        "{sobol}"
    );
}

/// With correlation ½, both coordinates are positive with probability ⅓.
#[test]
fn sobol_drives_a_gaussian_vector() {
    let (mean, covariance) = (array![0.0, 0.0], array![[1.0, 0.5], [0.5, 1.0]]);
    let law = MultivariateNormal::new(mean.view(), covariance.view()).unwrap();
    let orthant = run(1 << 16).sobol().try_integrate_dyn(Domain::normal(2), |z| {
        let mut x = [0.0; 2];
        law.transform(z, &mut x).map(|()| f64::from(x[0] > 0.0 && x[1] > 0.0))
    });
    let orthant = orthant.unwrap();
    assert_agrees(&orthant, 1.0 / 3.0);
    // Independent points have the variance 2/9.
    assert!(orthant.variance() < 2.0 / 9.0 / 10.0);
}

#[test]
fn sobol_runs_in_its_highest_dimension() {
    let last = run(64).sobol().integrate_dyn(Domain::unit_cube(21_201), |u| u[21_200]);
    assert_agrees(&last.unwrap(), 0.5);
}

#[test]
fn any_magnitude_keeps_its_error_bar() {
    for design in designs(&run(2048)) {
        let plain = design.integrate(CUBE, smooth).unwrap();
        for scale in [1e-290, 1e-28, 1e27, 1e290] {
            let scaled = design.integrate(CUBE, |x| scale * smooth(x)).unwrap();
            assert_close(scaled.mean(), scale * plain.mean(), 1e-13);
            assert_close(scaled.std_error(), scale * plain.std_error(), 1e-9);
        }
    }
}

#[test]
fn doubts_are_reported_by_every_design() {
    for design in designs(&run(1 << 15)) {
        let pareto =
            design.integrate(CUBE, |[_, u, _]| special_fns::scalar::pow(u, -1.0 / 1.2)).unwrap();
        assert!(matches!(pareto.warnings(), [Warning::HeavyTails { .. }]), "{design:?}: {pareto}");
    }
    for design in designs(&run(1 << 13).abs_tolerance(1e-3)) {
        let unseen = design.integrate(UNIT, |[u]| f64::from(u < 1e-9)).unwrap();
        assert_eq!(unseen.stop_reason(), StopReason::SampleLimit);
        assert!(matches!(unseen.warnings()[0], Warning::FewNonZero { .. }));
    }
    // Every replicate has exactly half its points below ½, and none in the sliver above.
    let step = run(4096).sobol().integrate(UNIT, |[u]| f64::from(u < 0.5 + 1e-9)).unwrap();
    assert_eq!(step.warnings(), [Warning::NoVariationLeft]);
}

#[test]
fn a_failure_names_its_unit_and_replays() {
    for design in
        [|run: MonteCarlo| run.sobol(), |run: MonteCarlo| run.latin_hypercube(9).antithetic()]
    {
        let attempt = |run| {
            let fail = |u: &[f64]| if u[1] > 0.9995 { Err(format!("{u:?}")) } else { Ok(u[0]) };
            design(run).try_integrate_dyn(CUBE, fail).unwrap_err()
        };
        let error = attempt(run(1 << 15));
        assert!(matches!(error, Error::Closure { .. }));
        assert_eq!(attempt(run(1 << 15).threads(3)).to_string(), error.to_string());
        assert_eq!(
            attempt(run(1 << 15).replay(error.sample().unwrap())).to_string(),
            error.to_string()
        );
    }
    for design in designs(&run(1000)) {
        let error = design.integrate(UNIT, |[u]| (u - 0.5).sqrt()).unwrap_err();
        assert!(matches!(error, Error::NonFinite { value, .. } if value.is_nan()));
    }
}

#[test]
fn independent_points_give_the_integral_of_the_run_itself() {
    let (run, sum) = (run(5000), |x: &[f64]| x.iter().sum());
    assert_eq!(
        run.independent().integrate(CUBE, smooth).unwrap(),
        run.integrate(CUBE, smooth).unwrap()
    );
    let on_the_cube = run.independent().integrate_dyn(Domain::unit_cube(3), sum).unwrap();
    assert_eq!(on_the_cube, run.integrate_dyn(CUBE, sum).unwrap());
}

/// The weight of a point overflows in these many infinite ranges, where the value has underflowed.
#[test]
fn a_zero_stays_zero_under_any_weight() {
    let (run, space) = (run(2048).unbounded(100.0), [(f64::NEG_INFINITY, f64::INFINITY); 250]);
    let peak = |x: &[f64]| exp(-x.iter().map(|x| 100.0 * x * x).sum::<f64>());
    let by_vegas = run.vegas().integrate_dyn(space, peak).map(Into::into);
    let estimates = designs(&run).into_iter().map(|design| design.integrate_dyn(space, peak));
    for estimate in estimates.chain([by_vegas]) {
        assert!(matches!(estimate.unwrap().warnings(), [Warning::FewNonZero { count: 0, .. }]));
    }
}

#[test]
fn bad_designs_are_refused() {
    let attempt = |design: Design| refused(design.integrate(CUBE, smooth));
    let run = run(1000);
    assert_eq!(attempt(run.stratified(&[])), "strata.len()");
    assert_eq!(attempt(run.stratified(&[2; 4])), "strata.len()");
    assert_eq!(attempt(run.stratified(&[2, 0])), "strata");
    assert_eq!(attempt(run.stratified(&[usize::MAX])), "strata");
    assert_eq!(attempt(run.stratified(&[1 << 30; 3])), "the product of the strata");
    assert_eq!(attempt(run.stratified(&[501])), "samples");
    assert_eq!(attempt(run.latin_hypercube(0)), "the hypercube's size");
    assert_eq!(attempt(run.latin_hypercube(usize::MAX)), "the hypercube's size");
    assert_eq!(attempt(run.latin_hypercube(251).antithetic()), "samples");
    assert_eq!(attempt(run.sobol_with_replicates(1)), "replicates");
    assert_eq!(attempt(run.sobol_with_replicates(usize::MAX)), "replicates");
    for samples in [0, 31] {
        assert_eq!(attempt(run.clone().samples(samples).sobol()), "samples");
    }
    for dimension in [0, 21_202, usize::MAX] {
        assert_eq!(
            refused(run.sobol().integrate_dyn(Domain::normal(dimension), |z| z[0])),
            "dimension"
        );
    }
    assert_eq!(refused(run.sobol().integrate([(1.0, 0.0)], |[x]| x)), "high");
    assert_eq!(refused(run.sobol().integrate([], |[]| 1.0)), "bounds.len()");
}
