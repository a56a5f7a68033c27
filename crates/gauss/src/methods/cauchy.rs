use super::normal_method;
use super::textbook::{self, textbook_sampler};
use crate::Normal;
use prng::to_uniform_open;
use special_fns::{exp_unchecked, tan_pi};

/// The normal law by rejection from a Cauchy proposal: Y = tan π(U₁ − ½) is accepted when
/// U₂·M·g(Y) ≤ φ(Y), for the Cauchy density g and the [bound](Self::BOUND) M.
///
/// Each try takes two words of the caller's generator, and a value takes M tries on average.
///
/// ```
/// use gauss::CauchyRejection;
/// use gauss::prng::{DefaultRng, SeedableRng};
///
/// let z = CauchyRejection::standard().sample(&mut DefaultRng::seed_from_u64(1));
/// assert!(z.abs() < 6.0);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CauchyRejection {
    law: Normal,
}

normal_method!(CauchyRejection);
textbook_sampler!(CauchyRejection);

impl CauchyRejection {
    /// M = √(2π/e), the greatest ratio of the normal density to the Cauchy one. It is reached at ±1.
    pub const BOUND: f64 = 1.520346901066281;

    #[inline(always)]
    fn attempt(&self, [first, second]: [u64; 2]) -> (f64, bool) {
        let y = tan_pi(to_uniform_open(first) - 0.5);
        // φ(y)/(M·g(y)) = h·exp(1 − h). From h = 50 on that is below every uniform, and
        // stopping there keeps the exponential in range.
        let h = 0.5 + 0.5 * y * y;
        let h = if h < 50.0 { h } else { 50.0 };
        (self.law.scale(y), to_uniform_open(second) <= h * exp_unchecked(1.0 - h))
    }
}
