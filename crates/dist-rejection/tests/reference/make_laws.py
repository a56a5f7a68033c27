"""Writes laws.txt: the functions of each named law, from mpmath."""

import functools
import math
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

from mpmath import mp

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parents[3] / "conformance"))

from reference import TAILS, Law, write

Real = Any
UNBOUNDED = 2**64 - 1
HALF = mp.mpf(0.5)
# For laws so large that each value is a quadrature, and whose points are given by hand.
NO_TAILS: tuple[str, ...] = ()
LARGE = 2000


def integral_outwards(ln_f: Callable[[Real], Real], x: Real, step: Real, end: Real) -> Real:
    """The integral of a log-concave density from x towards `end`; `step` is its scale there."""
    reach = min(abs(end - x) / abs(step), 100)
    cuts = [t for t in (0, 1, 2, 4, 8, 16, 32, 64) if t < reach] + [reach]
    top = ln_f(x)
    with mp.workdps(30):
        area = mp.quad(
            mp.workdps(60)(lambda t: mp.exp(ln_f(x + t * step) - top)),
            cuts,
            method="gauss-legendre",
        )
    return area * abs(step) * mp.exp(top)


def by_quadrature(ln_f: Callable[[Real], Real], x: Real, mean: Real, sd: Real, end: Real) -> Real:
    """Both tails of a law on (0, end) that is near the normal."""
    step = sd / max(1, abs(x - mean) / sd)
    if x < mean:
        lower = integral_outwards(ln_f, x, -step, 0)
        return lower, 1 - lower
    upper = integral_outwards(ln_f, x, step, end)
    return 1 - upper, upper


def fraction(term: Callable[[int], Real]) -> Real:
    """1 + term(1)/(1 + term(2)/(1 + ...)), by Lentz's method."""
    value, c, d, n, change = mp.mpf(1), mp.mpf(1), mp.mpf(0), 0, mp.mpf(1)
    while True:
        n += 1
        numerator = term(n)
        c, d = (
            (1 + numerator / c) or mp.mpf("1e-200"),
            1 / ((1 + numerator * d) or mp.mpf("1e-200")),
        )
        value *= c * d
        if numerator == 0 or max(change, abs(c * d - 1)) < 1e-40:
            return value
        change = abs(c * d - 1)


def ln_gamma_density(a: Real, y: Real) -> Real:
    return (a - 1) * mp.log(y) - y - mp.loggamma(a)


@functools.cache
def gamma_tails(a: Real, y: Real) -> Real:
    if min(a, y) > LARGE and y < 2 * a:
        return by_quadrature(lambda t: ln_gamma_density(a, t), y, a, mp.sqrt(a), mp.inf)
    kernel = mp.exp(ln_gamma_density(a, y)) * y
    if y < a + (20 if a < 20 else 0):
        lower = kernel / a * mp.hyp1f1(1, a + 1, y)
        return lower, 1 - lower
    # The continued fraction of DLMF 8.9.2.
    upper = kernel / (y * fraction(lambda n: ((n + 1) // 2 - (a if n % 2 else 0)) / y))
    return 1 - upper, upper


@functools.cache
def ln_beta(a: Real, b: Real) -> Real:
    return mp.loggamma(a) + mp.loggamma(b) - mp.loggamma(a + b)


def ln_beta_density(a: Real, b: Real, x: Real, y: Real) -> Real:
    return (a - 1) * mp.log(x) + (b - 1) * mp.log(y) - ln_beta(a, b)


@functools.cache
def beta_tails(a: Real, b: Real, x: Real, y: Real) -> Real:
    """Both tails at x, where y = 1 - x."""
    a, b = mp.mpf(a), mp.mpf(b)
    if x > (a + 1) / (a + b + 2):
        return beta_tails(b, a, y, x)[::-1]
    if min(a, b) > LARGE:
        sd = mp.sqrt(a * b / (a + b) ** 3)
        return by_quadrature(lambda t: ln_beta_density(a, b, t, 1 - t), x, a / (a + b), sd, 1)

    def term(n: int) -> Real:
        """The continued fraction of DLMF 8.17.22."""
        m = n // 2
        return (-(a + m) * (a + b + m) if n % 2 else m * (b - m)) * x / ((a + n - 1) * (a + n))

    lower = mp.exp(ln_beta_density(a, b, x, y)) * x * y / (a * fraction(term))
    return lower, 1 - lower


def law(
    name: str,
    parameters: list[Any],
    support: tuple[Any, Any],
    ln_pdf: Callable[[Any], Real],
    tails: Callable[[Any], Real],
    moments: tuple[Real | None, Real | None],
    large: bool = False,
) -> Law:
    """A large law gets points at fixed numbers of standard deviations."""
    points: list[Any] = []
    if large:
        mean, variance = moments
        kind = type(support[0])
        points = [kind(mean + z * mp.sqrt(variance)) for z in (-44, -20, -3, -0.3, 0.7, 6, 33)]
    return Law(
        name,
        parameters,
        support,
        pdf=lambda x: mp.exp(ln_pdf(x)),
        cdf=lambda x: tails(x)[0],
        sf=lambda x: tails(x)[1],
        mean=moments[0],
        variance=moments[1],
        points=points,
        tails=NO_TAILS if large else TAILS,
        # A quantile at the largest float could round either way.
        search=(-1e305, 1e305) if name == "student_t" else None,
    )


def gamma(name: str, parameters: list[Any], shape: float, scale: Real) -> Law:
    a, s = mp.mpf(shape), mp.mpf(scale)
    return law(
        name,
        parameters,
        (0.0, math.inf),
        lambda x: ln_gamma_density(a, x / s) - mp.log(s),
        lambda x: gamma_tails(a, x / s),
        (a * s, a * s * s),
        shape > LARGE,
    )


def beta(first: float, second: float) -> Law:
    a, b = mp.mpf(first), mp.mpf(second)
    return law(
        "beta",
        [first, second],
        (0.0, 1.0),
        lambda x: ln_beta_density(a, b, x, 1 - x),
        lambda x: beta_tails(a, b, x, 1 - x),
        (a / (a + b), a * b / ((a + b) ** 2 * (a + b + 1))),
        min(a, b) > LARGE,
    )


def student_t(freedom: float) -> Law:
    v = mp.mpf(freedom)

    def tails(t: Real) -> Real:
        outer = beta_tails(v / 2, HALF, v / (v + t * t), t * t / (v + t * t))[0] / 2
        return (outer, 1 - outer) if t < 0 else (1 - outer, outer)

    return law(
        "student_t",
        [freedom],
        (-math.inf, math.inf),
        lambda t: -(v + 1) / 2 * mp.log1p(t * t / v) - ln_beta(v / 2, HALF) - mp.log(v) / 2,
        tails,
        (0 if v > 1 else None, v / (v - 2) if v > 2 else None),
    )


def fisher_f(first: float, second: float) -> Law:
    m, n = mp.mpf(first), mp.mpf(second)

    def share(x: Real) -> tuple[Real, Real, Real, Real]:
        return m / 2, n / 2, m * x / (m * x + n), n / (m * x + n)

    return law(
        "fisher_f",
        [first, second],
        (0.0, math.inf),
        lambda x: ln_beta_density(*share(x)) + mp.log(m * n / (m * x + n) ** 2),
        lambda x: beta_tails(*share(x)),
        (
            n / (n - 2) if n > 2 else None,
            2 * n * n * (m + n - 2) / (m * (n - 2) ** 2 * (n - 4)) if n > 4 else None,
        ),
    )


def inverse_gaussian(mean: float, shape: float) -> Law:
    mu, lam = mp.mpf(mean), mp.mpf(shape)

    def tails(x: Real) -> Real:
        a, b = (mp.sqrt(lam / x) * (x / mu + sign) for sign in (-1, 1))
        if abs(a) > 1e4:
            return (0, 1) if a < 0 else (1, 0)
        extra = mp.exp(2 * lam / mu) * mp.ncdf(-b)
        return mp.ncdf(a) + extra, mp.ncdf(-a) - extra

    return law(
        "inverse_gaussian",
        [mean, shape],
        (0.0, math.inf),
        lambda x: mp.log(lam / (2 * mp.pi * x**3)) / 2 - lam * (x - mu) ** 2 / (2 * mu * mu * x),
        tails,
        (mu, mu**3 / lam),
    )


def ln_choose(n: Real, k: Real) -> Real:
    return mp.loggamma(n + 1) - mp.loggamma(k + 1) - mp.loggamma(n - k + 1)


def poisson(mean: float) -> Law:
    mu = mp.mpf(mean)

    def tails(k: int) -> Real:
        return gamma_tails(mp.mpf(k + 1), mu)[::-1]

    def ln_pmf(k: int) -> Real:
        return ln_gamma_density(k + 1, mu)

    return law("poisson", [mean], (0, UNBOUNDED), ln_pmf, tails, (mu, mu), mean > LARGE)


def binomial(n: int, chance: float) -> Law:
    p = mp.mpf(chance)
    return law(
        "binomial",
        [n, chance],
        (0, n),
        lambda k: ln_choose(n, k) + k * mp.log(p) + (n - k) * mp.log1p(-p),
        lambda k: beta_tails(n - k, k + 1, 1 - p, p) if k < n else (1, 0),
        (n * p, n * p * (1 - p)),
        n * p * (1 - p) > LARGE,
    )


def negative_binomial(successes: float, chance: float) -> Law:
    r, p = mp.mpf(successes), mp.mpf(chance)
    return law(
        "negative_binomial",
        [successes, chance],
        (0, UNBOUNDED),
        lambda k: ln_choose(k + r - 1, k) + r * mp.log(p) + k * mp.log1p(-p),
        lambda k: beta_tails(r, k + 1, p, 1 - p),
        (r * (1 - p) / p, r * (1 - p) / p**2),
        successes > LARGE,
    )


def hypergeometric(total: int, marked: int, draws: int) -> Law:
    low, high = max(0, marked + draws - total), min(marked, draws)
    mean = mp.mpf(marked) * draws / total
    variance = mean * (total - marked) * (total - draws) / total / (total - 1)

    def ln_pmf(k: int) -> Real:
        ways = ln_choose(marked, k) + ln_choose(total - marked, draws - k)
        return ways - ln_choose(total, draws)

    def outwards(k: int, step: int) -> Real:
        """The sum from k on, in integers scaled by 2^140."""
        first, term, terms = k, 2**140, 0
        while term and low <= k <= high:
            terms += term
            j = min(k, k + step)
            ratio = ((marked - j) * (draws - j), (j + 1) * (total - marked - draws + j + 1))
            above, below = ratio[::step]
            term, k = term * above // below, k + step
        return mp.exp(ln_pmf(first)) * terms / 2**140 if terms else mp.mpf(0)

    @functools.cache
    def tails(k: int) -> Real:
        side = outwards(k, -1) if k < mean else outwards(k + 1, 1)
        return (side, 1 - side) if k < mean else (1 - side, side)

    parameters = [total, marked, draws]
    moments = (mean, variance)
    return law("hypergeometric", parameters, (low, high), ln_pmf, tails, moments, variance > LARGE)


def zipf(n: int, exponent: float) -> Law:
    s = mp.mpf(exponent)

    @functools.cache
    def from_rank(power: Real, k: int) -> Real:
        """The sum of j^-power over j >= k, continued where it diverges."""
        if power == 1:
            return -mp.digamma(k)
        if power <= 0:
            # mpmath would take k terms. This is DLMF 25.11.43, and k is 1 or large.
            terms = (
                mp.bernoulli(j)
                / mp.factorial(j)
                * mp.rf(power, j - 1)
                * mp.mpf(k) ** (1 - j - power)
                for j in range(2, 30, 2)
            )
            leading = mp.mpf(k) ** -power * (k / (power - 1) + HALF)
            return mp.zeta(power) if k == 1 else leading + mp.fsum(terms)
        # mpmath's error is absolute, so the digits grow with the zeros that lead the sum.
        with mp.extradps(int(max(0, power * mp.log10(k)))):
            return mp.zeta(power, k)

    def total(power: Real, first: int, last: int) -> Real:
        if last - first < 200:
            return mp.fsum(mp.mpf(k) ** -power for k in range(first, last + 1))
        return from_rank(power, first) - from_rank(power, last + 1)

    norm = total(s, 1, n)
    mean = total(s - 1, 1, n) / norm
    return law(
        "zipf",
        [n, exponent],
        (1, n),
        lambda k: -s * mp.log(k) - mp.log(norm),
        lambda k: (total(s, 1, k) / norm, total(s, k + 1, n) / norm),
        (mean, total(s - 2, 1, n) / norm - mean**2),
    )


GAMMAS = [(1e-3, 1e100), (0.3, 1.0), (0.5, 3.0), (1.0, 0.1), (1.01, 1.0), (2.5, 1e-200)]
GAMMAS += [(150.0, 0.7), (1e6, 1.0), (1e15, 0.5)]
BETAS = [(1e-5, 1e-5), (0.5, 0.5), (0.3, 4.0), (2.0, 5.0), (7.0, 0.02), (1.0, 1.0), (40.0, 1e12)]
BETAS += [(1e6, 1e6), (1e15, 3e14)]
BINOMIALS = [(1, 0.5), (2, 0.05), (23, 0.5), (24, 0.5), (100, 0.3), (40, 0.9), (1000, 0.99)]
BINOMIALS += [(10**15, 3e-15), (10**15, 1 - 1e-14), (10**9, 0.7), (10**15, 0.3)]
URNS = [(52, 4, 13), (94, 47, 47), (100, 50, 50), (500, 450, 30), (1000, 300, 900)]
URNS += [(1000, 600, 700), (10**12, 10**6, 4 * 10**6), (10**12, 4 * 10**11, 3 * 10**8)]
ZIPFS = [(2, 0.7), (10, 0.0), (1000, 1.0), (100, 30.0), (10**6, 1.2), (10**12, 0.5), (10**12, 3.0)]

write(
    HERE / "laws.txt",
    [
        *(gamma("gamma", [a, s], a, s) for a, s in GAMMAS),
        *(gamma("chi_squared", [v], v / 2, 2) for v in (1.0, 7.0)),
        *(gamma("erlang", [k, r], k, 1 / mp.mpf(r)) for k, r in [(1, 3.0), (3, 0.5), (16, 1.0)]),
        gamma("erlang", [17, 1.0], 17, 1),
        *(beta(a, b) for a, b in BETAS),
        *(student_t(v) for v in (0.1, 1.0, 2.0, 5.0, 300.0)),
        *(
            fisher_f(m, n)
            for m, n in [(0.2, 0.2), (1.0, 9.0), (2.0, 3.0), (5.0, 20.0), (90.0, 1e6)]
        ),
        *(inverse_gaussian(m, s) for m, s in [(1.0, 1e-9), (3.0, 0.2), (1.0, 3.0), (0.5, 1e6)]),
        *(poisson(m) for m in (1e-9, 0.7, 5.99, 6.0, 30.0, 1000.0, 1e9, 1e15)),
        *(binomial(n, p) for n, p in BINOMIALS),
        *(
            negative_binomial(r, p)
            for r, p in [
                (0.002, 0.01),
                (1.0, 0.9),
                (5.0, 0.4),
                (0.3, 0.02),
                (2.0, 0.1),
                (30.0, 1e-4),
            ]
        ),
        negative_binomial(1e12, 0.25),
        *(hypergeometric(*urn) for urn in URNS),
        *(zipf(n, s) for n, s in ZIPFS),
    ],
)
