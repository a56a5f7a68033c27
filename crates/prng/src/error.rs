//! The error of this crate.

use core::fmt;

type Name = &'static str;

/// Why a call was refused.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// An argument broke a rule.
    #[non_exhaustive]
    Parameter {
        /// The type or function that refused.
        object: &'static str,
        /// The argument that it refused.
        argument: &'static str,
        /// The element of the argument, if it is a list.
        index: Option<usize>,
        /// The value found.
        value: u128,
        /// What the value must be.
        rule: &'static str,
        /// The number that the rule speaks of, if any.
        limit: Option<u64>,
    },
    /// The search for a cycle gave up.
    #[non_exhaustive]
    NoCycle {
        /// The tail and the period add up to more than this.
        limit: u64,
    },
    /// The operating system gave no random bytes.
    #[non_exhaustive]
    NoEntropy {
        /// The system's error code, if it gave one.
        code: Option<i64>,
    },
    /// The text of a seed is not 64 hexadecimal digits.
    #[non_exhaustive]
    SeedText {
        /// The number of characters found.
        len: usize,
        /// The first character that is no such digit, after its index.
        stray: Option<(usize, char)>,
    },
}

impl Error {
    /// The error "`object`: `argument` is `value`, but must be `rule`".
    #[cold]
    pub(crate) fn parameter(
        object: Name,
        argument: Name,
        value: impl Into<u128>,
        rule: Name,
    ) -> Self {
        Self::Parameter { object, argument, index: None, value: value.into(), rule, limit: None }
    }

    /// The same for a rule that speaks of the number `limit`.
    #[cold]
    pub(crate) fn past_limit(
        object: Name,
        argument: Name,
        index: Option<usize>,
        value: u64,
        rule: Name,
        limit: u64,
    ) -> Self {
        Self::Parameter { object, argument, index, value: value.into(), rule, limit: Some(limit) }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Parameter { object, argument, index, value, rule, limit } => {
                write!(f, "{object}: {argument}")?;
                index.map_or(Ok(()), |index| write!(f, "[{index}]"))?;
                write!(f, " is {value}, but must be {rule}")?;
                limit.map_or(Ok(()), |limit| write!(f, " ({limit})"))
            }
            Self::NoCycle { limit } => {
                write!(f, "find_cycle: no state comes back within the limit of {limit} steps")
            }
            Self::NoEntropy { code } => {
                write!(f, "the operating system gave no random bytes")?;
                code.map_or(Ok(()), |code| write!(f, " (error {code})"))
            }
            Self::SeedText { stray: Some((index, found)), .. } => {
                write!(f, "Seed: text[{index}] is {found:?}, but must be a hexadecimal digit")
            }
            Self::SeedText { len, .. } => {
                write!(f, "Seed: text has {len} digits, but must have 64")
            }
        }
    }
}

impl core::error::Error for Error {}
