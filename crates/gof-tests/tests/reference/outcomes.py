"""Writes outcomes.txt: statistics and p-values from SciPy and from R with its package goftest.

A line is `kind source accuracy arguments... statistic p`. The accuracy is `exact` where the source's
p-value is exact up to rounding, and `close` otherwise. The samples are made by `sample`, which
tests/fit/reference.rs repeats.
"""

import functools
import math
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy import special, stats

Reals = NDArray[np.float64]
Row = tuple[object, ...]

MODULUS = 2**31 - 1
ALTERNATIVES = ["two-sided", "greater", "less"]


@functools.cache
def sample(seed: int, n: int, bend: float, levels: int = 0) -> Reals:
    """Minimal standard uniforms, bent away from their law, and rounded to `levels` if it is not 0."""
    states = []
    for _ in range(n):
        seed = seed * 16807 % MODULUS
        states.append(seed)
    u = np.array(states) / MODULUS
    x = u * (1 - bend + bend * u)
    return np.asarray(np.floor(x * levels) if levels else x)


def r(expression: str, **vectors: Reals) -> list[float]:
    """The numbers that R computes from the named vectors."""
    with tempfile.TemporaryDirectory() as folder:
        script = ""
        for name, vector in vectors.items():
            vector.astype(np.float64).tofile(f"{folder}/{name}")
            script += f"{name} <- readBin('{folder}/{name}', 'double', {len(vector)}); "
        script += f"cat(sprintf('%.17g', {expression}))"
        output = subprocess.check_output(["Rscript", "-e", script], text=True)
    return [float(word) for word in output.split()]


def r_test(call: str, **vectors: Reals) -> list[float]:
    return r(f"with({call}, c(statistic, p.value))", **vectors)


def kstwo_accuracy(n: int, d: float) -> str:
    return "exact" if n <= 140 or n * d * d >= 4 or n * d**1.5 <= 1.4 else "close"


def laws() -> Iterator[Row]:
    for x in [0.05, 0.2, 0.5, 0.82, 0.84, 1.0, 1.36, 2.0, 5.0, 11.0]:
        yield "kolmogorov", "scipy", "exact", x, stats.kstwobign.cdf(x), stats.kstwobign.sf(x)
    for n in [1, 2, 3, 5, 10, 30, 100, 140, 300, 1000, 2800, 4001, 10**4, 10**5, 10**6]:
        scaled = [0.05, 0.3, 0.55, 0.9, 1.4, 1.99, 2.01, 4.0, 10.8]
        near_one = [0.5, 0.9, 1 - 0.3 / n] if n <= 100 else []
        for d in [z / math.sqrt(n) for z in scaled if z * z < n] + near_one:
            yield "ks-law", "scipy", kstwo_accuracy(n, d), "two-sided", n, d, stats.kstwo.sf(d, n)
            if n < 10**6 or n * d * d < 1:
                yield "ks-law", "scipy", "exact", "greater", n, d, special.smirnov(n, d)
    for n in [141, 500, 2800]:
        ds = np.array([0.4, 0.8, 1.3, 1.7]) / math.sqrt(n)
        tails = r(f"sapply(d, function(d) 1 - .Call(stats:::C_pKolmogorov2x, d, {n}L))", d=ds)
        for d, p in zip(ds, tails, strict=True):
            yield "ks-law", "r", "exact", "two-sided", n, d, p


def one_sample() -> Iterator[Row]:
    sizes = [(1, 0.0), (2, 0.5), (7, 0.0), (50, 0.6), (99, 0.0), (1000, 1.0), (10**4, 0.0)]
    for n, bend in [*sizes, (10**4, 0.4), (10**6, 0.0), (10**6, 0.04)]:
        x = sample(n + 12345, n, bend)
        for alternative in ALTERNATIVES if n < 10**6 else ALTERNATIVES[:1]:
            result = stats.kstest(x, "uniform", alternative=alternative, method="exact")
            d, p = result.statistic, result.pvalue
            accuracy = kstwo_accuracy(n, d) if alternative == "two-sided" else "exact"
            yield "ks", "scipy", accuracy, alternative, n, bend, d, p
            if n < 100:
                call = f"ks.test(x, 'punif', alternative='{alternative.replace('-', '.')}')"
                yield "ks", "r", "exact", alternative, n, bend, *r_test(call, x=x)
        # In extended precision: the usual formula loses log10(n) digits.
        u = np.sort(x).astype(np.longdouble)
        t = (np.arange(n, dtype=np.longdouble) + 0.5) / n
        a_squared = float((-1 - 2 * t * np.log(u) - 2 * (1 - t) * np.log1p(-u)).sum())
        if n >= 7:
            yield "ad", "r", "close", n, bend, a_squared, r_test("goftest::ad.test(x)", x=x)[1]
            result = stats.cramervonmises(x, "uniform")
            if result.statistic < 2:
                yield "cvm", "scipy", "close", n, bend, result.statistic, result.pvalue


def two_samples() -> Iterator[Row]:
    untied = [
        (1, 1, 0.0),
        (1, 9, 0.5),
        (5, 5, 0.9),
        (13, 40, 0.0),
        (300, 200, 1.0),
        (999, 1000, 0.0),
    ]
    large = [(3000, 3000, 0.95), (4000, 5000, 0.85), (10**4, 9000, 0.0), (7, 10**4, 0.0)]
    for m, n, bend in [*untied, *large, (10**6, 10**6, 0.0), (10**6, 10**6, 0.06)]:
        x, y = sample(m + 12345, m, bend), sample(n + 54321, n, 0.0)
        for alternative in ALTERNATIVES:
            # SciPy's exact one-sided sum overflows for large unequal sizes.
            if alternative == "two-sided" or m == n or m + n <= 500:
                result = stats.ks_2samp(x, y, alternative=alternative, method="exact")
                yield "ks-two", "scipy", "exact", alternative, m, n, bend, 0, *result[:2]
    for bend in [0.0, 0.05]:
        m, n = 10**6, 900_001
        result = stats.ks_2samp(sample(m + 12345, m, bend), sample(n + 54321, n, 0.0))
        yield "ks-two", "scipy", "close", "two-sided", m, n, bend, 0, *result[:2]
    for m, n, bend, levels in [
        (6, 9, 0.7, 3),
        (40, 40, 0.6, 8),
        (150, 61, 0.5, 25),
        (90, 70, 0.0, 0),
    ]:
        x, y = sample(m + 12345, m, bend, levels), sample(n + 54321, n, 0.0, levels)
        for alternative in ALTERNATIVES:
            call = f"ks.test(x, y, alternative='{alternative.replace('-', '.')}', exact=TRUE)"
            yield "ks-two", "r", "exact", alternative, m, n, bend, levels, *r_test(call, x=x, y=y)


def counts() -> Iterator[Row]:
    cases = [(10, 2, 0.0, 0), (100, 6, 0.5, 1), (10**4, 50, 0.0, 2), (10**4, 10, 0.35, 0)]
    for n, cells, bend, fitted in [*cases, (10**6, 1000, 0.0, 0), (10**6, 5000, 0.085, 3)]:
        observed = np.bincount(sample(n + 12345, n, bend, cells).astype(int), minlength=cells)
        arguments = n, cells, bend, fitted
        yield "pearson", "scipy", "exact", *arguments, *stats.chisquare(observed, ddof=fitted)
        yield (
            "g",
            "scipy",
            "exact",
            *arguments,
            *stats.power_divergence(observed, None, fitted, 0, 0),
        )
        if fitted == 0:
            yield (
                "pearson",
                "r",
                "exact",
                *arguments,
                *r_test("chisq.test(x)", x=observed.astype(float)),
            )
    # For a coin, the discrete statistic is |k/n - p|, so its tail is binomial.
    for n, zeros in [(1, 0), (20, 9), (1000, 230), (1000, 580), (10**5, 25_300), (10**5, 22_100)]:
        gap = abs(zeros - n / 4)
        p = stats.binom.cdf(n / 4 - gap, n, 0.25) + stats.binom.sf(
            math.ceil(n / 4 + gap) - 1, n, 0.25
        )
        yield "ks-coin", "scipy", "exact", n, zeros, gap / n, p


def main() -> None:
    rows = [*laws(), *one_sample(), *two_samples(), *counts()]
    lines = ["# Made by outcomes.py", *(" ".join(str(field) for field in row) for row in rows)]
    Path(__file__).with_name("outcomes.txt").write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    main()
