//! The quantile function as polynomials of degree 5 (Derflinger, Hörmann and Leydold, 2010).
//!
//! Each piece interpolates the inverse of the CDF at six points. A piece is tried, and then kept or
//! narrowed by its error in u, from the left end to the right.

use super::integral::Integral;
use super::{not_reached, ulp};
use crate::math::hold;
use alloc::vec::Vec;
use core::ops::{Add, Mul, Sub};
use dist_core::ParameterError;

const DEGREE: usize = 5;

/// Chebyshev's points, stretched so that the outer two are 0 and 1: the j-th is
/// sin(jφ)·sin((j + 1)φ)/cos φ for φ = π/12.
const NODES: [f64; DEGREE + 1] =
    [0.0, 0.13397459621556135, 0.36602540378443865, 0.6339745962155614, 0.8660254037844386, 1.0];

/// The error is measured near its peaks, not at them. This factor covers the difference.
const MARGIN: f64 = 1.25;

const MAX_TRIES: usize = 1 << 18;

/// The line from `start` to `end`, plus s·(s − 1) times a cubic, where s runs from 0 to 1 over the
/// piece. In this form it fills one cache line.
#[derive(Clone, Copy)]
#[repr(C, align(64))]
pub(super) struct Piece {
    /// The CDF at `start`.
    pub(super) level: f64,
    /// The reciprocal of the piece's probability.
    stretch: f64,
    start: f64,
    end: f64,
    cubic: [f64; DEGREE - 1],
}

impl Piece {
    /// Stands where there is no polynomial, and gives NaN.
    pub(super) const NONE: Self =
        Self { level: f64::NAN, stretch: 0.0, start: 0.0, end: 0.0, cubic: [0.0; DEGREE - 1] };

    /// This piece, or [`NONE`](Self::NONE) if it only keeps the place of a stretch left out.
    pub(super) fn or_none(self) -> Self {
        if self.stretch == 0.0 { Self::NONE } else { self }
    }

    #[inline(always)]
    pub(super) fn numbers(&self) -> [f64; 8] {
        let Self { level, stretch, start, end, cubic: [a, b, c, d] } = *self;
        [level, stretch, start, end, a, b, c, d]
    }

    #[inline(always)]
    pub(super) fn at(&self, u: f64) -> f64 {
        hold(curve(self.numbers(), u), self.start, self.end)
    }
}

/// The polynomial of a piece with these [`numbers`](Piece::numbers), on floats or on vectors.
#[inline(always)]
pub(super) fn curve<T>([level, stretch, start, end, a, b, c, d]: [T; 8], u: T) -> T
where
    T: Copy + Add<Output = T> + Sub<Output = T> + Mul<Output = T> + Sub<f64, Output = T>,
{
    let s = (u - level) * stretch;
    start + (s * (end - start) + s * (s - 1.0) * ((a + s * b) + s * s * (c + s * d)))
}

/// Whether the polynomial with these coefficients of s to s⁵ rises on [0, 1]. It does if no
/// Bernstein coefficient of its derivative is negative.
fn is_monotone([a, b, c, d, e]: [f64; DEGREE]) -> bool {
    let slopes = [
        a,
        a + 0.5 * b,
        a + b + 0.5 * c,
        a + 1.5 * (b + c) + d,
        a + 2.0 * b + 3.0 * c + 4.0 * d + 5.0 * e,
    ];
    slopes.iter().all(|slope| (0.0..f64::INFINITY).contains(slope))
}

/// Builds the pieces, run by run.
pub(super) struct Fitter<'a> {
    f: &'a dyn Fn(f64) -> f64,
    integral: &'a Integral,
    /// The error that a piece may have, and the one that the user asked for in all.
    tolerance: f64,
    u_error: f64,
    tries: usize,
    pub(super) pieces: Vec<Piece>,
    /// The CDF at the end of the last piece.
    pub(super) level: f64,
    /// The greatest error of a piece.
    pub(super) error: f64,
}

impl<'a> Fitter<'a> {
    pub(super) fn new(
        f: &'a dyn Fn(f64) -> f64,
        integral: &'a Integral,
        start: f64,
        [tolerance, u_error]: [f64; 2],
    ) -> Self {
        let level = integral.tail(f, false, start);
        Self { f, integral, tolerance, u_error, tries: 0, pieces: Vec::new(), level, error: 0.0 }
    }

    fn cdf(&self, x: f64) -> f64 {
        self.integral.tail(self.f, false, x)
    }

    /// Adds the pieces from `start` to `last`, if that is an interval.
    pub(super) fn cover(&mut self, mut start: f64, last: f64) -> Result<(), ParameterError> {
        let mut width = last / 64.0 - start / 64.0;
        while start < last {
            let end = hold(start + width, start.next_up(), last);
            let level = self.cdf(end).max(self.level);
            let (piece, error) = self.fit(start, end, level - self.level);
            self.tries += 1;
            if self.tries > MAX_TRIES || error > self.tolerance && end == start.next_up() {
                return Err(not_reached(error.clamp(self.u_error.next_up(), 1.0), self.u_error));
            }
            // The error of a smooth piece goes as the sixth power of its width.
            let factor = 0.92 * libm::sqrt(special_fns::scalar::cbrt(self.tolerance / error));
            width = (end - start).min(width.max(ulp(start, start))) * hold(factor, 0.3, 3.0);
            if error <= self.tolerance {
                if level > self.level {
                    self.pieces.push(piece);
                }
                // The next piece may be as wide, even if this one only just passed. After a straight
                // one it must be wider, or no curve would be tried again.
                let is_straight = level - self.level <= self.tolerance;
                width = if is_straight { 3.0 * (end - start) } else { width / factor.min(1.0) };
                (start, self.level, self.error) = (end, level, self.error.max(error));
            }
        }
        Ok(())
    }

    /// Leaves the stretch up to `end` without a polynomial.
    pub(super) fn leave_out(&mut self, end: f64) {
        self.pieces.push(Piece { level: self.level, ..Piece::NONE });
        self.level = self.cdf(end).max(self.level);
    }

    /// The piece over an interval of probability `mass`, and its error.
    fn fit(&self, start: f64, end: f64, mass: f64) -> (Piece, f64) {
        // Adding 0 turns −0 into 0, on which the vectors' min and max could disagree with `hold`.
        let (start, end) = (start + 0.0, end + 0.0);
        let line = Piece { level: self.level, stretch: 1.0 / mass, start, end, ..Piece::NONE };
        // Any value of the piece is then near enough. This passes jumps, zeros and poles.
        if mass <= self.tolerance {
            return (line, mass);
        }
        let points = NODES.map(|node| start + node * (end - start));
        let shares = core::array::from_fn(|j| match j {
            0 => 0.0,
            DEGREE => 1.0,
            _ => (self.cdf(points[j]) - self.level) / mass,
        });
        let coefficients @ [_, b, c, d, e] = interpolate(shares, points.map(|x| x - start));
        if !is_monotone(coefficients) || !shares.is_sorted_by(|a, b| a < b) {
            return (line, mass);
        }
        let curve = Piece { cubic: [e + d + c + b, e + d + c, e + d, e], ..line };

        let miss = |u: f64| (self.cdf(curve.at(u)) - u).abs();
        let rounding = 0.5 * ulp(start, end) * (mass / (end - start));
        let worst = |error: f64, u| error.max(MARGIN * miss(u) + rounding);
        let error = (0..DEGREE).map(|j| self.level + mass * peak(&shares, j)).fold(0.0, worst);
        if error > self.tolerance {
            return (curve, error);
        }
        // The quadrature's panels crowd round kinks, jumps and narrow peaks, which the points above
        // may all miss.
        let [first, last] =
            [start, end].map(|x| self.integral.edges.partition_point(|&edge| edge < x));
        let mut before = self.level;
        let levels = self.integral.below[first..last].iter().copied().filter(|&u| {
            let is_apart = u - before > 0.01 * self.tolerance;
            before = if is_apart { u } else { before };
            is_apart
        });
        (curve, levels.fold(error, worst))
    }
}

/// The coefficients of s to s⁵ in the polynomial through the points (s, y), which start at (0, 0).
fn interpolate(s: [f64; DEGREE + 1], mut y: [f64; DEGREE + 1]) -> [f64; DEGREE] {
    // Newton's divided differences, and then his form multiplied out (Björck and Pereyra, 1970).
    for order in 1..=DEGREE {
        for j in (order..=DEGREE).rev() {
            y[j] = (y[j] - y[j - 1]) / (s[j] - s[j - order]);
        }
    }
    for node in (1..DEGREE).rev() {
        for j in node..DEGREE {
            y[j] -= s[node] * y[j + 1];
        }
    }
    core::array::from_fn(|j| y[j + 1])
}

/// Where |∏(s − node)|, and with it the error, peaks between nodes `j` and `j + 1`.
fn peak(nodes: &[f64; DEGREE + 1], j: usize) -> f64 {
    let mut s = nodes[j].midpoint(nodes[j + 1]);
    // Newton's method on the derivative of the product's logarithm.
    for _ in 0..2 {
        let reciprocals = nodes.map(|node| 1.0 / (s - node));
        s += reciprocals.iter().sum::<f64>() / reciprocals.iter().map(|r| r * r).sum::<f64>();
    }
    s
}
