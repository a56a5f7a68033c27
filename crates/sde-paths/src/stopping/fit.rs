//! Learning a rule, from the last date back to the first.

use super::problem::Stopping;
use super::regression::{Fit, Sums};
use super::rule::StoppingRule;
use crate::collect::Group;
use crate::process::{Array, Process};
use dist_core::ParameterError;
use estimators::lanes::{LANES, Lanes, Mask};
use estimators::prng::simd::vectorize_into;
use estimators::{Error, MonteCarlo};

/// The child of the run's seed that the paths of a fit draw on. No block of a run has this index.
const FIT_STREAM: u64 = u64::MAX - 1;

impl<P: Process<Number = Lanes>, R, B, const K: usize> Stopping<P, R, B>
where
    R: Fn(f64, P::State) -> Lanes + Sync,
    B: Fn(f64, P::State) -> [Lanes; K] + Sync,
{
    /// Learns a rule from this many paths, which it holds in memory: 8 bytes for each component on
    /// each date.
    ///
    /// It takes only the seed and the threads of `run`. Its paths are independent of those that the
    /// same run gives to a model, so the lower bound is never flattered.
    ///
    /// On each date, the rewards that the paths in the money go on to earn are regressed on the basis.
    /// Functions that are constant or depend on earlier ones are left out. If no path is in the money,
    /// the rule does not stop on that date.
    ///
    /// # Errors
    /// Unless there are from 2 paths to 2²⁹ values in all, and up to 65,536 for each path. Also if a
    /// path blows up, or the reward or the basis is not finite.
    pub fn fit(&self, run: &MonteCarlo, paths: u64) -> Result<StoppingRule<'_, P, R, B, K>, Error> {
        let own = MonteCarlo::new(run.seed().child(FIT_STREAM)).threads(run.thread_count());
        let states = self.paths.collect(own, paths)?;
        let mut groups: Vec<_> = states.groups().map(|group| (group, Lanes::default())).collect();
        let mut fits = vec![None; self.paths.grid.date_count() - 1];
        for date in (0..=fits.len()).rev() {
            let fit = vectorize_into(
                self,
                &mut groups[..],
                #[inline(always)]
                |this, groups| this.step_back(date, groups),
            );
            if let (Some(slot), fit) = (fits.get_mut(date), fit.map_err(|error| error.at(date))?) {
                *slot = fit;
            }
        }
        Ok(StoppingRule { problem: self, fits })
    }

    /// Fits the value of going on from a date, and stops the paths that do better there. Each group
    /// comes with the rewards that its paths earn on later dates.
    #[inline(always)]
    fn step_back(
        &self,
        date: usize,
        groups: &mut [(Group<'_>, Lanes)],
    ) -> Result<Option<Fit<K>>, ParameterError> {
        let (time, is_last) =
            (self.paths.grid.date(date), date + 1 == self.paths.grid.date_count());
        let refusal = |name, value, rule| ParameterError::new("Stopping", name, value, rule);
        let (mut sums, mut fit) = (None, None::<Fit<K>>);
        // The first pass regresses, and the second stops. One loop gives each closure one caller.
        for is_second in [false, true].into_iter().skip(is_last.into()) {
            for (group, earned) in &mut *groups {
                let mut state = P::State::filled(Lanes::default());
                for (component, slot) in state.as_mut().iter_mut().enumerate() {
                    *slot = group.get(date * P::State::LEN + component);
                }
                let reward = (self.reward)(time, state).max(0.0);
                if !reward.is_finite().all() {
                    let bad = reward.to_array().into_iter().find(|x| !x.is_finite());
                    return Err(refusal("the reward on date", bad.unwrap_or(f64::NAN), "finite"));
                }
                let mut pays = reward.gt(0.0);
                if group.samples < LANES {
                    pays &= Mask::from_bits((1 << group.samples) - 1);
                }
                if is_last {
                    *earned = reward;
                } else if pays.any() {
                    let basis = (self.basis)(time, state);
                    if let Some(fit) = &fit {
                        *earned = (pays & reward.gt(fit.at(&basis))).select(reward, *earned);
                    } else {
                        let first =
                            || Sums::around(&basis, pays.to_bits().trailing_zeros() as usize);
                        sums.get_or_insert_with(first).add(pays, basis, *earned);
                    }
                }
            }
            if let (false, Some(sums)) = (is_second, &sums) {
                let rule = "finite, with its square, for every path in the money";
                fit = Some(sums.solve().ok_or(refusal("the basis on date", f64::NAN, rule))?);
            }
        }
        Ok(fit)
    }
}
