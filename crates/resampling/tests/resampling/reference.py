"""Prints SciPy's results for the data in bootstrap.rs and permutation.rs."""

import numpy as np
from numpy.typing import NDArray
from scipy import stats

HOURS = np.array([3, 5, 7, 18, 43, 85, 91, 98, 100, 130, 230, 487.0])
OTHER = np.array([12, 15, 22, 31, 33, 48, 74, 160.0])


def difference(a: NDArray[np.float64], b: NDArray[np.float64], axis: int) -> NDArray[np.float64]:
    return np.asarray(a.mean(axis) - b.mean(axis))


def main() -> None:
    for data, statistic in [((HOURS,), np.mean), ((HOURS, OTHER), difference)]:
        for method in ["percentile", "basic", "BCa"]:
            result = stats.bootstrap(data, statistic, n_resamples=10**6, method=method, rng=1)
            print(method, *np.round(result.confidence_interval, 2))
    for data, kind in [((HOURS, OTHER), "independent"), ((HOURS[4:], OTHER[::-1]), "samples")]:
        for side in ["less", "greater", "two-sided"]:
            test = stats.permutation_test(
                data, difference, permutation_type=kind, n_resamples=np.inf, alternative=side
            )
            print(kind, side, test.pvalue)


if __name__ == "__main__":
    main()
