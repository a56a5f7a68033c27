//! A constructor refuses its arguments, or its law then works.

use crate::support::*;
use conformance::{EXTREME_FLOATS, Stuck};
use mvnormal::*;
use ndarray::array;
use prng::Rng;

/// Calls `check` with seeded combinations of extreme floats. It says whether they were accepted.
fn combinations<const N: usize>(count: usize, check: impl Fn([f64; N]) -> Result<bool, Error>) {
    let (mut rng, mut accepted) = (rng(1), 0);
    for _ in 0..count {
        let values =
            [(); N].map(|()| EXTREME_FLOATS[rng.next_u32() as usize % EXTREME_FLOATS.len()]);
        if let Ok(works) = check(values) {
            assert!(works && values.iter().all(|x| x.is_finite()), "{values:?}");
            accepted += 1;
        }
    }
    assert!(accepted > count / 100);
}

macro_rules! finite {
    ($law:expr) => {{
        let law = $law;
        let stuck = [0, u64::MAX].map(|word| law.sample_n(&mut Stuck(word), 1));
        stuck.iter().flatten().chain(&law.sample_n(&mut rng(2), 9)).all(|x| x.is_finite())
    }};
}

fn works(law: &MultivariateNormal) -> bool {
    let x = law.sample(&mut rng(3));
    let last = law.dimension() - 1;
    finite!(law)
        && law.ln_pdf(law.mean()).unwrap().is_finite()
        && law.ln_pdf(&x).unwrap().is_finite()
        && !law.covariance().iter().any(|x| x.is_nan())
        && law.marginal(&[last]).map_or(true, |law| finite!(law))
        && law.conditional(&[last], &[x[last]]).map_or(true, |law| finite!(law))
}

#[test]
fn vectors() {
    combinations(3000, |[mean, a, b, correlation]| {
        let between = correlation * (a.abs().sqrt() * b.abs().sqrt());
        let matrix = array![[a, between], [between, b]];
        let mut all =
            MultivariateNormal::from_precision(&[mean; 2], &matrix).map_or(true, |law| works(&law));
        for method in METHODS {
            let law = MultivariateNormal::with_factorization(&[mean; 2], &matrix, method)?;
            all &= works(&law);
            if [a, b].iter().all(|&x| x == 0.0 || (1e-290..=1e290).contains(&x)) {
                assert_covariance(&law.covariance(), &matrix, 1e-14);
            }
        }
        Ok(all)
    });
    combinations(3000, |[mean, a, b, c]| {
        Ok(works(&MultivariateNormal::from_factor(&[mean; 2], &[[a, b], [c, a]])?))
    });
    combinations(1000, |[mean, a, b]| {
        Ok(works(&MultivariateNormal::from_diagonal(&[mean; 2], &[a, b])?))
    });
    combinations(2000, |[a, b, c]| {
        Ok(works(&MultivariateNormal::from_correlation(&[0.0; 2], &[a, b], &[[1.0, c], [c, 1.0]])?))
    });
    combinations(2000, |[a, b, c]| {
        let law = MultivariateNormal::new(&[1.0, a], &[[2.0, 1.0], [1.0, 2.0]])?;
        Ok(works(&law.affine(&[[b, c], [c, 1.0]], &[a, 0.0])?))
    });
    combinations(2000, |[location, scale, freedom]| {
        let law = MultivariateT::new(&[location], &[[scale]], freedom)?;
        Ok(finite!(&law) && law.ln_pdf(&law.sample(&mut rng(4)))?.is_finite())
    });
}

#[test]
fn paths() {
    for how in [Construction::Increments, Construction::Bridge] {
        combinations(5000, |[s, t, a, b, c]| {
            Ok(finite!(BrownianMotion::new(&[s, t], a, b, c)?.with_construction(how)))
        });
        combinations(5000, |[s, t, a, b, c]| {
            let bridge = BrownianBridge::new(&[s, t], a, b, c)?.with_construction(how);
            Ok(finite!(&bridge) && bridge.sample(&mut rng(5))[1] == b)
        });
        combinations(5000, |[s, t, a, b, c]| {
            Ok(finite!(GeometricBrownianMotion::new(&[s, t], a, b, c)?.with_construction(how)))
        });
        combinations(5000, |[s, t, a, b, c]| {
            let increment = MultivariateNormal::new(&[b], &[[c]])?;
            Ok(finite!(
                CorrelatedBrownianMotion::new(&[s, t], &[a], increment)?.with_construction(how)
            ))
        });
    }
    combinations(9000, |[s, t, a, b, c, d]| {
        Ok(finite!(OrnsteinUhlenbeck::new(&[s, t], a, b, c, d)?))
    });
    combinations(5000, |[s, t, a, b, c]| {
        Ok(finite!(OrnsteinUhlenbeck::stationary(&[s, t], a, b, c)?))
    });
}
