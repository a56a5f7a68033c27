//! Counting draws in the cells of a law, and judging the counts.

use anyhow::Result;
use dist_core::{Cdf, Point, Support};
use dist_rejection::Binomial;
use gof_tests::chi_square_test;
use std::hint::select_unpredictable;

/// The values that are drawn and counted at a time.
pub(crate) const BATCH: usize = 4000;

/// A tail is tested by itself where it has at most this probability.
const TAIL: f64 = 0.01;

/// The upper end of a cell, with the probabilities of both sides.
#[derive(Clone, Copy)]
pub(crate) struct Cut {
    pub(crate) x: f64,
    pub(crate) cdf: f64,
    pub(crate) sf: f64,
}

/// A histogram whose cells are cut at a law's quantiles.
pub(crate) struct Cells {
    cuts: Vec<Cut>,
    /// The points of the cuts, and then ∞ up to a power of two.
    edges: Vec<f64>,
    counts: Vec<u64>,
    support: (f64, f64),
    /// The draws that were NaN, infinite or outside the support.
    pub(crate) strays: u64,
}

impl Cells {
    /// Cuts `law` into `body` equal parts, at halving probabilities in each tail to beyond the reach
    /// of `draws` values, and at the `marks`.
    pub(crate) fn new<X: Point>(
        law: &(impl Cdf<X> + Support<X>),
        body: u32,
        draws: u64,
        marks: &[X],
    ) -> Self {
        let even = (1..=body / 2).map(|i| f64::from(i) / f64::from(body));
        let halving = (body.ilog2() + 1..draws.ilog2() + 5).map(|k| 0.5f64.powi(k as i32));
        let (low, high) = law.support();
        let points = even.chain(halving).flat_map(|p| {
            [least(low, high, |x| law.cdf(x) >= p), least(low, high, |x| law.sf(x) <= p)]
        });
        let mut cuts: Vec<_> = (points
            .flat_map(|x| [x.previous().filter(|_| X::INTEGER), Some(x)]))
        .flatten()
        .chain(marks.iter().copied())
        .map(|x| Cut { x: x.to_f64(), cdf: law.cdf(x), sf: law.sf(x) })
        .filter(|cut| cut.cdf > 0.0 && cut.sf > 0.0)
        .collect();
        cuts.sort_by(|a, b| a.x.total_cmp(&b.x));
        cuts.dedup_by(|a, b| a.cdf == b.cdf && a.sf == b.sf);

        let mut edges: Vec<_> = cuts.iter().map(|cut| cut.x).collect();
        edges.resize((cuts.len() + 1).next_power_of_two(), f64::INFINITY);
        let support = (low.to_f64().max(f64::MIN), high.to_f64().min(f64::MAX));
        Self { counts: vec![0; cuts.len() + 1], cuts, edges, support, strays: 0 }
    }

    pub(crate) fn add(&mut self, values: &[f64; BATCH]) {
        let support = self.support.0..=self.support.1;
        self.strays += values.iter().filter(|&x| !support.contains(x)).count() as u64;
        // Eight searches in step hide each other's waits for memory.
        let mask = self.edges.len() - 1;
        for group in values.as_chunks::<8>().0 {
            let (mut places, mut step) = ([0; 8], self.edges.len() / 2);
            while step > 0 {
                for (place, &x) in places.iter_mut().zip(group) {
                    let is_above = self.edges[(*place + step - 1) & mask] < x;
                    *place = select_unpredictable(is_above, *place + step, *place);
                }
                step /= 2;
            }
            for place in places {
                self.counts[place] += 1;
            }
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.counts.len()
    }

    pub(crate) fn draws(&self) -> u64 {
        self.counts.iter().sum()
    }

    /// Each cut, with the number of draws up to it.
    pub(crate) fn cumulative(&self) -> impl Iterator<Item = (Cut, u64)> {
        self.cuts.iter().zip(&self.counts).scan(0, |below, (&cut, count)| {
            *below += count;
            Some((cut, *below))
        })
    }

    /// The p-value of a chi-square test over all cells.
    pub(crate) fn chi_square(&self) -> Result<f64> {
        let (first, last) = (Cut { x: 0.0, cdf: 0.0, sf: 1.0 }, Cut { x: 0.0, cdf: 1.0, sf: 0.0 });
        let (lower, upper) = ([first].into_iter().chain(self.cuts.clone()), self.cuts.iter());
        let probabilities: Vec<_> = (lower.zip(upper.chain([&last])))
            .map(|(a, b)| if b.cdf < 0.5 { b.cdf - a.cdf } else { a.sf - b.sf })
            .collect();
        Ok(chi_square_test(&self.counts, &probabilities)?.p_value())
    }

    /// The least two-sided binomial p-value of the count beyond a cut in a tail, times the number of
    /// such cuts. It is `None` if the law has no tail.
    pub(crate) fn tails(&self) -> Result<Option<f64>> {
        let (draws, mut p_values) = (self.draws(), Vec::new());
        for (cut, below) in self.cumulative() {
            let (count, p) =
                if cut.cdf < cut.sf { (below, cut.cdf) } else { (draws - below, cut.sf) };
            if p <= TAIL {
                let law = Binomial::new(draws, p)?;
                let at_least = count.checked_sub(1).map_or(1.0, |fewer| law.sf(fewer));
                p_values.push(2.0 * law.cdf(count).min(at_least));
            }
        }
        let tests = p_values.len() as f64;
        Ok(p_values.into_iter().reduce(f64::min).map(|p| (tests * p).min(1.0)))
    }
}

/// The least point from `low` to `high` at which `holds`. Bisection needs no quantile function, so
/// the test does not rest on the one that a sampler may use.
fn least<X: Point>(low: X, high: X, holds: impl Fn(X) -> bool) -> X {
    let (mut low, mut high) = (low.ordinal(), high.ordinal());
    while low < high {
        let middle = low + (high - low) / 2;
        if holds(X::from_ordinal(middle)) { high = middle } else { low = middle + 1 }
    }
    X::from_ordinal(low)
}
