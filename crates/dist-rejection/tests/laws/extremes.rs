//! A constructor refuses its parameters, or its law then works.

use conformance::{Driver, EXTREME_COUNTS, extremes};
use dist_rejection::*;

#[test]
fn gamma() {
    extremes(|[a, b]| Gamma::new(a, b).map(|law| Driver::continuous(&law).sanity()));
    extremes(|[b]| Gamma::with_rate(0.7, b).map(|law| Driver::continuous(&law).sanity()));
    extremes(|[v]| ChiSquared::new(v).map(|law| Driver::continuous(&law).sanity()));
}

#[test]
fn erlang() {
    extremes(|[rate]| Erlang::new(2, rate).map(|law| Driver::continuous(&law).sanity()));
    for shape in EXTREME_COUNTS {
        let law = Erlang::new(shape, 1e-290).map(|law| Driver::continuous(&law).sanity());
        assert_eq!(law.is_ok(), (1..=10_000).contains(&shape));
    }
}

#[test]
fn beta() {
    extremes(|[a, b]| Beta::new(a, b).map(|law| Driver::continuous(&law).sanity()));
}

#[test]
fn student_t() {
    extremes(|[v]| StudentT::new(v).map(|law| Driver::continuous(&law).sanity()));
}

#[test]
fn fisher_f() {
    extremes(|[m, n]| FisherF::new(m, n).map(|law| Driver::continuous(&law).sanity()));
    for (m, n) in [(0.2, 1e15), (1e15, 0.2)] {
        Driver::continuous(&FisherF::new(m, n).unwrap()).sanity();
    }
}

#[test]
fn inverse_gaussian() {
    let check =
        |[m, s]: [f64; 2]| InverseGaussian::new(m, s).map(|law| Driver::continuous(&law).sanity());
    extremes(check);
    for corner in [[1e-75, 1e-75], [1e-75, 1e75], [1e75, 1e-75], [1e75, 1e75]] {
        check(corner).unwrap();
    }
}

#[test]
fn poisson() {
    extremes(|[mean]| Poisson::new(mean).map(|law| Driver::discrete(&law).sanity()));
}

#[test]
fn binomial() {
    for n in [0, 1, 2, 1000, 1 << 31, (1 << 32) + 1, 1_000_000_000_000_000] {
        extremes(|[p]| Binomial::new(n, p).map(|law| Driver::discrete(&law).sanity()));
    }
}

#[test]
fn negative_binomial() {
    extremes(|[r, p]| NegativeBinomial::new(r, p).map(|law| Driver::discrete(&law).sanity()));
    for (r, p) in [(1e-300, 2.1e-13), (0.5, 2.1e-13), (1e15, 0.5000001)] {
        Driver::discrete(&NegativeBinomial::new(r, p).unwrap()).sanity();
    }
}

#[test]
fn hypergeometric() {
    for total in [0, 1, 2, 3, 7, 1000, (1 << 32) + 1, 1_000_000_000_000] {
        let sizes = [0, 1, 2, 40, total / 2, total.max(3) - 3, total, total + 1, u64::MAX];
        for (marked, draws) in sizes.iter().flat_map(|&a| sizes.map(|b| (a, b))) {
            let law = Hypergeometric::new(total, marked, draws);
            assert_eq!(law.is_ok(), marked.max(draws) <= total);
            // The widest laws' sums are slow, and the reference table has one like them.
            if let Some(law) = law.ok().filter(|law| law.variance() < Some(1e6)) {
                Driver::discrete(&law).sanity();
            }
        }
    }
    assert!(Hypergeometric::new(1_000_000_000_001, 1, 1).is_err());
}

#[test]
fn zipf() {
    for n in [1, 2, 1000, 1_000_000_000_000] {
        extremes(|[s]| Zipf::new(n, s).map(|law| Driver::discrete(&law).sanity()));
        Driver::discrete(&Zipf::new(n, 1000.0).unwrap()).sanity();
    }
    assert!([0, 1_000_000_000_001, u64::MAX].iter().all(|&n| Zipf::new(n, 1.0).is_err()));
}
