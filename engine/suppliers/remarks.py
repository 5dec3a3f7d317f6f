"""What the importer has to say about a file, and how like remarks become one."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Literal

from engine.sheets.grid import Position
from engine.suppliers.places import Places

Level = Literal["error", "warning", "note"]
"""An error keeps its table from being imported. A note tells how something was understood that was not in doubt."""


@dataclass(frozen=True)
class Remark:
    level: Level
    cause: str
    position: Position | None = None
    kind: str = ""
    """Shared by remarks that are alike though their causes quote different numbers or names."""
    sheet: int | None = None
    place: str = ""
    """The sheet and the cells, in words."""
    others: tuple[Position, ...] = ()
    """The further cells of which the same is to be said."""

    def __str__(self) -> str:
        return f"{self.place}: {self.cause}" if self.place else self.cause


def error(cause: str, position: Position | None = None, kind: str = "") -> Remark:
    return Remark("error", cause, position, kind)


def warning(cause: str, position: Position | None = None, kind: str = "") -> Remark:
    return Remark("warning", cause, position, kind)


def note(cause: str, position: Position | None = None, kind: str = "") -> Remark:
    return Remark("note", cause, position, kind)


def as_cause(sentence: str) -> str:
    """What a component keeps as an assumption, in the form of a remark."""
    return sentence[0].lower() + sentence[1:-1]


class Refusal(Exception):
    """Something cannot be read, or gives no component."""

    def __init__(self, cause: str, position: Position | None, kind: str = "") -> None:
        super().__init__(cause)
        self.remark = error(cause, position, kind)


def grouped(remarks: Iterable[Remark], sheet: int, places: Places) -> list[Remark]:
    """One sheet's remarks, with like ones made into one that names their cells."""
    groups: dict[tuple[Level, str], dict[Position | None, Remark]] = {}
    for remark in remarks:
        groups.setdefault((remark.level, remark.kind or remark.cause), {}).setdefault(remark.position, remark)
    return [_as_one(list(group.values()), sheet, places) for group in groups.values()]


def _as_one(alike: list[Remark], sheet: int, places: Places) -> Remark:
    first, cells = alike[0], [remark.position for remark in alike if remark.position]
    cause, named = first.cause, cells
    if any(remark.cause != cause for remark in alike):
        cause, named = f"{cause.rstrip('.')}. Likewise {places.listed(cells[1:])}", cells[:1]
    return replace(first, cause=cause, sheet=sheet, place=places.of(named), others=tuple(cells[1:]))
