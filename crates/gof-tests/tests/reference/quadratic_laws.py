"""The finite-sample laws of the Anderson-Darling and Cramer-von Mises statistics.

Writes src/quadratic/quantiles.rs, and quadratic_laws.txt to check it at other sizes and points.

Both statistics are sums of g(t_i, u_i) over ordered uniforms, with t_i = (i - 1/2)/n. So E exp(sQ)
is n! times n nested integrals, each a running sum on one grid. Its inverse Laplace transform, along
a line near the saddle point, is the tail. The limit laws come from their products of eigenvalues.
The far tail of A² is checked by importance sampling instead.
"""

import math
from collections.abc import Callable
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy import optimize, special

Reals = NDArray[np.float64]
Complexes = NDArray[np.complex128]
Tail = Callable[[float], float]

HERE = Path(__file__).parent
SIZES = [0, 64, 28, 16, 11, 8, 6, 5, 4, 3, 2]  # 0 is the limit
SCORES = np.arange(-3.0, 4.76, 0.25)  # the tabulated tails, as normal scores
CHECKED_SIZES = [0, 2, 3, 5, 7, 10, 20, 40, 100]
CHECKED_SCORES = [-2.87, -2.1, -1.4, -0.63, 0.1, 0.88, 1.64, 2.37, 3.1, 3.9, 4.63, 6.4]
BANDS = [-1.9, -0.2, 1.3, 3.6, 5.0, 7.0]  # scores that share one line of integration
FAR_SIZES = [2, 3, 5, 10, 30, 100, 1000]
FAR_POINTS = [14.0, 25.0, 60.0, 230.0, 650.0]
EIGENVALUES = 2000


def ln_transform(name: str, n: int, tilt: float, frequencies: Reals) -> Complexes:
    """ln E exp((tilt + i frequency) Q)."""
    s = tilt + 1j * frequencies
    if n == 0:
        k = np.arange(1.0, EIGENVALUES + 1)
        weights, mean = (1 / (k * (k + 1)), 1.0) if name == "ad" else (1 / (np.pi * k) ** 2, 1 / 6)
        rest = s * (mean - weights.sum()) + s * s * weights[-1] ** 2 * EIGENVALUES / 3
        return np.asarray(rest - np.log(1 - 2 * np.outer(s, weights)).sum(axis=1) / 2)
    # The grid of logits misses a probability of 2n exp(-reach), and more under a tilt.
    reach = 48.0 if name == "ad" and tilt > 0 else 22.0
    grid, step = np.linspace(-np.arcsinh(reach), np.arcsinh(reach), 3601, retstep=True)
    logits = np.sinh(grid)
    u = special.expit(logits)
    ln_jacobian = np.log(np.cosh(grid) * u * special.expit(-logits))
    # g(t, u) = base(u) + t slope(u) + constant(t)
    base, slope = (2 * np.logaddexp(0, logits), -2 * logits) if name == "ad" else (u * u, -2 * u)
    times = (np.arange(n) + 0.5) / n
    constant = -n if name == "ad" else (times**2).sum() + 1 / (12 * n)
    result = []
    for part in np.array_split(frequencies, 1 + len(frequencies) // 8):
        phase = np.exp(1j * np.outer(part, base + times[0] * slope))
        turn = np.exp(1j * np.outer(part, slope / n))
        inner, ln_scale = np.ones_like(phase), 0.0
        for count, time in enumerate(times, 1):
            exponent = tilt * (base + time * slope) + ln_jacobian
            f = inner * phase * np.exp(exponent - exponent.max())
            # The trapezoidal rule with its first end correction.
            inner = np.cumsum(f, axis=1) - f / 2
            inner[:, 1:-1] -= (f[:, 2:] - f[:, :-2]) / 24
            size = np.abs(inner[:, -1]).max()
            inner *= 1 / size
            ln_scale += exponent.max() + math.log(count * step * size)
            phase *= turn
        result.append(np.log(inner[:, -1]) + ln_scale)
    return np.asarray(np.concatenate(result) + s * constant)


def cumulants(name: str, n: int, tilt: float) -> tuple[float, float, float]:
    """ln E exp(tilt Q), and the mean and standard deviation of the tilted law."""
    small = 1e-2
    zero, near = ln_transform(name, n, tilt, np.array([0.0, small]))
    return (
        zero.real,
        np.angle(np.exp(1j * near.imag)) / small,
        (2 * (zero - near).real) ** 0.5 / small,
    )


def tail_near(name: str, n: int, score: float) -> tuple[Tail, float, float]:
    """P(Q > x) for x near the quantile of that normal score; that x roughly; and its scale."""
    ad = name == "ad"
    limit = -300.0 if score < 0 else 0.75 if ad else 500.0 if n else 4.5
    tilt = math.copysign(0.3 if ad else 1.5, score)
    while True:
        ln_mass, mean, sd = cumulants(name, n, tilt)
        if tilt == limit or tilt * mean - ln_mass > score * score / 2:
            break
        growth = min(0.5 / sd, abs(tilt) / 2)
        tilt = max(tilt - growth, limit) if score < 0 else min(tilt + growth, limit)
    # The period keeps the images of both tails out of sight.
    period = max(14 * sd, (22 + score * score / 2) / abs(tilt))
    if tilt > 0 and (ad or n == 0):
        period = max(period, 22 / ((1 if ad else np.pi**2 / 2) - tilt))
    elif tilt > 0:
        period = max(period, min(n / 3, 10.0)) if n > 4 else period
    count = 1500 if n == 0 else 700 if n <= 6 else 400
    frequencies = np.arange(count) * 2 * np.pi / period
    s, logs = tilt + 1j * frequencies, ln_transform(name, n, tilt, frequencies)
    # A smooth filter keeps the ripples of the law's corners local.
    weights = np.exp(-30 * (np.arange(count) / count) ** 8) * 2 / period
    weights[0] /= 2

    def tail(x: float) -> float:
        return float((tilt < 0) + (weights * np.exp(logs - s * x) / s).real.sum())

    return tail, mean, sd


def quantiles(name: str, n: int, scores: list[float]) -> dict[float, float]:
    """The x with P(Q > x) equal to the normal upper tail at each score."""
    found = {}
    for low, high in zip([-3.1, *BANDS], BANDS, strict=False):
        band = [score for score in scores if low < score <= high]
        if not band:
            continue
        # The middle is reached from below, where the law is steep and the period can be short.
        tail, mean, sd = tail_near(name, n, -0.8 if low < 0 < high else (band[0] + band[-1]) / 2)
        for score in band:
            p, x = special.ndtr(-score), mean
            stride = math.copysign(sd / 8, tail(x) - p)
            while (tail(x + stride) - p) * stride > 0:
                x += stride
            found[score] = optimize.brentq(lambda x, f=tail, p=p: f(x) - p, x, x + stride)
    return found


def far_tail(n: int, x: float) -> float:
    """P(A² > x) for a large x, to about 0.1%.

    The density of the ordered logits is exp(-A²) times that of independent exponential spacings, at
    any shift. So draw the spacings, and integrate exp(-A²) over the shifts that give A² > x.
    """
    k, times = np.arange(1, n), (np.arange(n) + 0.5) / n
    spacings = np.random.default_rng(n).exponential(n / (k * (n - k)), (100 + 100_000 // n, n - 1))
    logits = np.cumsum(np.insert(spacings, 0, 0.0, axis=1), axis=1) + x / n

    def excess(y: Reals) -> Reals:
        return np.asarray(2 * (np.logaddexp(0, y) - times * y).sum(axis=1, keepdims=True) - n - x)

    for _ in range(16):  # Newton's method from the right, on a convex function
        slope = 2 * (special.expit(logits) - times).sum(axis=1, keepdims=True)
        logits -= excess(logits) / slope
    rule = zip(*special.roots_laguerre(6), strict=True)
    integrals = sum(weight * np.exp(t - excess(logits + t / slope)) / slope for t, weight in rule)
    return 2 * math.exp(n * math.log(n) - n - math.lgamma(n) - x) * float(np.mean(integrals))


def main() -> None:
    source = (
        "//! Generated by tests/reference/quadratic_laws.py.\n//!\n"
        "//! A row for each size. A column holds the points whose upper tails are those of one\n"
        "//! normal score: −3, −2.75, … 4.75.\n\n"
        f"pub(super) const COLUMNS: usize = {len(SCORES)};\n\n"
        f"pub(super) type Table = [[f64; COLUMNS]; {len(SIZES)}];\n\n"
        f"pub(super) const SIZES: [f64; {len(SIZES)}] =\n"
        f"    [f64::INFINITY, {', '.join(f'{n}.0' for n in SIZES[1:])}];\n"
    )
    checks = "# Made by quadratic_laws.py: statistic, n (0 is the limit), x, P(Q > x)\n"
    for name, constant in [("ad", "ANDERSON_DARLING"), ("cvm", "CRAMER_VON_MISES")]:
        rows = {}
        for n in sorted({*SIZES, *CHECKED_SIZES}):
            checked = [z for z in CHECKED_SCORES if n in CHECKED_SIZES and (z < 5 or not 0 < n < 5)]
            rows[n] = quantiles(name, n, sorted([*(SCORES if n in SIZES else []), *checked]))
            checks += "".join(
                f"{name} {n} {rows[n][z]:.12g} {special.ndtr(-z):.12g}\n" for z in checked
            )
        source += f"\n#[rustfmt::skip]\npub(super) static {constant}: Table = [\n"
        for n in SIZES:
            texts = [f"{rows[n][score]:.7f}," for score in SCORES]
            lines = [" ".join(texts[start : start + 8]) for start in range(0, len(texts), 8)]
            source += "    [\n" + "".join(f"        {line}\n" for line in lines) + "    ],\n"
        source += "];\n"
    checks += "".join(f"ad {n} {x} {far_tail(n, x):.4g}\n" for n in FAR_SIZES for x in FAR_POINTS)
    (HERE / "../../src/quadratic/quantiles.rs").write_text(source)
    (HERE / "quadratic_laws.txt").write_text(checks)


if __name__ == "__main__":
    main()
