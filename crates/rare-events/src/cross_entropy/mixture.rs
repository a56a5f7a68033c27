//! A mixture of Student laws, in normal coordinates.
//!
//! Given failure, the normal law is narrow across the boundary, and a Gaussian fit to it would give
//! weights without a variance. Student's tails keep the weights bounded.

use crate::linear::Triangle;
use estimators::lanes::Lanes;
use special_fns::{ln, ln_gamma};

/// The degrees of freedom. A χ² value with these is a sum of four exponential ones.
const FREEDOM: f64 = 8.0;

pub(super) struct Component {
    share: f64,
    centre: Vec<f64>,
    factor: Triangle,
    /// The logarithm of the share times the density at the centre, over that of the normal law at 0.
    ln_peak: f64,
}

impl Component {
    pub(super) fn new(share: f64, centre: Vec<f64>, factor: Triangle) -> Self {
        let (a, half) = (FREEDOM / 2.0, centre.len() as f64 / 2.0);
        let ln_volume: f64 = factor.iter().enumerate().map(|(i, row)| ln(row[i])).sum();
        let ln_peak = ln(share) + ln_gamma(a + half) - ln_gamma(a) - half * ln(a) - ln_volume;
        Self { share, centre, factor, ln_peak }
    }

    /// With the same `scale` in every direction.
    pub(super) fn round(share: f64, centre: Vec<f64>, scale: f64) -> Self {
        let row = |i| (0..=i).map(|j| if j == i { scale } else { 0.0 }).collect();
        let factor = (0..centre.len()).map(row).collect();
        Self::new(share, centre, factor)
    }

    /// The logarithm of the share times the density, over that of the normal law at 0.
    #[inline(always)]
    pub(super) fn ln_density(&self, point: &[Lanes], white: &mut [Lanes]) -> Lanes {
        let mut distance = Lanes::splat(0.0);
        for (i, row) in self.factor.iter().enumerate() {
            let mut rest = point[i] - self.centre[i];
            for (&entry, &earlier) in row[..i].iter().zip(&*white) {
                rest -= entry * earlier;
            }
            white[i] = rest * (1.0 / row[i]);
            distance += white[i] * white[i];
        }
        self.ln_peak
            - 0.5 * (FREEDOM + point.len() as f64) * (1.0 + distance * (1.0 / FREEDOM)).ln()
    }
}

pub(super) struct Mixture(Vec<Component>);

impl Mixture {
    /// Scales the shares so that they add up to 1.
    pub(super) fn normalised(mut components: Vec<Component>) -> Self {
        let sum: f64 = components.iter().map(|own| own.share).sum();
        for own in &mut components {
            (own.share, own.ln_peak) = (own.share / sum, own.ln_peak - ln(sum));
        }
        Self(components)
    }

    /// The coordinates of the centres.
    pub(super) fn centres(&self) -> impl Iterator<Item = f64> {
        self.0.iter().flat_map(|own| own.centre.iter().copied())
    }

    /// Turns standard normal values into a point of the mixture in each lane, and returns the
    /// logarithms of their weights. It takes five uniform values; `spare` is as long as `point`.
    pub(super) fn draw(
        &self,
        point: &mut [Lanes],
        uniforms: [Lanes; 5],
        spare: &mut [Lanes],
    ) -> Lanes {
        prng::simd::vectorize(
            #[inline(always)]
            || {
                let [choice, a, b, c, d] = uniforms;
                let chi_squared = -2.0 * (a * b * c * d).max(f64::MIN_POSITIVE).ln();
                let stretch = (FREEDOM / chi_squared).sqrt();
                for (white, &z) in spare.iter_mut().zip(&*point) {
                    *white = stretch * z;
                }
                let mut start = 0.0;
                for Component { share, centre, factor, .. } in &self.0 {
                    // A later component overwrites the lanes that are its own.
                    let chosen = choice.ge(start);
                    for ((x, row), &centre) in point.iter_mut().zip(factor).zip(centre) {
                        let mut own = Lanes::splat(centre);
                        for (&entry, &white) in row.iter().zip(&*spare) {
                            own += entry * white;
                        }
                        *x = chosen.select(own, *x);
                    }
                    start += share;
                }
                // In up to 32 dimensions, no density that matters is out of the range of floats
                // once it is measured from the highest peak.
                let top = self.0.iter().map(|own| own.ln_peak).fold(f64::MIN, f64::max) - 300.0;
                let (mut density, mut square) = (Lanes::splat(0.0), Lanes::splat(0.0));
                for component in &self.0 {
                    density += (component.ln_density(point, spare) - top).exp();
                }
                for &x in &*point {
                    square += x * x;
                }
                -0.5 * square - density.ln() - top
            },
        )
    }
}

/// The sum over the lanes, in their order.
pub(super) fn total(lanes: Lanes) -> f64 {
    lanes.as_array().iter().sum()
}
