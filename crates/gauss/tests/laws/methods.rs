//! Each method does what its textbook says, rare branches included.

use crate::{assert_close, assert_count};
use conformance::{Counting, Stuck, on_every_level};
use gauss::TruncatedNormal;
use gauss::{BoxMuller, CauchyRejection, Cdf, Inversion, Normal, Polar, Quantile, Sampler};
use prng::{DefaultRng, Rng, SeedableRng};
use special_fns::scalar;
use std::f64::consts::{E, FRAC_PI_4, TAU};

fn rng() -> DefaultRng {
    DefaultRng::seed_from_u64(5)
}

#[test]
fn box_muller_is_its_formula() {
    let (law, mut ours, mut theirs) = (BoxMuller::standard(), rng(), rng());
    for _ in 0..1000 {
        let (u1, u2) = (prng::uniform_open(&mut theirs), prng::uniform_open(&mut theirs));
        let radius = (-2.0 * scalar::log(u1)).sqrt();
        let [x, y] = law.sample_pair(&mut ours);
        assert!((x - radius * scalar::cos(TAU * u2)).abs() < 1e-14);
        assert!((y - radius * scalar::sin(TAU * u2)).abs() < 1e-14);
        assert_eq!(law.transform(u1, u2), [x, y]);
    }
    for (u1, u2) in [(0.0, 0.5), (1.5, 0.5), (0.5, -0.1), (f64::NAN, 0.5), (0.5, f64::NAN)] {
        assert!(law.transform(u1, u2).iter().all(|x| x.is_nan()));
    }
}

/// Pairs in bulk equal single ones, and fall evenly into 8 × 8 cells of equal probability.
fn assert_pairs(
    fill: impl Fn(&mut DefaultRng, &mut [[f64; 2]]),
    sample: impl Fn(&mut DefaultRng) -> [f64; 2],
) {
    const COUNT: usize = 100_003;
    let values = on_every_level(|| {
        let mut pairs = vec![[0.0; 2]; COUNT];
        fill(&mut rng(), &mut pairs);
        pairs.into_flattened()
    });
    let (mut single, mut counts) = (rng(), [0; 64]);
    for &pair in values.as_chunks::<2>().0 {
        assert_eq!(pair, sample(&mut single));
        let [row, column] = pair.map(|z| (8.0 * Normal::standard().cdf(z)) as usize);
        counts[8 * row + column] += 1;
    }
    counts.into_iter().for_each(|count| assert_count("a cell", count, COUNT, 1.0 / 64.0));
}

#[test]
fn both_values_of_a_pair_are_normal_and_independent() {
    let (circle, polar) = (BoxMuller::standard(), Polar::standard());
    assert_pairs(|rng, out| circle.fill_pairs(rng, out), |rng| circle.sample_pair(rng));
    assert_pairs(|rng, out| polar.fill_pairs(rng, out), |rng| polar.sample_pair(rng));
}

fn assert_acceptance(law: impl Sampler<Value = f64>, rate: f64) {
    let mut rng = Counting::new(rng());
    law.fill(&mut rng, &mut vec![0.0; 500_000]);
    assert_count("accepted tries", 500_000, rng.words / 2, rate);
}

#[test]
fn the_polar_method_accepts_a_quarter_of_pi() {
    assert_acceptance(Polar::standard(), FRAC_PI_4);
}

#[test]
fn rejection_from_a_cauchy_takes_its_bound_in_tries() {
    assert_close(CauchyRejection::BOUND, (TAU / E).sqrt(), 3e-16);
    assert_close(CauchyRejection::BOUND, 1.520346901, 1e-9);
    assert_acceptance(CauchyRejection::standard(), 1.0 / 1.520346901);
}

#[test]
fn a_stuck_generator_does_not_hang_a_textbook_loop() {
    fn check(law: impl Sampler<Value = f64>) {
        for word in [0, u64::MAX] {
            let (mut rng, mut values) = (Counting::new(Stuck(word)), [0.0; 300]);
            law.fill(&mut rng, &mut values);
            let single = law.sample(&mut rng);
            assert!(single.is_finite() && values == [single; 300]);
            assert_eq!(rng.words, 301 * 2 * 128, "every value gives up after 128 tries");
        }
    }
    check(Polar::standard());
    check(CauchyRejection::standard());
}

#[test]
fn inversion_rises_with_the_word_and_is_antithetic() {
    let (law, mut rng) = (Inversion::standard(), rng());
    let mut words: Vec<_> = (0..1000).map(|i| rng.next_u64() >> (i % 50)).collect();
    words.sort_unstable();
    let values: Vec<_> = words.iter().map(|&word| law.sample(&mut Stuck(word))).collect();
    assert!(values.is_sorted() && values[0] < -8.0);
    for (word, value) in words.into_iter().zip(values) {
        assert_eq!(law.sample(&mut Stuck(!word)), -value);
    }
}

/// Given the top bits of a word, its proposal is fixed. Over all its low bits, the share of words
/// that keep the proposal must be its chance under the law, in the cubic's gap too.
#[test]
fn the_truncated_normal_rejects_as_often_as_it_must() {
    let law = TruncatedNormal::new(0.0, 1.0, 2.5, f64::INFINITY).unwrap();
    for u in [0.01, 0.5, 0.9, 0.99, 0.999] {
        let top = (u * u64::MAX as f64) as u64 & !0xfff;
        let t = -scalar::log1p(-prng::to_uniform_open(top)) / 2.9;
        let is_kept = |low| (law.sample(&mut Stuck(top | low)) - (2.5 + t)).abs() < 1e-12;
        let kept = (0..4096).filter(|&low| is_kept(low)).count() as f64;
        let expected = 4096.0 * scalar::exp(-0.5 * (t - 0.4) * (t - 0.4));
        assert!((kept - expected).abs() <= 1.0, "{kept} of 4096 keep {t}, not {expected}");
    }
}

/// Here every word's first value is out of range, and half of the words are the ziggurat's rare ones.
#[test]
fn a_wide_truncated_normal_keeps_what_is_in_range_and_redraws_the_rest() {
    const COUNT: usize = 20_000;
    for (low, high) in [(-1.5, 3.0), (-2.2, -0.05)] {
        let law = TruncatedNormal::new(0.0, 1.0, low, high).unwrap();
        let (mut rng, mut counts) = (rng(), [0; 10]);
        for slot in [0, 1023].repeat(COUNT / 2) {
            let redrawn = loop {
                let word = rng.next_u64() | slot;
                let z = Normal::standard().sample(&mut Stuck(word));
                let (z, x) = (if high < 0.0 { -z.abs() } else { z }, law.sample(&mut Stuck(word)));
                if !(low..=high).contains(&z) {
                    break x;
                }
                assert_eq!(x, z);
            };
            counts[(10.0 * law.cdf(redrawn)) as usize] += 1;
        }
        counts.into_iter().for_each(|count| assert_count("a tenth", count, COUNT, 0.1));
    }
}

#[test]
fn the_truncated_normal_follows_its_word_on_both_sides_of_the_mean() {
    for (low, high) in [(0.5, 4.0), (-4.0, -0.5), (6.0, 7.0), (-7.0, -6.0)] {
        let law = TruncatedNormal::new(0.0, 1.0, low, high).unwrap();
        let [first, last] = [1 << 61, 7 << 61].map(|word| law.sample(&mut Stuck(word)));
        assert!(first < law.quantile(0.5) && law.quantile(0.5) < last);
    }
}

/// De Moivre and Laplace: the bins of a Galton board near the normal law as the rows grow.
#[test]
fn a_galton_board_nears_the_normal_law() {
    const BALLS: usize = 200_000;
    let distance = |rows: u32| {
        let (mut rng, mut bins) = (rng(), vec![0; rows as usize + 1]);
        (0..BALLS).for_each(|_| bins[(rng.next_u64() >> (64 - rows)).count_ones() as usize] += 1);
        let law = Normal::new(f64::from(rows) / 2.0, f64::from(rows).sqrt() / 2.0).unwrap();
        let mut below = 0;
        (bins.iter().zip(0..)).fold(0.0, |worst: f64, (count, bin)| {
            below += count;
            worst.max((f64::from(below) / BALLS as f64 - law.cdf(f64::from(bin))).abs())
        })
    };
    // The distance is half of the middle bin's probability. By the DKW inequality, noise exceeds
    // 0.007 with a probability below 1e-8.
    for (rows, exact) in [(4, 0.1875), (16, 0.09819), (64, 0.04967)] {
        assert!((distance(rows) - exact).abs() < 0.007, "{rows} rows");
    }
}
