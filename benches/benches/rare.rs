//! Small probabilities, each with its error bar. Ulam's budgets give it an error no greater than the
//! peer's, so a ratio of times is at most the ratio in time × squared error.

use benches::Board;
use ndarray::Array2;
use rare_events::estimators::{Domain, Estimate, MonteCarlo, lanes::Lanes};
use rare_events::mvnormal::MultivariateNormal;
use rare_events::{normal_box, subset_simulation, subset_simulation_lanes};

const OPENTURNS: &str = r#"
import openturns as ot
names = [f"x{i}" for i in range(10)]
margin = ot.SymbolicFunction(names, [f"5.3 - abs({'+'.join(names)}) / sqrt(10)"])
event = ot.ThresholdEvent(ot.CompositeRandomVector(margin, ot.RandomVector(ot.Normal(10))), ot.Less(), 0)
def job():
    method = ot.SubsetSampling(event)
    method.setMaximumOuterSampling(100)
    method.setBlockSize(100)
    method.run()
    return method.getResult().getProbabilityEstimate()
"#;

const SCIPY: &str = "
from scipy import stats
def job():
    return stats.multivariate_normal(np.zeros(10), 0.5 + 0.5 * np.eye(10), seed=1).cdf(np.zeros(10))
";

/// The root mean square of the relative error over seeds, of OpenTURNS 1.28 and SciPy 1.17.
const PEER_ERRORS: [f64; 2] = [0.10, 4.7e-5];

fn main() {
    let board = Board::from_args();
    let run = |seed: u64, samples| MonteCarlo::new(seed).samples(samples).threads(1);

    let scalar = |seed| {
        let margin = |x: &[f64]| 5.3 - x.iter().sum::<f64>().abs() / 10_f64.sqrt();
        subset_simulation(&run(seed, 220_000), Domain::normal(10), margin).unwrap().into()
    };
    let on_lanes = |seed| {
        let margin = |x: &[Lanes]| 5.3 - x.iter().copied().sum::<Lanes>().abs() / 10_f64.sqrt();
        subset_simulation_lanes(&run(seed, 220_000), Domain::normal(10), margin).unwrap().into()
    };
    // Both have the same bits. The target is 10 in time × squared error.
    let error = checked_error(scalar, 1.1580268e-7, PEER_ERRORS[0]);
    let target = (100.0 * (error / PEER_ERRORS[0]).powi(2)).ceil() / 10.0;
    for (form, job) in [("scalar", &scalar as &dyn Fn(u64) -> Estimate), ("lanes", &on_lanes)] {
        let name =
            format!("subset simulation of 1.2e-7, {form}, to a relative error of {error:.3}");
        board.row(&name, 1, || job(1)).python("OpenTURNS", OPENTURNS, "job()").target(target).run();
    }

    let orthant = |seed| {
        let covariance = Array2::from_shape_fn((10, 10), |(i, j)| if i == j { 1.0 } else { 0.5 });
        let law = MultivariateNormal::new(&[0.0; 10], &covariance).unwrap();
        normal_box(&run(seed, 1 << 16), &law, &[f64::NEG_INFINITY; 10], &[0.0; 10]).unwrap()
    };
    let error = checked_error(orthant, 1.0 / 11.0, PEER_ERRORS[1]);
    let name = format!("normal orthant in 10 dimensions, to a relative error of {error:.1e}");
    board.row(&name, 1, || orthant(1)).python("SciPy", SCIPY, "job()").target(5.0).run();
}

/// The root mean square of the relative error over 100 seeds, which must be within the peer's.
fn checked_error(job: impl Fn(u64) -> Estimate, truth: f64, of_peer: f64) -> f64 {
    let squares = (0..100).map(|seed| (job(seed).mean() / truth - 1.0).powi(2));
    let error = (squares.sum::<f64>() / 100.0).sqrt();
    assert!(error <= of_peer, "the error {error:e} is above the peer's {of_peer:e}");
    error
}
