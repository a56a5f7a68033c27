//! Where a model puts its outputs, and the search for the first sample that failed.

use super::outcome::Unpack;
use crate::Error;
use crate::accumulators::scale::peak;
use crate::accumulators::scores::Score;
use crate::domain::weigh_all;
use prng::simd::{vectorize, vectorize_into};
use std::ops::Range;

/// Room for the outputs of some samples: a column for each output, and one for the log-weights.
pub(crate) struct Columns<'a> {
    pub(super) cells: &'a mut [f64],
    pub(super) grid: Grid,
}

/// The extent of [`Columns`]. It is apart from their cells, so that a loop can be told that those
/// overlap nothing else.
#[derive(Clone, Copy)]
pub(super) struct Grid {
    pub(super) len: usize,
    /// How far apart the columns start.
    stride: usize,
    outputs: usize,
    is_weighted: bool,
}

impl Grid {
    /// Where the column starts for the index that an `O` unpacks.
    #[inline(always)]
    pub(super) fn start<O: Unpack<T>, T>(self, index: usize) -> usize {
        self.stride * if O::IS_WEIGHTED && index == O::COUNT { self.outputs } else { index }
    }

    /// Where column `index` starts.
    #[inline(always)]
    pub(super) fn column_start(self, index: usize) -> usize {
        self.stride * index
    }

    /// The loop into which a scalar closure is inlined. It sets each place by `outcome(place)`.
    #[inline(always)]
    pub(super) fn fill<O: Unpack<f64>>(
        self,
        cells: &mut [f64],
        mut outcome: impl FnMut(usize) -> O,
    ) -> Result<(), Error> {
        // The first column is a slice of the loop's own length, so its bounds are not checked.
        let (first, rest) = cells.split_at_mut(self.len);
        // With an iterator, the checks in `outcome` stay, and the last vector is done in scalars.
        #[allow(clippy::needless_range_loop)]
        for place in 0..self.len {
            let stored = outcome(place).unpack(
                #[inline(always)]
                |index, &value| match self.start::<O, f64>(index) {
                    _ if index == 0 && O::COUNT > 0 => first[place] = value,
                    start => rest[start - self.len + place] = value,
                },
            );
            if let Err(error) = stored {
                return Err(Error::closure(place as u64, error));
            }
        }
        Ok(())
    }

    /// Some consecutive places, for cells that start at the first of them.
    #[inline(always)]
    pub(super) fn with_len(self, len: usize) -> Self {
        Self { len, ..self }
    }
}

impl<'a> Columns<'a> {
    /// Cuts `cells` into columns of equal length.
    pub(crate) fn new(cells: &'a mut [f64], outputs: usize, is_weighted: bool) -> Self {
        let len = cells.len() / (outputs + usize::from(is_weighted));
        Self { cells, grid: Grid { len, stride: len, outputs, is_weighted } }
    }

    /// Like [`new`](Self::new), for a model that may have no columns at all.
    pub(crate) fn of_len(
        cells: &'a mut [f64],
        len: usize,
        outputs: usize,
        is_weighted: bool,
    ) -> Self {
        Self { cells, grid: Grid { len, stride: len, outputs, is_weighted } }
    }

    pub(crate) fn len(&self) -> usize {
        self.grid.len
    }

    pub(crate) fn part(&mut self, places: Range<usize>) -> Columns<'_> {
        let start = places.start.min(self.cells.len());
        Columns { cells: &mut self.cells[start..], grid: self.grid.with_len(places.len()) }
    }

    pub(crate) fn all(&mut self) -> Columns<'_> {
        self.part(0..self.len())
    }

    /// The samples must be weighted.
    pub(crate) fn ln_weights(&mut self) -> &mut [f64] {
        self.column(self.grid.outputs)
    }

    pub(crate) fn column(&mut self, index: usize) -> &mut [f64] {
        &mut self.cells[self.grid.column_start(index)..][..self.grid.len]
    }

    /// Like [`Grid::fill`], for a closure that also sets `extra` outputs in a slice of zeros. `rows`
    /// is working memory.
    #[inline(always)]
    pub(super) fn fill_with_extra<O: Unpack<f64>>(
        mut self,
        (extra, rows): (usize, &mut Vec<f64>),
        mut outcome: impl FnMut(usize, &mut [f64]) -> O,
    ) -> Result<(), Error> {
        let grid = self.grid;
        rows.clear();
        rows.resize(extra * grid.len, 0.0);
        let outcome = vectorize_into(
            &(),
            self.cells,
            #[inline(always)]
            |(), cells| {
                grid.fill(
                    cells,
                    #[inline(always)]
                    |place| outcome(place, &mut rows[place * extra..][..extra]),
                )
            },
        );
        self.transpose(O::COUNT, extra, rows);
        outcome
    }

    /// Sets `width` columns, from `first` on, to those of `rows`.
    fn transpose(&mut self, first: usize, width: usize, rows: &[f64]) {
        for index in 0..width {
            vectorize_into(
                rows,
                self.column(first + index),
                #[inline(always)]
                |rows, column| match width {
                    // These are the usual rows, and a known width lets them move on vectors.
                    1 => column.copy_from_slice(rows),
                    2 if index == 0 => pick(column, rows, 2, 0),
                    2 => pick(column, rows, 2, 1),
                    _ => pick(column, rows, width, index),
                },
            );
        }
    }

    /// Multiplies each sample by the Jacobian of its point, which may be overwritten.
    pub(crate) fn weigh(&mut self, jacobians: &mut [f64]) {
        if self.grid.is_weighted {
            special_fns::slice::ln(jacobians);
            let ln_weights = self.column(self.grid.outputs);
            ln_weights.iter_mut().zip(jacobians).for_each(|(sum, term)| *sum += *term);
        } else {
            (0..self.grid.outputs).for_each(|index| weigh_all(self.column(index), jacobians));
        }
    }

    /// Leaves out the scores that are zero or have the weight zero, and fails at the first other one
    /// that is not finite, unless the model failed before it.
    pub(crate) fn check_scores(
        &mut self,
        scores: &mut Vec<Score>,
        outcome: Result<(), Error>,
    ) -> Result<(), Error> {
        if self.grid.is_weighted {
            let ln_weights = self.column(self.grid.outputs);
            scores.retain(|score| ln_weights[score.place as usize] != f64::NEG_INFINITY);
        }
        // Zero wraps around, to beyond infinity and NaN.
        let order = |score: &Score| (score.value.to_bits() << 1).wrapping_sub(1);
        let greatest = vectorize(
            #[inline(always)]
            || scores.iter().fold(0, |greatest, score| order(score).max(greatest)),
        );
        if greatest < f64::MAX.to_bits() << 1 {
            return outcome;
        }
        scores.retain(|score| score.value != 0.0);
        let sound = outcome.as_ref().err().map_or(u64::MAX, |error| error.sample().unwrap_or(0));
        match scores.iter().filter(|score| !score.value.is_finite()).min_by_key(|score| score.place)
        {
            Some(&Score { place, value, .. }) if u64::from(place) < sound => {
                Err(Error::NonFinite { sample: place.into(), value })
            }
            _ => outcome,
        }
    }

    /// Finds the first place that failed, given what the model returned. Outputs whose weight is
    /// zero need not be defined, and become 0.
    pub(crate) fn check(&mut self, outcome: Result<(), Error>) -> Result<(), Error> {
        let mut first = outcome;
        let Grid { len, outputs, is_weighted, .. } = self.grid;
        let mut sound = match &first {
            Ok(()) => len,
            Err(error) => error.sample().unwrap_or(0) as usize,
        };
        let (values, ln_weights) =
            self.cells.split_at_mut(self.grid.column_start(outputs).min(self.cells.len()));
        let ln_weights = &ln_weights[..if is_weighted { sound } else { 0 }];
        let (any_bad, any_zero) = vectorize(
            #[inline(always)]
            || {
                ln_weights.iter().fold((false, false), |(bad, zero), &x| {
                    (bad | !(x < f64::INFINITY), zero | (x == f64::NEG_INFINITY))
                })
            },
        );
        if any_bad && let Some(place) = ln_weights.iter().position(|&x| !(x < f64::INFINITY)) {
            first = Err(Error::NonFinite { sample: place as u64, value: ln_weights[place] });
            sound = place;
        }
        for index in 0..outputs {
            let column = &mut values[self.grid.column_start(index)..][..sound];
            if any_zero {
                for (value, &ln_weight) in column.iter_mut().zip(ln_weights) {
                    *value = if ln_weight == f64::NEG_INFINITY { 0.0 } else { *value };
                }
            }
            if !peak(column).is_finite()
                && let Some(error) = Error::non_finite(0, column)
            {
                sound = error.sample().unwrap_or(0) as usize;
                first = Err(error);
            }
        }
        first
    }
}

#[inline(always)]
fn pick(column: &mut [f64], rows: &[f64], width: usize, index: usize) {
    for (slot, row) in column.iter_mut().zip(rows.chunks_exact(width)) {
        *slot = row[index];
    }
}
