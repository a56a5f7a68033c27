//! VEGAS with adaptive stratification.

mod cells;
mod frozen;
mod grading;
mod magnitude;
mod map;
mod pass;
mod passes;
mod result;
mod schedule;
mod staged;
mod strata;
mod witnesses;

pub use frozen::{MappedModel, VegasMap};
pub use result::VegasEstimate;

use crate::error::BoxedError;
use crate::model::{self, Model, OnArrays};
use crate::statistic::Statistic;
use crate::{Domain, Error, MonteCarlo};
use dist_core::check;
use magnitude::Magnitude;
use passes::Passes;
use staged::Staged;

/// VEGAS (Lepage, 1978 and 2021): importance sampling that learns its density, on top of strata that
/// learn where to spend their points. It suits integrands with peaks, in up to about 20 dimensions,
/// and does best if the peaks are aligned with the axes.
///
/// The run is a series of passes, each shaped by those before. The first only warm up. The rest are
/// averaged with weights that depend on their lengths alone, not on their estimated errors, so the
/// adaptation brings no bias.
///
/// The largest values of the warm-up are kept. If the map has lost one, the warm-up goes on with a
/// further map around it, up to eight in all; or there is a [`LostPeak`](crate::Warning::LostPeak)
/// warning if too few samples are left. A peak that no sample comes near is missed without a sign.
///
/// ```
/// use estimators::{MonteCarlo, special_fns::exp};
///
/// let run = MonteCarlo::new(42).samples(200_000);
/// let peak = run.vegas().integrate([(-5.0, 5.0); 4], |x| exp(-x.map(|x| x * x).iter().sum::<f64>()))?;
/// assert!((peak.mean() / 9.869604 - 1.0).abs() < 2e-3);
/// assert!(peak.p_value().unwrap() > 0.001);
/// # Ok::<(), estimators::Error>(())
/// ```
///
/// The run's samples count every evaluation, warm-up included, and must be at least 1,024. With a
/// tolerance or no cap on the samples, passes start short and grow. A pass that is cut short is dropped.
///
/// Every method returns [`Error::Parameter`] for more than 256 dimensions or another broken limit,
/// [`Error::NonFinite`] if a value is infinite or NaN, [`Error::Unsupported`] with shards,
/// and [`Error::Interrupted`] if the run is stopped during its first pass.
#[derive(Clone, Debug)]
#[must_use = "nothing is done until a method is called"]
pub struct Vegas {
    run: MonteCarlo,
    warm_up: Option<(u64, u64)>,
}

impl MonteCarlo {
    /// Integrates by [`Vegas`], which adapts its points to the integrand.
    pub fn vegas(&self) -> Vegas {
        Vegas { run: self.clone(), warm_up: None }
    }
}

impl Vegas {
    /// Sets how many passes warm up, and the samples in each, from 16 to 2²². The default is 12 passes
    /// that share a quarter of the samples, and take at most 4,096 each if passes start short.
    ///
    /// A narrow peak in many dimensions needs more passes; several peaks need longer ones.
    pub fn warm_up(self, passes: u64, samples: u64) -> Self {
        Self { warm_up: Some((passes, samples)), ..self }
    }

    /// Estimates the integral of `f` over a box, like [`MonteCarlo::integrate`].
    ///
    /// # Errors
    /// See [`Vegas`].
    pub fn integrate<const D: usize>(
        &self,
        bounds: [(f64, f64); D],
        f: impl Fn([f64; D]) -> f64 + Sync,
    ) -> Result<VegasEstimate, Error> {
        self.adapt(&OnArrays(bounds, f))
    }

    /// Like [`integrate`](Self::integrate), for a closure that can fail.
    ///
    /// # Errors
    /// Also [`Error::Closure`].
    pub fn try_integrate<const D: usize, E: Into<BoxedError>>(
        &self,
        bounds: [(f64, f64); D],
        f: impl Fn([f64; D]) -> Result<f64, E> + Sync,
    ) -> Result<VegasEstimate, Error> {
        self.adapt(&OnArrays(bounds, f))
    }

    /// Estimates the integral of `f` over any [`Domain`].
    ///
    /// # Errors
    /// See [`Vegas`].
    pub fn integrate_dyn(
        &self,
        domain: impl Into<Domain>,
        f: impl Fn(&[f64]) -> f64 + Sync,
    ) -> Result<VegasEstimate, Error> {
        self.adapt(&model::point(domain, f))
    }

    /// Like [`integrate_dyn`](Self::integrate_dyn), for a closure that can fail.
    ///
    /// # Errors
    /// Also [`Error::Closure`].
    pub fn try_integrate_dyn<E: Into<BoxedError>>(
        &self,
        domain: impl Into<Domain>,
        f: impl Fn(&[f64]) -> Result<f64, E> + Sync,
    ) -> Result<VegasEstimate, Error> {
        self.adapt(&model::point(domain, f))
    }

    /// Like [`integrate_dyn`](Self::integrate_dyn), for any [model] with one output that takes
    /// coordinates: a point, a point on lanes, or lanes with a
    /// [`dimension`](model::LanesModel::dimension).
    ///
    /// ```
    /// use estimators::{MonteCarlo, model};
    ///
    /// let peak = model::point_lanes([(-5.0, 5.0); 2], |x| (-x[0] * x[0] - x[1] * x[1]).exp());
    /// let pi = MonteCarlo::new(42).samples(100_000).vegas().integrate_model(peak)?;
    /// assert!((pi.mean() - std::f64::consts::PI).abs() < 4.0 * pi.std_error());
    /// # Ok::<(), estimators::Error>(())
    /// ```
    ///
    /// # Errors
    /// See [`Vegas`]; also for a model of another kind, or with weights.
    pub fn integrate_model(&self, model: impl Model) -> Result<VegasEstimate, Error> {
        self.adapt(&model)
    }

    /// Estimates any [statistic](crate::statistic) of a model that takes coordinates. The warm-up
    /// trains a map, and the other samples are independent draws from it, as by [`VegasMap::apply`].
    /// The estimates count those alone. Having no strata, they are less precise in few dimensions
    /// than [`integrate_model`](Self::integrate_model).
    ///
    /// The map follows the model's weight if it is [`Weighted`](model::Weighted), and otherwise the
    /// root of the sum of its squared outputs. So for a histogram of an integral, return the quantity
    /// to be binned, weighted by the integrand.
    ///
    /// ```
    /// use estimators::{MonteCarlo, model, statistic::*};
    ///
    /// // The integral of exp(−r²) over the plane, by rings in r².
    /// let rings = model::point_lanes([(-5.0, 5.0); 2], |x| {
    ///     let square = x[0] * x[0] + x[1] * x[1];
    ///     Weighted::new(square, -square)
    /// });
    /// let vegas = MonteCarlo::new(42).samples(100_000).vegas();
    /// let bins = vegas.estimate(rings, Histogram::uniform(0.0, 4.0, 4))?;
    /// let disc = &bins.components()[0];
    /// assert!((disc.mean() - 1.985865).abs() < 4.0 * disc.std_error());
    /// # Ok::<(), estimators::Error>(())
    /// ```
    ///
    /// # Errors
    /// See [`Vegas`] and [`MonteCarlo::estimate`]. A run or a replay that stops within the warm-up
    /// gives [`Error::Interrupted`].
    pub fn estimate<S: Statistic>(
        &self,
        model: impl Model,
        statistic: S,
    ) -> Result<S::Output, Error> {
        let magnitude = Magnitude(&model);
        let mut passes = Passes::new(&self.run, self.warm_up, &magnitude)?;
        passes.always_grades = true;
        self.run.follow(&Staged::new(passes, &model, &statistic)?)
    }

    fn adapt(&self, model: &dyn Model) -> Result<VegasEstimate, Error> {
        let signature = model.signature()?;
        if signature.is_weighted || signature.bins > 0 {
            let with = "weights or tallies: use `estimate`";
            return Err(Error::Unsupported { what: "`integrate_model`", with });
        }
        check::within(
            schedule::NAME,
            "the number of the model's outputs",
            signature.outputs,
            1,
            1,
        )?;
        self.run.follow(&Passes::new(&self.run, self.warm_up, model)?)
    }
}
