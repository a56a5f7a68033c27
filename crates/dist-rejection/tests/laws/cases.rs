//! Textbook identities, and inputs that have broken other libraries.

use conformance::Stuck;
use dist_rejection::*;
use prng::{DefaultRng, SeedableRng};

fn draws<S: Sampler<Value: Clone + Default>>(law: &S, count: usize) -> Vec<S::Value> {
    let mut out = vec![Default::default(); count];
    law.fill(&mut DefaultRng::seed_from_u64(7), &mut out);
    out
}

fn message<T: std::fmt::Debug>(result: Result<T, ParameterError>) -> String {
    result.unwrap_err().to_string()
}

#[test]
fn erlang_is_a_sum_of_exponentials_with_the_gamma_law() {
    for shape in [1, 4, 40] {
        let (law, mut rng) = (Erlang::new(shape, 2.0).unwrap(), DefaultRng::seed_from_u64(7));
        for x in draws(&law, 100) {
            let sum: f64 = (0..shape)
                .map(|_| -special_fns::scalar::log(prng::uniform_open(&mut rng)) / 2.0)
                .sum();
            assert!((x / sum - 1.0).abs() < 1e-14, "{x} against {sum}");
            assert_eq!(law.cdf(x), Gamma::with_rate(shape as f64, 2.0).unwrap().cdf(x));
        }
    }
}

#[test]
fn beta_is_a_share_of_two_gammas() {
    for (a, b) in [(2.0, 5.0), (0.3, 1.0)] {
        let mut rng = DefaultRng::seed_from_u64(7);
        for x in draws(&Beta::new(a, b).unwrap(), 1000) {
            let [first, second] =
                [a, b].map(|shape| Gamma::new(shape, 1.0).unwrap().sample(&mut rng));
            assert!((x * (first + second) / first - 1.0).abs() < 1e-14);
        }
    }
}

/// By the Berry–Esseen theorem the distance shrinks as 1/√rows. For a fair board it is half of the
/// middle bin, which nears 1/√(2π·rows).
#[test]
fn galton_board_nears_the_normal_law() {
    for rows in [16, 256, 4096] {
        let mut bins = vec![0u32; rows + 1];
        for bin in draws(&Binomial::new(rows as u64, 0.5).unwrap(), 1_000_000) {
            bins[bin as usize] += 1;
        }
        let (mut below, mut distance) = (0.0, 0.0f64);
        for (bin, &balls) in bins.iter().enumerate() {
            below += f64::from(balls) / 1e6;
            let z = (2.0 * bin as f64 - rows as f64) / (rows as f64).sqrt();
            distance =
                distance.max((below - 0.5 * special_fns::scalar::erfc(-z / 2f64.sqrt())).abs());
        }
        // By the DKW inequality, sampling adds more than 0.0027 with a chance of 1e-6.
        let expected = 1.0 / (std::f64::consts::TAU * rows as f64).sqrt();
        assert!((distance - expected).abs() < 0.0027 + 0.02 * expected, "{rows} rows: {distance}");
    }
}

#[test]
fn binomial_median_can_be_zero() {
    assert_eq!(Binomial::new(2, 0.05).unwrap().quantile(0.5), Some(0));
}

#[test]
fn huge_poisson_means_are_refused_with_the_limit() {
    assert_eq!(
        message(Poisson::new(1e306)),
        "Poisson: mean is 1e306, but must be at most the upper limit (1e15)"
    );
    assert!(message(Poisson::new(f64::INFINITY)).ends_with("upper limit (1e15)"));
}

#[test]
fn binomial_with_the_least_p_or_a_huge_n() {
    let law = Binomial::new(1 << 31, f64::MIN_POSITIVE).unwrap();
    assert!(draws(&law, 10_000).iter().all(|&k| k == 0));
    assert_eq!([0, u64::MAX].map(|word| law.sample(&mut Stuck(word))), [0, 0]);
    assert!(message(Binomial::new(u64::MAX - 1, 0.5)).ends_with("limit (1000000000000000)"));
}

#[test]
fn beta_with_tiny_shapes_is_a_fair_coin_and_never_nan() {
    let values = draws(&Beta::new(1e-5, 1e-5).unwrap(), 100_000);
    assert!(values.iter().all(|x| (0.0..=1.0).contains(x)));
    // Five standard deviations.
    assert!(values.iter().filter(|&&x| x > 0.5).count().abs_diff(50_000) < 790);
}

#[test]
fn large_symmetric_beta_has_half_below_its_middle() {
    assert_eq!(Beta::new(1e6, 1e6).unwrap().cdf(0.5), 0.5);
}

#[test]
fn chi_square_quantile_near_zero() {
    let x = ChiSquared::new(1.0).unwrap().quantile(0.01);
    assert!((x / 1.5708785790970198e-4 - 1.0).abs() < 1e-14, "{x}");
}

#[test]
fn densities_at_the_ends_of_the_support() {
    let close = |found: [f64; 3], middle: f64| {
        assert_eq!([found[0], found[2]], [f64::INFINITY, 0.0]);
        assert!((found[1] / middle - 1.0).abs() < 1e-14, "{found:?}");
    };
    close([0.5, 1.0, 2.0].map(|shape| Gamma::new(shape, 4.0).unwrap().pdf(0.0)), 0.25);
    close([0.5, 1.0, 20.0].map(|a| Beta::new(a, 30.0).unwrap().pdf(0.0)), 30.0);
    close([0.5, 1.0, 20.0].map(|b| Beta::new(3.0, b).unwrap().pdf(1.0)), 3.0);
    close([1.0, 2.0, 3.0].map(|m| FisherF::new(m, 7.0).unwrap().pdf(0.0)), 1.0);
}

#[test]
fn errors_name_the_argument_and_the_rule() {
    let expected = [
        (message(Gamma::new(-1.0, 1.0)), "Gamma: shape is -1, but must be positive and finite"),
        (message(Gamma::with_rate(1.0, 0.0)), "Gamma: rate is 0, but must be positive and finite"),
        (
            message(StudentT::new(0.01)),
            "StudentT: freedom is 0.01, but must be at least the lower limit (0.1)",
        ),
        (
            message(Hypergeometric::new(10, 3, 11)),
            "Hypergeometric: draws is 11, but must be at most the population (10)",
        ),
        (
            message(Dirichlet::new(&[1.0, f64::NAN])),
            "Dirichlet: alpha[1] is NaN, but must be positive and finite",
        ),
    ];
    for (found, expected) in expected {
        assert_eq!(found, expected);
    }
    for p in [0.0, 5e-17, 1e-20] {
        assert!(message(NegativeBinomial::new(1.0, p)).contains("lower limit for these successes"));
    }
}

/// With common random numbers, a small change of a parameter is a small change of the values.
#[test]
fn counts_grow_with_their_mean() {
    for (low, high) in [(2.0, 2.1), (30.0, 30.1), (1e9, 1e9 + 0.5)] {
        let [a, b] = [low, high].map(|mean| draws(&Poisson::new(mean).unwrap(), 20_000));
        assert!(a.iter().zip(&b).all(|(a, b)| (*a..=a + 1).contains(b)) && a != b);
    }
    for n in [10, 100] {
        let [a, b] = [0.499, 0.501].map(|p| draws(&Binomial::new(n, p).unwrap(), 20_000));
        assert!(a.iter().zip(&b).all(|(a, b)| (*a..=a + 1).contains(b)) && a != b);
    }
}

/// A distribution function cannot see a sampler that skips counts, as one in floats does.
#[test]
fn the_largest_counts_take_every_residue() {
    let samples = [
        draws(&Poisson::new(1e15).unwrap(), 64_000),
        draws(&Binomial::new(1_000_000_000_000_000, 0.9).unwrap(), 64_000),
        draws(&NegativeBinomial::new(1e14, 0.1).unwrap(), 64_000),
        draws(&Zipf::new(1_000_000_000_000, 0.1).unwrap(), 64_000),
    ];
    for sample in samples {
        for residue in 0..16 {
            // Six standard deviations: a false alarm in 10⁻⁷ of all seeds.
            assert!(sample.iter().filter(|&k| k % 16 == residue).count().abs_diff(4000) < 368);
        }
    }
}
