//! Uniform points on spheres, balls and simplices, as independent values over their norm.

use crate::limits;
use crate::stages::{normal, normals, with_scratch};
use alloc::{vec, vec::Vec};
use dist_core::{ParameterError, Rng, Sampler, check};
use prng::bulk::{self, CHUNK_LEN, Chunk};
use prng::simd::vectorize_into;
use special_fns::{ln_unchecked, sqrt};

/// One point then fits in the memory of a 32-bit machine.
const MAX_DIMENSION: usize = 100_000_000;

/// Fewer coordinates are not worth the set-up of the vector path.
const FEW: usize = 16;

/// How a shape is made from independent values.
trait Shape {
    /// The values that count towards the norm but are no coordinates: 0 or 2.
    const HIDDEN: usize;
    /// Whether the values are normal under the Euclidean norm, or exponential under their sum.
    const IS_ROUND: bool;
}

#[inline(always)]
fn value<S: Shape>(word: u64) -> f64 {
    if S::IS_ROUND { normal(word) } else { -ln_unchecked(prng::to_uniform_open(word)) }
}

#[inline]
fn values<S: Shape, R: Rng + ?Sized>(rng: &mut R, out: &mut [f64]) {
    if out.len() < FEW {
        out.fill_with(|| value::<S>(bulk::words::<1, R>(rng)[0]));
    } else if S::IS_ROUND {
        bulk::draw_chunks::<1, R, f64>(rng, out, |chunk, part| normals(chunk, 0, part));
    } else {
        bulk::fill(
            rng,
            out,
            #[inline(always)]
            |[word]| value::<S>(word),
        );
    }
}

/// Divides `point` by the norm of it and `hidden` together.
#[inline(always)]
fn normalize<S: Shape>(point: &mut [f64], hidden: &[f64]) {
    // Four sums in a fixed order, so that a long point is not one chain of additions.
    let mut sums = [-0.0; 4];
    let (groups, rest) = point.as_chunks::<4>();
    let mut add = |part: &[f64]| {
        for (sum, x) in sums.iter_mut().zip(part) {
            *sum += if S::IS_ROUND { x * x } else { *x };
        }
    };
    for group in groups {
        add(group);
    }
    add(rest);
    add(hidden);
    let total = (sums[0] + sums[1]) + (sums[2] + sums[3]);
    // A normal value is 0 once in 2⁵² draws, or always on a stuck generator.
    let is_zero = S::IS_ROUND && total == 0.0;
    point[0] = if is_zero { 1.0 } else { point[0] };
    let norm = if S::IS_ROUND { sqrt(if is_zero { 1.0 } else { total }) } else { total };
    for x in point {
        *x /= norm;
    }
}

/// Makes a point of `out` from each run of `dimension` values and hidden ones.
#[inline(always)]
fn assemble<S: Shape>(values: &[f64], dimension: usize, out: &mut [f64]) {
    for (point, run) in
        out.chunks_exact_mut(dimension).zip(values.chunks_exact(dimension + S::HIDDEN))
    {
        point.copy_from_slice(&run[..dimension]);
        normalize::<S>(point, &run[dimension..]);
    }
}

/// [`assemble`] with the dimension known to the compiler, which then works on many points at once.
#[inline(always)]
fn assemble_fixed<S: Shape, const DIMENSION: usize>(values: &[f64], out: &mut [f64]) {
    let (points, _) = out.as_chunks_mut::<DIMENSION>();
    for (slot, run) in points.iter_mut().zip(values.chunks_exact(DIMENSION + S::HIDDEN)) {
        let mut point = [0.0; DIMENSION];
        point.copy_from_slice(&run[..DIMENSION]);
        normalize::<S>(&mut point, &run[DIMENSION..]);
        *slot = point;
    }
}

#[inline(never)]
fn assemble_on_vectors<S: Shape>(values: &[f64], dimension: usize, out: &mut [f64]) {
    vectorize_into(
        values,
        out,
        #[inline(always)]
        |values, out| match dimension {
            2 => assemble_fixed::<S, 2>(values, out),
            3 => assemble_fixed::<S, 3>(values, out),
            4 => assemble_fixed::<S, 4>(values, out),
            _ => assemble::<S>(values, dimension, out),
        },
    );
}

/// A point of the disc: the direction of two normal values, at the root of a uniform one. That is
/// quicker than a fourth normal value.
#[inline(always)]
fn disc_point(x: f64, y: f64, word: u64) -> [f64; 2] {
    let square = x * x + y * y;
    let factor = sqrt(prng::to_uniform_open(word) / square);
    if square > 0.0 { [factor * x, factor * y] } else { [0.0; 2] }
}

#[inline(never)]
fn disc_points(chunk: Chunk<'_, 3>, out: &mut [[f64; 2]]) {
    with_scratch(out.len(), |[xs, ys]| {
        normals(chunk, 0, xs);
        normals(chunk, 1, ys);
        vectorize_into(
            &(&*xs, &*ys, chunk.as_bytes()),
            out,
            #[inline(always)]
            |&(xs, ys, bytes), out| {
                for (((point, &x), &y), words) in out.iter_mut().zip(xs).zip(ys).zip(bytes) {
                    *point = disc_point(x, y, u64::from_le_bytes(words[2]));
                }
            },
        );
    });
}

/// One point of a dimension known to the compiler, which then keeps it in registers.
#[inline(always)]
fn draw_one<S: Shape, const DIMENSION: usize, R: Rng + ?Sized>(rng: &mut R, out: &mut [f64]) {
    if S::HIDDEN > 0 && DIMENSION == 2 {
        let [first, second, third] = bulk::words(rng);
        return out.copy_from_slice(&disc_point(normal(first), normal(second), third));
    }
    let (mut point, mut hidden) = ([0.0; DIMENSION], [0.0; 2]);
    for (slot, word) in point.iter_mut().zip(bulk::words::<DIMENSION, R>(rng)) {
        *slot = value::<S>(word);
    }
    if S::HIDDEN > 0 {
        let [first, second] = bulk::words(rng);
        hidden = [value::<S>(first), value::<S>(second)];
    }
    normalize::<S>(&mut point, &hidden[..S::HIDDEN]);
    out.copy_from_slice(&point);
}

#[inline(never)]
fn draw<S: Shape, R: Rng + ?Sized>(rng: &mut R, dimension: usize, out: &mut [f64]) {
    if S::HIDDEN > 0 && dimension == 2 {
        return bulk::draw_chunks(rng, out.as_chunks_mut().0, disc_points);
    }
    if out.len() >= FEW.max(2 * dimension) && dimension + S::HIDDEN <= CHUNK_LEN {
        return draw_many::<S, R>(rng, dimension, out);
    }
    for point in out.chunks_mut(dimension) {
        let mut hidden = [0.0; 2];
        values::<S, R>(rng, point);
        values::<S, R>(rng, &mut hidden[..S::HIDDEN]);
        normalize::<S>(point, &hidden[..S::HIDDEN]);
    }
}

#[inline(never)]
fn draw_many<S: Shape, R: Rng + ?Sized>(rng: &mut R, dimension: usize, out: &mut [f64]) {
    let mut scratch = [0.0; 3 * CHUNK_LEN];
    let run = dimension + S::HIDDEN;
    for block in out.chunks_mut(scratch.len() / run * dimension) {
        let scratch = &mut scratch[..block.len() / dimension * run];
        values::<S, R>(rng, scratch);
        assemble_on_vectors::<S>(scratch, dimension, block);
    }
}

macro_rules! shape {
    ($(#[$doc:meta])* $shape:ident, hidden: $hidden:literal, is_round: $is_round:literal) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub struct $shape {
            dimension: usize,
        }

        impl Shape for $shape {
            const HIDDEN: usize = $hidden;
            const IS_ROUND: bool = $is_round;
        }

        impl $shape {
            /// The law of points with `dimension` coordinates.
            ///
            /// # Errors
            /// If `dimension` is not between 1 and 10⁸.
            pub fn new(dimension: usize) -> Result<Self, ParameterError> {
                check::within(stringify!($shape), "dimension", dimension, 1, MAX_DIMENSION)?;
                Ok(Self { dimension })
            }

            /// The number of coordinates.
            pub fn dimension(&self) -> usize {
                self.dimension
            }

            /// Fills `out` with points, one after the other, as repeated [`sample`](Self::sample)
            /// gives them. It allocates nothing, and is the fast path.
            ///
            /// # Errors
            /// If `out` does not hold a whole number of points.
            #[inline(always)]
            pub fn sample_into<R: Rng + ?Sized>(
                &self,
                rng: &mut R,
                out: &mut [f64],
            ) -> Result<(), ParameterError> {
                match (out.len(), self.dimension) {
                    (2, 2) => draw_one::<Self, 2, R>(rng, out),
                    (3, 3) => draw_one::<Self, 3, R>(rng, out),
                    (len, dimension) => {
                        limits::rows(stringify!($shape), len, dimension)?;
                        draw::<Self, R>(rng, dimension, out);
                    }
                }
                Ok(())
            }
        }

        impl Sampler for $shape {
            type Value = Vec<f64>;

            fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> Vec<f64> {
                let mut point = vec![0.0; self.dimension];
                draw::<Self, R>(rng, self.dimension, &mut point);
                point
            }
        }

        dist_core::sampler!($shape => Vec<f64>);
    };
}

shape!(
    /// Uniform points on the sphere of radius 1, in any dimension: normal values over their norm
    /// (Muller, 1959). Dimension 2 gives the circle. One word for each coordinate.
    ///
    /// ```
    /// use prng::{DefaultRng, SeedableRng};
    ///
    /// let mut directions = [[0.0; 3]; 100];
    /// let sphere = dist_rejection::UnitSphere::new(3)?;
    /// sphere.sample_into(&mut DefaultRng::seed_from_u64(1), directions.as_flattened_mut())?;
    /// assert!(directions.iter().all(|[x, y, z]| (x * x + y * y + z * z - 1.0).abs() < 1e-15));
    /// # Ok::<(), dist_rejection::ParameterError>(())
    /// ```
    UnitSphere, hidden: 0, is_round: true
);

shape!(
    /// Uniform points in the ball of radius 1, in any dimension: a point of the sphere in two more
    /// dimensions, less two coordinates (Barthe, Guédon, Mendelson and Naor, 2005). One word for
    /// each coordinate, and two more. The disc has a method of its own, with three words.
    ///
    /// ```
    /// use prng::{DefaultRng, SeedableRng};
    ///
    /// let point = dist_rejection::UnitBall::new(50)?.sample(&mut DefaultRng::seed_from_u64(1));
    /// assert!(point.iter().map(|x| x * x).sum::<f64>() <= 1.0);
    /// # Ok::<(), dist_rejection::ParameterError>(())
    /// ```
    UnitBall, hidden: 2, is_round: true
);

shape!(
    /// Uniform points on the simplex of positive coordinates that add up to 1: exponential values
    /// over their sum. One word for each coordinate.
    ///
    /// Less its last coordinate, a point is uniform in the solid simplex whose coordinates add up
    /// to at most 1. As weights on the corners of any simplex, it gives a uniform point of that.
    ///
    /// ```
    /// use prng::{DefaultRng, SeedableRng};
    ///
    /// let shares = dist_rejection::UnitSimplex::new(4)?.sample(&mut DefaultRng::seed_from_u64(1));
    /// assert!((shares.iter().sum::<f64>() - 1.0).abs() < 1e-15);
    /// # Ok::<(), dist_rejection::ParameterError>(())
    /// ```
    UnitSimplex, hidden: 0, is_round: false
);
