//! The Gaussian copula.

use crate::draw::{Draw, draws, transforms};
use crate::input::argument;
use crate::rows::{DrawRows, from_normals};
use crate::{Error, MultivariateNormal};
use dist_core::{Point, Quantile};
use ndarray::{AsArray, Ix1, Ix2};
use special_fns::normal_sf;
use std::fmt;
use std::sync::Arc;

/// The law of one coordinate of a [`GaussianCopula`]. It hides the law's type, so that one list can
/// hold different laws.
#[derive(Clone)]
pub struct Margin {
    name: &'static str,
    /// Takes a tail's probability, negated for the lower tail.
    invert: Arc<dyn Fn(f64) -> f64 + Send + Sync>,
}

impl Margin {
    /// Any law with quantiles. The values of a discrete law become floats, exactly up to 2⁵³. Where
    /// the law has no quantile, the coordinate is NaN. One beyond the floats is the largest float.
    pub fn new<X: Point, L: Quantile<X> + Send + Sync + 'static>(law: L) -> Self {
        let invert = move |tail: f64| {
            let quantile = if tail > 0.0 { law.inverse_sf(tail) } else { law.quantile(-tail) };
            X::from_quantile(quantile).map_or(f64::NAN, X::to_f64).clamp(f64::MIN, f64::MAX)
        };
        Self { name: std::any::type_name::<L>(), invert: Arc::new(invert) }
    }

    /// The uniform law, strictly between 0 and 1. With it, a draw is one of the copula itself.
    pub fn uniform() -> Self {
        let invert =
            |tail: f64| if tail > 0.0 { (1.0 - tail).min(1f64.next_down()) } else { -tail };
        Self { name: "uniform", invert: Arc::new(invert) }
    }
}

impl fmt::Debug for Margin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Margin").field(&self.name).finish()
    }
}

/// Coordinates with any laws, tied together by a Gaussian vector: Xᵢ = Fᵢ⁻¹(Φ(Yᵢ)), where Y is
/// standard normal in each coordinate and has a given correlation matrix.
///
/// That is the correlation of Y, not of X. With continuous margins, a correlation ρ gives Kendall's
/// τ = (2/π)·asin ρ. Each half of a margin is inverted from its own end, so both tails are accurate.
///
/// ```
/// use dist_rejection::{Gamma, Poisson};
/// use mvnormal::{GaussianCopula, Margin};
/// use prng::{DefaultRng, SeedableRng};
///
/// let margins = [Margin::new(Gamma::new(2.0, 1.5)?), Margin::new(Poisson::new(4.0)?)];
/// let claims = GaussianCopula::new(&[[1.0, 0.8], [0.8, 1.0]], margins)?;
/// let x = claims.sample(&mut DefaultRng::seed_from_u64(1));
/// assert!(x[0] > 0.0 && x[1].fract() == 0.0);
/// # Ok::<(), mvnormal::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct GaussianCopula {
    normal: MultivariateNormal,
    margins: Vec<Margin>,
}

impl GaussianCopula {
    /// The law with this correlation matrix, which may be singular, and a margin for each row.
    ///
    /// # Errors
    /// If the number of margins is 0, above [`MAX_DIMENSION`](crate::MAX_DIMENSION) or not the size
    /// of the matrix, or the matrix is not finite, symmetric and positive semidefinite with 1 on
    /// its diagonal.
    pub fn new<'a>(
        correlation: impl AsArray<'a, f64, Ix2>,
        margins: impl Into<Vec<Margin>>,
    ) -> Result<Self, Error> {
        let margins = margins.into();
        let dimension = argument(Self::NAME, "margins.len()").dimension(margins.len())?;
        let (mean, sd) = (vec![0.0; dimension], vec![1.0; dimension]);
        let named = argument(Self::NAME, "correlation");
        let normal = MultivariateNormal::correlated(named, mean, sd, correlation.into())?;
        Ok(Self { normal, margins })
    }

    /// The number of coordinates.
    pub fn dimension(&self) -> usize {
        self.margins.len()
    }
}

impl Draw for GaussianCopula {
    const NAME: &'static str = "GaussianCopula";
    type Shape = Ix1;

    fn shape(&self) -> Ix1 {
        self.normal.shape()
    }

    fn width(&self) -> usize {
        self.normal.width()
    }

    fn apply(&self, normals: &[f64], out: &mut [f64]) {
        self.normal.apply(normals, out);
        to_tails(out);
        for draw in out.chunks_exact_mut(self.dimension()) {
            draw.iter_mut().zip(&self.margins).for_each(|(x, margin)| *x = (margin.invert)(*x));
        }
    }
}

impl DrawRows for GaussianCopula {
    fn apply_rows<const N: usize>(&self, normals: &[[f64; N]], out: &mut [[f64; N]]) {
        self.normal.apply_rows(normals, out);
        to_tails(out.as_flattened_mut());
        for (row, margin) in out.iter_mut().zip(&self.margins) {
            row.iter_mut().for_each(|x| *x = (margin.invert)(*x));
        }
    }
}

/// Replaces each standard normal by the probability of its tail, negated for the lower one.
fn to_tails(out: &mut [f64]) {
    prng::simd::vectorize_into(
        &(),
        out,
        #[inline(always)]
        |(), out| {
            for y in out {
                // A tail of 0 would give the end of an unbounded support.
                let tail = normal_sf(y.abs()).max(f64::MIN_POSITIVE);
                *y = if *y > 0.0 { tail } else { -tail };
            }
        },
    );
}

draws!(GaussianCopula, Ix1, Ix2);
transforms!(GaussianCopula);
from_normals!(GaussianCopula);
