"""Writes varying.txt: quantiles from SciPy. Those of the gamma law are refined with mpmath."""

import itertools
from pathlib import Path

from mpmath import mp
from scipy import stats

UNIFORMS = [1e-12, 1e-5, 0.0013, 0.07, 0.31, 0.52, 0.83, 0.989, 0.9989, 0.99996, 1 - 1e-9]
SHAPES = [0.002, 0.01, 0.04, 0.2, 0.5, 0.9, 1.0, 2.5, 7.0, 19.99, 20.0, 55.0, 1000.0, 1e5]
MEANS = [1e-9, 0.05, 0.7, 3.0, 5.99, 6.0, 11.5, 80.0, 1e4, 1e7]
TRIALS = [1, 7, 23, 31, 32, 100, 5000, 10**7]
PROBABILITIES = [1e-7, 0.02, 0.3, 0.5, 0.77, 0.9995]


def gamma_quantile(uniform: float, shape: float) -> float:
    x = mp.mpf(stats.gamma.ppf(uniform, shape))
    if x < 1e-300:
        return float((uniform * mp.gamma(mp.mpf(shape) + 1)) ** (1 / mp.mpf(shape)))
    for _ in range(3):
        a = mp.mpf(shape)
        kernel = mp.exp(a * mp.log(x) - x - mp.loggamma(a))
        cdf = kernel / a * mp.hyp1f1(1, a + 1, x, maxterms=10**6)
        x -= x * (cdf - uniform) / kernel
    return float(x)


def main() -> None:
    mp.dps = 50
    lines = ["# law, uniform, parameters, quantile. Written by make_varying.py."]
    for shape, u in itertools.product(SHAPES, UNIFORMS):
        lines.append(f"gamma {u} {shape} {gamma_quantile(u, shape)}")
    for mean, u in itertools.product(MEANS, UNIFORMS[:-1]):
        lines.append(f"poisson {u} {mean} {stats.poisson.ppf(u, mean):.0f}")
    for n, p, u in itertools.product(TRIALS, PROBABILITIES, UNIFORMS[:-1:2]):
        lines.append(f"binomial {u} {n} {p} {stats.binom.ppf(u, n, p):.0f}")
    Path(__file__).with_name("varying.txt").write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    main()
