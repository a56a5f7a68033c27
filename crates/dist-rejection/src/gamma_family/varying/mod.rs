//! Gamma values and quantiles for a block of shapes, at scale 1.

mod draw;
mod quantile;
#[rustfmt::skip]
mod series;

pub(crate) use draw::values;
pub(crate) use quantile::quantiles;
