//! Laws on the non-negative integers.

mod binomial;
mod expansion;
mod hypergeometric;
mod inversion;
mod multinomial;
mod negative_binomial;
mod poisson;
mod power_sum;
pub(crate) mod varying;
mod walk;
mod zipf;

pub use binomial::Binomial;
pub use hypergeometric::Hypergeometric;
pub use multinomial::Multinomial;
pub use negative_binomial::NegativeBinomial;
pub use poisson::Poisson;
pub use zipf::Zipf;

use crate::tail::least_reaching;
use dist_core::{Cdf, Moments, Support};
use special_fns::{normal_quantile, sqrt};

/// 1.5·2⁵². Its sum with a number below 2⁵¹ in size has that number, rounded, in its low bits. CPUs
/// before AVX-512 have no other way between floats and 64-bit integers in vectors.
const ROUNDER: f64 = (3u64 << 51) as f64;

/// The integer nearest to `x`, as a float and in two's complement.
#[inline(always)]
fn round(x: f64) -> (f64, u64) {
    let sum = x + ROUNDER;
    (sum - ROUNDER, sum.to_bits().wrapping_sub(ROUNDER.to_bits()))
}

/// `n` as a float, if it is below 2⁵¹.
#[inline(always)]
fn to_float(n: u64) -> f64 {
    f64::from_bits(ROUNDER.to_bits() | n) - ROUNDER
}

/// The inverse of a tail of `law` at a `p` strictly between 0 and 1, searched from `guess`.
fn search(law: &(impl Cdf<u64> + Support<u64>), upper: bool, p: f64, guess: f64) -> u64 {
    least_reaching(law.support(), upper, p, guess, |k| if upper { law.sf(k) } else { law.cdf(k) })
}

/// [`search`] from the normal law's answer.
fn search_from_normal(law: &(impl Cdf<u64> + Support<u64> + Moments), upper: bool, p: f64) -> u64 {
    let z = if upper { -normal_quantile(p) } else { normal_quantile(p) };
    let guess = law.mean().zip(law.variance()).map(|(mean, variance)| mean + z * sqrt(variance));
    search(law, upper, p, guess.unwrap_or_default() + 0.5)
}
