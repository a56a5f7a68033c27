"""Writes values.txt, the reference values of the plain functions. Its format is in table.rs."""

import math
import random
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from mpmath import mp

mp.dps = 60
RANDOM = random.Random(1)
COUNT = 40
Real = Any
Group = tuple[str, Callable[..., Real], str, list[tuple[float, ...]]]


def even(low: float, high: float) -> list[float]:
    return [RANDOM.uniform(low, high) for _ in range(COUNT)]


def decades(low: float, high: float) -> list[float]:
    return [float(mp.mpf(10) ** power) for power in even(low, high)]


def signed(values: list[float]) -> list[float]:
    return [RANDOM.choice([-x, x]) for x in values]


def one(name: str, function: Callable[[Real], Real], label: str, points: list[float]) -> Group:
    return name, function, label, [(x,) for x in points]


def normal_quantile(p: Real) -> Real:
    if p > 0.5:
        return -normal_quantile(1 - p)
    return mp.findroot(lambda x: mp.log(mp.ncdf(x) / p), -mp.sqrt(-2 * mp.log(2 * p)))


def normal_ln_cdf(x: Real) -> Real:
    return mp.log(mp.ncdf(x)) if x < 0 else mp.log1p(-mp.ncdf(-x))


def stirling_error(x: Real) -> Real:
    with mp.workdps(120):
        return mp.loggamma(x + 1) - (x + 0.5) * mp.log(x) + x - mp.log(2 * mp.pi) / 2


def ln_beta(a: Real, b: Real) -> Real:
    with mp.workdps(700):
        return mp.loggamma(a) + mp.loggamma(b) - mp.loggamma(a + b)


def elementary() -> Iterator[Group]:
    # Single points are the worst that a search of a million arguments found.
    hard = [1.2820049569060836, 7.384096755026603, 5e-324, 1.7976931348623157e308]
    yield one("ln", mp.log, "all x > 0", even(0.5, 2) + decades(-323, 308) + hard)
    points = [*even(-1, 2), *signed(decades(-20, 0)), *decades(-320, 308), 0.27255771695030556]
    yield one("ln_1p", mp.log1p, "all x > −1", points)
    hard = [0.36056415079476783, 0.3494347458161105, 709.782712893384]
    points = even(-2, 2) + even(-708, 709) + hard
    yield one("exp", mp.exp, "all x", points + even(-746, -708))
    yield one("exp_m1", mp.expm1, "all x", points + signed(decades(-20, 0)))

    multiples = [float(n * mp.pi / 2) for n in (1, 2, 29, 58, 204551, 409102, 554999, 636619)]
    points = even(-7, 7) + even(-1e6, 1e6) + signed(decades(-20, 308)) + multiples
    yield one("sin", mp.sin, "all x", [*points, 385337.518942446])
    yield one("cos", mp.cos, "all x", [*points, 569478.8846609936])
    points = even(-2, 2) + signed(decades(-20, 13)) + [0.5 + x for x in signed(decades(-15, -1))]
    yield one("sin_pi", mp.sinpi, "all x", [*points, 0.24972625796649817])
    yield one("cos_pi", mp.cospi, "all x", [*points, 0.24968386727618314])
    points.append(0.24979488969546612)
    yield one("tan_pi", lambda x: mp.sinpi(x) / mp.cospi(x), "all x", points)

    bases = even(0.6, 1.5) + decades(-320, 308) + [1 + x for x in signed(decades(-15, -3))]
    pairs: list[tuple[float, ...]] = [(0.7076704693389088, 1844.5126649415656)]
    pairs += [(x, float(RANDOM.uniform(-745, 709) / mp.log(x))) for x in bases]
    yield "pow", mp.power, "all finite results", pairs


def special() -> Iterator[Group]:
    yield one("normal_pdf", mp.npdf, "−37 to 37", [*even(-37, 37), 32.2172347286338])
    yield one("normal_cdf", mp.ncdf, "−5 to 8", even(-5, 8) + even(-1, 1) + [-4.7861214791096955])
    yield one("normal_cdf", mp.ncdf, "−37 to −5", [*even(-37, -5), -22.284026344761134])
    points = even(-45, 37) + [-x for x in decades(0, 100)] + [21.752868380592425]
    yield one("normal_ln_cdf", normal_ln_cdf, "−1e100 to 37", points)
    points = even(0, 1) + [0.5 + x for x in signed(decades(-15, -1))] + decades(-3.3, -1)
    yield one("normal_quantile", normal_quantile, "0.0005 to 1", [*points, 0.403575459970183])
    points = decades(-323, -3) + decades(-9, -3) + [9.070156299071291e-40]
    yield one("normal_quantile", normal_quantile, "1e-323 to 0.001", points)
    points = even(-5, 45) + decades(0, 12) + [33.9665450491126]
    yield one("mills_ratio", lambda x: mp.ncdf(-x) / mp.npdf(x), "−5 to 1e12", points)

    yield one("ln_gamma", mp.loggamma, "1e-300 to 1e300", even(0, 10) + decades(-300, 300))
    points = even(0, 5) + decades(-20, 20) + [0.635959320862505]
    yield one("stirling_error", stirling_error, "1e-20 to 1e20", points)
    for label, low, high in [("1e-3 to 1e6", -3, 6), ("1e-300 to 1e300", -300, 300)]:
        shapes = zip(decades(low, high), decades(low, high), strict=True)
        yield "ln_beta", ln_beta, label, list(shapes)
    ratios = decades(-1, 1) + decades(-200, 200) + [1 + x for x in signed(decades(-15, -1))]
    pairs: list[tuple[float, ...]] = [(x, x * r) for r in ratios for x in decades(-3, 18)[:1]]
    yield "deviance", lambda x, m: x * mp.log(x / m) + m - x, "x from 1e-3 to 1e18", pairs


def hyperbolic() -> Iterator[Group]:
    points = even(-1, 1) + even(-21, 21) + signed(decades(-320, 0)) + signed(decades(-3, 3))
    yield one("tanh", mp.tanh, "all x", [*points, 0.1252883914523184])


def main() -> None:
    lines = ["# Written by make_values.py from mpmath. Do not edit."]
    for name, function, label, points in [*elementary(), *special(), *hyperbolic()]:
        lines.append(f"function {name} {label}")
        for point in points:
            exact = function(*map(mp.mpf, point))
            value = float(exact)
            rest = float((exact - value) / math.ulp(value))
            lines.append(f"{' '.join(map(repr, point))} {value!r} {rest:.2f}")
    (Path(__file__).parent / "values.txt").write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    main()
