//! Ratios, control variates and linear combinations.

use crate::row::Row;

pub(super) fn rows() -> Vec<Row> {
    Vec::new()
}
