//! Models and statistics go together freely, and equal the shortcuts.

use crate::{assert_agrees, assert_reproducible, assert_says, designs, run};
use estimators::prng::uniform;
use estimators::{DefaultRng, Domain, Error, MonteCarlo, Warning, model, statistic::*};
use std::sync::atomic::{AtomicU64, Ordering};

fn square(rng: &mut DefaultRng) -> f64 {
    uniform(rng) * uniform(rng)
}

#[test]
fn a_stream_has_the_bits_and_the_files_of_simulate() {
    let (folder, calls) = (tempfile::tempdir().unwrap(), AtomicU64::new(0));
    let saved = run(50_003).checkpoint(folder.path().join("run"));
    let simulated = saved.simulate(square).unwrap();
    assert_eq!(run(50_003).estimate(model::stream(square), Mean).unwrap(), simulated);
    let counted = model::stream(|rng| {
        calls.fetch_add(1, Ordering::Relaxed);
        square(rng)
    });
    assert_eq!(saved.estimate(counted, Mean).unwrap(), simulated);
    assert!(calls.into_inner() < 1000);
}

#[test]
fn a_point_has_the_bits_of_integrate_on_every_design() {
    let (run, bounds) = (run(5003), [(0.0, 2.0), (1.0, 4.0)]);
    let product = model::point(bounds, |x| x[0] * x[1]);
    let plain = run.estimate(&product, Mean).unwrap();
    assert_agrees(&plain, 15.0);
    assert_eq!(plain, run.integrate(bounds, |[x, y]| x * y).unwrap());
    for design in designs(&run) {
        let estimate = design.estimate(&product, Mean).unwrap();
        assert_eq!(estimate, design.integrate(bounds, |[x, y]| x * y).unwrap());
    }
}

#[test]
fn outputs_come_in_order_however_they_are_given() {
    let (run, bounds) = (run(3001), [(0.0, 2.0)]);
    let returned = run.estimate(model::point(bounds, |x| [1.0, x[0], x[0] * x[0]]), Covariance);
    let returned = returned.unwrap();
    assert_eq!(returned.components()[0].mean(), 2.0);
    assert_agrees(&returned.components()[1], 2.0);
    assert_agrees(&returned.components()[2], 8.0 / 3.0);
    let tuple = model::point(bounds, |x| Ok::<_, String>((1.0, x[0], x[0] * x[0])));
    assert_eq!(run.estimate(tuple, Covariance).unwrap(), returned);
    let partly_set = model::point_vector(bounds, 2, |x, out| {
        out.copy_from_slice(&[x[0], x[0] * x[0]]);
        1.0
    });
    assert_eq!(run.estimate(partly_set, Covariance).unwrap(), returned);
}

#[test]
fn each_part_of_a_tuple_has_the_bits_that_it_has_alone() {
    let (run, pair) = (run(20_000), model::stream(|rng| (square(rng), 1.0 + uniform(rng))));
    let controls = Controls::with_means(&[1.5]);
    let all = |run: &MonteCarlo| run.estimate(pair, (Ratio, Covariance, &controls));
    let (ratio, both, controlled) = all(&run).unwrap();
    assert_agrees(&ratio, 1.0 / 6.0);
    assert_eq!(ratio, run.estimate(pair, Ratio).unwrap());
    assert_eq!(both, run.estimate(pair, Covariance).unwrap());
    assert_eq!(controlled, run.estimate(pair, &controls).unwrap());
    assert_reproducible(&run, all);
}

#[test]
fn weights_go_with_several_outputs() {
    // Under the weights, z is normal with the mean 1.
    let tilted = model::point_vector(Domain::normal(1), 1, |z, out| {
        out[0] = z[0];
        Weighted::new(z[0] * z[0], z[0] - 0.5)
    });
    let controls = Controls::with_means(&[1.0]);
    for design in designs(&run(40_000)) {
        let (both, ratio, controlled) =
            design.estimate(&tilted, (Covariance, Ratio, &controls)).unwrap();
        assert_agrees(&both.components()[0], 2.0);
        assert_agrees(&both.components()[1], 1.0);
        assert_eq!((both.components().len(), both.covariance(0, 2)), (2, None));
        assert_agrees(&ratio, 2.0);
        assert_agrees(&controlled, 2.0);
    }
}

#[test]
fn an_event_that_never_failed_is_not_sure() {
    let sure = run(1000).estimate(model::lanes(|draw| draw.uniform().lt(2.0)), Mean).unwrap();
    assert!(matches!(sure.warnings(), [Warning::NearlyConstant { count: 0, .. }]));
    assert!(sure.exact_interval(0.95).unwrap().0 < 0.997);
}

#[test]
fn parts_that_do_not_fit_are_refused() {
    let (run, one, two) = (run(1000), model::stream(square), model::stream(|_| [1.0, 2.0]));
    assert_says(run.estimate(two, Mean), "Mean: the number of the model's outputs is 2");
    assert_says(run.estimate(one, Ratio), "Ratio: the number of the model's outputs is 1");
    assert_says(run.estimate(model::stream(|_| ()), Mean), "outputs is 0");
    assert_says(run.estimate(two, Controls::with_means(&[1.0, 1.0])), "outputs is 2");
    assert_says(run.estimate(one, Importance::new()), "does not return a `Weighted`");
    assert_says(run.sobol().estimate(one, Mean), "takes no coordinates");
    assert_says(run.antithetic().estimate(one, Mean), "takes no coordinates");
    let endless = model::lanes_vector(usize::MAX, |_, _| ());
    assert_says(run.estimate(endless, Covariance), "at most the upper limit (1024)");
    let weightless = model::stream(|_| Weighted::new([1.0, 2.0], f64::NEG_INFINITY));
    assert!(matches!(run.estimate(weightless, Covariance), Err(Error::ZeroWeights)));
}

#[test]
fn the_first_failure_is_found_whatever_its_kind_and_output() {
    // Sample i gets i in the closure's count, on one thread.
    for (nan_in_first, nan_in_second, bad_weight, failure) in
        [(5, 6, 7, 8), (8, 5, 6, 7), (7, 8, 5, 6), (6, 7, 8, 5)]
    {
        let calls = AtomicU64::new(0);
        let faulty = model::stream(|_| {
            let sample = calls.fetch_add(1, Ordering::Relaxed);
            let at = |bad| if sample == bad { f64::NAN } else { 1.0 };
            let outcome = Weighted::new([at(nan_in_first), at(nan_in_second)], at(bad_weight));
            if sample == failure { Err("no") } else { Ok(outcome) }
        });
        let error = run(100).block_size(100).estimate(faulty, Covariance).unwrap_err();
        assert_eq!(error.sample(), Some(5));
        assert_eq!(matches!(error, Error::Closure { .. }), failure == 5);
    }
}
