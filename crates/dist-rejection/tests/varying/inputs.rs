//! Lengths, and parameters that are degenerate or invalid.

use crate::parameters::*;
use conformance::{Counting, EXTREME_FLOATS};
use dist_rejection::ParameterError;
use dist_rejection::varying::*;

type Function = fn(&mut dyn prng::Rng, &[&[f64]], &mut [f64]) -> Result<(), ParameterError>;

/// A function, the words that an element takes, and valid columns of arguments.
fn cases() -> [(Function, usize, Vec<Vec<f64>>); 6] {
    const LEN: usize = 1000;
    let (a, m, u) = (mixed(&SHAPES, LEN), mixed(&MEANS, LEN), spread(8, 0.001, 1.0, LEN));
    let (n, p): (Vec<_>, Vec<_>) = mixed(&TRIALS, LEN).into_iter().unzip();
    [
        (|rng, x, out| fill_gamma(rng, x[0], out), 2, vec![a.clone()]),
        (|rng, x, out| fill_poisson(rng, x[0], out), 1, vec![m.clone()]),
        (|rng, x, out| fill_binomial(rng, x[0], x[1], out), 1, vec![n.clone(), p.clone()]),
        (|_, x, out| gamma_quantiles(x[0], x[1], out), 0, vec![u.clone(), a]),
        (|_, x, out| poisson_quantiles(x[0], x[1], out), 0, vec![u.clone(), m]),
        (|_, x, out| binomial_quantiles(x[0], x[1], x[2], out), 0, vec![u, n, p]),
    ]
}

fn run(function: Function, columns: &[Vec<f64>]) -> Vec<f64> {
    let columns: Vec<&[f64]> = columns.iter().map(Vec::as_slice).collect();
    written(columns[0].len(), |out| function(&mut rng(1), &columns, out))
}

#[test]
fn pieces_of_any_length_give_the_values_of_the_whole_from_a_fixed_number_of_words() {
    for (function, words, columns) in cases() {
        let (whole, mut rng, mut start) = (run(function, &columns), Counting::new(rng(1)), 0);
        for len in [0, 1, 2, 7, 16, 31, 32, 33, 64, 65, 300] {
            let piece: Vec<_> = columns.iter().map(|column| &column[start..][..len]).collect();
            let mut out = vec![0.0; len];
            function(&mut rng, &piece, &mut out).unwrap();
            assert_eq!(out, whole[start..][..len]);
            start += len;
            assert_eq!(rng.words, words * start);
        }
    }
}

#[test]
fn an_invalid_argument_gives_nan_and_no_argument_disturbs_another_element() {
    let size: fn(f64) -> bool = |x| (0.0..=1e15).contains(&x);
    let whole: fn(f64) -> bool = |x| (0.0..=1e15).contains(&x) && x.fract() == 0.0;
    let chance: fn(f64) -> bool = |x| (0.0..=1.0).contains(&x);
    let inside: fn(f64) -> bool = |x| x > 0.0 && x < 1.0;
    let rules: [&[_]; 6] = [
        &[size],
        &[size],
        &[whole, chance],
        &[inside, size],
        &[inside, size],
        &[inside, whole, chance],
    ];
    let odd = [&EXTREME_FLOATS[..], &[2.5, 1e15f64.next_up(), 1e15 + 1.0, 1f64.next_up()]].concat();
    for ((function, _, columns), rules) in cases().into_iter().zip(rules) {
        let clean = run(function, &columns);
        for (argument, is_valid) in rules.iter().enumerate() {
            let mut columns = columns.clone();
            for (slot, &x) in columns[argument].iter_mut().step_by(3).zip(odd.iter().cycle()) {
                *slot = x;
            }
            for (i, value) in run(function, &columns).into_iter().enumerate() {
                let x = columns[argument][i];
                if i % 3 != 0 {
                    assert_eq!(value.to_bits(), clean[i].to_bits());
                } else if is_valid(x) {
                    assert!(value.is_finite() && value.is_sign_positive(), "{x:e} gives {value}");
                } else {
                    assert!(value.is_nan(), "{x:e} gives {value}");
                }
            }
        }
    }
}

#[test]
fn degenerate_laws_give_their_one_value() {
    let (zeros, uniforms) = ([0.0, -0.0, 5e-324, 1e-301], [1e-300, 0.3, 0.5, 1f64.next_down()]);
    assert_eq!(written(4, |out| fill_gamma(&mut rng(1), &zeros, out)), [0.0; 4]);
    assert_eq!(written(4, |out| fill_poisson(&mut rng(1), &zeros, out)), [0.0; 4]);
    assert_eq!(written(4, |out| gamma_quantiles(&uniforms, &zeros, out)), [0.0; 4]);
    assert_eq!(written(4, |out| poisson_quantiles(&uniforms, &zeros, out)), [0.0; 4]);
    let (n, p, only) = ([7.0, 0.0, 1e15, 1e15], [1.0, 0.6, 1.0, 0.0], [7.0, 0.0, 1e15, 0.0]);
    assert_eq!(written(4, |out| fill_binomial(&mut rng(1), &n, &p, out)), only);
    assert_eq!(written(4, |out| binomial_quantiles(&uniforms, &n, &p, out)), only);
}

#[test]
fn lengths_that_differ_are_refused_before_anything_is_drawn_or_written() {
    for (function, _, columns) in cases() {
        for short in 0..columns.len() {
            let mut columns: Vec<_> = columns.iter().map(|column| &column[..5]).collect();
            columns[short] = &columns[short][..4];
            let (mut rng, mut out) = (Counting::new(rng(1)), [-1.0; 5]);
            assert!(function(&mut rng, &columns, &mut out).is_err());
            assert_eq!((rng.words, out), (0, [-1.0; 5]));
        }
    }
    let error = fill_poisson(&mut rng(1), &[1.0; 2], &mut [0.0; 3]).unwrap_err();
    assert_eq!(
        error.to_string(),
        "fill_poisson: means.len() is 2, but must be the length needed (3)"
    );
}
