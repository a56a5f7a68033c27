//! What a model's closure may return.

use crate::error::BoxedError;
use lane_math::{Dual, Lanes, Mask};
use std::convert::Infallible;

/// What a model's closure may return. `T` is `f64`, or [`Lanes`] for a model on lanes.
///
/// | type | outputs |
/// | --- | --- |
/// | `T` | one |
/// | `bool`, or [`Mask`] on lanes | one: 1 where an event happened, and 0 elsewhere |
/// | `[T; N]`, or a tuple of two to four `T` | each, in order |
/// | [`Dual`], or an array of them, on lanes | the value of each, followed by its derivatives |
/// | `()` | none, for a closure that sets its outputs in a slice |
/// | [`Weighted`] | any of those, with the logarithm of an importance weight |
/// | `Result<_, E>` | any of the above, or a failure; `E` is an error type or a string |
///
/// A failure, an infinite or NaN output, and a log-weight of +∞ or NaN each end the run, with an
/// error that names the first sample to have one. The trait is sealed.
#[expect(private_bounds, reason = "this seals the trait")]
#[diagnostic::on_unimplemented(
    message = "a model's closure cannot return `{Self}`",
    note = "it can return a `{T}`, an array or a tuple of them, a `Weighted`, or a `Result` of those"
)]
pub trait Outcome<T = f64>: Unpack<T> {}

impl<T, O: Unpack<T>> Outcome<T> for O {}

pub(crate) trait Unpack<T> {
    const COUNT: usize;
    const IS_WEIGHTED: bool = false;
    const IS_EVENT: bool = false;

    /// If it has no values, the loop over the samples has no exit and can use vector instructions.
    type Error: Into<BoxedError>;

    /// Calls `put` with the index of each output. The log-weight has the index `COUNT`.
    fn unpack(self, put: impl FnMut(usize, &T)) -> Result<(), Self::Error>;
}

/// An [`Outcome`] with neither a weight nor a failure. The trait is sealed.
#[expect(private_bounds, reason = "this seals the trait")]
pub trait Outputs<T = f64>: Unpack<T, Error = Infallible> {}

macro_rules! outputs {
    ([$($generics:tt)*] $number:ty, $type:ty, $count:expr, $is_event:expr, |$own:pat_param| $list:expr) => {
        impl<$($generics)*> Outputs<$number> for $type {}

        impl<$($generics)*> Unpack<$number> for $type {
            const COUNT: usize = $count;
            const IS_EVENT: bool = $is_event;
            type Error = Infallible;

            #[inline(always)]
            fn unpack(self, mut put: impl FnMut(usize, &$number)) -> Result<(), Infallible> {
                let $own = self;
                let list: [$number; $count] = $list;
                for (index, value) in list.iter().enumerate() {
                    put(index, value);
                }
                Ok(())
            }
        }
    };
    ($T:ty) => {
        outputs!([] $T, (), 0, false, |()| []);
        outputs!([] $T, $T, 1, false, |a| [a]);
        outputs!([] $T, ($T, $T), 2, false, |(a, b)| [a, b]);
        outputs!([] $T, ($T, $T, $T), 3, false, |(a, b, c)| [a, b, c]);
        outputs!([] $T, ($T, $T, $T, $T), 4, false, |(a, b, c, d)| [a, b, c, d]);
        outputs!([const N: usize] $T, [$T; N], N, false, |list| list);
    };
}
outputs!(f64);
outputs!(Lanes);
outputs!([] f64, bool, 1, true, |event| [f64::from(event)]);
outputs!([] Lanes, Mask, 1, true, |event| [event.indicator()]);

impl<const N: usize> Outputs<Lanes> for Dual<N> {}

impl<const N: usize> Unpack<Lanes> for Dual<N> {
    const COUNT: usize = 1 + N;
    type Error = Infallible;

    #[inline(always)]
    fn unpack(self, put: impl FnMut(usize, &Lanes)) -> Result<(), Infallible> {
        [self].unpack(put)
    }
}

impl<const N: usize, const K: usize> Outputs<Lanes> for [Dual<N>; K] {}

impl<const N: usize, const K: usize> Unpack<Lanes> for [Dual<N>; K] {
    const COUNT: usize = (1 + N) * K;
    type Error = Infallible;

    #[inline(always)]
    fn unpack(self, mut put: impl FnMut(usize, &Lanes)) -> Result<(), Infallible> {
        for (index, dual) in self.iter().enumerate() {
            put((1 + N) * index, &dual.value());
            for (input, derivative) in dual.derivatives().iter().enumerate() {
                put((1 + N) * index + 1 + input, derivative);
            }
        }
        Ok(())
    }
}

/// The outputs of a sample with the logarithm of its importance weight: of the target's density over
/// the density that the sample was drawn from.
///
/// Log-weights can be of any size. With −∞ the weight is zero, and the outputs are ignored.
///
/// ```
/// use estimators::{MonteCarlo, model, statistic::*};
///
/// // P(Z > 6), from normal values that are moved to where it happens.
/// let beyond = model::lanes(|draw| {
///     let z = draw.normal() + 6.0;
///     Weighted::new(z.gt(6.0), 18.0 - 6.0 * z)
/// });
/// let tail = MonteCarlo::new(42).samples(100_000).estimate(beyond, Mean)?;
/// assert!((tail.mean() - 9.8658764503769814e-10).abs() < 4.0 * tail.std_error());
/// # Ok::<(), estimators::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Weighted<V, T = f64> {
    value: V,
    ln_weight: T,
}

impl<V, T> Weighted<V, T> {
    /// `value` is one output or several. On lanes, `ln_weight` is a [`Lanes`] too.
    #[inline(always)]
    pub fn new(value: V, ln_weight: T) -> Self {
        Self { value, ln_weight }
    }
}

impl Weighted<f64> {
    /// From a value and its log-weight.
    #[inline(always)]
    pub(crate) fn of_pair((value, ln_weight): (f64, f64)) -> Self {
        Self { value, ln_weight }
    }
}

impl<T, V: Outputs<T>> Unpack<T> for Weighted<V, T> {
    const COUNT: usize = V::COUNT;
    const IS_WEIGHTED: bool = true;
    type Error = Infallible;

    #[inline(always)]
    fn unpack(self, mut put: impl FnMut(usize, &T)) -> Result<(), Infallible> {
        put(V::COUNT, &self.ln_weight);
        self.value.unpack(put)
    }
}

impl<T, O: Unpack<T, Error = Infallible>, E: Into<BoxedError>> Unpack<T> for Result<O, E> {
    const COUNT: usize = O::COUNT;
    const IS_WEIGHTED: bool = O::IS_WEIGHTED;
    const IS_EVENT: bool = O::IS_EVENT;
    type Error = E;

    #[inline(always)]
    fn unpack(self, put: impl FnMut(usize, &T)) -> Result<(), E> {
        let Ok(()) = self?.unpack(put);
        Ok(())
    }
}
