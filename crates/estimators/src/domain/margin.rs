//! The law of one coordinate, with its type hidden.

use super::BELOW_ONE;
use dist_core::{Point, Quantile};
use std::fmt;
use std::marker::PhantomData;
use std::panic::AssertUnwindSafe;
use std::sync::{Arc, OnceLock};

/// The most probabilities that are inverted at a time.
pub(super) const CHUNK: usize = 64;

/// A law as floats. Where it has no quantile, that is NaN.
trait Invert: Send + Sync {
    /// Replaces up to [`CHUNK`] probabilities by their quantiles.
    fn quantiles(&self, values: &mut [f64]);

    fn inverse_sf(&self, tail: f64) -> f64;
}

struct Typed<L, X>(L, PhantomData<fn() -> X>);

fn float<X: Point>(quantile: X::Quantile) -> f64 {
    X::from_quantile(quantile).map_or(f64::NAN, X::to_f64)
}

impl<X: Point, L: Quantile<X> + Send + Sync> Invert for Typed<L, X> {
    fn quantiles(&self, values: &mut [f64]) {
        let quantiles = &mut [X::to_quantile(None); CHUNK][..values.len()];
        if self.0.fill_quantiles(values, quantiles).is_err() {
            return values.fill(f64::NAN);
        }
        values.iter_mut().zip(quantiles).for_each(|(value, own)| *value = float::<X>(*own));
    }

    fn inverse_sf(&self, tail: f64) -> f64 {
        float::<X>(self.0.inverse_sf(tail))
    }
}

struct Uniform;

impl Invert for Uniform {
    fn quantiles(&self, _: &mut [f64]) {}

    fn inverse_sf(&self, tail: f64) -> f64 {
        (1.0 - tail).min(BELOW_ONE)
    }
}

/// The uniform law between two ends.
struct Range(f64, f64);

impl Invert for Range {
    fn quantiles(&self, values: &mut [f64]) {
        let (low, width) = (self.0, self.1 - self.0);
        values.iter_mut().for_each(|u| *u = low + width * *u);
    }

    fn inverse_sf(&self, tail: f64) -> f64 {
        self.1 - (self.1 - self.0) * tail
    }
}

struct StandardNormal;

impl Invert for StandardNormal {
    fn quantiles(&self, values: &mut [f64]) {
        special_fns::slice::normal_quantile(values);
    }

    fn inverse_sf(&self, tail: f64) -> f64 {
        -special_fns::normal_quantile(tail)
    }
}

struct Shared<I: ?Sized> {
    name: &'static str,
    fingerprint: OnceLock<u32>,
    law: I,
}

/// A law is only ever read, so a panic cannot leave it half changed.
pub(super) struct Margin(AssertUnwindSafe<Arc<Shared<dyn Invert>>>);

impl Margin {
    pub(super) fn new<X: Point + 'static, L: Quantile<X> + Send + Sync + 'static>(law: L) -> Self {
        Self::named(std::any::type_name::<L>(), Typed(law, PhantomData))
    }

    pub(super) fn uniform() -> Self {
        Self::named("uniform", Uniform)
    }

    pub(super) fn range(low: f64, high: f64) -> Self {
        Self::named("uniform in a range", Range(low, high))
    }

    pub(super) fn normal() -> Self {
        Self::named("standard normal", StandardNormal)
    }

    fn named(name: &'static str, law: impl Invert + 'static) -> Self {
        Self(AssertUnwindSafe(Arc::new(Shared { name, fingerprint: OnceLock::new(), law })))
    }

    /// Replaces up to [`CHUNK`] probabilities by their quantiles.
    pub(super) fn quantiles(&self, values: &mut [f64]) {
        self.0.law.quantiles(values);
    }

    pub(super) fn inverse_sf(&self, tail: f64) -> f64 {
        self.0.law.inverse_sf(tail)
    }

    fn quantile(&self, probability: f64) -> f64 {
        let mut value = [probability];
        self.quantiles(&mut value);
        value[0]
    }

    /// A checksum of some quantiles. It is part of the file format. The name and the fields of a
    /// type would not do: they change with the compiler, and a closure has none to show.
    pub(super) fn fingerprint(&self) -> u32 {
        *self.0.fingerprint.get_or_init(|| {
            let tails = [52, 32, 16, 8].map(|bits| 1.0 / (1_u64 << bits) as f64);
            let body = (1..32).map(|step| f64::from(step) / 32.0);
            let upper = tails.into_iter().rev().map(|tail| 1.0 - tail);
            let probes: Vec<f64> = tails.into_iter().chain(body).chain(upper).collect();
            let mut marks = probes.clone();
            self.quantiles(&mut marks);

            // A small change to a law with atoms moves its jumps, and few of its quantiles.
            if marks.iter().all(|x| x.fract() == 0.0) || marks.windows(2).any(|x| x[0] == x[1]) {
                for i in 1..probes.len() {
                    if marks[i - 1] < marks[i] {
                        marks.push(self.jump_between(probes[i - 1], probes[i]));
                    }
                }
            }
            // The bits of a NaN differ between CPUs.
            let bits = |x: f64| if x.is_nan() { u64::MAX } else { x.to_bits() };
            let bytes: Vec<u8> = marks.into_iter().flat_map(|x| bits(x).to_le_bytes()).collect();
            crc32fast::hash(&bytes)
        })
    }

    /// The first probability after `low` that has another quantile, by bisection.
    fn jump_between(&self, mut low: f64, mut high: f64) -> f64 {
        let before = self.quantile(low);
        while low.next_up() < high {
            let middle = f64::from_bits(low.to_bits().midpoint(high.to_bits()));
            *(if self.quantile(middle) == before { &mut low } else { &mut high }) = middle;
        }
        high
    }
}

impl Clone for Margin {
    fn clone(&self) -> Self {
        Self(AssertUnwindSafe(Arc::clone(&self.0)))
    }
}

impl PartialEq for Margin {
    fn eq(&self, other: &Self) -> bool {
        self.0.name == other.0.name && self.fingerprint() == other.fingerprint()
    }
}

impl fmt::Debug for Margin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0.name)
    }
}
