//! Paths have the mean and covariance of their closed forms.

use crate::support::*;
use mvnormal::*;
use ndarray::{Array1, Array2, Axis, array};
use proptest::prelude::*;

const CONSTRUCTIONS: [Construction; 2] = [Construction::Increments, Construction::Bridge];

/// Uneven grids, with steps up to a million times apart, and often with time 0.
fn grids() -> impl Strategy<Value = Vec<f64>> {
    (prop::collection::vec(-6.0..0.0f64, 1..40), any::<bool>()).prop_map(|(steps, from_zero)| {
        let times = steps.iter().scan(0.0, |time, step| {
            *time += 10f64.powf(*step);
            Some(*time)
        });
        from_zero.then_some(0.0).into_iter().chain(times).collect()
    })
}

fn matrix(times: &[f64], kernel: impl Fn(f64, f64) -> f64) -> Array2<f64> {
    Array2::from_shape_fn([times.len(); 2], |(i, j)| kernel(times[i.min(j)], times[i.max(j)]))
}

macro_rules! covariance {
    ($law:expr) => {{
        let law = $law;
        gram(&implied_factor(law.dimension(), law.normals_per_draw(), |z, out| {
            law.transform(z, out)
        }))
    }};
}

/// The path that the normals `$z` give.
macro_rules! path {
    ($law:expr, $z:expr) => {{
        let law = $law;
        let mut out = vec![f64::NAN; law.dimension()];
        law.transform($z.as_slice().unwrap(), &mut out).unwrap();
        Array1::from(out)
    }};
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn brownian_paths_equal_the_explicit_cholesky_factor(times in grids(), seed: u64) {
        let len = times.len();
        let step = |j: usize| (times[j] - if j == 0 { 0.0 } else { times[j - 1] }).sqrt();
        let factor = Array2::from_shape_fn((len, len), |(i, j)| if i >= j { step(j) } else { 0.0 });
        let z = normals(seed, 1, len).remove_axis(Axis(0));
        let path = path!(BrownianMotion::standard(&times).unwrap(), z);
        assert_close(&path, &factor.dot(&z), 1e-14);
        if times[0] > 0.0 {
            assert_close(&path, &path!(centred(&matrix(&times, f64::min), Factorization::Cholesky), z), 1e-10);
        }
        let moved = path!(BrownianMotion::new(&times, 3.0, -2.0, 0.5).unwrap(), z);
        assert_close(&moved, &(3.0 - 2.0 * Array1::from(times) + 0.5 * path), 1e-14);
    }

    #[test]
    fn both_constructions_have_the_right_covariance_on_an_uneven_grid(times in grids()) {
        let last = times[times.len() - 1];
        for how in CONSTRUCTIONS {
            let motion = BrownianMotion::new(&times, 0.0, 0.0, 3.0).unwrap().with_construction(how);
            assert_covariance(&covariance!(motion), &matrix(&times, |s, _| 9.0 * s), 1e-14);
            let bridge = BrownianBridge::new(&times, 0.0, 0.0, 3.0).unwrap().with_construction(how);
            assert_covariance(&covariance!(bridge), &matrix(&times, |s, t| 9.0 * s * (last - t) / last), 1e-14);

            let pinned = BrownianBridge::new(&times, 1.0, -2.0, 3.0).unwrap().with_construction(how);
            let line = 1.0 - 3.0 * Array1::from(times.clone()) / last;
            assert_close(&path!(pinned, Array1::zeros(times.len())), &line, 1e-15);
        }
    }

    #[test]
    fn correlated_components_have_the_product_covariance(times in grids(), seed: u64, width in 1..5usize) {
        let (factor, len) = (normals(seed, 3, width), times.len());
        let between = gram(&factor);
        let expected = Array2::from_shape_fn([3 * len; 2], |(i, j)| times[i.min(j) / 3] * between[(i % 3, j % 3)]);
        for how in CONSTRUCTIONS {
            let motion = |start: [f64; 3], drift: [f64; 3]| {
                let increment = MultivariateNormal::from_factor(&drift, &factor).unwrap();
                CorrelatedBrownianMotion::new(&times, &start, increment).unwrap().with_construction(how)
            };
            assert_covariance(&covariance!(motion([0.0; 3], [0.0; 3])), &expected, 1e-14);
            let mean = path!(motion([1.0, 2.0, 3.0], [0.0, 1.0, 2.0]), Array1::zeros(width * len));
            let line = |i: usize| 1.0 + (i % 3) as f64 * (1.0 + times[i / 3]);
            assert_close(&mean, &Array1::from_shape_fn(3 * len, line), 1e-14);
        }
    }

    #[test]
    fn ornstein_uhlenbeck_is_exact_on_any_grid(times in grids(), exponent in -12.0..3.0f64) {
        let rate = 10f64.powf(exponent);
        let settled = |s: f64, t: f64| 4.0 / (2.0 * rate) * (-rate * (t - s)).exp();
        let started = |s: f64, t: f64| settled(s, t) * -(-2.0 * rate * s).exp_m1();
        assert_covariance(&covariance!(OrnsteinUhlenbeck::new(&times, 0.0, 0.0, rate, 2.0).unwrap()), &matrix(&times, started), 1e-13);
        assert_covariance(&covariance!(OrnsteinUhlenbeck::stationary(&times, 0.0, rate, 2.0).unwrap()), &matrix(&times, settled), 1e-13);

        let mean = path!(OrnsteinUhlenbeck::new(&times, 5.0, 2.0, rate, 2.0).unwrap(), Array1::zeros(times.len()));
        assert_close(&mean, &Array1::from_iter(times.iter().map(|t| 2.0 + 3.0 * (-rate * t).exp())), 1e-14);
    }

    #[test]
    fn a_geometric_path_is_the_exponential_of_a_brownian_one(times in grids(), seed: u64) {
        let z = normals(seed, 1, times.len());
        for how in CONSTRUCTIONS {
            let price = GeometricBrownianMotion::new(&times, 100.0, 0.05, 0.2).unwrap().with_construction(how);
            let motion = BrownianMotion::new(&times, 0.0, 0.03, 0.2).unwrap().with_construction(how);
            assert_close(&path!(price, z), &(100.0 * path!(motion, z).exp()), 1e-12);
        }
    }
}

#[test]
fn a_bridge_used_twice_ends_at_the_pinned_value() {
    for how in CONSTRUCTIONS {
        let bridge = BrownianBridge::new(&[0.0, 0.01, 0.3, 0.31, 1.7], 0.1, -0.7, 2.0)
            .unwrap()
            .with_construction(how);
        let mut rng = rng(1);
        let (first, second) = (bridge.sample(&mut rng), bridge.sample(&mut rng));
        assert_eq!([first[0], second[0], first[4], second[4]], [0.1, 0.1, -0.7, -0.7]);
        assert_ne!(first[2], second[2]);
    }
}

#[test]
fn the_bridge_construction_sets_the_end_then_the_middle_then_the_quarters() {
    let expected = array![
        [0.5, 0.5, 0.5f64.sqrt(), 0.0],
        [1.0, 1.0, 0.0, 0.0],
        [1.5, 0.5, 0.0, 0.5f64.sqrt()],
        [2.0, 0.0, 0.0, 0.0]
    ];
    // Time 0 is not random, so it must not use up one of the first normals.
    for times in [&[1.0, 2.0, 3.0, 4.0][..], &[0.0, 1.0, 2.0, 3.0, 4.0]] {
        let motion =
            BrownianMotion::standard(times).unwrap().with_construction(Construction::Bridge);
        let factor = implied_factor(times.len(), times.len(), |z, out| motion.transform(z, out));
        assert_close(&factor.slice(ndarray::s![times.len() - 4.., ..4]), &expected, 1e-15);
    }
}

#[test]
fn drawn_paths_fit_their_moments() {
    let times = array![0.1, 0.15, 1.0, 4.0];
    for (seed, how) in CONSTRUCTIONS.into_iter().enumerate() {
        let motion = BrownianMotion::new(&times, 1.0, 0.5, 2.0).unwrap().with_construction(how);
        let paths = motion.sample_n(&mut rng(seed as u64), 50_000);
        let covariance = matrix(times.as_slice().unwrap(), |s, _| 4.0 * s);
        assert!(worst_moment(&paths, &(1.0 + 0.5 * &times), &covariance) < CRITICAL);
    }
}

#[test]
fn ornstein_uhlenbeck_without_a_pull_is_brownian_motion() {
    let times = [0.0, 0.5, 0.75, 3.0];
    assert_eq!(
        OrnsteinUhlenbeck::new(&times, 1.0, 1e30, 0.0, 2.0).unwrap().sample(&mut rng(2)),
        BrownianMotion::new(&times, 1.0, 0.0, 2.0).unwrap().sample(&mut rng(2))
    );
}

#[test]
fn a_geometric_motion_that_would_overflow_is_refused() {
    assert_eq!(
        message(GeometricBrownianMotion::new(&[1.0, 1000.0], 1.0, 1.0, 0.1)),
        "GeometricBrownianMotion: times[1] is 1000, but must be early enough that no value \
         overflows, given start, drift and volatility"
    );
}
