//! Domains of laws and copulas, and functions of points on lanes.

use dist_inverse::{Bernoulli, Exponential, Pareto};
use dist_rejection::{Gamma, Poisson};
use estimators::lanes::Lanes;
use estimators::statistic::{Covariance, Mean, Weighted};
use estimators::{Domain, Error, Estimate, MonteCarlo, Quantile, model};
use gauss::Normal;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Mutex;

type Outcome = Result<(), Box<dyn std::error::Error>>;

const HALF: [[f64; 2]; 2] = [[1.0, 0.5], [0.5, 1.0]];

fn run(samples: u64) -> MonteCarlo {
    MonteCarlo::new(7).samples(samples)
}

#[track_caller]
fn assert_agrees(estimate: &Estimate, truth: f64) {
    assert!(
        (estimate.mean() - truth).abs() < 4.0 * estimate.std_error(),
        "{estimate}, not {truth}"
    );
}

fn mixed() -> Result<Domain, Error> {
    Ok(Domain::of(Normal::new(5.0, 1.0)?).and(Gamma::new(2.0, 1.5)?).and(Poisson::new(4.0)?))
}

#[test]
fn laws_work_with_every_source() -> Outcome {
    let (run, product) = (run(4096), |x: &[f64]| x[0] * x[1] * x[2]);
    assert_agrees(&run.integrate_dyn(mixed()?, product)?, 60.0);
    assert_agrees(&*run.vegas().integrate_dyn(mixed()?, product)?, 60.0);
    for design in [run.sobol(), run.antithetic(), run.latin_hypercube(64), run.stratified(&[4; 3])]
    {
        assert_agrees(&design.estimate(model::point(mixed()?, product), Mean)?, 60.0);
    }
    Ok(())
}

#[test]
fn each_coordinate_is_the_quantile_of_its_own() -> Outcome {
    let (gamma, poisson, coin) = (Gamma::new(2.0, 1.5)?, Poisson::new(4.0)?, Bernoulli::new(0.3)?);
    let parts = [Domain::of(gamma), Domain::normal(1), [(1.0, 3.0)].into(), Domain::of(poisson)];
    let domain = parts.into_iter().collect::<Domain>().and(coin);
    assert!(domain.dimension() == 5 && domain.is_independent());
    let uniforms: Vec<f64> = (0..1000).map(|i| (f64::from(i) + 0.5) / 1000.0).collect();
    let mut points = uniforms.clone();
    domain.map_from_unit_cube(&mut points)?;
    for (x, u) in points.chunks(5).zip(uniforms.chunks(5)) {
        let normal = estimators::special_fns::normal_quantile(u[1]);
        let (count, head) = (poisson.quantile(u[3]).unwrap() as f64, f64::from(u[4] > 0.7));
        assert_eq!(x, [gamma.quantile(u[0]), normal, 1.0 + 2.0 * u[2], count, head]);
    }
    assert_agrees(&run(4000).integrate_dyn(domain, |x| x[2] * x[3])?, 4.0 * 4.0);
    Ok(())
}

#[test]
fn a_point_is_replayed() -> Outcome {
    let pair = Domain::of(Gamma::new(2.0, 1.5)?).and(Poisson::new(4.0)?);
    let domain = [mixed()?, pair.student_copula(&HALF, 4.0)?].into_iter().collect::<Domain>();
    let (run, seen) = (run(300).threads(1), Mutex::new(Vec::new()));
    run.integrate_dyn(domain.clone(), |x| {
        seen.lock().unwrap().push(x.to_vec());
        x[0]
    })?;
    for sample in [0, 77, 299] {
        assert_eq!(
            run.replay_point(domain.clone(), sample)?,
            seen.lock().unwrap()[sample as usize]
        );
    }
    Ok(())
}

/// The joint tails are integrals of the conditional law, by SciPy's `quad`.
#[test]
fn copulas_have_their_margins_and_joint_tails() -> Outcome {
    let waiting = Exponential::new(1.0)?;
    let (pair, far) = (Domain::of(waiting).and(waiting), waiting.quantile(0.95));
    for (domain, both) in [
        (pair.clone().gaussian_copula(&HALF)?, 0.01218943),
        (pair.clone().student_copula(&HALF, 3.0)?, 0.01829297),
        (pair.student_copula(&[[1.0, 0.0], [0.0, 1.0]], 3.0)?, 0.00764777),
    ] {
        assert!(!domain.is_independent());
        let outputs = |x: &[f64]| [x[0], x[1] * x[1], f64::from(x[0].min(x[1]) > far)];
        let means = run(1 << 15).sobol().estimate(model::point(domain, outputs), Covariance)?;
        for (estimate, truth) in means.components().iter().zip([1.0, 2.0, both]) {
            assert_agrees(estimate, truth);
        }
    }
    Ok(())
}

#[test]
fn a_singular_matrix_ties_coordinates_exactly() -> Outcome {
    let matrix = vec![vec![1.0, -1.0, 0.6], vec![-1.0, 1.0, -0.6], vec![0.6, -0.6, 1.0]];
    let domain = Domain::normal(3).gaussian_copula(&matrix)?;
    assert!(run(1000).integrate_dyn(domain.clone(), |x| (x[0] + x[1]).abs())?.mean() < 1e-13);
    assert_agrees(&run(10_000).integrate_dyn(domain, |x| x[1] * x[2])?, -0.6);
    assert!(Domain::normal(2).gaussian_copula(&[[1.0, 0.0], [0.0, 1.0]])?.is_independent());
    Ok(())
}

/// Most of the eigenvalues of a smooth kernel are at the level of rounding.
#[test]
fn an_ill_conditioned_matrix_is_taken() -> Outcome {
    for length in [2.0, 5.0, 20.0, 300.0] {
        let kernel =
            |gap: i32| estimators::special_fns::exp(-f64::from(gap * gap) / (length * length));
        let matrix: Vec<Vec<_>> =
            (0..60).map(|i| (0..60).map(|j| kernel(i - j)).collect()).collect();
        let field = Domain::normal(60).gaussian_copula(&matrix)?;
        assert_agrees(&run(2000).integrate_dyn(field, |x| x[56] * x[59])?, kernel(3));
    }
    Ok(())
}

#[test]
fn the_corners_of_the_cube_stay_finite() -> Outcome {
    let (least, most) = (f64::MIN_POSITIVE, 1f64.next_down());
    let corners = [most, most, least, least, most, least, 0.5, 0.5];
    let heavy = Domain::of(Normal::new(0.0, 1.0)?).and(Pareto::new(1.0, 0.5)?);
    for freedom in [0.2, 3.0, 1e6] {
        let mut points = corners;
        heavy.clone().student_copula(&HALF, freedom)?.map_from_unit_cube(&mut points)?;
        assert!(points.iter().all(|x| x.is_finite()), "{points:?}");
    }
    // Φ⁻¹(1 − 2⁻⁵³) = 8.2095361516013869, and Φ of the second coordinate rounds to 1.
    let mut points = corners;
    Domain::normal(2).gaussian_copula(&HALF)?.map_from_unit_cube(&mut points)?;
    assert!((points[1] - 8.2095361516013869 * (0.5 + 0.75f64.sqrt())).abs() < 1e-12);
    assert!(points.iter().all(|x| x.is_finite()), "{points:?}");
    Ok(())
}

#[test]
fn a_checkpoint_of_another_domain_is_refused() -> Outcome {
    let pair = |rate, chance| -> Result<Domain, Error> {
        Ok(Domain::of(Exponential::new(rate)?).and(Bernoulli::new(chance)?))
    };
    let directory = tempfile::tempdir()?;
    let run = run(100).checkpoint(directory.path().join("run"));
    let own = || pair(1.0, 0.3)?.student_copula(&HALF, 4.0);
    let first = run.integrate_dyn(own()?, |_| 1.0)?;
    assert_eq!((own()?, run.integrate_dyn(own()?, |_| 1.0)?), (own()?, first));
    for (other, setting) in [
        (pair(1.0001, 0.3)?.student_copula(&HALF, 4.0)?, "laws"),
        (pair(1.0, 0.30001)?.student_copula(&HALF, 4.0)?, "laws"),
        (pair(1.0, 0.3)?.student_copula(&[[1.0, 0.51], [0.51, 1.0]], 4.0)?, "copula"),
        (pair(1.0, 0.3)?.student_copula(&HALF, 5.0)?, "copula"),
        (pair(1.0, 0.3)?.gaussian_copula(&HALF)?, "copula"),
        (pair(1.0, 0.3)?, "copula"),
    ] {
        assert_ne!(other, own()?);
        let message = run.integrate_dyn(other, |_| 1.0).unwrap_err().to_string();
        assert!(message.contains(setting), "{message}");
    }
    Ok(())
}

#[test]
fn bad_domains_are_refused() {
    fn says<T: std::fmt::Debug>(result: Result<T, Error>, text: &str) {
        let message = result.unwrap_err().to_string();
        assert!(message.contains(text), "{message}");
    }
    let tie = |matrix: &[&[f64]]| Domain::normal(matrix.len()).gaussian_copula(matrix);
    says(Domain::normal(3).gaussian_copula(&HALF), "correlation.len()");
    says(tie(&[&[1.0, 0.5], &[0.5]]), "correlation[1]");
    says(tie(&[&[1.0, f64::NAN], &[0.5, 1.0]]), "NaN");
    says(tie(&[&[1.0, 0.5], &[0.4, 1.0]]), "0.4");
    says(tie(&[&[0.9, 0.5], &[0.5, 1.0]]), "diagonal");
    says(tie(&[&[1.0, 0.9, -0.9], &[0.9, 1.0, 0.9], &[-0.9, 0.9, 1.0]]), "semidefinite");
    says(tie(&[&[1.0, 1.0, 0.0], &[1.0, 1.0, 0.5], &[0.0, 0.5, 1.0]]), "semidefinite");
    says(Domain::normal(2).student_copula(&HALF, -1.0), "freedom");
    says(Domain::normal(usize::MAX).gaussian_copula(&HALF), "2048");
    says(Domain::from([(0.0, 2.0); 2]).gaussian_copula(&HALF), "a box");
    says(tie(&[&HALF[0], &HALF[1]]).and_then(|tied| tied.gaussian_copula(&HALF)), "has one");
    says(run(10).integrate_dyn(Domain::from_iter([]), |_| 1.0), "dimension");
    let huge = Domain::from_iter([Domain::normal(usize::MAX), Domain::normal(2)]);
    says(run(10).integrate_dyn(huge, |_| 1.0), "dimension");
    says(Domain::normal(2).map_from_unit_cube(&mut [0.5; 3]), "points.len()");
    says(Domain::normal(2).map_from_unit_cube(&mut [0.5, 1.0]), "points[1]");
}

#[test]
fn a_domain_keeps_its_traits() -> Outcome {
    fn copy<T: Clone + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>(value: &T) -> T {
        value.clone()
    }
    assert_eq!(copy(&mixed()?), mixed()?);
    assert!(format!("{:?}", mixed()?).contains("Poisson"));
    Ok(())
}

#[test]
fn points_on_lanes_give_the_bits_of_single_points() -> Outcome {
    let run = run(3000);
    let single = model::point(mixed()?, |x| Weighted::new([x[0] * x[1], x[2]], -0.1 * x[1]));
    let wide = model::point_lanes(mixed()?, |x| Weighted::new([x[0] * x[1], x[2]], -0.1 * x[1]));
    let sliced = model::point_lanes_vector(mixed()?, 1, |x, out| {
        out[0] += x[2];
        Weighted::new(x[0] * x[1], -0.1 * x[1])
    });
    assert_eq!(run.estimate(&wide, Covariance)?, run.estimate(&single, Covariance)?);
    let expected = run.sobol().estimate(&single, Covariance)?;
    assert_eq!(run.sobol().estimate(&wide, Covariance)?, expected);
    assert_eq!(run.sobol().estimate(&sliced, Covariance)?, expected);
    Ok(())
}

#[test]
fn a_failure_on_lanes_names_its_sample() {
    let single = model::point([(0.0, 1.0)], |x| if x[0] > 0.999 { Err("high") } else { Ok(x[0]) });
    let wide = model::point_lanes([(0.0, 1.0)], |x| -> Result<Lanes, _> {
        if x[0].gt(0.999).any() { Err("high") } else { Ok(x[0]) }
    });
    let run = run(100_000).block_size(10_000);
    let expected = run.estimate(single, Mean).unwrap_err().to_string();
    assert_eq!(run.estimate(wide, Mean).unwrap_err().to_string(), expected);
}
