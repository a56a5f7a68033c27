//! The moments of a law that has no formula for them, from its quantiles.

use crate::math::{Sum, moment};
use crate::quadrature::Panel;
use alloc::vec::Vec;
use core::f64::consts::LN_2;
use dist_core::{Cdf, Point, Quantile};
use special_fns::scalar;

/// The most times that one integral is refined.
const SPLITS: usize = 1000;

/// The most terms of a sum over integers.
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

/// The moments of any law: by a sum if it lives on few enough integers, or else by quadrature.
pub(crate) fn of_law<X: Point>(
    law: &(impl Cdf<X> + Quantile<X>),
) -> AboutMedian<impl Fn(u32) -> Option<f64>> {
    let inverse =
        move |upper, p| X::from_quantile(if upper { law.inverse_sf(p) } else { law.quantile(p) });
    let by_quadrature =
        of_inverse(move |upper, p| inverse(upper, p).map_or(f64::NAN, X::to_f64), 600.0);
    AboutMedian {
        median: by_quadrature.median,
        moment: move |order| {
            let [first, middle, last] = [(false, 1e-40), (false, 0.5), (true, 1e-40)]
                .map(|(upper, p)| inverse(upper, p).map(X::ordinal));
            let (first, middle, last) = (first?, middle?, last?);
            if !X::INTEGER || last - first > TERMS {
                return (by_quadrature.moment)(order);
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

/// The moments from `inverse(upper, p)`, the point with probability p in one tail, which is trusted
/// down to p = exp(−`depth`).
pub(crate) fn of_inverse(
    inverse: impl Fn(bool, f64) -> f64,
    depth: f64,
) -> AboutMedian<impl Fn(u32) -> Option<f64>> {
    let median = inverse(false, 0.5);
    let moment = move |order| {
        let side = |upper| one_side(&|p| (inverse(upper, p) - median).abs(), median, order, depth);
        Some(side(true)? + side(false)? * if order == 1 { -1.0 } else { 1.0 })
    };
    AboutMedian { median, moment }
}

/// The integral of `distance`(p)^`order` over (0, ½], taken in t = −ln p.
fn one_side(distance: &dyn Fn(f64) -> f64, median: f64, order: u32, mut depth: f64) -> Option<f64> {
    while depth > 40.0 && !distance(scalar::exp(-depth)).is_finite() {
        depth /= 2.0;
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
        if splits[worst].1 <= 1e-14 * total + 0.1 * rounding {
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
    let rate = scalar::log(f(depth - 10.0) / last) / 10.0;
    (rate > 1e-4).then(|| total + last / rate)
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
