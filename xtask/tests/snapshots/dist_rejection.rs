use crate::{law, values};
use conformance::Bits;
use dist_rejection::*;
use prng::{DefaultRng, SeedableRng};

/// The draws of each law and each of its methods. The ziggurat retries about 12 of them.
const COUNT: usize = 4000;

/// Records each law, under its name and its parameters.
macro_rules! laws {
    ($($name:ident: $law:ident $(($($parameter:expr),*))+;)*) => {$(
        #[test]
        fn $name() {$(
            let name = [stringify!($name), $(stringify!($parameter)),*].join("_");
            law(&name, &$law::new($($parameter),*).unwrap(), COUNT);
        )+}
    )*};
}

laws! {
    gamma: Gamma(0.001, 1.0)(0.3, 2.0)(0.5, 1.0)(1.0, 1.0)(1.01, 1.0)(2.5, 3.0)(1e6, 1.0);
    erlang: Erlang(3, 0.5)(17, 1.0);
    chi_squared: ChiSquared(7.0);
    beta: Beta(2.0, 5.0)(0.3, 0.7);
    student_t: StudentT(0.5)(5.0);
    fisher_f: FisherF(0.7, 3.0)(5.0, 20.0);
    inverse_gaussian: InverseGaussian(1.0, 3.0);
    poisson: Poisson(0.5)(5.9)(6.0)(30.0)(1e15);
    binomial: Binomial(10, 0.3)(40, 0.9)(100, 0.3)(1000000000000000, 0.7);
    negative_binomial: NegativeBinomial(5.0, 0.4)(2.0, 0.1)(0.3, 0.02);
    hypergeometric: Hypergeometric(52, 13, 5)(1000, 300, 100)(1000, 600, 700);
    zipf: Zipf(10, 2.0)(1000, 1.0)(1000000000000, 0.5);
}

#[test]
fn ziggurat() {
    law("ziggurat", &Ziggurat::new(), 200_000);
}

#[test]
fn gamma_with_rate() {
    law("gamma_with_rate", &Gamma::with_rate(2.5, 3.0).unwrap(), COUNT);
}

/// The snapshot of the vectors of `dimension` elements that `draw` writes from seed 42.
pub(crate) fn vectors<T: Bits>(
    name: &str,
    dimension: usize,
    draw: impl Fn(&mut DefaultRng, &mut [T]) -> Result<(), ParameterError>,
) {
    values(name, || {
        let mut out = vec![T::default(); COUNT / dimension * dimension];
        draw(&mut DefaultRng::seed_from_u64(42), &mut out).unwrap();
        out
    });
}

#[test]
fn dirichlet() {
    for (name, alpha) in [
        ("dirichlet", [1.0, 2.5, 40.0]),
        ("dirichlet_small", [0.001, 0.3, 7.0]),
        ("dirichlet_tiny", [0.001, 0.01, 0.09]),
    ] {
        let law = Dirichlet::new(&alpha).unwrap();
        vectors(name, 3, |rng, out| law.sample_into(rng, out));
    }
}

#[test]
fn multinomial() {
    let law = Multinomial::new(60, &[0.1, 0.0, 0.6, 0.25, 0.05]).unwrap();
    vectors("multinomial", 5, |rng, out| law.sample_into(rng, out));
}

/// [`COUNT`] numbers from `low` to about 2^`octaves` times that, evenly over the octaves.
fn spread(seed: u64, low: f64, octaves: u64) -> Vec<f64> {
    let mut rng = DefaultRng::seed_from_u64(seed);
    let mut next =
        || low * (1u64 << (rng.next_u64() % octaves)) as f64 * (1.0 + prng::uniform(&mut rng));
    (0..COUNT).map(|_| next()).collect()
}

#[test]
fn varying_parameters() {
    let (sizes, mut uniforms) = (spread(1, 0.002, 22), vec![0.0; COUNT]);
    prng::fill_uniform_open(&mut DefaultRng::seed_from_u64(2), &mut uniforms);
    let trials: Vec<f64> = spread(3, 1.0, 14).into_iter().map(f64::floor).collect();
    let chances: Vec<f64> = uniforms.iter().rev().copied().collect();
    vectors("varying_gamma", 1, |rng, out| varying::fill_gamma(rng, &sizes, out));
    vectors("varying_poisson", 1, |rng, out| varying::fill_poisson(rng, &sizes, out));
    vectors("varying_binomial", 1, |rng, out| varying::fill_binomial(rng, &trials, &chances, out));
    vectors("varying_gamma_quantiles", 1, |_, out| {
        varying::gamma_quantiles(&uniforms, &sizes, out)
    });
    vectors("varying_poisson_quantiles", 1, |_, out| {
        varying::poisson_quantiles(&uniforms, &sizes, out)
    });
    vectors("varying_binomial_quantiles", 1, |_, out| {
        varying::binomial_quantiles(&uniforms, &trials, &chances, out)
    });
}
