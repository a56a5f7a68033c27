//! Several levels of samples that have weights, or come from a design.

use super::level::{Level, Request, Weights};
use super::reading::{Crossing, Reading};
use super::weighted_window::{Entry, WeightedWindow, order};
use crate::Error;
use crate::accumulators::pareto::Tail;
use crate::accumulators::scale::{factor, unshift};
use crate::accumulators::weights::shift_of;
use crate::summary::Summary;
use crate::warning::FEW;
use crate::wire::{Reader, Writer};
use dist_core::ParameterError;
use std::sync::Arc;

/// Samples wait until there are this many. Another count would give other bits.
const WAITING: usize = 1 << 13;

/// A window reaches this many standard deviations of the tail's mass to each side, and
/// [`SPARE_ENTRIES`] further. They are those of independent samples: a plain window's 12, times the
/// √2 by which antithetic pairs can be worse.
const DEVIATIONS: f64 = 17.0;
const SPARE_ENTRIES: usize = 50;

/// A part of a run can lack the rare, large weights that the whole has. So a window of n weighted
/// samples reaches at least this many times 1/√n of the tail's mass.
const WEIGHTED_REACH: f64 = 96.0;

/// A sample that waits.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Draw {
    pub(crate) value: f64,
    pub(crate) ln_weight: f64,
    pub(crate) replicate: usize,
}

/// Weights are held under `shift`. The window of a lower tail has the negated values.
#[derive(Clone, Debug)]
pub(crate) struct ReplicatedLevels {
    request: Arc<Request>,
    waiting: Vec<Draw>,
    shift: f64,
    /// The count and the weight of each replicate. It is empty while all samples wait.
    totals: Vec<(u64, f64)>,
    /// The sum of the squares of all the weights.
    squares: f64,
    /// The largest weights, if their sum is divided by.
    largest: Tail,
    /// For each level, with the largest terms of its tail's sum if samples have weights. It is
    /// empty while all samples wait.
    windows: Vec<(WeightedWindow, Tail)>,
}

impl ReplicatedLevels {
    pub(crate) fn new(request: Arc<Request>) -> Self {
        let (waiting, totals, largest, windows) = Default::default();
        Self { request, waiting, shift: f64::NEG_INFINITY, totals, squares: 0.0, largest, windows }
    }

    pub(crate) fn request(&self) -> &Request {
        &self.request
    }

    pub(crate) fn push(&mut self, draw: Draw) {
        self.waiting.push(draw);
    }

    /// Whether it is time to [`settle`](Self::settle).
    pub(crate) fn is_full(&self) -> bool {
        self.waiting.len() >= WAITING
    }

    pub(crate) fn take(&mut self) -> Self {
        std::mem::replace(self, Self::new(Arc::clone(&self.request)))
    }

    /// Puts the waiting samples into the windows. They must be a fair sample: whole sweeps over the
    /// strata, and both of each pair.
    pub(crate) fn settle(&mut self) {
        let (request, waiting) = (Arc::clone(&self.request), std::mem::take(&mut self.waiting));
        let mut weights: Vec<f64> = waiting.iter().map(|draw| draw.ln_weight).collect();
        self.raise(shift_of(&weights));
        if self.shift.is_finite() {
            weights.iter_mut().for_each(|ln_weight| *ln_weight -= self.shift);
        }
        special_fns::slice::exp(&mut weights);
        if request.weights == Weights::Relative {
            self.largest.extend_mapped(&weights, |weight| weight);
        }

        self.totals.resize(request.replicates, (0, 0.0));
        for (draw, &weight) in waiting.iter().zip(&weights) {
            self.totals[draw.replicate].merge(&(1, weight));
            self.squares += weight * weight;
        }
        let entries = entries(&waiting, &weights);

        let empty = || (WeightedWindow::new(request.replicates), Tail::default());
        self.windows.resize_with(request.levels.len(), empty);
        for (index, &level) in request.levels.iter().enumerate() {
            let negated = |entry: &Entry| Entry { value: 0.0 - entry.value, ..*entry };
            match level.is_lower {
                true => self.windows[index].0.add(entries.iter().rev().map(negated)),
                false => self.windows[index].0.add(entries.iter().copied()),
            }
            // The quantile so far is close enough to the last to show how heavy the terms are.
            if let Some(quantile) = self.tighten(index)
                && request.weights != Weights::Equal
            {
                let term = |(draw, &weight): (&Draw, &f64)| {
                    let excess = level.sign() * draw.value - quantile;
                    weight * if request.is_shortfall { excess } else { f64::from(excess >= 0.0) }
                };
                let terms = waiting.iter().zip(&weights).map(term);
                self.windows[index].1.extend(terms.filter(|&term| term > 0.0));
            }
        }
    }

    /// Brings the weights under a shift, if that is the higher one.
    fn raise(&mut self, shift: f64) {
        if shift > self.shift && self.shift.is_finite() {
            let factor = factor(self.shift, shift);
            self.totals.iter_mut().for_each(|total| total.1 *= factor);
            self.squares = self.squares * factor * factor;
            self.largest.scale(factor);
            for (window, terms) in &mut self.windows {
                window.scale(factor);
                terms.scale(factor);
            }
        }
        self.shift = self.shift.max(shift);
    }

    /// The samples that do not wait.
    pub(crate) fn count(&self) -> u64 {
        self.totals.iter().map(|total| total.0).fold(0, u64::saturating_add)
    }

    fn weight(&self) -> f64 {
        self.totals.iter().map(|total| total.1).sum()
    }

    /// What each replicate's sums are to be divided by, and the mass of a level's tail.
    fn sizes_and_target(&self, level: Level) -> (Vec<f64>, f64) {
        if self.request.weights == Weights::Relative {
            return (self.totals.iter().map(|total| total.1).collect(), level.share(self.weight()));
        }
        let target = unshift(level.share(self.count() as f64), -self.shift);
        (self.totals.iter().map(|total| total.0 as f64).collect(), target)
    }

    /// Gives up what a level's window no longer needs. Returns its quantile.
    fn tighten(&mut self, index: usize) -> Option<f64> {
        let (level, window) = (self.request.levels[index], &self.windows[index].0);
        let (sizes, target) = self.sizes_and_target(level);
        let crossing = Crossing::new(window, &sizes, (target, level.is_lower))?;

        let mut variance = crossing.squares();
        if self.request.weights == Weights::Relative {
            variance += level.tail() * level.tail() * self.squares;
        }
        // A poor design can be worse than independent samples, and its replicates then show it.
        let seen = Some(crossing.deviation_near(target)).filter(|seen| seen.is_finite());
        let mut reach = DEVIATIONS * variance.sqrt().max(seen.unwrap_or(0.0));
        if self.request.weights != Weights::Equal {
            reach = reach.max(target * WEIGHTED_REACH / (self.count() as f64).sqrt());
        }
        let value = |entry: Option<usize>| Some(window.entries.get(entry?)?.value);
        let high = value(crossing.entry_at(target - reach).checked_sub(SPARE_ENTRIES));
        let low = value(Some(crossing.entry_at(target + reach) + SPARE_ENTRIES));
        let (low, high) = (low.unwrap_or(window.low), high.unwrap_or(window.high));
        let quantile = crossing.value();
        self.windows[index].0.narrow(low, high);
        Some(quantile)
    }

    /// The estimate at one level, once no sample waits. It is `Err` if uneven weights have moved the
    /// quantile out of the values that were kept, and then has the nearest of those.
    pub(crate) fn read(&self, index: usize) -> Result<Result<Reading, f64>, Error> {
        let (level, window) = (self.request.levels[index], &self.windows[index].0);
        if self.weight() == 0.0 {
            return Err(Error::ZeroWeights);
        }
        let (sizes, target) = self.sizes_and_target(level);
        let crossing = Crossing::new(window, &sizes, (target, level.is_lower));
        let original = |value: f64| level.sign() * value + 0.0;
        match crossing {
            Some(crossing) if self.request.weights == Weights::Exact && target > self.weight() => {
                let mean = unshift(crossing.total(), self.shift) / self.count() as f64;
                let rule = "at least the tail's probability; weights that lack their constant need `self_normalized`";
                let error = ParameterError::new("model", "the mean weight", mean, rule);
                Err(error.with_limit(level.tail()).into())
            }
            // The sum of all the weights depends on its order.
            Some(crossing)
                if crossing.is_inside()
                    || (window.low.is_infinite() && target > crossing.total()) =>
            {
                let reading = if self.request.is_shortfall {
                    crossing.shortfall()
                } else {
                    crossing.quantile()
                };
                Ok(Ok(Reading { value: original(reading.value), ..reading }))
            }
            _ if self.request.weights == Weights::Equal => Err(Error::Drift),
            _ => Ok(Err(original(crossing.map_or(window.high, |crossing| crossing.value())))),
        }
    }

    /// The largest terms of the sum over a level's tail.
    pub(crate) fn largest_terms(&self, index: usize) -> &Tail {
        &self.windows[index].1
    }

    /// The largest weights if their sum is divided by, and the effective sample size of all.
    pub(crate) fn weights(&self) -> (&Tail, f64) {
        (&self.largest, self.weight() / self.squares * self.weight())
    }

    /// The mean weight, if it is taken as exact and is more than five standard errors above 1. Less
    /// than 1 is no fault: a proposal may leave out all but the tail.
    pub(crate) fn excess_weight(&self) -> Option<f64> {
        let (weight, count) = (self.weight(), self.count() as f64);
        let deviation = (self.squares - weight * weight / count).max(0.0).sqrt();
        let mean = |total: f64| unshift(total, self.shift) / count;
        let is_clear = count >= FEW as f64 && mean(weight - 5.0 * deviation) > 1.0 + 1e-6;
        (self.request.weights == Weights::Exact && is_clear).then(|| mean(weight))
    }

    fn add_settled(&mut self, later: &Self) {
        self.totals.merge(&later.totals);
        self.squares += later.squares;
        self.largest.merge(&later.largest);
        self.windows.merge(&later.windows);
        for index in 0..later.windows.len() {
            self.tighten(index);
        }
    }
}

/// The samples that have a weight, in order.
fn entries(draws: &[Draw], weights: &[f64]) -> Vec<Entry> {
    // Integers sort several times as fast as entries. These have the leading bits of a value above its
    // place, which leaves `order` little to do.
    let places = draws.len().next_power_of_two() as u64 - 1;
    let key = |place: usize| {
        let bits = (draws[place].value + 0.0).to_bits();
        let descending = if bits >> 63 == 0 { bits ^ (u64::MAX >> 1) } else { bits };
        (descending & !places) | place as u64
    };
    let mut keys: Vec<u64> = (0..draws.len()).filter(|&i| weights[i] > 0.0).map(key).collect();
    keys.sort_unstable();
    let entry = |key: u64| {
        let place = (key & places) as usize;
        let (Draw { value, replicate, .. }, weight) = (draws[place], weights[place]);
        // Adding zero makes −0 into 0, so that equal values sort together.
        Entry { value: value + 0.0, replicate, weight, squares: weight * weight }
    };
    let mut entries = keys.into_iter().map(entry).collect();
    order(&mut entries);
    entries
}

impl Summary for ReplicatedLevels {
    fn merge(&mut self, later: &Self) {
        self.raise(later.shift);
        if later.shift == self.shift || later.shift.is_infinite() {
            self.add_settled(later);
        } else {
            let mut later = later.clone();
            later.raise(self.shift);
            self.add_settled(&later);
        }
        self.waiting.extend_from_slice(&later.waiting);
        if self.is_full() {
            self.settle();
        }
    }

    fn encode(&self, out: &mut Writer) {
        self.request.encode(out);
        out.list(&self.waiting, |draw, out| {
            (draw.value, draw.ln_weight, draw.replicate as u64).encode(out);
        });
        (self.shift, self.squares).encode(out);
        self.totals.encode(out);
        self.largest.encode(out);
        self.windows.encode(out);
    }

    fn decode(input: &mut Reader<'_>) -> Option<Self> {
        let request = Arc::new(Request::decode(input)?);
        let replicates = request.replicates;
        let waiting = input.list(|input| {
            let (value, ln_weight, replicate): (_, _, u64) = Summary::decode(input)?;
            let replicate = usize::try_from(replicate).ok().filter(|&own| own < replicates)?;
            Some(Draw { value, ln_weight, replicate })
        })?;
        let (shift, squares, totals, largest, windows) = Summary::decode(input)?;
        let all = Self { request, waiting, shift, totals, squares, largest, windows };
        let shapes = [(0, 0), (replicates, all.request.levels.len())];
        let fits = shapes.contains(&(all.totals.len(), all.windows.len()))
            && all.windows.iter().all(|(window, _)| window.replicates() == replicates);
        fits.then_some(all)
    }
}
