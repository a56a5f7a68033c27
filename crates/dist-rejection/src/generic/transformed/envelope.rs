//! Drawing from the envelope.

use super::fit::depth;
use super::target::Target;
use crate::generic::Error;
use alloc::boxed::Box;
use alloc::vec::Vec;
use prng::bulk::Chunk;
use prng::{to_uniform, to_uniform_open};

/// The leading bits of a word that index the guide table. No part of the algorithm.
const GUIDE_BITS: u32 = 12;

/// The share by which the density may cross the envelope or the squeeze before that is an error.
const TOLERANCE: f64 = 1e-6;

/// One interval of the envelope 1/d², where the depth d is a straight line.
#[derive(Clone, Copy, Debug)]
pub(super) struct Piece {
    /// The end of the interval from which the line was carried on.
    pub(super) start: f64,
    /// The signed width of a rectangle with the piece's area and its height at the start.
    pub(super) reach: f64,
    /// The depth at the start over that at the other end: 0 if the interval is infinite.
    pub(super) fall: f64,
    /// The depth at the start.
    pub(super) depth: f64,
    /// The density is at least this share of the envelope.
    pub(super) squeeze: f64,
}

impl Piece {
    /// An interval on which no chord bounds the density yet.
    pub(super) const UNBOUNDED: Self =
        Self { start: 0.0, reach: f64::INFINITY, fall: 1.0, depth: 1.0, squeeze: 0.0 };

    pub(super) fn area(&self) -> f64 {
        self.reach.abs() / self.depth / self.depth
    }

    /// The area between the squeeze and the envelope.
    pub(super) fn waste(&self) -> f64 {
        self.area() * (1.0 - self.squeeze)
    }

    /// The point with the share `u` of the area between it and the start.
    #[inline(always)]
    fn invert(&self, u: f64) -> f64 {
        self.start + self.reach * (u / ((1.0 - u) + u * self.fall))
    }

    /// The density, whose depth is `depth` at `x`, as a share of the envelope there.
    pub(super) fn height(&self, x: f64, depth: f64) -> Result<f64, Error> {
        let own_depth = self.depth * (1.0 + (x - self.start) / self.reach * (1.0 - self.fall));
        let height = if depth.is_finite() { own_depth / depth * own_depth / depth } else { 0.0 };
        if height > 1.0 + TOLERANCE || height < self.squeeze * (1.0 - TOLERANCE) {
            return Err(Error::NotConcave { point: x });
        }
        Ok(height)
    }
}

/// The envelope as 2n regions: those under the squeeze of each of n pieces, then those above it.
/// A value's first word picks a region, and its second a point of the piece.
#[derive(Clone, Debug)]
pub(super) struct Envelope {
    pieces: Vec<Piece>,
    /// The ends of the pieces, in order.
    knots: Vec<f64>,
    /// The last word that picks each region.
    last_words: Vec<u64>,
    /// The first region for each value of a word's leading bits (Chen and Asau, 1974).
    guide: Box<[u16; 1 << GUIDE_BITS]>,
    /// The least and the greatest value that may be drawn.
    range: (f64, f64),
    ln_peak: f64,
    area: f64,
}

impl Envelope {
    pub(super) fn new(pieces: Vec<Piece>, ln_peak: f64, knots: Vec<f64>) -> Self {
        const WORDS: f64 = (1u128 << 64) as f64;
        let under = pieces.iter().map(|piece| piece.area() * piece.squeeze);
        let areas = under.chain(pieces.iter().map(Piece::waste));
        let area: f64 = areas.clone().sum();
        // Summing from the end, in integers, keeps the small regions' probabilities accurate.
        let mut last_words: Vec<u64> = (areas.rev())
            .scan(u64::MAX, |last, region| {
                let words = (region / area * WORDS) as u64;
                Some(core::mem::replace(last, last.saturating_sub(words)))
            })
            .collect();
        last_words.reverse();
        // The words that rounding leaves over go to the first region, so it must be a real one.
        let mut region = pieces.iter().position(|piece| piece.squeeze > 0.0).unwrap_or(0);
        let mut guide = Box::new([0; 1 << GUIDE_BITS]);
        for (leading, entry) in (0u64..).zip(guide.iter_mut()) {
            while last_words[region] < leading << (64 - GUIDE_BITS) {
                region += 1;
            }
            *entry = region as u16;
        }
        let range = (knots[0].next_up(), knots[pieces.len()].next_down());
        Self { pieces, knots, last_words, guide, range, ln_peak, area }
    }

    pub(super) fn squeeze_share(&self) -> f64 {
        1.0 - self.pieces.iter().map(Piece::waste).sum::<f64>() / self.area
    }

    pub(super) fn ln_area(&self) -> f64 {
        self.ln_peak + special_fns::ln(self.area)
    }

    /// The logarithm of the density at `x` over that at the peak, if it fits the envelope there.
    pub(super) fn ln_relative(&self, target: Target<'_>, x: f64) -> Result<f64, Error> {
        let ln_relative = target.ln(x)? - self.ln_peak;
        let depth = depth(ln_relative);
        match self.pieces.get(self.knots.partition_point(|&knot| knot < x).wrapping_sub(1)) {
            Some(piece) => piece.height(x, depth).map(|_| ln_relative),
            None if depth.is_finite() => Err(Error::NotConcave { point: x }),
            None => Ok(ln_relative),
        }
    }

    /// The logarithm of the density's integral under the envelope, to within 1e-4. It is the
    /// midpoint rule on the share of the envelope that the density fills, which varies by 0.005.
    pub(super) fn ln_mass(&self, target: Target<'_>) -> Result<f64, Error> {
        const POINTS: u64 = 64;
        let mut mass = 0.0;
        for piece in &self.pieces {
            for point in 0..POINTS {
                let x = self.point(piece, (2 * point + 1) * (u64::MAX / (2 * POINTS)));
                mass += piece.area() * piece.height(x, depth(target.ln(x)? - self.ln_peak))?;
            }
        }
        Ok(self.ln_peak + special_fns::ln(mass / POINTS as f64))
    }

    #[inline(always)]
    fn region(&self, word: u64) -> usize {
        let mut region = usize::from(self.guide[(word >> (64 - GUIDE_BITS)) as usize]);
        while self.last_words[region] < word {
            region += 1;
        }
        region
    }

    #[inline(always)]
    fn point(&self, piece: &Piece, word: u64) -> f64 {
        let x = piece.invert(to_uniform_open(word));
        let x = if x < self.range.0 { self.range.0 } else { x };
        if x > self.range.1 { self.range.1 } else { x }
    }

    /// The value of these words, if they fall under the squeeze.
    #[inline(always)]
    pub(super) fn under_squeeze(&self, [pick, place]: [u64; 2]) -> Option<f64> {
        self.pieces.get(self.region(pick)).map(|piece| self.point(piece, place))
    }

    /// The value of words that fall above the squeeze, if the density accepts it.
    pub(super) fn above_squeeze(
        &self,
        target: Target<'_>,
        [pick, place]: [u64; 2],
        [level]: [u64; 1],
    ) -> Result<Option<f64>, Error> {
        let piece = &self.pieces[self.region(pick) - self.pieces.len()];
        let x = self.point(piece, place);
        let height = piece.height(x, depth(target.ln(x)? - self.ln_peak))?;
        Ok((piece.squeeze + (1.0 - piece.squeeze) * to_uniform(level) < height).then_some(x))
    }

    /// Sets each element of `out` to the value of its words, asking `retry` for those above the
    /// squeeze.
    pub(super) fn fill(
        &self,
        chunk: Chunk<'_, 2>,
        out: &mut [f64],
        retry: &mut dyn FnMut([u64; 2]) -> Result<f64, Error>,
    ) -> Result<(), Error> {
        for (index, slot) in out.iter_mut().enumerate() {
            let words = chunk.get(index);
            *slot = self.under_squeeze(words).map_or_else(|| retry(words), Ok)?;
        }
        Ok(())
    }
}
