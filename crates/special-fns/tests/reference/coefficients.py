"""Fits the polynomials and rational functions of special-fns, and prints src/coefficients.rs.

Seeded values depend on every bit of these, so a released fit is never changed.
"""

from collections.abc import Callable
from typing import Any

import mpmath as mp

mp.mp.dps = 90
Real = Any
Function = Callable[[Real], Real]


def nodes(low: Real, high: Real, count: int) -> list[Real]:
    """Chebyshev's nodes, which keep a least-squares fit close to the minimax one."""
    angles = [mp.pi * (2 * i + 1) / (2 * count) for i in range(count)]
    return [low + (high - low) * (1 - mp.cos(angle)) / 2 for angle in angles]


def fit(f: Function, xs: list[Real], top: int, bottom: int) -> tuple[list[Real], list[Real], Real]:
    """Numerator, denominator and peak relative error, by Sanathanan and Koerner's iteration."""
    ys = [f(x) for x in xs]
    q = [mp.mpf(1)]
    for _ in range(5 if bottom else 1):
        weights = [1 / (y * mp.polyval(q[::-1], x)) for x, y in zip(xs, ys, strict=True)]
        columns = [[w * x**k for x, w in zip(xs, weights, strict=True)] for k in range(top + 1)]
        target, *lower = [
            [w * y * x**k for x, y, w in zip(xs, ys, weights, strict=True)]
            for k in range(bottom + 1)
        ]
        columns += lower
        gram = mp.matrix([[mp.fdot(a, b) for b in columns] for a in columns])
        solution = list(mp.lu_solve(gram, [mp.fdot(a, target) for a in columns]))
        p, q = solution[: top + 1], [mp.mpf(1)] + [-c for c in solution[top + 1 :]]
    ratios = [mp.polyval(p[::-1], x) / mp.polyval(q[::-1], x) for x in xs]
    return p, q, max(abs(r / y - 1) for r, y in zip(ratios, ys, strict=True))


def emit(name: str, what: str, f: Function, xs: list[Real], top: int, bottom: int = 0) -> None:
    p, q, error = fit(f, xs, top, bottom)
    print(f"\n/// {what}; relative error {float(error):.0e}.")
    if bottom:
        print(f"pub(crate) const {name}: ([f64; {len(p)}], [f64; {len(q)}]) = (")
        print(f"{[float(c) for c in p]}, {[float(c) for c in q]});")
    else:
        print(f"pub(crate) const {name}: [f64; {len(p)}] = {[float(c) for c in p]};")


def of_root(f: Function) -> Function:
    return lambda z: f(mp.sqrt(z))


def normal_sf(x: Real) -> Real:
    return mp.erfc(x / mp.sqrt(2)) / 2


def deviate(p: Real) -> Real:
    """The x whose upper tail is p."""
    return mp.findroot(lambda x: mp.log(normal_sf(x) / p), mp.sqrt(-2 * mp.log(p)), tol=1e-60)


def central_quantile(t: Real) -> Real:
    offset = mp.sqrt(0.25 - t * t)
    return deviate(0.5 - offset) / offset


def stirling_error(x: Real) -> Real:
    return mp.loggamma(x + 1) - (x + 0.5) * mp.log(x) + x - mp.log(2 * mp.pi) / 2


def main() -> None:
    print("//! Printed by tests/reference/coefficients.py. Do not edit.")
    print("//!\n//! Powers ascend. A pair is a numerator and a denominator.")
    print("\n#![allow(clippy::approx_constant)]")
    quarter, eighth_turn = nodes(0, 0.06251, 40), nodes(0, 0.617, 40)
    emit(
        "EXP",
        "(eʳ − 1 − r)/r² for |r| ≤ ½ ln 2",
        lambda r: (mp.expm1(r) - r) / r**2,
        nodes(-0.3466, 0.3466, 40),
        9,
    )
    emit(
        "ATANH_FIFTH",
        "2(atanh s − s − s³/3)/s⁵ in s², for |s| ≤ 3 − 2√2",
        of_root(lambda s: 2 * (mp.atanh(s) - s - s**3 / 3) / s**5),
        nodes(0, 0.02944, 40),
        7,
    )
    emit(
        "ATANH_THIRD",
        "2(atanh s − s)/s³ in s², for |s| ≤ ⅓",
        of_root(lambda s: 2 * (mp.atanh(s) - s) / s**3),
        nodes(0, 0.1112, 40),
        10,
    )
    emit(
        "SIN_PI",
        "sin(πr)/r − 4 in r², for |r| ≤ ¼",
        of_root(lambda r: mp.sinpi(r) / r - 4),
        quarter,
        6,
    )
    emit(
        "COS_PI",
        "(cos πr − 1)/r² in r², for |r| ≤ ¼",
        of_root(lambda r: (mp.cospi(r) - 1) / r**2),
        quarter,
        6,
    )
    emit(
        "COT_PI",
        "(r cot πr − 1/π)/r² + 1 in r², for |r| ≤ ¼",
        of_root(lambda r: (r * mp.cot(mp.pi * r) - 1 / mp.pi) / r**2 + 1),
        quarter,
        9,
    )
    emit(
        "SIN",
        "(sin r − r)/r³ in r², for |r| ≤ π/4",
        of_root(lambda r: (mp.sin(r) - r) / r**3),
        eighth_turn,
        5,
    )
    emit(
        "COS",
        "(cos r − 1 + r²/2)/r⁴ in r², for |r| ≤ π/4",
        of_root(lambda r: (mp.cos(r) - 1 + r**2 / 2) / r**4),
        eighth_turn,
        5,
    )
    emit(
        "SCALED_TAIL",
        "exp(x²/2) times the normal upper tail, for 0 ≤ x ≤ 40",
        lambda x: normal_sf(x) * mp.exp(x * x / 2),
        [4 / t - 4 for t in nodes(mp.mpf(1) / 11, 1, 70)],
        9,
        10,
    )
    emit(
        "QUANTILE_CENTRE",
        "The normal quantile over p − ½, in t = √(p(1 − p)) ≥ 1/40",
        central_quantile,
        [mp.exp(u) for u in nodes(mp.log(0.025), mp.log(0.5), 60)],
        10,
        11,
    )
    emit(
        "QUANTILE_TAIL",
        "The size of the normal quantile in √(−ln p) − 2.5, for p ≤ 0.00063",
        lambda r: deviate(mp.exp(-((r + 2.5) ** 2))),
        [mp.exp(t) - 2.5 for t in nodes(mp.log(2.71), mp.log(27.3), 60)],
        10,
        9,
    )
    emit(
        "STIRLING",
        "x times Stirling's error, in 1/x, for x ≥ 1",
        lambda t: stirling_error(1 / t) / t,
        [mp.expm1(t) / 4 for t in nodes(0, mp.log(5), 60)],
        8,
        8,
    )
    emit(
        "LN_GAMMA_1P",
        "ln Γ(1 + a)/(a(a − 1)) for 0 ≤ a ≤ 1",
        lambda a: mp.loggamma(1 + a) / (a * (a - 1)),
        nodes(0, 1, 40),
        6,
        6,
    )


if __name__ == "__main__":
    main()
