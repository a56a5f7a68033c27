//! Every seeded generator of `prng` by name, for the examples and the tests.

use prng::rand_core::{TryRng, utils};
use prng::textbook::{Lcg, MiddleSquare, Recurrence};
use prng::{DefaultRng, Rng, Seed, SeedableRng, bulk, compat};
use std::convert::Infallible;
use std::error::Error;

type Made = Result<Box<dyn Rng>, Box<dyn Error>>;
type Maker = fn(u64) -> Made;

/// Each name, and how to make that generator from a seed.
const GENERATORS: &[(&str, Maker)] = &[
    ("default", seeded::<DefaultRng>),
    ("default-seeds", neighbours::<DefaultRng>),
    ("default-children", children::<DefaultRng>),
    ("pcg64", seeded::<prng::Pcg64>),
    ("pcg64-seeds", neighbours::<prng::Pcg64>),
    ("pcg64-children", children::<prng::Pcg64>),
    ("philox", seeded::<prng::Philox4x32>),
    ("philox-seeds", neighbours::<prng::Philox4x32>),
    ("philox-children", children::<prng::Philox4x32>),
    ("pcg64-dxsm", seeded::<prng::Pcg64Dxsm>),
    ("xoshiro256++", seeded::<prng::Xoshiro256PlusPlus>),
    ("splitmix64", seeded::<prng::SplitMix64>),
    ("mrg32k3a", seeded::<prng::Mrg32k3a>),
    ("numpy", |seed| Ok(Box::new(compat::NumPy::new(seed.into())))),
    ("mt19937", seeded::<prng::Mt19937>),
    ("mt19937-64", seeded::<prng::Mt19937_64>),
    ("dsfmt19937", seeded::<prng::Dsfmt19937>),
    ("numpy-legacy", |seed| Ok(Box::new(compat::NumPyLegacy::new(seed.try_into()?)))),
    ("r", |seed| Ok(Box::new(compat::R::new(seed.try_into()?)))),
    ("julia16", |seed| Ok(Box::new(compat::Julia16::new(seed.into())))),
    ("minimal-standard", |seed| Ok(Box::new(Lcg::minimal_standard(seed)?))),
    ("revised-minimal-standard", |seed| Ok(Box::new(Lcg::revised_minimal_standard(seed)?))),
    ("mixed", |seed| Ok(Box::new(Lcg::new(16_807, 1023, (1 << 31) - 1, seed)?))),
    ("borland", |seed| Ok(Box::new(Lcg::borland(seed)))),
    ("glibc", |seed| Ok(Box::new(Lcg::glibc(seed)))),
    ("randu", |seed| Ok(Box::new(Lcg::randu(seed)?))),
    ("fibonacci", |seed| Ok(Box::new(Recurrence::new([1, 1], 0, 1 << 32, [1, seed])?))),
    ("middle-square", |seed| Ok(Box::new(MiddleSquare::new(8, 31_415_926 ^ seed)?))),
    ("counter", |seed| Ok(Box::new(Lcg::new(1, 1, 1000, seed)?))),
    ("period-four", |seed| Ok(Box::new(Lcg::multiplicative(123, 10, seed)?))),
];

/// A seed that suits them all.
pub(crate) const SEED: u64 = 7;

/// How many streams are interleaved.
const STREAMS: u64 = 16;

pub(crate) fn names() -> impl Iterator<Item = &'static str> {
    GENERATORS.iter().map(|&(name, _)| name)
}

pub(crate) fn by_name(name: &str, seed: u64) -> Made {
    match GENERATORS.iter().find(|generator| generator.0 == name) {
        Some((_, make)) => {
            make(seed).map_err(|why| format!("`{name}` refuses the seed {seed}: {why}").into())
        }
        None => {
            let names = names().collect::<Vec<_>>().join(", ");
            Err(format!("there is no generator `{name}`. These exist: {names}").into())
        }
    }
}

fn seeded<R: Rng + SeedableRng + 'static>(seed: u64) -> Made {
    Ok(Box::new(R::seed_from_u64(seed)))
}

fn neighbours<R: Rng + SeedableRng + 'static>(seed: u64) -> Made {
    let streams = (0..STREAMS).map(|offset| R::seed_from_u64(seed.wrapping_add(offset)));
    Ok(Box::new(Interleaved { streams: streams.collect(), turn: 0 }))
}

fn children<R: Rng + SeedableRng + 'static>(seed: u64) -> Made {
    let streams = (0..STREAMS).map(|index| Seed::new(seed).child(index).rng::<R>());
    Ok(Box::new(Interleaved { streams: streams.collect(), turn: 0 }))
}

/// A word from each stream in turn, which turns a relation between streams into one within.
struct Interleaved<R> {
    streams: Vec<R>,
    turn: usize,
}

impl<R: Rng> TryRng for Interleaved<R> {
    type Error = Infallible;

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        self.try_next_u64().map(|word| word as u32)
    }

    #[inline]
    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        let [word] = bulk::words(&mut self.streams[self.turn]);
        self.turn = (self.turn + 1) % STREAMS as usize;
        Ok(word)
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        utils::fill_bytes_via_next_word(bytes, || self.try_next_u64())
    }
}
