//! Intervals against SciPy and their formulas.

use crate::{assert_close, assert_says, integral};
use estimators::prng::{SeedableRng, uniform};
use estimators::{DefaultRng, Estimate, MonteCarlo, Warning, sample_size};
use gauss::Normal;

fn rows(table: &str) -> impl Iterator<Item = Vec<f64>> {
    table.lines().map(|line| line.split(' ').map(|field| field.parse().unwrap()).collect())
}

fn hits(count: f64, hits: f64) -> Estimate {
    let values: Vec<_> = (0..count as u32).map(|i| f64::from(f64::from(i) < hits)).collect();
    Estimate::from_values(&values).unwrap()
}

fn half_width((low, high): (f64, f64)) -> f64 {
    (high - low) / 2.0
}

#[test]
fn student_agrees_with_scipy() {
    for row in rows(include_str!("../reference/student.txt")) {
        let estimate = hits(row[0], 1.0);
        let t = half_width(estimate.confidence_interval(row[1]).unwrap()) / estimate.std_error();
        assert_close(t, row[2], 1e-9);
    }
}

#[test]
fn the_exact_interval_agrees_with_scipy() {
    for row in rows(include_str!("../reference/clopper_pearson.txt")) {
        let (low, high) = hits(row[0], row[1]).exact_interval(row[2]).unwrap();
        assert_close(low, row[3], 1e-10);
        assert_close(high, row[4], 1e-10);
    }
}

#[test]
fn the_exact_interval_of_an_area_is_scaled_by_the_box() {
    let run = MonteCarlo::new(1).samples(100_000);
    let nothing = run.integrate([(0.0, 0.3), (0.0, 10.0)], |_| 0.0).unwrap();
    assert_close(nothing.exact_interval(0.95).unwrap().1, 3.0 * 3.688811415792421e-5, 1e-10);
    let third = run.integrate([(0.0, 0.3), (0.0, 10.0)], |[x, _]| f64::from(x < 0.1)).unwrap();
    let (low, high) = third.exact_interval(0.9999).unwrap();
    assert!(0.96 < low && low < 1.0 && 1.0 < high && high < 1.04);
}

#[test]
fn half_widths_by_the_central_limit_theorem_chebyshev_and_hoeffding() {
    // s² = 100 · 0.4 · 0.6 / 99.
    let (estimate, s) = (hits(100.0, 40.0), (24.0_f64 / 99.0).sqrt());
    assert_close(estimate.variance(), s * s, 1e-14);
    let check = |interval: Result<_, _>, expected| {
        assert_close(half_width(interval.unwrap()), expected, 1e-13);
    };
    check(estimate.normal_interval(0.95), 1.959963984540054 * s / 10.0);
    check(estimate.chebyshev_interval(0.95), s / 5.0_f64.sqrt());
    check(estimate.chebyshev_interval_with(0.95, 0.5), 0.5 / 5.0_f64.sqrt());
    // ln 40 = 3.6888794541139363.
    check(
        estimate.hoeffding_interval(0.95, -1.0, 1.0),
        2.0 * (3.6888794541139363_f64 / 200.0).sqrt(),
    );
    assert_eq!(hits(100.0, 1.0).hoeffding_interval(0.95, 0.0, 1.0).unwrap().0, 0.0);
}

#[test]
fn intervals_refuse_what_they_do_not_cover() {
    let estimate = integral(&MonteCarlo::new(1).samples(100)).unwrap();
    for level in [0.0, 1.0, 95.0, f64::NAN] {
        for result in [
            estimate.confidence_interval(level),
            estimate.normal_interval(level),
            estimate.chebyshev_interval(level),
            estimate.chebyshev_interval_with(level, 1.0),
            estimate.hoeffding_interval(level, 0.0, 400.0),
            estimate.exact_interval(level),
        ] {
            assert_says(result, "but must be strictly between 0 and 1");
        }
    }
    for level in [5e-324, 1e-17, 1.0_f64.next_down()] {
        let (low, high) = estimate.confidence_interval(level).unwrap();
        assert!(low <= estimate.mean() && estimate.mean() <= high && high.is_finite());
    }
    assert_says(estimate.hoeffding_interval(0.9, 0.0, 200.0), "at least the greatest value seen");
    assert_says(estimate.hoeffding_interval(0.9, 200.0, 400.0), "at most the least value seen");
    assert_says(estimate.chebyshev_interval_with(0.9, -1.0), "sd is -1");
    for values in [[0.0, 0.5, 1.0], [-1.0, 1.0, 1.0], [0.0, 2.0, 2.0]] {
        assert_says(
            Estimate::from_values(&values).unwrap().exact_interval(0.9),
            "other than 0 and 1",
        );
    }
    let series = Estimate::from_series(&[0.0, 1.0, 1.0, 0.0], 2).unwrap();
    assert_says(series.exact_interval(0.9), "dependent");
    assert_says(series.hoeffding_interval(0.9, 0.0, 1.0), "dependent");
}

#[test]
fn the_sample_size_needed_gives_the_accuracy() {
    let pilot = integral(&MonteCarlo::new(1).samples(10_000)).unwrap();
    let needed = pilot.samples_needed(0.2, 0.99).unwrap();
    let full = integral(&MonteCarlo::new(2).samples(needed)).unwrap();
    assert_close(half_width(full.confidence_interval(0.99).unwrap()), 0.2, 0.03);
    assert_eq!(sample_size::normal(0.0, 1.0, 0.95), Ok(2));
    assert_says(sample_size::normal(1.0, 1e-10, 0.95), "fewer than 2⁶⁴ samples");
    assert_says(sample_size::hoeffding(f64::NAN, 1.0, 0.95), "width is NaN");
    assert_says(sample_size::chebyshev(1.0, 0.0, 0.95), "half_width is 0");
    assert_says(hits(100.0, 0.0).samples_needed(0.1, 0.95), "std_error() is 0");
}

/// A stationary autoregressive series of mean 0, with innovations of variance 1.
fn series(seed: u64, len: usize, memory: f64) -> Vec<f64> {
    let mut values = vec![0.0; len];
    Normal::standard().fill(&mut DefaultRng::seed_from_u64(seed), &mut values);
    values[0] /= (1.0 - memory * memory).sqrt();
    (1..len).for_each(|i| values[i] += memory * values[i - 1]);
    values
}

#[test]
fn batch_means_by_hand() {
    // The means are 2, 4 and 9, whose variance is 13.
    let estimate = Estimate::from_series(&[1.0, 3.0, 2.0, 6.0, 8.0, 10.0], 3).unwrap();
    assert_eq!((estimate.mean(), estimate.samples(), estimate.degrees_of_freedom()), (5.0, 6, 2.0));
    assert_close(estimate.std_error(), (13.0_f64 / 3.0).sqrt(), 1e-15);
    assert_eq!(Estimate::from_series(&[0.1; 7], 3).unwrap().std_error(), 0.0);
}

/// The bounds on 400 trials at 95% are 3.7 standard deviations wide.
#[test]
fn batch_means_cover_where_the_plain_interval_does_not() {
    let (mut batched, mut plain, mut warned) = (0, 0, 0);
    let covers = |estimate: &Estimate| {
        let (low, high) = estimate.confidence_interval(0.95).unwrap();
        u32::from(low < 0.0 && 0.0 < high)
    };
    for seed in 0..400 {
        let values = series(seed, 4001, 0.8);
        let estimate = Estimate::from_series(&values, 20).unwrap();
        batched += covers(&estimate);
        warned += estimate.warnings().len();
        plain += covers(&Estimate::from_values(&values).unwrap());
    }
    assert!(
        (364..=396).contains(&batched) && plain < 240 && warned < 4,
        "{batched} {plain} {warned}"
    );

    let short = Estimate::from_series(&series(1, 4000, 0.99), 100).unwrap();
    assert!(matches!(short.warnings(), [Warning::CorrelatedBatches { .. }]));
}

/// The bounds on 1,000 trials at 95% are 2.9 standard deviations wide.
#[test]
fn an_interval_covers_after_a_run_to_tolerance() {
    let covered = (0..1000).filter(|&seed| {
        let estimate = MonteCarlo::new(seed).threads(1).abs_tolerance(0.015).simulate(uniform);
        let (low, high) = estimate.unwrap().confidence_interval(0.95).unwrap();
        low < 0.5 && 0.5 < high
    });
    assert!((930..=970).contains(&covered.count()));
}
