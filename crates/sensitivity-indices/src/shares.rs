//! The statistic: ratios of sums, with errors from the spread between Sobol replicates.

use crate::indices::SobolIndices;
use crate::sums::{Room, Sums, Terms};
use dist_core::check;
use estimators::statistic::custom::{Batch, Schema, Settings, Statistic, Tolerance};
use estimators::statistic::custom::{Reader, Summary};
use estimators::{Error, Estimate, Warning};

pub(crate) const NAME: &str = "Sensitivity";

/// An output is constant if its standard deviation is within this part of its magnitude.
const ROUNDING: f64 = 2.0 * f64::EPSILON;

/// A run to a tolerance gives up on an output that is still constant after this many calls.
const PATIENCE: u64 = 1 << 22;

/// An error bar is doubted if it rests on fewer samples than this, as (Σt²)² / Σt⁴ counts them.
const FEW: f64 = 12.0;

/// A relative tolerance takes a smaller index for this one, since 0 could never meet it.
const SMALL_INDEX: f64 = 0.01;

/// The indices of each output of a model, whose columns are the outputs of one call after another.
pub(crate) struct Shares<'a> {
    pub(crate) groups: &'a [Vec<usize>],
    pub(crate) terms: Terms,
    pub(crate) outputs: usize,
}

/// The samples, and the sums of each output.
type Totals = (u64, Vec<Sums>);

impl Shares<'_> {
    fn empty(&self, replicates: usize) -> Totals {
        (0, vec![Sums::new(self.terms, replicates); self.outputs])
    }

    fn indices(&self, samples: u64, sums: &Sums) -> Result<SobolIndices, Error> {
        let (terms, count) = (self.terms, samples as f64);
        let of_replicates = |term| sums.terms.iter().skip(term).step_by(terms.len()).copied();
        let mean_whole = |group| of_replicates(terms.of_group(group)[2]).sum::<f64>() / count;
        let magnitude = sums.peak / sums.unit();
        let sd = (0..terms.groups).map(mean_whole).fold(f64::INFINITY, f64::min).sqrt() / 2.0;
        let rule = "more than its rounding error, as a constant has no variance to share out";
        let argument = "the standard deviation of output";
        check::that(sd > ROUNDING * magnitude, NAME, argument, sd * sums.unit(), rule)?;
        // Rounding acts as an input of its own, which is drawn anew wherever a value changes.
        let noise = f64::EPSILON * magnitude / sd;
        let rounding_share = noise * noise / 12.0;

        let doubts: Vec<_> = (0..terms.groups).map(|group| doubts(sums, group)).collect();
        let index = |term: usize, (i, j): (usize, usize)| {
            let [of_i, of_j] = [i, j].map(|group| of_replicates(terms.of_group(group)[2]));
            let wholes: Vec<_> = of_i.zip(of_j).map(|(a, b)| (a + b) / 2.0).collect();
            let (whole, replicates) = (wholes.iter().sum::<f64>(), wholes.len() as f64);
            let share = of_replicates(term).sum::<f64>() / whole + 0.0;
            let residuals = of_replicates(term).zip(&wholes).map(|(own, all)| own - share * all);
            let squares: f64 = residuals.map(|residual| residual * residual).sum();
            let spread = (squares * replicates / (replicates - 1.0)).sqrt() / whole;
            // Replicates that agree prove nothing of an event of probability 3/n, which 5% of runs
            // would miss. It is taken to be as large as the terms that make up the variance.
            let unseen = (sums.fourths[4 * i + 2] / sums.squares[4 * i + 2]).sqrt() / whole;
            let error = if spread <= 1e-13 * share.abs() { 1.5 * unseen } else { spread };
            let calls = samples.saturating_mul(terms.calls() as u64);
            let error = error.max(rounding_share);
            let more = doubts[j].iter().filter(|doubt| !doubts[i].contains(doubt));
            let warnings = doubts[i].iter().chain(more).cloned();
            Ok(Estimate::from_parts(share, error, calls, replicates - 1.0)?.with_warnings(warnings))
        };
        let each = |kind: usize| {
            (0..terms.groups).map(|i| index(terms.of_group(i)[kind], (i, i))).collect()
        };
        let [first_order, total]: [Result<_, Error>; 2] = [0, 1].map(each);
        let second_order: Result<_, _> = terms.pairs().map(|(pair, at)| index(at, pair)).collect();
        Ok(SobolIndices { first_order: first_order?, total: total?, second_order: second_order? })
    }
}

/// The warnings for the indices of a group. An index near 1 is only as sure as its complement.
fn doubts(sums: &Sums, group: usize) -> Vec<Warning> {
    // Where nothing has changed, this is NaN, and raises no doubt.
    let are_few = |at: usize| sums.squares[at] * sums.squares[at] / sums.fourths[at] < FEW;
    let what = match [0, 1, 2, 3].map(|term| are_few(4 * group + term)) {
        [false, false, false, false] => return Vec::new(),
        [_, _, true, _] => "the variance of the output".to_owned(),
        _ => format!("the effect of input {group}"),
    };
    vec![Warning::Custom(format!(
        "{what} rests on a few samples: take more, or analyse the logarithm of an output with a \
         long tail; until then the error bar cannot be trusted"
    ))]
}

/// The sums of a block, its number of replicates, and working memory.
pub(crate) struct Block {
    totals: Totals,
    replicates: usize,
    room: Room,
}

fn replicates(schema: &Schema) -> usize {
    schema.replicates().unwrap_or(1) as usize
}

impl Statistic for Shares<'_> {
    type Output = Vec<SobolIndices>;
    type Summary = Totals;
    type Accumulator = Block;

    fn describe(&self, _: &Schema, settings: &mut Settings) {
        settings.add("statistic", "sobol indices").add("outputs", self.outputs);
        settings.add("second order", self.terms.has_pairs);
        for group in self.groups {
            let inputs: Vec<_> = group.iter().map(usize::to_string).collect();
            settings.add("groups", inputs.join(" "));
        }
    }

    /// The analysis has chosen the design and the columns itself.
    fn check(&self, _: &Schema) -> Result<(), Error> {
        Ok(())
    }

    fn accumulator(&self, schema: &Schema) -> Block {
        let replicates = replicates(schema);
        Block { totals: self.empty(replicates), replicates, room: Room::default() }
    }

    fn add(&self, block: &mut Block, batch: &Batch<'_>) -> Result<(), Error> {
        // The replicates come one after another, so bisection finds where each ends.
        let (mut runs, mut start) = (Vec::new(), 0);
        while start < batch.len() {
            let (replicate, mut last, mut end) = (batch.group(start), start, batch.len());
            while last + 1 < end {
                let middle = last.midpoint(end);
                *(if batch.group(middle) == replicate { &mut last } else { &mut end }) = middle;
            }
            runs.push((replicate as usize, start..end));
            start = end;
        }
        block.totals.0 += batch.len() as u64;
        for (output, sums) in block.totals.1.iter_mut().enumerate() {
            let column = |call| batch.values(call * self.outputs + output);
            let columns: Vec<_> = (0..self.terms.calls()).map(column).collect();
            sums.add(self.terms, &columns, &runs, &mut block.room);
        }
        Ok(())
    }

    fn take_summary(&self, block: &mut Block) -> Totals {
        std::mem::replace(&mut block.totals, self.empty(block.replicates))
    }

    fn output(&self, _: &Schema, (samples, sums): &Totals) -> Result<Self::Output, Error> {
        let of_output = |(output, sums)| {
            self.indices(*samples, sums).map_err(|error| match error {
                Error::Parameter(error) if self.outputs > 1 => error.at(output).into(),
                other => other,
            })
        };
        sums.iter().enumerate().map(of_output).collect()
    }

    fn estimates<'a>(&self, output: &'a mut Self::Output) -> Vec<&'a mut Estimate> {
        output.iter_mut().flat_map(SobolIndices::all_mut).collect()
    }

    fn is_precise(&self, schema: &Schema, totals: &Totals, tolerance: &Tolerance) -> bool {
        let Ok(mut output) = self.output(schema, totals) else {
            return totals.0.saturating_mul(self.terms.calls() as u64) >= PATIENCE;
        };
        self.estimates(&mut output).into_iter().all(|index| {
            let (size, freedom) = (index.mean().abs().max(SMALL_INDEX), index.degrees_of_freedom());
            Estimate::from_parts(size, index.std_error(), index.samples(), freedom)
                .is_ok_and(|raised| tolerance.is_met(&raised.inheriting([&*index])))
        })
    }

    fn decode(&self, schema: &Schema, input: &mut Reader<'_>) -> Option<Totals> {
        let lengths = |(_, all): &Totals| -> Vec<_> {
            all.iter().map(|own| [&own.terms, &own.squares, &own.fourths].map(Vec::len)).collect()
        };
        let expected = lengths(&self.empty(replicates(schema)));
        Totals::decode(input).filter(|totals| lengths(totals) == expected)
    }
}
