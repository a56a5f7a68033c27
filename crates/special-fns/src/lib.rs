#![doc = include_str!("../README.md")]
#![cfg_attr(docsrs, feature(doc_cfg))]
#![no_std]

#[cfg(feature = "simd")]
extern crate std;

mod coefficients;
mod elementary;
mod gamma;
mod incomplete;
mod normal;
mod polynomial;
#[doc(hidden)]
pub mod scalar;
pub mod slice;

pub use elementary::exp::{exp, exp_m1, exp_unchecked, tanh};
pub use elementary::log::{ln, ln_1p, ln_unchecked};
pub use elementary::pow::{long_ln, pow};
pub use elementary::sqrt;
pub use elementary::trig::{cos, is_near_angle, sin, sin_cos, sin_cos_near, sin_cos_pi, tan_pi};
pub use gamma::{deviance, ln_beta, ln_gamma, stirling_error};
pub use incomplete::beta::{beta_p, beta_q, ln_beta_p, ln_beta_q};
pub use incomplete::gamma::{gamma_p, gamma_q, ln_gamma_p, ln_gamma_q};
pub use incomplete::inverse::{beta_p_inverse, beta_q_inverse, gamma_p_inverse, gamma_q_inverse};
pub use normal::{
    mills_ratio, normal_cdf, normal_ln_cdf, normal_ln_pdf, normal_ln_sf, normal_pdf,
    normal_quantile, normal_sf,
};
