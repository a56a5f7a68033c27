"""Prints src/gamma_family/varying/series.rs, the expansion of the gamma quantile at large shapes.

Let the quantile of shape a at the normal score z be a*y, with e = 1/a and h = z/sqrt(a). Equating
the two densities and differentiating their logarithms in h gives

    e*(y*y'' - y'^2) + (1 - y)*y'^2 + h*y*y' = 0,    y = 1 + h + ...

The coefficient of e^k*h^j in y enters that of the left side with the factor -(j + 1), and all else
there is known before it. The arithmetic is exact.

Quantiles depend on every bit of the table, so a released one is never changed.
"""

from collections import defaultdict
from fractions import Fraction

MIN_SHAPE = 20
MAX_SCORE = 4
# The greatest j + 2k that is worked out, and the least term that is kept.
ORDER = 26
SMALLEST = 1e-15

Series = dict[tuple[int, int], Fraction]


def derivative(series: Series) -> Series:
    return {(k, j - 1): j * c for (k, j), c in series.items() if j > 0}


def product(left: Series, right: Series, order: int) -> Series:
    result: Series = defaultdict(Fraction)
    for (k, j), a in left.items():
        for (m, n), b in right.items():
            if j + n + 2 * (k + m) <= order:
                result[k + m, j + n] += a * b
    return result


def coefficient(left: Series, right: Series, k: int, j: int) -> Fraction:
    return sum((c * right.get((k - m, j - n), 0) for (m, n), c in left.items()), Fraction(0))


def solve() -> Series:
    y = {(0, 0): Fraction(1), (0, 1): Fraction(1)}
    for order in range(2, ORDER + 1):
        for k in range(order // 2 + 1):
            j = order - 2 * k
            slope = derivative(y)
            square = product(slope, slope, order)
            residual = (
                coefficient(y, derivative(slope), k - 1, j)
                - square.get((k - 1, j), 0)
                + square.get((k, j), 0)
                - coefficient(y, square, k, j)
                + coefficient(y, slope, k, j - 1)
            )
            y[k, j] = residual / (j + 1)
    return y


def main() -> None:
    reach = MAX_SCORE / MIN_SHAPE**0.5
    y = solve()
    kept = [(k, j) for (k, j), c in y.items() if abs(c) * reach**j / MIN_SHAPE**k >= SMALLEST]
    assert max(j + 2 * k for k, j in kept) < ORDER - 1
    print("//! Printed by tests/reference/make_gamma_series.py, which derives it. Do not edit.\n")
    print("/// From this shape on, and up to this normal score, each term left out is below 1e-15.")
    print(f"pub(super) const MIN_SHAPE: f64 = {MIN_SHAPE}.0;")
    print(f"pub(super) const MAX_SCORE: f64 = {MAX_SCORE}.0;\n")
    print("/// Entry j of row k is the coefficient of (z/√a)ʲ/aᵏ in the quantile over its shape a.")
    rows = max(k for k, _ in kept) + 1
    print(f"pub(super) const ROWS: [&[f64]; {rows}] = [")
    for k in range(rows):
        last = max(j for m, j in kept if m == k)
        print(f"    &[{', '.join(repr(float(y[k, j])) for j in range(last + 1))}],")
    print("];")


if __name__ == "__main__":
    main()
