//! Models on lanes, several outputs, Sobol points and trained maps.

use estimators::prng::uniform;
use estimators::statistic::Mean;
use estimators::{Cancellation, MonteCarlo, StopReason, VegasMap, model};

#[test]
fn a_stored_map_is_the_same_map_and_damage_is_refused() {
    let peak = model::point_lanes([(-30.0, 30.0); 2], |x| (-x[0] * x[0] - x[1] * x[1]).exp());
    let run = MonteCarlo::new(3).samples(30_000);
    let trained = run.vegas().integrate_model(&peak).unwrap();
    let mut bytes = trained.map().to_bytes();
    let map = VegasMap::from_bytes(&bytes).unwrap();
    assert_eq!(&map, trained.map());

    let [mapped, plain] =
        [run.estimate(map.apply(&peak), Mean), run.estimate(&peak, Mean)].map(Result::unwrap);
    assert!((mapped.mean() - std::f64::consts::PI).abs() < 4.0 * mapped.std_error());
    assert!(mapped.std_error() < plain.std_error() / 10.0);

    let line = map.apply(model::point([(0.0, 1.0)], |x| x[0]));
    assert!(run.estimate(line, Mean).unwrap_err().to_string().contains("dimension is 1"));
    let stream = run.vegas().estimate(model::stream(uniform), Mean);
    assert!(stream.unwrap_err().to_string().contains("takes no coordinates"));
    bytes[100] ^= 1;
    assert!(VegasMap::from_bytes(&bytes).is_err() && VegasMap::from_bytes(&[]).is_err());
}

#[test]
fn sobol_points_make_smooth_levels_cheaper_with_the_same_bits_on_threads() {
    let levels = |level: u32| {
        model::point([(0.0, 1.0)], move |x| {
            [1.0, 2.0].map(|own| own * x[0] / f64::from(1 << level))
        })
    };
    let run = MonteCarlo::new(3).abs_tolerance(0.002);
    let plain = run.multilevel().estimate_vector(levels).unwrap();
    let [one, two] = [1, 2].map(|threads| {
        run.clone().threads(threads).multilevel().sobol().estimate_vector(levels).unwrap()
    });
    assert_eq!(one, two);
    for (found, truth) in one.iter().chain(&plain).zip([1.0, 2.0, 1.0, 2.0]) {
        assert!((found.mean() - truth).abs() < 4.0 * found.std_error(), "{found}");
        assert_eq!(found.stop_reason(), StopReason::Tolerance);
    }
    assert!(one[0].cost() < plain[0].cost() / 2.0);
    assert!(run.multilevel().estimate(levels).unwrap_err().to_string().contains("outputs is 2"));
}

#[test]
fn a_barely_begun_level_is_left_out() {
    let switch = Cancellation::new();
    let run = MonteCarlo::new(3).abs_tolerance(0.05).threads(1).cancellation(&switch);
    let found = run.multilevel().simulate(|rng, level| {
        if level == 4 {
            switch.cancel();
        }
        1.0 / f64::from(1 << level) + 10.0 * (uniform(rng) - 0.5)
    });
    let found = found.unwrap();
    assert_eq!((found.stop_reason(), found.levels().len()), (StopReason::Cancelled, 4));
    // The new level alone has an error of 0.7.
    assert!(found.std_error() < 0.3 && (found.mean() - 2.0).abs() < 2.0 * found.std_error());
}
