//! What the levels so far say about one output: its estimate, its bias, and how far to trust each.

use super::bias;
use super::options::{FIRST_LEVELS, Options};
use super::powers::Powers;
use crate::accumulators::joint::independent_sum;
use crate::{Error, Estimate, Warning};
use special_fns::scalar;

/// Above this kurtosis, the first 100 samples of a level often miss what carries its variance.
/// Euler's scheme gives a call at the money at most about 20, and a digital or a barrier 80 and more.
const RARE_KURTOSIS: f64 = 50.0;

/// What the level before says about a variance counts as much as this many of the rare values.
const PRIOR_EVENTS: f64 = 10.0;

/// How many times rarer those are expected to be at the next level. A digital's or a barrier's become
/// √2 times rarer in the end, but less so at first.
const RARER: f64 = 1.25;

/// A level with room for this many of the rare values knows its own kurtosis.
const RESOLVED_EVENTS: f64 = 10.0;

/// Rare corrections are falling once there are this many levels after that of greatest variance.
const FALLING_LEVELS: usize = 4;

/// Corrections below this share of level 0's values are rounding: a fine and a coarse path that are
/// both exact still differ by that.
const ROUNDING: f64 = 1e-12;

/// What one level's samples say.
#[derive(Clone, Debug)]
pub(super) struct Level {
    pub(super) estimate: Estimate,
    pub(super) powers: Powers,
    /// Whether it is a correction whose values are all zero, but for rounding.
    is_zero: bool,
}

impl Level {
    /// `first` is level 0, unless this is.
    pub(super) fn new(estimate: Estimate, powers: Powers, first: Option<&Self>) -> Self {
        let is_zero = first.is_some_and(|first| powers.peak <= ROUNDING * first.powers.peak);
        Self { estimate, powers, is_zero }
    }

    /// Whether too few of its values carry its variance for it to be judged alone.
    pub(super) fn is_thin(&self) -> bool {
        self.is_zero || (self.powers.count as f64) < RESOLVED_EVENTS * self.powers.kurtosis()
    }

    fn spread(&self) -> f64 {
        self.estimate.std_error() * (self.powers.count as f64).sqrt()
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Corrections {
    /// Each level shows its own variance.
    Common,
    /// A few samples carry the variance, so each level leans on the one before.
    Rare { are_falling: bool },
    /// All are zero so far.
    Unseen,
}

pub(super) struct Assessment {
    pub(super) levels: Vec<Level>,
    pub(super) corrections: Corrections,
    /// The standard error of each level, with what the levels before say about it.
    pub(super) errors: Vec<f64>,
    /// The size of each level's rare values, or 0.
    pub(super) jumps: Vec<f64>,
    pub(super) bias: f64,
    pub(super) estimate: Estimate,
}

impl Assessment {
    pub(super) fn new(levels: Vec<Level>, options: &Options) -> Result<Self, Error> {
        let mut errors: Vec<_> = levels.iter().map(|level| level.estimate.std_error()).collect();
        let mut jumps = vec![0.0; levels.len()];
        let common_bias = || {
            let own: Vec<_> = levels[1..].iter().map(|level| level.estimate.clone()).collect();
            bias::of_common(&own, options.bias_decay)
        };
        let is_rare = |level: &Level| level.is_zero || level.powers.kurtosis() > RARE_KURTOSIS;
        let (corrections, bias) = if levels.len() < FIRST_LEVELS || errors.contains(&f64::INFINITY)
        {
            (Corrections::Common, f64::INFINITY)
        } else if levels[1..].iter().all(|level| level.is_zero) {
            (Corrections::Unseen, common_bias())
        } else if levels[1..].iter().any(is_rare) {
            let widest = 1 + continue_variances(&levels[1..], &mut errors[1..], &mut jumps[1..]);
            let are_falling = widest + FALLING_LEVELS < levels.len();
            let means = levels.iter().map(|level| level.estimate.mean());
            let fitted: Vec<_> = means.zip(errors.iter().copied()).skip(widest).collect();
            let bias = bias::of_rare(&fitted, options.bias_decay);
            (Corrections::Rare { are_falling }, bias)
        } else {
            (Corrections::Common, common_bias())
        };

        let parts = levels.iter().zip(&errors).map(|(Level { estimate: own, .. }, &error)| {
            Estimate::new(own.mean(), error, own.samples(), own.degrees_of_freedom())
        });
        let parts = parts.collect::<Result<Vec<_>, _>>()?;
        let sum = independent_sum(parts.iter().map(|part| (1.0, part)))?;
        let error = scalar::hypot(sum.std_error(), bias);
        let estimate = Estimate::new(sum.mean(), error, sum.samples(), sum.degrees_of_freedom())?;
        let mut found = Self { levels, corrections, errors, jumps, bias, estimate };
        let doubts = (0..found.levels.len()).flat_map(|level| found.doubts(level).to_vec());
        let doubts: Vec<_> = doubts.collect();
        found.estimate.warn(doubts);
        Ok(found)
    }

    /// The warnings of a level that the other levels do not answer.
    pub(super) fn doubts(&self, level: usize) -> &[Warning] {
        let (own, warnings) = (&self.levels[level], self.levels[level].estimate.warnings());
        // A payoff that jumps does so by no more than its range. Anything larger may be a true tail.
        let is_answered = level > 0
            && self.corrections != Corrections::Common
            && (matches!(warnings, [Warning::FewNonZero { .. }])
                || own.powers.peak <= 2.0 * self.levels[0].powers.peak);
        if is_answered { &[] } else { warnings }
    }

    /// Leaves out the last level of a run that was cut short, if it adds more noise than it takes
    /// away bias. It stays if it shows that bias to be wrong.
    pub(super) fn without_a_barely_begun_level(self, options: &Options) -> Result<Self, Error> {
        let Some((last, earlier)) =
            self.levels.split_last().filter(|(_, earlier)| earlier.len() >= FIRST_LEVELS)
        else {
            return Ok(self);
        };
        let (shorter, error) = (Self::new(earlier.to_vec(), options)?, self.errors[earlier.len()]);
        let is_useless = last.powers.count < options.later_samples()
            || (error > shorter.bias && last.estimate.mean().abs() <= shorter.bias + 4.0 * error);
        Ok(if is_useless { shorter } else { self })
    }
}

/// Sets the errors and the jumps of rare corrections, and returns the one of greatest variance.
///
/// As in continuation multilevel Monte Carlo (Collier and others, 2015), each variance is a mean of
/// the level's own and of a prediction, by how many rare values the level has had room for. The
/// prediction is that they keep their size and become [`RARER`].
fn continue_variances(corrections: &[Level], errors: &mut [f64], jumps: &mut [f64]) -> usize {
    let mut widest = (0, 0.0);
    let peak = corrections.iter().fold(0.0, |peak, level| level.powers.peak.max(peak));
    let Some(first) = corrections.iter().position(|level| !level.is_zero) else { return 0 };
    let (mut spread, mut kurtosis) =
        (corrections[first].spread(), corrections[first].powers.kurtosis());
    for (index, level) in corrections.iter().enumerate() {
        let count = level.powers.count as f64;
        if index > first {
            (spread, kurtosis) = (spread / RARER.sqrt(), kurtosis * RARER);
        }
        let trust = count / (count + PRIOR_EVENTS * kurtosis);
        let own = scalar::hypot(trust.sqrt() * level.spread(), (1.0 - trust).sqrt() * spread);
        if index >= first {
            let is_resolved = count >= RESOLVED_EVENTS * kurtosis && !level.is_zero;
            kurtosis = level.powers.kurtosis().max(if is_resolved { 0.0 } else { kurtosis });
            spread = own;
        }
        (errors[index], jumps[index]) = (own / count.sqrt(), peak.min(own * kurtosis.sqrt()));
        if own > widest.1 {
            widest = (index, own);
        }
    }
    widest.0
}
