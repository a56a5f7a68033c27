use crate::*;
use conformance::{Counting, Stuck, on_every_level};
use dist_rejection::{UnitBall, UnitSimplex, UnitSphere};
use special_fns::scalar::pow;
use std::f64::consts::TAU;

const COUNT: usize = 10_000;
const DIMENSIONS: [usize; 6] = [2, 3, 4, 5, 11, 60];

/// Fills a buffer with points of the given dimension.
type Draw = fn(usize, &mut dyn Rng, &mut [f64]);
const SPHERE: Draw = |d, rng, out| UnitSphere::new(d).unwrap().sample_into(rng, out).unwrap();
const BALL: Draw = |d, rng, out| UnitBall::new(d).unwrap().sample_into(rng, out).unwrap();
const SIMPLEX: Draw = |d, rng, out| UnitSimplex::new(d).unwrap().sample_into(rng, out).unwrap();

fn points(draw: Draw, dimension: usize) -> Vec<Vec<f64>> {
    let mut out = vec![0.0; COUNT * dimension];
    draw(dimension, &mut rng(), &mut out);
    out.chunks(dimension).map(<[f64]>::to_vec).collect()
}

fn has_law(points: &[Vec<f64>], of: impl Fn(&[f64]) -> f64, cdf: impl Fn(f64) -> f64) -> bool {
    fits(&Vec::from_iter(points.iter().map(|point| of(point))), cdf)
}

fn square(point: &[f64]) -> f64 {
    point.iter().map(|x| x * x).sum()
}

fn has_uniform_angle(points: &[Vec<f64>]) -> bool {
    has_law(points, |p| special_fns::scalar::atan2(p[0], p[p.len() - 1]), |angle| angle / TAU + 0.5)
}

#[test]
fn points_are_uniform_on_spheres() {
    for d in DIMENSIONS {
        let points = points(SPHERE, d);
        assert!(points.iter().all(|point| (square(point) - 1.0).abs() < 2e-15));
        assert!(has_uniform_angle(&points), "dimension {d}");
        // The squares of two coordinates add up to a beta(1, d/2 − 1) value.
        let cdf = |s: f64| 1.0 - pow(1.0 - s, d as f64 / 2.0 - 1.0);
        assert!(d == 2 || has_law(&points, |p| square(&p[..2]), cdf), "dimension {d}");
    }
    // Archimedes: the height of a point on the ordinary sphere is uniform, along any axis.
    let slanted = |p: &[f64]| (p[0] + 2.0 * p[1] - 2.0 * p[2]) / 3.0;
    assert!(has_law(&points(SPHERE, 3), slanted, |h| 0.5 * (1.0 + h)));
    assert!(points(SPHERE, 1).iter().all(|point| point[0].abs() == 1.0));
}

#[test]
fn points_are_uniform_in_balls() {
    for d in DIMENSIONS {
        let points = points(BALL, d);
        assert!(has_law(&points, square, |s| pow(s, d as f64 / 2.0)), "dimension {d}");
        assert!(!has_law(&points, square, |s| pow(s, d as f64 / 2.4)), "a wrong law must show");
        assert!(has_uniform_angle(&points), "dimension {d}");
    }
    assert!(has_law(&points(BALL, 1), |p| p[0], |x| 0.5 * (1.0 + x)));
}

#[test]
fn points_are_uniform_on_simplices() {
    for d in DIMENSIONS {
        let (points, n) = (points(SIMPLEX, d), d as f64);
        assert!(points.iter().all(|point| (point.iter().sum::<f64>() - 1.0).abs() < 2e-15));
        assert!(has_law(&points, |p| p[d - 1], |x| 1.0 - pow(1.0 - x, n - 1.0)), "dimension {d}");
        let least = |point: &[f64]| point.iter().copied().fold(1.0, f64::min);
        assert!(has_law(&points, least, |x| 1.0 - pow(1.0 - n * x, n - 1.0)), "dimension {d}");
    }
    assert!(points(SIMPLEX, 1).iter().all(|point| point == &[1.0]));
}

#[test]
fn many_points_at_once_equal_single_ones() {
    for (draw, extra_words) in [(SPHERE, 0), (BALL, 2), (SIMPLEX, 0)] {
        for d in [1, 2, 3, 4, 5, 15, 16, 17, 254, 255, 256, 257, 1000] {
            let extra_words = if d == 2 { extra_words / 2 } else { extra_words };
            on_every_level(|| {
                let count = 3 + 2000 / d;
                let (mut bulk, mut single) = (vec![0.0; count * d], vec![0.0; count * d]);
                let (mut counting, mut rng) = (Counting::new(rng()), rng());
                draw(d, &mut counting, &mut bulk);
                single.chunks_mut(d).for_each(|point| draw(d, &mut rng, point));
                assert!(bulk == single && counting.words == count * (d + extra_words), "{d}");
                bulk
            });
        }
    }
    assert_eq!(UnitBall::new(7).unwrap().sample(&mut rng()), points(BALL, 7)[0]);
}

#[test]
fn stuck_generators_give_points_of_the_shape() {
    // The normal value of the middle word is 0.
    assert_eq!(dist_rejection::Ziggurat::new().sample(&mut Stuck(1 << 63)), 0.0);
    for word in [0, 1 << 63, u64::MAX] {
        let mut out = [0.0; 60];
        SPHERE(3, &mut Stuck(word), &mut out);
        assert!(out.chunks(3).all(|point| (square(point) - 1.0).abs() < 1e-15));
        BALL(3, &mut Stuck(word), &mut out);
        assert!(out.chunks(3).all(|point| square(point) <= 1.0));
        BALL(2, &mut Stuck(word), &mut out);
        assert!(out.chunks(2).all(|point| square(point) <= 1.0));
        SIMPLEX(4, &mut Stuck(word), &mut out);
        assert_eq!(out, [0.25; 60]);
    }
}

#[test]
fn bad_dimensions_and_buffers_are_refused() {
    for d in [0, 100_000_001, usize::MAX] {
        assert!(UnitSphere::new(d).is_err() && UnitBall::new(d).is_err());
        assert_eq!(UnitSimplex::new(d).unwrap_err().argument(), "dimension");
    }
    let sphere = UnitSphere::new(3).unwrap();
    assert_eq!(sphere.sample_into(&mut rng(), &mut [0.0; 4]).unwrap_err().object(), "UnitSphere");
    assert_eq!(sphere.sample_into(&mut rng(), &mut []), Ok(()));
}
