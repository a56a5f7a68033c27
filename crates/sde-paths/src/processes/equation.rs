//! A user's own equation, by Euler's scheme.

use super::shared::{COMPOUND_DRAWS, compound};
use crate::number::Parameter;
use crate::process::{Continuous, Noise, Process, sealed::Sealed};
use dist_core::{ParameterError, Sampler, check};
use estimators::lanes::{Draw, Lanes};
use mvnormal::MultivariateNormal;
use mvnormal::ndarray::aview2;

const NAME: &str = "Equation";

/// A stochastic differential equation of your own, in Itô's sense: dX = a(t, X)·dt + b(t, X)·dW, with
/// `D` components and `M` Brownian motions.
///
/// It is stepped by Euler's scheme, whose bias falls as the length of a step and whose paths converge as
/// its root. [`milstein`](Self::milstein) makes them converge faster. Every step is checked, and a path
/// that blows up ends the run with its sample and step.
///
/// ```
/// use sde_paths::estimators::{MonteCarlo, statistic::Mean};
/// use sde_paths::{Equation, Grid, LastState, PathModel, Paths};
///
/// // Two prices with the volatilities 20% and 30%, and the correlation ½.
/// let prices = Equation::vector([1.0, 1.0], |_, _| [0.0.into(); 2], |_, [x, y], [v, w]| {
///     [0.2 * x * v, 0.3 * y * w]
/// });
/// let prices = prices.correlation([[1.0, 0.5], [0.5, 1.0]])?;
/// let product = Paths::new(prices, Grid::even(1.0, 50)?)?.observe(LastState).payoff(|[x, y]| x * y);
/// let mean = MonteCarlo::new(42).samples(20_000).estimate(product.model(), Mean)?;
/// assert!((mean.mean() - 1.030455).abs() < 4.0 * mean.std_error());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy)]
#[must_use = "an equation does nothing until it is given to `Paths`"]
pub struct Equation<T, const D: usize, const M: usize, A, B, J = NoJumps> {
    start: [T; D],
    drift: A,
    diffusion: B,
    /// Turns independent increments into correlated ones.
    factor: Option<[[f64; M]; M]>,
    jumps: J,
}

/// The jumps of an [`Equation`] that has none.
#[derive(Clone, Copy, Debug)]
pub struct NoJumps;

/// The jumps that [`Equation::jumps`] adds.
#[derive(Clone, Copy)]
pub struct Jumps<L, C> {
    rate: f64,
    sizes: L,
    coefficient: C,
}

impl<T: Parameter> Equation<T, 1, 1, (), ()> {
    /// One component, driven by one Brownian motion. `drift(t, x)` is a, and `diffusion(t, x)` is b.
    #[expect(clippy::type_complexity, reason = "closures have no names")]
    pub fn scalar(
        start: T,
        drift: impl Fn(f64, T::Number) -> T::Number + Sync + Clone,
        diffusion: impl Fn(f64, T::Number) -> T::Number + Sync + Clone,
    ) -> Equation<
        T,
        1,
        1,
        impl Fn(f64, [T::Number; 1]) -> [T::Number; 1] + Sync + Clone,
        impl Fn(f64, [T::Number; 1], [Lanes; 1]) -> [T::Number; 1] + Sync + Clone,
    > {
        Equation::vector(
            [start],
            #[inline(always)]
            move |time, [x]| [drift(time, x)],
            #[inline(always)]
            move |time, [x], [dw]: [Lanes; 1]| [diffusion(time, x) * dw],
        )
    }
}

impl<T: Parameter, const D: usize, const M: usize, A, B> Equation<T, D, M, A, B>
where
    A: Fn(f64, [T::Number; D]) -> [T::Number; D] + Sync,
    B: Fn(f64, [T::Number; D], [Lanes; M]) -> [T::Number; D] + Sync,
{
    /// Several components. `drift(t, x)` is a. `diffusion(t, x, dw)` is the product b·dW, **which must
    /// be linear in `dw`**, so that a diagonal or a sparse b costs only its own terms.
    pub fn vector(start: [T; D], drift: A, diffusion: B) -> Self {
        Self { start, drift, diffusion, factor: None, jumps: NoJumps }
    }

    /// Adds c(t, X)·dJ, where J jumps at this mean rate, by values of `sizes`. The jumps of one step
    /// are added up, and take the coefficient at its beginning.
    pub fn jumps<L, C>(
        self,
        rate: f64,
        sizes: L,
        coefficient: C,
    ) -> Equation<T, D, M, A, B, Jumps<L, C>>
    where
        L: Sampler<Value = f64> + Sync,
        C: Fn(f64, [T::Number; D]) -> [T::Number; D] + Sync,
    {
        let Self { start, drift, diffusion, factor, .. } = self;
        Equation { start, drift, diffusion, factor, jumps: Jumps { rate, sizes, coefficient } }
    }
}

impl<T: Parameter, const D: usize, const M: usize, A, B, J> Equation<T, D, M, A, B, J>
where
    B: Fn(f64, [T::Number; D], [Lanes; M]) -> [T::Number; D],
{
    /// Sets the correlations of the Brownian motions, which are independent by default.
    ///
    /// # Errors
    /// Unless the matrix is symmetric and positive semi-definite, with ones on its diagonal and all
    /// entries from −1 to 1.
    pub fn correlation(self, matrix: [[f64; M]; M]) -> Result<Self, mvnormal::Error> {
        let law =
            MultivariateNormal::from_correlation(&[0.0; M][..], &[1.0; M][..], aview2(&matrix))?;
        // A singular matrix has a factor with fewer columns.
        let (found, mut factor) = (law.factor(), [[0.0; M]; M]);
        found.indexed_iter().for_each(|((row, column), &entry)| factor[row][column] = entry);
        Ok(Self { factor: Some(factor), ..self })
    }

    /// b·dW, for increments of the independent motions.
    #[inline(always)]
    pub(super) fn shock(
        &self,
        time: f64,
        state: [T::Number; D],
        mut increments: [Lanes; M],
    ) -> [T::Number; D] {
        if let Some(factor) = &self.factor {
            let independent = std::mem::replace(&mut increments, [Lanes::default(); M]);
            for (sum, row) in increments.iter_mut().zip(factor) {
                for (&entry, &increment) in row.iter().zip(&independent) {
                    *sum += entry * increment;
                }
            }
        }
        (self.diffusion)(time, state, increments)
    }

    /// The same for this increment of one motion alone.
    #[inline(always)]
    pub(super) fn shock_of(
        &self,
        motion: usize,
        increment: f64,
        time: f64,
        state: [T::Number; D],
    ) -> [T::Number; D] {
        let mut increments = [Lanes::default(); M];
        increments[motion] = increment.into();
        self.shock(time, state, increments)
    }
}

/// What jumps add to a step.
#[doc(hidden)]
pub trait JumpTerm<N, const D: usize>: Sync {
    const DRAWS: usize;

    fn rate(&self) -> f64;
    fn draw(&self, length: f64, draw: &mut Draw<'_>) -> Lanes;
    fn add(&self, time: f64, before: [N; D], sum: Lanes, state: &mut [N; D]);
}

impl<N, const D: usize> JumpTerm<N, D> for NoJumps {
    const DRAWS: usize = 0;

    fn rate(&self) -> f64 {
        0.0
    }

    #[inline(always)]
    fn draw(&self, _: f64, _: &mut Draw<'_>) -> Lanes {
        Lanes::default()
    }

    #[inline(always)]
    fn add(&self, _: f64, _: [N; D], _: Lanes, _: &mut [N; D]) {}
}

impl<N: crate::Number, const D: usize, L, C> JumpTerm<N, D> for Jumps<L, C>
where
    L: Sampler<Value = f64> + Sync,
    C: Fn(f64, [N; D]) -> [N; D] + Sync,
{
    const DRAWS: usize = COMPOUND_DRAWS;

    fn rate(&self) -> f64 {
        self.rate
    }

    #[inline(always)]
    fn draw(&self, length: f64, draw: &mut Draw<'_>) -> Lanes {
        compound(self.rate * length, &self.sizes, draw)
    }

    #[inline(always)]
    fn add(&self, time: f64, before: [N; D], sum: Lanes, state: &mut [N; D]) {
        for (x, &coefficient) in state.iter_mut().zip(&(self.coefficient)(time, before)) {
            *x += coefficient * sum;
        }
    }
}

impl<T, const D: usize, const M: usize, A, B, J> Sealed for Equation<T, D, M, A, B, J> {}

impl<T: Parameter, const D: usize, const M: usize, A, B, J> Process for Equation<T, D, M, A, B, J>
where
    A: Fn(f64, [T::Number; D]) -> [T::Number; D] + Sync,
    B: Fn(f64, [T::Number; D], [Lanes; M]) -> [T::Number; D] + Sync,
    J: JumpTerm<T::Number, D>,
{
    type Number = T::Number;
    type State = [T::Number; D];
    type Normals = [Lanes; M];
    /// Its length, and the root of that.
    type Step = [f64; 2];
    const OTHER_DRAWS: usize = J::DRAWS;
    const IS_EXACT: bool = false;
    const CAN_BLOW_UP: bool = true;

    fn check(&self) -> Result<(), ParameterError> {
        check::that(D > 0, NAME, "start.len()", D, "at least 1")?;
        for (index, start) in self.start.iter().enumerate() {
            check::finite(NAME, "start", start.plain()).map_err(|error| error.at(index))?;
        }
        check::non_negative(NAME, "the rate of jumps", self.jumps.rate())?;
        // What the closure gives without noise would be added at every step, however short.
        for still in self.shock(0.0, self.start(), [Lanes::default(); M]) {
            let still = crate::Number::value(&still).as_array()[0];
            let rule = "0: it must be the product of b and dw";
            check::that(!(still.abs() > 0.0), NAME, "the diffusion for dw = 0", still, rule)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn start(&self) -> Self::State {
        self.start.map(T::number)
    }

    #[inline(always)]
    fn step(&self, length: f64) -> [f64; 2] {
        [length, length.sqrt()]
    }

    #[inline(always)]
    fn jumps(&self, step: &[f64; 2], draw: &mut Draw<'_>) -> Lanes {
        self.jumps.draw(step[0], draw)
    }

    #[inline(always)]
    fn advance(
        &self,
        state: &mut Self::State,
        &[length, root]: &[f64; 2],
        noise: &Noise<[Lanes; M]>,
        _: &mut Draw<'_>,
    ) {
        let (before, mut increments) = (*state, noise.normals);
        for increment in &mut increments {
            *increment *= root;
        }
        let (drift, shock) =
            ((self.drift)(noise.time, before), self.shock(noise.time, before, increments));
        for (index, x) in state.iter_mut().enumerate() {
            *x += drift[index] * length + shock[index];
        }
        self.jumps.add(noise.time, before, noise.jumps, state);
    }
}

impl<T: Parameter, const D: usize, const M: usize, A, B> Continuous for Equation<T, D, M, A, B>
where
    A: Fn(f64, [T::Number; D]) -> [T::Number; D] + Sync,
    B: Fn(f64, [T::Number; D], [Lanes; M]) -> [T::Number; D] + Sync,
{
    #[inline(always)]
    fn variance(&self, state: &Self::State, step: &[f64; 2], time: f64) -> T::Number {
        let mut variance = T::Number::default();
        for motion in 0..M {
            let part = self.shock_of(motion, step[1], time, *state)[0];
            variance += part * part;
        }
        variance
    }
}

impl<T, const D: usize, const M: usize, A, B, J> std::fmt::Debug for Equation<T, D, M, A, B, J> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct(NAME).field("components", &D).field("motions", &M).finish_non_exhaustive()
    }
}

impl<L, C> std::fmt::Debug for Jumps<L, C> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Jumps").field("rate", &self.rate).finish_non_exhaustive()
    }
}
