use super::{MISMATCH, logarithms_of_tails, probes, require};
use crate::limits;
use crate::math::hold;
use crate::moments::{self, numerical_moments};
use crate::search::{Target, fill_each, least};
use core::fmt;
use dist_core::{Cdf, ParameterError, Quantile, Rng, Sampler, Support, check};

const NAME: &str = "FromCdf";

/// The law with a given CDF F, by the generalised inverse F⁻(u) = inf {x : F(x) ≥ u}.
///
/// F may jump and may be flat: F⁻(u) ≤ x exactly when u ≤ F(x). Each draw takes one word, and up to
/// 64 calls of F to bisect over the floats. For a law with a density,
/// [`FromDensity`](crate::FromDensity) draws far faster. If F gives NaN in a search, so does that
/// draw or quantile.
///
/// A CDF cannot resolve an upper tail below 1e-16. So the traits [`Cdf`], [`Quantile`] and
/// [`Moments`](crate::Moments), which the wrappers need, come with [`with_sf`](Self::with_sf). The
/// moments are then found by quadrature.
///
/// ```
/// use dist_inverse::FromCdf;
///
/// // An atom of ½ at 0, nothing up to 1, and the rest uniform on [1, 2].
/// let law = FromCdf::new(|x| if x < 1.0 { 0.5 } else { x / 2.0 }, 0.0, 2.0)?;
/// assert_eq!([0.3, 0.5, 0.75].map(|u| law.quantile(u)), [0.0, 0.0, 1.5]);
/// # Ok::<(), dist_inverse::ParameterError>(())
/// ```
#[derive(Clone, Copy)]
pub struct FromCdf<F, S = ()> {
    cdf: F,
    sf: S,
    /// The interval given.
    domain: (f64, f64),
    /// The finite part of it in which the CDF rises.
    rise: (f64, f64),
    /// The least point at which the upper tail is 0.
    top: f64,
}

/// The first of `start`, `start` ± 1, ± 2, ± 4… toward `end` at which `is_far` holds, or else the
/// last finite point up to `end`. Formulas are so kept from huge arguments that they do not need.
fn walk(start: f64, end: f64, is_far: impl Fn(f64) -> bool) -> f64 {
    let end = end.clamp(f64::MIN, f64::MAX);
    let (mut x, mut stride) = (start, 1f64.copysign(end - start));
    while x != end && !is_far(x) {
        x = hold(start + stride, start.min(end), start.max(end));
        stride *= 2.0;
    }
    x
}

impl<F: Fn(f64) -> f64> FromCdf<F> {
    /// The law on [`low`, `high`] with P(X ≤ x) = `cdf(x)` there. Either end may be infinite, and
    /// `cdf` is called at finite points of the interval only. A positive `cdf(low)` is an atom.
    ///
    /// # Errors
    /// Unless `low ≤ high`, and `cdf` comes to 1 at the upper end and, if that is infinite, to 0 at
    /// the lower. Also if it falls or is no probability at one of the points tried. That catches
    /// slips, but is no proof.
    pub fn new(cdf: F, low: f64, high: f64) -> Result<Self, ParameterError> {
        limits::interval(NAME, low, high)?;
        let start =
            check::finite(NAME, "the point of [low, high] nearest 0", hold(0.0, low, high))?;
        let first = walk(start, low, |x| !(cdf(x) > 0.0));
        let last = walk(start, high, |x| !(cdf(x) < 1.0));
        let is_one = (cdf(last) - 1.0).abs() <= MISMATCH;
        require(is_one, [NAME, "cdf(x)", "1 at the upper end"], cdf(last), last)?;
        let is_zero = cdf(first) <= MISMATCH || low.is_finite();
        require(is_zero, [NAME, "cdf(x)", "0 at the lower end"], cdf(first), first)?;

        // A formula may level off a little short of 0 or 1. Its law ends where it does.
        let floor = if low.is_finite() { 0.0 } else { cdf(first).max(0.0) };
        let ceiling = cdf(last).min(1.0);
        let first = least(first, last, |x| cdf(x) > floor);
        let top = least(first, last, |x| cdf(x) >= ceiling);
        let this = Self { cdf, sf: (), domain: (low, high), rise: (first, top), top };
        let (left, right) = (walk(start, low, |x| x <= first), last);
        let mut points: alloc::vec::Vec<_> = (probes().map(|u| (1.0 - u) * left + u * right))
            .chain(probes().map(|u| least(first, top, |x| (this.cdf)(x) >= u)))
            .map(|x| hold(x, left, right))
            .chain([left, right])
            .collect();
        points.sort_by(f64::total_cmp);
        points.into_iter().try_fold(0.0, |before: f64, x| {
            let (p, rule) = ((this.cdf)(x), "a probability, and must not fall up to this x");
            require((before - MISMATCH..=1.0 + MISMATCH).contains(&p), [NAME, "cdf(x)", rule], p, x)
        })?;
        Ok(this)
    }

    /// Adds the upper tail: `sf(x)` is 1 − `cdf(x)`, written so that it stays accurate where it is
    /// small. The draws do not change.
    ///
    /// # Errors
    /// If the two do not add up to 1 at one of the points tried.
    pub fn with_sf<S: Fn(f64) -> f64>(self, sf: S) -> Result<FromCdf<F, S>, ParameterError> {
        for x in probes().map(|u| self.quantile(u)) {
            let adds_up = (sf(x) + (self.cdf)(x) - 1.0).abs() <= MISMATCH;
            require(adds_up, [NAME, "sf(x)", "1 - cdf(x) at this x"], sf(x), x)?;
        }
        let Self { cdf, domain, rise, .. } = self;
        let is_beyond = |x| !(sf(x) > 0.0);
        let top = least(rise.1, walk(rise.1, domain.1, is_beyond), is_beyond);
        Ok(FromCdf { cdf, sf, domain, rise, top })
    }
}

impl<F: Fn(f64) -> f64, S> FromCdf<F, S> {
    /// P(X ≤ x).
    pub fn cdf(&self, x: f64) -> f64 {
        match x {
            _ if x.is_nan() => x,
            _ if x < self.rise.0 => 0.0,
            _ if x >= self.rise.1 => 1.0,
            _ => hold((self.cdf)(x), 0.0, 1.0),
        }
    }

    /// The least `x` of the support with P(X ≤ x) ≥ `p`, or NaN unless `p` is in [0, 1].
    pub fn quantile(&self, p: f64) -> f64 {
        Target::Cdf(p).invert(self.support(), |_| search(self.rise, &self.cdf, |cdf| cdf >= p))
    }

    /// Sets each element of `out` to the [`quantile`](Self::quantile) of its probability.
    ///
    /// # Errors
    /// If the lengths differ.
    pub fn fill_quantiles(
        &self,
        probabilities: &[f64],
        out: &mut [f64],
    ) -> Result<(), ParameterError> {
        fill_each(probabilities, out, |p| self.quantile(p))
    }
}

/// The least point of an interval at which `tail` `is_reached`, unless it gave NaN on the way.
fn search(
    (low, high): (f64, f64),
    tail: impl Fn(f64) -> f64,
    is_reached: impl Fn(f64) -> bool,
) -> Option<f64> {
    let mut sound = true;
    let x = least(low, high, |x| {
        let p = tail(x);
        sound &= !p.is_nan();
        is_reached(p)
    });
    sound.then_some(x)
}

impl<F: Fn(f64) -> f64, S> Sampler for FromCdf<F, S> {
    type Value = f64;

    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> f64 {
        self.quantile(prng::uniform_open(rng))
    }
}

dist_core::sampler!([F: Fn(f64) -> f64, S] FromCdf<F, S> => f64);

impl<F: Fn(f64) -> f64, S: Fn(f64) -> f64> Cdf for FromCdf<F, S> {
    fn cdf(&self, x: f64) -> f64 {
        Self::cdf(self, x)
    }

    fn sf(&self, x: f64) -> f64 {
        match x {
            _ if x.is_nan() => x,
            _ if x < self.rise.0 => 1.0,
            _ if x >= self.top => 0.0,
            _ => hold((self.sf)(x), 0.0, 1.0),
        }
    }

    logarithms_of_tails!();
}

impl<F: Fn(f64) -> f64, S: Fn(f64) -> f64> Quantile for FromCdf<F, S> {
    fn quantile(&self, p: f64) -> f64 {
        Self::quantile(self, p)
    }

    fn inverse_sf(&self, q: f64) -> f64 {
        Target::Sf(q).invert(self.support(), |_| search(self.support(), &self.sf, |sf| sf <= q))
    }
}

numerical_moments!([F: Fn(f64) -> f64, S: Fn(f64) -> f64] FromCdf<F, S>, |law| moments::of_law(law));

impl<F, S> Support for FromCdf<F, S> {
    /// From the least float at which the CDF is positive to the least at which the upper tail is 0.
    fn support(&self) -> (f64, f64) {
        (self.rise.0, self.top)
    }
}

impl<F, S> fmt::Debug for FromCdf<F, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct(NAME).field("support", &self.support()).finish_non_exhaustive()
    }
}
