//! Heavy tails, rare values and importance weights.

use crate::row::Row;

pub(super) fn rows() -> Vec<Row> {
    Vec::new()
}
