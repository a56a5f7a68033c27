//! Whether a sample comes from its law, in the body and in both tails.
//!
//! The line is cut at quantiles: evenly in the body, and at halving probabilities in each tail,
//! to well beyond where the sample should reach. The count in every cell and beyond every cut is
//! held to Chernoff's bound, which is valid however few values are expected. A chi-square test
//! over the cells sees small errors that are spread widely, and a KS test looks inside the cells.

use crate::subject::{Rank, Subject};
use dist_core::Point;

/// The false-alarm level of each test here.
const LEVEL: f64 = 1e-6;

/// A point with the probabilities of both sides.
#[derive(Clone, Copy)]
struct Cut {
    x: Rank,
    cdf: f64,
    sf: f64,
}

/// The part of the line up to a cut, from the cut before.
struct Cell {
    end: Cut,
    probability: f64,
    count: u64,
}

pub(crate) fn assert_fit(law: &dyn Subject, sample: &[Rank]) {
    let halvings = sample.len().ilog2() as i32 + 16;
    let body = (1..=32).map(|i| f64::from(i) / 64.0);
    let cells = cells(law, sample, body.chain((7..=halvings).map(|k| 0.5f64.powi(k))));
    assert_counts(law, &cells, sample.len(), LEVEL);
    assert_chi_square(&cells, sample.len());
    // A larger cell has lost a cut to rounding, and KS would take the ties there for a fault.
    if law.is_continuous() && cells.iter().all(|cell| cell.probability < 1.1 / 64.0) {
        let uniforms: Vec<_> = sample.iter().take(2000).map(|&x| law.tail(false, x)).collect();
        let outcome = gof_tests::ks_test(&uniforms, &gof_tests::CdfFn::new(|u: f64| u));
        let p = outcome.expect("the CDF gives probabilities").p_value();
        assert!(p > LEVEL, "the fit fails: KS has p = {p:e}");
    }
}

fn assert_chi_square(cells: &[Cell], total: usize) {
    // Cells are pooled until they expect this many draws, as the level is far out in the null law.
    let least = 200.0 / total as f64;
    let (mut counts, mut probabilities) = (vec![0], vec![0.0]);
    for cell in cells {
        let last = counts.len() - 1;
        counts[last] += cell.count;
        probabilities[last] += cell.probability;
        if probabilities[last] >= least && cell.end.sf >= least {
            counts.push(0);
            probabilities.push(0.0);
        }
    }
    if counts.len() > 1 {
        let outcome = gof_tests::chi_square_test(&counts, &probabilities);
        let p = outcome.expect("the cells' probabilities add up to 1").p_value();
        assert!(p > LEVEL, "the fit fails: chi-square has p = {p:e}");
    }
}

/// A coarse test for a small sample, at a level that allows for thousands of laws.
pub(crate) fn assert_rough_fit(law: &dyn Subject, sample: &[Rank]) {
    let cells = cells(law, sample, [0.5, 0.2, 1e-4].into_iter());
    assert_counts(law, &cells, sample.len(), 1e-4 * LEVEL);
}

fn cells(law: &dyn Subject, sample: &[Rank], tails: impl Iterator<Item = f64>) -> Vec<Cell> {
    let mut points: Vec<_> =
        tails.flat_map(|p| [law.inverse(false, p), law.inverse(true, p)]).flatten().collect();
    let (low, high) = law.ends();
    if law.is_continuous() {
        // Where much of a law rounds to one float, these still tell one side from the other.
        points.extend([-1e300, -1e-300, 1e-300, 1e300].map(f64::ordinal));
        points.extend([law.step(low, 1 << 24), law.step(high, -(1 << 24))]);
    } else {
        points.extend(points.clone().iter().map(|&k| k - 1));
    }
    points.retain(|&x| low <= x && x < high);
    points.sort_unstable();
    points.dedup();

    let cut = |x| Cut { x, cdf: law.tail(false, x), sf: law.tail(true, x) };
    let mut cuts: Vec<_> = points.into_iter().map(cut).collect();
    if law.is_continuous() {
        // Draws are rounded, so a cut is useless if many of them lie within a few floats of it.
        cuts.retain(|at| {
            let blur = between(cut(law.step(at.x, -4)), cut(law.step(at.x, 4)));
            blur <= at.cdf.min(at.sf).sqrt() * 0.01 / (sample.len() as f64).sqrt()
        });
    }
    cuts.push(Cut { x: high, cdf: 1.0, sf: 0.0 });

    let mut counts = vec![0; cuts.len()];
    for &x in sample {
        counts[cuts.partition_point(|cut| cut.x < x)] += 1;
    }
    let mut start = Cut { x: low, cdf: 0.0, sf: 1.0 };
    let cell = |(end, count)| {
        let probability = between(std::mem::replace(&mut start, end), end);
        Cell { end, probability, count }
    };
    cuts.into_iter().zip(counts).map(cell).collect()
}

fn between(a: Cut, b: Cut) -> f64 {
    (if b.cdf < 0.5 { b.cdf - a.cdf } else { a.sf - b.sf }).max(0.0)
}

fn assert_counts(law: &dyn Subject, cells: &[Cell], total: usize, level: f64) {
    let n = total as f64;
    // Two counts for each cell, and two sides for each count.
    let limit = (4.0 * cells.len() as f64 / level).ln();
    let mut below = 0.0;
    for cell in cells {
        below += cell.count as f64;
        let Cut { x, cdf, sf } = cell.end;
        let tail = if cdf < sf { ("up to", below, cdf) } else { ("above", n - below, sf) };
        for (place, count, p) in [tail, ("in the cell up to", cell.count as f64, cell.probability)]
        {
            let term = |k: f64, p: f64| if k == 0.0 { 0.0 } else { k * (k / (n * p)).ln() };
            assert!(
                term(count, p) + term(n - count, 1.0 - p) <= limit,
                "the fit fails: {count} of {n} draws lie {place} {}, where {:.3e} are expected",
                law.number(x),
                n * p
            );
        }
    }
}

/// The sample's mean and variance lie within seven standard errors of the law's.
pub(crate) fn assert_moments(law: &dyn Subject, sample: &[Rank]) {
    let (Some(mean), Some(variance)) = law.moments() else { return };
    let (n, sd) = (sample.len() as f64, variance.sqrt());
    // Below this, the rounding of the draws would show.
    if sd <= 1e-9 * mean.abs() || variance < 1e-300 {
        return;
    }
    let standard = |x: Rank| (law.float(x) - mean) / sd;
    let mut sums = [0.0; 3];
    for z in sample.iter().map(|&x| standard(x)) {
        sums = [sums[0] + z, sums[1] + z * z, sums[2] + (z * z - 1.0).powi(2)];
    }
    let [first, second, spread] = sums.map(|sum| sum / n);

    // The normal approximation needs tails that the sample has seen enough of.
    let reach = [false, true].map(|upper| law.inverse(upper, 1e-9).map_or(0.0, standard).abs());
    let reach = reach[0].max(reach[1]);
    let allowed = 7.0 / n.sqrt() + 10.0 * reach / n;
    assert!(first.abs() <= allowed, "the sample mean is off by {first:.2e} standard deviations");
    if (1.0..40.0).contains(&reach) {
        let allowed = 7.0 * (spread / n).sqrt() + 10.0 * reach * reach / n;
        assert!((second - 1.0).abs() <= allowed, "the sample has {second} times the variance");
    }
}
