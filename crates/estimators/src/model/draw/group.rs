//! Which sample of a batch each lane computes.

use super::Draw;
use super::supply::{Memory, POOL_ROWS};
use crate::Error;
use crate::model::evaluate::{Input, Worker};
use dist_core::ParameterError;
use lane_math::{LANES, Lanes};

/// A place beyond the last sample, with room to count on from.
const NOWHERE: usize = usize::MAX / 2;

impl<'a> Draw<'a> {
    /// For a batch of `len` samples.
    pub(in crate::model) fn new(input: Input<'a>, memory: &'a mut Memory, len: usize) -> Self {
        let count = if input.is_mirrored { len / 2 } else { len };
        let (used, places) = ([POOL_ROWS; 3], [NOWHERE; LANES + 1]);
        Self {
            input,
            memory,
            used,
            generator_uses: 0,
            len,
            count,
            next: 0,
            places,
            drawn: 0,
            misuse: None,
            failure: None,
        }
    }

    /// The lanes with samples of their own. The others mirror those.
    #[inline(always)]
    pub(super) fn width(&self) -> usize {
        if self.input.is_mirrored { LANES / 2 } else { LANES }
    }

    /// Gives the lanes the next samples, unless none is left.
    ///
    /// It fails if the closure misused its draws for the samples before.
    #[inline(always)]
    pub(in crate::model) fn next_group(&mut self) -> Result<bool, Error> {
        self.check_use()?;
        let (first, width) = (self.next, self.width());
        if first >= self.count {
            return Ok(false);
        }
        let len = width.min(self.count - first);
        for (lane, place) in self.places[..LANES].iter_mut().enumerate() {
            let (start, i) =
                if lane < width { (first, lane) } else { (self.count + first, lane - width) };
            *place = if i < len { start + i } else { NOWHERE };
        }
        (self.next, self.drawn) = (first + len, 0);
        Ok(true)
    }

    #[inline(always)]
    pub(in crate::model) fn check_use(&mut self) -> Result<(), Error> {
        if self.drawn > self.input.dimension || self.misuse.is_some() {
            return Err(self.take_misuse());
        }
        Ok(())
    }

    #[cold]
    fn take_misuse(&mut self) -> Error {
        self.misuse.take().unwrap_or_else(|| {
            let rule = "at least the number of draws that a sample makes";
            let error = ParameterError::new("model", "dimension", self.input.dimension, rule);
            error.with_limit(self.drawn).into()
        })
    }

    #[inline(always)]
    pub(in crate::model) fn place(&self, lane: usize) -> usize {
        self.places[lane]
    }

    #[inline(always)]
    pub(in crate::model) fn has_sample(&self, lane: usize) -> bool {
        self.places[lane] < self.len
    }

    /// Whether any lane has one.
    #[inline(always)]
    pub(in crate::model) fn has_samples(&self) -> bool {
        (self.can_refill() && self.next < self.count)
            || (0..LANES).any(|lane| self.has_sample(lane))
    }

    /// Something that changes with every draw from the generator.
    pub(in crate::model) fn mark(&self) -> ([usize; 3], u64) {
        (self.used, self.generator_uses)
    }

    /// Whether each lane draws by itself, so that it can start a new sample at any time.
    #[inline(always)]
    pub(in crate::model) fn can_refill(&self) -> bool {
        !self.is_by_inversion()
    }

    /// Ends the samples of the first `count` of these lanes, and gives them the next ones if lanes can
    /// be refilled. The others must be [`LANES`].
    #[inline(always)]
    pub(in crate::model) fn retire<const N: usize>(&mut self, lanes: [usize; N], count: usize) {
        let (next, count) = if self.can_refill() { (self.next, count) } else { (NOWHERE, 0) };
        for (lane, place) in lanes.into_iter().zip(next..) {
            self.places[lane] = place;
        }
        self.places[LANES] = NOWHERE;
        self.next = (self.next + count).min(NOWHERE);
    }

    /// Writes an output of the samples that [`next_group`](Self::next_group) gave into its column.
    #[inline(always)]
    pub(in crate::model) fn store(&self, values: &Lanes, column: &mut [f64]) {
        let (first, values) = (self.places[0], values.as_array());
        let len = self.next - first;
        if len == LANES {
            return column[first..][..LANES].copy_from_slice(values);
        }
        column[first..][..len].copy_from_slice(&values[..len]);
        if self.input.is_mirrored {
            column[self.count + first..][..len].copy_from_slice(&values[LANES / 2..][..len]);
        }
    }

    /// The place of the first sample that a lane has, for an error. All before it are done.
    #[cold]
    pub(in crate::model) fn first_place(&self) -> u64 {
        let places = self.places.iter().filter(|&&place| place < self.len);
        places.map(|place| place % self.count).min().unwrap_or(0) as u64
    }
}

/// A closure on lanes fails for all its samples at once. On a design, this finds the one at fault, by
/// trying each point alone.
pub(in crate::model) fn isolating(mut worker: Worker<'_>) -> Worker<'_> {
    Box::new(move |input, mut columns| {
        let outcome = worker(Input { rng: &mut *input.rng, ..input }, columns.all());
        let (Err(Error::Closure { sample, .. }), 1..) = (&outcome, input.dimension) else {
            return outcome;
        };
        for place in (*sample as usize..columns.len()).take(LANES) {
            let (points, sample) =
                (&input.points[place * input.stride..], |_| (input.sample)(place));
            let alone =
                Input { rng: &mut *input.rng, points, scores: None, sample: &sample, ..input };
            worker(alone, columns.part(place..place + 1))
                .map_err(|error| error.renumbered(|_| place as u64))?;
        }
        outcome
    })
}
