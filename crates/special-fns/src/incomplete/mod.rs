//! The regularised incomplete gamma and beta functions.
//!
//! The gamma law is the limit of b times a beta variable as b grows, so both share their three
//! methods: a power series for a small shape, an expansion around the normal law near the centre of
//! large shapes, and a continued fraction elsewhere. None takes more than about 120 steps.

pub(crate) mod beta;
mod expansions;
pub(crate) mod gamma;
pub(crate) mod inverse;

use crate::{exp, exp_m1, ln, ln_1p};

#[derive(Clone, Copy, PartialEq)]
enum Side {
    Lower,
    Upper,
}

impl Side {
    /// 1 if the tail grows with x, and −1 if it falls.
    fn direction(self) -> f64 {
        if self == Self::Lower { 1.0 } else { -1.0 }
    }

    fn other(self) -> Self {
        if self == Self::Lower { Self::Upper } else { Self::Lower }
    }
}

/// One tail of a law at a point, small enough that the other is 1 less it without much loss.
///
/// Its parts are kept apart, so that its logarithm outlasts underflow.
#[derive(Clone, Copy)]
struct Tail {
    side: Side,
    /// The probability is `factor`·exp(`exponent`).
    exponent: f64,
    factor: f64,
    /// The density over the probability, in ln x for the gamma law and in ln(x/(1 − x)) for beta.
    hazard: f64,
}

impl Tail {
    const INVALID: Self = Self { exponent: f64::NAN, ..Self::empty(Side::Lower) };

    const fn empty(side: Side) -> Self {
        Self { side, exponent: f64::NEG_INFINITY, factor: 1.0, hazard: f64::NAN }
    }

    /// The smaller tail, from the logarithm of the lower one and its hazard.
    fn from_lower(exponent: f64, hazard: f64) -> Self {
        if exponent < -core::f64::consts::LN_2 {
            return Self { side: Side::Lower, exponent, factor: 1.0, hazard };
        }
        let upper = -exp_m1(exponent);
        // Under a subnormal shape the whole tail is rounding error, of either sign.
        let factor = if upper > 0.0 { upper } else { 0.0 };
        Self { side: Side::Upper, exponent: 0.0, factor, hazard: hazard * (1.0 - factor) / factor }
    }

    fn mirrored(self) -> Self {
        Self { side: self.side.other(), ..self }
    }

    fn probability(self, side: Side) -> f64 {
        let own = self.factor * exp(self.exponent);
        if side == self.side { own } else { 1.0 - own }
    }

    fn ln(self, side: Side) -> f64 {
        if side == self.side {
            self.exponent + ln(self.factor)
        } else {
            ln_1p(0.0 - self.probability(self.side))
        }
    }
}

fn is_shape(a: f64) -> bool {
    a > 0.0 && a < f64::INFINITY
}
