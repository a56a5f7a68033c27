use super::{Construction, MAX_PATH_LEN, Path, Plan, checked_drift, checked_times, constructions};
use crate::draw::{Draw, draws, transforms, with_scratch};
use crate::input::argument;
use crate::rows::{DrawRows, for_row, from_normals};
use crate::{Error, MultivariateNormal};
use dist_core::check;
use ndarray::{ArrayView1, AsArray, Ix2, Ix3};
use prng::simd::vectorize_into;

/// Brownian motion with several correlated components, at given times.
///
/// It is defined by the law of its increment over one unit of time, whose mean is the drift. A path
/// has a row for each time and a column for each component.
///
/// ```
/// use mvnormal::{CorrelatedBrownianMotion, MultivariateNormal};
/// use prng::{DefaultRng, SeedableRng};
///
/// let (drift, volatility) = ([0.05, 0.02], [0.2, 0.1]);
/// let year = MultivariateNormal::from_correlation(&drift, &volatility, &[[1.0, 0.7], [0.7, 1.0]])?;
/// let motion = CorrelatedBrownianMotion::new(&[0.25, 0.5, 1.0], &[0.0, 0.0], year)?;
/// let paths = motion.sample_n(&mut DefaultRng::seed_from_u64(1), 100);
/// assert_eq!(paths.dim(), (100, 3, 2));
/// # Ok::<(), mvnormal::Error>(())
/// ```
///
/// The normals of a path come in one group for each step of the construction, each as many as the
/// increment's law takes. So with [`Construction::Bridge`], the first group sets the end.
#[derive(Clone, Debug)]
pub struct CorrelatedBrownianMotion {
    /// The standard motion, which drives each column of the increment's factor.
    path: Path,
    start: Vec<f64>,
    increment: MultivariateNormal,
}

impl CorrelatedBrownianMotion {
    /// The motion from `start` at time 0, built by [`Construction::Increments`].
    ///
    /// # Errors
    /// If there are no times, a path would have more than [`MAX_PATH_LEN`] values or normals, a
    /// time is negative or not greater than the one before, `start` has not the dimension of
    /// `increment`, or an argument, a mean or a variance is not finite.
    pub fn new<'a, 'b>(
        times: impl AsArray<'a, f64>,
        start: impl AsArray<'b, f64>,
        increment: MultivariateNormal,
    ) -> Result<Self, Error> {
        let (times, components) = (times.into(), increment.dimension());
        let most = MAX_PATH_LEN / components.max(increment.width());
        check::within(Self::NAME, "times.len()", times.len(), 1, most)?;
        let (times, last) = checked_times(Self::NAME, times)?;
        let start =
            argument(Self::NAME, "start").vector(start.into(), components, check::finite)?;
        for (i, (&drift, &sd)) in increment.mean().iter().zip(increment.sd()).enumerate() {
            checked_drift(Self::NAME, start[i], drift, last).map_err(|error| error.at(i))?;
            check::finite(Self::NAME, "the last variance", sd * sd * last).map_err(|e| e.at(i))?;
        }
        let plan = Plan::free(&times, 1.0, Construction::Increments);
        Ok(Self { path: Path::new(times, plan, |_| 0.0), start, increment })
    }

    fn plan(&self, construction: Construction) -> Plan {
        Plan::free(&self.path.times, 1.0, construction)
    }

    /// The times at which a path has its rows.
    pub fn times(&self) -> ArrayView1<'_, f64> {
        (&self.path.times).into()
    }

    /// The number of columns in a path.
    pub fn components(&self) -> usize {
        self.start.len()
    }

    /// The number of values in a path: times by components.
    pub fn dimension(&self) -> usize {
        self.path.times.len() * self.components()
    }

    /// Writes one path. `first` and `second` each have room for its normals.
    fn one_path(&self, normals: &[f64], first: &mut [f64], second: &mut [f64], out: &mut [f64]) {
        let Path { times, mean: zeros, plan } = &self.path;
        transpose(normals, self.increment.width(), first);
        plan.paths(zeros, first, second);
        transpose(second, times.len(), first);
        self.increment.apply_around(&self.start, first, out);
        let drift = self.increment.mean();
        let drift = drift.as_slice().expect("a mean is contiguous");
        for (row, time) in out.chunks_exact_mut(drift.len()).zip(times) {
            row.iter_mut().zip(drift).for_each(|(x, drift)| *x += drift * time);
        }
    }

    /// Writes the standard motions of each time to the first of its `stride` rows.
    #[inline(always)]
    fn standard_rows<const N: usize>(
        &self,
        normals: &[[f64; N]],
        out: &mut [[f64; N]],
        stride: usize,
    ) {
        let (Path { mean: zeros, plan, .. }, width) = (&self.path, self.increment.width());
        for k in 0..width {
            plan.rows(zeros, (&normals[k..], width), (&mut out[k..], stride));
        }
    }

    /// Writes the components at one time, given the standard motions there.
    #[inline(always)]
    fn rows_at<const N: usize>(&self, time: f64, motions: &[[f64; N]], out: &mut [[f64; N]]) {
        self.increment.apply_rows_around(&self.start, motions, out);
        let drift = self.increment.mean();
        for (row, drift) in out.iter_mut().zip(drift.as_slice().expect("a mean is contiguous")) {
            let shift = for_row(drift * time);
            row.iter_mut().for_each(|x| *x += shift);
        }
    }
}

/// Writes the transpose of a row-major matrix with rows of `width`.
fn transpose(matrix: &[f64], width: usize, out: &mut [f64]) {
    let height = matrix.len() / width;
    for (j, column) in out.chunks_exact_mut(height).enumerate() {
        column.iter_mut().enumerate().for_each(|(i, slot)| *slot = matrix[i * width + j]);
    }
}

impl Draw for CorrelatedBrownianMotion {
    const NAME: &'static str = "CorrelatedBrownianMotion";
    const BUFFERS: usize = 2;
    type Shape = Ix2;

    fn shape(&self) -> Ix2 {
        Ix2(self.path.times.len(), self.components())
    }

    fn width(&self) -> usize {
        self.path.times.len() * self.increment.width()
    }

    fn apply(&self, normals: &[f64], out: &mut [f64]) {
        let width = self.width();
        with_scratch(width, &mut |first| {
            with_scratch(width, &mut |second| {
                let paths = out.chunks_exact_mut(self.dimension());
                for (normals, out) in normals.chunks_exact(width).zip(paths) {
                    self.one_path(normals, first, second, out);
                }
            });
        });
    }
}

impl DrawRows for CorrelatedBrownianMotion {
    fn apply_rows<const N: usize>(&self, normals: &[[f64; N]], out: &mut [[f64; N]]) {
        let (width, components) = (self.increment.width(), self.components());
        if width <= components {
            // The standard motions wait in `out`, so only those of one time need other room.
            with_scratch(width * N, &mut |scratch| {
                let motions = scratch.as_chunks_mut().0;
                vectorize_into(
                    normals,
                    out,
                    #[inline(always)]
                    |normals, out| {
                        self.standard_rows(normals, out, components);
                        for (rows, &time) in out.chunks_exact_mut(components).zip(&self.path.times)
                        {
                            motions.copy_from_slice(&rows[..width]);
                            self.rows_at(time, motions, rows);
                        }
                    },
                );
            });
        } else {
            with_scratch(normals.len() * N, &mut |scratch| {
                let motions = scratch.as_chunks_mut().0;
                vectorize_into(
                    normals,
                    out,
                    #[inline(always)]
                    |normals, out| {
                        self.standard_rows(normals, motions, width);
                        let groups =
                            out.chunks_exact_mut(components).zip(motions.chunks_exact(width));
                        for ((rows, motions), &time) in groups.zip(&self.path.times) {
                            self.rows_at(time, motions, rows);
                        }
                    },
                );
            });
        }
    }
}

constructions!(
    /// The same law, built in another order.
    CorrelatedBrownianMotion
);
draws!(CorrelatedBrownianMotion, Ix2, Ix3);
transforms!(CorrelatedBrownianMotion);
from_normals!(CorrelatedBrownianMotion);
