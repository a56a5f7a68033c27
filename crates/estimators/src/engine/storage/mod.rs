//! Checkpoints and shards: parts of a run, in files.

mod evidence;
mod file;
mod format;
mod history;

pub(super) use evidence::{Evidence, Verifier};
pub(super) use format::{Identity, MALFORMED, State};
pub(super) use history::{History, PastJob};

use super::fingerprint::Fingerprint;
use super::tree::Decode;
use crate::clock::Stopwatch;
use crate::layout::Layout;
use crate::settings::Mismatch;
use crate::summary::Summary;
use crate::wire::{Reader, Writer};
use crate::{Error, FileProblem};
use file::Owned;
use std::collections::BTreeMap;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::time::Duration;

pub(super) fn at(path: &Path) -> impl Fn(FileProblem) -> Error {
    move |problem| Error::File { path: path.to_owned(), problem }
}

/// What a file holds besides its identity.
pub(super) struct Contents {
    pub(super) evidence: Evidence,
    pub(super) body: Vec<u8>,
}

/// The contents of a file, for a run that will not write to it.
pub(super) fn peek(path: &Path, identity: &Identity) -> Result<Contents, Error> {
    file::read(path).and_then(|bytes| identity.contents(&bytes)).map_err(at(path))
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
        self.settings.mismatch(&found.settings).map_or(Ok(()), |mismatch| Err(mismatch.into()))
    }

    /// The contents of a file that must be this very shard.
    fn contents(&self, bytes: &[u8]) -> Result<Contents, FileProblem> {
        let (found, evidence, rest) = format::open(bytes)?;
        self.check_same_run(&found)?;
        if (found.shard, found.shards) != (self.shard, self.shards) {
            let name = |identity: &Self| format!("{} of {}", identity.shard, identity.shards);
            let (setting, found, expected) = ("shard".to_owned(), name(&found), name(self));
            return Err(FileProblem::OtherSettings { setting, found, expected });
        }
        Ok(Contents { evidence, body: rest.rest().to_vec() })
    }

    /// The state of a run that is one job, from the body of its file.
    pub(super) fn load<S: Summary>(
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
    since_attempt: Stopwatch,
    /// The latest save that failed.
    pub(super) failure: Option<Error>,
}

impl Store {
    /// Takes the file for this process, and returns its contents if it exists.
    pub(super) fn claim(
        path: &Path,
        identity: Identity,
        interval: Duration,
    ) -> Result<(Self, Option<Contents>), Error> {
        let file = Owned::claim(path).map_err(at(path))?;
        let bytes = file.read().map_err(at(path))?;
        let contents =
            bytes.map(|bytes| identity.contents(&bytes)).transpose().map_err(at(path))?;
        let (path, since_attempt) = (path.to_owned(), Stopwatch::start());
        Ok((Self { path, file, identity, interval, since_attempt, failure: None }, contents))
    }

    pub(super) fn is_due(&self) -> bool {
        self.since_attempt.elapsed() >= self.interval
    }

    /// Returns whether the file now has this body.
    pub(super) fn write(&mut self, fingerprint: &Fingerprint, body: &dyn Fn(&mut Writer)) -> bool {
        let outcome = self.file.replace(&format::encode(&self.identity, fingerprint, body));
        self.since_attempt = Stopwatch::start();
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
    mut verifier: Verifier<'_, S>,
) -> Result<State<S>, Error> {
    let mut places: BTreeMap<u64, &PathBuf> = BTreeMap::new();
    for path in paths {
        let bytes = file::read(path).map_err(at(path))?;
        let (found, ..) = format::open(&bytes).map_err(at(path))?;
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
        let Contents { evidence, body } = peek(path, &identity)?;
        verifier.verify(path, evidence)?;
        let part = identity.load(&body, layout, decode).map_err(at(path))?.done;
        if part.blocks() != identity.blocks(layout) {
            let done = layout.samples(part.blocks());
            let total = layout.samples(identity.blocks(layout));
            return Err(at(path)(FileProblem::UnfinishedShard { index: shard, done, total }));
        }
        whole.done.append(part);
    }
    Ok(whole)
}
