//! Every `try_` method stops at the sample where its plain form meets a NaN.

use crate::{UNIT, run};
use estimators::prng::uniform;
use estimators::{DefaultRng, Error};
use std::fmt::Debug;

fn fallible(u: f64) -> Result<f64, &'static str> {
    if u < 0.002 { Err("too small") } else { Ok(u) }
}

fn silent(u: f64) -> f64 {
    fallible(u).unwrap_or(f64::NAN)
}

#[track_caller]
fn assert_alike<T: Debug>(failed: Result<T, Error>, not_finite: Result<T, Error>) {
    let Err(Error::NonFinite { sample, .. }) = not_finite else { panic!("{not_finite:?}") };
    assert_eq!(failed.unwrap_err().to_string(), format!("sample {sample} failed: too small"));
}

#[test]
fn with_a_generator() {
    let run = run(10_000).threads(3);
    let tried = |rng: &mut DefaultRng| fallible(uniform(rng));
    let plain = |rng: &mut DefaultRng| silent(uniform(rng));
    let tried_pair = |rng: &mut DefaultRng| tried(rng).map(|u| (u, 1.0));
    let pair = |rng: &mut DefaultRng| (plain(rng), 1.0);
    assert_alike(run.try_probability(|rng| tried(rng).map(|u| u < 0.5)), run.simulate(plain));
    assert_alike(run.try_quantile(0.5, tried), run.quantile(0.5, plain));
    assert_alike(run.try_expected_shortfall(0.5, tried), run.expected_shortfall(0.5, plain));
    assert_alike(run.try_simulate_ratio(tried_pair), run.simulate_ratio(pair));
    assert_alike(run.try_simulate_weighted(tried_pair), run.simulate_weighted(pair));
    assert_alike(run.try_simulate_self_normalized(tried_pair), run.simulate_self_normalized(pair));
    assert_alike(
        run.try_control_variates(&[0.0], |rng, _| tried(rng)),
        run.control_variates(&[0.0], |rng, _| plain(rng)),
    );
}

#[test]
fn with_a_point() {
    let (run, law) = (run(10_000).threads(3), dist_inverse::Uniform::new(0.0, 1.0).unwrap());
    let tried_pair = |u: &[f64]| fallible(u[0]).map(|u| (u, 1.0));
    let pair = |u: &[f64]| (silent(u[0]), 1.0);
    for design in [run.sobol(), run.antithetic()] {
        assert_alike(
            design.try_integrate(UNIT, |[u]| fallible(u)),
            design.integrate(UNIT, |[u]| silent(u)),
        );
        assert_alike(design.try_expectation(&law, fallible), design.expectation(&law, silent));
        assert_alike(
            design.try_integrate_ratio(UNIT, tried_pair),
            design.integrate_ratio(UNIT, pair),
        );
        assert_alike(
            design.try_integrate_weighted(UNIT, tried_pair),
            design.integrate_weighted(UNIT, pair),
        );
        assert_alike(
            design.try_integrate_self_normalized(UNIT, tried_pair),
            design.integrate_self_normalized(UNIT, pair),
        );
        assert_alike(
            design.try_integrate_vector(UNIT, 2, |u, out| fallible(u[0]).map(|u| out[1] = u)),
            design.integrate_vector(UNIT, 2, |u, out| out[1] = silent(u[0])),
        );
        assert_alike(
            design.try_control_variates(UNIT, &[0.0], |u, _| fallible(u[0])),
            design.control_variates(UNIT, &[0.0], |u, _| silent(u[0])),
        );
    }
    assert_alike(
        run.vegas().try_integrate(UNIT, |[u]| fallible(u)),
        run.vegas().integrate(UNIT, |[u]| silent(u)),
    );
}
