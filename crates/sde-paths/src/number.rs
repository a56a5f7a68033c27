//! The numbers that a path is made of.

use estimators::lanes::{Arithmetic, Dual, Lanes, Real};
use estimators::model::Outputs;
use std::ops::{Add, Div, Mul, Sub};

/// Says, for every user of a trait that has it as a supertrait, that an `f64` can stand on the left of an
/// `N`. A `where` clause would have to be repeated by each of them.
#[doc(hidden)]
pub trait OnTheRight<N>:
    Constant<Is = f64> + Constant<Is: Arithmetic<N, N> + for<'a> Arithmetic<&'a N, N>>
{
}

impl<T, N> OnTheRight<N> for T where f64: Arithmetic<N, N> + for<'a> Arithmetic<&'a N, N> {}

#[doc(hidden)]
pub trait Constant {
    type Is;
}

impl<T> Constant for T {
    type Is = f64;
}

/// What a process's parameters are: `f64`, or [`Dual`] for derivatives in them.
///
/// A function that is generic over it makes one model for both. The trait is sealed.
pub trait Parameter: Real + OnTheRight<<Self as Parameter>::Number> {
    /// What a path with such parameters is made of: [`Lanes`], or `Dual` again.
    type Number: Number
        + From<Self>
        + Add<Self, Output = Self::Number>
        + Sub<Self, Output = Self::Number>
        + Mul<Self, Output = Self::Number>
        + Div<Self, Output = Self::Number>;

    /// The parameter as a number of a path. It is needed only on the left of an operator.
    #[inline(always)]
    fn number(self) -> Self::Number {
        self.into()
    }

    /// The value, without any derivatives.
    #[doc(hidden)]
    fn plain(self) -> f64;

    /// Its first derivative that is not 0.
    #[doc(hidden)]
    fn dependence(self) -> Option<f64>;
}

impl Parameter for f64 {
    type Number = Lanes;

    #[inline(always)]
    fn plain(self) -> f64 {
        self
    }

    fn dependence(self) -> Option<f64> {
        None
    }
}

impl<const N: usize> Parameter for Dual<N> {
    type Number = Self;

    #[inline(always)]
    fn plain(self) -> f64 {
        self.value().as_array()[0]
    }

    fn dependence(self) -> Option<f64> {
        self.derivatives().iter().map(|lanes| lanes.as_array()[0]).find(|&slope| slope != 0.0)
    }
}

/// A value of 32 paths: [`Lanes`], or [`Dual`] if it has derivatives. The trait is sealed.
pub trait Number:
    Real
    + Difference
    + From<Lanes>
    + Add<Lanes, Output = Self>
    + Sub<Lanes, Output = Self>
    + Mul<Lanes, Output = Self>
    + Div<Lanes, Output = Self>
{
    /// The value, without any derivatives. Whatever is computed from it counts as a constant.
    fn value(&self) -> Lanes;
}

impl Number for Lanes {
    #[inline(always)]
    fn value(&self) -> Lanes {
        *self
    }
}

impl<const N: usize> Number for Dual<N> {
    #[inline(always)]
    fn value(&self) -> Lanes {
        Dual::value(self)
    }
}

/// What a payoff must return for multilevel Monte Carlo: a [`Number`], or an array of [`Lanes`]. For
/// an event, return its `indicator()`.
pub trait Difference: Outputs<Lanes> {
    /// Each output, less that of `other`.
    #[doc(hidden)]
    fn less(self, other: Self) -> Self;
}

impl Difference for Lanes {
    #[inline(always)]
    fn less(self, other: Self) -> Self {
        self - other
    }
}

impl<const N: usize> Difference for Dual<N> {
    #[inline(always)]
    fn less(self, other: Self) -> Self {
        self - other
    }
}

impl<const N: usize> Difference for [Lanes; N] {
    #[inline(always)]
    fn less(mut self, other: Self) -> Self {
        self.iter_mut().zip(&other).for_each(|(own, other)| *own -= other);
        self
    }
}
