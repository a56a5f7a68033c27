//! The moments of a law that has no formula for them, from its quantiles.

use crate::math::{Sum, TINY, moment};
use crate::quadrature::Panel;
use crate::search::{is_atom, least_near};
use alloc::vec::Vec;
use core::f64::consts::LN_2;
use dist_core::{Cdf, Point, Quantile};
use special_fns::scalar;

/// The most times that one integral is refined.
const SPLITS: usize = 1000;

/// Tails are followed down to a probability of e⁻⁶⁰⁰, and extrapolated from there.
const DEPTH: f64 = 600.0;

/// The most terms of a sum over atoms.
const TERMS: i128 = 1 << 20;

/// E[(X − median)ⁿ] for n = 1 or 2, from which the mean and the variance follow. The median is
/// within a standard deviation of the mean, so little cancels.
pub(crate) struct AboutMedian<F> {
    median: f64,
    moment: F,
}

impl<F: Fn(u32) -> Option<f64>> AboutMedian<F> {
    pub(crate) fn mean(&self) -> Option<f64> {
        moment(self.median + (self.moment)(1)?)
    }

    pub(crate) fn variance(&self) -> Option<f64> {
        let shift = (self.moment)(1)?;
        moment(((self.moment)(2)? - shift * shift).max(0.0))
    }
}

/// The moments of any law: by a sum if it lives on few enough atoms, or else by quadrature.
pub(crate) fn of_law<X: Point>(
    law: &(impl Cdf<X> + Quantile<X>),
) -> AboutMedian<impl Fn(u32) -> Option<f64>> {
    let inverse =
        move |upper, p| X::from_quantile(if upper { law.inverse_sf(p) } else { law.quantile(p) });
    let by_quadrature =
        of_inverse(move |upper, p| inverse(upper, p).map_or(f64::NAN, X::to_f64), None);
    AboutMedian {
        median: by_quadrature.median,
        moment: move |order| {
            let [first, middle, last] = [(false, 1e-40), (false, 0.5), (true, 1e-40)]
                .map(|(upper, p)| inverse(upper, p).map(X::ordinal));
            let (first, middle, last) = (first?, middle?, last?);
            if !X::INTEGER || last - first > TERMS {
                let by_quadrature = (by_quadrature.moment)(order);
                let median = X::from_ordinal(middle);
                let has_few = is_atom(law, median);
                let by_sum = has_few.then(|| over_atoms(law, median.to_f64(), order)).flatten();
                return by_sum.map(|sum| confirmed(by_quadrature, sum)).or(by_quadrature);
            }
            // Summation by parts: the step of (x − median)ⁿ from k to k + 1, times the tail there.
            Some(Sum::of((first..last).map(|k| {
                let step = if order == 1 { 1.0 } else { (2 * (k - middle) + 1) as f64 };
                let at = X::from_ordinal(k);
                step * if k < middle { -law.cdf(at) } else { law.sf(at) }
            })))
        },
    }
}

/// E[(X − `median`)^`order`] as a sum, unless the law has too many atoms or a continuous part.
fn over_atoms<X: Point>(law: &(impl Cdf<X> + Quantile<X>), median: f64, order: u32) -> Option<f64> {
    let (mut x, high) =
        (X::from_quantile(law.quantile(0.0))?, X::from_quantile(law.quantile(1.0))?);
    let (mut sum, mut before) = (Sum::default(), (0.0, 1.0));
    for term in 0..TERMS {
        let (below, above) = (law.cdf(x), law.sf(x));
        let mass = if below <= 0.5 { below - before.0 } else { before.1 - above };
        let offset = x.to_f64() - median;
        let total = moment(sum.add(mass * offset * if order == 1 { 1.0 } else { offset }))?;
        if above <= TINY {
            return Some(total);
        }
        // A continuous tail moves by its last digit, or at every float.
        if term > 0 && !(mass > 1e-13 * below.min(above) + 1e-10 * TINY) {
            return None;
        }
        let is_lower = below < 0.5;
        let guess = if is_lower {
            law.quantile(below * (1.0 + 1e-9))
        } else {
            law.inverse_sf(above * (1.0 - 1e-9))
        };
        let has_moved = |y| if is_lower { law.cdf(y) > below } else { law.sf(y) < above };
        let next = least_near(X::from_quantile(guess)?, (x.next()?, high), has_moved);
        if !X::INTEGER && next == x.next()? {
            return None;
        }
        (x, before) = (next, (below, above));
    }
    None
}

/// `first` if a `better` value confirms it, and otherwise that. So a moment that the plainer
/// method gets right has that method's bits.
fn confirmed(first: Option<f64>, better: f64) -> f64 {
    first.filter(|first| (first - better).abs() <= 1e-11 * better.abs()).unwrap_or(better)
}

/// The moments from `inverse(upper, p)`, the point with probability p in one tail. If the function
/// changes its method at p = exp(−`seam`), the integral that stops there is tried first.
pub(crate) fn of_inverse(
    inverse: impl Fn(bool, f64) -> f64,
    seam: Option<f64>,
) -> AboutMedian<impl Fn(u32) -> Option<f64>> {
    let median = inverse(false, 0.5);
    let moment = move |order| {
        let side = |upper| {
            let distance = &|p| (inverse(upper, p) - median).abs();
            let to = |depth, tolerance| one_side(distance, median, order, depth, tolerance);
            match seam {
                // Beyond the seam is a table, whose own error is above the rounding.
                Some(seam) => to(DEPTH, 1e-12).map(|whole| confirmed(to(seam, 1e-14), whole)),
                None => to(DEPTH, 1e-14),
            }
        };
        Some(side(true)? + side(false)? * if order == 1 { -1.0 } else { 1.0 })
    };
    AboutMedian { median, moment }
}

/// The integral of `distance`(p)^`order` over (0, ½], taken in t = −ln p.
fn one_side(
    distance: &dyn Fn(f64) -> f64,
    median: f64,
    order: u32,
    mut depth: f64,
    tolerance: f64,
) -> Option<f64> {
    let is_finite = |depth: f64| distance(scalar::exp(-depth)).is_finite();
    while depth > 40.0 && !is_finite(depth) {
        depth /= 2.0;
    }
    // A function of a value that has rounded to an end is infinite, and has few digits just before.
    if !is_finite(depth) {
        depth = 0.75 * (4..38).map(f64::from).rfind(|&depth| is_finite(depth))?;
    }
    let f = &|t: f64| {
        let p = scalar::exp(-t);
        let distance = distance(p);
        distance * p * if order == 1 { 1.0 } else { distance }
    };

    let mut splits = Vec::new();
    let mut start = LN_2;
    while start < depth {
        splits.push(Panel::new(f, start, depth.min(2.0 * start)).split(f));
        start *= 2.0;
    }
    let mut total = 0.0;
    for _ in 0..SPLITS {
        total =
            moment(Sum::of(splits.iter().flat_map(|(halves, _)| halves.map(|half| half.value))))?;
        let rounding =
            f64::EPSILON * median.abs() * if order == 1 { 1.0 } else { libm::sqrt(total) };
        let worst = (0..splits.len()).max_by(|&a, &b| splits[a].1.total_cmp(&splits[b].1))?;
        if splits[worst].1 <= tolerance * total + 0.1 * rounding {
            break;
        }
        let (halves, _) = splits.swap_remove(worst);
        splits.extend(halves.map(|half| half.split(f)));
    }

    // In a power tail the integrand is exponential in t. If it does not fall, the moment is infinite.
    let last = f(depth);
    if last <= 1e-20 * total {
        return Some(total);
    }
    let span = if depth > 30.0 { 10.0 } else { depth / 4.0 };
    let [nearer, nearest] = [span, 2.0 * span].map(|back| f(depth - back));
    let (rate, earlier) = (scalar::log(nearer / last) / span, scalar::log(nearest / nearer) / span);
    // In any other tail the rate drifts. If that matters, the moment cannot be told.
    let (rest, drift) = (last / rate, (rate - earlier).abs() / span / (rate * rate));
    (rate > 1e-4 && rest * drift <= 1e-6 * (total + rest)).then_some(total + rest)
}

/// Implements `Moments` from an expression in `law` that gives an [`AboutMedian`].
macro_rules! numerical_moments {
    ([$($generics:tt)*] $type:ty, |$law:ident| $about_median:expr) => {
        impl<$($generics)*> dist_core::Moments for $type {
            fn mean(&self) -> Option<f64> {
                let $law = self;
                $about_median.mean()
            }

            fn variance(&self) -> Option<f64> {
                let $law = self;
                $about_median.variance()
            }
        }
    };
}
pub(crate) use numerical_moments;
