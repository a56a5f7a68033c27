//! The error of every constructor.

use core::fmt;

/// A number in an error, kept exactly.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Number {
    /// A real parameter.
    Float(f64),
    /// A count, an index or a length.
    Integer(i128),
}

impl From<f64> for Number {
    fn from(value: f64) -> Self {
        Self::Float(value)
    }
}

macro_rules! number_from_integer {
    ($($integer:ty),*) => {$(
        impl From<$integer> for Number {
            fn from(value: $integer) -> Self {
                Self::Integer(value as i128)
            }
        }
    )*};
}
number_from_integer!(bool, i32, i64, u32, u64, usize);

impl fmt::Display for Number {
    /// The shortest digits that read back exactly, with an exponent if very large or small.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Float(x) if x == 0.0 || (1e-4..1e15).contains(&x.abs()) => write!(f, "{x}"),
            Self::Float(x) => write!(f, "{x:e}"),
            Self::Integer(n) => write!(f, "{n}"),
        }
    }
}

/// An argument broke a rule. The message names the object, the argument, its index if it has one,
/// the value found and the rule.
///
/// ```
/// use dist_core::ParameterError;
///
/// let error = ParameterError::new("Grid", "times", 1.0, "greater than the time before")
///     .at(3)
///     .with_limit(2.5);
/// assert_eq!(
///     error.to_string(),
///     "Grid: times[3] is 1, but must be greater than the time before (2.5)"
/// );
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct ParameterError {
    object: &'static str,
    argument: &'static str,
    index: Option<usize>,
    value: Packed,
    rule: &'static str,
    limit: Option<Packed>,
}

/// A [`Number`] without the 16-byte alignment, which keeps every `Result` of ours small.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Packed {
    Float(f64),
    Integer([u8; 16]),
}

impl Packed {
    fn new(number: Number) -> Self {
        match number {
            Number::Float(x) => Self::Float(x),
            Number::Integer(n) => Self::Integer(n.to_le_bytes()),
        }
    }

    fn get(self) -> Number {
        match self {
            Self::Float(x) => Number::Float(x),
            Self::Integer(bytes) => Number::Integer(i128::from_le_bytes(bytes)),
        }
    }
}

impl ParameterError {
    /// The error "`object`: `argument` is `value`, but must be `rule`".
    #[cold]
    pub fn new(
        object: &'static str,
        argument: &'static str,
        value: impl Into<Number>,
        rule: &'static str,
    ) -> Self {
        Self { object, argument, index: None, value: Packed::new(value.into()), rule, limit: None }
    }

    /// Says which element of the argument broke the rule.
    #[must_use]
    pub fn at(self, index: usize) -> Self {
        Self { index: Some(index), ..self }
    }

    /// Adds the number that the rule speaks of.
    #[must_use]
    pub fn with_limit(self, limit: impl Into<Number>) -> Self {
        Self { limit: Some(Packed::new(limit.into())), ..self }
    }

    /// The type or function that refused.
    pub fn object(&self) -> &'static str {
        self.object
    }

    /// The argument that it refused.
    pub fn argument(&self) -> &'static str {
        self.argument
    }

    /// The element of the argument, if it is a list.
    pub fn index(&self) -> Option<usize> {
        self.index
    }

    /// The value found.
    pub fn value(&self) -> Number {
        self.value.get()
    }

    /// What the value must be.
    pub fn rule(&self) -> &'static str {
        self.rule
    }

    /// The number that the rule speaks of, if any.
    pub fn limit(&self) -> Option<Number> {
        self.limit.map(Packed::get)
    }
}

impl fmt::Display for ParameterError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.object, self.argument)?;
        if let Some(index) = self.index {
            write!(f, "[{index}]")?;
        }
        write!(f, " is {}, but must be {}", self.value(), self.rule)?;
        self.limit().map_or(Ok(()), |limit| write!(f, " ({limit})"))
    }
}

impl core::error::Error for ParameterError {}
