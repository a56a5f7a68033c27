//! Parameters for every branch, and lists that mix them.

use prng::{DefaultRng, Rng, SeedableRng, uniform_open};

pub(crate) const SHAPES: [f64; 17] = [
    1e-300, 1e-5, 0.01, 0.03, 0.3, 0.5, 0.999, 1.0, 1.001, 2.5, 19.9, 20.0, 300.0, 1000.3, 1000.4,
    1e6, 1e15,
];

pub(crate) const MEANS: [f64; 13] =
    [0.0, 1e-300, 0.001, 0.14, 0.5, 2.0, 5.999, 6.0, 7.3, 30.0, 1e4, 1e9, 1e15];

pub(crate) const TRIALS: [(f64, f64); 19] = [
    (0.0, 0.3),
    (9.0, 0.0),
    (1e15, 1.0),
    (1.0, 0.5),
    (10.0, 0.3),
    (23.0, 0.5),
    (24.0, 0.5),
    (31.0, 0.9),
    (32.0, 0.1),
    (40.0, 0.999),
    (100.0, 0.3),
    (100.0, 0.8),
    (1000.0, 0.002),
    (1e6, 0.999_996),
    (1e9, 0.4),
    (1e15, 3e-15),
    (1e15, 1e-300),
    (1e15, 1e-13),
    (1e15, 0.7),
];

pub(crate) fn rng(seed: u64) -> DefaultRng {
    DefaultRng::seed_from_u64(seed)
}

/// `len` random picks from `list`.
pub(crate) fn mixed<T: Copy>(list: &[T], len: usize) -> Vec<T> {
    let mut rng = rng(7);
    (0..len).map(|_| list[rng.next_u32() as usize % list.len()]).collect()
}

/// [`mixed`], and then a run of each entry, so that whole blocks take one branch.
pub(crate) fn mixed_and_runs<T: Copy>(list: &[T], len: usize) -> Vec<T> {
    let runs = list.iter().flat_map(|&entry| [entry; 100]);
    mixed(list, len).into_iter().chain(runs).collect()
}

/// `len` numbers whose logarithms are uniform between those of the ends.
pub(crate) fn spread(seed: u64, low: f64, high: f64, len: usize) -> Vec<f64> {
    let mut rng = rng(seed);
    (0..len).map(|_| low * (high / low).powf(uniform_open(&mut rng))).collect()
}

pub(crate) fn shapes(len: usize) -> Vec<f64> {
    [mixed_and_runs(&SHAPES, len), spread(1, 0.003, 100.0, len)].concat()
}

pub(crate) fn means(len: usize) -> Vec<f64> {
    [mixed_and_runs(&MEANS, len), spread(1, 0.01, 100.0, len), spread(2, 1.0, 1e15, len)].concat()
}

pub(crate) fn trials(len: usize) -> (Vec<f64>, Vec<f64>) {
    let sizes = [spread(1, 1.0, 300.0, len), spread(2, 1.0, 1e15, len)].concat();
    let pairs = sizes.into_iter().zip(spread(3, 1e-4, 1.0, 2 * len)).enumerate();
    let pairs = pairs.map(|(i, (n, p))| (n.floor(), if i % 3 == 0 { 1.0 - p } else { p }));
    mixed_and_runs(&TRIALS, len).into_iter().chain(pairs).unzip()
}

/// What `write` puts in a buffer of `len` values, which must be the same at every vector level.
pub(crate) fn written(
    len: usize,
    write: impl Fn(&mut [f64]) -> Result<(), dist_rejection::ParameterError>,
) -> Vec<f64> {
    conformance::on_every_level(|| {
        let mut out = vec![-1.0; len];
        write(&mut out).unwrap();
        out
    })
}
