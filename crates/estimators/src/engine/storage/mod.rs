//! Checkpoints and shards: parts of a run, in files.

mod file;
mod format;

pub(super) use format::{Identity, MALFORMED, State};

use super::executor::Executor;
use super::tree::Decode;
use crate::layout::Layout;
use crate::settings::Mismatch;
use crate::summary::Summary;
use crate::wire::{Reader, Writer};
use crate::{Error, FileProblem, MonteCarlo};
use file::Owned;
use std::collections::BTreeMap;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

pub(super) fn at(path: &Path) -> impl Fn(FileProblem) -> Error {
    move |problem| Error::File { path: path.to_owned(), problem }
}

/// What tells the model of a job from others. It is empty if the run trusts its label.
pub(super) fn probe<S: Summary>(
    run: &MonteCarlo,
    executor: &Executor<'_, S>,
) -> Result<Vec<f64>, Error> {
    if !run.files.probes() {
        return Ok(Vec::new());
    }
    let found =
        executor.job.estimate(&executor.job.worker()(executor.layout.block(0, executor.seed))?);
    Ok(found.map_or(Vec::new(), |found| vec![found.mean(), found.std_error()]))
}

/// Whether two probes are of different models.
pub(super) fn differ(own: &[f64], found: &[f64]) -> bool {
    // The slack lets through a closure whose last bits depend on the machine.
    let slack = 1e-9 * own.iter().filter(|x| x.is_finite()).map(|x| x.abs()).sum::<f64>();
    own.iter().zip(found).any(|(a, b)| (a - b).abs() > slack)
}

/// The body of a file, for a run that will not write to it.
pub(super) fn peek(path: &Path, identity: &Identity) -> Result<Vec<u8>, Error> {
    file::read(path).and_then(|bytes| Ok(identity.body(&bytes)?.to_vec())).map_err(at(path))
}

impl From<Mismatch> for FileProblem {
    fn from(Mismatch { setting, found, expected }: Mismatch) -> Self {
        Self::OtherSettings { setting, found, expected }
    }
}

impl Identity {
    /// The blocks of this shard.
    pub(super) fn blocks(&self, layout: &Layout) -> Range<u64> {
        layout.share(0..layout.blocks(), self.shard, self.shards)
    }

    fn check_same_run(&self, found: &Self) -> Result<(), FileProblem> {
        if let Some(mismatch) = self.settings.mismatch(&found.settings) {
            return Err(mismatch.into());
        }
        if differ(&self.probe, &found.probe) { Err(FileProblem::OtherProblem) } else { Ok(()) }
    }

    /// What follows the identity in a file that must be this very shard.
    fn body<'a>(&self, bytes: &'a [u8]) -> Result<&'a [u8], FileProblem> {
        let (found, rest) = format::open(bytes)?;
        self.check_same_run(&found)?;
        if (found.shard, found.shards) != (self.shard, self.shards) {
            let name = |identity: &Self| format!("{} of {}", identity.shard, identity.shards);
            let (setting, found, expected) = ("shard".to_owned(), name(&found), name(self));
            return Err(FileProblem::OtherSettings { setting, found, expected });
        }
        Ok(rest.rest())
    }

    /// The state of a run that is one job, from the body of its file.
    fn load<S: Summary>(
        &self,
        body: &[u8],
        layout: &Layout,
        decode: &Decode<'_, S>,
    ) -> Result<State<S>, FileProblem> {
        let state = State::<S>::decode(Reader::new(body), decode)?;
        let (done, all) = (state.done.blocks(), self.blocks(layout));
        (done.start == all.start && done.end <= all.end).then_some(state).ok_or(MALFORMED)
    }
}

/// The file in which a run, or a shard of it, keeps its state.
pub(super) struct Store {
    /// As the user spelt it.
    path: PathBuf,
    file: Owned,
    identity: Identity,
    interval: Duration,
    last_attempt: Instant,
    /// Where the blocks in the file end.
    saved: u64,
    /// The latest save that failed.
    pub(super) failure: Option<Error>,
}

impl Store {
    /// Takes the file for this process, and returns its body if it exists.
    pub(super) fn claim(
        path: &Path,
        identity: Identity,
        interval: Duration,
    ) -> Result<(Self, Option<Vec<u8>>), Error> {
        let file = Owned::claim(path).map_err(at(path))?;
        let body = match file.read().map_err(at(path))? {
            Some(bytes) => Some(identity.body(&bytes).map_err(at(path))?.to_vec()),
            None => None,
        };
        let (path, last_attempt) = (path.to_owned(), Instant::now());
        Ok((Self { path, file, identity, interval, last_attempt, saved: 0, failure: None }, body))
    }

    /// Takes the file of a run that is one job, and returns the state in it, or a fresh one.
    pub(super) fn open<S: Summary>(
        path: &Path,
        identity: Identity,
        layout: &Layout,
        decode: &Decode<'_, S>,
        interval: Duration,
    ) -> Result<(Self, State<S>), Error> {
        let (mut store, body) = Self::claim(path, identity, interval)?;
        let state = match body {
            Some(body) => store.identity.load(&body, layout, decode).map_err(at(path))?,
            None => State::starting_at(store.identity.blocks(layout).start),
        };
        store.saved = state.done.blocks().end;
        Ok((store, state))
    }

    pub(super) fn is_due(&self) -> bool {
        self.last_attempt.elapsed() >= self.interval
    }

    /// Returns whether the file now holds `state`.
    pub(super) fn save<S: Summary>(&mut self, state: &State<S>) -> bool {
        let end = state.done.blocks().end;
        if end != self.saved && self.write(&|out| state.encode(out)) {
            self.saved = end;
        }
        end == self.saved
    }

    /// Returns whether the file now has this body.
    pub(super) fn write(&mut self, body: &dyn Fn(&mut Writer)) -> bool {
        let outcome = self.file.replace(&format::encode(&self.identity, body));
        self.last_attempt = Instant::now();
        outcome.map_err(|problem| self.failure = Some(at(&self.path)(problem))).is_ok()
    }
}

/// The state of the whole run, from the files of all its shards in any order.
///
/// Each file is read twice, first for its place and then in its turn, so that only one is in memory.
pub(super) fn merge<S: Summary>(
    paths: &[PathBuf],
    mut identity: Identity,
    layout: &Layout,
    decode: &Decode<'_, S>,
) -> Result<State<S>, Error> {
    let mut places: BTreeMap<u64, &PathBuf> = BTreeMap::new();
    for path in paths {
        let bytes = file::read(path).map_err(at(path))?;
        let (found, _) = format::open(&bytes).map_err(at(path))?;
        identity.check_same_run(&found).map_err(at(path))?;
        if places.is_empty() {
            identity.shards = found.shards;
        } else if found.shards != identity.shards {
            let (found, expected) = (found.shards.to_string(), identity.shards.to_string());
            let setting = "number of shards".to_owned();
            return Err(at(path)(FileProblem::OtherSettings { setting, found, expected }));
        }
        if let Some(other) = places.insert(found.shard, path) {
            let problem = FileProblem::DuplicateShard { index: found.shard, other: other.clone() };
            return Err(at(path)(problem));
        }
    }
    let (shards, count) = (identity.shards, identity.shards - places.len() as u64);
    if count > 0 {
        let first = (0..shards).filter(|index| !places.contains_key(index)).take(100).collect();
        return Err(Error::MissingShards { first, count, shards });
    }

    let mut whole = State::starting_at(0);
    for (shard, path) in places {
        identity.shard = shard;
        let bytes = file::read(path).map_err(at(path))?;
        let body = identity.body(&bytes).map_err(at(path))?;
        let part = identity.load(body, layout, decode).map_err(at(path))?.done;
        if part.blocks() != identity.blocks(layout) {
            let done = layout.samples(part.blocks());
            let total = layout.samples(identity.blocks(layout));
            return Err(at(path)(FileProblem::UnfinishedShard { index: shard, done, total }));
        }
        whole.done.append(part);
    }
    Ok(whole)
}
