//! The result of a permutation test.

use estimators::{Error, Estimate};
use std::fmt;

/// The p-values of a permutation test.
///
/// The data count as one of the arrangements. So no p-value is 0, and a sampled test of fixed length
/// keeps its level (Phipson and Smyth, 2010). Ties count as extreme on both sides. Two statistics tie
/// if they differ by a few rounding errors, or by less than about 10⁻⁷ of the statistic's spread.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct PermutationTest {
    statistic: f64,
    p_less: f64,
    p_greater: f64,
    pub(super) two_sided: Estimate,
    is_exact: bool,
}

impl PermutationTest {
    /// From `taken` arrangements other than the data. If there are `others` in all, none came twice.
    pub(super) fn new(
        statistic: f64,
        [below, above]: [u64; 2],
        taken: u64,
        others: Option<u64>,
    ) -> Result<Self, Error> {
        let count = taken as f64 + 1.0;
        let [p_less, p_greater] = [above, below].map(|rest| ((taken - rest) as f64 + 1.0) / count);
        let smaller = p_less.min(p_greater);
        // One more miss keeps the error above 0, as the data's own hit does at the other end.
        let share = smaller * count / (count + 1.0);
        let unseen =
            others.map_or(1.0, |others| others.saturating_sub(taken) as f64 / others as f64);
        let error = 2.0 * (share * (1.0 - share) * unseen / count).sqrt();
        let two_sided = Estimate::from_parts((2.0 * smaller).min(1.0), error, taken + 1, count)?;
        Ok(Self { statistic, p_less, p_greater, two_sided, is_exact: others == Some(taken) })
    }

    /// The statistic of the data.
    pub fn statistic(&self) -> f64 {
        self.statistic
    }

    /// The two-sided p-value: twice the smaller one-sided one, and at most 1.
    pub fn p_value(&self) -> f64 {
        self.two_sided.mean()
    }

    /// The share of the arrangements whose statistic is at most that of the data.
    pub fn p_less(&self) -> f64 {
        self.p_less
    }

    /// The share of the arrangements whose statistic is at least that of the data. Take this for a
    /// statistic that is a distance.
    pub fn p_greater(&self) -> f64 {
        self.p_greater
    }

    /// The two-sided p-value with its sampling error, the arrangements taken, and why the run ended.
    /// A one-sided p-value has half that error.
    pub fn estimate(&self) -> &Estimate {
        &self.two_sided
    }

    /// Whether every arrangement was taken, so that the p-values have no error.
    pub fn is_exact(&self) -> bool {
        self.is_exact
    }
}

impl fmt::Display for PermutationTest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.is_exact { "exact two-sided p = " } else { "two-sided p = " })?;
        self.two_sided.fmt(f)
    }
}
