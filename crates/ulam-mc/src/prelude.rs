//! What most programs need, for `use ulam::prelude::*`: runs, models, statistics, lanes, the named
//! laws with their traits, and the default generator.

pub use crate::gaussian::{
    BrownianBridge, BrownianMotion, Construction, CorrelatedBrownianMotion, GaussianCopula,
    GaussianProcess, GeometricBrownianMotion, MultivariateNormal, MultivariateT, OrnsteinUhlenbeck,
};
pub use crate::lanes::{Compare, Condition, Draw, Dual, LANES, Lanes, Mask, Real, Table, look_up};
pub use crate::laws::{
    Alias, Bernoulli, Beta, Binomial, Categorical, Cauchy, ChiSquared, Dirichlet, DiscreteUniform,
    Empirical, Erlang, Exponential, Finite, FisherF, Frechet, FromCdf, FromDensity, FromQuantile,
    Gamma, Geometric, Gumbel, HalfNormal, Hypergeometric, InverseGaussian, Laplace, LocationScale,
    LogNormal, Logistic, Mixture, Multinomial, NegativeBinomial, Normal, Pareto, Poisson, Power,
    Rayleigh, SkewNormal, StudentT, Tabulated, Transformed, Triangular, Truncated, TruncatedNormal,
    Uniform, UnitBall, UnitSimplex, UnitSphere, Weibull, Zipf,
};
pub use crate::laws::{Cdf, Density, Mass, Moments, Quantile, Sampler, Support};
pub use crate::processes::{
    Average, CompoundPoisson, CoxIngersollRoss, Equation, FirstPassage, GeometricBrownianProcess,
    Grid, Heston, Last, LastState, Maximum, Merton, Minimum, OrnsteinUhlenbeckProcess, Parameter,
    PathModel, Paths, Survival, TimeAverage, VarianceGamma,
};
pub use crate::random::{DefaultRng, Rng, Seed, SeedableRng, uniform};
pub use crate::statistic::*;
pub use crate::{
    Cancellation, Design, Domain, Error, Estimate, MonteCarlo, Scratch, StopReason, Warning,
    impl_state, lanes, model, statistic,
};
