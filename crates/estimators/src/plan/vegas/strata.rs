//! Adaptive stratification (Lepage, 2021): the cube is cut into equal cells, and those in which the
//! integrand varied more in the last pass get more points.

use crate::wire::{Reader, Writer};

/// The mean number of points in a cell. Two go to every cell, for its variance; the rest follow it.
const POINTS_PER_CELL: u64 = 4;

/// The cells of one pass, the first axis running fastest, and the points of each.
#[derive(Clone, Debug)]
pub(super) struct Strata {
    /// The number of cells along each axis.
    shape: Vec<u32>,
    /// The index of each cell's first point, and then the number of points.
    starts: Vec<u32>,
}

impl Strata {
    /// Shares out exactly `samples` points, from 2 to 2³¹. `last` is the shape of the last pass with the
    /// [`demand`] of each of its cells.
    pub(super) fn new(dimension: usize, samples: u64, last: Option<(&[u32], &[f64])>) -> Self {
        let shape = shape(dimension, (samples / POINTS_PER_CELL).max(1));
        let samples = samples as u32;
        let cells: u32 = shape.iter().product();
        let inherited;
        let demands = match last {
            Some((old, demands)) if old == shape => demands,
            Some((old, demands)) => {
                inherited = inherit(&shape, old, demands);
                &inherited
            }
            None => &[],
        };
        let (spare, total) = (samples - 2 * cells, demands.iter().sum::<f64>());
        let mut starts = Vec::with_capacity(cells as usize + 1);
        if total > 0.0 {
            let (rate, mut passed) = (f64::from(spare) / total, 0.0);
            starts.extend((0..cells).zip(demands).map(|(cell, demand)| {
                let start = 2 * cell + spare.min((passed * rate) as u32);
                passed += demand;
                start
            }));
        } else {
            let even = |cell| u64::from(cell) * u64::from(samples) / u64::from(cells);
            starts.extend((0..cells).map(|cell| even(cell) as u32));
        }
        starts.push(samples);
        Self { shape, starts }
    }

    pub(super) fn encode(&self, out: &mut Writer) {
        out.bytes(&self.starts.iter().flat_map(|start| start.to_le_bytes()).collect::<Vec<_>>());
    }

    pub(super) fn decode(input: &mut Reader<'_>, dimension: usize) -> Option<Self> {
        let starts: Vec<u32> =
            input.bytes()?.as_chunks().0.iter().map(|&bytes| u32::from_le_bytes(bytes)).collect();
        let shape = shape(dimension, (u64::from(*starts.last()?) / POINTS_PER_CELL).max(1));
        let fits = starts.len() - 1 == shape.iter().product::<u32>() as usize
            && starts[0] == 0
            && starts.windows(2).all(|pair| pair[1].saturating_sub(pair[0]) >= 2);
        fits.then_some(Self { shape, starts })
    }

    pub(super) fn samples(&self) -> u64 {
        self.starts[self.cells()].into()
    }

    /// The first point of the cell that holds this one.
    pub(super) fn start_of_cell_with(&self, point: u64) -> u64 {
        self.starts[self.starts.partition_point(|&start| u64::from(start) <= point) - 1].into()
    }

    pub(super) fn shape(&self) -> &[u32] {
        &self.shape
    }

    pub(super) fn starts(&self) -> &[u32] {
        &self.starts
    }

    pub(super) fn cells(&self) -> usize {
        self.starts.len() - 1
    }
}

/// A cell's claim on the spare points: its standard deviation to the power ¾. The power 1 would be
/// optimal if the deviation were known; Lepage's ¾ allows for its noise.
#[inline(always)]
pub(super) fn demand(variance: f64) -> f64 {
    let root = variance.sqrt().sqrt();
    root * root.sqrt()
}

/// The most even grid of at most `cells` cells.
fn shape(dimension: usize, cells: u64) -> Vec<u32> {
    let (mut shape, mut count) = (vec![1; dimension], 1);
    // One below the root is safe from its rounding, and saves most of the steps.
    let side = (special_fns::scalar::pow(cells as f64, 1.0 / dimension as f64) as u32).max(2) - 1;
    for slot in &mut shape {
        *slot = side;
        count *= u64::from(side);
    }
    for axis in (0..dimension).cycle() {
        count += count / u64::from(shape[axis]);
        if count > cells {
            break;
        }
        shape[axis] += 1;
    }
    shape
}

/// For each cell of `shape`, the demand of the cell of `old` that holds its centre.
fn inherit(shape: &[u32], old: &[u32], demands: &[f64]) -> Vec<f64> {
    let mut parents = vec![0];
    for (&new, &old) in shape.iter().zip(old).rev() {
        let (new, old) = (u64::from(new), u64::from(old));
        let along: Vec<u64> = (0..new).map(|cell| (2 * cell + 1) * old / (2 * new)).collect();
        parents = (parents.iter())
            .flat_map(|outer| along.iter().map(move |inner| outer * old + inner))
            .collect();
    }
    parents.into_iter().map(|parent| demands[parent as usize]).collect()
}
