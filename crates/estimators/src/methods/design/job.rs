//! The job that averages rows of results over a design.

use super::block::Buffers;
use super::points::{Points, Scheme};
use super::totals::Totals;
use crate::engine::{Block, Job, Layout, Settings, Tolerance};
use crate::methods::evaluator::Evaluator;
use crate::methods::joint::Joint;
use crate::methods::{
    ControlledEstimate, ImportanceEstimate, Sobol, VectorEstimate, control, importance,
};
use crate::monte_carlo::NAME;
use crate::region::Region;
use crate::{Error, Estimate, MonteCarlo, Warning};
use dist_core::check;

/// The covariance of this many results takes 4 MiB in each summary.
const MAX_WIDTH: usize = 1024;

/// A block grows to about this many samples.
const BLOCK_SAMPLES: u64 = 1 << 15;

/// A tolerance is not tested on fewer independent units, whose spread may be small by chance.
const FEWEST_UNITS: u64 = 32;

/// What is estimated from the row of results that each sample gives.
#[derive(Clone, Copy, Debug)]
pub(super) enum Statistic<'a> {
    /// The mean of each of this many results.
    Means(usize),
    /// The mean of the first result over that of the second.
    Ratio,
    /// The mean of the first result. The others have these known means.
    Controlled(&'a [f64]),
    /// The results are a value and its log-weight.
    Weighted { normalize: bool },
}

impl Statistic<'_> {
    pub(super) fn width(self) -> usize {
        match self {
            Self::Means(width) => width,
            Self::Controlled(means) => 1 + means.len(),
            Self::Ratio | Self::Weighted { .. } => 2,
        }
    }

    pub(super) fn is_weighted(self) -> bool {
        matches!(self, Self::Weighted { .. })
    }

    fn check(self) -> Result<(), Error> {
        match self {
            Self::Means(width) => _ = check::within(NAME, "components", width, 1, MAX_WIDTH)?,
            Self::Controlled(means) => {
                check::within(NAME, "means.len()", means.len(), 1, MAX_WIDTH - 1)?;
                for (i, &mean) in means.iter().enumerate() {
                    check::finite(NAME, "means", mean).map_err(|error| error.at(i))?;
                }
            }
            Self::Ratio | Self::Weighted { .. } => {}
        }
        Ok(())
    }
}

/// A design with its domain and closure, to which a statistic can be applied.
pub(in crate::methods) struct Problem<'a> {
    pub(in crate::methods) run: &'a MonteCarlo,
    pub(in crate::methods) scheme: &'a Scheme,
    pub(in crate::methods) antithetic: bool,
    pub(in crate::methods) region: Region,
    pub(in crate::methods) evaluator: &'a dyn Evaluator,
}

impl<'a> Problem<'a> {
    pub(in crate::methods) fn mean(self) -> Result<Estimate, Error> {
        self.run.estimate(&self.job(Statistic::Means(1))?)
    }

    pub(in crate::methods) fn ratio(self) -> Result<Estimate, Error> {
        self.run.estimate(&self.job(Statistic::Ratio)?)
    }

    pub(in crate::methods) fn vector(self, width: usize) -> Result<VectorEstimate, Error> {
        let (run, job) = (self.run, self.job(Statistic::Means(width))?);
        let finished = run.execute(&job)?;
        let mut vector = job.vector(&finished.summary)?;
        for (i, component) in vector.components.iter_mut().enumerate() {
            *component = finished.stamp(component.clone());
            if i > 0 {
                *component = component.clone().ended(component.stop_reason(), Vec::new());
            }
        }
        Ok(vector)
    }

    pub(in crate::methods) fn controlled(
        self,
        means: &'a [f64],
    ) -> Result<ControlledEstimate, Error> {
        let (run, job) = (self.run, self.job(Statistic::Controlled(means))?);
        let finished = run.execute(&job)?;
        let mut controlled = job.controlled(&finished.summary, means)?;
        controlled.estimate = finished.stamp(controlled.estimate);
        Ok(controlled)
    }

    pub(in crate::methods) fn weighted(self, normalize: bool) -> Result<ImportanceEstimate, Error> {
        let (run, job) = (self.run, self.job(Statistic::Weighted { normalize })?);
        let finished = run.execute(&job)?;
        let totals = &finished.summary;
        let mut weighted = ImportanceEstimate::new(&job.joint(totals)?, &totals.sizes, normalize)?;
        weighted.estimate = finished.stamp(weighted.estimate);
        Ok(weighted)
    }

    fn job(self, statistic: Statistic<'a>) -> Result<Averages<'a>, Error> {
        statistic.check()?;
        let Self { run, scheme, antithetic, region, evaluator } = self;
        let copies = 1 + u64::from(antithetic);
        let points = Points::new(run, scheme, region.dimension(), copies)?;
        let cost = points.per_unit() * copies;
        let mut layout = run.layout(cost)?;
        if points.has_replicates() {
            let balanced = Sobol::MAX_POINTS.min(1 << layout.units().ilog2());
            layout = run.clone().samples(balanced * cost).layout(cost)?;
        }
        if let Statistic::Controlled(means) = statistic {
            let units = if points.has_replicates() { points.per_unit() } else { layout.units() };
            let rule = "below the number of independent samples or replicates, less one";
            check::that((means.len() as u64) < units - 1, NAME, "means.len()", means.len(), rule)
                .map_err(|error| error.with_limit(units - 1))?;
        }
        let layout = layout.with_longest(1 << (BLOCK_SAMPLES / cost).max(1).ilog2());
        Ok(Averages { points, copies, region, statistic, layout, evaluator })
    }
}

pub(super) struct Averages<'a> {
    pub(super) points: Points,
    /// The samples for each point: 2 if it has a mirror image.
    pub(super) copies: u64,
    pub(super) region: Region,
    pub(super) statistic: Statistic<'a>,
    layout: Layout,
    pub(super) evaluator: &'a dyn Evaluator,
}

impl Averages<'_> {
    fn joint(&self, totals: &Totals) -> Result<Joint, Error> {
        totals.joint(|replicates| totals.samples / self.copies / replicates)
    }

    /// The doubts about the mean of coordinate `i`.
    fn warnings(totals: &Totals, joint: &Joint, i: usize) -> Vec<Warning> {
        let mut warnings = totals.tallies[i].warnings();
        let varies = totals.tallies[i].moments().sd().is_some_and(|spread| spread > 0.0);
        if varies && joint.units.covariance(i, i) == Some(0.0) {
            warnings.push(Warning::NoVariationLeft);
        }
        warnings
    }

    fn vector(&self, totals: &Totals) -> Result<VectorEstimate, Error> {
        let joint = self.joint(totals)?;
        let component =
            |i| Ok(joint.component(i)?.with_warnings(Self::warnings(totals, &joint, i)));
        let components = (0..totals.width()).map(component).collect::<Result<_, Error>>()?;
        Ok(VectorEstimate { components, joint })
    }

    fn controlled(&self, totals: &Totals, means: &[f64]) -> Result<ControlledEstimate, Error> {
        let joint = self.joint(totals)?;
        let mut controlled = ControlledEstimate::new(&joint, &totals.peaks, means)?;
        // A control whose own error bar is in doubt cannot contradict its mean.
        let mismatches = (1..totals.width()).filter_map(|i| {
            control::mismatch(&joint, totals.peaks[i], means, i)
                .filter(|_| Self::warnings(totals, &joint, i).is_empty())
        });
        controlled.estimate = controlled
            .estimate
            .with_warnings(Self::warnings(totals, &joint, 0))
            .with_warnings(mismatches);
        Ok(controlled)
    }
}

impl Job for Averages<'_> {
    type Summary = Totals;
    type Scratch = Buffers;

    fn settings(&self, settings: &mut Settings) {
        self.points.describe(settings);
        self.region.describe(settings.add("antithetic", self.copies > 1));
        match self.statistic {
            Statistic::Means(width) => settings.add("statistic", "means").add("components", width),
            Statistic::Ratio => settings.add("statistic", "ratio"),
            Statistic::Controlled(means) => {
                settings.add("statistic", "controlled").floats("means", means.iter().copied())
            }
            Statistic::Weighted { normalize: false } => settings.add("statistic", "weighted"),
            Statistic::Weighted { normalize: true } => settings.add("statistic", "self-normalized"),
        };
    }

    fn layout(&self) -> Layout {
        self.layout
    }

    fn scratch(&self) -> Buffers {
        Buffers::new(self.points.clone(), self.statistic.width())
    }

    fn block(&self, scratch: &mut Buffers, block: Block) -> Result<Totals, Error> {
        self.compute(scratch, block)
    }

    fn estimate(&self, totals: &Totals) -> Result<Estimate, Error> {
        match self.statistic {
            Statistic::Means(_) => Ok(self.vector(totals)?.components.swap_remove(0)),
            Statistic::Ratio => self.vector(totals)?.ratio(0, 1),
            Statistic::Controlled(means) => self.controlled(totals, means).map(Estimate::from),
            Statistic::Weighted { normalize } => {
                ImportanceEstimate::new(&self.joint(totals)?, &totals.sizes, normalize)
                    .map(Estimate::from)
            }
        }
    }

    fn is_precise(&self, totals: &Totals, tolerance: &Tolerance) -> bool {
        match self.statistic {
            Statistic::Means(_) => (self.vector(totals))
                .is_ok_and(|vector| vector.components.iter().all(|e| tolerance.is_met(e))),
            Statistic::Weighted { normalize } => {
                let quick = |joint| importance::weighted_mean(&joint, normalize);
                tolerance.accepts(self.joint(totals).and_then(quick))
                    && tolerance.accepts(Job::estimate(self, totals))
            }
            Statistic::Ratio | Statistic::Controlled(_) => {
                tolerance.accepts(Job::estimate(self, totals))
            }
        }
    }

    fn may_stop_at(&self, units: u64) -> bool {
        if self.points.has_replicates() { units.is_power_of_two() } else { units >= FEWEST_UNITS }
    }
}
