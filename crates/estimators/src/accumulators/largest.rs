//! The largest values of a stream.

use crate::summary::Summary;
use crate::wire::{Reader, Writer};

/// The `KEPT` largest values that it was given.
#[derive(Clone, Debug)]
pub(crate) struct Largest<const KEPT: usize> {
    /// The `KEPT` largest are among these, in no order.
    values: Vec<f64>,
    /// At least `KEPT` of them reach this, or of those of earlier blocks.
    floor: f64,
}

impl<const KEPT: usize> Default for Largest<KEPT> {
    fn default() -> Self {
        Self::new(Vec::new())
    }
}

impl<const KEPT: usize> Largest<KEPT> {
    pub(crate) fn new(values: Vec<f64>) -> Self {
        Self { values, floor: f64::NEG_INFINITY }
    }

    /// An empty list for a block, which leaves out what cannot be among the largest once `earlier`
    /// is counted. That saves most of the work.
    ///
    /// `earlier` may hold the earlier blocks of the same thread. Every total that has this block has
    /// those too, so its largest values are the same whichever thread took which block.
    pub(crate) fn after(earlier: &Self) -> Self {
        Self { values: Vec::new(), floor: earlier.floor }
    }

    /// Like [`after`](Self::after), for values that are not negative and may be [`scale`]d in
    /// different steps. The margin is far above the rounding of those.
    ///
    /// [`scale`]: Self::scale
    pub(crate) fn after_with_margin(earlier: &Self) -> Self {
        Self { values: Vec::new(), floor: earlier.floor * (1.0 - 1e-9) }
    }

    pub(crate) fn extend(&mut self, values: impl Iterator<Item = f64>) {
        let floor = self.floor;
        self.values.extend(values.filter(|&value| value > floor));
        if self.values.len() > 2 * KEPT {
            self.prune();
        }
    }

    #[inline(never)]
    fn prune(&mut self) {
        self.floor = *self.values.select_nth_unstable_by(KEPT - 1, |a, b| b.total_cmp(a)).1;
        self.values.truncate(KEPT);
    }

    /// Takes in `map` of each value, and skips on vector instructions over those that are too small.
    pub(crate) fn extend_mapped(&mut self, values: &[f64], map: impl Fn(f64) -> f64) {
        prng::simd::vectorize(
            #[inline(always)]
            || {
                let (groups, rest) = values.as_chunks::<32>();
                for group in groups {
                    let (mut above, floor) = (0_u32, self.floor);
                    for (i, &value) in group.iter().enumerate() {
                        above |= u32::from(map(value) > floor) << i;
                    }
                    while above != 0 {
                        self.values.push(map(group[above.trailing_zeros() as usize]));
                        above &= above - 1;
                    }
                    if self.values.len() > 2 * KEPT {
                        self.prune();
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
