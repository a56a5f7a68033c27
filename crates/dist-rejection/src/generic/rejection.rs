//! Von Neumann's rejection method, with its premise checked at every proposal.

use super::report::Tally;
use super::{DEFAULT_MAX_TRIES, Error, Report, Scale, panicking_sampler};
use core::fmt;
use dist_core::{ParameterError, Rng, Sampler, check};
use special_fns::{exp, ln_unchecked};

const OBJECT: &str = "Rejection";

/// The share by which f may pass M·g unreported: room for rounding, and for a bound that was typed
/// with ten digits. No probability is off by more than this share.
const TOLERANCE: f64 = 1e-9;

/// Rejection sampling: draws Y from a proposal with density g until U·M·g(Y) ≤ f(Y). The result
/// has the density proportional to the target f, provided that f ≤ M·g everywhere.
///
/// The values can be of any type. f and g can be densities or masses, and neither has to be
/// normalised. Each try takes one value of the proposal and then one word.
///
/// Every proposal is checked, and f > M·g (by more than one part in 10⁹) is an error. The check
/// cannot see where the proposal does not go: g must be positive wherever f is.
///
/// ```
/// use prng::{DefaultRng, SeedableRng};
/// use dist_rejection::{Error, Rejection, Ziggurat};
///
/// // A normal law with ripples, under a plain normal: the ratio is at most 2.
/// let bell = |x: &f64| (-0.5 * x * x).exp();
/// let rippled = |x: &f64| bell(x) * (1.0 + (3.0 * x).sin());
/// let mut rng = DefaultRng::seed_from_u64(1);
/// let mut values = [0.0; 10_000];
///
/// let report = Rejection::new(rippled, Ziggurat::new(), bell, 2.0)?.try_fill(&mut rng, &mut values)?;
/// assert!((report.mean_tries() - 2.0).abs() < 0.1);
///
/// let wrong = Rejection::new(rippled, Ziggurat::new(), bell, 1.5)?.try_fill(&mut rng, &mut values);
/// assert!(matches!(wrong, Err(Error::BoundTooSmall { needed, .. }) if needed > 1.5));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone)]
pub struct Rejection<F, P, G> {
    target: F,
    proposal: P,
    proposal_density: G,
    bound: f64,
    scale: Scale,
    max_tries: u64,
}

impl<F, P, G> Rejection<F, P, G>
where
    P: Sampler,
    F: Fn(&P::Value) -> f64,
    G: Fn(&P::Value) -> f64,
{
    /// The sampler for f = `target`, g = `proposal_density` and M = `bound`. In one dimension,
    /// [`find_bound`](crate::find_bound) searches for M.
    ///
    /// # Errors
    /// If `bound` is not positive and finite, or is subnormal.
    pub fn new(
        target: F,
        proposal: P,
        proposal_density: G,
        bound: f64,
    ) -> Result<Self, ParameterError> {
        check::positive(OBJECT, "bound", bound)?;
        check::within(OBJECT, "bound", bound, f64::MIN_POSITIVE, f64::MAX)?;
        let (scale, max_tries) = (Scale::Plain, DEFAULT_MAX_TRIES);
        Ok(Self { target, proposal, proposal_density, bound, scale, max_tries })
    }

    /// The same from ln f, ln g and ln M, for densities that would underflow or overflow. A density
    /// of 0 is −∞.
    ///
    /// # Errors
    /// If `ln_bound` is not finite.
    pub fn from_ln(
        ln_target: F,
        proposal: P,
        ln_proposal_density: G,
        ln_bound: f64,
    ) -> Result<Self, ParameterError> {
        let bound = check::finite(OBJECT, "ln_bound", ln_bound)?;
        let plain = Self::new(ln_target, proposal, ln_proposal_density, 1.0)?;
        Ok(Self { bound, scale: Scale::Logarithmic, ..plain })
    }

    /// Sets the most tries that one value may take. It is 10⁷ otherwise.
    ///
    /// # Errors
    /// If `limit` is 0.
    pub fn max_tries(self, limit: u64) -> Result<Self, ParameterError> {
        let max_tries = check::that(limit > 0, OBJECT, "max_tries", limit, "at least 1")?;
        Ok(Self { max_tries, ..self })
    }

    /// Draws one value.
    ///
    /// # Errors
    /// If at some proposal f exceeds M·g, or a density is NaN or negative, or both are infinite; or
    /// if the limit on tries is reached.
    #[inline]
    pub fn try_sample<R: Rng + ?Sized>(&self, rng: &mut R) -> Result<P::Value, Error<P::Value>> {
        for _ in 0..self.max_tries {
            if let (point, true) = self.attempt(rng)? {
                return Ok(point);
            }
        }
        Err(Error::TooManyTries { object: OBJECT, limit: self.max_tries })
    }

    /// Fills `out` with the values that repeated [`try_sample`](Self::try_sample) gives, and reports
    /// on the tries.
    ///
    /// # Errors
    /// As `try_sample`. Nothing in `out` is then to be used.
    pub fn try_fill<R: Rng + ?Sized>(
        &self,
        rng: &mut R,
        out: &mut [P::Value],
    ) -> Result<Report, Error<P::Value>> {
        let mut tally = Tally::new();
        while tally.accepted < out.len() {
            let (point, is_accepted) = self.attempt(rng)?;
            tally.offer(out, point, is_accepted);
            if tally.streak == self.max_tries {
                return Err(Error::TooManyTries { object: OBJECT, limit: self.max_tries });
            }
        }
        Ok(tally.report(self.scale.ln(self.bound)))
    }

    /// One proposal, and whether it is accepted.
    #[inline(always)]
    fn attempt<R: Rng + ?Sized>(&self, rng: &mut R) -> Result<(P::Value, bool), Error<P::Value>> {
        let point = self.proposal.sample(rng);
        let u = prng::uniform_open(rng);
        let (f, g) = ((self.target)(&point), (self.proposal_density)(&point));
        let (is_plainly_valid, is_accepted) = match self.scale {
            Scale::Plain => {
                let quotient = f / g;
                ((f >= 0.0) & (g > 0.0) & (quotient <= self.bound), u * self.bound < quotient)
            }
            Scale::Logarithmic => {
                let ln_ratio = (f - g) - self.bound;
                (ln_ratio <= 0.0, ln_unchecked(u) < ln_ratio)
            }
        };
        Ok((if is_plainly_valid { point } else { self.examine(point, f, g)? }, is_accepted))
    }

    /// Passes a point where both densities are 0, or where f is above M·g by rounding only.
    #[cold]
    fn examine(&self, point: P::Value, f: f64, g: f64) -> Result<P::Value, Error<P::Value>> {
        let Self { scale, bound, .. } = *self;
        if let Some((function, value)) = scale.culprit(f, g) {
            return Err(Error::InvalidDensity { object: OBJECT, function, point, value });
        }
        let logarithmic = scale == Scale::Logarithmic;
        let needed = if logarithmic { f - g } else { f / g.abs() };
        let ratio = if logarithmic { exp(needed - bound) } else { needed / bound };
        // The ratio is NaN if both densities are 0.
        if ratio - 1.0 > TOLERANCE + scale.noise(f) + scale.noise(g) {
            return Err(Error::BoundTooSmall { point, ratio, bound, needed, logarithmic });
        }
        Ok(point)
    }
}

panicking_sampler!(
    [F: Fn(&P::Value) -> f64, P: Sampler<Value: fmt::Debug>, G: Fn(&P::Value) -> f64]
    Rejection<F, P, G> => P::Value
);

impl<F, P, G> fmt::Debug for Rejection<F, P, G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (f.debug_struct(OBJECT).field("bound", &self.bound).field("scale", &self.scale))
            .field("max_tries", &self.max_tries)
            .finish_non_exhaustive()
    }
}
