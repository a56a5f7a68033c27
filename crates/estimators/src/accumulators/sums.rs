//! The arithmetic under the accumulators: means that keep their digits, squares that keep their
//! range, and sums in one order on every CPU.

use crate::wire::{Reader, Writer};

/// The most values that are summarised at a time. Another count would give other bits.
pub(crate) const CHUNK: usize = 1024;

/// Term `i` of a sum goes to partial sum `i % LANES`. Another count would give other bits.
pub(crate) const LANES: usize = 16;

/// Adds the partial sums by halves.
#[inline(always)]
fn total(mut lanes: [f64; LANES]) -> f64 {
    for half in [8, 4, 2, 1] {
        for i in 0..half {
            lanes[i] += lanes[i + half];
        }
    }
    lanes[0]
}

/// The sums of both results of `terms` over the pairs of `a` and `b`, which are equally long.
#[inline(always)]
pub(crate) fn sum_pairs(a: &[f64], b: &[f64], terms: impl Fn(f64, f64) -> [f64; 2]) -> [f64; 2] {
    let (mut first, mut second) = ([0.0; LANES], [0.0; LANES]);
    let ((a_rows, a_rest), (b_rows, b_rest)) = (a.as_chunks::<LANES>(), b.as_chunks::<LANES>());
    for (a, b) in a_rows.iter().zip(b_rows) {
        for i in 0..LANES {
            let [x, y] = terms(a[i], b[i]);
            first[i] += x;
            second[i] += y;
        }
    }
    // Passing through memory keeps the order of the last additions from shaping the loop above.
    let (mut first, mut second) = std::hint::black_box((first, second));
    for (i, (&a, &b)) in a_rest.iter().zip(b_rest).enumerate() {
        let [x, y] = terms(a, b);
        first[i] += x;
        second[i] += y;
    }
    [total(first), total(second)]
}

/// The sum of `values`, in the order of [`sum_pairs`].
#[inline(always)]
pub(crate) fn sum(values: &[f64]) -> f64 {
    sum_pairs(
        values,
        values,
        #[inline(always)]
        |x, _| [x, 0.0],
    )[0]
}

/// A number close to the mean of `values`, and equal to them if they are all the same.
#[inline(always)]
pub(super) fn centre(values: &[f64]) -> f64 {
    let first = values[0];
    let [sum, _] = sum_pairs(
        values,
        values,
        #[inline(always)]
        |x, _| [x - first, 0.0],
    );
    first + sum / values.len() as f64
}

/// A mean as the sum of two floats. A single float near 10¹² would blur every deviation from it by
/// 10⁻⁴, which is where Welford's update loses its digits.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Mean {
    high: f64,
    low: f64,
}

impl Mean {
    /// `a + b` exactly, by Knuth's two-sum.
    #[inline(always)]
    pub(super) fn sum(a: f64, b: f64) -> Self {
        let high = a + b;
        let part = high - a;
        Self { high, low: (a - (high - part)) + (b - part) }
    }

    #[inline(always)]
    pub(super) fn value(self) -> f64 {
        self.high
    }

    pub(super) fn times(self, factor: f64) -> Self {
        Self::sum(self.high * factor, self.low * factor)
    }

    /// Becomes the mean of `count` values at `self` and `other_count` at `other`. Returns how far
    /// `other` was above `self`.
    #[inline(always)]
    pub(super) fn pool(&mut self, count: u64, other: Self, other_count: u64) -> f64 {
        let gap = (other.high - self.high) + (other.low - self.low);
        // The mean of the larger group moves less, so it takes the smaller rounding error.
        let (base, pull) = if count >= other_count {
            (*self, other_count as f64)
        } else {
            (other, -(count as f64))
        };
        *self = Self::sum(base.high, base.low + gap * (pull / (count as f64 + other_count as f64)));
        gap
    }

    pub(super) fn encode(self, out: &mut Writer) {
        out.f64(self.high);
        out.f64(self.low);
    }

    pub(super) fn decode(input: &mut Reader<'_>) -> Option<Self> {
        Some(Self { high: input.f64()?, low: input.f64()? })
    }
}

/// The weight of the squared gap between two groups' means in their pooled sum of squares (Chan,
/// Golub and LeVeque, 1979).
#[inline(always)]
pub(super) fn gap_weight(count: u64, other_count: u64) -> f64 {
    count as f64 * (other_count as f64 / (count as f64 + other_count as f64))
}

const fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((1023 + exponent) as u64) << 52)
}

/// A sum of squares in three bands, as in Blue's norm (1978). The error bar of a probability near
/// 10⁻²⁰⁰ is a float although its square is not.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Squares([f64; 3]);

impl Squares {
    /// What the terms of each band are multiplied by before they are squared.
    pub(super) const SCALES: [f64; 3] = [power_of_two(600), 1.0, power_of_two(-600)];

    /// The band for a sum whose unscaled value came out as `plain`. The middle band leaves room for
    /// 2⁶⁴ such sums, and for all the digits of each.
    #[inline(always)]
    pub(super) fn band(plain: f64) -> usize {
        usize::from(!(plain < power_of_two(-800))) + usize::from(!(plain < power_of_two(800)))
    }

    #[inline(always)]
    pub(super) fn add_to_band(&mut self, band: usize, scaled_sum: f64) {
        self.0[band] += scaled_sum;
    }

    #[inline(always)]
    pub(super) fn add_square(&mut self, x: f64, weight: f64) {
        let band = Self::band(x * x);
        let scaled = x * Self::SCALES[band];
        self.0[band] += scaled * scaled * weight;
    }

    #[inline(always)]
    pub(super) fn add(&mut self, other: Self) {
        for (sum, term) in self.0.iter_mut().zip(other.0) {
            *sum += term;
        }
    }

    /// The sum as `(scaled, unit)`, where it equals `scaled * unit * unit`.
    pub(super) fn scaled(self) -> (f64, f64) {
        let ([small, middle, large], [up, _, down]) = (self.0, Self::SCALES);
        if large != 0.0 {
            (large + middle * down * down, up)
        } else if middle != 0.0 {
            (middle + small * down * down, 1.0)
        } else {
            (small, down)
        }
    }

    pub(super) fn encode(self, out: &mut Writer) {
        self.0.into_iter().for_each(|sum| out.f64(sum));
    }

    pub(super) fn decode(input: &mut Reader<'_>) -> Option<Self> {
        Some(Self([input.f64()?, input.f64()?, input.f64()?]))
    }
}
