//! The summary of several outputs, of weighted ones, or of samples that come in groups.

use super::covariance::RunningCovariance;
use super::joint::Joint;
use super::scale::factor;
use super::tally::Tally;
use super::weights::Magnitudes;
use crate::summary::Summary;
use crate::wire::{Reader, Writer};
use crate::{Error, Warning};

/// Every sum of coordinate `i` is held under `shifts[i]`. The tallies need no shift.
#[derive(Clone, Debug)]
pub struct Totals {
    pub(crate) samples: u64,
    pub(crate) shifts: Vec<f64>,
    /// The greatest magnitude in each coordinate.
    pub(crate) peaks: Vec<f64>,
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
        Ok(Joint { units, shifts: self.shifts.iter().map(finite).collect(), samples: self.samples })
    }

    /// The doubts about the mean of coordinate `i`.
    pub(crate) fn warnings(&self, joint: &Joint, i: usize) -> Vec<Warning> {
        let Some(tally) = self.tallies.get(i) else {
            return self.sizes[i].spread().warning().into_iter().collect();
        };
        let mut warnings = tally.warnings();
        let varies = tally.moments().sd().is_some_and(|spread| spread > 0.0);
        if varies && joint.units.covariance(i, i) == Some(0.0) {
            warnings.push(Warning::NoVariationLeft);
        }
        warnings
    }

    fn add(&mut self, later: &Self) {
        self.samples.merge(&later.samples);
        self.peaks.iter_mut().zip(&later.peaks).for_each(|(own, &other)| *own = own.max(other));
        Summary::merge(&mut self.units, &later.units);
        self.sums.merge(&later.sums);
        self.tallies.merge(&later.tallies);
        self.sizes.merge(&later.sizes);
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
        out.f64s(&self.peaks);
        self.units.encode(out);
        out.f64s(&self.sums);
        self.tallies.encode(out);
        self.sizes.encode(out);
    }

    fn decode(input: &mut Reader<'_>) -> Option<Self> {
        let totals = Self {
            samples: input.u64()?,
            shifts: input.f64s()?,
            peaks: input.f64s()?,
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
