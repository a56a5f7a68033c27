//! Fitting the envelope.
//!
//! The *depth* of the density f at a point is √(peak/f), which T-concavity makes a convex function.
//! So between two knots it lies below their chord, which gives the squeeze, and above the chord of
//! the two knots before or after, which gives the envelope. Intervals are split until the two are
//! close.

use super::OBJECT;
use super::envelope::{Envelope, Piece};
use super::target::{LN_NEGLIGIBLE, Survey, Target};
use crate::generic::Error;
use crate::generic::search::{Probe, between, check_interval};
use alloc::vec::Vec;
use special_fns::exp;

/// The share of the envelope's area that must lie under the squeeze.
const SQUEEZE_SHARE: f64 = 0.995;

/// The relative error allowed for in the user's density. Chords are moved outwards by it.
const DENSITY_ERROR: f64 = 1e-9;

/// Smooth densities need about 150 knots, and each factor of 3 between the first step and the
/// density's own scale adds one.
const MAX_KNOTS: usize = 8192;

/// The first and the last knot are the ends of the support, as far as it is known. Only they have
/// an infinite depth.
#[derive(Clone, Copy)]
struct Knot {
    x: f64,
    depth: f64,
}

struct Fit<'a> {
    target: Target<'a>,
    peak: Probe,
    /// The true depth is within this factor of a knot's.
    slack: f64,
    knots: Vec<Knot>,
}

pub(super) fn envelope(target: Target<'_>, low: f64, high: f64) -> Result<Envelope, Error> {
    check_interval(OBJECT, low, high)?;
    let Survey { knots: first @ [_, _, peak, _, _], probes } = target.survey(low, high)?;
    let slack = 1.0 + DENSITY_ERROR + target.scale.noise(peak.ln);
    let mut fit = Fit { target, peak, slack, knots: Vec::new() };
    fit.set_knots(first.map(|probe| fit.knot(probe)).into())?;

    let pieces = loop {
        let pieces: Vec<_> = (1..fit.knots.len()).map(|right| fit.piece(right)).collect();
        let area: f64 = pieces.iter().map(Piece::area).sum();
        let waste: f64 = pieces.iter().map(Piece::waste).sum();
        if area.is_normal() && waste <= (1.0 - SQUEEZE_SHARE) * area {
            break pieces;
        }
        fit.refine(&pieces, waste)?;
    };

    let mut right = 1;
    for probe in probes {
        while right < fit.knots.len() && fit.knots[right].x < probe.x {
            right += 1;
        }
        let depth = fit.knot(probe).depth;
        match pieces.get(right - 1).filter(|_| fit.knots[0].x < probe.x) {
            Some(piece) => _ = piece.height(probe.x, depth)?,
            None if depth.is_finite() => return Err(Error::NotConcave { point: probe.x }),
            None => {}
        }
    }
    Ok(Envelope::new(pieces, peak.ln, fit.knots.iter().map(|knot| knot.x).collect()))
}

/// The depth of a density whose logarithm is `ln_relative` above that of the peak.
pub(super) fn depth(ln_relative: f64) -> f64 {
    if ln_relative > LN_NEGLIGIBLE { exp(-0.5 * ln_relative) } else { f64::INFINITY }
}

impl Fit<'_> {
    fn knot(&self, probe: Probe) -> Knot {
        Knot { x: probe.x, depth: depth(probe.ln - self.peak.ln) }
    }

    /// Takes `knots`, less those outside the support, if their depths are convex.
    fn set_knots(&mut self, mut knots: Vec<Knot>) -> Result<(), Error> {
        let outside = |knot: &&Knot| knot.depth.is_infinite();
        knots.truncate(knots.len() + 1 - knots.iter().rev().take_while(outside).count());
        knots.drain(..knots.iter().take_while(outside).count() - 1);
        for three in knots[1..knots.len() - 1].windows(3) {
            let [a, b, c] = [three[0], three[1], three[2]];
            // Each weight is worked out by itself, because one may be tiny and its depth huge.
            let chord = (c.x - b.x) / (c.x - a.x) * a.depth + (b.x - a.x) / (c.x - a.x) * c.depth;
            if b.depth > chord * self.slack * self.slack || b.depth.is_infinite() {
                return Err(Error::NotConcave { point: b.x });
            }
        }
        self.knots = knots;
        Ok(())
    }

    /// The smaller of the two envelopes for the interval that ends at knot `right`.
    fn piece(&self, right: usize) -> Piece {
        let (a, b) = (self.knots[right - 1], self.knots[right]);
        let from_left = right.checked_sub(2).and_then(|i| self.extend(self.knots[i], a, b));
        let from_right = self.knots.get(right + 1).and_then(|&next| self.extend(next, b, a));
        let smaller = from_left.into_iter().chain(from_right);
        smaller.min_by(|p, q| p.area().total_cmp(&q.area())).unwrap_or(Piece::UNBOUNDED)
    }

    /// The chord from `behind` to `near`, carried on to `far`, if its area is finite.
    fn extend(&self, behind: Knot, near: Knot, far: Knot) -> Option<Piece> {
        let depth = near.depth / self.slack;
        let growth = (1.0 - behind.depth * self.slack / depth) / (near.x - behind.x).abs();
        let width = (far.x - near.x).abs();
        let reach = 1.0 / (1.0 / width + growth);
        if !(behind.depth.is_finite() && (0.0..f64::INFINITY).contains(&reach)) {
            return None;
        }
        let fall = reach / width;
        // The quotient of two straight lines is least at one of the ends.
        let closest = match far.depth {
            f64::INFINITY => 0.0,
            _ => (depth / fall / far.depth).min(1.0 / self.slack) / self.slack,
        };
        let reach = reach.copysign(far.x - near.x);
        Some(Piece { start: near.x, reach, fall, depth, squeeze: closest * closest })
    }

    /// Splits each interval that wastes no less than the average.
    fn refine(&mut self, pieces: &[Piece], waste: f64) -> Result<(), Error> {
        let threshold = 0.99 * waste / pieces.len() as f64;
        let mut knots = Vec::with_capacity(2 * self.knots.len());
        for (pair, piece) in self.knots.windows(2).zip(pieces) {
            knots.push(pair[0]);
            let x = self.split(pair[0].x, pair[1].x);
            if piece.waste() >= threshold && pair[0].x < x && x < pair[1].x {
                knots.push(self.knot(Probe { x, ln: self.target.ln(x)? }));
            }
        }
        knots.push(self.knots[pieces.len()]);
        if knots.len() == self.knots.len() || knots.len() > MAX_KNOTS {
            let reason = "no envelope fits: the density is not integrable, or floats are too \
                          coarse for its width or for its logarithm";
            return Err(Error::NoEnvelope { object: OBJECT, reason });
        }
        self.set_knots(knots)
    }

    /// The middle of an interval, or the point three times as far from the peak as its near end.
    fn split(&self, a: f64, b: f64) -> f64 {
        let middle = between(a, b, 0.5);
        let tripled = |near: f64| near + 2.0 * (near - self.peak.x);
        if a > self.peak.x {
            middle.min(tripled(a))
        } else if b < self.peak.x {
            middle.max(tripled(b))
        } else {
            middle
        }
    }
}
