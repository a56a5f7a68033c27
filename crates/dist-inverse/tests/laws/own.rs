//! One's own law from a quantile function or from a CDF.

use crate::{INF, assert_close, assert_frequencies, cases, draws, refusal};
use conformance::{Driver, Stuck};
use dist_inverse::*;
use special_fns::scalar::{exp, expm1, log, log1p};

/// A standard exponential law made of closures, with the density that the driver asks for.
#[derive(Debug)]
struct WithDensity<L>(L);

impl<L> Density for WithDensity<L> {
    fn pdf(&self, x: f64) -> f64 {
        exp(self.ln_pdf(x))
    }

    fn ln_pdf(&self, x: f64) -> f64 {
        if x < 0.0 { -INF } else { -x }
    }
}

impl<L: Sampler> Sampler for WithDensity<L> {
    type Value = L::Value;

    fn sample<R: prng::Rng + ?Sized>(&self, rng: &mut R) -> L::Value {
        self.0.sample(rng)
    }

    fn fill<R: prng::Rng + ?Sized>(&self, rng: &mut R, out: &mut [L::Value]) {
        self.0.fill(rng, out);
    }
}

macro_rules! hand_on {
    ($($name:ident { $($method:ident($($x:ident)?) -> $output:ty),* })*) => {$(
        impl<L: $name> $name for WithDensity<L> {$(
            fn $method(&self $(, $x: f64)?) -> $output {
                self.0.$method($($x)?)
            }
        )*}
    )*};
}
hand_on! {
    Cdf { cdf(x) -> f64, sf(x) -> f64, ln_cdf(x) -> f64, ln_sf(x) -> f64 }
    Quantile { quantile(p) -> f64, inverse_sf(q) -> f64 }
    Moments { mean() -> Option<f64>, variance() -> Option<f64> }
    Support { support() -> (f64, f64) }
}

fn assert_is_exponential<L>(law: L, support: [f64; 2], u_error: f64)
where
    L: Sampler<Value = f64> + Cdf + Quantile + Moments + Support + std::fmt::Debug,
{
    let mut case = cases("exponential").remove(0);
    // A closure cannot give a tail below the least float.
    case.entries.retain(|entry| entry.x() < 700.0);
    case.support = support.map(Into::into).to_vec();
    Driver::continuous(&WithDensity(law))
        .reference(&case)
        .u_error(u_error)
        .words(1)
        .draws(20_000)
        .run();
}

#[test]
fn a_law_from_its_quantiles_conforms() {
    let law = FromQuantile::new(|u| -log1p(-u)).unwrap();
    assert_is_exponential(law.with_inverse_sf(|q| -log(q)).unwrap(), [0.0, INF], 0.0);
}

#[test]
fn a_law_from_its_cdf_conforms() {
    let law = FromCdf::new(|x| -expm1(-x), 0.0, INF).unwrap();
    // The quantile inverts the rounded CDF, and the support ends where exp(−x) rounds to 0, which
    // is the float after 1075·ln 2.
    let support = [5e-324, 745.1332191019412];
    assert_is_exponential(law.with_sf(|x| exp(-x)).unwrap(), support, f64::EPSILON / 2.0);
}

/// A slope, a jump, a flat stretch, a slope, and a jump to 1.
fn staircase(x: f64) -> f64 {
    match x {
        ..0.0 => 0.0,
        ..1.0 => x / 4.0,
        ..2.0 => 0.5,
        ..3.0 => x / 4.0,
        _ => 1.0,
    }
}

#[test]
fn the_generalised_inverse_is_at_most_x_exactly_when_u_is_at_most_the_cdf() {
    let law = FromCdf::new(staircase, -INF, INF).unwrap();
    let with_neighbours = |x: f64| [x.next_down(), x, x.next_up()];
    let uniforms = (1..=16).flat_map(|i| with_neighbours(f64::from(i) / 16.0));
    for u in uniforms.filter(|&u| u <= 1.0) {
        for x in (-4..16).flat_map(|i| with_neighbours(f64::from(i) / 4.0)) {
            assert_eq!(law.quantile(u) <= x, u <= staircase(x), "at u = {u}, x = {x}");
        }
    }
}

#[test]
fn a_jump_is_an_atom_and_a_flat_stretch_is_never_drawn() {
    let law = FromCdf::new(staircase, -INF, INF).unwrap();
    let part = |x: f64| match x {
        0.0..1.0 => 0,
        1.0 => 1,
        2.0..3.0 => 2,
        3.0 => 3,
        _ => panic!("{x} is drawn"),
    };
    assert_frequencies(draws(&law, 20_000).into_iter().map(part), &[0.25; 4]);
    let law = law.with_sf(|x| 1.0 - staircase(x)).unwrap();
    assert_close(law.mean().unwrap(), 1.75, 1e-12);
}

#[test]
fn given_uniforms_drive_a_law_from_closures() {
    let (uniforms, mut out) = ([0.25, 0.81, 1.5], [[0.0; 3]; 2]);
    FromQuantile::new(f64::sqrt).unwrap().fill_quantiles(&uniforms, &mut out[0]).unwrap();
    FromCdf::new(|x| x * x, 0.0, 1.0).unwrap().fill_quantiles(&uniforms, &mut out[1]).unwrap();
    for [a, b, c] in out {
        assert!(a == 0.5 && (b - 0.9).abs() < 2e-16 && c.is_nan());
    }
}

#[test]
fn a_cdf_that_levels_off_short_of_its_limits_still_draws_finite_values() {
    let law = FromCdf::new(|x| 1e-12 + (1.0 - 2e-12) / (1.0 + exp(-x)), -INF, INF).unwrap();
    for word in [0, u64::MAX] {
        let x = law.sample(&mut Stuck(word));
        assert!(x.abs() < 100.0, "{word:#x} draws {x}");
    }
}

#[test]
fn closures_that_are_no_law_are_refused() {
    let falling = "but must be finite, and must not fall";
    assert!(refusal(FromQuantile::new(|u| -u)).contains(falling));
    assert!(refusal(FromQuantile::new(|u| log(u - 0.5))).contains("quantile(u) is NaN"));
    let unit = FromQuantile::new(|u| u).unwrap();
    assert!(refusal(unit.with_inverse_sf(|q| q)).contains("quantile(1 - q)"));

    assert!(refusal(FromCdf::new(|x| x / 2.0, 0.0, 1.0)).contains("1 at the upper end"));
    assert!(refusal(FromCdf::new(|_| 1.0, -INF, 0.0)).contains("0 at the lower end"));
    assert!(refusal(FromCdf::new(|_| f64::NAN, -INF, INF)).contains("cdf(x) is NaN"));
    let wavy = |x: f64| x + 0.3 * special_fns::scalar::sin(std::f64::consts::TAU * x);
    assert!(refusal(FromCdf::new(wavy, 0.0, 1.0)).contains("must not fall"));
    assert!(refusal(FromCdf::new(|x| x, 1.0, 0.0)).contains("at least low"));
    let unit = FromCdf::new(|x| x, 0.0, 1.0).unwrap();
    assert!(refusal(unit.with_sf(|x| x)).contains("1 - cdf(x)"));
}
