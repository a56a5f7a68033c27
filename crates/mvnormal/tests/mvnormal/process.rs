//! Gaussian processes.

use crate::support::*;
use mvnormal::{BrownianBridge, Error, GaussianProcess};
use ndarray::{Array1, array};

fn squared_exponential(s: f64, t: f64) -> f64 {
    (-0.5 * (s - t) * (s - t)).exp()
}

#[test]
fn regression_matches_numpy_however_the_observations_are_split() {
    for case in cases("regression") {
        let (seen, values) = (case.vector("seen").to_vec(), case.vector("values").to_vec());
        let noise_sd = case.number("noise_sd");
        let law = GaussianProcess::new(squared_exponential)
            .with_observations(&seen[..2], &values[..2], noise_sd)
            .and_then(|process| process.with_observations(&seen[2..], &values[2..], noise_sd))
            .and_then(|process| process.with_mean(|t| t / 2.0).at(&case.vector("points")))
            .unwrap();
        assert_close(&law.mean(), &case.vector("new_mean"), 1e-12);
        assert_close(&law.covariance(), &case.matrix("new_covariance"), 1e-12);
    }
}

#[test]
fn brownian_motion_given_its_end_is_the_bridge() {
    let times = [0.0, 0.2, 0.9, 1.5, 2.0];
    let law = GaussianProcess::new(f64::min)
        .with_observations(&[2.0], &[4.0], 0.0)
        .unwrap()
        .at(&times)
        .unwrap();
    let bridge = BrownianBridge::standard(&times).unwrap();
    assert_close(&law.mean(), &(2.0 * &bridge.times()), 1e-14);
    assert_close(
        &law.covariance(),
        &gram(&implied_factor(5, 5, |z, out| bridge.transform(z, out))),
        1e-14,
    );
}

#[test]
fn dense_observations_without_noise_interpolate_a_smooth_function() {
    let (seen, points) = (Array1::linspace(0.0, 10.0, 100), Array1::linspace(0.03, 9.9, 57));
    let process =
        GaussianProcess::new(squared_exponential).with_observations(&seen, &seen.sin(), 0.0);
    let law = process.unwrap().at(&points).unwrap();
    assert_close(&law.sample(&mut rng(1)), &points.sin(), 1e-5);
}

#[test]
fn points_may_be_of_any_type() {
    let plane = GaussianProcess::new(|a: [f64; 2], b: [f64; 2]| a[0] * b[0] + a[1] * b[1]);
    let points =
        array![[1.0, 0.0], [0.0, 1.0]].outer_iter().map(|p| [p[0], p[1]]).collect::<Vec<_>>();
    let law =
        plane.with_observations(&points, &[2.0, 3.0], 0.0).unwrap().at(&[[10.0, 1.0]]).unwrap();
    assert!((law.mean()[0] - 23.0).abs() < 1e-13 && law.rank() == 0);
}

#[test]
fn bad_kernels_and_observations_are_refused() {
    let process = GaussianProcess::new(squared_exponential);
    let twice = |noise_sd| {
        process.clone().with_observations(&[1.0, 1.0], &[0.0, 3.0], noise_sd)?.at(&[0.0])
    };
    assert_eq!(
        message(twice(0.0)),
        "GaussianProcess: values[1] is 3, but must be what the covariance and the other values imply (0)"
    );
    assert_eq!(twice(0.1).unwrap().rank(), 1);
    assert_eq!(
        message(twice(-0.1)),
        "GaussianProcess: noise_sd is -0.1, but must be non-negative, with a finite square"
    );
    assert_eq!(
        message(process.with_mean(f64::sqrt).at(&[1.0, -1.0])),
        "GaussianProcess: mean[1] is NaN, but must be finite"
    );

    let boxcar = GaussianProcess::new(|s: f64, t: f64| f64::from((s - t).abs() < 1.5));
    assert!(matches!(
        boxcar.at(&[0.0, 1.0, 2.0]),
        Err(Error::Indefinite { argument: "kernel", .. })
    ));
    let lopsided = GaussianProcess::new(|s: f64, _| s);
    assert!(matches!(lopsided.at(&[1.0, 2.0]), Err(Error::Asymmetric { .. })));
}
