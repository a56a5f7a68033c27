//! The pieces of a quantile function, and the look-up of the one that holds a probability.

use super::pieces::Piece;
use crate::finite::{Guide, WORDS};
use crate::math::is_probability;
use alloc::vec::Vec;

#[derive(Clone)]
pub(super) struct Polynomials {
    /// With [`Piece::NONE`] for each tail, and beside each pole.
    pieces: Vec<Piece>,
    /// The guide's positions up to the end of each piece.
    ends: Vec<u64>,
    guide: Guide,
}

impl Polynomials {
    /// `level` is the CDF at the end of the last piece.
    pub(super) fn new(pieces: &[Piece], level: f64) -> Self {
        let levels = pieces.iter().map(|piece| piece.level).chain([level, 1.0]);
        let ends: Vec<_> = levels.map(|u| (u * WORDS as f64) as u64).collect();
        let guide = Guide::new(ends.len(), |k| ends[k]);
        let pieces = [Piece::NONE].iter().chain(pieces).chain(&[Piece::NONE]);
        Self { pieces: pieces.map(|piece| piece.or_none()).collect(), ends, guide }
    }

    pub(super) fn len(&self) -> usize {
        self.pieces.len() - 2
    }

    /// The function from a probability to its piece. Any other number gives some piece too.
    #[inline(always)]
    fn look_up<'a>(&'a self) -> impl Fn(f64) -> &'a Piece {
        let (pieces, index) = (&self.pieces[..], self.guide.look_up(|k| self.ends[k]));
        // The fraction of 1 + u is u in fixed point. If it rounds up to 2, that is a tail as well.
        #[inline(always)]
        move |u| &pieces[index((1.0 + u).to_bits() << 12)]
    }

    /// The quantile at a probability `u`, or NaN if that is in a tail.
    #[inline(always)]
    pub(super) fn at(&self, u: f64) -> f64 {
        self.look_up()(u).at(u)
    }

    /// Sets each element of `out` to [`at`](Self::at) of its probability, or to NaN if that is no
    /// probability. Returns whether there is any NaN.
    pub(super) fn fill(&self, probabilities: &[f64], out: &mut [f64]) -> bool {
        #[cfg(not(feature = "simd"))]
        let (done, mut any_nan) = (0, false);
        #[cfg(feature = "simd")]
        let (done, mut any_nan) = fearless_simd::dispatch!(
            prng::simd::token(),
            simd => self.fill_vectors(simd, probabilities, out)
        );
        for (slot, &u) in out[done..].iter_mut().zip(&probabilities[done..]) {
            *slot = if is_probability(u) { self.at(u) } else { f64::NAN };
            any_nan |= slot.is_nan();
        }
        any_nan
    }

    /// [`fill`](Self::fill) for whole groups of eight; also returns how many values that was.
    ///
    /// The vectors are spelt out because the compiler would gather each number of the pieces, which
    /// is several times slower than loading eight pieces whole and transposing them.
    #[cfg(feature = "simd")]
    #[inline(always)]
    fn fill_vectors<S: fearless_simd::Simd>(
        &self,
        simd: S,
        probabilities: &[f64],
        out: &mut [f64],
    ) -> (usize, bool) {
        use fearless_simd::{f64x8, mask64x8, prelude::*};
        let (groups, inputs) = (out.as_chunks_mut::<8>().0, probabilities.as_chunks::<8>().0);
        let Some(first) = inputs.first() else { return (0, false) };
        let (look_up, nan) = (self.look_up(), f64x8::splat(simd, f64::NAN));
        let (mut pieces, mut all_valid) = (first.map(&look_up), mask64x8::splat(simd, true));
        // The look-ups run one group ahead, so that they overlap with the arithmetic.
        for (index, (group, input)) in groups.iter_mut().zip(inputs).enumerate() {
            let mut rows = [nan; 8];
            for (row, piece) in rows.iter_mut().zip(pieces) {
                *row = f64x8::load_array(simd, piece.numbers());
            }
            // Three perfect shuffles transpose eight rows.
            for _ in 0..3 {
                let before = rows;
                for i in 0..4 {
                    (rows[2 * i], rows[2 * i + 1]) = before[i].interleave(before[i + 4]);
                }
            }
            let (u, [level, _, start, end, ..]) = (f64x8::load_array_ref(simd, input), rows);
            let valid = u.simd_ge(0.0) & u.simd_le(1.0) & level.simd_eq(level);
            let x = super::pieces::curve(rows, u).max(start).min(end);
            valid.select(x, nan).store_slice(group);
            all_valid &= valid;

            for (piece, &u) in pieces.iter_mut().zip(inputs.get(index + 1).unwrap_or(input)) {
                *piece = look_up(u);
            }
        }
        (8 * inputs.len(), !all_valid.all_true())
    }
}
