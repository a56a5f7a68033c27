//! Poles that floats cannot resolve.
//!
//! The arcsine law has 7e-9 of its probability within one float of 1, where no quadrature reaches.
//! So next to such a pole the density is taken for a power of the distance, and integrated exactly.

use super::ulp;
use alloc::vec::Vec;
use core::f64::consts::LN_2;
use special_fns::{ln, pow};

/// The stretch on one side of a pole in which the density is a power.
#[derive(Clone, Copy)]
pub(super) struct Pole {
    at: f64,
    /// The other end of the stretch.
    edge: f64,
    /// The integral from the pole grows as this power of the distance.
    power: f64,
    /// The integral over the stretch, and an estimate of its error.
    pub(super) mass: f64,
    pub(super) error: f64,
    /// That error, plus what the spacing of the floats costs the quadrature beyond the stretch.
    pub(super) cost: f64,
}

/// The poles at `anchors`, in order.
pub(super) fn find(f: &dyn Fn(f64) -> f64, anchors: &[f64]) -> Vec<Pole> {
    let sides = anchors.windows(2).flat_map(|gap| [(gap[0], gap[1]), (gap[1], gap[0])]);
    sides.filter(|side| side.0.is_finite()).filter_map(|(at, to)| Pole::best(f, at, to)).collect()
}

impl Pole {
    /// The best stretch from `at` toward `to`. The power fits a short one better, and the floats
    /// beyond a long one are finer for their distance.
    fn best(f: &dyn Fn(f64) -> f64, at: f64, to: f64) -> Option<Self> {
        let step = ulp(at, at).max(1e-305).copysign(to - at);
        let lengths = (6..44).map(|doublings| step * (1u64 << doublings) as f64);
        (lengths.take_while(|length| length.abs() < 0.25 * (to - at).abs()))
            .filter_map(|length| Self::fit(f, at, length))
            .min_by(|a, b| a.cost.total_cmp(&b.cost))
    }

    fn fit(f: &dyn Fn(f64) -> f64, at: f64, length: f64) -> Option<Self> {
        let points = [1.0, 0.25, 0.0625].map(|share| at + share * length);
        let (distances, heights) = (points.map(|x| (x - at).abs()), points.map(f));
        let [power, inner] = [0, 1]
            .map(|i| 1.0 + ln(heights[i] / heights[i + 1]) / ln(distances[i] / distances[i + 1]));
        // At 0 the pole is not integrable, and at 1 it is none.
        if ![power, inner].iter().all(|power| (1e-3..0.999).contains(power)) {
            return None;
        }
        let mass = heights[0] * distances[0] / power;
        // The power may go on drifting as it does here, all the way in. Most of the mass lies
        // within 1/power in the logarithm of the distance, and the points are ln 4 apart.
        let drift = (power - inner).abs() / power * (1.0 + 1.0 / (2.0 * LN_2 * power));
        let (edge, error) = (points[0], 2.0 * mass * drift);
        let cost = error + 4.0 * heights[0] * ulp(at, edge);
        Some(Self { at, edge, power, mass, error, cost })
    }

    /// The ends of the stretch, in order.
    pub(super) fn ends(&self) -> (f64, f64) {
        (self.at.min(self.edge), self.at.max(self.edge))
    }

    pub(super) fn contains(&self, x: f64) -> bool {
        (self.ends().0..=self.ends().1).contains(&x)
    }

    /// The integral over the part of the stretch above `x` if `upper`, or else below it.
    pub(super) fn part(&self, upper: bool, x: f64) -> f64 {
        let near = self.mass * pow(((x - self.at) / (self.edge - self.at)).abs(), self.power);
        if upper == (self.at > self.edge) { near } else { self.mass - near }
    }

    /// The integral from the pole to the next float. No quantile can be nearer than that.
    pub(super) fn last_step(&self) -> f64 {
        let upper = self.at > self.edge;
        self.part(upper, if upper { self.at.next_down() } else { self.at.next_up() })
    }
}
