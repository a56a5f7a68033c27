//! What every test returns.

use std::fmt;

/// How a p-value was found.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// From the law of the statistic at this very sample size, up to rounding.
    Exact,
    /// From the law of the statistic in large samples, corrected for the sample size where the
    /// test says so.
    Asymptotic,
    /// From a law that overstates the p-value, so the test rejects less often than its level.
    Conservative,
    /// By simulation, with the parameters fitted again to each simulated sample.
    Bootstrap,
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Exact => "exact",
            Self::Asymptotic => "asymptotic",
            Self::Conservative => "conservative",
            Self::Bootstrap => "bootstrap",
        })
    }
}

/// The result of a test.
///
/// ```
/// let outcome = gof_tests::ks_two_sample(&[1.0, 2.0], &[3.0, 4.0, 5.0, 6.0])?;
/// assert_eq!(
///     outcome.to_string(),
///     "Kolmogorov–Smirnov: statistic = 1, p = 0.1333 (exact), n = 2 and 4"
/// );
/// assert!(!outcome.rejects(0.05));
/// # Ok::<(), gof_tests::ParameterError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Outcome {
    name: &'static str,
    statistic: f64,
    p_value: f64,
    method: Method,
    sample_size: u64,
    second_sample_size: Option<u64>,
    degrees_of_freedom: Option<u64>,
}

impl Outcome {
    pub(crate) fn new(
        name: &'static str,
        statistic: f64,
        (p_value, method): (f64, Method),
        sample_size: u64,
    ) -> Self {
        Self {
            name,
            statistic,
            p_value: p_value.clamp(0.0, 1.0),
            method,
            sample_size,
            second_sample_size: None,
            degrees_of_freedom: None,
        }
    }

    pub(crate) fn with_second_sample(self, size: u64) -> Self {
        Self { second_sample_size: Some(size), ..self }
    }

    pub(crate) fn with_freedom(self, degrees: u64) -> Self {
        Self { degrees_of_freedom: Some(degrees), ..self }
    }

    /// The name of the test.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The test statistic. It is never NaN, and is infinite only for data that the law rules out.
    pub fn statistic(&self) -> f64 {
        self.statistic
    }

    /// The probability of a statistic at least this large, if the null hypothesis holds.
    pub fn p_value(&self) -> f64 {
        self.p_value
    }

    /// How the p-value was found.
    pub fn method(&self) -> Method {
        self.method
    }

    /// The number of observations; of the first sample, if there are two.
    pub fn sample_size(&self) -> u64 {
        self.sample_size
    }

    /// The number of observations in the second sample of a two-sample test.
    pub fn second_sample_size(&self) -> Option<u64> {
        self.second_sample_size
    }

    /// The degrees of freedom of a chi-square or G test, after pooling and fitting.
    pub fn degrees_of_freedom(&self) -> Option<u64> {
        self.degrees_of_freedom
    }

    /// Whether the p-value is at most `level`, the rate of false alarms that you accept.
    pub fn rejects(&self, level: f64) -> bool {
        self.p_value <= level
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { name, method, sample_size, .. } = self;
        let (statistic, p_value) = (four_digits(self.statistic), four_digits(self.p_value));
        write!(f, "{name}: statistic = {statistic}, p = {p_value} ({method}), n = {sample_size}")?;
        if let Some(size) = self.second_sample_size {
            write!(f, " and {size}")?;
        }
        self.degrees_of_freedom.map_or(Ok(()), |degrees| write!(f, ", df = {degrees}"))
    }
}

/// `x` to four significant digits, with an exponent if it is very large or small.
pub(crate) fn four_digits(x: f64) -> String {
    let rounded: f64 = format!("{x:.3e}").parse().unwrap_or(x);
    match x.abs() {
        size if (1e4..1e7).contains(&size) => format!("{x:.0}"),
        size if size == 0.0 || (1e-3..1e4).contains(&size) => format!("{rounded}"),
        _ => format!("{x:.3e}"),
    }
}
