//! Multilevel Monte Carlo.

mod allocation;
mod assessment;
mod bias;
mod options;
mod powers;
mod result;
mod rounds;

pub use result::MultilevelEstimate;

use crate::error::BoxedError;
use crate::model::{self, Model, Outcome};
use crate::{Error, MonteCarlo};
use options::Options;
use prng::DefaultRng;
use rounds::{Models, Rounds};

/// Multilevel Monte Carlo (Giles, 2008): the limit of E\[Pₗ\], for approximations P₀, P₁, … that get
/// finer and dearer, as E\[P₀\] + Σ E\[Pₗ − Pₗ₋₁\]. Most samples go to the cheap levels. Levels are added
/// until the bias that is left is within half of the error allowed; or three quarters, if the
/// corrections are rare.
///
/// The run needs a tolerance. Its samples, counted over all levels, are a cap of at least 3,000.
///
/// Corrections may be rare, as a barrier's or a digital's are. A level that has seen too few then
/// takes its variance from the levels before, and the bias is fitted to them together. Corrections
/// that are all zero are searched further, down to level 6, before the scheme counts as exact.
///
/// ```
/// use estimators::MonteCarlo;
///
/// // E[X(1)] = e^0.05 for dX = 0.05·X·dt + 0.2·X·dW, by Euler's scheme with 2^level steps.
/// let normal = gauss::Normal::new(0.0, 1.0)?;
/// let run = MonteCarlo::new(42).abs_tolerance(2e-3);
/// let mean = run.multilevel().simulate(|rng, level| {
///     let dt = 1.0 / f64::from(1 << level);
///     let mut step = || 0.05 * dt + 0.2 * dt.sqrt() * normal.sample(rng);
///     if level == 0 {
///         return 1.0 + step();
///     }
///     // The coarse path takes two of the fine path's steps at once.
///     let (mut fine, mut coarse) = (1.0, 1.0);
///     for _ in 0..1 << (level - 1) {
///         let (first, second) = (step(), step());
///         fine *= (1.0 + first) * (1.0 + second);
///         coarse *= 1.0 + first + second;
///     }
///     fine - coarse
/// })?;
/// assert!((mean.mean() - 1.051271).abs() < 4.0 * mean.std_error());
/// # Ok::<(), estimators::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use = "nothing is done until a method is called"]
pub struct Multilevel {
    run: MonteCarlo,
    options: Options,
}

impl MonteCarlo {
    /// Estimates the limit of ever finer simulations by [`Multilevel`] Monte Carlo.
    pub fn multilevel(&self) -> Multilevel {
        let options =
            Options { cost_growth: 2.0, bias_decay: None, max_level: 20, is_sobol: false };
        Multilevel { run: self.clone(), options }
    }
}

impl Multilevel {
    /// Sets how many times dearer a sample is than one of the level before, from 1 to 1,024. The default
    /// is 2, as when each level halves a time step.
    pub fn cost_growth(self, factor: f64) -> Self {
        Self { options: Options { cost_growth: factor, ..self.options }, ..self }
    }

    /// Sets how many times smaller the bias is than at the level before, above 1: it is 2 for a scheme
    /// of weak order 1 whose steps halve. By default it is fitted, and taken to be between √2 and 2.
    /// Either gives way to corrections that clearly shrink more slowly.
    pub fn bias_decay(self, factor: f64) -> Self {
        Self { options: Options { bias_decay: Some(factor), ..self.options }, ..self }
    }

    /// Sets the finest level that may be used, from 2 to 63. The default is 20. If its bias is too
    /// large, the run ends with [`LevelLimit`](crate::StopReason::LevelLimit) and a warning.
    pub fn max_level(self, level: u32) -> Self {
        Self { options: Options { max_level: level, ..self.options }, ..self }
    }

    /// Gives each level 32 replicates of Sobol points, which double as it grows. The run's samples
    /// must be at least 3,072.
    ///
    /// The models must take coordinates: they are [points](model::point), or lanes with a
    /// [`dimension`](model::LanesModel::dimension), of at most 21,201. An error's sample index counts
    /// the points of a replicate, as in any [`Design`](crate::Design).
    pub fn sobol(self) -> Self {
        Self { options: Options { is_sobol: true, ..self.options }, ..self }
    }

    /// `correction(level)` is the [model] of P₀ at level 0, and otherwise of Pₗ − Pₗ₋₁ with both
    /// computed from the same random numbers. It is called once for each level that is used.
    ///
    /// ```
    /// use estimators::{MonteCarlo, lanes::Lanes, model};
    ///
    /// // The mean of the greatest value of a Brownian motion on [0, 1] is √(2/π).
    /// let greatest = |level: u32| {
    ///     let steps = 2_usize << level;
    ///     let shock = (1.0 / steps as f64).sqrt();
    ///     model::lanes(move |draw| {
    ///         let [mut x, mut fine, mut coarse] = [Lanes::splat(0.0); 3];
    ///         for _ in 0..steps / 2 {
    ///             let middle = x + shock * draw.normal();
    ///             x = middle + shock * draw.normal();
    ///             (fine, coarse) = (fine.max(middle).max(x), coarse.max(x));
    ///         }
    ///         if level == 0 { fine } else { fine - coarse }
    ///     })
    ///     .dimension(steps)
    /// };
    /// let multilevel = MonteCarlo::new(42).abs_tolerance(0.05).multilevel();
    /// for mean in [multilevel.estimate(greatest)?, multilevel.sobol().estimate(greatest)?] {
    ///     assert!((mean.mean() - 0.797885).abs() < 4.0 * mean.std_error());
    /// }
    /// # Ok::<(), estimators::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`simulate`](Self::simulate) and [`MonteCarlo::estimate`], and unless the models have
    /// one output.
    pub fn estimate<M: Model + Send>(
        &self,
        correction: impl Fn(u32) -> M + Sync,
    ) -> Result<MultilevelEstimate, Error> {
        self.refine_one(&|level| Box::new(correction(level)))
    }

    /// Like [`estimate`](Self::estimate), for models with several outputs. They share their samples
    /// and their levels, and each must meet the tolerance.
    ///
    /// # Errors
    /// Also if the number of outputs differs between the levels.
    pub fn estimate_vector<M: Model + Send>(
        &self,
        correction: impl Fn(u32) -> M + Sync,
    ) -> Result<Vec<MultilevelEstimate>, Error> {
        let models: &Models<'_> = &|level| Box::new(correction(level));
        self.run.follow(&Rounds::new(&self.run, self.options, models)?)
    }

    /// `correction(rng, level)` returns P₀ at level 0, and otherwise Pₗ − Pₗ₋₁ with both computed from
    /// the same random numbers.
    ///
    /// # Errors
    /// If the run has no tolerance or a setting is out of range; [`Error::Unsupported`] with
    /// shards; [`Error::NonFinite`] if a value is infinite or NaN.
    pub fn simulate(
        &self,
        correction: impl Fn(&mut DefaultRng, u32) -> f64 + Sync,
    ) -> Result<MultilevelEstimate, Error> {
        self.refine_one(&|level| on_level(&correction, level))
    }

    /// Like [`simulate`](Self::simulate), for a closure that can fail.
    ///
    /// # Errors
    /// Also [`Error::Closure`].
    pub fn try_simulate<E: Into<BoxedError>>(
        &self,
        correction: impl Fn(&mut DefaultRng, u32) -> Result<f64, E> + Sync,
    ) -> Result<MultilevelEstimate, Error> {
        self.refine_one(&|level| on_level(&correction, level))
    }

    fn refine_one<'a>(&'a self, models: &'a Models<'a>) -> Result<MultilevelEstimate, Error> {
        let rounds = Rounds::new(&self.run, self.options, models)?;
        rounds.schema()?.require_outputs(options::NAME, 1)?;
        Ok(self.run.follow(&rounds)?.swap_remove(0))
    }
}

/// The model of one level's correction.
fn on_level<O: Outcome>(
    correction: &(impl Fn(&mut DefaultRng, u32) -> O + Sync),
    level: u32,
) -> Box<dyn Model + Send + '_> {
    let experiment = model::stream(
        #[inline(always)]
        move |rng| correction(rng, level),
    );
    Box::new(experiment.named("multilevel"))
}
