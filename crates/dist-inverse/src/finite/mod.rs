//! Laws given by a list of weights.

mod alias;
mod categorical;
mod distinct;
mod empirical;
mod guide;
mod tabulated;
mod values;
mod weights;

pub use alias::Alias;
pub use categorical::Categorical;
pub use distinct::sample_without_replacement;
pub use empirical::Empirical;
pub(crate) use guide::{Guide, WORDS};
pub use tabulated::Tabulated;
pub use values::Finite;
pub(crate) use weights::{Weights, running_shares};
