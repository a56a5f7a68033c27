//! A sum of floats that does not depend on their order, after Demmel and Nguyen's binned sums.
//!
//! Each term is cut into digits of 32 bits, at places that are the same for all terms. Digits add as
//! integers, with no carry, and only the three highest places that any term reaches are kept. So each
//! term loses less than the last bit of the greatest, and there is room for 2³¹ terms.

use crate::wire::{Reader, Writer};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Fixed {
    /// The lowest first. It counts units of 2^(32 × `place` − 1075).
    digits: [i64; 3],
    place: u32,
}

impl Fixed {
    /// An infinite or NaN term is taken for one that is just too large for a float.
    #[inline(always)]
    pub(super) fn of(term: f64) -> Self {
        let (bits, sign) = (term.to_bits(), 1 | term.to_bits().cast_signed() >> 63);
        let exponent = (bits >> 52) as u32 & 0x7ff;
        let mantissa = bits & ((1 << 52) - 1) | u64::from(exponent > 0) << 52;
        let wide = u128::from(mantissa) << (exponent.max(1) % 32);
        let digits = [0, 32, 64].map(|low| sign * i64::from((wide >> low) as u32));
        Self { digits, place: exponent / 32 }
    }

    #[inline(always)]
    pub(super) fn add(&mut self, other: Self) {
        let place = self.place.max(other.place);
        let [own, other] = [*self, other].map(|Self { digits: [a, b, c], place: from }| {
            let (padded, skipped) = ([a, b, c, 0, 0, 0], (place - from).min(3) as usize);
            [0, 1, 2].map(|i| padded[skipped + i])
        });
        *self = Self { digits: [0, 1, 2].map(|i| own[i].wrapping_add(other[i])), place };
    }

    pub(super) fn value(self) -> f64 {
        let power = |exponent: i32| f64::from_bits(((1023 + exponent) as u64) << 52);
        let [low, middle, high] = self.digits.map(|digit| digit as f64);
        let (units, half) = (high * power(64) + middle * power(32) + low, 16 * self.place as i32);
        units * power(half - 537) * power(half - 538)
    }

    pub(super) fn encode(self, out: &mut Writer) {
        self.digits.into_iter().for_each(|digit| out.u64(digit.cast_unsigned()));
        out.u64(self.place.into());
    }

    pub(super) fn decode(input: &mut Reader<'_>) -> Option<Self> {
        let digits = [input.u64()?, input.u64()?, input.u64()?].map(u64::cast_signed);
        Some(Self { digits, place: input.u64().filter(|&place| place < 64)? as u32 })
    }
}
