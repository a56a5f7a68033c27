//! Each kind of draw has its law, from a generator, in mirrored pairs and by inversion.

use crate::{assert_agrees, assert_says, run};
use dist_inverse::{Bernoulli, DiscreteUniform, Weibull};
use dist_rejection::{Poisson, UnitSphere};
use estimators::lanes::{Draw, Lanes};
use estimators::{model, statistic::*};
use mvnormal::{BrownianMotion, MultivariateNormal, ndarray::array};

/// Checks E[X] and E[X²] of a draw that takes `dimension` coordinates.
#[track_caller]
fn assert_moments(dimension: usize, truth: [f64; 2], value: &(dyn Fn(&mut Draw) -> Lanes + Sync)) {
    let powers = model::lanes(|draw| {
        let x = value(draw);
        [x, x * x]
    });
    let run = run(1 << 15);
    for moments in [
        run.estimate(powers, Covariance),
        run.antithetic().estimate(powers, Covariance),
        run.latin_hypercube(4).estimate(powers.dimension(dimension), Covariance),
    ] {
        for (estimate, truth) in moments.unwrap().components().iter().zip(truth) {
            // Pairs cancel a symmetric law's mean, up to rounding.
            if (estimate.mean() - truth).abs() > 1e-14 {
                assert_agrees(estimate, truth);
            }
        }
    }
}

#[test]
fn standard_laws() {
    assert_moments(1, [0.5, 1.0 / 3.0], &|draw| draw.uniform());
    assert_moments(1, [0.0, 1.0], &|draw| draw.normal());
    assert_moments(1, [1.0, 2.0], &|draw| draw.exponential());
    // Draws of different kinds are independent.
    assert_moments(3, [1.5, 13.0 / 3.0], &|draw| {
        draw.normal() + draw.uniform() + draw.exponential()
    });
}

#[test]
fn named_laws_and_samplers() {
    let (poisson, weibull) = (Poisson::new(3.0).unwrap(), Weibull::new(1.0, 1.0).unwrap());
    let (coin, die) = (Bernoulli::new(0.3).unwrap(), DiscreteUniform::new(1, 6).unwrap());
    assert_moments(1, [3.0, 12.0], &|draw| draw.sample(&poisson));
    assert_moments(1, [1.0, 2.0], &|draw| draw.sample(&weibull));
    assert_moments(1, [0.3, 0.3], &|draw| draw.sample(&coin));
    assert_moments(1, [3.5, 91.0 / 6.0], &|draw| draw.sample(&die));
    let sphere = UnitSphere::new(3).unwrap();
    assert_moments(1, [0.0, 1.0 / 3.0], &|draw| draw.values(&sphere).map(|point| point[2]).into());
}

/// By the laws of total mean and variance, for a parameter 10·U.
#[test]
fn a_parameter_for_each_lane() {
    let parameter = |draw: &mut Draw| 10.0 * draw.uniform();
    assert_moments(2, [5.0, 5.0 + 100.0 / 3.0], &|draw| {
        let shape = parameter(draw);
        draw.gamma(shape)
    });
    assert_moments(2, [5.0, 5.0 + 100.0 / 3.0], &|draw| {
        let mean = parameter(draw);
        draw.poisson(mean)
    });
    // A uniform chance makes the count uniform on 0 to 10.
    assert_moments(2, [5.0, 35.0], &|draw| {
        let chance = draw.uniform();
        draw.binomial(10.0, chance)
    });
    assert_says(
        run(100).estimate(model::lanes(|draw| draw.poisson(-1.0)), Mean),
        "sample 0 failed: `draw.poisson` got [-1.0]",
    );
}

#[test]
fn an_event_does_not_hide_a_bad_parameter() {
    let leap = |least: f64| {
        model::lanes(move |draw| {
            let mut infected = Lanes::splat(3.0);
            for _ in 0..5 {
                infected -= draw.poisson((0.5 * infected).max(least));
            }
            infected.le(0.0)
        })
    };
    assert_says(run(1000).estimate(leap(f64::MIN), Mean), "outside the law's range");
    run(1000).estimate(leap(0.0), Mean).unwrap();
}

#[test]
fn correlated_normals() {
    let pair =
        MultivariateNormal::new(&array![1.0, 0.0], &array![[1.0, -0.6], [-0.6, 2.0]]).unwrap();
    assert_moments(2, [1.0, 2.8], &|draw| draw.correlated::<2>(&pair).into_iter().sum());
    let path = BrownianMotion::new(&[0.5, 1.0, 2.0], 0.0, 0.0, 1.0).unwrap();
    assert_moments(3, [0.0, 1.5], &|draw| {
        let [first, _, last] = draw.correlated(&path);
        last - first
    });
    let too_long = model::lanes(|draw| draw.correlated::<3>(&pair)[0]);
    assert_says(run(100).estimate(too_long, Mean), "the number of correlated values is 3");
}
