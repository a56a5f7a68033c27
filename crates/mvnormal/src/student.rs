//! The multivariate t law.

use crate::draw::{Draw, MAX_NORMAL, draws};
use crate::input::argument;
use crate::{Error, Factorization, MultivariateNormal};
use dist_core::{Rng, check};
use dist_rejection::{ChiSquared, Ziggurat};
use ndarray::{AsArray, Ix1, Ix2};
use prng::rand_core::{Infallible, TryRng, utils};
use special_fns::{exp, ln, ln_1p, ln_beta, ln_gamma};

/// With this many degrees of freedom, a draw reaches [`MAX_STRETCH`] less than once in 10¹⁹.
const MIN_FREEDOM: f64 = 0.2;

/// That of the chi-square law.
const MAX_FREEDOM: f64 = 1e15;

/// Keeps every draw finite.
const MAX_STRETCH: f64 = MAX_NORMAL / Ziggurat::MAX;

/// The words of one chi-square value.
const CHI_WORDS: usize = 2;

/// Draws with at most `SHORT_WIDTH` normals are made `GROUP` at a time.
const SHORT_WIDTH: usize = 24;
const GROUP: usize = 64;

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

    #[inline]
    fn stretch(&self, normals: &mut [f64], chi_square: f64) {
        let stretch = (self.freedom() / chi_square).sqrt().min(MAX_STRETCH);
        normals.iter_mut().for_each(|z| *z *= stretch);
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
        let width = self.width();
        if normals.len() == width || width > SHORT_WIDTH {
            for normals in normals.chunks_exact_mut(width) {
                self.normal.draw_normals(rng, normals);
                self.stretch(normals, self.chi_squared.sample(rng));
            }
            return;
        }
        // The words of short draws are drawn together and then sorted, so that each of the two
        // laws gets one long run of its own.
        let mut words = [[0; 8]; GROUP * (SHORT_WIDTH + CHI_WORDS)];
        let mut chi_words = [[[0; 8]; CHI_WORDS]; GROUP];
        let mut chi_squares = [0.0; GROUP];
        for normals in normals.chunks_mut(GROUP * width) {
            let count = normals.len() / width;
            rng.fill_bytes(words[..count * (width + CHI_WORDS)].as_flattened_mut());
            for (draw, chi_words) in chi_words[..count].iter_mut().enumerate() {
                let first = draw * (width + CHI_WORDS);
                chi_words.copy_from_slice(&words[first + width..][..CHI_WORDS]);
                words.copy_within(first..first + width, draw * width);
            }
            self.normal.draw_normals(&mut Replay(words.as_flattened()), normals);
            let mut replay = Replay(chi_words.as_flattened().as_flattened());
            self.chi_squared.fill(&mut replay, &mut chi_squares[..count]);
            for (normals, &chi_square) in normals.chunks_exact_mut(width).zip(&chi_squares) {
                self.stretch(normals, chi_square);
            }
        }
    }
}

/// A generator that gives out bytes that were drawn before.
struct Replay<'a>(&'a [u8]);

impl TryRng for Replay<'_> {
    type Error = Infallible;

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        utils::next_word_via_fill(self)
    }

    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        utils::next_word_via_fill(self)
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        bytes.copy_from_slice(self.0.split_off(..bytes.len()).expect("enough words were drawn"));
        Ok(())
    }
}

draws!(MultivariateT, Ix1, Ix2);
