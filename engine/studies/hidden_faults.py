"""Hidden faults in a pool of redundant units (Kesselyák, 1982): healthy → hidden fault → known fault → healthy.

The chain itself is solved. The article's closed forms assume real roots, which not all rates give.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.markov.linalg import Array, expm, octaves_for, quadrature_columns, time_average
from engine.model import Pool
from engine.studies.efficiency import efficiency_by_faults, mean_efficiency, share_for_mean

HEALTHY, HIDDEN, KNOWN = range(3)
OTHER_LOADS = (0.001, 0.01, 0.1, 0.3)
MOST_CAMPAIGNS = 200
_SAMPLES = 400
_NEVER_HOURS = 1e100
"""A rate of less than once in this time counts as zero, which keeps products and quotients of rates within range."""
_NEW = np.array([1.0, 0, 0])


def _chain(pool: Pool) -> Array:
    failing, found, mended = pool.failure_rate, pool.detection_rate, 1 / pool.repair_hours
    return np.array([[-failing, failing, 0], [0, -found, found], [mended, 0, -mended]])


def _after(pool: Pool, hours: Array) -> Array:
    return expm(_chain(pool) * hours[:, None, None])


def _means(pool: Pool, hours: Array) -> Array:
    """(time, from, to): the share of the first `hours` that is spent in each state."""
    generators = _chain(pool) * hours[:, None, None]
    octaves = octaves_for(2 * float(np.abs(generators).max()))
    return np.stack([time_average(quadrature_columns(generators, end, octaves)[0], octaves) for end in np.eye(3)], -1)


def _long_run(pool: Pool) -> Array:
    failing, found, mended = pool.failure_rate, pool.detection_rate, 1 / pool.repair_hours
    weights = np.array([found * mended, failing * mended, failing * found])
    return weights / weights.sum() if failing else _NEW


@dataclass(frozen=True)
class Campaigns:
    """The pool over its period, with a campaign each time that either efficiency falls to the floor."""

    first_hours: float | None
    """None where efficiency never falls to the floor, or where campaigns cannot lift it."""
    interval_hours: float | None
    """The interval that they settle to."""
    futile: bool
    times: Array
    hours: Array
    """Sample times. They end early if more than `MOST_CAMPAIGNS` come in the period."""
    healthy: Array
    efficiency: Array
    """At the mean number of faults, as in the article."""
    mean_efficiency: Array
    apparent_rate: Array
    """The log's average rate so far, counting the faults that campaigns find."""


@dataclass(frozen=True)
class HiddenFaults:
    pool: Pool
    hours: Array
    states: Array
    """(time, 3), with no campaigns."""
    true_rates: Array
    apparent_rates: Array
    """Both are averages from the start up to each time."""
    long_run: Array
    efficiencies: dict[float, Array]
    """For each load, the efficiency with 0, 1, … faulty units."""
    allowed_faults: int | None
    """None where even a faultless pool is below the floor."""
    campaigns: Campaigns

    @property
    def units(self) -> int:
        return self.pool.stages * self.pool.width

    @property
    def healthy_shares(self) -> Array:
        """The healthy share that goes with each entry of `efficiencies`."""
        return 1 - np.arange(self.units + 1) / self.units

    @property
    def critical_share(self) -> float | None:
        """P0crit."""
        return None if self.allowed_faults is None else 1 - self.allowed_faults / self.units

    @property
    def critical_share_for_mean(self) -> float | None:
        share = _share_for_mean(self.pool)
        return share if share <= 1 else None

    def _rate_for(self, share: float | None) -> float | None:
        return None if share is None or share == 1 else needed_detection_rate(self.pool.failure_rate, share)

    @property
    def needed_detection_rate(self) -> float | None:
        """By the article's rule. Like the next two, it is None where no rate is enough."""
        return self._rate_for(self.critical_share)

    @property
    def needed_detection_rate_for_mean(self) -> float | None:
        return self._rate_for(self.critical_share_for_mean)

    @property
    def advised_share(self) -> float | None:
        """The stricter of the two."""
        article, mean = self.critical_share, self.critical_share_for_mean
        return None if article is None or mean is None else max(article, mean)

    @property
    def advised_detection_rate(self) -> float | None:
        return self._rate_for(self.advised_share)

    @property
    def longest_hidden_hours(self) -> float | None:
        return 1 / self.advised_detection_rate if self.advised_detection_rate else None

    @property
    def long_run_efficiency(self) -> float:
        """The true mean, with no campaigns."""
        return float(mean_efficiency(self.pool.stages, self.pool.width, self.pool.load, self.long_run[HEALTHY]))

    @property
    def understatement(self) -> float | None:
        """The true rate over the apparent one, for the whole period."""
        return float(self.true_rates[-1] / self.apparent_rates[-1]) if self.apparent_rates[-1] else None

    def to_dict(self) -> dict[str, Any]:
        """What `msil hidden-faults --json` prints."""
        names = ("healthy", "hidden", "known")
        answers = (
            "understatement",
            "allowed_faults",
            "critical_share",
            "needed_detection_rate",
            "needed_detection_rate_for_mean",
            "advised_detection_rate",
            "longest_hidden_hours",
            "long_run_efficiency",
        )
        return {
            **dict(zip(names, self.states[-1].tolist(), strict=True)),
            "true_rate": float(self.true_rates[-1]),
            "apparent_rate": float(self.apparent_rates[-1]),
            "long_run": dict(zip(names, self.long_run.tolist(), strict=True)),
            **{name: getattr(self, name) for name in answers},
            "first_campaign_hours": self.campaigns.first_hours,
            "campaign_interval_hours": self.campaigns.interval_hours,
        }


def needed_detection_rate(failure_rate: float, critical_share: float) -> float:
    """The λ′ that keeps the healthy share above `critical_share` in the long run, where repair is quick."""
    return failure_rate * critical_share / (1 - critical_share)


def _share_for_mean(pool: Pool) -> float:
    return share_for_mean(pool.stages, pool.width, pool.load, pool.efficiency_floor)


def hidden_faults(pool: Pool) -> HiddenFaults:
    never = {name: 0.0 for name in ("failure_rate", "detection_rate") if getattr(pool, name) < 1 / _NEVER_HOURS}
    pool = pool.model_copy(update=never)
    hours = np.linspace(0, pool.hours, _SAMPLES + 1)
    means = _means(pool, hours)[:, HEALTHY]
    loads = sorted({*OTHER_LOADS, pool.load})
    efficiencies = dict(zip(loads, efficiency_by_faults(pool.stages, pool.width, loads), strict=True))
    own = efficiencies[pool.load]
    carried = int(np.count_nonzero(own >= pool.efficiency_floor - 1e-12))
    return HiddenFaults(
        pool=pool,
        hours=hours,
        states=np.minimum(_after(pool, hours)[:, HEALTHY], 1),
        true_rates=pool.failure_rate * means[:, HEALTHY],
        apparent_rates=pool.detection_rate * means[:, HIDDEN],
        long_run=_long_run(pool),
        efficiencies=efficiencies,
        allowed_faults=carried - 1 if carried else None,
        campaigns=_campaigns(pool, own, carried),
    )


def _hours_until(pool: Pool, state: Array, healthy: float) -> float | None:
    """When the healthy share first falls to `healthy`. It may overshoot its long-run value, so look, then narrow."""
    if not pool.failure_rate:
        return None
    slowest = min(pool.failure_rate + pool.detection_rate, pool.failure_rate + 1 / pool.repair_hours)
    times = np.concatenate([[0], np.geomspace(1e-6 / pool.failure_rate, 40 / slowest, 256)])
    times.sort()
    for narrowing in range(4):
        above = state @ _after(pool, times)[..., HEALTHY].T - healthy
        below = np.flatnonzero(above[1:] <= 0)
        if not len(below) and not narrowing:
            return None
        last = below[0] if len(below) else len(times) - 2
        times = np.linspace(times[last], times[last + 1], 128)
    return float(times.mean())


def _after_campaign(pool: Pool, state: Array) -> Array:
    return state + pool.campaign_share * state[HIDDEN] * np.array([1, -1, 0])


def _legs(pool: Pool, floor_share: float) -> list[tuple[Array, float]]:
    """The starting state and length of each stretch that ends in a campaign, until the lengths settle."""
    legs: list[tuple[Array, float]] = []
    state = _NEW
    while len(legs) < 12 and state[HEALTHY] > floor_share + 1e-7:
        hours = _hours_until(pool, state, floor_share)
        if hours is None:
            return [*legs, (state, math.inf)]
        legs.append((state, hours))
        if len(legs) > 2 and math.isclose(hours, legs[-2][1], rel_tol=1e-6):
            return legs
        state = _after_campaign(pool, state @ _after(pool, np.array([hours]))[0])
    return legs if len(legs) == 12 else []


def _campaigns(pool: Pool, efficiency: Array, carried: int) -> Campaigns:
    units = len(efficiency) - 1
    floor_share = _share_for_mean(pool) if carried else math.inf
    if 0 < carried <= units:
        last, first_below = efficiency[carried - 1 : carried + 1]
        floor_share = max(
            floor_share, 1 - (carried - 1 + (last - pool.efficiency_floor) / (last - first_below)) / units
        )
    legs = _legs(pool, floor_share) if floor_share else [(_NEW, math.inf)]
    futile = not legs
    legs = legs or [(_NEW, math.inf)]

    order = np.minimum(np.arange(MOST_CAMPAIGNS), len(legs) - 1)
    ends = np.cumsum([legs[leg][1] for leg in order])
    count = min(MOST_CAMPAIGNS, int(np.searchsorted(ends, pool.hours)) + 1)
    starts = np.concatenate([[0], ends[: count - 1]])
    lengths = np.minimum(ends[:count], pool.hours) - starts
    since = lengths[:, None] * np.linspace(0, 1, max(3, _SAMPLES // count))
    begun = np.repeat([legs[leg][0] for leg in order[:count]], since.shape[1], axis=0)
    states = np.einsum("ni,nij->nj", begun, _after(pool, since.ravel())).reshape(*since.shape, 3)
    hidden = np.einsum("ni,ni->n", begun, _means(pool, since.ravel())[..., HIDDEN]).reshape(since.shape)

    logged = pool.detection_rate * hidden * since
    in_leg = logged[:, -1] + pool.campaign_share * states[:, -1, HIDDEN]
    logged += (np.cumsum(in_leg) - in_leg)[:, None]
    hours, healthy = (starts[:, None] + since).ravel(), states[..., HEALTHY].ravel()
    return Campaigns(
        first_hours=legs[0][1] if math.isfinite(legs[0][1]) else None,
        interval_hours=legs[-1][1] if math.isfinite(legs[-1][1]) else None,
        futile=futile,
        times=starts[1:],
        hours=hours,
        healthy=healthy,
        efficiency=np.interp((1 - healthy) * units, np.arange(units + 1), efficiency),
        mean_efficiency=mean_efficiency(pool.stages, pool.width, pool.load, np.minimum(healthy, 1)),
        apparent_rate=np.divide(logged.ravel(), hours, out=np.zeros_like(hours), where=hours > 0),
    )
