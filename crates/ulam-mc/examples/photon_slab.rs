//! Where a beam of photons is absorbed in a slab that scatters them evenly: a depth tally that can be
//! stopped and resumed.
//!
//! ```sh
//! cargo run --release -p ulam-mc --example photon_slab [PHOTONS [CHECKPOINT]]
//! ```
//!
//! Kill it and start it again: it goes on from the checkpoint, and prints what an unbroken run prints.

use std::time::Duration;
use ulam::prelude::*;

/// In mean free paths.
const THICKNESS: f64 = 5.0;

/// The chance that a collision scatters a photon.
const ALBEDO: f64 = 0.9;
const LAYERS: usize = 20;

/// A photon of less weight plays Russian roulette.
const LEAST_WEIGHT: f64 = 0.1;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut arguments = std::env::args().skip(1);
    let photons = arguments.next().map_or(Ok(2_000_000), |count| count.parse())?;
    let run = MonteCarlo::new(42).samples(photons).label("photon slab, version 1");
    let run = match arguments.next() {
        Some(file) => run.checkpoint(file).checkpoint_interval(Duration::from_secs(1)),
        None => run,
    };

    // Each collision absorbs a share of the photon's weight. One photon often collides several times
    // in a layer, and the error bars count all of that as one sample.
    let slab = model::histories(
        |_| [0.0, 1.0, 1.0].map(Lanes::splat),
        |[depth, cosine, weight], draw| {
            *depth += *cosine * draw.exponential();
            let (reflected, transmitted) = (depth.lt(0.0), depth.ge(THICKNESS));
            let escaped = [reflected, transmitted].map(|side| side.select(*weight, 0.0));
            let is_inside = !(reflected | transmitted);
            let layer = (*depth * (LAYERS as f64 / THICKNESS)).min(LAYERS as f64 - 1.0);
            draw.score(is_inside, layer, *weight * (1.0 - ALBEDO));

            *cosine = 2.0 * draw.uniform() - 1.0;
            *weight *= ALBEDO;
            let is_light = weight.lt(LEAST_WEIGHT);
            let is_killed = is_light & draw.uniform().lt(0.5);
            *weight = is_light.select(2.0 * *weight, *weight);
            (!is_inside | is_killed, escaped)
        },
    );
    let statistics = (Means.of_outputs([0, 1]), Means.of_tallies());
    let (escaped, absorbed) = run.estimate(slab.bins(LAYERS), statistics)?;

    let [reflected, transmitted] = [0, 1].map(|side| &escaped.components()[side]);
    println!("reflected    {reflected}\ntransmitted  {transmitted}\n");
    println!(
        "absorbed in each layer of {} mean free paths:\n{absorbed}\n",
        THICKNESS / LAYERS as f64
    );
    let total: f64 = escaped.iter().chain(absorbed.iter()).map(|part| part.mean()).sum();
    println!("in all {total:.4}, of 1");
    Ok(())
}
