//! Several levels of independent samples without weights.

use super::band::{Band, select};
use super::level::{Level, Request};
use crate::accumulators::window::{Window, kept_ranks};
use crate::summary::Summary;
use crate::wire::{Reader, Writer};
use std::sync::Arc;

/// Values wait until there are this many. Another count would give other bits to a shortfall.
const WAITING: usize = 1 << 14;

/// Where a thread's first values put the quantiles, so that its later ones need not wait.
///
/// Which values those are depends on timing. That cannot change a quantile, which is one of the
/// samples. It would change the rounding of a shortfall's sums, so those have no guide.
#[derive(Debug, Default)]
pub(crate) struct Guide {
    first: Vec<f64>,
    /// For each level, once there are enough first values.
    ends: Vec<(f64, f64)>,
}

impl Guide {
    fn learn(&mut self, levels: &[Level], values: &[f64]) {
        self.first.extend_from_slice(values);
        if self.first.len() >= WAITING {
            let mut first = std::mem::take(&mut self.first);
            let ends = |level: &Level| {
                let ranks = kept_ranks(level.probability, first.len() as u64);
                let [low, high] = select(&mut first, ranks.into());
                (low.unwrap_or(f64::NEG_INFINITY), high.unwrap_or(f64::INFINITY))
            };
            self.ends = levels.iter().map(ends).collect();
        }
    }
}

/// The values are negated for the shortfalls of a lower tail.
#[derive(Clone, Debug)]
pub(crate) struct PlainLevels {
    request: Arc<Request>,
    waiting: Vec<f64>,
    /// One for each level, or none yet.
    bands: Vec<Band>,
}

impl PlainLevels {
    pub(crate) fn new(request: Arc<Request>) -> Self {
        Self { request, waiting: Vec::new(), bands: Vec::new() }
    }

    pub(crate) fn request(&self) -> &Request {
        &self.request
    }

    pub(crate) fn add(&mut self, values: &[f64], guide: &mut Guide) {
        if !guide.ends.is_empty() {
            if self.bands.is_empty() {
                let band =
                    |(level, &ends): (&Level, _)| Band::empty(level.probability, false, ends);
                self.bands = self.request.levels.iter().zip(&guide.ends).map(band).collect();
            }
            return self.bands.iter_mut().for_each(|band| band.add(values));
        }
        if !self.request.is_shortfall {
            guide.learn(&self.request.levels, values);
        }
        let sign = if self.request.is_shortfall { self.request.levels[0].sign() } else { 1.0 };
        self.waiting.extend(values.iter().map(|value| sign * value));
        self.settle(WAITING);
    }

    /// Moves all into a new summary. This one keeps its memory.
    pub(crate) fn take(&mut self) -> Self {
        let (waiting, bands) = (self.waiting.clone(), std::mem::take(&mut self.bands));
        self.waiting.clear();
        Self { request: Arc::clone(&self.request), waiting, bands }
    }

    pub(crate) fn windows(&self) -> impl Iterator<Item = Window> {
        let mut all = self.clone();
        all.settle(1);
        all.bands.into_iter().map(Band::into_window)
    }

    /// Puts the waiting values into the bands, if there are at least this many.
    fn settle(&mut self, least: usize) {
        if self.waiting.len() < least {
            return;
        }
        if self.bands.is_empty() {
            let Request { levels, is_shortfall, .. } = &*self.request;
            let band = |&Level { probability, is_lower }| {
                let probability =
                    if *is_shortfall && is_lower { 1.0 - probability } else { probability };
                Band::of(probability, *is_shortfall, &self.waiting)
            };
            self.bands = levels.iter().map(band).collect();
        } else {
            self.bands.iter_mut().for_each(|band| band.add(&self.waiting));
        }
        self.waiting.clear();
    }
}

impl Summary for PlainLevels {
    fn merge(&mut self, later: &Self) {
        self.bands.merge(&later.bands);
        self.waiting.extend_from_slice(&later.waiting);
        self.settle(WAITING);
        if self.waiting.is_empty() {
            self.waiting = Vec::new();
        }
    }

    fn encode(&self, out: &mut Writer) {
        self.request.encode(out);
        out.f64s(&self.waiting);
        self.bands.encode(out);
    }

    fn decode(input: &mut Reader<'_>) -> Option<Self> {
        let (request, waiting) = (Arc::new(Request::decode(input)?), input.f64s()?);
        let bands: Vec<Band> = Summary::decode(input)?;
        [0, request.levels.len()].contains(&bands.len()).then_some(Self { request, waiting, bands })
    }
}
