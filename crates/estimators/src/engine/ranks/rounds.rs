//! A job in rounds: rank 0 names some blocks, each rank computes its share, and rank 0 takes them.
//!
//! The length of a round follows the clock. That changes no result, since summaries are cut at the
//! same milestones and merge in the same tree as on one thread.

use super::comparison::Comparison;
use super::messages::{Command, Report, Status, for_others};
use super::network::{Message, Network};
use super::session::{Panics, Session};
use crate::Error;
use crate::engine::coordinator::{Coordinator, Finished};
use crate::engine::executor::Executor;
use crate::engine::limits::Limits;
use crate::layout::Layout;
use crate::run::SessionId;
use crate::summary::Summary;
use crate::wire::Reader;
use mpi::Threading;
use std::ops::{ControlFlow, Range};
use std::time::{Duration, Instant};

/// Long beside the milliseconds that an exchange takes, and short beside a user's patience.
const ROUND_TIME: Duration = Duration::from_secs(1);

/// The least work in a round, so that every thread has some.
const BLOCKS_PER_THREAD: u64 = 2;

pub(crate) fn coordinate<S: Summary>(
    session: SessionId,
    shard: Option<(u64, u64)>,
    executor: &Executor<'_, S>,
    limits: &Limits,
    coordinator: &mut dyn Coordinator<S>,
) -> Result<Finished<S>, Error> {
    let session = Session::find(session)?;
    let (network, threads) = (&session.network, executor.thread_count() as u64);
    let rank = network.rank();
    let own = if threads > 1 && mpi::environment::threading_support() == Threading::Single {
        let cause = format!(
            "it has {threads} threads, but MPI was initialized for one: \
             ask for `Threading::Funneled`, or set `threads(1)`"
        );
        Status::Failed(Error::Rank { rank, cause })
    } else {
        let shard = shard.map(|(index, count)| (rank, index, count));
        Status::Ready { first_rank: rank, threads, settings: coordinator.settings(), shard }
    };
    let most_threads = match session.exchange_status(own)? {
        Status::Ready { threads, .. } => threads,
        _ => threads,
    };

    let (mut panics, mut comparison) = (Panics::new(network), Comparison::new(network));
    let least = BLOCKS_PER_THREAD * most_threads * network.size();
    let mut rounds = Rounds { layout: executor.layout, left: 0..0, least, last: None };
    session.busy.set(true);
    let mut command = (network.rank() == 0).then(|| {
        panics.catch(|| {
            rounds.left = coordinator.begin()?;
            Ok(rounds
                .next(limits)
                .map_or_else(|| Command::Return(coordinator.end(Ok(None))), Command::Compute))
        })
    });
    let decode = |input: &mut Reader<'_>| executor.job.decode(input);
    let mut first_block = None;
    let result = loop {
        match network
            .broadcast(command.map(|command| command.unwrap_or_else(Command::failure)), &decode)
        {
            Command::Return(result) => break result,
            Command::Compute(blocks) => {
                let first = *first_block.get_or_insert(blocks.start);
                let own = compute_share(network, executor, blocks, limits, &mut panics);
                let mut all =
                    network.gather(own, &decode, |own, later| own.join(later, &executor.layout));
                let done = all.as_ref().map(|all| {
                    executor.candidates.iter().for_each(|own| own.extend(&all.candidates));
                    first..all.parts.last().map_or(first, |last| last.blocks().end)
                });
                let verdict = comparison.check(network, executor, done, &mut panics);
                if let (Some(all), Err(error)) = (&mut all, verdict) {
                    all.parts.clear();
                    all.failure.get_or_insert(error);
                }
                command =
                    all.map(|all| conclude(all, &mut rounds, limits, coordinator, &mut panics));
            }
        }
    };
    session.busy.set(false);
    panics.resume();
    result
}

/// A share is computed whole, whatever the limits: a gap would waste the shares after it.
fn compute_share<S: Summary>(
    network: &Network,
    executor: &Executor<'_, S>,
    round: Range<u64>,
    limits: &Limits,
    panics: &mut Panics,
) -> Report<S> {
    let share = executor.layout.share(round, network.rank(), network.size());
    let mut report =
        Report { parts: Vec::new(), failure: None, limit: None, candidates: Vec::new() };
    let outcome = panics.catch(|| {
        executor.compute(share.clone(), &Limits::default(), &mut |blocks| {
            report.add(&executor.layout, blocks);
            ControlFlow::Continue(())
        })
    });
    let failure = outcome.err().map(|error| for_others(&error, network.rank()));
    // Rank 0 has its own already.
    if let Some(candidates) = executor.candidates.as_ref().filter(|_| network.rank() > 0) {
        report.candidates = candidates.ranked(&share).into_iter().map(|(own, _)| own).collect();
    }
    Report { failure, limit: limits.reached(), ..report }
}

/// What rank 0 makes of a round.
fn conclude<S: Summary>(
    report: Report<S>,
    rounds: &mut Rounds,
    limits: &Limits,
    coordinator: &mut dyn Coordinator<S>,
    panics: &mut Panics,
) -> Result<Command<S>, Error> {
    let accept = |blocks| coordinator.accept(blocks).is_break();
    let satisfied = panics.catch(|| Ok(report.parts.into_iter().any(accept)));
    let outcome = match (satisfied, report.failure, report.limit, rounds.next(limits)) {
        (Ok(true), ..) => Ok(None),
        (Err(error), ..) | (_, Some(error), ..) => Err(error),
        (_, None, None, Some(blocks)) => return Ok(Command::Compute(blocks)),
        // A limit counts after the last block too: an adaptive method may have more jobs to come.
        (_, None, limit, _) => Ok(limit),
    };
    panics.catch(|| Ok(Command::Return(coordinator.end(outcome))))
}

/// Cuts the blocks into rounds.
struct Rounds {
    layout: Layout,
    left: Range<u64>,
    /// The fewest blocks in a round.
    least: u64,
    /// When the last round began, and its units.
    last: Option<(Instant, u64)>,
}

impl Rounds {
    fn next(&mut self, limits: &Limits) -> Option<Range<u64>> {
        let start = self.left.clone().next()?;
        let first = self.layout.start(start);
        let units = self.last.map_or(0, |(began, units)| {
            let time = limits.time_left().map_or(ROUND_TIME, |left| left.min(ROUND_TIME));
            // Slow growth bounds the work that is thrown away when a tolerance is met.
            (units as f64 * time.div_duration_f64(began.elapsed()).min(1.5)) as u64
        });
        let by_time =
            self.layout.block_of(first.saturating_add(units).min(self.layout.units() - 1));
        let end = (by_time + 1).max(start.saturating_add(self.least)).min(self.left.end);
        self.left.start = end;
        self.last = Some((Instant::now(), self.layout.start(end) - first));
        Some(start..end)
    }
}
