use crate::{law, values};
use dist_inverse::*;
use prng::{DefaultRng, SeedableRng};
use special_fns::{exp, ln};

const INF: f64 = f64::INFINITY;

#[test]
fn closed_forms() -> Result<(), ParameterError> {
    law("uniform", &Uniform::new(-1.0, 2.5)?, 10_000);
    law("exponential", &Exponential::new(1.5)?, 10_000);
    law("pareto", &Pareto::new(1.5, 2.5)?, 2000);
    law("power", &Power::new(1.5, 2.5)?, 2000);
    law("cauchy", &Cauchy::new(-1.0, 2.5)?, 2000);
    law("laplace", &Laplace::new(-1.0, 2.5)?, 2000);
    law("logistic", &Logistic::new(-1.0, 2.5)?, 2000);
    law("weibull", &Weibull::new(1.5, 2.5)?, 2000);
    law("rayleigh", &Rayleigh::new(1.5)?, 2000);
    law("gumbel", &Gumbel::new(-1.0, 2.5)?, 2000);
    law("frechet", &Frechet::new(-1.0, 1.5, 2.5)?, 2000);
    law("triangular", &Triangular::new(-1.0, 2.5, 0.3)?, 2000);
    law("bernoulli", &Bernoulli::new(0.3)?, 2000);
    law("discrete_uniform", &DiscreteUniform::new(-3, 996)?, 2000);
    law("discrete_uniform_wide", &DiscreteUniform::new(i64::MIN, 1 << 62)?, 2000);
    law("geometric", &Geometric::new(0.03)?, 2000);
    Ok(())
}

#[test]
fn given_uniforms() -> Result<(), ParameterError> {
    let laws: [&dyn Quantile; 12] = [
        &Uniform::new(-1.0, 2.5)?,
        &Exponential::new(1.5)?,
        &Pareto::new(1.5, 2.5)?,
        &Power::new(1.5, 2.5)?,
        &Cauchy::new(-1.0, 2.5)?,
        &Laplace::new(-1.0, 2.5)?,
        &Logistic::new(-1.0, 2.5)?,
        &Weibull::new(1.5, 2.5)?,
        &Rayleigh::new(1.5)?,
        &Gumbel::new(-1.0, 2.5)?,
        &Frechet::new(-1.0, 1.5, 2.5)?,
        &Triangular::new(-1.0, 2.5, 0.3)?,
    ];
    let mut uniforms = [0.0; 200];
    prng::fill_uniform_open(&mut DefaultRng::seed_from_u64(42), &mut uniforms);
    let quantiles = |law: &&dyn Quantile| {
        let mut out = uniforms;
        law.fill_quantiles(&uniforms, &mut out).unwrap();
        out
    };
    values("closed_form_quantiles", || laws.iter().flat_map(quantiles).collect());
    Ok(())
}

#[test]
fn finite_laws() -> Result<(), ParameterError> {
    let weights: Vec<_> = (1..=300).map(|k| f64::from(k % 7) / f64::from(k * k)).collect();
    law("categorical", &Categorical::new(&weights)?, 2000);
    law("alias", &Alias::new(&weights)?, 2000);
    law("finite", &Finite::new([7u8, 3, 9], &[0.2, 0.5, 0.3])?, 500);
    law("finite_by_alias", &Finite::by_alias([7u8, 3, 9], &[0.2, 0.5, 0.3])?, 500);
    law("empirical", &Empirical::new(&weights)?, 500);
    law("tabulated", &Tabulated::new(Geometric::new(0.1)?)?, 2000);
    values("without_replacement", || {
        sample_without_replacement(&mut DefaultRng::seed_from_u64(42), &weights, 100).unwrap()
    });
    Ok(())
}

#[test]
fn own_laws() -> Result<(), ParameterError> {
    law("from_quantile", &FromQuantile::new(|u| u / (1.0 - u))?, 500);
    law("from_cdf", &FromCdf::new(|x| x / (1.0 + x), 0.0, INF)?, 100);
    let bell = FromDensity::new(|x| exp(-0.5 * x * x), -INF, INF)?;
    law("from_density", &bell, 2000);
    values("from_density_tails", || vec![bell.quantile(1e-9), bell.inverse_sf(1e-9)]);
    let rough = |x: f64| if x < 1.0 { 1.0 / x.sqrt() } else { (x - 2.0).max(0.0) };
    let settings = DensityBuilder::new(0.0, 3.0).break_points(&[1.0]).u_error(1e-6);
    law("from_rough_density", &settings.build(rough)?, 2000);
    Ok(())
}

#[test]
fn wrappers() -> Result<(), ParameterError> {
    let (logistic, exponential) = (Logistic::new(0.0, 1.0)?, Exponential::new(1.5)?);
    law("truncated", &Truncated::new(logistic, -1.0, 3.0)?, 500);
    law("truncated_tail", &Truncated::new(logistic, 30.0, 31.0)?, 500);
    law("truncated_far_tail", &Truncated::new(logistic, 2000.0, INF)?, 50);
    law("truncated_discrete", &Truncated::new(Geometric::new(0.3)?, 1, 10)?, 200);
    law("location_scale", &LocationScale::new(exponential, -1.0, 2.5)?, 500);
    law("transformed", &Transformed::new(logistic, exp, ln, exp)?, 500);
    let parts = [Either::Left(logistic), Either::Right(AnyLaw::new(exponential))];
    law("mixture", &Mixture::new(parts, &[0.3, 0.7])?, 500);
    law("map", &Map::new(exponential, |x| x * x), 500);
    let given = |scale| Rayleigh::new(scale).unwrap();
    law("compose", &Compose::new(Uniform::new(1.0, 2.0)?, given), 500);
    Ok(())
}
