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

/// The values that are treated together. A place among them fits in a byte.
const PIECE: usize = 256;

/// The values that one mask stands for.
const GROUP: usize = u64::BITS as usize;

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

/// Applies `usual`, which is branch-free and says whether its result stands. The arguments for which
/// it did not are packed, so that `rare` runs on vectors too if it is branch-free.
#[inline(always)]
fn map_with_exceptions(
    values: &mut [f64],
    usual: impl Fn(f64) -> (f64, bool),
    rare: impl Fn(f64) -> f64,
) {
    vectorize_into(
        &(),
        values,
        #[inline(always)]
        |(), values| {
            for piece in values.chunks_mut(PIECE) {
                let mut masks = [0u64; PIECE / GROUP];
                for (group, mask) in piece.chunks_mut(GROUP).zip(&mut masks) {
                    for (value, bit) in group.iter_mut().zip(&BITS) {
                        let (result, stands) = usual(*value);
                        *value = if stands { result } else { *value };
                        *mask |= if stands { 0 } else { *bit };
                    }
                }
                if masks != [0; PIECE / GROUP] {
                    map_marked(piece, masks, &rare);
                }
            }
        },
    );
}

/// Each bit of a mask. A look-up runs on vectors of every width, and a shift by the index does not.
const BITS: [u64; GROUP] = {
    let (mut bits, mut index) = ([0; GROUP], 0);
    while index < bits.len() {
        bits[index] = 1 << index;
        index += 1;
    }
    bits
};

/// Applies `function` to the values whose bits are set, eight at a time.
#[inline(always)]
fn map_marked(values: &mut [f64], masks: [u64; PIECE / GROUP], function: &impl Fn(f64) -> f64) {
    let (mut places, mut count) = ([0u8; PIECE], 0);
    for (group, mut mask) in masks.into_iter().enumerate() {
        while mask != 0 {
            places[count] = (GROUP * group + mask.trailing_zeros() as usize) as u8;
            (count, mask) = (count + 1, mask & (mask - 1));
        }
    }
    for places in places[..count].chunks(8) {
        // Spare lanes repeat the first value, which is cheaper than a scalar loop.
        let mut batch = [values[usize::from(places[0])]; 8];
        for (value, &place) in batch.iter_mut().zip(places) {
            *value = values[usize::from(place)];
        }
        for value in &mut batch {
            *value = function(*value);
        }
        for (value, &place) in batch.into_iter().zip(places) {
            values[usize::from(place)] = value;
        }
    }
}

macro_rules! slice_forms {
    ($($name:ident),*) => {$(
        #[doc = concat!("Replaces each value by its [`", stringify!($name), "`](crate::", stringify!($name), ").")]
        pub fn $name(values: &mut [f64]) {
            map(values, #[inline(always)] |x| crate::$name(x));
        }
    )*};
}
slice_forms!(ln_1p, exp, exp_m1, tan_pi, normal_pdf, normal_cdf, normal_sf);

/// Replaces each value by its [`ln`](crate::ln).
pub fn ln(values: &mut [f64]) {
    vectorize_into(
        &(),
        values,
        #[inline(always)]
        |(), values| {
            // Looking for zeros, subnormals and their like costs a third of allowing for them.
            for piece in values.chunks_mut(PIECE) {
                let is_plain = |x: f64| x.is_normal() & (x > 0.0);
                if piece.iter().map(|&x| u64::from(!is_plain(x))).sum::<u64>() == 0 {
                    apply(piece, crate::ln_unchecked);
                } else {
                    apply(piece, crate::ln);
                }
            }
        },
    );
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
#[expect(clippy::redundant_closure, reason = "a bare function this long is not inlined")]
pub fn normal_quantile(values: &mut [f64]) {
    map_with_exceptions(
        values,
        #[inline(always)]
        |p| central_quantile(p),
        #[inline(always)]
        |p| tail_quantile(p),
    );
}
