//! A law gives back the parameters that it was built from, to the last bit.

use dist_inverse::*;

#[test]
fn continuous_laws() -> Result<(), ParameterError> {
    // 1/(1/49) is not 49 in floats.
    let (a, b, c) = (0.1, 49.0, 2.5);
    assert_eq!(Exponential::new(b)?.rate(), b);
    assert_eq!(Rayleigh::new(b)?.scale(), b);
    assert_eq!(Uniform::new(a, b)?.support(), (a, b));
    assert_eq!(Triangular::new(a, b, c).map(|law| (law.support(), law.mode()))?, ((a, b), c));
    assert_eq!(Cauchy::new(a, b).map(|law| (law.median(), law.scale()))?, (a, b));
    assert_eq!(Gumbel::new(a, b).map(|law| (law.location(), law.scale()))?, (a, b));
    assert_eq!(Laplace::new(a, b).map(|law| (law.location(), law.scale()))?, (a, b));
    assert_eq!(Logistic::new(a, b).map(|law| (law.location(), law.scale()))?, (a, b));
    assert_eq!(Pareto::new(a, b).map(|law| (law.scale(), law.shape()))?, (a, b));
    assert_eq!(Power::new(a, b).map(|law| (law.scale(), law.shape()))?, (a, b));
    assert_eq!(Weibull::new(a, b).map(|law| (law.scale(), law.shape()))?, (a, b));
    let frechet = Frechet::new(a, b, c)?;
    assert_eq!((frechet.location(), frechet.scale(), frechet.shape()), (a, b, c));
    Ok(())
}

#[test]
fn discrete_laws() -> Result<(), ParameterError> {
    assert_eq!(Bernoulli::new(1e-30)?.probability(), 1e-30);
    assert_eq!(Geometric::new(0.3)?.probability(), 0.3);
    assert_eq!(DiscreteUniform::new(i64::MIN, 7)?.support(), (i64::MIN, 7));
    Ok(())
}
