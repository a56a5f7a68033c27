//! Both methods invert the distribution function, so each of their branches has an exact answer.
//! The distribution functions themselves are held to mpmath elsewhere.

use super::super::binomial::{Chance, Trials};
use super::super::hypergeometric::Urn;
use super::super::poisson::Arrivals;
use super::*;
use crate::{NegativeBinomial, Quantile, Ziggurat};
use alloc::vec::Vec;
use conformance::Stuck;
use core::fmt::Debug;
use special_fns::{normal_cdf, normal_quantile};

fn trials(n: f64, p: f64) -> Trials {
    Trials { n, chance: Chance::new(p, 1.0 - p) }
}

/// The least count whose upper or lower tail has reached `p`, by bisection.
fn exact(law: impl Walkable, upper: bool, p: f64) -> u64 {
    let (low, high) = law.support();
    least((low, high.min(1 << 52)), None, |k| reached(upper, law.tail(Tail::plain(upper), k), p))
}

/// Calls `$check` on wide laws of each kind, densely where the variance is least.
macro_rules! on_wide_laws {
    ($check:expr) => {
        for variance in [6.0, 6.3, 6.7, 7.5, 9.0, 12.0, 20.0, 50.0, 400.0] {
            $check(Arrivals(variance));
            for p in [1e-6, 0.03, 0.1, 0.2, 0.3, 0.4, 0.5, 0.77, 0.95] {
                $check(trials(libm::ceil(variance / (p * (1.0 - p))), p));
            }
            for (a, b) in [(0.5, 0.5), (0.3, 0.5), (0.2, 0.8), (0.05, 0.4), (0.9, 0.99)] {
                let urn = |n| Urn::new(n, (a * n as f64) as u64, (b * n as f64) as u64);
                let first = (variance / (a * (1.0 - a) * b * (1.0 - b))) as u64;
                $check((first..).map(urn).find(|urn| urn.variance() >= variance).unwrap());
            }
        }
    };
}

/// The count steps from k to k + 1 at the z with Φ(z) = F(k). There the quartic should be k + ½.
fn assert_steps_within_bound(law: impl Count + Debug) {
    let (expansion, (low, high)) = (law.expansion(), law.support());
    let (base, mut steps) = (expansion.base() as f64, 0);
    for k in low..high.min(exact(law, true, normal_cdf(-Ziggurat::MAX))) {
        let [below, above] = [false, true].map(|upper| law.tail(Tail::plain(upper), k));
        let z = if below < above { normal_quantile(below) } else { -normal_quantile(above) };
        let (x, error) = expansion.at(z);
        if z.abs() < Ziggurat::MAX && error < 0.5 {
            let share = (x - (k as f64 + 0.5 - base)).abs() / error;
            assert!(share <= 0.75, "{law:?} uses {share} of its bound at z = {z}");
            steps += 1;
        }
    }
    assert!(steps >= 10);
}

#[test]
fn the_quartic_stays_within_three_quarters_of_its_error_bound() {
    on_wide_laws!(assert_steps_within_bound);
}

/// Counts the points where the quartic is sure, where it is near a half, and where it says nothing.
fn assert_inverts_the_normal(law: impl Count + Debug, branches: &mut [u32; 3]) {
    let expansion = law.expansion();
    for z in (-130..130).map(|i| 0.1 * f64::from(i) + 0.037) {
        let (count, sure) = expansion.attempt(z);
        let expected = exact(law, z > 0.0, normal_cdf(-z.abs()));
        assert!(!sure || count == expected, "{law:?} at z = {z}");
        assert_eq!(settled(law, z), expected, "{law:?} at z = {z}");
        branches[usize::from(!sure) + usize::from(expansion.at(z).1 >= 0.5)] += 1;
    }
}

#[test]
fn every_branch_of_the_expansion_gives_the_exact_count() {
    let mut branches = [0; 3];
    on_wide_laws!(|law| assert_inverts_the_normal(law, &mut branches));
    assert_inverts_the_normal(Arrivals(1e15), &mut branches);
    assert_inverts_the_normal(trials(1e15, 0.7), &mut branches);
    assert!(branches.iter().all(|&count| count > 1000), "{branches:?}");
}

/// Words at every distance from either end, each with its side and the probability of that side.
fn words_towards_the_ends() -> impl Iterator<Item = (u64, bool, f64)> {
    let rests = (1..64).map(|shift| 0xb504_f333_f9de_6484_u64 >> shift);
    rests.flat_map(|rest| {
        let p = (rest as f64 + 0.5) / (1u128 << 64) as f64;
        [(rest, false, p), (!rest, true, p)]
    })
}

fn assert_walks_exactly(law: impl Count + Debug) {
    let Method::Walk(walk) = Inversion::new(law).method else { panic!("{law:?} is wide") };
    let words: Vec<_> = words_towards_the_ends().map(|(word, ..)| word.to_le_bytes()).collect();
    let mut bulk = alloc::vec![0; words.len()];
    all_walked(law, &walk, &words, &mut bulk);
    let mut far = 0;
    for ((word, upper, p), found) in words_towards_the_ends().zip(bulk) {
        // The end where a walk starts sees the 52 bits of a uniform, and the far end all 64.
        let p = if upper == walk.descending { walk.level(word) } else { p };
        let expected = exact(law, upper, p);
        assert_eq!([walked(law, &walk, word), found], [expected; 2], "{law:?} at {word:#x}");
        far += u32::from(walk.level(word) > FAR);
    }
    assert!((40..50).contains(&far));
}

#[test]
fn walks_give_the_exact_count_up_to_the_last_word() {
    for mean in [1e-9, 0.14, 0.5, 5.99] {
        assert_walks_exactly(Arrivals(mean));
    }
    for (n, p) in [(1.0, 0.3), (3.0, 0.99), (23.0, 0.49), (31.0, 0.2), (32.0, 0.9), (1e15, 3e-15)] {
        assert_walks_exactly(trials(n, p));
    }
    for (population, marked, draws) in [(52, 1, 5), (52, 13, 5), (500, 450, 30), (94, 47, 46)] {
        assert_walks_exactly(Urn::new(population, marked, draws));
    }
}

#[test]
fn a_walk_that_runs_out_of_steps_is_finished_by_a_search() {
    let (law, mut ran_out) = (NegativeBinomial::new(0.002, 0.01).unwrap(), 0);
    for (word, _, p) in words_towards_the_ends().filter(|&(_, upper, _)| upper) {
        let (count, mut bulk) = (law.sample(&mut Stuck(word)), [0; 40]);
        law.fill(&mut Stuck(word), &mut bulk);
        assert_eq!((Some(count), bulk), (law.inverse_sf(p), [count; 40]));
        ran_out += u32::from(count >= MAX_STEPS as u64 && 1.0 - p < FAR);
    }
    assert!(ran_out > 5);
}
