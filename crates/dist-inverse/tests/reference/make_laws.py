"""Writes laws.txt for the named laws, and wrappers.txt for truncations and mixtures of them."""

import dataclasses
import math
import sys
from collections.abc import Callable
from pathlib import Path

from mpmath import mp

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parents[3] / "conformance"))

from reference import Law, Real, write

LINE = (-math.inf, math.inf)
HALF_LINE = (0.0, math.inf)
Function = Callable[[Real], Real]


def decay(t: Real) -> Real:
    """exp(-t), cut off where mpmath would take long over the exponent."""
    return mp.exp(-min(t, mp.mpf(10) ** 30))


def from_exponent(
    name: str,
    parameters: list[float],
    support: tuple[float, float],
    t: Function,
    slope: Function,
    moments: tuple[Real | None, Real | None],
    upper: bool = True,
) -> Law:
    """The law whose upper tail, or else its lower one, is exp(-t), where |t'| is `slope`."""

    def rest(x: Real) -> Real:
        return -mp.expm1(-min(t(x), 1000))

    def tail(x: Real) -> Real:
        return decay(t(x))

    cdf, sf = (rest, tail) if upper else (tail, rest)
    return Law(name, parameters, support, lambda x: slope(x) * tail(x), cdf, sf, *moments)


def uniform(low: float, high: float) -> Law:
    width = mp.mpf(high) - low
    return Law(
        "uniform",
        [low, high],
        (low, high),
        lambda x: 1 / width,
        lambda x: (x - low) / width,
        lambda x: (high - x) / width,
        low + width / 2,
        width**2 / 12,
    )


def exponential(rate: float) -> Law:
    moments = (1 / mp.mpf(rate), mp.mpf(rate) ** -2)
    return from_exponent(
        "exponential", [rate], HALF_LINE, lambda x: rate * x, lambda x: rate, moments
    )


def pareto(scale: float, shape: float) -> Law:
    s, a = mp.mpf(scale), mp.mpf(shape)
    mean = s * a / (a - 1) if a > 1 else None
    variance = s**2 * a / ((a - 1) ** 2 * (a - 2)) if a > 2 else None
    law = from_exponent(
        "pareto",
        [scale, shape],
        (scale, math.inf),
        lambda x: a * mp.log(x / s),
        lambda x: a / x,
        (mean, variance),
    )
    # A quantile within rounding of the largest float may overflow.
    return dataclasses.replace(law, search=(scale, 1e308))


def power(scale: float, shape: float) -> Law:
    s, a = mp.mpf(scale), mp.mpf(shape)
    moments = (s * a / (a + 1), s**2 * a / ((a + 1) ** 2 * (a + 2)))
    return from_exponent(
        "power",
        [scale, shape],
        (0.0, scale),
        lambda x: a * mp.log(s / x),
        lambda x: a / x,
        moments,
        upper=False,
    )


def gamma_moments(s: Real, k: Real) -> tuple[Real | None, Real | None]:
    mean = s * mp.gamma(1 + 1 / k) if 1 + 1 / k > 0 else None
    variance = s**2 * (mp.gamma(1 + 2 / k) - mp.gamma(1 + 1 / k) ** 2) if 1 + 2 / k > 0 else None
    return mean, variance


def weibull(scale: float, shape: float) -> Law:
    s, k = mp.mpf(scale), mp.mpf(shape)
    return from_exponent(
        "weibull",
        [scale, shape],
        HALF_LINE,
        lambda x: (x / s) ** k,
        lambda x: k / s * (x / s) ** (k - 1),
        gamma_moments(s, k),
    )


def frechet(location: float, scale: float, shape: float) -> Law:
    s, k = mp.mpf(scale), mp.mpf(shape)
    mean, variance = gamma_moments(s, -k)
    return from_exponent(
        "frechet",
        [location, scale, shape],
        (location, math.inf),
        lambda x: ((x - location) / s) ** -k,
        lambda x: k / s * ((x - location) / s) ** (-k - 1),
        (None if mean is None else location + mean, variance),
        upper=False,
    )


def rayleigh(scale: float) -> Law:
    s = mp.mpf(scale)
    moments = (s * mp.sqrt(mp.pi / 2), s**2 * (2 - mp.pi / 2))
    return from_exponent(
        "rayleigh", [scale], HALF_LINE, lambda x: (x / s) ** 2 / 2, lambda x: x / s**2, moments
    )


def gumbel(location: float, scale: float) -> Law:
    def t(x: Real) -> Real:
        return mp.exp(min((location - x) / scale, 100))

    moments = (location + scale * mp.euler, (mp.pi * scale) ** 2 / 6)
    return from_exponent(
        "gumbel", [location, scale], LINE, t, lambda x: t(x) / scale, moments, upper=False
    )


def symmetric(
    name: str, centre: float, scale: float, pdf: Function, tail: Function, variance: Real | None
) -> Law:
    """A law from its standard density, upper tail and variance, given for z >= 0."""

    def beyond(z: Real) -> Real:
        return tail(z) if z >= 0 else 1 - tail(-z)

    return Law(
        name,
        [centre, scale],
        LINE,
        lambda x: pdf(abs(x - centre) / scale) / scale,
        lambda x: beyond((centre - x) / scale),
        lambda x: beyond((x - centre) / scale),
        None if variance is None else centre,
        None if variance is None else variance * mp.mpf(scale) ** 2,
        points=[centre + 1e-5 * scale],
    )


def cauchy(median: float, scale: float) -> Law:
    return symmetric(
        "cauchy",
        median,
        scale,
        lambda z: 1 / (mp.pi * (1 + z * z)),
        lambda z: mp.atan2(1, z) / mp.pi,
        None,
    )


def laplace(location: float, scale: float) -> Law:
    return symmetric("laplace", location, scale, lambda z: decay(z) / 2, lambda z: decay(z) / 2, 2)


def logistic(location: float, scale: float) -> Law:
    return symmetric(
        "logistic",
        location,
        scale,
        lambda z: decay(z) / (1 + decay(z)) ** 2,
        lambda z: decay(z) / (1 + decay(z)),
        mp.pi**2 / 3,
    )


def triangular(low: float, high: float, mode: float) -> Law:
    a, b, c = map(mp.mpf, (low, high, mode))

    def cdf(x: Real, a: Real, b: Real, c: Real) -> Real:
        with mp.workdps(700):
            if x < c:
                return (x - a) ** 2 / ((b - a) * (c - a))
            return 1 - (b - x) ** 2 / ((b - a) * (b - c))

    return Law(
        "triangular",
        [low, high, mode],
        (low, high),
        lambda x: 2 / (b - a) * ((x - a) / (c - a) if x < c else (b - x) / (b - c)),
        lambda x: cdf(x, a, b, c),
        lambda x: cdf(-x, -b, -a, -c),
        (a + b + c) / 3,
        (a * a + b * b + c * c - a * b - a * c - b * c) / 18,
    )


def bernoulli(p: float) -> Law:
    q = 1 - mp.mpf(p)
    return Law(
        "bernoulli",
        [p],
        (0, 1),
        lambda k: p if k else q,
        lambda k: 1 if k else q,
        lambda k: 0 if k else p,
        p,
        p * q,
    )


def discrete_uniform(low: int, high: int) -> Law:
    n = mp.mpf(high - low + 1)
    return Law(
        "discrete_uniform",
        [low, high],
        (low, high),
        lambda k: 1 / n,
        lambda k: (k - low + 1) / n,
        lambda k: (high - k) / n,
        mp.mpf(low + high) / 2,
        (n * n - 1) / 12,
    )


def geometric(p: float) -> Law:
    q = 1 - mp.mpf(p)
    return Law(
        "geometric",
        [p],
        (0, 2**64 - 1),
        lambda k: p * q**k,
        lambda k: 1 - q ** (k + 1),
        lambda k: q ** (k + 1),
        q / p,
        q / p / p,
    )


NAMED = [
    *(uniform(*p) for p in [(0.0, 1.0), (-3.7, 0.0), (-1e100, 2.3e120)]),
    *(exponential(rate) for rate in [1.0, 0.37, 3e-100, 7e100]),
    *(pareto(*p) for p in [(1.0, 3.0), (0.7, 1.5), (3e-50, 0.11), (2.5, 1e6)]),
    *(power(*p) for p in [(1.0, 2.0), (3.3, 0.7), (1e50, 1e-3), (0.9, 1e6)]),
    *(
        weibull(*p)
        for p in [(1.0, 1.0), (2.3, 1.7), (0.4, 0.1), (7.0, 9.9), (1.1, 10.0), (3.0, 1e6)]
    ),
    *(frechet(*p) for p in [(0.0, 1.0, 1.0), (-2.0, 1.3, 2.1), (0.0, 4e9, 0.3), (1.0, 2.0, 50.0)]),
    *(rayleigh(scale) for scale in [1.0, 0.37, 4e80]),
    *(
        law(*p)
        for law in (gumbel, cauchy, laplace, logistic)
        for p in [(0.0, 1.0), (-1.5, 2.3), (0.0, 3e-40)]
    ),
    *(
        triangular(*p)
        for p in [(0.0, 1.0, 0.3), (0.0, 2.7, 0.0), (-1.3, 0.0, 0.0), (-5.0, 0.0, -4.9)]
    ),
    *(bernoulli(p) for p in [0.3, 1e-20, 1 - 1e-9]),
    *(discrete_uniform(*p) for p in [(1, 6), (-(2**31), 2**31), (-(2**63), 2**63 - 1)]),
    *(geometric(p) for p in [0.5, 0.3, 0.999, 1e-4, 1e-13]),
]


def truncated(law: Law, low: float, high: float) -> Law:
    """`law` cut to [low, high], which must lie in one of its tails or hold most of it."""
    step = 1 if law.discrete else 0

    def between(a: Real, b: Real) -> Real:
        a, b = law.exact(a), law.exact(b)
        return law.cdf(b) - law.cdf(a) if law.cdf(b) < 0.5 else law.sf(a) - law.sf(b)

    mass = between(low - step, high)

    def expect(f: Function) -> Real:
        if law.discrete:
            return mp.fsum(f(k) * law.pdf(k) for k in range(int(low), int(high) + 1)) / mass
        pieces = mp.linspace(low, min(high, low + 200), 21)
        return mp.quad(lambda x: f(x) * law.pdf(x) / mass, pieces)

    mean = expect(lambda x: x)
    return Law(
        f"truncated_{law.name}",
        [*law.parameters, low, high],
        (low, high),
        lambda x: law.pdf(x) / mass,
        lambda x: between(low - step, x) / mass,
        lambda x: between(x, high) / mass,
        mean,
        expect(lambda x: (x - mean) ** 2),
        tails=["0.4", "0.1", "1e-3"],
    )


def mixture(name: str, a: Law, b: Law, weight: float) -> Law:
    """`a` with probability `weight`, and otherwise `b`, on the same support."""

    def mix(x: Real, y: Real) -> Real:
        return weight * mp.mpf(x) + (1 - mp.mpf(weight)) * y

    assert a.mean is not None and b.mean is not None
    mean = mix(a.mean, b.mean)
    return dataclasses.replace(
        a,
        name=name,
        parameters=[*a.parameters, *b.parameters, weight],
        pdf=lambda x: mix(a.pdf(x), b.pdf(x)),
        cdf=lambda x: mix(a.cdf(x), b.cdf(x)),
        sf=lambda x: mix(a.sf(x), b.sf(x)),
        mean=mean,
        variance=mix(a.variance + (a.mean - mean) ** 2, b.variance + (b.mean - mean) ** 2),
    )


WRAPPED = [
    *(
        truncated(logistic(0.0, 1.0), *cut)
        for cut in [(-1.0, 3.0), (30.0, 31.0), (-601.0, -600.0), (2e3, math.inf), (-5e3, -4999.0)]
    ),
    *(truncated(geometric(0.3), *cut) for cut in [(1, 10), (100, 140), (5000, 5020)]),
    mixture("laplace_or_gumbel", laplace(-3.0, 0.5), gumbel(4.0, 2.0), 0.25),
    mixture("two_geometrics", geometric(0.5), geometric(0.01), 0.875),
]

write(HERE / "laws.txt", NAMED)
write(HERE / "wrappers.txt", WRAPPED)
