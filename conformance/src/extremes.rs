//! The property that a constructor refuses its parameters, or its law then works.

use dist_core::ParameterError;
use prng::{DefaultRng, Rng, SeedableRng};

/// The floats that have broken other libraries.
pub const EXTREME_FLOATS: [f64; 24] = [
    f64::NAN,
    f64::NEG_INFINITY,
    f64::MIN,
    -1e150,
    -1.0,
    -5e-324,
    -0.0,
    0.0,
    5e-324,
    f64::MIN_POSITIVE,
    1e-290,
    1e-150,
    5e-17,
    1e-3,
    0.5,
    1.0 - f64::EPSILON / 2.0,
    1.0,
    2.5,
    1e6,
    1e15,
    1e150,
    1e290,
    f64::MAX,
    f64::INFINITY,
];

/// The counts that have broken other libraries.
pub const EXTREME_COUNTS: [u64; 10] =
    [0, 1, 2, 1000, 1 << 31, (1 << 32) + 1, 1 << 53, (1 << 53) + 1, u64::MAX - 1, u64::MAX];

/// Calls `check` with combinations of [`EXTREME_FLOATS`] (all of them for up to two parameters),
/// and with seeded random floats of every size. `check` builds the law and calls
/// [`Driver::sanity`](crate::Driver::sanity) on it.
///
/// It asserts that a NaN is always refused, and that some parameters are accepted.
pub fn extremes<const N: usize>(check: impl Fn([f64; N]) -> Result<(), ParameterError>) {
    const COUNT: usize = EXTREME_FLOATS.len();
    let mut rng = DefaultRng::seed_from_u64(4);
    let grid = if N <= 2 { COUNT.pow(N as u32) } else { 0 };
    let mut accepted = 0;
    for index in 0..grid + 100 * N * N {
        let parameters = std::array::from_fn(|i| match index < grid {
            true => EXTREME_FLOATS[index / COUNT.pow(i as u32) % COUNT],
            false => random_float(&mut rng),
        });
        let _context = Context(&parameters);
        if check(parameters).is_ok() {
            assert!(!parameters.iter().any(|x| x.is_nan()), "NaN is accepted");
            accepted += 1;
        }
    }
    assert!(accepted > 0, "every combination of parameters is refused");
}

fn random_float(rng: &mut DefaultRng) -> f64 {
    let (word, u) = (rng.next_u64(), 2.0 * prng::uniform(rng) - 1.0);
    let sign = if word >> 61 == 0 { -1.0 } else { 1.0 };
    match word % 4 {
        0 => EXTREME_FLOATS[(word >> 8) as usize % EXTREME_FLOATS.len()],
        1 => sign * 10f64.powf(308.0 * u),
        2 => sign * 10f64.powf(20.0 * u),
        _ => sign * 10f64.powf(3.0 * u),
    }
}

/// Prints the parameters if a check panics.
struct Context<'a>(&'a [f64]);

impl Drop for Context<'_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("the parameters were {:?}", self.0);
        }
    }
}
