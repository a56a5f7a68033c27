//! The standard normal law on an interval, however narrow or far out.

use special_fns::{exp, exp_m1, ln, ln_1p, mills_ratio, normal_ln_cdf, normal_ln_pdf};

/// A difference of two CDFs loses four digits at this width.
pub(super) const NARROW: f64 = 1e-4;

/// The CDF nears the least float beyond this.
pub(super) const FAR: f64 = 30.0;

pub(super) struct Interval {
    pub(super) ln_mass: f64,
    pub(super) mean: f64,
    pub(super) variance: f64,
    /// The density at each end, over the mass.
    pub(super) ends: [f64; 2],
}

impl Interval {
    /// `width` is `high − low`, from before both were shifted and rounded.
    pub(super) fn new(low: f64, high: f64, width: f64) -> Self {
        if low + high > 0.0 {
            let Self { ln_mass, mean, variance, ends: [a, b] } = Self::new(-high, -low, width);
            return Self { ln_mass, mean: -mean, variance, ends: [b, a] };
        }
        if width * high.abs().max(1.0) < NARROW {
            let mean = high - 0.5 * width;
            let ln_mass =
                ln(width) + normal_ln_pdf(mean) + (mean * mean - 1.0) * width * width / 24.0;
            return Self { ln_mass, mean, variance: 0.0, ends: [1.0 / width; 2] };
        }
        let top = normal_ln_cdf(high);
        let share = -exp_m1(normal_ln_cdf(low) - top);
        let ln_mass = top + ln(share);
        let ends = if high < 0.0 {
            let upper = 1.0 / (mills_ratio(-high) * share);
            [upper * exp(0.5 * width * (low + high)), upper]
        } else {
            [low, high].map(|end| exp(normal_ln_pdf(end) - ln_mass))
        };
        let mean = ends[0] - ends[1];
        let variance = 1.0 + product(low - mean, ends[0]) - product(high - mean, ends[1]);
        Self { ln_mass, mean, variance: variance.clamp(0.0, 1.0), ends }
    }
}

/// An end times the density there, which is 0 if the end is infinite.
pub(super) fn product(end: f64, density: f64) -> f64 {
    if density == 0.0 { 0.0 } else { end * density }
}

/// A point for the uniform value `u` and the logarithm of its weight, in an interval that is
/// [`NARROW`] or ends below −[`FAR`]. There the density is nearly exponential, so that is the proposal.
pub(super) fn draw_exponential(high: f64, width: f64, u: f64) -> (f64, f64) {
    let rate = (-high).max(1.0);
    let share = -exp_m1(-rate * width);
    let depth = -ln_1p(-(1.0 - u) * share) / rate;
    (high - depth, normal_ln_pdf(high - depth) + rate * depth + ln(share / rate))
}
