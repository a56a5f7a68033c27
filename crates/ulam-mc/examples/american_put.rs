//! American puts by regression, beside the finite-difference values of Longstaff and Schwartz (2001).
//! The strike is 40, the rate 6% and the volatility 20%, with 50 dates in one year.

use ulam::math::exp;
use ulam::prelude::*;

fn main() -> Result<(), Error> {
    let run = MonteCarlo::new(42).samples(200_000);
    for (spot, published) in
        [(36.0, 4.478), (38.0, 3.250), (40.0, 2.314), (42.0, 1.617), (44.0, 1.110)]
    {
        let stock = GeometricBrownianProcess { spot, drift: 0.06, volatility: 0.2 };
        let put = Paths::new(stock, Grid::even(1.0, 50)?)?.stopping(
            |time, [price]| exp(-0.06 * time) * (40.0 - price),
            |_, [price]| [price, price * price, price * price * price],
        );
        // The rule is learnt on some paths, and valued on others.
        let rule = put.fit(&run, 100_000)?;
        let value = run.antithetic().estimate(rule.lower_bound(), Mean)?;
        println!("spot {spot}: at least {value}; published {published:.3}");
    }
    Ok(())
}
