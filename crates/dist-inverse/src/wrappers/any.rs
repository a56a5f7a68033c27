use crate::forward::{field, forward};
use alloc::boxed::Box;
use core::fmt::Debug;
use dist_core::{Cdf, Density, Moments, Quantile, Rng, Sampler, Support};

/// A continuous law whose type is chosen at run time. It draws the same values as the law within.
///
/// ```
/// use dist_inverse::{AnyLaw, Cauchy, Cdf, Laplace, Uniform};
///
/// let laws = [
///     AnyLaw::new(Uniform::new(-1.0, 1.0)?),
///     AnyLaw::new(Laplace::new(0.0, 1.0)?),
///     AnyLaw::new(Cauchy::new(0.0, 1.0)?),
/// ];
/// assert!(laws.iter().all(|law| law.cdf(0.0) == 0.5));
/// # Ok::<(), dist_inverse::ParameterError>(())
/// ```
#[derive(Debug)]
pub struct AnyLaw {
    law: Box<dyn Erased>,
}

trait Erased: Density + Cdf + Quantile + Moments + Support + Debug + Send + Sync {
    fn sample_dyn(&self, rng: &mut dyn Rng) -> f64;
    fn fill_dyn(&self, rng: &mut dyn Rng, out: &mut [f64]);
    fn boxed(&self) -> Box<dyn Erased>;
}

impl<L> Erased for L
where
    L: Sampler<Value = f64> + Density + Cdf + Quantile + Moments + Support,
    L: Clone + Debug + Send + Sync + 'static,
{
    fn sample_dyn(&self, rng: &mut dyn Rng) -> f64 {
        self.sample(rng)
    }

    fn fill_dyn(&self, rng: &mut dyn Rng, out: &mut [f64]) {
        self.fill(rng, out);
    }

    fn boxed(&self) -> Box<dyn Erased> {
        Box::new(self.clone())
    }
}

impl AnyLaw {
    /// Puts `law` in a box.
    pub fn new<L>(law: L) -> Self
    where
        L: Sampler<Value = f64> + Density + Cdf + Quantile + Moments + Support,
        L: Clone + Debug + Send + Sync + 'static,
    {
        Self { law: Box::new(law) }
    }
}

impl Clone for AnyLaw {
    fn clone(&self) -> Self {
        Self { law: self.law.boxed() }
    }
}

impl Sampler for AnyLaw {
    type Value = f64;

    #[inline]
    fn sample<R: Rng + ?Sized>(&self, mut rng: &mut R) -> f64 {
        self.law.sample_dyn(&mut rng)
    }

    fn fill<R: Rng + ?Sized>(&self, mut rng: &mut R, out: &mut [f64]) {
        self.law.fill_dyn(&mut rng, out);
    }
}

dist_core::sampler!(AnyLaw => f64);
forward!([] AnyLaw, Density, field!);
forward!([] AnyLaw, Cdf<f64>, field!);
forward!([] AnyLaw, Quantile<f64>, field!);
forward!([] AnyLaw, Moments, field!);
forward!([] AnyLaw, Support<f64>, field!);
