//! The file that holds a checkpoint or a shard. A checkpoint is shard 0 of 1.
//!
//! The manual's page on run files gives the layout. The envelope (mark, version, length, checksum)
//! is the same in every version, so that an older reader can tell a newer file from a damaged one.

use super::evidence::Evidence;
use crate::engine::fingerprint::Fingerprint;
use crate::engine::tree::{Decode, Forest};
use crate::settings::Settings;
use crate::summary::Summary;
use crate::wire::{Reader, Writer};
use crate::{FileProblem, TracePoint};

const MARK: &[u8; 8] = b"ULAMRUN\n";
const VERSION: u64 = 2;

/// The mark, the version and the length of the whole file.
pub(super) const HEAD_LEN: usize = 24;
const CHECKSUM_LEN: usize = 4;

/// Which part of which run a file holds.
#[derive(Clone, Debug)]
pub(crate) struct Identity {
    pub(crate) settings: Settings,
    pub(crate) shard: u64,
    pub(crate) shards: u64,
}

/// The work done.
#[derive(Clone, Debug)]
pub(crate) struct State<S> {
    pub(crate) trace: Vec<TracePoint>,
    pub(crate) done: Forest<S>,
    /// Whether a merge has panicked, and left `done` without some of its blocks.
    pub(crate) is_torn: bool,
}

impl<S: Summary> State<S> {
    pub(crate) fn starting_at(block: u64) -> Self {
        Self { trace: Vec::new(), done: Forest::starting_at(block), is_torn: false }
    }

    pub(crate) fn append(&mut self, blocks: Forest<S>) {
        self.is_torn = true;
        self.done.append(blocks);
        self.is_torn = false;
    }

    pub(crate) fn encode(&self, out: &mut Writer) {
        out.list(&self.trace, TracePoint::encode);
        self.done.encode(out);
    }

    /// Reads the last bytes of a file's body.
    pub(crate) fn decode(
        mut input: Reader<'_>,
        decode: &Decode<'_, S>,
    ) -> Result<Self, FileProblem> {
        let state = (input.list(TracePoint::decode)).and_then(|trace| {
            Some(Self { trace, done: Forest::decode(&mut input, decode)?, is_torn: false })
        });
        state.filter(|_| input.is_empty()).ok_or(MALFORMED)
    }
}

pub(crate) const MALFORMED: FileProblem = damaged("its contents do not fit its settings");

const fn damaged(cause: &'static str) -> FileProblem {
    FileProblem::Damaged { cause }
}

pub(super) fn encode(
    identity: &Identity,
    fingerprint: &Fingerprint,
    body: &dyn Fn(&mut Writer),
) -> Vec<u8> {
    let mut out = Writer::default();
    identity.settings.encode(&mut out);
    fingerprint.encode(&mut out);
    out.u64(identity.shard);
    out.u64(identity.shards);
    body(&mut out);

    let body = out.into_bytes();
    let len = (HEAD_LEN + body.len() + CHECKSUM_LEN) as u64;
    let mut bytes = [&MARK[..], &VERSION.to_le_bytes(), &len.to_le_bytes(), &body].concat();
    bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
    bytes
}

/// Checks the first bytes of a file against its length, and returns its version.
pub(super) fn check_head(head: &[u8], file_len: u64) -> Result<u64, FileProblem> {
    if head.iter().zip(MARK).any(|(found, wanted)| found != wanted) {
        return Err(damaged("it does not begin as a checkpoint or a shard does"));
    }
    let mut input = Reader::new(head.get(MARK.len()..).unwrap_or_default());
    match (input.u64(), input.u64()) {
        (Some(version), Some(len)) if len == file_len => Ok(version),
        (_, Some(len)) if len < file_len => Err(damaged("it is longer than it says")),
        _ => Err(damaged("it is cut short")),
    }
}

/// Checks a whole file, and returns its identity, its evidence and the bytes of its state.
pub(super) fn open(bytes: &[u8]) -> Result<(Identity, Evidence, Reader<'_>), FileProblem> {
    let version = check_head(bytes, bytes.len() as u64)?;
    let (covered, checksum) = bytes.split_last_chunk().ok_or(MALFORMED)?;
    match (crc32fast::hash(covered) == u32::from_le_bytes(*checksum), version > VERSION) {
        (true, false) if version > 0 => {}
        (true, false) => return Err(MALFORMED),
        (true, true) => return Err(FileProblem::NewerFormat { found: version, known: VERSION }),
        (false, true) => {
            return Err(damaged("its checksum is wrong, and it claims a newer format"));
        }
        (false, false) => return Err(damaged("its checksum is wrong")),
    }
    let mut input = Reader::new(covered.get(HEAD_LEN..).ok_or(MALFORMED)?);
    let mut read = || {
        let settings = Settings::decode(&mut input)?;
        let evidence = match version {
            1 => Evidence::FirstBlock(input.f64s()?),
            _ => Evidence::Fingerprint(Fingerprint::decode(&mut input)?),
        };
        let (shard, shards) = (input.u64()?, input.u64()?);
        (shard < shards).then_some((Identity { settings, shard, shards }, evidence))
    };
    let (identity, evidence) = read().ok_or(MALFORMED)?;
    Ok((identity, evidence, input))
}
