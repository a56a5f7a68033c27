//! The samples that a statistic is given at a time.

use super::schema::Schema;
use crate::accumulators::scores::Score;
use crate::accumulators::sum;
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
    /// One for each bin that a sample has scored in. None is zero.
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

    /// On a design, adds a term for each sample to the sums of the [open](Schema::open_groups) groups.
    /// `sets` is left with the sums of the sets that are now complete.
    pub(crate) fn sum_by_groups<'b>(
        &self,
        terms: &[f64],
        open: impl Iterator<Item = &'b mut f64>,
        sets: &mut Vec<f64>,
    ) {
        let (grouping, points, first) = (self.schema.grouping, self.points(), self.position.point);
        let ((originals, mirrors), group_len) =
            (terms.split_at(points), grouping.group_len(self.position.block));
        sets.clear();
        if self.schema.open_groups() == 0 {
            return sets.extend(originals.iter().zip(mirrors).map(|(a, b)| a + b));
        }
        let passed = if grouping.has_replicates() { first / group_len } else { 0 };
        let mut open = open.skip(passed as usize);
        let (mut group, mut start, mut left) = (open.next(), 0, group_len - first % group_len);
        while let Some(total) = group.as_deref_mut().filter(|_| start < points) {
            let end = start + left.min((points - start) as u64) as usize;
            *total += prng::simd::vectorize(
                #[inline(always)]
                || sum(&originals[start..end]) + mirrors.get(start..end).map_or(0.0, sum),
            );
            if grouping.has_replicates() {
                group = open.next();
            } else if left == (end - start) as u64 {
                sets.push(std::mem::take(total));
            }
            (start, left) = (end, group_len);
        }
    }

    /// The samples, without their mirror images.
    pub(crate) fn points(&self) -> usize {
        self.len / self.schema.grouping.copies as usize
    }
}
