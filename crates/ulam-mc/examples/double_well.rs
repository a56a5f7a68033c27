//! A particle in the potential x⁴/4 − x²/2, shaken by noise. How likely is it to climb from the well at
//! −1 to the barrier at 0 within the time 5? Kolmogorov's backward equation gives 0.39460.

use ulam::prelude::*;

fn main() -> Result<(), Error> {
    let particle = Equation::scalar(-1.0, |_, x| x - x * x * x, |_, _| 0.6.into());
    let paths = Paths::new(particle, Grid::even(5.0, 50)?)?;
    let run = MonteCarlo::new(42).abs_tolerance(0.002);

    // Looking at the steps alone misses the paths that touch the barrier between two of them.
    let seen = paths.clone().observe(Maximum).payoff(|highest| highest.ge(0.0));
    println!("at 50 steps             {}", run.estimate(seen.model(), Mean)?);

    let escaped = paths.observe(Survival::below(0.0)).payoff(|stayed| 1.0 - stayed);
    println!("and between them        {}", run.estimate(escaped.model(), Mean)?);
    let limit = run.multilevel().estimate(|level| escaped.correction(level))?;
    println!("as the steps tend to 0  {limit}");
    Ok(())
}
