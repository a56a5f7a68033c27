use super::expansion::Expansion;
use super::inversion::{Count, Inversion, Walkable, inversion_sampler};
use super::walk::{Walk, still_below};
use super::{round, search_from_normal, to_float};
use crate::incomplete::{Share, beta_tail};
use crate::limits::MAX_SIZE;
use crate::tail::{Tail, functions};
use dist_core::{Moments, ParameterError, Support, check};
use special_fns::{exp_unchecked, ln_1p};

/// The binomial law: the successes in `n` trials that each succeed with probability `p`. One word
/// for each value.
///
/// It is drawn by exact inversion: of a uniform value below a variance of 6, and of a normal one
/// from there on.
///
/// ```
/// use dist_rejection::{Binomial, Cdf};
///
/// // More than 59 heads in 100 tosses.
/// assert!((Binomial::new(100, 0.5)?.sf(59) - 0.028444).abs() < 1e-6);
/// # Ok::<(), dist_rejection::ParameterError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Binomial(Inversion<Trials>);

impl Binomial {
    /// The law with mean `n`·`p`.
    ///
    /// # Errors
    /// If `n` is above 10¹⁵, or `p` is not between 0 and 1.
    #[inline(always)]
    pub fn new(n: u64, p: f64) -> Result<Self, ParameterError> {
        let n = check::within("Binomial", "n", n, 0, MAX_SIZE as u64)?;
        let p = check::probability("Binomial", "p", p)?;
        Ok(Self(Inversion::new(Trials { n: to_float(n), chance: Chance::new(p, 1.0 - p) })))
    }

    /// The number of trials.
    pub fn trials(&self) -> u64 {
        self.0.law.n as u64
    }

    /// The probability of a success.
    pub fn probability(&self) -> f64 {
        let Chance { smaller, of_failure } = self.0.law.chance;
        if of_failure { 1.0 - smaller } else { smaller }
    }

    fn ln_density(&self, k: u64) -> f64 {
        self.0.law.chance.ln_mass(k, self.trials() - k)
    }

    fn tail(&self, tail: Tail, k: u64) -> f64 {
        self.0.law.tail(tail, k)
    }

    fn inverse(&self, upper: bool, p: f64) -> u64 {
        search_from_normal(self, upper, p)
    }
}

inversion_sampler!(Binomial);
functions!(Binomial, discrete);

impl Moments for Binomial {
    fn mean(&self) -> Option<f64> {
        Some(self.0.law.n * self.probability())
    }

    fn variance(&self) -> Option<f64> {
        Some(self.0.law.variance())
    }
}

impl Support<u64> for Binomial {
    fn support(&self) -> (u64, u64) {
        self.0.law.support()
    }
}

/// The chances of success and failure, held by the smaller, which has all its digits.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Chance {
    smaller: f64,
    of_failure: bool,
}

impl Chance {
    #[inline(always)]
    pub(super) fn new(success: f64, failure: f64) -> Self {
        let of_failure = failure < success;
        Self { smaller: if of_failure { failure } else { success }, of_failure }
    }

    /// The logarithm of the chance of so many successes and failures.
    pub(super) fn ln_mass(self, successes: u64, failures: u64) -> f64 {
        let (rare, common) =
            if self.of_failure { (failures, successes) } else { (successes, failures) };
        Share::new(self.smaller).ln_binomial(rare, common)
    }
}

/// The binomial law with a whole `n` up to 2⁵⁰.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Trials {
    pub(super) n: f64,
    pub(super) chance: Chance,
}

impl Count for Trials {
    #[inline(always)]
    fn variance(&self) -> f64 {
        self.n * (self.chance.smaller * (1.0 - self.chance.smaller))
    }

    #[inline(always)]
    fn expansion(&self) -> Expansion {
        let (n, Chance { smaller: p, of_failure }) = (self.n, self.chance);
        // Rounding n·p would move a large mean by a tenth of a count. These products are exact.
        let head = |x: f64| f64::from_bits(x.to_bits() & u64::MAX << 27);
        let (whole, base) = round(n * p);
        let (n_rest, p_rest) = (n - head(n), p - head(p));
        let excess = (head(n) * head(p) - whole) + head(n) * p_rest + n_rest * p;

        let (base, sign) =
            if of_failure { (round(n).1.wrapping_sub(base), -1.0) } else { (base, 1.0) };
        let (skew, product) = (sign * (1.0 - 2.0 * p), p * (1.0 - p));
        let ratios = [skew, 1.0 - 6.0 * product, skew * (1.0 - 12.0 * product)];
        Expansion::new(base, sign * excess, self.variance(), ratios)
    }
}

impl Walkable for Trials {
    fn support(&self) -> (u64, u64) {
        match (self.n as u64, self.chance) {
            (n, Chance { smaller: 0.0, of_failure: true }) => (n, n),
            (_, Chance { smaller: 0.0, of_failure: false }) => (0, 0),
            (n, _) => (0, n),
        }
    }

    fn tail(&self, tail: Tail, k: u64) -> f64 {
        let (a, b, Chance { smaller, of_failure }) =
            (k as f64 + 1.0, self.n - k as f64, self.chance);
        let (a, b) = if of_failure { (b, a) } else { (a, b) };
        beta_tail(tail.flipped_if(!of_failure), a, b, smaller)
    }

    #[inline(always)]
    fn walk(&self) -> Walk {
        let (n, Chance { smaller: p, of_failure }) = (self.n, self.chance);
        Walk {
            start: if of_failure { round(n).1 } else { 0 },
            descending: of_failure,
            first: no_success(n, p),
            still: still_below(n * p),
            rise: p / (1.0 - p),
        }
    }

    #[inline(always)]
    fn growth(&self, j: f64) -> f64 {
        self.n - j
    }
}

/// (1 − `p`)ⁿ. For a small `n`, squaring is as accurate as the logarithm and far quicker.
#[inline(always)]
fn no_success(n: f64, p: f64) -> f64 {
    const BITS: u32 = 5;
    if n >= f64::from(1 << BITS) {
        return exp_unchecked(n * ln_1p(-p));
    }
    let (mut power, mut square) = (1.0, 1.0 - p);
    for bit in 0..BITS {
        power *= if round(n).1 >> bit & 1 == 1 { square } else { 1.0 };
        square *= square;
    }
    power
}
