//! A closure that fails in two ways: every method names the first failure, of either kind.

use estimators::prng::uniform;
use estimators::statistic::Mean;
use estimators::{DefaultRng, Error, MonteCarlo, model};
use std::fmt::Debug;

const UNIT: [(f64, f64); 1] = [(0.0, 1.0)];

type Value = Result<f64, &'static str>;
type Closure<'a> = &'a (dyn Fn(f64) -> Value + Sync);

fn fails(u: f64) -> bool {
    !(0.01..=0.99).contains(&u)
}

/// An error at the low end and a NaN at the high end, or the other way round.
fn mixed(error_is_low: bool) -> impl Fn(f64) -> Value {
    move |u| match fails(u) {
        true if (u < 0.5) == error_is_low => Err("out of range"),
        true => Ok(f64::NAN),
        false => Ok(u),
    }
}

fn failed<T: Debug>(result: Result<T, Error>) -> u64 {
    result.unwrap_err().sample().unwrap()
}

#[test]
fn with_a_generator_it_is_the_first_in_the_stream() {
    let run = MonteCarlo::new(1).samples(10_000).block_size(1000).threads(3);
    let first = (0..).find(|&index| fails(uniform(&mut run.replay_rng(index, uniform).unwrap())));
    assert_eq!(first, Some(29));
    for closure in [mixed(true), mixed(false)] {
        let one = |rng: &mut DefaultRng| closure(uniform(rng));
        let pair = |rng: &mut DefaultRng| one(rng).map(|u| (u, 1.0));
        let named = [
            failed(run.try_simulate(one)),
            failed(run.try_quantile(0.5, one)),
            failed(run.try_expected_shortfall(0.5, one)),
            failed(run.try_simulate_ratio(pair)),
            failed(run.try_simulate_weighted(pair)),
            failed(run.try_simulate_self_normalized(pair)),
            failed(run.try_simulate_vector(2, |rng, out| one(rng).map(|u| out[1] = u))),
            failed(run.try_control_variates(&[0.0], |rng, _| one(rng))),
            failed(run.estimate(model::stream(one), Mean)),
        ];
        assert_eq!(named, [29; 9]);
    }
}

/// Each method has its own order of points, so it is compared with a closure that fails in one way.
#[test]
fn with_points_and_levels_the_kind_of_failure_does_not_matter() {
    let run = MonteCarlo::new(1).samples(10_000).block_size(1000).threads(3);
    let law = dist_inverse::Uniform::new(0.0, 1.0).unwrap();
    let named = |f: Closure<'_>| {
        let levels = run.clone().abs_tolerance(1e-3).multilevel();
        let mut named = vec![
            failed(run.try_integrate(UNIT, |[u]| f(u))),
            failed(run.try_integrate_dyn(UNIT, |u| f(u[0]))),
            failed(run.try_expectation(&law, f)),
            failed(run.vegas().try_integrate(UNIT, |[u]| f(u))),
            failed(levels.try_simulate(|rng, _| f(uniform(rng)))),
        ];
        let designs = [run.independent(), run.antithetic(), run.stratified(&[5]), run.sobol()];
        for design in designs.into_iter().chain([run.latin_hypercube(10)]) {
            named.extend([
                failed(design.try_integrate(UNIT, |[u]| f(u))),
                failed(design.try_integrate_ratio(UNIT, |u| f(u[0]).map(|u| (u, 1.0)))),
                failed(design.try_integrate_weighted(UNIT, |u| f(u[0]).map(|u| (u, 0.0)))),
                failed(design.try_control_variates(UNIT, &[0.0], |u, _| f(u[0]))),
            ]);
        }
        named
    };
    let expected = named(&|u| if fails(u) { Err("out of range") } else { Ok(u) });
    assert_eq!(named(&mixed(true)), expected);
    assert_eq!(named(&mixed(false)), expected);
}
