//! Derivatives, every process and scheme, and optimal stopping.

use crate::estimators::method;
use ulam::prelude::*;
use ulam::processes::Process;

fn figures(estimates: &[Estimate]) -> Vec<f64> {
    estimates.iter().flat_map(|estimate| [estimate.mean(), estimate.std_error()]).collect()
}

fn process(name: &str, process: impl Process<Number = Lanes>) {
    let grid = Grid::at(&[0.25, 0.4, 1.0]).unwrap();
    let sum =
        Paths::new(process, grid).unwrap().observe((Maximum, TimeAverage)).payoff(|(a, b)| a + b);
    method(&format!("paths_{name}"), 1000, |run| {
        let plain = run.estimate(sum.correction(1), Mean)?;
        Ok(figures(&[plain, run.sobol().estimate(sum.bridged(), Mean)?]))
    });
}

#[test]
fn processes() {
    let (spot, drift, volatility, jump_sizes) = (100.0, 0.05, 0.2, Normal::standard());
    let [variance, long_variance, reversion, variance_volatility, correlation] =
        [0.04, 0.05, 0.5, 1.0, -0.9];
    let heston = Heston {
        spot,
        drift,
        variance,
        long_variance,
        reversion,
        variance_volatility,
        correlation,
    };
    process("heston", heston);
    process("full_truncation", heston.full_truncation());
    process(
        "ornstein_uhlenbeck",
        OrnsteinUhlenbeckProcess { start: 1.0, mean: 0.0, reversion, volatility },
    );
    process(
        "cox_ingersoll_ross",
        CoxIngersollRoss { start: 0.1, mean: 0.04, reversion, volatility },
    );
    process(
        "merton",
        Merton { spot, drift, volatility, jump_rate: 2.0, jump_mean: -0.1, jump_sd: 0.3 },
    );
    process(
        "variance_gamma",
        VarianceGamma { spot, drift, volatility, skew: -0.1, clock_variance: 0.3 },
    );
    process("compound_poisson", CompoundPoisson { start: 0.0, drift, jump_rate: 3.0, jump_sizes });
    let pair = Equation::vector(
        [1.0, 2.0],
        |time, [x, y]| [time * y, -x],
        |_, [x, y], [v, w]| [0.3 * y * v + w, 0.2 * x * w],
    );
    let pair = pair.correlation([[1.0, 0.4], [0.4, 1.0]]).unwrap();
    process("milstein", pair.jumps(1.0, jump_sizes, |_, x| x).milstein());
}

#[test]
fn derivatives() {
    let bumped =
        model::second_derivatives([100.0, 0.2], [1.0, 0.01], |[spot, volatility], draw| {
            let stock = GeometricBrownianProcess { spot, drift: 0.05.into(), volatility };
            let observed =
                Paths::new(stock, Grid::even(1.0, 4)?)?.observe((Average, Survival::above(90.0)));
            Ok::<_, Error>(
                observed
                    .payoff(|(mean, alive)| alive * (mean - 100.0).smooth_step(2.0))
                    .sample(draw),
            )
        });
    method("derivatives", 500, |run| Ok(figures(run.estimate(&bumped, Means)?.components())));
}

#[test]
fn stopping() {
    let stock = GeometricBrownianProcess { spot: 36.0, drift: 0.06, volatility: 0.2 };
    let paths = Paths::new(stock, Grid::even(1.0, 10).unwrap()).unwrap();
    let put = paths.stopping(|time, [x]| (1.0 - 0.06 * time) * (40.0 - x), |_, [x]| [x, x * x]);
    method("stopping", 2001, |run| {
        Ok(figures(&[run.estimate(put.fit(&run, 3001)?.lower_bound(), Mean)?]))
    });
}
