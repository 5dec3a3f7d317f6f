"""The expected life of one unit under a failure rate that changes with the season."""

import math

from engine.model import InputError


def seasonal_life(first_rate: float, first_hours: float, second_rate: float, second_hours: float) -> float:
    """In hours, for rates per hour that alternate for ever. This is (1.18); the printed (1.19) has slips."""
    if min(first_rate, first_hours, second_rate, second_hours) < 0 or not first_hours + second_hours:
        raise InputError("Rates and lengths cannot be negative, and one season must have a length.")

    def lived(rate: float, hours: float) -> float:
        return -math.expm1(-rate * hours) / rate if rate else hours

    first, second = first_rate * first_hours, second_rate * second_hours
    if not first + second:
        return math.inf
    in_one_cycle = lived(first_rate, first_hours) + math.exp(-first) * lived(second_rate, second_hours)
    return in_one_cycle / -math.expm1(-first - second)
