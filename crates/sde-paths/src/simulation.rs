//! A payoff of observed paths, as a model for each method.

use crate::bridge::Bridge;
use crate::number::Difference;
use crate::observers::{Fold, Observer};
use crate::paths::Paths;
use crate::process::{Array, Process};
use crate::segment::Segment;
use crate::walk::{Walk, next_normal};
use dist_core::ParameterError;
use estimators::lanes::{Draw, Lanes};
use estimators::model::{self, Model, Outputs};

type Bridged<'a, P, O> = Result<(Walk<'a, P, O>, Bridge), ParameterError>;

impl<P: Process> Paths<P> {
    /// Says what to keep of each path: an [`Observer`], or a tuple of them. It is folded step by step,
    /// so memory does not grow with the steps.
    pub fn observe<O: Observer<P>>(self, observer: O) -> Observed<P, O> {
        Observed { paths: self, observer }
    }

    /// Observes each path by a closure. It starts from `start`, and updates that with every step.
    ///
    /// ```
    /// use sde_paths::estimators::{MonteCarlo, lanes::Lanes, statistic::Mean};
    /// use sde_paths::{GeometricBrownianProcess, Grid, PathModel, Paths};
    ///
    /// // The realised variance of daily returns.
    /// let stock = GeometricBrownianProcess { spot: 100.0, drift: 0.02, volatility: 0.2 };
    /// let squares = Paths::new(stock, Grid::even(1.0, 252)?)?.fold(Lanes::splat(0.0), |sum, step| {
    ///     *sum += (step.after()[0] / step.before()[0]).ln().powi(2);
    /// });
    /// let variance = MonteCarlo::new(42).samples(1000).estimate(squares.payoff(|sum| sum).model(), Mean)?;
    /// assert!((variance.mean() - 0.04).abs() < 4.0 * variance.std_error());
    /// # Ok::<(), sde_paths::Error>(())
    /// ```
    pub fn fold<A: Clone + Sync, F: Fn(&mut A, &Segment<'_, P>) + Sync>(
        self,
        start: A,
        update: F,
    ) -> Observed<P, Fold<A, F>> {
        self.observe(Fold { start, update })
    }
}

/// Paths, with what is kept of each.
#[derive(Clone, Debug)]
#[must_use = "observed paths do nothing until they have a payoff"]
pub struct Observed<P, O> {
    paths: Paths<P>,
    observer: O,
}

impl<P: Process, O: Observer<P> + Sync> Observed<P, O> {
    /// Says what to estimate: a function of what was observed. It returns a number of the path, a
    /// `Mask` for an event, or an array of `Lanes`.
    pub fn payoff<Y: Outputs<Lanes>>(
        self,
        payoff: impl Fn(O::Output) -> Y + Sync,
    ) -> impl PathModel<Output = Y> {
        Simulation { observed: self, payoff }
    }
}

/// A payoff of paths, from [`Observed::payoff`]. Each method gives it as a model for one way to
/// estimate its mean.
///
/// | method | call |
/// | --- | --- |
/// | plain sampling, or antithetic pairs | `run.estimate(call.model(), Mean)` |
/// | Sobol points | `run.sobol().estimate(call.bridged(), Mean)` |
/// | multilevel | `run.multilevel().estimate(\|level\| call.correction(level))` |
/// | both | `run.multilevel().sobol().estimate(\|level\| call.bridged_correction(level))` |
/// | derivatives | any of those, with `Dual` parameters and `Means` or `estimate_vector` |
pub trait PathModel: Sync {
    /// What the payoff returns.
    type Output;

    /// The payoff of the next paths, for use inside a model of your own: with weights, with
    /// [common random numbers](Draw::with_same_draws), or in [`model::second_derivatives`].
    fn sample(&self, draw: &mut Draw<'_>) -> Self::Output;

    /// The model that draws step by step. It has no dimension, so it goes with no design but
    /// antithetic pairs.
    fn model(&self) -> impl Model + Send;

    /// The model for a design. Its first draws fix the ends of the Brownian motions, the next their
    /// midpoints, and so on, which lets Sobol points do their best.
    ///
    /// The run fails if its draws exceed the design's limit. A thread holds 512 bytes for each.
    fn bridged(&self) -> impl Model + Send;

    /// A level of multilevel Monte Carlo. Level 0 is the [`model`](Self::model) itself. Each later one
    /// halves the steps, and is the difference of the payoffs of a fine and a coarse path with the
    /// same noise. The dates of the grid stay as they are.
    fn correction(&self, level: u32) -> impl Model + Send
    where
        Self::Output: Difference;

    /// A [`correction`](Self::correction) that is [`bridged`](Self::bridged).
    fn bridged_correction(&self, level: u32) -> impl Model + Send
    where
        Self::Output: Difference;
}

struct Simulation<P, O, F> {
    observed: Observed<P, O>,
    payoff: F,
}

impl<P: Process, O: Observer<P> + Sync, Y: Outputs<Lanes>, F: Fn(O::Output) -> Y + Sync>
    Simulation<P, O, F>
{
    fn walk(&self, level: u32) -> Result<Walk<'_, P, O>, ParameterError> {
        let Observed { paths, observer } = &self.observed;
        Ok(Walk { substeps: paths.grid.substeps_at(level)?, ..paths.walk(observer) })
    }

    /// The walk with its bridge, and the draws of a path.
    fn bridge(&self, level: u32) -> (Bridged<'_, P, O>, usize) {
        let bridged = self.walk(level).and_then(|walk| {
            Bridge::new(walk.grid, walk.substeps, P::Normals::LEN).map(|bridge| (walk, bridge))
        });
        let steps =
            |(walk, _): &(Walk<'_, P, O>, _)| walk.grid.date_count() * walk.substeps as usize;
        let draws = bridged.as_ref().map_or(1, steps) * (P::Normals::LEN + P::OTHER_DRAWS);
        (bridged, draws)
    }

    #[inline(always)]
    fn difference(
        &self,
        walk: &Walk<'_, P, O>,
        level: u32,
        draw: &mut Draw<'_>,
        normal: impl FnMut(&mut Draw<'_>) -> Lanes,
    ) -> Y
    where
        Y: Difference,
    {
        if level == 0 {
            return (self.payoff)(walk.single(draw, normal));
        }
        let [fine, coarse] = walk.coupled(draw, normal);
        (self.payoff)(fine).less((self.payoff)(coarse))
    }
}

impl<P: Process, O: Observer<P> + Sync, Y: Outputs<Lanes>, F: Fn(O::Output) -> Y + Sync> PathModel
    for Simulation<P, O, F>
{
    type Output = Y;

    #[inline(always)]
    fn sample(&self, draw: &mut Draw<'_>) -> Y {
        let Observed { paths, observer } = &self.observed;
        (self.payoff)(paths.walk(observer).single(draw, next_normal))
    }

    fn model(&self) -> impl Model + Send {
        model::lanes(
            #[inline(always)]
            move |draw| self.sample(draw),
        )
    }

    fn bridged(&self) -> impl Model + Send {
        let (bridged, draws) = self.bridge(0);
        let model = model::lanes(
            #[inline(always)]
            move |draw| match &bridged {
                Ok((walk, bridge)) => {
                    let normal = bridge.draw(draw);
                    Ok((self.payoff)(walk.single(draw, normal)))
                }
                Err(error) => Err(error.clone()),
            },
        );
        model.dimension(draws)
    }

    fn correction(&self, level: u32) -> impl Model + Send
    where
        Y: Difference,
    {
        let walk = self.walk(level);
        model::lanes(
            #[inline(always)]
            move |draw| match &walk {
                Ok(walk) => Ok(self.difference(walk, level, draw, next_normal)),
                Err(error) => Err(error.clone()),
            },
        )
    }

    fn bridged_correction(&self, level: u32) -> impl Model + Send
    where
        Y: Difference,
    {
        let (bridged, draws) = self.bridge(level);
        let model = model::lanes(
            #[inline(always)]
            move |draw| match &bridged {
                Ok((walk, bridge)) => {
                    let normal = bridge.draw(draw);
                    Ok(self.difference(walk, level, draw, normal))
                }
                Err(error) => Err(error.clone()),
            },
        );
        model.dimension(draws)
    }
}
