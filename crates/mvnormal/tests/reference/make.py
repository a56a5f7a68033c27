"""Writes cases.json, beside this file, from SciPy, NumPy and mpmath.

Inputs are multiples of 1/64, so that singular matrices are exactly singular.
"""

import json
from pathlib import Path
from typing import Any

import mpmath
import numpy as np
from scipy import stats

Case = dict[str, Any]
rng = np.random.default_rng(7)
mpmath.mp.dps = 400


def grid(*shape: int) -> Any:
    return np.round(64 * rng.standard_normal(shape)) / 64


def density(dimension: int, rank: int, freedom: float) -> Case:
    """Log-densities at points of the support."""
    factor = grid(dimension, rank if rank < dimension else rank + 2)
    mean, covariance = grid(dimension), factor @ factor.T
    points = mean + np.array([[0], [1], [8]]) * grid(3, factor.shape[1]) @ factor.T
    normal = stats.multivariate_normal(mean, covariance, allow_singular=True)
    inverse = np.linalg.pinv(covariance, hermitian=True, rcond=1e-12)
    case = {
        "mean": mean,
        "covariance": covariance,
        "factor": factor,
        "rank": rank,
        "points": points,
        "ln_pdf": normal.logpdf(points),
        "mahalanobis": [np.sqrt((x - mean) @ inverse @ (x - mean)) for x in points],
    }
    if rank == dimension:
        student = stats.multivariate_t(mean, covariance, df=freedom)
        case |= {"freedom": freedom, "t_ln_pdf": student.logpdf(points)}
    return case


def graded(dimension: int, rank: int) -> Case:
    """Singular values of a factor whose rows are up to 2**200 apart, which SciPy cannot resolve."""
    factor = grid(dimension, rank) * 2.0 ** rng.integers(-100, 100, (dimension, 1))
    exact = mpmath.matrix(factor.tolist())
    values = sorted(mpmath.eigsy(exact.T * exact, eigvals_only=True), reverse=True)
    return {
        "factor": factor,
        "lengths": [float(mpmath.sqrt(value)) for value in values],
        "ln_pdf_at_mean": float(-sum(mpmath.log(2 * mpmath.pi * value) for value in values) / 2),
    }


def factors(dimension: int) -> Case:
    """LAPACK's factors, and the inverse."""
    root = grid(dimension, dimension + 2)
    covariance = root @ root.T
    values, vectors = np.linalg.eigh(covariance)
    components = (vectors * np.sqrt(values))[:, ::-1]
    signs = np.sign(components[abs(components).argmax(0), range(dimension)])
    return {
        "covariance": covariance,
        "cholesky": np.linalg.cholesky(covariance),
        "symmetric_root": vectors * np.sqrt(values) @ vectors.T,
        "principal_components": components * signs,
        "inverse": np.linalg.inv(covariance),
    }


def condition(mean: Any, covariance: Any, given: list[int], values: Any) -> Case:
    """The Schur complement."""
    rest = [i for i in range(len(mean)) if i not in given]
    cross = covariance[np.ix_(rest, given)]
    gain = cross @ np.linalg.pinv(covariance[np.ix_(given, given)], hermitian=True, rcond=1e-12)
    return {
        "values": values,
        "new_mean": mean[rest] + gain @ (values - mean[given]),
        "new_covariance": covariance[np.ix_(rest, rest)] - gain @ cross.T,
    }


def conditional(dimension: int, rank: int, given: list[int]) -> Case:
    mean, factor = grid(dimension), grid(dimension, rank)
    covariance, values = factor @ factor.T, (mean + factor @ grid(rank))[given]
    case = {"mean": mean, "covariance": covariance, "given": given}
    return case | condition(mean, covariance, given, values)


def regression(noise_sd: float) -> Case:
    """A squared-exponential process with the mean t/2."""
    seen, points = np.array([0.5, 2.0, 2.75, 6.0, 4.0]), np.array([0.0, 1.0, 2.0, 2.5, 5.0, 9.0])
    times = np.concatenate([seen, points])
    covariance = np.exp(-0.5 * (times[:, None] - times) ** 2)
    covariance[range(5), range(5)] += noise_sd**2
    case = {"seen": seen, "points": points, "noise_sd": noise_sd}
    return case | condition(times / 2, covariance, list(range(5)), grid(5))


def nearest(dimension: int, spread: float) -> Case:
    """Higham's alternating projections with Dykstra's correction: another method than ours."""
    lower = np.tril(grid(dimension, dimension) * spread, -1)
    matrix = lower + lower.T + np.eye(dimension)
    result, correction = matrix, np.zeros_like(matrix)
    for _ in range(5000):
        values, vectors = np.linalg.eigh(result - correction)
        positive = vectors * values.clip(0) @ vectors.T
        correction, result = positive - (result - correction), positive.copy()
        np.fill_diagonal(result, 1)
    assert abs(result - positive).max() < 1e-12
    return {"matrix": matrix, "nearest": result}


def main() -> None:
    sizes = [(1, 1, 1.0), (2, 2, 0.25), (5, 5, 4.5), (18, 18, 300.0), (3, 1, 0), (9, 5, 0)]
    tables = {
        "density": [density(*size) for size in sizes],
        "graded": [graded(5, 5), graded(7, 4)],
        "factors": [factors(2), factors(10)],
        "conditional": [
            conditional(6, 6, [4, 1]),
            conditional(7, 4, [0, 6]),
            conditional(6, 2, [5, 0, 2]),
        ],
        "regression": [regression(0.0), regression(0.25)],
        "nearest": [nearest(4, 1.0), nearest(12, 0.5), nearest(6, 8.0)],
    }
    lines = [
        json.dumps({"table": name} | case, default=np.ndarray.tolist, separators=(",", ":"))
        for name, cases in tables.items()
        for case in cases
    ]
    Path(__file__).with_name("cases.json").write_text("[\n" + ",\n".join(lines) + "\n]\n")


if __name__ == "__main__":
    main()
