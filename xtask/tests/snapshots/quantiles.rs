//! Domains of laws, and quantiles and shortfalls at several levels.

use crate::values;
use dist_rejection::{Gamma, Poisson};
use estimators::statistic::{Quantiles, Shortfalls, Weighted};
use estimators::{Design, Domain, MonteCarlo, model};

#[test]
fn domains_of_laws() {
    let laws = Domain::normal(1).and(Gamma::new(2.0, 1.5).unwrap()).and(Poisson::new(4.0).unwrap());
    let matrix = [[1.0, 0.8, -0.2], [0.8, 1.0, 0.1], [-0.2, 0.1, 1.0]];
    for (name, domain) in [
        ("domain_of_laws", laws.clone()),
        ("domain_gaussian_copula", laws.clone().gaussian_copula(&matrix).unwrap()),
        ("domain_student_copula", laws.student_copula(&matrix, 4.0).unwrap()),
    ] {
        values(name, || {
            let mut points: Vec<_> =
                (0..3000).map(|i| f64::from(i * 1237 % 3001 + 1) / 3002.0).collect();
            domain.map_from_unit_cube(&mut points).unwrap();
            points
        });
    }
}

fn figures(design: &Design, model: impl model::Model) -> Vec<f64> {
    let levels = [0.05, 0.5, 0.99];
    let (upper, lower) = (Shortfalls::at(&levels), Shortfalls::at(&levels).lower_tail());
    let statistic = (Quantiles::at(&levels), upper.self_normalized(), lower);
    let (quantiles, upper, lower) = design.estimate(model, statistic).unwrap();
    let all = [quantiles.components(), upper.components(), lower.components()].concat();
    all.iter().flat_map(|own| [own.mean(), own.std_error(), own.degrees_of_freedom()]).collect()
}

#[test]
fn several_levels() {
    let run = MonteCarlo::new(42).samples(50_000).threads(1);
    let sum = model::point_lanes(Domain::normal(2), |z| z[0] + z[1]);
    let weighted = model::point(Domain::normal(1), |z| Weighted::new(z[0], 0.1 * z[0]));
    values("levels_plain", || figures(&run.independent(), &sum));
    values("levels_sobol", || figures(&run.sobol(), &sum));
    values("levels_hypercubes", || figures(&run.latin_hypercube(100), &sum));
    values("levels_weighted", || figures(&run.independent(), &weighted));
}
