//! What a run of rejection says about its target.

use special_fns::{exp, ln, sqrt};

/// The counts of one `try_fill`, and what follows from them. If no value was asked for, the rates
/// and estimates are NaN.
///
/// The tries for one value are geometric. A try succeeds with probability ∫f / (M·∫g), so the
/// acceptance rate also measures ∫f.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Report {
    pub(super) accepted: u64,
    pub(super) tries: u64,
    /// The logarithm of the area under the envelope.
    pub(super) ln_envelope: f64,
}

impl Report {
    /// The number of values drawn.
    pub fn accepted(&self) -> u64 {
        self.accepted
    }

    /// The number of proposals, the accepted ones included.
    pub fn tries(&self) -> u64 {
        self.tries
    }

    /// The tries for each value, on average.
    pub fn mean_tries(&self) -> f64 {
        self.tries as f64 / self.accepted as f64
    }

    /// The share of the proposals that was accepted.
    pub fn acceptance_rate(&self) -> f64 {
        self.accepted as f64 / self.tries as f64
    }

    /// The estimate of ∫f, or of the volume of a domain: the acceptance rate times the area under
    /// the envelope. If the proposal's density g is not normalised, it estimates ∫f / ∫g.
    ///
    /// For n values it is too large by a relative amount of about (1 − rate)/n on average.
    pub fn normalizing_constant(&self) -> f64 {
        exp(self.ln_normalizing_constant())
    }

    /// The standard error of [`normalizing_constant`](Self::normalizing_constant).
    pub fn std_error(&self) -> f64 {
        exp(self.ln_normalizing_constant() + ln(self.relative_error()))
    }

    /// The logarithm of the estimate, which stays finite where the estimate is out of range.
    pub fn ln_normalizing_constant(&self) -> f64 {
        self.ln_envelope + ln(self.acceptance_rate())
    }

    /// The standard error over the estimate, √((1 − rate)/n). It is also the standard error of the
    /// logarithm. One more rejection is counted than was seen, so that it is never 0.
    pub fn relative_error(&self) -> f64 {
        let rejection_rate = (self.tries - self.accepted + 1) as f64 / (self.tries + 1) as f64;
        if self.accepted == 0 { f64::NAN } else { sqrt(rejection_rate / self.accepted as f64) }
    }
}

/// Gathers accepted proposals into a buffer, with no branch on the verdict.
pub(super) struct Tally {
    pub(super) accepted: usize,
    tries: u64,
    /// The proposals rejected since the last one accepted.
    pub(super) streak: u64,
}

impl Tally {
    pub(super) fn new() -> Self {
        Self { accepted: 0, tries: 0, streak: 0 }
    }

    /// Writes `proposal` to the first open slot of `out`, where it stays if `is_accepted`.
    #[inline(always)]
    pub(super) fn offer<T>(&mut self, out: &mut [T], proposal: T, is_accepted: bool) {
        out[self.accepted] = proposal;
        self.accepted += usize::from(is_accepted);
        self.tries += 1;
        self.streak = core::hint::select_unpredictable(is_accepted, 0, self.streak + 1);
    }

    pub(super) fn report(&self, ln_envelope: f64) -> Report {
        Report { accepted: self.accepted as u64, tries: self.tries, ln_envelope }
    }
}
