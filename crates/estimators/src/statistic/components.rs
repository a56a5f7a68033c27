//! The estimates of a result that may have millions.

use super::binned::BinMeans;
use crate::{Error, Estimate, Warning};
use std::sync::OnceLock;

/// More bins than this get their estimates only on demand, as each takes 150 bytes.
const MOST_AT_ONCE: usize = 1 << 16;

#[derive(Clone, Debug)]
pub(super) struct Components {
    /// The first estimates, or all.
    made: Vec<Estimate>,
    rest: Option<Box<Rest>>,
}

/// The estimates that are made on demand.
#[derive(Clone, Debug)]
struct Rest {
    bins: Bins,
    /// The first bin that has no estimate yet.
    first: usize,
    /// It stands in for them when the run says how it ended.
    ending: Estimate,
    /// With those that were made at once.
    all: OnceLock<Vec<Estimate>>,
}

/// Some consecutive bins.
#[derive(Clone, Debug)]
pub(super) struct Bins {
    pub(super) means: BinMeans,
    /// How many are left out at each end.
    pub(super) margin: usize,
    /// Whether each sample is independent, and scores 1 in one bin.
    pub(super) are_counts: bool,
}

impl Bins {
    pub(super) fn len(&self) -> usize {
        self.means.len() - 2 * self.margin
    }

    /// The index counts the margin too.
    pub(super) fn with_margin(&self, bin: usize) -> Result<Estimate, Error> {
        let (estimate, hits) = (self.means.estimate(bin)?, self.means.hits(bin));
        let is_sure = self.margin > 0 && hits == estimate.samples() && estimate.std_error() == 0.0;
        let estimate =
            estimate.with_warnings(is_sure.then_some(Warning::NearlyConstant { count: 0 }));
        if !self.are_counts {
            return Ok(estimate);
        }
        let range = (f64::from(is_sure), f64::from(hits > 0));
        Ok(estimate.with_values(range, hits).with_unit(Some(1.0)))
    }

    pub(super) fn estimate(&self, bin: usize) -> Result<Estimate, Error> {
        self.with_margin(self.margin + bin)
    }
}

impl Components {
    /// Some estimates, and after them those of any bins.
    pub(super) fn new(mut made: Vec<Estimate>, bins: Option<Bins>) -> Result<Self, Error> {
        let Some(bins) = bins else { return Ok(Self { made, rest: None }) };
        let first = if bins.len() <= MOST_AT_ONCE { bins.len() } else { 1 };
        made.reserve(first);
        for bin in 0..first {
            made.push(bins.estimate(bin)?);
        }
        let ending = Estimate::new(0.0, f64::INFINITY, 0, 0.0)?;
        let rest = (first < bins.len()).then(|| Rest { bins, first, ending, all: OnceLock::new() });
        Ok(Self { made, rest: rest.map(Box::new) })
    }

    pub(super) fn len(&self) -> usize {
        self.made.len() + self.rest.as_ref().map_or(0, |rest| rest.bins.len() - rest.first)
    }

    /// # Panics
    /// If there is no such component.
    pub(super) fn at(&self, index: usize) -> Estimate {
        let Some(rest) = self.rest.as_ref().filter(|_| index >= self.made.len()) else {
            return self.made[index].clone();
        };
        // The bins were checked for overflow, which is the only error.
        let own = rest.bins.estimate(rest.first + index - self.made.len());
        own.map_or_else(|_| rest.ending.clone(), |own| own.inheriting([&rest.ending]))
    }

    pub(super) fn iter(&self) -> impl ExactSizeIterator<Item = Estimate> + Clone {
        (0..self.len()).map(|index| self.at(index))
    }

    pub(super) fn all(&self) -> &[Estimate] {
        self.rest.as_ref().map_or(&self.made, |rest| rest.all.get_or_init(|| self.iter().collect()))
    }

    /// What the run must tell how it ended.
    pub(super) fn for_ending(&mut self) -> Vec<&mut Estimate> {
        self.made.iter_mut().chain(self.rest.as_mut().map(|rest| &mut rest.ending)).collect()
    }
}

impl PartialEq for Components {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

/// A list of estimates.
#[cfg(feature = "serde")]
impl serde::Serialize for Components {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter())
    }
}

#[cfg(feature = "serde")]
impl<'de> serde::Deserialize<'de> for Components {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(Self { made: Vec::deserialize(deserializer)?, rest: None })
    }
}
