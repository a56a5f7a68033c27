//! The theorem of Hull and Dobell (1962).

use super::primes::prime_powers;
use crate::textbook::Lcg;
use core::fmt;

/// The condition of the Hull–Dobell theorem that a generator x ← (a·x + c) mod m fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum HullDobellFailure {
    /// c and m must be coprime.
    IncrementSharesFactor {
        /// The least prime that divides both.
        prime: u64,
    },
    /// Every prime that divides m must divide a − 1.
    MultiplierMissesPrime {
        /// The least prime that does not.
        prime: u64,
    },
    /// If 4 divides m, it must divide a − 1.
    MultiplierMissesFour,
}

impl fmt::Display for HullDobellFailure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let factor = match *self {
            Self::IncrementSharesFactor { prime } => {
                return write!(f, "{prime} divides both the increment and the modulus");
            }
            Self::MultiplierMissesPrime { prime } => prime,
            Self::MultiplierMissesFour => 4,
        };
        write!(f, "{factor} divides the modulus, but not the multiplier less 1")
    }
}

impl core::error::Error for HullDobellFailure {}

/// Says whether the period is the modulus for every seed, by the Hull–Dobell theorem.
///
/// ```
/// use prng::analysis::hull_dobell;
/// use prng::textbook::Lcg;
///
/// assert_eq!(hull_dobell(&Lcg::borland(0)), Ok(()));
/// let failure = hull_dobell(&Lcg::new(5, 1, 12, 0)?).unwrap_err();
/// assert_eq!(failure.to_string(), "3 divides the modulus, but not the multiplier less 1");
/// # Ok::<(), prng::Error>(())
/// ```
///
/// # Errors
/// If it is not, with the first of the three conditions that fails.
pub fn hull_dobell(lcg: &Lcg) -> Result<(), HullDobellFailure> {
    let (a, c, m) = (lcg.multiplier(), lcg.increment(), lcg.modulus());
    let least_prime = |fails: &dyn Fn(u64) -> bool| {
        prime_powers(m).map(|(prime, _)| prime).filter(|&prime| fails(prime)).min()
    };
    if let Some(prime) = least_prime(&|prime| c % prime == 0) {
        Err(HullDobellFailure::IncrementSharesFactor { prime })
    } else if let Some(prime) = least_prime(&|prime| a % prime != 1) {
        Err(HullDobellFailure::MultiplierMissesPrime { prime })
    } else if m % 4 == 0 && a % 4 != 1 {
        Err(HullDobellFailure::MultiplierMissesFour)
    } else {
        Ok(())
    }
}
