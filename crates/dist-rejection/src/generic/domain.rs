//! Uniform points on a domain, by rejection from a box.

use super::report::Tally;
use super::{DEFAULT_MAX_TRIES, Error, Report, panicking_sampler};
use core::fmt;
use dist_core::{ParameterError, Rng, check};
use prng::bulk::{self, CHUNK_LEN};

const OBJECT: &str = "UniformDomain";

/// Uniform points on a bounded domain in `N` dimensions, from its indicator and a box around it.
/// Each try takes `N` words.
///
/// The box must hold the whole domain, which cannot be checked: the points come from the part that
/// it holds. That part's share of the box tends to fall fast with `N`, so for a ball or a simplex
/// take [`UnitBall`](crate::UnitBall) or [`UnitSimplex`](crate::UnitSimplex).
///
/// ```
/// use prng::{DefaultRng, SeedableRng};
/// use dist_rejection::UniformDomain;
///
/// let disc = UniformDomain::new([(-1.0, 1.0); 2], |[x, y]| x * x + y * y <= 1.0)?;
/// let mut points = vec![[0.0; 2]; 10_000];
/// let report = disc.try_fill(&mut DefaultRng::seed_from_u64(1), &mut points)?;
/// let area = report.normalizing_constant();
/// assert!((area - std::f64::consts::PI).abs() < 4.0 * report.std_error());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct UniformDomain<F, const N: usize> {
    bounds: [(f64, f64); N],
    contains: F,
    max_tries: u64,
}

impl<F: Fn([f64; N]) -> bool, const N: usize> UniformDomain<F, N> {
    /// The points for which `contains` holds, in the box with a `(low, high)` for each coordinate.
    ///
    /// # Errors
    /// If `N` is 0, or some high − low is not positive and finite.
    pub fn new(bounds: [(f64, f64); N], contains: F) -> Result<Self, ParameterError> {
        check::that(N > 0, OBJECT, "bounds.len()", N, "at least 1")?;
        for (index, (low, high)) in bounds.into_iter().enumerate() {
            check::positive(OBJECT, "the width of bounds", high - low).map_err(|e| e.at(index))?;
        }
        Ok(Self { bounds, contains, max_tries: DEFAULT_MAX_TRIES })
    }

    /// Sets the most tries that one point may take. It is 10⁷ otherwise.
    ///
    /// # Errors
    /// If `limit` is 0.
    pub fn max_tries(mut self, limit: u64) -> Result<Self, ParameterError> {
        self.max_tries = check::that(limit > 0, OBJECT, "max_tries", limit, "at least 1")?;
        Ok(self)
    }

    /// Draws one point.
    ///
    /// # Errors
    /// If the limit on tries is reached.
    #[inline]
    pub fn try_sample<R: Rng + ?Sized>(&self, rng: &mut R) -> Result<[f64; N], Error<[f64; N]>> {
        (0..self.max_tries)
            .map(|_| self.in_box(bulk::words(rng)))
            .find(|&point| (self.contains)(point))
            .ok_or_else(|| self.too_many_tries())
    }

    /// Fills `out` with the points that repeated [`try_sample`](Self::try_sample) gives. The
    /// report's normalising constant is the volume of the domain.
    ///
    /// # Errors
    /// As `try_sample`. Nothing in `out` is then to be used.
    pub fn try_fill<R: Rng + ?Sized>(
        &self,
        rng: &mut R,
        out: &mut [[f64; N]],
    ) -> Result<Report, Error<[f64; N]>> {
        /// Below this many open slots, or above this many dimensions, a batch does not pay.
        const BATCH_LIMIT: usize = 16;
        let mut tally = Tally::new();
        while tally.accepted < out.len() {
            // Every open slot needs a try at least, so these words would be drawn in any case.
            let (first, open) = (tally.accepted, out.len() - tally.accepted);
            let batch = if open < BATCH_LIMIT || N > BATCH_LIMIT {
                out[first] = self.in_box(bulk::words(rng));
                first..first + 1
            } else {
                let batch = first..first + open.min(CHUNK_LEN);
                self.fill_box(rng, &mut out[batch.clone()]);
                batch
            };
            for index in batch {
                let point = out[index];
                tally.offer(out, point, (self.contains)(point));
                if tally.streak == self.max_tries {
                    return Err(self.too_many_tries());
                }
            }
        }
        Ok(tally.report(self.bounds.iter().map(|(low, high)| special_fns::ln(high - low)).sum()))
    }

    /// Not inlined, so that its buffer of words is on the stack only where it is used.
    #[inline(never)]
    fn fill_box<R: Rng + ?Sized>(&self, rng: &mut R, out: &mut [[f64; N]]) {
        bulk::fill(
            rng,
            out,
            #[inline(always)]
            |words| self.in_box(words),
        );
    }

    #[inline(always)]
    fn in_box(&self, words: [u64; N]) -> [f64; N] {
        let mut point = [0.0; N];
        for i in 0..N {
            let (low, high) = self.bounds[i];
            let x = low + (high - low) * prng::to_uniform_open(words[i]);
            point[i] = if x < high { x } else { high };
        }
        point
    }

    fn too_many_tries(&self) -> Error<[f64; N]> {
        Error::TooManyTries { object: OBJECT, limit: self.max_tries }
    }
}

panicking_sampler!([F: Fn([f64; N]) -> bool, const N: usize] UniformDomain<F, N> => [f64; N]);

impl<F, const N: usize> fmt::Debug for UniformDomain<F, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (f.debug_struct(OBJECT).field("bounds", &self.bounds).field("max_tries", &self.max_tries))
            .finish_non_exhaustive()
    }
}
