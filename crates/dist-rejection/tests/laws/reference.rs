//! Every law through the conformance driver, at parameters that reach each of its methods.

use conformance::Driver;
use dist_rejection::*;

macro_rules! laws {
    ($($name:ident: $kind:ident, $words:expr, |$case:ident| $law:expr;)*) => {$(
        #[test]
        fn $name() {
            for $case in conformance::cases(include_str!("../reference/laws.txt"), stringify!($name)) {
                let law = $law.unwrap();
                Driver::$kind(&law).reference(&$case).tolerance(1e-12).words($words(&law)).run();
            }
        }
    )*};
}

laws! {
    gamma: continuous, |_| 2, |c| Gamma::new(c.parameter(0), c.parameter(1));
    chi_squared: continuous, |_| 2, |c| ChiSquared::new(c.parameter(0));
    erlang: continuous, |law: &Erlang| law.shape() as usize, |c| Erlang::new(c.integer(0), c.parameter(1));
    beta: continuous, |_| 4, |c| Beta::new(c.parameter(0), c.parameter(1));
    student_t: continuous, |_| 3, |c| StudentT::new(c.parameter(0));
    fisher_f: continuous, |_| 4, |c| FisherF::new(c.parameter(0), c.parameter(1));
    inverse_gaussian: continuous, |_| 2, |c| InverseGaussian::new(c.parameter(0), c.parameter(1));
    poisson: discrete, |_| 1, |c| Poisson::new(c.parameter(0));
    binomial: discrete, |_| 1, |c| Binomial::new(c.integer(0), c.parameter(1));
    negative_binomial: discrete, |_| 3, |c| NegativeBinomial::new(c.parameter(0), c.parameter(1));
    hypergeometric: discrete, |_| 1, |c| Hypergeometric::new(c.integer(0), c.integer(1), c.integer(2));
    zipf: discrete, |_| 1, |c| Zipf::new(c.integer(0), c.parameter(1));
}
