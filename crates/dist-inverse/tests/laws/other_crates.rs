//! The wrappers on the laws of `dist-rejection` and `gauss`.

use crate::{INF, assert_close, draws};
use conformance::Driver;
use dist_inverse::*;
use dist_rejection::{Binomial, Gamma, Poisson, Zipf};
use gauss::Normal;

#[test]
fn the_normal_law_cut_far_out_has_its_known_mean() {
    let cuts = [
        (10.0, 11.0, 10.098068374933019),
        (-11.0, -10.0, -10.098068374933019),
        (38.0, INF, 38.026279466575869),
    ];
    for (low, high, mean) in cuts {
        let law = Truncated::new(Normal::standard(), low, high).unwrap();
        assert_close(law.mean().unwrap(), mean, 1e-13);
        assert!(draws(&law, 1000).iter().all(|x| x.is_finite() && (low..=high).contains(x)));
        Driver::continuous(&law).words(1).sanity();
    }
}

#[test]
fn laws_without_a_closed_form_can_be_cut() {
    for (low, high) in [(0.0, 1e-200), (1.0, 4.0), (900.0, INF)] {
        let law = Truncated::new(Gamma::new(2.5, 1.0).unwrap(), low, high).unwrap();
        Driver::continuous(&law).words(1).sanity();
    }
    for (low, high) in [(1, u64::MAX), (0, 0), (3, 7), (400, u64::MAX)] {
        let law = Truncated::new(Poisson::new(2.0).unwrap(), low, high).unwrap();
        Driver::discrete(&law).words(1).sanity();
    }
}

#[test]
fn the_count_laws_can_be_tabulated() {
    for mean in [0.0, 30.0, 1e4] {
        let law = Tabulated::new(Poisson::new(mean).unwrap()).unwrap();
        Driver::discrete(&law).tolerance(1e-11).words(1).run();
    }
    let law = Tabulated::new(Binomial::new(100, 0.3).unwrap()).unwrap();
    Driver::discrete(&law).tolerance(1e-11).words(1).run();
    let law = Tabulated::new(Zipf::new(1000, 1.1).unwrap()).unwrap();
    Driver::discrete(&law).tolerance(1e-11).words(1).run();
}
