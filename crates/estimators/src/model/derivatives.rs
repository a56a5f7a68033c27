//! Models whose outputs are a value and its derivatives.

use super::draw::Draw;
use super::evaluate::Vector;
use super::lanes::{LanesModel, lanes, lanes_vector};
use super::outcome::Outcome;
use crate::error::BoxedError;
use dist_core::{ParameterError, check};
use lane_math::{Dual, Lanes};
use std::convert::Infallible;

/// A `Dual` then takes 4 KiB, and a model's few variables still fit the first-level cache.
const MAX_INPUTS: usize = 16;

/// A model on lanes with the derivatives of its value in up to 16 inputs, from one pass. The closure gets
/// the inputs as [`Dual`] numbers, and returns one.
///
/// The outputs are the value and then each derivative, so take
/// [`Means`](crate::statistic::Means). On a design, give it a [`dimension`](LanesModel::dimension).
///
/// ```
/// use estimators::{MonteCarlo, model, statistic::Means};
///
/// // A call with strike 100 and a year to run: its price, delta, rho and vega.
/// let call = model::derivatives([100.0, 0.05, 0.2], |[spot, rate, vol], draw| {
///     let price = spot * (rate - 0.5 * vol * vol + vol * draw.normal()).exp();
///     (-rate).exp() * (price - 100.0).max(0.0)
/// });
/// let greeks = MonteCarlo::new(42).samples(100_000).estimate(call, Means)?;
/// for (found, exact) in greeks.components().iter().zip([10.4506, 0.63683, 53.232, 37.524]) {
///     assert!((found.mean() - exact).abs() < 4.0 * found.std_error());
/// }
/// # Ok::<(), estimators::Error>(())
/// ```
///
/// The derivatives are those along each sample, which are right only if the value is continuous in the
/// inputs. [`Dual`](Dual#jumps) says what to do about a jump. The run fails unless every input is finite.
pub fn derivatives<const N: usize, O: Outcome<Lanes>, F>(
    inputs: [f64; N],
    closure: F,
) -> LanesModel<impl Fn(&mut Draw<'_>) -> O + Sync + Clone>
where
    F: Fn([Dual<N>; N], &mut Draw<'_>) -> O + Sync + Clone,
{
    const { assert!(N <= MAX_INPUTS, "derivatives can be taken in at most 16 inputs") };
    let refusal = each(&inputs, |input| check::finite("model", "inputs", input));
    lanes(
        #[inline(always)]
        move |draw| {
            draw.note(refusal.clone());
            closure(Dual::inputs(inputs), draw)
        },
    )
}

/// Like [`derivatives`], with the second derivatives too. Each input is moved up and down by its bump, on
/// the same draws, and the first derivatives there are differenced.
///
/// The outputs are the value, the `N` first derivatives, and then the symmetric matrix of the second ones,
/// row by row. A sample calls the closure 2·`N` + 1 times.
///
/// The bias falls as the square of a bump, and is not in the error bar. Where the value has a kink, as a
/// payoff does, the variance grows as one over the bump. About 1% of the distance over which the value
/// curves is a fair start. The run fails unless each bump is finite and at least 10⁻⁸ of its input.
///
/// ```
/// use estimators::{MonteCarlo, model, statistic::Means};
///
/// let call = model::second_derivatives([100.0], [1.0], |[spot], draw| {
///     0.951229424500714 * (spot * (0.03 + 0.2 * draw.normal()).exp() - 100.0).max(0.0)
/// });
/// let greeks = MonteCarlo::new(42).samples(100_000).estimate(call, Means)?;
/// let gamma = &greeks.components()[2];
/// assert!((gamma.mean() - 0.018762).abs() < 4.0 * gamma.std_error());
/// # Ok::<(), estimators::Error>(())
/// ```
#[expect(clippy::type_complexity, reason = "closures have no names")]
pub fn second_derivatives<const N: usize, O: DualOutcome<N>, F>(
    inputs: [f64; N],
    bumps: [f64; N],
    closure: F,
) -> LanesModel<Vector<impl Fn(&mut Draw<'_>, &mut [Lanes]) -> Result<(), BoxedError> + Sync + Clone>>
where
    F: Fn([Dual<N>; N], &mut Draw<'_>) -> O + Sync + Clone,
{
    const { assert!(N <= MAX_INPUTS, "derivatives can be taken in at most 16 inputs") };
    let mut sizes = inputs.into_iter().map(f64::abs);
    let refusal = each(&inputs, |input| check::finite("model", "inputs", input)).and_then(|()| {
        each(&bumps, |bump| {
            let least = (1e-8 * sizes.next().unwrap_or(0.0)).max(1e-150);
            check::within("model", "bumps", bump, least, 1e150)
        })
    });
    lanes_vector(
        1 + N + N * N,
        #[inline(always)]
        move |draw, out| {
            draw.note(refusal.clone());
            let ((firsts, seconds), mut outcome) = (out.split_at_mut(1 + N), Ok(()));
            draw.with_same_draws(
                2 * N + 1,
                #[inline(always)]
                |turn, draw| {
                    let (mut moved, input, sign) = (inputs, turn / 2, [1.0, -1.0][turn % 2]);
                    if input < N {
                        moved[input] += sign * bumps[input];
                    }
                    match closure(Dual::inputs(moved), draw).into_result() {
                        Err(error) => outcome = Err(error.into()),
                        Ok(dual) if input == N => {
                            firsts[0] = dual.value();
                            firsts[1..].copy_from_slice(dual.derivatives());
                        }
                        // A mixed derivative is the mean of the two ways to find it.
                        Ok(dual) => {
                            for (other, slope) in dual.derivatives().iter().enumerate() {
                                let half = *slope * (0.25 * sign / bumps[input]);
                                seconds[input * N + other] += half;
                                seconds[other * N + input] += half;
                            }
                        }
                    }
                },
            );
            outcome
        },
    )
}

fn each(
    values: &[f64],
    mut check: impl FnMut(f64) -> Result<f64, ParameterError>,
) -> Result<(), ParameterError> {
    let mut indexed = values.iter().enumerate();
    indexed.try_for_each(|(index, &value)| check(value).map(drop).map_err(|error| error.at(index)))
}

/// What the closure of [`second_derivatives`] returns: a [`Dual`], or a `Result` of one. The trait is
/// sealed.
#[expect(private_bounds, reason = "this seals the trait")]
pub trait DualOutcome<const N: usize>: IntoResult<N> {}

impl<const N: usize, O: IntoResult<N>> DualOutcome<N> for O {}

trait IntoResult<const N: usize> {
    type Error: Into<BoxedError>;

    fn into_result(self) -> Result<Dual<N>, Self::Error>;
}

impl<const N: usize> IntoResult<N> for Dual<N> {
    type Error = Infallible;

    #[inline(always)]
    fn into_result(self) -> Result<Self, Infallible> {
        Ok(self)
    }
}

impl<const N: usize, E: Into<BoxedError>> IntoResult<N> for Result<Dual<N>, E> {
    type Error = E;

    #[inline(always)]
    fn into_result(self) -> Self {
        self
    }
}
