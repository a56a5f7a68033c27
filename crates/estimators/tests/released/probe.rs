//! What stands inside every closure: it counts the calls, and spoils some on request.

use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering};

#[derive(Default)]
pub(crate) struct Probe {
    /// Whether to call the method's `try_` form, if it has one.
    pub(crate) fallible: bool,
    spoils: bool,
    calls: AtomicU64,
    last_point: Mutex<Vec<f64>>,
}

impl Probe {
    pub(crate) fn new(fallible: bool) -> Self {
        Self { fallible, ..Self::default() }
    }

    /// Spoils one point in 251: its value is NaN, which the `try_` form turns into an error.
    pub(crate) fn spoiling(fallible: bool) -> Self {
        Self { spoils: true, ..Self::new(fallible) }
    }

    /// A positive function of the point, to which each coordinate and its place matter. Which
    /// points are spoilt depends on them alone, and so not on the order of the calls.
    pub(crate) fn value(&self, point: &[f64]) -> f64 {
        self.calls.fetch_add(1, Ordering::Relaxed);
        let sum = point.iter().fold(0.0, |sum, x| 0.9 * sum + (x - 0.3) * (x - 0.3));
        if self.spoils {
            point.clone_into(&mut self.last_point.lock().unwrap());
            if sum.to_bits() % 251 == 0 {
                return f64::NAN;
            }
        }
        1.0 / ((1.0 + sum) * (1.0 + sum))
    }

    pub(crate) fn calls(&self) -> u64 {
        self.calls.load(Ordering::Relaxed)
    }

    /// The point of the latest call to a spoiling probe.
    pub(crate) fn last_point(&self) -> Vec<f64> {
        self.last_point.lock().unwrap().clone()
    }
}

/// What the closure of a `try_` form returns in place of `value`.
pub(crate) fn checked(value: f64) -> Result<f64, &'static str> {
    if value.is_nan() { Err("spoilt") } else { Ok(value) }
}
