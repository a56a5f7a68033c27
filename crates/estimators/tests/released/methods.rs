//! Every estimating method with its `try_` form, around a closure that calls the probe once.

use crate::figures::{Outcome, outcome};
use crate::probe::{Probe, checked};
use estimators::prng::uniform;
use estimators::{DefaultRng, Design, Domain, MonteCarlo, Vegas};
use gauss::{Density, Normal};

/// Calls a method or its `try_` form. The closure's body is written once, and `$value` in it is the
/// probe's value at `$point`.
macro_rules! either {
    ($probe:ident, $on:ident.$plain:ident / $fallible:ident($($argument:expr),*),
     |$($input:ident),*| $value:ident at $point:expr => $body:expr) => {
        outcome(if $probe.fallible {
            $on.$fallible($($argument,)* |$($input),*| checked($probe.value($point)).map(|$value| $body))
        } else {
            $on.$plain($($argument,)* |$($input),*| {
                let $value = $probe.value($point);
                $body
            })
        })
    };
}

fn law() -> Normal {
    Normal::new(0.5, 1.5).unwrap()
}

/// One or two uniforms, so that samples take unequal numbers of words.
fn draw(rng: &mut DefaultRng) -> [f64; 2] {
    let first = uniform(rng);
    [first, if first < 0.4 { uniform(rng) } else { 0.0 }]
}

/// The methods of a run.
pub(crate) mod run {
    use super::*;

    pub(crate) fn integrate<const D: usize>(
        run: &MonteCarlo,
        bounds: [(f64, f64); D],
        probe: &Probe,
    ) -> Outcome {
        either!(probe, run.integrate / try_integrate(bounds), |x| v at &x => v)
    }

    pub(crate) fn integrate_dyn(run: &MonteCarlo, domain: Domain, probe: &Probe) -> Outcome {
        either!(probe, run.integrate_dyn / try_integrate_dyn(domain), |x| v at x => v)
    }

    pub(crate) fn expectation(run: &MonteCarlo, probe: &Probe) -> Outcome {
        either!(probe, run.expectation / try_expectation(&law()), |x| v at &[x] => v)
    }

    pub(crate) fn simulate(run: &MonteCarlo, probe: &Probe) -> Outcome {
        either!(probe, run.simulate / try_simulate(), |rng| v at &draw(rng) => v)
    }

    /// Its tail is too heavy for a variance, so the estimate carries a warning.
    pub(crate) fn heavy_tail(run: &MonteCarlo, probe: &Probe) -> Outcome {
        either!(probe, run.simulate / try_simulate(), |rng| v at &draw(rng) => v / uniform(rng))
    }

    pub(crate) fn probability(run: &MonteCarlo, probe: &Probe) -> Outcome {
        either!(probe, run.probability / try_probability(), |rng| v at &draw(rng) => v > 0.8)
    }

    pub(crate) fn quantile(run: &MonteCarlo, probe: &Probe) -> Outcome {
        either!(probe, run.quantile / try_quantile(0.9), |rng| v at &draw(rng) => v)
    }

    pub(crate) fn tied_median(run: &MonteCarlo, probe: &Probe) -> Outcome {
        either!(probe, run.quantile / try_quantile(0.5), |rng| v at &draw(rng) => (50.0 * v).floor())
    }

    pub(crate) fn shortfall(run: &MonteCarlo, probe: &Probe) -> Outcome {
        either!(probe, run.expected_shortfall / try_expected_shortfall(0.95),
            |rng| v at &draw(rng) => v)
    }

    pub(crate) fn vector(run: &MonteCarlo, probe: &Probe) -> Outcome {
        either!(probe, run.simulate_vector / try_simulate_vector(3),
            |rng, out| v at &draw(rng) => out.copy_from_slice(&[v, 1e80 * v * v, uniform(rng)]))
    }

    pub(crate) fn ratio(run: &MonteCarlo, probe: &Probe) -> Outcome {
        either!(probe, run.simulate_ratio / try_simulate_ratio(),
            |rng| v at &draw(rng) => (v, v + uniform(rng)))
    }

    pub(crate) fn controls(run: &MonteCarlo, probe: &Probe) -> Outcome {
        either!(probe, run.control_variates / try_control_variates(&[0.5, 1.0 / 3.0]),
        |rng, controls| v at &draw(rng) => {
            let u = uniform(rng);
            controls.copy_from_slice(&[u, u * u]);
            v / (1.0 + u)
        })
    }

    pub(crate) fn weighted(run: &MonteCarlo, probe: &Probe) -> Outcome {
        either!(probe, run.simulate_weighted / try_simulate_weighted(),
            |rng| v at &draw(rng) => (v, uniform(rng) - v))
    }

    pub(crate) fn self_normalized(run: &MonteCarlo, probe: &Probe) -> Outcome {
        either!(probe, run.simulate_self_normalized / try_simulate_self_normalized(),
            |rng| v at &draw(rng) => (v, uniform(rng) - 900.0))
    }

    pub(crate) fn importance(run: &MonteCarlo, probe: &Probe) -> Outcome {
        let target = Normal::new(0.0, 1.0).unwrap();
        outcome(run.importance_sampling(&law(), |x| target.ln_pdf(x), |x| probe.value(&[x])))
    }

    pub(crate) fn normalized_importance(run: &MonteCarlo, probe: &Probe) -> Outcome {
        outcome(run.self_normalized_importance_sampling(&law(), |x| -x * x, |x| probe.value(&[x])))
    }

    pub(crate) fn multilevel(run: &MonteCarlo, probe: &Probe) -> Outcome {
        let levels = run.multilevel();
        either!(probe, levels.simulate / try_simulate(),
            |rng, level| v at &draw(rng) => v / (1_u64 << (2 * level)) as f64)
    }
}

/// The methods of a design.
pub(crate) mod design {
    use super::*;

    pub(crate) fn integrate<const D: usize>(
        design: &Design,
        bounds: [(f64, f64); D],
        probe: &Probe,
    ) -> Outcome {
        either!(probe, design.integrate / try_integrate(bounds), |x| v at &x => v)
    }

    pub(crate) fn integrate_dyn(design: &Design, domain: Domain, probe: &Probe) -> Outcome {
        either!(probe, design.integrate_dyn / try_integrate_dyn(domain), |x| v at x => v)
    }

    pub(crate) fn expectation(design: &Design, probe: &Probe) -> Outcome {
        either!(probe, design.expectation / try_expectation(&law()), |x| v at &[x] => v)
    }

    pub(crate) fn vector(design: &Design, domain: Domain, probe: &Probe) -> Outcome {
        either!(probe, design.integrate_vector / try_integrate_vector(domain, 2),
            |x, out| v at x => out.copy_from_slice(&[v, v * v * x[0]]))
    }

    pub(crate) fn ratio(design: &Design, domain: Domain, probe: &Probe) -> Outcome {
        either!(probe, design.integrate_ratio / try_integrate_ratio(domain),
            |x| v at x => (v * v * x[0], v))
    }

    /// The control's mean is right for the unit cube. Elsewhere the estimate carries a warning.
    pub(crate) fn controls(design: &Design, domain: Domain, probe: &Probe) -> Outcome {
        either!(probe, design.control_variates / try_control_variates(domain, &[1.0 / 3.0]),
        |x, controls| v at x => {
            controls[0] = x[0] * x[0];
            v
        })
    }

    pub(crate) fn weighted(design: &Design, domain: Domain, probe: &Probe) -> Outcome {
        either!(probe, design.integrate_weighted / try_integrate_weighted(domain),
            |x| v at x => (v, -x[0] * x[0]))
    }

    pub(crate) fn self_normalized(design: &Design, domain: Domain, probe: &Probe) -> Outcome {
        either!(probe, design.integrate_self_normalized / try_integrate_self_normalized(domain),
            |x| v at x => (x[0], 700.0 + v - x[1] * x[1]))
    }
}

/// The methods of VEGAS.
pub(crate) mod vegas {
    use super::*;

    pub(crate) fn integrate(vegas: &Vegas, bounds: [(f64, f64); 2], probe: &Probe) -> Outcome {
        either!(probe, vegas.integrate / try_integrate(bounds), |x| v at &x => v)
    }

    pub(crate) fn integrate_dyn(vegas: &Vegas, domain: Domain, probe: &Probe) -> Outcome {
        either!(probe, vegas.integrate_dyn / try_integrate_dyn(domain), |x| v at x => v)
    }
}
