//! The user's density, and the search for its mode.

use super::OBJECT;
use crate::generic::search::{Probe, climb, grid};
use crate::generic::{Error, Scale};
use alloc::vec::Vec;

/// A density below e^this of its peak counts as 0. With tails no heavier than 1/x², what lies
/// beyond has a probability below e^(this/2).
pub(super) const LN_NEGLIGIBLE: f64 = -400.0;

/// Unless a plain density has a peak above e^this, it underflows where it still matters.
const LN_LEAST_PEAK: f64 = -600.0;

/// The arguments of [`grid`], tried in turn until one shows a peak: a quick grid, a fine one, and
/// one over all floats. That comes last because formulas break down at extreme arguments.
const GRIDS: [(u32, i32, u32); 3] = [(256, 32, 16), (65_536, 32, 1024), (256, 1023, 16)];

#[derive(Clone, Copy)]
pub(super) struct Target<'a> {
    pub(super) density: &'a dyn Fn(f64) -> f64,
    pub(super) scale: Scale,
}

/// What a first look at the density finds.
pub(super) struct Survey {
    /// A point near the mode in the middle, then the points of the grid on each side of it, and
    /// outermost the first points at which the density is nothing. It is not called beyond those.
    pub(super) knots: [Probe; 5],
    /// The whole grid, to check the envelope against.
    pub(super) probes: Vec<Probe>,
}

impl Target<'_> {
    /// The logarithm of the density, below ∞.
    pub(super) fn ln(self, point: f64) -> Result<f64, Error> {
        let value = (self.density)(point);
        match self.scale {
            // A subnormal number has too few digits to tell concave from convex.
            Scale::Plain if (0.0..f64::MIN_POSITIVE).contains(&value) => Ok(f64::NEG_INFINITY),
            Scale::Plain if (0.0..f64::INFINITY).contains(&value) => Ok(self.scale.ln(value)),
            Scale::Logarithmic if value < f64::INFINITY => Ok(value),
            _ => {
                let function = if self.scale == Scale::Plain { "density" } else { "ln_density" };
                Err(Error::InvalidDensity { object: OBJECT, function, point, value })
            }
        }
    }

    pub(super) fn survey(self, low: f64, high: f64) -> Result<Survey, Error> {
        let mut reason = "";
        for (even, octaves, per_octave) in GRIDS {
            let (probes, best) =
                self.probe(low, grid(low, high, even, octaves, per_octave), high)?;
            let (left, right) = (probes[best - 1], probes[best + 1]);
            if probes[best].ln == f64::NEG_INFINITY {
                reason = "the density is 0 at every point tried: narrow the interval, or use its \
                          logarithm";
                continue;
            }
            if left.x.is_infinite() || right.x.is_infinite() {
                reason = "the density is not integrable: it does not fall towards an infinite end";
                continue;
            }
            let peak = climb(|x| self.ln(x), (left.x, probes[best], right.x), 0.1)?;
            if self.scale == Scale::Plain && peak.ln < LN_LEAST_PEAK {
                reason = "the density is too small for floats: use its logarithm";
                break;
            }
            let is_nothing = |probe: &&Probe| probe.ln - peak.ln <= LN_NEGLIGIBLE;
            let low = probes[..best].iter().rfind(is_nothing).map_or(low, |probe| probe.x);
            let high = probes[best + 1..].iter().find(is_nothing).map_or(high, |probe| probe.x);
            let knots = [Probe::nothing_at(low), left, peak, right, Probe::nothing_at(high)];
            return Ok(Survey { knots, probes });
        }
        Err(Error::NoEnvelope { object: OBJECT, reason })
    }

    /// The density on a grid, between its two ends, and the index of the highest point.
    fn probe(self, low: f64, grid: Vec<f64>, high: f64) -> Result<(Vec<Probe>, usize), Error> {
        let inside = grid.into_iter().map(|x| Probe { x, ln: self.ln(x).unwrap_or(f64::NAN) });
        let [first, last] = [low, high].map(|end| [Probe::nothing_at(end)]);
        let mut probes: Vec<_> = first.into_iter().chain(inside).chain(last).collect();
        let best = (1..probes.len() - 1).fold(1, |best, i| {
            if probes[i].ln > probes[best].ln || probes[best].ln.is_nan() { i } else { best }
        });

        // Past the point where it has died away, a formula such as x⁹⁹·e⁻ˣ may give ∞·0.
        let floor = probes[best].ln + LN_NEGLIGIBLE;
        let (left, right) = probes.split_at_mut(best);
        let sides: [&mut dyn Iterator<Item = &mut Probe>; 2] =
            [&mut right.iter_mut(), &mut left.iter_mut().rev()];
        for side in sides {
            let mut has_died = false;
            for probe in side {
                if probe.ln.is_nan() {
                    probe.ln = if has_died { f64::NEG_INFINITY } else { self.ln(probe.x)? };
                }
                has_died |= probe.ln <= floor;
            }
        }
        Ok((probes, best))
    }
}
