//! Laws with one tail of the form exp(−t(x)). The other tail, and both logarithms, follow from t.

use super::{Exponential, Frechet, Gumbel, Pareto, Power, Rayleigh, Weibull};
use crate::math::{NEVER, ln_tail};
use special_fns::scalar;

pub(super) trait Decay {
    /// t(x), at any `x`.
    fn exponent(&self, x: f64) -> f64;

    /// ln t(x), for where t(x) underflows.
    fn ln_exponent(&self, x: f64) -> f64 {
        scalar::log(self.exponent(x))
    }

    /// exp(−t(x)).
    fn decay(&self, x: f64) -> f64 {
        scalar::exp(-self.exponent(x))
    }

    /// The log-density, from ln |t′(x)|.
    fn ln_density(&self, x: f64, ln_slope: f64) -> f64 {
        match self.exponent(x) {
            f64::INFINITY => NEVER,
            exponent => ln_slope - exponent,
        }
    }
}

macro_rules! tails {
    ($decay:ident, $ln_decay:ident, $rest:ident, $ln_rest:ident: $($law:ty),*) => {$(
        impl dist_core::Cdf for $law {
            fn $decay(&self, x: f64) -> f64 {
                self.decay(x)
            }

            fn $ln_decay(&self, x: f64) -> f64 {
                0.0 - self.exponent(x)
            }

            fn $rest(&self, x: f64) -> f64 {
                -scalar::expm1(-self.exponent(x))
            }

            fn $ln_rest(&self, x: f64) -> f64 {
                ln_tail(self.$rest(x), || self.decay(x), || self.ln_exponent(x))
            }
        }
    )*};
}
tails!(sf, ln_sf, cdf, ln_cdf: Exponential, Pareto, Rayleigh, Weibull);
tails!(cdf, ln_cdf, sf, ln_sf: Frechet, Gumbel, Power);
