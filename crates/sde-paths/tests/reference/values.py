"""Prints the reference values of the tests that have no short closed form. It needs SciPy."""

from collections.abc import Callable

import numpy as np
from scipy import integrate, linalg, stats


def call_from_characteristic(function: Callable[[complex], complex], strike: float) -> float:
    """Lewis's formula for E[max(S - strike, 0)], where S has the mean 100 and ln(S/100) has this
    characteristic function."""

    def integrand(u: float) -> float:
        wave = np.exp(1j * u * np.log(100 / strike))
        return float((wave * function(u - 0.5j)).real / (u * u + 0.25))

    area = integrate.quad(integrand, 0, 2000, limit=5000)[0]
    return float(100 - np.sqrt(100 * strike) / np.pi * area)


def heston(kappa: float, xi: float, rho: float, years: float) -> Callable[[complex], complex]:
    """With the variance starting at its long-run mean of 0.04."""

    def function(u: complex) -> complex:
        b = kappa - 1j * rho * xi * u
        d = np.sqrt(b * b + xi * xi * (1j * u + u * u))
        g, decay = (b - d) / (b + d), np.exp(-d * years)
        constant = kappa * 0.04 * ((b - d) * years - 2 * np.log((1 - g * decay) / (1 - g)))
        return complex(np.exp((constant + 0.04 * (b - d) * (1 - decay) / (1 - g * decay)) / xi**2))

    return function


def variance_gamma(u: complex) -> complex:
    sigma, theta, nu = 0.2, -0.15, 0.3
    drift = np.log(1 - theta * nu - sigma**2 * nu / 2) / nu
    clock = (1 - 1j * u * theta * nu + sigma**2 * nu * u * u / 2) ** (-1 / nu)
    return complex(np.exp(1j * u * drift) * clock)


def merton(spot: float = 100, mean: float = -0.1, sd: float = 0.3) -> float:
    """Merton's series for the strike 100, one jump a year, volatility 20% and no interest."""
    counts = np.arange(60)
    variance = 0.04 + counts * sd * sd
    forward = spot * np.exp(counts * (mean + sd * sd / 2) - np.expm1(mean + sd * sd / 2))
    d = (np.log(forward / 100) + variance / 2) / np.sqrt(variance)
    calls = forward * stats.norm.cdf(d) - 100 * stats.norm.cdf(d - np.sqrt(variance))
    return float(stats.poisson.pmf(counts, 1) @ calls)


def escape(cells: int) -> float:
    """The chance that dX = (X - X^3) dt + 0.6 dW gets from -1 to 0 within the time 5, by
    Kolmogorov's backward equation on (-3, 0)."""
    step = 3 / cells
    x = -3 + step * np.arange(cells)
    spread, pull = 0.18 / step**2, (x - x**3) / (2 * step)
    generator = np.diag(spread + pull[:-1], 1) + np.diag(spread - pull[1:], -1)
    generator -= 2 * spread * np.eye(cells)
    generator[0, 0] += spread - pull[0]
    return float(1 - linalg.expm(5 * generator)[2 * cells // 3].sum())


def main() -> None:
    print("Heston, case I", call_from_characteristic(heston(0.5, 1, -0.9, 10), 100))
    print("Heston, mild", call_from_characteristic(heston(2, 0.3, -0.7, 1), 100))
    up, down = (call_from_characteristic(heston(2, 0.3 + h, -0.7, 1), 100) for h in (1e-4, -1e-4))
    print("  its derivative in xi", (up - down) / 2e-4)
    print("variance gamma", call_from_characteristic(variance_gamma, 100))
    print("Merton", merton())
    print("  its derivative in the spot", (merton(spot=100.001) - merton(spot=99.999)) / 0.002)
    print("  and in the jumps' mean", (merton(mean=-0.0999) - merton(mean=-0.1001)) / 2e-4)
    print("double well", (4 * escape(300) - escape(150)) / 3)
    for xi in (0.1, 1):
        scale = xi * xi * -np.expm1(-0.5) / 2
        law = stats.ncx2(4 * 0.5 * 0.04 / xi**2, 0.09 * np.exp(-0.5) / scale, scale=scale)
        print("CIR, quantiles at 0.1, 0.5, 0.9", xi, law.ppf([0.1, 0.5, 0.9]).tolist())


if __name__ == "__main__":
    main()
