//! Comparisons: of `Lanes`, and in code that is generic over the number.

use crate::functions::jump_list;
use crate::real::{declare_functions, forward, lane_functions, scalar_functions};
use crate::table::look_up_each;
use crate::{Lanes, Mask, Real, exact, wide};
use core::fmt::Debug;
use core::ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign, BitXor, BitXorAssign, Not};

mod sealed {
    pub trait Compare {
        fn look_up_in(self, values: &[f64]) -> Self;
    }
    pub trait Condition {}
    pub trait Operand<T> {
        fn into_number(self) -> T;
    }
}

/// Hands `$expand!` each comparison, with its operator.
macro_rules! comparison_list {
    ($expand:ident) => {
        $expand! {
            /// Whether `self` < `other`. False if either is NaN.
            lt <;
            /// Whether `self` ≤ `other`. False if either is NaN.
            le <=;
            /// Whether `self` > `other`. False if either is NaN.
            gt >;
            /// Whether `self` ≥ `other`. False if either is NaN.
            ge >=;
            /// Whether `self` = `other`. False if either is NaN.
            eq ==;
            /// Whether `self` ≠ `other`. True if either is NaN.
            ne !=;
        }
    };
}

macro_rules! define {
    ($($(#[$doc:meta])* $name:ident $sign:tt;)*) => {$(
        $(#[$doc])*
        #[inline(always)]
        pub fn $name(self, other: impl Into<Self>) -> Mask {
            let other = other.into();
            Mask::from_fn(|lane| self.as_array()[lane] $sign other.as_array()[lane])
        }
    )*};
}

impl Lanes {
    comparison_list!(define);

    /// Whether the value is NaN.
    #[inline(always)]
    pub fn is_nan(self) -> Mask {
        self.ne(self)
    }

    /// Whether the value is neither infinite nor NaN.
    #[inline(always)]
    pub fn is_finite(self) -> Mask {
        self.abs().lt(f64::INFINITY)
    }
}

macro_rules! declare {
    ($($(#[$doc:meta])* $name:ident $sign:tt;)*) => {$(
        $(#[$doc])*
        fn $name(self, other: impl Operand<Self>) -> Self::Mask;
    )*};
}

/// A [`Real`] that can be compared and rounded. An `f64` gives a `bool`, and [`Lanes`] give a [`Mask`].
///
/// It is a trait of its own because a comparison makes a function jump, and a derivative taken
/// along each sample misses the jump. A function that compares says so in its bound. A comparison
/// can also [hide a NaN](Mask#a-comparison-can-hide-a-nan).
///
/// ```
/// use lane_math::{Compare, Condition, Lanes};
///
/// fn knock_out<T: Compare>(peak: T, payoff: T) -> T {
///     peak.ge(120.0).select(0.0, payoff)
/// }
/// assert_eq!(knock_out(110.0, 7.0), 7.0);
/// assert!(knock_out(Lanes::splat(130.0), Lanes::splat(7.0)).eq(0.0).all());
/// ```
pub trait Compare: Real + Operand<Self> + sealed::Compare {
    /// What a comparison gives.
    type Mask: Condition<Number = Self>;

    comparison_list!(declare);
    jump_list!(declare_functions);

    /// The size of `self` with the sign of `sign`, or NaN if either is NaN.
    #[must_use]
    fn copysign(self, sign: impl Into<Self>) -> Self;

    /// Whether the value is NaN.
    #[inline(always)]
    fn is_nan(self) -> Self::Mask {
        self.ne(self)
    }

    /// Whether the value is neither infinite nor NaN.
    #[inline(always)]
    fn is_finite(self) -> Self::Mask {
        self.abs().lt(f64::INFINITY)
    }
}

macro_rules! scalar {
    ($($(#[$doc:meta])* $name:ident $sign:tt;)*) => {$(
        #[inline(always)]
        fn $name(self, other: impl Operand<Self>) -> bool {
            self $sign other.into_number()
        }
    )*};
}

impl Compare for f64 {
    type Mask = bool;
    comparison_list!(scalar);
    jump_list!(scalar_functions);
    forward! { copysign(sign) -> Self = exact::copysign; }
}

macro_rules! inherent {
    ($($(#[$doc:meta])* $name:ident $sign:tt;)*) => {$(
        #[inline(always)]
        fn $name(self, other: impl Operand<Self>) -> Mask {
            Lanes::$name(self, other.into_number())
        }
    )*};
}

impl Compare for Lanes {
    type Mask = Mask;
    comparison_list!(inherent);
    jump_list!(lane_functions);
    forward! { copysign(sign) -> Self = Lanes::copysign; }
}

impl sealed::Compare for f64 {
    #[inline(always)]
    fn look_up_in(self, values: &[f64]) -> Self {
        look_up_each(values, &[self])[0]
    }
}

impl sealed::Compare for Lanes {
    #[inline(always)]
    fn look_up_in(self, values: &[f64]) -> Self {
        wide::look_up(&self, values)
    }
}

/// What a `T` can be compared with: a `T`, an `f64` or an `&f64`.
///
/// With [`Compare`] in scope, `x.lt(&y)` on two `f64` finds its method before that of `PartialOrd`.
/// The reference is accepted so that such code keeps its meaning.
pub trait Operand<T>: sealed::Operand<T> {}

impl<T: Real> Operand<T> for f64 {}
impl<T: Real> sealed::Operand<T> for f64 {
    #[inline(always)]
    fn into_number(self) -> T {
        T::from(self)
    }
}

impl<T: Real> Operand<T> for &f64 {}
impl<T: Real> sealed::Operand<T> for &f64 {
    #[inline(always)]
    fn into_number(self) -> T {
        T::from(*self)
    }
}

impl Operand<Lanes> for Lanes {}
impl sealed::Operand<Lanes> for Lanes {
    #[inline(always)]
    fn into_number(self) -> Lanes {
        self
    }
}

/// The result of a comparison in generic code: a `bool` or a [`Mask`].
pub trait Condition:
    Copy
    + Debug
    + Default
    + Send
    + Sync
    + From<bool>
    + Not<Output = Self>
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + BitXor<Output = Self>
    + BitAndAssign
    + BitOrAssign
    + BitXorAssign
    + sealed::Condition
{
    /// The number that was compared.
    type Number: Real;

    /// `if_true` where the condition holds, and `if_false` elsewhere, as [`Mask::select`].
    fn select(
        self,
        if_true: impl Into<Self::Number>,
        if_false: impl Into<Self::Number>,
    ) -> Self::Number;

    /// 1 where the condition holds, and 0 elsewhere.
    #[inline(always)]
    fn indicator(self) -> Self::Number {
        self.select(1.0, 0.0)
    }

    /// Whether it holds in some lane, as [`Mask::any`].
    fn any(self) -> bool;

    /// Whether it holds in every lane, as [`Mask::all`].
    #[inline(always)]
    fn all(self) -> bool {
        !(!self).any()
    }
}

impl sealed::Condition for bool {}
impl Condition for bool {
    type Number = f64;

    #[inline(always)]
    fn select(self, if_true: impl Into<f64>, if_false: impl Into<f64>) -> f64 {
        if self { if_true.into() } else { if_false.into() }
    }

    #[inline(always)]
    fn any(self) -> bool {
        self
    }
}

impl sealed::Condition for Mask {}
impl Condition for Mask {
    type Number = Lanes;

    #[inline(always)]
    fn select(self, if_true: impl Into<Lanes>, if_false: impl Into<Lanes>) -> Lanes {
        Mask::select(self, if_true, if_false)
    }

    #[inline(always)]
    fn any(self) -> bool {
        Mask::any(self)
    }
}
