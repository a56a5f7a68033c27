//! Dual numbers: values on lanes that carry their derivatives.

mod functions;
mod operators;

use crate::{Lanes, Mask, Real};

/// A value on lanes, with its derivatives in `N` inputs. Arithmetic on it applies the chain rule, which
/// is known as automatic differentiation in forward mode.
///
/// It is a [`Real`], and its value has the bits that [`Lanes`] get. It mixes with `Lanes` and `f64`,
/// which count as constants.
///
/// ```
/// use lane_math::Dual;
///
/// let [x, y] = Dual::inputs([3.0, 4.0]);
/// let length = (x * x + y * y).sqrt();
/// assert!(length.value().eq(5.0).all());
/// assert!((length.derivatives()[0] - 0.6).abs().lt(1e-15).all());
/// ```
///
/// # Jumps
///
/// The mean of the samples' derivatives is the derivative of their mean only if each sample is
/// continuous in the inputs. A kink, as from `max`, does no harm. A jump is missed altogether: along
/// every sample, a digital option has the delta 0. So a `Dual` has no comparisons and no rounding.
/// There are three ways on:
///
/// | way | cost |
/// | --- | --- |
/// | [`smooth_step`](Self::smooth_step) in the place of the comparison | a bias that falls as the square of its width |
/// | compare [`value`](Self::value)s, and multiply by a [`likelihood_ratio`](Self::likelihood_ratio) | no bias, but often a large variance |
/// | compare `value`s, and [`select`](Self::select) between branches that meet where the mask changes | none |
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Dual<const N: usize> {
    value: Lanes,
    derivatives: [Lanes; N],
}

impl<const N: usize> Dual<N> {
    /// The inputs themselves: each has the derivative 1 in itself, and 0 in the others.
    ///
    /// **Make all the inputs of a model in one call.** A derivative is known by its index alone, so those
    /// of two calls would add up. Within `model::derivatives`, use the inputs that it gives.
    #[inline(always)]
    pub fn inputs(values: [f64; N]) -> [Self; N] {
        let mut inputs = [Self::default(); N];
        for (index, input) in inputs.iter_mut().enumerate() {
            (input.value, input.derivatives[index]) = (values[index].into(), 1.0.into());
        }
        inputs
    }

    /// The value, without its derivatives. **Whatever is computed from it counts as a constant.**
    #[inline(always)]
    pub fn value(&self) -> Lanes {
        self.value
    }

    /// The derivative in each input.
    #[inline(always)]
    pub fn derivatives(&self) -> &[Lanes; N] {
        &self.derivatives
    }

    /// A function of your own, given its `value` and its `slope` at [`self.value()`](Self::value).
    #[inline(always)]
    pub fn chain(mut self, value: Lanes, slope: Lanes) -> Self {
        self.value = value;
        for derivative in &mut self.derivatives {
            *derivative *= slope;
        }
        self
    }

    /// Like [`chain`](Self::chain), for a slope that can be infinite. A constant stays one there.
    #[inline(always)]
    fn chain_steeply(mut self, value: Lanes, slope: Lanes) -> Self {
        self.value = value;
        for derivative in &mut self.derivatives {
            *derivative = derivative.eq(0.0).select(0.0, *derivative * slope);
        }
        self
    }

    /// `if_true` where the mask is set, and `if_false` elsewhere. The derivatives of the mean are
    /// right only if the two are equal where the mask changes, or the mask does not depend on the
    /// inputs.
    #[inline(always)]
    pub fn select(mask: Mask, if_true: impl Into<Self>, if_false: impl Into<Self>) -> Self {
        let (mut chosen, other) = (if_true.into(), if_false.into());
        chosen.value = mask.select(chosen.value, other.value);
        for (own, other) in chosen.derivatives.iter_mut().zip(&other.derivatives) {
            *own = mask.select(*own, *other);
        }
        chosen
    }

    /// A weight whose value is 1, and whose derivatives are those of `ln_density`: the score.
    ///
    /// Make the draws as plain `Lanes`, and give the logarithm of their density as a function of the
    /// inputs. Any payoff of those draws, times this weight, then has the right derivatives, whether
    /// or not it jumps (Glynn, "Likelihood ratio gradient estimation for stochastic systems", 1990).
    /// The set of values that the draws can take must not depend on the inputs.
    #[inline(always)]
    pub fn likelihood_ratio(ln_density: Self) -> Self {
        Self { value: 1.0.into(), ..ln_density }
    }

    /// The [`likelihood_ratio`](Self::likelihood_ratio) of values `x` that were drawn from the normal
    /// law with this mean and standard deviation.
    #[inline(always)]
    pub fn normal_likelihood_ratio(x: Lanes, mean: impl Into<Self>, sd: impl Into<Self>) -> Self {
        let (mean, sd) = (mean.into(), sd.into());
        let ln_sd = sd.chain(Lanes::default(), sd.value.recip());
        Self::likelihood_ratio(Real::normal_ln_pdf((x - mean) / sd) - ln_sd)
    }
}

impl<const N: usize> Default for Dual<N> {
    /// The constant 0.
    #[inline(always)]
    fn default() -> Self {
        Lanes::default().into()
    }
}

impl<const N: usize> From<Lanes> for Dual<N> {
    #[inline(always)]
    fn from(value: Lanes) -> Self {
        Self { value, derivatives: [Lanes::default(); N] }
    }
}

impl<const N: usize> From<f64> for Dual<N> {
    #[inline(always)]
    fn from(value: f64) -> Self {
        Lanes::splat(value).into()
    }
}
