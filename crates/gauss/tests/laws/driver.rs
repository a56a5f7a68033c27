//! Each law through the conformance driver.

use conformance::{Case, Driver, extremes};
use gauss::{BoxMuller, CauchyRejection, Inversion, Normal, Polar};
use gauss::{HalfNormal, LogNormal, SkewNormal, TruncatedNormal};

fn cases(law: &str) -> Vec<Case> {
    conformance::cases(include_str!("../reference/laws.txt"), law)
}

macro_rules! normal_by {
    ($test:ident, $method:ident, $setting:ident($($words:literal)?)) => {
        #[test]
        fn $test() {
            for case in cases("normal") {
                let law = $method::new(case.parameter(0), case.parameter(1)).unwrap();
                Driver::continuous(&law).reference(&case).$setting($($words)?).run();
            }
            extremes(|[mean, sd]| {
                $method::new(mean, sd).map(|law| Driver::continuous(&law).$setting($($words)?).sanity())
            });
        }
    };
}
normal_by!(normal, Normal, words(1));
normal_by!(box_muller, BoxMuller, words(2));
normal_by!(inversion, Inversion, words(1));
normal_by!(polar, Polar, textbook_loop());
normal_by!(cauchy_rejection, CauchyRejection, textbook_loop());

#[test]
fn log_normal() {
    for case in cases("log_normal") {
        let law = LogNormal::new(case.parameter(0), case.parameter(1)).unwrap();
        Driver::continuous(&law).reference(&case).words(1).run();
    }
    extremes(|[a, b]| LogNormal::new(a, b).map(|law| Driver::continuous(&law).sanity()));
    extremes(|[a, b]| LogNormal::with_mean_and_sd(a, b).map(|l| Driver::continuous(&l).sanity()));
}

#[test]
fn half_normal() {
    for case in cases("half_normal") {
        let law = HalfNormal::new(case.parameter(0)).unwrap();
        Driver::continuous(&law).reference(&case).words(1).run();
    }
    extremes(|[scale]| HalfNormal::new(scale).map(|law| Driver::continuous(&law).sanity()));
}

#[test]
fn skew_normal() {
    for case in cases("skew_normal") {
        let law = SkewNormal::new(case.parameter(0), case.parameter(1), case.parameter(2)).unwrap();
        Driver::continuous(&law).reference(&case).words(2).run();
    }
    extremes(|[a, b, c]| SkewNormal::new(a, b, c).map(|law| Driver::continuous(&law).sanity()));
}

#[test]
fn truncated_normal() {
    for case in cases("truncated_normal") {
        let [mean, sd, low, high] = [0, 1, 2, 3].map(|index| case.parameter(index));
        let law = TruncatedNormal::new(mean, sd, low, high).unwrap();
        Driver::continuous(&law).reference(&case).words(1).run();
    }
}

#[test]
fn truncated_normal_at_extremes() {
    let check = |mean, sd, low, high| {
        TruncatedNormal::new(mean, sd, low, high).map(|l| Driver::continuous(&l).words(1).sanity())
    };
    extremes(|[mean, sd, low, high]| check(mean, sd, low, high));
    extremes(|[low, high]| check(0.0, 1.0, low, high));
    extremes(|[mean, sd]| check(mean, sd, 0.0, 1.0));
    extremes(|[mean, sd]| check(mean, sd, f64::NEG_INFINITY, 0.0));
    extremes(|[mean, sd]| check(mean, sd, f64::MIN, f64::MAX));
}
