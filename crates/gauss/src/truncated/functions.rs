//! The functions and moments of the truncated normal law.

use super::TruncatedNormal;
use super::mass::{Share, length_of, mass, start_of_tail};
use crate::quadrature::{self, fall, kernel};
use crate::score::{density, finite, ln_tail, standardize};
use dist_core::{Cdf, Density, Moments, ParameterError, Quantile, Support, check};
use special_fns::{exp_m1, ln, mills_ratio};

/// A law with a positive standard deviation, seen from its mode. At s standard deviations from
/// there, on either side, the density is proportional to exp(−slope·s − s²/2).
#[derive(Clone, Copy)]
struct Frame {
    mode: f64,
    sd: f64,
    slope: f64,
    below: Piece,
    above: Piece,
}

/// The part of the interval on one side of the mode.
#[derive(Clone, Copy)]
struct Piece {
    end: f64,
    /// In standard deviations.
    length: f64,
    mass: f64,
}

/// A length in standard deviations below this may have underflowed. The kernel is flat over it.
const TINY: f64 = 1e-290;

impl TruncatedNormal {
    /// `None` for a point mass, which is the parent law itself.
    fn frame(&self) -> Option<Frame> {
        let (mode, sd) = (self.parent.mean.clamp(self.low, self.high), self.parent.sd);
        let slope = standardize(mode, self.parent.mean, sd).abs();
        let piece = |end| {
            let length = standardize(end, mode, sd).abs();
            Piece { end, length, mass: mass(slope, length) }
        };
        (sd > 0.0).then(|| Frame {
            mode,
            sd,
            slope,
            below: piece(self.low),
            above: piece(self.high),
        })
    }

    fn quantile_in(&self, frame: Option<Frame>, p: f64) -> f64 {
        let Some(frame) = frame else { return self.parent.quantile(p) };
        self.confine(0.0 - frame.mirrored().upper_quantile(p))
    }
}

impl Frame {
    /// The law of −X.
    fn mirrored(self) -> Self {
        let [below, above] =
            [self.above, self.below].map(|piece| Piece { end: -piece.end, ..piece });
        Self { mode: -self.mode, below, above, ..self }
    }

    fn total(self) -> f64 {
        self.below.mass + self.above.mass
    }

    /// Minus the logarithm of the density at `x` over that at the mode.
    fn fall(self, x: f64) -> f64 {
        let outside = x < self.below.end || x > self.above.end;
        if outside { f64::INFINITY } else { fall(self.slope, self.distance(x, self.mode)) }
    }

    fn distance(self, x: f64, y: f64) -> f64 {
        standardize(x, y, self.sd).abs()
    }

    /// The area from `from` to `to` under a kernel with this slope, over the total.
    fn share(self, slope: f64, from: f64, to: f64) -> Share {
        let length = self.distance(to, from);
        if length >= TINY || from == to {
            return Share { fall: 0.0, factor: mass(slope, length) / self.total() };
        }
        let (span, unit) = ((to - from).abs(), self.sd * self.total());
        match span / unit {
            factor @ 1e-307.. => Share { fall: 0.0, factor },
            _ => Share { fall: ln(unit) - ln(span), factor: 1.0 },
        }
    }

    /// P(X > x).
    fn upper(self, x: f64) -> Share {
        if x.is_nan() || x >= self.above.end || x <= self.below.end {
            let factor = if x.is_nan() { x } else { f64::from(x <= self.below.end) };
            return Share { fall: 0.0, factor };
        }
        if x >= self.mode {
            let s = self.distance(x, self.mode);
            let rest = self.share(self.slope + s, x, self.above.end);
            return Share { fall: rest.fall + fall(self.slope, s), ..rest };
        }
        let inner = self.share(self.slope, x, self.mode);
        match self.share(self.slope, self.mode, self.above.end).value() {
            0.0 => inner,
            outer => Share { fall: 0.0, factor: inner.value() + outer },
        }
    }

    fn ln_upper(self, x: f64) -> f64 {
        ln_tail(self.mirrored().upper(-x).value(), || self.upper(x).ln())
    }

    /// How far, in the units of x, a kernel with this slope runs to cover `share` of the total.
    fn span(self, slope: f64, share: f64) -> f64 {
        match share * self.total() {
            ..TINY => share * (self.sd * self.total()),
            area => self.sd * length_of(slope, area),
        }
    }

    /// The x with P(X > x) = `q`, for `q` in (0, ½].
    fn small_upper_quantile(self, q: f64) -> f64 {
        let Piece { end, length, .. } = self.above;
        let beyond_mode = self.share(self.slope, self.mode, end).value();
        if q >= beyond_mode {
            return self.mode - self.span(self.slope, q - beyond_mode);
        }
        // Near the end the root is measured from there, where the kernel rises inwards.
        let (end_slope, end_height) = (self.slope + length, kernel(self.slope, length));
        if q / end_height * (self.total() * end_slope) <= 1.0 {
            return end - self.span(-end_slope, q / end_height);
        }
        let whole = mills_ratio(self.slope);
        let cut_off = end_height * (mills_ratio(end_slope) / whole);
        self.mode + self.sd * start_of_tail(self.slope, q * (self.total() / whole) + cut_off)
    }

    fn upper_quantile(self, q: f64) -> f64 {
        match q {
            0.0 => self.above.end,
            0.0..=0.5 => self.small_upper_quantile(q),
            0.5..=1.0 => -self.mirrored().upper_quantile(1.0 - q),
            _ => f64::NAN,
        }
    }

    /// The mean's distance above the mode, and the standard deviation, in the units of x.
    fn moments(self) -> (f64, f64) {
        let lengths = [self.below, self.above].map(|p| p.length.min(quadrature::reach(self.slope)));
        // Moments are taken in this unit, so that no power underflows.
        let unit = lengths[0].max(lengths[1]);
        let mut sums = [0.0; 3];
        for (length, sign) in lengths.into_iter().zip([-1.0, 1.0]).filter(|side| side.0 > 0.0) {
            let ratio = length / unit;
            for (t, weight) in quadrature::nodes(self.slope, length) {
                let (s, weight) = (sign * ratio * t, ratio * weight);
                sums = [sums[0] + weight, sums[1] + weight * s, sums[2] + weight * s * s];
            }
        }
        // A density that falls away from 0 has a second moment of at most four times its variance.
        let (first, second) = (sums[1] / sums[0], sums[2] / sums[0]);
        let sd = self.sd * (unit * special_fns::sqrt(second - first * first));
        (if self.slope > 0.0 { self.sd * (unit * first) } else { self.central_shift() }, sd)
    }

    /// The mean's distance above a mode with slope 0, where the two pieces nearly cancel. It is the
    /// kernel's drop from one end to the other, over the total.
    fn central_shift(self) -> f64 {
        let (short, long) = (self.below.length, self.above.length);
        if short > long {
            return -self.mirrored().central_shift();
        } else if short == f64::INFINITY {
            return 0.0;
        }
        let drop = -exp_m1(-fall(short, long - short));
        self.sd * (drop / self.total()) * kernel(0.0, short)
    }
}

impl Density for TruncatedNormal {
    fn pdf(&self, x: f64) -> f64 {
        let Some(frame) = self.frame() else { return self.parent.pdf(x) };
        density(special_fns::exp(-frame.fall(x)), frame.sd * frame.total(), || self.ln_pdf(x))
    }

    fn ln_pdf(&self, x: f64) -> f64 {
        let Some(frame) = self.frame() else { return self.parent.ln_pdf(x) };
        let unit = frame.sd * frame.total();
        -frame.fall(x) - if unit.is_normal() { ln(unit) } else { ln(frame.sd) + ln(frame.total()) }
    }
}

impl Cdf for TruncatedNormal {
    fn cdf(&self, x: f64) -> f64 {
        self.frame().map_or_else(|| self.parent.cdf(x), |frame| frame.mirrored().upper(-x).value())
    }

    fn sf(&self, x: f64) -> f64 {
        self.frame().map_or_else(|| self.parent.sf(x), |frame| frame.upper(x).value())
    }

    fn ln_cdf(&self, x: f64) -> f64 {
        self.frame().map_or_else(|| self.parent.ln_cdf(x), |frame| frame.mirrored().ln_upper(-x))
    }

    fn ln_sf(&self, x: f64) -> f64 {
        self.frame().map_or_else(|| self.parent.ln_sf(x), |frame| frame.ln_upper(x))
    }
}

impl Quantile for TruncatedNormal {
    fn quantile(&self, p: f64) -> f64 {
        self.quantile_in(self.frame(), p)
    }

    fn inverse_sf(&self, q: f64) -> f64 {
        let Some(frame) = self.frame() else { return self.parent.inverse_sf(q) };
        self.confine(0.0 + frame.upper_quantile(q))
    }

    fn fill_quantiles(&self, probabilities: &[f64], out: &mut [f64]) -> Result<(), ParameterError> {
        check::length("fill_quantiles", "out.len()", out.len(), probabilities.len())?;
        let frame = self.frame();
        out.iter_mut().zip(probabilities).for_each(|(x, &p)| *x = self.quantile_in(frame, p));
        Ok(())
    }
}

impl Moments for TruncatedNormal {
    fn mean(&self) -> Option<f64> {
        let Some(frame) = self.frame() else { return self.parent.mean() };
        finite(self.confine(frame.mode + frame.moments().0))
    }

    fn variance(&self) -> Option<f64> {
        let sd = self.frame().map_or(0.0, |frame| frame.moments().1);
        finite(sd * sd)
    }
}

impl Support for TruncatedNormal {
    fn support(&self) -> (f64, f64) {
        if self.parent.sd == 0.0 { self.parent.support() } else { (self.low, self.high) }
    }
}
