//! The time during which a run may use a communicator.
//!
//! A communicator cannot leave its thread and a run can, so the run holds only a name for it.

use super::messages::{Status, for_others};
use super::network::Network;
use crate::run::SessionId;
use crate::{Error, MonteCarlo};
use mpi::traits::Communicator;
use std::any::Any;
use std::cell::{Cell, OnceCell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::rc::Rc;
use std::sync::atomic::{AtomicU64, Ordering};

pub(super) struct Session {
    id: SessionId,
    pub(super) network: Network,
    /// Why an exchange of status failed. Some ranks may have left since, so none talks again.
    broken: OnceCell<Error>,
    /// Whether a job is under way.
    pub(super) busy: Cell<bool>,
}

thread_local! {
    static SESSIONS: RefCell<Vec<Rc<Session>>> = const { RefCell::new(Vec::new()) };
}

impl Session {
    pub(super) fn find(id: SessionId) -> Result<Rc<Self>, Error> {
        let is_it = |session: &&Rc<Self>| session.id == id && !session.busy.get();
        let found = SESSIONS.with_borrow(|sessions| sessions.iter().find(is_it).cloned());
        found.ok_or(Error::Unsupported {
            what: "a run on a communicator",
            with: "a call from another thread, from inside a sample or after `on_communicator`",
        })
    }

    /// Tells all ranks where this one stands, and returns where they all do.
    pub(super) fn exchange_status(&self, own: Status) -> Result<Status, Error> {
        if let Some(error) = self.broken.get() {
            return Err(error.clone());
        }
        match self.network.broadcast(self.network.gather(own, &(), Status::join), &()) {
            Status::Failed(error) => Err(self.broken.get_or_init(|| error).clone()),
            status => Ok(status),
        }
    }
}

/// Holds a panic back until the other ranks have been told of it.
pub(super) struct Panics {
    rank: u64,
    payload: Option<Box<dyn Any + Send>>,
}

impl Panics {
    pub(super) fn new(network: &Network) -> Self {
        Self { rank: network.rank(), payload: None }
    }

    pub(super) fn catch<T>(&mut self, work: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
        // The panic goes on in the end, so nothing that it broke is used again.
        catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|payload| {
            let text = payload.downcast_ref::<String>().map(String::as_str);
            let text = text.or(payload.downcast_ref::<&str>().copied()).unwrap_or("no message");
            let cause = format!("it panicked: {text}");
            self.payload.get_or_insert(payload);
            Err(Error::Rank { rank: self.rank, cause })
        })
    }

    pub(super) fn resume(self) {
        if let Some(payload) = self.payload {
            resume_unwind(payload);
        }
    }
}

impl MonteCarlo {
    /// Gives `work` this run, spread over the ranks of an MPI communicator. Needs the feature `mpi`.
    ///
    /// Every rank must call this, and call the same methods on the run that `work` is given. Each
    /// gets the same results, with the bits of the run on one thread. Only the calling thread uses
    /// MPI, so `Threading::Funneled` is enough; `Threading::Single` allows only `threads(1)`.
    /// Observers and files are those of rank 0, while a time limit or a cancellation on any rank
    /// stops them all, within about a second or a few blocks.
    ///
    /// ```no_run
    /// use estimators::{MonteCarlo, mpi};
    ///
    /// let (universe, _) = mpi::initialize_with_threading(mpi::Threading::Funneled).unwrap();
    /// let run = MonteCarlo::new(42).abs_tolerance(1e-5);
    /// let third = run.on_communicator(&universe.world(), |run| {
    ///     run.integrate([(0.0, 1.0)], |[x]| x * x)
    /// })?;
    /// # Ok::<(), estimators::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `work` fails on any rank, it fails on all. The error of a sample is the same everywhere,
    /// though a closure's own error arrives as text. Any other error of another rank, its panic, or
    /// a difference in settings, shards or [models](Self::label) is an [`Error::Rank`].
    ///
    /// # Panics
    /// If `work` does on this rank, once the others have been told.
    pub fn on_communicator<T>(
        &self,
        communicator: &impl Communicator,
        work: impl FnOnce(&MonteCarlo) -> Result<T, Error>,
    ) -> Result<T, Error> {
        static NEXT_ID: AtomicU64 = AtomicU64::new(0);
        let network = Network::new(communicator);
        let id =
            SessionId { number: NEXT_ID.fetch_add(1, Ordering::Relaxed), ranks: network.size() };
        let (rank, mut panics) = (network.rank(), Panics::new(&network));
        let session = Rc::new(Session { id, network, broken: OnceCell::new(), busy: false.into() });

        let mut run = self.clone();
        run.session = Some(id);
        if rank != 0 {
            run.observers.clear();
        }
        SESSIONS.with_borrow_mut(|sessions| sessions.push(Rc::clone(&session)));
        let result = panics.catch(|| work(&run));
        SESSIONS.with_borrow_mut(Vec::pop);

        let verdict = session.exchange_status(match &result {
            Ok(_) => Status::Leaving { first_rank: rank },
            Err(error) => Status::Failed(for_others(error, rank)),
        });
        panics.resume();
        result.and_then(|value| verdict.map(|_| value))
    }
}
