//! Rows, and how they are timed.

use crate::remote::Remote;
use crate::timings::{PeerTime, Timings};
use criterion::{Criterion, SamplingMode};
use prng::simd::{Level, with_level};
use std::cell::{Cell, OnceCell, RefCell};
use std::hint::black_box;
use std::time::{Duration, Instant};

/// How long each contender runs before the next takes its turn, in seconds.
const TURN: f64 = 0.005;

/// Does the work a number of times and returns the seconds taken; `None` if it is not installed.
type Timer<'a> = Box<dyn FnMut(u64) -> Option<f64> + 'a>;

/// A suite of rows. It takes criterion's command line, and prints a Markdown line for each row.
pub struct Board {
    criterion: RefCell<Criterion>,
    python: OnceCell<Option<Remote>>,
    /// stochastic-rs built for this CPU, and for AVX2.
    native: [OnceCell<Option<Remote>>; 2],
    /// The head of the table printed last.
    head: Cell<&'static str>,
}

/// One job, with the code that does it for Ulam and for each peer.
#[must_use = "a row is timed by `run`"]
pub struct Row<'a> {
    board: &'a Board,
    name: String,
    units: f64,
    level: Level,
    /// Ulam first.
    contenders: Vec<Contender<'a>>,
}

struct Contender<'a> {
    name: &'static str,
    timer: Timer<'a>,
    target: Option<f64>,
    /// Repeats in one turn.
    repeats: u64,
    /// Seconds for one repeat, from each turn.
    times: Vec<f64>,
}

impl std::fmt::Debug for Board {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Board").finish_non_exhaustive()
    }
}

impl std::fmt::Debug for Row<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Row").field("name", &self.name).finish_non_exhaustive()
    }
}

impl Board {
    /// Reads the command line.
    pub fn from_args() -> Self {
        let criterion = Criterion::default()
            .sample_size(10)
            .nresamples(1001)
            .warm_up_time(Duration::from_millis(20))
            .measurement_time(Duration::from_secs_f64(20.0 * TURN))
            .configure_from_args();
        Self {
            criterion: RefCell::new(criterion),
            python: OnceCell::new(),
            native: Default::default(),
            head: Cell::new(""),
        }
    }

    /// Prints a line, after its table's head unless that is already above it.
    pub(crate) fn print(&self, head: &'static str, line: &str) {
        if self.head.replace(head) != head {
            println!("| {head} |\n|{}", " --- |".repeat(head.split('|').count()));
        }
        println!("| {line} |");
    }

    /// A row where one call of `ours` does `units` of work. Times are printed for one unit.
    pub fn row<'a, T>(&'a self, name: &str, units: usize, ours: impl FnMut() -> T + 'a) -> Row<'a> {
        let (name, units) = (name.to_owned(), units as f64);
        Row { board: self, name, units, level: Level::current(), contenders: Vec::new() }
            .peer("Ulam", ours)
    }
}

impl<'a> Row<'a> {
    /// Adds a peer that does the same work in each call.
    pub fn peer<T>(self, name: &'static str, mut work: impl FnMut() -> T + 'a) -> Self {
        self.timed(name, move |repeats| {
            let start = Instant::now();
            for _ in 0..repeats {
                black_box(work());
            }
            Some(start.elapsed().as_secs_f64())
        })
    }

    /// Adds a peer in Python, on one thread: `setup` runs once, and `statement` is the work. They
    /// see the names that `peers.py` lists. A peer that is not installed is left out.
    pub fn python(self, name: &'static str, setup: &str, statement: &str) -> Self {
        let (board, job) = (self.board, [setup.to_owned(), statement.to_owned()]);
        self.timed(name, move |repeats| {
            board.python.get_or_init(Remote::python).as_ref()?.time(&job, repeats)
        })
    }

    /// Adds stochastic-rs, filling `len` values. It is built for the native CPU, or for AVX2 if the
    /// row is already held to that. `law` is a name that the package in `native/` knows, and its
    /// parameters: `gamma 2.5 1`.
    pub fn stochastic(self, len: usize, law: &str) -> Self {
        let (board, job) = (self.board, [len.to_string(), law.to_owned()]);
        let build = usize::from(self.level == Level::Avx2);
        let variable = ["ULAM_NATIVE_PEER", "ULAM_AVX2_PEER"][build];
        self.timed("stochastic-rs", move |repeats| {
            let remote = board.native[build].get_or_init(|| Remote::native(variable));
            remote.as_ref()?.time(&job, repeats)
        })
    }

    /// Adds a peer that times itself: given a number of repeats, it returns the seconds taken.
    pub fn timed(mut self, name: &'static str, timer: impl FnMut(u64) -> Option<f64> + 'a) -> Self {
        let timer = Box::new(timer);
        self.contenders.push(Contender {
            name,
            timer,
            target: None,
            repeats: 1,
            times: Vec::new(),
        });
        self
    }

    /// Sets how many times faster than the peer added last Ulam should be.
    pub fn target(mut self, ratio: f64) -> Self {
        self.contenders.last_mut().expect("Ulam is a contender").target = Some(ratio);
        self
    }

    /// Holds Ulam to a vector level.
    pub fn level(self, level: Level) -> Self {
        Self { level, ..self }
    }

    /// Times the row, unless the command line filters it out, and prints it.
    pub fn run(self) {
        const HEAD: &str = "job | Ulam, ns | fastest peer, ns | ratio | ratio to each peer";
        let (board, name) = (self.board, self.name.clone());
        if let Some(timings) = self.measure() {
            board.print(HEAD, &format!("{name} | {}", timings.cells(None)));
        }
    }

    pub(crate) fn measure(mut self) -> Option<Timings> {
        let mut criterion = self.board.criterion.borrow_mut();
        let mut group = criterion.benchmark_group("ulam");
        let (ours, peers) = self.contenders.split_first_mut().expect("Ulam is a contender");
        group.sampling_mode(SamplingMode::Flat).bench_function(&self.name, |bencher| {
            bencher.iter_custom(|turns| {
                // One criterion iteration is one turn of everyone, so that a slow spell of the
                // machine hits all alike. Criterion's own figure is Ulam's time for one call.
                let mut seconds = 0.0;
                for _ in 0..turns {
                    seconds +=
                        with_level(self.level, || ours.take_turn()).expect("Ulam is installed");
                    for peer in peers.iter_mut() {
                        peer.take_turn();
                    }
                }
                Duration::from_secs_f64(seconds)
            });
        });
        group.finish();
        // A ratio is taken within each turn, where both sides met the same state of the machine.
        let nanoseconds = median(ours.times.iter().copied())? * 1e9 / self.units;
        let peers = peers.iter().filter_map(|peer| {
            let ratio = median(peer.times.iter().zip(&ours.times).map(|(a, b)| a / b))?;
            Some(PeerTime { name: peer.name, time: nanoseconds * ratio, target: peer.target })
        });
        Some(Timings { ours: nanoseconds, peers: peers.collect() })
    }
}

impl Contender<'_> {
    /// Runs for about one turn, and returns the seconds for one repeat.
    fn take_turn(&mut self) -> Option<f64> {
        loop {
            let seconds = (self.timer)(self.repeats)?;
            if seconds >= TURN / 2.0 {
                self.times.push(seconds / self.repeats as f64);
                return self.times.last().copied();
            }
            self.repeats = (self.repeats as f64 * (TURN / seconds).min(100.0)) as u64;
        }
    }
}

fn median(values: impl Iterator<Item = f64>) -> Option<f64> {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied()
}
