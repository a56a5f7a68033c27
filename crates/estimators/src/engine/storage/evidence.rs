//! What a file says about the model that made it.

use crate::engine::executor::Executor;
use crate::engine::fingerprint::Fingerprint;
use crate::summary::Summary;
use crate::{Error, FileProblem};
use std::path::Path;

#[derive(Clone, Debug)]
pub(crate) enum Evidence {
    /// In format 1: the mean and the standard error of the run's first block, or nothing.
    FirstBlock(Vec<f64>),
    Fingerprint(Fingerprint),
}

/// Compares files with the model of a job.
pub(crate) struct Verifier<'a, S> {
    executor: &'a Executor<'a, S>,
    trusts_label: bool,
    /// The model's own figures for format 1, which all the shards of a merge share.
    first_block: Option<Vec<f64>>,
}

impl<'a, S: Summary> Verifier<'a, S> {
    pub(crate) fn new(executor: &'a Executor<'a, S>, trusts_label: bool) -> Self {
        Self { executor, trusts_label, first_block: None }
    }

    /// Refuses the file of another model, and otherwise returns the fingerprint to go on from.
    pub(crate) fn verify(&mut self, path: &Path, found: Evidence) -> Result<Fingerprint, Error> {
        let verified = match found {
            _ if self.trusts_label => Some(Fingerprint::default()),
            Evidence::FirstBlock(found) => self.has_first_block(&found)?.then(Fingerprint::default),
            Evidence::Fingerprint(found) => found.matches(self.executor)?.then_some(found),
        };
        verified.ok_or(Error::File { path: path.to_owned(), problem: FileProblem::OtherProblem })
    }

    fn has_first_block(&mut self, found: &[f64]) -> Result<bool, Error> {
        let Executor { job, layout, seed, .. } = self.executor;
        if self.first_block.is_none() && !found.is_empty() {
            let estimate = job.estimate(&job.worker()(layout.block(0, *seed))?);
            self.first_block =
                Some(estimate.iter().flat_map(|own| [own.mean(), own.std_error()]).collect());
        }
        let own = self.first_block.as_deref().unwrap_or_default();
        // The slack lets through a closure whose last bits depend on the machine.
        let slack = 1e-9 * own.iter().filter(|x| x.is_finite()).map(|x| x.abs()).sum::<f64>();
        Ok(!own.iter().zip(found).any(|(a, b)| (a - b).abs() > slack))
    }
}
