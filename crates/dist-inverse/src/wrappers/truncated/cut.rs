//! Places on the line, and the probability between two of them.

use crate::math::{NEVER, ln_difference, positive_part};
use dist_core::{Cdf, Point};

/// The probabilities on both sides of a place, or their logarithms.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Sides {
    pub(super) below: f64,
    pub(super) above: f64,
}

impl Sides {
    /// The probabilities just after `x`.
    pub(super) fn plain<X: Copy>(law: &impl Cdf<X>, x: X) -> Self {
        Self { below: law.cdf(x), above: law.sf(x) }
    }

    /// Their logarithms.
    pub(super) fn ln<X: Copy>(law: &impl Cdf<X>, x: X) -> Self {
        Self { below: law.ln_cdf(x), above: law.ln_sf(x) }
    }

    /// The two numbers whose difference is the probability from here to `end`, in the tail where
    /// they are smaller. The larger comes first.
    pub(super) fn terms(self, end: Self) -> (f64, f64) {
        if end.below < self.above { (end.below, self.below) } else { (self.above, end.above) }
    }
}

/// A place just before or just after a point.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Cut {
    pub(super) plain: Sides,
    pub(super) ln: Sides,
}

impl Cut {
    pub(super) const FIRST: Self =
        Self { plain: Sides { below: 0.0, above: 1.0 }, ln: Sides { below: NEVER, above: 0.0 } };

    pub(super) fn after<X: Copy>(law: &impl Cdf<X>, x: X) -> Self {
        Self { plain: Sides::plain(law, x), ln: Sides::ln(law, x) }
    }

    /// The place before `x`, and before its atom if it has one.
    pub(super) fn before<X: Point>(law: &impl Cdf<X>, x: X) -> Self {
        let Some(previous) = x.previous() else { return Self::FIRST };
        let [at, near, far] =
            [x, previous, previous.previous().unwrap_or(previous)].map(|x| Self::after(law, x));
        // Between floats, a continuous law takes steps of nearly equal size. The step to x is then
        // no atom, and lies outside the interval.
        let [at_ln, near_ln, far_ln] = [at, near, far]
            .map(|cut| if near.plain.below < 0.5 { cut.ln.below } else { cut.ln.above });
        let smooth = 4.0 * (near_ln - far_ln).abs() + 1e-14 * (1.0 + near_ln.abs());
        if !X::INTEGER && smooth.is_finite() && (at_ln - near_ln).abs() <= smooth {
            at
        } else {
            near
        }
    }
}

pub(super) fn between(start: Sides, end: Sides) -> f64 {
    let (large, small) = start.terms(end);
    positive_part(large - small)
}

pub(super) fn ln_between(start: Sides, end: Sides) -> f64 {
    let (large, small) = start.terms(end);
    ln_difference(large, small)
}
