//! The laws that lead from that of the inputs to the best proposal.

use special_fns::{exp, ln};

/// Each round aims at a law for which one of its points in this many counts.
const ELITE: usize = 8;

#[derive(Clone, Copy)]
pub(super) enum Target {
    /// The inputs' law, given that the margin is at most this.
    Below(f64),
    /// The inputs' law, times this power of the integrand's magnitude.
    Power(f64),
}

impl Target {
    /// Whether it is the best proposal itself.
    pub(super) fn is_final(self) -> bool {
        match self {
            Self::Below(threshold) => threshold <= 0.0,
            Self::Power(power) => power >= 1.0,
        }
    }

    /// Moves as far on as these points allow, and returns their weights for the new law, of which
    /// the greatest is 1. They are all 0 if the points show no way on.
    pub(super) fn advance(&mut self, values: &[f64], ln_weights: &[f64]) -> Vec<f64> {
        match self {
            Self::Below(threshold) => {
                let mut sorted = values.to_vec();
                sorted.sort_unstable_by(f64::total_cmp);
                let wanted = sorted[sorted.len() / ELITE].max(0.0);
                // A plateau can only be left by the points below it.
                let is_plateau = wanted > 0.0 && wanted == sorted[sorted.len() / 2];
                let is_stuck = sorted[0] == sorted[sorted.len() - 1] || sorted[0] < wanted;
                let next = match sorted.partition_point(|&x| x < wanted) {
                    _ if !(is_plateau && is_stuck) => wanted,
                    0 => return vec![0.0; values.len()],
                    below => sorted[below - 1].max(0.0),
                };
                *threshold = threshold.min(next);
                let passes = |(&value, &ln_weight): (&f64, &f64)| {
                    if value <= *threshold { ln_weight } else { f64::NEG_INFINITY }
                };
                scaled(values.iter().zip(ln_weights).map(passes).collect())
            }
            Self::Power(power) => {
                let sizes: Vec<_> = values.iter().map(|x| ln(x.abs().min(f64::MAX))).collect();
                let at = |power: f64| {
                    let terms = sizes.iter().zip(ln_weights);
                    scaled(terms.map(|(size, ln_weight)| power * size + ln_weight).collect())
                };
                let wanted = (values.iter().filter(|&&x| x != 0.0).count() / ELITE) as f64;
                let is_enough = |power| effective_count(&at(power)) >= wanted;
                let (mut low, mut high) = (*power, 1.0);
                if values.iter().all(|&x| x == 0.0) {
                    return vec![0.0; values.len()];
                } else if is_enough(high) {
                    low = high;
                } else {
                    for _ in 0..8 {
                        let middle = (low * high).sqrt();
                        *(if is_enough(middle) { &mut low } else { &mut high }) = middle;
                    }
                }
                *power = low;
                at(low)
            }
        }
    }
}

/// The exponentials of `logarithms`, over the greatest.
fn scaled(mut logarithms: Vec<f64>) -> Vec<f64> {
    let top = logarithms.iter().copied().fold(f64::MIN, f64::max);
    prng::simd::vectorize(
        #[inline(always)]
        || {
            for x in &mut logarithms {
                *x = exp(*x - top);
            }
        },
    );
    logarithms
}

fn effective_count(weights: &[f64]) -> f64 {
    let sum: f64 = weights.iter().sum();
    sum * sum / crate::linear::dot(weights, weights)
}
