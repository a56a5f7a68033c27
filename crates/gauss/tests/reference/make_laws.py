"""Writes laws.txt, the reference values of the normal law and its relatives."""

import functools
import math
import sys
from pathlib import Path
from typing import Any

from mpmath import mp

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parents[3] / "conformance"))

from reference import Law, write

Real = Any
INF = math.inf
LINE = (-INF, INF)


def normal(mean: float, sd: float) -> Law:
    return Law(
        "normal",
        [mean, sd],
        LINE,
        pdf=lambda x: mp.npdf(x, mean, sd),
        cdf=lambda x: mp.ncdf((x - mean) / sd),
        sf=lambda x: mp.ncdf((mean - x) / sd),
        mean=mean,
        variance=mp.mpf(sd) ** 2,
        search=(mean - 100 * sd, mean + 100 * sd),
    )


def log_normal(mu: float, sigma: float) -> Law:
    square = mp.mpf(sigma) ** 2
    return Law(
        "log_normal",
        [mu, sigma],
        (0.0, INF),
        pdf=lambda x: mp.npdf(mp.log(x), mu, sigma) / x,
        cdf=lambda x: mp.ncdf((mp.log(x) - mu) / sigma),
        sf=lambda x: mp.ncdf((mu - mp.log(x)) / sigma),
        mean=mp.exp(mu + square / 2),
        variance=mp.expm1(square) * mp.exp(2 * mu + square),
    )


def half_normal(scale: float) -> Law:
    return Law(
        "half_normal",
        [scale],
        (0.0, INF),
        pdf=lambda x: 2 * mp.npdf(x, 0, scale),
        cdf=lambda x: mp.erf(x / scale / mp.sqrt(2)),
        sf=lambda x: mp.erfc(x / scale / mp.sqrt(2)),
        mean=scale * mp.sqrt(2 / mp.pi),
        variance=(1 - 2 / mp.pi) * mp.mpf(scale) ** 2,
        search=(0.0, 100 * scale),
    )


@functools.cache
def wedge(h: Real, a: Real) -> Real:
    """2·(T(h, ∞) - T(h, a)) for Owen's T, from its defining integral."""
    if a == 0:
        return mp.ncdf(-h)
    with mp.workdps(32):
        unit = 1 / (h * h * a + h + 1 / (1 + a))

        def integrand(u: Real) -> Real:
            d = u * unit
            return mp.exp(-h * h * d * (a + d / 2)) * (1 + a * a) / (1 + (a + d) ** 2)

        area = mp.quad(integrand, [0, 1, 10, 100, 1e4, mp.inf]) * unit / (1 + a * a)
    return area * mp.exp(-h * h * (1 + a * a) / 2) / mp.pi


def skew_cdf(z: Real, shape: float) -> Real:
    # Φ(z) - 2·T(z, shape), with T(z, ∞) = Φ(-|z|)/2.
    thin, outer = wedge(abs(z), mp.mpf(abs(shape))), 2 * mp.ncdf(-abs(z))
    if shape >= 0:
        return thin if z <= 0 else 1 - outer + thin
    return outer - thin if z <= 0 else 1 - thin


def skew_normal(location: float, scale: float, shape: float) -> Law:
    delta = shape / mp.hypot(1, shape)
    # Not 0 itself: no quantile near 0 has a small relative error.
    thin = [
        -math.copysign(z, shape) / math.hypot(1, shape) for z in (0.02, 0.3, 2.1, 9.7, 36.1, 70)
    ]
    thick = [math.copysign(z, shape) for z in (1e-4, 0.31, 1.3, 4.1, 17.3, 36.7, 70)]
    return Law(
        "skew_normal",
        [location, scale, shape],
        LINE,
        pdf=lambda x: 2 * mp.npdf(x, location, scale) * mp.ncdf(shape * (x - location) / scale),
        cdf=lambda x: skew_cdf((x - location) / scale, shape),
        sf=lambda x: skew_cdf((location - x) / scale, -shape),
        mean=location + scale * delta * mp.sqrt(2 / mp.pi),
        variance=mp.mpf(scale) ** 2 * (1 - 2 * delta**2 / mp.pi),
        points=[location + scale * z for z in thin + thick],
        tails=(),
    )


def between(a: Real, b: Real) -> Real:
    """Φ(b) - Φ(a), with enough digits for what cancels."""
    if a == b:
        return mp.mpf(0)
    if a + b > 0:
        a, b = -b, -a
    if (b - a) * (1 + abs(a)) < 1e-20:
        return (b - a) * mp.npdf((a + b) / 2)
    return mp.ncdf(b) - mp.ncdf(a)


def truncated_normal(mean: float, sd: float, low: float, high: float) -> Law:
    def score(x: Real) -> Real:
        return mp.fsub(x, mean, exact=True) / sd

    def mass(x: Real, y: Real) -> Real:
        # Where the bounds are close, their own difference is the accurate one.
        width = (mp.mpf(y) - x) / sd
        return width * mp.npdf(score(x)) if width < 1e-45 else between(score(x), score(y))

    a, b, total = score(low), score(high), mass(low, high)
    first = (mp.npdf(a) - mp.npdf(b)) / total
    edge_a, edge_b = (0 if mp.isinf(z) else z * mp.npdf(z) for z in (a, b))
    mode = min(max(mean, low), high)
    return Law(
        "truncated_normal",
        [mean, sd, low, high],
        (low, high),
        pdf=lambda x: mp.npdf(x, mean, sd) / total,
        cdf=lambda x: mass(low, x) / total,
        sf=lambda x: mass(x, high) / total,
        mean=mean + sd * first,
        variance=mp.mpf(sd) ** 2 * (1 + (edge_a - edge_b) / total - first**2),
        search=(max(low, mode - 100 * sd), min(high, mode + 100 * sd)),
    )


mp.dps = 100
INTERVALS = [
    (-1.0, 2.0),
    (0.0, INF),
    (-INF, 0.3),
    (-INF, INF),
    (2.4, INF),
    (2.5, INF),
    (-3.7, -2.6),
    (10.0, 11.0),
    (-11.0, -10.0),
    (38.0, INF),
    (1e4, 1e4 + 1e-4),
    (-0.5, 0.5),
    (-0.2, 0.7),
    (1.5, 2.5),
    (0.0, 1e-12),
    (5.0, 5.000001),
    (-9.0, 30.0),
    (-1.85, 1.9),
    (-3.0, 1.5),
    (0.05, 2.2),
    (-2.3, -0.04),
]
write(
    HERE / "laws.txt",
    [
        *(normal(*p) for p in [(0.0, 1.0), (-110.0, 3.0), (1e6, 1e-3), (0.0, 1e-200)]),
        *(log_normal(*p) for p in [(0.0, 1.0), (5.0, 0.1), (-3.0, 3.3), (0.5, 1e-6)]),
        *(log_normal(*p) for p in [(-4.5, 10.01), (0.0, 18.0)]),
        *(half_normal(scale) for scale in [1.0, 3e100]),
        *(skew_normal(0.0, 1.0, shape) for shape in [0.0, 0.01, 1.0, -4.0, 50.0, -1e6]),
        skew_normal(2.0, 3.0, 2.5),
        *(truncated_normal(0.0, 1.0, *interval) for interval in INTERVALS),
        truncated_normal(3.0, 2.0, 0.0, 10.0),
        truncated_normal(-1e6, 3.0, 0.0, INF),
        truncated_normal(7.0, 0.3, -1.0, 0.0),
    ],
)
