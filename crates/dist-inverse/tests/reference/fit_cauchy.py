"""Prints the coefficients of the Cauchy sampler, and their greatest relative error.

With x = u - 1/2 and w = u(1 - u), tan(pi x) = x P(w) / (w Q(w)) for polynomials P and Q that
interpolate it at Chebyshev's points of 0 <= w <= 1/4. The leading coefficient of Q is 1.
"""

from typing import Any

from mpmath import mp

mp.dps = 60
P_TERMS, Q_TERMS = 5, 4


def ratio(w: Any) -> Any:
    x = mp.sqrt(0.25 - w)
    return w * mp.tan(mp.pi * x) / x


def chebyshev(count: int) -> list[Any]:
    return [(1 + mp.cospi((i + mp.mpf(0.5)) / count)) / 8 for i in range(count)]


nodes = chebyshev(P_TERMS + Q_TERMS - 1)
rows = [
    [w**k for k in range(P_TERMS)] + [-ratio(w) * w**k for k in range(Q_TERMS - 1)] for w in nodes
]
solution = mp.lu_solve(rows, [ratio(w) * w ** (Q_TERMS - 1) for w in nodes])
rounded = [float(c) for c in solution]
p, q = rounded[:P_TERMS], [*rounded[P_TERMS:], 1.0]
errors = (mp.polyval(p[::-1], w) / mp.polyval(q[::-1], w) / ratio(w) - 1 for w in chebyshev(500))
print(f"P = {p}\nQ = {q}\nerror = {float(max(map(abs, errors))):.1e}")
