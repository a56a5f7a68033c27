use super::power_sum::{integral, power_sum};
use super::{round, search};
use crate::coin;
use crate::limits::MAX_ITEMS;
use crate::stages::staged_sampler;
use crate::tail::{Tail, functions};
use dist_core::retry::{PrivateStream, each_flagged};
use dist_core::{Moments, ParameterError, Support, check};
use prng::bulk::{CHUNK_LEN, Chunk};
use prng::simd::vectorize_into;
use prng::to_uniform_open;
use special_fns::{exp_unchecked, ln, ln_1p, ln_unchecked, pow};

/// Zipf's law on the ranks 1, …, `n`, with P(k) proportional to k^−`s`. One word for each value.
///
/// It is drawn by rejection under the curve x^−s, as by Hörmann and Derflinger (1996), with a test
/// that does not cancel at large ranks. At least 98% of the tries stand. A try is a function of one
/// uniform value of 52 bits, so the chance of a single rank can be off by about 10⁻¹⁴.
///
/// ```
/// use dist_rejection::{Mass, Zipf};
///
/// let law = Zipf::new(1_000_000, 1.0)?;
/// assert!((law.pmf(1) / law.pmf(10) - 10.0).abs() < 1e-12);
/// # Ok::<(), dist_rejection::ParameterError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Zipf {
    n: f64,
    s: f64,
    /// The envelope gives rank 1 its own weight, and rank k the area under the curve from k − ½ to
    /// k + ½. In units of 1.5^(1 − s)/(1 − s), these are the weight of rank 1 and that of all ranks.
    first: f64,
    total: f64,
    /// 1/(1 − s).
    root: f64,
    /// Rank k is refused with a probability below this over k².
    squeeze: f64,
}

impl Zipf {
    /// The law on `n` ranks with the exponent `s`. With `s` 0 it is uniform.
    ///
    /// # Errors
    /// Unless `n` is between 1 and 10¹², and `s` between 0 and 1,000.
    #[inline]
    pub fn new(n: u64, s: f64) -> Result<Self, ParameterError> {
        const LN_1_5: f64 = 0.4054651081081644;
        let n = check::within("Zipf", "n", n, 1, MAX_ITEMS)? as f64;
        let s = check::within("Zipf", "s", s, 0.0, 1000.0)?;
        // At 1e-30 the formulas give their limits for s = 1, to all digits.
        let power = if s == 1.0 { 1e-30 } else { 1.0 - s };
        let first = power * exp_unchecked(-power * LN_1_5);
        let total = first + special_fns::exp_m1(power * ln_unchecked((n + 0.5) / 1.5));
        // The chance of refusal nears s·(s + 1)/24k² for large k, and is at most 2% more at k = 2.
        Ok(Self { n, s, first, total, root: 1.0 / power, squeeze: s * (s + 1.0) * (1.0 / 23.0) })
    }

    /// The number of ranks.
    pub fn ranks(&self) -> u64 {
        self.n as u64
    }

    /// The exponent.
    pub fn exponent(&self) -> f64 {
        self.s
    }

    /// The rank under the envelope at the level `u`. Rounding can carry it past `n`.
    #[inline(always)]
    fn propose(&self, u: f64) -> f64 {
        let area = u * self.total - self.first;
        let rank = round(1.5 * exp_unchecked(self.root * ln_1p(area))).0;
        let rank = if area > -1.0 { rank } else { f64::INFINITY };
        if area * self.root < 0.0 { 1.0 } else { rank }
    }

    /// Whether a uniform of at least `coin` is sure to accept `rank`.
    #[inline(always)]
    fn is_sure(&self, rank: f64, coin: f64) -> bool {
        (rank == 1.0) | ((rank <= self.n) & (coin * rank * rank >= self.squeeze))
    }

    /// The area under the curve around `rank`, over the curve's height there.
    fn cover(&self, rank: f64) -> f64 {
        let side = |offset: f64| integral(1.0 - self.s, ln_1p(offset / rank));
        rank * (side(0.5) - side(-0.5))
    }

    #[cold]
    fn retry(&self, mut rank: f64, word: u64) -> u64 {
        let mut stream = PrivateStream::new([word]);
        let mut coin = coin::fine(word, &mut stream);
        while !(self.is_sure(rank, coin)
            || rank <= self.n && (1.0 - coin) * self.cover(rank) <= 1.0)
        {
            let [first, second] = stream.words();
            (rank, coin) = (self.propose(to_uniform_open(first)), to_uniform_open(second));
        }
        rank as u64
    }

    #[inline(always)]
    fn value(&self, [word]: [u64; 1]) -> u64 {
        let rank = self.propose(to_uniform_open(word));
        if self.is_sure(rank, coin::coarse(word)) { round(rank).1 } else { self.retry(rank, word) }
    }

    #[inline(never)]
    fn values(&self, chunk: Chunk<'_, 1>, out: &mut [u64]) {
        let law = *self;
        vectorize_into(
            chunk.as_bytes(),
            out,
            #[inline(always)]
            move |bytes, out| {
                let mut unsure = [0; CHUNK_LEN];
                for ((slot, flag), [word]) in out.iter_mut().zip(&mut unsure).zip(bytes) {
                    let word = u64::from_le_bytes(*word);
                    let rank = law.propose(to_uniform_open(word));
                    let sure = law.is_sure(rank, coin::coarse(word));
                    (*slot, *flag) =
                        (if sure { round(rank).1 } else { rank.to_bits() }, u8::from(!sure));
                }
                each_flagged(&unsure, out.len(), |i| {
                    out[i] = self.retry(f64::from_bits(out[i]), chunk.get(i)[0]);
                });
            },
        );
    }

    /// The sum of k^(`order` − s) over the ranks from 2 on.
    fn moment_after_first(&self, order: f64) -> f64 {
        pow(2.0, order - self.s) * power_sum(self.s - order, 2, self.ranks())
    }

    fn ln_total(&self) -> f64 {
        ln_1p(self.moment_after_first(0.0))
    }

    fn ln_density(&self, k: u64) -> f64 {
        -self.s * ln(k as f64) - self.ln_total()
    }

    fn tail(&self, tail: Tail, k: u64) -> f64 {
        let ln_above = ln(power_sum(self.s, k + 1, self.ranks())) - self.s * ln(k as f64 + 1.0);
        let ln_odds = ln(power_sum(self.s, 1, k)) - ln_above;
        tail.given_ln(ln_odds > 0.0, -ln_odds.abs() - ln_1p(special_fns::exp(-ln_odds.abs())))
    }

    fn inverse(&self, upper: bool, p: f64) -> u64 {
        search(self, upper, p, self.propose(if upper { 1.0 - p } else { p }))
    }
}

staged_sampler!(Zipf => u64);
functions!(Zipf, discrete);

impl Moments for Zipf {
    fn mean(&self) -> Option<f64> {
        Some((1.0 + self.moment_after_first(1.0)) / (1.0 + self.moment_after_first(0.0)))
    }

    /// It is taken around rank 1, where a steep law has nearly all its weight.
    fn variance(&self) -> Option<f64> {
        let [zeroth, first, second] = [0.0, 1.0, 2.0].map(|order| self.moment_after_first(order));
        let excess = (first - zeroth) / (1.0 + zeroth);
        Some((second - 2.0 * first + zeroth) / (1.0 + zeroth) - excess * excess)
    }
}

impl Support<u64> for Zipf {
    fn support(&self) -> (u64, u64) {
        (1, self.ranks())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use prng::{DefaultRng, Rng, SeedableRng};

    /// The chance that `rank` is refused, by Simpson's rule for the curve's excess over its height.
    fn refusal(s: f64, rank: f64) -> f64 {
        let height = |i: f64| {
            special_fns::scalar::expm1(-s * special_fns::scalar::log1p((i / 1000.0 - 0.5) / rank))
        };
        let panel = |i: f64| (height(i) + 4.0 * height(i + 0.5) + height(i + 1.0)) / 6000.0;
        let excess: f64 = (0..1000).map(|i| panel(i.into())).sum();
        excess / (1.0 + excess)
    }

    #[test]
    fn the_squeeze_accepts_nothing_that_the_full_test_refuses() {
        for s in [0.01, 0.5, 1.0, 1.2, 2.0, 3.0, 5.0, 12.0, 40.0, 1000.0] {
            let law = Zipf::new(MAX_ITEMS, s).unwrap();
            for rank in [2.0, 3.0, 4.0, 10.0, 1e3, 1e6] {
                let edge = refusal(s, rank);
                assert!(!law.is_sure(rank, edge), "s {s}, rank {rank}");
                assert!((1.0 - 1.0 / law.cover(rank) - edge).abs() < 1e-12, "s {s}, rank {rank}");
            }
            assert!((law.cover(1e12) - 1.0).abs() < 1e-15);
        }
    }

    /// The coin's first bits are 0, so the squeeze accepts no rank but the first.
    #[test]
    fn retries_refuse_as_often_as_they_should_and_then_draw_the_whole_law() {
        let (law, mut rng) = (Zipf::new(100, 2.0).unwrap(), DefaultRng::seed_from_u64(1));
        assert!(!law.is_sure(50.0, 0.0));
        // Rank 101 stands for a proposal that rounding has carried past the end.
        for (rank, refused) in [(50, 4096.0 * refusal(2.0, 50.0)), (101, 1.0)] {
            let mut counts = [0; 100];
            for _ in 0..50_000 {
                counts[law.retry(rank as f64, rng.next_u64() << 12) as usize - 1] += 1;
            }
            let total: f64 = (1..=100).map(|k| 1.0 / f64::from(k * k)).sum();
            let probabilities: [f64; 100] = core::array::from_fn(|i| {
                let fresh = refused / ((i + 1) * (i + 1)) as f64 / total;
                if i + 1 == rank { fresh + (1.0 - refused) } else { fresh }
            });
            assert!(!gof_tests::chi_square_test(&counts, &probabilities).unwrap().rejects(1e-6));
        }
    }
}
