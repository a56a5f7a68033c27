#![doc = include_str!("../README.md")]
#![no_std]

#[cfg(feature = "simd")]
extern crate std;

mod coefficients;
mod elementary;
mod normal;
mod polynomial;
pub mod slice;

pub use elementary::exp::{exp, exp_m1, exp_unchecked};
pub use elementary::log::{ln, ln_1p, ln_unchecked};
pub use elementary::pow::pow;
pub use elementary::sqrt;
pub use elementary::trig::{cos, sin, sin_cos, sin_cos_pi, tan_pi};
pub use normal::{
    mills_ratio, normal_cdf, normal_ln_cdf, normal_ln_pdf, normal_ln_sf, normal_pdf,
    normal_quantile, normal_quantiles, normal_sf,
};
