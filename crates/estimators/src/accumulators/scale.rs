//! Numbers held as x·exp(shift), so that their squares and products stay in range.
//!
//! Shifts are multiples of [`STEP`]. Values between 10⁻²⁷ and 10²⁷ therefore have the shift 0, and
//! are not touched. Values that are all zero have the shift −∞, which any other overrides.

use prng::simd::vectorize_into;
use special_fns::scalar;

const STEP: f64 = 128.0;

/// The shift for values whose greatest magnitude has this logarithm.
pub(crate) fn shift_for_ln(ln_peak: f64) -> f64 {
    (ln_peak / STEP).round() * STEP + 0.0
}

/// The shift for values of this greatest magnitude.
pub(crate) fn shift_for(peak: f64) -> f64 {
    if (1e-27..1e27).contains(&peak) { 0.0 } else { shift_for_ln(scalar::log(peak)) }
}

/// x·exp(`shift`), also where the exponential alone is out of range.
pub(crate) fn unshift(x: f64, shift: f64) -> f64 {
    if shift == 0.0 || x == 0.0 || !x.is_finite() {
        return x;
    }
    let half = scalar::exp(shift / 2.0);
    x * half * half
}

/// The factor that takes values from one shift to another that is at least as high.
pub(crate) fn factor(from: f64, to: f64) -> f64 {
    if from == to { 1.0 } else { scalar::exp(from - to) }
}

/// Takes values from one shift to another.
pub(crate) fn reshift(values: &mut [f64], from: f64, to: f64) {
    if from != to && from.is_finite() && to.is_finite() {
        let half = scalar::exp((from - to) / 2.0);
        values.iter_mut().for_each(|x| *x = *x * half * half);
    }
}

/// The greatest magnitude. It is infinite or NaN if any value is.
pub(crate) fn peak(values: &[f64]) -> f64 {
    f64::from_bits(vectorize_into(
        values,
        &mut (),
        #[inline(always)]
        |values, ()| {
            let mut peak = 0;
            for value in values {
                peak = value.abs().to_bits().cast_signed().max(peak);
            }
            peak.cast_unsigned()
        },
    ))
}
