//! Cells for draws from a law, found from its distribution function alone.

use super::Cell;
use crate::Ordinal;
use crate::input::{Checked, Split};
use crate::ordinal::first_where;
use dist_core::{Cdf, ParameterError, check};

/// The least expected count of a cell made by halving a tail.
const TAIL_COUNT: f64 = 10.0;

/// Counts the data in `cells` cells or the default ones.
pub(super) fn count<X: Ordinal, L: Cdf<X> + ?Sized>(
    law: &Checked<'_, X, L>,
    cells: Option<usize>,
    likelihood_ratio: bool,
) -> Result<Vec<Cell>, ParameterError> {
    let n = law.data.len() as f64;
    let (least, greatest) = law.range()?;
    if let Some(count) = cells {
        check::within(law.object, "cells", count, 2, law.data.len())?;
    }

    // The search stays next to the data, so that a closure need not hold outside the support.
    let starts_support = law.cdf(least)? == 0.0;
    let low = least.previous().filter(|_| !starts_support).unwrap_or(least);
    let mut edges: Vec<X> = Vec::new();
    for target in targets(n, cells, likelihood_ratio) {
        let reached = |x| match target.below <= 0.5 {
            true => Ok(law.cdf(x)? >= target.below),
            false => Ok(law.sf(x)? <= target.above),
        };
        let edge = first_where(edges.last().copied().unwrap_or(low), greatest, reached)?;
        // A heavy atom gets a cell of its own, or it would hide the lighter values before it.
        let start = edges.last().copied();
        if let Some(before) = edge.previous().filter(|_| X::IS_INTEGER)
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

    let mut counts = vec![0; edges.len() + 1];
    for x in law.data {
        counts[edges.partition_point(|edge| edge < x)] += 1;
    }
    let (mut cells, mut start) = (Vec::new(), Split::START);
    for (index, &observed) in counts.iter().enumerate() {
        let end = edges.get(index).map_or(Ok(Split::END), |&edge| law.split(edge))?;
        cells.push(Cell { observed, expected: n * law.rise(start.until(end))? });
        start = end;
    }
    if is_outside(law, least, greatest)? {
        cells.push(Cell { observed: 1, expected: 0.0 });
    }
    Ok(cells)
}

/// Whether the data reach beyond the support. A float on its very end is inside.
fn is_outside<X: Ordinal, L: Cdf<X> + ?Sized>(
    law: &Checked<'_, X, L>,
    least: X,
    greatest: X,
) -> Result<bool, ParameterError> {
    let inward = least.next().filter(|_| !X::IS_INTEGER).unwrap_or(least);
    let below = law.cdf(least)? == 0.0 && law.cdf(inward)? == 0.0;
    let above = match greatest.previous() {
        Some(before) => law.sf(greatest)? == 0.0 && law.sf(before)? == 0.0,
        None => false,
    };
    Ok(below || above)
}

/// Where the cells should end, in increasing order.
fn targets(n: f64, cells: Option<usize>, likelihood_ratio: bool) -> Vec<Split> {
    // Mann and Wald's rate. The G statistic's bias grows with the cells, so it gets fewer.
    let default = if likelihood_ratio { 1.0 } else { 2.0 } * libm::pow(n, 0.4);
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
