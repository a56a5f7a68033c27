//! The two ways in which ranks talk.

use crate::Error;
use crate::wire::{Reader, Writer};
use mpi::topology::SimpleCommunicator;
use mpi::traits::{Communicator, Destination, Root, Source};

/// Messages go in pieces of this many bytes, since MPI counts in 32 bits. A shorter piece, which may
/// be empty, ends a message.
const PIECE: usize = 1 << 20;

pub(super) trait Message: Sized {
    /// What it takes to read one.
    type Context<'a>: ?Sized;

    fn encode(&self, out: &mut Writer);
    fn decode(input: &mut Reader<'_>, context: &Self::Context<'_>) -> Option<Self>;

    /// The message that says only that something failed.
    fn failure(error: Error) -> Self;
}

/// A private copy of the user's communicator, so that no message of ours meets one of theirs.
pub(super) struct Network(SimpleCommunicator);

impl Network {
    pub(super) fn new(communicator: &impl Communicator) -> Self {
        Self(communicator.duplicate())
    }

    pub(super) fn rank(&self) -> u64 {
        self.0.rank() as u64
    }

    pub(super) fn size(&self) -> u64 {
        self.0.size() as u64
    }

    /// Folds the ranks' messages in their order, up a binomial tree. Only rank 0 gets the result.
    pub(super) fn gather<M: Message>(
        &self,
        mut own: M,
        context: &M::Context<'_>,
        join: impl Fn(M, M) -> M,
    ) -> Option<M> {
        let rank = self.rank();
        for step in (0..).map(|height| 1 << height).take_while(|&step| step < self.size()) {
            if rank & step != 0 {
                self.send(&to_bytes(&own), rank - step);
                return None;
            }
            if rank + step < self.size() {
                own = join(own, from_bytes(&self.receive(rank + step), context, rank + step));
            }
        }
        Some(own)
    }

    /// Gives every rank the message of rank 0, which is the only one to have one.
    pub(super) fn broadcast<M: Message>(&self, message: Option<M>, context: &M::Context<'_>) -> M {
        let root = self.0.process_at_rank(0);
        let mut bytes = message.as_ref().map(to_bytes).unwrap_or_default();
        let mut len = bytes.len() as u64;
        root.broadcast_into(&mut len);
        bytes.resize(len as usize, 0);
        bytes.chunks_mut(PIECE).for_each(|piece| root.broadcast_into(piece));
        message.unwrap_or_else(|| from_bytes(&bytes, context, 0))
    }

    fn send(&self, bytes: &[u8], to: u64) {
        let (whole, rest) = bytes.split_at(bytes.len() / PIECE * PIECE);
        let receiver = self.0.process_at_rank(to as i32);
        whole.chunks(PIECE).chain([rest]).for_each(|piece| receiver.send(piece));
    }

    fn receive(&self, from: u64) -> Vec<u8> {
        let (sender, mut bytes) = (self.0.process_at_rank(from as i32), Vec::new());
        loop {
            let (piece, _) = sender.receive_vec::<u8>();
            bytes.extend(&piece);
            if piece.len() < PIECE {
                return bytes;
            }
        }
    }
}

fn to_bytes(message: &impl Message) -> Vec<u8> {
    let mut out = Writer::default();
    message.encode(&mut out);
    out.into_bytes()
}

fn from_bytes<M: Message>(bytes: &[u8], context: &M::Context<'_>, rank: u64) -> M {
    M::decode(&mut Reader::new(bytes), context).unwrap_or_else(|| {
        let cause = "its message cannot be read: do all ranks run one program?".to_owned();
        M::failure(Error::Rank { rank, cause })
    })
}
