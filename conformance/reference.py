"""Writes reference tables from mpmath. `src/table.rs` reads them and defines their format.

A script beside a table describes each law by a `Law` and calls `write`. The points are chosen
here: in each tail, where its probability is near each of `TAILS`.
"""

import functools
import math
import struct
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from mpmath import mp

mp.dps = 60

Real = Any  # an mpmath number
Point = int | float

# The last one underflows, so that only the logarithms can be right there.
TAILS = ("0.4", "0.1", "1e-3", "1e-10", "1e-40", "1e-150", "1e-299", "1e-1000")
SMALLEST = 1e-300


@dataclass(frozen=True)
class Law:
    """A law at fixed parameters.

    Its functions take an mpmath number, or an int if the law is discrete, and are called only
    within the support. `cdf` and `sf` must each be right to 25 digits, however small they are.
    """

    name: str
    parameters: Sequence[Point]
    # Two floats, or two ints for a discrete law: 2**64 - 1 stands for no upper bound.
    support: tuple[Point, Point]
    # The density, or the probability of a point.
    pdf: Callable[[Any], Real]
    cdf: Callable[[Any], Real]
    sf: Callable[[Any], Real]
    # None if infinite or undefined.
    mean: Real | None
    variance: Real | None
    # Further points, such as those on both sides of a change of algorithm.
    points: Sequence[Point] = ()
    tails: Sequence[str] = TAILS
    # Where the search for points stays, if the functions are slow or fail far outside it.
    search: tuple[Point, Point] | None = None

    @property
    def discrete(self) -> bool:
        return isinstance(self.support[0], int)

    def exact(self, x: Point) -> Any:
        return x if self.discrete else mp.mpf(x)


def write(path: Path, laws: Iterable[Law]) -> None:
    """Writes the table of `laws` to `path`."""
    lines = [f"# Written by {Path(sys.argv[0]).name} from mpmath. Do not edit."]
    for law in laws:
        lines += _case(law)
    path.write_text("\n".join(lines) + "\n")


def _case(law: Law) -> Iterator[str]:
    yield " ".join(["law", law.name, *map(repr, law.parameters)])
    yield f"support {law.support[0]!r} {law.support[1]!r}"
    for name, moment in [("mean", law.mean), ("variance", law.variance)]:
        yield f"{name} {'none' if moment is None else repr(float(moment))}"
    found = {x for upper in (False, True) for x in _tail_points(law, upper)}
    for x in sorted(found | {x if law.discrete else float(x) for x in law.points}):
        yield from _rows(law, x)


def _rank(x: float) -> int:
    """Numbers the floats in order."""
    magnitude: int = struct.unpack("<q", struct.pack("<d", abs(x)))[0]
    return -magnitude if x < 0 else magnitude


def _unrank(rank: int) -> float:
    return math.copysign(struct.unpack("<d", struct.pack("<q", abs(rank)))[0], rank)


def _tail_points(law: Law, upper: bool) -> Iterator[Point]:
    """For each of the law's tails, a point with about that probability, or the last before it."""
    low, high = law.search or law.support
    first, last = (int(low), int(high)) if law.discrete else (_rank(low) + 1, _rank(high) - 1)

    def point(rank: int) -> Point:
        return rank if law.discrete else _unrank(rank)

    @functools.cache
    def tail(rank: int) -> Real:
        return (law.sf if upper else law.cdf)(law.exact(point(rank)))

    for target in map(mp.mpf, law.tails):
        inner, outer = (first, last) if upper else (last, first)
        while abs(outer - inner) > 1:
            # An uneven split, because round numbers would hide rounding errors.
            middle = min(inner, outer) + max(1, abs(outer - inner) * 4871 // 10007)
            inner, outer = (middle, outer) if tail(middle) >= target else (inner, middle)
            if target <= tail(middle) <= target * (1.2 if target > 0.01 else 5):
                break
        else:
            inner = outer if tail(outer) >= target or law.discrete else inner
        x = point(inner)
        yield math.copysign(SMALLEST, x) if not law.discrete and abs(x) < SMALLEST else x


def _rows(law: Law, x: Point) -> Iterator[str]:
    at = law.exact(x)
    pdf, cdf, sf = mp.mpf(law.pdf(at)), mp.mpf(law.cdf(at)), mp.mpf(law.sf(at))
    if abs(cdf + sf - 1) > 1e-25:
        raise ValueError(f"{law.name}{law.parameters}: cdf + sf is {cdf + sf} at {x}")
    ln_pdf = mp.log(pdf)
    ln_cdf = mp.log(cdf) if cdf < 0.5 else mp.log1p(-sf)
    ln_sf = mp.log(sf) if sf < 0.5 else mp.log1p(-cdf)

    slope, weight = _slope(law, at, pdf), abs(at) * pdf
    columns = [
        (pdf, slope),
        (ln_pdf, _ratio(slope, max(1, abs(ln_pdf)))),
        (cdf, _ratio(weight, cdf)),
        (sf, _ratio(weight, sf)),
        (ln_cdf, _ratio(weight, cdf * ln_cdf)),
        (ln_sf, _ratio(weight, sf * ln_sf)),
    ]
    yield f"at {x!r} " + " ".join(f"{float(value)!r} {_short(c)}" for value, c in columns)

    # A discrete quantile is asked in the middle of its step. A continuous one is asked at the
    # rounded probability, and one step of Newton's method moves x to match.
    half_step = pdf / 2 if law.discrete else 0
    for name, p, sign in [("quantile", cdf - half_step, 1), ("inverse_sf", sf + half_step, -1)]:
        if pdf > 0 and SMALLEST <= p <= 0.9999 and _ratio(p, weight) < 1e6:
            root = x if law.discrete else float(at + sign * (float(p) - p) / pdf)
            yield f"{name} {float(p)!r} {root!r} {_short(_ratio(p, weight))}"


def _slope(law: Law, at: Any, pdf: Real) -> Real:
    """|x d(ln pdf)/dx|, from a neighbouring point."""
    step = 1 if law.discrete else abs(at) * mp.mpf("1e-22")
    step = step if at + step <= law.support[1] else -step
    if pdf == 0 or step == 0 or at + step < law.support[0]:
        return 0
    beside = law.pdf(at + step)
    return abs(at / mp.mpf(step) * mp.log(beside / pdf)) if beside > 0 else 0


def _ratio(a: Real, b: Real) -> Real:
    return abs(a / b) if b != 0 and mp.isfinite(b) else 0


def _short(condition: Real) -> str:
    return f"{float(min(condition, 1e300)):.2g}" if condition >= 1 else "0"
