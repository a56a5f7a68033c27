//! What a model on lanes can draw.

use super::Draw;
use super::supply::Kind;
use dist_core::from_normals::FromNormals;
use dist_core::retry::PrivateStream;
use dist_core::{ParameterError, Point, Quantile, Sampler, check};
use dist_rejection::varying;
use lane_math::{LANES, Lanes, Mask};

impl Draw<'_> {
    /// Uniform values, strictly between 0 and 1.
    #[inline(always)]
    pub fn uniform(&mut self) -> Lanes {
        self.take(Kind::Uniform)
    }

    /// Standard normal values.
    #[inline(always)]
    pub fn normal(&mut self) -> Lanes {
        self.take(Kind::Normal)
    }

    /// Exponential values with the mean 1.
    #[inline(always)]
    pub fn exponential(&mut self) -> Lanes {
        self.take(Kind::Exponential)
    }

    /// Values of any law of numbers that has a quantile function, as every named law does. Counts
    /// become floats, and `true` becomes 1.
    ///
    /// Make the law outside the closure. If its parameters differ between lanes, scale a standard
    /// draw, or take [`gamma`](Self::gamma), [`poisson`](Self::poisson) or
    /// [`binomial`](Self::binomial).
    pub fn sample<X: Point, L: Sampler<Value = X> + Quantile<X> + ?Sized>(
        &mut self,
        law: &L,
    ) -> Lanes {
        if !self.is_by_inversion() {
            let mut values = [X::from_ordinal(0); LANES];
            law.fill(self.generator(), &mut values);
            return Lanes::from_fn(|lane| values[lane].to_f64());
        }
        let mut quantiles = [X::to_quantile(None); LANES];
        let outcome = law.fill_quantiles(self.uniform().as_array(), &mut quantiles);
        self.note(outcome);
        Lanes::from_fn(|lane| X::from_quantile(quantiles[lane]).map_or(f64::NAN, X::to_f64))
    }

    /// A value for each lane from any sampler, such as one by rejection, or of points on a sphere.
    ///
    /// On a design this takes one coordinate, as the seed of a generator. The values then have their
    /// right law, but are no more evenly spread than independent ones.
    pub fn values<S: Sampler + ?Sized>(&mut self, sampler: &S) -> [S::Value; LANES] {
        if !self.is_by_inversion() {
            return std::array::from_fn(|_| sampler.sample(self.generator()));
        }
        self.uniform().to_array().map(|u| sampler.sample(&mut PrivateStream::new([u.to_bits()])))
    }

    /// Gamma values with the scale 1, and a shape for each lane. The shape 0 gives 0.
    ///
    /// A negative or infinite shape fails its sample, even if a `select` would discard the value: a NaN
    /// in its place could pass a comparison unseen. So clamp the shape first. A NaN shape gives NaN.
    pub fn gamma(&mut self, shape: impl Into<Lanes>) -> Lanes {
        let shapes = shape.into().to_array();
        self.varying(
            ("gamma", [&shapes]),
            |rng, out| varying::fill_gamma(rng, &shapes, out),
            |uniforms, out| varying::gamma_quantiles(uniforms, &shapes, out),
        )
    }

    /// Poisson counts, with a mean for each lane.
    ///
    /// A mean that is negative or too large for the law fails its sample, as in [`gamma`](Self::gamma).
    pub fn poisson(&mut self, mean: impl Into<Lanes>) -> Lanes {
        let means = mean.into().to_array();
        self.varying(
            ("poisson", [&means]),
            |rng, out| varying::fill_poisson(rng, &means, out),
            |uniforms, out| varying::poisson_quantiles(uniforms, &means, out),
        )
    }

    /// Binomial counts, with a number of trials and a probability for each lane.
    ///
    /// A sample fails, as in [`gamma`](Self::gamma), if its trials are not a whole number within the
    /// law's limit, or its probability is not between 0 and 1.
    pub fn binomial(&mut self, trials: impl Into<Lanes>, probability: impl Into<Lanes>) -> Lanes {
        let (trials, chances) = (trials.into().to_array(), probability.into().to_array());
        self.varying(
            ("binomial", [&trials, &chances]),
            |rng, out| varying::fill_binomial(rng, &trials, &chances, out),
            |uniforms, out| varying::binomial_quantiles(uniforms, &trials, &chances, out),
        )
    }

    fn varying<const N: usize>(
        &mut self,
        (name, parameters): (&str, [&[f64; LANES]; N]),
        fill: impl FnOnce(&mut prng::DefaultRng, &mut [f64]) -> Result<(), ParameterError>,
        invert: impl FnOnce(&[f64], &mut [f64]) -> Result<(), ParameterError>,
    ) -> Lanes {
        let mut values = Lanes::default();
        let outcome = if self.is_by_inversion() {
            invert(self.uniform().as_array(), values.as_mut_array())
        } else {
            fill(self.generator(), values.as_mut_array())
        };
        self.note(outcome);
        if values.is_nan().any() {
            for lane in (0..LANES).filter(|&lane| values.as_array()[lane].is_nan()) {
                let given = parameters.map(|parameter| parameter[lane]);
                if !given.iter().any(|x| x.is_nan()) {
                    let cause =
                        || format!("`draw.{name}` got {given:?}, which is outside the law's range");
                    self.fail(Mask::from_bits(1 << lane), cause);
                }
            }
        }
        values
    }

    /// Correlated normal values: a draw of a Gaussian vector, path or copula of the crate `mvnormal`.
    /// It counts as one draw for each independent normal value that the law takes.
    ///
    /// The run fails unless `N` is the length of the law's vectors.
    ///
    /// ```
    /// use estimators::{MonteCarlo, model, statistic::Mean};
    /// use mvnormal::{MultivariateNormal, ndarray::array};
    ///
    /// let pair = MultivariateNormal::new(&array![0.0, 0.0], &array![[1.0, 0.6], [0.6, 1.0]])?;
    /// let product = model::lanes(|draw| {
    ///     let [x, y] = draw.correlated(&pair);
    ///     x * y
    /// });
    /// let covariance = MonteCarlo::new(42).samples(100_000).estimate(product, Mean)?;
    /// assert!((covariance.mean() - 0.6).abs() < 4.0 * covariance.std_error());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn correlated<const N: usize>(&mut self, law: &(impl FromNormals + ?Sized)) -> [Lanes; N] {
        let mut values = [Lanes::default(); N];
        self.fill_correlated(law, &mut values);
        values
    }

    /// Like [`correlated`](Self::correlated), into a slice. For a long one, borrow a
    /// [`Scratch`](crate::Scratch).
    pub fn fill_correlated(&mut self, law: &(impl FromNormals + ?Sized), out: &mut [Lanes]) {
        let (count, len) = (law.normal_count(), law.value_count());
        let mut rows = std::mem::take(&mut self.memory.rows);
        rows.resize(count + len, [0.0; LANES]);
        let (normals, values) = rows.split_at_mut(count);
        normals.fill_with(|| self.normal().to_array());
        let fits = check::length("Draw", "the number of correlated values", out.len(), len);
        self.note(fits.and_then(|_| law.transform_rows(normals, values)));
        out.iter_mut().zip(values).for_each(|(slot, row)| *slot = Lanes::from_array(*row));
        self.memory.rows = rows;
    }
}
