//! Control variates.

use crate::{UNIT, assert_agrees, assert_close, refused, run};
use estimators::prng::uniform;
use estimators::special_fns::exp;
use estimators::{ControlledEstimate, Error, Warning};
use std::f64::consts::E;
use std::sync::atomic::{AtomicUsize, Ordering};

/// E[eᵁ], with the controls that `of` makes from U.
fn controlled<const N: usize>(
    means: [f64; N],
    of: fn(f64) -> [f64; N],
) -> Result<ControlledEstimate, Error> {
    run(20_000).control_variates(&means, |rng, controls| {
        let u = uniform(rng);
        controls.copy_from_slice(&of(u));
        exp(u)
    })
}

/// The best coefficient is 12·cov(eᵁ, U) = 18 − 6e, and it leaves 0.00394 of a variance of 0.24204.
#[test]
fn coefficient_and_reduction_are_the_textbook_ones() {
    let estimate = controlled([0.5], |u| [u]).unwrap();
    assert_agrees(&estimate, E - 1.0);
    assert_close(estimate.coefficients()[0], 18.0 - 6.0 * E, 0.005);
    assert_close(estimate.variance_reduction(), 61.43, 0.05);
}

/// The figures are from R: `summary(lm(y ~ I(a - 3) + I(b - 2)))`.
#[test]
fn the_fit_equals_least_squares() {
    let y = [3.1, 4.7, 2.2, 8.9, 6.0, 5.3, 9.4];
    let controls =
        [[1.0, 2.0], [2.0, 1.0], [0.5, 3.0], [5.0, 4.0], [3.0, 0.0], [2.5, 2.5], [6.0, 1.5]];
    let next = AtomicUsize::new(0);
    let estimate = run(7).control_variates(&[3.0, 2.0], |_, out| {
        let i = next.fetch_add(1, Ordering::Relaxed);
        out.copy_from_slice(&controls[i]);
        y[i]
    });
    let estimate = estimate.unwrap();
    assert_close(estimate.mean(), 5.848283824918651, 1e-12);
    assert_close(estimate.std_error(), 0.1366599479501842, 1e-12);
    assert_close(estimate.coefficients()[0], 1.337986774430566, 1e-12);
    assert_close(estimate.coefficients()[1], 0.02347713515972158, 1e-12);
    assert_eq!(estimate.degrees_of_freedom(), 4.0);
}

#[test]
fn useless_controls_are_dropped_and_scale_does_not_matter() {
    let single = controlled([0.5], |u| [u]).unwrap();
    let padded =
        controlled([7.0, 0.5e-200, 2.0, 0.0], |u| [7.0, 1e-200 * u, 1.0 + 2.0 * u, 0.0]).unwrap();
    assert_agrees(&padded, E - 1.0);
    assert_close(padded.mean(), single.mean(), 1e-13);
    assert_close(padded.std_error(), single.std_error(), 1e-10);
    assert_close(padded.coefficients()[1], 1e200 * single.coefficients()[0], 1e-10);
    assert_eq!([0, 2, 3].map(|i| padded.coefficients()[i]), [0.0; 3]);

    // Mirror images already integrate a linear control exactly.
    let mirrored = run(2000).antithetic().control_variates(UNIT, &[0.15], |u, controls| {
        controls[0] = 0.3 * u[0];
        exp(u[0])
    });
    let mirrored = mirrored.unwrap();
    assert_agrees(&mirrored, E - 1.0);
    assert_eq!(mirrored.coefficients(), [0.0]);
}

#[test]
fn a_wrong_mean_and_a_perfect_fit_are_reported() {
    for wrong in [controlled([0.5, 0.4], |u| [u, u * u]), controlled([0.5, 0.4], |u| [u, 1.0])] {
        assert!(matches!(wrong.unwrap().warnings(), [Warning::ControlMismatch { control: 1, .. }]));
    }
    let perfect = controlled([E - 1.0], |u| [exp(u)]).unwrap();
    assert_close(perfect.mean(), E - 1.0, 1e-14);
    assert_eq!(perfect.warnings(), [Warning::NoVariationLeft]);
}

#[test]
fn bad_input_is_refused() {
    assert_eq!(refused(controlled([], |_| [])), "means.len()");
    assert_eq!(refused(controlled([f64::NAN], |u| [u])), "means");
    assert_eq!(
        refused(run(1024).sobol().control_variates(UNIT, &[0.0; 15], |u, _| u[0])),
        "means.len()"
    );
    assert!(matches!(controlled([0.5], |_| [f64::NAN]), Err(Error::NonFinite { .. })));
}
