"""Writes incomplete.txt: the incomplete gamma and beta functions, as the tails of their laws.

mpmath's own functions do not finish at large shapes. There the density is integrated instead, in
ln x or in the logarithm of the odds, where it is smooth and falls fast.
"""

import functools
import math
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

from mpmath import mp

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parents[3] / "conformance"))

from reference import Law, write

mp.dps = 90
Real = Any
Function = Callable[[Real], Real]
LARGE = 30
# Half of each point's squared score, roughly. The method changes at 4.5.
FALLS = (0.02, 1.0, 4.3, 4.7, 40.0, 660.0, 2500.0)


def outward(ln_density: Function, unit: Real) -> Real:
    """The integral of the density from 0 on, which falls on the scale of `unit`."""
    start = ln_density(0)

    def scaled(u: Real) -> Real:
        with mp.workdps(90):
            return mp.exp(ln_density(u * unit) - start)

    with mp.workdps(24):
        area = mp.quad(scaled, [0, 4, 16, 64, 256], method="gauss-legendre")
    return area * unit * mp.exp(start)


@functools.cache
def gamma_tails(a: Real, x: Real) -> tuple[Real, Real]:
    lower, ln_gamma, ln_x = x < a + 1, mp.loggamma(a), mp.log(x)
    sign = -1 if lower else 1
    if a < LARGE:
        tail = mp.gammainc(a, *((0, x) if lower else (x, mp.inf)), regularized=True)
    else:
        unit = 1 / (abs(a - x) + mp.sqrt(x))
        tail = outward(lambda s: a * (ln_x + sign * s) - x * mp.exp(sign * s) - ln_gamma, unit)
    return (tail, 1 - tail) if lower else (1 - tail, tail)


@functools.cache
def beta_tails(a: Real, b: Real, x: Real, y: Real) -> tuple[Real, Real]:
    if x * (b + 1) > y * (a + 1):
        return beta_tails(b, a, y, x)[::-1]
    ln_beta, odds, ln_odds = mp.log(mp.beta(a, b)), x / y, mp.log(x / y)

    def ln_density(s: Real) -> Real:
        return a * (ln_odds - s) - (a + b) * mp.log1p(odds * mp.exp(-s)) - ln_beta

    if a < LARGE:
        tail = mp.exp(ln_density(0)) / a * mp.hyp2f1(a + b, 1, a + 1, x)
    else:
        tail = outward(ln_density, 1 / (abs(a * y - b * x) + mp.sqrt((a + b) * x * y)))
    return tail, 1 - tail


def around(ln_density: Function, mode: Real) -> list[Real]:
    """The mode, and the points on each side where the logarithm has dropped by each of FALLS."""
    points, top = [mode], ln_density(mode)
    for sign in (-1, 1):
        for fall in FALLS:
            near, far = mp.mpf(1e-12), mp.mpf(800)
            for _ in range(16):
                middle = mp.sqrt(near * far)
                dropped = top - ln_density(mode + sign * middle) > fall
                near, far = (near, middle) if dropped else (middle, far)
            points.append(mode + sign * near)
    return points


def gamma(shape: float) -> Law:
    a = mp.mpf(shape)
    points = [float(mp.exp(t)) for t in around(lambda t: a * t - mp.exp(t), mp.log(a))]
    points += [1e-200, 0.3, 1.99, 2.01, shape + 0.49, shape + 0.51] if shape < 20 else []
    return Law(
        "gamma",
        [shape],
        (0.0, math.inf),
        pdf=lambda x: mp.exp((a - 1) * mp.log(x) - x - mp.loggamma(a)),
        cdf=lambda x: gamma_tails(a, x)[0],
        sf=lambda x: gamma_tails(a, x)[1],
        mean=a,
        variance=a,
        points=[x for x in points if x > 1e-300],
        tails=(),
    )


def beta(first: float, second: float) -> Law:
    a, b = mp.mpf(first), mp.mpf(second)
    ln_odds = around(lambda t: a * t - (a + b) * mp.log1p(mp.exp(t)), mp.log(a / b))
    points = [float(1 / (1 + mp.exp(-t))) for t in ln_odds]
    points += [float((a + 1) / (a + b + 2) * f) for f in (0.99, 1.01)] if min(a, b) < 20 else []
    return Law(
        "beta",
        [first, second],
        (0.0, 1.0),
        pdf=lambda x: mp.exp((a - 1) * mp.log(x) + (b - 1) * mp.log1p(-x)) / mp.beta(a, b),
        cdf=lambda x: beta_tails(a, b, x, 1 - x)[0],
        sf=lambda x: beta_tails(a, b, x, 1 - x)[1],
        mean=a / (a + b),
        variance=a * b / (a + b) ** 2 / (a + b + 1),
        points=[x for x in points if 1e-300 < x < 1],
        tails=(),
    )


GAMMA = [1e-30, 1e-3, 0.1, 0.5, 1.0, 1.01, 2.5, 12.3, 49.0, 50.0, 777.7, 1e6, 1e12, 1e18, 1e25]
BETA = [
    (1e-3, 1e-3),
    (1e-3, 1e6),
    (1e6, 1e-3),
    (0.5, 0.5),
    (0.9, 3.3),
    (5.5, 0.01),
    (2.5, 5.5),
    (1.1, 1e6),
    (1e4, 0.5),
    (49.0, 51.0),
    (50.0, 50.0),
    (50.0, 1e6),
    (3000.0, 700.0),
    (1e6, 1e6),
    (1e-20, 1e-25),
    (1e-20, 7.0),
    (3.0, 1e18),
    (0.5, 1e18),
    (1e12, 30.0),
    (1e9, 1e18),
    (1e18, 3e18),
]
write(HERE / "incomplete.txt", [*map(gamma, GAMMA), *(beta(a, b) for a, b in BETA)])
