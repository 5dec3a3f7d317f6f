"""The dissertation's own rule for the test interval: the longest at which the risk settles within the storage time."""

import math
from bisect import bisect_left
from collections.abc import Sequence

from engine.markov.trajectory import trajectories
from engine.model import Project
from engine.model.errors import Progress, part_of
from engine.model.project import Method
from engine.studies.variations import with_profile

_FIRST_TESTS, _MOST_TESTS = 16, 256
"""A peak that grows with the fourth power of time rises by under 2 % a test after about 200 of them."""


def _settles(project: Project, method: Method, days: float, progress: Progress) -> bool:
    """Whether a test within the storage time is followed by a rise of under 2 %. That takes one test more to see."""
    within, tests = math.floor(project.profile.storage_days / days + 1e-9), _FIRST_TESTS
    while True:
        count = min(tests, within) + 1
        life = {"test_interval_days": days, "storage_days": days * count, "standby_days": 0.0, "mission_hours": 1.0}
        found = trajectories(with_profile(project, repair_hours=None, **life), progress, only=method).get(method)
        if found and found.settling_hours is not None:
            return True
        if tests >= min(within, _MOST_TESTS):
            return False
        tests *= 4


def settling_interval(project: Project, method: Method, days: Sequence[float], progress: Progress) -> float | None:
    """The longest of `days`, which rise. It is found by halving, since fewer tests never settle sooner."""
    waiting = part_of(progress, 0, 0)
    first_unsettled = bisect_left(days, True, key=lambda each: not _settles(project, method, each, waiting))
    return days[first_unsettled - 1] if first_unsettled else None
