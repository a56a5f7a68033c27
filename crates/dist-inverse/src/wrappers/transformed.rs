use crate::math::{NEVER, hold, product};
use crate::moments::{self, numerical_moments};
use core::fmt;
use dist_core::{Cdf, Density, ParameterError, Quantile, Rng, Sampler, Support, check};

const NAME: &str = "Transformed";

/// The law of φ(X) for a continuous X and a strictly monotone φ, with its density by change of
/// variables: f(x)/|φ′(x)| at x = φ⁻¹(y).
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
}

impl<L, F: Fn(f64) -> f64, G: Fn(f64) -> f64, D: Fn(f64) -> f64> Transformed<L, F, G, D> {
    /// The image of `law` under `function`, which may rise or fall. `inverse` is its inverse, and
    /// `derivative` is its derivative.
    ///
    /// # Errors
    /// If `function` is NaN at an end of the support, infinite ends included. Also if, at one of 16
    /// quantiles of the law, it is not monotone, or `inverse` or `derivative` does not match it.
    /// That catches slips, but is no proof.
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
        let this = Self { law, function, inverse, derivative, increasing, domain, range };

        let mut before = first;
        for probe in 0..16 {
            // Off the round probabilities, where a kink would be.
            before = this.check_at((f64::from(probe) + 0.47) / 16.0, (before, last))?;
        }
        Ok(this)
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
        self.outer(self.law.sample(rng))
    }

    fn fill<R: Rng + ?Sized>(&self, rng: &mut R, out: &mut [f64]) {
        super::fill_mapped(&self.law, rng, out, #[inline(always)] |x| self.outer(x));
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
        self.outer(if self.increasing { self.law.quantile(p) } else { self.law.inverse_sf(p) })
    }

    fn inverse_sf(&self, q: f64) -> f64 {
        self.outer(if self.increasing { self.law.inverse_sf(q) } else { self.law.quantile(q) })
    }
});

numerical_moments!(
    [L: Cdf + Quantile, F: Fn(f64) -> f64, G: Fn(f64) -> f64, D: Fn(f64) -> f64]
    Transformed<L, F, G, D>,
    |law| moments::of_law(law)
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
