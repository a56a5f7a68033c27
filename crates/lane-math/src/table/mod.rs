//! Functions given by tables of values.

mod error;
mod index;
mod linear;

pub use error::TableError;
pub use index::look_up;
pub(crate) use index::look_up_each;
pub use linear::Table;
