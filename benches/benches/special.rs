//! The special functions beside the standard library, libm, statrs and SciPy.

use benches::{BULK, Board, Row};
use prng::{DefaultRng, SeedableRng};
use special_fns::slice;
use std::hint::black_box;

/// Seeded uniform points of an interval.
fn points(low: f64, high: f64) -> Vec<f64> {
    let mut rng = DefaultRng::seed_from_u64(1);
    (0..BULK).map(|_| low + (high - low) * prng::uniform_open(&mut rng)).collect()
}

/// The work of applying a function to each point in turn.
fn each(points: &[f64], function: impl Fn(f64) -> f64) -> impl FnMut() {
    let mut out = vec![0.0; BULK];
    move || {
        for (slot, &x) in black_box(&mut out).iter_mut().zip(black_box(points)) {
            *slot = function(x);
        }
    }
}

/// The work of copying the points and applying a function of a slice.
fn all(points: &[f64], function: impl Fn(&mut [f64])) -> impl FnMut() {
    let mut out = vec![0.0; BULK];
    move || {
        out.copy_from_slice(points);
        function(black_box(&mut out));
    }
}

/// Adds NumPy or SciPy: `call` sees `x` on the same interval, and `scipy.special` as `sp`.
fn python<'a>(row: Row<'a>, (low, high): (f64, f64), call: &str) -> Row<'a> {
    let setup = format!("import scipy.special as sp; x = np.random.uniform({low}, {high}, {BULK})");
    row.python(if call.starts_with("np") { "NumPy" } else { "SciPy" }, &setup, call)
}

fn main() {
    let board = Board::from_args();
    macro_rules! elementary {
        ($name:literal, $range:expr, $ours:expr, $std:expr, $libm:expr, $call:literal) => {{
            let x = points($range.0, $range.1);
            let row = board.row(concat!($name, " of a slice"), BULK, all(&x, $ours));
            python(row.peer("std", each(&x, $std)).peer("libm", each(&x, $libm)), $range, $call)
                .run();
        }};
    }
    elementary!("ln", (0.0, 10.0), slice::ln, f64::ln, libm::log, "np.log(x)");
    elementary!("ln_1p", (-1.0, 1.0), slice::ln_1p, f64::ln_1p, libm::log1p, "np.log1p(x)");
    elementary!("exp", (-20.0, 20.0), slice::exp, f64::exp, libm::exp, "np.exp(x)");
    elementary!("exp_m1", (-2.0, 2.0), slice::exp_m1, f64::exp_m1, libm::expm1, "np.expm1(x)");
    elementary!("sin", (-20.0, 20.0), slice::sin, f64::sin, libm::sin, "np.sin(x)");
    elementary!(
        "pow",
        (0.0, 10.0),
        |x| slice::pow(x, 1.7),
        |x| x.powf(1.7),
        |x| libm::pow(x, 1.7),
        "np.power(x, 1.7)"
    );

    macro_rules! special {
        ($name:literal, $range:expr, $how:ident($ours:expr), $statrs:expr, $call:literal) => {{
            let x = points($range.0, $range.1);
            let row = board.row($name, BULK, $how(&x, $ours));
            #[cfg(feature = "statrs")]
            let row = {
                #[allow(unused_imports)]
                use statrs::function::*;
                row.peer("statrs", each(&x, $statrs))
            };
            python(row, $range, $call).run();
        }};
    }
    special!(
        "normal CDF of a slice",
        (-5.0, 5.0),
        all(slice::normal_cdf),
        |x| 0.5 * erf::erfc(-x * std::f64::consts::FRAC_1_SQRT_2),
        "sp.ndtr(x)"
    );
    special!(
        "normal quantile of a slice",
        (0.0, 1.0),
        all(slice::normal_quantile),
        |p| -std::f64::consts::SQRT_2 * erf::erfc_inv(2.0 * p),
        "sp.ndtri(x)"
    );
    special!(
        "incomplete gamma, shape 2.5",
        (0.0, 10.0),
        each(|x| special_fns::gamma_p(black_box(2.5), x)),
        |x| gamma::gamma_lr(black_box(2.5), x),
        "sp.gammainc(2.5, x)"
    );
    special!(
        "incomplete gamma, shape 1e6",
        (997e3, 1003e3),
        each(|x| special_fns::gamma_p(black_box(1e6), x)),
        |x| gamma::gamma_lr(black_box(1e6), x),
        "sp.gammainc(1e6, x)"
    );
    special!(
        "incomplete beta, shapes 2.5 and 5.5",
        (0.0, 1.0),
        each(|x| special_fns::beta_p(black_box(2.5), black_box(5.5), x)),
        |x| beta::beta_reg(black_box(2.5), black_box(5.5), x),
        "sp.betainc(2.5, 5.5, x)"
    );
    special!(
        "inverse incomplete gamma, shape 2.5",
        (0.0, 1.0),
        each(|p| special_fns::gamma_p_inverse(black_box(2.5), p)),
        {
            use statrs::distribution::{ContinuousCDF, Gamma};
            let law = Gamma::new(2.5, 1.0).unwrap();
            move |p| law.inverse_cdf(p)
        },
        "sp.gammaincinv(2.5, x)"
    );
    special!(
        "inverse incomplete beta, shapes 2.5 and 5.5",
        (0.0, 1.0),
        each(|p| special_fns::beta_p_inverse(black_box(2.5), black_box(5.5), p)),
        |p| beta::inv_beta_reg(black_box(2.5), black_box(5.5), p),
        "sp.betaincinv(2.5, 5.5, x)"
    );
}
