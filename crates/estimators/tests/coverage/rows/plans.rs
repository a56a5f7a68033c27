//! Multilevel and VEGAS.

#[path = "multilevel.rs"]
mod multilevel;
#[path = "vegas.rs"]
mod vegas;

use crate::row::Row;

pub(super) fn rows() -> Vec<Row> {
    multilevel::rows().into_iter().chain(vegas::rows()).collect()
}
