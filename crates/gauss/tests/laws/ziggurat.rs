//! The rare branches of the ziggurat: its wedges, its cap and its tail.
//!
//! Three words in 1,024 reach them, too few for a test of the whole law to judge. Here every word
//! does. The layers are rectangles, so these draws must follow what the rectangles leave of the
//! normal density.

use crate::assert_count;
use conformance::Stuck;
use dist_core::ziggurat::{SLOTS, Shape};
use dist_rejection::Ziggurat;
use gauss::Normal;
use prng::{DefaultRng, Rng, SeedableRng};

const LAYERS: usize = Ziggurat::LAYERS;
const WIDTHS: &[f64] = Ziggurat::WIDTHS;
const RARE: f64 = (SLOTS - LAYERS) as f64 / SLOTS as f64;

/// P(|Z| > x) given that no layer was taken. Each layer is uniform on its width.
fn leftover_beyond(x: f64) -> f64 {
    let layers: f64 = WIDTHS[..LAYERS].iter().map(|width| (1.0 - x / width).max(0.0)).sum();
    (special_fns::scalar::erfc(x / std::f64::consts::SQRT_2) - layers / SLOTS as f64) / RARE
}

fn rare_draws(count: usize) -> Vec<f64> {
    let mut rng = DefaultRng::seed_from_u64(6);
    let slots = (LAYERS as u64..SLOTS as u64).cycle().take(count);
    let words = slots.map(|slot| rng.next_u64() & !(SLOTS as u64 - 1) | slot);
    words.map(|word| Normal::standard().sample(&mut Stuck(word))).collect()
}

#[test]
fn wedges_cap_and_tail_follow_what_the_layers_leave() {
    const COUNT: usize = 3_000_000;
    let draws = rare_draws(COUNT);
    assert_count("negative values", draws.iter().filter(|&&z| z < 0.0).count(), COUNT, 0.5);

    // Two cells in the cap and in every wedge, which tell its slope, and five in the tail.
    let mut cuts = vec![0.0];
    for &width in WIDTHS[..LAYERS].iter().rev() {
        cuts.extend([0.5 * (cuts[cuts.len() - 1] + width), width]);
    }
    cuts.extend([4.2, 4.5, 4.9, 5.3]);
    let mut counts = vec![0; cuts.len()];
    draws.iter().for_each(|z| counts[cuts.partition_point(|&cut| cut <= z.abs()) - 1] += 1);

    let tails: Vec<_> = cuts.iter().map(|&cut| leftover_beyond(cut)).chain([0.0]).collect();
    let (mut beyond, mut chi_square) = (COUNT, 0.0);
    for (index, &count) in counts.iter().enumerate() {
        let (place, probability) = (cuts[index], tails[index] - tails[index + 1]);
        assert_count(&format!("the cell from {place}"), count, COUNT, probability);
        if index > 0 {
            assert_count(&format!("beyond {place}"), beyond, COUNT, tails[index]);
        }
        beyond -= count;
        let expected = COUNT as f64 * probability;
        chi_square += (count as f64 - expected) * (count as f64 - expected) / expected;
    }
    // Six standard deviations: a false alarm less than once in 10⁷.
    let freedom = (counts.len() - 1) as f64;
    assert!(chi_square < freedom + 6.0 * (2.0 * freedom).sqrt(), "chi-square is {chi_square}");
}

#[test]
fn a_bulk_fill_reaches_the_tail_as_often_as_it_must() {
    let (mut rng, mut values) = (DefaultRng::seed_from_u64(7), vec![0.0; 10_000]);
    let mut in_tail = 0;
    for _ in 0..500 {
        Normal::standard().fill(&mut rng, &mut values);
        in_tail += values.iter().filter(|z| z.abs() > WIDTHS[0]).count();
    }
    assert_count("the tail", in_tail, 5_000_000, leftover_beyond(WIDTHS[0]) * RARE);
}

/// Long fills from the default generator take a path of their own, which `dyn Rng` hides.
#[test]
fn long_fills_from_the_default_generator_equal_single_draws() {
    for law in [gauss::Normal::standard(), gauss::Normal::new(1.0, 3.0).unwrap()] {
        conformance::on_every_level(|| {
            let mut bulk = prng::Seed::new(5).rng::<prng::DefaultRng>();
            let (mut single, mut all) = (bulk.clone(), Vec::new());
            for len in [1024, 1023, 1024, 1, 1087, 1088, 5, 4099, 63, 1280, 20_000] {
                let mut values = vec![0.0; len];
                law.fill(&mut bulk, &mut values);
                assert!(values.iter().all(|x| x.to_bits() == law.sample(&mut single).to_bits()));
                assert_eq!(bulk, single);
                all.extend(values);
            }
            all
        });
    }
}
