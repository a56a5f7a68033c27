use dist_core::{ParameterError, Rng, Sampler, check};
use prng::bulk;

/// The uniform law on [`low`, `high`). One word for each value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Uniform {
    low: f64,
    width: f64,
    /// The float just below `high`: rounding could otherwise reach `high` itself.
    top: f64,
}

impl Uniform {
    /// The law on [`low`, `high`).
    ///
    /// # Errors
    /// Unless both bounds are finite, `low < high`, and their difference is finite.
    #[inline]
    pub fn new(low: f64, high: f64) -> Result<Self, ParameterError> {
        check::finite("Uniform", "low", low)?;
        check::finite("Uniform", "high", high)?;
        check::that(high > low, "Uniform", "high", high, "greater than low")
            .map_err(|error| error.with_limit(low))?;
        let width = check::finite("Uniform", "high - low", high - low)?;
        Ok(Self { low, width, top: high.next_down() })
    }

    #[inline(always)]
    fn value(&self, word: u64) -> f64 {
        let x = self.low + self.width * unit(word);
        if x < self.top { x } else { self.top }
    }
}

/// The top 52 bits of `word` as a point of [0, 1). A 53rd would cost two more instructions in twelve.
#[inline(always)]
fn unit(word: u64) -> f64 {
    f64::from_bits(1f64.to_bits() | word >> 12) - 1.0
}

impl Sampler for Uniform {
    type Value = f64;

    #[inline]
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> f64 {
        let [word] = bulk::words(rng);
        self.value(word)
    }

    fn fill<R: Rng + ?Sized>(&self, rng: &mut R, out: &mut [f64]) {
        let law = *self;
        if (law.low, law.width, law.top) == (0.0, 1.0, 1f64.next_down()) {
            bulk::fill_short_formula(rng, out, unit);
        } else {
            bulk::fill_short_formula(rng, out, move |word| law.value(word));
        }
    }
}

dist_core::sampler!(Uniform => f64);
