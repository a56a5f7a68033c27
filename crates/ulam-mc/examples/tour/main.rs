//! Four simulations with their error bars, each timed beside a plain loop on rand.
//!
//! `models.rs` has them as one writes them with Ulam, and `loops.rs` has the loops.

mod inputs;
mod loops;
mod models;

use std::time::Instant;
use ulam::prelude::*;

type Job = (&'static str, u64, fn(&MonteCarlo) -> Result<Estimate, Error>, fn(u64) -> (f64, f64));

const JOBS: [Job; 4] = [
    ("π", 50_000_000, models::pi, loops::pi),
    ("Asian call, 252 steps", 100_000, models::asian, loops::asian),
    ("Heston call, 252 steps", 50_000, models::heston, loops::heston),
    ("reflection from a slab", 3_000_000, models::slab, loops::slab),
];

/// The result of some work, and its milliseconds.
fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    (work(), 1e3 * start.elapsed().as_secs_f64())
}

fn main() -> Result<(), Error> {
    let threads = MonteCarlo::new(42).thread_count();
    println!("Vector instructions: {}", ulam::random::simd::Level::current());
    for (name, samples, model, plain_loop) in JOBS {
        let run = MonteCarlo::new(42).samples(samples);
        let ((mean, error), plain) = timed(|| plain_loop(samples));
        let by_loop = Estimate::from_parts(mean, error, samples, samples as f64 - 1.0)?;
        println!("\n{name}, {samples} samples");
        println!("  {:18} {by_loop:20} {plain:7.1} ms", "loop on rand");
        for threads in if threads > 1 { vec![1, threads] } else { vec![1] } {
            let (estimate, time) = timed(|| model(&run.clone().threads(threads)));
            let label = format!("Ulam, {threads} thread{}", if threads > 1 { "s" } else { "" });
            println!(
                "  {label:18} {:20} {time:7.1} ms {:5.1} times as fast",
                estimate?,
                plain / time
            );
        }
    }
    Ok(())
}
