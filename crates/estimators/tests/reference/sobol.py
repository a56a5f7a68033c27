"""Writes sobol.txt: hashes of SciPy's unscrambled Sobol points.

A row is a dimension, the index of the first point, the number of points, and the sum modulo 2^64 of
(2i + 1) times the folded bits of coordinate i, counted through all the points.
"""

from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.stats import qmc


def row(first: int, points: NDArray[np.float64]) -> str:
    bits = np.ascontiguousarray(points).ravel().view(np.uint64)
    # The low bits of a short binary fraction are zero, so the high ones are folded onto them.
    folded = bits ^ (bits >> np.uint64(32))
    total = (folded * (2 * np.arange(bits.size, dtype=np.uint64) + 1)).sum()
    return f"{points.shape[1]} {first} {points.shape[0]} {total}\n"


def main() -> None:
    rows = [
        row(0, qmc.Sobol(dimension, scramble=False).random(count))
        for dimension, count in [(1, 1024), (2, 1024), (3, 1024), (50, 512), (21201, 32)]
    ]
    rows.append(row(100_003, qmc.Sobol(7, scramble=False).fast_forward(100_003).random(300)))

    # SciPy skips in linear time, so far points come from its table of direction numbers. Point
    # 2^(k + 1) - 1 is direction number k alone.
    table = qmc.Sobol(21201, scramble=False, bits=52)._sv
    rows += [row(2 ** (k + 1) - 1, table[None, :, k] / 2.0**52) for k in range(52)]
    Path(__file__).with_suffix(".txt").write_text("".join(rows))


if __name__ == "__main__":
    main()
