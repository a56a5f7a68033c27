//! The table of the named laws of every crate.

use crate::peak::{self, Answers, Build};
use conformance::{Case, Entry, Function};
use dist_core::{Cdf, Density, Mass, Number, Point, Quantile};
use dist_inverse::*;
use dist_rejection::*;
use gauss::*;
use statrs::distribution as peer;

const TABLES: [&str; 3] = [
    include_str!("../../../crates/dist-inverse/tests/reference/laws.txt"),
    include_str!("../../../crates/gauss/tests/reference/laws.txt"),
    include_str!("../../../crates/dist-rejection/tests/reference/laws.txt"),
];

const CLOSED_FORM: f64 = 1e-13;
const GAMMA_FAMILY: f64 = 1e-11;

/// A normal tail of 1e-300 magnifies an error in its argument 1,400 times.
const WELL_CONDITIONED: f64 = 2000.0;

fn integer<K: TryFrom<i128>>(entry: &Entry) -> K {
    let Number::Integer(k) = entry.argument else { panic!("{entry:?} needs an integer") };
    K::try_from(k).unwrap_or_else(|_| panic!("{entry:?} is out of range"))
}

fn answers<X: Point + 'static, L: Cdf<X> + Quantile<X> + 'static>(
    law: L,
    point: fn(&Entry) -> X,
    [pdf, ln_pdf]: [fn(&L, X) -> f64; 2],
) -> Answers {
    let number = |quantile| X::from_quantile(quantile).map_or(f64::NAN.into(), Into::into);
    Box::new(move |entry| {
        Some(match entry.function {
            Function::Pdf => pdf(&law, point(entry)).into(),
            Function::LnPdf => ln_pdf(&law, point(entry)).into(),
            Function::Cdf => law.cdf(point(entry)).into(),
            Function::Sf => law.sf(point(entry)).into(),
            Function::LnCdf => law.ln_cdf(point(entry)).into(),
            Function::LnSf => law.ln_sf(point(entry)).into(),
            Function::Quantile => number(law.quantile(entry.x())),
            Function::InverseSf => number(law.inverse_sf(entry.x())),
        })
    })
}

fn continuous<L: Density + Cdf + Quantile + 'static, E>(law: Result<L, E>) -> Option<Answers> {
    Some(answers(law.ok()?, Entry::x, [L::pdf, L::ln_pdf]))
}

fn discrete<K, L, E>(law: Result<L, E>) -> Option<Answers>
where
    K: Point + TryFrom<i128> + 'static,
    L: Mass<K> + Cdf<K> + Quantile<K> + 'static,
{
    Some(answers(law.ok()?, integer, [L::pmf, L::ln_pmf]))
}

fn bernoulli(case: &Case) -> Option<Answers> {
    let law = Bernoulli::new(case.parameter(0)).ok()?;
    Some(answers(law, |entry| entry.x() > 0.0, [Bernoulli::pmf, Bernoulli::ln_pmf]))
}

fn peer_continuous<L, E>(law: Result<L, E>) -> Option<Answers>
where
    L: peer::Continuous<f64, f64> + peer::ContinuousCDF<f64, f64> + 'static,
{
    let law = law.ok()?;
    Some(Box::new(move |entry| {
        let function = match entry.function {
            Function::Pdf => L::pdf,
            Function::LnPdf => L::ln_pdf,
            Function::Cdf => L::cdf,
            Function::Sf => L::sf,
            Function::Quantile => L::inverse_cdf,
            _ => return None,
        };
        Some(function(&law, entry.x()).into())
    }))
}

/// A law of statrs on the type `$integer`, whose values are ours plus `$shift`.
macro_rules! peer_discrete {
    ($law:expr) => {
        peer_discrete!($law, u64, 0)
    };
    ($law:expr, $integer:ty, $shift:literal) => {{
        use peer::{Discrete, DiscreteCDF};
        let law = $law.ok()?;
        let at = |entry: &Entry| integer::<$integer>(entry) + $shift;
        Some(Box::new(move |entry| {
            Some(match entry.function {
                Function::Pdf => law.pmf(at(entry)).into(),
                Function::LnPdf => law.ln_pmf(at(entry)).into(),
                Function::Cdf => law.cdf(at(entry)).into(),
                Function::Sf => law.sf(at(entry)).into(),
                Function::Quantile => (law.inverse_cdf(entry.x()) - $shift).into(),
                _ => return None,
            })
        }))
    }};
}

/// The tolerance of a table's law, and how Ulam and statrs build it.
#[rustfmt::skip]
fn contenders(name: &str) -> (f64, Build, Build) {
    /// A law of real parameters, with the arguments of statrs's constructor if it has the law.
    macro_rules! real {
        ($tolerance:ident, $law:ident($($x:ident),*)) => {
            ($tolerance, |case| real!(@ case, [$($x),*], continuous($law::new($($x),*))), |_| None)
        };
        ($tolerance:ident, $law:ident($($x:ident),*), $peer:ident $arguments:tt) => {(
            $tolerance,
            |case| real!(@ case, [$($x),*], continuous($law::new($($x),*))),
            |case| real!(@ case, [$($x),*], peer_continuous(peer::$peer::new $arguments)),
        )};
        (@ $case:ident, $names:pat, $law:expr) => {{
            let $names = std::array::from_fn(|index| $case.parameter(index));
            $law
        }};
    }
    match name {
        "uniform" => real!(CLOSED_FORM, Uniform(low, high), Uniform(low, high)),
        "exponential" => real!(CLOSED_FORM, Exponential(rate), Exp(rate)),
        "pareto" => real!(CLOSED_FORM, Pareto(scale, shape), Pareto(scale, shape)),
        "power" => real!(CLOSED_FORM, Power(scale, shape)),
        "weibull" => real!(CLOSED_FORM, Weibull(scale, shape), Weibull(shape, scale)),
        "frechet" => real!(CLOSED_FORM, Frechet(location, scale, shape)),
        "rayleigh" => real!(CLOSED_FORM, Rayleigh(scale)),
        "gumbel" => real!(CLOSED_FORM, Gumbel(location, scale), Gumbel(location, scale)),
        "cauchy" => real!(CLOSED_FORM, Cauchy(median, scale), Cauchy(median, scale)),
        "laplace" => real!(CLOSED_FORM, Laplace(location, scale), Laplace(location, scale)),
        "logistic" => real!(CLOSED_FORM, Logistic(location, scale)),
        "triangular" => real!(CLOSED_FORM, Triangular(min, max, mode), Triangular(min, max, mode)),
        "bernoulli" => (CLOSED_FORM, bernoulli, |c| peer_discrete!(peer::Bernoulli::new(c.parameter(0)))),
        "discrete_uniform" => (
            CLOSED_FORM,
            |c| discrete(DiscreteUniform::new(c.integer(0), c.integer(1))),
            |c| peer_discrete!(peer::DiscreteUniform::new(c.integer(0), c.integer(1)), i64, 0),
        ),
        "geometric" => (
            CLOSED_FORM,
            |c| discrete(Geometric::new(c.parameter(0))),
            |c| peer_discrete!(peer::Geometric::new(c.parameter(0)), u64, 1),
        ),

        "normal" => real!(CLOSED_FORM, Normal(mean, sd), Normal(mean, sd)),
        "log_normal" => real!(CLOSED_FORM, LogNormal(mu, sigma), LogNormal(mu, sigma)),
        "half_normal" => real!(CLOSED_FORM, HalfNormal(scale)),
        "skew_normal" => real!(CLOSED_FORM, SkewNormal(location, scale, shape)),
        "truncated_normal" => real!(CLOSED_FORM, TruncatedNormal(mean, sd, low, high)),

        "gamma" => real!(GAMMA_FAMILY, Gamma(shape, scale), Gamma(shape, 1.0 / scale)),
        "erlang" => (
            GAMMA_FAMILY,
            |c| continuous(Erlang::new(c.integer(0), c.parameter(1))),
            |c| peer_continuous(peer::Erlang::new(c.integer(0), c.parameter(1))),
        ),
        "chi_squared" => real!(GAMMA_FAMILY, ChiSquared(freedom), ChiSquared(freedom)),
        "beta" => real!(GAMMA_FAMILY, Beta(a, b), Beta(a, b)),
        "student_t" => real!(GAMMA_FAMILY, StudentT(freedom), StudentsT(0.0, 1.0, freedom)),
        "fisher_f" => real!(GAMMA_FAMILY, FisherF(m, n), FisherSnedecor(m, n)),
        "inverse_gaussian" => real!(GAMMA_FAMILY, InverseGaussian(mean, shape)),
        "poisson" => (
            GAMMA_FAMILY,
            |c| discrete(Poisson::new(c.parameter(0))),
            |c| peer_discrete!(peer::Poisson::new(c.parameter(0))),
        ),
        "binomial" => (
            GAMMA_FAMILY,
            |c| discrete(Binomial::new(c.integer(0), c.parameter(1))),
            |c| peer_discrete!(peer::Binomial::new(c.parameter(1), c.integer(0))),
        ),
        "negative_binomial" => (
            GAMMA_FAMILY,
            |c| discrete(NegativeBinomial::new(c.parameter(0), c.parameter(1))),
            |c| peer_discrete!(peer::NegativeBinomial::new(c.parameter(0), c.parameter(1))),
        ),
        "hypergeometric" => (
            GAMMA_FAMILY,
            |c| discrete(Hypergeometric::new(c.integer(0), c.integer(1), c.integer(2))),
            |c| peer_discrete!(peer::Hypergeometric::new(c.integer(0), c.integer(1), c.integer(2))),
        ),
        "zipf" => (GAMMA_FAMILY, |c| discrete(Zipf::new(c.integer(0), c.parameter(1))), |_| None),
        _ => panic!("the law {name} has reference values, but no row here"),
    }
}

/// Prints the table of laws, and returns the largest share of a budget used.
pub(crate) fn report() -> f64 {
    println!("\n### Laws, relative error\n");
    println!("| law | values | density | tails | logarithms | quantiles | budget | used |");
    println!("| --- | ---: | --- | --- | --- | --- | --- | ---: |");
    let mut laws: Vec<Vec<Case>> = Vec::new();
    for case in TABLES.into_iter().flat_map(conformance::all_cases) {
        match laws.iter_mut().find(|cases| cases[0].law == case.law) {
            Some(cases) => cases.push(case),
            None => laws.push(vec![case]),
        }
    }

    let mut worst = 0.0f64;
    for mut cases in laws {
        let (tolerance, ours, statrs) = contenders(&cases[0].law);
        let name = cases[0].law.replace('_', " ");
        let used = peak::budget_used(ours, &cases, |entry| entry.allowance(tolerance));
        let count: usize = cases.iter().map(|case| case.entries.len()).sum();

        cases.retain(peak::is_ordinary);
        for case in &mut cases {
            case.entries.retain(|entry| entry.condition <= WELL_CONDITIONED);
        }
        let cells = peak::cells(ours, statrs, &cases, 0);
        println!("| {name} | {count} | {cells} | {tolerance:e} | {:.0}% |", (100.0 * used).ceil());
        worst = worst.max(used);
    }
    worst
}
