//! The loop under every law of this crate: draw standard normals, then map them.

use crate::input::argument;
use crate::{Error, memory};
use dist_core::{ParameterError, Rng, check};
use dist_rejection::Ziggurat;
use ndarray::{Array, ArrayViewMut, Dimension, RemoveAxis};

/// The largest given normal in magnitude. Its product with a standard deviation, which is below
/// 2⁵¹², cannot overflow, nor make a finite mean overflow.
pub(crate) const MAX_NORMAL: f64 = 1e100;

/// The normals of a block of short draws. They stay in the first-level cache.
const BLOCK_LEN: usize = 1024;

/// The fewest draws in a block, where there is room: they share one pass over the factor.
const BLOCK_DRAWS: usize = 32;

/// Fewer normals than this are drawn faster one by one.
pub(crate) const FEW: usize = 8;

/// The longest scratch buffer on the stack.
const STACK_LEN: usize = 32_768;

/// A law whose draw is an array that is a function of a fixed number of standard normals.
pub(crate) trait Draw {
    const NAME: &'static str;
    type Shape: Dimension<Larger: RemoveAxis>;

    /// The shape of one draw. No axis is empty.
    fn shape(&self) -> Self::Shape;

    /// The normals of one draw; at least 1.
    fn width(&self) -> usize;

    /// The buffers of [`width`](Self::width) values that [`apply`](Self::apply) takes.
    const BUFFERS: usize = 0;

    /// Maps the normals of some draws to those draws.
    fn apply(&self, normals: &[f64], out: &mut [f64]);

    /// Draws what [`apply`](Self::apply) takes.
    #[inline]
    fn draw_normals<R: Rng + ?Sized>(&self, rng: &mut R, normals: &mut [f64]) {
        if normals.len() < FEW {
            normals.fill_with(|| Ziggurat::new().sample(rng));
        } else {
            Ziggurat::new().fill(rng, normals);
        }
    }

    /// Makes one draw without a buffer for its normals, if this law can. Says whether it did.
    #[inline]
    fn draw_directly<R: Rng + ?Sized>(&self, _rng: &mut R, _out: &mut [f64]) -> bool {
        false
    }
}

/// Lends `work` a buffer of `len` values, on the stack up to [`STACK_LEN`].
#[inline]
pub(crate) fn with_scratch(len: usize, work: &mut dyn FnMut(&mut [f64])) {
    #[repr(align(64))]
    struct CacheAligned<T>(T);

    // One function for each size, so that a short draw neither clears nor reserves a long buffer.
    #[inline(never)]
    fn on_stack<const N: usize>(len: usize, work: &mut dyn FnMut(&mut [f64])) {
        work(&mut CacheAligned([0.0; N]).0[..len]);
    }

    match len {
        0..=16 => on_stack::<16>(len, work),
        17..=128 => on_stack::<128>(len, work),
        129..=BLOCK_LEN => on_stack::<BLOCK_LEN>(len, work),
        _ if len <= 4096 => on_stack::<4096>(len, work),
        _ if len <= STACK_LEN => on_stack::<STACK_LEN>(len, work),
        _ => work(&mut vec![0.0; len]),
    }
}

/// Passes if there is room for `count` draws, and for the buffers that do not fit on the stack.
#[inline]
fn check_memory<L: Draw>(law: &L, count: usize) -> Result<(), Error> {
    let buffers = if law.width() > STACK_LEN { 1 + L::BUFFERS } else { 0 };
    memory::check(L::NAME, &[(count, law.shape().size()), (buffers, law.width())])
}

/// How many draws are made together.
fn block_draws(width: usize) -> usize {
    let draws = (BLOCK_LEN / width).max(BLOCK_DRAWS).min(STACK_LEN / width);
    // The kernels take eight draws at a time.
    if draws >= 8 { draws / 8 * 8 } else { draws.max(1) }
}

/// Fills `out`, which holds `count` draws.
#[inline]
fn fill<L: Draw, R: Rng + ?Sized>(law: &L, rng: &mut R, count: usize, out: &mut [f64]) {
    if !(count == 1 && law.draw_directly(rng, out)) {
        fill_by_blocks(law, rng, count, out);
    }
}

#[inline(never)]
fn fill_by_blocks<L: Draw, R: Rng + ?Sized>(law: &L, rng: &mut R, count: usize, out: &mut [f64]) {
    let (len, width) = (law.shape().size(), law.width());
    if count == 1 && width < FEW {
        let normals = &mut [0.0; FEW][..width];
        law.draw_normals(rng, normals);
        return law.apply(normals, out);
    }
    let block = if count <= 1 { 1 } else { block_draws(width).min(count) };
    with_scratch(block * width, &mut |scratch| {
        let mut done = 0;
        while done < count {
            let draws = block.min(count - done);
            let normals = &mut scratch[..draws * width];
            law.draw_normals(rng, normals);
            law.apply(normals, &mut out[done * len..][..draws * len]);
            done += draws;
        }
    });
}

/// How many draws a buffer of `found` values holds.
#[inline]
fn count<L: Draw>(law: &L, found: usize) -> Result<usize, ParameterError> {
    let len = law.shape().size();
    let count = if found == len { 1 } else { found / len };
    check::that(
        count * len == found,
        L::NAME,
        "out.len()",
        found,
        "a multiple of one draw's length",
    )
    .map(|_| count)
    .map_err(|error| error.with_limit(len))
}

pub(crate) fn sample<L: Draw, R: Rng + ?Sized>(law: &L, rng: &mut R) -> Array<f64, L::Shape> {
    memory::or_panic(check_memory(law, 1));
    let mut out = Array::zeros(law.shape());
    fill(law, rng, 1, out.as_slice_mut().expect("a new array is contiguous"));
    out
}

#[inline]
pub(crate) fn sample_into<L: Draw, R: Rng + ?Sized>(
    law: &L,
    rng: &mut R,
    out: &mut [f64],
) -> Result<(), Error> {
    let count = count(law, out.len())?;
    check_memory(law, 0)?;
    fill(law, rng, count, out);
    Ok(())
}

type Batch<L> = <<L as Draw>::Shape as Dimension>::Larger;

fn batch_shape<L: Draw>(law: &L, count: usize) -> Batch<L> {
    let draw = law.shape();
    let mut shape = Batch::<L>::zeros(draw.ndim() + 1);
    shape[0] = count;
    shape.slice_mut()[1..].copy_from_slice(draw.slice());
    shape
}

pub(crate) fn sample_n<L: Draw, R: Rng + ?Sized>(
    law: &L,
    rng: &mut R,
    count: usize,
) -> Result<Array<f64, Batch<L>>, Error> {
    check_memory(law, count)?;
    let mut out = Array::zeros(batch_shape(law, count));
    fill(law, rng, count, out.as_slice_mut().expect("a new array is contiguous"));
    Ok(out)
}

/// Hands `count` draws to `store`, one at a time, having made them in blocks.
pub(crate) fn for_each<L: Draw, R: Rng + ?Sized>(
    law: &L,
    rng: &mut R,
    count: usize,
    mut store: impl FnMut(usize, &[f64]),
) {
    let len = law.shape().size();
    let block = block_draws(len).min(count).max(1);
    let mut buffer = vec![0.0; block * len];
    for first in (0..count).step_by(block) {
        let draws = block.min(count - first);
        let values = &mut buffer[..draws * len];
        fill(law, rng, draws, values);
        (first..).zip(values.chunks_exact(len)).for_each(|(index, draw)| store(index, draw));
    }
}

pub(crate) fn fill_array<L: Draw, R: Rng + ?Sized>(
    law: &L,
    rng: &mut R,
    mut out: ArrayViewMut<'_, f64, Batch<L>>,
) -> Result<(), Error> {
    let count = out.shape()[0];
    argument(L::NAME, "out").shape(out.shape(), batch_shape(law, count).slice())?;
    check_memory(law, usize::from(!out.is_standard_layout()))?;
    match out.as_slice_mut() {
        Some(values) => fill(law, rng, count, values),
        None => for_each(law, rng, count, |index, draw| {
            let row = out.index_axis_mut(ndarray::Axis(0), index);
            row.into_iter().zip(draw).for_each(|(slot, &value)| *slot = value);
        }),
    }
    Ok(())
}

pub(crate) fn transform<L: Draw>(law: &L, normals: &[f64], out: &mut [f64]) -> Result<(), Error> {
    let (len, width) = (law.shape().size(), law.width());
    let count = count(law, out.len())?;
    check::length(L::NAME, "normals.len()", normals.len(), count.saturating_mul(width))?;
    let allowed = |z: &f64| z.abs() <= MAX_NORMAL;
    // The first pass has no early exit, so it runs on vectors.
    let all_allowed = prng::simd::vectorize(
        #[inline(always)]
        || normals.iter().fold(true, |all, z| all & allowed(z)),
    );
    if !all_allowed && let Some(i) = normals.iter().position(|z| !allowed(z)) {
        let rule = "finite, and at most 1e100 in magnitude";
        return Err(ParameterError::new(L::NAME, "normals", normals[i], rule).at(i).into());
    }
    check_memory(law, 0)?;
    let block = block_draws(width);
    for (normals, out) in normals.chunks(block * width).zip(out.chunks_mut(block * len)) {
        law.apply(normals, out);
    }
    Ok(())
}

/// Gives a [`Draw`] its public ways to draw. The arguments are the shapes of a draw and a batch.
macro_rules! draws {
    ($law:ty, $draw:ty, $batch:ty) => {
        impl $law {
            /// Makes `count` draws, one for each index of the first axis. They are those of
            /// repeated [`sample`](Self::sample), at a higher speed.
            ///
            /// # Panics
            /// Where [`try_sample_n`](Self::try_sample_n) returns an error.
            #[track_caller]
            pub fn sample_n<R: $crate::Rng + ?Sized>(
                &self,
                rng: &mut R,
                count: usize,
            ) -> ndarray::Array<f64, $batch> {
                $crate::memory::or_panic(self.try_sample_n(rng, count))
            }

            /// Like [`sample_n`](Self::sample_n), with an error in place of the panic.
            ///
            /// # Errors
            /// If the memory for the draws cannot be had. Then nothing is drawn.
            pub fn try_sample_n<R: $crate::Rng + ?Sized>(
                &self,
                rng: &mut R,
                count: usize,
            ) -> Result<ndarray::Array<f64, $batch>, $crate::Error> {
                $crate::draw::sample_n(self, rng, count)
            }

            /// Fills `out` with one draw, or with several, one after the other. They are those of
            /// repeated [`sample`](Self::sample). Nothing is allocated unless one draw has more
            /// than 32,768 values.
            ///
            /// # Errors
            /// If `out` does not hold a whole number of draws.
            #[inline]
            pub fn sample_into<R: $crate::Rng + ?Sized>(
                &self,
                rng: &mut R,
                out: &mut [f64],
            ) -> Result<(), $crate::Error> {
                $crate::draw::sample_into(self, rng, out)
            }

            /// Sets `out`, in any memory order, to what [`sample_n`](Self::sample_n) gives.
            ///
            /// # Errors
            /// If the axes of `out` after the first are not those of a draw.
            pub fn fill_array<'a, R: $crate::Rng + ?Sized>(
                &self,
                rng: &mut R,
                out: impl Into<ndarray::ArrayViewMut<'a, f64, $batch>>,
            ) -> Result<(), $crate::Error> {
                $crate::draw::fill_array(self, rng, out.into())
            }
        }

        impl $crate::Sampler for $law {
            type Value = ndarray::Array<f64, $draw>;

            fn sample<R: $crate::Rng + ?Sized>(&self, rng: &mut R) -> Self::Value {
                $crate::draw::sample(self, rng)
            }

            fn fill<R: $crate::Rng + ?Sized>(&self, rng: &mut R, out: &mut [Self::Value]) {
                let shape = $crate::draw::Draw::shape(self);
                $crate::draw::for_each(self, rng, out.len(), |index, draw| {
                    let draw = ndarray::ArrayView::from_shape(shape, draw).expect("one draw");
                    if out[index].raw_dim() == shape {
                        out[index].assign(&draw);
                    } else {
                        out[index] = draw.to_owned();
                    }
                });
            }
        }

        dist_core::sampler!($law => ndarray::Array<f64, $draw>);
    };
}

/// Gives a [`Draw`] its public transform from given normals.
macro_rules! transforms {
    ($law:ty) => {
        impl $law {
            /// How many standard normals make one draw. Each takes one word of the generator.
            pub fn normals_per_draw(&self) -> usize {
                $crate::draw::Draw::width(self)
            }

            /// Maps given standard normals (quasi-random, antithetic, stratified) to draws, as
            /// [`sample_into`](Self::sample_into) maps random ones. Both slices hold the same
            /// number of draws, one after the other.
            ///
            /// # Errors
            /// If `out` does not hold a whole number of draws, `normals` does not hold
            /// [`normals_per_draw`](Self::normals_per_draw) for each, or a normal is NaN or above
            /// 10¹⁰⁰ in magnitude. Then `out` is left as it was.
            pub fn transform(&self, normals: &[f64], out: &mut [f64]) -> Result<(), $crate::Error> {
                $crate::draw::transform(self, normals, out)
            }
        }
    };
}

pub(crate) use {draws, transforms};
