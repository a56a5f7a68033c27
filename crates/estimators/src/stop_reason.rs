//! Why a run ended.

use std::fmt;

/// Why a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum StopReason {
    /// It took all its samples. If it had a tolerance, that was not met.
    SampleLimit,
    /// It met its tolerance.
    Tolerance,
    /// Its time ran out.
    TimeLimit,
    /// It was cancelled.
    Cancelled,
    /// A multilevel run reached its finest level, and the bias there is too large for its tolerance.
    LevelLimit,
    /// A multilevel run was precise enough, but more samples did not clear one of its warnings.
    Doubt,
    /// It was the replay of one sample.
    Replayed,
    /// It took all the samples of its shard, which are only a part of the run.
    Shard,
}

impl fmt::Display for StopReason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::SampleLimit => "all samples taken",
            Self::Tolerance => "tolerance met",
            Self::TimeLimit => "time limit reached",
            Self::Cancelled => "cancelled",
            Self::LevelLimit => "finest level reached",
            Self::Doubt => "stopped in doubt",
            Self::Replayed => "replay",
            Self::Shard => "shard complete",
        })
    }
}
