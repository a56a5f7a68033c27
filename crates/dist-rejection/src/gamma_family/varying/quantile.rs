//! Gamma quantiles for a block of shapes.

use crate::block::{Block, LEN};
use crate::limits::{MAX_SIZE, MIN_SHAPE};
use special_fns::gamma_p_inverse;

/// Sets each element of `out` to the quantile of its shape at its uniform.
pub(crate) fn quantiles(shapes: &Block, uniforms: &Block, out: &mut Block) {
    for i in 0..LEN {
        out[i] = match shapes[i] {
            _ if !(uniforms[i] > 0.0 && uniforms[i] < 1.0) => f64::NAN,
            0.0..MIN_SHAPE => 0.0,
            shape @ MIN_SHAPE..=MAX_SIZE => gamma_p_inverse(shape, uniforms[i]),
            _ => f64::NAN,
        };
    }
}
