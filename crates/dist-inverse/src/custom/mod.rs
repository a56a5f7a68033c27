//! The user's own law, from a closure.

mod cdf;
mod density;
mod quantile;

pub use cdf::FromCdf;
pub use density::{DensityBuilder, FromDensity};
pub use quantile::FromQuantile;

use dist_core::{ParameterError, check};

/// How far apart two closures may be that should agree on a probability.
const MISMATCH: f64 = 1e-9;

/// The probabilities at which a closure is tried: those of the extreme draws, and a grid between.
fn probes() -> impl Iterator<Item = f64> {
    let grid = (0..64).map(|i| (f64::from(i) + 0.47) / 64.0);
    [f64::EPSILON / 2.0, 1e-8].into_iter().chain(grid).chain([1.0 - 1e-8, 1.0 - f64::EPSILON / 2.0])
}

/// Passes what a closure gave `at` some argument, if `holds`.
fn require(
    holds: bool,
    [object, argument, rule]: [&'static str; 3],
    value: f64,
    at: f64,
) -> Result<f64, ParameterError> {
    check::that(holds, object, argument, value, rule).map_err(|error| error.with_limit(at))
}

/// The logarithms of a law whose tails come from closures, and so cannot go below the floats.
macro_rules! logarithms_of_tails {
    () => {
        fn ln_cdf(&self, x: f64) -> f64 {
            let p = dist_core::Cdf::cdf(self, x);
            $crate::math::ln_tail(p, || dist_core::Cdf::sf(self, x), || special_fns::scalar::log(p))
        }

        fn ln_sf(&self, x: f64) -> f64 {
            let q = dist_core::Cdf::sf(self, x);
            $crate::math::ln_tail(
                q,
                || dist_core::Cdf::cdf(self, x),
                || special_fns::scalar::log(q),
            )
        }
    };
}
use logarithms_of_tails;
