//! The four distribution functions as one, so that each law states its tail once.

use dist_core::ties;
use special_fns::{exp, exp_m1, ln, ln_1p};

/// Which of `cdf`, `sf`, `ln_cdf` and `ln_sf` is wanted.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tail {
    pub(crate) upper: bool,
    pub(crate) log: bool,
}

impl Tail {
    /// The probability itself, of the upper side or the lower.
    pub(crate) fn plain(upper: bool) -> Self {
        Self { upper, log: false }
    }

    /// The other side if `condition` holds.
    pub(crate) fn flipped_if(self, condition: bool) -> Self {
        Self { upper: self.upper != condition, ..self }
    }

    /// The answer at a point beyond the upper end of the support, or beyond the lower one.
    pub(crate) fn beyond(self, upper: bool) -> f64 {
        match (self.upper == upper, self.log) {
            (true, false) | (false, true) => 0.0,
            (true, true) => f64::NEG_INFINITY,
            (false, false) => 1.0,
        }
    }

    /// The answer, given the logarithm of the probability of the side `upper`.
    pub(crate) fn given_ln(self, upper: bool, ln_p: f64) -> f64 {
        let ln_p = if ln_p > 0.0 { 0.0 } else { ln_p };
        match (self.upper == upper, self.log) {
            (true, false) => exp(ln_p),
            (true, true) => ln_p,
            (false, false) => 0.0 - exp_m1(ln_p),
            (false, true) if ln_p < -1.0 => ln_1p(-exp(ln_p)),
            (false, true) => ln(-exp_m1(ln_p)),
        }
    }

    /// The one of four functions, listed as `cdf`, `sf`, `ln_cdf`, `ln_sf`, that is wanted.
    pub(crate) fn pick<F: Copy>(self, functions: [F; 4]) -> F {
        functions[2 * usize::from(self.log) + usize::from(self.upper)]
    }
}

/// Implements a law's functions from its methods `ln_density(x)`, `tail(Tail, x)` and
/// `inverse(upper, p)`. They get no NaN, and `inverse` gets only a `p` strictly between 0 and 1.
///
/// `via field` hands all the work, the moments and the support included, to another law.
macro_rules! functions {
    ($law:ty, via $inner:tt) => {
        $crate::tail::functions!(@forward $law, $inner, Density {
            pdf(x: f64) -> f64, ln_pdf(x: f64) -> f64
        });
        $crate::tail::functions!(@forward $law, $inner, Cdf {
            cdf(x: f64) -> f64, sf(x: f64) -> f64, ln_cdf(x: f64) -> f64, ln_sf(x: f64) -> f64
        });
        $crate::tail::functions!(@forward $law, $inner, Quantile {
            quantile(p: f64) -> f64, inverse_sf(q: f64) -> f64
        });
        $crate::tail::functions!(@forward $law, $inner, Moments {
            mean() -> Option<f64>, variance() -> Option<f64>
        });
        $crate::tail::functions!(@forward $law, $inner, Support { support() -> (f64, f64) });
    };
    (@forward $law:ty, $inner:tt, $name:ident {
        $($method:ident($($argument:ident: $type:ty)?) -> $output:ty),*
    }) => {
        impl dist_core::$name for $law {$(
            fn $method(&self, $($argument: $type)?) -> $output {
                dist_core::$name::$method(&self.$inner, $($argument)?)
            }
        )*}
    };
    ($law:ty, continuous) => {
        impl dist_core::Density for $law {
            fn pdf(&self, x: f64) -> f64 {
                special_fns::exp(self.ln_pdf(x))
            }

            fn ln_pdf(&self, x: f64) -> f64 {
                if x.is_nan() { x } else { self.ln_density(x) }
            }
        }
        $crate::tail::functions!(@tails $law, f64, f64, |law: &$law, tail, x: f64| {
            if x.is_nan() { x } else { law.tail(tail, x) }
        });
    };
    ($law:ty, discrete) => {
        impl dist_core::Mass for $law {
            fn pmf(&self, k: u64) -> f64 {
                special_fns::exp(self.ln_pmf(k))
            }

            fn ln_pmf(&self, k: u64) -> f64 {
                let (low, high) = dist_core::Support::support(self);
                match k {
                    _ if k < low || k > high => f64::NEG_INFINITY,
                    _ if low == high => 0.0,
                    _ => self.ln_density(k).min(0.0),
                }
            }
        }
        $crate::tail::functions!(@tails $law, u64, Option<u64>, |law: &$law, tail, k: u64| {
            let (low, high) = dist_core::Support::support(law);
            // An unbounded law goes on above the largest integer.
            if k < low || (k >= high && high < u64::MAX) {
                $crate::tail::Tail::beyond(tail, k >= high)
            } else {
                law.tail(tail, k)
            }
        });
    };
    (@tails $law:ty, $point:ty, $quantile:ty, $tail:expr) => {
        impl dist_core::Cdf<$point> for $law {
            fn cdf(&self, x: $point) -> f64 {
                $tail(self, $crate::tail::Tail { upper: false, log: false }, x)
            }

            fn sf(&self, x: $point) -> f64 {
                $tail(self, $crate::tail::Tail { upper: true, log: false }, x)
            }

            fn ln_cdf(&self, x: $point) -> f64 {
                $tail(self, $crate::tail::Tail { upper: false, log: true }, x)
            }

            fn ln_sf(&self, x: $point) -> f64 {
                $tail(self, $crate::tail::Tail { upper: true, log: true }, x)
            }
        }

        impl dist_core::Quantile<$point> for $law {
            fn quantile(&self, p: f64) -> $quantile {
                $crate::tail::inverse(self, false, p, || self.inverse(false, p))
            }

            fn inverse_sf(&self, q: f64) -> $quantile {
                $crate::tail::inverse(self, true, q, || self.inverse(true, q))
            }
        }
    };
}
pub(crate) use functions;

/// The quantile at `p`, from the upper side or the lower. `interior` gives it for 0 < `p` < 1.
pub(crate) fn inverse<X: dist_core::Point>(
    law: &impl dist_core::Support<X>,
    upper: bool,
    p: f64,
    interior: impl FnOnce() -> X,
) -> X::Quantile {
    let (low, high) = law.support();
    X::to_quantile(if p > 0.0 && p < 1.0 {
        Some(interior())
    } else if p == 0.0 || p == 1.0 {
        Some(if (p == 0.0) == upper { high } else { low })
    } else {
        None
    })
}

/// Whether a point where a tail has the probability `found` is at or above the quantile at `p`.
pub(crate) fn reached(upper: bool, found: f64, p: f64) -> bool {
    if upper { found <= p } else { found >= p }
}

/// The least count of `support` whose `tail` comes to `p`, or ties with it, searched from `guess`.
pub(crate) fn least_reaching(
    support: (u64, u64),
    upper: bool,
    p: f64,
    guess: f64,
    tail: impl Fn(u64) -> f64,
) -> u64 {
    ties::invert(upper, p, ties::rounding_of_formula(p), |level| {
        least(support, Some(guess as u64), |k| level.is_reached(tail(k)))
    })
}

/// The least integer of `low..=high` at which `holds`, which must hold from there on. It is taken
/// to hold at `high`. The steps double on the way out from a guess; with none, this is bisection.
pub(crate) fn least(
    (mut low, mut high): (u64, u64),
    guess: Option<u64>,
    mut holds: impl FnMut(u64) -> bool,
) -> u64 {
    let (mut probe, mut step) = guess.map_or((low.midpoint(high), u64::MAX), |guess| (guess, 1));
    while low < high {
        probe = probe.clamp(low, high - 1);
        let reach = |low: u64, high: u64| step.min((high - low).div_ceil(2));
        if holds(probe) {
            high = probe;
            probe -= reach(low, high);
        } else {
            low = probe + 1;
            probe += reach(low, high);
        }
        step = step.saturating_mul(2);
    }
    low
}
