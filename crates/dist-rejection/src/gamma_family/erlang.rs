use super::Gamma;
use crate::limits;
use crate::stages::update;
use crate::tail::functions;
use dist_core::{ParameterError, Rng, Sampler, check};
use special_fns::ln_unchecked;

/// So many uniforms are multiplied for each logarithm. Their product is at least 2⁻⁸⁴⁸.
const GROUP: usize = 16;

/// The Erlang law: the [`Gamma`] law with a whole shape, drawn as the sum of `shape` exponential
/// values, −ln(U₁·U₂·…)/rate. It takes `shape` words for each value.
///
/// The time grows with the shape. [`Gamma::with_rate`] is the same law in constant time.
///
/// ```
/// use dist_rejection::{Erlang, Moments};
///
/// // The wait for the third arrival, at two arrivals an hour.
/// assert_eq!(Erlang::new(3, 2.0)?.mean(), Some(1.5));
/// # Ok::<(), dist_rejection::ParameterError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Erlang {
    terms: usize,
    gamma: Gamma,
}

impl Erlang {
    /// The law with mean `shape`/`rate`.
    ///
    /// # Errors
    /// Unless `shape` is between 1 and 10,000, and `rate` between 1e-290 and 1e290.
    #[inline]
    pub fn new(shape: u64, rate: f64) -> Result<Self, ParameterError> {
        let terms = check::within("Erlang", "shape", shape, 1, 10_000)? as usize;
        let scale = 1.0 / limits::scale("Erlang", "rate", rate)?;
        Ok(Self { terms, gamma: Gamma::unchecked(terms as f64, scale) })
    }

    /// The number of exponential values in the sum.
    pub fn shape(&self) -> u64 {
        self.terms as u64
    }

    /// The mean of each of them, which is 1/rate.
    pub fn scale(&self) -> f64 {
        self.gamma.scale()
    }

    /// Sets each element of `out` to the value of its uniforms, for a shape up to [`GROUP`].
    fn values(&self, uniforms: &[f64], out: &mut [f64]) {
        for (term, _) in uniforms[..self.terms].iter().enumerate() {
            for (slot, row) in out.iter_mut().zip(uniforms.chunks_exact(self.terms)) {
                *slot = if term == 0 { row[0] } else { *slot * row[term] };
            }
        }
        let scale = self.scale();
        update(
            out,
            [],
            #[inline(always)]
            move |product, []| scale * -ln_unchecked(product),
        );
    }
}

impl Sampler for Erlang {
    type Value = f64;

    #[inline(always)]
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> f64 {
        let (mut sum, mut product) = (-0.0, prng::uniform_open(rng));
        for term in 1..self.terms {
            if term % GROUP == 0 {
                (sum, product) = (sum + ln_unchecked(product), 1.0);
            }
            product *= prng::uniform_open(rng);
        }
        self.scale() * -(sum + ln_unchecked(product))
    }

    fn fill<R: Rng + ?Sized>(&self, rng: &mut R, out: &mut [f64]) {
        const BUFFER_LEN: usize = 512;
        if self.terms > GROUP {
            return out.fill_with(|| self.sample(rng));
        }
        let mut buffer = [0.0; BUFFER_LEN];
        // Whole vectors of values, so that no part but the last has a scalar remainder.
        for part in out.chunks_mut(BUFFER_LEN / self.terms / 16 * 16) {
            let uniforms = &mut buffer[..part.len() * self.terms];
            prng::fill_uniform_open(rng, uniforms);
            self.values(uniforms, part);
        }
    }
}

dist_core::sampler!(Erlang => f64);
functions!(Erlang, via gamma);
