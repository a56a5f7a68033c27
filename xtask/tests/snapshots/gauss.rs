use crate::{law, values};
use gauss::{BoxMuller, CauchyRejection, Inversion, Normal, Polar};
use gauss::{HalfNormal, LogNormal, Quantile, SkewNormal, TruncatedNormal};
use prng::{DefaultRng, SeedableRng};

#[test]
fn normal() {
    law("normal", &Normal::new(1.0, 2.5).unwrap(), 200_000);
}

#[test]
fn methods() {
    law("normal_box_muller", &BoxMuller::new(1.0, 2.5).unwrap(), 10_000);
    law("normal_polar", &Polar::new(1.0, 2.5).unwrap(), 10_000);
    law("normal_inversion", &Inversion::new(1.0, 2.5).unwrap(), 50_000);
    law("normal_cauchy_rejection", &CauchyRejection::new(1.0, 2.5).unwrap(), 10_000);
}

#[test]
fn pairs() {
    values("normal_pairs", || {
        let (mut rng, mut pairs) = (DefaultRng::seed_from_u64(42), vec![[0.0; 2]; 2000]);
        BoxMuller::standard().fill_pairs(&mut rng, &mut pairs[..1000]);
        Polar::standard().fill_pairs(&mut rng, &mut pairs[1000..]);
        pairs.into_flattened()
    });
}

#[test]
fn relatives() {
    law("log_normal", &LogNormal::new(0.5, 1.5).unwrap(), 20_000);
    law("half_normal", &HalfNormal::new(2.5).unwrap(), 20_000);
    law("skew_normal", &SkewNormal::new(1.0, 2.5, -3.0).unwrap(), 20_000);
}

/// Given uniforms drive a law through its quantile, so that is part of a seeded run too.
#[test]
fn quantiles() {
    let laws: [&dyn Quantile; 5] = [
        &Normal::new(1.0, 2.5).unwrap(),
        &LogNormal::new(0.5, 12.0).unwrap(),
        &HalfNormal::new(2.5).unwrap(),
        &SkewNormal::new(1.0, 2.5, -3.0).unwrap(),
        &TruncatedNormal::new(1.0, 2.5, -1.0, 9.0).unwrap(),
    ];
    values("normal_family_quantiles", || {
        let (mut uniforms, mut out) = ([0.0; 100], vec![[0.0; 100]; laws.len()]);
        prng::fill_uniform_open(&mut DefaultRng::seed_from_u64(42), &mut uniforms);
        for (law, out) in laws.iter().zip(&mut out) {
            law.fill_quantiles(&uniforms, out).unwrap();
        }
        out.into_flattened()
    });
}

#[test]
fn truncated() {
    for (name, low, high) in [
        ("wide", -4.0, 9.0),
        ("half", -9.0, 0.9),
        ("central", -1.0, 9.0),
        ("narrow", 0.5, 2.0),
        ("far", f64::NEG_INFINITY, -7.0),
    ] {
        let cut = TruncatedNormal::new(1.0, 2.5, low, high).unwrap();
        law(&format!("truncated_normal_{name}"), &cut, 20_000);
    }
}
