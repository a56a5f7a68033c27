//! The two-sample test.
//!
//! The pooled sample, in order, is a path from (0, 0) to (m, n), and under the null hypothesis all
//! paths are equally likely. The statistic looks at the path only where a run of ties ends.

use super::{Alternative, finite, with_floor};
use crate::Method;
use dist_core::Point;
use prng::simd::vectorize_into;

/// The most lattice points to visit for an exact p-value.
const MAX_WORK: f64 = 1e9;

/// The statistic of two sorted samples, and its p-value.
pub(super) fn test<X: Point>(
    first: &[X],
    second: &[X],
    alternative: Alternative,
) -> (f64, (f64, Method)) {
    let (m, n) = (first.len(), second.len());
    let mut lattice = Lattice { m, n, alternative, reach: 0, ends_run: vec![false; m + n + 1] };
    let (mut i, mut j, mut longest_run) = (0, 0, 0);
    while i + j < m + n {
        let value = if j == n || (i < m && first[i] < second[j]) { first[i] } else { second[j] };
        let run = |rest: &[X]| rest.iter().take_while(|&&x| x == value).count();
        let (across, up) = (run(&first[i..]), run(&second[j..]));
        (i, j, longest_run) = (i + across, j + up, longest_run.max(across + up));
        lattice.ends_run[i + j] = true;
        lattice.reach = lattice.reach.max(lattice.deviation(i, j));
    }

    let d = lattice.reach as f64 / (m as f64 * n as f64);
    let effective_size = m as f64 * n as f64 / (m + n) as f64;
    let exact = if lattice.reach == 0 {
        Some(1.0)
    } else if m == n && longest_run == 1 {
        Some(reflections(n, (lattice.reach / n as i128) as usize, alternative))
    } else {
        // Beside the band itself, the paths' own spread limits the points on a diagonal.
        let band = match alternative {
            Alternative::TwoSided => 2.0 * d * effective_size + longest_run as f64,
            _ => f64::INFINITY,
        };
        with_floor(|floor| {
            let spread = (-2.0 * special_fns::scalar::log(floor) * effective_size).sqrt();
            let width = band.min(spread).min(m.min(n) as f64) + 16.0;
            ((m + n) as f64 * width <= MAX_WORK).then(|| lattice.crossing(floor))
        })
    };
    let approximate = || {
        let (p_value, _) = finite::p_value(effective_size.round() as u64, d, alternative);
        // A few ties, as floats have by chance, hardly move the p-value.
        let runs = lattice.ends_run.iter().filter(|&&ends| ends).count();
        let is_tied = runs < (m + n) - (m + n) / 100;
        (p_value, if is_tied { Method::Conservative } else { Method::Asymptotic })
    };
    (d, exact.map_or_else(approximate, |p_value| (p_value, Method::Exact)))
}

/// Gnedenko and Korolyuk's P(D ≥ `lead`/n) for two samples of `n` without ties: one-sided
/// C(2n, n − lead) / C(2n, n), and two-sided twice the alternating sum over multiples of `lead`.
fn reflections(n: usize, lead: usize, alternative: Alternative) -> f64 {
    let (mut ratio, mut sign, mut sum) = (1.0, 2.0, 0.0);
    for k in 1..=n {
        ratio *= (n - k + 1) as f64 / (n + k) as f64;
        if ratio < f64::MIN_POSITIVE {
            break;
        }
        if k % lead == 0 {
            if alternative != Alternative::TwoSided {
                return ratio;
            }
            (sum, sign) = (sum + sign * ratio, -sign);
        }
    }
    sum
}

struct Lattice {
    m: usize,
    n: usize,
    alternative: Alternative,
    /// The statistic times mn.
    reach: i128,
    /// Whether a run of ties ends after so many pooled points.
    ends_run: Vec<bool>,
}

impl Lattice {
    fn deviation(&self, i: usize, j: usize) -> i128 {
        let over = i as i128 * self.n as i128 - j as i128 * self.m as i128;
        self.alternative.pick(over, -over)
    }

    /// The probability that a path deviates by `reach`. The law of the path is carried from one
    /// diagonal i + j to the next, and what leaves the band is added up, so no digits cancel.
    fn crossing(&self, floor: f64) -> f64 {
        let (m, n) = (self.m, self.n);
        // `masses[1 + k]` is that of i = low + k, with a zero at each end.
        let (mut low, mut masses, mut next) = (0, vec![0.0, 1.0, 0.0], Vec::new());
        let mut crossed = 0.0;
        for taken in 0..m + n {
            let share = 1.0 / (m + n - taken) as f64;
            let (first_left, second_left) = ((m - low + 1) as f64, (n + low - taken) as f64);
            next.resize(masses.len() - 1, 0.0);
            vectorize_into(
                &masses[..],
                &mut next[..],
                #[inline(always)]
                |masses, next| {
                    let pairs = masses.iter().zip(&masses[1..]);
                    for (k, (slot, (before, here))) in next.iter_mut().zip(pairs).enumerate() {
                        let k = f64::from(k as i32);
                        *slot = (before * (first_left - k) + here * (second_left + k)) * share;
                    }
                },
            );

            let is_looked_at = self.ends_run[taken + 1];
            let mut leaves = |i: usize, mass: f64| {
                let crosses = is_looked_at && self.deviation(i, taken + 1 - i) >= self.reach;
                crossed += if crosses { mass } else { 0.0 };
                crosses || mass < floor
            };
            let (mut start, mut end) = (0, next.len());
            while start < end && leaves(low + start, next[start]) {
                start += 1;
            }
            while start < end && leaves(low + end - 1, next[end - 1]) {
                end -= 1;
            }
            if start == end {
                break;
            }
            low += start;
            masses.truncate(1);
            masses.extend_from_slice(&next[start..end]);
            masses.push(0.0);
        }
        crossed
    }
}
