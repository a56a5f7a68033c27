//! Arithmetic on `Dual`, with `Dual`, `Lanes` or `f64` on either side.

// The rules for products and quotients mix the operators.
#![allow(clippy::suspicious_arithmetic_impl)]

use super::Dual;
use crate::Lanes;
use core::iter::{Product, Sum};
use core::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

impl<const N: usize> Dual<N> {
    /// A function of two numbers, given its value, and its derivative from theirs.
    #[inline(always)]
    fn join(mut self, other: &Self, value: Lanes, rule: impl Fn(Lanes, Lanes) -> Lanes) -> Self {
        self.value = value;
        for (own, other) in self.derivatives.iter_mut().zip(&other.derivatives) {
            *own = rule(*own, *other);
        }
        self
    }
}

macro_rules! operator {
    ($Trait:ident $method:ident, |$x:ident: $Left:ty, $y:ident: $Right:ty| $body:expr) => {
        impl<const N: usize> $Trait<$Right> for $Left {
            type Output = Dual<N>;
            #[inline(always)]
            fn $method(self, $y: $Right) -> Dual<N> {
                let $x = self;
                $body
            }
        }
        impl<const N: usize> $Trait<&$Right> for $Left {
            type Output = Dual<N>;
            #[inline(always)]
            fn $method(self, other: &$Right) -> Dual<N> {
                self.$method(*other)
            }
        }
    };
}

operator!(Add add, |x: Dual<N>, y: Dual<N>| x.join(&y, x.value + y.value, Lanes::add));
operator!(Sub sub, |x: Dual<N>, y: Dual<N>| x.join(&y, x.value - y.value, Lanes::sub));
operator!(Mul mul, |x: Dual<N>, y: Dual<N>| {
    x.join(&y, x.value * y.value, #[inline(always)] |dx, dy| dx * y.value + x.value * dy)
});
operator!(Div div, |x: Dual<N>, y: Dual<N>| {
    let (quotient, scale) = (x.value / y.value, y.value.recip());
    x.join(&y, quotient, #[inline(always)] |dx, dy| (dx - quotient * dy) * scale)
});

macro_rules! with_constants {
    ($($C:ty),*) => {$(
        operator!(Add add, |x: Dual<N>, c: $C| Dual { value: x.value + c, ..x });
        operator!(Add add, |c: $C, x: Dual<N>| Dual { value: c + x.value, ..x });
        operator!(Sub sub, |x: Dual<N>, c: $C| Dual { value: x.value - c, ..x });
        operator!(Sub sub, |c: $C, x: Dual<N>| Dual { value: c - x.value, ..-x });
        operator!(Mul mul, |x: Dual<N>, c: $C| x.chain(x.value * c, c.into()));
        operator!(Mul mul, |c: $C, x: Dual<N>| x.chain(c * x.value, c.into()));
        operator!(Div div, |x: Dual<N>, c: $C| x.chain(x.value / c, (1.0 / c).into()));
        operator!(Div div, |c: $C, x: Dual<N>| {
            let quotient = c / x.value;
            x.chain(quotient, -quotient / x.value)
        });
    )*};
}
with_constants!(Lanes, f64);

macro_rules! assigning {
    ($($Assign:ident $assign:ident $Trait:ident $method:ident),*) => {$(
        impl<const N: usize, T> $Assign<T> for Dual<N>
        where
            Self: $Trait<T, Output = Self>,
        {
            #[inline(always)]
            fn $assign(&mut self, other: T) {
                *self = (*self).$method(other);
            }
        }
    )*};
}
assigning!(
    AddAssign add_assign Add add, SubAssign sub_assign Sub sub,
    MulAssign mul_assign Mul mul, DivAssign div_assign Div div
);

impl<const N: usize> Neg for Dual<N> {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        self.chain(-self.value, (-1.0).into())
    }
}

impl<const N: usize> Sum for Dual<N> {
    #[inline(always)]
    fn sum<I: Iterator<Item = Self>>(items: I) -> Self {
        items.fold((-0.0).into(), Add::add)
    }
}

impl<const N: usize> Product for Dual<N> {
    #[inline(always)]
    fn product<I: Iterator<Item = Self>>(items: I) -> Self {
        items.fold(1.0.into(), Mul::mul)
    }
}
