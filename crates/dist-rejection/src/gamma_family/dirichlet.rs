use super::cube::{Cube, fill_cubes};
use super::standard::{join, ln_uniform};
use crate::incomplete::ln_gamma_density;
use crate::limits;
use crate::one_hot::one_hot_covariance;
use crate::stages::{column, normal, with_scratch};
use alloc::{vec, vec::Vec};
use dist_core::{ParameterError, Rng, Sampler, check};
use prng::bulk::{self, CHUNK_LEN, Chunk};
use prng::simd::vectorize_into;
use special_fns::{exp, ln_unchecked};

/// Shorter buffers are not worth the set-up of the vector path.
const FEW: usize = 24;

/// The Dirichlet law: shares that add up to 1, with a density proportional to the product of the
/// xᵢ^(αᵢ − 1). Two words for each share.
///
/// It is drawn as gamma values over their sum. If every α is below 0.1 they are compared by their
/// logarithms, so the shares are right even where every gamma value lies below the least float.
///
/// ```
/// use dist_rejection::Dirichlet;
/// use prng::{DefaultRng, SeedableRng};
///
/// let law = Dirichlet::new(&[0.5, 2.0, 4.0])?;
/// let mut shares = [0.0; 3];
/// law.sample_into(&mut DefaultRng::seed_from_u64(1), &mut shares)?;
/// assert!((shares.iter().sum::<f64>() - 1.0).abs() < 1e-15);
/// # Ok::<(), dist_rejection::ParameterError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Dirichlet {
    parts: Vec<Part>,
    form: Form,
}

/// How the gamma values are held until they are divided by their sum.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Form {
    /// As they are: no α is below 1.
    Plain,
    /// Times [`LIFT`]: some α is at least 0.1, so the sum is above 10⁻²⁰⁰, and a value that
    /// underflows even so has a share that underflows too.
    Lifted,
    /// By their logarithms.
    Logarithm,
}

const LIFT: f64 = 1e250;

#[derive(Clone, Copy, Debug, PartialEq)]
struct Part {
    alpha: f64,
    cube: Cube,
    /// 1/α if α is below 1, and otherwise 0.
    power: f64,
}

/// The parts of the elements of one chunk.
struct Tile {
    cubes: [Cube; CHUNK_LEN],
    powers: [f64; CHUNK_LEN],
}

impl Dirichlet {
    /// The law whose mean is proportional to `alpha`.
    ///
    /// # Errors
    /// If `alpha` has fewer than two elements, or one is not between 1e-300 and 1e15.
    pub fn new(alpha: &[f64]) -> Result<Self, ParameterError> {
        check::that(alpha.len() >= 2, "Dirichlet", "alpha.len()", alpha.len(), "at least 2")?;
        for (index, &value) in alpha.iter().enumerate() {
            limits::shape("Dirichlet", "alpha", value).map_err(|error| error.at(index))?;
        }
        let power = |alpha: f64| if alpha < 1.0 { 1.0 / alpha } else { 0.0 };
        let part = |&alpha| Part { alpha, cube: Cube::new(alpha), power: power(alpha) };
        let form = if alpha.iter().all(|&alpha| alpha >= 1.0) {
            Form::Plain
        } else if alpha.iter().any(|&alpha| alpha >= 0.1) {
            Form::Lifted
        } else {
            Form::Logarithm
        };
        Ok(Self { parts: alpha.iter().map(part).collect(), form })
    }

    /// The number of shares.
    pub fn dimension(&self) -> usize {
        self.parts.len()
    }

    /// Fills `out` with draws, one after the other, as repeated [`sample`](Self::sample) gives them.
    /// It allocates nothing, and is the fast path.
    ///
    /// # Errors
    /// If `out` does not hold a whole number of draws.
    pub fn sample_into<R: Rng + ?Sized>(
        &self,
        rng: &mut R,
        out: &mut [f64],
    ) -> Result<(), ParameterError> {
        limits::rows("Dirichlet", out.len(), self.dimension())?;
        self.draw(rng, out);
        Ok(())
    }

    fn draw<R: Rng + ?Sized>(&self, rng: &mut R, out: &mut [f64]) {
        if out.len() >= FEW {
            return self.draw_many(rng, out);
        }
        for (slot, part) in out.iter_mut().zip(self.parts.iter().cycle()) {
            let [first, second] = bulk::words(rng);
            let factor = part.cube.value(normal(first), second);
            *slot = match (self.form, part.power) {
                (Form::Plain, _) => factor,
                (Form::Lifted, 0.0) => LIFT * factor,
                (Form::Lifted, power) => lifted(factor, power, second),
                (Form::Logarithm, power) => logarithm(factor, power, second),
            };
        }
        self.normalise(out);
    }

    #[inline(never)]
    fn draw_many<R: Rng + ?Sized>(&self, rng: &mut R, out: &mut [f64]) {
        let mut tile = Tile { cubes: [self.parts[0].cube; CHUNK_LEN], powers: [0.0; CHUNK_LEN] };
        let mut tiled_from = None;
        // A block is whole draws, so one tile serves all unless a draw is longer than a chunk.
        for block in out.chunks_mut((CHUNK_LEN / self.dimension()).max(1) * self.dimension()) {
            let mut first = 0;
            bulk::draw_chunks(rng, block, |chunk, values| {
                if tiled_from.replace(first) != Some(first) {
                    let parts = self.parts[first..].iter().cycle().take(values.len());
                    for (index, part) in parts.enumerate() {
                        (tile.cubes[index], tile.powers[index]) = (part.cube, part.power);
                    }
                }
                self.weights(&tile, chunk, values);
                first += values.len();
            });
            self.normalise(block);
        }
    }

    /// The gamma values of a chunk, in the law's form.
    #[inline(never)]
    fn weights(&self, tile: &Tile, chunk: Chunk<'_, 2>, values: &mut [f64]) {
        fill_cubes::<2, 0>(
            chunk,
            values,
            1.0,
            #[inline(always)]
            |index| tile.cubes[index],
        );
        if self.form == Form::Plain {
            return;
        }
        with_scratch(values.len(), |[words]| {
            column::<2, 1>(chunk, words);
            vectorize_into(
                &*words,
                values,
                #[inline(always)]
                |words, values| {
                    let rows = values.iter_mut().zip(words).zip(&tile.powers);
                    if self.form == Form::Lifted {
                        for ((slot, &word), &power) in rows {
                            *slot = lifted(*slot, power, word);
                        }
                    } else {
                        for ((slot, &word), &power) in rows {
                            *slot = logarithm(*slot, power, word);
                        }
                    }
                },
            );
        });
    }

    fn normalise(&self, draws: &mut [f64]) {
        if self.form == Form::Logarithm {
            for draw in draws.chunks_exact_mut(self.dimension()) {
                let top = draw.iter().fold(f64::MIN, |top, &x| if x > top { x } else { top });
                draw.iter_mut().for_each(|x| *x -= top);
            }
            special_fns::slice::exp(draws);
        }
        for draw in draws.chunks_exact_mut(self.dimension()) {
            let factor = 1.0 / draw.iter().sum::<f64>();
            draw.iter_mut().for_each(|x| *x *= factor);
        }
    }

    /// The logarithm of the density of all shares but one. It is −∞ if a share is negative, or
    /// their sum is further than 1e-9 from 1.
    ///
    /// # Errors
    /// If the length of `x` is not the dimension.
    pub fn ln_pdf(&self, x: &[f64]) -> Result<f64, ParameterError> {
        check::length("Dirichlet", "x.len()", x.len(), self.dimension())?;
        if x.iter().any(|x| x.is_nan()) {
            return Ok(f64::NAN);
        }
        // The density of gamma values over that of their sum, in a scale at which nothing cancels.
        let total = self.total();
        let terms =
            self.parts.iter().zip(x).map(|(part, &x)| ln_gamma_density(part.alpha, 1.0 / total, x));
        let ln_pdf = terms.sum::<f64>() - ln_gamma_density(total, 1.0 / total, 1.0);
        let inside = (x.iter().sum::<f64>() - 1.0).abs() <= 1e-9 && !ln_pdf.is_nan();
        Ok(if inside { ln_pdf } else { f64::NEG_INFINITY })
    }

    /// The density whose logarithm is [`ln_pdf`](Self::ln_pdf).
    ///
    /// # Errors
    /// If the length of `x` is not the dimension.
    pub fn pdf(&self, x: &[f64]) -> Result<f64, ParameterError> {
        self.ln_pdf(x).map(exp)
    }

    /// The mean of each share.
    pub fn mean(&self) -> Vec<f64> {
        let total = self.total();
        self.parts.iter().map(|part| part.alpha / total).collect()
    }

    /// The covariance of shares `i` and `j`, or `None` if there is no such share.
    pub fn covariance(&self, i: usize, j: usize) -> Option<f64> {
        let shares = self.parts.iter().map(|part| part.alpha);
        Some(one_hot_covariance(shares, i, j)? / (self.total() + 1.0))
    }

    fn total(&self) -> f64 {
        self.parts.iter().map(|part| part.alpha).sum()
    }
}

#[inline(always)]
fn lifted(factor: f64, power: f64, word: u64) -> f64 {
    join(LIFT * factor, power * ln_uniform(word))
}

#[inline(always)]
fn logarithm(factor: f64, power: f64, word: u64) -> f64 {
    ln_unchecked(factor) + power * ln_uniform(word)
}

impl Sampler for Dirichlet {
    type Value = Vec<f64>;

    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> Vec<f64> {
        let mut draw = vec![0.0; self.dimension()];
        self.draw(rng, &mut draw);
        draw
    }
}

dist_core::sampler!(Dirichlet => Vec<f64>);
