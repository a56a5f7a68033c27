//! The battery's results.

use super::score::Score;
use super::{Bits, Test};
use crate::Outcome;
use crate::outcome::four_digits;
use std::fmt;

/// What one test found.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Verdict {
    /// Nothing that chance does not explain.
    Passed,
    /// The fit is too bad.
    Failed,
    /// The fit is too good: the values are more regular than random ones.
    TooGood,
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Passed => "passed",
            Self::Failed => "FAILED",
            Self::TooGood => "TOO GOOD",
        })
    }
}

/// One test on one kind of bits.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Row {
    test: Test,
    bits: Bits,
    outcome: Outcome,
    too_good_p_value: f64,
    verdict: Verdict,
}

impl Row {
    /// The test.
    pub fn test(&self) -> Test {
        self.test
    }

    /// The bits that it saw.
    pub fn bits(&self) -> Bits {
        self.bits
    }

    /// Its statistic and p-value.
    pub fn outcome(&self) -> Outcome {
        self.outcome
    }

    /// The probability of a fit at least this good. It is 1 − p unless the statistic is discrete.
    pub fn too_good_p_value(&self) -> f64 {
        self.too_good_p_value
    }

    /// Its verdict, which allows for the number of tests.
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }
}

/// The results of a battery. It prints as a table.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Report {
    rows: Vec<Row>,
    level: f64,
}

impl Report {
    pub(super) fn new(scores: Vec<(Test, Bits, Score)>, level: f64) -> Self {
        let threshold = level / (2 * scores.len()) as f64;
        let row = |(test, bits, score): (Test, Bits, Score)| {
            let verdict = match (score.upper > threshold, score.lower > threshold) {
                (true, true) => Verdict::Passed,
                (true, false) => Verdict::TooGood,
                (false, _) => Verdict::Failed,
            };
            Row { test, bits, outcome: score.outcome(test), too_good_p_value: score.lower, verdict }
        };
        Self { rows: scores.into_iter().map(row).collect(), level }
    }

    /// Whether every test passed.
    pub fn passed(&self) -> bool {
        self.failures().next().is_none()
    }

    /// Every test's result.
    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    /// The results that are too bad or too good.
    pub fn failures(&self) -> impl Iterator<Item = &Row> {
        self.rows.iter().filter(|row| row.verdict != Verdict::Passed)
    }

    /// The p-value of the whole battery: the least tail of any test, times the number of tails.
    pub fn p_value(&self) -> f64 {
        let tails = self.rows.iter().map(|row| row.outcome.p_value().min(row.too_good_p_value));
        (tails.fold(1.0, f64::min) * (2 * self.rows.len()) as f64).min(1.0)
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut line = |[test, bits, n, statistic, p, verdict]: [&dyn fmt::Display; 6]| {
            writeln!(f, "{test:<20}{bits:<7}{n:>9}{statistic:>11}{p:>15}  {verdict}")
        };
        line([&"test", &"bits", &"n", &"statistic", &"p", &"verdict"])?;
        for Row { test, bits, outcome, too_good_p_value, verdict } in &self.rows {
            let p = match *too_good_p_value {
                lower if lower < 1e-3 => format!("1 - {}", four_digits(lower)),
                _ => four_digits(outcome.p_value()),
            };
            line([
                test,
                bits,
                &outcome.sample_size(),
                &four_digits(outcome.statistic()),
                &p,
                verdict,
            ])?;
        }
        let (tests, level) = (self.rows.len(), four_digits(self.level));
        match self.failures().count() {
            0 => write!(f, "passed all {tests} tests, at an overall level of {level}"),
            count => write!(f, "FAILED {count} of {tests} tests, at an overall level of {level}"),
        }
    }
}
