//! What timing a row gives, and how it is printed.

/// The times of one row, in nanoseconds for one unit of its work.
pub(crate) struct Timings {
    pub(crate) ours: f64,
    pub(crate) peers: Vec<PeerTime>,
}

pub(crate) struct PeerTime {
    pub(crate) name: &'static str,
    pub(crate) time: f64,
    pub(crate) target: Option<f64>,
}

impl Timings {
    pub(crate) fn fastest(&self) -> Option<&PeerTime> {
        self.peers.iter().min_by(|a, b| a.time.total_cmp(&b.time))
    }

    /// How many times faster than `peer` Ulam is, with the target beside it if that was missed.
    pub(crate) fn ratio(&self, peer: &PeerTime, target: Option<f64>) -> String {
        let ratio = peer.time / self.ours;
        match target {
            Some(target) if ratio < target => format!("**{} < {target}**", three_digits(ratio)),
            _ => three_digits(ratio),
        }
    }

    /// The cells for Ulam's time, the fastest peer, the ratio to it, and the ratio to each peer.
    pub(crate) fn cells(&self, target: Option<f64>) -> String {
        let fastest = self.fastest().map_or(" | ".to_owned(), |peer| {
            format!("{} {} | {}", peer.name, three_digits(peer.time), self.ratio(peer, target))
        });
        let each: Vec<_> = (self.peers.iter())
            .map(|peer| format!("{} {}", peer.name, self.ratio(peer, peer.target)))
            .collect();
        format!("{} | {fastest} | {}", three_digits(self.ours), each.join(", "))
    }
}

fn three_digits(x: f64) -> String {
    let decimals = (2.0 - x.log10().floor()).clamp(0.0, 2.0) as usize;
    format!("{x:.decimals$}")
}
