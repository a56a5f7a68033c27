//! The Dirichlet and multinomial laws.

use conformance::{Counting, EXTREME_FLOATS, Stuck, on_every_level};
use dist_rejection::*;
use prng::{DefaultRng, SeedableRng};

const DRAWS: usize = 50_000;

fn rng() -> DefaultRng {
    DefaultRng::seed_from_u64(11)
}

/// By the DKW inequality, a right sample fails this with a chance of 1e-7.
fn assert_follows<X: Copy + PartialOrd>(sample: &[X], cuts: &[X], law: &impl Cdf<X>) {
    let n = sample.len() as f64;
    for &cut in cuts {
        let share = sample.iter().filter(|&&x| x <= cut).count() as f64 / n;
        assert!((share - law.cdf(cut)).abs() < 2.9 / n.sqrt(), "{share} against {}", law.cdf(cut));
    }
}

fn levels() -> impl Iterator<Item = f64> {
    (1..20).map(|i| f64::from(i) / 20.0)
}

/// The sum of any set of shares has a beta law, which tests their dependence too.
#[test]
fn dirichlet_sums_have_beta_laws() {
    for alpha in [
        [1.0, 2.5, 40.0],
        [0.3, 1.0, 7.0],
        [0.001, 0.1, 0.002],
        [0.001; 3],
        [1e-300, 2e-300, 3e-300],
        [4e14; 3],
    ] {
        let mut out = vec![0.0; 3 * DRAWS];
        Dirichlet::new(&alpha).unwrap().sample_into(&mut rng(), &mut out).unwrap();
        assert!(out.chunks(3).all(|x| (x.iter().sum::<f64>() - 1.0).abs() < 1e-15), "{alpha:?}");
        for set in [&[0][..], &[1], &[2], &[0, 2]] {
            let sum = |x: &[f64]| set.iter().map(|&i| x[i]).sum::<f64>();
            let rest = (0..3).filter(|i| !set.contains(i)).map(|i| alpha[i]).sum();
            let law = Beta::new(sum(&alpha), rest).unwrap();
            let cuts: Vec<_> =
                levels().map(|p| law.quantile(p).clamp(1e-300, 1.0 - 1e-9)).collect();
            assert_follows(&out.chunks(3).map(sum).collect::<Vec<_>>(), &cuts, &law);
        }
    }
}

#[test]
fn multinomial_sums_have_binomial_laws() {
    let weights = [0.1, 0.0, 0.6, 0.25, 0.05];
    for n in [1, 12, 90, 5000, 1_000_000_000_000_000] {
        let mut out = vec![0; 5 * DRAWS];
        Multinomial::new(n, &weights).unwrap().sample_into(&mut rng(), &mut out).unwrap();
        assert!(out.chunks(5).all(|k| k.iter().sum::<u64>() == n && k[1] == 0));
        for set in [&[0][..], &[2], &[3], &[4], &[0, 3]] {
            let law = Binomial::new(n, set.iter().map(|&i| weights[i]).sum()).unwrap();
            let sums: Vec<u64> = out.chunks(5).map(|k| set.iter().map(|&i| k[i]).sum()).collect();
            let cuts: Vec<_> = levels().filter_map(|p| law.quantile(p)).collect();
            assert_follows(&sums, &cuts, &law);
        }
    }
}

/// 1 − p would round the second category's chance to a multiple of 1.1e-16.
#[test]
fn multinomial_keeps_a_rare_last_category() {
    let mut out = vec![0; 2 * DRAWS];
    let law = Multinomial::new(1_000_000_000_000_000, &[1.0, 1.5e-16]).unwrap();
    law.sample_into(&mut rng(), &mut out).unwrap();
    let rare: Vec<_> = out.chunks(2).map(|k| k[1]).collect();
    assert_follows(&rare, &[0, 1, 2], &Poisson::new(0.15).unwrap());
}

/// Asserts that the buffer call equals repeated `sample` at every level, with `words` for a draw.
macro_rules! assert_bulk_equals_single {
    ($law:expr, $words:expr) => {
        for draws in [0, 1, 7, 9, 33, 300] {
            let mut single = Counting::new(rng());
            let expected: Vec<_> = (0..draws).flat_map(|_| $law.sample(&mut single)).collect();
            assert_eq!(single.words, draws * $words);
            let found = on_every_level(|| {
                let (mut bulk, mut out) =
                    (Counting::new(rng()), vec![Default::default(); expected.len()]);
                $law.sample_into(&mut bulk, &mut out).unwrap();
                assert_eq!(bulk.words, single.words);
                out
            });
            assert!(found == expected, "{draws} draws of dimension {}", $law.dimension());
        }
    };
}

#[test]
fn buffers_equal_single_draws() {
    for dimension in [2, 3, 23, 100, 257] {
        for (first, step) in [(0.001, 0.01), (0.05, 1.0), (1.0, 1.0)] {
            let alpha: Vec<_> = (0..dimension).map(|i| first + step * (i % 7) as f64).collect();
            let law = Dirichlet::new(&alpha).unwrap();
            assert_bulk_equals_single!(law, 2 * dimension);
            let law = Multinomial::new(25 * dimension as u64, &alpha).unwrap();
            assert_bulk_equals_single!(law, dimension - 1);
        }
    }
}

/// The values are from mpmath.
#[test]
fn densities_match_references() {
    let close = |found: f64, expected: f64| {
        assert!((found / expected - 1.0).abs() < 1e-13, "{found} against {expected}");
    };
    let law = Dirichlet::new(&[0.5, 2.0, 14.0]).unwrap();
    close(law.pdf(&[0.125, 0.25, 0.625]).unwrap(), 0.7383073693303671);
    close(
        Dirichlet::new(&[1e12, 1e12, 2e12]).unwrap().ln_pdf(&[0.25, 0.25, 0.5]).unwrap(),
        28.91230636203877,
    );
    close(Dirichlet::new(&[1.0; 3]).unwrap().pdf(&[0.0, 0.0, 1.0]).unwrap(), 2.0);
    for outside in [[0.5, 0.5, 0.5], [-0.5, 0.5, 1.0], [f64::INFINITY, 0.0, 1.0]] {
        assert_eq!(law.pdf(&outside), Ok(0.0));
    }
    assert!(law.ln_pdf(&[f64::NAN, 0.5, 0.5]).unwrap().is_nan() && law.ln_pdf(&[1.0]).is_err());

    let law = Multinomial::new(7, &[1.0, 0.0, 2.0, 5.0]).unwrap();
    close(law.pmf(&[1, 0, 2, 4]).unwrap(), 105.0 * 4.0 * 625.0 / 2097152.0);
    for impossible in [[1, 1, 1, 4], [1, 0, 2, 3], [u64::MAX, 0, 4, 4]] {
        assert_eq!(law.pmf(&impossible), Ok(0.0));
    }
    assert!(law.ln_pmf(&[7]).is_err());
    let (law, half) = (Multinomial::new(4 << 40, &[1.0, 1.0, 2.0]).unwrap(), 2 << 40);
    close(law.ln_pmf(&[half / 2, half / 2, half]).unwrap(), -29.217190698527357);
}

#[test]
fn moments_are_the_closed_forms() {
    let law = Dirichlet::new(&[0.5, 1.5, 1.0]).unwrap();
    assert_eq!(law.mean(), [1.0 / 6.0, 0.5, 1.0 / 3.0]);
    let found = [(1, 1), (1, 2), (0, 3)].map(|(i, j)| law.covariance(i, j));
    assert_eq!(found, [Some(1.0 / 16.0), Some(-1.0 / 24.0), None]);
    let law = Multinomial::new(16, &[1.0, 1.0, 2.0]).unwrap();
    assert_eq!(law.mean(), [4.0, 4.0, 8.0]);
    let found = [(0, 0), (0, 2), (3, 0)].map(|(i, j)| law.covariance(i, j));
    assert_eq!(found, [Some(3.0), Some(-2.0), None]);
}

#[test]
fn extreme_parameters_are_refused_or_work() {
    let generators = || -> [Box<dyn prng::Rng>; 3] {
        [Box::new(Stuck(0)), Box::new(Stuck(u64::MAX)), Box::new(rng())]
    };
    for pair in EXTREME_FLOATS.iter().flat_map(|&a| EXTREME_FLOATS.map(|b| [a, b])) {
        let dirichlet = Dirichlet::new(&pair);
        assert_eq!(dirichlet.is_ok(), pair.iter().all(|a| (1e-300..=1e15).contains(a)));
        let multinomial = Multinomial::new(1000, &pair);
        let valid = pair.iter().all(|w| (0.0..=f64::MAX).contains(w)) && pair != [0.0; 2];
        assert_eq!(multinomial.is_ok(), valid);
        for mut rng in generators() {
            if let Ok(law) = &dirichlet {
                let mut out = [0.0; 40];
                law.sample_into(&mut *rng, &mut out).unwrap();
                assert!(out.iter().all(|x| (0.0..=1.0).contains(x)), "{pair:?}");
                assert!(out.chunks(2).all(|x| (x[0] + x[1] - 1.0).abs() < 1e-15), "{pair:?}");
            }
            if let Ok(law) = &multinomial {
                let mut out = [0; 40];
                law.sample_into(&mut *rng, &mut out).unwrap();
                assert!(out.chunks(2).all(|k| law.ln_pmf(k).unwrap().is_finite()), "{pair:?}");
            }
        }
    }
    assert!(Dirichlet::new(&[1.0]).is_err() && Multinomial::new(1, &[]).is_err());
    assert!(Multinomial::new(u64::MAX, &[1.0]).is_err());
    assert_eq!(Multinomial::new(5, &[2.0]).unwrap().sample(&mut rng()), [5]);
    let error = Dirichlet::new(&[1.0; 3]).unwrap().sample_into(&mut rng(), &mut [0.0; 4]);
    assert_eq!(
        error.unwrap_err().to_string(),
        "Dirichlet: out.len() is 4, but must be a multiple of the dimension (3)"
    );
}
