//! The inverses of the incomplete gamma and beta functions.
//!
//! The logarithm of a gamma variable has a log-concave density, and so has that of the odds of a
//! beta variable. So the logarithm of either tail is concave in them, and Newton's method converges
//! from any start. A good start makes that two or three steps.

use super::{Side, Tail, beta, gamma, is_shape};
use crate::gamma::ln_gamma_1p;
use crate::{exp, exp_m1, ln, ln_1p, ln_beta, ln_gamma, normal_quantile, sqrt};

/// The probability that a tail should have: at most ½, because only that one is known accurately.
#[derive(Clone, Copy)]
struct Target {
    side: Side,
    probability: f64,
}

impl Target {
    fn new(side: Side, probability: f64) -> Self {
        if probability > 0.5 {
            Self { side: side.other(), probability: 1.0 - probability }
        } else {
            Self { side, probability }
        }
    }

    fn mirrored(self) -> Self {
        Self { side: self.side.other(), ..self }
    }

    fn ln(self, side: Side) -> f64 {
        if side == self.side { ln(self.probability) } else { ln_1p(-self.probability) }
    }

    /// The point of the standard normal law that has this tail.
    fn score(self) -> f64 {
        self.side.direction() * normal_quantile(self.probability)
    }
}

const SMALLEST: f64 = 5e-324;

/// The positive r at which the tail meets `target`, or 0 or ∞ if that is out of range.
///
/// `at` gives the tail and the slope in ln r of the logarithm of the density. Halley's method runs
/// within a bracket; if it leaves that or is slow, the bracket's bits are bisected, which ends
/// within 64 steps.
fn solve(target: Target, start: f64, at: impl Fn(f64) -> (Tail, f64)) -> f64 {
    const HALLEY_STEPS: u32 = 24;
    let (mut low, mut high) = (0.0f64, f64::INFINITY);
    if target.probability == 0.0 {
        return if target.side == Side::Lower { low } else { high };
    }
    let mut r = if start > SMALLEST { start.min(f64::MAX) } else { SMALLEST };
    for count in 0.. {
        let (tail, density_slope) = at(r);
        // The tail at hand is the one with a useful slope, whichever the target names.
        let residual = tail.ln(tail.side) - target.ln(tail.side);
        let slope = tail.side.direction() * tail.hazard;
        if residual == 0.0 {
            return r;
        }
        *(if residual * tail.side.direction() < 0.0 { &mut low } else { &mut high }) = r;

        let newton = -residual / slope;
        let bend = 0.5 * newton * (density_slope - slope);
        // Far from the root, the two slopes in `bend` cancel.
        let step =
            if bend.abs() < 0.5 && residual.abs() < 1e3 { newton / (1.0 + bend) } else { newton };
        let next = if step.abs() < 0.5 { r + r * exp_m1(step) } else { r * exp(step) };
        // What Halley's step leaves is of the third order in these.
        if next == r || [residual, bend, step].iter().all(|size| size.abs() < 2e-6) {
            return next;
        }
        if high.to_bits() - low.to_bits() <= 1 {
            break;
        }
        let next = next.clamp(SMALLEST, f64::MAX);
        let is_useful = count < HALLEY_STEPS && next > low && next < high;
        r = if is_useful { next } else { f64::from_bits(low.to_bits().midpoint(high.to_bits())) };
    }
    if low == 0.0 { low } else { high }
}

/// A rough gamma quantile.
fn gamma_start(a: f64, target: Target) -> f64 {
    // P(a, x) ≤ xᵃ/Γ(a + 1), and closely so for small x.
    let ln_factorial = if a <= 1.0 { ln_gamma_1p(a) } else { ln_gamma(a + 1.0) };
    let least = if a < 1e9 { exp((target.ln(Side::Lower) + ln_factorial) / a) } else { 0.0 };
    if a > 1.0 {
        // The cube root is nearly normal (Wilson and Hilferty, 1931).
        let t = target.score() / (3.0 * sqrt(a)) - 1.0 / (9.0 * a);
        return least.max(a + a * t * (3.0 + t * (3.0 + t)));
    }
    // Q(a, x) nears xᵃ⁻¹·e⁻ˣ/Γ(a) for large x.
    let far = ln(a) - ln_factorial - target.ln(Side::Upper);
    if far > 0.5 { least.max(far + (a - 1.0) * ln_1p(far)) } else { least }
}

/// The rough odds x/(1 − x) of a beta quantile.
fn beta_start(a: f64, b: f64, target: Target) -> f64 {
    if a > b {
        return 1.0 / beta_start(b, a, target.mirrored());
    }
    // In the odds r, the lower tail is below rᵃ/(a·B) and the upper one below r⁻ᵇ/(b·B).
    let ln_beta = ln_beta(a, b);
    let least = exp((target.ln(Side::Lower) + ln(a) + ln_beta) / a);
    let most = exp(-(target.ln(Side::Upper) + ln(b) + ln_beta) / b);
    if b <= 1.0 {
        return if least < 1.0 { least } else { most };
    }
    let odds = if a <= 1.0 || b > 20.0 * a && a < 1e4 {
        // −(b + (a − 1)/2)·ln(1 − x) is nearly a gamma variable.
        exp_m1(gamma_start(a, target) / (b + 0.5 * (a - 1.0)))
    } else {
        // The Cornish–Fisher expansion of ln r, with its skew bent as in the cube root above.
        let (sd, skew) = (sqrt(1.0 / a + 1.0 / b), 1.0 / b - 1.0 / a);
        let linear = sd * target.score();
        let t = skew / sd * target.score() / 3.0;
        let bent = if t == 0.0 { linear } else { -linear * ln_1p(-t.min(1.0)) / t };
        a / b * exp(skew / 3.0 + bent)
    };
    if a > 1e9 { odds } else { odds.max(least).min(most) }
}

fn gamma_inverse(a: f64, side: Side, probability: f64) -> f64 {
    if !(is_shape(a) && (0.0..=1.0).contains(&probability)) {
        return f64::NAN;
    }
    let target = Target::new(side, probability);
    solve(target, gamma_start(a, target), |x| (gamma::tail(a, x), a - x))
}

fn beta_inverse(a: f64, b: f64, side: Side, probability: f64) -> f64 {
    if !(beta::are_shapes(a, b) && (0.0..=1.0).contains(&probability)) {
        return f64::NAN;
    } else if a == b && probability == 0.5 {
        return 0.5;
    }
    let target = Target::new(side, probability);
    let odds = solve(target, beta_start(a, b, target), |odds| {
        if odds <= 1.0 {
            let x = odds / (1.0 + odds);
            (beta::tail(a, b, x), beta::gap(a, b, x))
        } else {
            let y = 1.0 / (1.0 + odds);
            (beta::tail(b, a, y).mirrored(), -beta::gap(b, a, y))
        }
    });
    if odds <= 1.0 { odds / (1.0 + odds) } else { 1.0 - 1.0 / (1.0 + odds) }
}

/// The x with [`gamma_p`](crate::gamma_p)`(a, x)` = `p`.
///
/// It is NaN unless `a` is positive and finite and `p` is in [0, 1], and 0 if it underflows.
pub fn gamma_p_inverse(a: f64, p: f64) -> f64 {
    gamma_inverse(a, Side::Lower, p)
}

/// The x with [`gamma_q`](crate::gamma_q)`(a, x)` = `q`, accurate however small `q` is.
pub fn gamma_q_inverse(a: f64, q: f64) -> f64 {
    gamma_inverse(a, Side::Upper, q)
}

/// The x with [`beta_p`](crate::beta_p)`(a, b, x)` = `p`.
///
/// It is NaN unless the shapes suit that function and `p` is in [0, 1], and 0 if it underflows.
/// `beta_q_inverse(b, a, p)` is 1 − x to full relative accuracy.
pub fn beta_p_inverse(a: f64, b: f64, p: f64) -> f64 {
    beta_inverse(a, b, Side::Lower, p)
}

/// The x with [`beta_q`](crate::beta_q)`(a, b, x)` = `q`, accurate however small `q` is.
pub fn beta_q_inverse(a: f64, b: f64, q: f64) -> f64 {
    beta_inverse(a, b, Side::Upper, q)
}
