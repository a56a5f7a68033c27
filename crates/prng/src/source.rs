//! From a generator's own outputs to the traits of `rand_core`, by one rule for all.

/// A generator with outputs of `N` bytes, which is 4 or 8.
pub(crate) trait Source<const N: usize> {
    /// The next output, little-endian.
    fn output(&mut self) -> [u8; N];

    /// The next outputs, for a generator that has a faster way than one at a time.
    #[inline]
    fn outputs(&mut self, out: &mut [[u8; N]]) {
        for slot in out {
            *slot = self.output();
        }
    }

    /// One output for each `N` bytes or part of `N`.
    // Inlined so that the few words of a single draw never reach the bulk path.
    #[inline(always)]
    fn bytes(&mut self, bytes: &mut [u8]) {
        if let (words @ ([_] | [_, _] | [_, _, _] | [_, _, _, _]), []) = bytes.as_chunks_mut() {
            for slot in words {
                *slot = self.word().to_le_bytes();
            }
            return;
        }
        let (whole, tail) = bytes.as_chunks_mut();
        self.outputs(whole);
        if !tail.is_empty() {
            tail.copy_from_slice(&self.output()[..tail.len()]);
        }
    }

    /// The top 32 bits of one output.
    #[inline(always)]
    fn half_word(&mut self) -> u32 {
        let output = self.output();
        u32::from_le_bytes([output[N - 4], output[N - 3], output[N - 2], output[N - 1]])
    }

    /// The next eight bytes, if they lie ready in a buffer: one check then serves two outputs.
    #[inline(always)]
    fn ready_word(&mut self) -> Option<u64> {
        None
    }

    /// The next eight bytes.
    #[inline(always)]
    fn word(&mut self) -> u64 {
        if let Some(word) = self.ready_word() {
            return word;
        }
        let mut word = [0; 8];
        for slot in word.as_chunks_mut().0 {
            *slot = self.output();
        }
        u64::from_le_bytes(word)
    }
}

/// Implements `TryRng` for a [`Source`], or for a type whose named field is one.
macro_rules! rng_from_source {
    ($(const $order:ident;)? $generator:ty $(, $field:tt)?) => {
        impl$(<const $order: usize>)? rand_core::TryRng for $generator {
            type Error = rand_core::Infallible;

            #[inline]
            fn try_next_u32(&mut self) -> Result<u32, Self::Error> {
                Ok($crate::source::Source::half_word(&mut (*self)$(.$field)?))
            }

            #[inline]
            fn try_next_u64(&mut self) -> Result<u64, Self::Error> {
                Ok($crate::source::Source::word(&mut (*self)$(.$field)?))
            }

            #[inline(always)]
            fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Self::Error> {
                $crate::source::Source::bytes(&mut (*self)$(.$field)?, bytes);
                Ok(())
            }
        }
    };
}
pub(crate) use rng_from_source;

/// Implements `SeedableRng`, given the length of the seed and how it becomes a generator.
macro_rules! seedable {
    ($generator:ty, $len:literal, $(#[$doc:meta])* |$seed:ident| $build:expr) => {
        impl rand_core::SeedableRng for $generator {
            type Seed = [u8; $len];

            $(#[$doc])*
            fn from_seed($seed: [u8; $len]) -> Self {
                $build
            }

            /// The same as `Seed::new(value).rng()`.
            fn seed_from_u64(value: u64) -> Self {
                $crate::Seed::new(value).rng()
            }
        }
    };
}
pub(crate) use seedable;
