//! Against the outcomes of SciPy and R.

use crate::{is_close, uniform};
use gof_tests::*;

struct Line(&'static str);

impl Line {
    fn word(&self, index: usize) -> &'static str {
        self.0.split(' ').nth(index + 3).unwrap()
    }

    fn get<T: std::str::FromStr<Err: std::fmt::Debug>>(&self, index: usize) -> T {
        self.word(index).parse().unwrap()
    }

    fn ks(&self) -> Ks {
        Ks::new(match self.word(0) {
            "greater" => Alternative::Greater,
            "less" => Alternative::Less,
            _ => Alternative::TwoSided,
        })
    }

    fn expected(&self) -> (f64, f64) {
        let mut numbers = self.0.rsplit(' ').map(|word| word.parse().unwrap());
        let p_value = numbers.next().unwrap();
        (numbers.next().unwrap(), p_value)
    }

    /// Whether the statistic agrees to 1e-12: relatively if it is above 1.
    fn has_statistic(&self, outcome: Outcome) -> bool {
        (outcome.statistic() - self.expected().0).abs() <= 1e-12 * self.expected().0.max(1.0)
    }

    fn agrees(&self, outcome: Outcome) -> bool {
        let tolerance = if self.0.contains(" exact ") { 1e-9 } else { 1e-5 };
        self.has_statistic(outcome) && is_close(outcome.p_value(), self.expected().1, tolerance)
    }
}

/// Runs `test` on each line of a `kind`, and lists all for which `agrees` fails.
fn compare(
    kind: &str,
    agrees: impl Fn(&Line, Outcome) -> bool,
    test: impl Fn(&Line) -> Result<Outcome, ParameterError>,
) {
    let mut misses = String::new();
    for line in lines(kind) {
        let outcome = test(&line).unwrap();
        if !agrees(&line, outcome) {
            misses += &format!("\n{}\n    {} {:e}", line.0, outcome.statistic(), outcome.p_value());
        }
    }
    assert!(misses.is_empty(), "{misses}");
}

fn lines(kind: &str) -> Vec<Line> {
    let all = include_str!("../reference/outcomes.txt").lines();
    let lines: Vec<_> = all.filter(|line| line.split(' ').next() == Some(kind)).map(Line).collect();
    assert!(!lines.is_empty());
    lines
}

/// The function of that name in outcomes.py.
fn sample(offset: u64, n: u64, bend: f64, levels: f64) -> Vec<f64> {
    let mut lcg = prng::textbook::Lcg::minimal_standard(n + offset).unwrap();
    let bent = (0..n).map(|_| lcg.next_f64()).map(|u| u * (1.0 - bend + bend * u));
    bent.map(|x| if levels > 0.0 { (x * levels).floor() } else { x }).collect()
}

#[test]
fn kolmogorovs_law() {
    for line in lines("kolmogorov") {
        let (x, (cdf, sf)) = (line.get(0), line.expected());
        assert!(is_close(Kolmogorov.cdf(x), cdf, 1e-12) && is_close(Kolmogorov.sf(x), sf, 1e-12));
        assert!(is_close(special_fns::scalar::exp(Kolmogorov.ln_cdf(x)), cdf, 1e-12));
        assert!(is_close(special_fns::scalar::exp(Kolmogorov.ln_sf(x)), sf, 1e-12));
        let back = if cdf < sf { Kolmogorov.quantile(cdf) } else { Kolmogorov.inverse_sf(sf) };
        assert!(is_close(back, x, 1e-12), "{}", line.0);
    }
    assert_eq!(Kolmogorov.ln_sf(100.0), std::f64::consts::LN_2 - 20_000.0);
    assert_eq!([-1.0, 0.0, 5e-324, f64::INFINITY].map(|x| Kolmogorov.cdf(x)), [0.0, 0.0, 0.0, 1.0]);
    assert_eq!([0.0, 1.0].map(|p| Kolmogorov.quantile(p)), [0.0, f64::INFINITY]);
    assert!(Kolmogorov.sf(f64::NAN).is_nan() && Kolmogorov.ln_cdf(f64::NAN).is_nan());
    assert!([-0.1, 1.1, f64::NAN].iter().all(|&p| Kolmogorov.quantile(p).is_nan()));
    // SciPy's kstwobign.mean() and var().
    assert!(is_close(Kolmogorov.mean().unwrap(), 0.8687311606, 1e-9));
    assert!(is_close(Kolmogorov.variance().unwrap(), 0.0677732039, 1e-8));
}

#[test]
fn finite_sample_law() {
    compare("ks-law", Line::agrees, |line| line.ks().test_statistic(line.get(2), line.get(1)));
}

#[test]
fn one_sample() {
    compare("ks", Line::agrees, |line| {
        line.ks().test(&sample(12345, line.get(1), line.get(2), 0.0), &uniform())
    });
}

#[test]
fn two_samples() {
    compare("ks-two", Line::agrees, |line| {
        let first = sample(12345, line.get(1), line.get(3), line.get(4));
        line.ks().test_two_sample(&first, &sample(54321, line.get(2), 0.0, line.get(4)))
    });
}

#[test]
fn discrete_null_far_into_the_tail() {
    let coin = CdfFn::new(|k: usize| if k == 0 { 0.25 } else { 1.0 });
    compare("ks-coin", Line::agrees, |line| {
        let zeros: usize = line.get(1);
        ks_discrete(&(0..line.get(0)).map(|i| usize::from(i >= zeros)).collect::<Vec<_>>(), &coin)
    });
}

#[test]
fn chi_square_and_g() {
    for (kind, test) in [("pearson", ChiSquare::pearson()), ("g", ChiSquare::likelihood_ratio())] {
        compare(kind, Line::agrees, |line| {
            let (cells, mut counts) = (line.get(1), vec![0; line.get(1)]);
            sample(12345, line.get(0), line.get(2), cells)
                .iter()
                .for_each(|&x| counts[x as usize] += 1);
            test.fitted_parameters(line.get(3)).test(&counts, &vec![1.0 / cells; counts.len()])
        });
    }
}

/// These p-values are approximations too: SciPy's has errors of order 1/n², and R's of order 1e-4.
/// The unit tests of the crate check the stated accuracy.
#[test]
fn quadratic_statistics() {
    let agrees = |line: &Line, outcome: Outcome| {
        line.has_statistic(outcome) && (outcome.p_value() - line.expected().1).abs() < 1e-3
    };
    let data = |line: &Line| sample(12345, line.get(0), line.get(1), 0.0);
    compare("ad", agrees, |line| anderson_darling(&data(line), &uniform()));
    compare("cvm", agrees, |line| cramer_von_mises(&data(line), &uniform()));
}
