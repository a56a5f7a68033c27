//! Any one sample can be had again.

use crate::assert_says;
use estimators::prng::uniform;
use estimators::{DefaultRng, Error, MonteCarlo, StopReason};
use gauss::Normal;
use std::sync::Mutex;

const SAMPLES: [u64; 8] = [0, 3, 4, 127, 128, 4095, 33_333, 49_999];

fn run() -> MonteCarlo {
    MonteCarlo::new(4).samples(50_000).threads(1)
}

/// What the closure of `method` passes to its log, in the order of the calls.
fn calls<T>(run: MonteCarlo, method: impl Fn(&MonteCarlo, &(dyn Fn(T) -> f64 + Sync))) -> Vec<T>
where
    T: Send,
{
    let log = Mutex::new(Vec::new());
    method(&run, &|seen| {
        log.lock().unwrap().push(seen);
        1.0
    });
    log.into_inner().unwrap()
}

#[test]
fn points_draws_and_generators_are_those_of_the_run() {
    let (bounds, normal) = ([(0.0, 1.0), (-3.0, 5.0), (1.0, 2.0)], Normal::standard());
    let uneven = |rng: &mut DefaultRng| (0..).find(|_| uniform(rng) < 0.3).map(|_| uniform(rng));
    let points = |run| calls(run, |run, log| drop(run.integrate(bounds, log)));
    let all_points = points(run());
    let draws = calls(run(), |run, log| drop(run.expectation(&normal, log)));
    let outcomes = calls(run(), |run, log| drop(run.simulate(|rng| log(uneven(rng)))));
    for sample in SAMPLES {
        let index = sample as usize;
        assert_eq!(run().replay_point(bounds, sample).unwrap(), all_points[index]);
        assert_eq!(points(run().replay(sample)).last(), Some(&all_points[index]));
        assert_eq!(run().replay_draw(&normal, sample).unwrap(), draws[index]);
        assert_eq!(uneven(&mut run().replay_rng(sample, uneven).unwrap()), outcomes[index]);
    }
}

#[test]
fn a_replay_fails_as_the_run_did() {
    let f = |rng: &mut DefaultRng| (uniform(rng) - 1e-4).sqrt();
    let sample = run().threads(7).simulate(f).unwrap_err().sample().unwrap();
    assert_eq!(run().replay(sample).simulate(f).unwrap_err().sample(), Some(sample));
    let before = run().replay(sample - 1).simulate(f).unwrap();
    assert_eq!(before.stop_reason(), StopReason::Replayed);
    assert_says(run().replay(50_000).simulate(f), "sample is 50000, but must be below");
    let alone = run().replay(0).simulate(|_| 2.0).unwrap();
    assert_eq!(alone.to_string(), "2 ± inf (replay after 1 samples)");
}

/// Each method calls `f` with one coordinate of each sample, and it fails on a few of them.
#[test]
fn a_replay_of_any_method_fails_on_the_same_sample() {
    type Method = fn(&MonteCarlo, &(dyn Fn(f64) -> f64 + Sync)) -> Option<Error>;
    const SQUARE: [(f64, f64); 2] = [(0.0, 1.0); 2];
    let methods: [(&str, Method); 7] = [
        ("antithetic", |run, f| run.antithetic().integrate(SQUARE, |[x, _]| f(x)).err()),
        ("stratified", |run, f| run.stratified(&[7, 5]).integrate(SQUARE, |[x, _]| f(x)).err()),
        ("hypercube", |run, f| run.latin_hypercube(70).integrate(SQUARE, |[x, _]| f(x)).err()),
        ("sobol", |run, f| run.sobol().integrate(SQUARE, |[x, _]| f(x)).err()),
        ("importance", |run, f| run.simulate_weighted(|rng| (f(uniform(rng)), -1.0)).err()),
        ("controls", |run, f| run.control_variates(&[0.0], |rng, _| f(uniform(rng))).err()),
        ("quantile", |run, f| run.quantile(0.5, |rng| f(uniform(rng))).err()),
    ];
    for (name, method) in methods {
        let failure = |run: MonteCarlo| {
            let bad = Mutex::new(Vec::new());
            let error = method(&run, &|x| {
                bad.lock().unwrap().extend((x < 1e-4).then_some(x));
                (x - 1e-4).sqrt()
            });
            (error.map(|error| error.sample().unwrap()), bad.into_inner().unwrap())
        };
        let (sample, bad) = failure(run());
        let sample = sample.unwrap();
        let (again, replayed) = failure(run().replay(sample));
        assert_eq!(again, Some(sample), "{name}");
        assert!(!replayed.is_empty() && replayed.iter().all(|x| bad.contains(x)), "{name}");
        assert_eq!(failure(run().replay(sample - 1)), (None, Vec::new()), "{name}");
    }
}

#[test]
fn samples_far_beyond_2_to_the_32_have_their_own_index_and_values() {
    let run = run().samples(u64::MAX);
    let mut seen = Vec::new();
    for sample in [1 << 20, (1 << 32) + (1 << 20), 1_000_000_000_000_000, u64::MAX - 1] {
        let point = run.replay_point([(0.0, 1.0)], sample).unwrap()[0];
        let error = run.clone().replay(sample).integrate([(0.0, 1.0)], |[x]| 1.0 / (x - point));
        assert_eq!(error.unwrap_err().sample(), Some(sample));
        assert!(!seen.contains(&point));
        seen.push(point);
    }
}
