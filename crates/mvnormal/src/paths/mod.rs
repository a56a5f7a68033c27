//! Markov processes on a grid of times, each drawn in O(n).

mod bridge;
mod brownian;
mod correlated;
mod geometric;
mod ornstein_uhlenbeck;
mod plan;

pub use bridge::BrownianBridge;
pub use brownian::BrownianMotion;
pub use correlated::CorrelatedBrownianMotion;
pub use geometric::GeometricBrownianMotion;
pub use ornstein_uhlenbeck::OrnsteinUhlenbeck;

use crate::input::argument;
use crate::{Error, memory};
use dist_core::{ParameterError, check};
use ndarray::ArrayView1;
use plan::Plan;

/// The most values in one path. A plan of this length takes 2 GiB.
pub const MAX_PATH_LEN: usize = 50_000_000;

/// The order in which a Brownian path is built from its normals. The law is the same, but the same
/// normals give other paths.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Construction {
    /// Each normal makes the next step. This applies the Cholesky factor of the covariance, and is
    /// the fastest.
    #[default]
    Increments,
    /// The first normal sets the end, the next the middle of the grid, then the quarters, and so
    /// on (Lévy's construction). The first normals carry most of the variance, which suits
    /// quasi-random points and stratification.
    Bridge,
}

/// Copies a grid of times, and returns the last one too.
fn checked_times(
    object: &'static str,
    times: ArrayView1<'_, f64>,
) -> Result<(Vec<f64>, f64), Error> {
    let len = check::within(object, "times.len()", times.len(), 1, MAX_PATH_LEN)?;
    // For each time: itself, a mean, and up to two coefficients.
    memory::check(object, &[(len, 4)])?;
    let times = argument(object, "times").vector(times, len, check::non_negative)?;
    if let Some(i) = (1..len).find(|&i| times[i] <= times[i - 1]) {
        let error = ParameterError::new(object, "times", times[i], "greater than the time before");
        return Err(error.at(i).with_limit(times[i - 1]).into());
    }
    let last = times[len - 1];
    Ok((times, last))
}

/// Passes a volatility whose variance at `time` is finite.
fn checked_volatility(object: &'static str, volatility: f64, time: f64) -> Result<f64, Error> {
    check::non_negative(object, "volatility", volatility)?;
    let sd = volatility * time.sqrt();
    let rule = "small enough that every variance is finite";
    Ok(check::that((sd * sd).is_finite(), object, "volatility", volatility, rule)?)
}

/// Passes a drift that keeps the mean finite from `start` up to `time`.
fn checked_drift(
    object: &'static str,
    start: f64,
    drift: f64,
    time: f64,
) -> Result<f64, ParameterError> {
    check::finite(object, "drift", drift)?;
    let rule = "small enough that every mean is finite";
    check::that((start + drift * time).is_finite(), object, "drift", drift, rule)
}

/// A Gaussian path with one value for each time.
#[derive(Clone, Debug)]
struct Path {
    times: Vec<f64>,
    mean: Vec<f64>,
    plan: Plan,
}

impl Path {
    fn new(times: Vec<f64>, plan: Plan, mean: impl Fn(f64) -> f64) -> Self {
        Self { mean: times.iter().map(|&time| mean(time)).collect(), times, plan }
    }
}

/// Gives a law its `with_construction`, with these docs, from its `fn plan(&self, Construction)`.
macro_rules! constructions {
    ($(#[$docs:meta])* $law:ident) => {
        impl $law {
            $(#[$docs])*
            ///
            /// # Panics
            /// Where [`try_with_construction`](Self::try_with_construction) returns an error.
            #[must_use]
            #[track_caller]
            pub fn with_construction(self, construction: Construction) -> Self {
                $crate::memory::or_panic(self.try_with_construction(construction))
            }

            /// Like [`with_construction`](Self::with_construction), with an error in place of the
            /// panic.
            ///
            /// # Errors
            /// If the memory for the plan cannot be had.
            pub fn try_with_construction(
                mut self,
                construction: Construction,
            ) -> Result<Self, $crate::Error> {
                // For each time, a split of 40 bytes and a range of 16 in the queue; or a link.
                let floats = if construction == Construction::Bridge { 7 } else { 2 };
                $crate::memory::check(stringify!($law), &[(self.path.times.len(), floats)])?;
                self.path.plan = self.plan(construction);
                Ok(self)
            }
        }
    };
}
use constructions;

/// Gives a law that holds a [`Path`] at `$field` its grid, its draws and its transform. `$finish`
/// maps the Gaussian paths to the law's.
macro_rules! path_law {
    ($law:ident, $($field:ident).+ $(, $finish:path)?) => {
        impl $law {
            /// The times at which a path has its values.
            pub fn times(&self) -> ndarray::ArrayView1<'_, f64> {
                (&self.$($field).+.times).into()
            }

            /// The number of values in a path: one for each time.
            pub fn dimension(&self) -> usize {
                self.$($field).+.times.len()
            }
        }

        impl $crate::draw::Draw for $law {
            const NAME: &'static str = stringify!($law);
            type Shape = ndarray::Ix1;

            #[inline]
            fn shape(&self) -> ndarray::Ix1 {
                ndarray::Ix1(self.dimension())
            }

            #[inline]
            fn width(&self) -> usize {
                self.dimension()
            }

            fn apply(&self, normals: &[f64], out: &mut [f64]) {
                let path = &self.$($field).+;
                path.plan.paths(&path.mean, normals, out);
                $($finish(self, out);)?
            }
        }

        impl $crate::rows::DrawRows for $law {
            fn apply_rows<const N: usize>(&self, normals: &[[f64; N]], out: &mut [[f64; N]]) {
                let path = &self.$($field).+;
                prng::simd::vectorize_into(
                    normals,
                    out,
                    #[inline(always)]
                    |normals, out| path.plan.rows(&path.mean, (normals, 1), (out, 1)),
                );
                $($finish(self, out.as_flattened_mut());)?
            }
        }

        $crate::draw::draws!($law, ndarray::Ix1, ndarray::Ix2);
        $crate::draw::transforms!($law);
        $crate::rows::from_normals!($law);
    };
}
use path_law;
