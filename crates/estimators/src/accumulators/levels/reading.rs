//! What a weighted window says of its quantile, of the shortfall beyond it, and of their errors.
//!
//! Both estimates are those of all the replicates together. The mean of the replicates' own quantiles
//! would have the bias of a single small one. Their spread gives the error of the tail's mass, which
//! the spacing of the values turns into that of the quantile (Woodruff, 1952).

use super::weighted_window::WeightedWindow;
use crate::accumulators::scale::peak;

/// The entries on each side of the quantile from which a typical weight is taken.
const NEIGHBOURS: usize = 8;

/// An estimate, before its warnings.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reading {
    pub(crate) value: f64,
    pub(crate) error: f64,
    pub(crate) freedom: f64,
    /// How many samples of equal weight the tail is worth.
    pub(crate) evidence: f64,
    /// Whether the replicates agree to within rounding, although their values vary.
    pub(crate) is_cancelled: bool,
}

/// A window, with the place where the tail has its mass.
pub(super) struct Crossing<'a> {
    window: &'a WeightedWindow,
    /// What each replicate's sums are to be divided by: its count, or its whole weight.
    sizes: &'a [f64],
    masses: Vec<f64>,
    target: f64,
    /// The entry of the quantile, or the nearest that is kept.
    centre: usize,
}

impl<'a> Crossing<'a> {
    /// `None` if the window is empty. A tail that is the lower one of the original values ends at the
    /// value that completes its mass, and an upper one at the value that exceeds it.
    pub(super) fn new(
        window: &'a WeightedWindow,
        sizes: &'a [f64],
        (target, is_lower): (f64, bool),
    ) -> Option<Self> {
        let (masses, last) = (window.masses(), window.entries.len().checked_sub(1)?);
        let is_short = |&mass: &f64| if is_lower { mass < target } else { mass <= target };
        let centre = masses[1..].partition_point(is_short).min(last);
        Some(Self { window, sizes, masses, target, centre })
    }

    pub(super) fn value(&self) -> f64 {
        self.window.entries[self.centre].value
    }

    /// The mass of all that is kept, or above that.
    pub(super) fn total(&self) -> f64 {
        self.masses[self.masses.len() - 1]
    }

    /// Whether the quantile is among the values that were kept.
    pub(super) fn is_inside(&self) -> bool {
        self.masses[0] <= self.target && self.target <= self.total()
    }

    /// The entry that holds this mass, or the nearest.
    pub(super) fn entry_at(&self, mass: f64) -> usize {
        self.masses[1..].partition_point(|&own| own <= mass).min(self.window.entries.len() - 1)
    }

    /// The first entry with the value of this one, and the first with a smaller value.
    fn ties(&self, entry: usize) -> (usize, usize) {
        let value = self.window.entries[entry].value;
        (self.window.count_over(value), self.window.count_from(value))
    }

    /// The sum of the squared weights at or beyond the quantile.
    pub(super) fn squares(&self) -> f64 {
        self.window.squares(self.ties(self.centre).1)
    }

    /// The standard deviation of the mass above the gap between values that is nearest to this mass.
    pub(super) fn deviation_near(&self, mass: f64) -> f64 {
        let entry = self.entry_at(mass);
        let (start, end) = self.ties(entry);
        let gap = if mass - self.masses[start] < self.masses[end] - mass { start } else { end };
        let sums = self.window.sums(gap, self.window.entries[entry].value);
        self.deviation(sums.iter().map(|sums| sums.0))
    }

    /// The standard deviation of a total, from each replicate's part of it, as for a ratio in
    /// cluster sampling. Replicates need not be equally large.
    fn deviation(&self, parts: impl Iterator<Item = f64> + Clone) -> f64 {
        let ratio = parts.clone().sum::<f64>() / self.sizes.iter().sum::<f64>();
        let residuals: Vec<_> = parts.zip(self.sizes).map(|(x, size)| x - ratio * size).collect();
        let (unit, freedom) = (peak(&residuals).max(f64::MIN_POSITIVE), self.freedom());
        let squares: f64 = residuals.iter().map(|x| (x / unit) * (x / unit)).sum();
        if freedom > 0.0 { unit * (squares * (1.0 + 1.0 / freedom)).sqrt() } else { f64::INFINITY }
    }

    fn freedom(&self) -> f64 {
        self.sizes.iter().filter(|&&size| size > 0.0).count().saturating_sub(1) as f64
    }

    /// The mean weight of some entries' samples, each counted by its weight.
    fn typical_weight(&self, (start, end): (usize, usize)) -> f64 {
        let entries = &self.window.entries[start..end.min(self.window.entries.len())];
        let weight: f64 = entries.iter().map(|entry| entry.weight).sum();
        entries.iter().map(|entry| entry.squares).sum::<f64>() / weight.max(f64::MIN_POSITIVE)
    }

    fn evidence(&self) -> f64 {
        self.target / (self.squares() / self.masses[self.ties(self.centre).1])
    }

    pub(super) fn quantile(&self) -> Reading {
        let (value, target) = (self.value(), self.target);
        // Replicates of a good design can have equal masses at one threshold by chance. So the
        // variance is averaged over three, and is at least that of one sample more or less.
        let near = (self.centre.saturating_sub(NEIGHBOURS), self.centre + NEIGHBOURS);
        let grain = self.typical_weight(near) / target;
        let variance_at = |share: f64| {
            let deviation = self.deviation_near(share * target) / target;
            deviation * deviation + grain * grain
        };
        let own = variance_at(1.0);
        let sides = variance_at(1.0 - 2.0 * own.sqrt()) + variance_at(1.0 + 2.0 * own.sqrt());
        let deviation = target * ((own + sides) / 3.0).sqrt();

        let [outer, inner] = [-2.0, 2.0].map(|reach| self.entry_at(target + reach * deviation));
        let [high, low] = [outer, inner].map(|entry| self.window.entries[entry].value);
        let middle = |entry: usize| self.masses[entry].midpoint(self.masses[entry + 1]);
        let span = middle(inner) - middle(outer);
        let is_atom = |entry: usize| {
            let (start, end) = self.ties(entry);
            let mass = self.masses[end] - self.masses[start];
            mass > deviation.max(1.5 * self.typical_weight((start, end)))
        };
        let (error, spacings) = if [outer, self.centre, inner].into_iter().any(is_atom) {
            // Between large atoms there is no density. The interval must reach the next one.
            ((high - value).max(value - low) / 1.9, f64::INFINITY)
        } else if span > 0.0 && deviation.is_finite() {
            ((high - low) * (deviation / span), span / (grain * target))
        } else {
            (f64::INFINITY, f64::INFINITY)
        };
        // A sum of m spacings is as uncertain as a standard deviation with m/2 degrees of freedom.
        let freedom = 1.0 / (1.0 / self.freedom() + 2.0 / spacings);
        Reading { value, error, freedom, evidence: self.evidence(), is_cancelled: false }
    }

    pub(super) fn shortfall(&self) -> Reading {
        let quantile = self.value();
        let sums = self.window.sums(self.window.count_over(quantile), quantile);
        let excesses = sums.iter().map(|sums| sums.1);
        let (excess, deviation) = (excesses.clone().sum::<f64>(), self.deviation(excesses));
        Reading {
            value: quantile + excess / self.target,
            error: deviation / self.target,
            freedom: self.freedom(),
            evidence: self.evidence(),
            is_cancelled: deviation < 16.0 * f64::EPSILON * excess,
        }
    }
}
