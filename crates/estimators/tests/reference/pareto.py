"""Writes pareto.txt: ArviZ's Pareto k of evenly spread log-weights.

A row is the family, its parameter, the number of weights and k. Weight i of n is a function of
u = (i + 1/2)/n: u^-parameter for "power", and (-ln u)^parameter for "log".
"""

from pathlib import Path

import numpy as np
from arviz_stats.base import array_stats


def main() -> None:
    rows = []
    for family, parameter in [("power", -0.5), ("power", 0.3), ("power", 1.2), ("log", 2.0)]:
        for count in [50, 1000, 100_000]:
            u = (np.arange(count) + 0.5) / count
            weights = u**-parameter if family == "power" else (-np.log(u)) ** parameter
            tail = int(array_stats._get_ps_tails(count, 1.0, "right"))
            _, k = array_stats._ps_tail(weights, count, tail, tail="right")
            rows.append(f"{family} {parameter} {count} {float(k)!r}\n")
    Path(__file__).with_suffix(".txt").write_text("".join(rows))


if __name__ == "__main__":
    main()
