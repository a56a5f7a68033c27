//! Four integrals with known values, each with its interval and its speed.

use estimators::prng::simd::Level;
use estimators::special_fns::{exp, ln, normal_cdf};
use estimators::{Error, Estimate, MonteCarlo};
use gauss::Normal;
use std::time::Instant;

fn main() -> Result<(), Error> {
    let samples = if cfg!(debug_assertions) { 1_000_000 } else { 100_000_000 };
    let run = MonteCarlo::new(42).samples(samples);
    println!("vector level: {}, threads: {}", Level::current(), run.thread_count());

    show("π, as the area of the unit disc", std::f64::consts::PI, || {
        run.integrate([(-1.0, 1.0); 2], |[x, y]| f64::from(x * x + y * y <= 1.0))
    })?;
    show("∫(3x² + 5x) on [5, 10]", 1062.5, || {
        run.integrate([(5.0, 10.0)], |[x]| 3.0 * x * x + 5.0 * x)
    })?;
    show("∫∫3x²y on [5, 6] × [2, 3]", 227.5, || {
        run.integrate([(5.0, 6.0), (2.0, 3.0)], |[x, y]| 3.0 * x * x * y)
    })?;

    // A call that expires in one year.
    let (spot, strike, rate, volatility) = (100.0, 105.0, 0.05, 0.2);
    let (drift, discount) = (rate - volatility * volatility / 2.0, exp(-rate));
    let d2 = (ln(spot / strike) + drift) / volatility;
    let price = spot * normal_cdf(d2 + volatility) - strike * discount * normal_cdf(d2);
    let log_return = Normal::new(drift, volatility)?;
    show("a Black–Scholes call", price, || {
        run.expectation(
            &log_return,
            #[inline(always)]
            |x| discount * (spot * exp(x) - strike).max(0.0),
        )
    })
}

fn show(name: &str, exact: f64, job: impl Fn() -> Result<Estimate, Error>) -> Result<(), Error> {
    let start = Instant::now();
    let estimate = job()?;
    let rate = estimate.samples() as f64 / start.elapsed().as_secs_f64();
    let (low, high) = estimate.confidence_interval(0.95)?;
    println!("\n{name}");
    println!("  estimate      {estimate}");
    println!("  95% interval  [{low:.6}, {high:.6}]");
    println!("  exact         {exact:.6}");
    println!("  speed         {:.1} million samples per second", rate / 1e6);
    Ok(())
}
