//! The saved state as a sequence of bytes, for serde.

use super::frame::{self, Fields};
use crate::compat::{Julia16, NumPy, NumPyLegacy, R, SeedSequence};
use crate::textbook::{Lcg, MiddleSquare, Recurrence};
use crate::{
    DefaultRng, Dsfmt19937, Mrg32k3a, Mt19937, Mt19937_64, Pcg64, Pcg64Dxsm, Philox4x32, SaveState,
    Seed, SplitMix64, Xoshiro256PlusPlus,
};
use core::{fmt, marker::PhantomData};
use serde::de::{self, Deserialize, Deserializer, SeqAccess, Visitor};
use serde::ser::{Serialize, SerializeSeq, Serializer};

fn serialize<G: Fields, S: Serializer>(rng: &G, serializer: S) -> Result<S::Ok, S::Error> {
    let mut sequence = serializer.serialize_seq(Some(G::SAVED_LEN))?;
    let mut outcome = Ok(());
    frame::write(rng, &mut |part| {
        if outcome.is_ok() {
            outcome = part.iter().try_for_each(|byte| sequence.serialize_element(byte));
        }
    });
    outcome.and_then(|()| sequence.end())
}

struct StateVisitor<G>(PhantomData<G>);

impl<'de, G: Fields> Visitor<'de> for StateVisitor<G> {
    type Value = G;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the bytes of a generator's saved state")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut sequence: A) -> Result<G, A::Error> {
        let mut failure = None;
        let restored = frame::read(&mut core::iter::from_fn(|| {
            sequence.next_element().map_err(|error| failure = Some(error)).ok()?
        }));
        failure.map_or_else(|| restored.map_err(de::Error::custom), Err)
    }
}

macro_rules! through_saved_state {
    ($($generator:ident $(<$order:ident>)?),*) => {$(
        impl$(<const $order: usize>)? Serialize for $generator$(<$order>)? {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serialize(self, serializer)
            }
        }

        impl<'de, $(const $order: usize)?> Deserialize<'de> for $generator$(<$order>)? {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                deserializer.deserialize_seq(StateVisitor(PhantomData))
            }
        }
    )*};
}
through_saved_state!(DefaultRng, Xoshiro256PlusPlus, SplitMix64, Pcg64, Pcg64Dxsm, Philox4x32);
through_saved_state!(Mrg32k3a, Mt19937, Mt19937_64, Dsfmt19937, Recurrence<K>, Lcg, MiddleSquare);
through_saved_state!(SeedSequence, NumPy, NumPyLegacy, R, Julia16);

/// A seed serializes as the text that it prints as.
impl Serialize for Seed {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Seed {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_str(SeedVisitor)
    }
}

struct SeedVisitor;

impl Visitor<'_> for SeedVisitor {
    type Value = Seed;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a seed as 64 hexadecimal digits")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Seed, E> {
        text.parse().map_err(E::custom)
    }
}
