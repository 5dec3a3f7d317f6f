"""Calculators for inputs: the crew factor, test coverage, a rate from field data, and the rates of a pool."""

import csv
import math
from collections.abc import Iterable
from functools import cache

import resources
from engine.model import InputError, Project, Stage
from engine.model.limits import HOURS_PER_DAY
from engine.model.project import stage_channels
from engine.model.rates import FIT, tidy

TESEO_CAVEAT = (
    "The method's author calls this conversion of TESEO weights to a crew factor a rough device with no "
    "scientific basis. Treat the result as a judgement."
)


@cache
def teseo_levels() -> dict[str, dict[str, float]]:
    """For each of the five TESEO factors, its named levels and their weights."""
    levels: dict[str, dict[str, float]] = {}
    with resources.path("library", "teseo.csv").open(encoding="utf-8", newline="") as stream:
        for row in csv.DictReader(stream):
            levels.setdefault(row["factor"], {})[row["level"]] = float(row["weight"])
    return levels


def crew_factor(weights: Iterable[float]) -> float:
    """h_A from one weight for each TESEO factor."""
    return 1 + 1000 * math.prod(weights)


def coverage_from_chain(project: Project) -> float:
    """C_M (1.28): the detected rates of the devices that the test exercises, over the rates of all devices."""
    components = project.components_by_id()
    devices = [(d, components[d.component].fit) for stage in project.counted_stages() for d in stage.devices]
    total = sum(device.multiplier * fit.total for device, fit in devices)
    if not total:
        raise InputError("Coverage can be worked out only from a chain whose devices have failure rates.")
    return min(1.0, sum(device.multiplier * (fit.sd + fit.dd) for device, fit in devices if device.tested) / total)


def rate_from_field_data(failures: int, hours: float, confidence: float = 0.7) -> float:
    """The one-sided upper bound χ²(confidence; 2r + 2) / 2T, in FIT."""
    if failures < 0 or failures != int(failures):
        raise InputError("must be a whole number, 0 or more", "failures")
    if not 0 < hours < math.inf:
        raise InputError("must be more than 0", "operating hours")
    if not 0 < confidence < 1:
        raise InputError("must be between 0 and 1", "confidence")
    from scipy.special import gammaincinv  # SciPy is slow to import

    return float(gammaincinv(failures + 1, confidence)) / hours / FIT


def pool_rates(project: Project, stage: Stage) -> dict[str, float]:
    """The failure rate and the detection rate of a pool whose units are like the stage's worst channel.

    Its undetected faults, λSU + λDU, are the hidden ones. On average, those that a test finds stay hidden for half a
    test interval, and the rest for half the storage time. The device that is tested least stands for all. Under a
    timeline there is no one interval, and so no detection rate.
    """
    hidden = max(rates.su + rates.du for rates in stage_channels(stage, project.components_by_id()))
    if not hidden:
        raise InputError(f"Stage '{stage.id}' has no undetected failures, so it has no hidden faults.")
    rates, profile = {"failure_rate": tidy(hidden * FIT)}, project.profile
    if project.active_timeline:
        return rates
    found = min(device.coverages(profile)[stage.rule.redundant] for device in stage.devices)
    days = found * profile.test_interval_days + (1 - found) * max(profile.storage_days, profile.test_interval_days)
    return rates | {"detection_rate": tidy(2 / (days * HOURS_PER_DAY))}
