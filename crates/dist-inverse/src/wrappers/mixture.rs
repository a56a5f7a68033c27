use crate::Categorical;
use crate::math::{NEVER, Sum, TINY, ln_sum, ln_tail, moment, times};
use crate::search::{Target, least, quantiles_by_solving};
use alloc::vec::Vec;
use dist_core::ties::rounding_of_formula;
use dist_core::{Cdf, Density, Mass, Moments, ParameterError, Point, Rng, Sampler, Support, check};

/// A finite mixture: draws a component by its weight, and then a value from that component.
///
/// A draw takes one word, and then the component's. The mixture has every function that its
/// components have; its quantiles are found by bisection on its CDF, in about 64 steps. For
/// components of different types, wrap them in [`Either`](crate::Either) or
/// [`AnyLaw`](crate::AnyLaw).
///
/// ```
/// use dist_inverse::{Either, Exponential, Mixture, Moments, Uniform};
///
/// let parts = [Either::Left(Uniform::new(0.0, 2.0)?), Either::Right(Exponential::new(0.2)?)];
/// assert_eq!(Mixture::new(parts, &[3.0, 1.0])?.mean(), Some(2.0));
/// # Ok::<(), dist_inverse::ParameterError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Mixture<L> {
    components: Vec<L>,
    choice: Categorical,
}

impl<L> Mixture<L> {
    /// The mixture that gives each component a probability in proportion to its weight. A component
    /// of weight 0 has no effect.
    ///
    /// # Errors
    /// If the lengths differ, or as [`Categorical::new`].
    pub fn new(components: impl Into<Vec<L>>, weights: &[f64]) -> Result<Self, ParameterError> {
        let components = components.into();
        check::length("Mixture", "weights.len()", weights.len(), components.len())?;
        Ok(Self { components, choice: Categorical::named("Mixture", weights)? })
    }

    /// The components, in the order given.
    pub fn components(&self) -> &[L] {
        &self.components
    }

    /// The components that can be drawn, with their probabilities.
    fn parts(&self) -> impl Iterator<Item = (&L, f64)> {
        self.choice.weights().atoms().map(|(k, p)| (&self.components[k], p))
    }

    fn average(&self, value: impl Fn(&L) -> f64) -> f64 {
        self.parts().map(|(law, p)| times(p, value(law))).sum()
    }

    /// The logarithm of an average, from the logarithms of its terms.
    fn ln_average(&self, ln_value: impl Fn(&L) -> f64) -> f64 {
        let term = |(k, _)| self.choice.ln_pmf(k) + ln_value(&self.components[k]);
        self.choice.weights().atoms().map(term).fold(NEVER, ln_sum)
    }

    fn ln_density(&self, density: f64, ln_value: impl Fn(&L) -> f64) -> f64 {
        match density {
            TINY..f64::INFINITY => special_fns::scalar::log(density),
            _ => self.ln_average(ln_value),
        }
    }

    /// The average of a `tail`. Near 1 it comes from the `other`, so that it ends at exactly 1.
    fn tail(&self, tail: impl Fn(&L) -> f64, other: impl Fn(&L) -> f64) -> f64 {
        let p = self.average(tail);
        if p > 0.5 { (1.0 - self.average(other)).max(0.5) } else { p }
    }

    fn solve<X: Point>(&self, target: Target) -> Option<X>
    where
        L: Cdf<X> + Support<X>,
    {
        let (low, high) = self.support();
        let x = target.least_atom(self, (low, high), None, rounding_of_formula);
        // Near 1 a tail is rounded too coarsely to place x, unless it jumps there. The other is not.
        let other = match target {
            Target::Cdf(p @ 0.99..) if !X::INTEGER => Target::Sf(1.0 - p),
            Target::Sf(q @ 0.99..) if !X::INTEGER => Target::Cdf(1.0 - q),
            _ => return Some(x),
        };
        let jump = x.previous().map_or(0.0, |before| self.sf(before) - self.sf(x));
        let is_atom = jump > 2.0 * f64::EPSILON;
        Some(if is_atom { x } else { least(x, high, |x| other.is_reached(self, x)) })
    }
}

impl<L: Sampler> Sampler for Mixture<L> {
    type Value = L::Value;

    #[inline]
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> L::Value {
        self.components[self.choice.sample(rng)].sample(rng)
    }
}

dist_core::sampler!([L: Sampler] Mixture<L> => L::Value);
quantiles_by_solving!([L: Cdf<X> + Support<X>, X: Point] Mixture<L> => X);

impl<L: Density> Density for Mixture<L> {
    fn pdf(&self, x: f64) -> f64 {
        self.average(|law| law.pdf(x))
    }

    fn ln_pdf(&self, x: f64) -> f64 {
        self.ln_density(self.pdf(x), |law| law.ln_pdf(x))
    }
}

impl<L: Mass<K>, K: Copy> Mass<K> for Mixture<L> {
    fn pmf(&self, k: K) -> f64 {
        self.average(|law| law.pmf(k))
    }

    fn ln_pmf(&self, k: K) -> f64 {
        self.ln_density(self.pmf(k), |law| law.ln_pmf(k))
    }
}

impl<L: Cdf<X>, X: Copy> Cdf<X> for Mixture<L> {
    fn cdf(&self, x: X) -> f64 {
        self.tail(|law| law.cdf(x), |law| law.sf(x))
    }

    fn sf(&self, x: X) -> f64 {
        self.tail(|law| law.sf(x), |law| law.cdf(x))
    }

    fn ln_cdf(&self, x: X) -> f64 {
        ln_tail(self.cdf(x), || self.sf(x), || self.ln_average(|law| law.ln_cdf(x)))
    }

    fn ln_sf(&self, x: X) -> f64 {
        ln_tail(self.sf(x), || self.cdf(x), || self.ln_average(|law| law.ln_sf(x)))
    }
}

impl<L: Moments> Moments for Mixture<L> {
    fn mean(&self) -> Option<f64> {
        moment(Sum::of(self.parts().map(|(law, p)| p * law.mean().unwrap_or(f64::NAN))))
    }

    fn variance(&self) -> Option<f64> {
        let mean = self.mean()?;
        let spread = |(law, p): (&L, f64)| {
            let offset = law.mean()? - mean;
            Some(p * law.variance()? + p * offset * offset)
        };
        moment(self.parts().map(spread).sum::<Option<f64>>()?)
    }
}

impl<L: Support<X>, X: Point> Support<X> for Mixture<L> {
    fn support(&self) -> (X, X) {
        let first = self.components[self.choice.support().0].support();
        self.parts().map(|(law, _)| law.support()).fold(first, |(low, high), (a, b)| {
            (if a < low { a } else { low }, if b > high { b } else { high })
        })
    }
}
