//! The samples that a statistic is given at a time.

use super::schema::Schema;
use crate::accumulators::scores::Score;
use crate::source::Position;

/// Some samples of a block. Every output is finite, and every log-weight is finite or −∞.
///
/// The batches of a block come in order, and how it is cut into them depends on the model and the
/// design alone. In an antithetic batch, the second half mirrors the first.
#[derive(Clone, Copy, Debug)]
pub struct Batch<'a> {
    pub(crate) schema: &'a Schema,
    pub(crate) position: Position,
    pub(crate) len: usize,
    /// A column for each output, and then one for any log-weights.
    pub(crate) cells: &'a [f64],
    /// In the order of their places, with one for each bin of a place. None is zero.
    pub(crate) scores: &'a [Score],
}

impl<'a> Batch<'a> {
    /// The number of samples, which is at least 1.
    #[expect(clippy::len_without_is_empty, reason = "it never is")]
    pub fn len(&self) -> usize {
        self.len
    }

    /// This output of each sample. It is 0 where the weight is zero.
    ///
    /// # Panics
    /// If the model has no such output.
    pub fn values(&self, output: usize) -> &'a [f64] {
        &self.cells[..self.schema.outputs * self.len][output * self.len..][..self.len]
    }

    /// The logarithm of each sample's importance weight, if they have one.
    pub fn ln_weights(&self) -> Option<&'a [f64]> {
        self.schema.is_weighted.then(|| &self.cells[self.schema.outputs * self.len..])
    }

    /// The index in the run of the group that holds the sample at this place. Groups are
    /// independent and equally large. Each is a single sample, an antithetic pair, a hypercube, a
    /// sweep over the strata or a Sobol replicate.
    pub fn group(&self, place: usize) -> u64 {
        let (grouping, block) = (self.schema.grouping, self.position.block);
        let point = self.position.point + (place % self.points()) as u64;
        if grouping.has_replicates() { point / block.len } else { grouping.unit_of(block, point) }
    }

    /// The same samples with only these outputs, as `schema` describes them. `copy` is working memory.
    pub(crate) fn select<'b>(
        &'b self,
        schema: &'b Schema,
        outputs: &[usize],
        copy: &'b mut Vec<f64>,
    ) -> Batch<'b> {
        let cells = match (outputs, self.ln_weights()) {
            (&[only], None) => self.values(only),
            (_, ln_weights) => {
                copy.clear();
                let columns = outputs.iter().map(|&output| self.values(output)).chain(ln_weights);
                columns.for_each(|column| copy.extend_from_slice(column));
                copy
            }
        };
        Batch { schema, cells, scores: if schema.bins > 0 { self.scores } else { &[] }, ..*self }
    }

    /// The samples, without their mirror images.
    pub(crate) fn points(&self) -> usize {
        self.len / self.schema.grouping.copies as usize
    }
}
