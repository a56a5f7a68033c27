//! One small subset simulation at fixed thresholds: a sample of the main run.

use super::chains::{GROUP_COST, Level, Population, Walker, resample};
use crate::function::Failure;
use estimators::DefaultRng;
use estimators::lanes::LANES;

/// What all the replicates of a run have in common.
pub(super) struct Shape {
    pub(super) levels: Vec<Level>,
    /// The groups of chains at each level.
    pub(super) groups: usize,
    pub(super) dimension: usize,
}

/// One thread's memory.
pub(super) struct Replicate<'a> {
    walker: Walker<'a>,
    populations: [Population; 2],
    passing: Vec<usize>,
}

impl Shape {
    /// The thresholds, with the last at 0.
    pub(super) fn thresholds(&self) -> impl Iterator<Item = f64> {
        self.levels.iter().map(|level| level.threshold).chain([0.0])
    }

    pub(super) fn threshold_count(&self) -> usize {
        self.levels.len() + 1
    }

    /// The calls of a replicate that reaches the last level.
    pub(super) fn cost(&self) -> u64 {
        (self.threshold_count() * self.groups) as u64 * GROUP_COST
    }

    /// The most failing points that a replicate gives.
    fn examples(&self) -> usize {
        (8192 / self.dimension).clamp(1, 8)
    }

    /// The outputs are a probability for each threshold, the calls made, the number of failing points,
    /// and those in normal coordinates.
    pub(super) fn outputs(&self) -> usize {
        self.threshold_count() + 2 + self.examples() * self.dimension
    }
}

impl<'a> Replicate<'a> {
    pub(super) fn new(walker: Walker<'a>) -> Self {
        Self { walker, populations: Default::default(), passing: Vec::new() }
    }

    /// Sets the outputs, which start as zeros.
    ///
    /// With fixed thresholds and steps, the product of the shares that pass has no bias, however
    /// badly the chains mix (Dau and Chopin, "Waste-free sequential Monte Carlo", 2022).
    pub(super) fn run(
        &mut self,
        shape: &Shape,
        rng: &mut DefaultRng,
        outputs: &mut [f64],
    ) -> Result<(), Failure> {
        let Self { walker, populations: [current, next], passing } = self;
        let (probabilities, rest) = outputs.split_at_mut(shape.threshold_count());
        current.clear();
        (0..shape.groups).try_for_each(|_| walker.scatter(rng, current))?;

        let mut probability = 1.0;
        for (index, threshold) in shape.thresholds().enumerate() {
            rest[0] += shape.groups as f64 * GROUP_COST as f64;
            current.passing(threshold, passing);
            if passing.is_empty() {
                return Ok(());
            }
            probability *= passing.len() as f64 / current.len() as f64;
            probabilities[index] = probability;
            let Some(mut level) = shape.levels.get(index).copied() else { break };
            next.clear();
            for starts in resample(passing, shape.groups * LANES, prng::uniform(rng)).chunks(LANES)
            {
                walker.walk(rng, (current, starts), (&mut level, false), next)?;
            }
            std::mem::swap(current, next);
        }

        let examples = resample(passing, shape.examples().min(passing.len()), 0.5);
        rest[1] = examples.len() as f64;
        for (point, &index) in rest[2..].chunks_exact_mut(shape.dimension).zip(&examples) {
            for (axis, z) in point.iter_mut().enumerate() {
                *z = current.coordinate(index, axis, shape.dimension);
            }
        }
        Ok(())
    }
}
