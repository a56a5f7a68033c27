//! What a model may return.

use crate::indices::SobolIndices;
use estimators::lanes::{Lanes, Mask};
use std::convert::Infallible;

type BoxedError = Box<dyn std::error::Error + Send + Sync>;

/// What a model may return, and the result that it then gets. `T` is `f64`, or `Lanes` on lanes.
///
/// | the model returns | the result is |
/// | --- | --- |
/// | `T` | [`SobolIndices`] |
/// | `bool`, or `Mask` on lanes | those of the event's indicator |
/// | `[T; N]` | `[SobolIndices; N]` |
/// | `()`, for a closure that sets its outputs in a slice | a vector |
/// | `Result` of any of those | the same; an `Err` ends the run |
///
/// The trait is sealed.
#[diagnostic::on_unimplemented(
    message = "a sensitivity analysis cannot take a model that returns `{Self}`",
    note = "it can return a `{T}`, an array of them, or a `Result` of those"
)]
pub trait Response<T = f64>: sealed::Store<T> {
    /// The result of the analysis.
    type Indices;

    #[doc(hidden)]
    fn pack(indices: Vec<SobolIndices>) -> Self::Indices;
}

pub(crate) mod sealed {
    pub trait Store<T> {
        const COUNT: usize;
        type Error: Into<super::BoxedError>;

        /// Writes the first `COUNT` outputs.
        fn store(self, outputs: &mut [T]) -> Result<(), Self::Error>;
    }
}
use sealed::Store;

macro_rules! response {
    ([$($generics:tt)*] $T:ty, $type:ty, $count:expr, |$own:pat_param| $list:expr,
     $indices:ty, $pack:expr) => {
        impl<$($generics)*> Store<$T> for $type {
            const COUNT: usize = $count;
            type Error = Infallible;

            #[inline(always)]
            fn store(self, outputs: &mut [$T]) -> Result<(), Infallible> {
                let $own = self;
                outputs[..$count].copy_from_slice(&$list);
                Ok(())
            }
        }

        impl<$($generics)*> Response<$T> for $type {
            type Indices = $indices;

            fn pack(indices: Vec<SobolIndices>) -> $indices {
                $pack(indices)
            }
        }
    };
    ($T:ty, $event:ty, $indicator:expr) => {
        response!([] $T, $T, 1, |value| [value], SobolIndices, only);
        response!([] $T, $event, 1, |event| [$indicator(event)], SobolIndices, only);
        response!([const N: usize] $T, [$T; N], N, |list| list, [SobolIndices; N], array);
        response!([] $T, (), 0, |()| [], Vec<SobolIndices>, std::convert::identity);
    };
}
response!(f64, bool, f64::from);
response!(Lanes, Mask, Mask::indicator);

fn array<const N: usize>(indices: Vec<SobolIndices>) -> [SobolIndices; N] {
    indices.try_into().expect("each output has its indices")
}

fn only(indices: Vec<SobolIndices>) -> SobolIndices {
    let [only] = array(indices);
    only
}

impl<T, O: Store<T, Error = Infallible>, E: Into<BoxedError>> Store<T> for Result<O, E> {
    const COUNT: usize = O::COUNT;
    type Error = E;

    #[inline(always)]
    fn store(self, outputs: &mut [T]) -> Result<(), E> {
        let Ok(()) = self?.store(outputs);
        Ok(())
    }
}

impl<T, O: Response<T, Error = Infallible>, E: Into<BoxedError>> Response<T> for Result<O, E> {
    type Indices = O::Indices;

    fn pack(indices: Vec<SobolIndices>) -> O::Indices {
        O::pack(indices)
    }
}
