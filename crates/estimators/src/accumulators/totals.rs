//! The summary of several outputs, of weighted ones, or of samples that come in groups.

use super::covariance::RunningCovariance;
use super::joint::{Hidden, Joint};
use super::jumps::{self, Jump};
use super::scale::{factor, unshift};
use super::tally::Tally;
use super::weights::Magnitudes;
use crate::Error;
use crate::summary::Summary;
use crate::warning::Verdict;
use crate::wire::{Reader, Writer};

/// Values that differ by less than this share of the greatest may differ by rounding alone.
const ROUNDING: f64 = 1e-12;

/// Every sum of coordinate `i` is held under `shifts[i]`. The tallies need no shift.
#[derive(Clone, Debug)]
pub struct Totals {
    pub(crate) samples: u64,
    pub(crate) shifts: Vec<f64>,
    /// The greatest magnitude in each coordinate.
    pub(crate) peaks: Vec<f64>,
    /// A jump that the design has shown in each coordinate, if any.
    pub(crate) jumps: Vec<Jump>,
    /// The means of the units that are complete.
    pub(crate) units: RunningCovariance,
    /// A row of sums for each Sobol replicate, or for the units that a block has not yet added.
    pub(crate) sums: Vec<f64>,
    /// For each coordinate of unweighted samples.
    pub(crate) tallies: Vec<Tally>,
    /// For each coordinate of weighted samples.
    pub(crate) sizes: Vec<Magnitudes>,
}

impl Totals {
    pub(crate) fn new(outputs: usize, weighted: bool) -> Self {
        let width = outputs + usize::from(weighted);
        Self {
            samples: 0,
            shifts: vec![f64::NEG_INFINITY; width],
            peaks: vec![0.0; width],
            jumps: vec![Jump::NONE; width],
            units: RunningCovariance::empty(width),
            sums: Vec::new(),
            tallies: Vec::new(),
            sizes: vec![Magnitudes::new(); if weighted { width } else { 0 }],
        }
    }

    /// Whether these are totals of such samples.
    pub(crate) fn fits(&self, outputs: usize, weighted: bool) -> bool {
        (self.tallies.len(), self.sizes.len())
            == if weighted { (0, outputs + 1) } else { (outputs, 0) }
    }

    pub(crate) fn width(&self) -> usize {
        self.shifts.len()
    }

    /// Brings the shift of coordinate `i` up to `shift`, if it is lower.
    pub(crate) fn raise(&mut self, i: usize, shift: f64) {
        if shift > self.shifts[i] {
            let (factor, width) = (factor(self.shifts[i], shift), self.width());
            // Under the shift −∞ everything is zero.
            if self.shifts[i].is_finite() {
                self.peaks[i] *= factor;
                self.jumps[i].size *= factor;
                self.units.scale(i, factor);
                self.sums.iter_mut().skip(i).step_by(width).for_each(|sum| *sum *= factor);
                self.sizes.get_mut(i).into_iter().for_each(|sizes| sizes.scale(factor));
            }
            self.shifts[i] = shift;
        }
    }

    /// The means and their covariance, where each point has given `copies` samples.
    pub(crate) fn joint(&self, copies: u64) -> Result<Joint, Error> {
        let mut units = self.units.clone();
        if !self.sums.is_empty() {
            let replicates = (self.sums.len() / self.width()) as u64;
            let points = (self.samples / copies / replicates) as f64;
            units.push_rows(&self.sums.iter().map(|sum| sum / points).collect::<Vec<_>>())?;
        }
        if !self.sizes.is_empty() && units.mean(self.width() - 1) == Some(0.0) {
            return Err(Error::ZeroWeights);
        }
        let finite = |&shift: &f64| if shift.is_finite() { shift } else { 0.0 };
        let shifts: Vec<f64> = self.shifts.iter().map(finite).collect();
        let points = self.samples / copies;
        let hidden = (0..self.width()).map(|i| self.hidden(&units, points, i, shifts[i])).collect();
        let tails = self.tallies.iter().map(|tally| tally.tails().clone()).collect();
        Ok(Joint { units, shifts, samples: self.samples, points, hidden, tails })
    }

    /// What the agreement of the units may hide in coordinate `i`.
    fn hidden(&self, units: &RunningCovariance, points: u64, i: usize, shift: f64) -> Hidden {
        let (Some(mean), Some(variance)) = (units.mean(i), units.covariance(i, i)) else {
            return Hidden::Jump(0.0);
        };
        // On m points, the error of a design is at least about σ/m^1.5 if the integrand is smooth
        // (Poincaré's inequality in each stratum). So this is at least about σ.
        let each = points as f64 / units.count() as f64;
        let roughness = variance.sqrt() * each * each.sqrt();

        // Peaks are taken before mirror images are averaged, so this shows what those cancel.
        let (peak, spread) = (self.peaks[i], self.peaks[i] - mean.abs());
        if variance.sqrt() <= ROUNDING * peak && 1e3 * roughness.max(ROUNDING * peak) < spread {
            return Hidden::Everything(spread);
        }
        let sd = self.tallies.get(i).and_then(|tally| tally.moments().sd());
        let sd = unshift(sd.unwrap_or(0.0), -shift);
        let is_too_even = roughness < jumps::least_by_chance(units.count() - 1) * sd;
        let implied = if is_too_even && sd > 1e3 * ROUNDING * peak { 2.0 * sd } else { 0.0 };
        let replicates = self.replicates(i);
        let total: f64 = replicates.iter().map(|sum| sum.abs()).sum();
        let step = jumps::step_between(replicates, 1, 1e-6);
        // A weight or two that outweigh the rest are no jump, and have a warning of their own.
        let is_outlier = self.tallies.is_empty() && total < 3.0 * step;
        Hidden::Jump(self.jumps[i].size.max(implied).max(if is_outlier { 0.0 } else { step }))
    }

    /// The doubts that the samples of coordinate `i` raise. Those about the design come with each
    /// estimate of the [`Joint`].
    pub(crate) fn verdict(&self, joint: &Joint, i: usize) -> Verdict {
        match self.tallies.get(i) {
            None => {
                let spread = self.sizes[i].spread();
                Verdict { warning: spread.warning(), is_close: spread.is_close }
            }
            // The means of the pairs are then rounding errors, whose shape says nothing.
            Some(_) if joint.points < joint.samples && joint.is_cancelled(i) => Verdict::default(),
            Some(tally) => tally.verdict(),
        }
    }

    fn add(&mut self, later: &Self) {
        self.samples.merge(&later.samples);
        self.peaks.iter_mut().zip(&later.peaks).for_each(|(own, &other)| *own = own.max(other));
        Summary::merge(&mut self.units, &later.units);
        self.sums.merge(&later.sums);
        self.tallies.merge(&later.tallies);
        self.sizes.merge(&later.sizes);
        self.jumps.iter_mut().zip(&later.jumps).for_each(|(own, &other)| own.add(other));
        self.look_for_jumps();
    }

    /// Notes the jumps that the Sobol replicates show at this length, and forgets those that they
    /// showed when they were much shorter.
    pub(crate) fn look_for_jumps(&mut self) {
        let Some(each) = self.samples.checked_div((self.sums.len() / self.width()) as u64) else {
            return;
        };
        for i in 0..self.width() {
            self.jumps[i].expire(self.samples);
            if each >= jumps::SHORTEST_NET && each.is_power_of_two() {
                let jump = Jump::between_replicates(self.replicates(i), self.samples);
                self.jumps[i].add(jump);
            }
        }
    }

    /// The sum of coordinate `i` in each replicate.
    fn replicates(&self, i: usize) -> Vec<f64> {
        self.sums.iter().skip(i).step_by(self.width()).copied().collect()
    }
}

impl Summary for Totals {
    fn merge(&mut self, later: &Self) {
        if self.shifts == later.shifts {
            return self.add(later);
        }
        let mut later = later.clone();
        for i in 0..self.width().min(later.width()) {
            self.raise(i, later.shifts[i]);
            later.raise(i, self.shifts[i]);
        }
        self.add(&later);
    }

    fn encode(&self, out: &mut Writer) {
        out.u64(self.samples);
        out.f64s(&self.shifts);
        out.f64s(&[self.peaks.clone(), Jump::to_floats(&self.jumps)].concat());
        self.units.encode(out);
        out.f64s(&self.sums);
        self.tallies.encode(out);
        self.sizes.encode(out);
    }

    fn decode(input: &mut Reader<'_>) -> Option<Self> {
        let (samples, shifts, mut peaks) = (input.u64()?, input.f64s()?, input.f64s()?);
        let jumps = Jump::from_floats(peaks.get(shifts.len()..)?, shifts.len())?;
        peaks.truncate(shifts.len());
        let totals = Self {
            samples,
            shifts,
            peaks,
            jumps,
            units: Summary::decode(input)?,
            sums: input.f64s()?,
            tallies: Summary::decode(input)?,
            sizes: Summary::decode(input)?,
        };
        let width = totals.units.dimension();
        let lens = [totals.width(), totals.peaks.len(), totals.tallies.len() + totals.sizes.len()];
        (lens == [width; 3] && totals.sums.len().is_multiple_of(width)).then_some(totals)
    }
}
