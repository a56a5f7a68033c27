//! The list of tests.

use super::score::Score;
use super::{fractions, linear, order, sparse, uniformity};
use crate::Outcome;
use dist_core::ParameterError;
use std::fmt;

/// The fewest values on which every test has enough cells.
const MIN_VALUES: usize = 1_000;

/// A test of the battery. Most are from Knuth's *Seminumerical Algorithms* and Marsaglia's Diehard.
/// Tuples do not overlap, and the number of cells grows with the number of values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Test {
    /// Chi-square on equal cells of [0, 1].
    Frequency,
    /// Chi-square on the number of ones at each of the 32 bits.
    BitFrequency,
    /// Kolmogorov–Smirnov against the uniform law.
    KolmogorovSmirnov,
    /// Chi-square on pairs, in equal cells of the square.
    SerialPairs,
    /// Chi-square on triples, in equal cells of the cube.
    SerialTriples,
    /// The sum of the squared, standardised autocorrelations at lags 1 to 16.
    Autocorrelation,
    /// Chi-square on the lengths of rising runs. The value that ends a run is skipped.
    Runs,
    /// Chi-square on the lengths of the gaps between values below ⅛.
    Gaps,
    /// Chi-square on the orderings of tuples of 3 to 8 values.
    Permutations,
    /// Chi-square on the greatest of 8 values.
    MaximumOfT,
    /// How many pairs fall in a cell that is already taken, on a grid that stays nearly empty.
    Collisions,
    /// How many spacings between the cells of triples repeat, on a far finer grid.
    BirthdaySpacings,
    /// Chi-square on the ranks of 32 × 32 matrices of bits.
    BinaryRank,
    /// The length of the shortest linear recurrence that gives the leading bits of up to 2¹⁹ values.
    /// It should be very near half their number.
    LinearComplexity,
}

impl Test {
    /// Every test, in the order of a report.
    pub const ALL: &[Self] = &[
        Self::Frequency,
        Self::BitFrequency,
        Self::KolmogorovSmirnov,
        Self::SerialPairs,
        Self::SerialTriples,
        Self::Autocorrelation,
        Self::Runs,
        Self::Gaps,
        Self::Permutations,
        Self::MaximumOfT,
        Self::Collisions,
        Self::BirthdaySpacings,
        Self::BinaryRank,
        Self::LinearComplexity,
    ];

    /// Runs this test alone, on the leading 32 bits of values that should be independent and
    /// uniform on [0, 1]. A p-value very near 1 is as suspect as one near 0, unless the statistic
    /// is a small count.
    ///
    /// ```
    /// use gof_tests::battery::Test;
    ///
    /// let counter: Vec<f64> = (0..1000).map(|i| f64::from(i) / 1000.0).collect();
    /// assert!(!Test::Frequency.run(&counter)?.rejects(0.05));
    /// assert!(Test::SerialPairs.run(&counter)?.rejects(1e-100));
    /// # Ok::<(), gof_tests::ParameterError>(())
    /// ```
    ///
    /// # Errors
    /// If there are fewer than 1,000 values, or one is outside [0, 1].
    pub fn run(self, uniforms: &[f64]) -> Result<Outcome, ParameterError> {
        Ok(self.score(&fractions(self.name(), uniforms, MIN_VALUES)?).outcome(self))
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Frequency => "frequency",
            Self::BitFrequency => "bit frequency",
            Self::KolmogorovSmirnov => "Kolmogorov–Smirnov",
            Self::SerialPairs => "serial pairs",
            Self::SerialTriples => "serial triples",
            Self::Autocorrelation => "autocorrelation",
            Self::Runs => "runs",
            Self::Gaps => "gaps",
            Self::Permutations => "permutations",
            Self::MaximumOfT => "maximum of t",
            Self::Collisions => "collisions",
            Self::BirthdaySpacings => "birthday spacings",
            Self::BinaryRank => "binary rank",
            Self::LinearComplexity => "linear complexity",
        }
    }

    pub(super) fn needs_every_bit(self) -> bool {
        matches!(self, Self::BitFrequency | Self::BinaryRank)
    }

    /// How many values this test reads, in a battery of `size`.
    pub(super) fn values_needed(self, size: usize) -> usize {
        match self {
            Self::KolmogorovSmirnov | Self::Autocorrelation => size / 2,
            Self::LinearComplexity => (size / 32).min(linear::MAX_BITS),
            _ => size,
        }
    }

    /// The score of at least [`MIN_VALUES`] values.
    pub(super) fn score(self, values: &[u32]) -> Score {
        match self {
            Self::Frequency => uniformity::serial::<1>(values),
            Self::BitFrequency => uniformity::bit_frequency(values),
            Self::KolmogorovSmirnov => uniformity::kolmogorov_smirnov(values),
            Self::SerialPairs => uniformity::serial::<2>(values),
            Self::SerialTriples => uniformity::serial::<3>(values),
            Self::Autocorrelation => uniformity::autocorrelation(values),
            Self::Runs => order::runs(values),
            Self::Gaps => order::gaps(values),
            Self::Permutations => order::permutations(values),
            Self::MaximumOfT => order::maximum(values),
            Self::Collisions => sparse::collisions(values),
            Self::BirthdaySpacings => sparse::birthday_spacings(values),
            Self::BinaryRank => linear::binary_rank(values),
            Self::LinearComplexity => linear::complexity(values),
        }
    }
}

impl fmt::Display for Test {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
