//! The mixture of least cross-entropy to weighted points, by expectation and maximisation.

use super::mixture::{Component, Mixture, total};
use crate::linear::{Triangle, cholesky, dot};
use estimators::DefaultRng;
use estimators::lanes::{LANES, Lanes};
use prng::simd::vectorize;

/// Spare components cost little, where one too few would straddle two regions.
const MAX_COMPONENTS: usize = 12;

const ITERATIONS: usize = 6;

/// The share of a broad component around the origin, which goes on looking for other regions
/// (Hesterberg, "Weighted average importance sampling and defensive mixture distributions", 1995).
const DEFENSIVE: f64 = 0.1;

/// This much of the rest is split evenly, so that a region whose weight came out low by chance
/// keeps its points.
const EVEN: f64 = 0.25;

/// Points in normal coordinates, in groups of one for each lane.
pub(super) struct Cloud {
    dimension: usize,
    points: Vec<Lanes>,
    /// They add up to 1. Lanes beyond the last point have 0.
    weights: Vec<Lanes>,
}

/// The weighted sums of one component's points, about an origin near them.
struct Sums {
    mass: f64,
    /// The effective number of points.
    count: f64,
    centre: Vec<f64>,
    covariance: Triangle,
}

impl Cloud {
    /// From at least one point, each with a positive weight.
    pub(super) fn new(weighted: &[(&[f64], f64)]) -> Self {
        let (dimension, sum) = (weighted[0].0.len(), weighted.iter().map(|own| own.1).sum::<f64>());
        let (mut points, mut weights) = (Vec::new(), Vec::new());
        for group in weighted.chunks(LANES) {
            let column = |axis: usize| Lanes::from_fn(|lane| group[lane % group.len()].0[axis]);
            points.extend((0..dimension).map(column));
            weights.push(Lanes::from_fn(|lane| group.get(lane).map_or(0.0, |own| own.1 / sum)));
        }
        Self { dimension, points, weights }
    }

    fn groups(&self) -> std::slice::ChunksExact<'_, Lanes> {
        self.points.chunks_exact(self.dimension)
    }

    /// A mixture that `explores` is wider than the points, to find those of the next threshold.
    pub(super) fn fit(&self, rng: &mut DefaultRng, explores: bool) -> Mixture {
        let whole = self.sums(&self.weights);
        let wanted = (whole.count / (2.0 * prior(self.dimension) + 2.0)) as usize;
        let (centres, spread) = self.seeds(rng, wanted.clamp(4, MAX_COMPONENTS));
        let scale = if spread > 0.0 { spread } else { 0.5 };
        let mut components: Vec<_> =
            centres.into_iter().map(|centre| Component::round(1.0, centre, scale)).collect();
        for iteration in 1..=ITERATIONS {
            let sums = self.shares(&components).into_iter().map(|weights| self.sums(&weights));
            let sums = sums.filter(|own| own.mass > 1e-9).collect();
            let fitted = maximise(sums, scale, explores && iteration == ITERATIONS);
            components = fitted.unwrap_or(components);
        }
        let squares = whole.centre.iter().enumerate().map(|(i, x)| x * x + whole.covariance[i][i]);
        let breadth = (squares.sum::<f64>() / self.dimension as f64).max(1.0).sqrt();
        components.push(Component::round(DEFENSIVE, vec![0.0; self.dimension], breadth));
        Mixture::normalised(components)
    }

    /// Centres that lie far apart (Arthur and Vassilvitskii, "k-means++", 2007), and the typical
    /// distance from the nearest along an axis. The roots of the weights give small regions a chance.
    fn seeds(&self, rng: &mut DefaultRng, count: usize) -> (Vec<Vec<f64>>, f64) {
        let roots: Vec<_> = self.weights.iter().map(|weight| weight.sqrt()).collect();
        let mut nearest = vec![Lanes::splat(f64::INFINITY); roots.len()];
        let (mut centres, mut odds) = (Vec::new(), roots.clone());
        let mut sum: f64 = odds.iter().map(|&odds| total(odds)).sum();
        while centres.len() < count && sum > 0.0 {
            let mut left = prng::uniform(rng) * sum;
            let index = odds.iter().flat_map(Lanes::as_array).position(|&odds| {
                left -= odds;
                left < 0.0
            });
            let index = index.unwrap_or(0);
            let group = &self.points[index / LANES * self.dimension..][..self.dimension];
            let centre: Vec<_> = group.iter().map(|x| x.as_array()[index % LANES]).collect();
            for (i, point) in self.groups().enumerate() {
                let squares = point.iter().zip(&centre).map(|(&x, &own)| (x - own) * (x - own));
                nearest[i] = nearest[i].min(squares.sum::<Lanes>());
                odds[i] = roots[i] * nearest[i];
            }
            sum = odds.iter().map(|&odds| total(odds)).sum();
            centres.push(centre);
        }
        let mass: f64 = roots.iter().map(|&root| total(root)).sum();
        (centres, (sum / mass / self.dimension as f64).sqrt())
    }

    /// For each component, its part of each point's weight.
    fn shares(&self, components: &[Component]) -> Vec<Vec<Lanes>> {
        let mut shares = vec![self.weights.clone(); components.len()];
        let mut white = vec![Lanes::default(); self.dimension];
        vectorize(
            #[inline(always)]
            || {
                for (i, point) in self.groups().enumerate() {
                    let (mut top, mut sum) = (Lanes::splat(f64::MIN), Lanes::splat(0.0));
                    for (own, component) in shares.iter_mut().zip(components) {
                        own[i] = component.ln_density(point, &mut white);
                        top = top.max(own[i]);
                    }
                    for own in &mut shares {
                        own[i] = (own[i] - top).exp();
                        sum += own[i];
                    }
                    let factor = self.weights[i] / sum;
                    for own in &mut shares {
                        own[i] *= factor;
                    }
                }
            },
        );
        shares
    }

    fn sums(&self, weights: &[Lanes]) -> Sums {
        let (dimension, zero) = (self.dimension, Lanes::splat(0.0));
        let (mut offsets, mut products) =
            (vec![zero; dimension], vec![zero; dimension * dimension]);
        vectorize(
            #[inline(always)]
            || {
                let (mut mass, mut squares) = (zero, zero);
                for (point, &weight) in self.groups().zip(weights) {
                    (mass, squares) = (mass + weight, squares + weight * weight);
                    for (sum, &x) in offsets.iter_mut().zip(point) {
                        *sum += weight * x;
                    }
                }
                let mass = total(mass);
                let centre: Vec<_> = offsets.iter().map(|&sum| total(sum) / mass).collect();
                for (point, &weight) in self.groups().zip(weights) {
                    for (i, row) in products.chunks_exact_mut(dimension).enumerate() {
                        offsets[i] = point[i] - centre[i];
                        let weighted = weight * offsets[i];
                        for (sum, &offset) in row.iter_mut().zip(&offsets[..=i]) {
                            *sum += weighted * offset;
                        }
                    }
                }
                let row =
                    |i: usize| (0..=i).map(|j| total(products[i * dimension + j]) / mass).collect();
                let covariance = (0..dimension).map(row).collect();
                Sums { mass, count: mass * mass / total(squares), centre, covariance }
            },
        )
    }
}

/// The components for these sums. A covariance from few points is too narrow in some direction, so
/// each is drawn towards the pooled variances, as by a [`prior`].
fn maximise(sums: Vec<Sums>, scale: f64, explores: bool) -> Option<Vec<Component>> {
    let (dimension, len) = (sums.first()?.centre.len(), sums.len() as f64);
    let (points, prior) = (sums.iter().map(|own| own.count).sum::<f64>(), prior(dimension));
    let pooled = |i: usize| {
        let sum: f64 = sums.iter().map(|own| own.count * own.covariance[i][i]).sum();
        (sum + scale * scale) / (points - len + 1.0)
    };
    let pooled: Vec<_> = (0..dimension).map(pooled).collect();
    let component = |Sums { mass, count, centre, mut covariance }: Sums| {
        let trust = count / (count + prior);
        for (i, row) in covariance.iter_mut().enumerate() {
            row.iter_mut().for_each(|entry| *entry *= trust);
            row[i] += (1.0 - trust) * pooled[i];
        }
        if explores {
            widen(&mut covariance, &centre);
        }
        let share = (1.0 - DEFENSIVE) * ((1.0 - EVEN) * mass + EVEN / len);
        Some(Component::new(share, centre, cholesky(covariance)?))
    };
    sums.into_iter().map(component).collect()
}

/// The points that it takes before a covariance says more than its diagonal does.
fn prior(dimension: usize) -> f64 {
    (1 + dimension + dimension * dimension / 8) as f64
}

/// Points beyond a far threshold hug it, and a faithful fit to them would creep on by ever smaller
/// steps. So the outward direction gets the variance of a typical one, and all get as much more as
/// the dimension can bear.
fn widen(covariance: &mut Triangle, centre: &[f64]) {
    let dimension = centre.len() as f64;
    let trace: f64 = covariance.iter().enumerate().map(|(i, row)| row[i]).sum();
    let outward = trace / dimension / dot(centre, centre).max(1.0);
    for (row, x) in covariance.iter_mut().zip(centre) {
        for (entry, y) in row.iter_mut().zip(centre) {
            *entry = (1.0 + 2.0 / dimension) * (*entry + outward * x * y);
        }
    }
}
