//! The functions through which a kernel is entered at each level.
//!
//! This is the only `unsafe` code in Ulam. The safe entry of `fearless_simd` takes a closure alone,
//! and the compiler knows that a buffer overlaps nothing only if it is an argument of a function
//! that is not inlined. Without that knowledge, every loop with a table look-up stays scalar: the
//! normal sampler, for one, takes about twice as long.

#[cfg(all(feature = "simd", any(target_arch = "x86", target_arch = "x86_64")))]
pub(super) use x86::{avx2, avx512};

#[inline(never)]
pub(super) fn baseline<I: ?Sized, O: ?Sized, T>(
    i: &I,
    o: &mut O,
    work: impl FnOnce(&I, &mut O) -> T,
) -> T {
    work(i, o)
}

#[cfg(all(feature = "simd", any(target_arch = "x86", target_arch = "x86_64")))]
#[allow(unsafe_code)]
mod x86 {
    macro_rules! entry {
        ($name:ident, $proof:ty, $($features:literal),+) => {
            #[inline(always)]
            pub(crate) fn $name<I: ?Sized, O: ?Sized, T>(
                _proof: $proof,
                i: &I,
                o: &mut O,
                work: impl FnOnce(&I, &mut O) -> T,
            ) -> T {
                #[inline(never)]
                $(#[target_feature(enable = $features)])+
                fn $name<I: ?Sized, O: ?Sized, T>(
                    i: &I,
                    o: &mut O,
                    work: impl FnOnce(&I, &mut O) -> T,
                ) -> T {
                    work(i, o)
                }
                // SAFETY: the proof exists only on a CPU that has every feature enabled above.
                unsafe { $name(i, o, work) }
            }
        };
    }

    // The lists are those of the proofs, so that explicit vector code inlines here too.
    entry!(
        avx2,
        fearless_simd::x86::Avx2,
        "avx2,bmi1,bmi2,cmpxchg16b,f16c,fma,fxsr,lzcnt,movbe,popcnt,xsave"
    );
    entry!(
        avx512,
        fearless_simd::x86::Avx512,
        "adx,aes,bmi1,bmi2,cmpxchg16b,fma,fxsr,gfni,lzcnt,movbe,pclmulqdq,popcnt,rdrand,rdseed",
        "avx512bitalg,avx512bw,avx512cd,avx512dq,avx512f,avx512ifma,avx512vbmi,avx512vbmi2",
        "avx512vl,avx512vnni,avx512vpopcntdq,sha,vaes,vpclmulqdq,xsave,xsavec,xsaveopt,xsaves"
    );
}
