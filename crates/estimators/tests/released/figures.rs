//! Results as text. A float is written as the shortest decimal that reads back to its bits.

use estimators::{
    ControlledEstimate, Error, Estimate, ImportanceEstimate, MultilevelEstimate, QuantileEstimate,
    VectorEstimate, VegasEstimate,
};

/// Everything that a result tells.
#[derive(Debug, PartialEq)]
pub(crate) struct Figures {
    pub(crate) samples: u64,
    pub(crate) text: String,
}

pub(crate) type Outcome = Result<Figures, Error>;

pub(crate) fn outcome(result: Result<impl Into<Figures>, Error>) -> Outcome {
    result.map(Into::into)
}

pub(crate) fn text(result: Result<impl Into<Figures>, Error>) -> String {
    outcome(result).map_or_else(|error| format!("error: {error}"), |figures| figures.text)
}

/// A trace is long, so it is given by its length and a checksum of its bits.
fn line(estimate: &Estimate) -> String {
    let mut line = format!(
        "{:?} ± {:?}, n {}, df {:?}, {:?} {:?}",
        estimate.mean(),
        estimate.std_error(),
        estimate.samples(),
        estimate.degrees_of_freedom(),
        estimate.stop_reason(),
        estimate.warnings(),
    );
    let trace = estimate.trace();
    if !trace.is_empty() {
        let words = trace
            .iter()
            .flat_map(|at| [at.samples(), at.mean().to_bits(), at.std_error().to_bits()]);
        let bytes: Vec<u8> = words.flat_map(u64::to_le_bytes).collect();
        line += &format!(", trace of {} with CRC {:08x}", trace.len(), crc32fast::hash(&bytes));
    }
    line
}

fn lines(estimates: &[Estimate]) -> String {
    estimates.iter().map(line).collect::<Vec<_>>().join("; ")
}

fn extended(estimate: &Estimate, extras: String) -> Figures {
    Figures { samples: estimate.samples(), text: format!("{}; {extras}", line(estimate)) }
}

impl From<Estimate> for Figures {
    fn from(estimate: Estimate) -> Self {
        // Only a run of zeros and ones has an exact interval.
        match estimate.exact_interval(0.9) {
            Ok(interval) => extended(&estimate, format!("exact {interval:?}")),
            Err(_) => Self { samples: estimate.samples(), text: line(&estimate) },
        }
    }
}

impl From<VectorEstimate> for Figures {
    fn from(vector: VectorEstimate) -> Self {
        let (first, others) = vector.components().split_first().unwrap();
        let (covariance, ratio) = (vector.covariance(0, others.len()), text(vector.ratio(0, 1)));
        extended(first, format!("{}; covariance {covariance:?}; ratio {ratio}", lines(others)))
    }
}

impl From<ControlledEstimate> for Figures {
    fn from(estimate: ControlledEstimate) -> Self {
        let (coefficients, reduction) = (estimate.coefficients(), estimate.variance_reduction());
        extended(&estimate, format!("coefficients {coefficients:?}, reduction {reduction:?}"))
    }
}

impl From<ImportanceEstimate> for Figures {
    fn from(estimate: ImportanceEstimate) -> Self {
        let size = estimate.effective_sample_size();
        let shapes = [estimate.pareto_k(), estimate.pareto_k_of_terms()];
        let constant = line(estimate.ln_normalizing_constant());
        extended(&estimate, format!("effective {size:?}, k {shapes:?}; ln constant {constant}"))
    }
}

impl From<QuantileEstimate> for Figures {
    fn from(estimate: QuantileEstimate) -> Self {
        extended(&estimate, format!("exact {:?}", estimate.exact_interval(0.9).unwrap()))
    }
}

impl From<VegasEstimate> for Figures {
    fn from(estimate: VegasEstimate) -> Self {
        let (chi, p) = (estimate.chi_squared_per_freedom(), estimate.p_value());
        extended(&estimate, format!("χ² {chi:?}, p {p:?}; passes {}", lines(estimate.passes())))
    }
}

impl From<MultilevelEstimate> for Figures {
    fn from(estimate: MultilevelEstimate) -> Self {
        let (bias, cost, levels) = (estimate.bias(), estimate.cost(), lines(estimate.levels()));
        extended(&estimate, format!("bias {bias:?}, cost {cost:?}; levels {levels}"))
    }
}
