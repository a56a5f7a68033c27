//! Gamma quantiles for a block of shapes.
//!
//! A large shape takes a series in the normal quantile. A moderate one solves for the power series
//! of the distribution function. Tiny shapes and far tails go to `special-fns`, one at a time.
//! Every limit here is part of the algorithm: another gives other last bits.

use super::series::{self, MAX_SCORE, ROWS};
use crate::block::{Block, LEN, has, indices, mask};
use crate::limits::{MAX_SIZE, MIN_SHAPE};
use prng::simd::vectorize_into;
use special_fns::{exp, gamma_p_inverse, ln, ln_unchecked, sqrt, stirling_error};

/// The solver's error grows as 1/shape, and as 1/(1 − uniform). Within these it is below 1e-12.
const MIN_SOLVED_SHAPE: f64 = 0.01;
const MAX_SOLVED_UNIFORM: f64 = 0.999;

/// No solved quantile has a larger logarithm. It bounds the terms of the power series.
const MAX_LN_QUANTILE: f64 = 4.0;

/// The solver's steps, after which `special-fns` takes over.
const MAX_STEPS: usize = 6;

/// ln √(2π).
const LN_SQRT_2_PI: f64 = 0.9189385332046728;

/// Sets each element of `out` to the quantile of its shape at its uniform.
pub(crate) fn quantiles(shapes: &Block, uniforms: &Block, out: &mut Block) {
    vectorize_into(
        &(shapes, uniforms),
        out,
        #[inline(always)]
        |&(shapes, uniforms), out| {
            let (mut values, mut scores) = ([0.0; LEN], [0.0; LEN]);
            let wanted = mask(
                #[inline(always)]
                |i| {
                    let inside = (uniforms[i] > 0.0) & (uniforms[i] < 1.0);
                    let vanishes = inside & (0.0..MIN_SHAPE).contains(&shapes[i]);
                    values[i] = if vanishes { 0.0 } else { f64::NAN };
                    scores[i] = if inside { uniforms[i] } else { 0.5 };
                    inside & (MIN_SHAPE..=MAX_SIZE).contains(&shapes[i])
                },
            );
            special_fns::slice::normal_quantile(&mut scores);
            let large = mask(
                #[inline(always)]
                |i| (shapes[i] >= series::MIN_SHAPE) & (scores[i].abs() <= MAX_SCORE),
            );
            let moderate = mask(
                #[inline(always)]
                |i| {
                    (MIN_SOLVED_SHAPE..series::MIN_SHAPE).contains(&shapes[i])
                        & (uniforms[i] <= MAX_SOLVED_UNIFORM)
                },
            );
            let mut done = wanted & large;
            if done != 0 {
                expand(shapes, &scores, done, &mut values);
            }
            if wanted & moderate != 0 {
                done |= solve(shapes, uniforms, &scores, wanted & moderate, &mut values);
            }
            *out = values;
            for i in indices(wanted & !done) {
                out[i] = gamma_p_inverse(shapes[i], uniforms[i]);
            }
        },
    );
}

/// Writes the quantiles of the `chosen` elements, by the series in their normal `scores`.
#[inline(always)]
fn expand(shapes: &Block, scores: &Block, chosen: u64, out: &mut Block) {
    let [mut reciprocals, mut distances, mut sums] = [[0.0; LEN]; 3];
    for i in 0..LEN {
        reciprocals[i] = if has(chosen, i) { 1.0 / shapes[i] } else { 0.0 };
        distances[i] = scores[i] * sqrt(reciprocals[i]);
    }
    for row in ROWS.iter().rev() {
        let mut terms = [0.0; LEN];
        for coefficient in row.iter().rev() {
            for i in 0..LEN {
                terms[i] = terms[i] * distances[i] + coefficient;
            }
        }
        for i in 0..LEN {
            sums[i] = sums[i] * reciprocals[i] + terms[i];
        }
    }
    for i in 0..LEN {
        out[i] = if has(chosen, i) { shapes[i] * sums[i] } else { out[i] };
    }
}

/// Solves P(a, x) = u for t = ln x in the `chosen` elements, by Householder's method of the fourth
/// order. Writes the quantiles that it finds, and returns their mask.
#[inline(always)]
fn solve(shapes: &Block, uniforms: &Block, scores: &Block, chosen: u64, out: &mut Block) -> u64 {
    // P(a, x) = xᵃ·e⁻ˣ/Γ(a + 1) times the power series. `targets` holds ln(u·Γ(a + 1)).
    let [mut a, mut targets, mut t] = [[0.0; LEN]; 3];
    for i in 0..LEN {
        a[i] = if has(chosen, i) { shapes[i] } else { 1.0 };
        targets[i] = ln(uniforms[i]) + ln_gamma_from_one(a[i] + 1.0);
    }
    for i in 0..LEN {
        // P(a, x) ≤ xᵃ/Γ(a + 1), closely so for small x. Elsewhere the cube root is nearly normal
        // (Wilson and Hilferty, 1931).
        let reciprocal = 1.0 / a[i];
        let root = 1.0 + (1.0 / 3.0) * (scores[i] * sqrt(reciprocal) - (1.0 / 3.0) * reciprocal);
        let (least, normal) = (targets[i] * reciprocal, ln(a[i] * root * (root * root)));
        t[i] = if normal > least { normal } else { least };
    }

    let mut open = chosen;
    for _ in 0..MAX_STEPS {
        let mut x = [0.0; LEN];
        for i in 0..LEN {
            let held = if t[i] < MAX_LN_QUANTILE { t[i] } else { MAX_LN_QUANTILE };
            // A closed element keeps its t. At x = 0 its series ends at once.
            (t[i], x[i]) = (held, if has(open, i) { exp(held) } else { 0.0 });
        }
        let sums = power_series(&a, &x);
        open &= !mask(
            #[inline(always)]
            |i| {
                let (a, x) = (a[i], x[i]);
                let newton = (exp((targets[i] - a * t[i]) + x) - sums[i]) / a;
                // The second and third derivatives of P in t, over the first.
                let second = a - x;
                let (bend, twist) = (second * newton, (second * second - x) * newton * newton);
                let step = newton * (1.0 + 0.5 * bend) / (1.0 + bend + (1.0 / 6.0) * twist);
                t[i] = if has(open, i) { t[i] + step } else { t[i] };
                // What the step leaves is of the fourth order in these, so below 1e-14.
                newton * newton * (1.0 + second * second + x) < 1e-7
            },
        );
        if open == 0 {
            break;
        }
    }
    let solved = chosen & !open;
    for i in 0..LEN {
        out[i] = if has(solved, i) { exp(t[i]) } else { out[i] };
    }
    solved
}

/// ln Γ(x) for x ≥ 1, to a small absolute error and without branches.
#[inline(always)]
fn ln_gamma_from_one(x: f64) -> f64 {
    // The test lets the compiler drop the other branch of `stirling_error`.
    let error = if x >= 1.0 { stirling_error(x) } else { 0.0 };
    ((x - 0.5) * ln_unchecked(x) - x) + (LN_SQRT_2_PI + error)
}

/// The sum of xⁿ/((a + 1)⋯(a + n)) from n = 0 on, with one division for four terms. Each element
/// stops adding by its own terms, however long the others go on.
#[inline(always)]
fn power_series(a: &Block, x: &Block) -> Block {
    let (mut terms, mut sums, mut n) = ([1.0; LEN], [1.0; LEN], 0.0);
    loop {
        let open = mask(
            #[inline(always)]
            |i| {
                let (x, base) = (x[i], a[i] + n);
                let fourth = base + 4.0;
                let from_third = (base + 3.0) * fourth;
                let from_second = (base + 2.0) * from_third;
                let share = terms[i] * (x / ((base + 1.0) * from_second));
                sums[i] += share * (from_second + x * (from_third + x * (fourth + x)));
                let term = share * (x * x * x);
                let matters = term > 0.25 * f64::EPSILON * sums[i];
                terms[i] = if matters { term } else { 0.0 };
                matters
            },
        );
        if open == 0 {
            return sums;
        }
        n += 4.0;
    }
}
