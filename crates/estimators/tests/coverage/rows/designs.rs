//! Antithetic pairs, strata, hypercubes and Sobol points, where replicates can agree by chance.

use crate::row::Row;

pub(super) fn rows() -> Vec<Row> {
    Vec::new()
}
