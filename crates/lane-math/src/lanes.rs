//! The type `Lanes`, and the loops over its values.
//!
//! Debug builds do not force the loops inline. An unoptimised function gives each local a stack slot
//! of its own, so a long model would overflow its stack.

use core::fmt;
use core::sync::atomic::{Ordering, compiler_fence};

/// The number of values in [`Lanes`]. It is the same on every CPU, and will not change.
pub const LANES: usize = 32;

/// One `f64` for each of [`LANES`] samples.
///
/// Arithmetic and functions work lane by lane, and give each lane the bits that [`Real`] gives an
/// `f64`. No operation lets one lane's value reach another, so the samples stay independent. For
/// that reason there is no `==` or `<`: a comparison gives a [`Mask`](crate::Mask).
///
/// ```
/// use lane_math::Lanes;
///
/// let x = Lanes::from_fn(|lane| lane as f64);
/// let y = (2.0 * x - 3.0).max(0.0).sqrt();
/// assert_eq!(y.as_array()[..3], [0.0, 0.0, 1.0]);
/// ```
///
/// [`Real`]: crate::Real
#[derive(Clone, Copy)]
#[repr(align(64))]
#[must_use]
pub struct Lanes([f64; LANES]);

impl Lanes {
    /// The number of lanes, [`LANES`].
    pub const COUNT: usize = LANES;

    /// `value` in every lane.
    #[inline(always)]
    pub const fn splat(value: f64) -> Self {
        Self([value; LANES])
    }

    /// `values[i]` in lane i.
    #[inline(always)]
    pub const fn from_array(values: [f64; LANES]) -> Self {
        Self(values)
    }

    /// `value(i)` in lane i. The calls are in order, from lane 0.
    #[inline(always)]
    pub fn from_fn(mut value: impl FnMut(usize) -> f64) -> Self {
        let mut out = Self::splat(0.0);
        for lane in 0..LANES {
            out.0[lane] = value(lane);
        }
        out
    }

    /// The value of each lane.
    #[inline(always)]
    pub const fn to_array(self) -> [f64; LANES] {
        self.0
    }

    /// The value of each lane, borrowed.
    #[inline(always)]
    pub const fn as_array(&self) -> &[f64; LANES] {
        &self.0
    }

    /// The value of each lane, to be changed in place.
    #[inline(always)]
    pub const fn as_mut_array(&mut self) -> &mut [f64; LANES] {
        &mut self.0
    }

    /// Applies a scalar function to each lane: the way out, for whatever `Lanes` lacks.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn map(self, function: impl Fn(f64) -> f64) -> Self {
        Self::from_fn(
            #[inline(always)]
            |lane| function(self.0[lane]),
        )
    }

    /// Like [`map`](Self::map), for a function of several inputs.
    ///
    /// ```
    /// use lane_math::Lanes;
    ///
    /// let (shape, x) = (Lanes::splat(1.0), Lanes::splat(0.0));
    /// let tail = Lanes::zip_map([shape, x], |[shape, x]| special_fns::gamma_q(shape, x));
    /// assert!(tail.eq(1.0).all());
    /// ```
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn zip_map<const N: usize>(inputs: [Self; N], function: impl Fn([f64; N]) -> f64) -> Self {
        Self::from_fn(
            #[inline(always)]
            |lane| function(core::array::from_fn(|input| inputs[input].0[lane])),
        )
    }

    /// Applies a cheap function of two values, on the instructions of the caller.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn zip(self, other: Self, function: impl Fn(f64, f64) -> f64) -> Self {
        // This is no instruction. It keeps a caller's loop over a slice of lanes from being put on
        // vectors across its items, by gathers and scatters, which takes twice as long.
        compiler_fence(Ordering::Acquire);
        Self::from_fn(
            #[inline(always)]
            |lane| function(self.0[lane], other.0[lane]),
        )
    }
}

impl Default for Lanes {
    /// Zero in every lane.
    #[inline(always)]
    fn default() -> Self {
        Self::splat(0.0)
    }
}

impl fmt::Debug for Lanes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl From<f64> for Lanes {
    #[inline(always)]
    fn from(value: f64) -> Self {
        Self::splat(value)
    }
}

impl From<[f64; LANES]> for Lanes {
    #[inline(always)]
    fn from(values: [f64; LANES]) -> Self {
        Self(values)
    }
}

impl From<Lanes> for [f64; LANES] {
    #[inline(always)]
    fn from(lanes: Lanes) -> Self {
        lanes.0
    }
}
