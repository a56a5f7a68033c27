//! Where the next samples go.

use super::assessment::{Assessment, Corrections};
use super::options::{FIRST_LEVELS, Options};
use crate::StopReason;
use crate::tolerance::Tolerance;

/// The share of the error that the bias may take. Its square, ¼, is Giles's θ.
const BIAS_SHARE: f64 = 0.5;

/// The same for rare corrections, whose bias is an upper bound and whose levels are dear.
const RARE_BIAS_SHARE: f64 = 0.75;

/// The same on Sobol points. Their counts double, so the noise ends well below what it is allowed, and
/// the usual share would leave the error bar mostly bias.
const SOBOL_BIAS_SHARE: f64 = 0.2;

/// A level grows at most this many times in one round, as its variance is only estimated.
const FASTEST_GROWTH: u64 = 16;

/// A level with a warning gets more samples, in case that clears it, until it has this many.
const PATIENCE: u64 = 1 << 20;

/// One rare value may move the estimate by this share of the noise allowed. With more, the sum
/// would be too far from normal.
const JUMP_SHARE: f64 = 0.35;

/// A level whose values are too few to judge doubles while it costs under this share of the run.
const EVIDENCE_SHARE: f64 = 0.125;

/// The first corrections are searched until one of level 0's own size would move the estimate by
/// this share of the error allowed. The three that can go unseen are then well within the bias's.
const UNSEEN_SHARE: f64 = 1.0 / 16.0;

/// Levels that the bias does not call for are searched as far as this, at up to this cost a sample.
const DEEPEST_SEARCH: usize = 6;
const DEAREST_SEARCH: f64 = 64.0;

/// Plans a round for all the outputs.
pub(super) struct Allocation<'a> {
    pub(super) options: &'a Options,
    pub(super) tolerance: &'a Tolerance,
}

impl Allocation<'_> {
    /// The samples to add to each level, of which there may be one more; or why to stop.
    pub(super) fn next(&self, outputs: &[Assessment], left: u64) -> Result<Vec<u64>, StopReason> {
        self.within_cap(self.wanted(outputs)?, left)
    }

    fn wanted(&self, outputs: &[Assessment]) -> Result<Vec<u64>, StopReason> {
        let counts: Vec<_> = outputs[0].levels.iter().map(|level| level.powers.count).collect();
        let most = |wish: &dyn Fn(&Assessment) -> Vec<u64>| {
            let mut extra = vec![0; counts.len()];
            for wanted in outputs.iter().map(wish) {
                for ((extra, wanted), &have) in extra.iter_mut().zip(wanted).zip(&counts) {
                    *extra = self.step_towards(wanted, have).max(*extra);
                }
            }
            extra
        };
        let is_much = |extra: &[u64]| extra.iter().zip(&counts).any(|(&add, have)| add > have / 50);

        // The bias is judged once the levels are nearly as precise as they will be.
        let mut extra = most(&|found| self.for_precision(found));
        if is_much(&extra) {
            return Ok(extra);
        }
        if outputs.iter().any(|found| found.bias > self.bias_share(found) * self.allowed(found)) {
            extra.push(self.options.later_samples());
            let is_too_deep = counts.len() > self.options.max_level as usize;
            return if is_too_deep { Err(StopReason::LevelLimit) } else { Ok(extra) };
        }
        let unmet = || outputs.iter().filter(|found| !self.tolerance.is_met(&found.estimate));
        if let Some(found) = unmet().find(|found| found.estimate.warnings().is_empty()) {
            return Ok(self.top_up(found));
        }
        if unmet().count() == outputs.len() {
            return Err(StopReason::Doubt);
        }

        // The run could end here. First it looks for what may have gone unseen.
        let mut extra = most(&|found| self.for_search(found));
        if !is_much(&extra) {
            extra.fill(0);
        }
        let is_open = |found: &Assessment| {
            matches!(
                found.corrections,
                Corrections::Unseen | Corrections::Rare { are_falling: false }
            )
        };
        let is_near = counts.len() <= DEEPEST_SEARCH.min(self.options.max_level as usize)
            && self.options.costs().nth(counts.len()).is_some_and(|cost| cost <= DEAREST_SEARCH);
        if is_near && outputs.iter().any(is_open) {
            extra.push(self.options.later_samples());
        }
        match (extra.iter().any(|&count| count > 0), unmet().next()) {
            (true, _) => Ok(extra),
            (false, Some(_)) => Err(StopReason::Doubt),
            (false, None) => Err(StopReason::Tolerance),
        }
    }

    fn bias_share(&self, found: &Assessment) -> f64 {
        match found.corrections {
            Corrections::Rare { .. } => RARE_BIAS_SHARE,
            _ if self.options.is_sobol => SOBOL_BIAS_SHARE,
            _ => BIAS_SHARE,
        }
    }

    /// The root of the mean squared error that the tolerance allows.
    fn allowed(&self, found: &Assessment) -> f64 {
        self.tolerance.allowed(found.estimate.mean()) / self.tolerance.z()
    }

    /// The samples to add in one round. Sobol points are balanced only at powers of two.
    fn step_towards(&self, wanted: u64, have: u64) -> u64 {
        match self.options.is_sobol {
            true => u64::from(wanted > have) * have,
            false => wanted.clamp(have, have.saturating_mul(FASTEST_GROWTH)) - have,
        }
    }

    /// The samples that each level should have.
    fn for_precision(&self, found: &Assessment) -> Vec<u64> {
        let noise =
            self.allowed(found) * (1.0 - self.bias_share(found) * self.bias_share(found)).sqrt();
        // Spreads in units of the noise allowed. One that collapses from one correction to the next
        // has probably not yet met its rare large values.
        let mut spreads: Vec<f64> = Vec::new();
        for (level, (own, error)) in found.levels.iter().zip(&found.errors).enumerate() {
            let floor = if level >= 2 { spreads[level - 1] / 8.0 } else { 0.0 };
            spreads.push((error / noise * (own.powers.count as f64).sqrt()).max(floor));
        }
        // The least cost for a given variance is total², with samples in proportion to spread/√cost.
        let costs = self.options.costs();
        let total: f64 =
            spreads.iter().zip(costs.clone()).map(|(own, cost)| own * cost.sqrt()).sum();
        let is_rare = matches!(found.corrections, Corrections::Rare { .. });
        (costs.zip(&found.levels).enumerate())
            .map(|(level, (cost, own))| {
                let have = own.powers.count;
                let best = total * spreads[level] / cost.sqrt();
                let steady = found.jumps[level] / (JUMP_SHARE * noise);
                let is_cheap = have as f64 * cost < EVIDENCE_SHARE * total * total;
                let is_thin = is_rare && is_cheap && level > 0 && own.is_thin();
                let doubles = have < PATIENCE && (is_thin || !found.doubts(level).is_empty());
                (best.max(steady).ceil() as u64).max(if doubles { 2 * have } else { 0 })
            })
            .collect()
    }

    /// The samples that each level of zeros, or of nearly only zeros, should have. Those past the
    /// first levels cost no more than these.
    fn for_search(&self, found: &Assessment) -> Vec<u64> {
        let first = found.levels[0].powers.jump() / (UNSEEN_SHARE * self.allowed(found));
        let first = first.min(PATIENCE as f64).max(self.options.first_samples() as f64);
        let budget = self.options.costs().nth(FIRST_LEVELS - 1).unwrap_or(1.0);
        (self.options.costs().zip(&found.levels).enumerate())
            .map(|(level, (cost, own))| {
                let is_thin =
                    level > 0 && found.corrections != Corrections::Common && own.is_thin();
                if is_thin { (first * (budget / cost).min(1.0)) as u64 } else { 0 }
            })
            .collect()
    }

    /// A few more samples, where Student's factor or a rounding has left the tolerance just unmet.
    fn top_up(&self, found: &Assessment) -> Vec<u64> {
        let counts = found.levels.iter().map(|level| level.powers.count);
        if !self.options.is_sobol {
            return counts.map(|count| count.div_ceil(32)).collect();
        }
        let gains = counts.clone().zip(&found.errors).zip(self.options.costs());
        let gains = gains.map(|((count, error), cost)| error / (count as f64 * cost).sqrt());
        let best = gains.clone().fold(0.0, f64::max);
        counts.zip(gains).map(|(count, gain)| u64::from(gain == best) * count).collect()
    }

    /// Cuts a plan down, if fewer samples are left than it wants.
    fn within_cap(&self, mut extra: Vec<u64>, mut left: u64) -> Result<Vec<u64>, StopReason> {
        let wanted: u128 = extra.iter().copied().map(u128::from).sum();
        if self.options.is_sobol {
            for count in &mut extra {
                *count *= u64::from(*count <= left);
                left -= *count;
            }
        } else if wanted > u128::from(left) {
            for count in &mut extra {
                *count = (u128::from(*count) * u128::from(left) / wanted) as u64;
            }
            // A new level needs two samples to have an error.
            extra.last_mut().into_iter().filter(|count| **count == 1).for_each(|count| *count = 0);
        }
        if extra.iter().any(|&count| count > 0) { Ok(extra) } else { Err(StopReason::SampleLimit) }
    }
}
