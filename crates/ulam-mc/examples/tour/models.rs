//! Four jobs as one writes them with Ulam.

use crate::inputs::*;
use ulam::prelude::*;

/// π, as four times the share of the unit square that lies in the unit disc.
pub(crate) fn pi(run: &MonteCarlo) -> Result<Estimate, Error> {
    run.integrate([(0.0, 1.0); 2], |[x, y]| 4.0 * f64::from(x * x + y * y <= 1.0))
}

/// A call on the average of a year's daily prices.
pub(crate) fn asian(run: &MonteCarlo) -> Result<Estimate, Error> {
    let (drift, shock) = ((RATE - 0.5 * VOLATILITY * VOLATILITY) * DT, VOLATILITY * DT.sqrt());
    let discount = ulam::math::exp(-RATE);
    let call = model::lanes(|draw| {
        let (mut x, mut sum) = (Lanes::splat(0.0), Lanes::splat(0.0));
        for _ in 0..STEPS {
            x += drift + shock * draw.normal();
            sum += x.exp();
        }
        discount * (SPOT * DT * sum - STRIKE).max(0.0)
    });
    run.estimate(call, Mean)
}

/// A European call in Heston's model, by Euler's scheme with full truncation.
pub(crate) fn heston(run: &MonteCarlo) -> Result<Estimate, Error> {
    let (discount, apart) = (ulam::math::exp(-RATE), (1.0 - CORRELATION * CORRELATION).sqrt());
    let call = model::lanes(|draw| {
        let (mut x, mut variance) = (Lanes::splat(0.0), Lanes::splat(LONG_VARIANCE));
        for _ in 0..STEPS {
            let step = variance.max(0.0) * DT;
            let spread = step.sqrt();
            let (a, b) = (spread * draw.normal(), spread * draw.normal());
            x += RATE * DT - 0.5 * step + CORRELATION * a + apart * b;
            variance += REVERSION * (LONG_VARIANCE * DT - step) + VARIANCE_VOLATILITY * a;
        }
        discount * (SPOT * x.exp() - STRIKE).max(0.0)
    });
    run.estimate(call, Mean)
}

/// The share of photons that a slab reflects. They enter head-on, and scatter evenly in all
/// directions.
pub(crate) fn slab(run: &MonteCarlo) -> Result<Estimate, Error> {
    let photon = model::histories(
        |_| [Lanes::splat(0.0), Lanes::splat(1.0)],
        |[depth, cosine], draw| {
            *depth += *cosine * draw.exponential();
            let reflected = depth.lt(0.0);
            let ended = reflected | depth.gt(THICKNESS) | draw.uniform().gt(ALBEDO);
            *cosine = 2.0 * draw.uniform() - 1.0;
            (ended, reflected)
        },
    );
    run.estimate(photon, Mean)
}
