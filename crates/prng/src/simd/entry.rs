//! The ways into a kernel that safe Rust cannot express. This is the only `unsafe` code in Ulam.
//!
//! The safe entry of `fearless_simd` takes a closure alone,
//! and the compiler knows that a buffer overlaps nothing only if it is an argument of a function
//! that is not inlined. Without that knowledge, every loop with a table look-up stays scalar: the
//! normal sampler, for one, takes about twice as long.
//!
//! And stable Rust cannot give one type its own version of a generic function. Without one for the
//! default generator, uniforms take a second pass and half as long again.

use crate::DefaultRng;
use core::any::TypeId;
use core::marker::PhantomData;

#[cfg(all(feature = "simd", any(target_arch = "x86", target_arch = "x86_64")))]
pub(super) use x86::{avx2, avx512};

/// `rng` itself, if it is the default generator. The compiler settles which.
#[allow(unsafe_code)]
#[inline(always)]
pub(crate) fn as_default_rng<R: ?Sized>(rng: &mut R) -> Option<&mut DefaultRng> {
    // `TypeId::of` wants a type without lifetimes. The way round it is that of the crate `typeid`.
    trait Identify {
        fn id(&self) -> TypeId
        where
            Self: 'static;
    }
    impl<T: ?Sized> Identify for PhantomData<T> {
        fn id(&self) -> TypeId
        where
            Self: 'static,
        {
            TypeId::of::<T>()
        }
    }
    let marker: &dyn Identify = &PhantomData::<R>;
    // SAFETY: only a lifetime changes, on a marker that holds no data.
    let marker: &(dyn Identify + 'static) = unsafe { core::mem::transmute(marker) };
    // SAFETY: the ids ignore lifetimes, and `DefaultRng` has none: if they are equal, it is `R`.
    (marker.id() == TypeId::of::<DefaultRng>()).then(|| unsafe { &mut *(&raw mut *rng).cast() })
}

/// The entries are methods of the input, because rustc compiles a method in the same unit as its
/// `Self`. Where the input is a user's closure, the functions beside it can then be inlined too.
pub(super) trait Baseline {
    #[inline(never)]
    fn baseline<O: ?Sized, T>(&self, o: &mut O, work: impl FnOnce(&Self, &mut O) -> T) -> T {
        work(self, o)
    }
}
impl<I: ?Sized> Baseline for I {}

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
                trait Entry {
                    #[inline(never)]
                    $(#[target_feature(enable = $features)])+
                    unsafe fn $name<O: ?Sized, T>(
                        &self,
                        o: &mut O,
                        work: impl FnOnce(&Self, &mut O) -> T,
                    ) -> T {
                        work(self, o)
                    }
                }
                impl<I: ?Sized> Entry for I {}
                // SAFETY: the proof exists only on a CPU that has every feature enabled above.
                unsafe { I::$name(i, o, work) }
            }
        };
    }

    // The lists are those of the proofs, so that explicit vector code inlines here too. A test
    // of `xtask` compares them.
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
