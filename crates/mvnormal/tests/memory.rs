//! A call that needs more memory than there is returns an error, and does not abort.

use mvnormal::*;
use ndarray::{Array1, Array2, arr0};
use prng::{DefaultRng, SeedableRng};

#[track_caller]
fn assert_lacks_memory<T>(result: Result<T, Error>) {
    let message = result.err().expect("the call succeeded").to_string();
    assert!(message.contains("the memory needed, in bytes, is"), "{message}");
}

#[test]
fn more_draws_than_any_memory_holds_are_an_error_or_a_panic() {
    let law = MultivariateNormal::from_diagonal(&[0.0; 3], &[1.0; 3]).unwrap();
    let rng = || DefaultRng::seed_from_u64(1);
    for count in [usize::MAX / 64, usize::MAX] {
        assert_lacks_memory(law.try_sample_n(&mut rng(), count));
    }
    assert!(std::panic::catch_unwind(|| law.sample_n(&mut rng(), usize::MAX / 64)).is_err());
    assert_eq!(law.try_sample_n(&mut rng(), 5).unwrap(), law.sample_n(&mut rng(), 5));
}

/// Runs itself in a process with 400 MB of address space.
#[test]
#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
fn large_calls_in_a_small_process_are_errors() {
    const LIMITED: &str = "MVNORMAL_TEST_IS_LIMITED";
    if std::env::var_os(LIMITED).is_none() {
        let script = r#"ulimit -v 400000 && exec "$0" large_calls_in_a_small_process"#;
        let mut shell = std::process::Command::new("sh");
        shell.args(["-c", script]).arg(std::env::current_exe().unwrap()).env(LIMITED, "1");
        let output = shell.output().unwrap();
        return assert!(output.status.success(), "{output:?}");
    }

    const N: usize = 30_000;
    let (one, mut rng) = (arr0(1.0), DefaultRng::seed_from_u64(1));
    let (ones, square) = (one.broadcast(N).unwrap(), one.broadcast((N, N)).unwrap());
    assert_lacks_memory(GaussianProcess::new(f64::min).at(&Array1::linspace(1.0, 2.0, N)));
    assert_lacks_memory(MultivariateNormal::new(ones, square));
    assert_lacks_memory(MultivariateNormal::from_correlation(ones, ones, square));
    assert_lacks_memory(MultivariateNormal::from_precision(ones, square));
    assert_lacks_memory(MultivariateT::new(ones, square, 3.0));
    assert_lacks_memory(GaussianCopula::new(square, vec![Margin::uniform(); N]));
    assert_lacks_memory(nearest_correlation(square));
    assert_lacks_memory(repair_covariance(square));
    assert_lacks_memory(BrownianMotion::standard(one.broadcast(MAX_PATH_LEN).unwrap()));

    let independent = MultivariateNormal::from_diagonal(ones, ones).unwrap();
    assert_lacks_memory(independent.try_sample_n(&mut rng, 1_000_000_000));
    assert_lacks_memory(independent.try_factor());
    assert_lacks_memory(independent.try_covariance());
    assert_lacks_memory(independent.affine(square, ones));

    // A law of low rank is small, and works; only its full matrices are not.
    let thin = MultivariateNormal::from_factor(ones, &Array2::ones((N, 2))).unwrap();
    assert_eq!(thin.try_rank(), Ok(1));
    assert_lacks_memory(thin.try_covariance());

    let times = Array1::linspace(1.0, 2.0, 6_000_000);
    let motion = BrownianMotion::standard(&times).unwrap();
    assert_lacks_memory(motion.try_with_construction(Construction::Bridge));
}
