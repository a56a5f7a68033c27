//! The search for the bound M of rejection sampling.

use super::search::{Probe, check_interval, climb, grid};
use super::{Error, Scale};
use alloc::vec::Vec;

const OBJECT: &str = "find_bound";

/// How many of the grid's highest peaks are climbed.
const PEAKS: usize = 32;

/// A ratio whose logarithm still rises by this much over the last two octaves of the search has no
/// bound. One that approaches a limit like 1/x rises by 10⁻¹¹.
const STILL_RISING: f64 = 1e-4;
const PER_OCTAVE: usize = 32;

/// The largest ratio f/g that a search has found. **It is no proof**: a peak narrower than the
/// search's grid can be missed. [`Rejection`](crate::Rejection) still checks every proposal.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bound {
    ln_value: f64,
    point: f64,
}

impl Bound {
    /// The ratio: M for [`Rejection::new`](crate::Rejection::new).
    pub fn value(&self) -> f64 {
        special_fns::exp(self.ln_value)
    }

    /// Its logarithm: ln M for [`Rejection::from_ln`](crate::Rejection::from_ln).
    pub fn ln_value(&self) -> f64 {
        self.ln_value
    }

    /// Where it was found.
    pub fn point(&self) -> f64 {
        self.point
    }
}

/// Searches between `low` and `high`, which may be infinite, for the least M with f ≤ M·g.
/// **The result is no proof.**
///
/// It tries 4,096 even steps of a finite interval, and 32 steps to each doubling of the distance
/// from 0 and from each finite end, from 2⁻⁴⁰ to 2⁴⁰. Then it climbs the highest peaks.
///
/// ```
/// let normal = |x: &f64| (-0.5 * x * x).exp() / std::f64::consts::TAU.sqrt();
/// let cauchy = |x: &f64| 1.0 / (std::f64::consts::PI * (1.0 + x * x));
/// let bound = dist_rejection::find_bound(normal, cauchy, f64::NEG_INFINITY, f64::INFINITY)?;
/// assert!((bound.value() - 1.520346901).abs() < 1e-9);
/// # Ok::<(), dist_rejection::Error>(())
/// ```
///
/// # Errors
/// If the interval is empty, a density is NaN or negative inside it, the target is 0 at every
/// point tried, or the ratio is infinite somewhere or keeps growing towards an end.
pub fn find_bound(
    target: impl Fn(&f64) -> f64,
    proposal_density: impl Fn(&f64) -> f64,
    low: f64,
    high: f64,
) -> Result<Bound, Error> {
    search(Scale::Plain, &|x| (target(&x), proposal_density(&x)), low, high)
}

/// [`find_bound`] from the logarithms of the densities. **The result is no proof.**
///
/// # Errors
/// As `find_bound`.
pub fn find_ln_bound(
    ln_target: impl Fn(&f64) -> f64,
    ln_proposal_density: impl Fn(&f64) -> f64,
    low: f64,
    high: f64,
) -> Result<Bound, Error> {
    search(Scale::Logarithmic, &|x| (ln_target(&x), ln_proposal_density(&x)), low, high)
}

fn search(
    scale: Scale,
    densities: &dyn Fn(f64) -> (f64, f64),
    low: f64,
    high: f64,
) -> Result<Bound, Error> {
    check_interval(OBJECT, low, high)?;
    let ln_ratio = |x| ln_ratio(scale, x, densities(x));
    let mut probes = Vec::from([Probe::nothing_at(low)]);
    for x in grid(low, high, 4096, 40, PER_OCTAVE as u32) {
        probes.push(Probe { x, ln: ln_ratio(x)? });
    }
    probes.push(Probe::nothing_at(high));

    let is_peak = |w: &&[Probe]| w[0].ln < w[1].ln && w[1].ln >= w[2].ln;
    let mut peaks: Vec<_> = probes.windows(3).filter(is_peak).collect();
    peaks.sort_by(|a, b| b[1].ln.total_cmp(&a[1].ln));
    let mut best = Probe::nothing_at(low);
    for peak in peaks.into_iter().take(PEAKS) {
        let top = climb(ln_ratio, (peak[0].x, peak[1], peak[2].x), 1e-13)?;
        best = if top.ln > best.ln { top } else { best };
    }
    if best.ln == f64::NEG_INFINITY {
        let reason = "the target is 0 at every point tried: narrow the interval, or use logarithms";
        return Err(Error::NoEnvelope { object: OBJECT, reason });
    }

    // A pole at an end is finite at every float inside. It shows as a ratio that is still rising
    // at the last points of the grid, and has no finite value at the end itself.
    let last = probes.len() - 1;
    let span = (2 * PER_OCTAVE).min(last - 2);
    for (end, outer, inner) in [(low, 1, 1 + span), (high, last - 1, last - 1 - span)] {
        let is_at_end =
            if end == low { best.x <= probes[outer].x } else { best.x >= probes[outer].x };
        if is_at_end && probes[outer].ln - probes[inner].ln > STILL_RISING {
            let (f, g) = if end.is_finite() { densities(end) } else { (f64::NAN, f64::NAN) };
            if !(scale.ln(f) - scale.ln(g) < f64::INFINITY) {
                return Err(Error::Unbounded { point: end });
            }
        }
    }
    Ok(Bound { ln_value: best.ln, point: best.x })
}

/// ln(f/g) less its rounding error, or −∞ where the densities say nothing about it.
fn ln_ratio(scale: Scale, point: f64, (f, g): (f64, f64)) -> Result<f64, Error> {
    let (ln_f, ln_g) = (scale.ln(f), scale.ln(g));
    // Far out, where the proposal never goes, a target such as x⁹⁹·e⁻ˣ is ∞·0.
    let overflowed = f.is_nan() && ln_g == f64::NEG_INFINITY;
    // A target at the edge of underflow has lost its digits, and g may have gone to 0 before it.
    let underflowed = scale == Scale::Plain && (0.0..1e-290).contains(&f) && g < f64::MIN_POSITIVE;
    match scale.culprit(f, g) {
        Some(_) if overflowed => Ok(f64::NEG_INFINITY),
        Some((function, value)) => {
            Err(Error::InvalidDensity { object: OBJECT, function, point, value })
        }
        None if underflowed || ln_f == f64::NEG_INFINITY => Ok(f64::NEG_INFINITY),
        None if ln_f - ln_g == f64::INFINITY => Err(Error::Unbounded { point }),
        None => Ok((ln_f - ln_g) - 0.5 * (scale.noise(ln_f) + scale.noise(ln_g))),
    }
}
