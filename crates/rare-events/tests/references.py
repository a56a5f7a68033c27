"""Prints the probabilities that the tests and the example `reliability` expect, by quadrature."""

import math

import numpy as np
from scipy import integrate, special, stats


def normal(dimension: int, correlation: float, low: float, high: float = math.inf) -> float:
    """Equally correlated coordinates are independent, given their common part."""
    z = np.linspace(-40, 40, 40_001)
    a, b = ((end - math.sqrt(correlation) * z) / math.sqrt(1 - correlation) for end in (low, high))
    each = special.ndtr(-a) - special.ndtr(-b)
    return float(integrate.trapezoid(stats.norm.pdf(z) * each**dimension, z))


def student(dimension: int, correlation: float, low: float, freedom: float) -> float:
    y = np.linspace(-25, 3, 281)
    radius = np.exp(y)
    density = stats.chi.pdf(radius, freedom, scale=freedom**-0.5) * radius
    inside = [normal(dimension, correlation, low * r) for r in radius]
    return float(integrate.trapezoid(density * inside, y))


print("normal, 10, 0.5, beyond 8:", normal(10, 0.5, 8))
print("normal, 50, 0.5, beyond 15:", normal(50, 0.5, 15))
print("normal, 5, 0.9, from 6 to 6.5:", normal(5, 0.9, 6, 6.5))
print("normal, 3, 0.5, beyond 4:", normal(3, 0.5, 4))
print("Student 4, 5, 0.5, beyond 1000:", student(5, 0.5, 1000, 4))
print("Student 1, 5, 0.5, beyond 2:", student(5, 0.5, 2, 1))
print("Student 30, 5, 0.5, beyond 10:", student(5, 0.5, 10, 30))
print("normal tails:", {x: stats.norm.sf(x) for x in (3, 3.5, 4, 4.5, 5, 5.3, 7)})
