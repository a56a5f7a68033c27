//! The calls, and the model that they make of the user's.

use crate::indices::SobolIndices;
use crate::response::Response;
use crate::shares::{NAME, Shares};
use crate::sums::Terms;
use dist_core::check;
use estimators::lanes::Lanes;
use estimators::model::{self, Model};
use estimators::{Domain, Error, MonteCarlo, Scratch};

/// Each takes two of the 21,201 coordinates of Sobol's sequence.
const MAX_INPUTS: usize = 10_600;

/// The most values in a sample, as for any model; and the most second-order indices.
const MAX_VALUES: usize = 1 << 16;

/// Two points for each of 32 replicates.
const FEWEST_SAMPLES: u64 = 64;

/// Sobol's first-order and total indices of each coordinate of `domain`. A range in a box stands for
/// the uniform law on it. [`Sensitivity`] adds groups and second-order indices, and has the details.
///
/// ```
/// use estimators::MonteCarlo;
///
/// // The variances of the two terms are as 1 to 4.
/// let run = MonteCarlo::new(42).samples(100_000);
/// let indices = sensitivity_indices::sobol_indices(&run, [(0.0, 1.0), (0.0, 2.0)], |x| x[0] + x[1])?;
/// assert!((indices.first_order()[1].mean() - 0.8).abs() < 0.001);
/// # Ok::<(), estimators::Error>(())
/// ```
///
/// # Errors
/// As for [`Sensitivity::estimate`].
pub fn sobol_indices<O: Response>(
    run: &MonteCarlo,
    domain: impl Into<Domain>,
    function: impl Fn(&[f64]) -> O + Sync,
) -> Result<O::Indices, Error> {
    Sensitivity::new(domain).estimate(run, function)
}

/// Like [`sobol_indices`], on vector instructions: each coordinate holds many points.
///
/// # Errors
/// As for [`Sensitivity::estimate`].
pub fn sobol_indices_lanes<O: Response<Lanes>>(
    run: &MonteCarlo,
    domain: impl Into<Domain>,
    function: impl Fn(&[Lanes]) -> O + Sync,
) -> Result<O::Indices, Error> {
    Sensitivity::new(domain).estimate_lanes(run, function)
}

/// Which of Sobol's indices to estimate, for some independent inputs.
///
/// The run's `samples` is the budget of calls of the model. They come in sets of 2g + 2, for g inputs
/// or groups, on the points of [`MonteCarlo::sobol`]. Progress, `block_size` and the index in an
/// error count those sets. A tolerance applies to every index; for a relative one, an index counts as
/// at least 0.01.
///
/// ```
/// use estimators::{Domain, MonteCarlo};
/// use sensitivity_indices::Sensitivity;
///
/// // Half of the variance is in the product, which needs both groups.
/// let analysis = Sensitivity::new(Domain::normal(3)).groups([vec![0, 1], vec![2]]).second_order();
/// let run = MonteCarlo::new(42).abs_tolerance(0.005);
/// let indices = analysis.estimate(&run, |x| x[0] + x[1] * x[2])?;
/// assert!((indices.first_order()[0].mean() - 0.5).abs() < 0.01);
/// assert!((indices.second_order(0, 1).unwrap().mean() - 0.5).abs() < 0.01);
/// # Ok::<(), estimators::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use = "an analysis does nothing until it is estimated"]
pub struct Sensitivity {
    domain: Domain,
    groups: Option<Vec<Vec<usize>>>,
    has_pairs: bool,
}

impl Sensitivity {
    /// The first-order and total indices of each coordinate. There can be up to 10,600. Put those
    /// that matter most first, where the points are most evenly spread.
    pub fn new(domain: impl Into<Domain>) -> Self {
        Self { domain: domain.into(), groups: None, has_pairs: false }
    }

    /// Gives the indices of these sets of coordinates instead. A coordinate that is in none still
    /// varies. Groups may overlap, unless second-order indices are wanted.
    pub fn groups(self, groups: impl IntoIterator<Item: AsRef<[usize]>>) -> Self {
        let groups = groups.into_iter().map(|group| group.as_ref().to_vec()).collect();
        Self { groups: Some(groups), ..self }
    }

    /// Adds the index of each pair. That takes no more calls of the model.
    pub fn second_order(self) -> Self {
        Self { has_pairs: true, ..self }
    }

    /// Estimates the indices of a function of a point. [`Response`] lists what it may return.
    ///
    /// # Errors
    /// [`Error::Unsupported`] if the inputs are dependent. [`Error::Parameter`] if an output is
    /// constant, a range is infinite, a group is empty or names a coordinate twice or one that is not
    /// there, or the budget is under 64 sets of calls; and if a set has over 65,536 values, or there
    /// are more second-order indices than that. Otherwise as for [`MonteCarlo::estimate`].
    pub fn estimate<O: Response>(
        &self,
        run: &MonteCarlo,
        function: impl Fn(&[f64]) -> O + Sync,
    ) -> Result<O::Indices, Error> {
        self.on_points(run, O::COUNT, |point, _| function(point))
    }

    /// Like [`estimate`](Self::estimate), on vector instructions: each coordinate holds many points.
    ///
    /// # Errors
    /// The same.
    pub fn estimate_lanes<O: Response<Lanes>>(
        &self,
        run: &MonteCarlo,
        function: impl Fn(&[Lanes]) -> O + Sync,
    ) -> Result<O::Indices, Error> {
        self.on_lanes(
            run,
            O::COUNT,
            #[inline(always)]
            |point, _| function(point),
        )
    }

    /// Like [`estimate`](Self::estimate), for a function that sets its outputs in a slice of zeros.
    /// It returns nothing, or a `Result` of nothing.
    ///
    /// # Errors
    /// The same.
    pub fn estimate_vector<O: Response<Indices = Vec<SobolIndices>>>(
        &self,
        run: &MonteCarlo,
        outputs: usize,
        function: impl Fn(&[f64], &mut [f64]) -> O + Sync,
    ) -> Result<Vec<SobolIndices>, Error> {
        self.on_points(run, outputs, function)
    }

    /// Like [`estimate_vector`](Self::estimate_vector), on vector instructions.
    ///
    /// # Errors
    /// The same.
    pub fn estimate_lanes_vector<O: Response<Lanes, Indices = Vec<SobolIndices>>>(
        &self,
        run: &MonteCarlo,
        outputs: usize,
        function: impl Fn(&[Lanes], &mut [Lanes]) -> O + Sync,
    ) -> Result<Vec<SobolIndices>, Error> {
        self.on_lanes(run, outputs, function)
    }

    fn on_points<O: Response>(
        &self,
        run: &MonteCarlo,
        outputs: usize,
        function: impl Fn(&[f64], &mut [f64]) -> O + Sync,
    ) -> Result<O::Indices, Error> {
        let (plan, points) = (self.plan(outputs)?, Scratch::new(Vec::new));
        let model = model::point_vector(plan.doubled.clone(), plan.values(), |both, values| {
            plan.evaluate(both, &mut points.get(), values, &function)
        });
        plan.run(run, model).map(O::pack)
    }

    fn on_lanes<O: Response<Lanes>>(
        &self,
        run: &MonteCarlo,
        outputs: usize,
        function: impl Fn(&[Lanes], &mut [Lanes]) -> O + Sync,
    ) -> Result<O::Indices, Error> {
        let (plan, points) = (self.plan(outputs)?, Scratch::new(Vec::new));
        let model = model::point_lanes_vector(
            plan.doubled.clone(),
            plan.values(),
            #[inline(always)]
            |both, values| plan.evaluate(both, &mut points.get(), values, &function),
        );
        plan.run(run, model).map(O::pack)
    }

    fn plan(&self, outputs: usize) -> Result<Plan, Error> {
        let inputs = check::within(NAME, "inputs", self.domain.dimension(), 1, MAX_INPUTS)?;
        if !self.domain.is_independent() {
            let what = "Sobol's decomposition of the variance";
            return Err(Error::unsupported(what, "dependent inputs"));
        }
        let groups = self.groups.clone().unwrap_or_else(|| (0..inputs).map(|i| vec![i]).collect());
        check::within(NAME, "groups.len()", groups.len(), 1, MAX_VALUES / 2 - 1)?;
        let mut owners = vec![None; inputs];
        for (index, group) in groups.iter().enumerate() {
            let check = |holds, value: usize, rule| {
                check::that(holds, NAME, "groups", value, rule).map_err(|error| error.at(index))
            };
            check(!group.is_empty(), 0, "at least 1 input")?;
            for &input in group {
                check(input < inputs, input, "below the number of inputs")
                    .map_err(|error| error.with_limit(inputs))?;
                let owner = owners[input].replace(index);
                check(owner != Some(index), input, "named once in its group")?;
                let rule = "in one group only, for second-order indices";
                check(owner.is_none() || !self.has_pairs, input, rule)?;
            }
        }
        let terms = Terms { groups: groups.len(), has_pairs: self.has_pairs };
        check::within(NAME, "outputs", outputs, 1, MAX_VALUES / terms.calls())?;
        let pairs = (terms.len() - 3 * terms.groups).saturating_mul(outputs);
        check::within(NAME, "the number of second-order indices", pairs, 0, MAX_VALUES)?;
        // The two values of an input are neighbours, as every term depends on their difference.
        let doubled = self.domain.marginals()?.into_iter().flat_map(|law| [law.clone(), law]);
        Ok(Plan { doubled: doubled.collect(), groups, terms, outputs })
    }
}

/// A checked analysis.
struct Plan {
    /// Every input, twice.
    doubled: Domain,
    groups: Vec<Vec<usize>>,
    terms: Terms,
    outputs: usize,
}

impl Plan {
    fn values(&self) -> usize {
        self.terms.calls() * self.outputs
    }

    /// Makes one set of calls, in the order of [`Terms::calls`]. `points` is working memory.
    #[inline(always)]
    fn evaluate<T: Copy, O: Response<T>>(
        &self,
        both: &[T],
        points: &mut Vec<T>,
        values: &mut [T],
        function: &impl Fn(&[T], &mut [T]) -> O,
    ) -> Result<(), O::Error> {
        let (both, outputs) = (both.as_chunks::<2>().0, self.outputs);
        points.resize(both.len(), both[0][0]);
        for side in 0..2 {
            for (value, pair) in points.iter_mut().zip(both) {
                *value = pair[side];
            }
            for swap in 0..self.groups.len() + 1 {
                let group = if swap == 0 { &[][..] } else { &self.groups[swap - 1] };
                for &input in group {
                    points[input] = both[input][1 - side];
                }
                let own = &mut values[(2 * swap + side) * outputs..][..outputs];
                function(points, own).store(own)?;
                for &input in group {
                    points[input] = both[input][side];
                }
            }
        }
        Ok(())
    }

    fn run(&self, run: &MonteCarlo, model: impl Model) -> Result<Vec<SobolIndices>, Error> {
        let (Self { groups, terms, outputs, .. }, calls) = (self, self.terms.calls() as u64);
        check::within(NAME, "samples", run.sample_cap(), FEWEST_SAMPLES * calls, u64::MAX)?;
        let design = run.clone().samples(run.sample_cap() / calls).sobol();
        design.estimate(model, Shares { groups, terms: *terms, outputs: *outputs })
    }
}
