//! Peak errors over the entries of reference tables.

use conformance::{Case, Entry, Function};
use dist_core::Number;
use std::sync::mpsc;
use std::time::Duration;
use std::{panic, thread};

/// What a library gives for an entry, unless it has no such function.
pub(crate) type Answers = Box<dyn Fn(&Entry) -> Option<Number>>;

/// Builds a library's law, unless the library lacks it or refuses the parameters.
pub(crate) type Build = fn(&Case) -> Option<Answers>;

/// The functions in each column: density, tails, their logarithms, quantiles.
const COLUMNS: [[Function; 2]; 4] = [
    [Function::Pdf, Function::LnPdf],
    [Function::Cdf, Function::Sf],
    [Function::LnCdf, Function::LnSf],
    [Function::Quantile, Function::InverseSf],
];

const PEER: &str = "peer";

/// Keeps the panics of a peer off the terminal. They are reported in the tables.
pub(crate) fn silence_peers() {
    let usual = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        if thread::current().name() != Some(PEER) {
            usual(info);
        }
    }));
}

/// The peak error in one column. A panic, or no answer in five seconds, is an infinite error.
fn peer_peak(build: Build, cases: &[Case], column: [Function; 2]) -> Option<f64> {
    let (cases, (sender, receiver)) = (cases.to_vec(), mpsc::channel());
    let work = move || sender.send(peak(build, &cases, column));
    thread::Builder::new().name(PEER.into()).spawn(work).expect("a thread starts");
    // Many short waits, so that a machine which sleeps meanwhile costs the peer only one of them.
    let answer = (0..50).find_map(|_| receiver.recv_timeout(Duration::from_millis(100)).ok());
    answer.unwrap_or(Some(f64::INFINITY))
}

fn peak(build: Build, cases: &[Case], column: [Function; 2]) -> Option<f64> {
    let errors = cases.iter().filter_map(|case| {
        let answers = build(case)?;
        let entries = case.entries.iter().filter(|entry| column.contains(&entry.function));
        entries.filter_map(|entry| Some(entry.error(answers(entry)?))).reduce(f64::max)
    });
    errors.reduce(f64::max)
}

/// The cells of the columns from `first` on: Ulam's peak error, and statrs's in brackets.
pub(crate) fn cells(ours: Build, statrs: Build, cases: &[Case], first: usize) -> String {
    let cell = |&column: &[Function; 2]| {
        let ours = peak(ours, cases, column).map_or("–".to_owned(), short);
        match peer_peak(statrs, cases, column) {
            Some(theirs) => format!("{ours} ({})", short(theirs)),
            None => ours,
        }
    };
    COLUMNS[first..].iter().map(cell).collect::<Vec<_>>().join(" | ")
}

/// The largest ratio of an error to what `allowed` gives its entry.
pub(crate) fn budget_used(ours: Build, cases: &[Case], allowed: impl Fn(&Entry) -> f64) -> f64 {
    let of_case = |case: &Case| {
        let answers = ours(case).unwrap_or_else(|| panic!("{case} is refused"));
        let share = |entry: &Entry| Some(entry.error(answers(entry)?) / allowed(entry));
        case.entries.iter().filter_map(share).fold(0.0, f64::max)
    };
    cases.iter().map(of_case).fold(0.0, f64::max)
}

pub(crate) fn short(error: f64) -> String {
    match error {
        0.0 => "0".to_owned(),
        f64::INFINITY => "fails".to_owned(),
        1.0.. => "≥ 1".to_owned(),
        _ => format!("{error:.0e}"),
    }
}

/// Whether every parameter is 0, infinite, or of a size from 1e-3 to 1e6.
pub(crate) fn is_ordinary(case: &Case) -> bool {
    let mut sizes = (0..case.parameters.len()).map(|index| case.parameter(index).abs());
    sizes.all(|size| size == 0.0 || size == f64::INFINITY || (1e-3..=1e6).contains(&size))
}
