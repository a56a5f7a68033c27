//! A checksum of outputs that forgives rounding.

use crate::engine::job::Outputs;
use crate::wire::{Reader, Writer};

/// For each column, a sum of its values under random signs and sizes, and their greatest magnitude.
/// Changes to some values do not cancel in that sum, and rounding errors add up only as a root.
#[derive(Clone, Debug, Default)]
pub(crate) struct Digest(Vec<Column>);

#[derive(Clone, Copy, Debug, Default)]
struct Column {
    sum: f64,
    peak: f64,
}

impl Column {
    fn add(&mut self, value: f64, key: u64) {
        self.sum += factor(key) * value;
        self.peak = self.peak.max(value.abs());
    }
}

/// The output function of SplitMix64 (Steele, Lea and Flood, 2014), with Stafford's constants.
fn mix(word: u64) -> u64 {
    let word = word.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let word = (word ^ word >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let word = (word ^ word >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    word ^ word >> 31
}

/// A float with a random sign, and a random magnitude from 1 to 2.
fn factor(key: u64) -> f64 {
    const EXPONENT: u64 = 0x7ff << 52;
    f64::from_bits(key & !EXPONENT | 1.0_f64.to_bits())
}

/// log₂(1 + |x|), linear between powers of two, with the sign of x. It is at most 1,024, so a
/// log-weight of −∞ or −10³⁰⁰ hides no other.
fn compress(x: f64) -> f64 {
    let steps = ((1.0 + x.abs()).to_bits() - 1.0_f64.to_bits()) as f64 * f64::EPSILON;
    steps.copysign(x)
}

impl Digest {
    /// Takes in a batch of this block, which has had `before` samples.
    pub(crate) fn add(&mut self, block: u64, before: u64, outputs: &Outputs<'_>) {
        self.widen(outputs.width());
        let key = |place: u64| mix(mix(block).wrapping_add(before + place));
        let ln_weights = outputs.is_weighted.then(|| outputs.columns().len() - 1);
        for (index, (values, column)) in outputs.columns().zip(&mut self.0).enumerate() {
            let is_weight = ln_weights == Some(index);
            for (place, &value) in (0..).zip(values) {
                column.add(if is_weight { compress(value) } else { value }, key(place));
            }
            if is_weight {
                // A log-weight is rounded by about as much when it is near 0 as when it is 1.
                column.peak = column.peak.max(1.0);
            }
        }
        for score in outputs.scores {
            let key = mix(key(score.place.into()).wrapping_add(score.bin.into()));
            self.0[outputs.column_of(score)].add(score.value, key);
        }
    }

    fn widen(&mut self, width: usize) {
        self.0.resize(self.0.len().max(width), Column::default());
    }

    pub(crate) fn merge(&mut self, other: &Self) {
        self.widen(other.0.len());
        for (own, other) in self.0.iter_mut().zip(&other.0) {
            *own = Column { sum: own.sum + other.sum, peak: own.peak.max(other.peak) };
        }
    }

    /// Whether no column differs by more than this part of its greatest value.
    pub(crate) fn agrees(&self, other: &Self, slack: f64) -> bool {
        let differ = |(a, b): (&Column, &Column)| {
            // The last bit of a subnormal value is no small part of it.
            let allowed = slack * a.peak.max(b.peak).max(f64::MIN_POSITIVE);
            // A sum that overflowed depends on its order, and says nothing.
            let gap = (a.sum - b.sum).abs();
            (a.peak - b.peak).abs() > allowed || gap.is_finite() && gap > allowed
        };
        self.0.len() == other.0.len() && !self.0.iter().zip(&other.0).any(differ)
    }

    pub(crate) fn encode(&self, out: &mut Writer) {
        out.list(&self.0, |column, out| {
            [column.sum, column.peak].into_iter().for_each(|x| out.f64(x))
        });
    }

    pub(crate) fn decode(input: &mut Reader<'_>) -> Option<Self> {
        input.list(|input| Some(Column { sum: input.f64()?, peak: input.f64()? })).map(Self)
    }
}
