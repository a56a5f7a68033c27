use crate::*;
use conformance::{Counting, Stuck, on_every_level};
use dist_rejection::{Error, UniformDomain};
use special_fns::scalar;
use std::f64::consts::{FRAC_PI_4, PI, TAU};

const COUNT: usize = 50_000;

#[test]
fn the_disc_in_its_square_accepts_a_quarter_of_pi() {
    let disc = UniformDomain::new([(-1.0, 1.0); 2], |[x, y]| x * x + y * y <= 1.0).unwrap();
    let mut points = vec![[0.0; 2]; COUNT];
    let report = disc.try_fill(&mut rng(), &mut points).unwrap();
    assert!((report.acceptance_rate() / FRAC_PI_4 - 1.0).abs() < 4.5 * report.relative_error());
    assert_estimates(report, PI);
    assert!(fits(&Vec::from_iter(points.iter().map(|[x, y]| x * x + y * y)), |square| square));
    let angles = Vec::from_iter(points.iter().map(|&[x, y]| scalar::atan2(y, x)));
    assert!(fits(&angles, |angle| angle / TAU + 0.5));
}

#[test]
fn a_torus_in_an_uneven_box_has_its_volume() {
    let bounds = [(7.0, 13.5), (-3.0, 3.0), (-1.0, 2.0)];
    let torus = UniformDomain::new(bounds, |[x, y, z]| {
        scalar::hypot(scalar::hypot(x - 10.0, y) - 2.0, z) <= 1.0
    });
    let report = torus.unwrap().try_fill(&mut rng(), &mut vec![[0.0; 3]; COUNT]).unwrap();
    assert_estimates(report, 4.0 * PI * PI);
}

#[test]
fn fill_equals_repeated_sample() {
    fn check<const N: usize>() {
        let law = UniformDomain::new([(0.0, 3.0); N], |point| point[0] < 2.0 * point[N - 1] - 1.0);
        let law = law.unwrap();
        on_every_level(|| {
            let (mut single, mut bulk, mut all) = (rng(), Counting::new(rng()), Vec::new());
            for len in [0, 1, 15, 16, 17, 255, 257, 3000] {
                let mut points = vec![[0.0; N]; len];
                bulk.words = 0;
                let report = law.try_fill(&mut bulk, &mut points).unwrap();
                assert_eq!(bulk.words, N * report.tries() as usize);
                assert!(points.iter().all(|&point| point == law.sample(&mut single)));
                all.extend_from_slice(points.as_flattened());
            }
            assert_eq!(single.next_u64(), bulk.next_u64());
            all
        });
    }
    check::<1>();
    check::<3>();
    check::<20>();
}

#[test]
fn an_empty_domain_and_stuck_generators_reach_the_limit() {
    let ring = UniformDomain::new([(-1.0, 1.0); 2], |[x, y]| x * x + y * y < 0.5).unwrap();
    let ring = ring.max_tries(1000).unwrap();
    for word in [0, u64::MAX] {
        let error = ring.try_sample(&mut Stuck(word)).unwrap_err();
        let expected = "UniformDomain: no proposal was accepted within max_tries (1000)";
        assert_eq!(error.to_string(), expected);
        assert_eq!(ring.try_fill(&mut Stuck(word), &mut [[0.0; 2]; 100]), Err(error));
    }
    let empty = UniformDomain::new([(0.0, 1.0)], |_| false).unwrap();
    assert!(matches!(empty.try_sample(&mut rng()), Err(Error::TooManyTries { .. })));
    assert!(empty.max_tries(0).is_err());
}

#[test]
fn a_box_is_refused_or_holds_its_points() {
    for low in conformance::EXTREME_FLOATS {
        for high in conformance::EXTREME_FLOATS {
            let Ok(law) = UniformDomain::new([(low, high)], |_| true) else { continue };
            for word in [0, 1 << 63, u64::MAX] {
                assert!((low..=high).contains(&law.sample(&mut Stuck(word))[0]));
            }
        }
    }
    assert_eq!(
        UniformDomain::new([(0.0, 1.0), (3.0, 1.0)], |_| true).unwrap_err().to_string(),
        "UniformDomain: the width of bounds[1] is -2, but must be positive and finite"
    );
    assert!(UniformDomain::new([], |_| true).is_err());
}
