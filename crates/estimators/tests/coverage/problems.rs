//! Problems with known answers. The prices come from `reference/options.py`.

#![allow(dead_code, reason = "each target that shares them uses a part")]

use estimators::special_fns::exp;
use estimators::{DefaultRng, Scratch};
use gauss::Normal;
use mvnormal::{BrownianMotion, Construction};
use std::f64::consts::PI;

const RATE: f64 = 0.05;
const VOLATILITY: f64 = 0.2;

pub(crate) const EUROPEAN_CALL: f64 = 10.450583572185566;
pub(crate) const ASIAN_CALL_8: f64 = 6.137651561852498;
pub(crate) const ASIAN_CALL_64: f64 = 5.620434431825284;

/// P(Z > 6).
pub(crate) const SIX_SIGMA: f64 = 9.8658764503769814e-10;

/// The integral of [`smooth`] over the unit cube: (e − 1)³.
pub(crate) const SMOOTH: f64 = 5.0732141117728515;

pub(crate) fn smooth([x, y, z]: [f64; 3]) -> f64 {
    exp(x + y + z)
}

/// exp(−100·|x − ½|²), scaled so that its integral over the unit cube is 1 to eleven digits.
pub(crate) fn peak(x: [f64; 4]) -> f64 {
    let [a, b, c, d] = x.map(|x| (x - 0.5) * (x - 0.5));
    1e4 / (PI * PI) * exp(-100.0 * (a + b + c + d))
}

/// The discounted payoff of a call on the geometric mean of evenly spaced prices, from one normal
/// value for each date.
pub(crate) fn asian_call(dates: u32, construction: Construction) -> impl Fn(&[f64]) -> f64 + Sync {
    let times: Vec<f64> = (1..=dates).map(|i| f64::from(i) / f64::from(dates)).collect();
    let drift = RATE - VOLATILITY * VOLATILITY / 2.0;
    let motion = BrownianMotion::new(&times, 0.0, drift, VOLATILITY).unwrap();
    let (motion, path) =
        (motion.with_construction(construction), Scratch::new(move || times.clone()));
    move |normals| {
        let mut path = path.get();
        motion.transform(normals, &mut path).unwrap();
        payoff(exp(path.iter().sum::<f64>() / f64::from(dates)))
    }
}

/// The multilevel correction for a European call under Euler's scheme with 2^`level` steps.
pub(crate) fn euler_call(rng: &mut DefaultRng, level: u32) -> f64 {
    let (dt, normal) = (1.0 / f64::from(1 << level), Normal::standard());
    let mut step = || RATE * dt + VOLATILITY * dt.sqrt() * normal.sample(rng);
    if level == 0 {
        return payoff(1.0 + step());
    }
    let (mut fine, mut coarse) = (1.0, 1.0);
    for _ in 0..1 << (level - 1) {
        let (first, second) = (step(), step());
        fine *= (1.0 + first) * (1.0 + second);
        coarse *= 1.0 + first + second;
    }
    payoff(fine) - payoff(coarse)
}

/// Of a call at the money, when the price has grown by this factor.
fn payoff(growth: f64) -> f64 {
    const DISCOUNT: f64 = 0.951229424500714;
    DISCOUNT * 100.0 * (growth - 1.0).max(0.0)
}

/// The gamma of the European call: φ(0.35)/20.
pub(crate) const CALL_GAMMA: f64 = 0.018762017345846895;

/// The discounted payoffs of the European call on one path, from the spots 100 − `bump`, 100 and
/// 100 + `bump`.
pub(crate) fn bumped_calls(z: f64, bump: f64) -> [f64; 3] {
    let growth = exp(RATE - VOLATILITY * VOLATILITY / 2.0 + VOLATILITY * z);
    [-bump, 0.0, bump].map(|change| exp(-RATE) * ((100.0 + change) * growth - 100.0).max(0.0))
}
