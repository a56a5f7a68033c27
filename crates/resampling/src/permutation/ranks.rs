//! The statistic of a permutation test's run: where the data rank among the arrangements.
//!
//! What counts as a tie depends on the spread of the values, which is known only at the end. So they
//! are counted by the side and the magnitude of their distance from the statistic of the data.

use super::result::PermutationTest;
use crate::observed::{Name, TIE_IN_MAGNITUDE, TIE_IN_SPREAD, describe};
use estimators::statistic::custom::{Batch, Schema, Settings, Statistic, Tolerance};
use estimators::statistic::custom::{Reader, Summary, Writer};
use estimators::{Error, Estimate, Warning};
use std::collections::BTreeMap;

/// A difference below this part of the spread is rounding, even in a statistic of centred data.
const SURE_TIE: f64 = 256.0 * f64::EPSILON;

/// For each binary exponent of a distance, the values below and above. Ties have the exponent 0.
#[derive(Clone, Debug, Default)]
pub(super) struct Counts(BTreeMap<u64, [u64; 2]>);

fn exponent(distance: f64) -> u64 {
    distance.abs().to_bits() >> 52
}

impl Counts {
    fn add(&mut self, exponent: u64, counts: [u64; 2]) {
        let own = self.0.entry(exponent).or_default();
        *own = [0, 1].map(|side| own[side].saturating_add(counts[side]));
    }

    /// The values below and above whose distances have at least this exponent.
    fn beyond(&self, exponent: u64) -> [u64; 2] {
        [0, 1].map(|side| self.0.range(exponent..).map(|(_, counts)| counts[side]).sum())
    }

    /// The values that are below and above by more than this `part` of the spread. That is the upper
    /// decile of the distances, which neither many ties nor a few wild values can move.
    fn untied(&self, part: f64) -> [u64; 2] {
        let (distinct, mut seen) = (self.beyond(1).iter().sum::<u64>(), 0);
        let decile = self.0.iter().rev().find(|(_, [below, above])| {
            seen += below + above;
            seen > distinct / 10
        });
        let orders = exponent(1.0) - exponent(part);
        self.beyond(decile.map_or(1, |(exponent, _)| exponent.saturating_sub(orders).max(1)))
    }
}

impl Summary for Counts {
    fn merge(&mut self, later: &Self) {
        later.0.iter().for_each(|(&exponent, &counts)| self.add(exponent, counts));
    }

    fn encode(&self, out: &mut Writer) {
        out.list(&Vec::from_iter(&self.0), |&(&exponent, &[below, above]), out| {
            (exponent, below, above).encode(out);
        });
    }

    fn decode(input: &mut Reader<'_>) -> Option<Self> {
        let entries = input.list(|input| Some((input.u64()?, [input.u64()?, input.u64()?])))?;
        Some(Self(entries.into_iter().collect()))
    }
}

pub(super) struct Ranks {
    pub(super) name: Name,
    pub(super) lens: [usize; 2],
    pub(super) observed: f64,
    /// The arrangements other than the data, if the run takes each once.
    pub(super) others: Option<u64>,
}

impl Ranks {
    fn test(&self, counts: &Counts, tie: f64) -> Result<PermutationTest, Error> {
        let taken = counts.beyond(0).iter().sum();
        PermutationTest::new(self.observed, counts.untied(tie), taken, self.others)
    }
}

impl Statistic for Ranks {
    type Output = PermutationTest;
    type Summary = Counts;
    type Accumulator = Counts;

    fn describe(&self, _: &Schema, settings: &mut Settings) {
        describe(self.name, &self.lens, self.observed, settings);
    }

    fn accumulator(&self, _: &Schema) -> Counts {
        Counts::default()
    }

    fn add(&self, counts: &mut Counts, batch: &Batch<'_>) -> Result<(), Error> {
        let indices = batch.group(0)..self.others.unwrap_or(u64::MAX);
        for (_, value) in indices.zip(batch.values(0)) {
            let distance = value - self.observed;
            let is_tie = distance.abs() <= TIE_IN_MAGNITUDE * self.observed.abs();
            let sides = [distance < 0.0, distance >= 0.0].map(u64::from);
            counts.add(if is_tie { 0 } else { exponent(distance).max(1) }, sides);
        }
        Ok(())
    }

    fn take_summary(&self, counts: &mut Counts) -> Counts {
        std::mem::take(counts)
    }

    fn output(&self, _: &Schema, counts: &Counts) -> Result<PermutationTest, Error> {
        let mut test = self.test(counts, TIE_IN_SPREAD)?;
        let strict = self.test(counts, SURE_TIE)?.p_value();
        let doubt = (strict < 0.9 * test.p_value()).then(|| {
            Warning::Custom(format!(
                "statistics that differ by under 10⁻⁷ of their spread were taken as ties, and if \
                 that is no rounding, p is {strict:.3e}: centre the data, or take their ranks"
            ))
        });
        test.two_sided = test.two_sided.with_warnings(doubt);
        Ok(test)
    }

    fn estimates<'a>(&self, test: &'a mut PermutationTest) -> Vec<&'a mut Estimate> {
        vec![&mut test.two_sided]
    }

    fn is_precise(&self, _: &Schema, counts: &Counts, tolerance: &Tolerance) -> bool {
        (self.test(counts, TIE_IN_SPREAD))
            .is_ok_and(|test| test.is_exact() || tolerance.is_met(test.estimate()))
    }
}
