//! What several processes have in common.

use crate::number::Parameter;
use dist_core::Sampler;
use dist_core::retry::PrivateStream;
use estimators::lanes::{Draw, Lanes, Real};

/// The draws that [`compound`] makes.
pub(super) const COMPOUND_DRAWS: usize = 2;

/// The most jumps that a step may have on average. Their sizes are drawn one by one.
const MAX_JUMPS: f64 = 1e6;

/// The sum of a Poisson number of `sizes`. A single draw seeds them, so that a step has a fixed number
/// of draws, as a design needs.
pub(super) fn compound(mean: f64, sizes: &impl Sampler<Value = f64>, draw: &mut Draw<'_>) -> Lanes {
    if mean > MAX_JUMPS {
        draw.fail(true.into(), || {
            format!("a step has {mean:e} jumps on average, but must have at most 1e6: take shorter steps")
        });
        return Lanes::default();
    }
    Lanes::zip_map([draw.poisson(mean), draw.uniform()], |[count, seed]| {
        if count == 0.0 {
            return 0.0;
        }
        let mut rng = PrivateStream::new([seed.to_bits()]);
        (0..count as u64).map(|_| sizes.sample(&mut rng)).sum()
    })
}

/// A price, from the logarithm of its growth since the start.
#[inline(always)]
pub(super) fn price<T: Parameter>(spot: T, log_growth: T::Number) -> T::Number {
    log_growth.exp() * spot
}

/// The logarithm of the growth at which a price reaches `level`. A level that no price can reach is
/// put at a finite distance, so that derivatives stay finite.
#[inline(always)]
pub(super) fn log_growth<T: Parameter>(spot: T, level: f64) -> T::Number {
    (T::from(Real::ln(level.clamp(f64::MIN_POSITIVE, f64::MAX))) - spot.ln()).number()
}

/// (1 − exp(−rate·length))/rate, with its limit where the rate is 0.
pub(super) fn decayed<T: Parameter>(rate: T, length: f64) -> T {
    let x = rate * length;
    if x.plain() < 1e-4 {
        // The series has the derivatives too, and its next term is below 1e-18.
        return (1.0 - x * (0.5 - x * (1.0 / 6.0 - x / 24.0))) * length;
    }
    -(-x).exp_m1() / rate
}
