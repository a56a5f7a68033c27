//! A histogram, a trace plot and a chi-square test of each textbook congruential generator. The
//! plots catch only the crudest; the battery catches them all.

use gof_tests::{Battery, Histogram, chi_square_test};
use prng::textbook::Lcg;
use std::error::Error;

const BINS: usize = 10;

fn main() -> Result<(), Box<dyn Error>> {
    for (name, mut lcg) in [
        ("a = 123, m = 10", Lcg::multiplicative(123, 10, 7)?),
        ("counter, m = 1000", Lcg::new(1, 1, 1000, 7)?),
        ("minimal standard", Lcg::minimal_standard(7)?),
        ("mixed, c = 1023", Lcg::new(16_807, 1023, (1 << 31) - 1, 7)?),
        ("Borland", Lcg::borland(7)),
        ("glibc", Lcg::glibc(7)),
        ("RANDU", Lcg::randu(7)?),
    ] {
        let uniforms: Vec<f64> = (0..1_000_000).map(|_| lcg.next_f64()).collect();
        let mut histogram = Histogram::new(0.0, 1.0, BINS)?;
        histogram.add(&uniforms)?;
        println!("== {name}\n{histogram}\n\n{}", trace(&uniforms[..72]));
        println!("{}", chi_square_test(histogram.counts(), &[1.0 / BINS as f64; BINS])?);
        let report = Battery::quick().run_on_uniforms(&uniforms)?;
        let failed: Vec<_> = report.failures().map(|row| row.test().to_string()).collect();
        println!("battery tests failed: {}\n", failed.join(", "));
    }
    Ok(())
}

/// The values against their positions.
fn trace(uniforms: &[f64]) -> String {
    let line = |row: usize| {
        let marks =
            uniforms.iter().map(|u| if (u * BINS as f64) as usize == row { '*' } else { ' ' });
        format!("{:>10} |{}\n", row as f64 / BINS as f64, marks.collect::<String>())
    };
    (0..BINS).rev().map(line).collect()
}
