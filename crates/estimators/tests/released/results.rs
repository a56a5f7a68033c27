//! Every case gives the recorded figures and errors.

use crate::cases::{self, Case};
use crate::figures::text;
use crate::probe::Probe;
use crate::records::assert_table;
use estimators::MonteCarlo;

/// The result, which must be the same from the `try_` form on several threads.
fn result(case: &Case, run: MonteCarlo) -> String {
    let plain = text((case.method)(&run, &Probe::new(false)));
    let twin = text((case.method)(&run.threads(3), &Probe::new(true)));
    assert_eq!(plain, twin, "{}: the `try_` form on 3 threads differs", case.name);
    plain
}

fn assert_results(table: &str, settings: impl Fn(MonteCarlo) -> MonteCarlo) {
    let row = |case: &Case| (case.name.clone(), result(case, settings(case.run.clone())));
    assert_table(table, &cases::all().iter().map(row).collect::<Vec<_>>());
}

#[test]
fn whole_runs_are_as_recorded() {
    assert_results("results.txt", |run| run);
}

/// These reach blocks of thousands of samples in every case, and end within a block.
#[test]
fn long_traced_runs_are_as_recorded() {
    assert_results("traces.txt", |run| run.samples(150_001).record_trace());
}

#[test]
fn replays_are_as_recorded() {
    assert_results("replays.txt", |run| run.samples(150_001).replay(1003));
}

/// The error of a spoilt run, then that of its replay, and the point at which the replay ends.
fn failure(case: &Case, fallible: bool) -> String {
    let spoilt = |run: &MonteCarlo| {
        let probe = Probe::spoiling(fallible);
        ((case.method)(run, &probe), probe.last_point())
    };
    let first = spoilt(&case.run).0;
    let sample = first.as_ref().err().and_then(|error| error.sample());
    let first = text(first);
    assert_eq!(first, text(spoilt(&case.run.clone().threads(3)).0), "{} on 3 threads", case.name);
    let Some(sample) = sample else { return first };
    let (replayed, point) = spoilt(&case.run.clone().replay(sample));
    let replayed = text(replayed);
    format!("{first}; replay: {}, at {point:?}", if replayed == first { "same" } else { &replayed })
}

#[test]
fn failures_are_as_recorded() {
    let rows = |case: &Case| {
        [("NaN", false), ("Err", true)]
            .map(|(kind, fallible)| (format!("{} {kind}", case.name), failure(case, fallible)))
    };
    assert_table("failures.txt", &cases::all().iter().flat_map(rows).collect::<Vec<_>>());
}
