//! Coordinates with given laws, independent or tied by a copula.

use super::copula::Copula;
use super::margin::{CHUNK, Margin};
use crate::settings::Settings;
use std::sync::Arc;

/// An upper tail smaller than this is inverted from its own end. One minus a larger one loses at most
/// 10 of its bits, and is inverted in bulk.
const FAR_TAIL: f64 = 1.0 / 1024.0;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Laws {
    margins: Vec<Margin>,
    copula: Option<Arc<Copula>>,
}

impl Laws {
    pub(super) fn independent(margins: Vec<Margin>) -> Self {
        Self { margins, copula: None }
    }

    pub(super) fn normal(dimension: usize) -> Self {
        Self::independent(vec![Margin::normal(); dimension])
    }

    pub(super) fn tied(margins: Vec<Margin>, copula: Copula) -> Self {
        Self { margins, copula: (!copula.is_independent()).then(|| Arc::new(copula)) }
    }

    pub(super) fn dimension(&self) -> usize {
        self.margins.len()
    }

    pub(super) fn is_independent(&self) -> bool {
        self.copula.is_none()
    }

    pub(super) fn margins(&self) -> &[Margin] {
        &self.margins
    }

    /// `None` if they are tied.
    pub(super) fn into_margins(self) -> Option<Vec<Margin>> {
        self.is_independent().then_some(self.margins)
    }

    /// Maps the uniform coordinates from `first` on, of points that start `stride` apart.
    pub(super) fn map(&self, points: &mut [f64], stride: usize, first: usize) {
        let mut columns = Vec::new();
        for points in points.chunks_mut(CHUNK * stride) {
            let len = points.len() / stride;
            let Some(copula) = &self.copula else {
                let column = &mut [0.0; CHUNK][..len];
                for (axis, margin) in (first..).zip(&self.margins) {
                    gather(&points[axis..], stride, column);
                    margin.quantiles(column);
                    scatter(column, &mut points[axis..], stride);
                }
                continue;
            };
            columns.resize(len * self.dimension(), 0.0);
            for (&axis, column) in copula.order().iter().zip(columns.chunks_mut(len)) {
                gather(&points[first + axis..], stride, column);
            }
            copula.signed_tails(&mut columns, len);
            for (&axis, tails) in copula.order().iter().zip(columns.chunks(len)) {
                let values = invert_tails(&self.margins[axis], tails);
                scatter(&values[..len], &mut points[first + axis..], stride);
            }
        }
    }

    pub(super) fn describe(&self, first: usize, settings: &mut Settings) {
        for (axis, margin) in (first..).zip(&self.margins) {
            settings.add("laws", format_args!("x[{axis}] {:08x}", margin.fingerprint()));
        }
        if let Some(copula) = &self.copula {
            settings.add("copula", format_args!("from x[{first}], {copula}"));
        }
    }
}

fn gather(points: &[f64], stride: usize, column: &mut [f64]) {
    column.iter_mut().enumerate().for_each(|(i, value)| *value = points[i * stride]);
}

fn scatter(column: &[f64], points: &mut [f64], stride: usize) {
    column.iter().enumerate().for_each(|(i, &value)| points[i * stride] = value);
}

/// The quantiles of tail probabilities, of which those of the lower tail are negated.
fn invert_tails(margin: &Margin, tails: &[f64]) -> [f64; CHUNK] {
    let mut values = [0.0; CHUNK];
    for (value, &tail) in values.iter_mut().zip(tails) {
        *value = if tail < 0.0 { -tail } else { 1.0 - tail.max(FAR_TAIL) };
    }
    margin.quantiles(&mut values[..tails.len()]);
    for (value, &tail) in values.iter_mut().zip(tails) {
        if (0.0..FAR_TAIL).contains(&tail) {
            *value = margin.inverse_sf(tail);
        }
        // In a corner of the cube, a copula reaches tails that no single uniform value does.
        *value = value.clamp(f64::MIN, f64::MAX);
    }
    values
}
