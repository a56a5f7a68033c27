//! Cells for draws from a law, found from its distribution function alone.

use super::Cell;
use crate::input::{Checked, Split};
use crate::rank::{ends, first_where, move_while, rank};
use dist_core::{Cdf, ParameterError, Point, check};
use std::hint::select_unpredictable;

/// The least expected count of a cell made by halving a tail.
const TAIL_COUNT: f64 = 10.0;

/// Counts the data in `cells` cells or the default ones.
pub(super) fn count<X: Point, L: Cdf<X> + ?Sized>(
    law: &Checked<'_, X, L>,
    cells: Option<usize>,
    likelihood_ratio: bool,
) -> Result<Vec<Cell>, ParameterError> {
    let n = law.data.len() as f64;
    let (least, greatest) = law.range()?;
    if let Some(count) = cells {
        check::within(law.object, "cells", count, 2, law.data.len())?;
    }

    // The search goes beyond the data only as far as the cells do. There it takes the law's word
    // unchecked, so that a closure need not hold outside the support.
    let (targets, (bottom, top)) = (targets(n, cells, likelihood_ratio), ends::<X>());
    let low = move_while(least, bottom, |x| law.law.cdf(x) >= targets[0].below);
    let high = move_while(greatest, top, |x| law.law.sf(x) > targets[targets.len() - 1].above);
    let mut edges: Vec<X> = Vec::new();
    for target in targets {
        let reached = |x| match target.below <= 0.5 {
            _ if x < least => Ok(law.law.cdf(x) >= target.below),
            _ if x > greatest => Ok(!(law.law.sf(x) > target.above)),
            true => Ok(law.cdf(x)? >= target.below),
            false => Ok(law.sf(x)? <= target.above),
        };
        let edge = first_where(edges.last().copied().unwrap_or(low), high, reached)?;
        // A heavy atom gets a cell of its own, or it would hide the lighter values before it.
        let start = edges.last().copied();
        if let Some(before) = edge.previous().filter(|_| X::INTEGER)
            && before >= low
            && start.is_none_or(|start| start < before)
        {
            let start = start.map_or(Ok(Split::START), |start| law.split(start))?;
            let middle = law.split(before)?;
            if middle.until(law.split(edge)?) > start.until(middle) {
                edges.push(before);
            }
        }
        if edges.last() != Some(&edge) {
            edges.push(edge);
        }
    }

    let (mut cells, mut start) = (Vec::new(), Split::START);
    for (index, &observed) in tally(law.data, &edges).iter().enumerate() {
        let end = edges.get(index).map_or(Ok(Split::END), |&edge| law.split(edge))?;
        cells.push(Cell { observed, expected: n * law.rise(start.until(end))? });
        start = end;
    }
    if is_outside(law.law, least, greatest) {
        cells.push(Cell { observed: 1, expected: 0.0 });
    }
    Ok(cells)
}

/// How many points are at most each edge and above the one before; and then how many are left.
fn tally<X: Point>(data: &[X], edges: &[X]) -> Vec<u64> {
    // Binary searches take their steps side by side, so that none waits for its own last load.
    const SEARCHES: usize = 8;
    let mut counts = vec![0; edges.len() + 1];
    let mut ranks: Vec<u64> = edges.iter().map(|&edge| rank(edge)).collect();
    ranks.resize(counts.len().next_power_of_two(), u64::MAX);
    for group in data.chunks(SEARCHES) {
        let (mut keys, mut cells) = ([0; SEARCHES], [0; SEARCHES]);
        keys.iter_mut().zip(group).for_each(|(key, &x)| *key = rank(x));
        for step in (0..ranks.len().ilog2()).rev().map(|power| 1 << power) {
            for (cell, key) in cells.iter_mut().zip(keys) {
                *cell = select_unpredictable(ranks[*cell + step - 1] < key, *cell + step, *cell);
            }
        }
        cells[..group.len()].iter().for_each(|&cell| counts[cell] += 1);
    }
    counts
}

/// Whether the data reach beyond the support. A float on its very end is inside.
fn is_outside<X: Point, L: Cdf<X> + ?Sized>(law: &L, least: X, greatest: X) -> bool {
    let is_first = |x| law.cdf(x) == 0.0 && law.ln_cdf(x) == f64::NEG_INFINITY;
    let is_last = |x| law.sf(x) == 0.0 && law.ln_sf(x) == f64::NEG_INFINITY;
    let inward = least.next().filter(|_| !X::INTEGER).unwrap_or(least);
    is_first(least) && is_first(inward)
        || is_last(greatest) && greatest.previous().is_some_and(is_last)
}

/// Where the cells should end, in increasing order.
fn targets(n: f64, cells: Option<usize>, likelihood_ratio: bool) -> Vec<Split> {
    // Mann and Wald's rate. The G statistic's bias grows with the cells, so it gets fewer.
    let default = if likelihood_ratio { 1.0 } else { 2.0 } * special_fns::scalar::pow(n, 0.4);
    let count = cells.map_or(default.min(n / TAIL_COUNT).floor().max(2.0), |count| count as f64);
    let tails: Vec<f64> = std::iter::successors(Some(0.5 / count), |tail| Some(tail / 2.0))
        .take_while(|tail| cells.is_none() && tail * n >= TAIL_COUNT)
        .collect();
    let lower = tails.iter().rev().map(|&below| Split { below, above: 1.0 - below });
    let middle = (1..count as usize)
        .map(|cell| Split { below: cell as f64 / count, above: (count - cell as f64) / count });
    let upper = tails.iter().map(|&above| Split { below: 1.0 - above, above });
    lower.chain(middle).chain(upper).collect()
}
