//! The tests of `prng`. The scripts in `../reference` say where the expected values come from.

mod analysis;
mod integers;
mod jumps;
mod known_answers;
mod seeds;
mod state;
mod textbook;
mod words;

use prng::Rng;
use prng::rand_core::{Infallible, TryRng, utils};

/// A number that fills 128 bits, shared with the scripts.
const BIG: u128 = 0x0123_4567_89ab_cdef_fedc_ba98_7654_3210;

/// Calls a generic function on each generator that has a `Seed`.
macro_rules! for_each_seedable {
    ($check:ident) => {
        $check::<prng::DefaultRng>();
        $check::<prng::Xoshiro256PlusPlus>();
        $check::<prng::SplitMix64>();
        $check::<prng::Pcg64>();
        $check::<prng::Pcg64Dxsm>();
        $check::<prng::Philox4x32>();
        $check::<prng::Mrg32k3a>();
        $check::<prng::Mt19937>();
        $check::<prng::Mt19937_64>();
        $check::<prng::Dsfmt19937>();
    };
}
use for_each_seedable;

/// A generator whose words come from a closure.
struct Scripted<F>(F);

impl<F: FnMut() -> u64> TryRng for Scripted<F> {
    type Error = Infallible;

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        Ok(self.0() as u32)
    }

    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        Ok(self.0())
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        utils::fill_bytes_via_next_word(bytes, || Ok(self.0()))
    }
}

fn words(rng: &mut impl Rng, count: usize) -> Vec<u64> {
    (0..count).map(|_| rng.next_u64()).collect()
}

/// The rows of a reference table, split into fields.
fn rows(table: &str) -> impl Iterator<Item = Vec<&str>> {
    table.lines().filter(|line| !line.starts_with('#')).map(|line| line.split(' ').collect())
}

#[track_caller]
fn message<T: std::fmt::Debug>(result: Result<T, prng::Error>) -> String {
    result.unwrap_err().to_string()
}

/// Whether counts are consistent with equal probabilities, at a false-alarm level below 10⁻⁶. The
/// bound on χ² is that of Laurent and Massart (2000).
fn is_flat(counts: &[u64]) -> bool {
    const LN_MILLION: f64 = 13.82;
    let mean = counts.iter().sum::<u64>() as f64 / counts.len() as f64;
    let squares: f64 = counts.iter().map(|&n| (n as f64 - mean) * (n as f64 - mean)).sum();
    let freedom = counts.len() as f64 - 1.0;
    squares / mean <= freedom + 2.0 * (freedom * LN_MILLION).sqrt() + 2.0 * LN_MILLION
}
