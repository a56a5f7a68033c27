//! The settings of a run.

mod files;
mod progress;
#[cfg(feature = "indicatif")]
mod progress_bar;
mod threads;

pub(crate) use files::FileUse;
pub use progress::{Cancellation, Progress};
pub(crate) use threads::default_threads;

use crate::domain::Region;
use crate::error::RUN;
use crate::layout::Layout;
use crate::tolerance::Tolerance;
use crate::{Domain, Error};
use dist_core::check;
use files::Files;
use prng::Seed;
use progress::Observer;
use std::sync::Arc;
use std::time::Duration;

/// The name under which the thread that uses MPI finds the communicator of a run.
#[cfg(feature = "mpi")]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct SessionId {
    pub(crate) number: u64,
    pub(crate) ranks: u64,
}

/// A Monte Carlo run: a seed and settings, to which any of the methods can be applied.
///
/// A result depends on the seed, the method and the settings that say how many samples to take. It
/// does not depend on the CPU, the threads, or whether the run was resumed or spread over machines.
///
/// Settings are checked when a method is called. Beyond the errors that it lists, every method
/// returns [`Error::Parameter`] for a setting outside its limits and [`Error::Unsupported`] for
/// settings that do not go together. A panic in a closure stops the threads and reaches the caller.
///
/// Closures are called from several threads at once. One that needs working memory can borrow a
/// [`Scratch`](crate::Scratch).
///
/// [`estimate`](Self::estimate) takes any [model](crate::model) and any
/// [statistic](crate::statistic). The other estimating methods are shortcuts for the usual pairs.
///
/// ```
/// use estimators::MonteCarlo;
///
/// let run = MonteCarlo::new(42).samples(100_000);
/// let volume = run.integrate([(5.0, 6.0), (2.0, 3.0)], |[x, y]| 3.0 * x * x * y)?;
/// let (low, high) = volume.confidence_interval(0.999)?;
/// assert!(low < 227.5 && 227.5 < high);
/// # Ok::<(), estimators::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use = "a run does nothing until one of its methods is called"]
pub struct MonteCarlo {
    seed: Seed,
    samples: Option<u64>,
    min_samples: u64,
    abs_tolerance: Option<f64>,
    rel_tolerance: Option<f64>,
    confidence: f64,
    block_size: Option<u64>,
    unbounded: Option<f64>,
    threads: Option<usize>,
    pub(crate) time_limit: Option<Duration>,
    pub(crate) cancellation: Option<Cancellation>,
    pub(crate) observers: Vec<Observer>,
    pub(crate) progress_interval: Duration,
    pub(crate) trace: bool,
    pub(crate) replay: Option<u64>,
    pub(crate) files: Files,
    /// For reports of progress: the samples of a pilot, and what each of this run's counts as.
    pub(crate) spent: u64,
    pub(crate) sample_cost: u64,
    #[cfg(feature = "mpi")]
    pub(crate) session: Option<SessionId>,
}

impl MonteCarlo {
    /// A run of a million samples on all cores. `seed` is a number, or any node of a tree of
    /// [`Seed`]s; the run draws on that node's children.
    pub fn new(seed: impl Into<Seed>) -> Self {
        Self {
            seed: seed.into(),
            samples: None,
            min_samples: 1000,
            abs_tolerance: None,
            rel_tolerance: None,
            confidence: 0.95,
            block_size: None,
            unbounded: None,
            threads: None,
            time_limit: None,
            cancellation: None,
            observers: Vec::new(),
            progress_interval: Duration::from_millis(100),
            trace: false,
            replay: None,
            files: Files::default(),
            spent: 0,
            sample_cost: 1,
            #[cfg(feature = "mpi")]
            session: None,
        }
    }

    /// Sets how many samples to take, at least 2. With a tolerance or a time limit, it is the most.
    ///
    /// The default is 10⁶; with a tolerance it is 2³², and with a time limit there is no cap.
    pub fn samples(self, samples: u64) -> Self {
        Self { samples: Some(samples), ..self }
    }

    /// Stops once the confidence interval reaches no further than `tolerance` from the mean.
    ///
    /// The test is made at fixed sample counts, 3% to 6% apart, so the stopping point does not
    /// depend on the threads. An estimate that carries a warning never passes it.
    pub fn abs_tolerance(self, tolerance: f64) -> Self {
        Self { abs_tolerance: Some(tolerance), ..self }
    }

    /// Like [`abs_tolerance`](Self::abs_tolerance), as a fraction of the mean. If both are set,
    /// meeting either stops the run.
    pub fn rel_tolerance(self, tolerance: f64) -> Self {
        Self { rel_tolerance: Some(tolerance), ..self }
    }

    /// Sets the level of the interval that a tolerance speaks of. The default is 0.95.
    pub fn confidence(self, level: f64) -> Self {
        Self { confidence: level, ..self }
    }

    /// Sets how many samples to take before a tolerance can stop the run. The default is 1,000.
    pub fn min_samples(self, samples: u64) -> Self {
        Self { min_samples: samples, ..self }
    }

    /// Starts no more blocks after this time, and returns the estimate so far.
    ///
    /// Blocks that are under way are finished; see [`block_size`](Self::block_size). On
    /// `wasm32-unknown-unknown`, which has no clock, a method returns [`Error::Unsupported`].
    pub fn time_limit(self, limit: Duration) -> Self {
        Self { time_limit: Some(limit), ..self }
    }

    /// Like [`time_limit`](Self::time_limit), once `switch` is thrown.
    pub fn cancellation(self, switch: &Cancellation) -> Self {
        Self { cancellation: Some(switch.clone()), ..self }
    }

    /// Cuts the run into blocks of this many samples. **This changes the values drawn.**
    ///
    /// A block is the work that one thread does at a stretch. By default blocks grow from 4 samples
    /// to 32,768, and hold at most a sixteenth of the samples before them once 64 are done. Set a
    /// small size if samples are slow and there are more than about 16 cores, or if the run must
    /// stop promptly.
    pub fn block_size(self, samples: u64) -> Self {
        Self { block_size: Some(samples), ..self }
    }

    /// Lets the ranges of integrals be infinite or half-infinite.
    ///
    /// `scale` is roughly the distance over which the integrand dies away, from the finite end or,
    /// if there is none, from 0. A poor choice costs samples. The variance is finite if the
    /// integrand is bounded and falls faster than |x|^−1.5.
    ///
    /// ```
    /// let run = estimators::MonteCarlo::new(1).unbounded(1.0);
    /// let pi = run.integrate([(f64::NEG_INFINITY, f64::INFINITY)], |[x]| 1.0 / (1.0 + x * x))?;
    /// assert!((pi.mean() - std::f64::consts::PI).abs() < 4.0 * pi.std_error());
    /// # Ok::<(), estimators::Error>(())
    /// ```
    pub fn unbounded(self, scale: f64) -> Self {
        Self { unbounded: Some(scale), ..self }
    }

    /// Calls `observer` now and then while the run lasts, and once when it has an estimate to return.
    ///
    /// Calls come from any of the run's threads, one at a time and in order, while the other threads
    /// work on. Several observers can be added.
    pub fn on_progress(mut self, observer: impl Fn(&Progress) + Send + Sync + 'static) -> Self {
        self.observers.push(Observer(Arc::new(observer)));
        self
    }

    /// Sets the least time between two reports of progress. The default is 0.1 s.
    pub fn progress_interval(self, interval: Duration) -> Self {
        Self { progress_interval: interval, ..self }
    }

    /// Records the estimate as it converges, for [`Estimate::trace`](crate::Estimate::trace).
    pub fn record_trace(self) -> Self {
        Self { trace: true, ..self }
    }

    /// Makes a method evaluate only the block that holds `sample`, on the calling thread, and stop
    /// after that sample. So the closure's last call is that sample, exactly as in the full run.
    ///
    /// The method returns that sample's error if it fails, and otherwise an estimate from the part
    /// of the block that ran. Tolerances, limits, checkpoints and shards are set aside.
    pub fn replay(self, sample: u64) -> Self {
        Self { replay: Some(sample), ..self }
    }

    /// The processes that share the run.
    pub(crate) fn ranks(&self) -> u64 {
        #[cfg(feature = "mpi")]
        if let Some(session) = self.session {
            return session.ranks;
        }
        1
    }

    /// The seed. Block `i` draws on its child `i`, so a method of your own that needs other
    /// randomness should take a child near `u64::MAX`.
    pub fn seed(&self) -> Seed {
        self.seed
    }

    pub(crate) fn with_seed(self, seed: Seed) -> Self {
        Self { seed, ..self }
    }

    pub(crate) fn unbounded_scale(&self) -> Option<f64> {
        self.unbounded
    }

    /// The most samples that a method will take: what [`samples`](Self::samples) set, or its
    /// default. A method of your own can derive a run of another length from it.
    ///
    /// ```
    /// let run = estimators::MonteCarlo::new(1).abs_tolerance(0.01);
    /// let in_pairs = run.clone().samples(run.sample_cap() / 2);
    /// assert_eq!(in_pairs.sample_cap(), 1 << 31);
    /// ```
    pub fn sample_cap(&self) -> u64 {
        self.samples.unwrap_or(match (self.time_limit, self.abs_tolerance.or(self.rel_tolerance)) {
            (Some(_), _) => u64::MAX,
            (None, Some(_)) => 1 << 32,
            (None, None) => 1_000_000,
        })
    }

    pub(crate) fn chosen_block_size(&self) -> Result<Option<u64>, Error> {
        let check = |size| check::that(size > 0, RUN, "block_size", size, "at least 1");
        Ok(self.block_size.map(check).transpose()?)
    }

    /// The blocks of a method whose unit of work takes `cost` samples.
    pub(crate) fn layout(&self, cost: u64) -> Result<Layout, Error> {
        let (samples, least) = (self.sample_cap(), cost.saturating_mul(2));
        check::within(RUN, "samples", samples, least, u64::MAX)?;
        Ok(match self.chosen_block_size()? {
            None => Layout::growing(samples / cost, cost),
            Some(size) => Layout::even(samples / cost, size.div_ceil(cost), cost),
        })
    }

    pub(crate) fn tolerance(&self) -> Result<Option<Tolerance>, Error> {
        Tolerance::new(self.abs_tolerance, self.rel_tolerance, self.confidence, self.min_samples)
    }

    pub(crate) fn region(&self, domain: Domain) -> Result<Region, Error> {
        Ok(Region::new(domain, self.unbounded)?)
    }
}
