//! The driver passes laws that are right, and catches laws that are wrong on purpose.

use conformance::{Driver, cases};
use dist_core::{Cdf, Density, Mass, Moments, Quantile, Rng, Sampler, Support};

const TABLE: &str = include_str!("../reference/table.txt");

/// The standard exponential law, with a fault.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Exponential {
    Right,
    /// One draw in 3,000 is pulled back to 8: a change of 0.0003 in the CDF.
    ShortTail,
    /// One draw in 50,000 is far too small.
    Outliers,
    /// Every draw is 2% too large.
    Stretched,
    /// The density is off by up to 4%, in waves too short for any one count to show.
    Rippled,
    SfBySubtraction,
}

impl Sampler for Exponential {
    type Value = f64;

    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> f64 {
        let x = -prng::uniform_open(rng).ln();
        match self {
            Self::ShortTail => x.min(8.0),
            Self::Outliers if x < 2e-5 => x * 1e-6,
            Self::Stretched => 1.02 * x,
            Self::Rippled => x + 0.001 * (40.0 * x).sin(),
            _ => x,
        }
    }
}

impl Density for Exponential {
    fn pdf(&self, x: f64) -> f64 {
        self.ln_pdf(x).exp()
    }

    fn ln_pdf(&self, x: f64) -> f64 {
        if x < 0.0 { f64::NEG_INFINITY } else { -x }
    }
}

impl Cdf for Exponential {
    fn cdf(&self, x: f64) -> f64 {
        -self.ln_sf(x).exp_m1()
    }

    fn sf(&self, x: f64) -> f64 {
        if *self == Self::SfBySubtraction { 1.0 - self.cdf(x) } else { self.ln_sf(x).exp() }
    }

    fn ln_cdf(&self, x: f64) -> f64 {
        if x < 1.0 { self.cdf(x).ln() } else { (-self.sf(x)).ln_1p() }
    }

    fn ln_sf(&self, x: f64) -> f64 {
        if x < 0.0 { 0.0 } else { -x }
    }
}

impl Quantile for Exponential {
    fn quantile(&self, p: f64) -> f64 {
        if p < 0.0 { f64::NAN } else { -(-p).ln_1p() }
    }

    fn inverse_sf(&self, q: f64) -> f64 {
        if q > 1.0 { f64::NAN } else { -q.ln() }
    }
}

impl Moments for Exponential {
    fn mean(&self) -> Option<f64> {
        Some(1.0)
    }

    fn variance(&self) -> Option<f64> {
        Some(1.0)
    }
}

impl Support for Exponential {
    fn support(&self) -> (f64, f64) {
        (0.0, f64::INFINITY)
    }
}

/// P(k) = 2^−(k + 1), from a sampler that never exceeds `cap`.
#[derive(Debug)]
struct Halving {
    cap: u32,
}

impl Sampler for Halving {
    type Value = u64;

    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> u64 {
        rng.next_u64().leading_zeros().min(self.cap).into()
    }
}

impl Mass for Halving {
    fn pmf(&self, k: u64) -> f64 {
        self.sf(k)
    }

    fn ln_pmf(&self, k: u64) -> f64 {
        self.ln_sf(k)
    }
}

impl Cdf<u64> for Halving {
    fn cdf(&self, k: u64) -> f64 {
        1.0 - self.sf(k)
    }

    fn sf(&self, k: u64) -> f64 {
        (-1.0 - k as f64).exp2()
    }

    fn ln_cdf(&self, k: u64) -> f64 {
        (-self.sf(k)).ln_1p()
    }

    fn ln_sf(&self, k: u64) -> f64 {
        (1.0 + k as f64) * 0.5f64.ln()
    }
}

impl Quantile<u64> for Halving {
    fn quantile(&self, p: f64) -> Option<u64> {
        if p < 0.0 { None } else { self.inverse_sf(1.0 - p) }
    }

    fn inverse_sf(&self, q: f64) -> Option<u64> {
        match q {
            0.0 => Some(u64::MAX),
            0.0..=1.0 => (0..).find(|&k| self.sf(k) <= q),
            _ => None,
        }
    }
}

impl Moments for Halving {
    fn mean(&self) -> Option<f64> {
        Some(1.0)
    }

    fn variance(&self) -> Option<f64> {
        Some(2.0)
    }
}

impl Support<u64> for Halving {
    fn support(&self) -> (u64, u64) {
        (0, u64::MAX)
    }
}

fn run(law: Exponential) {
    Driver::continuous(&law).reference(&cases(TABLE, "exponential")[0]).words(1).run();
}

/// For the two faintest faults, which the usual number of draws misses up to one time in ten.
fn run_with(law: Exponential, draws: usize) {
    Driver::continuous(&law).draws(draws).run();
}

#[test]
fn right_laws_pass() {
    run(Exponential::Right);
    run_with(Exponential::Right, 1_000_000);
    Driver::discrete(&Halving { cap: 64 }).reference(&cases(TABLE, "halving")[0]).words(1).run();
}

#[test]
#[should_panic(expected = "the fit fails")]
fn a_short_tail_is_caught() {
    run(Exponential::ShortTail);
}

#[test]
#[should_panic(expected = "the fit fails")]
fn a_short_discrete_tail_is_caught() {
    Driver::discrete(&Halving { cap: 11 }).run();
}

#[test]
#[should_panic(expected = "the fit fails")]
fn a_few_outliers_are_caught() {
    // 20 are expected, and 2 are enough.
    run_with(Exponential::Outliers, 1_000_000);
}

#[test]
#[should_panic(expected = "the fit fails")]
fn a_wrong_scale_is_caught() {
    run(Exponential::Stretched);
}

#[test]
#[should_panic(expected = "the fit fails: chi-square")]
fn small_errors_all_over_are_caught() {
    // Chi-square is expected near 290, and 140 is enough. No one count is yet 4 deviations off.
    run_with(Exponential::Rippled, 400_000);
}

#[test]
#[should_panic(expected = "misses its reference")]
fn an_upper_tail_by_subtraction_is_caught() {
    run(Exponential::SfBySubtraction);
}

#[test]
#[should_panic(expected = "words for one value")]
fn a_wrong_count_of_words_is_caught() {
    Driver::continuous(&Exponential::Right).words(2).run();
}
