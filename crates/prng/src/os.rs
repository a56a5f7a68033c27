//! Entropy from the operating system.

use crate::{Error, Seed};
use rand_core::{Infallible, TryRng, utils};

fn read(bytes: &mut [u8]) -> Result<(), Error> {
    getrandom::fill(bytes)
        .map_err(|error| Error::NoEntropy { code: error.raw_os_error().map(|code| code as i64) })
}

/// The operating system's randomness as a generator. Needs the feature `os`.
///
/// Every call asks the system, so it is slow and its values cannot be had again. For a run that can
/// be repeated, take [`Seed::from_os`].
///
/// ```
/// let u = prng::uniform(&mut prng::OsRng::new()?);
/// assert!((0.0..1.0).contains(&u));
/// # Ok::<(), prng::Error>(())
/// ```
///
/// # Panics
/// A draw panics if the system's source fails after it has worked for [`new`](Self::new).
#[derive(Clone, Copy, Debug)]
pub struct OsRng(());

impl OsRng {
    /// The generator, after a trial read.
    ///
    /// # Errors
    /// If the system gives no random bytes.
    pub fn new() -> Result<Self, Error> {
        read(&mut [0]).map(Self)
    }
}

impl TryRng for OsRng {
    type Error = Infallible;

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        utils::next_word_via_fill(self)
    }

    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        utils::next_word_via_fill(self)
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        read(bytes).unwrap_or_else(|error| panic!("OsRng: {error}"));
        Ok(())
    }
}

impl Seed {
    /// A seed of 256 bits from the operating system. Print it, and parse the text to repeat the
    /// run. Needs the feature `os`.
    ///
    /// ```
    /// use prng::Seed;
    ///
    /// let seed = Seed::from_os()?;
    /// let logged = seed.to_string();
    /// assert_eq!(logged.parse::<Seed>()?, seed);
    /// # Ok::<(), prng::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the system gives no random bytes.
    pub fn from_os() -> Result<Self, Error> {
        let mut bytes = [0; 32];
        read(&mut bytes).map(|()| Self::from_bytes(bytes))
    }
}
