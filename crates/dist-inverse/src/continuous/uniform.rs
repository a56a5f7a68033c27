use super::ClosedForm;
use crate::limits;
use crate::math::{NEVER, hold, ln_ratio, ln_tail, moment};
use dist_core::{Cdf, Density, Moments, ParameterError, Rng, Sampler, Support};
use prng::bulk;

/// The uniform law on [`low`, `high`).
///
/// It draws by inversion, one word for each value, and never draws `high`.
///
/// ```
/// use dist_inverse::{Quantile, Uniform};
///
/// assert_eq!(Uniform::new(2.0, 6.0)?.quantile(0.25), 3.0);
/// # Ok::<(), dist_inverse::ParameterError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Uniform {
    low: f64,
    high: f64,
    width: f64,
    /// The float just below `high`: rounding could otherwise reach `high` itself.
    top: f64,
}

impl Uniform {
    /// The law on [`low`, `high`).
    ///
    /// # Errors
    /// Unless both bounds are finite, `low < high`, and their difference is finite.
    #[inline]
    pub fn new(low: f64, high: f64) -> Result<Self, ParameterError> {
        let names = ["low", "high", "high - low", "greater than low"];
        let width = limits::width("Uniform", names, low, high)?;
        Ok(Self { low, high, width, top: high.next_down() })
    }

    #[inline(always)]
    fn value(&self, word: u64) -> f64 {
        let x = self.low + self.width * unit(word);
        if x < self.top { x } else { self.top }
    }

    /// The point with probabilities `p` below and `q` above, measured from the nearer end.
    #[inline(always)]
    fn point(&self, p: f64, q: f64) -> f64 {
        let middle = self.low + self.width * 0.5;
        if p <= q {
            self.low + self.width * p
        } else {
            hold(self.high - self.width * q, middle, self.high)
        }
    }

    /// The lengths of the interval below and above `x`.
    fn parts(&self, x: f64) -> (f64, f64) {
        let x = hold(x, self.low, self.high);
        (x - self.low, self.high - x)
    }

    /// `inside` on the interval, `outside` off it, and NaN at NaN.
    fn step(&self, x: f64, inside: f64, outside: f64) -> f64 {
        match x {
            _ if x.is_nan() => x,
            _ if x < self.low || x > self.high => outside,
            _ => inside,
        }
    }
}

/// The top 52 bits of `word` as a point of [0, 1). A 53rd would cost two more instructions in twelve.
#[inline(always)]
fn unit(word: u64) -> f64 {
    f64::from_bits(1f64.to_bits() | word >> 12) - 1.0
}

impl Sampler for Uniform {
    type Value = f64;

    #[inline]
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> f64 {
        let [word] = bulk::words(rng);
        self.value(word)
    }

    fn fill<R: Rng + ?Sized>(&self, rng: &mut R, out: &mut [f64]) {
        let law = *self;
        if (law.low, law.width, law.top) == (0.0, 1.0, 1f64.next_down()) {
            bulk::fill_short_formula(rng, out, unit);
        } else {
            bulk::fill_short_formula(rng, out, move |word| law.value(word));
        }
    }
}

dist_core::sampler!(Uniform => f64);

impl Density for Uniform {
    fn pdf(&self, x: f64) -> f64 {
        self.step(x, 1.0 / self.width, 0.0)
    }

    fn ln_pdf(&self, x: f64) -> f64 {
        self.step(x, 0.0 - special_fns::scalar::log(self.width), NEVER)
    }
}

impl Cdf for Uniform {
    fn cdf(&self, x: f64) -> f64 {
        self.parts(x).0 / self.width
    }

    fn sf(&self, x: f64) -> f64 {
        self.parts(x).1 / self.width
    }

    fn ln_cdf(&self, x: f64) -> f64 {
        ln_tail(self.cdf(x), || self.sf(x), || ln_ratio(self.parts(x).0, self.width))
    }

    fn ln_sf(&self, x: f64) -> f64 {
        ln_tail(self.sf(x), || self.cdf(x), || ln_ratio(self.parts(x).1, self.width))
    }
}

impl ClosedForm for Uniform {
    #[inline(always)]
    fn lower(&self, p: f64) -> f64 {
        self.point(p, 1.0 - p)
    }

    #[inline(always)]
    fn upper(&self, q: f64) -> f64 {
        self.point(1.0 - q, q)
    }
}

impl Moments for Uniform {
    fn mean(&self) -> Option<f64> {
        Some(self.low.midpoint(self.high))
    }

    fn variance(&self) -> Option<f64> {
        moment(self.width / 12.0 * self.width)
    }
}

impl Support for Uniform {
    fn support(&self) -> (f64, f64) {
        (self.low, self.high)
    }
}
