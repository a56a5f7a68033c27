//! Functions applied to a whole slice in place, on the widest vector instructions of the CPU.
//!
//! Each gives the bits of the scalar function of the same name.
//!
//! ```
//! let mut values = [0.5, 1.0, 2.0];
//! special_fns::slice::ln(&mut values);
//! assert_eq!(values, [0.5, 1.0, 2.0].map(special_fns::ln));
//! ```

mod quantile;

pub use quantile::normal_quantile;

use crate::elementary::trig::{is_near_angle, sin_cos_near};
use prng::simd::vectorize_into;

#[inline(always)]
fn apply(values: &mut [f64], function: impl Fn(f64) -> f64) {
    for value in values {
        *value = function(*value);
    }
}

#[inline(always)]
fn map(values: &mut [f64], function: impl Fn(f64) -> f64) {
    vectorize_into(
        &(),
        values,
        #[inline(always)]
        |(), values| apply(values, function),
    );
}

/// Applies `general`, or the quicker `plain` to each piece whose values all meet `is_plain`.
#[inline(always)]
fn map_mostly(
    values: &mut [f64],
    is_plain: impl Fn(f64) -> bool,
    plain: impl Fn(f64) -> f64 + Copy,
    general: impl Fn(f64) -> f64 + Copy,
) {
    vectorize_into(
        &(),
        values,
        #[inline(always)]
        |(), values| {
            for piece in values.chunks_mut(256) {
                // Unlike `all`, a sum has no early exit, so it runs on vectors.
                if piece.iter().map(|&x| u64::from(!is_plain(x))).sum::<u64>() == 0 {
                    apply(piece, plain);
                } else {
                    apply(piece, general);
                }
            }
        },
    );
}

macro_rules! slice_forms {
    ($($name:ident),*) => {$(
        #[doc = concat!("Replaces each value by its [`", stringify!($name), "`](crate::", stringify!($name), ").")]
        pub fn $name(values: &mut [f64]) {
            map(values, #[inline(always)] |x| crate::$name(x));
        }
    )*};
}
slice_forms!(ln_1p, exp, exp_m1, tan_pi, tanh, normal_pdf, normal_cdf, normal_sf);

/// Replaces each value by its [`ln`](crate::ln).
pub fn ln(values: &mut [f64]) {
    map_mostly(values, |x| x.is_normal() & (x > 0.0), crate::ln_unchecked, crate::ln);
}

/// Replaces each value by its [`pow`](crate::pow) with this exponent.
pub fn pow(values: &mut [f64], exponent: f64) {
    map(
        values,
        #[inline(always)]
        |x| crate::pow(x, exponent),
    );
}

/// Replaces each value by its [`sin`](crate::sin).
pub fn sin(values: &mut [f64]) {
    map_mostly(
        values,
        is_near_angle,
        #[inline(always)]
        |x| sin_cos_near(x).0,
        crate::sin,
    );
}

/// Replaces each value by its [`cos`](crate::cos).
pub fn cos(values: &mut [f64]) {
    map_mostly(
        values,
        is_near_angle,
        #[inline(always)]
        |x| sin_cos_near(x).1,
        crate::cos,
    );
}
