//! Gaussian processes.

use crate::input::{self, MAX_DIMENSION, argument};
use crate::{Error, Factorization, MultivariateNormal, memory};
use dist_core::check;
use ndarray::{Array1, Array2, ArrayView1, AsArray};
use std::fmt;

const NAME: &str = "GaussianProcess";

/// A Gaussian process over points of any type `P`, from its covariance kernel `K` and its mean `M`,
/// and given any observations.
///
/// ```
/// use mvnormal::GaussianProcess;
/// use prng::{DefaultRng, SeedableRng};
///
/// let prior = GaussianProcess::new(|s: f64, t: f64| special_fns::exp(-0.5 * (s - t) * (s - t)));
/// let posterior = prior.with_observations(&[1.0, 3.0], &[0.5, -1.0], 0.0)?;
/// let law = posterior.at(&[1.0, 2.0, 9.0])?;
/// assert!(law.sd()[0] == 0.0 && law.sd()[2] > 0.99);
///
/// let curve = law.sample(&mut DefaultRng::seed_from_u64(1));
/// assert!((curve[0] - 0.5).abs() < 1e-12);
/// # Ok::<(), mvnormal::Error>(())
/// ```
///
/// A smooth kernel on close points gives a matrix that is singular to rounding. It is accepted as it
/// is: no jitter is added. Values are only as portable as the closures; `f64::exp` differs between
/// platforms, and `special_fns::exp` does not.
#[derive(Clone)]
pub struct GaussianProcess<P, K, M = fn(P) -> f64> {
    kernel: K,
    mean: M,
    observations: Vec<Observation<P>>,
}

#[derive(Clone, Copy, Debug)]
struct Observation<P> {
    point: P,
    value: f64,
    noise_variance: f64,
}

impl<P: Copy, K: Fn(P, P) -> f64> GaussianProcess<P, K> {
    /// The process with mean 0 whose values at `s` and `t` have the covariance `kernel(s, t)`.
    pub fn new(kernel: K) -> Self {
        Self { kernel, mean: |_| 0.0, observations: Vec::new() }
    }
}

impl<P: Copy, K: Fn(P, P) -> f64, M: Fn(P) -> f64> GaussianProcess<P, K, M> {
    /// The process with this mean before any observation.
    #[must_use]
    pub fn with_mean<N: Fn(P) -> f64>(self, mean: N) -> GaussianProcess<P, K, N> {
        GaussianProcess { kernel: self.kernel, mean, observations: self.observations }
    }

    /// The process given also that `values` were seen at `points`, each with independent normal
    /// noise of standard deviation `noise_sd`, which may be 0.
    ///
    /// # Errors
    /// If the lengths differ, the observations would number [`MAX_DIMENSION`] or more, a value is
    /// not finite, or `noise_sd` is negative or has no finite square.
    pub fn with_observations<'a, 'b>(
        mut self,
        points: impl AsArray<'a, P>,
        values: impl AsArray<'b, f64>,
        noise_sd: f64,
    ) -> Result<Self, Error>
    where
        P: 'a,
    {
        let points = points.into();
        self.check_room(points.len(), 0, 1)?;
        let values = argument(NAME, "values").vector(values.into(), points.len(), check::finite)?;
        let noise_variance = input::sd(NAME, "noise_sd", noise_sd)? * noise_sd;
        let observation = |(&point, value)| Observation { point, value, noise_variance };
        self.observations.extend(points.iter().zip(values).map(observation));
        Ok(self)
    }

    /// The joint law of the process at `points`, without noise. It takes O(n³) time, where n counts
    /// these points and the observations.
    ///
    /// # Errors
    /// If there are no points, n exceeds [`MAX_DIMENSION`], a mean or the kernel is not finite, the
    /// kernel is not symmetric and positive semidefinite, or observations without noise contradict
    /// each other under this kernel. An index in the error counts the observations first. Also if
    /// the memory cannot be had: that is 12·n² bytes, and up to 28·n² for a singular matrix.
    pub fn at<'a>(&self, points: impl AsArray<'a, P>) -> Result<MultivariateNormal, Error>
    where
        P: 'a,
    {
        let points = points.into();
        self.check_room(points.len(), 1, 0)?;
        let seen = &self.observations;
        let count = seen.len() + points.len();
        memory::check(NAME, &[(count, count), memory::triangle(count)])?;
        let all: Vec<P> =
            seen.iter().map(|seen| seen.point).chain(points.iter().copied()).collect();
        let mean = Array1::from_iter(all.iter().map(|&point| (self.mean)(point)));
        let mean = argument(NAME, "mean").vector(mean.view(), all.len(), check::finite)?;
        let mut covariance =
            Array2::from_shape_fn([all.len(); 2], |(i, j)| (self.kernel)(all[i], all[j]));
        for (i, observation) in seen.iter().enumerate() {
            covariance[(i, i)] += observation.noise_variance;
        }
        let (kernel, method) = (argument(NAME, "kernel"), Factorization::Cholesky);
        let joint = MultivariateNormal::from_matrix(kernel, mean, covariance.view(), method)?;
        drop(covariance);
        if seen.is_empty() {
            return Ok(joint);
        }
        let (coordinates, values): (Vec<_>, Vec<_>) =
            seen.iter().map(|seen| seen.value).enumerate().unzip();
        joint.given(argument(NAME, "values"), &coordinates, ArrayView1::from(&values))
    }

    /// Passes at least `least` points that fit beside the observations, with `spare` left over.
    fn check_room(&self, count: usize, least: usize, spare: usize) -> Result<usize, Error> {
        let most = MAX_DIMENSION - spare - self.observations.len();
        Ok(check::within(NAME, "points.len()", count, least, most)?)
    }
}

impl<P: fmt::Debug, K, M> fmt::Debug for GaussianProcess<P, K, M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct(NAME).field("observations", &self.observations).finish_non_exhaustive()
    }
}
