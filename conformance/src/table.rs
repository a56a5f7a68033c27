//! Reference tables, as `reference.py` writes them.
//!
//! A table is text. A line is a keyword and numbers, parted by spaces; `#` starts a comment line.
//! A number without a point or an exponent is an exact integer, and any other is an `f64`.
//!
//! | line | meaning |
//! | --- | --- |
//! | `law NAME PARAMETER…` | starts a case; the lines up to the next `law` belong to it |
//! | `support LOW HIGH` | the ends of the support |
//! | `mean VALUE`, `variance VALUE` | a moment, or `none` |
//! | `at X` and six pairs `VALUE CONDITION` | `pdf` (or `pmf`), its logarithm, `cdf`, `sf`, `ln_cdf`, `ln_sf` |
//! | `quantile P X CONDITION`, `inverse_sf Q X CONDITION` | an inverse |
//!
//! A condition is the relative change of the value for a relative change of the argument, or 0 if
//! that is below 1.

use dist_core::Number;
use std::fmt;

/// A function of a law. `Pdf` and `LnPdf` stand for the mass of a discrete law too.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[allow(missing_docs)]
pub enum Function {
    Pdf,
    LnPdf,
    Cdf,
    Sf,
    LnCdf,
    LnSf,
    Quantile,
    InverseSf,
}

impl Function {
    /// The functions of a point, in the order of a table's columns.
    pub const FORWARD: [Self; 6] =
        [Self::Pdf, Self::LnPdf, Self::Cdf, Self::Sf, Self::LnCdf, Self::LnSf];
}

/// One value of one function.
#[derive(Clone, Copy, Debug)]
pub struct Entry {
    /// The function.
    pub function: Function,
    /// The point or the probability.
    pub argument: Number,
    /// The true value, rounded.
    pub expected: Number,
    /// How much the function magnifies a relative error in its argument.
    pub condition: f64,
}

impl Entry {
    /// The argument as the nearest float.
    pub fn x(&self) -> f64 {
        to_f64(self.argument)
    }

    /// The relative error of `found`; infinite if it is NaN. The error is taken relative to at
    /// least 1e-300 and, for a log-density, which passes through 0, to at least 1.
    pub fn error(&self, found: impl Into<Number>) -> f64 {
        let (found, expected) = (found.into(), to_f64(self.expected));
        let difference = match (found, self.expected) {
            (Number::Integer(a), Number::Integer(b)) => a.abs_diff(b) as f64,
            _ if to_f64(found) == expected => 0.0,
            _ => (to_f64(found) - expected).abs(),
        };
        let floor = if self.function == Function::LnPdf { 1.0 } else { 1e-300 };
        let error = difference / expected.abs().max(floor);
        if error.is_nan() { f64::INFINITY } else { error }
    }

    /// The error allowed: `tolerance`, unless moving the argument by two units in its last place
    /// changes the value by more.
    pub fn allowance(&self, tolerance: f64) -> f64 {
        tolerance.max(2.0 * f64::EPSILON * self.condition)
    }
}

/// The reference values of a law at fixed parameters.
#[derive(Clone, Debug, Default)]
pub struct Case {
    /// The law's name in the table.
    pub law: String,
    /// Its parameters, in the constructor's order.
    pub parameters: Vec<Number>,
    /// The two ends of the support.
    pub support: Vec<Number>,
    /// The mean, if it is finite.
    pub mean: Option<f64>,
    /// The variance, if it is finite.
    pub variance: Option<f64>,
    /// The values of its functions.
    pub entries: Vec<Entry>,
}

impl Case {
    /// The parameter at `index`, as the nearest float.
    pub fn parameter(&self, index: usize) -> f64 {
        to_f64(self.parameters[index])
    }

    /// The parameter at `index`, which must be an integer of the type asked for.
    pub fn integer<T: TryFrom<i128>>(&self, index: usize) -> T {
        let Number::Integer(value) = self.parameters[index] else {
            panic!("{self}: parameter {index} is no integer");
        };
        T::try_from(value).unwrap_or_else(|_| panic!("{self}: parameter {index} is out of range"))
    }

    fn read(&mut self, keyword: &str, words: &[&str]) {
        let moment = |word| (word != "none").then(|| to_f64(number(word)));
        let entry = |function, argument, expected, condition| Entry {
            function,
            argument: number(argument),
            expected: number(expected),
            condition: to_f64(number(condition)),
        };
        match (keyword, words) {
            ("support", [low, high]) => self.support = vec![number(low), number(high)],
            ("mean", &[value]) => self.mean = moment(value),
            ("variance", &[value]) => self.variance = moment(value),
            ("quantile", &[p, x, c]) => self.entries.push(entry(Function::Quantile, p, x, c)),
            ("inverse_sf", &[q, x, c]) => self.entries.push(entry(Function::InverseSf, q, x, c)),
            ("at", [x, pairs @ ..]) if pairs.len() == 12 => self.entries.extend(
                (Function::FORWARD.into_iter().zip(pairs.chunks(2)))
                    .map(|(function, pair)| entry(function, x, pair[0], pair[1])),
            ),
            _ => panic!("{self}: cannot read the line {keyword} {words:?}"),
        }
    }
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parameters: Vec<_> = self.parameters.iter().map(Number::to_string).collect();
        write!(f, "{}({})", self.law, parameters.join(", "))
    }
}

/// Every case of a table.
pub fn all_cases(table: &str) -> Vec<Case> {
    let mut cases = Vec::new();
    for line in table.lines().filter(|line| !line.starts_with('#')) {
        match &line.split_whitespace().collect::<Vec<_>>()[..] {
            [] => {}
            ["law", name, parameters @ ..] => cases.push(Case {
                law: (*name).to_owned(),
                parameters: parameters.iter().copied().map(number).collect(),
                ..Case::default()
            }),
            [keyword, words @ ..] => {
                cases.last_mut().expect("a table starts with a law").read(keyword, words);
            }
        }
    }
    cases
}

/// The cases of one law. There must be at least one.
pub fn cases(table: &str, law: &str) -> Vec<Case> {
    let cases: Vec<_> = all_cases(table).into_iter().filter(|case| case.law == law).collect();
    assert!(!cases.is_empty(), "the table has no law {law}");
    cases
}

fn number(word: &str) -> Number {
    (word.parse().map(Number::Integer))
        .unwrap_or_else(|_| Number::Float(word.parse().expect("a table holds numbers")))
}

pub(crate) fn to_f64(number: Number) -> f64 {
    match number {
        Number::Float(x) => x,
        Number::Integer(n) => n as f64,
        _ => unreachable!("a number is a float or an integer"),
    }
}
