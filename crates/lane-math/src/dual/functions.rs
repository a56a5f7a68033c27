//! The functions of `Dual`, each with its derivative.

use super::Dual;
use crate::functions::function_list;
use crate::real::sealed::{RightOperand, Sealed};
use crate::real::{forward, forward_binary};
use crate::{Real, Table, wide};
use core::f64::consts::PI;

/// Each rule gives the slope from the argument and the value.
macro_rules! rules {
    ($($chain:ident $name:ident |$x:pat_param, $y:pat_param| $slope:expr;)*) => {$(
        #[doc = concat!("As [`Real::", stringify!($name), "`], with the derivatives.")]
        #[inline(always)]
        pub fn $name(self) -> Self {
            let value = self.value.$name();
            let ($x, $y) = (self.value, value);
            self.$chain(value, $slope)
        }
    )*};
}

impl<const N: usize> Dual<N> {
    rules! {
        chain abs |x, _| x.signum();
        chain_steeply sqrt |_, y| 0.5 / y;
        chain exp |_, y| y;
        chain exp_m1 |x, _| x.exp();
        chain ln |x, _| x.recip();
        chain ln_1p |x, _| (1.0 + x).recip();
        chain sin |x, _| x.cos();
        chain cos |x, _| -x.sin();
        chain tan_pi |_, y| PI * (1.0 + y * y);
        chain tanh |x, _| {
            // 1 − y² would lose its digits in the tails.
            let decay = (-2.0 * x.abs()).exp();
            4.0 * decay / ((1.0 + decay) * (1.0 + decay))
        };
        chain normal_pdf |x, y| -x * y;
        chain normal_ln_pdf |x, _| -x;
        chain normal_cdf |x, _| x.normal_pdf();
        chain normal_sf |x, _| -x.normal_pdf();
        chain normal_quantile |_, y| y.normal_pdf().recip();
    }

    /// As [`Real::min`]. At a tie, the derivatives are those of `self`.
    #[inline(always)]
    pub fn min(self, other: impl Into<Self>) -> Self {
        let other = other.into();
        let value = self.value.min(other.value);
        Self { value, ..Self::select(other.value.lt(self.value), other, self) }
    }

    /// As [`Real::max`]. At a tie, the derivatives are those of `self`.
    #[inline(always)]
    pub fn max(self, other: impl Into<Self>) -> Self {
        let other = other.into();
        let value = self.value.max(other.value);
        Self { value, ..Self::select(other.value.gt(self.value), other, self) }
    }

    /// As [`Real::clamp`], with the derivatives.
    #[inline(always)]
    pub fn clamp(self, low: impl Into<Self>, high: impl Into<Self>) -> Self {
        let (low, high) = (low.into(), high.into());
        Self { value: self.value.clamp(low.value, high.value), ..self.max(low).min(high) }
    }

    /// As [`Real::powf`], with the derivatives in the base and in the exponent.
    #[inline(always)]
    pub fn powf(self, exponent: impl Into<Self>) -> Self {
        let (x, exponent) = (self.value, exponent.into());
        let (p, value) = (exponent.value, x.powf(exponent.value));
        let by_base = self.chain_steeply(value, p.eq(0.0).select(0.0, p * x.powf(p - 1.0)));
        let by_exponent = exponent.chain_steeply(value, value.eq(0.0).select(0.0, value * x.ln()));
        Self { value, ..by_base + by_exponent }
    }

    /// As [`Real::sin_cos`], with the derivatives.
    #[inline(always)]
    pub fn sin_cos(self) -> (Self, Self) {
        let (sin, cos) = self.value.sin_cos();
        (self.chain(sin, cos), self.chain(cos, -sin))
    }

    /// As [`Real::sin_cos_pi`], with the derivatives.
    #[inline(always)]
    pub fn sin_cos_pi(self) -> (Self, Self) {
        let (sin, cos) = self.value.sin_cos_pi();
        (self.chain(sin, PI * cos), self.chain(cos, -PI * sin))
    }

    /// 1/x.
    #[inline(always)]
    pub fn recip(self) -> Self {
        Real::recip(self)
    }

    /// As [`Real::powi`].
    #[inline(always)]
    pub fn powi(self, exponent: i32) -> Self {
        Real::powi(self, exponent)
    }

    /// As [`Real::smooth_step`].
    #[inline(always)]
    pub fn smooth_step(self, width: f64) -> Self {
        Real::smooth_step(self, width)
    }
}

macro_rules! inherent {
    ($($(#[$doc:meta])* $kind:ident $name:ident = $scalar:path;)*) => {
        forward! { $($name() -> Self = Dual::$name;)* }
    };
}

impl<const N: usize> Real for Dual<N> {
    function_list!(inherent);
    forward_binary!(Dual);
}

impl<const N: usize> RightOperand for Dual<N> {}
impl<const N: usize> Sealed for Dual<N> {
    type Constant = f64;

    #[inline(always)]
    fn interpolate(self, table: &Table<'_>) -> Self {
        self.chain(wide::interpolate(&self.value, table), wide::slope(&self.value, table))
    }
}
