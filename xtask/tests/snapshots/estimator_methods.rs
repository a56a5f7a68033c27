#[path = "../../../crates/estimators/tests/methods/runs.rs"]
mod runs;

use crate::values;
use estimators::{MonteCarlo, Sobol};

#[test]
fn sobol_points() {
    values("sobol_points", || {
        let (mut sobol, mut points) = (Sobol::new(37, 42).unwrap(), vec![0.0; 37 * 600]);
        let (near, far) = points.split_at_mut(37 * 300);
        sobol.fill(near).unwrap();
        sobol.seek(Sobol::MAX_POINTS - 300).unwrap();
        sobol.fill(far).unwrap();
        points
    });
}

#[test]
fn each_method_on_1_2_and_7_threads() {
    for (name, method) in runs::SINGLE.iter().chain(runs::ADAPTIVE) {
        values(&format!("method_{name}"), || {
            let [one, two, seven] = [1, 2, 7].map(|threads| {
                method(MonteCarlo::new(42).samples(50_000).threads(threads)).unwrap()
            });
            assert_eq!(one, two, "{name}");
            assert_eq!(one, seven, "{name}");
            one
        });
    }
}
