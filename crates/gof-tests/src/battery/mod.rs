//! A battery of tests for random number generators.
//!
//! ```
//! use gof_tests::Battery;
//! use gof_tests::battery::{Test, Verdict};
//!
//! // Evenly spaced points fit the uniform law perfectly, which no random sample does.
//! let points: Vec<f64> = (0..10_000).map(|i| (f64::from(i) + 0.5) / 1e4).collect();
//! let report = Battery::quick().run_on_uniforms(&points)?;
//! assert!(!report.passed());
//! let ks = report.rows().iter().find(|row| row.test() == Test::KolmogorovSmirnov);
//! assert_eq!(ks.map(|row| row.verdict()), Some(Verdict::TooGood));
//! # Ok::<(), gof_tests::ParameterError>(())
//! ```

mod linear;
mod order;
mod report;
mod score;
mod sparse;
mod test;
mod uniformity;

pub use report::{Report, Row, Verdict};
pub use test::Test;

use dist_core::{ParameterError, check};
use prng::{Rng, bulk};
use std::fmt;

/// The fewest uniforms for the whole battery, whose verdict rests on far tails.
const MIN_UNIFORMS: usize = 10_000;

/// Which bits of a generator's 64-bit words make the 32-bit fractions that a test sees.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Bits {
    /// The upper half of each word, or the leading 32 bits of a uniform.
    High,
    /// The lower half of each word, reversed, so that the lowest bit leads.
    Low,
    /// Both halves, the lower first: the consecutive outputs of a 32-bit generator.
    Halves,
}

impl Bits {
    const ALL: [Self; 3] = [Self::High, Self::Low, Self::Halves];

    fn fill<R: Rng + ?Sized>(self, rng: &mut R, out: &mut [u32]) {
        match self {
            Self::High => bulk::fill(rng, out, |[word]| (word >> 32) as u32),
            Self::Low => bulk::fill(rng, out, |[word]| (word as u32).reverse_bits()),
            Self::Halves => {
                bulk::fill(rng, out.as_chunks_mut().0, |[word]| [word as u32, (word >> 32) as u32]);
            }
        }
    }
}

impl fmt::Display for Bits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::High => "high",
            Self::Low => "low",
            Self::Halves => "halves",
        })
    }
}

/// Every [`Test`], on each kind of [`Bits`], with one verdict.
///
/// A test fails if its statistic is too large or too small. The level is shared equally among
/// both tails of all the tests (Bonferroni), so a perfect generator fails with at most that
/// probability.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Battery {
    /// How many values a test sees.
    size: usize,
    level: f64,
}

impl Battery {
    /// Gives each test up to 2²¹ values, and needs about 20 MB.
    pub const fn quick() -> Self {
        Self { size: 1 << 21, level: 0.001 }
    }

    /// Gives each test up to 2²⁵ values, and needs about 300 MB.
    pub const fn thorough() -> Self {
        Self { size: 1 << 25, ..Self::quick() }
    }

    /// Sets the probability that a perfect generator fails. The default is 0.001.
    ///
    /// # Errors
    /// If `level` is not in [1e-9, 0.5].
    pub fn level(self, level: f64) -> Result<Self, ParameterError> {
        Ok(Self { level: check::within("Battery", "level", level, 1e-9, 0.5)?, ..self })
    }

    /// Tests `rng`, which is read through `fill_bytes` as little-endian words. Each kind of
    /// [`Bits`] gets fresh words, which its tests share.
    pub fn run<R: Rng + ?Sized>(&self, rng: &mut R) -> Report {
        let (mut buffer, mut scores) = (vec![0; self.size], Vec::new());
        for bits in Bits::ALL {
            bits.fill(rng, &mut buffer);
            let score = |test: Test| test.score(&buffer[..test.values_needed(self.size)]);
            scores.extend(Test::ALL.iter().map(|&test| (test, bits, score(test))));
        }
        scores.sort_by_key(|&(test, ..)| test as usize);
        Report::new(scores, self.level)
    }

    /// Tests values that should be independent and uniform on [0, 1].
    ///
    /// Each test reads the slice from its start, and is sized by its length, not by the battery's.
    /// [`Test::BitFrequency`] and [`Test::BinaryRank`] are left out, so 24 good bits are enough.
    ///
    /// # Errors
    /// If there are fewer than 10,000 values, or one is outside [0, 1].
    pub fn run_on_uniforms(&self, uniforms: &[f64]) -> Result<Report, ParameterError> {
        let values = fractions("Battery", uniforms, MIN_UNIFORMS)?;
        let tests = Test::ALL.iter().filter(|test| !test.needs_every_bit());
        let scores = tests.map(|&test| (test, Bits::High, test.score(&values)));
        Ok(Report::new(scores.collect(), self.level))
    }
}

/// The leading 32 bits of each of at least `min_len` uniforms.
fn fractions(
    object: &'static str,
    uniforms: &[f64],
    min_len: usize,
) -> Result<Vec<u32>, ParameterError> {
    check::within(object, "uniforms.len()", uniforms.len(), min_len, usize::MAX)?;
    let fraction = |(index, &u): (usize, &f64)| {
        check::probability(object, "uniforms", u).map_err(|error| error.at(index))?;
        Ok((u * RANGE) as u32)
    };
    uniforms.iter().enumerate().map(fraction).collect()
}

/// The denominator of a fraction.
const RANGE: f64 = (1_u64 << 32) as f64;

/// The middle of the interval that a fraction stands for.
#[inline]
fn to_uniform(fraction: u32) -> f64 {
    (f64::from(fraction) + 0.5) / RANGE
}
