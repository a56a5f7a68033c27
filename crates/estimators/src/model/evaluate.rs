//! What the pipeline asks of a model, and what it gives one.

use super::columns::Columns;
use super::outcome::Unpack;
use crate::accumulators::scores::Score;
use crate::domain::Region;
use crate::{Domain, Error};
use lane_math::Lanes;
use prng::DefaultRng;
use std::cell::RefCell;

/// A closure with what it needs to compute a sample. The functions of [`model`](crate::model) make
/// them.
///
/// The trait is sealed. To write a kind of model of your own, return one of those from a function.
#[expect(private_bounds, reason = "this seals the trait")]
#[diagnostic::on_unimplemented(
    note = "wrap a closure in `model::lanes`, `model::stream` or `model::point`"
)]
pub trait Model: Evaluate {}

impl<M: Evaluate + ?Sized> Model for M {}

pub(crate) trait Evaluate: Sync {
    fn signature(&self) -> Result<Signature, Error>;

    fn worker(&self) -> Worker<'_>;
}

impl<M: Evaluate + ?Sized> Evaluate for &M {
    fn signature(&self) -> Result<Signature, Error> {
        M::signature(self)
    }

    fn worker(&self) -> Worker<'_> {
        M::worker(self)
    }
}

/// Sets the outputs of some samples, with one thread's memory. It is called through a pointer, so
/// that the pipeline is compiled once and the user's closure is still inlined into its loop.
///
/// An error names a sample by its place in the columns, and the places before it have been set.
pub(crate) type Worker<'a> = Box<dyn FnMut(Input<'_>, Columns<'_>) -> Result<(), Error> + 'a>;

/// What a model takes and gives.
#[derive(Clone, Debug)]
pub(crate) struct Signature {
    /// Its name in the files of a plain run.
    pub(crate) name: &'static str,
    pub(crate) needs: Needs,
    pub(crate) outputs: usize,
    /// The bins of its tallies.
    pub(crate) bins: usize,
    pub(crate) is_weighted: bool,
    /// Whether its one output says if an event happened.
    pub(crate) is_event: bool,
    /// Whether it puts the volume of a box, or the Jacobian of an infinite range, into its weights.
    pub(crate) is_scaled: bool,
    /// A block has at least this many samples, unless the run sets its size.
    pub(crate) shortest_block: u64,
    /// The most samples to evaluate at a time, if they take no coordinates.
    pub(crate) longest_batch: usize,
}

impl Signature {
    /// For a closure that returns an `O`, and sets `extra` more outputs.
    pub(super) fn of<O: Unpack<T>, T>(name: &'static str, needs: Needs, extra: usize) -> Self {
        Self {
            name,
            needs,
            outputs: O::COUNT.saturating_add(extra),
            bins: 0,
            is_weighted: O::IS_WEIGHTED,
            is_event: O::IS_EVENT && extra == 0,
            is_scaled: false,
            shortest_block: 1,
            longest_batch: 1024,
        }
    }

    /// The outputs, and the log-weight if there is one.
    pub(crate) fn columns(&self) -> usize {
        self.outputs.saturating_add(self.is_weighted.into())
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Needs {
    /// The generator alone.
    Stream,
    /// A point of this domain.
    Point(Domain),
    /// The random words behind a point of this box. The model applies the box's volume itself.
    Words(Domain),
    /// Draws on lanes: from the generator, or from this many coordinates of a design.
    Lanes { dimension: Option<usize> },
}

/// The randomness of some samples.
pub(crate) struct Input<'a> {
    pub(crate) rng: &'a mut DefaultRng,
    /// Point `i` starts at `i * stride`. It is empty if the samples take no coordinates.
    pub(crate) points: &'a [f64],
    pub(crate) dimension: usize,
    pub(crate) stride: usize,
    /// For [`Needs::Words`]: a row for each coordinate of each tile, and the box.
    pub(crate) words: Option<(&'a [Row], &'a Region)>,
    /// Whether the second half of the samples must mirror the first half's draws on the generator.
    pub(crate) is_mirrored: bool,
    /// Where a model with tallies leaves its scores: one for each bin of a place.
    pub(crate) scores: Option<&'a RefCell<Vec<Score>>>,
    /// Takes the scores of a closure on lanes.
    pub(crate) lane_sink: Option<&'a RefCell<dyn LaneSink>>,
    /// The index in the run of the sample at each place.
    pub(crate) sample: &'a dyn Fn(usize) -> u64,
}

pub(crate) trait LaneSink {
    /// Takes the indices and the scores of the lanes whose bits are set, for the samples at `places`.
    fn add(&mut self, bits: u64, places: &[usize], indices_and_scores: [&Lanes; 2]);
}

impl<'a> Input<'a> {
    pub(crate) fn stream(rng: &'a mut DefaultRng, sample: &'a dyn Fn(usize) -> u64) -> Self {
        let (words, scores, lane_sink) = (None, None, None);
        Self {
            rng,
            points: &[],
            dimension: 0,
            stride: 0,
            words,
            is_mirrored: false,
            scores,
            lane_sink,
            sample,
        }
    }

    /// Adds points that lie one after another.
    pub(crate) fn with_points(self, points: &'a [f64], dimension: usize) -> Self {
        Self { points, dimension, stride: dimension, ..self }
    }
}

/// The points in a tile of plain sampling. Another count would give other points.
pub(crate) const TILE: usize = 64;

/// One coordinate's words in a tile.
pub(crate) type Row = [[u8; 8]; TILE];

/// The coordinate of point `i`, in (0, 1).
#[inline(always)]
pub(crate) fn uniform(row: &Row, i: usize) -> f64 {
    prng::to_uniform_open(u64::from_le_bytes(row[i]))
}

/// A closure that sets some of its outputs in a slice, with their number.
#[derive(Clone, Copy)]
pub struct Vector<F> {
    pub(super) extra: usize,
    pub(super) closure: F,
}

/// Implements `Debug` for a type that holds closures.
macro_rules! opaque_debug {
    ($name:ident<$($closure:ident),+>) => {
        impl<$($closure),+> std::fmt::Debug for $name<$($closure),+> {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.debug_struct(stringify!($name)).finish_non_exhaustive()
            }
        }
    };
}
pub(super) use opaque_debug;

opaque_debug!(Vector<F>);
