"""Prints the borehole function's indices for indices.rs, by a Gauss-Legendre product rule."""

import numpy as np

RANGES = [
    (0.05, 0.15),
    (100, 50_000),
    (63_070, 115_600),
    (990, 1110),
    (63.1, 116),
    (700, 820),
    (1120, 1680),
    (9855, 12_045),
]
NODES = [8, 40, 4, 2, 4, 2, 6, 4]


def main() -> None:
    rules = [np.polynomial.legendre.leggauss(count) for count in NODES]
    axes = [lo + (hi - lo) * (x + 1) / 2 for (lo, hi), (x, _) in zip(RANGES, rules, strict=True)]
    rw, r, tu, hu, tl, hl, length, kw = np.ix_(*axes)
    ln = np.log(r / rw)
    flow = 2 * np.pi * tu * (hu - hl) / (ln * (1 + 2 * length * tu / (ln * rw**2 * kw) + tu / tl))
    shares = np.ix_(*[w / 2 for _, w in rules])
    weight = np.prod(np.broadcast_arrays(*shares), axis=0)
    flow -= (weight * flow).sum()
    variance = (weight * flow**2).sum()
    for i, own in enumerate(shares):
        given = (weight * flow).sum(tuple(j for j in range(8) if j != i), keepdims=True) / own
        rest = flow - (own * flow).sum(i, keepdims=True)
        first, total = (own * given**2).sum() / variance, (weight * rest**2).sum() / variance
        print(f"({first:.6e}, {total:.6e}),")


if __name__ == "__main__":
    main()
