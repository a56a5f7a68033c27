//! The chance that a structure fails, where plain sampling would see no failure at all: a tie rod with
//! uncertain strength, section and load, and a system that can fail in four ways.

use ulam::math::{ln, normal_sf};
use ulam::prelude::*;
use ulam::rare::{cross_entropy_probability, normal_box, subset_simulation};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let run = MonteCarlo::new(42).samples(300_000);

    // The strength in MPa, the section in mm² and the load in N.
    let inputs = Domain::of(LogNormal::new(ln(400.0), 0.06)?)
        .and(LogNormal::new(ln(500.0), 0.03)?)
        .and(LogNormal::new(ln(60_000.0), 0.2)?);
    let rod = subset_simulation(&run, inputs, |x| x[0] * x[1] / x[2] - 1.0)?;
    println!("safety factor   chance of no more than that");
    for (threshold, chance) in rod.levels() {
        println!("{:>13.2}   {chance}", 1.0 + threshold);
    }
    println!("a rod that fails: {:.0?}\n", rod.failing_points()[0]);

    // The logarithm of the safety factor is normal, which gives the exact answer.
    let spread = f64::sqrt(0.06 * 0.06 + 0.03 * 0.03 + 0.2 * 0.2);
    report("rod, by subsets", &rod, normal_sf(ln(400.0 * 500.0 / 60_000.0) / spread));

    // A mast sways in two directions, and fails if either exceeds five standard deviations. Sampling
    // around one design point would find a quarter of the probability.
    let margin = |x: &[f64]| 5.0 - x[0].abs().max(x[1].abs());
    let one_way = 2.0 * normal_sf(5.0);
    let exact = one_way * (2.0 - one_way);
    let by_subsets = subset_simulation(&run, Domain::normal(2), margin)?;
    report("mast, by subsets", &by_subsets, exact);
    report(
        "mast, by a mixture",
        &cross_entropy_probability(&run, Domain::normal(2), margin)?,
        exact,
    );

    // Three redundant pumps share a cause of wear. All must fail, each beyond 4 standard deviations.
    let correlation = [[1.0, 0.5, 0.5], [0.5, 1.0, 0.5], [0.5, 0.5, 1.0]];
    let wear = MultivariateNormal::new(&[0.0; 3], &correlation)?;
    let pumps = normal_box(&run, &wear, &[4.0; 3], &[f64::INFINITY; 3])?;
    // By quadrature over the shared cause.
    report("pumps, by Genz", &pumps, 4.242753022975954e-08);
    Ok(())
}

fn report(name: &str, estimate: &Estimate, exact: f64) {
    println!("{name:<20} {estimate:>28}   exact: {exact:.4e}");
    assert!((estimate.mean() - exact).abs() <= 4.0 * estimate.std_error());
}
