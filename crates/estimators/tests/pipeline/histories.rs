//! Samples of unequal length.

use crate::{assert_agrees, assert_reproducible, assert_says, designs, run};
use estimators::lanes::{Draw, Lanes, Mask};
use estimators::model::{self, Model};
use estimators::{Error, MonteCarlo, statistic::*};

/// A fair walk from 3 that ends at 0 or 10. It ends at 10 with the chance 0.3, after 21 steps on
/// average.
fn ruin() -> impl Model {
    model::histories(
        |_| (Lanes::splat(3.0), Lanes::splat(0.0)),
        |(fortune, steps), draw| {
            *fortune += draw.uniform().lt(0.5).select(1.0, -1.0);
            *steps += 1.0;
            (fortune.le(0.0) | fortune.ge(10.0), [*fortune / 10.0, *steps])
        },
    )
}

#[test]
fn a_walk_is_right_and_reproducible() {
    let run = run(50_003);
    for means in [run.estimate(ruin(), Covariance), run.antithetic().estimate(ruin(), Covariance)] {
        assert_agrees(&means.as_ref().unwrap().components()[0], 0.3);
        assert_agrees(&means.unwrap().components()[1], 21.0);
    }
    assert_reproducible(&run, |run| run.estimate(ruin(), Covariance));
}

/// Dropping the histories that are still running at the end of such blocks would halve the mean.
#[test]
fn short_blocks_do_not_favour_short_histories() {
    for size in [1, 33] {
        let means = run(3000).block_size(size).estimate(ruin(), Covariance).unwrap();
        assert_agrees(&means.components()[1], 21.0);
    }
}

#[test]
fn every_history_has_a_start_of_its_own() {
    // Each ends at random, with the values that it began with.
    let start = |draw: &mut Draw| {
        let u = draw.uniform();
        (u, u.lt(0.25), Box::from([u * u]))
    };
    let waiting =
        model::histories(start, |(u, is_low, square): &mut (Lanes, Mask, Box<[Lanes]>), draw| {
            let is_mixed_up = (*is_low ^ u.lt(0.25)) | square[0].ne(*u * *u);
            (draw.uniform().lt(0.05 + *u), is_mixed_up.select(f64::NAN, *u))
        });
    let mean = run(50_000).estimate(waiting, Mean).unwrap();
    assert_agrees(&mean, 0.5);
    assert!((12.0 * mean.variance() - 1.0).abs() < 0.02);
}

#[test]
fn on_a_design_a_history_draws_its_own_coordinates() {
    let until_one = model::histories(
        |_| [Lanes::splat(0.0); 2],
        |[sum, count], draw| {
            (*sum, *count) = (*sum + draw.uniform(), *count + 1.0);
            (sum.gt(1.0), *count)
        },
    );
    for design in designs(&run(8192)) {
        assert_agrees(
            &design.estimate(until_one.dimension(16), Mean).unwrap(),
            std::f64::consts::E,
        );
        assert_says(design.estimate(until_one.dimension(3), Mean), "dimension is 3");
    }
}

#[test]
fn a_history_that_never_ends_is_reported_and_can_be_replayed() {
    // One start in a thousand is NaN, and every comparison with that is false.
    let stuck = model::histories(
        |draw| (draw.uniform() - 1e-3).sqrt(),
        |x, draw| {
            *x += draw.uniform();
            (x.gt(2.0), *x)
        },
    );
    let failure = |run: MonteCarlo, steps| run.estimate(stuck.max_steps(steps), Mean).err();
    let Some(Error::StepLimit { sample, steps: 500, .. }) = failure(run(50_000).threads(3), 500)
    else {
        panic!("the limit was not reported")
    };
    assert_eq!(failure(run(50_000).replay(sample), 900).unwrap().sample(), Some(sample));
    assert!(failure(run(sample), 500).is_none());
    assert_says(
        run(50_000).antithetic().estimate(stuck.max_steps(500), Mean),
        "has not ended after 500 steps",
    );
    assert_says(run(100).estimate(stuck.max_steps(0), Mean), "max_steps is 0");
}

#[test]
fn a_history_may_take_exactly_the_limit() {
    let seven = model::histories(
        |_| Lanes::splat(0.0),
        |steps, _| {
            *steps += 1.0;
            (steps.ge(7.0), *steps)
        },
    );
    assert_eq!(run(1000).estimate(seven.max_steps(7), Mean).unwrap().mean(), 7.0);
    assert_says(
        run(1000).estimate(seven.max_steps(6), Mean),
        "sample 0 has not ended after 6 steps",
    );
}

#[test]
fn a_step_can_weigh_and_fail() {
    // Steps go on with the chance ½, and are weighted as if that were ¼: on average there are 4/3.
    let biased = |most: f64| {
        model::histories(
            |_| Lanes::splat(0.0),
            move |steps, draw| {
                *steps += 1.0;
                let ln_weight = Lanes::splat(1.5).ln() - (*steps - 1.0) * std::f64::consts::LN_2;
                let step = (draw.uniform().lt(0.5), Weighted::new(*steps, ln_weight));
                if steps.gt(most).any() { Err("too long") } else { Ok(step) }
            },
        )
    };
    assert_agrees(&run(20_000).estimate(biased(100.0), Mean).unwrap(), 4.0 / 3.0);
    assert_says(run(20_000).estimate(biased(5.0), Mean), "failed: too long");
}

#[test]
fn no_step_meets_a_state_beyond_its_end() {
    struct Walker {
        stage: Lanes,
        time: Lanes,
    }
    estimators::impl_state!(Walker { stage, time });
    let stages = model::histories(
        |_| Walker { stage: 0.0.into(), time: 0.0.into() },
        |Walker { stage, time }, draw| {
            *time += stage.map(|stage| [1.0, 2.0, 3.0][stage as usize]);
            *stage += draw.uniform().lt(0.5).indicator();
            (stage.ge(3.0), *time)
        },
    );
    assert_agrees(&run(5000).antithetic().estimate(stages, Mean).unwrap(), 12.0);
    assert_agrees(&run(4096).sobol().estimate(stages.dimension(60), Mean).unwrap(), 12.0);
}
