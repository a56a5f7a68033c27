//! What it takes to write a [`Statistic`] of your own.
//!
//! Say what to keep of a block of samples, and how two such summaries merge. The statistic then gets
//! threads, tolerances, checkpoints, shards and MPI, with the same bits under all of them.
//!
//! ```
//! use estimators::statistic::custom::{Batch, Schema, Settings, Statistic};
//! use estimators::{Error, Estimate, MonteCarlo, RunningMoments, model, statistic::Mean};
//!
//! /// The mean excess over a threshold, among the samples that pass it.
//! struct MeanExcess(f64);
//!
//! impl Statistic for MeanExcess {
//!     type Output = Estimate;
//!     type Summary = RunningMoments;
//!     type Accumulator = RunningMoments;
//!
//!     fn describe(&self, _: &Schema, settings: &mut Settings) {
//!         settings.add("statistic", "mean excess").floats("threshold", [self.0]);
//!     }
//!
//!     fn accumulator(&self, _: &Schema) -> RunningMoments {
//!         RunningMoments::new()
//!     }
//!
//!     fn add(&self, excesses: &mut RunningMoments, batch: &Batch<'_>) -> Result<(), Error> {
//!         excesses.extend(batch.values(0).iter().map(|x| x - self.0).filter(|&x| x > 0.0));
//!         Ok(())
//!     }
//!
//!     fn take_summary(&self, excesses: &mut RunningMoments) -> RunningMoments {
//!         std::mem::take(excesses)
//!     }
//!
//!     fn output(&self, _: &Schema, excesses: &RunningMoments) -> Result<Estimate, Error> {
//!         Estimate::from_moments(excesses)
//!     }
//!
//!     fn estimates<'a>(&self, output: &'a mut Estimate) -> Vec<&'a mut Estimate> {
//!         vec![output]
//!     }
//! }
//!
//! // An exponential law has no memory.
//! let waiting = model::lanes(|draw| draw.exponential());
//! let (mean, excess) = MonteCarlo::new(42).estimate(waiting, (Mean, MeanExcess(3.0)))?;
//! assert!((excess.mean() - mean.mean()).abs() < 4.0 * excess.std_error());
//! # Ok::<(), Error>(())
//! ```

pub use super::batch::Batch;
pub use super::interface::Statistic;
pub use super::schema::Schema;
pub use crate::settings::Settings;
pub use crate::summary::Summary;
pub use crate::tolerance::Tolerance;
pub use crate::wire::{Reader, Writer};
