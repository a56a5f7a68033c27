//! The fingerprints of a plan: that of its current job, and those of a few jobs before.
//!
//! The current job may have only just begun, or may be one level of many.

use crate::engine::fingerprint::Fingerprint;
use crate::wire::{Reader, Writer};

/// A job that is over.
#[derive(Clone, Debug)]
pub(crate) struct PastJob {
    /// Jobs of one kind sample the model alike, so one of them is kept.
    pub(crate) kind: u64,
    pub(crate) samples: u64,
    /// The state of the plan that names the job.
    pub(crate) state: Vec<u8>,
    pub(crate) fingerprint: Fingerprint,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct History {
    pub(crate) current: Fingerprint,
    pub(crate) past: Vec<PastJob>,
}

impl History {
    /// Ends the current job, and keeps it if it is the longest of its kind.
    pub(crate) fn close(&mut self, kind: u64, samples: u64, encode: impl FnOnce(&mut Writer)) {
        let fingerprint = std::mem::take(&mut self.current);
        let is_longest = self.past.iter().all(|job| job.kind != kind || job.samples < samples);
        if is_longest && !fingerprint.is_empty() {
            let mut state = Writer::default();
            encode(&mut state);
            self.past.retain(|job| job.kind != kind);
            self.past.push(PastJob { kind, samples, state: state.into_bytes(), fingerprint });
        }
    }
}

impl PastJob {
    pub(crate) fn encode(&self, out: &mut Writer) {
        out.u64(self.kind);
        out.u64(self.samples);
        out.bytes(&self.state);
        self.fingerprint.encode(out);
    }

    pub(crate) fn decode(input: &mut Reader<'_>) -> Option<Self> {
        let (kind, samples, state) = (input.u64()?, input.u64()?, input.bytes()?.to_vec());
        Some(Self { kind, samples, state, fingerprint: Fingerprint::decode(input)? })
    }
}
