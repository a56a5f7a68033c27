mod cut;

use crate::limits;
use crate::math::{NEVER, TINY, hold, ln_sum, ln_tail, product};
use crate::moments::{self, numerical_moments};
use crate::search::{Target, is_atom, least, least_near, quantiles_by_solving};
use core::f64::consts::LOG2_E;
use cut::{Cut, Sides, between, ln_between};
use dist_core::{
    Cdf, Density, Mass, ParameterError, Point, Quantile, Rng, Sampler, Support, check, ties,
};
use prng::bulk::CHUNK_LEN;
use special_fns::scalar;

const NAME: &str = "Truncated";

/// The least part of a tail that an interval may hold. Its probability is a difference of two
/// tails, which keeps half of its digits at this limit.
const LEAST_SHARE: f64 = 1e-8;

/// Where tails underflow, the limit on the size of their logarithm, over the share that the
/// interval holds. The rounding of that logarithm is a relative error in every probability and
/// density, and takes half of their digits at this limit, 2²⁷.
const MAX_LN: f64 = 134_217_728.0;

/// A law, continuous or discrete, given that its value lies in an interval.
///
/// It draws by inversion, one word for each value, through whichever tail of the law is the smaller
/// there. Where that tail underflows, it bisects on the tail's logarithm, which takes up to 64 steps
/// for each value. So the interval may lie as far out as a tail of exp(−10⁸), which for the normal
/// law is 16,000 standard deviations. `gauss::TruncatedNormal` has no such limit, nor has a law whose
/// logarithm is exact there, as the standard exponential one's is.
///
/// Next to a cut, a probability is a difference of two values of the law's CDF, so its error is
/// absolute and not relative. The moments are found by a sum or by quadrature over the quantiles.
///
/// ```
/// use dist_inverse::{Exponential, Geometric, Mass, Quantile, Truncated};
///
/// // This interval has probability e⁻⁵⁰⁰⁰.
/// let far = Truncated::new(Exponential::new(1.0)?, 5000.0, f64::INFINITY)?;
/// assert!((far.quantile(0.5) - 5000.693147180560).abs() < 1e-11);
///
/// let positive = Truncated::new(Geometric::new(0.5)?, 1, u64::MAX)?;
/// assert_eq!((positive.pmf(0), positive.pmf(1)), (0.0, 0.5));
/// # Ok::<(), dist_inverse::ParameterError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Truncated<L, X = f64> {
    law: L,
    low: X,
    high: X,
    start: Cut,
    end: Cut,
    /// The probability of the interval under the law.
    mass: f64,
    ln_mass: f64,
    /// Whether the law is on floats, and has an atom at its median.
    has_atoms: bool,
}

impl<L: Cdf<X> + Quantile<X>, X: Point> Truncated<L, X> {
    /// `law` cut to the closed interval [`low`, `high`]. Either end may be infinite.
    ///
    /// # Errors
    /// Unless `low ≤ high` and the interval has some probability. Also if that is below 1e-8 of the
    /// smaller tail that holds the interval, as the law's CDF then cannot resolve it, or if so much
    /// of it lies beyond the largest float that a draw could overflow. Also if that tail underflows,
    /// and the size of its logarithm is above 2²⁷ times the share that the interval holds, as half
    /// of the digits would be lost; or if the law's logarithms are only those of subnormal floats.
    pub fn new(law: L, low: X, high: X) -> Result<Self, ParameterError> {
        limits::interval(NAME, low, high)?;
        let (start, end) = (Cut::before(&law, low), Cut::after(&law, high));
        let mass = between(start.plain, end.plain);
        let ln_mass = if mass >= TINY { scalar::log(mass) } else { ln_between(start.ln, end.ln) };
        check::that(ln_mass > NEVER, NAME, "the probability of [low, high]", mass, "positive")?;
        let share = scalar::exp(ln_mass - start.ln.terms(end.ln).0);
        let argument = "the share of its tail that [low, high] holds";
        check::within(NAME, argument, share, LEAST_SHARE, f64::INFINITY)?;
        let upper = start.ln.above < end.ln.below;
        if mass < TINY && !has_exact_logarithm(&law, if upper { low } else { high }, upper) {
            let (ln_tail, least) = (start.ln.terms(end.ln).0, -MAX_LN * share);
            let argument = "the logarithm of the tail that holds [low, high]";
            let rule = "at least the limit below which its rounding takes half of the digits";
            check::that(ln_tail >= least, NAME, argument, ln_tail, rule)
                .map_err(|error| error.with_limit(least))?;
        }

        let [first, last] = [0.0, 1.0].map(|p| X::from_quantile(law.quantile(p)));
        let low = first.filter(|&first| first > low).unwrap_or(low);
        let high = last.filter(|&last| last < high).unwrap_or(high);
        let mut this = Self { law, low, high, start, end, mass, ln_mass, has_atoms: false };
        this.check_underflow()?;
        if X::INTEGER {
            // The law may have gaps at the ends of the interval.
            this.low = least_near(low, (low, high), |k| this.ln_cdf(k) > NEVER);
            this.high = least_near(high, (this.low, high), |k| this.ln_sf(k) == NEVER);
        } else {
            this.check_overflow()?;
            this.has_atoms = is_atom(&this, this.invert(0.5, 0.5));
        }
        if this.has_atoms {
            // A draw that rounding carries past an end is held to it, so each must be an atom.
            let first = least(low, high, |x| this.cdf(x) > 0.0);
            let last = least(first, high, |x| this.sf(x) == 0.0);
            let or_else = |atom, end| if is_atom(&this, atom) { atom } else { end };
            (this.low, this.high) = (or_else(first, low), or_else(last, high));
        }
        Ok(this)
    }

    /// Passes an interval unless its probability is a subnormal float with under half of its
    /// digits, and the law's logarithms end where the floats do, as those of a closure must.
    fn check_underflow(&self) -> Result<(), ParameterError> {
        const LN_LEAST: f64 = -744.5;
        if !(LN_LEAST..LN_LEAST + 18.5).contains(&self.ln_mass) {
            return Ok(());
        }
        let (ends, upper) = ([0.0, 1.0], self.start.ln.above < self.end.ln.below);
        let [Some(first), Some(last)] = ends.map(|p| X::from_quantile(self.law.quantile(p))) else {
            return Ok(());
        };
        let ln_tail = |x| if upper { self.law.ln_sf(x) } else { self.law.ln_cdf(x) };
        let cliff = least(first, last, |x| (ln_tail(x) < LN_LEAST) == upper);
        let sides = [cliff.previous().map_or(NEVER, ln_tail), ln_tail(cliff)];
        let falls_off =
            sides.contains(&NEVER) && sides.iter().any(|ln| (LN_LEAST..-744.0).contains(ln));
        let rule = "above 5e-316, as this law's tails end with the floats";
        check::that(!falls_off, NAME, "the probability of [low, high]", self.mass, rule).map(drop)
    }

    /// Passes a continuous law whose least and greatest draws are finite.
    fn check_overflow(&self) -> Result<(), ParameterError> {
        for (upper, end, largest) in [(false, self.low, f64::MIN), (true, self.high, f64::MAX)] {
            if end.to_f64().is_infinite() {
                let share = self.tail(upper, X::from_ordinal(largest.ordinal()));
                let argument = "the share of [low, high] beyond the largest float";
                check::within(NAME, argument, share, 0.0, f64::EPSILON / 4.0)?;
            }
        }
        Ok(())
    }

    /// The point with probabilities `p` below and `q` above.
    fn invert(&self, p: f64, q: f64) -> X {
        let (start, end) = (self.start.plain, self.end.plain);
        let (below, above) = (start.below + p * self.mass, end.above + q * self.mass);
        if below.min(above) < TINY || self.mass < TINY {
            return self.invert_logarithm(p, q);
        }
        // Rounding must not reach the atom before the interval, nor the one after it.
        self.inside(if below <= above {
            self.law.quantile(hold(below, start.below.next_up(), end.below))
        } else {
            self.law.inverse_sf(hold(above, end.above, start.above.next_down()))
        })
    }

    #[cold]
    fn invert_logarithm(&self, p: f64, q: f64) -> X {
        let (start, end) = (self.start.ln, self.end.ln);
        let below = ln_sum(start.below, scalar::log(p) + self.ln_mass);
        let above = ln_sum(end.above, scalar::log(q) + self.ln_mass);
        if below <= above {
            let below = hold(below, start.below.next_up(), end.below);
            least(self.low, self.high, |x| self.law.ln_cdf(x) >= below)
        } else {
            let above = hold(above, end.above, start.above.next_down());
            least(self.low, self.high, |x| self.law.ln_sf(x) <= above)
        }
    }

    /// The NaN of a broken closure stays NaN, so that it is seen.
    #[inline(always)]
    fn inside(&self, quantile: X::Quantile) -> X {
        hold(X::from_quantile(quantile).or(X::NAN).unwrap_or(self.low), self.low, self.high)
    }

    /// Whether draws lose at most 4 bits by going through the law's lower tail alone, which has a
    /// bulk path.
    #[inline]
    fn draws_from_below(&self) -> bool {
        self.mass >= TINY && self.mass >= self.end.plain.below / 16.0
    }

    /// The law's CDF at the draw for `u`.
    #[inline(always)]
    fn level(&self, u: f64) -> f64 {
        let (first, last) = (self.start.plain.below, self.end.plain.below);
        hold(first + u * self.mass, first.next_up(), last.min(1f64.next_down()))
    }

    fn solve(&self, target: Target) -> Option<X> {
        let x = match target {
            Target::Cdf(p) => self.invert(p, 1.0 - p),
            Target::Sf(q) => self.invert(1.0 - q, q),
        };
        // On atoms the quantiles step where the truncated CDF does.
        let is_discrete = X::INTEGER || self.has_atoms && is_atom(self, x);
        let rounding = |p| self.rounding(target, p);
        Some(if is_discrete {
            target.least_atom(self, self.support(), Some(x), rounding)
        } else {
            x
        })
    }

    /// A bound on the rounding in a tail near `p`: that of the law's tails at the cut and at the
    /// point, over the probability of the interval, and that of this probability itself.
    fn rounding(&self, target: Target, p: f64) -> f64 {
        let cut = if matches!(target, Target::Cdf(_)) { self.start.ln } else { self.end.ln };
        let [at_cut, holding] = [cut.below.min(cut.above), self.start.ln.terms(self.end.ln).0]
            .map(|ln_tail| scalar::exp(ln_tail - self.ln_mass));
        let digits = ties::binary_digits(p) - LOG2_E * self.ln_mass;
        ties::relative_rounding(digits) * (at_cut + p * holding)
    }
}

impl<L, X: Point> Truncated<L, X> {
    fn excludes(&self, x: X) -> bool {
        x < self.low || x > self.high
    }

    /// A density or a probability of the law, over the probability of the interval.
    fn rescale(&self, x: X, value: impl Fn(&L, X) -> f64, ln_value: impl Fn(&L, X) -> f64) -> f64 {
        if self.excludes(x) {
            return 0.0;
        }
        let reciprocal = if self.mass >= TINY { 1.0 / self.mass } else { 0.0 };
        product([value(&self.law, x), reciprocal], || self.ln_rescale(x, ln_value))
    }

    fn ln_rescale(&self, x: X, ln_value: impl Fn(&L, X) -> f64) -> f64 {
        if self.excludes(x) { NEVER } else { ln_value(&self.law, x) - self.ln_mass }
    }
}

impl<L: Cdf<X>, X: Point> Truncated<L, X> {
    /// The part of the interval above `x` if `upper`, or else up to `x`.
    fn tail(&self, upper: bool, x: X) -> f64 {
        if x < self.low || x >= self.high {
            return f64::from((x < self.low) == upper);
        }
        let at = Sides::plain(&self.law, x);
        let part = if upper { between(at, self.end.plain) } else { between(self.start.plain, at) };
        hold(
            if part >= TINY { part / self.mass } else { scalar::exp(self.ln_far(upper, x)) },
            0.0,
            1.0,
        )
    }

    /// The logarithm of [`tail`](Self::tail), from the law's logarithms alone.
    fn ln_far(&self, upper: bool, x: X) -> f64 {
        if x < self.low || x >= self.high {
            return NEVER;
        }
        let at = Sides::ln(&self.law, x);
        (if upper { ln_between(at, self.end.ln) } else { ln_between(self.start.ln, at) })
            - self.ln_mass
    }
}

impl<L: Cdf<X> + Quantile<X>, X: Point> Sampler for Truncated<L, X> {
    type Value = X;

    #[inline]
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> X {
        let u = prng::uniform_open(rng);
        if self.draws_from_below() {
            self.inside(self.law.quantile(self.level(u)))
        } else {
            self.invert(u, 1.0 - u)
        }
    }

    fn fill<R: Rng + ?Sized>(&self, rng: &mut R, out: &mut [X]) {
        if !self.draws_from_below() {
            return out.fill_with(|| Sampler::sample(self, rng));
        }
        let (mut levels, mut quantiles) = ([0.0; CHUNK_LEN], [X::to_quantile(None); CHUNK_LEN]);
        for part in out.chunks_mut(CHUNK_LEN) {
            let (levels, quantiles) = (&mut levels[..part.len()], &mut quantiles[..part.len()]);
            prng::bulk::fill(
                rng,
                levels,
                #[inline(always)]
                |[word]| self.level(prng::to_uniform_open(word)),
            );
            self.law.fill_quantiles(levels, quantiles).expect("the lengths are equal");
            for (slot, &quantile) in part.iter_mut().zip(&*quantiles) {
                *slot = self.inside(quantile);
            }
        }
    }
}

dist_core::sampler!([L: Cdf<X> + Quantile<X>, X: Point] Truncated<L, X> => X);
quantiles_by_solving!([L: Cdf<X> + Quantile<X>, X: Point] Truncated<L, X> => X);
numerical_moments!([L: Cdf<X> + Quantile<X>, X: Point] Truncated<L, X>, |law| moments::of_law(law));

impl<L: Density> Density for Truncated<L> {
    fn pdf(&self, x: f64) -> f64 {
        self.rescale(x, L::pdf, L::ln_pdf)
    }

    fn ln_pdf(&self, x: f64) -> f64 {
        self.ln_rescale(x, L::ln_pdf)
    }
}

impl<L: Mass<K>, K: Point> Mass<K> for Truncated<L, K> {
    fn pmf(&self, k: K) -> f64 {
        hold(self.rescale(k, L::pmf, L::ln_pmf), 0.0, 1.0)
    }

    fn ln_pmf(&self, k: K) -> f64 {
        hold(self.ln_rescale(k, L::ln_pmf), NEVER, 0.0)
    }
}

impl<L: Cdf<X>, X: Point> Cdf<X> for Truncated<L, X> {
    fn cdf(&self, x: X) -> f64 {
        self.tail(false, x)
    }

    fn sf(&self, x: X) -> f64 {
        self.tail(true, x)
    }

    fn ln_cdf(&self, x: X) -> f64 {
        ln_tail(self.cdf(x), || self.sf(x), || self.ln_far(false, x))
    }

    fn ln_sf(&self, x: X) -> f64 {
        ln_tail(self.sf(x), || self.cdf(x), || self.ln_far(true, x))
    }
}

impl<L, X: Copy> Support<X> for Truncated<L, X> {
    fn support(&self) -> (X, X) {
        (self.low, self.high)
    }
}

/// Whether the logarithm of a tail is just the distance from `cut`, less a constant, as for the standard
/// exponential law. Then it is not rounded, however far out.
fn has_exact_logarithm<X: Point>(law: &impl Cdf<X>, cut: X, upper: bool) -> bool {
    let ln_tail = |x| if upper { law.ln_sf(x) } else { law.ln_cdf(x) };
    let is_exact_at = |steps: i128| {
        let x = X::from_ordinal(cut.ordinal() + if upper { steps } else { -steps });
        ln_tail(cut) - ln_tail(x) == (x.to_f64() - cut.to_f64()).abs()
    };
    !X::INTEGER && [1, 3, 1001, 1_000_003].into_iter().all(is_exact_at)
}
