//! The remedies of VEGAS and multilevel, their models on lanes, and a map that is used again.

use crate::estimators::method;
use ulam::prelude::*;

#[test]
fn vegas() {
    let peaks = || {
        model::point_lanes([(0.0, 1.0); 4], |x| {
            let peak = |centre: f64| {
                let square = x.iter().map(|&x| (x - centre) * (x - centre));
                (-400.0 * square.fold(Lanes::splat(0.0), |sum, term| sum + term)).exp()
            };
            peak(0.3) + peak(0.7)
        })
    };
    method("vegas_two_peaks", 20_000, |run| {
        let trained = run.vegas().integrate_model(peaks())?;
        let again = run.estimate(trained.map().apply(peaks()), Mean)?;
        let staged = run.vegas().estimate(peaks(), Mean)?;
        Ok([&*trained, &again, &staged].map(|own| [own.mean(), own.std_error()]).concat())
    });
}

#[test]
fn multilevel() {
    method("multilevel_models", 200_000, |run| {
        let corrections = |level: u32| {
            let size = 1.0 / f64::from(1 << level);
            let both = model::lanes(move |draw| {
                let u = draw.uniform();
                [size * u * u, u.lt(0.02 * size).indicator()]
            });
            both.dimension(1)
        };
        let multilevel = run.clone().abs_tolerance(0.02).multilevel();
        let mut found = multilevel.estimate_vector(corrections)?;
        found.extend(multilevel.sobol().estimate_vector(corrections)?);
        Ok(found.iter().flat_map(|own| [own.mean(), own.std_error()]).collect())
    });
}
