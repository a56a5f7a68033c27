//! The problem of when to stop.

use crate::paths::Paths;
use crate::process::Process;
use estimators::lanes::Lanes;

/// Optimal stopping by regression (Longstaff and Schwartz, "Valuing American options by simulation: a
/// simple least-squares approach", 2001), as for an American or a Bermudan option.
///
/// A path may be stopped on any date of its grid, but not at time 0, and only where the reward is
/// positive. One that is never stopped earns 0. [`fit`](Self::fit) learns a rule from one set of paths,
/// and the rule's [`lower_bound`](crate::StoppingRule::lower_bound) is then estimated from others.
///
/// ```
/// use sde_paths::estimators::{MonteCarlo, special_fns::exp, statistic::Mean};
/// use sde_paths::{GeometricBrownianProcess, Grid, Paths};
///
/// let stock = GeometricBrownianProcess { spot: 36.0, drift: 0.06, volatility: 0.2 };
/// let put = Paths::new(stock, Grid::even(1.0, 50)?)?.stopping(
///     |time, [price]| exp(-0.06 * time) * (40.0 - price),
///     |_, [price]| [price, price * price, price * price * price],
/// );
/// let run = MonteCarlo::new(42).samples(20_000);
/// let value = run.estimate(put.fit(&run, 20_000)?.lower_bound(), Mean)?;
/// assert!((value.mean() - 4.478).abs() < 0.01 + 4.0 * value.std_error());
/// # Ok::<(), sde_paths::Error>(())
/// ```
#[derive(Clone)]
#[must_use = "a problem does nothing until a rule is fitted"]
pub struct Stopping<P, R, B> {
    pub(super) paths: Paths<P>,
    pub(super) reward: R,
    pub(super) basis: B,
}

impl<P, R, B> std::fmt::Debug for Stopping<P, R, B> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Stopping").field("grid", &self.paths.grid).finish_non_exhaustive()
    }
}

impl<P: Process<Number = Lanes>> Paths<P> {
    /// The problem of stopping each path on the date that gives the greatest expected reward. See
    /// [`Stopping`].
    ///
    /// `reward(time, state)` is what stopping pays, **discounted to time 0**. `basis(time, state)` gives
    /// the functions on which the value of going on is regressed; a constant is added to them.
    pub fn stopping<R, B, const K: usize>(self, reward: R, basis: B) -> Stopping<P, R, B>
    where
        R: Fn(f64, P::State) -> Lanes + Sync,
        B: Fn(f64, P::State) -> [Lanes; K] + Sync,
    {
        Stopping { paths: self, reward, basis }
    }
}
