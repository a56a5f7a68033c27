//! The area under the kernel exp(−slope·s − s²/2) from 0 to a given length, and its inverses.

use crate::quadrature::{fall, kernel};
use special_fns::{exp, ln, ln_1p, mills_ratio, normal_pdf, normal_quantile, sqrt};

/// Each use of Newton's method here converges from one side, within six steps.
const MAX_STEPS: usize = 20;

/// The area up to `length`. A negative `slope` needs |slope·length| ≤ 2 and length ≤ 2.
pub(super) fn mass(slope: f64, length: f64) -> f64 {
    if slope >= 0.0 && fall(slope, length) > 0.5 {
        // What is taken away is at most 61% of the whole.
        return mills_ratio(slope) - kernel(slope, length) * mills_ratio(slope + length);
    }
    // Taylor's series. The kernel's terms follow from k′ = −(slope + s)·k.
    let (linear, square) = (slope * length, length * length);
    let (mut previous, mut term, mut rest) = (0.0f64, 1.0f64, 0.0);
    for n in (1..60).map(f64::from) {
        (previous, term) = (term, (linear * term + square * previous) * (-1.0 / n));
        rest += term / (n + 1.0);
        if term.abs() + previous.abs() < 1e-16 {
            break;
        }
    }
    length + length * rest
}

/// The length with this `area`, if the kernel changes by a factor of about e or less on the way.
pub(super) fn length_of(slope: f64, area: f64) -> f64 {
    // Without the square in the kernel this would be exact, and with it this is too short.
    let product = slope * area;
    let mut length = if product.abs() < 1e-8 { area } else { -ln_1p(-product) / slope };
    for _ in 0..MAX_STEPS {
        let step = (area - mass(slope, length)) / kernel(slope, length);
        length += step;
        if step.abs() <= 1e-9 * length {
            break;
        }
    }
    length
}

/// The point beyond which lies this `share` of the kernel's whole area, for slope ≥ 0.
pub(super) fn start_of_tail(slope: f64, share: f64) -> f64 {
    let (drop, whole) = (-ln(share.min(1.0)), mills_ratio(slope));
    let mut s = if slope < 3.0 && share > 1e-300 {
        (-normal_quantile(share * whole * normal_pdf(slope)) - slope).max(0.0)
    } else {
        2.0 * drop / (slope + sqrt(slope * slope + 2.0 * drop))
    };
    for _ in 0..MAX_STEPS {
        let ratio = mills_ratio(slope + s);
        let residual = drop - fall(slope, s) + ln(ratio / whole);
        s += residual * ratio;
        if residual.abs() < 1e-9 {
            break;
        }
    }
    s
}

/// A probability as factor·exp(−fall), so that its logarithm outlasts underflow.
pub(super) struct Share {
    pub(super) fall: f64,
    pub(super) factor: f64,
}

impl Share {
    pub(super) fn value(&self) -> f64 {
        (self.factor * exp(-self.fall)).clamp(0.0, 1.0)
    }

    pub(super) fn ln(&self) -> f64 {
        ln(self.factor) - self.fall
    }
}
