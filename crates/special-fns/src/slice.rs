//! Functions applied to a whole slice in place, on the widest vector instructions of the CPU.
//!
//! Each gives the bits of the scalar function of the same name.
//!
//! ```
//! let mut values = [0.5, 1.0, 2.0];
//! special_fns::slice::ln(&mut values);
//! assert_eq!(values, [0.5, 1.0, 2.0].map(special_fns::ln));
//! ```

use crate::elementary::trig::{NEAR, sin_cos_near};
use crate::normal::{central_quantile, tail_quantile};
use prng::simd::vectorize_into;

#[inline(always)]
fn map(values: &mut [f64], function: impl Fn(f64) -> f64) {
    vectorize_into(
        &(),
        values,
        #[inline(always)]
        |(), values| {
            for value in values {
                *value = function(*value);
            }
        },
    );
}

/// Applies `usual`, which is branch-free and says whether its result stands, and then `rare` to
/// the arguments for which it did not.
#[inline(always)]
fn map_with_exceptions(
    values: &mut [f64],
    usual: impl Fn(f64) -> (f64, bool),
    rare: impl Fn(f64) -> f64,
) {
    const GROUP: usize = 64;
    vectorize_into(
        &(),
        values,
        #[inline(always)]
        |(), values| {
            let mut pending = [0u64; GROUP];
            for group in values.chunks_mut(GROUP) {
                let mut any = 0;
                for (value, flag) in group.iter_mut().zip(&mut pending) {
                    let (result, stands) = usual(*value);
                    *value = if stands { result } else { *value };
                    *flag = u64::from(!stands);
                    any |= *flag;
                }
                if any != 0 {
                    for (value, _) in group.iter_mut().zip(&pending).filter(|pair| *pair.1 != 0) {
                        *value = rare(*value);
                    }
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
slice_forms!(ln, ln_1p, exp, exp_m1, tan_pi, normal_pdf, normal_cdf, normal_sf);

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
    map_with_exceptions(
        values,
        #[inline(always)]
        |x| (sin_cos_near(x).0, x.abs() <= NEAR),
        crate::sin,
    );
}

/// Replaces each value by its [`cos`](crate::cos).
pub fn cos(values: &mut [f64]) {
    map_with_exceptions(
        values,
        #[inline(always)]
        |x| (sin_cos_near(x).1, x.abs() <= NEAR),
        crate::cos,
    );
}

/// Replaces each probability by its [`normal_quantile`](crate::normal_quantile).
pub fn normal_quantile(values: &mut [f64]) {
    map_with_exceptions(
        values,
        #[inline(always)]
        |p| central_quantile(p),
        tail_quantile,
    );
}
