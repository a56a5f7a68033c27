//! A statistic from outside the crate gets all that the built-in ones get.

use crate::moment::Moment;
use crate::{assert_agrees, assert_reproducible, assert_says, designs, run};
use estimators::statistic::custom::{Batch, Reader, Schema, Settings, Statistic, Summary, Writer};
use estimators::{Error, Estimate, FileProblem, StopReason, model, statistic::*};
use std::collections::BTreeMap;

/// The count and the sum of each group's outputs.
#[derive(Clone, Debug, Default, PartialEq)]
struct Groups(BTreeMap<u64, (u64, f64)>);

impl Summary for Groups {
    fn merge(&mut self, later: &Self) {
        later.0.iter().for_each(|(&group, sums)| self.0.entry(group).or_default().merge(sums));
    }

    fn encode(&self, out: &mut Writer) {
        Vec::from_iter(self.0.clone()).encode(out);
    }

    fn decode(input: &mut Reader<'_>) -> Option<Self> {
        Some(Self(Vec::decode(input)?.into_iter().collect()))
    }
}

impl Statistic for Groups {
    type Output = Self;
    type Summary = Self;
    type Accumulator = Self;

    fn describe(&self, _: &Schema, settings: &mut Settings) {
        settings.add("statistic", "groups");
    }

    fn check(&self, schema: &Schema) -> Result<(), Error> {
        schema.require_outputs("Groups", 1)
    }

    fn accumulator(&self, _: &Schema) -> Self {
        Self::default()
    }

    fn add(&self, groups: &mut Self, batch: &Batch<'_>) -> Result<(), Error> {
        for (place, &value) in batch.values(0).iter().enumerate() {
            groups.0.entry(batch.group(place)).or_default().merge(&(1, value));
        }
        Ok(())
    }

    fn take_summary(&self, groups: &mut Self) -> Self {
        std::mem::take(groups)
    }

    fn output(&self, _: &Schema, groups: &Self) -> Result<Self, Error> {
        Ok(groups.clone())
    }

    fn estimates<'a>(&self, _: &'a mut Self) -> Vec<&'a mut Estimate> {
        Vec::new()
    }
}

#[test]
fn it_gets_threads_files_and_tolerances() {
    let normal = model::lanes(|draw| draw.normal());
    assert_agrees(&run(50_000).estimate(normal, Moment(4)).unwrap(), 3.0);
    assert_reproducible(&run(20_001), |run| run.estimate(normal, (Moment(4), Mean)));

    let precise = run(1 << 30).abs_tolerance(0.1).estimate(normal, (Mean, Moment(4))).unwrap().1;
    assert_eq!(precise.stop_reason(), StopReason::Tolerance);
    assert!((0.045..0.052).contains(&precise.std_error()), "{precise}");
}

#[test]
fn its_parameters_keep_files_apart() {
    let (folder, normal) = (tempfile::tempdir().unwrap(), model::lanes(|draw| draw.normal()));
    let saved = run(1000).checkpoint(folder.path().join("run"));
    saved.estimate(normal, Moment(2)).unwrap();
    let other = saved.estimate(normal, Moment(4));
    assert!(matches!(other, Err(Error::File { problem: FileProblem::OtherSettings { .. }, .. })));
}

#[test]
fn by_default_it_refuses_samples_that_it_would_get_wrong() {
    let (run, uniform) = (run(1000), model::lanes(|draw| draw.uniform()).dimension(1));
    assert_says(
        run.sobol().estimate(uniform, Moment(1)),
        "Moment cannot be combined with a design",
    );
    assert_says(run.estimate(model::stream(|_| Weighted::new(1.0, 0.0)), Moment(1)), "weighted");
    assert_says(run.estimate(model::point([(0.0, 2.0)], |x| x[0]), Moment(2)), "volume");
    assert_says(run.estimate(model::stream(|_| [1.0; 2]), Moment(1)), "outputs is 2");
    assert_says(run.abs_tolerance(0.1).estimate(uniform, Groups::default()), "without estimates");
}

#[test]
fn its_groups_give_the_error_of_a_design() {
    let curve = model::lanes(|draw| (draw.uniform() * draw.uniform()).exp()).dimension(2);
    for design in designs(&run(4000)) {
        let (mean, Groups(groups)) = design.estimate(curve, (Mean, Groups::default())).unwrap();
        assert!(groups.keys().copied().eq(0..groups.len() as u64));
        assert!(groups.values().all(|sums| sums.0 * groups.len() as u64 == mean.samples()));
        let means: Vec<_> = groups.values().map(|&(count, sum)| sum / count as f64).collect();
        let by_hand = Estimate::from_values(&means).unwrap();
        assert!((by_hand.std_error() / mean.std_error() - 1.0).abs() < 1e-9);
    }
}
