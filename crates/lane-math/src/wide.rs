//! The costly functions of `Lanes`.
//!
//! Each is compiled here, once for each vector level, and picks the widest when it is called. So it
//! is fast in a model that is not inlined, and adds nothing to the build time of one that is.

use crate::table::look_up_each;
use crate::{LANES, Lanes, Mask, Table, exact};
use prng::simd::vectorize_into;
use special_fns::{exp_unchecked, is_near_angle, ln_unchecked, sin_cos_near};

/// Defines functions whose bodies run at the widest level. The first argument is a `&Lanes`.
macro_rules! wide {
    ($(fn $name:ident($x:ident $(, $data:ident: $Data:ty)?) -> $Out:ty $body:block)*) => {$(
        #[inline(never)]
        pub(crate) fn $name($x: &Lanes $(, $data: $Data)?) -> $Out {
            vectorize_into($x, &mut (), #[inline(always)] move |$x, ()| $body)
        }
    )*};
}

/// `x.map(function)`, with the function inlined whatever its size.
macro_rules! map {
    ($x:ident, $function:path) => {
        Lanes::from_fn(
            #[inline(always)]
            |lane| $function($x.as_array()[lane]),
        )
    };
}

/// Like `map!`, for a function with two values.
macro_rules! map_to_pair {
    ($x:ident, $function:path) => {{
        let (mut first, mut second) = ([0.0; LANES], [0.0; LANES]);
        for lane in 0..LANES {
            (first[lane], second[lane]) = $function($x.as_array()[lane]);
        }
        (Lanes::from_array(first), Lanes::from_array(second))
    }};
}

macro_rules! plain {
    ($($name:ident = $function:path;)*) => {
        wide! { $(fn $name(x) -> Lanes { map!(x, $function) })* }
    };
}

plain! {
    floor = exact::floor;
    ceil = exact::ceil;
    round = exact::round;
    trunc = exact::trunc;
    exp_of_any = special_fns::exp;
    exp_m1 = special_fns::exp_m1;
    ln_of_any = special_fns::ln;
    ln_1p = special_fns::ln_1p;
    tan_pi = special_fns::tan_pi;
    tanh = special_fns::tanh;
    normal_pdf = special_fns::normal_pdf;
    normal_cdf = special_fns::normal_cdf;
    normal_sf = special_fns::normal_sf;
}

// Where a shorter formula serves every lane it is taken. It gives the same bits, so no lane's value
// depends on the others.
wide! {
    fn exp(x) -> Lanes {
        if x.abs().le(708.0).all() { map!(x, exp_unchecked) } else { exp_of_any(x) }
    }

    fn ln(x) -> Lanes {
        let is_plain = x.ge(f64::MIN_POSITIVE) & x.le(f64::MAX);
        if is_plain.all() { map!(x, ln_unchecked) } else { ln_of_any(x) }
    }

    fn sin_cos(x) -> (Lanes, Lanes) {
        if Mask::from_fn(|lane| is_near_angle(x.as_array()[lane])).all() {
            map_to_pair!(x, sin_cos_near)
        } else {
            map_to_pair!(x, special_fns::sin_cos)
        }
    }

    fn sin_cos_pi(x) -> (Lanes, Lanes) {
        map_to_pair!(x, special_fns::sin_cos_pi)
    }

    fn pow(x, y: &Lanes) -> Lanes {
        let (x, y) = (x.as_array(), y.as_array());
        Lanes::from_fn(#[inline(always)] |lane| special_fns::pow(x[lane], y[lane]))
    }

    fn interpolate(x, table: &Table<'_>) -> Lanes {
        Lanes::from_array(table.at_each(x.as_array()))
    }

    fn slope(x, table: &Table<'_>) -> Lanes {
        Lanes::from_array(table.slope_at_each(x.as_array()))
    }

    fn look_up(index, values: &[f64]) -> Lanes {
        Lanes::from_array(look_up_each(values, index.as_array()))
    }
}

#[inline(always)]
pub(crate) fn sin(x: &Lanes) -> Lanes {
    sin_cos(x).0
}

#[inline(always)]
pub(crate) fn cos(x: &Lanes) -> Lanes {
    sin_cos(x).1
}

/// The form for slices keeps the tails, which are rare, off the vectors of the centre.
#[inline(always)]
pub(crate) fn normal_quantile(p: &Lanes) -> Lanes {
    let mut values = *p;
    special_fns::slice::normal_quantile(values.as_mut_array());
    values
}
