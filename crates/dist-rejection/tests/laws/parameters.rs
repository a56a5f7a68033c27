//! A law gives back the parameters that it was built from, to the last bit.

use dist_rejection::*;

#[test]
fn continuous_laws() -> Result<(), ParameterError> {
    // 1/(1/49) is not 49 in floats.
    let (a, b) = (0.3, 49.0);
    assert_eq!(Gamma::new(a, b).map(|law| (law.shape(), law.scale()))?, (a, b));
    assert_eq!(Erlang::new(3, 4.0).map(|law| (law.shape(), law.scale()))?, (3, 0.25));
    assert_eq!(ChiSquared::new(a)?.freedom(), a);
    assert_eq!(StudentT::new(b)?.freedom(), b);
    for (a, b) in [(a, b), (b, a)] {
        assert_eq!(Beta::new(a, b)?.shapes(), (a, b));
        assert_eq!(FisherF::new(a, b)?.freedoms(), (a, b));
        assert_eq!(InverseGaussian::new(a, b).map(|law| (law.mean(), law.shape()))?, (Some(a), b));
    }
    Ok(())
}

/// These laws work on the mirror image when that is the smaller one.
#[test]
fn counts_on_either_side_of_a_half() -> Result<(), ParameterError> {
    for p in [0.1, 0.7] {
        assert_eq!(Binomial::new(49, p).map(|law| (law.trials(), law.probability()))?, (49, p));
        let waiting = NegativeBinomial::new(2.5, p)?;
        assert_eq!((waiting.successes(), waiting.probability()), (2.5, p));
    }
    for (marked, draws) in [(4, 13), (13, 4), (48, 13), (4, 39), (48, 39)] {
        let law = Hypergeometric::new(52, marked, draws)?;
        assert_eq!((law.population(), law.marked(), law.draws()), (52, marked, draws));
    }
    assert_eq!(Poisson::new(0.3)?.mean(), Some(0.3));
    assert_eq!(Zipf::new(49, 0.3).map(|law| (law.ranks(), law.exponent()))?, (49, 0.3));
    Ok(())
}
