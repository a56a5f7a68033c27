use crate::estimators::method;
use estimators::special_fns::exp;
use estimators::{Domain, Estimate};
use mvnormal::{MultivariateNormal, MultivariateT};
use rare_events::*;

fn figures<'a>(estimates: impl IntoIterator<Item = &'a Estimate>) -> Vec<f64> {
    estimates.into_iter().flat_map(|estimate| [estimate.mean(), estimate.std_error()]).collect()
}

fn margin(x: &[f64]) -> f64 {
    5.0 - (x[0] + x[1]).abs()
}

#[test]
fn subsets() {
    method("subset_simulation", 20_001, |run| {
        let failure = subset_simulation(&run, Domain::normal(3), margin)?;
        let levels = figures(failure.levels().iter().rev().map(|level| &level.1));
        Ok([levels, failure.failing_points().concat()].concat())
    });
}

#[test]
fn mixtures() {
    method("cross_entropy", 6001, |run| {
        let probability = cross_entropy_probability(&run, Domain::normal(3), margin)?;
        let ridges = |x: &[f64]| exp(-margin(x) * margin(x));
        Ok(figures([&probability, &cross_entropy_integral(&run, [(-9.0, 9.0); 2], ridges)?]))
    });
}

#[test]
fn boxes() {
    let covariance = [[1.0, 0.5, -0.2], [0.5, 2.0, 0.3], [-0.2, 0.3, 1.5]];
    let normal = MultivariateNormal::new(&[0.0, 1.0, -1.0], &covariance).unwrap();
    let student = MultivariateT::from_normal(normal.clone(), 4.5).unwrap();
    let (low, high) = ([3.0, f64::NEG_INFINITY, 2.0], [f64::INFINITY, 0.0, 2.5]);
    method("boxes", 2048, |run| {
        let of_normal = normal_box(&run, &normal, &low, &high)?;
        Ok(figures([&of_normal, &student_box(&run, &student, &low, &high)?]))
    });
}
