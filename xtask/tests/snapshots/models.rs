//! Models on lanes, with every kind of draw.

use crate::estimators::method;
use ulam::gaussian::ndarray::array;
use ulam::prelude::*;

fn figures(means: &VectorEstimate) -> Vec<f64> {
    means.components().iter().flat_map(|mean| [mean.mean(), mean.std_error()]).collect()
}

#[test]
fn lanes() {
    let (counts, sphere) = (Poisson::new(3.0).unwrap(), UnitSphere::new(3).unwrap());
    let pair =
        MultivariateNormal::new(&array![1.0, 0.0], &array![[1.0, -0.6], [-0.6, 2.0]]).unwrap();
    let draws = model::lanes(|draw| {
        let (u, [x, y]) = (draw.uniform(), draw.correlated(&pair));
        [
            (0.2 * draw.normal()).exp(),
            draw.exponential().sqrt(),
            draw.sample(&counts),
            draw.gamma(3.0 * u),
            draw.poisson(50.0 * u),
            draw.binomial(20.0, u),
            draw.values(&sphere).map(|point| point[0]).into(),
            x.max(y),
        ]
    });
    method("lanes", 20_011, |run| Ok(figures(&run.estimate(draws, Covariance)?)));
    method("lanes_antithetic", 5003, |run| {
        Ok(figures(&run.antithetic().estimate(draws, Covariance)?))
    });
    method("lanes_sobol", 2048, |run| {
        Ok(figures(&run.sobol().estimate(draws.dimension(10), Covariance)?))
    });
}

#[test]
fn histories() {
    let photons = model::histories(
        |draw| [Lanes::splat(0.0), draw.uniform().sqrt()],
        |[depth, cosine], draw| {
            *depth += *cosine * draw.exponential();
            *cosine = 2.0 * draw.uniform() - 1.0;
            (depth.lt(0.0) | depth.gt(3.0), [depth.lt(0.0).indicator(), *depth])
        },
    );
    method("histories", 50_003, |run| Ok(figures(&run.estimate(photons, Covariance)?)));
    method("histories_antithetic", 5003, |run| {
        Ok(figures(&run.antithetic().estimate(photons, Covariance)?))
    });
}
