//! The functions of `Lanes`.
//!
//! A cheap function is inlined, and runs on the instructions of its caller. A costly one is a call
//! into `wide`. Roots and quotients count as cheap: each is one instruction, and a call would cost an
//! inlined model about as much as it saves another.

use crate::{Lanes, Real, exact, wide};

/// Hands `$expand!` each continuous function of one argument, with the scalar form that fixes its bits.
///
/// The first word says how it runs on lanes.
macro_rules! function_list {
    ($expand:ident) => {
        $expand! {
            /// |x|.
            cheap abs = f64::abs;
            /// √x, as [`special_fns::sqrt`].
            cheap sqrt = special_fns::sqrt;
            /// eˣ, as [`special_fns::exp`].
            costly exp = special_fns::exp;
            /// eˣ − 1, as [`special_fns::exp_m1`].
            costly exp_m1 = special_fns::exp_m1;
            /// The natural logarithm, as [`special_fns::ln`].
            costly ln = special_fns::ln;
            /// ln(1 + x), as [`special_fns::ln_1p`].
            costly ln_1p = special_fns::ln_1p;
            /// The sine, as [`special_fns::sin`].
            costly sin = special_fns::sin;
            /// The cosine, as [`special_fns::cos`].
            costly cos = special_fns::cos;
            /// tan πx, as [`special_fns::tan_pi`].
            costly tan_pi = special_fns::tan_pi;
            /// The hyperbolic tangent, as [`special_fns::tanh`].
            costly tanh = special_fns::tanh;
            /// The standard normal density, as [`special_fns::normal_pdf`].
            costly normal_pdf = special_fns::normal_pdf;
            /// The logarithm of the standard normal density, as [`special_fns::normal_ln_pdf`].
            cheap normal_ln_pdf = special_fns::normal_ln_pdf;
            /// P(Z ≤ x) for a standard normal Z, as [`special_fns::normal_cdf`].
            costly normal_cdf = special_fns::normal_cdf;
            /// P(Z > x) for a standard normal Z, as [`special_fns::normal_sf`].
            costly normal_sf = special_fns::normal_sf;
            /// The inverse of the standard normal CDF, as [`special_fns::normal_quantile`].
            costly normal_quantile = special_fns::normal_quantile;
        }
    };
}
pub(crate) use function_list;

/// The same for the functions that jump.
macro_rules! jump_list {
    ($expand:ident) => {
        $expand! {
            /// 1 with the sign of x, which a zero has too; NaN for NaN.
            cheap signum = exact::signum;
            /// The largest integer that is not above x.
            costly floor = exact::floor;
            /// The smallest integer that is not below x.
            costly ceil = exact::ceil;
            /// The nearest integer. Halves go away from zero.
            costly round = exact::round;
            /// The integer part.
            costly trunc = exact::trunc;
        }
    };
}
pub(crate) use jump_list;

macro_rules! define {
    ($($(#[$doc:meta])* $kind:ident $name:ident = $scalar:path;)*) => {$(
        $(#[$doc])*
        #[inline(always)]
        pub fn $name(self) -> Self {
            define!(@$kind self, $name, $scalar)
        }
    )*};
    (@cheap $x:ident, $name:ident, $scalar:path) => {
        $x.map($scalar)
    };
    (@costly $x:ident, $name:ident, $scalar:path) => {
        wide::$name(&$x)
    };
}

impl Lanes {
    function_list!(define);
    jump_list!(define);

    /// As [`Real::smooth_step`].
    #[inline(always)]
    pub fn smooth_step(self, width: f64) -> Self {
        Real::smooth_step(self, width)
    }

    /// The smaller value, or NaN if either is NaN. Of two zeros it gives `self`.
    #[inline(always)]
    pub fn min(self, other: impl Into<Self>) -> Self {
        self.zip(other.into(), exact::min)
    }

    /// The larger value, or NaN if either is NaN. Of two zeros it gives `self`.
    #[inline(always)]
    pub fn max(self, other: impl Into<Self>) -> Self {
        self.zip(other.into(), exact::max)
    }

    /// The value held to an interval. It is NaN if any argument is, or if `low` exceeds `high`.
    #[inline(always)]
    pub fn clamp(self, low: impl Into<Self>, high: impl Into<Self>) -> Self {
        Self::zip_map([self, low.into(), high.into()], |[x, low, high]| exact::clamp(x, low, high))
    }

    /// The size of `self` with the sign of `sign`, or NaN if either is NaN.
    #[inline(always)]
    pub fn copysign(self, sign: impl Into<Self>) -> Self {
        self.zip(sign.into(), exact::copysign)
    }

    /// 1/x.
    #[inline(always)]
    pub fn recip(self) -> Self {
        Real::recip(self)
    }

    /// xⁿ by repeated squaring, as [`Real::powi`].
    #[inline(always)]
    pub fn powi(self, exponent: i32) -> Self {
        Real::powi(self, exponent)
    }

    /// xʸ, as [`special_fns::pow`].
    #[inline(always)]
    pub fn powf(self, exponent: impl Into<Self>) -> Self {
        wide::pow(&self, &exponent.into())
    }

    /// (sin x, cos x), as [`special_fns::sin_cos`].
    #[inline(always)]
    pub fn sin_cos(self) -> (Self, Self) {
        wide::sin_cos(&self)
    }

    /// (sin πx, cos πx), as [`special_fns::sin_cos_pi`].
    #[inline(always)]
    pub fn sin_cos_pi(self) -> (Self, Self) {
        wide::sin_cos_pi(&self)
    }
}
