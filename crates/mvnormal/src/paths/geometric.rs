use super::{
    Construction, Path, Plan, checked_drift, checked_times, checked_volatility, constructions,
    path_law,
};
use crate::Error;
use crate::draw::Draw;
use dist_core::check;
use ndarray::AsArray;
use special_fns::{exp, ln};

/// Just below the logarithm of the largest float.
const LN_MAX: f64 = 709.0;

/// A normal exceeds this many standard deviations with probability below 10⁻¹⁹⁷.
const REACH: f64 = 30.0;

/// Geometric Brownian motion, dS = `drift`·S dt + `volatility`·S dW, at given times.
///
/// A path is the exact solution `start`·exp((`drift` − `volatility`²/2)·t + `volatility`·W(t)), whose
/// mean is `start`·exp(`drift`·t). It takes one normal for each time.
///
/// ```
/// use mvnormal::GeometricBrownianMotion;
/// use prng::{DefaultRng, SeedableRng};
///
/// let price = GeometricBrownianMotion::new(&[0.5, 1.0], 100.0, 0.05, 0.2)?;
/// let paths = price.sample_n(&mut DefaultRng::seed_from_u64(1), 100_000);
/// assert!((paths.column(1).sum() / 100_000.0 - 105.127).abs() < 0.3);
/// # Ok::<(), mvnormal::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct GeometricBrownianMotion {
    /// The logarithm of S / `start`.
    path: Path,
    start: f64,
    volatility: f64,
}

impl GeometricBrownianMotion {
    /// The motion with these parameters, built by [`Construction::Increments`].
    ///
    /// # Errors
    /// If there are no times or more than [`MAX_PATH_LEN`](crate::MAX_PATH_LEN), a time is negative
    /// or not greater than the one before, `start` is not positive, `volatility` is negative, an
    /// argument is not finite, or S or S / `start` would overflow with W(t) at 30 standard
    /// deviations.
    pub fn new<'a>(
        times: impl AsArray<'a, f64>,
        start: f64,
        drift: f64,
        volatility: f64,
    ) -> Result<Self, Error> {
        let (times, last) = checked_times(Self::NAME, times.into())?;
        check::positive(Self::NAME, "start", start)?;
        checked_drift(Self::NAME, 0.0, drift, last)?;
        checked_volatility(Self::NAME, volatility, last)?;
        let sd = |time: f64| volatility * time.sqrt();
        let mean = |time: f64| drift * time - 0.5 * sd(time) * sd(time);
        let headroom = LN_MAX - ln(start).max(0.0);
        for (i, &time) in times.iter().enumerate() {
            let holds =
                mean(time).is_finite() && mean(time) + REACH * sd(time) <= headroom.max(0.0);
            let rule = "early enough that no value overflows, given start, drift and volatility";
            check::that(holds, Self::NAME, "times", time, rule).map_err(|error| error.at(i))?;
        }
        let plan = Plan::free(&times, volatility, Construction::Increments);
        Ok(Self { path: Path::new(times, plan, mean), start, volatility })
    }

    fn plan(&self, construction: Construction) -> Plan {
        Plan::free(&self.path.times, self.volatility, construction)
    }

    fn exponentiate(&self, values: &mut [f64]) {
        let start = self.start;
        prng::simd::vectorize_into(
            &(),
            values,
            #[inline(always)]
            |(), values| {
                for x in values {
                    *x = start * exp(*x);
                }
            },
        );
    }
}

constructions!(
    /// The same law, with W built in another order.
    GeometricBrownianMotion
);
path_law!(GeometricBrownianMotion, path, GeometricBrownianMotion::exponentiate);
