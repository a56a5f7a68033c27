//! The same jobs as plain loops on rand and rand_distr. Each returns a mean and its standard error.

use crate::inputs::*;
use rand::{RngExt, SeedableRng, rngs::SmallRng};
use rand_distr::{Exp1, StandardNormal};

#[inline(always)]
fn average(samples: u64, mut value: impl FnMut(&mut SmallRng) -> f64) -> (f64, f64) {
    let mut rng = SmallRng::seed_from_u64(std::hint::black_box(42));
    let (mut sum, mut squares) = (0.0, 0.0);
    for _ in 0..samples {
        let x = value(&mut rng);
        (sum, squares) = (sum + x, squares + x * x);
    }
    let (count, mean) = (samples as f64, sum / samples as f64);
    (mean, ((squares / count - mean * mean) / (count - 1.0)).sqrt())
}

pub(crate) fn pi(samples: u64) -> (f64, f64) {
    average(samples, |rng| {
        let (x, y): (f64, f64) = (rng.random(), rng.random());
        4.0 * f64::from(x * x + y * y <= 1.0)
    })
}

#[allow(clippy::disallowed_methods, reason = "a plain loop takes the platform's `exp`")]
pub(crate) fn asian(samples: u64) -> (f64, f64) {
    let (drift, shock) = ((RATE - 0.5 * VOLATILITY * VOLATILITY) * DT, VOLATILITY * DT.sqrt());
    average(samples, |rng| {
        let (mut x, mut sum) = (0.0, 0.0);
        for _ in 0..STEPS {
            x += drift + shock * rng.sample::<f64, _>(StandardNormal);
            sum += f64::exp(x);
        }
        f64::exp(-RATE) * (SPOT * DT * sum - STRIKE).max(0.0)
    })
}

#[allow(clippy::disallowed_methods, reason = "a plain loop takes the platform's `exp`")]
pub(crate) fn heston(samples: u64) -> (f64, f64) {
    let apart = (1.0 - CORRELATION * CORRELATION).sqrt();
    average(samples, |rng| {
        let (mut x, mut variance) = (0.0, LONG_VARIANCE);
        for _ in 0..STEPS {
            let step = variance.max(0.0) * DT;
            let spread = step.sqrt();
            let a = spread * rng.sample::<f64, _>(StandardNormal);
            let b = spread * rng.sample::<f64, _>(StandardNormal);
            x += RATE * DT - 0.5 * step + CORRELATION * a + apart * b;
            variance += REVERSION * (LONG_VARIANCE * DT - step) + VARIANCE_VOLATILITY * a;
        }
        f64::exp(-RATE) * (SPOT * f64::exp(x) - STRIKE).max(0.0)
    })
}

pub(crate) fn slab(samples: u64) -> (f64, f64) {
    average(samples, |rng| {
        let (mut depth, mut cosine) = (0.0, 1.0);
        loop {
            depth += cosine * rng.sample::<f64, _>(Exp1);
            if depth < 0.0 {
                return 1.0;
            }
            if depth > THICKNESS || rng.random::<f64>() > ALBEDO {
                return 0.0;
            }
            cosine = 2.0 * rng.random::<f64>() - 1.0;
        }
    })
}
