//! Laws made from other laws.

mod any;
mod either;
mod location_scale;
mod mixture;
mod transformed;
mod truncated;

pub use any::AnyLaw;
pub use either::Either;
pub use location_scale::LocationScale;
pub use mixture::Mixture;
pub use transformed::Transformed;
pub use truncated::Truncated;

use dist_core::{Rng, Sampler};

/// Fills `out` with `function` of the values of `law`, a cache-sized part at a time.
#[inline]
fn fill_mapped<R: Rng + ?Sized>(
    law: &impl Sampler<Value = f64>,
    rng: &mut R,
    out: &mut [f64],
    function: impl Fn(f64) -> f64,
) {
    for part in out.chunks_mut(2048) {
        law.fill(rng, part);
        map(part, &function);
    }
}

#[inline]
fn map(values: &mut [f64], function: &impl Fn(f64) -> f64) {
    prng::simd::vectorize_into(
        function,
        values,
        #[inline(always)]
        |function, values| {
            for value in values {
                *value = function(*value);
            }
        },
    );
}
