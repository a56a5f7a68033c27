//! Least squares on lanes, for a basis that may be rank-deficient.

use estimators::lanes::{Lanes, Mask};

/// A function adds nothing if the earlier ones leave less than this share of its variance.
const COLLINEAR: f64 = 1e-11;

/// A function counts as constant if it varies by less than this share of its size.
const CONSTANT: f64 = 1e-12;

/// A constant, plus slopes times the distances of `K` functions from their centres.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Fit<const K: usize> {
    constant: f64,
    centres: [f64; K],
    slopes: [f64; K],
}

impl<const K: usize> Fit<K> {
    #[inline(always)]
    pub(super) fn at(&self, basis: &[Lanes; K]) -> Lanes {
        let mut sum = Lanes::splat(self.constant);
        for (k, &term) in basis.iter().enumerate() {
            sum += self.slopes[k] * (term - self.centres[k]);
        }
        sum
    }
}

/// The sums of the normal equations. Each lane has its own, so their order is the same on every CPU.
pub(super) struct Sums<const K: usize> {
    /// One of the observations. Sums are of the distances from it, so that they keep their digits.
    centres: [f64; K],
    count: Lanes,
    target: Lanes,
    /// For each function: its sum, and that of its product with the target.
    firsts: [[Lanes; 2]; K],
    /// The lower triangle of the products, row by row.
    products: Vec<Lanes>,
}

impl<const K: usize> Sums<K> {
    /// `basis` has an observation in this lane.
    pub(super) fn around(basis: &[Lanes; K], lane: usize) -> Self {
        let (centres, zero) =
            (basis.each_ref().map(|lanes| lanes.as_array()[lane]), Lanes::default());
        let products = vec![zero; K * (K + 1) / 2];
        Self { centres, count: zero, target: zero, firsts: [[zero; 2]; K], products }
    }

    /// Adds the observations in the lanes that are `used`.
    #[inline(always)]
    pub(super) fn add(&mut self, used: Mask, mut basis: [Lanes; K], target: Lanes) {
        let (target, products) = (used.select(target, 0.0), &mut self.products[..K * (K + 1) / 2]);
        self.count += used.indicator();
        self.target += target;
        for i in 0..K {
            basis[i] = used.select(basis[i] - self.centres[i], 0.0);
            self.firsts[i][0] += basis[i];
            self.firsts[i][1] += basis[i] * target;
            for j in 0..=i {
                products[i * (i + 1) / 2 + j] += basis[i] * basis[j];
            }
        }
    }

    /// The fit, by Cholesky's elimination, or `None` if a sum is not finite. A function that adds
    /// nothing to those before it gets the slope 0, as do all beyond what the observations can fix.
    pub(super) fn solve(&self) -> Option<Fit<K>> {
        let total = |lanes: &Lanes| lanes.as_array().iter().sum::<f64>();
        let count = total(&self.count);
        let (target, means) = (
            total(&self.target) / count,
            self.firsts.each_ref().map(|sums| total(&sums[0]) / count),
        );
        let moment = |i: usize, j: usize| total(&self.products[i * (i + 1) / 2 + j]) / count;
        if !(target + (0..K).map(|i| moment(i, i)).sum::<f64>()).is_finite() {
            return None;
        }

        let (mut factor, mut projections, mut rank) = (vec![[0.0; K]; K], [0.0; K], 0.0);
        let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(x, y)| x * y).sum::<f64>();
        for i in 0..K {
            let mut row = [0.0; K];
            for j in (0..i).filter(|&j| factor[j][j] > 0.0) {
                row[j] =
                    (moment(i, j) - means[i] * means[j] - dot(&row, &factor[j])) / factor[j][j];
            }
            let left = moment(i, i) - means[i] * means[i] - dot(&row, &row);
            let varies = left.sqrt() > CONSTANT * self.centres[i].abs();
            if varies && left > COLLINEAR * moment(i, i) && rank + 2.0 < count {
                let covariance = total(&self.firsts[i][1]) / count - means[i] * target;
                projections[i] = (covariance - dot(&row, &projections)) / left.sqrt();
                row[i] = left.sqrt();
                (factor[i], rank) = (row, rank + 1.0);
            }
        }
        let mut slopes = [0.0; K];
        for i in (0..K).rev().filter(|&i| factor[i][i] > 0.0) {
            let later: f64 = (i + 1..K).map(|j| factor[j][i] * slopes[j]).sum();
            slopes[i] = (projections[i] - later) / factor[i][i];
        }
        Some(Fit { constant: target - dot(&slopes, &means), centres: self.centres, slopes })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_polynomial_is_recovered_beside_useless_functions() {
        let x = Lanes::from_fn(|lane| 1e4 + lane as f64);
        let (basis, target) = ([1.0.into(), x, 2.0 * x, x * x], 3.0 + (x - 1e4) * (x - 1e4));
        let mut sums = Sums::around(&basis, 5);
        sums.add(Mask::from_fn(|lane| lane != 9), basis, x.eq(1e4 + 9.0).select(f64::NAN, target));
        let fit = sums.solve().unwrap();
        assert_eq!([fit.slopes[0], fit.slopes[2]], [0.0; 2]);
        assert!((fit.at(&basis) - target).abs().lt(1e-5).all());
    }
}
