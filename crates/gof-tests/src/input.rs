//! Checks on data and on what a law returns.

use crate::rank::{ends, from_rank, rank};
use dist_core::{Cdf, ParameterError, Point, check};
use prng::simd::{vectorize, vectorize_into};

pub(crate) type Name = &'static str;

/// The names of a sample and of its length, for errors.
#[derive(Clone, Copy)]
pub(crate) struct Argument(pub(crate) Name, pub(crate) Name);

pub(crate) const DATA: Argument = Argument("data", "data.len()");

/// The names of the CDF at a point of the data and elsewhere.
const CDF: [Name; 2] = ["cdf of data", "cdf"];

/// A fall in a distribution function that is put down to rounding.
const ROUNDING: f64 = 1e-9;

/// How many values of the CDF are worked out at a time.
pub(crate) const CHUNK: usize = 512;

/// Refuses a sample that is empty or has a NaN. Returns its least and greatest value.
pub(crate) fn sample<X: Point>(
    object: Name,
    Argument(name, length): Argument,
    data: &[X],
) -> Result<(X, X), ParameterError> {
    check::that(!data.is_empty(), object, length, data.len(), "at least 1")?;
    let (least, greatest) = vectorize(
        #[inline(always)]
        || {
            let (mut least, mut greatest) = (u64::MAX, 0);
            for &x in data {
                (least, greatest) = (least.min(rank(x)), greatest.max(rank(x)));
            }
            (least, greatest)
        },
    );
    if greatest > rank(ends::<X>().1) {
        let index = data.iter().take_while(|x| !x.to_f64().is_nan()).count();
        return Err(ParameterError::new(object, name, f64::NAN, "a number").at(index));
    }
    Ok((from_rank(least), from_rank(greatest)))
}

/// A checked sample in increasing order.
pub(crate) fn sorted<X: Point>(
    object: Name,
    argument: Argument,
    data: &[X],
) -> Result<Vec<X>, ParameterError> {
    sample(object, argument, data).map(|_| sort(data))
}

fn sort<X: Point>(data: &[X]) -> Vec<X> {
    // Integers sort faster than floats, and both conversions reuse the one buffer.
    let mut ranks: Vec<u64> = data.iter().map(|&x| rank(x)).collect();
    ranks.sort_unstable();
    ranks.into_iter().map(from_rank).collect()
}

/// The probabilities on either side of a point.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Split {
    pub(crate) below: f64,
    pub(crate) above: f64,
}

impl Split {
    pub(crate) const START: Self = Self { below: 0.0, above: 1.0 };
    pub(crate) const END: Self = Self { below: 1.0, above: 0.0 };

    /// The probability from this point to a later one, taken from the nearer end.
    pub(crate) fn until(self, later: Self) -> f64 {
        if self.below < 0.5 { later.below - self.below } else { self.above - later.above }
    }
}

/// A law whose every answer is checked.
pub(crate) struct Checked<'a, X, L: ?Sized> {
    pub(crate) object: Name,
    pub(crate) data: &'a [X],
    pub(crate) law: &'a L,
}

impl<X: Point, L: Cdf<X> + ?Sized> Checked<'_, X, L> {
    /// Checks the data, and returns its least and greatest value. The CDF must not fall between
    /// them: a survival function passed by mistake would fit just as well.
    pub(crate) fn range(&self) -> Result<(X, X), ParameterError> {
        let (least, greatest) = sample(self.object, DATA, self.data)?;
        self.rise(self.cdf(greatest)? - self.cdf(least)?)?;
        Ok((least, greatest))
    }

    /// The data, checked as by [`range`](Self::range), in increasing order.
    pub(crate) fn sorted(&self) -> Result<Vec<X>, ParameterError> {
        self.range().map(|_| sort(self.data))
    }

    /// Passes the probability of an interval.
    pub(crate) fn rise(&self, rise: f64) -> Result<f64, ParameterError> {
        let argument = "the cdf's change from one point to a later one";
        check::that(rise >= -ROUNDING, self.object, argument, rise, "at least 0")?;
        Ok(rise.max(0.0))
    }

    #[inline]
    pub(crate) fn cdf(&self, x: X) -> Result<f64, ParameterError> {
        self.probability(x, self.law.cdf(x), CDF)
    }

    /// The CDF at up to [`CHUNK`] points: on vector instructions, if its formula allows.
    pub(crate) fn cdfs<'b>(
        &self,
        points: &[X],
        buffer: &'b mut [f64; CHUNK],
    ) -> Result<&'b [f64], ParameterError> {
        let values = &mut buffer[..points.len()];
        let are_valid = vectorize_into(
            points,
            values,
            #[inline(always)]
            |points, values| {
                for (value, &x) in values.iter_mut().zip(points) {
                    *value = self.law.cdf(x);
                }
                values.iter().fold(true, |all, value| all & (0.0..=1.0).contains(value))
            },
        );
        if !are_valid {
            for (&x, &value) in points.iter().zip(&*values) {
                self.probability(x, value, CDF)?;
            }
        }
        Ok(values)
    }

    pub(crate) fn sf(&self, x: X) -> Result<f64, ParameterError> {
        self.probability(x, self.law.sf(x), ["sf of data", "sf"])
    }

    pub(crate) fn split(&self, x: X) -> Result<Split, ParameterError> {
        Ok(Split { below: self.cdf(x)?, above: self.sf(x)? })
    }

    /// ln P(X ≤ x) and ln P(X > x).
    pub(crate) fn logs(&self, x: X) -> Result<(f64, f64), ParameterError> {
        let (below, above) = (self.law.ln_cdf(x), self.law.ln_sf(x));
        for (value, name) in [(below, "ln_cdf of data"), (above, "ln_sf of data")] {
            if !(value <= 0.0) {
                self.cdf(x)?;
                return Err(self.refuse(x, value, [name; 2], "at most 0"));
            }
        }
        Ok((below, above))
    }

    #[inline]
    fn probability(&self, x: X, value: f64, names: [Name; 2]) -> Result<f64, ParameterError> {
        if (0.0..=1.0).contains(&value) {
            Ok(value)
        } else {
            Err(self.refuse(x, value, names, "between 0 and 1"))
        }
    }

    /// The error for the law's `value` at `x`: by its index if `x` is in the data, else by itself.
    #[cold]
    fn refuse(&self, x: X, value: f64, names: [Name; 2], rule: Name) -> ParameterError {
        match self.data.iter().position(|&point| point == x) {
            Some(index) => ParameterError::new(self.object, names[0], value, rule).at(index),
            None => {
                let rule = "between 0 and 1 everywhere, also at this point";
                ParameterError::new(self.object, names[1], value, rule).with_limit(x)
            }
        }
    }
}
