use crate::{HOURS, OTHER, assert_refused, difference, mean, run};
use estimators::prng::{SeedableRng, uniform};
use estimators::{DefaultRng, Estimate, MonteCarlo, StopReason, Warning};
use resampling::{BootstrapEstimate, block_bootstrap, bootstrap, bootstrap_two_sample};
use std::sync::atomic::{AtomicU64, Ordering};

fn variance(values: &[f64]) -> f64 {
    let centre = mean(values);
    values.iter().map(|x| (x - centre) * (x - centre)).sum::<f64>() / values.len() as f64
}

fn uniforms(len: usize) -> Vec<f64> {
    let mut rng = DefaultRng::seed_from_u64(1);
    (0..len).map(|_| uniform(&mut rng)).collect()
}

#[track_caller]
fn assert_near(estimate: &Estimate, truth: f64) {
    assert!((estimate.mean() - truth).abs() < 4.0 * estimate.std_error(), "{estimate} {truth}");
}

/// The noisiest end, the upper one of BCa, has a standard error of about 0.5.
#[test]
fn intervals_match_scipy() {
    let check = |result: BootstrapEstimate, expected: [(f64, f64); 3]| {
        let found = [
            result.percentile_interval(0.95),
            result.basic_interval(0.95),
            result.bca_interval(0.95),
        ];
        for (found, (low, high)) in found.map(Result::unwrap).into_iter().zip(expected) {
            assert!((found.0 - low).abs() < 1.5 && (found.1 - high).abs() < 1.5, "{found:?}");
        }
    };
    let one = bootstrap(&run(400_000), &HOURS, mean).unwrap();
    check(one, [(46.83, 191.17), (25.0, 169.33), (56.92, 226.42)]);
    let two = bootstrap_two_sample(&run(400_000), &HOURS, &OTHER, difference).unwrap();
    check(two, [(-12.92, 146.58), (-29.17, 130.33), (-1.96, 170.62)]);
}

#[test]
fn the_error_and_the_bias_have_their_closed_forms() {
    let of_mean = bootstrap(&run(50_000), &HOURS, mean).unwrap();
    assert_eq!((of_mean.mean(), of_mean.std_error()), (mean(&HOURS), of_mean.spread().mean()));
    assert_near(of_mean.spread(), (variance(&HOURS) / 12.0).sqrt());
    assert_near(of_mean.bias(), 0.0);
    assert_near(
        bootstrap(&run(50_000), &HOURS, variance).unwrap().bias(),
        -variance(&HOURS) / 12.0,
    );

    let twice = [HOURS, HOURS].concat();
    let blocks: Vec<_> = twice.windows(3).take(12).map(mean).collect();
    let series = block_bootstrap(&run(50_000), &HOURS, 3, mean).unwrap();
    assert_near(series.spread(), (variance(&blocks) / 4.0).sqrt());
    assert_near(series.bias(), 0.0);
}

#[test]
fn long_sorted_data_stay_within_the_budget() {
    let (mut data, calls) = (uniforms(20_001), AtomicU64::new(0));
    data.sort_by(f64::total_cmp);
    let counted = |sample: &[f64]| {
        calls.fetch_add(1, Ordering::Relaxed);
        mean(sample)
    };
    let result = bootstrap(&run(1000), &data, counted).unwrap();
    assert_eq!(
        (calls.into_inner(), result.samples(), result.replicates().len()),
        (1000, 1000, 874)
    );
    assert_near(result.spread(), (variance(&data) / 20_001.0).sqrt());
    let (bca, normal) = (result.bca_interval(0.9).unwrap(), result.normal_interval(0.9).unwrap());
    assert!((bca.0 - normal.0).abs().max((bca.1 - normal.1).abs()) < 0.4 * result.std_error());
    assert_eq!(result.warnings(), []);
}

#[test]
fn any_element_type_and_any_scale() {
    let words = ["a", "few", "words", "of", "unequal", "length"].map(String::from);
    let letters = |sample: &[String]| sample.concat().len() as f64 / sample.len() as f64;
    let lengths = words.clone().map(|word| word.len() as f64);
    let plain = bootstrap(&run(500), &lengths, mean).unwrap();
    assert_eq!(bootstrap(&run(500), &words, letters).unwrap(), plain);
    for scale in [1e-200, 1e200] {
        let scaled = bootstrap(&run(500), &lengths, |x| scale * mean(x)).unwrap();
        let ratio = scaled.bca_interval(0.9).unwrap().1 / plain.bca_interval(0.9).unwrap().1;
        assert!((ratio / scale - 1.0).abs() < 1e-12);
    }
}

#[test]
fn threads_shards_and_checkpoints_keep_the_bits() {
    let (folder, run) = (tempfile::tempdir().unwrap(), run(2000));
    let of = |run: MonteCarlo| bootstrap(&run, &HOURS, mean).unwrap();
    let whole = of(run.clone().threads(1));
    assert_eq!(of(run.clone().threads(3)), whole);
    let paths = [0, 1].map(|i| folder.path().join(i.to_string()));
    let parts = [0, 1].map(|i| of(run.clone().shard(i, 2, &paths[i as usize])));
    assert_refused(parts[1].bca_interval(0.9), "jackknife");
    assert_eq!(of(run.clone().merge_shards(&paths)), whole);

    let saved = run.checkpoint(folder.path().join("checkpoint"));
    assert_eq!([of(saved.clone()), of(saved.clone())], [whole.clone(), whole]);
    let mut same_mean = HOURS;
    (same_mean[0], same_mean[11]) = (103.0, 387.0);
    assert_refused(bootstrap(&saved, &same_mean, mean), "another problem");
    assert_refused(bootstrap(&saved, &HOURS[1..], mean), "lengths of the data");
}

#[test]
fn a_tolerance_applies_to_the_standard_error() {
    let run = MonteCarlo::new(1).rel_tolerance(0.02);
    let result = bootstrap(&run, &uniforms(100), mean).unwrap();
    assert_eq!(result.stop_reason(), StopReason::Tolerance);
    assert!((0.009..0.0103).contains(&result.spread().relative_error()), "{}", result.spread());
    assert!(bootstrap(&run, &[0.1; 5], mean).unwrap().samples() < 20_000);
}

#[test]
fn statistics_that_the_bootstrap_fails_on_warn() {
    let (run, data) = (run(2000), uniforms(200));
    let greatest = |x: &[f64]| x.iter().copied().fold(0.0, f64::max);
    assert!(bootstrap(&run, &data, greatest).unwrap().to_string().contains("tie with the data"));
    let outlier = [&data[..], &[50.0]].concat();
    assert!(bootstrap(&run, &outlier, mean).unwrap().to_string().contains("a few elements"));
    let smooth: Vec<_> = data.windows(10).map(mean).collect();
    assert!(block_bootstrap(&run, &smooth, 2, mean).unwrap().to_string().contains("correlated"));

    let distinct = |x: &[u32]| std::collections::BTreeSet::from_iter(x).len() as f64;
    let biased = bootstrap(&run, &Vec::from_iter(0..50), distinct).unwrap();
    assert!(biased.to_string().contains("strongly biased"));
    assert_refused(biased.bca_interval(0.95), "on one side");
}

#[test]
fn constant_empty_and_nan_data() {
    let constant = bootstrap(&run(100), &[0.1; 7], mean).unwrap();
    assert_eq!(constant.warnings(), [Warning::NoVariationLeft]);
    assert_eq!(constant.bca_interval(0.95).unwrap(), (constant.mean(), constant.mean()));
    assert_refused(constant.percentile_interval(0.999), "one in each tail");
    assert_refused(constant.basic_interval(f64::NAN), "level");

    assert_refused(bootstrap(&run(100), &[], mean), "data.len()");
    assert_refused(bootstrap_two_sample(&run(100), &HOURS, &[1.0], difference), "b.len()");
    assert_refused(bootstrap(&run(100), &[1.0, f64::NAN], mean), "the statistic of the data");
    assert_refused(bootstrap(&run(100), &[0.0, 1.0], |x| 1.0 / mean(x)), "inf");
    assert_refused(bootstrap(&run(100), &HOURS, |_| Err::<f64, _>("singular")), "singular");
    assert_refused(bootstrap(&run(100), &HOURS, |x| [x[0], x[1]]), "outputs");
    assert_refused(bootstrap(&run(63), &HOURS, mean), "samples");
    for len in [0, 7] {
        assert_refused(block_bootstrap(&run(100), &HOURS, len, mean), "block_len");
    }
}
