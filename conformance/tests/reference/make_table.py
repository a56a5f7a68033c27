"""Writes table.txt, on which the driver itself is tested."""

import math
import sys
from pathlib import Path

from mpmath import mp

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parents[1]))

from reference import Law, write

HALF = mp.mpf(0.5)

write(
    HERE / "table.txt",
    [
        Law(
            "exponential",
            [1.0],
            (0.0, math.inf),
            pdf=lambda x: mp.exp(-x),
            cdf=lambda x: -mp.expm1(-x),
            sf=lambda x: mp.exp(-x),
            mean=1,
            variance=1,
        ),
        Law(
            "halving",
            [],
            (0, 2**64 - 1),
            pdf=lambda k: HALF ** (k + 1),
            cdf=lambda k: 1 - HALF ** (k + 1),
            sf=lambda k: HALF ** (k + 1),
            mean=1,
            variance=2,
        ),
    ],
)
