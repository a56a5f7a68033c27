//! Models whose samples take unequal numbers of steps.

use super::columns::Columns;
use super::draw::{Draw, Memory, isolating};
use super::evaluate::{Evaluate, Needs, Signature, Worker, opaque_debug};
use super::inlining::late;
use super::lane_scores::scoring;
use super::outcome::{Outcome, Unpack};
use super::state::State;
use super::tallies::check_bins;
use crate::Error;
use crate::error::BoxedError;
use dist_core::check;
use lane_math::{LANES, Lanes, Mask};
use prng::simd::vectorize_into;
use std::convert::Infallible;
use std::hint::{black_box, select_unpredictable};

/// Batches are long, as lanes are wasted while the last histories of each come to their end.
const SHORTEST_BLOCK: u64 = 4 * LANES as u64;
const LONGEST_BATCH: usize = 1 << 15;

/// How many ended lanes are dealt with together, whether or not there are so many. A loop over just
/// those that ended would be mispredicted at almost every step.
const AT_ONCE: usize = 5;

/// A model on lanes whose samples take unequal numbers of steps: the life of a particle, the busy
/// period of a queue, a first passage. A lane whose history has ended starts the next at once.
///
/// `start` makes the first [`State`] of new histories. `step` moves a state on, and returns a
/// [`Step`]: the lanes whose histories have ended, and their outputs. The outputs of the other lanes
/// are ignored. To add something up along a history, keep the sum in the state.
///
/// ```
/// use estimators::{MonteCarlo, lanes::Lanes, model, statistic::Mean};
///
/// // How many uniforms does it take for their sum to pass 1? On average, e.
/// let draws = model::histories(
///     |_| [Lanes::splat(0.0); 2],
///     |[sum, count], draw| {
///         *sum += draw.uniform();
///         *count += 1.0;
///         (sum.gt(1.0), *count)
///     },
/// );
/// let count = MonteCarlo::new(42).samples(100_000).estimate(draws, Mean)?;
/// assert!((count.mean() - std::f64::consts::E).abs() < 4.0 * count.std_error());
/// # Ok::<(), estimators::Error>(())
/// ```
///
/// Every history takes at least one step, and every one that is begun is finished, so short ones are
/// not favoured. One that reaches [`max_steps`](HistoriesModel::max_steps) ends the run with
/// [`Error::StepLimit`]. The lanes of a step are at different points of their histories: keep a
/// history's clock in its state, not in the closure.
///
/// On a [`Design`](crate::Design), and in antithetic pairs, a lane that has ended gets no new sample. It
/// goes back to its start, and its outputs are ignored until all the lanes have ended.
pub fn histories<S, O, Start, Advance>(
    start: Start,
    step: Advance,
) -> HistoriesModel<Start, Advance>
where
    S: State,
    O: Step,
    Start: Fn(&mut Draw<'_>) -> S + Sync,
    Advance: Fn(&mut S, &mut Draw<'_>) -> O + Sync,
{
    HistoriesModel { start, step, max_steps: 1_000_000, dimension: None, bins: None }
}

/// What a step of [`histories`] returns: `(ended, outcome)`, or a `Result` of that. `ended` is a
/// [`Mask`], and `outcome` is any [`Outcome`] on lanes that is not a `Result`.
///
/// An `Err` is for all the lanes, and names the first sample among them. The trait is sealed.
#[expect(private_bounds, reason = "this seals the trait")]
#[diagnostic::on_unimplemented(
    note = "a step returns `(ended, outputs)`, where `ended` is a `Mask`"
)]
pub trait Step: Split {}

impl<S: Split> Step for S {}

trait Split {
    type Outcome: Unpack<Lanes, Error = Infallible>;
    type Error: Into<BoxedError>;

    fn split(self) -> Result<(Mask, Self::Outcome), Self::Error>;
}

impl<O: Outcome<Lanes> + Unpack<Lanes, Error = Infallible>> Split for (Mask, O) {
    type Outcome = O;
    type Error = Infallible;

    #[inline(always)]
    fn split(self) -> Result<Self, Infallible> {
        Ok(self)
    }
}

impl<O: Unpack<Lanes, Error = Infallible>, E: Into<BoxedError>> Split for Result<(Mask, O), E> {
    type Outcome = O;
    type Error = E;

    #[inline(always)]
    fn split(self) -> Self {
        self
    }
}

/// The model that [`histories`] returns.
#[derive(Clone, Copy)]
#[must_use = "a model does nothing until it is estimated"]
pub struct HistoriesModel<Start, Advance> {
    start: Start,
    step: Advance,
    max_steps: u64,
    dimension: Option<usize>,
    bins: Option<usize>,
}
opaque_debug!(HistoriesModel<Start, Advance>);

impl<Start, Advance> HistoriesModel<Start, Advance> {
    /// Sets the most steps that a history may take, at least 1. The default is 10⁶.
    ///
    /// It changes no value, so a run that met the limit can resume from its checkpoint with a higher
    /// one. To cut histories off instead, count the steps in the state and end them there.
    pub fn max_steps(self, steps: u64) -> Self {
        Self { max_steps: steps, ..self }
    }

    /// Says how many draws a history makes at most, with those of its start. See
    /// [`LanesModel::dimension`](super::LanesModel::dimension).
    pub fn dimension(self, draws: usize) -> Self {
        Self { dimension: Some(draws), ..self }
    }

    /// Gives the steps up to 10⁷ bins to [`score`](Draw::score) in. They come after the outputs.
    pub fn bins(self, bins: usize) -> Self {
        Self { bins: Some(bins), ..self }
    }
}

impl<S, O, Start, Advance> Evaluate for HistoriesModel<Start, Advance>
where
    S: State,
    O: Step,
    Start: Fn(&mut Draw<'_>) -> S + Sync,
    Advance: Fn(&mut S, &mut Draw<'_>) -> O + Sync,
{
    fn signature(&self) -> Result<Signature, Error> {
        check::that(self.max_steps > 0, "model", "max_steps", self.max_steps, "at least 1")?;
        let needs = Needs::Lanes { dimension: self.dimension };
        Ok(Signature {
            shortest_block: SHORTEST_BLOCK,
            // A batch holds all the scores of its histories.
            longest_batch: if self.bins.is_some() { LONGEST_BATCH / 8 } else { LONGEST_BATCH },
            bins: self.bins.map_or(Ok(0), check_bins)?,
            ..Signature::of::<O::Outcome, _>("histories", needs, 0)
        })
    }

    fn worker(&self) -> Worker<'_> {
        let mut memory = Memory::new();
        let mut outputs = vec![Lanes::default(); O::Outcome::COUNT + 1];
        isolating(scoring(
            self.bins,
            Box::new(move |input, mut columns| {
                let mut draw = Draw::new(input, &mut memory, columns.len());
                let mut follow_all = || {
                    while draw.next_group()? {
                        let start = &|draw: &mut Draw<'_>| draw.without_scores(&self.start);
                        let max_steps = self.max_steps;
                        let course = Course {
                            start,
                            max_steps,
                            outputs: &mut outputs,
                            columns: columns.all(),
                        };
                        vectorize_into(
                            &self.step,
                            &mut draw,
                            #[inline(always)]
                            |step, draw| {
                                late(follow as fn(_, _, _) -> Result<(), Error>)(step, draw, course)
                            },
                        )?;
                    }
                    Ok(())
                };
                let outcome = follow_all();
                draw.conclude(outcome)
            }),
        ))
    }
}

/// What histories need besides their step and their draws.
struct Course<'a, S> {
    start: &'a dyn Fn(&mut Draw<'_>) -> S,
    max_steps: u64,
    /// Room for the outputs of a step.
    outputs: &'a mut [Lanes],
    columns: Columns<'a>,
}

/// Steps the lanes until all their histories have ended, and those that they are refilled with. It
/// must stay the only caller of `step`.
#[inline(always)]
fn follow<S: State, O: Step>(
    step: &impl Fn(&mut S, &mut Draw<'_>) -> O,
    draw: &mut Draw<'_>,
    Course { start, max_steps, outputs, columns: Columns { cells, grid } }: Course<'_, S>,
) -> Result<(), Error> {
    let outputs = &mut outputs[..O::Outcome::COUNT + usize::from(O::Outcome::IS_WEIGHTED)];
    let before = draw.mark();
    let [mut state, mut starts] = first_states(start, draw);
    // Random starts are made for all lanes at once, and again when a lane needs its second.
    let (renews, mut spent) = (draw.can_refill() && draw.mark() != before, 0);
    let mut clock = Clock { now: 0, begun: [0; LANES + 1], alarm: max_steps };
    // Outputs without a sample go here. If the compiler saw that they are unused, it would branch.
    let spare = &mut 0.0;
    let spare = black_box(spare);
    while draw.has_samples() {
        let (ended, outcome) = match step(&mut state, draw).split() {
            Ok(step) => step,
            Err(error) => {
                draw.check_use()?;
                return Err(Error::closure(draw.first_place(), error));
            }
        };
        let Ok(()) = outcome.unpack(
            #[inline(always)]
            |index, values| outputs[index] = *values,
        );
        let mut bits = ended.to_bits();
        if renews && bits & spent != 0 {
            (starts, spent) = (start(draw), 0);
        }
        spent |= bits;
        state.restart(&ended, &starts);

        clock.now += 1;
        loop {
            let (lanes, count) = take_lowest(&mut bits);
            for (index, values) in outputs.iter().enumerate() {
                let column = &mut cells[grid.column_start(index)..][..grid.len];
                for lane in lanes {
                    let (place, last) = (draw.place(lane), grid.len - 1);
                    let slot = select_unpredictable(
                        place <= last,
                        &mut column[place.min(last)],
                        &mut *spare,
                    );
                    *slot = values.as_array()[lane % LANES];
                }
            }
            lanes.into_iter().for_each(|lane| clock.begun[lane] = clock.now);
            draw.retire(lanes, count);
            if bits == 0 {
                break;
            }
        }
        if clock.now >= clock.alarm {
            clock.check(max_steps, draw)?;
        }
    }
    Ok(())
}

/// The states to begin with, and those for the lanes that end. A lane that cannot be refilled goes back
/// to its own start, so that no step meets a state beyond the end of a history.
fn first_states<S>(start: &dyn Fn(&mut Draw<'_>) -> S, draw: &mut Draw<'_>) -> [S; 2] {
    if draw.can_refill() {
        return [start(draw), start(draw)];
    }
    let mut states = [None, None];
    draw.with_same_draws(2, |turn, draw| states[turn] = Some(start(draw)));
    states.map(|state| state.expect("each had its turn"))
}

/// Takes the lowest [`AT_ONCE`] lanes out of `bits`, and says how many there were. [`LANES`] stands
/// for each that is missing.
#[inline(always)]
fn take_lowest(bits: &mut u64) -> ([usize; AT_ONCE], usize) {
    let (mut lanes, count) = ([LANES; AT_ONCE], AT_ONCE.min(bits.count_ones() as usize));
    for lane in &mut lanes {
        *lane = (*bits | 1 << LANES).trailing_zeros() as usize;
        *bits &= bits.wrapping_sub(1);
    }
    (lanes, count)
}

/// Counts the steps of the histories.
struct Clock {
    now: u64,
    /// When each lane began its history.
    begun: [u64; LANES + 1],
    /// No history can reach the limit before this.
    alarm: u64,
}

impl Clock {
    #[cold]
    fn check(&mut self, steps: u64, draw: &mut Draw<'_>) -> Result<(), Error> {
        let running = (0..LANES).filter(|&lane| draw.has_sample(lane));
        let Some(oldest) = running.map(|lane| self.begun[lane]).min() else { return Ok(()) };
        self.alarm = oldest.saturating_add(steps);
        if self.now < self.alarm {
            return Ok(());
        }
        draw.check_use()?;
        // Samples begin in order, so the first that is running is one of the oldest.
        Err(Error::StepLimit { sample: draw.first_place(), steps })
    }
}
