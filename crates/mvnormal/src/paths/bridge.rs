use super::{Construction, Path, Plan, checked_times, checked_volatility, constructions, path_law};
use crate::Error;
use crate::draw::Draw;
use dist_core::check;
use ndarray::AsArray;

/// Brownian motion from `start` at time 0, pinned to `end` at the last time T of the grid.
///
/// The mean runs straight from one to the other, and the covariance is
/// `volatility`²·(min(s, t) − s·t/T). A path takes one normal for each time; the last has no effect.
///
/// ```
/// use mvnormal::BrownianBridge;
/// use prng::{DefaultRng, SeedableRng};
///
/// let bridge = BrownianBridge::new(&[0.0, 0.1, 0.5, 2.0], 1.0, -3.0, 0.5)?;
/// let path = bridge.sample(&mut DefaultRng::seed_from_u64(1));
/// assert_eq!((path[0], path[3]), (1.0, -3.0));
/// # Ok::<(), mvnormal::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct BrownianBridge {
    path: Path,
    volatility: f64,
}

impl BrownianBridge {
    /// The bridge with these parameters, built by [`Construction::Increments`].
    ///
    /// # Errors
    /// If there are no times or more than [`MAX_PATH_LEN`](crate::MAX_PATH_LEN), a time is negative
    /// or not greater than the one before, the last time is 0, `volatility` is negative, or an
    /// argument, `end` − `start` or `volatility`²·T is not finite.
    pub fn new<'a>(
        times: impl AsArray<'a, f64>,
        start: f64,
        end: f64,
        volatility: f64,
    ) -> Result<Self, Error> {
        let (times, last) = checked_times(Self::NAME, times.into())?;
        check::positive(Self::NAME, "the last time", last)?;
        check::finite(Self::NAME, "start", start)?;
        check::finite(Self::NAME, "end", end)?;
        let rise = check::finite(Self::NAME, "end - start", end - start)?;
        checked_volatility(Self::NAME, volatility, last)?;
        // Measuring from the nearer end makes both ends exact.
        let mean = |time: f64| match time / last {
            share @ ..=0.5 => start + rise * share,
            _ => end - rise * ((last - time) / last),
        };
        let plan = Plan::pinned(&times, volatility, Construction::Increments);
        Ok(Self { path: Path::new(times, plan, mean), volatility })
    }

    /// The standard bridge: from 0 to 0, with volatility 1.
    ///
    /// # Errors
    /// If [`new`](Self::new) refuses the times.
    pub fn standard<'a>(times: impl AsArray<'a, f64>) -> Result<Self, Error> {
        Self::new(times, 0.0, 0.0, 1.0)
    }

    fn plan(&self, construction: Construction) -> Plan {
        Plan::pinned(&self.path.times, self.volatility, construction)
    }
}

constructions!(
    /// The same law, built in another order. With [`Construction::Bridge`], the first normal sets
    /// the middle of the grid.
    BrownianBridge
);
path_law!(BrownianBridge, path);
