//! The settings that put a run into files.

use super::MonteCarlo;
use crate::Error;
use crate::error::RUN;
use dist_core::check;
use std::path::{Path, PathBuf};
use std::time::Duration;

#[derive(Clone, Debug)]
pub(crate) struct Files {
    pub(crate) label: Option<String>,
    /// Whether the label alone says which problem a file belongs to.
    pub(crate) trusts_label: bool,
    pub(crate) interval: Duration,
    checkpoint: Option<PathBuf>,
    shard: Option<(u64, u64, PathBuf)>,
    merge: Option<Vec<PathBuf>>,
}

/// What a run does with files.
pub(crate) enum FileUse<'a> {
    Checkpoint(&'a Path),
    Shard { index: u64, count: u64, path: &'a Path },
    Merge(&'a [PathBuf]),
}

impl Default for Files {
    fn default() -> Self {
        let interval = Duration::from_secs(60);
        let (label, trusts_label) = (None, false);
        Self { label, trusts_label, interval, checkpoint: None, shard: None, merge: None }
    }
}

impl Files {
    pub(crate) fn saves(&self) -> bool {
        self.checkpoint.is_some() || self.shard.is_some()
    }

    /// The index of the run's shard and their count, before [`usage`](Self::usage) has checked them.
    pub(crate) fn shard(&self) -> Option<(u64, u64)> {
        self.shard.as_ref().map(|&(index, count, _)| (index, count))
    }

    pub(crate) fn usage(&self) -> Result<Option<FileUse<'_>>, Error> {
        let clash = |what, with| Err(Error::Unsupported { what, with });
        match (&self.checkpoint, &self.shard, &self.merge) {
            (None, None, None) => Ok(None),
            (Some(path), None, None) => Ok(Some(FileUse::Checkpoint(path))),
            (None, &Some((index, count, ref path)), None) => {
                check::that(index < count, RUN, "the shard's index", index, "below their count")
                    .map_err(|error| error.with_limit(count))?;
                Ok(Some(FileUse::Shard { index, count, path }))
            }
            (None, None, Some(paths)) => {
                let count = paths.len();
                check::that(count > 0, RUN, "the number of shard files", count, "at least 1")?;
                Ok(Some(FileUse::Merge(paths)))
            }
            (Some(_), Some(_), _) => clash("a checkpoint", "a shard, whose file is its checkpoint"),
            (Some(_), _, Some(_)) => clash("a checkpoint", "merging shards"),
            (_, Some(_), Some(_)) => clash("a shard", "merging shards"),
        }
    }
}

impl FileUse<'_> {
    pub(crate) fn name(&self) -> &'static str {
        match self {
            Self::Checkpoint(_) => "a checkpoint",
            Self::Shard { .. } | Self::Merge(_) => "shards",
        }
    }
}

impl MonteCarlo {
    /// Names the problem, so that the files and ranks of another are refused. Put in it whatever
    /// the closure depends on: its parameters, its data and the version of its code.
    ///
    /// With a label or without, a file also records what the model gave on some of its samples,
    /// among them the most extreme, and a run that opens it evaluates those again. Ranks compare
    /// theirs likewise. That takes under 1% of the samples and catches most changes, but not all.
    pub fn label(mut self, label: impl Into<String>) -> Self {
        (self.files.label, self.files.trusts_label) = (Some(label.into()), false);
        self
    }

    /// Like [`label`](Self::label), without the comparison of samples: a file or a rank with this
    /// label and these settings is used, whatever the closure.
    ///
    /// It is for a closure whose values differ between machines by more than rounding, as those of
    /// a chaotic system can, and for merging shards where the closure cannot run.
    pub fn trusted_label(mut self, label: impl Into<String>) -> Self {
        (self.files.label, self.files.trusts_label) = (Some(label.into()), true);
        self
    }

    /// Resumes from this file if it exists, and saves the run there at intervals and when it stops,
    /// even by an error or a panic.
    ///
    /// The result has the same bits as that of a run that was never stopped. Threads, ranks and
    /// time limits may differ from one start to the next; set [`samples`](Self::samples) if only
    /// some starts have a time limit, which changes its default. The file stays when the run is
    /// complete, and the same call then returns its result. While the run lasts, it also uses the
    /// file's name with `.lock` and `.partial` added.
    ///
    /// A method returns [`Error::File`], and leaves the file as it is, if the file is damaged,
    /// belongs to another run or is in use. If a save fails, the run goes on and its estimate
    /// carries [`Warning::CheckpointFailed`](crate::Warning::CheckpointFailed).
    pub fn checkpoint(mut self, path: impl Into<PathBuf>) -> Self {
        self.files.checkpoint = Some(path.into());
        self
    }

    /// Sets the least time between two saves of a checkpoint or a shard. The default is a minute.
    pub fn checkpoint_interval(mut self, interval: Duration) -> Self {
        self.files.interval = interval;
        self
    }

    /// Makes a method compute only part `index` (from 0) of `count` parts of the run, into a file
    /// for [`merge_shards`](Self::merge_shards). The method returns the estimate of that part alone.
    ///
    /// The file is also the shard's [`checkpoint`](Self::checkpoint), but a failure of its last
    /// save is an error. There can be no more shards than blocks, and no tolerance.
    pub fn shard(mut self, index: u64, count: u64, path: impl Into<PathBuf>) -> Self {
        self.files.shard = Some((index, count, path.into()));
        self
    }

    /// Makes a method take its samples from the files of all the [`shard`](Self::shard)s of the
    /// same call, in any order. The result has the same bits as that of the run in one piece.
    ///
    /// The method returns [`Error::MissingShards`] if some are not there, and [`Error::File`] for
    /// one that is given twice, unfinished, damaged or from another run.
    pub fn merge_shards(mut self, paths: impl IntoIterator<Item: AsRef<Path>>) -> Self {
        self.files.merge = Some(paths.into_iter().map(|path| path.as_ref().to_owned()).collect());
        self
    }
}
