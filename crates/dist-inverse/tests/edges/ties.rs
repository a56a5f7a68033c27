//! A tail that equals the probability to rounding is a tie. Tails come from whole numbers here.

use dist_inverse::*;
use dist_rejection::{Binomial, Hypergeometric, NegativeBinomial, Zipf, varying};
use std::fmt::Debug;

fn choose(n: u64, k: u64) -> u128 {
    (0..k).fold(1, |ways, i| ways * u128::from(n.saturating_sub(i)) / u128::from(i + 1))
}

/// Both inverses step at each of the `atoms`, whose probabilities are their counts over `total`.
#[track_caller]
fn assert_steps<X: Point + Debug>(
    law: &(impl Quantile<X> + Debug),
    atoms: &[(X, u128)],
    total: u128,
) {
    let atoms: Vec<_> = atoms.iter().filter(|atom| atom.1 > 0).collect();
    let share = |count: u128| count as f64 / total as f64;
    let mut sum = 0;
    for pair in atoms.windows(2) {
        let (&(x, count), &(next, next_count)) = (pair[0], pair[1]);
        sum += count;
        let (step, past) = (share(count.min(next_count)), 1e-9);
        let (p, q) = (share(sum), share(total - sum));
        if step > 1e-6 * p {
            let found = [p, p * (1.0 + past)].map(|p| X::from_quantile(law.quantile(p)));
            assert_eq!(found, [Some(x), Some(next)], "{law:?}: the quantile at {p:e}");
        }
        if step > 1e-6 * q {
            let found = [q, q * (1.0 - past)].map(|q| X::from_quantile(law.inverse_sf(q)));
            assert_eq!(found, [Some(x), Some(next)], "{law:?}: inverse_sf at {q:e}");
        }
    }
}

fn binomial_atoms(n: u64, (good, bad): (u128, u128)) -> Vec<(u64, u128)> {
    (0..=n).map(|k| (k, choose(n, k) * good.pow(k as u32) * bad.pow((n - k) as u32))).collect()
}

fn total<X>(atoms: &[(X, u128)]) -> u128 {
    atoms.iter().map(|atom| atom.1).sum()
}

#[test]
fn binomial_ties() {
    assert_eq!(Binomial::new(8, 0.5).unwrap().quantile(93.0 / 256.0), Some(3));
    assert_eq!(Binomial::new(12, 0.5).unwrap().quantile(1.0 / 4096.0), Some(0));
    for (most, odds) in
        [(120, (1, 1)), (60, (1, 3)), (40, (7, 1)), (35, (3, 7)), (35, (9, 1)), (70, (1, 2))]
    {
        for n in 1..=most {
            let law = Binomial::new(n, odds.0 as f64 / (odds.0 + odds.1) as f64).unwrap();
            let atoms = binomial_atoms(n, odds);
            assert_steps(&law, &atoms, total(&atoms));
        }
    }
    // By symmetry, half of the law lies at or below (n − 1)/2.
    for n in (1..2000).step_by(2).chain((4..15).map(|digits| 10u64.pow(digits) + 1)) {
        let law = Binomial::new(n, 0.5).unwrap();
        assert_eq!([law.quantile(0.5), law.inverse_sf(0.5)], [Some(n / 2); 2], "n = {n}");
    }
    let mut tail = 1.0;
    for n in 1..1000 {
        tail /= 2.0;
        let law = Binomial::new(n, 0.5).unwrap();
        assert_eq!([law.quantile(tail), law.inverse_sf(tail)], [Some(0), Some(n - 1)]);
    }
}

#[test]
fn varying_binomial_ties() {
    for n in 1..=52 {
        let sums = (0..n).map(|k| total(&binomial_atoms(n, (1, 1))[..=k as usize]));
        let uniforms: Vec<_> = sums.map(|sum| sum as f64 / (1u64 << n) as f64).collect();
        let [trials, halves, mut counts] = [n as f64, 0.5, 0.0].map(|x| vec![x; n as usize]);
        varying::binomial_quantiles(&uniforms, &trials, &halves, &mut counts).unwrap();
        assert!(counts.iter().zip(0..).all(|(&count, k)| count == f64::from(k)), "{counts:?}");
    }
}

#[test]
fn hypergeometric_ties() {
    for population in (2..24).chain([52, 100, 120]) {
        let stride = 1 + population as usize / 24 * 3;
        for marked in (1..population).step_by(stride) {
            for draws in (1..population).step_by(stride) {
                let ways = |k| (k, choose(marked, k) * choose(population - marked, draws - k));
                let atoms: Vec<_> = (0..=draws).map(ways).collect();
                let law = Hypergeometric::new(population, marked, draws).unwrap();
                assert_steps(&law, &atoms, total(&atoms));
            }
        }
    }
    for half in [50, 5000, 500_000, 500_000_000] {
        let law = Hypergeometric::new(2 * half, half, half / 2 * 2 - 1).unwrap();
        assert_eq!([law.quantile(0.5), law.inverse_sf(0.5)], [Some(half / 2 - 1); 2]);
    }
}

#[test]
fn waiting_time_and_zipf_ties() {
    // The chance of a success is 1/base or (base − 1)/base.
    for (good, bad, trials) in [(1u128, 1u128, 110), (1, 3, 55), (3, 1, 55), (1, 9, 36), (7, 3, 36)]
    {
        let (base, p) = (good + bad, good as f64 / (good + bad) as f64);
        for successes in 1..20 {
            let ways = |k: u32| choose((k + successes - 1).into(), k.into());
            let rest = |k: u32| base.pow(trials - k - successes);
            let atom =
                |k: u32| (u64::from(k), ways(k) * good.pow(successes) * bad.pow(k) * rest(k));
            let atoms: Vec<_> = (0..trials - successes).map(atom).collect();
            let law = NegativeBinomial::new(successes.into(), p).unwrap();
            assert_steps(&law, &atoms, base.pow(trials));
            if successes == 1 {
                assert_steps(&Geometric::new(p).unwrap(), &atoms, base.pow(trials));
            }
        }
    }
    for (exponent, most) in [(0, 200), (1, 16), (2, 16)] {
        for n in 2..=most {
            let atom = |k: u64| (k, 720_720u128.pow(exponent) / u128::from(k).pow(exponent));
            let atoms: Vec<_> = (1..=n).map(atom).collect();
            assert_steps(&Zipf::new(n, exponent.into()).unwrap(), &atoms, total(&atoms));
        }
    }
}

#[test]
fn ties_in_decimal_weights() {
    for (a, b) in (1..30).flat_map(|a| (0..60).map(move |b| (a, b))) {
        let counts = [a, b, 7, 93 - a - b];
        let weights = counts.map(|count| count as f64 / 100.0);
        let atoms: Vec<_> = counts.into_iter().enumerate().collect();
        assert_steps(&Categorical::new(&weights).unwrap(), &atoms, 100);
        assert_steps(&Alias::new(&weights).unwrap(), &atoms, 100);
        let points: Vec<_> = atoms.iter().map(|&(k, count)| (k as f64, count)).collect();
        assert_steps(&Empirical::weighted(&[0.0, 1.0, 2.0, 3.0], &weights).unwrap(), &points, 100);
    }
    assert_eq!(Finite::new(['a', 'b', 'c'], &[0.1, 0.7, 0.2]).unwrap().quantile(0.8), Some(&'b'));
    for count in 1..10_000 {
        let law = Bernoulli::new(count as f64 / 1e4).unwrap();
        assert_steps(&law, &[(false, 10_000 - count), (true, count)], 10_000);
    }
}

#[test]
fn ties_in_truncations() {
    let atoms = binomial_atoms(24, (1, 1));
    let data: Vec<_> = (0..200).map(f64::from).collect();
    let empirical = Empirical::new(&data).unwrap();
    for (low, high) in (0..24).flat_map(|low| (low + 1..=24).map(move |high| (low, high))) {
        let law = Truncated::new(Binomial::new(24, 0.5).unwrap(), low, high).unwrap();
        let inside = &atoms[low as usize..=high as usize];
        assert_steps(&law, inside, total(inside));

        let law =
            Truncated::new(DiscreteUniform::new(0, 999).unwrap(), low as i64, 7 * high as i64);
        let inside: Vec<_> = (low..=7 * high).map(|k| (k as i64, 1)).collect();
        assert_steps(&law.unwrap(), &inside, total(&inside));

        let law = Truncated::new(&empirical, 8.0 * low as f64 - 0.5, 8.0 * high as f64 + 0.5);
        let inside: Vec<_> = (8 * low..=8 * high).map(|k| (k as f64, 1)).collect();
        assert_steps(&law.unwrap(), &inside, total(&inside));
    }
    for low in [1, 100, 2000, 1_000_000] {
        let law = Truncated::new(Geometric::new(0.5).unwrap(), low, u64::MAX).unwrap();
        for (k, q) in [(0, 0.5), (1, 0.25), (9, 1.0 / 1024.0)] {
            assert_eq!([law.quantile(1.0 - q), law.inverse_sf(q)], [Some(low + k); 2]);
        }
    }
}

#[test]
fn ties_in_mixtures() {
    for n in 1..20 {
        let parts = [0.25, 0.75].map(|p| Binomial::new(n, p).unwrap());
        let [first, second] = [(1, 3), (3, 1)].map(|odds| binomial_atoms(n, odds));
        let atoms: Vec<_> =
            first.iter().zip(second).map(|(a, b)| (a.0, 3 * a.1 + 7 * b.1)).collect();
        assert_steps(&Mixture::new(parts, &[0.3, 0.7]).unwrap(), &atoms, total(&atoms));
    }
    for count in 1..1000 {
        let parts = [[1.0, 2.0, 3.0], [4.0, 5.0, 6.0]].map(|data| Empirical::new(&data).unwrap());
        let weights = [count, 1000 - count];
        let law = Mixture::new(parts, &weights.map(|count| count as f64 / 1000.0)).unwrap();
        let atoms: Vec<_> = (0..6).map(|k| (k as f64 + 1.0, weights[k / 3])).collect();
        assert_steps(&law, &atoms, 3000);
    }
}
