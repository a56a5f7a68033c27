//! Processes, derivatives and optimal stopping. Times are for one step of a path.

#[path = "../../../crates/ulam-mc/examples/tour/inputs.rs"]
mod inputs;
#[path = "../../../crates/ulam-mc/examples/tour/models.rs"]
#[expect(dead_code, reason = "the suite `models` has the rest")]
mod models;

use benches::Board;
use inputs::*;
use prng::simd::Level;
use std::hint::black_box;
use ulam::math::exp;
use ulam::prelude::*;

const PATHS: u64 = 8192;
const MODELS: &str = include_str!("../models/peers.py");
const PEERS: &str = include_str!("peers.py");

fn run(samples: u64) -> MonteCarlo {
    MonteCarlo::new(black_box(1)).samples(samples).threads(1)
}

fn asian<T: Parameter>([spot, rate, volatility]: [T; 3]) -> impl PathModel<Output = T::Number> {
    let (stock, discount) =
        (GeometricBrownianProcess { spot, drift: rate, volatility }, (-rate).exp());
    let paths = Paths::new(stock, Grid::even(1.0, STEPS).unwrap()).unwrap();
    paths.observe(Average).payoff(move |mean| (mean - STRIKE).max(0.0) * discount)
}

fn heston<T: Parameter>(
    [spot, variance, variance_volatility]: [T; 3],
) -> impl PathModel<Output = T::Number> {
    let [drift, long_variance, reversion, correlation] =
        [RATE, LONG_VARIANCE, REVERSION, CORRELATION].map(T::from);
    let heston = Heston {
        spot,
        drift,
        variance,
        long_variance,
        reversion,
        variance_volatility,
        correlation,
    };
    let paths = Paths::new(heston.full_truncation(), Grid::even(1.0, STEPS).unwrap()).unwrap();
    paths.observe(Last).payoff(|price| (price - STRIKE).max(0.0) * exp(-RATE))
}

fn double_well() -> Estimate {
    let particle = Equation::scalar(-1.0, |_, x| x - x * x * x, |_, _| 0.6.into());
    let end =
        Paths::new(particle, Grid::even(1.0, STEPS).unwrap()).unwrap().observe(Last).payoff(|x| x);
    run(PATHS).estimate(end.model(), Mean).unwrap()
}

fn double_well_by_hand() -> Estimate {
    let end = model::lanes(|draw| {
        let mut x = Lanes::splat(-1.0);
        for _ in 0..STEPS {
            x += (x - x * x * x) * DT + 0.6 * DT.sqrt() * draw.normal();
        }
        x
    });
    run(PATHS).estimate(end, Mean).unwrap()
}

fn american_put() -> Estimate {
    let stock = GeometricBrownianProcess { spot: 36.0, drift: 0.06, volatility: 0.2 };
    let put = Paths::new(stock, Grid::even(1.0, 50).unwrap())
        .unwrap()
        .stopping(|time, [x]| exp(-0.06 * time) * (40.0 - x), |_, [x]| [x, x * x, x * x * x]);
    let run = run(100_000);
    run.estimate(put.fit(&run, 100_000).unwrap().lower_bound(), Mean).unwrap()
}

fn main() {
    let (board, steps) = (Board::from_args(), PATHS as usize * STEPS);
    let (market, volatile) = ([SPOT, RATE, VOLATILITY], [SPOT, LONG_VARIANCE, VARIANCE_VOLATILITY]);
    let (asian_value, asian_greeks) =
        (asian(black_box(market)), asian(Dual::inputs(black_box(market))));
    let (heston_value, heston_greeks) =
        (heston(black_box(volatile)), heston(Dual::inputs(black_box(volatile))));
    let asian_value = || run(PATHS).estimate(asian_value.model(), Mean).unwrap();
    let asian_greeks = || run(PATHS).estimate(asian_greeks.model(), Means).unwrap();
    let heston_value = || run(PATHS).estimate(heston_value.model(), Mean).unwrap();
    let heston_greeks = || run(PATHS).estimate(heston_greeks.model(), Means).unwrap();
    let job = |source: &str, call: String| format!("{source}\njob = {call}\njob()");

    for (level, [numba, jax]) in [(Level::Avx512, [8.0, 12.0]), (Level::Avx2, [4.8, 7.2])] {
        if !Level::available().any(|available| available == level) {
            continue;
        }
        let name = |job: &str| format!("{job}, {level}");
        let held = |work: fn() -> Estimate| move || prng::simd::with_level(level, work);
        let row = board.row(&name("Asian call"), steps, asian_value).level(level);
        row.peer("by hand on lanes", held(|| models::asian(&run(PATHS)).unwrap()))
            .target(0.87)
            .run();
        let row = board.row(&name("Heston call"), steps, heston_value).level(level);
        let row = row
            .peer("by hand on lanes", held(|| models::heston(&run(PATHS)).unwrap()))
            .target(0.87);
        row.python("Numba", &job(MODELS, format!("numba('heston', {PATHS})")), "job()")
            .target(numba)
            .run();
        let row = board.row(&name("an equation of one's own"), steps, double_well).level(level);
        row.peer("by hand on lanes", held(double_well_by_hand)).target(0.87).run();

        for (model, greeks, value) in [
            ("asian", &asian_greeks as &dyn Fn() -> _, &asian_value as &dyn Fn() -> _),
            ("heston", &heston_greeks, &heston_value),
        ] {
            let row = board
                .row(&name(&format!("three derivatives, {model}")), steps, greeks)
                .level(level);
            let row =
                row.peer("the value alone", || prng::simd::with_level(level, value)).target(0.5);
            row.python("JAX", &job(PEERS, format!("greeks({model:?}, {PATHS})")), "job()")
                .target(jax)
                .run();
        }
    }
    let row = board.row("American put, 10⁵ + 10⁵ paths of 50 dates", 10_000_000, american_put);
    row.python("QuantLib", &format!("{PEERS}\njob = american_put()"), "job()").target(50.0).run();
}
