"""What the importer has to say about a file, and how like remarks become one."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Literal

from engine.sheets.grid import Position
from engine.suppliers.places import Places, in_a_list

Level = Literal["error", "warning", "note"]
"""An error keeps its table from being imported. A note tells how something was understood that was not in doubt."""

_MOST_SHEETS = 2
"""Of more, a remark does not name the cells."""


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
    """The further cells of its sheet of which the same is to be said."""
    is_of_a_component: bool = False
    """It is about one or its table, and not about the file."""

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


def grouped(remarks: Iterable[Remark], places: Mapping[int | None, Places]) -> list[Remark]:
    """Each with its place in words, and like ones made into one that names their cells. `places` are by sheet."""
    groups: dict[tuple[Level, str], dict[object, Remark]] = {}
    for remark in remarks:
        alike = groups.setdefault((remark.level, remark.kind or remark.cause), {})
        alike.setdefault((remark.sheet, remark.position), remark)
    return [_as_one(list(group.values()), places) for group in groups.values()]


def _as_one(alike: list[Remark], places: Mapping[int | None, Places]) -> Remark:
    def where(remarks: list[Remark], *, is_sheet_known: bool = False) -> str:
        cells: dict[int | None, list[Position]] = {}
        for remark in remarks:
            cells.setdefault(remark.sheet, []).extend(filter(None, [remark.position]))
        if is_sheet_known and cells.keys() == {first.sheet}:
            return places[first.sheet].listed(cells[first.sheet])
        names = dict.fromkeys(
            places[sheet].of(its if len(cells) <= _MOST_SHEETS else []) for sheet, its in cells.items()
        )
        return in_a_list(names, len(names))

    first = alike[0]
    others = tuple(remark.position for remark in alike[1:] if remark.position and remark.sheet == first.sheet)
    if all(remark.cause == first.cause for remark in alike):
        return replace(first, place=where(alike), others=others)
    cause = f"{first.cause.rstrip('.')}. Likewise {where(alike[1:], is_sheet_known=True)}"
    return replace(first, cause=cause, place=where(alike[:1]), others=others)
