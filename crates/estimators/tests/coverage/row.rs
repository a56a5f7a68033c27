//! A problem with a known answer, how it is scored, and what is required of the score.

#![allow(dead_code, reason = "the test and the example each use a part")]

use estimators::{Error, Estimate, MonteCarlo, Seed};
use rayon::prelude::*;

pub(crate) const LEVEL: f64 = 0.95;

/// What is required of a row.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Kind {
    /// 93–97% of the intervals hold the truth, and at most 2% of the runs warn.
    Healthy,
    /// At least 95% hold it, and at most 2% warn.
    Conservative,
    /// At most 8% of the runs miss the truth with no warning.
    Hostile,
    /// Nothing: the error lies in a feature that no sample of the run has touched.
    Exempt,
}

/// What one run gave.
pub(crate) struct Outcome {
    estimate: Estimate,
    interval: (f64, f64),
    truth: Option<f64>,
}

pub(crate) type Trial = Result<Outcome, Error>;

/// An estimate with its `confidence_interval`.
pub(crate) fn student(estimate: Result<impl Into<Estimate>, Error>) -> Trial {
    with(estimate, |estimate| estimate.confidence_interval(LEVEL))
}

/// An estimate with another interval.
pub(crate) fn with(
    estimate: Result<impl Into<Estimate>, Error>,
    interval: impl FnOnce(&Estimate) -> Result<(f64, f64), Error>,
) -> Trial {
    let estimate = estimate?.into();
    interval(&estimate).map(|interval| Outcome { estimate, interval, truth: None })
}

/// For a problem that changes with the seed: `truth` takes the place of the row's.
pub(crate) fn against(truth: f64, trial: Trial) -> Trial {
    trial.map(|outcome| Outcome { truth: Some(truth), ..outcome })
}

/// Makes one run, from a seeded `MonteCarlo` on one thread, and its seed.
pub(crate) trait Runner: Fn(MonteCarlo, Seed) -> Trial + Sync + 'static {}
impl<F: Fn(MonteCarlo, Seed) -> Trial + Sync + 'static> Runner for F {}

pub(crate) struct Row {
    pub(crate) kind: Kind,
    pub(crate) method: String,
    pub(crate) problem: String,
    pub(crate) seeds: u64,
    truth: f64,
    trial: Box<dyn Runner>,
}

/// A row of [`Kind::Healthy`], on 4,000 seeds. The problem is its name and its answer.
pub(crate) fn healthy(method: &str, (problem, truth): (&str, f64), trial: impl Runner) -> Row {
    let (method, problem) = (method.to_owned(), problem.to_owned());
    Row { kind: Kind::Healthy, method, problem, seeds: 4000, truth, trial: Box::new(trial) }
}

/// A row of [`Kind::Conservative`], on 4,000 seeds.
pub(crate) fn conservative(method: &str, problem: (&str, f64), trial: impl Runner) -> Row {
    Row { kind: Kind::Conservative, ..healthy(method, problem, trial) }
}

/// A row of [`Kind::Hostile`], on 1,000 seeds.
pub(crate) fn hostile(method: &str, problem: (&str, f64), trial: impl Runner) -> Row {
    Row { kind: Kind::Hostile, seeds: 1000, ..healthy(method, problem, trial) }
}

/// A row of [`Kind::Exempt`], on 1,000 seeds.
pub(crate) fn exempt(method: &str, problem: (&str, f64), trial: impl Runner) -> Row {
    Row { kind: Kind::Exempt, ..hostile(method, problem, trial) }
}

/// What a row did: counts of runs, but for the last.
#[derive(Debug)]
pub(crate) struct Score {
    pub(crate) runs: u64,
    pub(crate) covered: u64,
    pub(crate) warned: u64,
    pub(crate) silent_misses: u64,
    pub(crate) mean_samples: f64,
}

impl Row {
    /// Fewer seeds, for a row whose runs are dear. A row should take about a CPU second.
    pub(crate) fn seeds(self, seeds: u64) -> Self {
        assert!(seeds >= 300, "{}: too few seeds to judge by", self.name());
        Self { seeds, ..self }
    }

    pub(crate) fn name(&self) -> String {
        format!("{}: {}", self.method, self.problem)
    }

    /// Each row has its own seeds, so that the scores of different rows are independent.
    pub(crate) fn score(&self, runs: u64) -> Score {
        let name = self.method.bytes().chain(self.problem.bytes());
        let root = name.fold(Seed::new(0), |seed, byte| seed.child(byte.into()));
        let trial = |index| {
            let seed = root.child(index);
            let Outcome { estimate, interval: (low, high), truth } =
                (self.trial)(MonteCarlo::new(seed).threads(1), seed)
                    .unwrap_or_else(|error| panic!("{}, run {index}: {error}", self.name()));
            let covered = (low..=high).contains(&truth.unwrap_or(self.truth));
            (covered, !estimate.warnings().is_empty(), estimate.samples())
        };
        let trials: Vec<_> = (0..runs).into_par_iter().map(trial).collect();
        let count = |test: fn(bool, bool) -> bool| {
            trials.iter().filter(|&&(covered, warned, _)| test(covered, warned)).count() as u64
        };
        Score {
            runs,
            covered: count(|covered, _| covered),
            warned: count(|_, warned| warned),
            silent_misses: count(|covered, warned| !covered && !warned),
            mean_samples: trials.iter().map(|trial| trial.2 as f64).sum::<f64>() / runs as f64,
        }
    }

    /// The least and the most runs whose intervals may hold the truth.
    ///
    /// Under about 1,300 runs, chance alone would take a true 95% out of 93–97% more than once in a
    /// thousand rows. There the band is widened until it does not.
    pub(crate) fn band(&self, runs: u64) -> (u64, u64) {
        let least = runs - most_by_chance(runs, 1.0 - LEVEL, 5e-4);
        let most = most_by_chance(runs, LEVEL, 5e-4);
        match self.kind {
            Kind::Healthy => (least.min((93 * runs).div_ceil(100)), most.max(97 * runs / 100)),
            Kind::Conservative => ((95 * runs).div_ceil(100), runs),
            Kind::Hostile | Kind::Exempt => (0, runs),
        }
    }

    /// Whether a score is what the row's kind requires.
    pub(crate) fn accepts(&self, score: &Score) -> bool {
        let (least, most) = self.band(score.runs);
        match self.kind {
            Kind::Healthy | Kind::Conservative => {
                (least..=most).contains(&score.covered) && 100 * score.warned <= 2 * score.runs
            }
            Kind::Hostile => 100 * score.silent_misses <= 8 * score.runs,
            Kind::Exempt => true,
        }
    }
}

/// The count of events of probability `p` in `runs` that is exceeded with at most this `chance`.
pub(crate) fn most_by_chance(runs: u64, p: f64, chance: f64) -> u64 {
    use estimators::special_fns::{exp, ln};
    let (mut count, mut ln_mass, mut beyond) = (runs, runs as f64 * ln(p), 0.0);
    while count > 0 && beyond + exp(ln_mass) <= chance {
        beyond += exp(ln_mass);
        ln_mass += ln(count as f64 / (runs - count + 1) as f64 * (1.0 - p) / p);
        count -= 1;
    }
    count
}
