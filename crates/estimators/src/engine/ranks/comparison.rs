//! Checks that all ranks have the same model, before rank 0 takes what they computed.

use super::messages::for_others;
use super::network::Network;
use super::session::Panics;
use crate::Error;
use crate::engine::executor::Executor;
use crate::engine::fingerprint::Fingerprint;
use crate::summary::Summary;
use crate::wire::{Reader, Writer};
use std::ops::Range;

/// What the ranks have agreed on so far. Only rank 0 keeps it.
pub(super) struct Comparison(Option<Fingerprint>);

impl Comparison {
    pub(super) fn new(network: &Network) -> Self {
        Self((network.size() > 1).then(Fingerprint::default))
    }

    /// Rank 0 evaluates new probes among the blocks `done`, which only it knows, and the others check
    /// them. Every rank must call this, and rank 0 gets the verdict.
    pub(super) fn check<S: Summary>(
        &mut self,
        network: &Network,
        executor: &Executor<'_, S>,
        done: Option<Range<u64>>,
        panics: &mut Panics,
    ) -> Result<(), Error> {
        let (rank, mut addition) = (network.rank(), Fingerprint::default());
        let own = done.map(|done| {
            panics.catch(|| {
                let mut out = Writer::default();
                if let Some(agreed) = self.0.as_ref().filter(|_| !done.is_empty()) {
                    addition = agreed.addition(executor, done)?;
                }
                if !addition.is_empty() {
                    addition.encode(&mut out);
                }
                Ok(out.into_bytes())
            })
        });
        let bytes = match network.broadcast(own, &()) {
            Ok(bytes) if !bytes.is_empty() => bytes,
            nothing => return nothing.map(drop),
        };

        // Each rank answers with no bytes, or with its own number if it differs.
        let own = panics.catch(|| {
            let found = Fingerprint::decode(&mut Reader::new(&bytes));
            let agrees = rank == 0 || found.map_or(Ok(false), |found| found.matches(executor))?;
            Ok(if agrees { Vec::new() } else { rank.to_le_bytes().to_vec() })
        });
        let own = own.map_err(|error| for_others(&error, rank));
        let first = |own: Result<Vec<u8>, Error>, later: Result<Vec<u8>, Error>| {
            own.and_then(|own| later.map(|later| if own.is_empty() { later } else { own }))
        };
        let Some(answer) = network.gather(own, &(), first) else { return Ok(()) };
        match Reader::new(&answer?).u64() {
            None => self.0.iter_mut().for_each(|agreed| agreed.append(&addition)),
            // A closure with randomness of its own differs even from itself, and cannot be compared.
            Some(_) if !panics.catch(|| addition.matches(executor))? => self.0 = None,
            Some(rank) => {
                let cause = "its model gives other values than that of rank 0".to_owned();
                return Err(Error::Rank { rank, cause });
            }
        }
        Ok(())
    }
}
