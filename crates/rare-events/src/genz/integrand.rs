//! The weight of a point that is drawn inside the box, one variable at a time.

use super::interval::{FAR, NARROW, draw_exponential};
use super::steps::Limit;
use estimators::lanes::{Draw, LANES, Lanes};
use special_fns::{ln, stirling_error};
use std::f64::consts::PI;

/// A Student vector is a normal one over R, where `freedom`·R² is χ². So R stretches the box.
///
/// The logarithm of R is drawn from a logistic law, whose quantile is cheap. Its tails are heavier
/// than those of the target, so the weights vanish at both ends.
pub(super) struct Radius {
    freedom: f64,
    /// The value of R that contributes most.
    centre: f64,
    spread: f64,
    ln_constant: f64,
}

impl Radius {
    pub(super) fn new(freedom: f64, centre: f64) -> Self {
        // The density of ln R falls as R^freedom on the left, and is about 0.7/√freedom wide.
        let spread = f64::max(1.5 / freedom, 0.7 / freedom.sqrt());
        let ln_constant = 0.5 * ln(freedom / PI) - stirling_error(freedom / 2.0) + ln(spread);
        Self { freedom, centre, spread, ln_constant }
    }

    /// R, and the logarithm of its weight.
    #[inline(always)]
    fn draw(&self, u: Lanes) -> (Lanes, Lanes) {
        let (left, right) = (u.ln(), (1.0 - u).ln());
        let y = ln(self.centre) + self.spread * (left - right);
        let ln_density = self.freedom * (y - 0.5 * (2.0 * y).exp_m1());
        (y.clamp(-700.0, 50.0).exp(), self.ln_constant + ln_density - left - right)
    }
}

pub(super) struct Integrand {
    pub(super) steps: Vec<Vec<Limit>>,
    pub(super) shifts: Vec<f64>,
    pub(super) radius: Option<Radius>,
}

impl Integrand {
    pub(super) fn dimension(&self) -> usize {
        self.steps.len() + usize::from(self.radius.is_some())
    }

    /// The logarithm of the weight, which is −∞ where the limits leave no room. `point` has a place
    /// for each step.
    #[inline(always)]
    pub(super) fn ln_weight(&self, draw: &mut Draw<'_>, point: &mut [Lanes]) -> Lanes {
        let (mut stretch, mut sum) = (Lanes::splat(1.0), Lanes::splat(0.0));
        // Shifts grow with the box, as long as that has any weight.
        let mut growth = stretch;
        if let Some(radius) = &self.radius {
            (stretch, sum) = radius.draw(draw.uniform());
            growth = (stretch / radius.centre).min(4.0);
        }
        for (step, (limits, &shift)) in self.steps.iter().zip(&self.shifts).enumerate() {
            let shift = shift * growth;
            let (mut low, mut high) = ends(&limits[0], stretch, shift, point);
            let mut width = stretch * limits[0].width;
            for limit in &limits[1..] {
                let (own_low, own_high) = ends(limit, stretch, shift, point);
                (low, high) = (low.max(own_low), high.min(own_high));
                width = (high - low).max(0.0);
            }
            let is_half = limits.len() == 1 && limits[0].width == f64::INFINITY;
            let (z, ln_mass) = draw_between((low, high, width), is_half, draw.uniform());
            sum += ln_mass - shift * (z + 0.5 * shift);
            point[step] = z + shift;
        }
        // Ends that overflow have no probability.
        sum.is_nan().select(f64::NEG_INFINITY, sum)
    }
}

#[inline(always)]
fn ends(limit: &Limit, stretch: Lanes, mut moved: Lanes, point: &[Lanes]) -> (Lanes, Lanes) {
    for (&slope, &earlier) in limit.slopes.iter().zip(point) {
        moved += slope * earlier;
    }
    (stretch * limit.low - moved, stretch * limit.high - moved)
}

/// A standard normal value between two ends, which rises with `u`, and the logarithm of its weight.
/// `is_half` says that one end is infinite.
#[inline(always)]
fn draw_between(
    (low, high, width): (Lanes, Lanes, Lanes),
    is_half: bool,
    u: Lanes,
) -> (Lanes, Lanes) {
    // The CDF keeps its digits in the lower tail, so an interval in the upper one is mirrored.
    let mirrored = (low + high).gt(0.0);
    let (low, high) = (mirrored.select(-high, low), mirrored.select(-low, high));
    let u = mirrored.select(1.0 - u, u);
    let below = if is_half { Lanes::splat(0.0) } else { low.normal_cdf() };
    let mass = high.normal_cdf() - below;
    let mut z = (below + u * mass).min(1.0 - f64::EPSILON / 2.0).normal_quantile();
    let mut ln_mass = mass.ln();
    let delicate = width.lt(NARROW) | high.lt(-FAR);
    if delicate.any() {
        for lane in (0..LANES).filter(|lane| delicate.to_bits() >> lane & 1 == 1) {
            let [high, width, u] = [&high, &width, &u].map(|x| x.as_array()[lane]);
            (z.as_mut_array()[lane], ln_mass.as_mut_array()[lane]) =
                draw_exponential(high, width, u);
        }
    }
    (mirrored.select(-z, z), ln_mass)
}
