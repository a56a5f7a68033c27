//! One pass of VEGAS: stratified sampling through a fixed map.

use super::cells::{BATCH, Cells};
use super::map::{Map, Seen};
use super::strata::{Strata, demand};
use super::witnesses::{MAX_WITNESSES, Witness, keep_largest};
use crate::accumulators::scale::{factor, peak, reshift, shift_for, unshift};
use crate::accumulators::{BothTails, OrderedTallier, Tally};
use crate::domain::Region;
use crate::engine::{BlockWorker, Inspector, Job, Outputs};
use crate::layout::{Block, Layout};
use crate::model::{Columns, Input, Model, Worker};
use crate::settings::Settings;
use crate::summary::Summary;
use crate::wire::{Reader, Writer};
use crate::{Error, Estimate};
use std::borrow::Cow;

pub(super) struct Pass<'a> {
    /// Their densities share the integrand, and this is the pass of the one at `own`.
    pub(super) maps: &'a [Map],
    pub(super) own: usize,
    pub(super) strata: Cow<'a, Strata>,
    pub(super) region: &'a Region,
    pub(super) model: &'a dyn Model,
    /// Its units are samples. A block takes the cells whose first sample is among its own.
    pub(super) layout: Layout,
    /// The index in the run of the first sample.
    pub(super) offset: u64,
    /// Whether a later pass will learn from this one.
    pub(super) trains: bool,
    /// How many of its largest values to keep, with their points.
    pub(super) witnesses: u64,
    /// The sample after which a replay stops.
    pub(super) last: Option<u32>,
}

/// What a pass found. Values are held under `shift`.
#[derive(Clone, Debug)]
pub(super) struct Findings {
    shift: f64,
    /// Over the cells: of their means, of the variances of those, and of Satterthwaite's terms.
    sums: [f64; 3],
    /// Over the samples: of the weighted squares, and of the squares of those.
    squares: [f64; 2],
    pub(super) seen: Vec<Seen>,
    pub(super) demands: Vec<f64>,
    pub(super) tally: Tally,
    /// The largest of each block.
    pub(super) witnesses: Vec<Witness>,
}

impl Findings {
    fn raise(&mut self, shift: f64) {
        if shift > self.shift && self.shift.is_finite() {
            let first = factor(self.shift, shift);
            let (second, fourth) = (first * first, first * first * first * first);
            self.sums = [self.sums[0] * first, self.sums[1] * second, self.sums[2] * fourth];
            self.squares = [self.squares[0] * second, self.squares[1] * fourth];
            self.seen.iter_mut().for_each(|seen| seen[0] *= second);
            self.demands.iter_mut().for_each(|own| *own *= demand(second));
        }
        self.shift = self.shift.max(shift);
    }

    fn add(&mut self, later: &Self) {
        let pairs = [
            (&mut self.sums[..], &later.sums[..]),
            (&mut self.squares, &later.squares),
            (self.seen.as_flattened_mut(), later.seen.as_flattened()),
        ];
        for (own, other) in pairs {
            own.iter_mut().zip(other).for_each(|(sum, term)| *sum += term);
        }
        self.demands.extend(&later.demands);
        self.tally.merge(&later.tally);
        self.witnesses.extend_from_slice(&later.witnesses);
        if self.witnesses.len() > MAX_WITNESSES {
            keep_largest(&mut self.witnesses, MAX_WITNESSES / 2);
        }
    }

    /// How many samples carry the sum of squares. It is `None` if the values hardly vary, since a map
    /// that learnt from their rounding could only get worse.
    pub(super) fn effective_samples(&self) -> Option<f64> {
        let ([sum, variance, _], [squares, fourths]) = (self.sums, self.squares);
        (variance.sqrt() > f64::EPSILON * sum.abs() && fourths > 0.0)
            .then(|| squares / fourths * squares)
    }
}

impl Summary for Findings {
    fn merge(&mut self, later: &Self) {
        self.raise(later.shift);
        if self.shift == later.shift {
            return self.add(later);
        }
        let mut later = later.clone();
        later.raise(self.shift);
        self.add(&later);
    }

    fn encode(&self, out: &mut Writer) {
        out.f64(self.shift);
        for list in [&self.sums, &self.squares[..], self.seen.as_flattened(), &self.demands] {
            out.f64s(list);
        }
        self.tally.encode(out);
        out.list(&self.witnesses, Witness::encode);
    }

    fn decode(input: &mut Reader<'_>) -> Option<Self> {
        Some(Self {
            shift: input.f64()?,
            sums: input.f64s()?.try_into().ok()?,
            squares: input.f64s()?.try_into().ok()?,
            seen: input.f64s()?.as_chunks().0.to_vec(),
            demands: input.f64s()?,
            tally: Tally::decode(input)?,
            witnesses: input.list(Witness::decode)?,
        })
    }
}

impl Job for Pass<'_> {
    type Summary = Findings;

    fn settings(&self, settings: &mut Settings) {
        self.region.describe(settings.add("method", "vegas"));
    }

    fn layout(&self) -> Layout {
        self.layout
    }

    fn worker(&self) -> BlockWorker<'_, Findings> {
        let (mut cells, mut extremes) = (Cells::new(self.region.dimension()), BothTails::default());
        let mut model = self.model.worker();
        Box::new(move |block| self.block(&mut cells, &mut extremes, &mut model, block, None))
    }

    /// A block lies in one slab of the cube, so this is a short pass of its own through the same map.
    fn inspect(&self, block: Block, inspector: &mut Inspector<'_>) -> Result<(), Error> {
        let (dimension, len) = (self.region.dimension(), block.len.max(2));
        let strata = Cow::Owned(Strata::new(dimension, len, None));
        let short = Pass {
            strata,
            layout: Layout::even(len, len, 1),
            trains: false,
            witnesses: 0,
            ..*self
        };
        let (mut cells, mut model) = (Cells::new(dimension), self.model.worker());
        let whole = Block { first: 0, len, ..block };
        let tails = &mut BothTails::default();
        short.block(&mut cells, tails, &mut model, whole, Some(inspector)).map(drop)
    }

    fn estimate(&self, found: &Findings) -> Option<Estimate> {
        self.measure(found).ok()
    }
}

/// The points of a batch and their Jacobians, while they are still in the unit cube.
#[derive(Default)]
struct Placed {
    points: Vec<f64>,
    jacobians: Vec<f64>,
}

impl Pass<'_> {
    fn block(
        &self,
        cells: &mut Cells,
        extremes: &mut BothTails,
        worker: &mut Worker<'_>,
        block: Block,
        mut inspector: Option<&mut Inspector<'_>>,
    ) -> Result<Findings, Error> {
        let all_starts = self.strata.starts();
        let cell_from = |sample| all_starts.partition_point(|&start| u64::from(start) < sample);
        let first_cell = cell_from(block.first);
        let starts = &all_starts[first_cell..=cell_from(block.first + block.len)];
        cells.start(first_cell, starts);

        let (mut rng, mut tallier) = (block.rng(), OrderedTallier::after(extremes));
        let bins =
            if self.trains { self.maps[self.own].len() * self.region.dimension() } else { 0 };
        let mut found = Findings {
            shift: f64::NEG_INFINITY,
            sums: [0.0; 3],
            squares: [0.0; 2],
            seen: vec![[0.0; 2]; bins],
            demands: Vec::new(),
            tally: tallier.clone().finish(extremes),
            witnesses: Vec::new(),
        };
        let wanted = (self.witnesses * block.len).div_ceil(self.layout.units()) as usize;
        let mut placed = Placed::default();

        let (mut begun, end) = (0, starts[starts.len() - 1]);
        for first in (starts[0]..end).step_by(BATCH) {
            let len = BATCH.min((end - first) as usize);
            let sample = |i: usize| self.offset + u64::from(first) + i as u64;
            let ahead = &starts[begun..starts.len().min(begun + BATCH)];
            let new = begun..begun + ahead.partition_point(|&start| start < first + len as u32);
            cells.assign(starts, new.clone(), first, len);
            cells.place(&mut rng, &self.strata, &self.maps[self.own]);
            self.share(cells);
            if wanted > 0 {
                placed.points.clone_from(&cells.coordinates);
                placed.jacobians.clone_from(&cells.jacobians);
            }
            self.region.map(&mut cells.coordinates, &mut cells.jacobians);

            // The points of a batch depend on its length, so a replay cuts it only now.
            let cut = self.last.map(|last| (last - first) as usize + 1).filter(|&cut| cut <= len);
            let len = cut.unwrap_or(len);
            cells.coordinates.truncate(len * self.region.dimension());
            cells.jacobians.truncate(len);
            cells.values.resize(len, 0.0);
            let input = Input::stream(&mut rng, &sample)
                .with_points(&cells.coordinates, self.region.dimension());
            let mut columns = Columns::new(&mut cells.values, 1, false);
            let outcome = worker(input, columns.all());
            columns.weigh(&mut cells.jacobians);
            columns.check(outcome).map_err(|error| error.renumbered(sample))?;

            if let Some(inspector) = &mut inspector {
                let unit = &|place| u64::from(first - starts[0]) + place as u64;
                inspector(&Outputs {
                    len,
                    cells: &cells.values,
                    is_weighted: false,
                    scores: &[],
                    bins: 0,
                    unit,
                });
            }

            let shift = shift_for(peak(&cells.values));
            tallier.add(&cells.values)?;
            if cut.is_some() {
                break;
            }
            if wanted > 0 {
                self.witness(&cells.values, &placed, wanted, &mut found.witnesses);
            }
            if shift > found.shift {
                cells.scale(begun, factor(found.shift, shift));
                found.raise(shift);
            }
            reshift(&mut cells.values, 0.0, found.shift);
            begun = new.end;
            cells.accumulate(starts, new, first);
            if self.trains {
                let [squares, fourths] = cells.train(&mut found.seen);
                found.squares = [found.squares[0] + squares, found.squares[1] + fourths];
            }
        }
        (found.demands, found.sums) = cells.finish(starts);
        found.tally = tallier.finish(extremes);
        Ok(found)
    }

    /// Adds the densities of the other maps to that of the points of a batch.
    fn share(&self, cells: &mut Cells) {
        let others = self.maps.iter().enumerate().filter(|(index, _)| *index != self.own);
        others.for_each(|(_, other)| other.add_density(&cells.coordinates, &mut cells.jacobians));
    }

    /// Keeps the `wanted` largest of a block's values so far, in descending order.
    fn witness(&self, values: &[f64], placed: &Placed, wanted: usize, kept: &mut Vec<Witness>) {
        let least = |kept: &[Witness]| kept.get(wanted - 1).map_or(0.0, |last| last.value);
        let (dimension, mut bar) = (self.region.dimension(), least(kept));
        for (place, value) in values.iter().map(|value| value.abs()).enumerate() {
            if value > bar {
                let full = kept.len() == wanted;
                let mut point = kept.pop_if(|_| full).map_or(Vec::new(), |last| last.point);
                placed.points[place * dimension..][..dimension].clone_into(&mut point);
                let (jacobian, samples) = (placed.jacobians[place], self.layout.units());
                let index = kept.partition_point(|earlier| earlier.value >= value);
                kept.insert(index, Witness { point, value, jacobian, samples, rank: 0 });
                bar = least(kept);
            }
        }
    }

    pub(super) fn measure(&self, found: &Findings) -> Result<Estimate, Error> {
        let ([sum, variance, terms], cells) = (found.sums, self.strata.cells() as f64);
        let samples = self.layout.units();
        let freedom =
            if terms > 0.0 { variance / terms * variance } else { samples as f64 - cells };
        let [mean, error] = [sum, variance.sqrt()].map(|x| unshift(x / cells, found.shift));
        Estimate::new(mean, error, samples, freedom)
    }
}
