//! Kolmogorov–Smirnov tests.

mod crossing;
mod discrete;
mod finite;
mod limit;
mod one_sided;
pub(crate) mod statistic;
mod two_sample;

pub use limit::Kolmogorov;

use crate::input::{self, Argument, Checked};
use crate::{Method, Outcome};
use dist_core::{Cdf, ParameterError, Point, check};

/// Which departures of the empirical CDF Fₙ from F a test looks for. The names are those of R and
/// SciPy: they speak of the CDF, not of the values.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Alternative {
    /// Either way: D = sup |Fₙ − F|.
    #[default]
    TwoSided,
    /// The data's CDF is greater, so the values are smaller: D⁺ = sup (Fₙ − F).
    Greater,
    /// The data's CDF is less, so the values are larger: D⁻ = sup (F − Fₙ).
    Less,
}

impl Alternative {
    /// The statistic, from how far Fₙ rises over F and how far it falls under.
    #[inline]
    fn pick<T: PartialOrd>(self, over: T, under: T) -> T {
        match self {
            Self::Greater => over,
            Self::TwoSided if over > under => over,
            Self::Less | Self::TwoSided => under,
        }
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::TwoSided => "Kolmogorov–Smirnov",
            Self::Greater => "Kolmogorov–Smirnov (CDF greater)",
            Self::Less => "Kolmogorov–Smirnov (CDF less)",
        }
    }
}

/// The two-sided Kolmogorov–Smirnov test of `data` against a continuous `law`.
///
/// Wrap a closure in [`CdfFn`](crate::CdfFn). [`Ks`] has the one-sided tests.
///
/// # Errors
/// If `data` is empty or has a NaN, or the CDF leaves [0, 1] or falls across the data.
pub fn ks_test<L: Cdf + ?Sized>(data: &[f64], law: &L) -> Result<Outcome, ParameterError> {
    Ks::default().test(data, law)
}

/// The two-sided Kolmogorov–Smirnov test of `data` against a `law` with jumps.
///
/// # Errors
/// If `data` is empty or has a NaN, or the CDF leaves [0, 1] or falls across the data.
pub fn ks_discrete<X: Point, L: Cdf<X> + ?Sized>(
    data: &[X],
    law: &L,
) -> Result<Outcome, ParameterError> {
    Ks::default().test_discrete(data, law)
}

/// The two-sided Kolmogorov–Smirnov test that two samples come from one law.
///
/// # Errors
/// If a sample is empty or has a NaN.
pub fn ks_two_sample<X: Point>(first: &[X], second: &[X]) -> Result<Outcome, ParameterError> {
    Ks::default().test_two_sample(first, second)
}

/// The Kolmogorov–Smirnov tests against a chosen [`Alternative`]. The default is two-sided.
///
/// ```
/// use gof_tests::{Alternative, CdfFn, Ks};
///
/// let (small, uniform) = ([0.01, 0.02, 0.05, 0.1, 0.2], CdfFn::new(|x: f64| x));
/// assert!(Ks::new(Alternative::Greater).test(&small, &uniform)?.rejects(0.001));
/// assert!(!Ks::new(Alternative::Less).test(&small, &uniform)?.rejects(0.9));
/// # Ok::<(), gof_tests::ParameterError>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct Ks {
    alternative: Alternative,
}

impl Ks {
    /// The tests against `alternative`.
    pub const fn new(alternative: Alternative) -> Self {
        Self { alternative }
    }

    /// Tests `data` against a continuous `law`. Ties count as they stand, as evidence against it.
    ///
    /// The p-value is from the law of the statistic at this sample size. It is exact up to 2,800
    /// points, and at any size below 6e-4; otherwise it is within a relative 1e-6.
    ///
    /// # Errors
    /// If `data` is empty or has a NaN, or the CDF leaves [0, 1] or falls across the data.
    pub fn test<L: Cdf + ?Sized>(&self, data: &[f64], law: &L) -> Result<Outcome, ParameterError> {
        let law = Checked { object: "ks_test", data, law };
        let statistic = statistic::continuous(&law, self.alternative)?;
        let size = data.len() as u64;
        let p_value = match finite::beyond_all(&law, statistic, self.alternative)? {
            Some(p_value) => (p_value, Method::Exact),
            None => finite::p_value(size, statistic, self.alternative),
        };
        Ok(Outcome::new(self.alternative.name(), statistic, p_value, size))
    }

    /// The outcome for a `statistic` found elsewhere, from `sample_size` points and a continuous
    /// law. Its p-value is the upper tail of the statistic's law at that size.
    ///
    /// # Errors
    /// If `statistic` is outside [0, 1], or `sample_size` is not in [1, 2⁵³].
    pub fn test_statistic(
        &self,
        statistic: f64,
        sample_size: u64,
    ) -> Result<Outcome, ParameterError> {
        check::probability("Ks", "statistic", statistic)?;
        check::within("Ks", "sample_size", sample_size, 1, 1 << 53)?;
        let p_value = finite::p_value(sample_size, statistic, self.alternative);
        Ok(Outcome::new(self.alternative.name(), statistic, p_value, sample_size))
    }

    /// Tests `data` against a `law` with jumps: one on integers, or one on floats with atoms.
    ///
    /// The p-value is exact for that law. Where it would take more than about a second, it is that
    /// of a continuous law, which is larger, and the method is
    /// [`Conservative`](Method::Conservative). The law is asked about every part of its type, so a
    /// closure must hold outside the support too.
    ///
    /// # Errors
    /// If `data` is empty or has a NaN, or the CDF leaves [0, 1] or falls across the data.
    pub fn test_discrete<X: Point, L: Cdf<X> + ?Sized>(
        &self,
        data: &[X],
        law: &L,
    ) -> Result<Outcome, ParameterError> {
        let law = Checked { object: "ks_discrete", data, law };
        let statistic = discrete::statistic(&law, self.alternative)?;
        let p_value = discrete::p_value(&law, statistic, self.alternative)?;
        Ok(Outcome::new(self.alternative.name(), statistic, p_value, data.len() as u64))
    }

    /// Tests that two samples come from one law. The alternative speaks of the CDF of `first`.
    ///
    /// The p-value is exact given the ties: for equal sizes without ties always, and otherwise up
    /// to about 10⁵ points in each sample. Beyond that it is from the one-sample law at the size
    /// mn / (m + n), and conservative if there are ties.
    ///
    /// # Errors
    /// If a sample is empty or has a NaN.
    pub fn test_two_sample<X: Point>(
        &self,
        first: &[X],
        second: &[X],
    ) -> Result<Outcome, ParameterError> {
        let object = "ks_two_sample";
        let first = input::sorted(object, Argument("first", "first.len()"), first)?;
        let second = input::sorted(object, Argument("second", "second.len()"), second)?;
        let (statistic, p_value) = two_sample::test(&first, &second, self.alternative);
        let outcome = Outcome::new(self.alternative.name(), statistic, p_value, first.len() as u64);
        Ok(outcome.with_second_sample(second.len() as u64))
    }
}

/// A probability found by following paths and dropping those less likely than a floor.
///
/// A coarse floor keeps the work small, and serves unless the probability is itself tiny. `follow`
/// returns `None` if the work would be too much.
fn with_floor(follow: impl Fn(f64) -> Option<f64>) -> Option<f64> {
    let coarse = follow(1e-32)?;
    if coarse > 1e-12 { Some(coarse) } else { follow((coarse * 1e-20).max(1e-305)) }
}
