//! Looking for the peak of a function on an interval that may be infinite.

use super::Error;
use alloc::vec::Vec;
use dist_core::{ParameterError, check};

/// A point, and the logarithm of a function's value there.
#[derive(Clone, Copy, Debug)]
pub(super) struct Probe {
    pub(super) x: f64,
    pub(super) ln: f64,
}

impl Probe {
    /// A point where the function is 0, or an end at which it is not called.
    pub(super) fn nothing_at(x: f64) -> Self {
        Self { x, ln: f64::NEG_INFINITY }
    }
}

pub(super) fn check_interval(
    object: &'static str,
    low: f64,
    high: f64,
) -> Result<(), ParameterError> {
    check::that(low < f64::INFINITY, object, "low", low, "a number or minus infinity")?;
    let rule = "above low, with a float between them";
    check::that(low.next_up() < high, object, "high", high, rule).map_err(|e| e.with_limit(low))?;
    Ok(())
}

/// Points strictly inside an interval, in order. They lie at distances from 2^−`octaves` to
/// 2^`octaves` from 0 and from each finite end, `per_octave` to each doubling. A finite interval
/// is also cut into `even` equal parts.
pub(super) fn grid(low: f64, high: f64, even: u32, octaves: i32, per_octave: u32) -> Vec<f64> {
    let distances: Vec<f64> = (-octaves..octaves)
        .flat_map(|octave| {
            let start = libm::scalbn(1.0, octave);
            (0..per_octave).map(move |i| start + start * f64::from(i) / f64::from(per_octave))
        })
        .collect();
    let mut points = Vec::from([0.0]);
    let mut add_inside = |run: &mut dyn Iterator<Item = f64>| {
        points.extend(run.filter(|&x| low < x && x < high));
    };
    add_inside(&mut distances.iter().copied());
    add_inside(&mut distances.iter().map(|distance| -distance));
    add_inside(&mut distances.iter().map(|distance| low + distance));
    add_inside(&mut distances.iter().map(|distance| high - distance));
    add_inside(&mut (1..even).map(|i| between(low, high, f64::from(i) / f64::from(even))));
    // Far from 0, an end swallows every distance above.
    for end in [low, high] {
        add_inside(&mut [0.5, 2.0].map(|factor| factor * end).into_iter());
    }
    points.retain(|&x| low < x && x < high);
    if points.is_empty() {
        points.push(low.next_up());
    }
    // A stable sort merges the runs that are already in order.
    points.sort_by(f64::total_cmp);
    points.dedup();
    points
}

/// The point `share` of the way from `a` to `b`, without overflow.
pub(super) fn between(a: f64, b: f64, share: f64) -> f64 {
    if (b - a).is_finite() { a + share * (b - a) } else { a * (1.0 - share) + b * share }
}

/// The highest point that golden-section search finds between `left` and `right`, starting from
/// `best`. It stops when the logarithm no longer changes by more than `tolerance`.
pub(super) fn climb(
    ln_function: impl Fn(f64) -> Result<f64, Error>,
    (left, mut best, right): (f64, Probe, f64),
    tolerance: f64,
) -> Result<Probe, Error> {
    /// 2 less the golden ratio.
    const GOLDEN_SHARE: f64 = 0.381_966_011_250_105_1;
    /// One level step can be chance: two points on either side of a peak.
    const LEVEL_STEPS: u32 = 8;
    // An infinite end gives no scale to search on.
    let mut ends = [left, right].map(|end| if end.is_finite() { end } else { best.x });
    let mut level_steps = 0;
    while level_steps < LEVEL_STEPS {
        let side = usize::from(ends[1] - best.x > best.x - ends[0]);
        let x = between(best.x, ends[side], GOLDEN_SHARE);
        if x == best.x || x == ends[side] {
            break;
        }
        let ln = ln_function(x)?;
        if (ln - best.ln).abs() <= tolerance {
            level_steps += 1;
        } else if ln > best.ln {
            level_steps = 0;
        }
        if ln > best.ln {
            (ends[1 - side], best) = (best.x, Probe { x, ln });
        } else {
            ends[side] = x;
        }
    }
    Ok(best)
}
