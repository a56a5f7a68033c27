//! A law gives back the parameters that it was built from, to the last bit.

use gauss::*;

#[test]
fn a_standard_deviation_whose_square_overflows() -> Result<(), ParameterError> {
    assert_eq!(Normal::new(0.1, 1e200).map(|law| (law.mean(), law.sd()))?, (Some(0.1), 1e200));
    assert_eq!(Polar::new(0.1, 1e200).map(|law| (law.mean(), law.sd()))?, (Some(0.1), 1e200));
    Ok(())
}

#[test]
fn relatives_of_the_normal() -> Result<(), ParameterError> {
    let (a, b, c) = (0.1, 49.0, -2.5);
    assert_eq!(HalfNormal::new(b)?.scale(), b);
    assert_eq!(LogNormal::new(a, b).map(|law| (law.mu(), law.sigma()))?, (a, b));
    let skewed = SkewNormal::new(a, b, c)?;
    assert_eq!((skewed.location(), skewed.scale(), skewed.shape()), (a, b, c));
    for sd in [0.0, 2.0] {
        let cut = TruncatedNormal::new(a, sd, c, b)?;
        assert_eq!((cut.parent(), cut.bounds()), (Normal::new(a, sd)?, (c, b)));
    }
    Ok(())
}
