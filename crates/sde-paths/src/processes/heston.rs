//! Heston's model of a price with a stochastic variance.

use super::shared::{decayed, log_growth, price};
use crate::number::{Number, Parameter};
use crate::process::{Continuous, Noise, Process, sealed::Sealed};
use dist_core::{ParameterError, check};
use estimators::lanes::{Draw, Lanes, Real};

const NAME: &str = "Heston";

/// The next variance is a squared normal value up to this ratio of its variance to its squared mean,
/// and beyond it an exponential one with an atom at 0.
const SWITCH: f64 = 1.5;

/// Heston's model: dS = drift·S·dt + √V·S·dW, with
/// dV = reversion·(long_variance − V)·dt + variance_volatility·√V·dB. The state is `[S, V]`.
///
/// It is stepped by the quadratic-exponential scheme with its martingale correction (Andersen, "Simple
/// and efficient simulation of the Heston stochastic volatility model", 2008), which needs only a few
/// steps a year. With a positive correlation, very long steps can blow up.
///
/// That scheme switches between two laws as the variance changes. So only `spot` and `drift` may have
/// derivatives; [`full_truncation`](Self::full_truncation) has them all.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Heston<T = f64> {
    /// S at time 0; positive.
    pub spot: T,
    /// The rate at which its mean grows. For pricing, the interest rate less the dividend yield.
    pub drift: T,
    /// V at time 0; not negative.
    pub variance: T,
    /// The level that V returns to, θ; positive.
    pub long_variance: T,
    /// How fast it does, κ; positive.
    pub reversion: T,
    /// ξ; at least 10⁻⁶, since the scheme divides by it.
    pub variance_volatility: T,
    /// That of W and B, ρ; from −1 to 1.
    pub correlation: T,
}

/// [`Heston`]'s model by Euler's scheme, with a negative variance counted as 0 (Lord, Koekkoek and van
/// Dijk, "A comparison of biased simulation schemes for stochastic volatility models", 2010).
///
/// A step is several times as cheap as one of the other scheme, but the bias is large where
/// 2·`reversion`·`long_variance` is below `variance_volatility`², so that V often reaches 0. Derivatives
/// in the parameters of V then have heavy tails too.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FullTruncation<T = f64>(Heston<T>);

impl<T: Parameter> Heston<T> {
    /// Steps the model by [`FullTruncation`] instead. `variance_volatility` may then be 0.
    pub fn full_truncation(self) -> FullTruncation<T> {
        FullTruncation(self)
    }

    fn check_ranges(&self) -> Result<(), ParameterError> {
        check::positive(NAME, "spot", self.spot.plain())?;
        check::finite(NAME, "drift", self.drift.plain())?;
        check::non_negative(NAME, "variance", self.variance.plain())?;
        check::positive(NAME, "long_variance", self.long_variance.plain())?;
        check::positive(NAME, "reversion", self.reversion.plain())?;
        check::non_negative(NAME, "variance_volatility", self.variance_volatility.plain())?;
        check::within(NAME, "correlation", self.correlation.plain(), -1.0, 1.0)?;
        Ok(())
    }
}

/// The coefficients of a quadratic-exponential step from the variance v.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct QuadraticStep<T> {
    length: f64,
    growth: T,
    /// The next variance has the mean `mean[0] + mean[1]·v`, and likewise its variance.
    mean: [f64; 2],
    variance: [f64; 2],
    /// Andersen's K₂ and K₃ = K₄. K₀ and K₁ drop out of the corrected step.
    k2: f64,
    k3: f64,
}

impl<T> Sealed for Heston<T> {}

impl<T: Parameter> Process for Heston<T> {
    type Number = T::Number;
    type State = [T::Number; 2];
    type Normals = [Lanes; 2];
    type Step = QuadraticStep<T>;
    const IS_EXACT: bool = false;
    const CAN_BLOW_UP: bool = true;

    fn check(&self) -> Result<(), ParameterError> {
        self.check_ranges()?;
        check::within(
            NAME,
            "variance_volatility",
            self.variance_volatility.plain(),
            1e-6,
            f64::MAX,
        )?;
        for (name, parameter) in [
            ("the derivative of variance", self.variance),
            ("the derivative of long_variance", self.long_variance),
            ("the derivative of reversion", self.reversion),
            ("the derivative of variance_volatility", self.variance_volatility),
            ("the derivative of correlation", self.correlation),
        ] {
            if let Some(slope) = parameter.dependence() {
                return Err(ParameterError::new(
                    NAME,
                    name,
                    slope,
                    "0, unless the scheme is `full_truncation`",
                ));
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn start(&self) -> Self::State {
        [Default::default(), self.variance.number()]
    }

    fn step(&self, length: f64) -> QuadraticStep<T> {
        let [theta, kappa, xi, rho] =
            [self.long_variance, self.reversion, self.variance_volatility, self.correlation]
                .map(T::plain);
        let (kept, span) = (Real::exp(-kappa * length), decayed(kappa, length));
        QuadraticStep {
            length,
            growth: self.drift * length,
            mean: [theta * kappa * span, kept],
            variance: [0.5 * theta * kappa * xi * xi * span * span, xi * xi * kept * span],
            k2: 0.5 * length * (kappa * rho / xi - 0.5) + rho / xi,
            k3: 0.5 * length * (1.0 - rho * rho),
        }
    }

    #[inline(always)]
    fn advance(
        &self,
        [x, variance]: &mut Self::State,
        step: &QuadraticStep<T>,
        noise: &Noise<[Lanes; 2]>,
        _: &mut Draw<'_>,
    ) {
        let (v, [z, w], weight) = (variance.value(), noise.normals, step.k2 + 0.5 * step.k3);
        let m = step.mean[0] + step.mean[1] * v;
        let psi = (step.variance[0] + step.variance[1] * v) / (m * m);
        let is_quadratic = psi.le(SWITCH);

        // Each branch gives the next variance, and ln E[exp(weight · that)] as a sum and a factor.
        let inverse = 2.0 / psi.min(SWITCH);
        let b2 = inverse - 1.0 + (inverse * (inverse - 1.0)).sqrt();
        let (a, shifted) = (m / (1.0 + b2), b2.sqrt() + z);
        let rest = 1.0 - 2.0 * weight * a;
        let (mut next, mut term, mut factor) =
            (a * shifted * shifted, weight * b2 * a / rest, 1.0 / rest.sqrt());
        if !is_quadratic.all() {
            let positive = 2.0 / (psi + 1.0);
            let beta = positive / m;
            let exponential = (positive / z.normal_sf()).max(1.0).ln() / beta;
            let moment =
                beta.gt(weight).select(1.0 + positive * weight / (beta - weight), f64::NAN);
            next = is_quadratic.select(next, exponential);
            (term, factor) = (is_quadratic.select(term, 0.0), is_quadratic.select(factor, moment));
        }
        let change = step.k2 * next - 0.5 * step.k3 * v - term - factor.ln()
            + (step.k3 * (v + next)).sqrt() * w;
        (*x, *variance) = (*x + step.growth + change, next.into());
    }

    #[inline(always)]
    fn reveal(&self, &[x, variance]: &Self::State) -> Self::State {
        [price(self.spot, x), variance]
    }
}

impl<T: Parameter> Continuous for Heston<T> {
    #[inline(always)]
    fn conceal(&self, level: f64) -> T::Number {
        log_growth(self.spot, level)
    }

    #[inline(always)]
    fn variance(&self, state: &Self::State, step: &QuadraticStep<T>, _: f64) -> T::Number {
        state[1] * step.length
    }
}

impl<T> Sealed for FullTruncation<T> {}

impl<T: Parameter> Process for FullTruncation<T> {
    type Number = T::Number;
    type State = [T::Number; 2];
    type Normals = [Lanes; 2];
    /// Its length; drift and long_variance times that; √(1 − ρ²).
    type Step = (f64, [T; 3]);
    const IS_EXACT: bool = false;

    fn check(&self) -> Result<(), ParameterError> {
        self.0.check_ranges()
    }

    #[inline(always)]
    fn start(&self) -> Self::State {
        self.0.start()
    }

    #[inline(always)]
    fn step(&self, length: f64) -> Self::Step {
        let Heston { drift, long_variance, correlation, .. } = self.0;
        (length, [drift * length, long_variance * length, (1.0 - correlation * correlation).sqrt()])
    }

    #[inline(always)]
    fn advance(
        &self,
        [x, variance]: &mut Self::State,
        step: &Self::Step,
        noise: &Noise<[Lanes; 2]>,
        _: &mut Draw<'_>,
    ) {
        let (&(length, [growth, target, apart]), [z, w]) = (step, noise.normals);
        let added = variance.max(0.0) * length;
        let spread = added.sqrt();
        let (own, other) = (spread * z, spread * w);
        *x += own * self.0.correlation + other * apart + growth - added * 0.5;
        *variance += own * self.0.variance_volatility - (added - target) * self.0.reversion;
    }

    #[inline(always)]
    fn reveal(&self, &[x, variance]: &Self::State) -> Self::State {
        [price(self.0.spot, x), variance.max(0.0)]
    }
}

impl<T: Parameter> Continuous for FullTruncation<T> {
    #[inline(always)]
    fn conceal(&self, level: f64) -> T::Number {
        self.0.conceal(level)
    }

    #[inline(always)]
    fn variance(&self, state: &Self::State, step: &Self::Step, _: f64) -> T::Number {
        state[1].max(0.0) * step.0
    }
}
