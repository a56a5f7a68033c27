//! One truth value for each lane, and the comparisons that give them.

use crate::{LANES, Lanes};
use core::fmt;
use core::ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign, BitXor, BitXorAssign, Not};

/// One `bool` for each lane. With [`select`](Self::select), it takes the place of `if`.
///
/// ```
/// use lane_math::Lanes;
///
/// let x = Lanes::from_fn(|lane| lane as f64);
/// let inside = x.gt(0.0) & x.le(2.0);
/// assert_eq!(inside.to_bits(), 0b110);
/// assert_eq!(inside.select(1.0 / x, 0.0).as_array()[..4], [0.0, 1.0, 0.5, 0.0]);
/// ```
///
/// # A comparison can hide a NaN
///
/// Every comparison with NaN is false, but `ne`. So if a model's state has gone wrong,
/// `spot.gt(strike).select(spot - strike, 0.0)` is a plausible 0, and nothing is reported. Prefer
/// `(spot - strike).max(0.0)`, which passes the NaN on, or put it back with
/// `spot.is_nan().select(f64::NAN, payoff)`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[repr(align(64))]
#[must_use]
pub struct Mask([u64; LANES]);

impl Mask {
    /// `value` in every lane.
    #[inline(always)]
    pub const fn splat(value: bool) -> Self {
        Self([(value as u64).wrapping_neg(); LANES])
    }

    /// `value(i)` in lane i. The calls are in order, from lane 0.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn from_fn(mut value: impl FnMut(usize) -> bool) -> Self {
        let mut out = Self::splat(false);
        for lane in 0..LANES {
            out.0[lane] = u64::from(value(lane)).wrapping_neg();
        }
        out
    }

    /// Bit i in lane i. Bits from [`LANES`] on are ignored.
    #[inline(always)]
    pub fn from_bits(bits: u64) -> Self {
        Self::from_fn(|lane| bits & 1 << lane != 0)
    }

    /// Lane i in bit i. Bits from [`LANES`] on are 0.
    #[inline(always)]
    pub fn to_bits(self) -> u64 {
        let mut bytes = [0; LANES];
        for (byte, &lane) in bytes.iter_mut().zip(&self.0) {
            *byte = lane as u8;
        }
        // Passing through memory keeps the work below from breaking up the caller's vectors.
        let bytes = core::hint::black_box(&bytes);
        let mut bits = 0;
        for (group, bytes) in bytes.as_chunks().0.iter().enumerate() {
            // Byte i keeps its bit i, and the product adds all the bytes in the highest.
            let spread = u64::from_le_bytes(*bytes) & 0x8040_2010_0804_0201;
            bits |= (spread.wrapping_mul(0x0101_0101_0101_0101) >> 56) << (8 * group);
        }
        bits
    }

    /// Whether some lane is true. Use it to end a loop or skip work, never to choose a value: that
    /// would tie each sample to the others.
    #[inline(always)]
    pub fn any(self) -> bool {
        let mut any = 0;
        for lane in 0..LANES {
            any |= self.0[lane];
        }
        any != 0
    }

    /// Whether every lane is true. The caution of [`any`](Self::any) applies.
    #[inline(always)]
    pub fn all(self) -> bool {
        !(!self).any()
    }

    /// `if_true` in the true lanes, and `if_false` in the others. A NaN that is not chosen is gone.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn select(self, if_true: impl Into<Lanes>, if_false: impl Into<Lanes>) -> Lanes {
        let (if_true, if_false) = (if_true.into(), if_false.into());
        Lanes::from_fn(
            #[inline(always)]
            |lane| {
                let (x, y) = (if_true.as_array()[lane], if_false.as_array()[lane]);
                core::hint::select_unpredictable((self.0[lane] as i64) < 0, x, y)
            },
        )
    }

    /// 1 in the true lanes, and 0 in the others.
    #[inline(always)]
    pub fn indicator(self) -> Lanes {
        self.select(1.0, 0.0)
    }
}

impl Default for Mask {
    /// False in every lane.
    #[inline(always)]
    fn default() -> Self {
        Self::splat(false)
    }
}

impl From<bool> for Mask {
    #[inline(always)]
    fn from(value: bool) -> Self {
        Self::splat(value)
    }
}

impl fmt::Debug for Mask {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bits = self.to_bits();
        f.debug_list().entries((0..LANES).map(|lane| bits >> lane & 1 == 1)).finish()
    }
}

macro_rules! operator {
    ($Trait:ident $method:ident, $Assign:ident $assign:ident) => {
        impl $Assign for Mask {
            #[inline(always)]
            fn $assign(&mut self, other: Self) {
                for lane in 0..LANES {
                    self.0[lane].$assign(other.0[lane]);
                }
            }
        }
        impl $Trait for Mask {
            type Output = Self;
            #[inline(always)]
            fn $method(mut self, other: Self) -> Self {
                self.$assign(other);
                self
            }
        }
    };
}
operator!(BitAnd bitand, BitAndAssign bitand_assign);
operator!(BitOr bitor, BitOrAssign bitor_assign);
operator!(BitXor bitxor, BitXorAssign bitxor_assign);

impl Not for Mask {
    type Output = Self;
    #[inline(always)]
    fn not(self) -> Self {
        self ^ Self::splat(true)
    }
}
