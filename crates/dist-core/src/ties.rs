//! Quantiles of discrete laws, in which a tail that equals the probability to rounding reaches it.
//!
//! A tail of 93/256 may be computed a float short. The plain comparison then passes on to the next
//! atom, and is wrong by a whole step at just the round probabilities that users ask for.

/// A tie is nearer to the tail than this share of the next step. So where steps are no larger than
/// the rounding, the plain comparison stands.
const SHARE_OF_STEP: f64 = 1.0 / 1024.0;

/// The rounding in a tail near `p` that is a quotient of sums of weights, and in `p` itself.
#[inline]
pub fn rounding_of_sum(p: f64) -> f64 {
    4.0 * f64::EPSILON * p
}

/// The same for a tail that comes from a formula. The smaller side is an exponential, which turns
/// the rounding of its logarithm into a relative error.
#[inline]
pub fn rounding_of_formula(p: f64) -> f64 {
    let smaller = p.min(1.0 - p);
    f64::EPSILON * p + relative_rounding(binary_digits(smaller)) * smaller
}

/// The relative error of a tail from a formula that is about 2^−`digits`.
#[inline]
pub fn relative_rounding(digits: f64) -> f64 {
    f64::EPSILON * (128.0 + 8.0 * digits)
}

/// −log₂ `p`, rounded up.
#[inline]
pub fn binary_digits(p: f64) -> f64 {
    1023.0 - (p.to_bits() >> 52) as f64
}

/// A probability that a search compares tails with. It remembers the last tail on each side.
#[derive(Debug)]
pub struct Level {
    upper: bool,
    p: f64,
    short: f64,
    reached: f64,
}

impl Level {
    #[inline]
    fn new(upper: bool, p: f64) -> Self {
        Self { upper, p, short: f64::from(upper), reached: f64::from(!upper) }
    }

    /// Whether a point with this `tail` is at or above the quantile.
    #[inline]
    pub fn is_reached(&mut self, tail: f64) -> bool {
        let holds = if self.upper { tail <= self.p } else { tail >= self.p };
        *if holds { &mut self.reached } else { &mut self.short } = tail;
        holds
    }
}

/// The quantile at 0 < `p` < 1 of the `upper` tail or the lower, whose error is at most `rounding`.
///
/// `search` must return the least point whose tail reaches the level, and close in on it from both
/// sides, as bisection does.
#[inline]
pub fn invert<X>(upper: bool, p: f64, rounding: f64, mut search: impl FnMut(&mut Level) -> X) -> X {
    let mut level = Level::new(upper, p);
    let x = search(&mut level);
    let Level { short, reached, .. } = level;
    let room = rounding.min(SHARE_OF_STEP * (reached - short).abs());
    let is_tie = (p - short).abs() <= room && short != f64::from(upper);
    if is_tie { search(&mut Level::new(upper, short)) } else { x }
}
