//! Gamma, Poisson and binomial values, with another parameter for each element of a slice.
//!
//! They serve models that step many samples at once: exact steps of a square-root diffusion,
//! tau-leaping, epidemics. Slices may have any length, and multiples of 32 are the fastest.
//!
//! - An element's value depends on its own parameters and its own words, or its own uniform, alone.
//! - An element whose parameters are invalid gets NaN, quickly. It still takes its words.
//! - Counts are whole numbers in `f64`.
//!
//! ```
//! use dist_rejection::varying;
//! use prng::{DefaultRng, SeedableRng};
//!
//! let (means, mut counts) = ([0.0, 2.5, 1e6, -1.0], [0.0; 4]);
//! varying::fill_poisson(&mut DefaultRng::seed_from_u64(1), &means, &mut counts)?;
//! assert!(counts[0] == 0.0 && (counts[2] - 1e6).abs() < 5000.0 && counts[3].is_nan());
//!
//! varying::poisson_quantiles(&[0.5; 4], &means, &mut counts)?;
//! assert_eq!(counts[..3], [0.0, 2.0, 1e6]);
//! # Ok::<(), dist_rejection::ParameterError>(())
//! ```

use crate::block::{Block, LEN, each_block};
use crate::{counts, gamma_family};
use dist_core::{ParameterError, Rng, check};

/// Sets each element of `out` to a gamma value of its own shape and scale 1. Two words for each.
///
/// The value is the one that [`Gamma`](crate::Gamma) draws from those words. A shape is valid from
/// 0 to 1e15, and one below 1e-300 gives 0.
///
/// # Errors
/// If the lengths differ. Then nothing is drawn or written.
pub fn fill_gamma<R: Rng + ?Sized>(
    rng: &mut R,
    shapes: &[f64],
    out: &mut [f64],
) -> Result<(), ParameterError> {
    check::length("fill_gamma", "shapes.len()", shapes.len(), out.len())?;
    each_block([shapes], out, |[shapes], out, len| {
        gamma_family::varying::values(shapes, &words(rng, len).0, out);
    });
    Ok(())
}

/// Sets each element of `out` to a Poisson value of its own mean. One word for each.
///
/// The value is the one that [`Poisson`](crate::Poisson) draws from that word. A mean is valid from
/// 0 to 1e15.
///
/// # Errors
/// If the lengths differ. Then nothing is drawn or written.
pub fn fill_poisson<R: Rng + ?Sized>(
    rng: &mut R,
    means: &[f64],
    out: &mut [f64],
) -> Result<(), ParameterError> {
    check::length("fill_poisson", "means.len()", means.len(), out.len())?;
    each_block([means], out, |means, out, len| {
        counts::varying::poisson_values(means, &words(rng, len).0, out);
    });
    Ok(())
}

/// Sets each element of `out` to a binomial value of its own trials and probability. One word for
/// each.
///
/// The value is the one that [`Binomial`](crate::Binomial) draws from that word. Trials are valid
/// if they are whole and from 0 to 1e15, and a probability from 0 to 1.
///
/// # Errors
/// If the lengths differ. Then nothing is drawn or written.
pub fn fill_binomial<R: Rng + ?Sized>(
    rng: &mut R,
    trials: &[f64],
    probabilities: &[f64],
    out: &mut [f64],
) -> Result<(), ParameterError> {
    check::length("fill_binomial", "trials.len()", trials.len(), out.len())?;
    check::length("fill_binomial", "probabilities.len()", probabilities.len(), out.len())?;
    each_block([trials, probabilities], out, |parameters, out, len| {
        counts::varying::binomial_values(parameters, &words(rng, len).0, out);
    });
    Ok(())
}

/// Sets each element of `out` to the quantile at its uniform of the gamma law with its shape and
/// scale 1.
///
/// It is within 1e-12 of the true quantile, as a relative error, for shapes from 0.01 on. Below
/// that it is the quantile of [`Gamma`](crate::Gamma). Shapes are as for [`fill_gamma`], and a
/// uniform is valid strictly between 0 and 1.
///
/// # Errors
/// If the lengths differ. Then nothing is written.
pub fn gamma_quantiles(
    uniforms: &[f64],
    shapes: &[f64],
    out: &mut [f64],
) -> Result<(), ParameterError> {
    check::length("gamma_quantiles", "uniforms.len()", uniforms.len(), out.len())?;
    check::length("gamma_quantiles", "shapes.len()", shapes.len(), out.len())?;
    each_block([uniforms, shapes], out, |[uniforms, shapes], out, _| {
        gamma_family::varying::quantiles(shapes, uniforms, out);
    });
    Ok(())
}

/// Sets each element of `out` to the quantile at its uniform of the [`Poisson`](crate::Poisson) law
/// with its mean: the least count whose distribution function reaches the uniform.
///
/// Means are as for [`fill_poisson`], and a uniform is valid strictly between 0 and 1.
///
/// # Errors
/// If the lengths differ. Then nothing is written.
pub fn poisson_quantiles(
    uniforms: &[f64],
    means: &[f64],
    out: &mut [f64],
) -> Result<(), ParameterError> {
    check::length("poisson_quantiles", "uniforms.len()", uniforms.len(), out.len())?;
    check::length("poisson_quantiles", "means.len()", means.len(), out.len())?;
    each_block([uniforms, means], out, |[uniforms, means], out, _| {
        counts::varying::poisson_quantiles([means], uniforms, out);
    });
    Ok(())
}

/// Sets each element of `out` to the quantile at its uniform of the [`Binomial`](crate::Binomial)
/// law with its trials and probability: the least count whose distribution function reaches the
/// uniform.
///
/// Parameters are as for [`fill_binomial`], and a uniform is valid strictly between 0 and 1.
///
/// # Errors
/// If the lengths differ. Then nothing is written.
pub fn binomial_quantiles(
    uniforms: &[f64],
    trials: &[f64],
    probabilities: &[f64],
    out: &mut [f64],
) -> Result<(), ParameterError> {
    const NAME: &str = "binomial_quantiles";
    check::length(NAME, "uniforms.len()", uniforms.len(), out.len())?;
    check::length(NAME, "trials.len()", trials.len(), out.len())?;
    check::length(NAME, "probabilities.len()", probabilities.len(), out.len())?;
    each_block([uniforms, trials, probabilities], out, |[uniforms, n, p], out, _| {
        counts::varying::binomial_quantiles([n, p], uniforms, out);
    });
    Ok(())
}

#[repr(align(64))]
struct CacheAligned<T>(T);

/// Draws `W` words, as little-endian bytes, for each of the first `len` elements of a block.
#[inline(always)]
fn words<const W: usize, R: Rng + ?Sized>(
    rng: &mut R,
    len: usize,
) -> CacheAligned<Block<[[u8; 8]; W]>> {
    let mut bytes = CacheAligned([[[0; 8]; W]; LEN]);
    rng.fill_bytes(bytes.0[..len].as_flattened_mut().as_flattened_mut());
    bytes
}
