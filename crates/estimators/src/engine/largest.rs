//! The largest values of a stream.

use super::{Reader, Summary, Writer};

/// The `KEPT` largest values that it was given.
#[derive(Clone, Debug)]
pub(crate) struct Largest<const KEPT: usize> {
    /// The `KEPT` largest are among these, in no order.
    values: Vec<f64>,
    /// At least `KEPT` of them reach this.
    floor: f64,
}

impl<const KEPT: usize> Largest<KEPT> {
    pub(crate) fn new(values: Vec<f64>) -> Self {
        Self { values, floor: f64::NEG_INFINITY }
    }

    pub(crate) fn extend(&mut self, values: impl ExactSizeIterator<Item = f64>) {
        let floor = self.floor;
        self.values.reserve(values.len());
        self.values.extend(values.filter(|&value| value > floor));
        if self.values.len() > 2 * KEPT {
            self.floor = *self.values.select_nth_unstable_by(KEPT - 1, |a, b| b.total_cmp(a)).1;
            self.values.truncate(KEPT);
        }
    }

    /// Takes in `map` of each value, and skips on vector instructions over those that are too small.
    pub(crate) fn extend_mapped(&mut self, values: &[f64], map: impl Fn(f64) -> f64) {
        prng::simd::vectorize(
            #[inline(always)]
            || {
                let (groups, rest) = values.as_chunks::<32>();
                for group in groups {
                    let mut above = 0u32;
                    for (i, &value) in group.iter().enumerate() {
                        above |= u32::from(map(value) > self.floor) << i;
                    }
                    if above != 0 {
                        self.extend((0..above.count_ones()).map(|_| {
                            let i = above.trailing_zeros();
                            above &= above - 1;
                            map(group[i as usize])
                        }));
                    }
                }
                self.extend(rest.iter().map(|&value| map(value)));
            },
        );
    }

    /// Multiplies every value by a factor that is not negative.
    pub(crate) fn scale(&mut self, factor: f64) {
        self.values.iter_mut().for_each(|value| *value *= factor);
        self.floor = f64::NEG_INFINITY;
    }

    pub(crate) fn descending(&self) -> Vec<f64> {
        // Adding zero makes −0 into 0, as the floor does not tell them apart.
        let mut values: Vec<_> = self.values.iter().map(|value| value + 0.0).collect();
        values.sort_unstable_by(|a, b| b.total_cmp(a));
        values.truncate(KEPT);
        values
    }

    pub(crate) fn max(&self) -> f64 {
        self.values.iter().copied().fold(f64::NEG_INFINITY, f64::max) + 0.0
    }
}

impl<const KEPT: usize> Summary for Largest<KEPT> {
    fn merge(&mut self, later: &Self) {
        self.extend(later.values.iter().copied());
    }

    fn encode(&self, out: &mut Writer) {
        out.f64s(&self.descending());
    }

    fn decode(input: &mut Reader<'_>) -> Option<Self> {
        input.f64s().map(Self::new)
    }
}
