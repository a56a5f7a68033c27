//! A fitted rule, applied to fresh paths.

use super::problem::Stopping;
use super::regression::Fit;
use crate::grid::Grid;
use crate::observers::Observer;
use crate::process::Process;
use crate::segment::Segment;
use crate::walk::next_normal;
use estimators::lanes::{Lanes, Mask};
use estimators::model::{self, Model};

/// When to stop, as [`Stopping::fit`] has learnt it.
pub struct StoppingRule<'a, P, R, B, const K: usize> {
    pub(super) problem: &'a Stopping<P, R, B>,
    /// The value of going on from each date but the last, if any path was in the money there.
    pub(super) fits: Vec<Option<Fit<K>>>,
}

impl<P: Process<Number = Lanes>, R, B, const K: usize> StoppingRule<'_, P, R, B, K>
where
    R: Fn(f64, P::State) -> Lanes + Sync,
    B: Fn(f64, P::State) -> [Lanes; K] + Sync,
{
    /// The model of the reward that this rule earns on fresh paths.
    ///
    /// No rule beats the best one, so its mean is a **lower bound** on the value of the problem. The
    /// error bar is that of the bound: it does not hold the gap. If a richer basis or more paths for the
    /// fit no longer raise the bound, the gap is probably small.
    pub fn lower_bound(&self) -> impl Model + Send {
        let walk = self.problem.paths.walk(self);
        model::lanes(
            #[inline(always)]
            move |draw| walk.single(draw, next_normal),
        )
    }

    /// Whether the rule stops in this state, on the date with this index in the grid. There is no
    /// stopping beyond the last date.
    pub fn stops(&self, date: usize, state: P::State) -> Mask {
        if date >= self.problem.paths.grid.date_count() {
            return Mask::splat(false);
        }
        self.reward_if_stopped(date, state).gt(0.0)
    }

    /// The reward where the rule stops, 0 where it goes on, and NaN where it cannot tell.
    #[inline(always)]
    fn reward_if_stopped(&self, date: usize, state: P::State) -> Lanes {
        let time = self.problem.paths.grid.date(date);
        let reward = (self.problem.reward)(time, state).max(0.0);
        let later = match self.fits.get(date) {
            Some(Some(fit)) => fit.at(&(self.problem.basis)(time, state)),
            Some(None) => f64::INFINITY.into(),
            None => 0.0.into(),
        };
        let is_known = reward.eq(0.0) | !(later - reward).is_nan();
        is_known.select(reward.gt(later).select(reward, 0.0), f64::NAN)
    }
}

impl<P: Process<Number = Lanes>, R, B, const K: usize> Observer<P> for StoppingRule<'_, P, R, B, K>
where
    R: Fn(f64, P::State) -> Lanes + Sync,
    B: Fn(f64, P::State) -> [Lanes; K] + Sync,
{
    /// The reward earned, and the index of the next date.
    type Memory = (Lanes, usize);
    type Output = Lanes;

    #[inline(always)]
    fn start(&self, _: &P, _: &P::State) -> (Lanes, usize) {
        (Lanes::default(), 0)
    }

    #[inline(always)]
    fn observe(&self, (earned, date): &mut (Lanes, usize), step: &Segment<'_, P>) {
        if step.is_date() {
            *earned = earned.eq(0.0).select(self.reward_if_stopped(*date, step.after()), *earned);
            *date += 1;
        }
    }

    #[inline(always)]
    fn finish(&self, (earned, _): (Lanes, usize), _: &P::State, _: &Grid) -> Lanes {
        earned
    }
}

impl<P, R, B, const K: usize> std::fmt::Debug for StoppingRule<'_, P, R, B, K> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("StoppingRule").field("fits", &self.fits).finish_non_exhaustive()
    }
}
