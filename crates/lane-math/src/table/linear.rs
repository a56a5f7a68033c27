//! Linear interpolation.

use super::TableError;
use super::index::{gather, to_index};
use crate::Real;
use crate::exact::{clamp, floor, max};
use core::hint::select_unpredictable;

/// A function given by its values at knots, and by straight lines between them.
///
/// Outside the knots it keeps the value of the nearer end. NaN gives NaN. The table borrows its
/// data, which is checked once.
///
/// ```
/// use lane_math::{Lanes, Table};
///
/// let volatility = Table::new(&[80.0, 100.0, 150.0], &[0.5, 0.25, 0.375])?;
/// assert_eq!(volatility.at(90.0), 0.375);
/// assert!(volatility.at(Lanes::splat(200.0)).eq(0.375).all());
/// # Ok::<(), lane_math::TableError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Table<'a> {
    knots: Knots<'a>,
    values: &'a [f64],
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Knots<'a> {
    Even { start: f64, width: f64 },
    Listed(&'a [f64]),
}

impl<'a> Table<'a> {
    /// The table with `values[i]` at `knots[i]`. A look-up takes logarithmic time.
    ///
    /// # Errors
    ///
    /// Unless there are at least two values and as many knots, the knots rise strictly, and every
    /// number and every difference of neighbours is finite.
    pub fn new(knots: &'a [f64], values: &'a [f64]) -> Result<Self, TableError> {
        check_list("knots", "the number of knots", knots)?;
        for (index, pair) in (1..).zip(knots.windows(2)) {
            let rule = "greater than the knot before";
            TableError::unless(pair[1] > pair[0], "knots", Some(index), pair[1], rule)?;
        }
        let (matches, count) = (values.len() == knots.len(), values.len() as f64);
        TableError::unless(matches, "the number of values", None, count, "the number of knots")?;
        check_list("values", "the number of values", values)?;
        Ok(Self { knots: Knots::Listed(knots), values })
    }

    /// The table with `values` at evenly spaced knots, the first at `start` and the last at `end`.
    /// A look-up takes constant time.
    ///
    /// # Errors
    ///
    /// Unless there are at least two values, `start` is below `end`, and every number and every
    /// difference of neighbours is finite.
    pub fn even(start: f64, end: f64, values: &'a [f64]) -> Result<Self, TableError> {
        let width = end - start;
        TableError::unless(start.is_finite(), "start", None, start, "finite")?;
        TableError::unless(end > start, "end", None, end, "greater than start")?;
        TableError::unless(width.is_finite(), "end", None, end, "a finite distance from start")?;
        check_list("values", "the number of values", values)?;
        Ok(Self { knots: Knots::Even { start, width }, values })
    }

    /// The value at `x`.
    #[inline(always)]
    pub fn at<T: Real>(&self, x: T) -> T {
        x.interpolate(self)
    }

    #[inline(always)]
    pub(crate) fn at_each<const N: usize>(&self, points: &[f64; N]) -> [f64; N] {
        let (intervals, fractions) = self.locate(points);
        let (mut values, rights) = ends(self.values, &intervals);
        for lane in 0..N {
            values[lane] = blend(values[lane], rights[lane], fractions[lane]);
        }
        values
    }

    /// The derivative at each point. It is 0 outside the knots.
    #[inline(always)]
    pub(crate) fn slope_at_each<const N: usize>(&self, points: &[f64; N]) -> [f64; N] {
        let (intervals, fractions) = self.locate(points);
        let (starts, stops) = match self.knots {
            Knots::Even { width, .. } => ([0.0; N], [width / (self.values.len() - 1) as f64; N]),
            Knots::Listed(knots) => ends(knots, &intervals),
        };
        let (mut slopes, rights) = ends(self.values, &intervals);
        for lane in 0..N {
            let slope = (rights[lane] - slopes[lane]) / (stops[lane] - starts[lane]);
            slopes[lane] = if (0.0..1.0).contains(&fractions[lane]) { slope } else { 0.0 };
        }
        slopes
    }

    /// The interval of each point, and how far along it the point lies.
    ///
    /// Loads have loops of their own, so that the arithmetic runs on vectors even where they do not.
    #[inline(always)]
    fn locate<const N: usize>(&self, points: &[f64; N]) -> ([usize; N], [f64; N]) {
        let (mut intervals, mut fractions) = ([0; N], [0.0; N]);
        match self.knots {
            Knots::Even { start, width } => {
                let count = (self.values.len() - 1) as f64;
                for lane in 0..N {
                    let place = (points[lane] - start) / width * count;
                    let interval = floor(clamp(place, 0.0, count - 1.0));
                    (intervals[lane], fractions[lane]) = (to_index(interval), place - interval);
                }
            }
            Knots::Listed(knots) => {
                intervals = search(knots, points);
                let (lefts, rights) = ends(knots, &intervals);
                for lane in 0..N {
                    fractions[lane] = (points[lane] - lefts[lane]) / (rights[lane] - lefts[lane]);
                }
            }
        }
        (intervals, fractions)
    }
}

/// The interval of each point: 0 below the knots, and the last one or more above them.
#[inline(always)]
fn search<const N: usize>(knots: &[f64], points: &[f64; N]) -> [usize; N] {
    let mut intervals = [0; N];
    // Loading a knot for each lane costs as much as many comparisons with one that all lanes share.
    // So up to N evenly spread knots narrow the search first.
    let mut step = (knots.len() - 1).div_ceil(N).next_power_of_two();
    let mut shared = step;
    while shared < knots.len() - 1 {
        for lane in 0..N {
            intervals[lane] += select_unpredictable(knots[shared] <= points[lane], step, 0);
        }
        shared += step;
    }
    while step > 1 {
        step /= 2;
        let middles = gather(&knots[step..], &intervals);
        for lane in 0..N {
            intervals[lane] += select_unpredictable(middles[lane] <= points[lane], step, 0);
        }
    }
    intervals
}

/// The entries at both ends of each interval.
#[inline(always)]
fn ends<const N: usize>(list: &[f64], intervals: &[usize; N]) -> ([f64; N], [f64; N]) {
    (gather(&list[..list.len() - 1], intervals), gather(&list[1..], intervals))
}

/// The value a `fraction` of the way along, held at the ends. It is exact there, and where the ends
/// are equal.
#[inline(always)]
fn blend(left: f64, right: f64, fraction: f64) -> f64 {
    let value = left + max(fraction, 0.0) * (right - left);
    if fraction >= 1.0 { right } else { value }
}

fn check_list(name: &'static str, length: &'static str, list: &[f64]) -> Result<(), TableError> {
    TableError::unless(list.len() >= 2, length, None, list.len() as f64, "at least 2")?;
    for (index, &x) in list.iter().enumerate() {
        TableError::unless(x.is_finite(), name, Some(index), x, "finite")?;
        let is_near = (x - list[index.saturating_sub(1)]).is_finite();
        TableError::unless(is_near, name, Some(index), x, "a finite distance from the one before")?;
    }
    Ok(())
}
