//! The random values of a model on lanes.

mod control;
mod group;
mod laws;
mod score;
mod supply;

pub(super) use group::isolating;
pub(super) use supply::Memory;

use super::evaluate::Input;
use crate::Error;
use lane_math::LANES;

/// Gives a model on lanes its random values: each call has one for every lane.
///
/// In a plain run they come from the run's generator, by the fastest method for each law. On a
/// [`Design`](crate::Design), the k-th draw of a sample is the quantile of its k-th coordinate, so
/// draw what matters most first. Every lane takes part in every draw, whether or not its value is
/// used.
///
/// A function that takes a `&mut Draw` can be shared between models:
///
/// ```
/// use estimators::{MonteCarlo, lanes::{Draw, Lanes}, model, statistic::Mean};
///
/// /// Up to 3 claims, each with the mean 100.
/// fn claims(draw: &mut Draw) -> Lanes {
///     let count = draw.binomial(3.0, 0.1);
///     100.0 * draw.gamma(count)
/// }
/// let total = MonteCarlo::new(42).samples(100_000).estimate(model::lanes(claims), Mean)?;
/// assert!((total.mean() - 30.0).abs() < 4.0 * total.std_error());
/// # Ok::<(), estimators::Error>(())
/// ```
pub struct Draw<'a> {
    input: Input<'a>,
    memory: &'a mut Memory,
    /// How many rows of each pool have been drawn.
    used: [usize; 3],
    /// How often the generator has been drawn on.
    generator_uses: u64,
    /// The samples of the batch.
    len: usize,
    /// The same, without any that mirror the others.
    count: usize,
    /// The first of those that no lane has had.
    next: usize,
    /// The place in the batch of each lane's sample. A lane whose place is `len` or more draws like any
    /// other, so that no sample depends on where the run ends. The last entry is for no lane.
    places: [usize; LANES + 1],
    /// The coordinates that the present samples have drawn.
    drawn: usize,
    /// The first misuse. Draws go on after it, so that the closure can end.
    misuse: Option<Error>,
    /// The first sample that the closure has failed.
    failure: Option<Error>,
}

impl Draw<'_> {
    /// The lanes that are computing this sample of the run. It lets a closure show the sample that an
    /// error named, as under [`replay`](crate::MonteCarlo::replay).
    ///
    /// In a plain run there is one at most. On a design the index is that of a unit, such as an
    /// antithetic pair, and any of its points may be the one at fault.
    pub fn lanes_of(&self, sample: u64) -> Vec<usize> {
        let holds = |&lane: &usize| {
            self.has_sample(lane) && (self.input.sample)(self.places[lane]) == sample
        };
        (0..LANES).filter(holds).collect()
    }
}

impl std::fmt::Debug for Draw<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Draw").finish_non_exhaustive()
    }
}
