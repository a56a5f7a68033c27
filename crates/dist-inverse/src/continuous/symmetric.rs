//! Laws that are symmetric about a centre. One half of the line gives the other.

use super::{Cauchy, ClosedForm, Laplace, Logistic};
use crate::math::ln_tail;

pub(super) trait Symmetric {
    fn centre(&self) -> f64;

    /// The probability beyond a `distance` ≥ 0 from the centre, on one side.
    fn tail(&self, distance: f64) -> f64;

    /// Its logarithm, for where it underflows.
    fn ln_far_tail(&self, distance: f64) -> f64;

    /// The inverse of [`tail`](Self::tail) on [0, ½], without branches.
    fn distance(&self, tail: f64) -> f64;
}

/// The probability beyond a signed `offset`.
fn beyond(law: &impl Symmetric, offset: f64) -> f64 {
    if offset < 0.0 { 1.0 - law.tail(-offset) } else { law.tail(offset.abs()) }
}

fn ln_beyond(law: &impl Symmetric, offset: f64) -> f64 {
    ln_tail(beyond(law, offset), || law.tail(offset.abs()), || law.ln_far_tail(offset))
}

/// The offset with probability `q` beyond it.
#[inline(always)]
fn offset(law: &impl Symmetric, q: f64) -> f64 {
    let distance = law.distance(if q > 0.5 { 1.0 - q } else { q });
    if q > 0.5 { -distance } else { distance }
}

macro_rules! symmetric {
    ($($law:ty),*) => {$(
        impl dist_core::Cdf for $law {
            fn cdf(&self, x: f64) -> f64 {
                beyond(self, self.centre() - x)
            }

            fn sf(&self, x: f64) -> f64 {
                beyond(self, x - self.centre())
            }

            fn ln_cdf(&self, x: f64) -> f64 {
                ln_beyond(self, self.centre() - x)
            }

            fn ln_sf(&self, x: f64) -> f64 {
                ln_beyond(self, x - self.centre())
            }
        }

        impl ClosedForm for $law {
            #[inline(always)]
            fn lower(&self, p: f64) -> f64 {
                self.centre() - offset(self, p)
            }

            #[inline(always)]
            fn upper(&self, q: f64) -> f64 {
                self.centre() + offset(self, q)
            }
        }

        impl dist_core::Support for $law {
            fn support(&self) -> (f64, f64) {
                (f64::NEG_INFINITY, f64::INFINITY)
            }
        }
    )*};
}
symmetric!(Cauchy, Laplace, Logistic);
