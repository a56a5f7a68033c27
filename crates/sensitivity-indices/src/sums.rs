//! What is kept of one output.
//!
//! A sample is two independent points A and B. For each group of inputs, Aᵢ and Bᵢ are those points
//! after they have swapped that group. With the changes Dᵢ = f(Aᵢ) − f(A) and Eᵢ = f(Bᵢ) − f(B),
//!
//! | term | its mean, over 4·Var f |
//! | --- | --- |
//! | −2·Dᵢ·Eᵢ | the first-order index |
//! | Dᵢ² + Eᵢ² | the total index |
//! | 2·(Dᵢ·Eⱼ + Dⱼ·Eᵢ) | the second-order index |
//! | (f(A) − f(B))² + (f(Aᵢ) − f(Bᵢ))² | 1 |
//!
//! That follows from the covariance of two values being the variance due to the inputs that they
//! share. The first two ratios are the estimators of Azzini, Mara and Rosati (2021). Every term is
//! made of differences, so the mean of f never enters a sum.

use crate::indices::pairs;
use estimators::prng::simd::vectorize;
use estimators::statistic::custom::{Reader, Summary, Writer};
use std::ops::Range;

/// Where each sum of a replicate is.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Terms {
    pub(crate) groups: usize,
    pub(crate) has_pairs: bool,
}

impl Terms {
    /// The calls of the model in a sample: at A and B, and then at Aᵢ and Bᵢ for each group.
    pub(crate) fn calls(self) -> usize {
        2 * self.groups + 2
    }

    /// The first-order term of a group, its total one, and that of the whole variance.
    pub(crate) fn of_group(self, group: usize) -> [usize; 3] {
        [0, 1, 2].map(|term| 3 * group + term)
    }

    /// Each pair of groups, with its term.
    pub(crate) fn pairs(self) -> impl Iterator<Item = ((usize, usize), usize)> {
        pairs(if self.has_pairs { self.groups } else { 0 }).zip(3 * self.groups..)
    }

    pub(crate) fn len(self) -> usize {
        3 * self.groups + usize::from(self.has_pairs) * self.groups * (self.groups - 1) / 2
    }
}

/// Sums over values that have been divided by [`unit`](Self::unit), so that none overflows.
#[derive(Clone, Debug)]
pub(crate) struct Sums {
    /// The greatest magnitude of a value.
    pub(crate) peak: f64,
    /// The terms of one replicate after another.
    pub(crate) terms: Vec<f64>,
    /// For each group, the sums of the squares of its three terms, and of the last less the total one.
    pub(crate) squares: Vec<f64>,
    /// The same for fourth powers.
    pub(crate) fourths: Vec<f64>,
}

/// Working memory for [`Sums::add`].
#[derive(Default)]
pub(crate) struct Room {
    values: Vec<f64>,
    terms: [Vec<f64>; 4],
}

impl Sums {
    pub(crate) fn new(terms: Terms, replicates: usize) -> Self {
        let powers = vec![0.0; 4 * terms.groups];
        let terms = vec![0.0; replicates * terms.len()];
        Self { peak: 0.0, terms, squares: powers.clone(), fourths: powers }
    }

    /// The power of two at or below the peak.
    pub(crate) fn unit(&self) -> f64 {
        const EXPONENT: u64 = 0x7ff << 52;
        f64::from_bits(self.peak.to_bits() & EXPONENT).max(f64::MIN_POSITIVE)
    }

    /// Each list, with the factor that takes it to a larger unit.
    fn lists_in(&self, unit: f64) -> [(&[f64], f64); 3] {
        let square = |x: f64| x * x;
        let factor = square(self.unit() / unit);
        let factors = [factor, square(factor), square(square(factor))];
        [(&self.terms, factors[0]), (&self.squares, factors[1]), (&self.fourths, factors[2])]
    }

    fn lists_mut(&mut self) -> [&mut [f64]; 3] {
        [&mut self.terms, &mut self.squares, &mut self.fourths]
    }

    fn raise_peak(&mut self, peak: f64) {
        let before = Self { peak: self.peak, terms: vec![], squares: vec![], fourths: vec![] };
        self.peak = self.peak.max(peak);
        if self.unit() > before.unit() {
            let factors = before.lists_in(self.unit()).map(|(_, factor)| factor);
            for (list, factor) in self.lists_mut().into_iter().zip(factors) {
                list.iter_mut().for_each(|sum| *sum *= factor);
            }
        }
    }

    /// Takes in a column of values for each call. `runs` says which places belong to which replicate.
    pub(crate) fn add(
        &mut self,
        terms: Terms,
        columns: &[&[f64]],
        runs: &[(usize, Range<usize>)],
        room: &mut Room,
    ) {
        vectorize(
            #[inline(always)]
            || {
                // The bits of magnitudes have their order, and integers reduce on vectors.
                let mut peak = 0;
                for column in columns {
                    for value in *column {
                        peak = value.abs().to_bits().max(peak);
                    }
                }
                self.raise_peak(f64::from_bits(peak));
                let (len, scale) = (columns[0].len(), 1.0 / self.unit());
                room.values.resize(len * columns.len(), 0.0);
                room.terms.iter_mut().for_each(|list| list.resize(len, 0.0));
                for (scaled, column) in room.values.chunks_exact_mut(len).zip(columns) {
                    for (scaled, value) in scaled.iter_mut().zip(*column) {
                        *scaled = value * scale;
                    }
                }
                self.add_scaled(terms, len, runs, room);
            },
        );
    }

    #[inline(always)]
    fn add_scaled(
        &mut self,
        terms: Terms,
        len: usize,
        runs: &[(usize, Range<usize>)],
        Room { values, terms: [first, total, whole, rest] }: &mut Room,
    ) {
        let (first, total, whole) = (&mut first[..len], &mut total[..len], &mut whole[..len]);
        let rest = &mut rest[..len];
        let column = |call: usize| &values[call * len..][..len];
        let swapped = |group: usize| (column(2 * group + 2), column(2 * group + 3));
        let (a, b) = (column(0), column(1));
        for group in 0..terms.groups {
            let (a_i, b_i) = swapped(group);
            for k in 0..len {
                let (d, e) = (a_i[k] - a[k], b_i[k] - b[k]);
                let (before, after) = (a[k] - b[k], a_i[k] - b_i[k]);
                first[k] = -2.0 * d * e;
                total[k] = d * d + e * e;
                whole[k] = before * before + after * after;
                rest[k] = 2.0 * (a[k] - b_i[k]) * (a_i[k] - b[k]);
            }
            for (term, list) in terms.of_group(group).into_iter().zip([&*first, total, whole]) {
                self.add_runs(terms, term, list, runs);
            }
            for (place, list) in (4 * group..).zip([&*first, total, whole, rest]) {
                self.squares[place] += sum(list, |x| x * x);
                self.fourths[place] += sum(list, |x| (x * x) * (x * x));
            }
        }
        for ((i, j), term) in terms.pairs() {
            let ((a_i, b_i), (a_j, b_j)) = (swapped(i), swapped(j));
            for k in 0..len {
                first[k] =
                    2.0 * ((a_i[k] - a[k]) * (b_j[k] - b[k]) + (a_j[k] - a[k]) * (b_i[k] - b[k]));
            }
            self.add_runs(terms, term, first, runs);
        }
    }

    #[inline(always)]
    fn add_runs(
        &mut self,
        terms: Terms,
        term: usize,
        list: &[f64],
        runs: &[(usize, Range<usize>)],
    ) {
        for (replicate, places) in runs {
            self.terms[replicate * terms.len() + term] += sum(&list[places.clone()], |x| x);
        }
    }
}

/// In eight partial sums on every CPU.
#[inline(always)]
fn sum(values: &[f64], term: impl Fn(f64) -> f64) -> f64 {
    let ((chunks, rest), mut parts) = (values.as_chunks::<8>(), [0.0; 8]);
    for chunk in chunks {
        parts = std::array::from_fn(|i| parts[i] + term(chunk[i]));
    }
    let halves: [f64; 4] = std::array::from_fn(|i| parts[i] + parts[i + 4]);
    rest.iter().fold((halves[0] + halves[2]) + (halves[1] + halves[3]), |sum, &x| sum + term(x))
}

impl Summary for Sums {
    fn merge(&mut self, later: &Self) {
        self.raise_peak(later.peak);
        let others = later.lists_in(self.unit());
        for (own, (other, factor)) in self.lists_mut().into_iter().zip(others) {
            own.iter_mut().zip(other).for_each(|(own, other)| *own += other * factor);
        }
    }

    fn encode(&self, out: &mut Writer) {
        out.f64(self.peak);
        [&self.terms, &self.squares, &self.fourths].into_iter().for_each(|list| out.f64s(list));
    }

    fn decode(input: &mut Reader<'_>) -> Option<Self> {
        let (peak, terms) = (input.f64()?, input.f64s()?);
        Some(Self { peak, terms, squares: input.f64s()?, fourths: input.f64s()? })
    }
}
