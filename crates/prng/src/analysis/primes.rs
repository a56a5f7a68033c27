//! The prime factors of a number up to 2⁶⁴.

use crate::modular::{Modulus, gcd};

/// As Miller–Rabin bases, these decide every number below 3·10²³ (Sorenson and Webster, 2017).
const SMALL_PRIMES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];

/// Each prime that divides `n`, once, with its highest power that does. `n` is from 1 to 2⁶⁴.
pub(super) fn prime_powers(mut n: u128) -> impl Iterator<Item = (u64, u128)> {
    core::iter::from_fn(move || {
        let prime = match n {
            1 => return None,
            _ if n.is_multiple_of(2) => 2,
            _ => prime_factor(n as u64),
        };
        let mut power = 1;
        while n.is_multiple_of(prime.into()) {
            n /= u128::from(prime);
            power *= u128::from(prime);
        }
        Some((prime, power))
    })
}

/// Some prime factor of `n`, which is at least 2.
fn prime_factor(mut n: u64) -> u64 {
    if let Some(&prime) = SMALL_PRIMES.iter().find(|&&prime| n.is_multiple_of(prime)) {
        return prime;
    }
    let mut constant = 0;
    while !is_prime(n) {
        constant += 1;
        n = rho(n, constant);
    }
    n
}

/// The Miller–Rabin test, for an `n` above 1 that none of the small primes divides.
fn is_prime(n: u64) -> bool {
    let modulus = Modulus { max: n - 1 };
    let twos = (n - 1).trailing_zeros();
    let square = |x| modulus.mul_add(x, x, 0);
    SMALL_PRIMES.iter().all(|&base| {
        let odd_power = (twos..64).rev().fold(1, |power, bit| {
            modulus.mul_add(square(power), if (n - 1) >> bit & 1 == 1 { base } else { 1 }, 0)
        });
        let squares = core::iter::successors(Some(odd_power), |&x| Some(square(x)));
        odd_power == 1 || squares.take(twos as usize).any(|x| x == n - 1)
    })
}

/// Pollard's rho method with the map x² + `constant`: a factor of `n` above 1, or `n` if it fails.
fn rho(n: u64, constant: u64) -> u64 {
    const BATCH: usize = 64;
    let modulus = Modulus { max: n - 1 };
    let map = |x| modulus.mul_add(x, x, constant);
    let (mut slow, mut fast) = (2, 2);
    loop {
        // One greatest common divisor serves a whole batch of gaps.
        let gaps = [(); BATCH].map(|()| {
            (slow, fast) = (map(slow), map(map(fast)));
            slow.abs_diff(fast)
        });
        let product = gaps.iter().fold(1, |product, &gap| modulus.mul_add(product, gap, 0));
        if gcd(product, n.into()) > 1 {
            let mut factors = gaps.iter().map(|&gap| gcd(gap, n.into()) as u64);
            return factors.find(|&factor| factor > 1).unwrap_or(n);
        }
    }
}
