//! Vector instructions, chosen at run time.
//!
//! Ulam's kernels are plain loops over branch-free scalar formulas. [`vectorize`] has the compiler
//! build such a loop once for each [`Level`] and runs the widest that the CPU offers. Rust neither
//! reorders nor fuses floating-point operations, so every level gives the same bits.

mod entry;

pub(crate) use entry::as_default_rng;

use core::fmt;
#[cfg(feature = "simd")]
use core::sync::atomic::{AtomicU8, Ordering};

/// A set of vector instructions. It decides speed, never values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Level {
    /// No choice at run time: the feature `simd` is off, or the CPU is of another family.
    Scalar,
    /// 128-bit vectors on ARM.
    Neon,
    /// 128-bit vectors on x86.
    Sse2,
    /// 256-bit vectors on x86.
    Avx2,
    /// 512-bit vectors on x86, from Ice Lake and Zen 4 on.
    Avx512,
}

const BASELINE: Level = if !cfg!(feature = "simd") {
    Level::Scalar
} else if cfg!(target_feature = "sse2") {
    Level::Sse2
} else if cfg!(all(target_arch = "aarch64", target_feature = "neon")) {
    Level::Neon
} else {
    Level::Scalar
};

/// The widest level allowed by [`with_level`], as its discriminant.
#[cfg(feature = "simd")]
static CEILING: AtomicU8 = AtomicU8::new(u8::MAX);

impl Level {
    /// The level in use.
    #[inline]
    pub fn current() -> Self {
        let widest = Self::widest();
        #[cfg(feature = "simd")]
        match CEILING.load(Ordering::Relaxed) {
            ceiling if ceiling >= widest as u8 => {}
            ceiling if ceiling == Self::Avx2 as u8 => return Self::Avx2,
            _ => return BASELINE,
        }
        widest
    }

    /// The levels that this CPU and this build can run, narrowest first.
    pub fn available() -> impl Iterator<Item = Self> {
        let widest = Self::widest() as u8;
        [BASELINE, Self::Avx2, Self::Avx512].into_iter().filter(move |&level| level as u8 <= widest)
    }

    #[inline]
    fn widest() -> Self {
        #[cfg(all(feature = "simd", any(target_arch = "x86", target_arch = "x86_64")))]
        {
            let cpu = fearless_simd::Level::new();
            if cpu.as_avx512().is_some() {
                return Self::Avx512;
            }
            if cpu.as_avx2().is_some() {
                return Self::Avx2;
            }
        }
        BASELINE
    }
}

impl fmt::Display for Level {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Scalar => "scalar",
            Self::Neon => "NEON",
            Self::Sse2 => "SSE2",
            Self::Avx2 => "AVX2",
            Self::Avx512 => "AVX-512",
        })
    }
}

/// Runs `work`, compiled for the level in use.
///
/// Only code that is inlined into `work` gets the wider instructions, so mark the closure and the
/// functions in its loop `#[inline(always)]`.
///
/// ```
/// let mut values = [3.0; 100];
/// prng::simd::vectorize(
///     #[inline(always)]
///     || values.iter_mut().for_each(|x| *x *= *x),
/// );
/// assert_eq!(values, [9.0; 100]);
/// ```
#[inline(always)]
pub fn vectorize<T>(work: impl FnOnce() -> T) -> T {
    vectorize_into(
        &(),
        &mut (),
        #[inline(always)]
        |(), ()| work(),
    )
}

/// The level in use as a token for `fearless_simd::dispatch!`, for Ulam's own kernels that spell
/// their vectors out. It follows that crate's version, and is no part of the stable interface.
#[cfg(feature = "simd")]
#[doc(hidden)]
#[inline(always)]
pub fn token() -> fearless_simd::Level {
    let cpu = fearless_simd::Level::new();
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    match CEILING.load(Ordering::Relaxed) {
        ceiling if ceiling >= Level::Avx512 as u8 => {}
        ceiling if ceiling == Level::Avx2 as u8 => {
            return cpu.as_avx2().map_or(cpu, fearless_simd::Level::Avx2);
        }
        _ => return fearless_simd::Level::baseline(),
    }
    cpu
}

/// Runs `work(input, output)` like [`vectorize`], and lets the compiler know that `output`
/// overlaps nothing else.
///
/// A closure's captures carry no such promise. Without it, a loop that looks values up in a table
/// is left scalar, and other loops pay for overlap checks.
#[inline(always)]
pub fn vectorize_into<I: ?Sized, O: ?Sized, T>(
    input: &I,
    output: &mut O,
    work: impl FnOnce(&I, &mut O) -> T,
) -> T {
    #[cfg(all(feature = "simd", any(target_arch = "x86", target_arch = "x86_64")))]
    {
        // Not a `match`: a level that a later `fearless_simd` adds must get the widest that it holds.
        let level = token();
        if let Some(proof) = level.as_avx512() {
            return entry::avx512(proof, input, output, work);
        }
        if let Some(proof) = level.as_avx2() {
            return entry::avx2(proof, input, output, work);
        }
    }
    entry::Baseline::baseline(input, output, work)
}

/// Runs `work` with the whole process held to `level`, or to the widest available level below it.
///
/// This is for tests and benchmarks. Calls from several threads take turns; a nested call goes
/// ahead and restores the outer level when it ends.
pub fn with_level<T>(level: Level, work: impl FnOnce() -> T) -> T {
    #[cfg(feature = "simd")]
    let _hold = hold::Hold::new(level);
    #[cfg(not(feature = "simd"))]
    let _ = level;
    work()
}

#[cfg(feature = "simd")]
mod hold {
    use super::{CEILING, Level, Ordering};
    use core::cell::Cell;
    use std::sync::{Mutex, MutexGuard, PoisonError};

    static TURN: Mutex<()> = Mutex::new(());
    std::thread_local!(static HAS_TURN: Cell<bool> = const { Cell::new(false) });

    pub(super) struct Hold {
        outer_ceiling: u8,
        turn: Option<MutexGuard<'static, ()>>,
    }

    impl Hold {
        pub(super) fn new(level: Level) -> Self {
            let nested = HAS_TURN.replace(true);
            let turn = (!nested).then(|| TURN.lock().unwrap_or_else(PoisonError::into_inner));
            Self { outer_ceiling: CEILING.swap(level as u8, Ordering::Relaxed), turn }
        }
    }

    impl Drop for Hold {
        fn drop(&mut self) {
            CEILING.store(self.outer_ceiling, Ordering::Relaxed);
            HAS_TURN.set(self.turn.is_none());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{DefaultRng, Rng, SeedableRng};

    #[test]
    fn a_level_holds_until_its_call_ends() {
        for outer in Level::available() {
            with_level(outer, || {
                for inner in Level::available() {
                    assert_eq!(with_level(inner, Level::current), inner);
                    assert_eq!(Level::current(), outer);
                }
            });
        }
    }

    #[test]
    fn only_the_default_generator_itself_is_recognised() {
        struct Wrapper(#[expect(dead_code)] DefaultRng);
        let mut rng = DefaultRng::seed_from_u64(1);
        assert_eq!(as_default_rng(&mut rng.clone()), Some(&mut rng));
        assert_eq!(as_default_rng(&mut &mut rng), None);
        assert_eq!(as_default_rng(&mut rng as &mut dyn Rng), None);
        assert_eq!(as_default_rng(&mut Wrapper(rng)), None);
    }
}
