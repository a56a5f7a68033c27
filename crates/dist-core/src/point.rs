//! The types that laws live on.

use crate::Number;

mod sealed {
    pub trait Sealed {}
    impl Sealed for f64 {}
    impl Sealed for bool {}
}

/// A type of number that a law lives on: `f64` for continuous laws, an integer for discrete ones.
///
/// The trait is sealed.
pub trait Point: Copy + PartialOrd + Into<Number> + sealed::Sealed {
    /// What a quantile function returns: an `f64` is NaN where an integer is `None`.
    type Quantile: Copy;

    /// Whether the type is one of integers, so that every law on it is discrete.
    const INTEGER: bool;

    /// The value that is no number, if the type has one.
    const NAN: Option<Self> = None;

    /// The point that a quantile function returned, unless it had none.
    fn from_quantile(quantile: Self::Quantile) -> Option<Self>;

    /// A point, or its absence, as a quantile function returns it.
    fn to_quantile(point: Option<Self>) -> Self::Quantile;

    /// The nearest `f64`.
    fn to_f64(self) -> f64;

    /// The next value of the type below this one, if there is one.
    fn previous(self) -> Option<Self>;

    /// The next value of the type above this one, if there is one.
    fn next(self) -> Option<Self>;

    /// The place of a value in the order of its type. Neighbours differ by 1.
    fn ordinal(self) -> i128;

    /// The value with this [`ordinal`](Self::ordinal), or the nearest that the type has.
    fn from_ordinal(ordinal: i128) -> Self;
}

impl Point for f64 {
    type Quantile = f64;
    const INTEGER: bool = false;
    const NAN: Option<f64> = Some(f64::NAN);

    #[inline]
    fn from_quantile(quantile: f64) -> Option<f64> {
        (!quantile.is_nan()).then_some(quantile)
    }

    #[inline]
    fn to_quantile(point: Option<f64>) -> f64 {
        point.unwrap_or(f64::NAN)
    }

    #[inline]
    fn to_f64(self) -> f64 {
        self
    }

    #[inline]
    fn previous(self) -> Option<f64> {
        (self > f64::NEG_INFINITY).then(|| self.next_down())
    }

    #[inline]
    fn next(self) -> Option<f64> {
        (self < f64::INFINITY).then(|| self.next_up())
    }

    #[inline]
    fn ordinal(self) -> i128 {
        let magnitude = i128::from(self.abs().to_bits());
        if self < 0.0 { -magnitude } else { magnitude }
    }

    #[inline]
    fn from_ordinal(ordinal: i128) -> f64 {
        let bits = ordinal.unsigned_abs().min(f64::INFINITY.to_bits().into());
        if ordinal < 0 { -f64::from_bits(bits as u64) } else { f64::from_bits(bits as u64) }
    }
}

macro_rules! integer_point {
    ($($integer:ty),*) => {$(
        impl sealed::Sealed for $integer {}

        impl Point for $integer {
            type Quantile = Option<Self>;
            const INTEGER: bool = true;

            #[inline]
            fn from_quantile(quantile: Option<Self>) -> Option<Self> {
                quantile
            }

            #[inline]
            fn to_quantile(point: Option<Self>) -> Option<Self> {
                point
            }

            #[inline]
            fn to_f64(self) -> f64 {
                self as f64
            }

            #[inline]
            fn previous(self) -> Option<Self> {
                self.checked_sub(1)
            }

            #[inline]
            fn next(self) -> Option<Self> {
                self.checked_add(1)
            }

            #[inline]
            fn ordinal(self) -> i128 {
                self as i128
            }

            #[inline]
            fn from_ordinal(ordinal: i128) -> Self {
                ordinal.clamp(Self::MIN as i128, Self::MAX as i128) as Self
            }
        }
    )*};
}
integer_point!(i32, i64, u32, u64, usize);

/// `false` is 0 and `true` is 1.
impl Point for bool {
    type Quantile = Option<bool>;
    const INTEGER: bool = true;

    #[inline]
    fn from_quantile(quantile: Option<bool>) -> Option<bool> {
        quantile
    }

    #[inline]
    fn to_quantile(point: Option<bool>) -> Option<bool> {
        point
    }

    #[inline]
    fn to_f64(self) -> f64 {
        self.into()
    }

    #[inline]
    fn previous(self) -> Option<bool> {
        self.then_some(false)
    }

    #[inline]
    fn next(self) -> Option<bool> {
        (!self).then_some(true)
    }

    #[inline]
    fn ordinal(self) -> i128 {
        self.into()
    }

    #[inline]
    fn from_ordinal(ordinal: i128) -> bool {
        ordinal > 0
    }
}
