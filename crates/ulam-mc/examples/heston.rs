//! One model, estimated four ways: a call in Heston's model, with the parameters of Andersen's case I.
//! Its value is 13.0847.

use ulam::prelude::*;

const YEARS: f64 = 10.0;

/// The model, for `f64` inputs or for `Dual` ones.
fn call<T: Parameter>(
    [spot, rate]: [T; 2],
    steps: usize,
) -> Result<impl PathModel<Output = T::Number>, Error> {
    let heston = Heston {
        spot,
        drift: rate,
        variance: 0.04.into(),
        long_variance: 0.04.into(),
        reversion: 0.5.into(),
        variance_volatility: 1.0.into(),
        correlation: (-0.9).into(),
    };
    let (grid, discount) = (Grid::even(YEARS, 1)?.substeps(steps)?, (rate * -YEARS).exp());
    Ok(Paths::new(heston, grid)?
        .observe(Last)
        .payoff(move |price| (price - 100.0).max(0.0) * discount))
}

fn main() -> Result<(), Error> {
    let (inputs, run) = ([100.0, 0.0], MonteCarlo::new(42).samples(1 << 18));
    let fine = call(inputs, 128)?;
    println!("plain       {}", run.estimate(fine.model(), Mean)?);
    println!("Sobol       {}", run.sobol().estimate(fine.bridged(), Mean)?);

    // Multilevel starts from long steps, and halves them until the bias is within its error.
    let (coarse, multilevel) =
        (call(inputs, 8)?, MonteCarlo::new(42).abs_tolerance(0.04).multilevel());
    let value = multilevel.estimate(|level| coarse.correction(level))?;
    println!("multilevel  {value}, from {} levels", value.levels().len());

    let greeks = run.estimate(call(Dual::inputs(inputs), 128)?.model(), Means)?;
    println!("delta       {}", greeks.components()[1]);
    println!("rho         {}", greeks.components()[2]);
    Ok(())
}
