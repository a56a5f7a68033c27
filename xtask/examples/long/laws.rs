//! The laws that are tested, at parameters that reach each of their methods.

use crate::Run;
use anyhow::Result;
use dist_inverse::*;
use dist_rejection::*;
use gauss::*;
use std::f64::consts::PI;

const INF: f64 = f64::INFINITY;

/// Tests each law under the name of its constructor's call.
macro_rules! laws {
    ($run:expr; $($law:ident $(($($parameter:expr),*))+;)*) => {$($(
        let parameters = [$(stringify!($parameter).replace("INF", "∞")),*].join(", ");
        $run.law(&format!("{}({parameters})", stringify!($law)), $law::new($($parameter),*)?)?;
    )+)*};
}

pub(crate) fn test_all(run: &mut Run) -> Result<()> {
    let marks = [-6.5, -6.0, -5.0, -4.0, 4.0, 5.0, 6.0, 6.5];
    run.longest("Normal(0, 1)", Normal::standard(), &marks)?;
    run.longest("Exponential(1)", Exponential::new(1.0)?, &[1e-9, 1e-6, 10.0, 15.0, 20.0, 23.0])?;
    by_inversion(run)?;
    own_laws(run)?;
    by_rejection(run)?;
    generic(run)?;
    normals(run)?;
    controls(run)
}

fn by_inversion(run: &mut Run) -> Result<()> {
    run.section("dist-inverse: 10⁸ draws each");
    laws! { run;
        Uniform(-1.0, 3.0);
        Pareto(1.0, 1.5);
        Power(1.0, 2.0);
        Cauchy(0.0, 1.0);
        Laplace(0.0, 1.0);
        Logistic(0.0, 1.0);
        Weibull(1.0, 0.7);
        Rayleigh(1.0);
        Gumbel(0.0, 1.0);
        Frechet(0.0, 1.0, 3.0);
        Triangular(0.0, 4.0, 1.0);
        Bernoulli(0.001);
        DiscreteUniform(-5, 94)(0, 6_000_000_000);
        Geometric(0.3)(1e-9);
    }
    let weights: Vec<_> = (1..=1000).map(|k| 1.0 / f64::from(k * k)).collect();
    let categorical = Categorical::new(&weights)?;
    run.law("Categorical, 1,000 weights 1/k²", categorical.clone())?;
    run.law("Alias, the same weights", Alias::new(&weights)?)?;
    let values = Finite::new(Vec::from_iter(0..weights.len()), &weights)?;
    run.sampler("Finite, the same weights", values, &categorical)?;
    run.law(
        "Empirical, 500 squares",
        Empirical::new(&Vec::from_iter((0..500u64).map(|k| k * k)))?,
    )?;
    run.law("Tabulated Poisson(30)", Tabulated::new(Poisson::new(30.0)?)?)
}

fn own_laws(run: &mut Run) -> Result<()> {
    run.section("dist-inverse, one's own laws and wrappers: 10⁸ draws each");
    let (unit, ramp) = (Uniform::new(0.0, 1.0)?, Power::new(1.0, 2.0)?);
    let (normal, exponential) = (Normal::standard(), Exponential::new(1.0)?);
    run.sampler("FromQuantile, √u", FromQuantile::new(f64::sqrt)?, &ramp)?;
    run.sampler("FromCdf, x²", FromCdf::new(|x| x * x, 0.0, 1.0)?, &ramp)?;
    let bell = FromDensity::new(|x| special_fns::exp(-0.5 * x * x), -INF, INF)?;
    run.sampler("FromDensity, normal", bell, &normal)?;

    run.law("Truncated Exponential(1) on [30, 33]", Truncated::new(exponential, 30.0, 33.0)?)?;
    run.law("Truncated Geometric(0.1) on [3, 80]", Truncated::new(Geometric::new(0.1)?, 3, 80)?)?;
    let moved = LocationScale::new(normal, 3.0, 2.0)?;
    run.sampler("LocationScale, 3 + 2·Normal(0, 1)", moved, &Normal::new(3.0, 2.0)?)?;
    let reciprocal = Transformed::new(unit, |x| 1.0 / x, |y| 1.0 / y, |x| -1.0 / (x * x))?;
    run.sampler("Transformed, 1/Uniform(0, 1)", reciprocal, &Pareto::new(1.0, 1.0)?)?;
    let parts = [AnyLaw::new(normal), AnyLaw::new(exponential)];
    run.law("Mixture, 3 Normal(0, 1) to 1 Exponential(1)", Mixture::new(parts, &[3.0, 1.0])?)?;
    let arrivals = Compose::new(exponential, |mean| Poisson::new(mean).expect("a small mean"));
    run.sampler("Compose, Poisson with an exponential mean", arrivals, &Geometric::new(0.5)?)
}

fn by_rejection(run: &mut Run) -> Result<()> {
    run.section("dist-rejection: 10⁸ draws each");
    laws! { run;
        Gamma(0.05, 1.0)(0.3, 1.0)(0.5, 1.0)(1.0, 1.0)(1.01, 1.0)(2.5, 1.0)(1001.0, 1.0)(1e15, 1.0);
        Erlang(3, 1.0)(17, 1.0);
        ChiSquared(7.0);
        Beta(2.0, 5.0)(0.3, 0.7);
        StudentT(0.5)(5.0);
        FisherF(0.7, 3.0)(5.0, 20.0);
        InverseGaussian(1.0, 3.0)(1.0, 1e-6);
        Poisson(0.5)(5.9)(6.0)(30.0)(1e6)(1e15);
        Binomial(10, 0.3)(40, 0.9)(24, 0.5)(100, 0.3)(1_000_000_000_000_000, 0.3);
        NegativeBinomial(5.0, 0.4)(2.0, 0.1)(0.3, 0.02);
        Hypergeometric(52, 13, 5)(1000, 300, 100)(1000, 600, 700);
        Zipf(10, 2.0)(1_000_000, 1.2)(1_000_000_000_000, 0.5);
    }
    for alpha in [[2.0, 3.0, 4.0], [0.3, 3.0, 0.4]] {
        let law = Dirichlet::new(&alpha)?;
        run.vectors(
            &format!("Dirichlet({alpha:?}), first and last share"),
            |rng, out| law.sample_into(rng, out),
            |[first, _, last]| first + last,
            &Beta::new(alpha[0] + alpha[2], alpha[1])?,
        )?;
    }
    let law = Multinomial::new(40, &[3.0, 2.0, 5.0])?;
    run.vectors(
        "Multinomial(40, [3, 2, 5]), second count",
        |rng, out| law.sample_into(rng, out),
        |[_, second, _]| second,
        &Binomial::new(40, 0.2)?,
    )
}

fn generic(run: &mut Run) -> Result<()> {
    run.section("dist-rejection, generic samplers and shapes: 10⁸ draws each");
    let (unit, normal) = (Uniform::new(0.0, 1.0)?, Normal::standard());
    let ramp = Rejection::new(|x| 2.0 * x, unit, |_| 1.0, 2.0)?;
    run.sampler("Rejection, 2x under a uniform", ramp, &Power::new(1.0, 2.0)?)?;
    let bell = TransformedDensityRejection::from_ln(|x| -0.5 * x * x, -INF, INF)?;
    run.sampler("TransformedDensityRejection, normal", bell, &normal)?;
    let heavy = TransformedDensityRejection::new(|x| 1.0 / (PI * (1.0 + x * x)), -INF, INF)?;
    run.sampler("TransformedDensityRejection, Cauchy", heavy, &Cauchy::new(0.0, 1.0)?)?;

    let disc = UniformDomain::new([(-1.0, 1.0); 2], |[x, y]| x * x + y * y <= 1.0)?;
    let square = Map::new(disc, |[x, y]: [f64; 2]| x * x + y * y);
    run.sampler("UniformDomain, disc, squared radius", square, &unit)?;

    let (sphere, ball, simplex) = (UnitSphere::new(3)?, UnitBall::new(3)?, UnitSimplex::new(3)?);
    run.vectors(
        "UnitSphere(3), height along (1, 2, −2)",
        |rng, out| sphere.sample_into(rng, out),
        |[x, y, z]| (x + 2.0 * y - 2.0 * z) / 3.0,
        &Uniform::new(-1.0, 1.0)?,
    )?;
    let disc = UnitBall::new(2)?;
    run.vectors(
        "UnitBall(2), first coordinate",
        |rng, out| disc.sample_into(rng, out),
        |[x, _]| 0.5 * (1.0 + x),
        &Beta::new(1.5, 1.5)?,
    )?;
    run.vectors(
        "UnitBall(3), squared radius",
        |rng, out| ball.sample_into(rng, out),
        |[x, y, z]| x * x + y * y + z * z,
        &Power::new(1.0, 1.5)?,
    )?;
    run.vectors(
        "UnitSimplex(3), last coordinate",
        |rng, out| simplex.sample_into(rng, out),
        |[_, _, last]| last,
        &Beta::new(1.0, 2.0)?,
    )
}

fn normals(run: &mut Run) -> Result<()> {
    run.section("gauss: 10⁸ draws each");
    laws! { run;
        BoxMuller(0.0, 1.0);
        Polar(0.0, 1.0);
        Inversion(0.0, 1.0);
        CauchyRejection(0.0, 1.0);
        LogNormal(0.0, 1.0);
        HalfNormal(1.0);
        SkewNormal(0.0, 1.0, 4.0);
        TruncatedNormal(0.0, 1.0, -1.0, 2.0)(0.0, 1.0, -3.0, INF)(0.0, 1.0, 2.0, INF);
        TruncatedNormal(0.0, 1.0, 10.0, 11.0)(0.0, 1.0, 38.0, INF)(0.0, 1.0, 0.0, 1e-6);
    }
    Ok(())
}

fn controls(run: &mut Run) -> Result<()> {
    run.section("Samplers that are wrong on purpose: 10⁸ draws each");
    run.controls = true;
    let normal = Normal::standard();
    run.sampler("Normal(0, 1.002) as Normal(0, 1)", Normal::new(0.0, 1.002)?, &normal)?;
    run.sampler("Normal(0, 1) held to ±5", Map::new(normal, |z: f64| z.clamp(-5.0, 5.0)), &normal)
}
