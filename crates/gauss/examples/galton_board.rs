//! A Galton board: balls bounce left or right at each row of pegs, so their bins are binomial.
//! Centred and scaled, the heap nears the normal density, which is drawn here as `|`.

use gauss::{Density, Normal};
use prng::{DefaultRng, Rng, SeedableRng};

const ROWS: u32 = 24;
const BALLS: usize = 100_000;
/// Characters for a density of 1.
const WIDTH: f64 = 150.0;

fn main() {
    // Each bit of a word is the bounce at one row.
    let (mut rng, mut bins) = (DefaultRng::seed_from_u64(1), [0u32; ROWS as usize + 1]);
    for _ in 0..BALLS {
        bins[(rng.next_u64() >> (64 - ROWS)).count_ones() as usize] += 1;
    }

    let (mean, sd) = (f64::from(ROWS) / 2.0, f64::from(ROWS).sqrt() / 2.0);
    println!("    z   heap normal");
    for (bin, count) in (0..=ROWS).zip(bins) {
        let z = (f64::from(bin) - mean) / sd;
        let (heap, normal) = (f64::from(count) / BALLS as f64 * sd, Normal::standard().pdf(z));
        let [bar, mark] = [heap, normal].map(|density| (density * WIDTH).round() as usize);
        let picture: String = (0..bar.max(mark + 1))
            .map(|column| match column {
                _ if column == mark => '|',
                _ if column < bar => 'o',
                _ => ' ',
            })
            .collect();
        println!("{z:5.2} {heap:.4} {normal:.4} {picture}");
    }
}
