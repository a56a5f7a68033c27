//! The shortest vector of an integer lattice of few dimensions.
//!
//! The basis stays exact. Floats only steer: they pick the reduction steps, as in the L² algorithm
//! of Nguyen and Stehlé (2009), and prune the search of Fincke and Pohst (1985), with a margin.

pub(super) const MAX_DIMENSION: usize = 8;

/// Coordinates past the lattice's dimension are 0.
pub(super) type Vector = [i128; MAX_DIMENSION];

/// The constants δ and η of a reduced basis.
const LOVASZ: f64 = 0.99;
const SIZE_REDUCED: f64 = 0.51;

/// Far above the rounding error of a squared length that is worked out from a reduced basis.
const MARGIN: f64 = 1.0 + 1e-6;

/// A shortest nonzero vector of the lattice with this basis, and its squared length. The entries
/// are at most 2⁶⁴ in magnitude, and the determinant too.
pub(super) fn shortest_vector(basis: &mut [Vector]) -> (Vector, u128) {
    let mut lattice = Lattice { basis, squares: Default::default(), mu: Default::default() };
    lattice.reduce();
    let first = lattice.basis[0];
    let mut best = (first, wrapping_dot(&first, &first) as u128);
    lattice.search(lattice.basis.len(), &mut [0; MAX_DIMENSION], 0.0, &mut best);
    best
}

/// A basis with its Gram–Schmidt form: vector i is its own orthogonal part, whose squared length is
/// `squares[i]`, plus `mu[i][j]` times that of each earlier vector j.
struct Lattice<'a> {
    basis: &'a mut [Vector],
    squares: [f64; MAX_DIMENSION],
    mu: [[f64; MAX_DIMENSION]; MAX_DIMENSION],
}

impl Lattice<'_> {
    /// The reduction of Lenstra, Lenstra and Lovász.
    fn reduce(&mut self) {
        let mut k = 0;
        while k < self.basis.len() {
            self.shorten(k);
            let square_past = |count: usize| {
                (0..count).fold(dot(&self.basis[k], &self.basis[k]), |square, j| {
                    square - self.mu[k][j] * self.mu[k][j] * self.squares[j]
                })
            };
            if k > 0 && square_past(k - 1) < LOVASZ * self.squares[k - 1] {
                self.basis.swap(k - 1, k);
                k -= 1;
            } else {
                self.squares[k] = square_past(k);
                k += 1;
            }
        }
    }

    /// Takes multiples of the earlier vectors from vector `k`, until its `mu` are small. Each pass
    /// gains about as many bits as a float has.
    fn shorten(&mut self, k: usize) {
        loop {
            for j in 0..k {
                let along = (0..j).fold(dot(&self.basis[k], &self.basis[j]), |along, i| {
                    along - self.mu[j][i] * self.mu[k][i] * self.squares[i]
                });
                self.mu[k][j] = along / self.squares[j];
            }
            if self.mu[k][..k].iter().all(|mu| mu.abs() <= SIZE_REDUCED) {
                return;
            }
            for j in (0..k).rev() {
                let multiple = round(self.mu[k][j]);
                self.basis[k] = add_multiple(self.basis[k], -multiple, &self.basis[j]);
                for i in 0..j {
                    self.mu[k][i] -= multiple as f64 * self.mu[j][i];
                }
            }
        }
    }

    /// Tries every choice of the first `free` coefficients that could beat `best`. The others are
    /// fixed, and account for `square` of the squared length.
    fn search(
        &self,
        free: usize,
        coefficients: &mut Vector,
        square: f64,
        best: &mut (Vector, u128),
    ) {
        let Some(i) = free.checked_sub(1) else {
            let vector = (self.basis.iter().zip(*coefficients))
                .fold([0; MAX_DIMENSION], |sum, (row, factor)| add_multiple(sum, factor, row));
            let exact = wrapping_dot(&vector, &vector) as u128;
            if 0 < exact && exact < best.1 {
                *best = (vector, exact);
            }
            return;
        };
        let centre: f64 =
            (free..self.basis.len()).map(|j| -self.mu[j][i] * coefficients[j] as f64).sum();
        for (first, direction) in [(round(centre), 1), (round(centre) - 1, -1)] {
            coefficients[i] = first;
            loop {
                let offset = coefficients[i] as f64 - centre;
                let total = square + offset * offset * self.squares[i];
                if total > best.1 as f64 * MARGIN {
                    break;
                }
                self.search(i, coefficients, total, best);
                coefficients[i] += direction;
            }
        }
    }
}

fn add_multiple(sum: Vector, factor: i128, term: &Vector) -> Vector {
    core::array::from_fn(|i| sum[i] + factor * term[i])
}

fn wrapping_dot(a: &Vector, b: &Vector) -> i128 {
    a.iter().zip(b).fold(0, |sum, (x, y)| sum.wrapping_add(x.wrapping_mul(*y)))
}

/// The dot product with a small relative error: it is exact where it fits an integer, and where it
/// does not, it is too large to have come from much cancellation.
fn dot(a: &Vector, b: &Vector) -> f64 {
    let rough: f64 = a.iter().zip(b).map(|(&x, &y)| x as f64 * y as f64).sum();
    if rough.abs() < (i128::MAX / 2) as f64 { wrapping_dot(a, b) as f64 } else { rough }
}

fn round(x: f64) -> i128 {
    (x + 0.5f64.copysign(x)) as i128
}
