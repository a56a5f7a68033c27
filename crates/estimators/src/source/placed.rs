//! The points of a design: placed in the open unit cube, mirrored, and mapped to the domain.

use super::grouping::{Grouping, Groups};
use super::supply::{Feeder, Position, Source};
use crate::Error;
use crate::domain::{BELOW_ONE, Region};
use crate::settings::Settings;
use prng::DefaultRng;

/// A batch holds about this many coordinates, which stay in the first-level cache.
const BATCH_COORDINATES: usize = 2048;

/// A way to place points. Each thread has a clone, which may carry state through a block.
pub(super) trait Placement: Clone + Sync {
    fn describe(&self, settings: &mut Settings);

    fn groups(&self) -> Groups;

    /// See [`Grouping::line`].
    fn line(&self) -> u64 {
        0
    }

    /// Writes the points from `position` on, one after another.
    fn place(
        &mut self,
        position: Position,
        rng: &mut DefaultRng,
        dimension: usize,
        out: &mut [f64],
    ) -> Result<(), Error>;
}

/// Cuts the points from `index` on where their groups end. Each part comes with the index of its
/// group, and how many points of that group came before.
pub(super) fn by_groups(
    (mut index, group_len): (u64, u64),
    dimension: usize,
    mut out: &mut [f64],
) -> impl Iterator<Item = (u64, u64, &mut [f64])> {
    std::iter::from_fn(move || {
        let (group, done) = (index / group_len, index % group_len);
        let count = (group_len - done).min((out.len() / dimension) as u64);
        index += count;
        out.split_off_mut(..count as usize * dimension)
            .filter(|part| !part.is_empty())
            .map(|part| (group, done, part))
    })
}

/// Moves a uniform value into one of the parts of (0, 1) that have this width. The result, and 1
/// minus it, stay strictly inside (0, 1).
#[inline(always)]
pub(super) fn into_stratum(u: f64, stratum: u32, width: f64) -> f64 {
    ((f64::from(stratum) + u) * width).clamp(1.0 - BELOW_ONE, BELOW_ONE)
}

/// Independent points. They take the generator's words point by point, where plain sampling takes
/// them in tiles.
#[derive(Clone)]
pub(super) struct Independent;

impl Placement for Independent {
    fn describe(&self, settings: &mut Settings) {
        settings.add("method", "independent");
    }

    fn groups(&self) -> Groups {
        Groups::Sets(1)
    }

    fn place(
        &mut self,
        _: Position,
        rng: &mut DefaultRng,
        _: usize,
        out: &mut [f64],
    ) -> Result<(), Error> {
        prng::fill_uniform_open(rng, out);
        Ok(())
    }
}

pub(super) struct Placed<P> {
    pub(super) placement: P,
    pub(super) antithetic: bool,
    pub(super) region: Region,
}

impl<P: Placement> Source for Placed<P> {
    fn describe(&self, settings: &mut Settings) {
        self.placement.describe(settings);
        self.region.describe(settings.add("antithetic", self.antithetic));
    }

    fn grouping(&self) -> Grouping {
        Grouping {
            line: self.placement.line(),
            ..Grouping::new(self.placement.groups(), self.antithetic)
        }
    }

    fn batch_len(&self, most: usize) -> usize {
        (BATCH_COORDINATES / self.region.dimension()).clamp(2, 1024).min(most)
    }

    fn unit(&self) -> Option<f64> {
        self.region.unit()
    }

    fn feeder(&self) -> Feeder<'_> {
        let (region, dimension) = (&self.region, self.region.dimension());
        let (mut placement, mut points, mut jacobians) = (self.placement.clone(), vec![], vec![]);
        Box::new(move |position, input, worker, mut columns| {
            let len = columns.len();
            points.resize(len * dimension, 0.0);
            let count = if self.antithetic { len / 2 } else { len };
            let (originals, mirrors) = points.split_at_mut(count * dimension);
            placement.place(position, input.rng, dimension, originals)?;
            mirrors.iter_mut().zip(originals).for_each(|(mirror, u)| *mirror = 1.0 - *u);
            jacobians.clear();
            jacobians.resize(if region.has_weights() { len } else { 0 }, 1.0);
            region.map(&mut points, &mut jacobians);

            let outcome = worker(input.with_points(&points, dimension), columns.all());
            if region.has_weights() {
                columns.weigh(&mut jacobians);
            }
            outcome
        })
    }
}
