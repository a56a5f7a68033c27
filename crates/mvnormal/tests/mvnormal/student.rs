//! The multivariate t law.

use crate::support::*;
use dist_rejection::{FisherF, StudentT};
use mvnormal::MultivariateT;
use ndarray::{Array1, array};

#[test]
fn log_densities_match_scipy() {
    for case in cases("density").iter().filter(|case| case.has("freedom")) {
        let law = MultivariateT::new(
            &case.vector("mean"),
            &case.matrix("covariance"),
            case.number("freedom"),
        )
        .unwrap();
        let found =
            Array1::from_iter(case.matrix("points").outer_iter().map(|x| law.ln_pdf(x).unwrap()));
        assert_close(&found, &case.vector("t_ln_pdf"), 1e-10);
    }
}

#[test]
fn the_density_has_its_limiting_forms() {
    let scale = [[2.0, 1.0], [1.0, 3.0]];
    let light = MultivariateT::new(&[0.0; 2], &scale, 1e15).unwrap();
    assert!(
        (light.ln_pdf(&[1.0, 2.0]).unwrap() - light.normal().ln_pdf(&[1.0, 2.0]).unwrap()).abs()
            < 1e-13
    );

    // On the line x = y this is a Cauchy law with scale √2, far into its tail.
    let line = MultivariateT::new(&[0.0; 2], &[[1.0; 2]; 2], 1.0).unwrap();
    let peak = 1.0 / (std::f64::consts::PI * 2f64.sqrt());
    assert!((line.pdf(&[3.0, 3.0]).unwrap() - peak / 10.0).abs() < 1e-16);
    assert!((line.ln_pdf(&[1e200; 2]).unwrap() - (peak.ln() - 400.0 * 10f64.ln())).abs() < 1e-12);
    assert_eq!(line.pdf(&[3.0, 2.0]), Ok(0.0));
}

#[test]
fn projections_are_t_and_distances_are_f() {
    let (location, scale) = (array![1.0, -2.0, 0.0], gram(&normals(1, 3, 4)));
    let direction = array![1.0, 2.0, -1.0];
    let spread = direction.dot(&scale).dot(&direction).sqrt();
    for (seed, freedom) in [0.2, 1.0, 4.5, 1e6].into_iter().enumerate() {
        let law = MultivariateT::new(&location, &scale, freedom).unwrap();
        let rows = law.sample_n(&mut rng(seed as u64), 10_000);
        let projections = (&rows - &location).dot(&direction) / spread;
        assert!(p_value(projections, &StudentT::new(freedom).unwrap()) > FALSE_ALARM);
        let ratios = rows.outer_iter().map(|x| law.normal().mahalanobis(x).unwrap().powi(2) / 3.0);
        assert!(p_value(ratios, &FisherF::new(3.0, freedom).unwrap()) > FALSE_ALARM);
    }
}

#[test]
fn errors_name_this_law() {
    assert_eq!(
        message(MultivariateT::new(&[0.0], &[[1.0]], 0.1)),
        "MultivariateT: freedom is 0.1, but must be at least the lower limit (0.2)"
    );
    assert_eq!(
        message(MultivariateT::new(&[0.0], &[[-1.0]], 1.0)),
        "MultivariateT: scale[0, 0] is -1, but must be non-negative and finite"
    );
}
