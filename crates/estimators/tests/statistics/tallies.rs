use crate::*;
use estimators::lanes::{Draw, Lanes, Mask};
use estimators::prng::uniform;
use estimators::statistic::*;
use estimators::{DefaultRng, Error, Warning, model};
use std::collections::BTreeMap;
use std::sync::Mutex;

/// Scores that often share a bin, and that depend on one another.
fn scatter(rng: &mut DefaultRng, mut add: impl FnMut(usize, f64)) -> f64 {
    let size = uniform(rng);
    for _ in 0..6 {
        add((uniform(rng) * 20.0) as usize, size - 0.2);
    }
    size
}

#[test]
fn the_scores_of_a_sample_in_a_bin_are_one_value() {
    let sparse =
        model::tallies(20, |rng, bins| Weighted::new((), scatter(rng, |i, x| bins.add(i, x))));
    let dense =
        model::stream_vector(20, |rng, out| Weighted::new((), scatter(rng, |i, x| out[i] += x)));
    for samples in [5, 5000] {
        let both = (Means, Means::self_normalized());
        let (own, other) =
            (run(samples).estimate(sparse, both), run(samples).estimate(dense, both));
        let (own, other) = (own.unwrap(), other.unwrap());
        for (own, other) in own.0.iter().zip(other.0.iter()).chain(own.1.iter().zip(other.1.iter()))
        {
            assert_same(&own, &other, 1e-9);
        }
    }
}

#[test]
fn ten_million_bins_agree_with_a_plain_loop() {
    // These bins collide in the table that joins a sample's scores.
    let totals = Mutex::new(BTreeMap::<usize, (f64, f64)>::new());
    let wide = model::tallies(10_000_000, |rng, bins| {
        let mut own = BTreeMap::<usize, f64>::new();
        for _ in 0..20_000 {
            let (bin, score) = (9_999_999 - 1024 * (uniform(rng) * 9000.0) as usize, uniform(rng));
            bins.add(bin, score);
            *own.entry(bin).or_default() += score;
        }
        let mut totals = totals.lock().unwrap();
        for (bin, x) in own {
            let (sum, squares) = totals.entry(bin).or_default();
            (*sum, *squares) = (*sum + x, *squares + x * x);
        }
    });
    let means = run(10).estimate(wide, Means).unwrap();
    assert_eq!(means.iter().len(), 10_000_000);
    for (&bin, &(sum, squares)) in totals.lock().unwrap().iter() {
        let error = ((squares - sum * sum / 10.0) / 90.0).sqrt();
        let expected = Estimate::from_parts(sum / 10.0, error, 10, 9.0).unwrap();
        assert_same(&means.component(bin).unwrap(), &expected, 1e-10);
    }
    assert!(matches!(
        means.component(5).unwrap().warnings(),
        [Warning::FewNonZero { count: 0, .. }]
    ));
}

#[test]
fn a_large_mean_costs_no_accuracy_and_heavy_tails_warn() {
    let scores = model::tallies(3, |rng, bins| {
        let x = (uniform(rng) * 1024.0).floor() / 1024.0;
        bins.add(0, x + 1.0);
        bins.add(1, x + 1e12);
        bins.add(2, 1.0 / uniform(rng));
    });
    let means = run(100_000).estimate(scores, Means).unwrap();
    let [near, far, heavy] = means.components() else { panic!("{means}") };
    assert!((far.std_error() / near.std_error() - 1.0).abs() < 1e-10, "{means}");
    assert!((far.mean() - 1e12 - (near.mean() - 1.0)).abs() < 2e-4, "{means}");
    assert_eq!((near.warnings(), far.warnings()), (&[][..], &[][..]));
    assert!(matches!(heavy.warnings(), [Warning::DominantSample { .. }]));
}

#[test]
fn outputs_come_before_the_bins_and_can_be_chosen() {
    let both = model::tallies(20, |rng, bins| scatter(rng, |i, x| bins.add(i, x)));
    let all = (Means, Means.of_tallies(), Mean.of_outputs([0]));
    let (means, bins, size) = run(2000).estimate(both, all).unwrap();
    assert_eq!(means.components()[0], size);
    assert_eq!(&means.components()[1..], bins.components());
    assert_agrees(&bins.components()[7], 6.0 * 0.3 / 20.0);
    assert_says(run(9).estimate(both, Mean), "tallies cannot be combined");
    assert_says(run(9).estimate(both, (Means, Covariance)), "tallies cannot be combined");
    assert_says(run(9).estimate(both, Mean.of_tallies()), "other than `Means`");
}

#[test]
fn results_are_reproducible() {
    for len in [20, 3000] {
        let spread = model::tallies(len, move |rng, bins| {
            let bin = (uniform(rng) * (len - 20) as f64) as usize;
            scatter(rng, |i, x| bins.add(bin + i, x));
            bins.add(0, 1e9 + uniform(rng));
        });
        assert_reproducible(&run(9000), |run| run.estimate(spread, Means));
    }
    let steep = model::tallies(20, |rng, bins| {
        Weighted::new((), -900.0 * scatter(rng, |i, x| bins.add(i, x)))
    });
    assert_reproducible(&run(3000), |run| run.estimate(steep, (Means, Means::self_normalized())));
}

#[test]
fn bad_scores_are_named_with_their_sample() {
    let first = run(9999).estimate(model::stream(|rng| ln(uniform(rng) - 0.01)), Mean);
    let first = first.unwrap_err().sample();
    let bad = |bin, score| {
        let model = model::tallies(10, move |rng, bins| match uniform(rng) < 0.01 {
            true => bins.add(bin, score),
            false => bins.add(0, 1.0),
        });
        let error = run(9999).threads(2).estimate(model, Means).unwrap_err();
        assert_eq!(error.sample(), first);
        Err::<(), Error>(error)
    };
    assert_says(bad(10, 1.0), "the index of a bin is 10");
    assert_says(bad(usize::MAX, 1.0), &usize::MAX.to_string());
    assert_says(bad(3, f64::NAN), "is NaN");
    assert_says(bad(3, f64::NEG_INFINITY), "is -inf");
    for len in [0, 10_000_001, usize::MAX] {
        assert_says(
            run(9).estimate(model::tallies(len, |_, _| ()), Means),
            &format!("bins is {len}"),
        );
    }
    let huge = model::tallies(1, |_, bins| bins.add(0, 1e200));
    assert!(matches!(run(9).estimate(huge, Means), Err(Error::Overflow)));
}

#[test]
fn lanes_score_as_they_set_outputs_on_every_design() {
    let scored = model::lanes_vector(20, |draw, out| {
        for _ in 0..3 {
            let (index, size) = (25.0 * draw.uniform(), draw.normal() + 1.0);
            draw.score(index.lt(20.0), index, size);
            for (bin, slot) in (0..).zip(out.iter_mut()) {
                *slot += index.floor().eq(f64::from(bin)).select(size, 0.0);
            }
        }
    });
    let scored = scored.dimension(6).bins(20);
    for design in designs(&run(9001)) {
        let means = design.estimate(scored, Means).unwrap();
        let (outputs, bins) = means.components().split_at(20);
        for (output, bin) in outputs.iter().zip(bins) {
            assert!((output.mean() - bin.mean()).abs() < 1e-14);
            // On a design a bin also has the variance of two more hits, whose mean size is near 1.
            let more = (bin.variance() - output.variance()) * bin.samples() as f64;
            assert!(more.abs() < 1e-6 || (1.4..3.0).contains(&more), "{bin} for {output}");
        }
    }
    assert_reproducible(&run(3001), |run| run.estimate(scored, Means));
}

#[test]
fn histories_score_until_they_end() {
    // Lanes that have ended go on, far out of range.
    let events = model::histories(
        |_| [Lanes::splat(0.0); 2],
        |[time, count], draw| {
            draw.score(Mask::splat(true), *time, 1.0);
            *time += draw.exponential() / 3.0;
            *count += 1.0;
            (time.ge(5.0), *count)
        },
    );
    let events = events.bins(5);
    let plain = run(5001).estimate(events, Means);
    for means in [plain, run(5001).antithetic().estimate(events, Means)].map(Result::unwrap) {
        let (steps, bins) = means.components().split_first().unwrap();
        assert!((bins.iter().map(Estimate::mean).sum::<f64>() - steps.mean()).abs() < 1e-12);
        assert_agrees(&bins[0], 4.0);
        assert_agrees(&bins[4], 3.0);
    }
    let last = run(20_000).estimate(events, Means).unwrap().component(5).unwrap();
    assert!((last.variance() / 3.0 - 1.0).abs() < 0.05, "a Poisson count has its mean's variance");
    assert_reproducible(&run(3001), |run| run.estimate(events, Means));

    let long = model::lanes(|draw| {
        (0..9000).for_each(|i| draw.score(Mask::splat(true), Lanes::splat(f64::from(i % 3)), 0.5))
    });
    let thirds = run(40).estimate(long.bins(3), Means).unwrap();
    assert!(thirds.iter().all(|third| (third.mean(), third.std_error()) == (1500.0, 0.0)));
}

#[test]
fn bad_scores_on_lanes_are_named() {
    let first = run(9999).estimate(model::lanes(|draw| (draw.uniform() - 0.01).ln()), Mean);
    let first = first.unwrap_err().sample();
    let bad = |index: f64, score: f64| {
        model::lanes(move |draw| {
            let is_rare = draw.uniform().lt(0.01);
            draw.score(is_rare, Lanes::splat(index), score);
        })
    };
    for (index, score, words) in
        [(-0.5, 1.0, "is -0.5"), (f64::NAN, 1.0, "is NaN"), (1.0, f64::INFINITY, "is inf")]
    {
        let outcome = run(9999).estimate(bad(index, score).bins(4), Means);
        assert_eq!(outcome.as_ref().unwrap_err().sample(), first);
        assert_says(outcome, words);
    }
    let score = |draw: &mut Draw| {
        draw.score(Mask::splat(true), Lanes::splat(0.0), 1.0);
        Lanes::splat(0.0)
    };
    assert_says(run(9).estimate(model::lanes(score), Mean), "without `bins`");
    let early = model::histories(score, |x, _| (x.ge(0.0), ()));
    assert_says(run(9).estimate(early.bins(1), Means), "the start of a history");
}

#[test]
fn archived_tables_keep_their_digits_and_their_bits() {
    // Each third of the run has enough scores for an archive. Bin 0 has a large mean.
    let experiment = |rng: &mut DefaultRng, add: &mut dyn FnMut(usize, f64)| {
        let (start, x) =
            ((uniform(rng) * 100.0) as usize, (uniform(rng) * 1024.0).floor() / 1024.0);
        (0..300).for_each(|i| add(1 + start + 100 * i, (x - 0.3) * exp(44.0 * x)));
        add(0, 1e12 + x);
    };
    let large = model::tallies(33_000, |rng, bins| experiment(rng, &mut |i, x| bins.add(i, x)));
    let few = model::stream_vector(3, |rng, out| {
        experiment(rng, &mut |i, x| out.get_mut(i).into_iter().for_each(|sum| *sum += x));
    });
    let (large_means, few) = (run(1500).estimate(large, Means), run(1500).estimate(few, Means));
    for (own, other) in large_means.unwrap().iter().zip(few.unwrap().iter()) {
        assert_same(&own, &other, 1e-12);
    }
    assert_reproducible(&run(1500), |run| run.estimate(large, Means));
}
