"""The one way in which the importer chooses among readings: each gets points from a table of clues.

To teach it something new, add a clue to the table concerned. Where two readings come out nearly level, the user is
asked.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Generic, NamedTuple, TypeVar

Subject = TypeVar("Subject")
NOTHING = "ignore"
"""The reading that leaves a thing unread."""
NEAR_TIE = 2
"""Readings that differ by fewer points than this are in doubt."""


class Clue(NamedTuple, Generic[Subject]):
    """Gives points to a reading, or takes them away, where its test holds for the thing to be read."""

    reading: str
    points: float
    holds: Callable[[Subject], object]


def always(_subject: object) -> bool:
    """The test of the points that a reading starts with."""
    return True


@dataclass(frozen=True)
class Ranking:
    scores: Mapping[str, float]

    @property
    def in_order(self) -> list[str]:
        """The likeliest first. Of level readings, the one that was scored first."""
        return sorted(self.scores, key=lambda reading: -self.scores[reading])

    @property
    def best(self) -> str:
        return next(iter(self.in_order), NOTHING)

    @property
    def rivals(self) -> list[str]:
        """The other readings that are in a near tie with the best."""
        return [other for other in self.in_order[1:] if self.scores[self.best] - self.scores[other] < NEAR_TIE]


def rank(clues: Iterable[Clue[Subject]], subject: Subject, standing_for: Mapping[str, str] | None = None) -> Ranking:
    """Adds up the points of each reading. `standing_for` gives the readings that a table names by a placeholder."""
    scores = defaultdict[str, float](float)
    for clue in clues:
        if clue.holds(subject):
            scores[(standing_for or {}).get(clue.reading, clue.reading)] += clue.points
    return Ranking(scores)
