//! Whole paths, kept in memory.

use crate::grid::Grid;
use crate::observers::Observer;
use crate::paths::Paths;
use crate::process::{Array, Process};
use crate::segment::Segment;
use crate::walk::next_normal;
use dist_core::check;
use estimators::lanes::{LANES, Lanes};
use estimators::statistic::custom::{Batch, Reader, Schema, Settings, Statistic, Summary, Writer};
use estimators::{Error, Estimate, MonteCarlo, Seed, model};
use mvnormal::ndarray::Array3;
use std::cell::RefCell;
use std::sync::Arc;

/// These take 4 GiB.
const MAX_VALUES: u64 = 1 << 29;

/// The most outputs of a model.
const MAX_WIDTH: u64 = 1 << 16;

impl<P: Process<Number = Lanes>> Paths<P> {
    /// Whole paths, as for a plot. The indices are the path, the time and the component. Time 0 is the
    /// start, and the dates of the grid follow.
    ///
    /// # Errors
    /// Unless there are from 2 paths to 2²⁹ values in all, and up to 65,536 for each path; or if a
    /// path blows up.
    pub fn sample(&self, seed: impl Into<Seed>, paths: usize) -> Result<Array3<f64>, Error> {
        let (states, width) = (self.collect(MonteCarlo::new(seed), paths as u64)?, P::State::LEN);
        let start = self.process.reveal(&self.process.start());
        let shape = (paths, 1 + self.grid.date_count(), width);
        let groups: Vec<_> = states.groups().collect();
        Ok(Array3::from_shape_fn(shape, |(path, time, component)| {
            let lanes = match time.checked_sub(1) {
                None => start.as_ref()[component],
                Some(date) => groups[path / LANES].get(date * width + component),
            };
            lanes.as_array()[path % LANES]
        }))
    }

    /// The components of each path on each date.
    pub(crate) fn collect(&self, run: MonteCarlo, paths: u64) -> Result<States, Error> {
        let width = self.grid.date_count() as u64 * P::State::LEN as u64;
        check::within("Paths", "the dates times the components", width, 1, MAX_WIDTH)?;
        check::within("Paths", "paths", paths, 2, MAX_VALUES / width)?;
        let recorded = model::lanes_vector(
            width as usize,
            #[inline(always)]
            |draw, out| self.walk(&Recorder(RefCell::new(out))).single(draw, next_normal),
        );
        run.samples(paths).estimate(recorded, Keep)
    }
}

/// Writes the components on each date, one date after another.
struct Recorder<'a>(RefCell<&'a mut [Lanes]>);

impl<P: Process<Number = Lanes>> Observer<P> for Recorder<'_> {
    type Memory = usize;
    type Output = ();

    #[inline(always)]
    fn start(&self, _: &P, _: &P::State) -> usize {
        0
    }

    #[inline(always)]
    fn observe(&self, written: &mut usize, step: &Segment<'_, P>) {
        if step.is_date() {
            self.0.borrow_mut()[*written..][..P::State::LEN].copy_from_slice(step.after().as_ref());
            *written += P::State::LEN;
        }
    }

    #[inline(always)]
    fn finish(&self, _: usize, _: &P::State, _: &Grid) {}
}

/// Every output of every sample, in parts of some groups of [`LANES`] samples. Only the last group of a
/// run can be short. Summaries share their parts, so merging them copies no path.
#[derive(Clone, Debug, Default)]
pub(crate) struct States(Vec<Arc<Part>>);

#[derive(Debug)]
struct Part {
    samples: usize,
    /// The groups of the first output, then those of the second, and so on.
    rows: Vec<[f64; LANES]>,
}

/// The outputs of up to [`LANES`] samples. Any other lanes repeat the last of those.
#[derive(Clone, Copy)]
pub(crate) struct Group<'a> {
    rows: &'a [[f64; LANES]],
    stride: usize,
    pub(crate) samples: usize,
}

impl Group<'_> {
    #[inline(always)]
    pub(crate) fn get(&self, output: usize) -> Lanes {
        self.rows[output * self.stride].into()
    }
}

impl States {
    pub(crate) fn groups(&self) -> impl Iterator<Item = Group<'_>> {
        self.0.iter().flat_map(|part| {
            let stride = part.samples.div_ceil(LANES);
            (0..stride).map(move |index| Group {
                rows: &part.rows[index..],
                stride,
                samples: LANES.min(part.samples - index * LANES),
            })
        })
    }
}

impl Summary for States {
    fn merge(&mut self, later: &Self) {
        self.0.extend(later.0.iter().cloned());
    }

    fn encode(&self, out: &mut Writer) {
        out.list(&self.0, |part, out| {
            out.u64(part.samples as u64);
            out.f64s(part.rows.as_flattened());
        });
    }

    fn decode(input: &mut Reader<'_>) -> Option<Self> {
        let part = |input: &mut Reader<'_>| {
            let samples = input.u64()?.try_into().ok()?;
            Some(Arc::new(Part { samples, rows: input.f64s()?.as_chunks().0.to_vec() }))
        };
        input.list(part).map(Self)
    }
}

/// The statistic that keeps everything.
struct Keep;

impl Statistic for Keep {
    type Output = States;
    type Summary = States;
    /// With the number of outputs.
    type Accumulator = (States, usize);

    fn describe(&self, schema: &Schema, settings: &mut Settings) {
        settings.add("statistic", "paths").add("components", schema.outputs());
    }

    fn check(&self, schema: &Schema) -> Result<(), Error> {
        schema.require_plain("whole paths")
    }

    fn accumulator(&self, schema: &Schema) -> (States, usize) {
        (States::default(), schema.outputs())
    }

    fn add(&self, (states, outputs): &mut (States, usize), batch: &Batch<'_>) -> Result<(), Error> {
        let mut rows = Vec::with_capacity(*outputs * batch.len().div_ceil(LANES));
        for output in 0..*outputs {
            let (whole, rest) = batch.values(output).as_chunks();
            rows.extend_from_slice(whole);
            if let Some(last) = rest.len().checked_sub(1) {
                rows.push(std::array::from_fn(|lane| rest[lane.min(last)]));
            }
        }
        states.0.push(Arc::new(Part { samples: batch.len(), rows }));
        Ok(())
    }

    fn take_summary(&self, (states, _): &mut (States, usize)) -> States {
        std::mem::take(states)
    }

    fn output(&self, _: &Schema, states: &States) -> Result<States, Error> {
        Ok(states.clone())
    }

    fn estimates<'a>(&self, _: &'a mut States) -> Vec<&'a mut Estimate> {
        Vec::new()
    }
}
