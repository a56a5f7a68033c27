//! Arithmetic on `Lanes`, with `Lanes` or `f64` on either side.

use crate::Lanes;
use core::iter::{Product, Sum};
use core::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

macro_rules! operator {
    ($Trait:ident $method:ident, $Assign:ident $assign:ident, $sign:tt) => {
        impl $Trait for Lanes {
            type Output = Lanes;
            #[inline(always)]
            fn $method(self, other: Lanes) -> Lanes {
                self.zip(other, |x, y| x $sign y)
            }
        }
        impl $Trait<f64> for Lanes {
            type Output = Lanes;
            #[inline(always)]
            fn $method(self, y: f64) -> Lanes {
                self.map(|x| x $sign y)
            }
        }
        impl $Trait<Lanes> for f64 {
            type Output = Lanes;
            #[inline(always)]
            fn $method(self, other: Lanes) -> Lanes {
                other.map(|y| self $sign y)
            }
        }
        operator!(@borrowed $Trait $method, $sign, Lanes, Lanes);
        operator!(@borrowed $Trait $method, $sign, Lanes, f64);
        operator!(@borrowed $Trait $method, $sign, f64, Lanes);
        operator!(@assign $Assign $assign, $method, Lanes, &Lanes, f64, &f64);
    };
    (@borrowed $Trait:ident $method:ident, $sign:tt, $Left:ty, $Right:ty) => {
        impl $Trait<&$Right> for $Left {
            type Output = Lanes;
            #[inline(always)]
            fn $method(self, other: &$Right) -> Lanes {
                self $sign *other
            }
        }
        impl $Trait<$Right> for &$Left {
            type Output = Lanes;
            #[inline(always)]
            fn $method(self, other: $Right) -> Lanes {
                *self $sign other
            }
        }
        impl $Trait<&$Right> for &$Left {
            type Output = Lanes;
            #[inline(always)]
            fn $method(self, other: &$Right) -> Lanes {
                *self $sign *other
            }
        }
    };
    (@assign $Assign:ident $assign:ident, $method:ident, $($Right:ty),*) => {$(
        impl $Assign<$Right> for Lanes {
            #[inline(always)]
            fn $assign(&mut self, other: $Right) {
                *self = (*self).$method(other);
            }
        }
    )*};
}
operator!(Add add, AddAssign add_assign, +);
operator!(Sub sub, SubAssign sub_assign, -);
operator!(Mul mul, MulAssign mul_assign, *);
operator!(Div div, DivAssign div_assign, /);

impl Neg for Lanes {
    type Output = Lanes;
    #[inline(always)]
    fn neg(self) -> Lanes {
        self.map(|x| -x)
    }
}

impl Neg for &Lanes {
    type Output = Lanes;
    #[inline(always)]
    fn neg(self) -> Lanes {
        -*self
    }
}

macro_rules! fold {
    ($Trait:ident $method:ident, $start:literal, $sign:tt, $($Item:ty),*) => {$(
        impl<'a> $Trait<$Item> for Lanes {
            #[inline(always)]
            fn $method<I: Iterator<Item = $Item>>(items: I) -> Lanes {
                let mut total = Lanes::splat($start);
                for item in items {
                    total $sign item;
                }
                total
            }
        }
    )*};
}
// A sum of `f64` starts from −0 too.
fold!(Sum sum, -0.0, +=, Lanes, &'a Lanes);
fold!(Product product, 1.0, *=, Lanes, &'a Lanes);
