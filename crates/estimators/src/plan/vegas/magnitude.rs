//! The one integrand that a map learns from a model with several outputs or a weight.

use crate::Error;
use crate::model::{Columns, Evaluate, Model, Signature, Worker};
use special_fns::scalar;

/// Greater log-weights are cut to this, which leaves room for a Jacobian. It only shapes the map.
const GREATEST_LN_WEIGHT: f64 = 500.0;

/// A model's weight if it has one, or else the length of the vector of its outputs.
pub(super) struct Magnitude<'a>(pub(super) &'a dyn Model);

impl Evaluate for Magnitude<'_> {
    fn signature(&self) -> Result<Signature, Error> {
        let inner = self.0.signature()?;
        if inner.bins > 0 {
            let with = "tallies: train a map on an integrand, and `apply` it";
            return Err(Error::Unsupported { what: "VEGAS", with });
        }
        Ok(Signature { outputs: 1, is_weighted: false, ..inner })
    }

    fn worker(&self) -> Worker<'_> {
        let (signature, mut worker, mut cells) = (self.0.signature(), self.0.worker(), Vec::new());
        Box::new(move |input, mut magnitudes| {
            let inner = signature.as_ref().map_err(Error::clone)?;
            cells.resize(magnitudes.len() * inner.columns(), 0.0);
            let mut columns = Columns::new(&mut cells, inner.outputs, inner.is_weighted);
            let outcome = worker(input, columns.all());
            let (outcome, magnitudes) = (columns.check(outcome), magnitudes.column(0));
            if inner.is_weighted {
                for (own, ln_weight) in magnitudes.iter_mut().zip(columns.ln_weights()) {
                    *own = ln_weight.min(GREATEST_LN_WEIGHT);
                }
                special_fns::slice::exp(magnitudes);
            } else {
                magnitudes.copy_from_slice(columns.column(0));
                for output in 1..inner.outputs {
                    for (own, &value) in magnitudes.iter_mut().zip(&*columns.column(output)) {
                        *own = scalar::hypot(*own, value);
                    }
                }
            }
            outcome
        })
    }
}
