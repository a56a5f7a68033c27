//! The parametric bootstrap, for laws fitted to the data under test.

use crate::input::{self, Checked, DATA, Name};
use crate::{Alternative, Method, Outcome, ks, quadratic};
use dist_core::{Cdf, ParameterError, Point, Sampler, check};
use prng::{DefaultRng, Seed};

const OBJECT: Name = "Bootstrap";
const MAX_REPLICATES: u64 = 1_000_000_000;

/// A distance between a sample and a continuous law.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Statistic {
    /// The two-sided D of [`ks_test`](crate::ks_test). For a fitted normal this is Lilliefors' test.
    KolmogorovSmirnov,
    /// The A² of [`anderson_darling`](crate::anderson_darling).
    AndersonDarling,
    /// The W² of [`cramer_von_mises`](crate::cramer_von_mises).
    CramerVonMises,
}

/// A test of a family of laws, whose parameters are fitted to the data.
///
/// A fitted law lies closer to the data than the true one, so the plain tests give p-values that
/// are far too large. This one draws samples from the fitted law and fits each again. If `b` of
/// the `B` replicates have a statistic at least that of the data, p = (b + 1) / (B + 1). Replicate
/// `i` draws on child `i` of the seed.
///
/// The level is exact for a family of locations and scales, and right in large samples otherwise.
///
/// For the standard error of a statistic, or an interval, take `resampling::bootstrap` instead.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Bootstrap {
    seed: Seed,
    replicates: u64,
}

impl Bootstrap {
    /// A bootstrap of 999 replicates, so the least p-value is 0.001.
    pub fn new(seed: impl Into<Seed>) -> Self {
        Self { seed: seed.into(), replicates: 999 }
    }

    /// Sets the number of replicates, from 1 to 10⁹.
    pub fn replicates(self, count: u64) -> Self {
        Self { replicates: count, ..self }
    }

    /// Tests that `data` come from the family of continuous laws that `fit` chooses from.
    ///
    /// # Errors
    /// If `data` is empty or has a NaN, the number of replicates is out of range, or a fitted CDF
    /// leaves [0, 1]; and the first error of `fit`, on the data or on a replicate.
    pub fn test<L, E>(
        &self,
        data: &[f64],
        fit: impl FnMut(&[f64]) -> Result<L, E>,
        statistic: Statistic,
    ) -> Result<Outcome, E>
    where
        L: Cdf + Sampler<Value = f64>,
        E: From<ParameterError>,
    {
        let name = match statistic {
            Statistic::KolmogorovSmirnov => Alternative::TwoSided.name(),
            Statistic::AndersonDarling => quadratic::ANDERSON_DARLING,
            Statistic::CramerVonMises => quadratic::CRAMER_VON_MISES,
        };
        self.run(name, data, fit, |data, law| {
            let law = &Checked { object: OBJECT, data, law };
            Ok(match statistic {
                Statistic::KolmogorovSmirnov => {
                    ks::statistic::continuous(law, Alternative::TwoSided)
                }
                Statistic::AndersonDarling => quadratic::a_squared(law),
                Statistic::CramerVonMises => quadratic::w_squared(law),
            }?)
        })
    }

    /// Like [`test`](Self::test), for any law and any `statistic` that grows with the misfit: a
    /// one-sided or discrete Kolmogorov–Smirnov, a chi-square, or your own.
    ///
    /// # Errors
    /// If `data` is empty or has a NaN, the number of replicates is out of range, or a statistic is
    /// NaN; and the first error of `fit` or `statistic`.
    pub fn test_with<X, L, E>(
        &self,
        data: &[X],
        fit: impl FnMut(&[X]) -> Result<L, E>,
        statistic: impl FnMut(&[X], &L) -> Result<f64, E>,
    ) -> Result<Outcome, E>
    where
        X: Point,
        L: Sampler<Value = X>,
        E: From<ParameterError>,
    {
        self.run("goodness of fit", data, fit, statistic)
    }

    fn run<X: Point, L: Sampler<Value = X>, E: From<ParameterError>>(
        &self,
        name: Name,
        data: &[X],
        mut fit: impl FnMut(&[X]) -> Result<L, E>,
        mut statistic: impl FnMut(&[X], &L) -> Result<f64, E>,
    ) -> Result<Outcome, E> {
        input::sample(OBJECT, DATA, data)?;
        check::within(OBJECT, "replicates", self.replicates, 1, MAX_REPLICATES)?;
        let mut measure = |sample: &[X]| -> Result<(f64, L), E> {
            let law = fit(sample)?;
            let value = statistic(sample, &law)?;
            Ok((check::that(!value.is_nan(), OBJECT, "statistic", value, "a number")?, law))
        };
        let (observed, law) = measure(data)?;
        // A discrete statistic ties with the data's, though rounding may part them.
        let threshold = observed * (1.0 - 1e-12_f64.copysign(observed));

        let (mut sample, mut as_large) = (data.to_vec(), 0_u64);
        for replicate in 0..self.replicates {
            law.fill(&mut self.seed.child(replicate).rng::<DefaultRng>(), &mut sample);
            as_large += u64::from(measure(&sample)?.0 >= threshold);
        }
        let p_value = (as_large + 1) as f64 / (self.replicates + 1) as f64;
        Ok(Outcome::new(name, observed, (p_value, Method::Bootstrap), data.len() as u64))
    }
}
