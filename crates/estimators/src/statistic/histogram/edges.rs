//! The edges of a histogram, and the search among them.

use crate::model::MAX_BINS;
use crate::settings::Settings;
use dist_core::{ParameterError, check};
use prng::simd::vectorize_into;
use special_fns::scalar::{log, pow};
use std::sync::Arc;

pub(super) const NAME: &str = "Histogram";

/// Adding this to a small number rounds it to an integer, which is then in the low bits.
const ROUNDER: f64 = (3_u64 << 51) as f64;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Edges {
    pub(super) list: Arc<[f64]>,
    spacing: Option<Spacing>,
}

/// Edges that are evenly spaced, or whose logarithms are.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Spacing {
    is_logarithmic: bool,
    origin: f64,
    bins_per_unit: f64,
    /// Within this share of a bin from an edge, rounding may put a value on the wrong side.
    margin: f64,
}

impl Edges {
    pub(super) fn even(
        (low, high): (f64, f64),
        bins: usize,
        is_logarithmic: bool,
    ) -> Result<Self, ParameterError> {
        check::finite(NAME, "low", low)?;
        if is_logarithmic {
            check::positive(NAME, "low", low)?;
        }
        check::finite(NAME, "high", high)?;
        check::that(high > low, NAME, "high", high, "above low").map_err(|e| e.with_limit(low))?;
        check::finite(NAME, "high − low", high - low)?;
        check::within(NAME, "bins", bins, 1, MAX_BINS)?;

        let [start, end] = [low, high].map(|x| if is_logarithmic { exponent_of_ten(x) } else { x });
        // Dividing last gives the nearest float to 0.3 in tenths, and whole powers of ten.
        let edge = |i: usize| {
            let (span, i, bins) = (end - start, i as f64, bins as f64);
            let x = start + if span < 1e300 { span * i / bins } else { span / bins * i };
            if is_logarithmic { power_of_ten(x) } else { x }
        };
        let list: Arc<[f64]> = [low].into_iter().chain((1..bins).map(edge)).chain([high]).collect();
        let rule = "few enough for floats to tell their edges apart";
        check::that(list.is_sorted_by(|a, b| a < b), NAME, "bins", bins, rule)?;

        let [start, end] = [low, high].map(|x| if is_logarithmic { log(x) } else { x });
        let bins_per_unit = bins as f64 / (end - start);
        let size = start.abs().max(end.abs()) + f64::from(is_logarithmic);
        let margin = 16.0 * f64::EPSILON * (size * bins_per_unit + bins as f64);
        let spacing = Spacing { is_logarithmic, origin: start, bins_per_unit, margin };
        let is_subnormal = if is_logarithmic { low } else { high - low } < 1e-290;
        Ok(Self { list, spacing: (margin < 0.25 && !is_subnormal).then_some(spacing) })
    }

    pub(super) fn given(edges: &[f64]) -> Result<Self, ParameterError> {
        check::within(NAME, "edges.len()", edges.len(), 2, MAX_BINS + 1)?;
        for (i, &edge) in edges.iter().enumerate() {
            check::finite(NAME, "edges", edge).map_err(|error| error.at(i))?;
            if let Some(&before) = edges[..i].last() {
                check::that(edge > before, NAME, "edges", edge, "above the edge before it")
                    .map_err(|error| error.at(i).with_limit(before))?;
            }
        }
        Ok(Self { list: edges.into(), spacing: None })
    }

    pub(super) fn bins(&self) -> usize {
        self.list.len() - 1
    }

    pub(super) fn describe(&self, settings: &mut Settings) {
        let mut checksum = crc32fast::Hasher::new();
        self.list.iter().for_each(|edge| checksum.update(&edge.to_le_bytes()));
        settings.add("bins", self.bins()).floats("range", [self.list[0], self.list[self.bins()]]);
        settings.add("checksum of the edges", checksum.finalize());
    }

    /// Sets `ranks` to the number of edges at or below each value. `logarithms` is working memory.
    pub(super) fn rank(&self, values: &[f64], ranks: &mut Vec<u32>, logarithms: &mut Vec<f64>) {
        ranks.resize(values.len(), 0);
        let Some(spacing) = self.spacing else {
            let search = |&x: &f64| self.list.partition_point(|&edge| edge <= x) as u32;
            return ranks.iter_mut().zip(values).for_each(|(rank, x)| *rank = search(x));
        };
        let mut coordinates = values;
        if spacing.is_logarithmic {
            logarithms.clear();
            logarithms.extend(values.iter().map(|x| x.max(f64::MIN_POSITIVE)));
            special_fns::slice::ln(logarithms);
            coordinates = logarithms;
        }
        let last = self.bins() as f64 + 1.0;
        let any_close = vectorize_into(
            coordinates,
            &mut ranks[..],
            #[inline(always)]
            |coordinates, ranks| {
                let mut any_close = 0_u64;
                for (rank, x) in ranks.iter_mut().zip(coordinates) {
                    // The middle of each bin is at its rank.
                    let place = (x - spacing.origin) * spacing.bins_per_unit + 0.5;
                    let place = if place > 0.0 { place } else { 0.0 };
                    let place = if place < last { place } else { last };
                    let rounded = place + ROUNDER;
                    *rank = rounded.to_bits() as u32;
                    any_close |=
                        u64::from((rounded - ROUNDER - place).abs() > 0.5 - spacing.margin);
                }
                any_close != 0
            },
        );
        for (rank, &x) in ranks.iter_mut().zip(values).filter(|_| any_close) {
            let is_above = self.list.get(*rank as usize).is_some_and(|&edge| edge <= x);
            let is_below = *rank > 0 && x < self.list[*rank as usize - 1];
            *rank = *rank + u32::from(is_above) - u32::from(is_below);
        }
    }
}

/// Whole powers are the floats that their decimal forms read as.
fn power_of_ten(exponent: f64) -> f64 {
    let whole = (exponent == exponent.round()).then(|| format!("1e{exponent}").parse().ok());
    whole.flatten().unwrap_or_else(|| pow(10.0, exponent))
}

/// The inverse of [`power_of_ten`].
fn exponent_of_ten(x: f64) -> f64 {
    let exponent = log(x) / std::f64::consts::LN_10;
    if power_of_ten(exponent.round()) == x { exponent.round() } else { exponent }
}
