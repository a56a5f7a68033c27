"""Prints the values that the examples `credit_portfolio` and `borehole` are checked against."""

import numpy as np
from scipy import stats

LEVEL = 0.999


def credit_portfolio() -> None:
    """The law of the loss, by quadrature over both factors and convolution of the grades."""
    freedom, loading, names = 6.0, 0.4, 100
    grades = [(0.001, 5), (0.003, 4), (0.01, 3), (0.02, 2), (0.05, 1)]
    markets = np.linspace(-7, 7, 141)
    roots = np.exp(2j * np.pi * np.arange(1025) / -2048)
    spectrum = np.zeros(1025, complex)
    total = 0.0
    for mixing in np.exp(np.linspace(-7, 4.2, 141)):
        weights = stats.norm.pdf(markets) * stats.chi2.pdf(mixing, freedom) * mixing
        given = np.ones((len(markets), 1025), complex)
        for chance, exposure in grades:
            threshold = stats.t.isf(chance, freedom) * np.sqrt(mixing / freedom)
            p = stats.norm.sf((threshold - loading * markets) / np.sqrt(1 - loading**2))
            given *= (1 + p[:, None] * (roots**exposure - 1)) ** names
        spectrum += weights @ given
        total += weights.sum()
    masses = np.fft.irfft(spectrum / total)
    losses = np.arange(len(masses))
    at_risk = int(np.searchsorted(masses.cumsum(), LEVEL))
    shortfall = at_risk + masses @ np.maximum(losses - at_risk, 0) / (1 - LEVEL)
    print(f"credit: mean {masses @ losses:.4f}, at risk {at_risk}, shortfall {shortfall:.3f}")
    print(f"credit: P(200 <= loss < 250) {masses[200:250].sum():.5e}")


def borehole() -> None:
    """The flow at 2^22 of SciPy's Sobol points."""
    u = stats.qmc.Sobol(8, seed=1).random_base2(22).T
    bound = 0.05 / 0.0161812
    well = stats.truncnorm.ppf(u[0], -bound, bound, 0.1, 0.0161812)
    reach = np.log(stats.lognorm.ppf(u[1], 1.0056, scale=np.exp(7.71)) / well)
    ranges = [(63070, 115600), (990, 1110), (63.1, 116), (700, 820), (1120, 1680), (9855, 12045)]
    upper, upper_head, lower, lower_head, length, conductivity = (
        low + (high - low) * own for (low, high), own in zip(ranges, u[2:], strict=True)
    )
    resistance = reach * (1 + upper / lower) + 2 * length * upper / (well**2 * conductivity)
    flow = 2 * np.pi * upper * (upper_head - lower_head) / resistance
    print(f"borehole: mean {flow.mean():.6f}, quantiles {np.quantile(flow, [0.05, 0.5, 0.95])}")
    print(f"borehole: P(60 <= flow < 70) {((flow >= 60) & (flow < 70)).mean():.5f}")


if __name__ == "__main__":
    credit_portfolio()
    borehole()
