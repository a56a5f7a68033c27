//! A process on a grid.

use crate::grid::Grid;
use crate::process::Process;
use crate::walk::Walk;
use dist_core::ParameterError;

/// A process whose parameters have been checked, on a grid. See [the crate's front page](crate).
#[derive(Clone, Debug)]
#[must_use = "paths do nothing until they are observed"]
pub struct Paths<P> {
    pub(crate) process: P,
    pub(crate) grid: Grid,
}

impl<P: Process> Paths<P> {
    /// Checks the process.
    ///
    /// # Errors
    /// If a parameter of the process is outside its range.
    pub fn new(process: P, grid: Grid) -> Result<Self, ParameterError> {
        process.check()?;
        Ok(Self { process, grid })
    }

    #[inline(always)]
    pub(crate) fn walk<'a, O>(&'a self, observer: &'a O) -> Walk<'a, P, O> {
        let Self { process, grid } = self;
        Walk { process, grid, observer, substeps: grid.substeps }
    }
}
