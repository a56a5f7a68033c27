//! Models on lanes, under every setting of a run.

use crate::{assert_agrees, assert_reproducible, assert_says, designs, run};
use estimators::lanes::{Draw, LANES, Lanes};
use estimators::{Domain, Error, MonteCarlo, StopReason, model, statistic::*};
use std::sync::Mutex;

/// A call with spot and strike 100, rate 5% and volatility 20%, over a year in four steps.
fn call(draw: &mut Draw) -> Lanes {
    let x: Lanes = (0..4).map(|_| 0.0075 + 0.1 * draw.normal()).sum();
    (100.0 * (x - 0.05).exp() - 95.1229424500714).max(0.0)
}

/// By Black and Scholes's formula.
const CALL: f64 = 10.450583572185565;

#[test]
fn a_price_is_right_and_reproducible_on_every_design() {
    let (run, model) = (run(20_011), model::lanes(call));
    assert_agrees(&run.estimate(model, Mean).unwrap(), CALL);
    assert_reproducible(&run, |run| run.estimate(model, Mean));
    assert_agrees(&run.antithetic().estimate(model, Mean).unwrap(), CALL);
    assert_reproducible(&run, |run| run.antithetic().estimate(model, Mean));
    for index in 0..designs(&run).len() {
        let price = |run: &MonteCarlo| designs(run)[index].estimate(model.dimension(4), Mean);
        assert_agrees(&price(&run).unwrap(), CALL);
        assert_reproducible(&run, price);
    }
}

#[test]
fn a_run_of_any_length_takes_the_first_samples_of_a_longer_one() {
    let seen = Mutex::new(Vec::new());
    let logged = model::lanes(|draw| {
        let values = call(draw);
        seen.lock().unwrap().extend(values.to_array());
        values
    });
    run(5000).estimate(logged, Mean).unwrap();
    let values = seen.lock().unwrap().clone();
    for samples in [2, 3, LANES - 1, LANES, LANES + 1, 1000, 4999] {
        let estimate = run(samples as u64).estimate(logged, Mean).unwrap();
        let mean = values[..samples].iter().sum::<f64>() / samples as f64;
        assert_eq!(estimate.samples(), samples as u64);
        assert!((estimate.mean() - mean).abs() < 1e-12, "{samples}");
    }
}

#[test]
fn a_tolerance_stops_where_a_fixed_run_has_the_same_bits() {
    let model = model::lanes(call);
    let stopped = run(1 << 30).threads(3).abs_tolerance(0.2).estimate(model, Mean).unwrap();
    assert_eq!(stopped.stop_reason(), StopReason::Tolerance);
    assert_eq!(run(stopped.samples()).estimate(model, Mean).unwrap().mean(), stopped.mean());
}

#[test]
fn on_a_design_the_draws_are_the_coordinates() {
    let of_lanes = model::lanes(|draw| {
        let (x, y) = (draw.normal(), draw.normal());
        x * x * y + y
    });
    let of_points = model::point(Domain::normal(2), |z| z[0] * z[0] * z[1] + z[1]);
    for design in [run(4096).sobol(), run(4000).stratified(&[5, 4]), run(4000).latin_hypercube(50)]
    {
        let lanes = design.estimate(of_lanes.dimension(2), Mean).unwrap();
        assert_eq!(lanes, design.estimate(&of_points, Mean).unwrap());
    }
}

#[test]
fn antithetic_pairs_mirror_every_kind_of_draw() {
    let law = dist_inverse::Uniform::new(-1.0, 1.0).unwrap();
    let odd = model::lanes(|draw| {
        [draw.normal(), draw.uniform() - 0.5, (-draw.exponential()).exp() - 0.5, draw.sample(&law)]
    });
    for model in [odd, odd.dimension(4)] {
        let means = run(2002).antithetic().estimate(model, Covariance).unwrap();
        assert!(means.components().iter().all(|e| e.mean().abs() < 1e-15 && e.samples() == 2002));
    }
}

#[test]
fn several_outputs_take_a_weight() {
    let tilted = model::lanes_vector(2, |draw, out| {
        let z = draw.normal();
        (out[0], out[1]) = (z, z * z);
        Weighted::new(Lanes::splat(1.0), 0.5 * z - 0.125)
    });
    let means = run(30_001).estimate(tilted, Covariance).unwrap();
    for (estimate, truth) in means.components().iter().zip([1.0, 0.5, 1.25]) {
        assert_agrees(estimate, truth);
    }
}

#[test]
fn a_nan_names_its_sample_which_can_be_replayed() {
    let (wanted, shown) = (Mutex::new(u64::MAX), Mutex::new(None));
    let rooted = model::lanes(|draw| {
        let u = draw.uniform() - 5e-4;
        for lane in draw.lanes_of(*wanted.lock().unwrap()) {
            *shown.lock().unwrap() = Some(u.as_array()[lane]);
        }
        u.sqrt().max(0.0)
    });
    let sample = run(50_000).threads(3).estimate(rooted, Mean).unwrap_err().sample().unwrap();
    *wanted.lock().unwrap() = sample;
    let again = run(50_000).replay(sample).estimate(rooted, Mean).unwrap_err();
    assert!(matches!(again, Error::NonFinite { sample: same, .. } if same == sample));
    assert!(shown.lock().unwrap().unwrap() < 0.0);
    // The NaN is now in a lane beyond the last sample.
    assert_ne!(sample % LANES as u64, 0);
    run(sample).estimate(rooted, Mean).unwrap();

    for index in 0..designs(&run(2)).len() {
        for model in [rooted.dimension(1), rooted].into_iter().take(if index < 2 { 2 } else { 1 }) {
            let failure = |run| designs(&run)[index].estimate(model, Mean).err()?.sample();
            let sample = failure(run(50_000)).unwrap();
            assert_eq!(failure(run(50_000).replay(sample)), Some(sample));
            assert_eq!(failure(run(50_000).replay(sample - 1)), None);
        }
    }
}

#[test]
fn a_nan_that_is_discarded_is_no_error() {
    let guarded = model::lanes(|draw| {
        let z = draw.normal();
        z.gt(0.0).select(z.sqrt(), 0.0)
    });
    // Γ(¾) / (2^¾ √π).
    assert_agrees(&run(10_000).estimate(guarded, Mean).unwrap(), 0.41108947933122928);
}

#[test]
fn an_error_names_the_sample_at_fault_on_a_design() {
    let silent = model::lanes(|draw| (draw.uniform() - 1e-3).sqrt()).dimension(1);
    let failing = model::lanes(|draw| {
        let u = draw.uniform();
        if u.lt(1e-3).any() { Err("too small") } else { Ok(u) }
    });
    for design in designs(&run(50_000)) {
        let sample = design.estimate(silent, Mean).unwrap_err().sample().unwrap();
        assert_says(
            design.estimate(failing.dimension(1), Mean),
            &format!("sample {sample} failed"),
        );
    }
    let at_fault = run(50_000).estimate(silent, Mean).unwrap_err().sample().unwrap();
    let first_of_its_lanes = at_fault - at_fault % LANES as u64;
    assert_eq!(run(50_000).estimate(failing, Mean).unwrap_err().sample(), Some(first_of_its_lanes));
}

#[test]
fn a_design_needs_enough_coordinates() {
    let model = model::lanes(call);
    assert_says(run(1000).sobol().estimate(model, Mean), "give its number of draws to `dimension`");
    assert_says(run(1000).sobol().estimate(model.dimension(0), Mean), "dimension is 0");
    assert_says(run(1000).sobol().estimate(model.dimension(usize::MAX), Mean), "upper limit");
    let waiting = model::lanes(|draw| {
        while !draw.uniform().gt(0.999).any() {}
        draw.normal()
    });
    for design in designs(&run(1000)) {
        let words =
            "dimension is 3, but must be at least the number of draws that a sample makes (4)";
        assert_says(design.estimate(model.dimension(3), Mean), words);
        assert_says(design.estimate(waiting.dimension(1), Mean), "dimension is 1");
        assert_agrees(&design.estimate(model.dimension(5), Mean).unwrap(), CALL);
    }
}
