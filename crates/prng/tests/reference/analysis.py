"""Writes spectral.txt and periods.txt, for moduli too large to search. Needs fpylll and SymPy."""

import math
import random
from pathlib import Path

from fpylll import FPLLL, GSO, LLL, Enumeration, IntegerMatrix
from sympy import n_order

HERE = Path(__file__).parent
MODULI = [2**64, 2**64 - 59, 2**64 - 1, 2**61 - 1, 2**48, 10**18, 3**40, 4294967291 * 4294967279]


def nu_squared(a: int, m: int, dimension: int) -> int:
    rows = [[m] + [0] * (dimension - 1)]
    rows += [
        [-pow(a, i, m)] + [int(i == j) for j in range(1, dimension)] for i in range(1, dimension)
    ]
    basis = LLL.reduction(IntegerMatrix.from_matrix(rows))
    gso = GSO.Mat(basis, float_type="mpfr")
    gso.update_gso()
    found = Enumeration(gso, nr_solutions=20).enumerate(0, dimension, 1.01 * gso.get_r(0, 0), 0)
    vectors = [basis.multiply_left([round(x) for x in factors]) for _, factors in found]
    return min(sum(int(x) ** 2 for x in vector) for vector in vectors)


def main() -> None:
    FPLLL.set_precision(300)
    rng = random.Random(1)
    lines = ["# Written by analysis.py. Multiplier, modulus, and nu squared in dimensions 2 to 8."]
    for m in MODULI:
        skewed = [1, 3, m - 1, m // 2 + 1, m // 3, 2**32 + 1, 2**16 + 3]
        for a in skewed + [rng.randrange(1, m) for _ in range(4)]:
            lines.append(" ".join(map(str, [a, m] + [nu_squared(a, m, t) for t in range(2, 9)])))
    (HERE / "spectral.txt").write_text("\n".join(lines) + "\n")

    # From 0 with increment 1, state n is (a^n - 1)/(a - 1), so the period is the order of a
    # modulo m(a - 1). From 1 with increment 0, it is the order modulo m.
    lines = ["# Written by analysis.py. Multiplier, increment, modulus, seed, period."]
    strong_pseudoprime = 3825123056546413051
    for m in [*MODULI, 4294967291**2, 2642239**3, strong_pseudoprime]:
        for a in [7, 13, 61, rng.randrange(2**30) * 4 + 3]:
            if math.gcd(a, m) == 1:
                lines.append(f"{a} 0 {m} 1 {n_order(a, m)}")
                lines.append(f"{a} 1 {m} 0 {n_order(a, m * (a - 1))}")
    (HERE / "periods.txt").write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    main()
