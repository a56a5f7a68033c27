//! The limit laws of the quadratic statistics.
//!
//! Each is that of Σ Zₖ²/γₖ for independent normals. With D(y) = Π (1 − y/γₖ), Smirnov's formula is
//! P(Q > x) = (1/π) Σ (−1)^(k−1) ∫ exp(−xy/2) / (y √|D(y)|) dy, over γ₂ₖ₋₁ < y < γ₂ₖ.
//! Its first term carries the tail, so small probabilities keep their digits.

use special_fns::scalar::{cos, exp, sin};
use std::f64::consts::PI;

/// A law with γₖ = y(k) and |D(y(t))| = |sin πt| / scale(t).
pub(super) struct Limit {
    /// y(t), y′(t) and scale(t).
    curve: fn(f64) -> [f64; 3],
    /// The probability below this is under 1e-17.
    start: f64,
}

pub(super) const ANDERSON_DARLING: Limit =
    Limit { curve: |t| [t * (t + 1.0), 2.0 * t + 1.0, PI * t * (t + 1.0)], start: 0.028 };

pub(super) const CRAMER_VON_MISES: Limit =
    Limit { curve: |t| [PI * PI * t * t, 2.0 * PI * PI * t, PI * t], start: 0.003 };

impl Limit {
    pub(super) fn sf(&self, x: f64) -> f64 {
        let decay = |t: f64| x * (self.curve)(t)[0] / 2.0;
        if x <= self.start || decay(1.0) > 750.0 {
            return if x <= self.start { 1.0 } else { 0.0 };
        }
        // With t = k + sin²(θ/2) the poles at both ends cancel, and the midpoint rule converges
        // geometrically. The peak at θ = 0 narrows as x grows.
        let nodes = 16 + (4.0 * decay(1.0).sqrt()) as u32;
        let mut sum = 0.0;
        for node in 0..nodes {
            let half = (f64::from(node) + 0.5) * PI / f64::from(2 * nodes);
            let (sine, cosine) = (sin(half), cos(half));
            let weight = sine * cosine / sin(PI * (sine * sine).min(cosine * cosine)).sqrt();
            let (mut k, mut sign) = (1.0, 1.0);
            while decay(k) - decay(1.0) < 40.0 {
                let [y, slope, scale] = (self.curve)(k + sine * sine);
                sum += sign * weight * exp(-x * y / 2.0) * slope * scale.sqrt() / y;
                (k, sign) = (k + 2.0, -sign);
            }
        }
        (sum / f64::from(nodes)).min(1.0)
    }
}
