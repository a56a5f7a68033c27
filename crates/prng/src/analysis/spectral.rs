//! The spectral test of Coveyou and MacPherson (1967).

use super::lattice::{MAX_DIMENSION, shortest_vector};
use crate::Error;
use crate::textbook::Lcg;

/// The most widely spaced family of parallel hyperplanes that holds all of a generator's points.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Planes {
    normal: [i64; MAX_DIMENSION],
    dimension: usize,
    nu_squared: u128,
}

impl Planes {
    /// ν², the squared length of the [`normal`](Self::normal). Larger is better; in t dimensions
    /// it cannot be much above m^(2/t).
    pub fn nu_squared(&self) -> u128 {
        self.nu_squared
    }

    /// 1/ν, the distance between neighbouring planes in the unit cube.
    pub fn spacing(&self) -> f64 {
        // `core` has no square root of a float. ν² is scaled up so that its root has 63 bits.
        let shift = self.nu_squared.leading_zeros() / 2;
        (1u64 << shift) as f64 / (self.nu_squared << (2 * shift)).isqrt() as f64
    }

    /// A shortest nonzero integer vector s with s₁ + s₂a + … + sₜaᵗ⁻¹ ≡ 0 (mod m), its first nonzero
    /// element positive. Its dot product with t states in a row is constant modulo m.
    pub fn normal(&self) -> &[i64] {
        &self.normal[..self.dimension]
    }
}

/// The spectral test: how far apart the planes are on which all points of `dimension` consecutive
/// outputs lie. The result is exact.
///
/// It depends on the multiplier and the modulus alone. A generator that visits only some states
/// fills only part of this lattice: for a multiplicative one with m = 2ᵉ and a ≡ 5 (mod 8), Knuth
/// tests the modulus m/4.
///
/// ```
/// use prng::{analysis::spectral_test, textbook::Lcg};
///
/// assert_eq!(spectral_test(&Lcg::minimal_standard(1)?, 3)?.nu_squared(), 408_197);
/// assert_eq!(spectral_test(&Lcg::randu(1)?, 3)?.nu_squared(), 118);
/// # Ok::<(), prng::Error>(())
/// ```
///
/// # Errors
/// If `dimension` is not between 2 and 8.
pub fn spectral_test(lcg: &Lcg, dimension: usize) -> Result<Planes, Error> {
    if !(2..=MAX_DIMENSION).contains(&dimension) {
        let rule = "between 2 and 8";
        return Err(Error::parameter("spectral_test", "dimension", dimension as u64, rule));
    }
    let mut basis = [[0; MAX_DIMENSION]; MAX_DIMENSION];
    basis[0][0] = lcg.modulus() as i128;
    let mut power = 1;
    for (i, row) in basis.iter_mut().enumerate().skip(1) {
        power = power * u128::from(lcg.multiplier()) % lcg.modulus();
        (row[0], row[i]) = (-(power as i128), 1);
    }
    let (vector, nu_squared) = shortest_vector(&mut basis[..dimension]);
    let sign = vector.iter().find(|&&x| x != 0).map_or(1, |x| x.signum());
    Ok(Planes { normal: vector.map(|x| (sign * x) as i64), dimension, nu_squared })
}
