"""Prints the answers of the multilevel rows: spot and strike 100, rate 5%, volatility 20%, one year."""

from mpmath import exp, inf, log, mp, mpf, ncdf, npdf, quad

mp.dps = 30
DRIFT, VOLATILITY = mpf("0.03"), mpf("0.2")


def knock_out_call(barrier: int) -> mpf:
    """The payoff against the density of the paths that survive, by the reflection principle."""
    level = log(mpf(barrier) / 100)

    def term(x: mpf) -> mpf:
        image = exp(2 * DRIFT * level / VOLATILITY**2) * npdf(x, 2 * level + DRIFT, VOLATILITY)
        return 100 * (exp(x) - 1) * (npdf(x, DRIFT, VOLATILITY) - image)

    return exp(mpf("-0.05")) * quad(term, [0, level] if barrier > 100 else [0, 1, inf])


for barrier in (90, 80, 130):
    print("knock-out at", barrier, float(knock_out_call(barrier)))
for strike in ("1.5", "1", "1.8"):
    print("digital at", strike, float(ncdf((DRIFT - log(mpf(strike))) / VOLATILITY)))
print("Brownian motion touches 2", float(2 * ncdf(-2)))
print("two tails", float(2 * ncdf(mpf("-5.3"))))
