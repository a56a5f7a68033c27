//! The mean and variance of a stream.

use super::sums::{CHUNK, Mean, Squares, centre, gap_weight, sum_pairs};
use crate::summary::Summary;
use crate::wire::{Reader, Writer};

/// The count, mean and variance of the values seen so far, in constant memory.
///
/// The variance keeps about 12 digits however large the mean is, and the standard deviation is
/// right for magnitudes from 10⁻³⁰⁰ to 10³⁰⁰. After an infinite or NaN value, every statistic is
/// NaN or infinite. The same calls give the same bits on every CPU; feeding the same values in
/// other groups changes the last digits.
///
/// ```
/// use estimators::RunningMoments;
///
/// let mut morning: RunningMoments = [1.0, 2.0].into_iter().collect();
/// let mut evening = RunningMoments::new();
/// evening.push_slice(&[3.0, 6.0]);
/// morning.merge(&evening);
/// assert_eq!((morning.count(), morning.mean()), (4, Some(3.0)));
/// assert_eq!(morning.variance(), Some(14.0 / 3.0));
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct RunningMoments {
    count: u64,
    mean: Mean,
    /// Of the deviations from the mean.
    squares: Squares,
}

impl RunningMoments {
    /// An accumulator that has seen nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds one value.
    #[inline]
    pub fn push(&mut self, value: f64) {
        self.merge(&Self { count: 1, mean: Mean::sum(value, 0.0), squares: Squares::default() });
    }

    /// Adds many values, on vector instructions.
    pub fn push_slice(&mut self, values: &[f64]) {
        for chunk in values.chunks(CHUNK) {
            // Any centre will do if its distance from the chunk counts towards the variance anyway.
            let known = (self.count >= chunk.len() as u64).then(|| self.mean.value());
            self.merge(&prng::simd::vectorize(
                #[inline(always)]
                || Self::of_chunk(chunk, known),
            ));
        }
    }

    /// The corrected two-pass algorithm, around a known centre if there is one.
    #[inline(always)]
    fn of_chunk(values: &[f64], known: Option<f64>) -> Self {
        let centre = match known {
            Some(centre) => centre,
            None => centre(values),
        };
        let mut sums = deviations(values, centre, 1.0);
        let band = Squares::band(sums[1]);
        let scale = Squares::SCALES[band];
        if scale != 1.0 {
            sums = deviations(values, centre, scale);
        }
        let shift = sums[0] / values.len() as f64;
        let corrected = sums[1] - sums[0] * shift;
        let mut squares = Squares::default();
        squares.add_to_band(band, if corrected < 0.0 { 0.0 } else { corrected });
        Self { count: values.len() as u64, mean: Mean::sum(centre, shift / scale), squares }
    }

    /// Adds all that `other` has seen. The count stops at 2⁶⁴ − 1.
    #[inline]
    pub fn merge(&mut self, other: &Self) {
        if self.count == 0 {
            self.clone_from(other);
        } else if other.count > 0 {
            let gap = self.mean.pool(self.count, other.mean, other.count);
            self.squares.add(other.squares);
            self.squares.add_square(gap, gap_weight(self.count, other.count));
            self.count = self.count.saturating_add(other.count);
        }
    }

    /// The number of values.
    pub fn count(&self) -> u64 {
        self.count
    }

    /// Their mean, if there is at least one.
    pub fn mean(&self) -> Option<f64> {
        (self.count > 0).then(|| self.mean.value())
    }

    /// Their unbiased variance, which divides by n − 1, if there are at least two.
    pub fn variance(&self) -> Option<f64> {
        self.scaled_variance().map(|(variance, unit)| variance * unit * unit)
    }

    /// The square root of the [`variance`](Self::variance).
    pub fn sd(&self) -> Option<f64> {
        self.scaled_variance().map(|(variance, unit)| variance.sqrt() * unit)
    }

    /// The standard error of the mean, s / √n, if the values are independent.
    pub fn std_error(&self) -> Option<f64> {
        self.scaled_variance().map(|(variance, unit)| (variance / self.count as f64).sqrt() * unit)
    }

    fn scaled_variance(&self) -> Option<(f64, f64)> {
        let (sum, unit) = self.squares.scaled();
        (self.count > 1).then(|| (sum / (self.count - 1) as f64, unit))
    }
}

/// The sum of the scaled deviations from `centre`, and the sum of their squares.
#[inline(always)]
fn deviations(values: &[f64], centre: f64, scale: f64) -> [f64; 2] {
    sum_pairs(
        values,
        values,
        #[inline(always)]
        |x, _| {
            let deviation = (x - centre) * scale;
            [deviation, deviation * deviation]
        },
    )
}

impl Extend<f64> for RunningMoments {
    fn extend<I: IntoIterator<Item = f64>>(&mut self, values: I) {
        values.into_iter().for_each(|value| self.push(value));
    }
}

impl FromIterator<f64> for RunningMoments {
    fn from_iter<I: IntoIterator<Item = f64>>(values: I) -> Self {
        let mut moments = Self::new();
        moments.extend(values);
        moments
    }
}

#[cfg(feature = "serde")]
crate::serial::as_words!(RunningMoments);

impl Summary for RunningMoments {
    fn merge(&mut self, later: &Self) {
        Self::merge(self, later);
    }

    fn encode(&self, out: &mut Writer) {
        out.u64(self.count);
        self.mean.encode(out);
        self.squares.encode(out);
    }

    fn decode(input: &mut Reader<'_>) -> Option<Self> {
        let count = input.u64()?;
        Some(Self { count, mean: Mean::decode(input)?, squares: Squares::decode(input)? })
    }
}
