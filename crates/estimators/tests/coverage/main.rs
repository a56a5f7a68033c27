//! A quick part of `cargo xtask coverage`: every row, on the first hundredth of its seeds.

mod problems;
mod row;
mod rows;

use row::{Kind, most_by_chance};

/// A row that just meets its requirement fails one of these checks once in 10⁴.
const CHANCE: f64 = 1e-4;

#[test]
fn intervals_cover_or_warn() {
    // Runs, and those that went wrong, over all the rows of a kind.
    let (mut healthy, mut hostile) = ((0, 0), (0, 0));
    for (_, row) in rows::matching("").iter().filter(|(_, row)| row.kind != Kind::Exempt) {
        let score = row.score(row.seeds / 100);
        let check = |count: u64, rate: f64| {
            assert!(count <= most_by_chance(score.runs, rate, CHANCE), "{}: {score:?}", row.name());
        };
        if row.kind == Kind::Hostile {
            check(score.silent_misses, 0.08);
            hostile = (hostile.0 + score.runs, hostile.1 + score.silent_misses);
        } else {
            check(score.runs - score.covered, 0.07);
            check(score.warned, 0.02);
        }
        if row.kind == Kind::Healthy {
            healthy = (healthy.0 + score.runs, healthy.1 + score.runs - score.covered);
        }
    }
    assert!(healthy.1 <= most_by_chance(healthy.0, 0.055, CHANCE), "{healthy:?}");
    assert!(healthy.0 - healthy.1 <= most_by_chance(healthy.0, 0.95, CHANCE), "{healthy:?}");
    assert!(100 * hostile.1 <= 6 * hostile.0, "{hostile:?}");
}

/// From SciPy's `binom.isf`.
#[test]
fn the_allowance_for_chance_is_binomial() {
    assert_eq!(most_by_chance(300, 0.05, 5e-4), 29);
    assert_eq!(most_by_chance(300, 0.95, 5e-4), 296);
}

#[test]
fn an_interval_that_is_too_narrow_is_caught() {
    let narrow = |run: estimators::MonteCarlo, _| {
        let estimate = run.samples(100).integrate([(0.0, 1.0)], |[x]| x);
        row::with(estimate, |estimate| estimate.confidence_interval(0.8))
    };
    for row in [row::healthy("80%", ("x", 0.5), narrow), row::hostile("80%", ("x", 0.5), narrow)] {
        assert!(!row.accepts(&row.score(300)));
    }
}
