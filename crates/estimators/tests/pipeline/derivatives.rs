//! Derivatives against Black and Scholes's formulas, for spot and strike 100, rate 5%, volatility 20%
//! and one year.

use crate::{assert_agrees, assert_reproducible, assert_says, designs, run};
use estimators::lanes::{Draw, Dual, Lanes};
use estimators::{model, statistic::*};

const INPUTS: [f64; 3] = [100.0, 0.05, 0.2];

/// The price, delta, rho and vega of a call, and of a digital call.
const CALL: [f64; 4] =
    [10.450583572185565, 0.6368306511756191, 53.232481545376345, 37.52403469169379];
const DIGITAL: [f64; 4] =
    [0.5323248154537634, 0.018762017345846895, 1.3438769191309261, -0.6566706071046413];

fn call([spot, rate, vol]: [Dual<3>; 3], draw: &mut Draw) -> Dual<3> {
    (-rate).exp() * (spot * (rate - 0.5 * vol * vol + vol * draw.normal()).exp() - 100.0).max(0.0)
}

#[track_caller]
fn assert_all_agree(found: &MeansEstimate, truths: &[f64]) {
    assert_eq!(found.components().len(), truths.len());
    found.components().iter().zip(truths).for_each(|(found, &truth)| assert_agrees(found, truth));
}

#[test]
fn a_call_on_every_design() {
    let (run, model) = (run(20_000), model::derivatives(INPUTS, call));
    assert_all_agree(&run.estimate(&model, Means).unwrap(), &CALL);
    assert_reproducible(&run, |run| run.estimate(&model, Means));
    for design in designs(&run) {
        assert_all_agree(&design.estimate(model.clone().dimension(1), Means).unwrap(), &CALL);
    }
}

#[test]
fn a_digital_by_a_smooth_step_and_by_a_likelihood_ratio() {
    let smoothed = model::derivatives(INPUTS, |[spot, rate, vol], draw| {
        let log_price = (spot / 100.0).ln() + rate - 0.5 * vol * vol + vol * draw.normal();
        (-rate).exp() * log_price.smooth_step(0.004)
    });
    let weighted = model::derivatives(INPUTS, |[spot, rate, vol], draw| {
        let mean = (spot / 100.0).ln() + rate - 0.5 * vol * vol;
        let log_price = (mean + vol * draw.normal()).value();
        (-rate).exp()
            * log_price.gt(0.0).indicator()
            * Dual::normal_likelihood_ratio(log_price, mean, vol)
    });
    assert_all_agree(&run(50_000).estimate(smoothed, Means).unwrap(), &DIGITAL);
    assert_all_agree(&run(50_000).estimate(weighted, Means).unwrap(), &DIGITAL);
}

#[test]
fn second_derivatives_come_from_the_same_draws() {
    let model = model::second_derivatives(INPUTS, [0.5, 0.002, 0.002], call);
    // Gamma, vanna and volga, and their like in the rate.
    let [ss, sr, sv] = [0.018762017345846895, 1.8762017345846895, -0.28143026018770345];
    let [rr, rv, vv] = [134.38769191309261, -65.66706071046413, 9.850059106569622];
    let truths = [&CALL[..], &[ss, sr, sv, sr, rr, rv, sv, rv, vv]].concat();
    let plain = run(50_000).estimate(&model, Means).unwrap();
    assert_all_agree(&plain, &truths);
    // Only the 1.97% of the paths that end between the bumps count. Separate draws would give 0.19.
    let expected = (1.0_f64 / 0.0197 - 1.0).sqrt() / 50_000_f64.sqrt();
    assert!((plain.components()[4].relative_error() / expected - 1.0).abs() < 0.1);
    assert_all_agree(&run(20_000).antithetic().estimate(&model, Means).unwrap(), &truths);
    assert_all_agree(
        &run(4000).latin_hypercube(10).estimate(model.dimension(1), Means).unwrap(),
        &truths,
    );
}

#[test]
fn draws_after_repeated_ones_are_new() {
    let product = model::lanes(|draw| {
        let mut last = [Lanes::default(); 2];
        draw.with_same_draws(2, |turn, draw| {
            (0..40 - 39 * turn).for_each(|_| last[turn] = draw.normal())
        });
        let later: Lanes = (0..39).map(|_| draw.normal()).sum();
        (last[0] + last[1]) * later
    });
    assert_agrees(&run(20_000).estimate(product, Mean).unwrap(), 0.0);
    assert_agrees(&run(20_000).independent().estimate(product.dimension(79), Mean).unwrap(), 0.0);
}

#[test]
fn bad_inputs_and_bumps_are_named() {
    let run = run(100);
    assert_says(
        run.estimate(model::derivatives([1.0, f64::NAN, 1.0], call), Means),
        "inputs[1] is NaN",
    );
    let bumped =
        |bump| run.estimate(model::second_derivatives(INPUTS, [bump, 0.01, 0.01], call), Means);
    for bump in [0.0, 1e-7, -1.0, f64::NAN, f64::INFINITY] {
        assert_says(bumped(bump), "bumps[0] is");
    }
}

#[test]
fn a_closure_can_fail_chosen_lanes() {
    let silent = model::lanes(|draw| (draw.uniform() - 1e-3).sqrt());
    let failing = model::lanes(|draw| {
        let u = draw.uniform();
        draw.fail(u.lt(1e-3), || "too small");
        u
    });
    let run = run(50_000).threads(3);
    let sample = run.estimate(silent, Mean).unwrap_err().sample().unwrap();
    assert_says(run.estimate(failing, Mean), &format!("sample {sample} failed: too small"));
    run.clone().samples(sample).estimate(failing, Mean).unwrap();
    for design in designs(&run) {
        let sample = design.estimate(silent.dimension(1), Mean).unwrap_err().sample();
        assert_eq!(design.estimate(failing.dimension(1), Mean).unwrap_err().sample(), sample);
    }
}
