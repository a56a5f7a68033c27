//! Rows that time a sampler, and the usual peers for them.

use crate::{Board, Row};
use dist_core::Sampler;
use prng::{DefaultRng, SeedableRng};
use rand::distr::Distribution;
use rand::rngs::SmallRng;
use std::hint::black_box;

/// The usual length of a buffer.
pub const BULK: usize = 4096;

impl Board {
    /// A row that fills `len` values of `law` from the default generator.
    pub fn fill<'a, S>(&'a self, name: &str, len: usize, law: S) -> Row<'a>
    where
        S: Sampler<Value: Clone + Default + 'a> + 'a,
    {
        let mut rng = DefaultRng::seed_from_u64(1);
        let mut out = Vec::new();
        self.row(name, len, move || {
            out.resize(len, Default::default());
            black_box(&law).fill(&mut rng, black_box(&mut out));
        })
    }

    /// A row that draws [`BULK`] values of `law` one at a time.
    pub fn single<'a>(&'a self, name: &str, law: impl Sampler + 'a) -> Row<'a> {
        let mut rng = DefaultRng::seed_from_u64(1);
        self.row(name, BULK, move || {
            let law = black_box(&law);
            for _ in 0..BULK {
                black_box(law.sample(&mut rng));
            }
        })
    }
}

impl<'a> Row<'a> {
    /// Adds a peer that fills `len` values of a law from rand's `SmallRng`.
    pub fn rand_fill<T: Clone + Default + 'a>(
        self,
        name: &'static str,
        len: usize,
        law: impl Distribution<T> + 'a,
    ) -> Self {
        let mut rng = SmallRng::seed_from_u64(1);
        let mut out = Vec::new();
        self.peer(name, move || {
            out.resize(len, T::default());
            // A local copy lets the generator live in registers, as in a user's own loop.
            let (law, mut local) = (black_box(&law), rng.clone());
            for slot in black_box(&mut out).iter_mut() {
                *slot = law.sample(&mut local);
            }
            rng = local;
        })
    }

    /// Adds a peer for [`Board::single`].
    pub fn rand_single<T>(self, name: &'static str, law: impl Distribution<T> + 'a) -> Self {
        let mut rng = SmallRng::seed_from_u64(1);
        self.peer(name, move || {
            let law = black_box(&law);
            for _ in 0..BULK {
                black_box(law.sample(&mut rng));
            }
        })
    }

    /// Adds NumPy: `call` is a method call on its default generator, with `n` for `len`.
    pub fn numpy(self, len: usize, call: &str) -> Self {
        self.python(
            "NumPy",
            &format!("n = {len}; rng = np.random.default_rng(1)"),
            &format!("rng.{call}"),
        )
    }

    /// Adds MKL: `function` of its vector statistics with a method number, and the law's parameters
    /// as Python literals.
    pub fn mkl(self, len: usize, function: &str, method: u32, parameters: &str) -> Self {
        self.python(
            "MKL",
            &format!("fill = mkl('{function}', {method}, {len}, {parameters})"),
            "fill()",
        )
    }
}
