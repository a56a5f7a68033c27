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
    /// A saved state is cut short, or goes on past its end.
    #[non_exhaustive]
    StateLength {
        /// The type that was to be restored.
        generator: &'static str,
        /// The number of bytes found.
        found: usize,
        /// The number that its state has.
        needed: usize,
    },
    /// The bytes are no saved state, or that of another generator.
    #[non_exhaustive]
    ForeignState {
        /// The type that was to be restored.
        generator: &'static str,
        /// What the bytes hold.
        found: &'static str,
    },
    /// A saved state is in a version of the format that this release does not know.
    #[non_exhaustive]
    StateVersion {
        /// The type that was to be restored.
        generator: &'static str,
        /// The version found.
        found: u8,
        /// The latest version that can be read.
        supported: u8,
    },
    /// A saved state fails its checksum.
    #[non_exhaustive]
    DamagedState {
        /// The type that was to be restored.
        generator: &'static str,
    },
    /// A saved state is intact, but the generator cannot be in it.
    #[non_exhaustive]
    ForbiddenState {
        /// The type that was to be restored.
        generator: &'static str,
        /// What is wrong with the state.
        reason: &'static str,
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
            Self::StateLength { generator, found, needed } => {
                write!(f, "{generator}: the saved state has {found} bytes, but must have {needed}")
            }
            Self::ForeignState { generator, found } => {
                write!(f, "{generator}: the bytes hold {found}, but must hold a state of this type")
            }
            Self::StateVersion { generator, found, supported } => write!(
                f,
                "{generator}: the saved state has version {found}, but must have {supported}"
            ),
            Self::DamagedState { generator } => {
                write!(f, "{generator}: the saved state fails its checksum")
            }
            Self::ForbiddenState { generator, reason } => {
                write!(f, "{generator}: the saved state is forbidden: {reason}")
            }
        }
    }
}

impl core::error::Error for Error {}
