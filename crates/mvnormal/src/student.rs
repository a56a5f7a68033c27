//! The multivariate t law.

use crate::draw::{Draw, MAX_NORMAL, draws};
use crate::input::argument;
use crate::{Error, Factorization, MultivariateNormal};
use dist_core::{Rng, check};
use dist_rejection::{ChiSquared, Ziggurat};
use ndarray::{AsArray, Ix1, Ix2};
use special_fns::{exp, ln, ln_1p, ln_beta, ln_gamma};

/// With this many degrees of freedom, a draw reaches [`MAX_STRETCH`] less than once in 10¹⁹.
const MIN_FREEDOM: f64 = 0.2;

/// That of the chi-square law.
const MAX_FREEDOM: f64 = 1e15;

/// Keeps every draw finite.
const MAX_STRETCH: f64 = MAX_NORMAL / Ziggurat::MAX;

/// The multivariate Student t law: `location` + Y/√(χ²/ν), where Y is a centred Gaussian vector whose
/// covariance is the matrix `scale`, and χ² has ν degrees of freedom.
///
/// For ν > 2 the covariance is `scale`·ν/(ν − 2). A draw takes the words of Y, and then two more.
///
/// ```
/// use mvnormal::MultivariateT;
/// use prng::{DefaultRng, SeedableRng};
///
/// let law = MultivariateT::new(&[0.0, 0.0], &[[1.0, 0.5], [0.5, 1.0]], 4.0)?;
/// let x = law.sample(&mut DefaultRng::seed_from_u64(1));
/// assert!(law.ln_pdf(&x)? < law.ln_pdf(&[0.0, 0.0])?);
/// # Ok::<(), mvnormal::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct MultivariateT {
    normal: MultivariateNormal,
    chi_squared: ChiSquared,
}

impl MultivariateT {
    /// The law with this location, scale matrix and degrees of freedom. The matrix may be singular.
    ///
    /// # Errors
    /// If `freedom` is not between 0.2 and 10¹⁵, or [`MultivariateNormal::new`] would refuse the
    /// other two.
    pub fn new<'a, 'b>(
        location: impl AsArray<'a, f64>,
        scale: impl AsArray<'b, f64, Ix2>,
        freedom: f64,
    ) -> Result<Self, Error> {
        let chi_squared = Self::chi_squared(freedom)?;
        let location = location.into();
        let dimension = argument(Self::NAME, "location.len()").dimension(location.len())?;
        let location =
            argument(Self::NAME, "location").vector(location, dimension, check::finite)?;
        let (named, method) = (argument(Self::NAME, "scale"), Factorization::Cholesky);
        let normal = MultivariateNormal::from_matrix(named, location, scale.into(), method)?;
        Ok(Self { normal, chi_squared })
    }

    /// The law whose location and scale matrix are the mean and covariance of `normal`, and which
    /// uses its factor.
    ///
    /// # Errors
    /// If `freedom` is not between 0.2 and 10¹⁵.
    pub fn from_normal(normal: MultivariateNormal, freedom: f64) -> Result<Self, Error> {
        Ok(Self { normal, chi_squared: Self::chi_squared(freedom)? })
    }

    fn chi_squared(freedom: f64) -> Result<ChiSquared, Error> {
        Ok(ChiSquared::new(check::within(
            Self::NAME,
            "freedom",
            freedom,
            MIN_FREEDOM,
            MAX_FREEDOM,
        )?)?)
    }

    /// The number of coordinates.
    pub fn dimension(&self) -> usize {
        self.normal.dimension()
    }

    /// The degrees of freedom.
    pub fn freedom(&self) -> f64 {
        self.chi_squared.freedom()
    }

    /// The normal law whose mean is the location and whose covariance is the scale matrix.
    pub fn normal(&self) -> &MultivariateNormal {
        &self.normal
    }

    /// The logarithm of the density at `x`; on the support, if the law is singular.
    ///
    /// # Errors
    /// If the length of `x` is not the dimension.
    pub fn ln_pdf<'a>(&self, x: impl AsArray<'a, f64>) -> Result<f64, Error> {
        let distance = self.normal.distance(Self::NAME, x.into())?;
        let (half_freedom, half_rank) = (0.5 * self.freedom(), 0.5 * self.normal.rank() as f64);
        let ratio = distance / self.freedom().sqrt();
        let ln_base = match ratio {
            ..1e100 => ln_1p(ratio * ratio),
            _ => 2.0 * ln(distance) - ln(self.freedom()),
        };
        // Γ(a + b)/Γ(a) = Γ(b)/B(a, b), which does not cancel when a is large.
        let ln_constant = match half_rank {
            0.0 => 0.0,
            _ => {
                ln_gamma(half_rank)
                    - ln_beta(half_freedom, half_rank)
                    - half_rank * ln(half_freedom)
            }
        };
        Ok(ln_constant - self.normal.ln_volume() - (half_freedom + half_rank) * ln_base)
    }

    /// The density at `x`: the exponential of [`ln_pdf`](Self::ln_pdf).
    ///
    /// # Errors
    /// If the length of `x` is not the dimension.
    pub fn pdf<'a>(&self, x: impl AsArray<'a, f64>) -> Result<f64, Error> {
        self.ln_pdf(x).map(exp)
    }
}

impl Draw for MultivariateT {
    const NAME: &'static str = "MultivariateT";
    type Shape = Ix1;

    fn shape(&self) -> Ix1 {
        self.normal.shape()
    }

    fn width(&self) -> usize {
        self.normal.width()
    }

    fn apply(&self, normals: &[f64], out: &mut [f64]) {
        self.normal.apply(normals, out);
    }

    fn draw_normals<R: Rng + ?Sized>(&self, rng: &mut R, normals: &mut [f64]) {
        for normals in normals.chunks_exact_mut(self.width()) {
            self.normal.draw_normals(rng, normals);
            let stretch = (self.freedom() / self.chi_squared.sample(rng)).sqrt().min(MAX_STRETCH);
            normals.iter_mut().for_each(|z| *z *= stretch);
        }
    }
}

draws!(MultivariateT, Ix1, Ix2);
