//! Integrals under the kernel exp(−slope·s − s²/2), which is the normal density beyond the point
//! `slope`, scaled to start at 1. All terms are positive, so nothing cancels however far out it is.

use special_fns::{exp, sqrt};

/// The nodes below ½ of the 32-point Gauss–Legendre rule on [0, 1], with their weights. The nodes
/// are the roots of P₃₂(1 − 2t); the tests check that the rule is exact up to degree 63.
const RULE: [(f64, f64); 16] = [
    (0.0013680690752592183, 0.003509305004735048),
    (0.007194244227365833, 0.008137197365452835),
    (0.017618872206246784, 0.01269603265463103),
    (0.03254696203113015, 0.017136931456510716),
    (0.05183942211697394, 0.02141794901111334),
    (0.07531619313371501, 0.025499029631188087),
    (0.1027581020160288, 0.029342046739267772),
    (0.13390894062985517, 0.032911111388180925),
    (0.1684778665348924, 0.03617289705442425),
    (0.20614212137961885, 0.039096947893535156),
    (0.2465500455338853, 0.041655962113473374),
    (0.2893243619346823, 0.043826046502201906),
    (0.33406569885893617, 0.045586939347881945),
    (0.38035631887393145, 0.04692219954040228),
    (0.42776401920860174, 0.04781936003963743),
    (0.4758461671561308, 0.0482700442573639),
];

/// Where the kernel has fallen to e⁻⁴⁶. Beyond lies 1e-17 of its second moment.
pub(crate) fn reach(slope: f64) -> f64 {
    const FALL: f64 = 46.0;
    if slope > 1e10 {
        FALL / slope
    } else {
        2.0 * FALL / (slope + sqrt(slope * slope + 2.0 * FALL))
    }
}

/// The kernel at `s`.
#[inline]
pub(crate) fn kernel(slope: f64, s: f64) -> f64 {
    exp(-fall(slope, s))
}

/// Minus the logarithm of the kernel at `s`.
#[inline]
pub(crate) fn fall(slope: f64, s: f64) -> f64 {
    s * (slope + 0.5 * s)
}

/// Points t of [0, 1] and weights that integrate a smooth function of t times the kernel at
/// t·`length`, for a `length` up to the [`reach`].
pub(crate) fn nodes(slope: f64, length: f64) -> impl Iterator<Item = (f64, f64)> {
    let both_halves = RULE.into_iter().flat_map(|(t, weight)| [(t, weight), (1.0 - t, weight)]);
    both_halves.map(move |(t, weight)| (t, weight * kernel(slope, t * length)))
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_rule_is_exact_up_to_degree_63() {
        for degree in (0..64).map(f64::from) {
            let sum: f64 =
                super::nodes(0.0, 0.0).map(|(t, w)| w * special_fns::scalar::pow(t, degree)).sum();
            assert!((sum * (degree + 1.0) - 1.0).abs() < 4e-15, "degree {degree}");
        }
    }
}
