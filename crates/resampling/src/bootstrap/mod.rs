//! The bootstrap.

mod jackknife;
mod replicates;
mod result;
mod sample;

pub use result::BootstrapEstimate;

use crate::observed::{Name, check_len, observe};
use dist_core::check;
use estimators::model::{self, Outcome};
use estimators::{Error, MonteCarlo, Scratch};
use jackknife::Jackknife;
use replicates::Replicates;

/// The least budget, which leaves four groups for the jackknife of each of two samples.
const FEWEST_CALLS: u64 = 64;

/// Every value is kept, and these take 128 MiB.
const MOST_CALLS: u64 = 1 << 24;

/// The bootstrap of any statistic of independent data: its standard error, its bias and intervals.
///
/// The closure gets resamples, drawn from `data` with replacement. It returns a number, or a `Result`
/// of one. For paired data, make each pair one element. To test whether data follow a fitted law,
/// take `gof_tests::Bootstrap` instead.
///
/// ```
/// let hours = [3.0, 5.0, 7.0, 18.0, 43.0, 85.0, 91.0, 98.0, 100.0, 130.0, 230.0, 487.0];
/// let run = estimators::MonteCarlo::new(42).samples(10_000);
/// let mean = resampling::bootstrap(&run, &hours, |x| x.iter().sum::<f64>() / x.len() as f64)?;
/// let (low, high) = mean.bca_interval(0.95)?;
/// assert!((low - 57.0).abs() < 3.0 && (high - 226.0).abs() < 12.0);
/// # Ok::<(), estimators::Error>(())
/// ```
///
/// The run's `samples` is the budget of calls of the closure, of which at most 2²⁴ are made. One is on
/// the data. Up to an eighth, and at most 2,048, go to the jackknife, which leaves out each element in
/// turn, or groups of them if they are more: **so the closure must take the length from its slice.**
/// A tolerance applies to the [`spread`](BootstrapEstimate::spread).
///
/// # Errors
/// [`Error::Parameter`] unless there are from 2 to 2³² − 1 elements, their statistic is one finite
/// number, and the budget is at least 64. [`Error::NonFinite`] or [`Error::Closure`] if the statistic
/// fails on a resample; otherwise as for [`MonteCarlo::estimate`].
pub fn bootstrap<T: Clone + Send + Sync, O: Outcome>(
    run: &MonteCarlo,
    data: &[T],
    statistic: impl Fn(&[T]) -> O + Sync,
) -> Result<BootstrapEstimate, Error> {
    const NAME: Name = "bootstrap";
    check_len(NAME, "data.len()", data.len(), 2)?;
    resample(NAME, run, [data], None, |[sample]| statistic(sample))
}

/// Like [`bootstrap`], for a statistic of two independent samples. Each is resampled by itself.
///
/// # Errors
/// The same, for each sample.
pub fn bootstrap_two_sample<T: Clone + Send + Sync, O: Outcome>(
    run: &MonteCarlo,
    a: &[T],
    b: &[T],
    statistic: impl Fn(&[T], &[T]) -> O + Sync,
) -> Result<BootstrapEstimate, Error> {
    const NAME: Name = "bootstrap_two_sample";
    check_len(NAME, "a.len()", a.len(), 2)?;
    check_len(NAME, "b.len()", b.len(), 2)?;
    resample(NAME, run, [a, b], None, |[a, b]| statistic(a, b))
}

/// Like [`bootstrap`], for a stationary series. A resample is made of blocks of `block_len`
/// neighbours, which start anywhere and wrap around the end: the circular bootstrap of Politis and
/// Romano (1992). The jackknife leaves out stretches of at least that length.
///
/// Blocks must be many times as long as the series' memory, or the error is too small. The result
/// warns if neighbouring blocks are clearly correlated.
///
/// # Errors
/// Also unless `block_len` is from 1 to half the length of the series.
pub fn block_bootstrap<T: Clone + Send + Sync, O: Outcome>(
    run: &MonteCarlo,
    series: &[T],
    block_len: usize,
    statistic: impl Fn(&[T]) -> O + Sync,
) -> Result<BootstrapEstimate, Error> {
    const NAME: Name = "block_bootstrap";
    check_len(NAME, "series.len()", series.len(), 2)?;
    check::within(NAME, "block_len", block_len, 1, series.len() / 2)?;
    resample(NAME, run, [series], Some(block_len), |[sample]| statistic(sample))
}

fn resample<T: Clone + Send + Sync, O: Outcome, const N: usize>(
    name: Name,
    run: &MonteCarlo,
    data: [&[T]; N],
    block_len: Option<usize>,
    statistic: impl Fn([&[T]; N]) -> O + Sync,
) -> Result<BootstrapEstimate, Error> {
    let calls =
        check::within(name, "samples", run.sample_cap(), FEWEST_CALLS, u64::MAX)?.min(MOST_CALLS);
    let observed = observe(name, || statistic(data))?;
    let lens = data.map(<[T]>::len);
    let jackknife = Jackknife::new(&lens, block_len, calls);

    let scratch = Scratch::new(|| data.map(<[T]>::to_vec));
    let model = model::indexed(|index, rng| {
        let (mut room, mut samples) = (scratch.get(), data);
        if let Some((which, is_kept)) = jackknife.case(index) {
            samples[which] = sample::keep(data[which], is_kept, &mut room[which]);
            return statistic(samples);
        }
        for (own, room) in samples.iter_mut().zip(room.iter_mut()) {
            match block_len {
                Some(len) => sample::draw_blocks(rng, own, len, room),
                None => sample::draw(rng, own, room),
            }
            *own = room;
        }
        statistic(samples)
    });
    let replicates = Replicates { name, lens: &lens, block_len, observed, jackknife: &jackknife };
    let (spread, values) = run.clone().samples(calls - 1).estimate(model, replicates)?;
    BootstrapEstimate::new(observed, spread, values, &jackknife)
}
