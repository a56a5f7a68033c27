//! The largest values that the warm-up saw, and whether the maps still reach them.
//!
//! A map closes in on the first peak that it meets, and then no longer visits the others. Its
//! passes agree with one another, and so do runs from other seeds. Only the early passes, which
//! were spread widely, know better.

use super::map::{Map, joint_jacobian};
use crate::wire::{Reader, Writer};
use prng::{DefaultRng, Seed, uniform};
use special_fns::scalar;

/// The most maps in a run. Each point costs a search in every map but its own.
pub(super) const MAX_MAPS: usize = 8;

/// The most witnesses that a run keeps, or a summary of some blocks.
pub(super) const MAX_WITNESSES: usize = 1024;

/// So many of the first pass's largest values are taken to lie on the way to a peak.
const LEADS: usize = 10;

/// Where no sample is expected, a value this far above the usual ones means that the map does not
/// follow the integrand. At the foot of one peak, values are below the usual ones.
const ABANDONED_EXCESS: f64 = 30.0;

/// A lead is astray if this many times more points lie nearer to a known peak than its rank allows.
const ASTRAY: f64 = 10.0;

/// The points by which that share of the cube is measured.
const GAUGE_POINTS: usize = 256;

#[derive(Clone, Debug)]
pub(super) struct Witness {
    /// In the unit cube.
    pub(super) point: Vec<f64>,
    /// The magnitude of its value in its own pass, which is the integrand times `jacobian`.
    pub(super) value: f64,
    pub(super) jacobian: f64,
    /// The samples of that pass.
    pub(super) samples: u64,
    /// Its rank in the first pass, from 1, while it is a lead that nobody has followed; or 0.
    pub(super) rank: u64,
}

impl Witness {
    pub(super) fn encode(&self, out: &mut Writer) {
        out.f64s(&self.point);
        [self.value, self.jacobian].into_iter().for_each(|figure| out.f64(figure));
        [self.samples, self.rank].into_iter().for_each(|figure| out.u64(figure));
    }

    pub(super) fn decode(input: &mut Reader<'_>) -> Option<Self> {
        let (point, value, jacobian) = (input.f64s()?, input.f64()?, input.f64()?);
        Some(Self { point, value, jacobian, samples: input.u64()?, rank: input.u64()? })
    }

    fn height(&self) -> f64 {
        self.value / self.jacobian
    }

    /// A map around the point, as wide as the gaps between the points of its pass.
    fn map(&self, samples: u64) -> Map {
        let volume = self.jacobian / self.samples as f64;
        let gap = scalar::pow(volume, 1.0 / self.point.len() as f64);
        Map::around(&self.point, (gap / 2.0).clamp(1e-12, 0.25), samples)
    }
}

/// How many witnesses pass `index` of a warm-up gives. The first passes see the most of the cube.
pub(super) fn wanted(index: u64, samples: u64) -> u64 {
    ((samples / 8).min(128) >> index.min(7)).max(8)
}

/// Keeps the largest, in descending order.
pub(super) fn keep_largest(witnesses: &mut Vec<Witness>, count: usize) {
    witnesses.sort_by(|a, b| b.value.total_cmp(&a.value));
    witnesses.truncate(count);
}

/// Adds what pass `index` saw.
pub(super) fn admit(all: &mut Vec<Witness>, mut seen: Vec<Witness>, index: u64, samples: u64) {
    keep_largest(&mut seen, (wanted(index, samples) as usize).min(MAX_WITNESSES - all.len()));
    if index == 0 {
        (1..).zip(seen.iter_mut().take(LEADS)).for_each(|(rank, lead)| lead.rank = rank);
    }
    all.append(&mut seen);
}

/// The witnesses that some maps do not account for.
pub(super) struct Audit {
    /// Their indices, the worst first.
    lost: Vec<usize>,
    /// How many times the usual value the worst would now have. It is 0 for a mere lead.
    pub(super) excess: f64,
}

impl Audit {
    /// `usual` is the root mean square of the values through these maps, and `samples` the run's.
    pub(super) fn new(witnesses: &[Witness], maps: &[Map], usual: f64, samples: u64) -> Self {
        let (samples, mut lost) = (samples as f64, Vec::new());
        let widest = maps.iter().map(Map::greatest_jacobian).fold(f64::INFINITY, f64::min);
        for (index, witness) in witnesses.iter().enumerate() {
            let could_be_lead = witness.rank > 0 && widest > samples;
            if !(could_be_lead || witness.height() * widest > ABANDONED_EXCESS * usual) {
                continue;
            }
            let jacobian = joint_jacobian(maps, &witness.point);
            let excess = (witness.height() * jacobian / usual).min(f64::MAX);
            let is_abandoned = jacobian > samples;
            // One such value would outweigh the squares of all the run's others.
            if excess > samples.sqrt() || (is_abandoned && excess > ABANDONED_EXCESS) {
                lost.push((excess, index));
            } else if is_abandoned && witness.rank > 0 && is_astray(witness, maps) {
                lost.push((0.0, index));
            }
        }
        lost.sort_by(|a, b| b.0.total_cmp(&a.0));
        let excess = lost.first().map_or(0.0, |worst| worst.0);
        Self { lost: lost.into_iter().map(|(_, index)| index).collect(), excess }
    }

    pub(super) fn is_clear(&self) -> bool {
        self.lost.is_empty()
    }

    /// The witnesses to put at most `room` new maps around, so that those reach the others too.
    pub(super) fn centres(&self, witnesses: &[Witness], room: usize) -> Vec<usize> {
        let (mut centres, mut maps) = (Vec::new(), Vec::<Map>::new());
        for &index in &self.lost {
            let Witness { point, jacobian, .. } = &witnesses[index];
            if maps.len() < room && maps.iter().all(|map| map.jacobian_at(point) > 10.0 * jacobian)
            {
                centres.push(index);
                maps.push(witnesses[index].map(0));
            }
        }
        centres
    }

    /// New maps around `centres`, for passes of this length. The leads count as followed.
    pub(super) fn follow(
        &self,
        witnesses: &mut [Witness],
        centres: &[usize],
        samples: u64,
    ) -> Vec<Map> {
        self.lost.iter().for_each(|&index| witnesses[index].rank = 0);
        centres.iter().map(|&index| witnesses[index].map(samples)).collect()
    }
}

/// Whether a lead is too far from every known peak to owe its rank to one. That needs no scale: it
/// also finds a peak so narrow that the value at the lead is negligible.
fn is_astray(lead: &Witness, maps: &[Map]) -> bool {
    let distance =
        |point: &[f64]| maps.iter().map(|map| map.distance(point)).fold(f64::INFINITY, f64::min);
    let (own, mut rng, mut point) =
        (distance(&lead.point), Seed::new(0).rng::<DefaultRng>(), lead.point.clone());
    let is_nearer = |_: &usize| {
        point.fill_with(|| uniform(&mut rng));
        distance(&point) < own
    };
    let nearer = (0..GAUGE_POINTS).filter(is_nearer).count() as f64;
    // The 3 and the 8 allow for chance in the two counts.
    let allowed = ASTRAY * (lead.rank + 3) as f64 / lead.samples as f64;
    nearer > allowed * GAUGE_POINTS as f64 + 8.0
}
