//! What ranks tell one another: summaries and errors, never samples.

use super::network::Message;
use crate::engine::coordinator::{Ending, Finished};
use crate::engine::probe::Candidate;
use crate::engine::tree::{Decode, Forest};
use crate::layout::Layout;
use crate::settings::Settings;
use crate::summary::Summary;
use crate::wire::{Reader, Writer};
use crate::{Error, StopReason, TracePoint};
use std::ops::Range;

/// The first of some ranks that was given a shard, with its index and their count. The others may
/// leave the files to rank 0.
pub(super) type Shard = Option<(u64, u64, u64)>;

/// Where some consecutive ranks stand, before a job and at the end of a session.
pub(super) enum Status {
    Ready { first_rank: u64, threads: u64, settings: Settings, shard: Shard },
    Leaving { first_rank: u64 },
    Failed(Error),
}

impl Status {
    pub(super) fn join(self, later: Self) -> Self {
        match (self, later) {
            (Self::Failed(error), _) | (_, Self::Failed(error)) => Self::Failed(error),
            (Self::Leaving { first_rank }, Self::Leaving { .. }) => Self::Leaving { first_rank },
            (Self::Leaving { first_rank: rank }, _) | (_, Self::Leaving { first_rank: rank }) => {
                let cause = "it finished while other ranks began another run".to_owned();
                Self::Failed(Error::Rank { rank, cause })
            }
            (
                Self::Ready { shard: Some((first_rank, index, count)), .. },
                Self::Ready { shard: Some((rank, other, others)), .. },
            ) if (index, count) != (other, others) => {
                let cause = format!(
                    "its shard is {other} of {others}, but {index} of {count} on rank {first_rank}"
                );
                Self::Failed(Error::Rank { rank, cause })
            }
            (
                Self::Ready { first_rank, threads, settings, shard },
                Self::Ready { first_rank: rank, threads: more, settings: found, shard: other },
            ) => match settings.mismatch(&found) {
                None => Self::Ready {
                    first_rank,
                    threads: threads.max(more),
                    settings,
                    shard: shard.or(other),
                },
                Some(mismatch) => {
                    let (name, found, own) = (mismatch.setting, mismatch.found, mismatch.expected);
                    let cause = format!("its `{name}` is {found}, but {own} on rank {first_rank}");
                    Self::Failed(Error::Rank { rank, cause })
                }
            },
        }
    }
}

impl Message for Status {
    type Context<'a> = ();

    fn encode(&self, out: &mut Writer) {
        match self {
            Self::Ready { first_rank, threads, settings, shard } => {
                [0, *first_rank, *threads].into_iter().for_each(|word| out.u64(word));
                settings.encode(out);
                out.list(shard.as_slice(), Summary::encode);
            }
            Self::Leaving { first_rank } => [1, *first_rank].into_iter().for_each(|w| out.u64(w)),
            Self::Failed(error) => encode_error(error, out),
        }
    }

    fn decode(input: &mut Reader<'_>, (): &()) -> Option<Self> {
        Some(match input.u64()? {
            0 => {
                let (first_rank, threads) = (input.u64()?, input.u64()?);
                Self::Ready {
                    first_rank,
                    threads,
                    settings: Settings::decode(input)?,
                    shard: input.list(Summary::decode)?.pop(),
                }
            }
            1 => Self::Leaving { first_rank: input.u64()? },
            tag => Self::Failed(decode_error(tag, input)?),
        })
    }

    fn failure(error: Error) -> Self {
        Self::Failed(error)
    }
}

/// What rank 0 tells the others.
pub(super) enum Command<S> {
    Compute(Range<u64>),
    Return(Result<Finished<S>, Error>),
}

impl<S: Summary> Message for Command<S> {
    type Context<'a> = Decode<'a, S>;

    fn encode(&self, out: &mut Writer) {
        match self {
            Self::Compute(blocks) => {
                [0, blocks.start, blocks.end].into_iter().for_each(|word| out.u64(word));
            }
            Self::Return(Ok(Finished { summary, ending })) => {
                out.u64(1);
                summary.encode(out);
                encode_reason(&ending.reason, out);
                out.list(&ending.trace, TracePoint::encode);
                out.u64(ending.missed_tolerance.into());
                out.list(ending.unsaved.as_slice(), |cause, out| out.bytes(cause.as_bytes()));
            }
            Self::Return(Err(error)) => encode_error(error, out),
        }
    }

    fn decode(input: &mut Reader<'_>, decode: &Decode<'_, S>) -> Option<Self> {
        Some(match input.u64()? {
            0 => Self::Compute(input.u64()?..input.u64()?),
            1 => Self::Return(Ok(Finished {
                summary: decode(input)?,
                ending: Ending {
                    reason: decode_reason(input)?,
                    trace: input.list(TracePoint::decode)?,
                    missed_tolerance: input.u64()? != 0,
                    unsaved: input.list(Reader::text)?.pop(),
                },
            })),
            tag => Self::failure(decode_error(tag, input)?),
        })
    }

    fn failure(error: Error) -> Self {
        Self::Return(Err(error))
    }
}

/// What some consecutive ranks did in a round.
pub(super) struct Report<S> {
    /// Consecutive blocks, cut at the milestones, up to the failure if there is one.
    pub(super) parts: Vec<Forest<S>>,
    pub(super) failure: Option<Error>,
    pub(super) limit: Option<StopReason>,
    /// The samples of those blocks that would make good probes.
    pub(super) candidates: Vec<Candidate>,
}

impl<S: Summary> Report<S> {
    pub(super) fn add(&mut self, layout: &Layout, blocks: Forest<S>) {
        match self.parts.last_mut() {
            Some(last) if !layout.is_milestone(blocks.blocks().start) => last.append(blocks),
            _ => self.parts.push(blocks),
        }
    }

    pub(super) fn join(mut self, later: Self, layout: &Layout) -> Self {
        if self.failure.is_none() {
            later.parts.into_iter().for_each(|blocks| self.add(layout, blocks));
            (self.failure, self.limit) = (later.failure, self.limit.or(later.limit));
            self.candidates.extend(later.candidates);
        }
        self
    }
}

impl<S: Summary> Message for Report<S> {
    type Context<'a> = Decode<'a, S>;

    fn encode(&self, out: &mut Writer) {
        out.list(&self.parts, Forest::encode);
        out.list(self.failure.as_slice(), encode_error);
        out.list(self.limit.as_slice(), encode_reason);
        out.list(&self.candidates, |own, out| {
            (own.column as u64, own.value, own.block, own.units).encode(out)
        });
    }

    fn decode(input: &mut Reader<'_>, decode: &Decode<'_, S>) -> Option<Self> {
        Some(Self {
            parts: input.list(|input| Forest::decode(input, decode))?,
            failure: input.list(|input| decode_error(input.u64()?, input))?.pop(),
            limit: input.list(decode_reason)?.pop(),
            candidates: input.list(|input| {
                let (column, value, block, units): (u64, _, _, _) = Summary::decode(input)?;
                Some(Candidate { column: column.try_into().ok()?, value, block, units })
            })?,
        })
    }

    fn failure(error: Error) -> Self {
        Self { parts: Vec::new(), failure: Some(error), limit: None, candidates: Vec::new() }
    }
}

impl Message for Result<Vec<u8>, Error> {
    type Context<'a> = ();

    fn encode(&self, out: &mut Writer) {
        match self {
            Ok(bytes) => {
                out.u64(0);
                out.bytes(bytes);
            }
            Err(error) => encode_error(error, out),
        }
    }

    fn decode(input: &mut Reader<'_>, (): &()) -> Option<Self> {
        Some(match input.u64()? {
            0 => Ok(input.bytes()?.to_vec()),
            tag => Err(decode_error(tag, input)?),
        })
    }

    fn failure(error: Error) -> Self {
        Err(error)
    }
}

const REASONS: [StopReason; 6] = [
    StopReason::SampleLimit,
    StopReason::Tolerance,
    StopReason::TimeLimit,
    StopReason::Cancelled,
    StopReason::Replayed,
    StopReason::Shard,
];

fn encode_reason(reason: &StopReason, out: &mut Writer) {
    out.u64(*reason as u64);
}

fn decode_reason(input: &mut Reader<'_>) -> Option<StopReason> {
    let code = input.u64()?;
    REASONS.into_iter().find(|&reason| reason as u64 == code)
}

/// The error as other ranks get it. A sample's error keeps its kind, and any other becomes text.
pub(super) fn for_others(error: &Error, rank: u64) -> Error {
    match error {
        Error::NonFinite { .. }
        | Error::Closure { .. }
        | Error::StepLimit { .. }
        | Error::Overflow
        | Error::Rank { .. } => error.clone(),
        _ => Error::Rank { rank, cause: error.to_string() },
    }
}

/// The first word tells an error from the other messages, which start with 0 or 1. Only rank 0
/// sends errors that have not been through [`for_others`].
fn encode_error(error: &Error, out: &mut Writer) {
    let (tag, number, bits, text) = match error {
        Error::NonFinite { sample, value } => (2, *sample, value.to_bits(), String::new()),
        Error::Closure { sample, source } => (3, *sample, 0, source.to_string()),
        Error::Overflow => (4, 0, 0, String::new()),
        Error::Rank { rank, cause } => (5, *rank, 0, cause.clone()),
        Error::StepLimit { sample, steps } => (6, *sample, *steps, String::new()),
        other => (5, 0, 0, other.to_string()),
    };
    [tag, number, bits].into_iter().for_each(|word| out.u64(word));
    out.bytes(text.as_bytes());
}

fn decode_error(tag: u64, input: &mut Reader<'_>) -> Option<Error> {
    let (number, bits, text) = (input.u64()?, input.u64()?, input.text()?);
    match tag {
        2 => Some(Error::NonFinite { sample: number, value: f64::from_bits(bits) }),
        3 => Some(Error::closure(number, text)),
        4 => Some(Error::Overflow),
        5 => Some(Error::Rank { rank: number, cause: text }),
        6 => Some(Error::StepLimit { sample: number, steps: bits }),
        _ => None,
    }
}
