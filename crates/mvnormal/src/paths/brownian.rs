use super::{
    Construction, Path, Plan, checked_drift, checked_times, checked_volatility, constructions,
    path_law,
};
use crate::Error;
use crate::draw::Draw;
use dist_core::check;
use ndarray::AsArray;

/// Brownian motion `start` + `drift`·t + `volatility`·W(t) at given times, where W has the
/// covariance min(s, t). A path takes one normal for each time, and is exact on any grid.
///
/// ```
/// use mvnormal::{BrownianMotion, Construction};
///
/// let motion = BrownianMotion::standard(&[1.0, 5.0, 9.0])?;
/// let mut path = [0.0; 3];
/// motion.transform(&[1.0, 1.0, 1.0], &mut path)?;
/// assert_eq!(path, [1.0, 3.0, 5.0]);
///
/// // Here the first normal sets the end.
/// motion.with_construction(Construction::Bridge).transform(&[3.0, 0.0, 0.0], &mut path)?;
/// assert_eq!(path, [1.0, 5.0, 9.0]);
/// # Ok::<(), mvnormal::Error>(())
/// ```
///
/// The motion starts at time 0. A path includes that point only if the grid does.
#[derive(Clone, Debug)]
pub struct BrownianMotion {
    path: Path,
    volatility: f64,
}

impl BrownianMotion {
    /// The motion with these parameters, built by [`Construction::Increments`].
    ///
    /// # Errors
    /// If there are no times or more than [`MAX_PATH_LEN`](crate::MAX_PATH_LEN), a time is negative
    /// or not greater than the one before, `volatility` is negative, or an argument, a mean or a
    /// variance is not finite.
    pub fn new<'a>(
        times: impl AsArray<'a, f64>,
        start: f64,
        drift: f64,
        volatility: f64,
    ) -> Result<Self, Error> {
        let (times, last) = checked_times(Self::NAME, times.into())?;
        check::finite(Self::NAME, "start", start)?;
        checked_drift(Self::NAME, start, drift, last)?;
        checked_volatility(Self::NAME, volatility, last)?;
        let plan = Plan::free(&times, volatility, Construction::Increments);
        Ok(Self { path: Path::new(times, plan, |time| start + drift * time), volatility })
    }

    /// The standard motion W: from 0, with no drift and volatility 1.
    ///
    /// # Errors
    /// If [`new`](Self::new) refuses the times.
    pub fn standard<'a>(times: impl AsArray<'a, f64>) -> Result<Self, Error> {
        Self::new(times, 0.0, 0.0, 1.0)
    }

    fn plan(&self, construction: Construction) -> Plan {
        Plan::free(&self.path.times, self.volatility, construction)
    }
}

constructions!(
    /// The same law, built in another order.
    BrownianMotion
);
path_law!(BrownianMotion, path);
