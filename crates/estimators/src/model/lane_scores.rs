//! The scores of samples that are computed side by side, on lanes.

use super::evaluate::{Input, LaneSink, Worker};
use super::tallies::out_of_range;
use crate::Error;
use crate::accumulators::scores::{Score, Scores};
use lane_math::{LANES, Lanes};
use std::cell::RefCell;

/// A lane's scores are joined when they have grown by this many, and to twice their number.
const LONG: usize = 1 << 12;

/// Keeps each lane's scores apart, until the lane scores for another sample or the batch ends.
struct LaneScores {
    bins: usize,
    lanes: [Lane; LANES],
    joined: Scores,
    /// The first place whose index was out of range, and that index.
    stray: Option<(usize, f64)>,
}

#[derive(Default)]
struct Lane {
    place: usize,
    waiting: Vec<Score>,
    /// The length at which the waiting scores are joined, less [`LONG`].
    room: usize,
}

impl Lane {
    /// Moves the waiting scores to a run of their own.
    fn join(&mut self, joined: &mut Scores) {
        self.waiting.drain(..).for_each(|score| joined.add(score));
        joined.end_run();
        self.room = 0;
    }

    #[cold]
    fn shorten(&mut self) {
        let mut own = Scores::new();
        self.join(&mut own);
        (self.room, self.waiting) = (2 * own.list.len(), own.list);
    }
}

impl LaneSink for LaneScores {
    fn add(&mut self, mut bits: u64, places: &[usize], [indices, scores]: [&Lanes; 2]) {
        let bins = self.bins as f64;
        while bits != 0 {
            let lane = bits.trailing_zeros() as usize % LANES;
            bits &= bits - 1;
            let (own, place, index) =
                (&mut self.lanes[lane], places[lane], indices.as_array()[lane]);
            if !(index >= 0.0 && index < bins) {
                let earlier = self.stray.filter(|stray| stray.0 <= place);
                self.stray = earlier.or(Some((place, index)));
                continue;
            }
            if own.place != place {
                own.join(&mut self.joined);
                own.place = place;
            } else if own.waiting.len() >= own.room + LONG {
                own.shorten();
            }
            let value = scores.as_array()[lane];
            own.waiting.push(Score { bin: index as u32, place: place as u32, value });
        }
    }
}

/// Lets the closure of a model on lanes score in this many bins, if it has any.
pub(super) fn scoring(bins: Option<usize>, mut worker: Worker<'_>) -> Worker<'_> {
    let Some(bins) = bins else { return worker };
    let (lanes, joined) = (std::array::from_fn(|_| Lane::default()), Scores::new());
    let mut sink = RefCell::new(LaneScores { bins, lanes, joined, stray: None });
    Box::new(move |input, columns| {
        let outcome =
            worker(Input { rng: &mut *input.rng, lane_sink: Some(&sink), ..input }, columns);
        let LaneScores { lanes, joined, stray, .. } = sink.get_mut();
        lanes.iter_mut().for_each(|lane| lane.join(joined));
        if let Some(scores) = input.scores {
            std::mem::swap(&mut *scores.borrow_mut(), &mut joined.list);
        }
        joined.clear();
        let sound = outcome.as_ref().err().map_or(u64::MAX, |error| error.sample().unwrap_or(0));
        match stray.take() {
            Some((place, index)) if (place as u64) < sound => {
                Err(Error::closure(place as u64, out_of_range(index, bins)))
            }
            _ => outcome,
        }
    })
}
