use crate::dist_rejection::vectors;
use crate::{law, values};
use dist_rejection::*;
use prng::{DefaultRng, SeedableRng};
use special_fns::exp;

const INF: f64 = f64::INFINITY;

fn bell(x: &f64) -> f64 {
    exp(-0.5 * x * x)
}

fn summary(report: Report) -> [f64; 3] {
    [report.tries() as f64, report.normalizing_constant(), report.std_error()]
}

#[test]
fn rejection() {
    let plain = Rejection::new(|x| bell(x) / (1.0 + x * x), Ziggurat::new(), bell, 1.0).unwrap();
    values("rejection", || {
        let mut out = vec![0.0; 2000];
        let report = plain.try_fill(&mut DefaultRng::seed_from_u64(42), &mut out).unwrap();
        out.extend(summary(report));
        out
    });
    let logs = Rejection::from_ln(|x| -x * x, Ziggurat::new(), |x| -0.5 * x * x, 0.0).unwrap();
    law("rejection_from_ln", &logs, 2000);
}

#[test]
fn bound() {
    let bound = find_bound(bell, |x| 1.0 / (1.0 + x * x), -INF, INF).unwrap();
    values("rejection_bound", || vec![bound.value(), bound.ln_value(), bound.point()]);
}

#[test]
fn uniform_domain() {
    let ellipse =
        UniformDomain::new([(-2.0, 2.0), (0.0, 1.0)], |[x, y]| 0.25 * x * x + y * y <= 1.0)
            .unwrap();
    values("uniform_domain", || {
        let mut points = vec![[0.0; 2]; 2000];
        let report = ellipse.try_fill(&mut DefaultRng::seed_from_u64(42), &mut points).unwrap();
        points.into_iter().flatten().chain(summary(report)).collect()
    });
}

#[test]
fn transformed_density_rejection() {
    let heavy = TransformedDensityRejection::new(|x| 1.0 / (1.0 + x * x), -INF, INF).unwrap();
    law("transformed_density_rejection", &heavy, 10_000);
    let quartic = TransformedDensityRejection::from_ln(|x| -x * x * x * x, 0.5, INF).unwrap();
    law("transformed_density_rejection_from_ln", &quartic, 10_000);
}

#[test]
fn shapes() {
    for d in [1, 2, 3, 4, 11] {
        let (sphere, ball) = (UnitSphere::new(d).unwrap(), UnitBall::new(d).unwrap());
        let simplex = UnitSimplex::new(d).unwrap();
        vectors(&format!("unit_sphere_{d}"), d, |rng, out| sphere.sample_into(rng, out));
        vectors(&format!("unit_ball_{d}"), d, |rng, out| ball.sample_into(rng, out));
        vectors(&format!("unit_simplex_{d}"), d, |rng, out| simplex.sample_into(rng, out));
    }
}
