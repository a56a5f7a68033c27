//! The named laws against mpmath, and at extreme parameters.

use crate::cases;
use conformance::{Driver, extremes};
use dist_inverse::*;

macro_rules! conforms {
    ($($name:ident: $kind:ident $law:ident($($parameter:ident),*);)*) => {$(
        mod $name {
            use super::*;

            #[test]
            fn conforms() {
                for case in cases(stringify!($name)) {
                    let [$($parameter),*] = std::array::from_fn(|index| case.parameter(index));
                    let law = $law::new($($parameter),*).unwrap();
                    Driver::$kind(&law).reference(&case).words(1).run();
                }
            }

            #[test]
            fn refuses_or_works() {
                extremes(|[$($parameter),*]| {
                    $law::new($($parameter),*).map(|law| Driver::$kind(&law).sanity())
                });
            }
        }
    )*};
}

conforms! {
    uniform: continuous Uniform(low, high);
    exponential: continuous Exponential(rate);
    pareto: continuous Pareto(scale, shape);
    power: continuous Power(scale, shape);
    cauchy: continuous Cauchy(median, scale);
    laplace: continuous Laplace(location, scale);
    logistic: continuous Logistic(location, scale);
    weibull: continuous Weibull(scale, shape);
    rayleigh: continuous Rayleigh(scale);
    gumbel: continuous Gumbel(location, scale);
    frechet: continuous Frechet(location, scale, shape);
    triangular: continuous Triangular(min, max, mode);
    bernoulli: discrete Bernoulli(p);
    geometric: discrete Geometric(p);
}

#[test]
fn discrete_uniform_conforms() {
    for case in cases("discrete_uniform") {
        let law = DiscreteUniform::new(case.integer(0), case.integer(1)).unwrap();
        Driver::discrete(&law).reference(&case).words(1).run();
    }
}

#[test]
fn discrete_uniform_refuses_or_works() {
    let ends = [i64::MIN, i64::MIN + 1, -(1 << 32), -1, 0, 1, (1 << 32) - 2, 1 << 53, i64::MAX];
    for (low, high) in ends.iter().flat_map(|&low| ends.map(|high| (low, high))) {
        let law = DiscreteUniform::new(low, high).map(|law| Driver::discrete(&law).sanity());
        assert_eq!(law.is_ok(), low <= high);
    }
}
