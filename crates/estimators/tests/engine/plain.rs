//! Integrals and expectations against their closed forms.

use crate::{assert_close, assert_covers, integral};
use estimators::prng::{compat, uniform};
use estimators::special_fns::{exp, ln, normal_pdf};
use estimators::{Domain, Estimate, MonteCarlo, Rng, RunningMoments, Sampler, Scratch};
use gauss::Normal;
use std::f64::consts::PI;
use std::sync::atomic::{AtomicUsize, Ordering};

fn run() -> MonteCarlo {
    MonteCarlo::new(1).samples(100_000)
}

#[test]
fn one_dimension() {
    let f = |[x]: [f64; 1]| 3.0 * x * x + 5.0 * x;
    assert_covers(&run().integrate([(0.0, 1.0)], f).unwrap(), 3.5);
    assert_covers(&run().integrate([(5.0, 10.0)], f).unwrap(), 1062.5);
}

fn from_r(f: impl Fn(f64) -> f64) -> Estimate {
    let mut rng = compat::R::new(1);
    Estimate::from_values(&(0..10_000).map(|_| f(rng.next_f64())).collect::<Vec<_>>()).unwrap()
}

#[test]
fn one_dimension_with_the_uniforms_of_r() {
    let estimate = from_r(|u| {
        let x = 5.0 + 5.0 * u;
        5.0 * (3.0 * x * x + 5.0 * x)
    });
    assert_close(estimate.mean(), 1063.22193626129, 1e-14);
}

#[test]
fn a_box_needs_a_uniform_for_each_coordinate() {
    assert_covers(&integral(&run()).unwrap(), 227.5);
    let mistake = |u: f64| 3.0 * (5.0 + u) * (5.0 + u) * (2.0 + u);
    assert_covers(&run().simulate(|rng| mistake(uniform(rng))).unwrap(), 230.25);
    assert_close(from_r(mistake).mean(), 230.335135972391, 1e-14);
}

#[test]
fn pi_and_its_relative_error_against_n() {
    let run = run().samples(1 << 20).record_trace();
    let pi = run.integrate([(-1.0, 1.0); 2], |[x, y]| f64::from(x * x + y * y <= 1.0)).unwrap();
    assert_covers(&pi, PI);
    assert_close(pi.relative_error(), ((4.0 - PI) / PI).sqrt() / 1024.0, 0.01);
    let late: Vec<_> = pi.trace().iter().filter(|point| point.samples() >= 4096).collect();
    assert_eq!(late.len(), 8 * 16 + 1);
    for point in late {
        assert_close(point.std_error(), (PI * (4.0 - PI) / point.samples() as f64).sqrt(), 0.05);
    }
}

/// Over 400 seeds a mean squared error has a relative deviation of 0.071, and the slope one of 0.011.
#[test]
fn the_mean_squared_error_is_the_variance_over_n() {
    let errors = [16, 160, 1600].map(|n| {
        let (mut squares, mut variances) = (RunningMoments::new(), RunningMoments::new());
        for seed in 0..400 {
            let estimate = MonteCarlo::new(seed).samples(n).threads(1).simulate(uniform).unwrap();
            squares.push((estimate.mean() - 0.5) * (estimate.mean() - 0.5));
            variances.push(estimate.variance());
        }
        // Dividing by n instead of n − 1 would be five standard errors off at n = 16.
        assert_covers(&Estimate::from_moments(&variances).unwrap(), 1.0 / 12.0);
        assert_close(squares.mean().unwrap(), 1.0 / 12.0 / n as f64, 0.28);
        squares.mean().unwrap().sqrt()
    });
    assert!((ln(errors[2] / errors[0]) / ln(100.0) + 0.5).abs() < 0.044);
}

#[test]
fn an_expectation_takes_the_draws_of_a_simulation() {
    let normal = Normal::new(1.0, 2.0).unwrap();
    let bulk = run().expectation(&normal, |x| x * x).unwrap();
    assert_covers(&bulk, 5.0);
    let square = |x: f64| x * x;
    assert_eq!(bulk, run().simulate(|rng| square(normal.sample(rng))).unwrap());
}

#[test]
fn laws_may_have_large_or_owning_values() {
    struct Drawn<T>(fn(f64) -> T);
    impl<T> Sampler for Drawn<T> {
        type Value = T;
        fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> T {
            self.0(uniform(rng))
        }
    }
    let expected = run().simulate(uniform).unwrap();
    assert_eq!(run().expectation(&Drawn(|u| [u; 7]), |x| x[6]).unwrap(), expected);
    assert_eq!(run().expectation(&Drawn(|u| vec![u]), |x| x[0]).unwrap(), expected);
    assert_eq!(run().expectation(&Drawn(|_| ()), |()| 2.0).unwrap().mean(), 2.0);
}

#[test]
fn a_dimension_chosen_at_run_time_takes_the_same_points() {
    fn check<const D: usize>() {
        let bounds: [_; D] = std::array::from_fn(|d| (d as f64, d as f64 + 1.0));
        let f = |x: &[f64]| x.iter().enumerate().map(|(d, x)| x - d as f64).sum();
        let run = run().samples(20_001);
        let fixed = run.integrate(bounds, |x| f(&x)).unwrap();
        assert_eq!(run.integrate_dyn(&bounds[..], f).unwrap(), fixed);
        assert_covers(&fixed, D as f64 / 2.0);
        // Coordinates that shared their words would add up to a larger variance.
        assert_close(fixed.variance(), D as f64 / 12.0, 0.04);
    }
    check::<1>();
    check::<5>();
    check::<40>();
}

#[test]
fn infinite_and_half_infinite_ranges() {
    let (run, inf) = (run().unbounded(2.0), f64::INFINITY);
    assert_covers(&run.integrate([(-inf, inf)], |[x]| normal_pdf(x - 1.0)).unwrap(), 1.0);
    assert_covers(&run.integrate([(3.0, inf)], |[x]| 1.0 / (x * x)).unwrap(), 1.0 / 3.0);
    assert_covers(&run.integrate([(-inf, 1.0)], |[x]| exp(x)).unwrap(), exp(1.0));
    let mixed = run
        .integrate([(0.0, 3.0), (0.0, inf), (-inf, inf)], |[x, y, z]| x * exp(-y) * normal_pdf(z));
    assert_covers(&mixed.unwrap(), 4.5);
    assert_eq!(integral(&run).unwrap(), integral(&self::run()).unwrap());
}

#[test]
fn scratch_space_is_made_once_for_each_thread() {
    let (made, normal) = (AtomicUsize::new(0), Normal::standard());
    let scratch = Scratch::new(|| {
        made.fetch_add(1, Ordering::Relaxed);
        vec![0.0; 10]
    });
    let squares = run().threads(3).simulate(|rng| {
        let mut path = scratch.get();
        normal.fill(rng, &mut path);
        path.iter().map(|x| x * x).sum()
    });
    assert_covers(&squares.unwrap(), 10.0);
    assert!((1..=3).contains(&made.load(Ordering::Relaxed)));
}

#[test]
fn scratch_space_that_is_held_is_not_lent_twice() {
    let scratch = Scratch::new(|| 0);
    let mut outer = scratch.get();
    *outer = 1;
    *scratch.get() += 5;
    drop(outer);
    assert_eq!((*scratch.get(), *scratch.clone().get()), (1, 0));
}

#[test]
fn normal_coordinates_give_an_expectation_and_can_be_replayed() {
    let norm = |z: &[f64]| z.iter().map(|z| z * z).sum();
    let estimate = run().integrate_dyn(Domain::normal(6), norm).unwrap();
    assert_covers(&estimate, 6.0);
    assert_close(estimate.variance(), 12.0, 0.04);
    let point = run().replay_point(Domain::normal(6), 777).unwrap();
    let error = run().integrate_dyn(Domain::normal(6), |z| 1.0 / f64::from(z != point));
    assert_eq!(error.unwrap_err().sample(), Some(777));
}

#[test]
fn constants_are_exact_at_any_magnitude() {
    for constant in [0.1, -1e60, 5e-324, f64::MAX] {
        let estimate = run().simulate(|_| constant).unwrap();
        assert_eq!((estimate.mean(), estimate.std_error()), (constant, 0.0));
    }
}

#[test]
fn the_error_bar_survives_where_its_square_is_no_float() {
    let plain = run().simulate(uniform).unwrap();
    for scale in [1e-300, 1e-160, 1e-122, 1e119, 1e160, 1e300] {
        let scaled = run().simulate(|rng| scale * uniform(rng)).unwrap();
        assert_close(scaled.mean(), scale * plain.mean(), 1e-13);
        assert_close(scaled.std_error(), scale * plain.std_error(), 1e-13);
    }
}

#[test]
fn an_estimate_prints_the_digits_that_mean_something() {
    let of = |mean: f64, error: f64| Estimate::from_values(&[mean - error, mean + error]).unwrap();
    for (mean, error, text) in [
        (3.24159, 0.00164, "3.2416 ± 0.0016"),
        (-1062.46, 3.61, "-1062.5 ± 3.6"),
        (1.23456, 0.0999, "1.23 ± 0.10"),
        (123_456.0, 12.0, "123456 ± 12"),
        (123_456.0, 1234.0, "(1.235 ± 0.012)e5"),
        (9.8659e-10, 2.6e-12, "(9.866 ± 0.026)e-10"),
        (1e-310, 2e-311, "(1.00 ± 0.20)e-310"),
        (0.0, 0.25, "0.00 ± 0.25"),
        (0.001, 0.5, "0.00 ± 0.50"),
        (1e60, 0.0, "1e60 ± 0"),
    ] {
        assert_eq!(of(mean, error).to_string(), text);
    }
    assert_eq!(format!("{:>14.1}|", of(3.24159, 0.16)), "     3.2 ± 0.2|");
}
