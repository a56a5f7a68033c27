use crate::*;
use estimators::lanes::{Draw, Lanes};
use estimators::statistic::*;
use estimators::{Error, Warning, model, prng::uniform};

const MANY: usize = 20;

/// Output `k` has the mean 1 / (k + 2) + ½.
fn powers(draw: &mut Draw, out: &mut [Lanes]) -> Lanes {
    let (u, v) = (draw.uniform(), draw.uniform());
    let mut power = u;
    for slot in out {
        (*slot, power) = (power + v * v * 1.5, power * u);
    }
    u
}

#[test]
fn many_outputs_agree_with_the_covariance_on_every_design() {
    let plain = model::lanes_vector(MANY, |draw, out| _ = powers(draw, out)).dimension(2);
    for design in designs(&run(6000)) {
        let (means, full) = design.estimate(plain, (Means, Covariance)).unwrap();
        for (k, (own, other)) in means.components().iter().zip(full.components()).enumerate() {
            assert_agrees(own, 1.0 / (k + 2) as f64 + 0.5);
            if !other.warnings().is_empty() || other.std_error() < 1e-9 {
                continue;
            }
            assert_same(own, other, 1e-7);
        }
    }
}

#[test]
fn few_outputs_each_have_the_bits_of_a_mean() {
    let pair = model::lanes(|draw| (draw.normal(), draw.exponential())).dimension(2);
    for design in designs(&run(3000)) {
        let (means, second) = design.estimate(pair, (Means, Mean.of_outputs([1]))).unwrap();
        assert_eq!(means.components()[1], second);
        assert_eq!(means.component(1), Some(second));
        assert_eq!(means.component(2), None);
    }
}

#[test]
fn weights_of_any_size_agree_with_importance_sampling() {
    // The steep weights change their shift from block to block.
    for (level, slope) in [(0.0, 1.0), (-300.0, 1.0), (0.0, -3000.0)] {
        let weighted = model::lanes_vector(MANY, move |draw, out| {
            let u = powers(draw, out);
            Weighted::new((), level + slope * u)
        });
        let one = |importance: Importance| importance.of_outputs([0]);
        let all = (Means, Means::self_normalized(), one(Importance::new()));
        let all = (all, one(Importance::self_normalized()));
        for design in designs(&run(6000)) {
            let ((plain, normalized, first), ratio) =
                design.estimate(weighted.dimension(2), &all).unwrap();
            assert_same(&plain.components()[0], &first, 1e-6);
            assert_same(&normalized.components()[0], &ratio, 1e-6);
            if slope < 0.0 {
                assert_ne!(normalized.components()[0].warnings(), []);
            }
        }
    }
}

#[test]
fn a_large_mean_costs_no_accuracy() {
    // Multiples of 1/1024, so that adding 10¹² is exact.
    let shifted = |shift: f64| {
        model::stream_vector(MANY, move |rng, out| {
            let x = (uniform(rng) * 1024.0).floor() / 1024.0;
            out.fill(shift + x);
            Weighted::new((), 0.0)
        })
    };
    let errors = |shift| {
        let (a, b) =
            run(20_000).estimate(shifted(shift), (Means, Means::self_normalized())).unwrap();
        [a, b].map(|means| means.components()[3].std_error())
    };
    for (far, near) in errors(1e12).into_iter().zip(errors(0.0)) {
        assert!((far / near - 1.0).abs() < 1e-10, "{far} for {near}");
    }
}

#[test]
fn doubtful_components_warn_and_the_others_do_not() {
    let mixed = model::stream_vector(MANY, |rng, out| {
        let u = uniform(rng);
        out[..5].copy_from_slice(&[
            u,
            1.0 / u,
            f64::from(u < 1e-4),
            2.0 + f64::from(u < 1e-4),
            1e-200 * u,
        ]);
    });
    let means = run(50_000).estimate(mixed, Means).unwrap();
    let warnings = |index: usize| means.components()[index].warnings();
    assert_eq!(warnings(0), []);
    assert!(matches!(warnings(1), [Warning::DominantSample { .. }]));
    assert!(matches!(warnings(2), [Warning::FewNonZero { count: 1..30, .. }]));
    assert!(matches!(warnings(3), [Warning::DominantSample { .. }]));
    assert!(matches!(warnings(4), [Warning::Underflow { .. }]));
    assert!(matches!(warnings(5), [Warning::FewNonZero { count: 0, .. }]));

    let linear = model::lanes_vector(MANY, |draw, out| out.fill(draw.normal()));
    let cancelled = run(1000).antithetic().estimate(linear, Means).unwrap();
    assert_eq!(cancelled.components()[0].warnings(), [Warning::NoVariationLeft]);
}

#[test]
fn results_are_reproducible() {
    let weighted =
        model::lanes_vector(MANY, |draw, out| Weighted::new((), -400.0 * powers(draw, out)));
    let all = (Means, Means::self_normalized(), Means.of_outputs([4, 2]));
    assert_reproducible(&run(3000), |run| run.estimate(weighted, &all));
    assert_reproducible(&run(4096), |run| run.sobol().estimate(weighted.dimension(2), &all));
    assert_reproducible(&run(3000), |run| run.antithetic().estimate(weighted, &all));
    let together = run(3000).estimate(weighted, &all).unwrap();
    assert_eq!(together.1, run(3000).estimate(weighted, all.1).unwrap());
}

#[test]
fn bad_input_is_named() {
    let failing = model::stream_vector(MANY, |rng, out| out[7] = ln(uniform(rng) - 0.01));
    let [own, full] =
        [run(999).estimate(failing, Means).err(), run(999).estimate(failing, Covariance).err()];
    assert!(matches!(own, Some(Error::NonFinite { .. })));
    assert_eq!(own.unwrap().sample(), full.unwrap().sample());
    let huge = model::stream_vector(MANY, |rng, out| out[7] = 1e200 * uniform(rng));
    assert!(matches!(run(99).estimate(huge, Means), Err(Error::Overflow)));
    assert_says(run(99).estimate(huge, Means::self_normalized()), "`Weighted`");
    assert_says(run(99).estimate(huge, Mean.of_outputs([MANY])), "outputs[0] is 20");
    assert_says(run(99).estimate(huge, Means.of_tallies()), "no tallies");
    assert_says(run(99).estimate(model::stream_vector(1 << 40, |_, _| ()), Means), "65536");
    let weightless = model::stream_vector(MANY, |_, _| Weighted::new((), f64::NEG_INFINITY));
    assert!(matches!(run(99).estimate(weightless, Means), Err(Error::ZeroWeights)));
}
