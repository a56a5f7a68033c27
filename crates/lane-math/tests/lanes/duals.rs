//! Dual numbers against central differences of the scalar functions, and against closed forms.

use lane_math::{Dual, Lanes, Real, Table};

fn first(lanes: Lanes) -> f64 {
    lanes.as_array()[0]
}

/// The value has the bits of the scalar form, and each derivative is its difference quotient.
macro_rules! assert_differentiates {
    ($points:expr, |$x:ident, $y:ident| $body:expr) => {{
        fn function<T: Real>($x: T, $y: T) -> T {
            $body
        }
        for [a, b] in $points {
            let [x, y] = Dual::inputs([a, b]);
            let (found, h) = (function(x, y), 1e-6);
            assert_eq!(first(found.value()).to_bits(), function(a, b).to_bits());
            for (derivative, [da, db]) in found.derivatives().iter().zip([[h, 0.0], [0.0, h]]) {
                let quotient = (function(a + da, b + db) - function(a - da, b - db)) / (2.0 * h);
                let error = (first(*derivative) - quotient).abs();
                assert!(error < 1e-7 * (1.0 + quotient.abs()), "{} at {a}, {b}", stringify!($body));
            }
        }
    }};
}

const POINTS: [[f64; 2]; 3] = [[0.3, 0.7], [0.9, 0.2], [0.6, 0.1]];

#[test]
fn every_function_has_its_derivative() {
    macro_rules! functions {
        ($($name:ident)*) => { $(assert_differentiates!(POINTS, |x, y| (x * y).$name());)* };
    }
    functions!(abs sqrt exp exp_m1 ln ln_1p sin cos tan_pi tanh recip);
    functions!(normal_pdf normal_ln_pdf normal_cdf normal_sf normal_quantile);
    assert_differentiates!(POINTS, |x, y| (y - x).abs() + (y - x).tanh() + (y - x).powi(-3));
    assert_differentiates!(POINTS, |x, y| x.min(y) + 2.0 * x.max(y) + x.clamp(0.5, y + 0.6));
    assert_differentiates!(POINTS, |x, y| x.powf(y) + (-x).powf(3.0) + (x - y).smooth_step(0.5));
    assert_differentiates!(POINTS, |x, y| x.sin_cos().0 * y.sin_cos_pi().1
        + y.sin_cos().1 / x.sin_cos_pi().0);
    assert_differentiates!(POINTS, |x, y| (2.0 - x) / (y + 3.0)
        - 0.7 / (x - 2.0) * (1.0 + y / 3.0));
    assert_differentiates!(POINTS, |x, y| [x, y].into_iter().sum::<T>()
        * [x, y].into_iter().product::<T>());
    assert_differentiates!(POINTS, |x, y| {
        let values = [1.0, 3.0, -2.0];
        let even = Table::even(0.0, 0.8, &values).unwrap();
        even.at(x) * Table::new(&[0.15, 0.25, 1.0], &values).unwrap().at(y)
    });
}

#[test]
fn lanes_count_as_constants() {
    let ([x], c) = (Dual::inputs([2.0]), Lanes::splat(4.0));
    let found = [x + c, c + x, x - c, c - x, x * c, c * x, x / c, c / x];
    assert_eq!(found.map(|y| first(y.value())), [6.0, 6.0, -2.0, 2.0, 8.0, 8.0, 0.5, 2.0]);
    assert_eq!(
        found.map(|y| first(y.derivatives()[0])),
        [1.0, 1.0, 1.0, -1.0, 4.0, 4.0, 0.25, -1.0]
    );
}

#[test]
fn a_root_is_flat_where_it_is_clipped_and_steep_where_it_is_not() {
    let slope = |y: Dual<1>| first(y.derivatives()[0]);
    let ([negative], [zero]) = (Dual::inputs([-1.0]), Dual::inputs([0.0]));
    assert_eq!([slope(negative.max(0.0).sqrt()), slope(negative.max(0.0).powf(0.3))], [0.0; 2]);
    assert_eq!([slope(zero.sqrt()), slope(zero.powf(0.3))], [f64::INFINITY; 2]);
    assert!(first((zero + f64::NAN).max(0.0).value()).is_nan());
    assert!(first(zero.smooth_step(0.0).value()).is_nan());
}

#[test]
fn a_likelihood_ratio_holds_the_score() {
    let [mean, sd] = Dual::inputs([1.0, 2.0]);
    let weight = Dual::normal_likelihood_ratio(Lanes::splat(7.0), mean, sd);
    // With z = 3, the scores are z/σ and (z² − 1)/σ.
    assert_eq!((first(weight.value()), weight.derivatives().map(first)), (1.0, [1.5, 4.0]));
}
