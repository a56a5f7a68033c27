//! Functions of one draw of a law, with the draws made in bulk. They are behind `expectation` and
//! `importance_sampling`.

use super::array::each_value;
use super::evaluate::{Evaluate, Needs, Signature, Worker};
use super::outcome::{Outcome, Weighted};
use crate::{Domain, Error};
use dist_core::{Density, Quantile, Sampler};
use prng::simd::vectorize_into;

/// The most bytes of draws that are held at a time.
const BUFFER_BYTES: usize = 8192;

/// A law, and a function of its draws.
pub(crate) struct BySampling<'a, L: ?Sized, F>(pub(crate) &'a L, pub(crate) F);

impl<L: Sampler<Value: Clone> + Sync + ?Sized, O: Outcome, F: Fn(L::Value) -> O + Sync> Evaluate
    for BySampling<'_, L, F>
{
    fn signature(&self) -> Result<Signature, Error> {
        Ok(Signature::of::<O, f64>("expectation", Needs::Stream, 0))
    }

    fn worker(&self) -> Worker<'_> {
        let (Self(law, f), mut buffer) = (self, Vec::new());
        let most = (BUFFER_BYTES / size_of::<L::Value>().max(1)).max(1);
        Box::new(move |input, mut columns| {
            if std::mem::needs_drop::<L::Value>() {
                // Such a value is dear to clone, and single draws are the same as bulk ones.
                return columns.grid.fill(columns.cells, |_| f(law.sample(input.rng)));
            }
            for first in (0..columns.len()).step_by(most) {
                let (len, mut ready) = (most.min(columns.len() - first), 0);
                if buffer.len() < len {
                    // The type need have no default, so the first draw pads the buffer.
                    (buffer, ready) = (vec![law.sample(input.rng); len], 1);
                }
                law.fill(input.rng, &mut buffer[ready..len]);
                each_value(
                    &buffer,
                    columns.part(first..first + len),
                    // A call through a reference to the function itself would not be inlined.
                    #[allow(clippy::redundant_closure)]
                    #[inline(always)]
                    |x| f(x),
                )
                .map_err(|error| error.renumbered(|place| (first + place) as u64))?;
            }
            Ok(())
        })
    }
}

/// A law, and a function of its quantiles at the points of a design.
pub(crate) struct ByInversion<'a, L: ?Sized, F>(pub(crate) &'a L, pub(crate) F);

impl<L: Quantile + Sync + ?Sized, O: Outcome, F: Fn(f64) -> O + Sync> Evaluate
    for ByInversion<'_, L, F>
{
    fn signature(&self) -> Result<Signature, Error> {
        Ok(Signature::of::<O, f64>("expectation", Needs::Point(Domain::unit_cube(1)), 0))
    }

    fn worker(&self) -> Worker<'_> {
        let mut draws = Vec::new();
        Box::new(move |input, columns| {
            draws.resize(columns.len(), 0.0);
            self.0.fill_quantiles(input.points, &mut draws)?;
            each_value(
                &draws,
                columns,
                #[inline(always)]
                |x| self.1(x),
            )
        })
    }
}

/// A function of the draws of a proposal, weighted towards a target.
pub(crate) struct Proposed<'a, P: ?Sized, T, F> {
    pub(crate) proposal: &'a P,
    pub(crate) ln_target: T,
    pub(crate) f: F,
}

impl<P, T, F> Evaluate for Proposed<'_, P, T, F>
where
    P: Sampler<Value = f64> + Density + Sync + ?Sized,
    T: Fn(f64) -> f64 + Sync,
    F: Fn(f64) -> f64 + Sync,
{
    fn signature(&self) -> Result<Signature, Error> {
        Ok(Signature::of::<Weighted<f64>, f64>("importance sampling", Needs::Stream, 0))
    }

    fn worker(&self) -> Worker<'_> {
        let Self { proposal, ln_target, f } = self;
        Box::new(move |input, columns| {
            let grid = columns.grid;
            proposal.fill(input.rng, &mut columns.cells[..grid.len]);
            vectorize_into(
                &(),
                columns.cells,
                #[inline(always)]
                |(), cells| {
                    let (values, ln_weights) = cells.split_at_mut(grid.column_start(1));
                    let values = &mut values[..grid.len];
                    for (ln_weight, &x) in ln_weights.iter_mut().zip(&*values) {
                        *ln_weight = proposal.ln_pdf(x);
                    }
                    for (ln_weight, x) in ln_weights.iter_mut().zip(values) {
                        let ln_density = ln_target(*x);
                        (*x, *ln_weight) = if ln_density == f64::NEG_INFINITY {
                            (0.0, ln_density)
                        } else {
                            (f(*x), ln_density - *ln_weight)
                        };
                    }
                },
            );
            Ok(())
        })
    }
}
