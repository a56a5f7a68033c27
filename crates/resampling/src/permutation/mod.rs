//! Permutation tests.

mod order;
mod ranks;
mod result;

pub use result::PermutationTest;

use crate::observed::{Name, check_len, observe};
use dist_core::check;
use estimators::model::{self, Outcome};
use estimators::prng::integer_up_to;
use estimators::{DefaultRng, Error, MonteCarlo, Rng, Scratch};
use order::Order;
use ranks::Ranks;

/// Tests whether two independent samples have one law, by dealing their elements out anew.
///
/// The closure returns a number, or a `Result` of one. It must not depend on the order within a
/// sample.
///
/// ```
/// let mean = |x: &[f64]| x.iter().sum::<f64>() / x.len() as f64;
/// let (treated, control) = ([7.1, 6.4, 8.0, 6.9], [5.2, 6.1, 5.8, 4.9]);
/// let run = estimators::MonteCarlo::new(42).samples(10_000);
/// let test = resampling::permutation_test(&run, &treated, &control, |a, b| mean(a) - mean(b))?;
/// assert!(test.is_exact());
/// assert_eq!((test.p_greater(), test.p_value()), (1.0 / 70.0, 2.0 / 70.0));
/// # Ok::<(), estimators::Error>(())
/// ```
///
/// The run's `samples` is the budget of calls of the closure. If it covers every arrangement, each is
/// taken once and the test is exact. They come in a random order, so a run that a tolerance or a
/// limit stops sooner is a sampled test. A tolerance applies to the two-sided p-value; a relative one
/// takes about 8 / (p · tolerance²) calls.
///
/// # Errors
/// [`Error::Parameter`] unless each sample has from 1 to 2³² − 1 elements, their statistic is one
/// finite number, and the budget is at least 3. [`Error::NonFinite`] or [`Error::Closure`] if the
/// statistic fails on another arrangement; otherwise as for [`MonteCarlo::estimate`].
pub fn permutation_test<T: Clone + Send + Sync, O: Outcome>(
    run: &MonteCarlo,
    a: &[T],
    b: &[T],
    statistic: impl Fn(&[T], &[T]) -> O + Sync,
) -> Result<PermutationTest, Error> {
    const NAME: Name = "permutation_test";
    check_len(NAME, "a.len()", a.len(), 1)?;
    check_len(NAME, "b.len()", b.len(), 1)?;
    let splits = splits(a.len() as u64, b.len() as u64);
    test(NAME, run, (a, b), splits, statistic, |rank, rng, room| match rank.zip(splits) {
        Some((rank, splits)) => split(a, b, rank, splits, room),
        None => deal(a, b, rng, room),
    })
}

/// Like [`permutation_test`], where `a[i]` and `b[i]` are a pair. It tests whether the two of a pair
/// are exchangeable, by swapping them. There are 2ⁿ arrangements.
///
/// # Errors
/// Also unless the samples have one length.
pub fn paired_permutation_test<T: Clone + Send + Sync, O: Outcome>(
    run: &MonteCarlo,
    a: &[T],
    b: &[T],
    statistic: impl Fn(&[T], &[T]) -> O + Sync,
) -> Result<PermutationTest, Error> {
    const NAME: Name = "paired_permutation_test";
    check_len(NAME, "a.len()", a.len(), 1)?;
    check::that(b.len() == a.len(), NAME, "b.len()", b.len(), "equal to a.len()")
        .map_err(|error| error.with_limit(a.len()))?;
    test(NAME, run, (a, b), 1_u64.checked_shl(a.len() as u32), statistic, |rank, rng, room| {
        let ((first, second), mut swaps) = (room.split_at_mut(a.len()), 0);
        for (index, (first, second)) in first.iter_mut().zip(second).enumerate() {
            if index % 64 == 0 {
                swaps = rank.unwrap_or_else(|| rng.next_u64());
            }
            let (pair, swap) = ([&a[index], &b[index]], (swaps >> (index % 64) & 1) as usize);
            first.clone_from(pair[swap]);
            second.clone_from(pair[1 - swap]);
        }
    })
}

/// `arrange` writes both samples: the arrangement of this rank, or else a random one. Rank 0 is the
/// data.
fn test<T: Clone + Send + Sync, O: Outcome>(
    name: Name,
    run: &MonteCarlo,
    (a, b): (&[T], &[T]),
    arrangements: Option<u64>,
    statistic: impl Fn(&[T], &[T]) -> O + Sync,
    arrange: impl Fn(Option<u64>, &mut DefaultRng, &mut [T]) + Sync,
) -> Result<PermutationTest, Error> {
    let budget = check::within(name, "samples", run.sample_cap(), 3, u64::MAX)?;
    let observed = observe(name, || statistic(a, b))?;
    let others = arrangements.filter(|&count| count <= budget).map(|count| count - 1);
    let order = others.map(|count| Order::new(count, run.seed().child(u64::MAX)));

    let scratch = Scratch::new(|| [a, b].concat());
    let model = model::indexed(|index, rng| {
        let mut room = scratch.get();
        arrange(order.as_ref().map(|order| 1 + order.at(index)), rng, &mut room);
        let (a, b) = room.split_at(a.len());
        statistic(a, b)
    });
    // A run has two samples at least. If there is only one other arrangement, the second is ignored.
    let run = run.clone().samples(others.unwrap_or(budget - 1).max(2));
    run.estimate(model, Ranks { name, lens: [a.len(), b.len()], observed, others })
}

/// The ways to split a + b elements, unless [`split`] would overflow on them.
fn splits(a: u64, b: u64) -> Option<u64> {
    let count = (1..=a.min(b))
        .try_fold(1_u64, |count, taken| Some(count.checked_mul(a.max(b) + taken)? / taken))?;
    count.checked_mul(a).map(|_| count)
}

/// The split of this rank among `count`, in lexicographic order.
fn split<T: Clone>(a: &[T], b: &[T], mut rank: u64, mut count: u64, room: &mut [T]) {
    let (len, mut first, mut second) = (room.len(), 0, a.len());
    for (index, element) in a.iter().chain(b).enumerate() {
        let taking_it = count * (a.len() - first) as u64 / (len - index) as u64;
        let place = if rank < taking_it {
            count = taking_it;
            &mut first
        } else {
            (rank, count) = (rank - taking_it, count - taking_it);
            &mut second
        };
        room[*place].clone_from(element);
        *place += 1;
    }
}

/// A random split, by as much of Fisher and Yates's shuffle as the shorter sample needs.
fn deal<T: Clone>(a: &[T], b: &[T], rng: &mut DefaultRng, room: &mut [T]) {
    room[..a.len()].clone_from_slice(a);
    room[a.len()..].clone_from_slice(b);
    let last = room.len() - 1;
    for dealt in 0..a.len().min(b.len()) {
        let pick = dealt + integer_up_to(rng, (last - dealt) as u64) as usize;
        if a.len() <= b.len() {
            room.swap(dealt, pick)
        } else {
            room.swap(last - dealt, last - pick)
        }
    }
}
