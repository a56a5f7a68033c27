//! Sensitivity indices and resampling.

use crate::estimators::method;
use crate::values;
use ulam::prelude::*;
use ulam::resampling::{self, BootstrapEstimate, Weights};
use ulam::sensitivity::Sensitivity;

fn data(len: usize) -> Vec<f64> {
    let mut rng = DefaultRng::seed_from_u64(42);
    (0..len).map(|_| -ulam::math::ln(1.0 - uniform(&mut rng))).collect()
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

#[test]
fn sensitivity() {
    let inputs = Domain::from([(-3.0, 3.0); 2]).and(Gamma::new(2.0, 1.0).unwrap());
    let analysis = Sensitivity::new(inputs).second_order();
    method("sobol_indices", 40_000, |run| {
        let indices = analysis.estimate_lanes(&run, |x| x[0].sin() * x[2] + x[1] * x[1])?;
        let all = indices.first_order().iter().chain(indices.total());
        let all = all.chain(indices.second_order(0, 2));
        Ok(all.flat_map(|index| [index.mean(), index.std_error()]).collect())
    });
}

#[test]
fn bootstraps() {
    let figures = |result: BootstrapEstimate| {
        let (bca, basic) = (result.bca_interval(0.95)?, result.basic_interval(0.9)?);
        let (spread, bias) = (result.spread(), result.bias());
        Ok(vec![bca.0, bca.1, basic.0, basic.1, spread.mean(), spread.std_error(), bias.mean()])
    };
    let data = data(601);
    method("bootstrap", 1000, |run| figures(resampling::bootstrap(&run, &data, mean)?));
    method("bootstrap_blocks", 1000, |run| {
        figures(resampling::block_bootstrap(&run, &data, 7, mean)?)
    });
    method("bootstrap_two_sample", 1000, |run| {
        let (a, b) = (&data[..20], &data[20..55]);
        figures(resampling::bootstrap_two_sample(&run, a, b, |a, b| mean(a) / mean(b))?)
    });
}

#[test]
fn permutation_tests() {
    let (data, difference) = (data(140), |a: &[f64], b: &[f64]| mean(a) - mean(b));
    method("permutation_tests", 3000, |run| {
        let cut_short = run.clone().samples(1 << 20).abs_tolerance(0.05);
        let tests = [
            resampling::permutation_test(&run, &data[..30], &data[30..], difference)?,
            resampling::permutation_test(&run, &data[..110], &data[110..], difference)?,
            resampling::permutation_test(&cut_short, &data[..10], &data[10..20], difference)?,
            resampling::paired_permutation_test(&run, &data[..70], &data[70..], difference)?,
        ];
        Ok(tests.iter().flat_map(|test| [test.p_less(), test.estimate().std_error()]).collect())
    });
}

#[test]
fn weights() {
    values("resampling_by_weight", || {
        let weights = Weights::from_ln(&data(300)).unwrap();
        let (mut rng, mut ancestors) = (DefaultRng::seed_from_u64(42), [[0; 200]; 3]);
        weights.systematic(&mut rng, &mut ancestors[0]);
        weights.stratified(&mut rng, &mut ancestors[1]);
        weights.residual(&mut rng, &mut ancestors[2]);
        let figures = [weights.ln_mean(), weights.effective_sample_size()];
        figures.into_iter().chain(ancestors.as_flattened().iter().map(|&i| i as f64)).collect()
    });
}
