use crate::{assert_close, table};
use conformance::EXTREME_FLOATS;
use prng::{DefaultRng, SeedableRng};
use special_fns::*;

const INFINITY: f64 = f64::INFINITY;

#[test]
fn tails_logarithms_and_inverses_match_mpmath() {
    let mut count = 0;
    for case in conformance::all_cases(table::INCOMPLETE) {
        for entry in &case.entries {
            let Some(found) = table::incomplete(&case, entry) else { continue };
            assert!(
                entry.error(found) <= table::INCOMPLETE_TOLERANCE,
                "{case}: {found} for {entry:?}"
            );
            count += 1;
        }
    }
    assert!(count > 2000);
}

#[test]
fn values_that_have_broken_other_libraries() {
    assert_eq!(beta_p(1e6, 1e6, 0.5), 0.5);
    assert_close(2.0 * gamma_p_inverse(0.5, 0.01), 1.5708785790970198e-4, 1e-14);
    assert_close(beta_p(1e-5, 1e-5, 0.3), 0.5, 1e-5);
}

/// Closed forms, at shapes beyond the table's.
#[test]
fn extreme_shapes_match_their_limits() {
    for a in [1e-300, 1e-100, 1e100, 1e300] {
        for x in [1e-300, 0.3, 0.9] {
            assert_close(ln_beta_p(a, 1.0, x), a * libm::log(x), 1e-13);
            assert_close(beta_p(1.0, a, x), -libm::expm1(a * libm::log1p(-x)), 1e-12);
        }
    }
    // Q(a, x) nears a·E₁(x).
    assert_close(gamma_q(1e-300, 1.0), 0.21938393439552027e-300, 1e-14);
    assert_close(ln_gamma_q(1e-300, 10.0), libm::log(4.156968929685324e-306), 1e-14);
    assert_close(beta_p(2.5, 1e300, 3e-300), gamma_p(2.5, 3.0), 1e-14);
    assert_close(gamma_p(1e300, 1e300), 0.5, 1e-15);
}

#[test]
fn ends_and_bad_arguments() {
    assert_eq!([gamma_p(2.0, 0.0), gamma_q(2.0, 0.0), gamma_p(2.0, INFINITY)], [0.0, 1.0, 1.0]);
    assert_eq!([beta_p(2.0, 3.0, 0.0), beta_q(2.0, 3.0, 1.0), ln_beta_p(2.0, 3.0, 1.0)], [0.0; 3]);
    assert_eq!([0.0, 1.0].map(|p| gamma_p_inverse(2.0, p)), [0.0, INFINITY]);
    assert_eq!([0.0, 1.0].map(|q| beta_q_inverse(2.0, 3.0, q)), [1.0, 0.0]);
    for a in [0.0, -1.0, INFINITY, f64::NAN] {
        let of_a = [gamma_p(a, 1.0), gamma_q_inverse(a, 0.5), ln_beta(a, 1.0), ln_beta(1.0, a)];
        let of_b = [beta_p(1.0, a, 0.5), ln_beta_q(a, 1.0, 0.5), beta_p_inverse(1.0, a, 0.5)];
        assert!(of_a.iter().chain(&of_b).all(|x| x.is_nan()), "shape {a}");
    }
    for x in [-1e-300, f64::NAN] {
        let gamma = [gamma_q(1.0, x), gamma_p_inverse(1.0, x), stirling_error(x), deviance(x, 1.0)];
        let beta = [beta_p(1.0, 1.0, x), beta_p(1.0, 1.0, 1.5), beta_q_inverse(1.0, 1.0, x)];
        assert!(gamma.iter().chain(&beta).all(|x| x.is_nan()), "argument {x}");
    }
    assert_eq!([0.0, INFINITY].map(stirling_error), [INFINITY, 0.0]);
    assert_eq!([deviance(0.0, 3.0), deviance(3.0, 0.0), deviance(3.0, 3.0)], [3.0, INFINITY, 0.0]);
}

/// Pairs of extreme shapes, then seeded ones of ordinary and of every size; each with probabilities.
fn problems() -> Vec<[f64; 3]> {
    let shapes = || EXTREME_FLOATS.into_iter().filter(|&a| a > 0.0 && a < f64::MAX);
    let mut pairs: Vec<_> = shapes().flat_map(|a| shapes().map(move |b| [a, b])).collect();
    let mut rng = DefaultRng::seed_from_u64(2);
    let mut power = |decades: f64| pow(10.0, decades * (2.0 * prng::uniform(&mut rng) - 1.0));
    pairs.extend([3.0, 20.0, 300.0].repeat(1500).into_iter().map(|d| [power(d), power(d)]));
    let with_tails = |[a, b]: [f64; 2]| [1e-300, 1e-12, 0.03, 0.5, 0.8].map(|p| [a, b, p]);
    pairs.into_iter().flat_map(with_tails).collect()
}

/// The tail passes `p` within a few floats of `x`.
fn brackets(ln_tail: impl Fn(f64) -> f64, x: f64, top: f64, p: f64) -> bool {
    let below = ln_tail((x * (1.0 - 1e-15) - 1e-323).max(0.0));
    let above = ln_tail((x * (1.0 + 1e-15) + 1e-323).min(top));
    let (low, high) = if below < above { (below, above) } else { (above, below) };
    low - 1e-11 <= ln(p) && ln(p) <= high + 1e-11
}

#[test]
fn inverses_undo_their_tails_at_every_shape() {
    for [a, b, p] in problems() {
        let holds = [
            brackets(|x| ln_gamma_p(a, x), gamma_p_inverse(a, p), INFINITY, p),
            brackets(|x| ln_gamma_q(a, x), gamma_q_inverse(a, p), INFINITY, p),
            brackets(|x| ln_beta_p(a, b, x), beta_p_inverse(a, b, p), 1.0, p),
            brackets(|x| ln_beta_q(a, b, x), beta_q_inverse(a, b, p), 1.0, p),
        ];
        assert_eq!(holds, [true; 4], "shapes {a:e} and {b:e}, probability {p:e}");
    }
}

#[test]
fn tails_are_probabilities_at_every_shape() {
    for [a, b, p] in problems() {
        let tails = [gamma_p(a, b), gamma_q(a, b), beta_p(a, b, p), beta_q(a, b, a / (a + b))];
        assert!(tails.iter().all(|p| (0.0..=1.0).contains(p)), "{tails:?} at {a:e}, {b:e}, {p:e}");
    }
}
