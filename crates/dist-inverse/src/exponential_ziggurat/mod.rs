//! The standard exponential density as a ziggurat, which draws several times as fast as −ln u.

#[rustfmt::skip]
mod tables;

use dist_core::ziggurat::{SLOTS, Shape, Wedge};

/// No value exceeds 47: the tail starts below 10, and adds at most 53·ln 2 to that.
pub(crate) struct ExponentialShape;

impl Shape for ExponentialShape {
    const SYMMETRIC: bool = false;
    const LAYERS: usize = tables::LAYERS;
    const WIDTHS: &'static [f64; SLOTS] = &tables::WIDTHS;
    const WEDGES: &'static [Wedge; SLOTS] = &tables::WEDGES;

    fn density(x: f64) -> f64 {
        libm::exp(-x)
    }

    /// The law has no memory, so its tail is the law itself, by inversion.
    fn tail(a: u64, _: u64) -> Option<f64> {
        Some(tables::WIDTHS[0] - special_fns::ln_unchecked(prng::to_uniform_open(a)))
    }
}
