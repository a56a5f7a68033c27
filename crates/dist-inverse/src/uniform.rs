use dist_core::{ParameterError, check};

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
    fn value(&self, [word]: [u64; 1]) -> f64 {
        let x = self.low + self.width * prng::to_uniform(word);
        if x < self.top { x } else { self.top }
    }
}

dist_core::sampler!(Uniform => f64, formula: Self::value);
