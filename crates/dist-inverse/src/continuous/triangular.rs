use super::ClosedForm;
use crate::limits;
use crate::math::{NEVER, hold, ln_ratio, ln_tail, moment, product};
use core::f64::consts::LN_2;
use dist_core::{Cdf, Density, Moments, ParameterError, Support, check};
use special_fns::sqrt;

/// The triangular law: its density rises in a line from `min` to `mode`, and falls in a line to `max`.
///
/// It draws by inversion, one word for each value.
///
/// ```
/// use dist_inverse::{Cdf, Triangular};
///
/// assert_eq!(Triangular::new(0.0, 4.0, 1.0)?.cdf(1.0), 0.25);
/// # Ok::<(), dist_inverse::ParameterError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Triangular {
    min: f64,
    max: f64,
    mode: f64,
    width: f64,
    /// The probability below the mode.
    left: f64,
    /// The probability above the mode.
    right: f64,
}

impl Triangular {
    /// The law on [`min`, `max`] with its peak at `mode`.
    ///
    /// # Errors
    /// Unless all are finite, `min < max`, their difference is finite, and `mode` lies between them
    /// or on one of them.
    #[inline]
    pub fn new(min: f64, max: f64, mode: f64) -> Result<Self, ParameterError> {
        let names = ["min", "max", "max - min", "greater than min"];
        let width = limits::width("Triangular", names, min, max)?;
        check::within("Triangular", "mode", mode, min, max)?;
        Ok(Self { min, max, mode, width, left: (mode - min) / width, right: (max - mode) / width })
    }

    /// Where the density is greatest.
    pub fn mode(&self) -> f64 {
        self.mode
    }

    #[inline(always)]
    fn value(&self, [word]: [u64; 1]) -> f64 {
        let u = prng::to_uniform_open(word);
        let Self { min, max, width, left, right, .. } = *self;
        // The sign carries the side, because two choices on one comparison compile to a branch.
        let area = if u < left { u * left } else { (u - 1.0) * right };
        let end = if area > 0.0 { min } else { max };
        hold(end + width * sqrt(area.abs()).copysign(area), min, max)
    }

    /// The law of −X.
    #[inline(always)]
    fn mirror(&self) -> Self {
        let Self { min, max, mode, width, left, right } = *self;
        Self { min: -max, max: -min, mode: -mode, width, left: right, right: left }
    }

    /// The density at `x` over that at the mode, as a quotient of lengths.
    fn height(&self, x: f64) -> (f64, f64) {
        match x {
            _ if x < self.min || x > self.max => (0.0, 1.0),
            _ if x == self.mode => (1.0, 1.0),
            _ if x < self.mode => (x - self.min, self.mode - self.min),
            _ => (self.max - x, self.max - self.mode),
        }
    }
}

dist_core::sampler!(Triangular => f64, formula: Self::value);

impl Density for Triangular {
    fn pdf(&self, x: f64) -> f64 {
        let (part, whole) = self.height(x);
        product([2.0 / self.width, part / whole], || self.ln_pdf(x))
    }

    fn ln_pdf(&self, x: f64) -> f64 {
        let (part, whole) = self.height(x);
        ln_ratio(part, whole) + (LN_2 - special_fns::scalar::log(self.width))
    }
}

impl Cdf for Triangular {
    fn cdf(&self, x: f64) -> f64 {
        let (part, whole) = self.height(x);
        if x >= self.max {
            1.0
        } else if x <= self.mode {
            part / whole * hold((x - self.min) / self.width, 0.0, 1.0)
        } else {
            // The left triangle and a trapezium, so that nothing cancels where the mode is near `min`.
            hold(self.left + (x - self.mode) / self.width * (1.0 + part / whole), 0.0, 1.0)
        }
    }

    fn sf(&self, x: f64) -> f64 {
        self.mirror().cdf(-x)
    }

    fn ln_cdf(&self, x: f64) -> f64 {
        let (part, whole) = self.height(x);
        // A tail this small beyond the mode is so near it that the density is still flat.
        let small = || match x {
            _ if x <= self.min => NEVER,
            _ if x <= self.mode => ln_ratio(part, whole) + ln_ratio(x - self.min, self.width),
            _ => ln_ratio((x - self.min) + (x - self.mode), self.width),
        };
        ln_tail(self.cdf(x), || self.sf(x), small)
    }

    fn ln_sf(&self, x: f64) -> f64 {
        self.mirror().ln_cdf(-x)
    }
}

impl ClosedForm for Triangular {
    #[inline(always)]
    fn lower(&self, p: f64) -> f64 {
        let rising = p <= self.left;
        let height = sqrt(if rising { p / self.left } else { (1.0 - p) / self.right });
        let past_mode = if p > 0.5 { self.right - (1.0 - p) } else { p - self.left };
        // x is measured from the mode or from an end, whichever is nearer.
        let end = if rising { self.min } else { self.max };
        let x = if height > 0.5 {
            self.mode + self.width * (past_mode / (1.0 + height))
        } else {
            end + (self.mode - end) * height
        };
        let x = if p == 0.0 { self.min } else { hold(x, self.min, self.max) };
        if p == 1.0 { self.max } else { x }
    }

    #[inline(always)]
    fn upper(&self, q: f64) -> f64 {
        0.0 - self.mirror().lower(q)
    }
}

impl Moments for Triangular {
    fn mean(&self) -> Option<f64> {
        moment((self.min + self.max + self.mode) / 3.0)
            .or(Some(self.min / 3.0 + self.max / 3.0 + self.mode / 3.0))
    }

    fn variance(&self) -> Option<f64> {
        moment((1.0 - self.left * self.right) / 18.0 * self.width * self.width)
    }
}

impl Support for Triangular {
    fn support(&self) -> (f64, f64) {
        (self.min, self.max)
    }
}
