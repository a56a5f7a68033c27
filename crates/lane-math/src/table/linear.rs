//! Linear interpolation.

use super::TableError;
use super::index::to_index;
use crate::exact::{floor, max, min};
use crate::{Lanes, Real};
use prng::simd::vectorize_into;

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
    /// The table with `values[i]` at `knots[i]`. A look-up is a binary search.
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

    #[inline(never)]
    pub(crate) fn at_lanes(&self, x: &Lanes) -> Lanes {
        vectorize_into(
            x,
            &mut (),
            #[inline(always)]
            |x, ()| Lanes::from_array(self.at_each(x.as_array())),
        )
    }

    #[inline(always)]
    pub(crate) fn at_each<const N: usize>(&self, points: &[f64; N]) -> [f64; N] {
        let intervals = self.values.len() - 1;
        let mut out = [0.0; N];
        match self.knots {
            Knots::Even { start, width } => {
                for (out, x) in out.iter_mut().zip(points) {
                    let place = (x - start) / width * intervals as f64;
                    let interval = floor(min(max(place, 0.0), (intervals - 1) as f64));
                    *out = blend(ends(self.values, to_index(interval)), place - interval);
                }
            }
            Knots::Listed(knots) => {
                for ((out, x), interval) in out.iter_mut().zip(points).zip(search(knots, points)) {
                    let (left, right) = ends(knots, interval);
                    *out = blend(ends(self.values, interval), (x - left) / (right - left));
                }
            }
        }
        out
    }
}

/// The interval of each point, or the nearest one. All the searches take each step together, so
/// that their loads overlap.
#[inline(always)]
fn search<const N: usize>(knots: &[f64], points: &[f64; N]) -> [usize; N] {
    let (mut firsts, mut candidates) = ([0; N], knots.len() - 1);
    while candidates > 1 {
        let half = candidates / 2;
        for (first, &x) in firsts.iter_mut().zip(points) {
            let is_past = knots[(*first + half).min(knots.len() - 1)] <= x;
            *first = core::hint::select_unpredictable(is_past, *first + half, *first);
        }
        candidates -= half;
    }
    firsts
}

/// The entries at both ends of an interval, or of the last one.
#[inline(always)]
fn ends(list: &[f64], interval: usize) -> (f64, f64) {
    let (lefts, rights) = (&list[..list.len() - 1], &list[1..]);
    let interval = interval.min(lefts.len() - 1);
    (lefts[interval], rights[interval])
}

/// The value a `fraction` of the way along, held at the ends. It is exact there, and where the ends
/// are equal.
#[inline(always)]
fn blend((left, right): (f64, f64), fraction: f64) -> f64 {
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
