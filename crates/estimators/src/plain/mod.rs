//! Plain Monte Carlo: the mean of independent values.

mod expectation;
mod integrate;
mod points;
mod simulate;

use crate::engine::{Block, Job, Layout, Settings, Tally};
use crate::region::Region;
use crate::{Error, Estimate, MonteCarlo};
use prng::DefaultRng;

#[derive(Clone, Copy)]
enum Problem<'a> {
    Integral(&'a Region),
    Expectation,
    Simulation,
}

/// A job whose values are set by `fill(scratch, rng, first_sample, values)`.
struct Plain<'a, Init, Fill> {
    problem: Problem<'a>,
    layout: Layout,
    init: Init,
    fill: Fill,
}

impl<T, Init, Fill> Job for Plain<'_, Init, Fill>
where
    Init: Fn() -> T + Sync,
    Fill: Fn(&mut T, &mut DefaultRng, u64, &mut [f64]) -> Result<(), Error> + Sync,
{
    type Summary = Tally;
    type Scratch = T;

    fn settings(&self, settings: &mut Settings) {
        match self.problem {
            Problem::Integral(region) => region.describe(settings.add("method", "integrate")),
            Problem::Expectation => _ = settings.add("method", "expectation"),
            Problem::Simulation => _ = settings.add("method", "simulate"),
        }
    }

    fn layout(&self) -> Layout {
        self.layout
    }

    fn scratch(&self) -> T {
        (self.init)()
    }

    fn block(&self, scratch: &mut T, block: Block) -> Result<Tally, Error> {
        let mut rng = block.rng();
        Tally::of_block(block, |first, values| (self.fill)(scratch, &mut rng, first, values))
    }

    fn estimate(&self, tally: &Tally) -> Result<Estimate, Error> {
        Ok(tally.estimate()?.with_unit(match self.problem {
            Problem::Integral(region) => (!region.is_unbounded()).then(|| region.volume()),
            Problem::Expectation | Problem::Simulation => Some(1.0),
        }))
    }
}

impl MonteCarlo {
    fn plain<T>(
        &self,
        problem: Problem<'_>,
        init: impl Fn() -> T + Sync,
        fill: impl Fn(&mut T, &mut DefaultRng, u64, &mut [f64]) -> Result<(), Error> + Sync,
    ) -> Result<Estimate, Error> {
        self.estimate(&Plain { problem, layout: self.layout(1)?, init, fill })
    }
}
