//! The gamma and beta functions as the laws need them: at arguments that are quotients, which may
//! lie nearer to an end than any float does.
//!
//! Within [`TINY`] of an end, a tail is a power of the distance to all digits.

use crate::tail::Tail;
use core::f64::consts::TAU;
use special_fns::{
    beta_p, beta_p_inverse, beta_q, beta_q_inverse, deviance, exp, gamma_p, gamma_p_inverse,
    gamma_q, gamma_q_inverse, ln, ln_1p, ln_beta, ln_beta_p, ln_beta_q, ln_gamma, ln_gamma_p,
    ln_gamma_q, stirling_error,
};

const TINY: f64 = 1e-290;
const LN_TINY: f64 = -290.0 * core::f64::consts::LN_10;

/// From this shape on, a density is taken from Loader's saddle-point form, which does not cancel.
const LARGE_SHAPE: f64 = 8.0;

/// `power`·`ln_x`, where the power 0 gives 0 even at x = 0.
fn times_ln(power: f64, ln_x: f64) -> f64 {
    if power == 0.0 { 0.0 } else { power * ln_x }
}

/// The logarithm of the point below [`TINY`] with the tail `p`, for a law whose lower tail there is
/// a power `shape` with the logarithm `ln_at_tiny`. It is above `LN_TINY` if there is no such point.
fn ln_tiny_quantile(shape: f64, ln_at_tiny: f64, upper: bool, p: f64) -> f64 {
    LN_TINY + ((if upper { ln_1p(-p) } else { ln(p) }) - ln_at_tiny) / shape
}

/// The logarithm of the gamma density.
pub(crate) fn ln_gamma_density(shape: f64, scale: f64, x: f64) -> f64 {
    let y = x / scale;
    if x < 0.0 || y == f64::INFINITY {
        f64::NEG_INFINITY
    } else if shape < LARGE_SHAPE || y < TINY {
        let ln_y = if y < TINY { ln(x) - ln(scale) } else { ln(y) };
        times_ln(shape - 1.0, ln_y) - y - ln_gamma(shape) - ln(scale)
    } else {
        0.5 * ln(shape / TAU) - ln(x) - stirling_error(shape) - deviance(shape, y)
    }
}

/// A tail of the gamma law.
pub(crate) fn gamma_tail(tail: Tail, shape: f64, scale: f64, x: f64) -> f64 {
    let y = x / scale;
    if x <= 0.0 || y == f64::INFINITY {
        tail.beyond(x > 0.0)
    } else if y < TINY {
        tail.given_ln(false, ln_gamma_p(shape, TINY) + shape * (ln(x) - ln(scale) - LN_TINY))
    } else {
        let functions = [gamma_p, gamma_q, ln_gamma_p, ln_gamma_q];
        tail.pick(functions)(shape, y)
    }
}

/// The inverse of a tail of the gamma law.
pub(crate) fn gamma_inverse(upper: bool, shape: f64, scale: f64, p: f64) -> f64 {
    let y = if upper { gamma_q_inverse(shape, p) } else { gamma_p_inverse(shape, p) };
    if y < TINY && scale > 1.0 {
        exp(ln_tiny_quantile(shape, ln_gamma_p(shape, TINY), upper, p) + ln(scale))
    } else {
        y * scale
    }
}

/// A point x of [0, 1], held by its distance from the nearer end.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Share {
    near: f64,
    /// Right even where `near` has underflowed.
    ln_near: f64,
    /// Whether `near` is 1 − x.
    mirrored: bool,
}

impl Share {
    pub(crate) fn new(x: f64) -> Self {
        let near = x.min(1.0 - x);
        Self { near, ln_near: ln(near), mirrored: x > 0.5 }
    }

    /// The point with x/(1 − x) = `odds`. `ln_odds` is asked if they are too far from 1 for a float.
    pub(crate) fn from_odds(odds: f64, ln_odds: impl FnOnce() -> f64) -> Self {
        let near = if odds > 1.0 { 1.0 / (1.0 + odds) } else { odds / (1.0 + odds) };
        let ln_near = if near < TINY { -ln_odds().abs() } else { ln(near) };
        Self { near, ln_near, mirrored: odds > 1.0 }
    }

    /// `factor`·x/(1 − x), or its square root.
    pub(crate) fn scaled_odds(self, factor: f64, root: bool) -> f64 {
        let Self { near, ln_near, mirrored } = self;
        if near < TINY {
            let ln_value = ln(factor) + if mirrored { -ln_near } else { ln_near };
            return exp(if root { 0.5 * ln_value } else { ln_value });
        }
        let value = factor * if mirrored { (1.0 - near) / near } else { near / (1.0 - near) };
        if root { special_fns::sqrt(value) } else { value }
    }

    /// ln x and ln(1 − x).
    pub(crate) fn logs(self) -> (f64, f64) {
        self.oriented(self.ln_near, ln_1p(-self.near))
    }

    /// A pair for (x, 1 − x) as one for (near, far), and back.
    fn oriented(self, a: f64, b: f64) -> (f64, f64) {
        if self.mirrored { (b, a) } else { (a, b) }
    }

    /// ln(xᵃ·(1 − x)ᵇ/B(a, b)).
    pub(crate) fn ln_kernel(self, a: f64, b: f64) -> f64 {
        self.ln_lowered_kernel(a, b, 0.0)
    }

    /// The logarithm of the beta density.
    pub(crate) fn ln_density(self, a: f64, b: f64) -> f64 {
        self.ln_lowered_kernel(a, b, 1.0)
    }

    /// [`ln_kernel`](Self::ln_kernel) with both powers lowered by `drop`.
    fn ln_lowered_kernel(self, a: f64, b: f64, drop: f64) -> f64 {
        let ((a, b), ln_far) = (self.oriented(a, b), ln_1p(-self.near));
        if a.min(b) < LARGE_SHAPE || self.near < TINY {
            return times_ln(a - drop, self.ln_near) + (b - drop) * ln_far - ln_beta(a, b);
        }
        let n = a + b;
        let errors = stirling_error(n) - stirling_error(a) - stirling_error(b);
        let deviances = deviance(a, n * self.near) + deviance(b, n * (1.0 - self.near));
        0.5 * ln(a * b / (TAU * n)) - drop * (self.ln_near + ln_far) + errors - deviances
    }

    /// The logarithm of the chance of so many successes and failures, where x is that of a success.
    pub(crate) fn ln_binomial(self, successes: u64, failures: u64) -> f64 {
        let (a, b) = (successes as f64, failures as f64);
        if successes == 0 || failures == 0 {
            let (ln_p, ln_q) = self.logs();
            times_ln(a, ln_p) + times_ln(b, ln_q)
        } else {
            self.ln_kernel(a, b) + ln((a + b) / (a * b))
        }
    }

    /// A tail of the beta law.
    pub(crate) fn tail(self, tail: Tail, a: f64, b: f64) -> f64 {
        let ((a, b), tail) = (self.oriented(a, b), tail.flipped_if(self.mirrored));
        if self.near < TINY {
            tail.given_ln(false, ln_beta_p(a, b, TINY) + a * (self.ln_near - LN_TINY))
        } else {
            beta_tail(tail, a, b, self.near)
        }
    }

    /// The inverse of a tail of the beta law.
    pub(crate) fn inverse(upper: bool, a: f64, b: f64, p: f64) -> Self {
        let mirrored = !crate::tail::reached(upper, beta_tail(Tail::plain(upper), a, b, 0.5), p);
        let (a, b, upper) = if mirrored { (b, a, !upper) } else { (a, b, upper) };
        let near = beta_inverse(upper, a, b, p);
        let ln_near = if near < TINY {
            ln_tiny_quantile(a, ln_beta_p(a, b, TINY), upper, p)
        } else {
            ln(near)
        };
        Self { near, ln_near, mirrored }
    }
}

/// A tail of the beta law at an `x` of [0, 1].
pub(crate) fn beta_tail(tail: Tail, a: f64, b: f64, x: f64) -> f64 {
    let functions = [beta_p, beta_q, ln_beta_p, ln_beta_q];
    tail.pick(functions)(a, b, x)
}

/// The inverse of a tail of the beta law.
pub(crate) fn beta_inverse(upper: bool, a: f64, b: f64, p: f64) -> f64 {
    if upper { beta_q_inverse(a, b, p) } else { beta_p_inverse(a, b, p) }
}
