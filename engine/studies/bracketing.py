"""Finding the factor at which a figure reaches its bound."""

import math
from collections.abc import Callable

Point = tuple[float, float]
"""A factor, and by how much the figure then exceeds its bound."""
_MOST_INTERPOLATIONS = 8


def crossing(one: Point, other: Point) -> float:
    """Where the line through two points reaches 0; NaN if there is no such line."""
    rise = other[1] - one[1]
    return one[0] - one[1] * (other[0] - one[0]) / rise if rise and math.isfinite(rise) else math.nan


def narrowed(excess: Callable[[float], float], below: Point, above: Point, step: float) -> tuple[Point, Point]:
    """A point under the bound and one that is not, moved together until their factors are within `step` squared.

    A figure is nearly linear in each input, so a few secant steps find the place. Halving takes over where those
    steps are slow or a figure is infinite.
    """
    tried = [below, above]
    while above[0] > below[0] * step**2:
        guess = crossing(*tried[-2:]) if len(tried) < _MOST_INTERPOLATIONS else math.nan
        guess = guess if below[0] <= guess <= above[0] else math.sqrt(below[0] * above[0])
        factor = min(max(guess, below[0] * step), above[0] / step)
        tried.append(point := (factor, excess(factor)))
        below, above = (point, above) if point[1] < 0 else (below, point)
    return below, above
