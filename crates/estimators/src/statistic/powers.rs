//! The first two moments of one or two outputs, with the covariance of their errors.
//!
//! A sample with the weight w, and the distances u and v from the pivots, has the terms
//! w × (1, u, u², v, v², uv). The pivots are close to the means, so that large means cost no digits.
//! Moving them is a linear map of the terms, and so can be done to their sums afterwards.

use super::batch::Batch;
use super::schema::Schema;
use super::weighing::{Weights, centre};
use crate::accumulators::joint::RESOLUTION;
use crate::accumulators::sum_pairs;
use crate::summary::Summary;
use crate::wire::{Reader, Writer};
use crate::{Error, Estimate, Warning};

const TERMS: usize = 6;

/// The places of u, u², v, v² and uv among the terms.
pub(super) const FIRST: [usize; 2] = [1, 3];
pub(super) const SECOND: [usize; 2] = [2, 4];
pub(super) const MIXED: usize = 5;

pub(super) type Terms = [f64; TERMS];

/// The terms about pivots that are lower by `a` and `b`.
fn moved([w, u, uu, v, vv, uv]: Terms, [a, b]: [f64; 2]) -> Terms {
    let (new_u, new_v) = (u + a * w, v + b * w);
    [w, new_u, uu + a * (u + new_u), new_v, vv + b * (v + new_v), uv + a * v + b * new_u]
}

fn dot(a: &Terms, b: &Terms) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

#[derive(Clone, Debug)]
pub struct Powers {
    samples: u64,
    weights: Weights,
    pivots: [f64; 2],
    sums: Terms,
    /// The sums over the independent units of the products of their terms.
    products: [Terms; TERMS],
    /// The sums of each replicate, or of the set that is not yet complete.
    groups: Vec<Terms>,
}

impl Powers {
    fn new(groups: usize) -> Self {
        let (pivots, sums, products) = Default::default();
        let groups = vec![Terms::default(); groups];
        Self { samples: 0, weights: Weights::new(), pivots, sums, products, groups }
    }

    fn scale(&mut self, factor: f64) {
        let sums = self.groups.iter_mut().chain([&mut self.sums]);
        sums.flatten().for_each(|sum| *sum *= factor);
        self.products.iter_mut().flatten().for_each(|sum| *sum = *sum * factor * factor);
    }

    fn move_to(&mut self, pivots: [f64; 2]) {
        let gaps = [0, 1].map(|i| self.pivots[i] - pivots[i]);
        self.groups.iter_mut().chain([&mut self.sums]).for_each(|sums| *sums = moved(*sums, gaps));
        let half = self.products.map(|row| moved(row, gaps));
        self.products = std::array::from_fn(|i| moved(half.map(|row| row[i]), gaps));
        self.pivots = pivots;
    }

    /// The same, about the means.
    pub(super) fn centred(&self, schema: &Schema) -> Result<Centred, Error> {
        let (_, doubt) = self.weights.outcome(true)?;
        let mut own = self.clone();
        own.scale(1.0 / own.sums[0]);
        // The means may lie between floats, so the terms are moved by the offsets themselves.
        let offsets = FIRST.map(|i| own.sums[i]);
        let means = [0, 1].map(|i| own.pivots[i] + offsets[i]);
        own.pivots = [0.0; 2];
        own.move_to(offsets);
        for group in own.groups.iter().filter(|_| schema.replicates().is_some()) {
            for (row, a) in own.products.iter_mut().zip(group) {
                row.iter_mut().zip(group).for_each(|(sum, b)| *sum += a * b);
            }
        }
        if !own.products.as_flattened().iter().all(|sum| sum.is_finite()) {
            return Err(Error::Overflow);
        }
        let Self { samples, sums: moments, products, .. } = own;
        Ok(Centred { means, moments, products, samples, units: schema.groups_in(samples), doubt })
    }
}

impl Summary for Powers {
    fn merge(&mut self, later: &Self) {
        let mut later = later.clone();
        let factors = self.weights.merge(&later.weights);
        for (side, factor) in [&mut *self, &mut later].into_iter().zip(factors) {
            factor.into_iter().for_each(|factor| side.scale(factor));
        }
        // A pivot from samples of little or no weight may be far from the mean.
        if later.sums[0] > self.sums[0] {
            self.move_to(later.pivots);
        } else {
            later.move_to(self.pivots);
        }
        self.samples.merge(&later.samples);
        let own = self.products.iter_mut().chain(&mut self.groups).chain([&mut self.sums]);
        let other = later.products.iter().chain(&later.groups).chain([&later.sums]);
        own.flatten().zip(other.flatten()).for_each(|(own, other)| *own += other);
    }

    fn encode(&self, out: &mut Writer) {
        out.u64(self.samples);
        self.weights.encode(out);
        out.f64s(&self.pivots);
        out.f64s(&[&[self.sums], &self.products[..], &self.groups].concat().concat());
    }

    fn decode(input: &mut Reader<'_>) -> Option<Self> {
        let (samples, weights) = (input.u64()?, Weights::decode(input)?);
        let (pivots, floats) = (input.f64s()?.try_into().ok()?, input.f64s()?);
        let (&sums, rest) = floats.as_chunks().0.split_first()?;
        let (&products, groups) = rest.split_first_chunk()?;
        Some(Self { samples, weights, pivots, sums, products, groups: groups.to_vec() })
    }
}

/// One thread's [`Powers`] of a block.
#[derive(Debug)]
pub(super) struct PowersAdder {
    powers: Powers,
    weights: Vec<f64>,
    /// Each term of each sample, and then of each unit.
    terms: [Vec<f64>; TERMS],
    sets: Vec<f64>,
}

impl PowersAdder {
    pub(super) fn new(schema: &Schema) -> Self {
        let (weights, terms, sets) = Default::default();
        Self { powers: Powers::new(schema.open_groups()), weights, terms, sets }
    }

    pub(super) fn pivot(&self, output: usize) -> f64 {
        self.powers.pivots[output]
    }

    pub(super) fn add(&mut self, batch: &Batch<'_>) {
        let Self { powers, weights, terms, sets } = self;
        let outputs = batch.schema.outputs;
        powers.weights.add(batch, weights).into_iter().for_each(|factor| powers.scale(factor));
        weights.resize(batch.len, 1.0);
        if powers.sums[0] == 0.0 {
            (0..outputs).for_each(|i| powers.pivots[i] = centre(batch.values(i), weights));
        }
        powers.samples += batch.len as u64;

        // Each further term is an earlier one times a distance.
        terms[0].clone_from(weights);
        let terms = &mut terms[..3 * outputs];
        for (i, (earlier, output)) in (1..terms.len()).zip([(0, 0), (1, 0), (0, 1), (3, 1), (1, 1)])
        {
            let ((done, rest), pivot) = (terms.split_at_mut(i), powers.pivots[output]);
            rest[0].clear();
            rest[0].extend(
                done[earlier].iter().zip(batch.values(output)).map(|(t, x)| t * (x - pivot)),
            );
        }
        for (i, column) in terms.iter_mut().enumerate() {
            powers.sums[i] += sum_of_products(column, column)[1];
            if !batch.schema.is_independent() {
                batch.sum_by_groups(
                    column,
                    powers.groups.iter_mut().map(|sums| &mut sums[i]),
                    sets,
                );
                std::mem::swap(column, sets);
            }
        }
        for (i, j) in (0..terms.len()).flat_map(|i| (0..=i).map(move |j| (i, j))) {
            powers.products[i][j] += sum_of_products(&terms[i], &terms[j])[0];
            powers.products[j][i] = powers.products[i][j];
        }
    }

    pub(super) fn take_summary(&mut self) -> Powers {
        let empty = Powers::new(self.powers.groups.len());
        std::mem::replace(&mut self.powers, empty)
    }
}

/// Σab and Σa.
fn sum_of_products(a: &[f64], b: &[f64]) -> [f64; 2] {
    prng::simd::vectorize(
        #[inline(always)]
        || sum_pairs(a, b, |a, b| [a * b, a]),
    )
}

/// The means and the central moments.
pub(super) struct Centred {
    pub(super) means: [f64; 2],
    pub(super) moments: Terms,
    products: [Terms; TERMS],
    samples: u64,
    units: u64,
    /// About the weights.
    doubt: Option<Warning>,
}

impl Centred {
    /// The squared error of the sum of the moments with these coefficients, and the size of the terms
    /// that cancel in it.
    pub(super) fn variance_of(&self, parts: &[(usize, f64)]) -> (f64, f64) {
        let mut gradient = Terms::default();
        parts.iter().for_each(|&(term, coefficient)| gradient[term] = coefficient);
        // Each moment is a sum over the sum of the weights.
        gradient[0] = -dot(&gradient, &self.moments);
        let form = |map: fn(f64) -> f64| {
            let gradient = gradient.map(map);
            let sum = dot(&gradient, &self.products.map(|row| dot(&gradient, &row.map(map))));
            sum * self.units as f64 / (self.units as f64 - 1.0).max(1.0)
        };
        (form(|x| x), form(f64::abs))
    }

    /// A function with this value and these derivatives. `extra` is its variance of second order.
    pub(super) fn function(
        &self,
        value: f64,
        gradient: &[(usize, f64)],
        extra: f64,
    ) -> Result<Estimate, Error> {
        // Below this variance, the fourth powers have lost their digits.
        let tiny = SECOND.map(|i| self.moments[i]).into_iter().find(|&m| m > 0.0 && m < 1e-140);
        let (variance, gross) = self.variance_of(gradient);
        let (variance, floor) = (variance.max(0.0) + extra, RESOLUTION * gross);
        let freedom = self.units.saturating_sub(1);
        let is_known = freedom > 0 && tiny.is_none();
        let error = if is_known { variance.max(floor).sqrt() } else { f64::INFINITY };
        let ln_magnitude = tiny.map(|moment| 2.0 * special_fns::scalar::log(moment));
        Ok((Estimate::new(value, error, self.samples, freedom as f64)?)
            .with_warnings(self.doubt.clone())
            .with_warnings(ln_magnitude.map(|ln_magnitude| Warning::Underflow { ln_magnitude }))
            .with_warnings((is_known && variance < floor).then_some(Warning::NoVariationLeft)))
    }
}
