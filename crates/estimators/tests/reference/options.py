"""Prints the closed-form prices that tests/methods/problems.rs quotes."""

from mpmath import exp, log, mp, mpf, ncdf, sqrt


def geometric_asian_call(dates: int) -> mpf:
    """Spot and strike 100, rate 5%, volatility 20%, one year. One date makes it a European call."""
    rate, variance_rate = mpf("0.05"), mpf("0.04")
    mean = log(100) + (rate - variance_rate / 2) * (dates + 1) / (2 * dates)
    variance = variance_rate * (dates + 1) * (2 * dates + 1) / (6 * dates**2)
    d = (mean - log(100)) / sqrt(variance)
    return exp(-rate) * (exp(mean + variance / 2) * ncdf(d + sqrt(variance)) - 100 * ncdf(d))


if __name__ == "__main__":
    mp.dps = 30
    for count in [1, 8, 64]:
        print(count, float(geometric_asian_call(count)))
