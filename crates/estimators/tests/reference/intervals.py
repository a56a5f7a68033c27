"""Writes student.txt and clopper_pearson.txt, beside this file, from SciPy."""

from pathlib import Path

from scipy import stats

HERE = Path(__file__).parent


def student() -> str:
    """Lines of: number of values, level, t."""
    return "".join(
        f"{count} {level!r} {float(stats.t.isf((1 - level) / 2, count - 1))!r}\n"
        for count in (2, 3, 10, 1000, 100_001, 100_002)
        for level in (0.1, 0.95, 0.999999)
    )


def clopper_pearson() -> str:
    """Lines of: trials, hits, level, low, high."""
    lines = []
    for count, hits in ((10, 0), (10, 3), (10, 10), (1000, 1), (100_000, 0), (100_000, 40_000)):
        for level in (0.95, 0.9999):
            tail = (1 - level) / 2
            low = stats.beta.ppf(tail, hits, count - hits + 1) if hits > 0 else 0
            high = stats.beta.isf(tail, hits + 1, count - hits) if hits < count else 1
            lines.append(f"{count} {hits} {level!r} {float(low)!r} {float(high)!r}\n")
    return "".join(lines)


if __name__ == "__main__":
    (HERE / "student.txt").write_text(student())
    (HERE / "clopper_pearson.txt").write_text(clopper_pearson())
