use crate::values;
use gauss::Normal;
use gof_tests::*;
use prng::DefaultRng;

fn uniforms(n: usize) -> Vec<f64> {
    let mut data = vec![0.0; n];
    prng::fill_uniform_open(&mut DefaultRng::seed_from_u64(42), &mut data);
    data
}

fn numbers(outcomes: impl IntoIterator<Item = Outcome>) -> Vec<f64> {
    outcomes.into_iter().flat_map(|outcome| [outcome.statistic(), outcome.p_value()]).collect()
}

#[test]
fn tests_of_fit() {
    let (data, law) = (uniforms(10_000), CdfFn::new(|x: f64| x));
    let die = CdfFn::new(|face: u64| face.min(6) as f64 / 6.0);
    let faces: Vec<u64> = data.iter().map(|u| 1 + (6.0 * u) as u64).collect();
    values("gof_tests", || {
        let outcomes = [100, 10_000].into_iter().flat_map(|n| {
            let data = &data[..n];
            [
                ks_test(data, &law),
                Ks::new(Alternative::Less).test(data, &law),
                ks_discrete(&faces[..n], &die),
                ks_two_sample(&data[..n / 3], &data[n / 3..]),
                anderson_darling(data, &law),
                cramer_von_mises(data, &law),
                chi_square_draws(data, &law),
                ChiSquare::likelihood_ratio().test_draws(&faces[..n], &die),
            ]
        });
        numbers(outcomes.map(Result::unwrap))
    });
}

#[test]
fn far_tails() {
    let (data, law) = (uniforms(300), CdfFn::new(|x: f64| x * x * x));
    let cubes: Vec<f64> = data.iter().map(|x| x * x * x).collect();
    values("gof_far_tails", || {
        let outcomes = [
            ks_test(&data, &law),
            ks_two_sample(&data, &cubes),
            anderson_darling(&data, &law),
            cramer_von_mises(&data, &law),
            chi_square_draws(&data, &law),
        ];
        let mut out = numbers(outcomes.map(Result::unwrap));
        out.extend([Kolmogorov.cdf(0.2), Kolmogorov.sf(5.0), Kolmogorov.inverse_sf(1e-9)]);
        out
    });
}

#[test]
fn bootstrap() {
    let fit = |data: &[f64]| Normal::new(data.iter().sum::<f64>() / data.len() as f64, 0.3);
    let run = |statistic| Bootstrap::new(42).replicates(199).test(&uniforms(20), fit, statistic);
    values("gof_bootstrap", || {
        let statistics =
            [Statistic::KolmogorovSmirnov, Statistic::AndersonDarling, Statistic::CramerVonMises];
        numbers(statistics.map(|statistic| run(statistic).unwrap()))
    });
}

#[test]
fn battery() {
    let data = uniforms(20_000);
    values("gof_battery", || {
        numbers(battery::Test::ALL.iter().map(|test| test.run(&data).unwrap()))
    });
}
