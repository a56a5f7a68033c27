use crate::{HOURS, OTHER, assert_refused, difference, run};
use estimators::{MonteCarlo, StopReason};
use resampling::{PermutationTest, paired_permutation_test, permutation_test};
use std::sync::Mutex;

const INDEPENDENT: [f64; 3] = [0.8739699928554417, 0.12748273398428198, 0.25496546796856395];

fn p_values(test: &PermutationTest) -> [f64; 3] {
    [test.p_less(), test.p_greater(), test.p_value()]
}

#[test]
fn exact_tests_match_scipy() {
    let test = permutation_test(&run(125_970), &HOURS, &OTHER, difference).unwrap();
    assert_eq!((p_values(&test), test.is_exact()), (INDEPENDENT, true));
    assert_eq!((test.estimate().samples(), test.estimate().std_error()), (125_970, 0.0));
    let reversed: Vec<_> = OTHER.into_iter().rev().collect();
    let paired = paired_permutation_test(&run(256), &HOURS[4..], &reversed, difference).unwrap();
    assert_eq!((p_values(&paired), paired.is_exact()), ([0.95703125, 0.046875, 0.09375], true));
    let least = permutation_test(&run(3), &[2.0], &[1.0], difference).unwrap();
    assert_eq!((p_values(&least), least.is_exact()), ([1.0, 0.5, 1.0], true));
}

#[test]
fn every_split_comes_once() {
    let seen = Mutex::new(Vec::new());
    let record = |a: &[u32], b: &[u32]| {
        assert_eq!(a.iter().chain(b).sum::<u32>(), 127);
        seen.lock().unwrap().push(a.iter().sum::<u32>());
        0.0
    };
    permutation_test(&run(1000), &[1, 2, 4], &[8, 16, 32, 64], record).unwrap();
    let mut seen = seen.into_inner().unwrap();
    seen.sort_unstable();
    assert_eq!(seen, Vec::from_iter((0..128_u32).filter(|set| set.count_ones() == 3)));
}

#[test]
fn sampled_tests_are_near_the_exact_one_and_never_zero() {
    // The last stops part of the way through all the arrangements.
    for run in [run(20_000), run(100_000).abs_tolerance(0.01), run(200_000).abs_tolerance(0.01)] {
        for (a, b) in [(&HOURS[..], &OTHER[..]), (&OTHER, &HOURS)] {
            let test = permutation_test(&run, a, b, difference).unwrap();
            let error = test.estimate().std_error();
            assert!(!test.is_exact() && (0.004..0.0052).contains(&error), "{test}");
            assert!((test.p_value() - INDEPENDENT[2]).abs() < 4.0 * error, "{test}");
        }
    }
    for test in [permutation_test, paired_permutation_test] {
        let apart = test(&run(1000), &[1.0; 100], &[0.0; 100], difference).unwrap();
        assert_eq!(p_values(&apart), [1.0, 0.001, 0.002]);
    }
    // Of 70 pairs, only two differ: in the first word of swaps, and in the second.
    let two: Vec<_> = (0..70).map(|i| f64::from(i % 64 == 3)).collect();
    let test = paired_permutation_test(&run(4000), &two, &[0.0; 70], difference).unwrap();
    assert!((test.p_value() - 0.5).abs() < 4.0 * test.estimate().std_error(), "{test}");
}

/// Tenths have the p-values of whole numbers, whose sums are exact.
#[test]
fn statistics_that_are_equal_to_rounding_tie() {
    let sums = |a: &[f64], b: &[f64]| a.iter().sum::<f64>() - b.iter().sum::<f64>();
    let a = [1.0, 2.0, 3.0, 7.0, 4.0, 7.0];
    for b in [[3.0, 3.0, 6.0, 1.0, 9.0, 2.0], [3.0, 5.0, 6.0, 8.0, 9.0, 2.0]] {
        let exact = p_values(&permutation_test(&run(1000), &a, &b, sums).unwrap());
        for (scale, offset) in [(0.1, 0.0), (0.1, 1e6), (1e-200, 0.0), (1e200, 0.0)] {
            let [a, b] = [a, b].map(|own| own.map(|x| offset + scale * x));
            assert_eq!(p_values(&permutation_test(&run(1000), &a, &b, sums).unwrap()), exact);
        }
    }
    let close = permutation_test(&run(1000), &[1.00001, 2.0], &[1.0, 0.0], sums).unwrap();
    assert_eq!(close.p_greater(), 1.0 / 6.0);
}

#[test]
fn threads_and_shards_keep_the_bits() {
    for samples in [500, 1000] {
        let of = |run: MonteCarlo| permutation_test(&run, &HOURS[..6], &OTHER[..6], difference);
        let (folder, run) = (tempfile::tempdir().unwrap(), run(samples));
        let whole = of(run.clone().threads(1)).unwrap();
        assert_eq!(of(run.clone().threads(3)).unwrap(), whole);
        let paths = [0, 1].map(|i| folder.path().join(i.to_string()));
        for i in 0..2 {
            assert!(!of(run.clone().shard(i, 2, &paths[i as usize])).unwrap().is_exact());
        }
        assert_eq!(of(run.merge_shards(&paths)).unwrap(), whole);
    }
}

#[test]
fn constant_empty_and_nan_data() {
    let open = MonteCarlo::new(1).abs_tolerance(0.01);
    for len in [3, 30] {
        let constant = permutation_test(&open, &vec![0.1; len], &[0.1; 20], difference).unwrap();
        assert_eq!(p_values(&constant), [1.0; 3]);
        assert_eq!(constant.estimate().stop_reason(), StopReason::Tolerance);
    }
    assert_refused(permutation_test(&open, &[], &OTHER, difference), "a.len()");
    assert_refused(permutation_test(&open, &[f64::NAN], &OTHER, difference), "NaN");
    assert_refused(paired_permutation_test(&open, &HOURS, &OTHER, difference), "b.len()");
    assert_refused(permutation_test(&run(2), &HOURS, &OTHER, difference), "samples");
}

#[test]
fn ties_that_may_be_no_rounding_are_doubted() {
    let test = |greatest: f64| {
        let (high, low) = ([5.0, 6.0, 7.0, greatest], [1.0, 2.0, 3.0, 4.0]);
        permutation_test(&run(100), &high, &low, difference).unwrap()
    };
    // The data are the most extreme of 70 arrangements.
    assert!(test(1e9).to_string().contains("p is 2.857e-2"), "{}", test(1e9));
    assert!((test(8.0).p_value() - 2.0 / 70.0).abs() < 1e-15);
    assert_eq!(test(8.0).estimate().warnings(), []);
}
