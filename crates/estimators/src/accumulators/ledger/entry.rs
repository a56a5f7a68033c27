//! The sums of the scores under one key.

use super::fixed::Fixed;
use crate::summary::Summary;
use crate::wire::{Reader, Writer};

const COUNT_BITS: u64 = (1 << 44) - 1;

/// The scores under one key, in half a cache line.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(align(32))]
pub(crate) struct Entry {
    /// The first score. The sums are of deviations from it, so a large mean costs no digits.
    pivot: f64,
    sum: f64,
    squares: f64,
    /// The leading 20 bits of the greatest magnitude, above the count.
    tag: u64,
}

impl Entry {
    /// For this many scores of 1.
    pub(crate) fn of_hits(count: u32) -> Self {
        match count {
            0 => Self::default(),
            _ => Self { pivot: 1.0, sum: 0.0, squares: 0.0, tag: tag_of(1.0) | u64::from(count) },
        }
    }

    #[inline(always)]
    pub(super) fn add(&mut self, score: f64) {
        // A branch here would wait for the entry to come from memory.
        let first = score.to_bits() & u64::from(self.tag == 0).wrapping_neg();
        self.pivot = f64::from_bits(self.pivot.to_bits() | first);
        let deviation = score - self.pivot;
        self.sum += deviation;
        self.squares += deviation * deviation;
        self.tag = self.tag.max(tag_of(score) | self.tag & COUNT_BITS) + 1;
    }

    #[inline(always)]
    pub(super) fn merge(&mut self, later: &Self) {
        let first = later.pivot.to_bits() & u64::from(self.tag == 0).wrapping_neg();
        self.pivot = f64::from_bits(self.pivot.to_bits() | first);
        let gap = later.pivot - self.pivot;
        let moved = later.sum + later.count() as i64 as f64 * gap;
        self.sum += moved;
        self.squares += later.squares + gap * (later.sum + moved);
        self.tag = joined(self.tag, later.tag);
    }

    pub(super) fn scale(&mut self, factor: f64) {
        (self.pivot, self.sum) = (self.pivot * factor, self.sum * factor);
        self.squares = self.squares * factor * factor;
        self.tag = tag_of(self.peak() * factor) | self.count();
    }

    #[inline(always)]
    pub(crate) fn count(&self) -> u64 {
        self.tag & COUNT_BITS
    }

    /// The greatest magnitude, rounded down by up to 0.2%.
    pub(crate) fn peak(&self) -> f64 {
        f64::from_bits((self.tag & !COUNT_BITS) >> 1)
    }

    pub(crate) fn is_finite(&self) -> bool {
        // No sum that is made of these can overflow.
        self.peak() < 1e140 && self.squares.is_finite()
    }

    pub(crate) fn total(&self) -> f64 {
        self.count() as f64 * self.pivot + self.sum
    }

    /// The mean of the scores and of enough zeros to make `len` values, and the sum of their squared
    /// deviations from it.
    pub(crate) fn moments(&self, len: u64) -> (f64, f64) {
        let (count, len) = (self.count() as f64, len as f64);
        if self.count() == 0 {
            return (0.0, 0.0);
        }
        let offset = self.sum / count;
        let (own_mean, own_squares) = (self.pivot + offset, self.squares - self.sum * offset);
        let between = own_mean * own_mean * count * ((len - count) / len);
        let mean = if count == len { own_mean } else { self.total() / len };
        (mean, own_squares.max(0.0) + between.max(0.0))
    }
}

#[inline(always)]
fn tag_of(score: f64) -> u64 {
    score.to_bits() << 1 & !COUNT_BITS
}

#[inline(always)]
fn joined(a: u64, b: u64) -> u64 {
    a.max(b) & !COUNT_BITS | ((a & COUNT_BITS) + (b & COUNT_BITS)).min(COUNT_BITS)
}

impl Entry {
    pub(super) fn encode(&self, out: &mut Writer) {
        (self.pivot, self.sum, self.squares, self.tag).encode(out);
    }

    pub(super) fn decode(input: &mut Reader<'_>) -> Option<Self> {
        Summary::decode(input).map(|(pivot, sum, squares, tag)| Self { pivot, sum, squares, tag })
    }
}

/// Entries that have been added in a way that does not depend on their order. Its sums are about 0.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Settled {
    sum: Fixed,
    squares: Fixed,
    tag: u64,
}

impl Settled {
    #[inline(always)]
    pub(super) fn of(entry: &Entry) -> Self {
        let sum = entry.total();
        let squares = entry.squares + entry.pivot * (entry.sum + sum);
        Self { sum: Fixed::of(sum), squares: Fixed::of(squares), tag: entry.tag }
    }

    #[inline(always)]
    pub(super) fn add(&mut self, other: &Self) {
        self.sum.add(other.sum);
        self.squares.add(other.squares);
        self.tag = joined(self.tag, other.tag);
    }

    pub(super) fn entry(&self) -> Entry {
        Entry { pivot: 0.0, sum: self.sum.value(), squares: self.squares.value(), tag: self.tag }
    }

    pub(super) fn encode(&self, out: &mut Writer) {
        self.sum.encode(out);
        self.squares.encode(out);
        out.u64(self.tag);
    }

    pub(super) fn decode(input: &mut Reader<'_>) -> Option<Self> {
        Some(Self { sum: Fixed::decode(input)?, squares: Fixed::decode(input)?, tag: input.u64()? })
    }
}
