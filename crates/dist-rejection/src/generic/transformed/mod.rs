//! Automatic rejection for T-concave densities.

mod envelope;
mod fit;
mod target;

use super::{Error, Report, Scale, panicking_sampler};
use core::fmt;
use dist_core::retry::PrivateStream;
use dist_core::{Rng, check};
use envelope::Envelope;
use prng::bulk;
use target::Target;

const OBJECT: &str = "TransformedDensityRejection";

/// Draws from a density that you supply, normalised or not, with no envelope, derivative or mode
/// from you. This is transformed density rejection (Hörmann, 1995) with the secants of Gilks (1992).
///
/// The density f must be *T-concave*: −1/√f is concave. Every log-concave density is, and so are
/// some with heavy tails, up to the Cauchy. A density with two modes or a pole is not.
///
/// The set-up calls f a few thousand times, and fits an envelope above it and a squeeze below it
/// that holds 99.5% of the envelope's area. So at least that share of tries is accepted, and
/// without calling f. The method is exact up to rounding. Each value takes two words.
///
/// Concavity is checked wherever f is called, in the set-up and afterwards. That is no proof: a
/// second mode that is narrow for its distance from 0 can go unseen. If you know the
/// [total mass](Self::with_total_mass) or the [modes](Self::with_modes), give them, and that is an
/// error.
///
/// ```
/// use prng::{DefaultRng, SeedableRng};
/// use dist_rejection::TransformedDensityRejection;
///
/// let quartic = TransformedDensityRejection::from_ln(|x| -x * x * x * x, 0.0, f64::INFINITY)?;
/// let mut values = [0.0; 10_000];
/// let report = quartic.try_fill(&mut DefaultRng::seed_from_u64(1), &mut values)?;
/// assert!(report.acceptance_rate() > 0.99);
///
/// let two_modes = |x: f64| -(x * x - 4.0) * (x * x - 4.0);
/// assert!(TransformedDensityRejection::from_ln(two_modes, -5.0, 5.0).is_err());
/// # Ok::<(), dist_rejection::Error>(())
/// ```
#[derive(Clone)]
pub struct TransformedDensityRejection<F> {
    density: F,
    scale: Scale,
    interval: (f64, f64),
    envelope: Envelope,
}

impl<F: Fn(f64) -> f64> TransformedDensityRejection<F> {
    /// The sampler for `density` between `low` and `high`, which may be infinite. The density is
    /// called, and values are drawn, strictly between them.
    ///
    /// # Errors
    /// If the interval is empty, or the density is found to be NaN, negative, infinite, not
    /// T-concave or not integrable, or is 0 at every point tried. A narrow density far from 0 can be
    /// missed in that way: narrow the interval, or use [`from_ln`](Self::from_ln).
    pub fn new(density: F, low: f64, high: f64) -> Result<Self, Error> {
        Self::on_scale(density, Scale::Plain, low, high)
    }

    /// The same from the logarithm of the density, which is −∞ where the density is 0.
    ///
    /// # Errors
    /// As [`new`](Self::new).
    pub fn from_ln(ln_density: F, low: f64, high: f64) -> Result<Self, Error> {
        Self::on_scale(ln_density, Scale::Logarithmic, low, high)
    }

    fn on_scale(density: F, scale: Scale, low: f64, high: f64) -> Result<Self, Error> {
        let envelope = fit::envelope(Target { density: &density, scale }, low, high)?;
        Ok(Self { density, scale, interval: (low, high), envelope })
    }

    fn target(&self) -> Target<'_> {
        Target { density: &self.density, scale: self.scale }
    }

    /// The same sampler, if the part of the density that it draws from has this integral: 1 if the
    /// density is normalised. The check calls the density about 10,000 times.
    ///
    /// ```
    /// use dist_rejection::TransformedDensityRejection;
    /// use special_fns::normal_pdf;
    ///
    /// let sampler = |weight: f64| {
    ///     let density = move |x| normal_pdf(x) + weight * 100.0 * normal_pdf(100.0 * (x - 70.7));
    ///     TransformedDensityRejection::new(density, f64::NEG_INFINITY, f64::INFINITY)
    /// };
    /// assert!(sampler(0.0)?.with_total_mass(1.0)?.with_modes(&[0.0]).is_ok());
    /// assert!(sampler(1.0)?.with_total_mass(2.0).is_err());
    /// assert!(sampler(1.0)?.with_modes(&[0.0, 70.7]).is_err());
    /// # Ok::<(), dist_rejection::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `total_mass` is not positive and finite, or differs from the integral found by more than
    /// 1e-4 of it. If the density is found to be NaN, negative, infinite or not T-concave.
    pub fn with_total_mass(self, total_mass: f64) -> Result<Self, Error> {
        let ln_mass = special_fns::ln(check::positive(OBJECT, "total_mass", total_mass)?);
        self.check_mass(ln_mass, "total_mass", total_mass, special_fns::exp)
    }

    /// Like [`with_total_mass`](Self::with_total_mass), from the logarithm of the integral.
    ///
    /// # Errors
    /// As `with_total_mass`.
    pub fn with_ln_total_mass(self, ln_total_mass: f64) -> Result<Self, Error> {
        check::finite(OBJECT, "ln_total_mass", ln_total_mass)?;
        self.check_mass(ln_total_mass, "ln_total_mass", ln_total_mass, |ln| ln)
    }

    /// `shown` takes a logarithm to the scale of the `argument`, which was `given`.
    fn check_mass(
        self,
        ln_mass: f64,
        argument: &'static str,
        given: f64,
        shown: fn(f64) -> f64,
    ) -> Result<Self, Error> {
        let found = self.envelope.ln_mass(self.target())?;
        let agrees = (found - ln_mass).abs() <= 1e-4 + self.scale.noise(found);
        let rule = "that of the one mode found: if it is more, the density has another";
        check::that(agrees, OBJECT, argument, given, rule)
            .map_err(|error| error.with_limit(shown(found)))?;
        Ok(self)
    }

    /// The same sampler, if each of `modes` lies on the one peak that it draws from. A T-concave
    /// density has no other.
    ///
    /// # Errors
    /// [`Error::NotConcave`] if one lies on another peak. Also if one is not finite or is outside
    /// the interval, or the density there is below half of its greatest.
    pub fn with_modes(self, modes: &[f64]) -> Result<Self, Error> {
        let (low, high) = self.interval;
        for (index, &mode) in modes.iter().enumerate() {
            check::finite(OBJECT, "modes", mode)
                .and_then(|mode| check::within(OBJECT, "modes", mode, low, high))
                .map_err(|error| error.at(index))?;
            let inside = mode.clamp(low.next_up(), high.next_down());
            let ln_relative = self.envelope.ln_relative(self.target(), inside)?;
            let rule = "at a peak of the density";
            check::that(ln_relative >= -core::f64::consts::LN_2, OBJECT, "modes", mode, rule)
                .map_err(|error| error.at(index))?;
        }
        Ok(self)
    }

    /// A lower bound on the probability that a try is accepted: at least 0.995.
    pub fn min_acceptance_rate(&self) -> f64 {
        self.envelope.squeeze_share()
    }

    /// Draws one value.
    ///
    /// # Errors
    /// If the density is found to be NaN, negative, infinite or not T-concave.
    #[inline]
    pub fn try_sample<R: Rng + ?Sized>(&self, rng: &mut R) -> Result<f64, Error> {
        let words = bulk::words(rng);
        self.envelope.under_squeeze(words).map_or_else(|| self.retry(words, &mut 0), Ok)
    }

    /// Fills `out` with the values that repeated [`try_sample`](Self::try_sample) gives, and reports
    /// on the tries.
    ///
    /// # Errors
    /// As `try_sample`. Nothing in `out` is then to be used.
    pub fn try_fill<R: Rng + ?Sized>(&self, rng: &mut R, out: &mut [f64]) -> Result<Report, Error> {
        let (mut rejected, mut outcome) = (0, Ok(()));
        bulk::draw_chunks(rng, out, |chunk, part| {
            if outcome.is_ok() {
                outcome = self.envelope.fill(chunk, part, &mut |w| self.retry(w, &mut rejected));
            }
        });
        let accepted = out.len() as u64;
        let ln_envelope = self.envelope.ln_area();
        outcome.map(|()| Report { accepted, tries: accepted + rejected, ln_envelope })
    }

    /// The value for words that fell above the squeeze. Each further try ends under it with
    /// probability 0.995, whatever the density and the caller's generator do.
    #[cold]
    fn retry(&self, mut words: [u64; 2], rejected: &mut u64) -> Result<f64, Error> {
        let target = self.target();
        let mut stream = PrivateStream::new(words);
        loop {
            if let Some(x) = self.envelope.above_squeeze(target, words, stream.words())? {
                return Ok(x);
            }
            *rejected += 1;
            words = stream.words();
            if let Some(x) = self.envelope.under_squeeze(words) {
                return Ok(x);
            }
        }
    }
}

panicking_sampler!([F: Fn(f64) -> f64] TransformedDensityRejection<F> => f64);

impl<F> fmt::Debug for TransformedDensityRejection<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (f.debug_struct(OBJECT).field("min_acceptance_rate", &self.envelope.squeeze_share()))
            .finish_non_exhaustive()
    }
}
