//! Saving and restoring generators.

mod fields;
mod frame;
#[cfg(feature = "serde")]
mod serde;

use crate::Error;

/// A generator that can be saved at any point and restored, on any machine and by any later
/// release. Every generator of this crate has it, except the operating system's.
///
/// ```
/// use prng::{DefaultRng, Rng, SaveState, SeedableRng};
///
/// let mut rng = DefaultRng::seed_from_u64(42);
/// rng.next_u64();
/// let bytes: Vec<u8> = rng.save();
/// assert_eq!(DefaultRng::restore(&bytes)?.next_u64(), rng.next_u64());
/// assert!(DefaultRng::restore(&bytes[..100]).is_err());
/// # Ok::<(), prng::Error>(())
/// ```
///
/// With the feature `serde`, a generator serializes as the sequence of these same bytes.
///
/// # Format, version 1
/// All integers are little-endian. Equal generators save equal bytes.
///
/// | bytes | content |
/// | --- | --- |
/// | 4 | `ULAM` |
/// | 1 | the version |
/// | 1 | the generator's tag |
/// | 4 | n, the length of the fields |
/// | n | the fields |
/// | 4 | the CRC-32 (as in zlib) of all that comes before |
///
/// | tag | generator | fields |
/// | --- | --- | --- |
/// | 1 | `DefaultRng` | the sixteen lanes, each as tag 2 and just before its next word, in the order of their next turns |
/// | 2 | `Xoshiro256PlusPlus` | state: 4 × `u64` |
/// | 3 | `SplitMix64` | counter: `u64` |
/// | 4, 5 | `Pcg64`, `Pcg64Dxsm` | state, increment: `u128` |
/// | 6 | `Philox4x32` | key: `u64`; counter of the next output's block: `u128`; outputs spent of that block, 0 to 3: `u32` |
/// | 7 | `Mrg32k3a` | state: 6 × `u32` |
/// | 8 | `Mt19937` | state: 624 × `u32`; words spent, 1 to 624: `u32` |
/// | 9 | `Mt19937_64` | state: 312 × `u64`; words spent, 1 to 312: `u32` |
/// | 10 | `Dsfmt19937` | state: 382 × `u64`; lung: 2 × `u64`; words spent, 1 to 382: `u32` |
/// | 11 | `Recurrence<K>` | m − 1, c, aₖ to a₁, the last K terms with the oldest first: `u64` |
/// | 12 | `Lcg` | as tag 11 with K = 1 |
/// | 13 | `MiddleSquare` | digits: `u32`; state: `u64` |
/// | 14 | `SeedSequence` | pool: 4 × `u32`; hash constant: `u32`; children spawned: `u64` |
/// | 15 | `NumPy` | as tag 4, then as tag 14 |
/// | 16, 17 | `NumPyLegacy`, `R` | as tag 8 |
/// | 18 | `Julia16` | as tag 10 |
pub trait SaveState: frame::Fields {
    /// The length of a saved state, in bytes.
    const SAVED_LEN: usize = frame::FRAME_LEN + Self::FIELDS_LEN;

    /// The saved state, in a collection of bytes such as a `Vec<u8>`.
    fn save<B: Default + Extend<u8>>(&self) -> B {
        let mut bytes = B::default();
        frame::write(self, &mut |part| bytes.extend(part.iter().copied()));
        bytes
    }

    /// Saves the state at the start of `out`, and returns that part of it. It needs no allocator.
    ///
    /// # Errors
    /// If `out` is shorter than [`SAVED_LEN`](Self::SAVED_LEN).
    fn save_into<'a>(&self, out: &'a mut [u8]) -> Result<&'a [u8], Error> {
        if out.len() < Self::SAVED_LEN {
            let (found, needed) = (out.len() as u64, Self::SAVED_LEN as u64);
            let rule = "at least the length of the saved state";
            return Err(Error::past_limit("save_into", "out.len()", None, found, rule, needed));
        }
        let mut len = 0;
        frame::write(self, &mut |part| {
            out[len..][..part.len()].copy_from_slice(part);
            len += part.len();
        });
        Ok(&out[..len])
    }

    /// The generator that was saved as `bytes`.
    ///
    /// # Errors
    /// If the bytes are cut short or too long, fail their checksum, are not a saved state of this
    /// type and version, or hold a state that the generator cannot be in.
    fn restore(bytes: &[u8]) -> Result<Self, Error> {
        frame::read(&mut bytes.iter().copied())
    }
}

impl<G: frame::Fields> SaveState for G {}
