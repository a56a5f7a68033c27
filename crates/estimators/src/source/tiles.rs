//! The points of plain sampling.
//!
//! Points come in tiles of [`TILE`]: first the words of all their first coordinates, then those of
//! all their second ones, and so on. So a vector of points is read with plain loads in any
//! dimension. A tile is always drawn whole.

use super::grouping::Grouping;
use super::supply::{Feeder, Source};
use crate::aligned::Aligned;
use crate::domain::{Axis, Region};
use crate::layout::Block;
use crate::model::{Input, Row, TILE, uniform};
use crate::settings::Settings;
use prng::{DefaultRng, Rng};

pub(super) struct Tiles {
    pub(super) region: Region,
    /// Whether the model makes its points from the words itself.
    pub(super) is_fused: bool,
}

impl Source for Tiles {
    fn describe(&self, settings: &mut Settings) {
        self.region.describe(settings.add("method", "integrate"));
    }

    fn grouping(&self) -> Grouping {
        Grouping::PLAIN
    }

    /// Only a block ends within a tile.
    fn batch_len(&self, most: usize) -> usize {
        most.next_multiple_of(TILE)
    }

    fn unit(&self) -> Option<f64> {
        self.region.unit()
    }

    fn feeder(&self) -> Feeder<'_> {
        let (region, dimension) = (&self.region, self.region.dimension());
        let mut words = Words::new(dimension);
        let mut points = (!self.is_fused).then(|| Points::new(dimension));
        Box::new(move |_, input, worker, mut columns| {
            let most = if points.is_some() { TILE } else { words.most_points() };
            for first in (0..columns.len()).step_by(most) {
                let mut part = columns.part(first..columns.len().min(first + most));
                let rows = words.draw(input.rng, part.len());
                let sample = |place| (input.sample)(first + place);
                let input = Input::stream(input.rng, &sample);
                let outcome = match &mut points {
                    None => worker(Input { words: Some((rows, region)), ..input }, part),
                    Some(points) => {
                        points.place(region, rows, part.len());
                        let input = input.with_points(points.coordinates.as_flattened(), dimension);
                        let stride = dimension.next_multiple_of(GROUP);
                        let outcome = worker(Input { stride, ..input }, part.all());
                        if region.has_weights() {
                            part.weigh(&mut points.weights);
                        }
                        outcome
                    }
                };
                outcome.map_err(|error| error.renumbered(|place| (first + place) as u64))?;
            }
            Ok(())
        })
    }
}

/// The last point of a block.
pub(crate) fn replay_point(region: &Region, block: Block) -> Vec<f64> {
    let (mut words, mut rng, last) = (Words::new(region.dimension()), block.rng(), block.len - 1);
    for _ in 0..last / TILE as u64 {
        words.draw(&mut rng, TILE);
    }
    let rows = words.draw(&mut rng, TILE);
    let mut point: Vec<_> =
        rows.iter().map(|row| uniform(row, (last % TILE as u64) as usize)).collect();
    region.map(&mut point, &mut [1.0]);
    point
}

/// Room for the random words of a few tiles.
struct Words {
    dimension: usize,
    bytes: Aligned<u8>,
}

impl Words {
    fn new(dimension: usize) -> Self {
        // About as many words as fit the first-level cache beside the values.
        let tiles = (2048 / TILE / dimension).clamp(1, 16);
        Self { dimension, bytes: Aligned::zeros(tiles * dimension * size_of::<Row>()) }
    }

    fn most_points(&self) -> usize {
        self.bytes.len() / size_of::<Row>() / self.dimension * TILE
    }

    /// Draws the tiles that hold this many points.
    fn draw(&mut self, rng: &mut DefaultRng, points: usize) -> &[Row] {
        let bytes = &mut self.bytes[..points.div_ceil(TILE) * self.dimension * size_of::<Row>()];
        rng.fill_bytes(bytes);
        bytes.as_chunks().0.as_chunks().0
    }
}

/// How many coordinates of a point are stored at once.
const GROUP: usize = 4;

/// The points of one tile, each as a slice, with their weights.
struct Points {
    dimension: usize,
    /// Each point is padded to whole groups.
    coordinates: Vec<[f64; GROUP]>,
    weights: [f64; TILE],
    columns: [[f64; TILE]; GROUP],
}

impl Points {
    fn new(dimension: usize) -> Self {
        let coordinates = vec![[0.0; GROUP]; dimension.div_ceil(GROUP) * TILE];
        Self { dimension, coordinates, weights: [0.0; TILE], columns: [[0.0; TILE]; GROUP] }
    }

    /// Maps the points of a tile, one axis at a time so that the arithmetic is on vectors. Laws
    /// cost more, and are applied only to the first `len` points.
    fn place(&mut self, region: &Region, rows: &[Row], len: usize) {
        let stride = self.dimension.div_ceil(GROUP);
        self.weights = [region.volume(); TILE];
        for (group, (axes, rows)) in region.axes().chunks(GROUP).zip(rows.chunks(GROUP)).enumerate()
        {
            prng::simd::vectorize_into(
                rows,
                self,
                #[inline(always)]
                |rows, Self { columns, weights, .. }| {
                    for ((&axis, row), column) in axes.iter().zip(rows).zip(columns) {
                        map_column(axis, row, column, weights);
                    }
                },
            );
            if region.is_normal() {
                special_fns::slice::normal_quantile(self.columns[..axes.len()].as_flattened_mut());
            }
            for (i, point) in (0..TILE).zip(self.coordinates.chunks_exact_mut(stride)) {
                point[group] = std::array::from_fn(|d| self.columns[d][i]);
            }
        }
        region.apply_laws(self.coordinates[..len * stride].as_flattened_mut(), stride * GROUP);
    }
}

#[inline(always)]
fn map_column(axis: Axis, row: &Row, column: &mut [f64; TILE], weights: &mut [f64; TILE]) {
    #[inline(always)]
    fn map(axis: Axis, row: &Row, column: &mut [f64; TILE], weights: &mut [f64; TILE]) {
        for i in 0..TILE {
            let derivative;
            (column[i], derivative) = axis.map(uniform(row, i));
            weights[i] *= derivative;
        }
    }
    // Each arm gets a loop of its own, without a branch.
    match axis {
        Axis::Finite { low, width } => map(Axis::Finite { low, width }, row, column, weights),
        Axis::Half { end, scale } => map(Axis::Half { end, scale }, row, column, weights),
        Axis::Whole { scale } => map(Axis::Whole { scale }, row, column, weights),
    }
}
