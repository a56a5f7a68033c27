//! Truncation, location and scale, monotone transforms and mixtures.

use crate::{INF, assert_close, cases, draws, refusal};
use conformance::{Case, Driver, assert_fill_equals_sample, extremes};
use dist_inverse::*;
use special_fns::scalar::{exp, log};

fn wrapped_cases(law: &str) -> Vec<Case> {
    conformance::cases(include_str!("../reference/wrappers.txt"), law)
}

/// The error allowed in a cut law: its logarithms of tails, which may be in the thousands, are
/// rounded, and so are the points near the cut.
fn cut_tolerance(ln_tail: f64) -> f64 {
    1e-13 + 1e3 * f64::EPSILON * ln_tail.abs()
}

#[test]
fn a_truncated_continuous_law_conforms() {
    for case in wrapped_cases("truncated_logistic") {
        let (low, high) = (case.parameter(2), case.parameter(3));
        let law = Truncated::new(Logistic::new(0.0, 1.0).unwrap(), low, high).unwrap();
        let driver = Driver::continuous(&law).reference(&case).tolerance(cut_tolerance(low));
        driver.words(1).draws(20_000).run();
    }
}

#[test]
fn a_truncated_discrete_law_conforms() {
    for case in wrapped_cases("truncated_geometric") {
        let law = Geometric::new(case.parameter(0)).unwrap();
        let cut = Truncated::new(law, case.integer(1), case.integer(2)).unwrap();
        let tolerance = cut_tolerance(law.ln_sf(case.integer(1)));
        Driver::discrete(&cut).reference(&case).tolerance(tolerance).words(1).draws(20_000).run();
    }
}

#[test]
fn a_cut_is_refused_or_draws_inside() {
    fn check<L: Density + Cdf + Quantile + Copy>(law: L) {
        extremes(|[low, high]| {
            let cut = Truncated::new(law, low, high)?;
            let quantiles = [1e-300, 0.5, 0.9].map(|p| cut.quantile(p));
            // Each is rounded to a float, either way.
            assert!(quantiles.is_sorted_by(|a, b| *a <= b.next_up()), "{quantiles:?}");
            for x in draws(&cut, 20).into_iter().chain(quantiles) {
                assert!(low <= x && x <= high && x.is_finite(), "{x} is outside");
                assert!(cut.pdf(x) >= 0.0 && (0.0..=1.0).contains(&cut.cdf(x)), "at {x}");
            }
            Ok(())
        });
    }
    check(Laplace::new(0.0, 1.0).unwrap());
    check(Cauchy::new(0.0, 1.0).unwrap());
    check(Gumbel::new(1.0, 2.0).unwrap());
    check(Weibull::new(1.0, 0.5).unwrap());
}

#[test]
fn a_cut_does_not_hide_the_nan_of_a_broken_closure() {
    let broken = |u: f64| if (0.301..0.302).contains(&u) { f64::NAN } else { u };
    let law = FromQuantile::new(broken).unwrap().with_inverse_sf(|q| 1.0 - q).unwrap();
    let values = draws(&Truncated::new(law, 0.125, 0.875).unwrap(), 10_000);
    assert!(values.iter().any(|x| x.is_nan()) && !values.contains(&0.125));
}

#[test]
fn a_cut_beyond_the_resolution_of_the_law_is_refused() {
    let law = Exponential::new(1.0).unwrap();
    let empty = "Truncated: the probability of [low, high] is 0, but must be positive";
    assert_eq!(refusal(Truncated::new(law, -2.0, -1.0)), empty);
    assert_eq!(refusal(Truncated::new(law, 1.0, 1.0)), empty);
    assert!(refusal(Truncated::new(law, 1.0, 1.0 + 1e-12)).contains("the share of its tail"));
    let reversed = "Truncated: high is 1, but must be at least low (2)";
    assert_eq!(refusal(Truncated::new(law, 2.0, 1.0)), reversed);
}

#[test]
fn a_cut_keeps_the_atoms_at_its_ends() {
    let law = Empirical::new(&[1.0, 2.0, 3.0, 3.0, 3.0, 4.0]).unwrap();
    let cut = Truncated::new(law, 2.0, 3.0).unwrap();
    assert_close(cut.pmf(2.0), 0.25, 1e-15);
    assert_close(cut.mean().unwrap(), 2.75, 1e-12);
    let sample = draws(&cut, 1000);
    assert!(sample.contains(&2.0) && sample.iter().all(|&x| x == 2.0 || x == 3.0));

    let gaps = Categorical::new(&[1.0, 0.0, 1.0, 2.0, 0.0, 1.0]).unwrap();
    let cut = Truncated::new(gaps, 1, 4).unwrap();
    assert_eq!(cut.support(), (2, 3));
    Driver::discrete(&cut).draws(20_000).run();
}

#[test]
fn location_and_scale_conform() {
    for case in cases("gumbel") {
        let standard = Gumbel::new(0.0, 1.0).unwrap();
        let law = LocationScale::new(standard, case.parameter(0), case.parameter(1)).unwrap();
        Driver::continuous(&law).reference(&case).words(1).run();
    }
    extremes(|[location, scale]| {
        let law = LocationScale::new(Triangular::new(0.0, 1.0, 0.25)?, location, scale)?;
        let (low, high) = law.support();
        assert!(draws(&law, 20).iter().all(|x| x.is_finite() && (low..=high).contains(x)));
        Ok(())
    });
}

#[test]
fn a_rising_transform_has_the_density_of_its_change_of_variables() {
    // exp(E/3) is Pareto.
    let law = Transformed::new(Exponential::new(3.0).unwrap(), exp, log, exp).unwrap();
    Driver::continuous(&law).reference(&cases("pareto")[0]).words(1).run();
}

#[test]
fn a_falling_transform_has_the_density_of_its_change_of_variables() {
    // −ln E is Gumbel.
    let exponential = Exponential::new(1.0).unwrap();
    let law = Transformed::new(exponential, |x| -log(x), |y| exp(-y), |x| -1.0 / x).unwrap();
    let mut case = cases("gumbel").remove(0);
    // Further out, the inverse underflows.
    case.entries.retain(|entry| entry.x() < 700.0);
    Driver::continuous(&law).reference(&case).words(1).run();
}

#[test]
fn a_transform_whose_parts_disagree_is_refused() {
    let law = Uniform::new(-1.0, 2.0).unwrap();
    let square = Transformed::new(law, |x| x * x, f64::sqrt, |x| 2.0 * x);
    assert!(refusal(square).contains("strictly monotone"));
    assert!(refusal(Transformed::new(law, exp, log, |x| x)).contains("derivative(x)"));
    assert!(refusal(Transformed::new(law, exp, exp, exp)).contains("inverse(function(x))"));
    assert!(refusal(Transformed::new(law, log, exp, |x| 1.0 / x)).contains("function(x) is NaN"));
}

#[test]
fn a_mixture_of_different_types_conforms() {
    let case = &wrapped_cases("laplace_or_gumbel")[0];
    let [a, b, c, d, weight] = std::array::from_fn(|index| case.parameter(index));
    let (laplace, gumbel) = (Laplace::new(a, b).unwrap(), Gumbel::new(c, d).unwrap());
    let weights = [weight, 1.0 - weight];
    let either = Mixture::new([Either::Left(laplace), Either::Right(gumbel)], &weights).unwrap();
    Driver::continuous(&either).reference(case).words(2).run();
    let boxed = Mixture::new([AnyLaw::new(laplace), AnyLaw::new(gumbel)], &weights).unwrap();
    Driver::continuous(&boxed).reference(case).words(2).run();
}

#[test]
fn a_mixture_of_discrete_laws_conforms() {
    let case = &wrapped_cases("two_geometrics")[0];
    let parts = [0, 1].map(|index| Geometric::new(case.parameter(index)).unwrap());
    let law = Mixture::new(parts, &[case.parameter(2), 1.0 - case.parameter(2)]).unwrap();
    Driver::discrete(&law).reference(case).words(2).run();
}

#[test]
fn a_mixture_of_atoms_inverts_its_own_cdf() {
    let parts = [[1.0, 2.0], [3.0, 4.0]].map(|data| Empirical::new(&data).unwrap());
    for weight in [1.0, 0.003, 1e-5, 7e-9] {
        let law = Mixture::new(parts.clone(), &[1.0, weight]).unwrap();
        for x in [1.0, 2.0, 3.0, 4.0] {
            assert_eq!([law.quantile(law.cdf(x)), law.inverse_sf(law.sf(x))], [x, x]);
        }
    }
}

#[test]
fn a_component_of_weight_zero_has_no_effect() {
    let parts = [Either::Left(Cauchy::new(0.0, 1.0).unwrap()), Either::Right(unit())];
    let law = Mixture::new(parts.clone(), &[0.0, 1.0]).unwrap();
    assert_eq!((law.support(), law.mean()), ((0.0, 1.0), Some(0.5)));
    assert_eq!(Mixture::new(parts, &[1e-9, 1.0]).unwrap().mean(), None);
}

fn unit() -> AnyLaw {
    AnyLaw::new(Uniform::new(0.0, 1.0).unwrap())
}

#[test]
fn a_law_in_a_box_or_in_either_draws_as_it_does_alone() {
    let alone = draws(&Uniform::new(0.0, 1.0).unwrap(), 1000);
    assert_eq!(draws(&unit(), 1000), alone);
    assert_eq!(draws(&Either::<Cauchy, _>::Right(unit()), 1000), alone);
    assert_fill_equals_sample(&unit());
}

#[test]
fn wrappers_nest() {
    let parts = [-2.0, 3.0].map(|location| Logistic::new(location, 1.0).unwrap());
    let cut = Truncated::new(Mixture::new(parts, &[1.0, 2.0]).unwrap(), -1.0, INF).unwrap();
    Driver::continuous(&LocationScale::new(cut, 5.0, 0.5).unwrap()).words(1).draws(5000).sanity();
}

#[test]
fn moments_by_quadrature_are_absent_where_they_diverge() {
    let cut = |shape| Truncated::new(Pareto::new(1.0, shape).unwrap(), 2.0, INF).unwrap();
    assert_eq!([cut(0.5).mean(), cut(1.0).mean(), cut(2.0).variance()], [None; 3]);
    assert_close(cut(1.01).mean().unwrap(), 202.0, 1e-10);
    assert_close(cut(3.0).variance().unwrap(), 3.0, 1e-12);
}
