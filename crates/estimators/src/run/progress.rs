//! Watching a run, and stopping it from outside.

use crate::{Estimate, Holdup};
use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

/// How far a run has come. See [`MonteCarlo::on_progress`](crate::MonteCarlo::on_progress).
#[derive(Clone, Debug)]
pub struct Progress {
    pub(crate) samples: u64,
    pub(crate) total: u64,
    pub(crate) elapsed: Duration,
    pub(crate) estimate: Option<Estimate>,
    pub(crate) holdup: Option<Holdup>,
    pub(crate) finished: bool,
    pub(crate) fraction: f64,
}

impl Progress {
    /// The samples done, those of a resumed checkpoint included.
    pub fn samples(&self) -> u64 {
        self.samples
    }

    /// The samples that the run will take unless it stops early.
    pub fn total(&self) -> u64 {
        self.total
    }

    /// How far the run is towards the nearest of its ends, from 0 to 1: its samples, its time limit,
    /// or the samples that its tolerance is expected to need.
    ///
    /// That forecast follows the error of the [`holdup`](Self::holdup) or the estimate, so it can
    /// fall. The fraction is 1 only in the last report of a run that was not cancelled.
    ///
    /// ```
    /// let run = estimators::MonteCarlo::new(1).abs_tolerance(1e-3).on_progress(|progress| {
    ///     eprintln!("{:.0}%", 100.0 * progress.fraction());
    ///     assert_eq!(progress.fraction() == 1.0, progress.is_finished());
    /// });
    /// run.integrate([(0.0, 1.0)], |[x]| x)?;
    /// # Ok::<(), estimators::Error>(())
    /// ```
    pub fn fraction(&self) -> f64 {
        self.fraction
    }

    /// The time since this call of the run began. It is zero on a platform that has no clock.
    pub fn elapsed(&self) -> Duration {
        self.elapsed
    }

    /// The estimate so far, once there are enough samples for one.
    pub fn estimate(&self) -> Option<&Estimate> {
        self.estimate.as_ref()
    }

    /// The component that is farthest from the run's tolerance, if the result has several and one of
    /// them misses it.
    pub fn holdup(&self) -> Option<&Holdup> {
        self.holdup.as_ref()
    }

    /// Whether this is the run's last report.
    pub fn is_finished(&self) -> bool {
        self.finished
    }
}

#[derive(Clone)]
pub(crate) struct Observer(pub(crate) Arc<dyn Fn(&Progress) + Send + Sync>);

impl fmt::Debug for Observer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Observer")
    }
}

/// A switch that stops runs. Its clones are the same switch.
///
/// ```
/// use estimators::{Cancellation, MonteCarlo, StopReason};
///
/// let switch = Cancellation::new();
/// let run = MonteCarlo::new(1).samples(u64::MAX).cancellation(&switch);
/// std::thread::spawn(move || switch.cancel());
/// let so_far = run.integrate([(0.0, 1.0)], |[x]| x)?;
/// assert_eq!(so_far.stop_reason(), StopReason::Cancelled);
/// # Ok::<(), estimators::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Cancellation(Arc<AtomicBool>);

impl Cancellation {
    /// A switch that has not been thrown.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops every run that holds this switch, now or later.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether the switch has been thrown.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// A switch that is thrown by setting the flag, as signal handlers do.
impl From<Arc<AtomicBool>> for Cancellation {
    fn from(flag: Arc<AtomicBool>) -> Self {
        Self(flag)
    }
}
