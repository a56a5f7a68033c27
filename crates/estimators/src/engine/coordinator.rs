//! What directs a job, and what it hands back.

use super::tree::Forest;
use crate::error::RUN;
use crate::settings::Settings;
use crate::summary::Summary;
use crate::{Error, Estimate, StopReason, TracePoint, Warning};
use dist_core::ParameterError;
use std::ops::{ControlFlow, Range};

/// The merged summary of a run, and how the run went.
#[derive(Clone, Debug)]
pub(crate) struct Finished<S> {
    pub(crate) summary: S,
    pub(super) ending: Ending,
}

#[derive(Clone, Debug)]
pub(super) struct Ending {
    pub(super) reason: StopReason,
    pub(super) trace: Vec<TracePoint>,
    pub(super) missed_tolerance: bool,
    /// Why a checkpoint was not saved.
    pub(super) unsaved: Option<String>,
}

impl<S> Finished<S> {
    pub(crate) fn missed_tolerance(&self) -> bool {
        self.ending.missed_tolerance
    }

    /// Adds to the estimates of a result how the run went. The trace is that of the first.
    pub(crate) fn stamp<'a>(mut self, estimates: impl IntoIterator<Item = &'a mut Estimate>) {
        for estimate in estimates {
            self.ending.stamp(estimate);
            self.ending.trace = Vec::new();
        }
    }
}

impl Ending {
    pub(super) fn new(reason: StopReason) -> Self {
        Self { reason, trace: Vec::new(), missed_tolerance: false, unsaved: None }
    }

    pub(super) fn stamp(&self, estimate: &mut Estimate) {
        estimate.warn(self.missed_tolerance.then_some(Warning::ToleranceNotMet));
        estimate.warn(self.unsaved.clone().map(|cause| Warning::CheckpointFailed { cause }));
        estimate.end(self.reason, self.trace.clone());
    }
}

/// Says which blocks are needed, and takes them in order. Under MPI only that of rank 0 acts.
pub(super) trait Coordinator<S>: Send {
    /// What every file and rank of the run must agree on.
    #[cfg_attr(not(feature = "mpi"), allow(dead_code))]
    fn settings(&self) -> Settings;

    /// The blocks that are left to compute.
    fn begin(&mut self) -> Result<Range<u64>, Error>;

    /// Takes the next blocks, which do not cross a milestone. Breaks if it needs no more.
    fn accept(&mut self, blocks: Forest<S>) -> ControlFlow<()>;

    /// Takes the failure or the limit that was met, if any. A limit may come after the last block.
    fn end(&mut self, outcome: Result<Option<StopReason>, Error>) -> Result<Finished<S>, Error>;
}

pub(super) fn total<S: Summary>(forest: &Forest<S>) -> Result<S, Error> {
    forest.total().ok_or_else(|| ParameterError::new(RUN, "samples", 0, "at least 2").into())
}
