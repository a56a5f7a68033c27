use crate::values;
use dist_rejection::Gamma;
use mvnormal::{
    BrownianBridge, BrownianMotion, Construction, CorrelatedBrownianMotion, Factorization,
    GaussianCopula, GaussianProcess, GeometricBrownianMotion, Margin, MultivariateNormal,
    MultivariateT, OrnsteinUhlenbeck, nearest_correlation, repair_covariance,
};
use ndarray::{Array1, Array2, Dimension};
use prng::{DefaultRng, SeedableRng};

/// Whole tiles of draws at every vector level, and some left over.
const DRAWS: usize = 11;

/// Two whole panels of rows, and a part of one.
const DIMENSION: usize = 19;

const TIMES: [f64; 7] = [0.0, 0.1, 0.15, 0.7, 1.0, 2.5, 2.6];

const FACTORIZATIONS: [(&str, Factorization); 4] = [
    ("cholesky", Factorization::Cholesky),
    ("pivoted_cholesky", Factorization::PivotedCholesky),
    ("symmetric_root", Factorization::SymmetricRoot),
    ("principal_components", Factorization::PrincipalComponents),
];

fn mean(dimension: usize) -> Array1<f64> {
    Array1::from_shape_fn(dimension, |i| i as f64 / 3.0 - 1.0)
}

fn correlation(dimension: usize) -> Array2<f64> {
    Array2::from_shape_fn([dimension; 2], |(i, j)| 1.0 / (1.0 + i.abs_diff(j) as f64))
}

/// Small integers, so that products of such matrices are exact in any order.
fn integers(rows: usize, columns: usize) -> Array2<f64> {
    Array2::from_shape_fn((rows, columns), |(i, k)| {
        ((i * i + 5 * i * k + 3 * k) % 23) as f64 - 11.0
    })
}

fn regular(dimension: usize) -> MultivariateNormal {
    MultivariateNormal::new(&mean(dimension), &(correlation(dimension) * 0.3)).unwrap()
}

fn singular_covariance() -> Array2<f64> {
    let factor = integers(DIMENSION, 6);
    factor.dot(&factor.t())
}

/// The snapshot of the draws of some laws. They are built at each vector level too.
fn draws<L, D, const N: usize>(name: &str, laws: impl Fn() -> [L; N])
where
    L: mvnormal::Sampler<Value = ndarray::Array<f64, D>>,
    D: Dimension,
{
    values(&format!("mvnormal_{name}"), || {
        let (mut rng, mut all) = (DefaultRng::seed_from_u64(42), Vec::new());
        for law in laws() {
            let mut batch = vec![law.sample(&mut rng); 1 + DRAWS];
            law.fill(&mut rng, &mut batch[1..]);
            all.extend(batch.into_iter().flatten());
        }
        all
    });
}

#[test]
fn factorizations() {
    for (name, method) in FACTORIZATIONS {
        draws(name, || {
            [correlation(DIMENSION), singular_covariance()].map(|covariance| {
                MultivariateNormal::with_factorization(&mean(DIMENSION), &covariance, method)
                    .unwrap()
            })
        });
    }
    // Each small dimension has a kernel of its own, and the last takes several groups of panels.
    draws("dimensions", || [1, 2, 3, 4, 5, 70].map(regular));
}

#[test]
fn constructors() {
    let (mean, matrix) = (mean(DIMENSION), correlation(DIMENSION));
    let spreads = mean.abs();
    draws("from_correlation", || {
        [MultivariateNormal::from_correlation(&mean, &spreads, &matrix).unwrap()]
    });
    draws("from_precision", || [MultivariateNormal::from_precision(&mean, &matrix).unwrap()]);
    draws("from_diagonal", || [MultivariateNormal::from_diagonal(&mean, &spreads).unwrap()]);
    draws("from_factor", || {
        [3, 25].map(|k| MultivariateNormal::from_factor(&mean, &integers(DIMENSION, k)).unwrap())
    });
}

#[test]
fn derived_laws_and_densities() {
    let laws = || {
        let singular = MultivariateNormal::new(&mean(DIMENSION), &singular_covariance());
        [regular(DIMENSION), singular.unwrap()]
    };
    draws("marginal", || laws().map(|law| law.marginal(&[17, 2, 9]).unwrap()));
    draws("conditional", || laws().map(|law| law.conditional(&[4, 1], &[0.5, -2.0]).unwrap()));
    draws("affine", || laws().map(|law| law.affine(&integers(4, DIMENSION), &mean(4)).unwrap()));
    values("mvnormal_densities", || {
        let densities = |law: MultivariateNormal| {
            let x = law.sample(&mut DefaultRng::seed_from_u64(42));
            let student = MultivariateT::from_normal(law.clone(), 3.5).unwrap();
            [law.mahalanobis(&x), law.ln_pdf(&x), student.ln_pdf(&x)].map(Result::unwrap)
        };
        laws().map(densities).concat()
    });
}

#[test]
fn repairs() {
    let guess = (integers(7, 7) + integers(7, 7).t()) / 24.0;
    values("mvnormal_repairs", || {
        let covariance = &guess + Array2::<f64>::eye(7) * 1.5;
        let repaired = [nearest_correlation(&guess), repair_covariance(&covariance)];
        repaired.into_iter().flat_map(Result::unwrap).collect()
    });
}

#[test]
fn other_vectors() {
    draws("student", || {
        [(3, 0.7), (30, 5.0)].map(|(d, nu)| MultivariateT::from_normal(regular(d), nu).unwrap())
    });
    draws("copula", || {
        let count = dist_rejection::Poisson::new(4.0).unwrap();
        let size = Gamma::new(2.0, 1.5).unwrap();
        let margins = [Margin::uniform(), Margin::new(size), Margin::new(count)];
        [GaussianCopula::new(&correlation(3), margins).unwrap()]
    });
    draws("process", || {
        let prior = GaussianProcess::new(|s: f64, t: f64| special_fns::exp(-(s - t) * (s - t)))
            .with_mean(|t| 0.5 * t);
        let noisy = prior.clone().with_observations(&[0.3, 2.0], &[1.0, -1.0], 0.1).unwrap();
        let exact = noisy.clone().with_observations(&[1.0], &[0.25], 0.0).unwrap();
        [prior, noisy, exact].map(|process| process.at(&TIMES).unwrap())
    });
}

#[test]
fn paths() {
    let grids = [&TIMES[..], &TIMES[1..]];
    for (name, order) in
        [("increments", Construction::Increments), ("bridge", Construction::Bridge)]
    {
        draws(&format!("brownian_by_{name}"), || {
            grids.map(|t| BrownianMotion::new(t, 1.0, -0.3, 0.7).unwrap().with_construction(order))
        });
        draws(&format!("pinned_by_{name}"), || {
            grids.map(|t| BrownianBridge::new(t, 1.0, -0.3, 0.7).unwrap().with_construction(order))
        });
        draws(&format!("geometric_by_{name}"), || {
            let price = GeometricBrownianMotion::new(&TIMES, 100.0, 0.05, 0.2).unwrap();
            [price.with_construction(order)]
        });
        draws(&format!("correlated_by_{name}"), || {
            let motion = CorrelatedBrownianMotion::new(&TIMES, &[1.0, 2.0, 3.0], regular(3));
            [motion.unwrap().with_construction(order)]
        });
    }
    draws("ornstein_uhlenbeck", || {
        let started = OrnsteinUhlenbeck::new(&TIMES, 3.0, 1.0, 0.8, 0.5);
        [started, OrnsteinUhlenbeck::stationary(&TIMES, 1.0, 0.8, 0.5)].map(Result::unwrap)
    });
}
