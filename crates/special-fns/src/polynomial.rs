//! Polynomials and rational functions, with coefficients in ascending powers.

/// Horner's rule on the even and the odd powers apart, which halves the chain of dependent steps.
#[inline(always)]
pub(crate) fn polynomial<const N: usize>(x: f64, coefficients: &[f64; N]) -> f64 {
    let square = x * x;
    alternate(square, coefficients, 0) + x * alternate(square, coefficients, 1)
}

/// The polynomial of every other coefficient from `first` on.
#[inline(always)]
fn alternate<const N: usize>(x: f64, coefficients: &[f64; N], first: usize) -> f64 {
    let mut index = first + (N - 1 - first) / 2 * 2;
    let mut sum = coefficients[index];
    while index > first {
        index -= 2;
        sum = sum * x + coefficients[index];
    }
    sum
}

/// Horner's rule for the first step, so that the constant term meets only one rounding.
#[inline(always)]
pub(crate) fn polynomial_with_exact_start<const N: usize>(x: f64, coefficients: &[f64; N]) -> f64 {
    let square = x * x;
    let rest = alternate(square, coefficients, 1) + x * alternate(square, coefficients, 2);
    coefficients[0] + x * rest
}

#[inline(always)]
pub(crate) fn rational<const M: usize, const N: usize>(
    x: f64,
    (numerator, denominator): &([f64; M], [f64; N]),
) -> f64 {
    polynomial(x, numerator) / polynomial(x, denominator)
}
