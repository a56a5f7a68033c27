mod builder;
mod far;
mod integral;
mod pieces;
mod poles;
mod polynomials;
mod scan;
mod table;

pub use builder::DensityBuilder;

use super::logarithms_of_tails;
use crate::math::ln_ratio;
use crate::moments::{self, numerical_moments};
use crate::search::Target;
use core::fmt;
use dist_core::{Cdf, Density, ParameterError, Quantile, Rng, Sampler, Support, check};
use prng::bulk::CHUNK_LEN;
use table::Table;

const NAME: &str = "FromDensity";

/// The law with a given density, which need not be normalised, by piecewise polynomial inversion
/// (Derflinger, Hörmann and Leydold, 2010).
///
/// The constructor integrates the density and fits polynomials to the inverse of its CDF, until
/// |u − F(quantile(u))| is at most 1e-10; [`DensityBuilder`] sets another bound. A draw is then the
/// quantile of a uniform value: one word, a look-up and a polynomial, whatever the density. In the
/// last 1e-6 of each tail the CDF itself is inverted, which calls the density.
///
/// The tails keep their relative accuracy as far as the density's own digits go. Where it
/// underflows, a tail is carried on as a power. The moments are found by quadrature.
///
/// The density is known only where it is probed: at distances of every size from the ends, from 0
/// and from the break points. **A mode far narrower than its distance from all of those can be
/// missed.** Give the builder the [`modes`](DensityBuilder::modes), or the
/// [`total_mass`](DensityBuilder::total_mass) so that a miss is an error.
///
/// A pole must be at one of those points. Away from 0, the last float before a pole may hold more
/// than 1e-10: for the arcsine law it is 7e-9. The density there is then integrated as a power of
/// the distance, and [`u_error`](Self::u_error) states the error, which no quantile could avoid.
///
/// ```
/// use dist_inverse::{FromDensity, Quantile};
///
/// let law = FromDensity::new(|x| special_fns::exp(-0.5 * x * x), f64::NEG_INFINITY, f64::INFINITY)?;
/// assert!((law.quantile(0.975) - 1.959963984540054).abs() < 2e-9);
/// assert!((law.integral() - std::f64::consts::TAU.sqrt()).abs() < 1e-12);
/// assert!(law.u_error() <= 1e-10);
/// # Ok::<(), dist_inverse::ParameterError>(())
/// ```
#[derive(Clone)]
pub struct FromDensity<F> {
    density: F,
    domain: (f64, f64),
    table: Table,
}

impl<F: Fn(f64) -> f64> FromDensity<F> {
    /// The law on [`low`, `high`] with a density in proportion to `density`. Either end may be
    /// infinite.
    ///
    /// # Errors
    /// Unless `low < high`. If the density is negative, NaN or infinite at a point tried; but NaN and
    /// ∞ count as 0 at an end, at 0 or at a break point, very near those, and beyond where a tail
    /// has vanished. If it is 0 at every point tried, is not integrable, or has an integral outside
    /// [1e-300, 1e300]. If it is too rough, or lies on too few floats, to reach the error in u. The
    /// work done before giving up is bounded.
    pub fn new(density: F, low: f64, high: f64) -> Result<Self, ParameterError> {
        DensityBuilder::new(low, high).build(density)
    }

    /// The error in u that was reached: the greatest measured, with a margin, plus that of the
    /// quadrature. Beside a pole it can be above the default of 1e-10, but never above an error
    /// that was asked for.
    pub fn u_error(&self) -> f64 {
        self.table.u_error
    }

    /// The integral of the closure over the domain, which is the normalising constant.
    pub fn integral(&self) -> f64 {
        self.table.integral.total
    }

    /// The closure at `x`, or 0 where it fails.
    fn integrand(&self, x: f64) -> f64 {
        or_zero((self.density)(x))
    }

    /// The closure at any `x`, poles included.
    fn unnormalised(&self, x: f64) -> f64 {
        let (low, high) = self.domain;
        match x {
            _ if x.is_nan() => x,
            _ if x < low || x > high || x.is_infinite() => 0.0,
            _ => (self.density)(x).max(0.0),
        }
    }

    /// The point with positive probabilities `p` below and `q` above.
    #[inline]
    fn point(&self, p: f64, q: f64) -> f64 {
        let x = self.table.polynomials.at(p);
        if x.is_nan() { self.invert_cdf(q < p, p.min(q)) } else { x }
    }

    fn fill_points(&self, probabilities: &[f64], out: &mut [f64]) {
        if self.table.polynomials.fill(probabilities, out) {
            for (slot, &p) in out.iter_mut().zip(probabilities).filter(|(x, _)| x.is_nan()) {
                *slot = self.quantile(p);
            }
        }
    }

    /// The point with probability `p` in one tail, from the CDF itself.
    #[cold]
    fn invert_cdf(&self, upper: bool, p: f64) -> f64 {
        self.table.solve(&|x| self.integrand(x), upper, p)
    }
}

impl<F: Fn(f64) -> f64> Sampler for FromDensity<F> {
    type Value = f64;

    #[inline]
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> f64 {
        let u = prng::uniform_open(rng);
        self.point(u, 1.0 - u)
    }

    fn fill<R: Rng + ?Sized>(&self, rng: &mut R, out: &mut [f64]) {
        let mut uniforms = [0.0; CHUNK_LEN];
        for part in out.chunks_mut(CHUNK_LEN) {
            let uniforms = &mut uniforms[..part.len()];
            prng::fill_uniform_open(rng, uniforms);
            self.fill_points(uniforms, part);
        }
    }
}

dist_core::sampler!([F: Fn(f64) -> f64] FromDensity<F> => f64);

impl<F: Fn(f64) -> f64> Quantile for FromDensity<F> {
    fn quantile(&self, p: f64) -> f64 {
        Target::Cdf(p).invert(self.support(), |_| Some(self.point(p, 1.0 - p)))
    }

    fn inverse_sf(&self, q: f64) -> f64 {
        Target::Sf(q).invert(self.support(), |_| Some(self.point(1.0 - q, q)))
    }

    fn fill_quantiles(&self, probabilities: &[f64], out: &mut [f64]) -> Result<(), ParameterError> {
        check::length("fill_quantiles", "out.len()", out.len(), probabilities.len())?;
        self.fill_points(probabilities, out);
        Ok(())
    }
}

// The far tails take over at 1e-20, which is e⁻⁴⁶.
numerical_moments!([F: Fn(f64) -> f64] FromDensity<F>, |law| {
    moments::of_inverse(|upper, p| law.invert_cdf(upper, p), Some(46.0))
});

impl<F: Fn(f64) -> f64> Density for FromDensity<F> {
    fn pdf(&self, x: f64) -> f64 {
        self.unnormalised(x) / self.integral()
    }

    fn ln_pdf(&self, x: f64) -> f64 {
        ln_ratio(self.unnormalised(x), self.integral())
    }
}

impl<F: Fn(f64) -> f64> Cdf for FromDensity<F> {
    fn cdf(&self, x: f64) -> f64 {
        self.table.tail(&|x| self.integrand(x), false, x)
    }

    fn sf(&self, x: f64) -> f64 {
        self.table.tail(&|x| self.integrand(x), true, x)
    }

    logarithms_of_tails!();
}

impl<F> Support for FromDensity<F> {
    /// The domain given.
    fn support(&self) -> (f64, f64) {
        self.domain
    }
}

impl<F> fmt::Debug for FromDensity<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct(NAME)
            .field("domain", &self.domain)
            .field("pieces", &self.table.polynomials.len())
            .field("u_error", &self.table.u_error)
            .finish_non_exhaustive()
    }
}

/// A value of the density, or 0 if it is none.
fn or_zero(f: f64) -> f64 {
    if (0.0..f64::INFINITY).contains(&f) { f } else { 0.0 }
}

/// The greatest gap between neighbouring floats from `a` to `b`.
fn ulp(a: f64, b: f64) -> f64 {
    let size = a.abs().max(b.abs());
    size - size.next_down()
}

fn bad_density(x: f64, value: f64) -> ParameterError {
    ParameterError::new(NAME, "density(x)", value, "non-negative and finite at this x")
        .with_limit(x)
}

fn not_reached(error: f64, u_error: f64) -> ParameterError {
    let rule = "at most u_error: the density is too rough, or lies on too few floats";
    ParameterError::new(NAME, "the error in u", error, rule).with_limit(u_error)
}
