use crate::math::{NEVER, hold, product};
use crate::moments::{self, numerical_moments};
use crate::search::least;
use core::fmt;
use dist_core::{Cdf, Density, ParameterError, Quantile, Rng, Sampler, Support, check};

const NAME: &str = "Transformed";

/// The greatest probability, at each end, with which φ may be infinite at the float that X is.
const MAX_INFINITE: f64 = 1e-7;

/// The law of φ(X) for a continuous X and a strictly monotone φ, with its density by change of
/// variables: f(x)/|φ′(x)| at x = φ⁻¹(y).
///
/// Its draws are finite. X may round to an end at which φ is infinite, as 0 is for the logarithm, or
/// φ may overflow. Such a draw gets the last finite value of φ, and a law that has more than 1e-7 of
/// them at one end is refused.
///
/// Its moments are found by quadrature over its quantiles. To draw φ(X) alone, for any φ, use
/// [`Map`](crate::Map).
///
/// ```
/// use dist_inverse::{Cdf, Density, Transformed, Uniform};
///
/// // The reciprocal of a uniform value is Pareto.
/// let law = Transformed::new(Uniform::new(0.0, 1.0)?, |x| 1.0 / x, |y| 1.0 / y, |x| -1.0 / (x * x))?;
/// assert_eq!((law.sf(4.0), law.pdf(4.0)), (0.25, 0.0625));
/// # Ok::<(), dist_inverse::ParameterError>(())
/// ```
#[derive(Clone, Copy)]
pub struct Transformed<L, F, G, D> {
    law: L,
    function: F,
    inverse: G,
    derivative: D,
    increasing: bool,
    /// The support of X.
    domain: (f64, f64),
    /// Its image, in increasing order.
    range: (f64, f64),
    /// The least and the greatest finite value of the function.
    finite: (f64, f64),
}

impl<L, F: Fn(f64) -> f64, G: Fn(f64) -> f64, D: Fn(f64) -> f64> Transformed<L, F, G, D> {
    /// The image of `law` under `function`, which may rise or fall. `inverse` is its inverse, and
    /// `derivative` is its derivative.
    ///
    /// # Errors
    /// If `function` is NaN at an end of the support, infinite ends included. Also if, at one of 16
    /// quantiles of the law, it is not monotone, or `inverse` or `derivative` does not match it.
    /// That catches slips, but is no proof. Also if it is infinite for more than 1e-7 of the
    /// values at one end.
    pub fn new(law: L, function: F, inverse: G, derivative: D) -> Result<Self, ParameterError>
    where
        L: Density + Quantile + Support,
    {
        let domain = law.support();
        let [first, last] = [domain.0, domain.1].map(|x| {
            let y = function(x);
            check::that(!y.is_nan(), NAME, "function(x)", y, "a number at this end of the support")
                .map_err(|error| error.with_limit(x))
        });
        let (first, last) = (first?, last?);
        let increasing = first < last;
        let range = if increasing { (first, last) } else { (last, first) };
        let finite = range;
        let mut this =
            Self { law, function, inverse, derivative, increasing, domain, range, finite };

        let mut before = first;
        for probe in 0..16 {
            // Off the round probabilities, where a kink would be.
            before = this.check_at((f64::from(probe) + 0.47) / 16.0, (before, last))?;
        }
        let (lower, upper) = (this.last_finite(false)?, this.last_finite(true)?);
        this.finite = if increasing { (lower, upper) } else { (upper, lower) };
        Ok(this)
    }

    /// The last finite value of the function toward the `upper` end of the support or the lower, if
    /// few enough values lie beyond.
    fn last_finite(&self, upper: bool) -> Result<f64, ParameterError>
    where
        L: Quantile,
    {
        let end = if upper { self.domain.1 } else { self.domain.0 };
        let is_finite = |x| (self.function)(x).is_finite();
        if is_finite(end) {
            return Ok((self.function)(end));
        }
        let x = (if upper { L::inverse_sf } else { L::quantile })(&self.law, MAX_INFINITE);
        let rule = "finite for all but 1e-7 of the law's values, which come to this x in floats";
        check::that(is_finite(x), NAME, "function(x)", (self.function)(x), rule)
            .map_err(|error| error.with_limit(x))?;
        Ok((self.function)(if upper {
            least(x, end, |x| !is_finite(x)).next_down()
        } else {
            least(end, x, is_finite)
        }))
    }

    /// Checks the three closures at a quantile, where `function` must lie between the two bounds
    /// in their order, and returns its value.
    fn check_at(&self, p: f64, (before, last): (f64, f64)) -> Result<f64, ParameterError>
    where
        L: Quantile,
    {
        let [left, x, right] = [p - 1e-6, p, p + 1e-6].map(|p| self.law.quantile(p));
        let require = |holds, argument, value: f64, rule| {
            check::that(holds, NAME, argument, value, rule).map_err(|error| error.with_limit(x))
        };
        let y = (self.function)(x);
        let (low, high) = if self.increasing { (before, last) } else { (last, before) };
        let monotone = y.is_finite() && low <= y && y <= high && self.range.0 < self.range.1;
        require(monotone, "function(x)", y, "finite and strictly monotone up to this x")?;

        let (slope, run) = ((self.derivative)(x), right - left);
        let rise = ((self.function)(right) - (self.function)(left)).abs();
        let rounding = 16.0 * f64::EPSILON * (y.abs() + (slope * x).abs()) + f64::MIN_POSITIVE;
        let matches = (slope.abs() * run - rise).abs() <= 0.01 * rise + rounding;
        require(matches, "derivative(x)", slope, "the slope of function at this x")?;

        let back = (self.inverse)(y);
        let matches = (back - x).abs() <= 100.0 * run + rounding / slope.abs();
        require(matches, "inverse(function(x))", back, "x").map(|_| y)
    }

    /// φ⁻¹(y), which is infinite outside the range.
    fn inner(&self, y: f64) -> f64 {
        let (start, end) =
            if self.increasing { self.domain } else { (self.domain.1, self.domain.0) };
        let outward = if self.increasing { f64::INFINITY } else { NEVER };
        match y {
            _ if y.is_nan() => y,
            _ if y < self.range.0 => -outward,
            _ if y > self.range.1 => outward,
            _ if y == self.range.0 => start,
            _ if y == self.range.1 => end,
            _ => hold((self.inverse)(y), self.domain.0, self.domain.1),
        }
    }

    /// φ(x). NaN stays NaN, whatever φ makes of it.
    #[inline(always)]
    fn outer(&self, x: f64) -> f64 {
        if x.is_nan() { x } else { hold((self.function)(x), self.range.0, self.range.1) }
    }

    /// φ(x), or the last finite value on the way to it.
    #[inline(always)]
    fn drawn(&self, x: f64) -> f64 {
        let y = self.outer(x);
        let y = if y == NEVER { self.finite.0 } else { y };
        if y == f64::INFINITY { self.finite.1 } else { y }
    }

    /// The point of X at which φ(X) has the probability `p` in its `upper` tail or its lower.
    fn inner_quantile(&self, upper: bool, p: f64) -> f64
    where
        L: Quantile,
    {
        if upper == self.increasing { self.law.inverse_sf(p) } else { self.law.quantile(p) }
    }

    /// φ of that point. It is infinite at an end of the support or by overflow, but not because the
    /// point has rounded to an end.
    fn outer_quantile(&self, upper: bool, p: f64) -> f64
    where
        L: Quantile,
    {
        let x = self.inner_quantile(upper, p);
        let is_end = x.is_finite() && (x == self.domain.0 || x == self.domain.1);
        if is_end && p > 0.0 && p < 1.0 { self.drawn(x) } else { self.outer(x) }
    }
}

/// Implements a trait for [`Transformed`], given the bounds on its law.
macro_rules! transformed {
    ([$($bounds:tt)*] $name:ident $body:tt) => {
        impl<L: $($bounds)*, F: Fn(f64) -> f64, G: Fn(f64) -> f64, D: Fn(f64) -> f64> $name
            for Transformed<L, F, G, D> $body
    };
}

transformed!([Sampler<Value = f64>] Sampler {
    type Value = f64;

    #[inline]
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> f64 {
        self.drawn(self.law.sample(rng))
    }

    fn fill<R: Rng + ?Sized>(&self, rng: &mut R, out: &mut [f64]) {
        super::fill_mapped(&self.law, rng, out, #[inline(always)] |x| self.drawn(x));
    }
});

dist_core::sampler!(
    [L: Sampler<Value = f64>, F: Fn(f64) -> f64, G: Fn(f64) -> f64, D: Fn(f64) -> f64]
    Transformed<L, F, G, D> => f64
);

transformed!([Density] Density {
    fn pdf(&self, y: f64) -> f64 {
        let x = self.inner(y);
        match self.law.pdf(x) {
            density if density > 0.0 && y.is_finite() => {
                product([density, 1.0 / (self.derivative)(x).abs()], || self.ln_pdf(y))
            }
            _ => special_fns::scalar::exp(self.ln_pdf(y)),
        }
    }

    fn ln_pdf(&self, y: f64) -> f64 {
        let x = self.inner(y);
        let ln_density = self.law.ln_pdf(x);
        if ln_density == NEVER || y.is_infinite() {
            return NEVER;
        }
        let value = ln_density - special_fns::scalar::log((self.derivative)(x).abs());
        // At an end, the density and the slope may both be infinite.
        if value.is_nan() && (x == self.domain.0 || x == self.domain.1) { NEVER } else { value }
    }
});

transformed!([Cdf] Cdf {
    fn cdf(&self, y: f64) -> f64 {
        (if self.increasing { L::cdf } else { L::sf })(&self.law, self.inner(y))
    }

    fn sf(&self, y: f64) -> f64 {
        (if self.increasing { L::sf } else { L::cdf })(&self.law, self.inner(y))
    }

    fn ln_cdf(&self, y: f64) -> f64 {
        (if self.increasing { L::ln_cdf } else { L::ln_sf })(&self.law, self.inner(y))
    }

    fn ln_sf(&self, y: f64) -> f64 {
        (if self.increasing { L::ln_sf } else { L::ln_cdf })(&self.law, self.inner(y))
    }
});

transformed!([Quantile] Quantile {
    fn quantile(&self, p: f64) -> f64 {
        self.outer_quantile(false, p)
    }

    fn inverse_sf(&self, q: f64) -> f64 {
        self.outer_quantile(true, q)
    }
});

numerical_moments!(
    [L: Cdf + Quantile, F: Fn(f64) -> f64, G: Fn(f64) -> f64, D: Fn(f64) -> f64]
    Transformed<L, F, G, D>,
    |law| moments::of_inverse(|upper, p| law.outer(law.inner_quantile(upper, p)), None)
);

impl<L, F, G, D> Support for Transformed<L, F, G, D> {
    fn support(&self) -> (f64, f64) {
        self.range
    }
}

impl<L: fmt::Debug, F, G, D> fmt::Debug for Transformed<L, F, G, D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct(NAME)
            .field("law", &self.law)
            .field("range", &self.range)
            .finish_non_exhaustive()
    }
}
