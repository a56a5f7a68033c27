//! The Cholesky factor of a positive definite matrix.
//!
//! Entry (i, j) is (A[i, j] − Σ L[i, k]·L[j, k]) / L[j, j], summed over k < j in order: the bits of
//! the textbook's three loops. Only the order in which entries are finished is chosen for the caches.

use super::Panels;
use super::tile::{Column, LANES, accumulate, level};
use fearless_simd::{f64x8, prelude::*};
use ndarray::ArrayView2;

/// The panels that are finished together. They stay in the second-level cache while the earlier
/// ones stream past once.
const GROUP: usize = 6;

/// The lower factor, from the lower triangle of `matrix`; `None` if a pivot is not positive.
pub(crate) fn cholesky(matrix: ArrayView2<'_, f64>) -> Option<Panels> {
    let mut factor = Panels::lower(matrix);
    let panels = &mut factor.panels[..];
    fearless_simd::dispatch!(level(), simd => factor_in_place(simd, panels))?;
    Some(factor)
}

/// Picks the largest tiles whose sums stay in registers.
#[inline(always)]
fn factor_in_place<S: Simd>(simd: S, panels: &mut [Vec<Column>]) -> Option<()> {
    match S::f64s::LEN {
        8 => factor_by_tiles::<S, 2, 8>(simd, panels),
        4 => factor_by_tiles::<S, 1, 4>(simd, panels),
        _ => factor_by_tiles::<S, 1, 2>(simd, panels),
    }
}

#[inline(always)]
fn factor_by_tiles<S: Simd, const P: usize, const R: usize>(
    simd: S,
    panels: &mut [Vec<Column>],
) -> Option<()> {
    for first in (0..panels.len()).step_by(GROUP) {
        let end = panels.len().min(first + GROUP);
        for q in 0..end {
            let (done, later) = panels[..end].split_at_mut(q + 1);
            if q >= first {
                diagonal_block::<S, R>(simd, &mut done[q], q * LANES)?;
            }
            let (groups, rest) = later[first.saturating_sub(q + 1)..].as_chunks_mut::<P>();
            for group in groups {
                block::<S, P, R>(simd, group, &done[q]);
            }
            if P > 1 {
                for panel in rest {
                    block::<S, 1, R>(simd, std::array::from_mut(panel), &done[q]);
                }
            }
        }
    }
    Some(())
}

/// The sums over the first `len` columns, for the rows of `panels` and `R` rows of `pivots`.
#[inline(always)]
fn sums<S: Simd, const P: usize, const R: usize>(
    simd: S,
    panels: [&[Column]; P],
    pivots: &[Column],
    first_lane: usize,
    len: usize,
) -> [[f64x8<S>; R]; P] {
    let pivots = &pivots[..len];
    let mut sums = [[f64x8::splat(simd, 0.0); R]; P];
    accumulate::<S, 0, P, R>(
        simd,
        &mut sums,
        panels,
        0..len,
        #[inline(always)]
        |k, r| pivots[k].0[(first_lane + r) % LANES],
    );
    sums
}

/// Finishes the eight columns of `panels` below the diagonal block of the finished panel `pivots`.
#[inline(always)]
fn block<S: Simd, const P: usize, const R: usize>(
    simd: S,
    panels: &mut [Vec<Column>; P],
    pivots: &[Column],
) {
    for first_lane in (0..LANES).step_by(R) {
        let start = pivots.len() - LANES + first_lane;
        let mut views = [&[][..]; P];
        for p in 0..P {
            views[p] = &panels[p];
        }
        let sums = sums::<S, P, R>(simd, views, pivots, first_lane, start);
        for r in 0..R {
            let (j, lane) = (start + r, first_lane + r);
            for p in 0..P {
                let (panel, mut sum) = (&mut panels[p], sums[p][r]);
                for k in start..j {
                    sum += panel[k].load(simd) * pivots[k].0[lane];
                }
                panel[j].0 = ((panel[j].load(simd) - sum) / pivots[j].0[lane]).to_array();
            }
        }
    }
}

/// Finishes a panel whose columns before `start` are done.
#[inline(always)]
fn diagonal_block<S: Simd, const R: usize>(
    simd: S,
    panel: &mut [Column],
    start: usize,
) -> Option<()> {
    let size = panel.len() - start;
    for first_lane in (0..size).step_by(R) {
        let [sums] = sums::<S, 1, R>(simd, [panel], panel, first_lane, start);
        for (lane, mut sum) in (first_lane..size).zip(sums) {
            let j = start + lane;
            for column in &panel[start..j] {
                sum += column.load(simd) * column.0[lane];
            }
            let rest = panel[j].load(simd) - sum;
            let pivot = rest.as_array()[lane];
            if !(pivot > 0.0) {
                return None;
            }
            panel[j].0 = (rest / pivot.sqrt()).to_array();
            panel[j].0[..lane].fill(0.0);
            panel[j].0[lane] = pivot.sqrt();
        }
    }
    Some(())
}
