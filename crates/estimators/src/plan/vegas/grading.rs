//! Bins that widen gradually away from a peak.
//!
//! Equally likely bins end a peak with a cliff: the last narrow bin is followed by one that spans the
//! rest of the axis. The peak's flank is a sliver of that bin, which points seldom hit, so the
//! estimate and its error are both too low. No pass sees enough of the sliver to mend that.

/// Neighbours whose widths differ by more than this make a cliff. A Gaussian peak does that if its
/// axis is some 20 standard deviations long.
const CLIFF: f64 = 32.0;

/// A bin is cut down to no less than this share of its width, which bounds the pieces.
const FINEST: f64 = 1e-12;

/// Whether some bins, each a left end and a width, have a cliff. The bins at the ends are not taken
/// for its top, since a singularity there is better served by them as they are.
pub(super) fn has_cliff(bins: &[[f64; 2]]) -> bool {
    bins.windows(3).any(|three| three[0][1].max(three[2][1]) > CLIFF * three[1][1])
}

/// Cuts the bins into pieces that widen by at most `slope` of the distance from narrower ones.
/// Each comes with the share of a bin that it deserves.
pub(super) fn graded(bins: &[[f64; 2]], slope: f64) -> (Vec<[f64; 2]>, Vec<f64>) {
    // The width that the bins before allow at the near end of each.
    let allow = |limit: &mut f64, &[_, width]: &[f64; 2]| {
        let own = limit.max(FINEST * width).max(f64::MIN_POSITIVE);
        *limit = width.min(own + slope * width);
        Some(own)
    };
    let from_left = bins.iter().scan(1.0, allow);
    let from_right: Vec<_> = bins.iter().rev().scan(1.0, allow).collect();
    let (mut pieces, mut masses) = (Vec::new(), Vec::new());
    for ((&[left, width], near), far) in bins.iter().zip(from_left).zip(from_right.iter().rev()) {
        let mut done = 0.0;
        while done < width {
            let rest = width - done;
            let full = width.min(near + slope * done).min((far + slope * rest) / (1.0 + slope));
            // A bin beside its equals stays whole.
            let full = if near.min(*far) >= width { width } else { full };
            pieces.push([left + done, full.min(rest)]);
            masses.push(full.min(rest) / full);
            done = if full < rest { done + full } else { width };
        }
    }
    (pieces, masses)
}
