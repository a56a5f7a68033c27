//! The trait that lets one function serve every kind of number.

use crate::functions::function_list;
use crate::{Lanes, Table, exact, wide};
use core::fmt::Debug;
use core::iter::{Product, Sum};
use core::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

pub(crate) mod sealed {
    use super::{Add, Div, Mul, Sub, Table};

    pub trait Sealed: Sized {
        /// Always `f64`. A bound on a supertrait's type holds wherever `Real` does, and a `where`
        /// clause on `f64` would have to be repeated by every user.
        type Constant;

        fn interpolate(self, table: &Table<'_>) -> Self;
    }

    /// A number that may stand on the right of an `f64`.
    ///
    /// With the bound for `Self` alone, the compiler would take whatever follows `2.0 *` in generic
    /// code for a `Self`, and refuse an `f64`. The bound for `&Self` makes it look first. And were
    /// these bounds on `Real` itself, a user could not declare `type State: Real`.
    pub trait RightOperand:
        Sealed<Constant = f64>
        + Sealed<Constant: Arithmetic<Self, Self> + for<'a> Arithmetic<&'a Self, Self>>
    {
    }

    /// The four operations with a `T` on the right.
    pub trait Arithmetic<T, Out>:
        Add<T, Output = Out> + Sub<T, Output = Out> + Mul<T, Output = Out> + Div<T, Output = Out>
    {
    }

    impl<Left, T, Out> Arithmetic<T, Out> for Left where
        Left: Add<T, Output = Out>
            + Sub<T, Output = Out>
            + Mul<T, Output = Out>
            + Div<T, Output = Out>
    {
    }
}
use sealed::{RightOperand, Sealed};

macro_rules! declare_functions {
    ($($(#[$doc:meta])* $kind:ident $name:ident = $scalar:path;)*) => {$(
        $(#[$doc])*
        #[must_use]
        fn $name(self) -> Self;
    )*};
}

/// A number that a model can be written in: `f64`, [`Lanes`] or [`Dual`](crate::Dual).
///
/// The four operations take `Self` or `f64` on either side, and `T::from` makes a constant. Each
/// lane of `Lanes` gets the bits that `f64` gets, on every CPU. Its functions are continuous:
/// comparisons and rounding are in [`Compare`](crate::Compare). The trait is sealed, so that it can gain methods.
///
/// ```
/// use lane_math::{Lanes, Real};
///
/// fn logistic<T: Real>(x: T) -> T {
///     1.0 / (1.0 + (-x).exp())
/// }
/// assert!(logistic(Lanes::splat(0.3)).eq(logistic(0.3)).all());
/// ```
///
/// An `f64` can stand on the left of a type parameter, but not of an associated type such as
/// `M::State`. There write `x * 2.0`, or call a function that is generic over `T`.
///
/// # On a plain `f64`
///
/// Outside generic code, Rust prefers the methods of `f64` itself. There `x.exp()` is the
/// platform's, whose last bits differ between systems, and `x.max(0.0)` drops a NaN. This holds for
/// an `f64` parameter of a generic function too. Write `Real::exp(x)` to get the portable one.
pub trait Real:
    Copy
    + Debug
    + Default
    + Send
    + Sync
    + 'static
    + From<f64>
    + Neg<Output = Self>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Add<f64, Output = Self>
    + Sub<f64, Output = Self>
    + Mul<f64, Output = Self>
    + Div<f64, Output = Self>
    + AddAssign
    + SubAssign
    + MulAssign
    + DivAssign
    + AddAssign<f64>
    + SubAssign<f64>
    + MulAssign<f64>
    + DivAssign<f64>
    + Sum
    + Product
    + RightOperand
{
    function_list!(declare_functions);

    /// The smaller value, or NaN if either is NaN. Of two zeros it gives `self`.
    #[must_use]
    fn min(self, other: impl Into<Self>) -> Self;

    /// The larger value, or NaN if either is NaN. Of two zeros it gives `self`.
    #[must_use]
    fn max(self, other: impl Into<Self>) -> Self;

    /// The value held to an interval. It is NaN if any argument is, or if `low` exceeds `high`.
    #[must_use]
    fn clamp(self, low: impl Into<Self>, high: impl Into<Self>) -> Self;

    /// xʸ, as [`special_fns::pow`].
    #[must_use]
    fn powf(self, exponent: impl Into<Self>) -> Self;

    /// (sin x, cos x), as [`special_fns::sin_cos`].
    #[must_use]
    fn sin_cos(self) -> (Self, Self);

    /// (sin πx, cos πx), as [`special_fns::sin_cos_pi`].
    #[must_use]
    fn sin_cos_pi(self) -> (Self, Self);

    /// A step from 0 to 1 at x = 0, smoothed over about `width` on each side: Φ(x/`width`). It is NaN
    /// unless the width is positive.
    ///
    /// In the place of a comparison, it keeps [derivatives](crate::Dual#jumps) right. Its mean is that
    /// of a sharp step of x plus normal noise, so the bias falls as `width`², while the variance of
    /// the derivatives grows as 1/`width`.
    #[must_use]
    #[inline(always)]
    fn smooth_step(self, width: f64) -> Self {
        (self / if width > 0.0 { width } else { f64::NAN }).normal_cdf()
    }

    /// 1/x.
    #[must_use]
    #[inline(always)]
    fn recip(self) -> Self {
        1.0 / self
    }

    /// xⁿ by repeated squaring, and 1/x⁻ⁿ for a negative n.
    ///
    /// The error can reach |n| ulp, and the result is 0 where x⁻ⁿ overflows. [`powf`](Self::powf) is
    /// slower and has neither fault.
    #[must_use]
    #[inline(always)]
    fn powi(self, exponent: i32) -> Self {
        let Some(top_bit) = exponent.unsigned_abs().checked_ilog2() else { return Self::from(1.0) };
        let mut power = self;
        for bit in (0..top_bit).rev() {
            power *= power;
            if exponent.unsigned_abs() >> bit & 1 == 1 {
                power *= self;
            }
        }
        if exponent < 0 { power.recip() } else { power }
    }
}

macro_rules! scalar_functions {
    ($($(#[$doc:meta])* $kind:ident $name:ident = $scalar:path;)*) => {$(
        #[inline(always)]
        fn $name(self) -> Self {
            $scalar(self)
        }
    )*};
}

/// Implements the functions of several arguments or values, by those named.
macro_rules! forward {
    ($($name:ident($($argument:ident),*) -> $Out:ty = $function:path;)*) => {$(
        #[inline(always)]
        fn $name(self $(, $argument: impl Into<Self>)*) -> $Out {
            $function(self $(, $argument.into())*)
        }
    )*};
}

pub(crate) use forward;

/// Implements those by the methods of a type.
macro_rules! forward_binary {
    ($type:ident) => {
        forward! {
            min(other) -> Self = $type::min;
            max(other) -> Self = $type::max;
            clamp(low, high) -> Self = $type::clamp;
            powf(exponent) -> Self = $type::powf;
            sin_cos() -> (Self, Self) = $type::sin_cos;
            sin_cos_pi() -> (Self, Self) = $type::sin_cos_pi;
        }
    };
}
pub(crate) use forward_binary;

impl Real for f64 {
    function_list!(scalar_functions);
    forward! {
        min(other) -> Self = exact::min;
        max(other) -> Self = exact::max;
        clamp(low, high) -> Self = exact::clamp;
        powf(exponent) -> Self = special_fns::pow;
        sin_cos() -> (Self, Self) = special_fns::sin_cos;
        sin_cos_pi() -> (Self, Self) = special_fns::sin_cos_pi;
    }
}

macro_rules! lane_functions {
    ($($(#[$doc:meta])* $kind:ident $name:ident = $scalar:path;)*) => {
        forward! { $($name() -> Self = Lanes::$name;)* }
    };
}

pub(crate) use {declare_functions, lane_functions, scalar_functions};

impl Real for Lanes {
    function_list!(lane_functions);
    forward_binary!(Lanes);
}

impl RightOperand for f64 {}
impl Sealed for f64 {
    type Constant = f64;

    #[inline(always)]
    fn interpolate(self, table: &Table<'_>) -> Self {
        table.at_each(&[self])[0]
    }
}

impl RightOperand for Lanes {}
impl Sealed for Lanes {
    type Constant = f64;

    #[inline(always)]
    fn interpolate(self, table: &Table<'_>) -> Self {
        wide::interpolate(&self, table)
    }
}
