//! Why a table was refused.

use core::fmt;

/// An argument of a [`Table`](crate::Table) broke a rule. The message names the argument, its index
/// if it has one, the value found and the rule.
///
/// ```
/// let error = lane_math::Table::new(&[0.0, 2.5, 1.5], &[0.0; 3]).unwrap_err();
/// assert_eq!(error.to_string(), "Table: knots[2] is 1.5, but must be greater than the knot before");
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct TableError {
    argument: &'static str,
    index: Option<usize>,
    value: f64,
    rule: &'static str,
}

impl TableError {
    /// The error "`argument` is `value`, but must be `rule`", unless the rule `holds`.
    pub(super) fn unless(
        holds: bool,
        argument: &'static str,
        index: Option<usize>,
        value: f64,
        rule: &'static str,
    ) -> Result<(), Self> {
        if holds { Ok(()) } else { Err(Self { argument, index, value, rule }) }
    }

    /// The argument that was refused.
    pub fn argument(&self) -> &'static str {
        self.argument
    }

    /// The element of the argument, if it is a list.
    pub fn index(&self) -> Option<usize> {
        self.index
    }

    /// The value or length found.
    pub fn value(&self) -> f64 {
        self.value
    }

    /// What the value must be.
    pub fn rule(&self) -> &'static str {
        self.rule
    }
}

impl fmt::Display for TableError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { argument, index, value, rule } = *self;
        write!(f, "Table: {argument}")?;
        if let Some(index) = index {
            write!(f, "[{index}]")?;
        }
        if value == 0.0 || (1e-4..1e15).contains(&value.abs()) {
            write!(f, " is {value}, but must be {rule}")
        } else {
            write!(f, " is {value:e}, but must be {rule}")
        }
    }
}

impl core::error::Error for TableError {}
