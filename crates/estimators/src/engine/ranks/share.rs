//! Bytes that only rank 0 can make, such as the state in a checkpoint.

use super::messages::Status;
use super::session::{Panics, Session};
use crate::Error;
use crate::run::SessionId;
use crate::settings::Settings;

/// Calls `work` on rank 0, and gives every rank its result.
pub(crate) fn share(
    session: SessionId,
    settings: Settings,
    work: impl FnOnce() -> Result<Vec<u8>, Error>,
) -> Result<Vec<u8>, Error> {
    let session = Session::find(session)?;
    let network = &session.network;
    session.exchange_status(Status::Ready {
        first_rank: network.rank(),
        threads: 1,
        settings,
        shard: None,
    })?;
    let mut panics = Panics::new(network);
    session.busy.set(true);
    let result = network.broadcast((network.rank() == 0).then(|| panics.catch(work)), &());
    session.busy.set(false);
    panics.resume();
    result
}
