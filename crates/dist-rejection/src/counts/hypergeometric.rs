use super::expansion::Expansion;
use super::inversion::{Count, Inversion, Walkable, inversion_sampler};
use super::search_from_normal;
use super::walk::{Walk, still_below};
use crate::incomplete::Share;
use crate::limits::MAX_ITEMS;
use crate::tail::{Tail, functions};
use dist_core::{Moments, ParameterError, Support, check};
use special_fns::{exp, ln};

/// The hypergeometric law: the marked items among those drawn, without replacement, from a
/// population. One word for each value.
///
/// It is drawn by exact inversion: of a uniform value below a variance of 6, and of a normal one
/// from there on. The distribution function is a sum of about ten terms for each unit of the
/// standard deviation.
///
/// ```
/// use dist_rejection::{Hypergeometric, Mass};
///
/// // All four aces in a hand of thirteen cards.
/// assert!((Hypergeometric::new(52, 4, 13)?.pmf(4) - 11.0 / 4165.0).abs() < 1e-15);
/// # Ok::<(), dist_rejection::ParameterError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hypergeometric(Inversion<Urn>, Given);

/// The parameters that an [`Urn`] folds together by symmetry.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Given {
    marked: u64,
    draws: u64,
}

impl Hypergeometric {
    /// The law with mean `draws`·`marked`/`population`.
    ///
    /// # Errors
    /// If `population` is above 10¹², or `marked` or `draws` is above `population`.
    pub fn new(population: u64, marked: u64, draws: u64) -> Result<Self, ParameterError> {
        check::within("Hypergeometric", "population", population, 0, MAX_ITEMS)?;
        for (argument, value) in [("marked", marked), ("draws", draws)] {
            check::that(
                value <= population,
                "Hypergeometric",
                argument,
                value,
                "at most the population",
            )
            .map_err(|error| error.with_limit(population))?;
        }
        Ok(Self(Inversion::new(Urn::new(population, marked, draws)), Given { marked, draws }))
    }

    /// The number of items.
    pub fn population(&self) -> u64 {
        self.0.law.total as u64
    }

    /// How many of the items are marked.
    pub fn marked(&self) -> u64 {
        self.1.marked
    }

    /// How many of the items are drawn.
    pub fn draws(&self) -> u64 {
        self.1.draws
    }

    fn ln_density(&self, k: u64) -> f64 {
        self.0.law.ln_mass(k.abs_diff(self.0.law.start))
    }

    fn tail(&self, tail: Tail, k: u64) -> f64 {
        self.0.law.tail(tail, k)
    }

    fn inverse(&self, upper: bool, p: f64) -> u64 {
        search_from_normal(self, upper, p)
    }
}

inversion_sampler!(Hypergeometric);
functions!(Hypergeometric, discrete);

impl Moments for Hypergeometric {
    fn mean(&self) -> Option<f64> {
        let urn = &self.0.law;
        let distance = urn.mean_distance();
        Some(urn.start as f64 + if urn.descending { -distance } else { distance })
    }

    fn variance(&self) -> Option<f64> {
        Some(self.0.law.variance())
    }
}

impl Support<u64> for Hypergeometric {
    fn support(&self) -> (u64, u64) {
        self.0.law.support()
    }
}

/// The law as the distance j from one end of its support. That is the overlap of two random sets
/// of `few` ≤ `many` ≤ `total`/2 items, each of them a complement if need be.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Urn {
    total: f64,
    few: f64,
    many: f64,
    start: u64,
    descending: bool,
}

impl Urn {
    pub(super) fn new(population: u64, marked: u64, draws: u64) -> Self {
        let (unmarked, left) = (population - marked, population - draws);
        let descending = (unmarked < marked) != (left < draws);
        let start = if descending { marked.min(draws) } else { marked.saturating_sub(left) };
        let (a, b) = (marked.min(unmarked) as f64, draws.min(left) as f64);
        Self { total: population as f64, few: a.min(b), many: a.max(b), start, descending }
    }

    /// The mean of j.
    fn mean_distance(&self) -> f64 {
        self.few * self.many / self.total.max(1.0)
    }

    /// The items in neither set if they do not overlap.
    #[inline(always)]
    fn spare(&self) -> f64 {
        self.total - self.few - self.many
    }

    /// ln P(j), as a quotient of binomial probabilities that do not cancel (Loader, 2000).
    fn ln_mass(&self, j: u64) -> f64 {
        let (few, many, spare) = (self.few as u64, self.many as u64, self.spare() as u64);
        let share = Share::new(self.many / self.total);
        share.ln_binomial(j, few - j) + share.ln_binomial(many - j, spare + j)
            - share.ln_binomial(many, few + spare)
    }

    /// P(j + 1)/P(j) as a numerator and a denominator.
    fn ratio(&self, j: f64) -> (f64, f64) {
        ((self.few - j) * (self.many - j), (j + 1.0) * (self.spare() + j + 1.0))
    }

    /// The logarithm of the sum from P(j) outwards, where the terms fall.
    fn ln_sum(&self, j: u64, upwards: bool) -> f64 {
        let (mut at, mut term, mut sum, mut lost) = (j as f64, 1.0, 1.0, 0.0);
        // Even at the largest variance, what follows such a term is under 1e-17 of the sum.
        while term > 1e-17 {
            let (above, below) = self.ratio(if upwards { at } else { at - 1.0 });
            term *= if upwards { above / below } else { below / above };
            at += if upwards { 1.0 } else { -1.0 };
            let next = sum + term;
            (sum, lost) = (next, lost + (term - (next - sum)));
        }
        self.ln_mass(j) + ln(sum + lost)
    }

    /// The third, fourth and fifth cumulants of j over its variance.
    ///
    /// For Y = j − mean and B = j·(spare + j) = b₀ + b₁·Y + Y², the ratio of the probabilities gives
    /// E\[B·(g(Y) − g(Y − 1))\] = total·E\[Y·g(Y)\]. Each power g(Y) yields one more moment.
    fn cumulant_ratios(&self) -> [f64; 3] {
        let (total, mean) = (self.total, self.mean_distance());
        let (b0, b1) = (mean * (self.spare() + mean), self.spare() + 2.0 * mean);
        let m2 = self.variance();
        let m3 = m2 * (2.0 * b1 - total) / (total - 2.0);
        let (e0, e1, e2) = (b0 + m2, b1 * m2 + m3, b0 * m2 + b1 * m3);
        let m4 = (3.0 * (e2 - e1) + e0) / (total - 3.0);
        let m5 = (4.0 * (b0 * m3 + b1 * m4 + e1) - 6.0 * (e2 + m4) - e0) / (total - 4.0);
        [m3 / m2, m4 / m2 - 3.0 * m2, m5 / m2 - 10.0 * m3]
    }
}

impl Count for Urn {
    fn variance(&self) -> f64 {
        let Self { total, few, many, .. } = *self;
        (few * many) * ((total - few) * (total - many)) / (total * total * (total - 1.0)).max(1.0)
    }

    fn expansion(&self) -> Expansion {
        let (product, total) = (self.few as u128 * self.many as u128, self.total as u128);
        let (whole, excess) =
            ((product / total) as u64, (product % total) as u64 as f64 / self.total);
        let [r3, r4, r5] = self.cumulant_ratios();
        if self.descending {
            Expansion::new(self.start - whole, -excess, self.variance(), [-r3, r4, -r5])
        } else {
            Expansion::new(self.start + whole, excess, self.variance(), [r3, r4, r5])
        }
    }
}

impl Walkable for Urn {
    fn support(&self) -> (u64, u64) {
        let (start, width) = (self.start, self.few as u64);
        if self.descending { (start - width, start) } else { (start, start + width) }
    }

    fn tail(&self, tail: Tail, k: u64) -> f64 {
        // The cut lies between j and j + 1. The side without the mode is summed.
        let j = k.abs_diff(self.start) - u64::from(self.descending);
        let (above, below) = self.ratio(j as f64);
        let upwards = above <= below;
        let ln_sum = self.ln_sum(j + u64::from(upwards), upwards);
        tail.flipped_if(self.descending).given_ln(upwards, ln_sum)
    }

    fn walk(&self) -> Walk {
        let Self { total, few, many, start, descending } = *self;
        // Twenty-four factors of up to 10¹² do not overflow.
        let first = if few <= 24.0 {
            let product = |top: f64| (0..few as u32).map(|i| top - f64::from(i)).product::<f64>();
            product(total - many) / product(total)
        } else {
            exp(self.ln_mass(0))
        };
        Walk { start, descending, first, still: still_below(self.mean_distance()), rise: 1.0 }
    }

    #[inline(always)]
    fn growth(&self, j: f64) -> f64 {
        (self.few - j) * (self.many - j) / (self.spare() + j + 1.0)
    }
}
