//! From the probes of a density to its table: the integral, the polynomials and the far tails.

use super::far::FarTail;
use super::integral::Integral;
use super::pieces::Fitter;
use super::poles::{self, Pole};
use super::polynomials::Polynomials;
use super::scan::Scan;
use super::{NAME, not_reached};
use crate::search::Target;
use alloc::vec::Vec;
use dist_core::{ParameterError, check};

/// The error in u, unless the user asks for another.
const U_ERROR: f64 = 1e-10;

/// Beside a pole, the default gives way up to this error in the CDF, or up to a thousandth of
/// what the last float holds.
const U_ERROR_AT_POLES: f64 = 1e-6;

/// The polynomials stop where this much is left in each tail. An error in u would be a large
/// relative error beyond, so the CDF itself is inverted there.
const TAIL: f64 = 1e-6;

#[derive(Clone)]
pub(super) struct Table {
    pub(super) integral: Integral,
    pub(super) polynomials: Polynomials,
    pub(super) u_error: f64,
    /// The lower and the upper.
    far_tails: [Option<FarTail>; 2],
}

impl Table {
    /// The table of the density `f` with the error in u that was `asked` for, if one was.
    pub(super) fn new(
        f: &dyn Fn(f64) -> f64,
        scan: &Scan,
        asked: Option<f64>,
    ) -> Result<Self, ParameterError> {
        let plain = Self::fit(f, scan, &[], asked.unwrap_or(U_ERROR));
        let Err(refusal) = plain else { return plain };
        let poles = poles::find(f, &scan.anchors);
        if poles.is_empty() {
            return Err(refusal);
        }
        if let Some(asked) = asked {
            let table = Self::fit(f, scan, &poles, asked)?;
            let error = table.u_error;
            return if error <= asked { Ok(table) } else { Err(not_reached(error, asked)) };
        }
        let cost = poles.iter().map(|pole| pole.cost).sum::<f64>() / scan.estimate;
        let last_step = poles.iter().map(Pole::last_step).fold(0.0, f64::max);
        let whole = poles.iter().map(|pole| pole.mass).sum::<f64>().max(scan.estimate);
        let most = U_ERROR_AT_POLES.max(1e-3 * last_step / whole);
        let first = U_ERROR.max(2.0 * cost);
        ([first, 30.0 * first].into_iter().filter(|&u_error| u_error <= most))
            .find_map(|u_error| Self::fit(f, scan, &poles, u_error).ok())
            .ok_or(refusal)
    }

    fn fit(
        f: &dyn Fn(f64) -> f64,
        scan: &Scan,
        poles: &[Pole],
        u_error: f64,
    ) -> Result<Self, ParameterError> {
        let unresolved = scan.unresolved(poles);
        let argument = "the share of the integral at poles and at infinity";
        let rule = "below u_error: the density is not integrable, or floats cannot resolve it";
        let share = unresolved / scan.estimate;
        check::that(share <= u_error, NAME, argument, share, rule)
            .map_err(|error| error.with_limit(u_error))?;
        let integral = integrate(f, scan, poles, u_error)?;

        let cdf_error = (integral.error + unresolved) / integral.total + 2.0 * f64::EPSILON;
        let [first, last] =
            [Target::Cdf(TAIL), Target::Sf(TAIL)].map(|tail| integral.solve(f, tail));
        let first = poles.iter().fold(first, |x, at| if at.contains(x) { at.ends().1 } else { x });
        let last = poles.iter().rfold(last, |x, at| if at.contains(x) { at.ends().0 } else { x });
        // In the tails, the error is the probability between two floats.
        let tail_error = (integral.tail(f, false, first)
            - integral.tail(f, false, first.next_down()))
        .max(integral.tail(f, true, last.next_down()) - integral.tail(f, true, last));
        if !(cdf_error + tail_error <= 0.9 * u_error) {
            return Err(not_reached((cdf_error + tail_error) / 0.9, u_error));
        }

        let tolerance = (u_error - cdf_error) * (1.0 - 1e-9);
        let mut fitter = Fitter::new(f, &integral, first, [tolerance, u_error]);
        // No piece spans a gap, so that no draw falls into one, nor the stretch of a pole.
        let gaps = integral.gaps.iter().map(|&ends| (ends, false));
        let mut breaks: Vec<_> = gaps.chain(poles.iter().map(|pole| (pole.ends(), true))).collect();
        breaks.sort_by(|(a, _), (b, _)| a.0.total_cmp(&b.0));
        let mut start = first;
        for ((break_start, break_end), is_pole) in breaks {
            fitter.cover(start, break_start.min(last))?;
            if is_pole && start <= break_start && break_end <= last {
                fitter.leave_out(break_end);
            }
            start = start.max(break_end);
        }
        fitter.cover(start, last)?;

        let steps = poles.iter().map(|pole| pole.last_step() / integral.total);
        Ok(Self {
            polynomials: Polynomials::new(&fitter.pieces, fitter.level),
            u_error: cdf_error + steps.fold(fitter.error.max(tail_error), f64::max),
            far_tails: [None, None],
            integral,
        })
    }

    /// Adds the far tails, and returns the points of any modes in them that the probes missed.
    pub(super) fn add_far_tails(&mut self, f: &dyn Fn(f64) -> f64, scan: &Scan) -> Vec<f64> {
        self.far_tails = [false, true].map(|upper| FarTail::new(f, scan, &self.integral, upper));
        let tails = self.far_tails.iter().flatten();
        tails.filter_map(|tail| tail.missed_mode(f, &self.integral)).collect()
    }

    /// The probability above `x` if `upper`, or else below it.
    pub(super) fn tail(&self, f: &dyn Fn(f64) -> f64, upper: bool, x: f64) -> f64 {
        match (self.integral.tail(f, upper, x), &self.far_tails[usize::from(upper)]) {
            (p, Some(far)) if p < far.reach => far.tail(f, x),
            (p, _) => p,
        }
    }

    /// The point with the probability `p` in one tail.
    pub(super) fn solve(&self, f: &dyn Fn(f64) -> f64, upper: bool, p: f64) -> f64 {
        match &self.far_tails[usize::from(upper)] {
            Some(far) if p < far.reach => far.solve(f, p),
            _ => self.integral.solve(f, if upper { Target::Sf(p) } else { Target::Cdf(p) }),
        }
    }
}

fn integrate(
    f: &dyn Fn(f64) -> f64,
    scan: &Scan,
    poles: &[Pole],
    u_error: f64,
) -> Result<Integral, ParameterError> {
    let tolerance = (0.01 * u_error).max(4.0 * f64::EPSILON);
    let mut estimate = scan.estimate;
    loop {
        let integral = Integral::new(f, &scan.mesh(estimate, poles), poles, estimate, tolerance)?;
        // A probe that hits a narrow spike makes the estimate too large, and so the work too
        // coarse. The limits of the integral bound these rounds.
        if integral.total >= estimate / 16.0 {
            return Ok(integral);
        }
        estimate = integral.total;
    }
}
