//! Models that compute many samples at once.

use super::columns::Columns;
use super::draw::{Draw, Memory, isolating};
use super::evaluate::{Evaluate, Needs, Signature, Vector, Worker, opaque_debug};
use super::inlining::late;
use super::lane_scores::scoring;
use super::outcome::Outcome;
use super::tallies::check_bins;
use crate::Error;
use lane_math::{LANES, Lanes};
use prng::simd::vectorize_into;

/// A model that computes many samples at once, on vector instructions: one in each lane of a
/// [`Lanes`]. Write it as for one sample, with [`Mask::select`](lane_math::Mask::select) in the
/// place of `if`.
///
/// ```
/// use estimators::{MonteCarlo, lanes::Lanes, model, statistic::Mean};
///
/// // An Asian call on 252 daily prices: spot and strike 100, rate 5%, volatility 20%.
/// let dt: f64 = 1.0 / 252.0;
/// let (drift, shock) = ((0.05 - 0.5 * 0.2 * 0.2) * dt, 0.2 * dt.sqrt());
/// let asian = model::lanes(|draw| {
///     let (mut x, mut sum) = (Lanes::splat(0.0), Lanes::splat(0.0));
///     for _ in 0..252 {
///         x += drift + shock * draw.normal();
///         sum += x.exp();
///     }
///     (100.0 * sum / 252.0 - 100.0).max(0.0)
/// });
/// let run = MonteCarlo::new(42).samples(4096);
/// let plain = run.estimate(asian, Mean)?;
/// let sobol = run.sobol().estimate(asian.dimension(252), Mean)?;
/// assert!((plain.mean() - sobol.mean()).abs() < 5.0 * plain.std_error());
/// # Ok::<(), estimators::Error>(())
/// ```
///
/// The run can have any number of samples. Lanes beyond the last are computed and ignored, so a NaN
/// there is no error. Nor is one in a lane that a `select` discards.
///
/// A closure that returns `Err` does so for all its lanes. A plain run then names the first of their
/// samples, and a design finds the one at fault. To fail in some lanes alone, call [`Draw::fail`].
///
/// If samples take very different numbers of steps, most lanes would wait for the slowest. Take
/// [`histories`](super::histories()) for those.
pub fn lanes<O: Outcome<Lanes>, F: Fn(&mut Draw<'_>) -> O + Sync>(closure: F) -> LanesModel<F> {
    LanesModel { closure, dimension: None, bins: None }
}

/// Like [`lanes`], for a closure that also gets a slice of `outputs` zeros to set. They come after
/// any outputs that it returns.
pub fn lanes_vector<O: Outcome<Lanes>, F: Fn(&mut Draw<'_>, &mut [Lanes]) -> O + Sync>(
    outputs: usize,
    closure: F,
) -> LanesModel<Vector<F>> {
    LanesModel { closure: Vector { extra: outputs, closure }, dimension: None, bins: None }
}

/// The model that [`lanes`] and [`lanes_vector`] return.
#[derive(Clone, Copy)]
#[must_use = "a model does nothing until it is estimated"]
pub struct LanesModel<F> {
    closure: F,
    dimension: Option<usize>,
    bins: Option<usize>,
}
opaque_debug!(LanesModel<F>);

impl<F> LanesModel<F> {
    /// Says how many draws a sample makes at most. A [`Design`](crate::Design) gives each sample that
    /// many coordinates, and drawing more is an error. A plain run ignores it.
    ///
    /// Antithetic pairs of independent samples can do without it, and are then faster.
    pub fn dimension(self, draws: usize) -> Self {
        Self { dimension: Some(draws), ..self }
    }

    /// Gives the model up to 10⁷ bins to [`score`](Draw::score) in. They come after its outputs.
    pub fn bins(self, bins: usize) -> Self {
        Self { bins: Some(bins), ..self }
    }

    fn signature_with<O: Outcome<Lanes>>(&self, extra: usize) -> Result<Signature, Error> {
        let needs = Needs::Lanes { dimension: self.dimension };
        Ok(Signature {
            bins: self.bins.map_or(Ok(0), check_bins)?,
            shortest_block: LANES as u64,
            ..Signature::of::<O, _>("lanes", needs, extra)
        })
    }
}

impl<O: Outcome<Lanes>, F: Fn(&mut Draw<'_>) -> O + Sync> Evaluate for LanesModel<F> {
    fn signature(&self) -> Result<Signature, Error> {
        self.signature_with::<O>(0)
    }

    fn worker(&self) -> Worker<'_> {
        let mut memory = Memory::new();
        isolating(scoring(
            self.bins,
            Box::new(move |input, columns| {
                evaluate(
                    &self.closure,
                    &mut Draw::new(input, &mut memory, columns.len()),
                    (&mut [], columns),
                    #[inline(always)]
                    |closure, draw, _| closure(draw),
                )
            }),
        ))
    }
}

impl<O: Outcome<Lanes>, F: Fn(&mut Draw<'_>, &mut [Lanes]) -> O + Sync> Evaluate
    for LanesModel<Vector<F>>
{
    fn signature(&self) -> Result<Signature, Error> {
        self.signature_with::<O>(self.closure.extra)
    }

    fn worker(&self) -> Worker<'_> {
        let (mut memory, mut extra) = (Memory::new(), vec![Lanes::default(); self.closure.extra]);
        isolating(scoring(
            self.bins,
            Box::new(move |input, columns| {
                evaluate(
                    &self.closure.closure,
                    &mut Draw::new(input, &mut memory, columns.len()),
                    (&mut extra, columns),
                    #[inline(always)]
                    |closure, draw, extra| closure(draw, extra),
                )
            }),
        ))
    }
}

/// The outputs that a closure sets in a slice, and where all its outputs go.
type Room<'a> = (&'a mut [Lanes], Columns<'a>);

/// Runs [`each_group`] at the vector level in use. The bare closure is the kernel's input, so that it
/// is compiled beside the functions that the closure calls.
#[inline(always)]
fn evaluate<F, O: Outcome<Lanes>, C: Fn(&F, &mut Draw<'_>, &mut [Lanes]) -> O>(
    closure: &F,
    draw: &mut Draw<'_>,
    room: Room<'_>,
    call: C,
) -> Result<(), Error> {
    let outcome = vectorize_into(
        closure,
        draw,
        #[inline(always)]
        |closure, draw| late(each_group as fn(_, _, _, _) -> _)(closure, draw, room, call),
    );
    draw.conclude(outcome)
}

/// The loop into which a closure on lanes is inlined. It must stay the closure's only caller.
#[inline(always)]
fn each_group<F, O: Outcome<Lanes>>(
    closure: &F,
    draw: &mut Draw<'_>,
    (extra, Columns { cells, grid }): Room<'_>,
    call: impl Fn(&F, &mut Draw<'_>, &mut [Lanes]) -> O,
) -> Result<(), Error> {
    extra.fill(Lanes::default());
    while draw.next_group()? {
        let stored = call(closure, draw, extra).unpack(
            #[inline(always)]
            |index, values| draw.store(values, &mut cells[grid.start::<O, _>(index)..]),
        );
        if let Err(error) = stored {
            draw.check_use()?;
            return Err(Error::closure(draw.first_place(), error));
        }
        for (index, values) in extra.iter_mut().enumerate() {
            draw.store(values, &mut cells[grid.column_start(O::COUNT + index)..]);
            *values = Lanes::default();
        }
    }
    Ok(())
}
