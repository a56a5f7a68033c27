use super::StandardGamma;
use crate::incomplete::Share;
use crate::limits::{MAX_SIZE, positive_within};
use crate::stages::{normal, normals, staged_sampler, update, with_scratch};
use crate::tail::{Tail, functions};
use core::f64::consts::LN_2;
use dist_core::{Moments, ParameterError, Support};
use prng::bulk::Chunk;
use special_fns::{exp_unchecked, ln, ln_1p, ln_beta, sqrt};

/// Student's t law: a standard normal value over √(χ²/`freedom`). Three words for each value.
///
/// ```
/// use dist_rejection::{Quantile, StudentT};
///
/// // The half-width of a 95% interval from ten values, in standard errors.
/// assert!((StudentT::new(9.0)?.inverse_sf(0.025) - 2.262).abs() < 1e-3);
/// # Ok::<(), dist_rejection::ParameterError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct StudentT(StandardGamma);

impl StudentT {
    /// The law with these degrees of freedom, which need not be whole.
    ///
    /// # Errors
    /// Unless `freedom` is between 0.1 and 1e15. With fewer, values overflow.
    #[inline]
    pub fn new(freedom: f64) -> Result<Self, ParameterError> {
        let freedom = positive_within("StudentT", "freedom", freedom, (0.1, MAX_SIZE))?;
        Ok(Self(StandardGamma::new(0.5 * freedom)))
    }

    /// The degrees of freedom.
    pub fn freedom(&self) -> f64 {
        2.0 * self.0.shape()
    }

    #[inline(always)]
    fn value(&self, [first, second, third]: [u64; 3]) -> f64 {
        let t = ratio(normal(third), self.0.shape(), self.0.factor([first, second]));
        if self.0.has_exponent() { stretch(t, self.0.exponent([first, second])) } else { t }
    }

    #[inline(never)]
    fn values(&self, chunk: Chunk<'_, 3>, out: &mut [f64]) {
        let shape = self.0.shape();
        normals(chunk, 2, out);
        with_scratch(out.len(), |[part]| {
            self.0.factors::<3, 0>(chunk, part, 1.0);
            update(
                out,
                [part],
                #[inline(always)]
                move |z, [factor]| ratio(z, shape, factor),
            );
            if self.0.has_exponent() {
                self.0.exponents::<3, 1>(chunk, part);
                update(
                    out,
                    [part],
                    #[inline(always)]
                    |t, [exponent]| stretch(t, exponent),
                );
            }
        });
    }

    /// t²/(t² + freedom), which has the beta law with the shapes ½ and freedom/2.
    fn share(&self, t: f64) -> Share {
        Share::from_odds(t / self.freedom() * t, || 2.0 * ln(t.abs()) - ln(self.freedom()))
    }

    fn ln_density(&self, t: f64) -> f64 {
        let (shape, (_, ln_rest)) = (self.0.shape(), self.share(t).logs());
        (shape + 0.5) * ln_rest - (ln_beta(shape, 0.5) + 0.5 * ln(self.freedom()))
    }

    fn tail(&self, tail: Tail, t: f64) -> f64 {
        let outer = tail.upper == (t > 0.0);
        let both_sides = Tail { upper: true, log: tail.log && outer };
        let outside = self.share(t).tail(both_sides, 0.5, self.0.shape());
        match (outer, tail.log) {
            (true, false) => 0.5 * outside,
            (true, true) => outside - LN_2,
            (false, false) => 1.0 - 0.5 * outside,
            (false, true) => ln_1p(-0.5 * outside),
        }
    }

    fn inverse(&self, upper: bool, p: f64) -> f64 {
        if p == 0.5 {
            return 0.0;
        }
        let share = Share::inverse(true, 0.5, self.0.shape(), 2.0 * p.min(1.0 - p));
        let size = share.scaled_odds(self.freedom(), true);
        if upper == (p < 0.5) { size } else { -size }
    }
}

#[inline(always)]
fn ratio(z: f64, shape: f64, factor: f64) -> f64 {
    z * sqrt(shape / factor)
}

/// The exponent is at least −53·ln 2/0.05, so half of it is in range.
#[inline(always)]
fn stretch(t: f64, exponent: f64) -> f64 {
    t * exp_unchecked(-0.5 * exponent)
}

staged_sampler!(StudentT => f64);
functions!(StudentT, continuous);

impl Moments for StudentT {
    fn mean(&self) -> Option<f64> {
        (self.freedom() > 1.0).then_some(0.0)
    }

    fn variance(&self) -> Option<f64> {
        (self.freedom() > 2.0).then(|| self.freedom() / (self.freedom() - 2.0))
    }
}

impl Support for StudentT {
    fn support(&self) -> (f64, f64) {
        (f64::NEG_INFINITY, f64::INFINITY)
    }
}
