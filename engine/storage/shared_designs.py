"""The smaller form of saved designs, in which what they share is stored once.

A design's components, stages and functions are each a list. An entry is a record that is new, or a run `[first, end]`
of those that came before it: the project's own, and then each new one in the order of the file, counted from 0.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from engine.model import Component, Function, InputError, Stage
from engine.model.base import Record
from engine.model.limits import MAX_COMPONENTS
from engine.storage.json_text import plain

SHARED_FORM_VERSION = 3
LISTS: dict[str, type[Record]] = {"components": Component, "stages": Stage, "functions": Function}


class Texts:
    """Each record as JSON. A record that many designs hold is dumped once."""

    def __init__(self) -> None:
        self._known: dict[int, tuple[Record, str]] = {}

    def of(self, record: Record) -> str:
        if id(record) not in self._known:
            self._known[id(record)] = record, record.model_dump_json(exclude_defaults=True)
        return self._known[id(record)][1]


class Packer:
    """Writes one of the three lists of each design in turn."""

    def __init__(self, own: Sequence[Record], texts: Texts, to_data: Callable[[Any], Any]) -> None:
        self._texts, self._to_data, self._count = texts, to_data, len(own)
        self._places = {texts.of(record): place for place, record in enumerate(own)}

    def packed(self, records: Sequence[Record]) -> list[Any]:
        entries: list[Any] = []
        for record in records:
            place = self._places.get(text := self._texts.of(record))
            if place is None:
                entries.append(self._to_data(record))
                self._places[text], self._count = self._count, self._count + 1
            elif entries and isinstance(entries[-1], list) and entries[-1][1] == place:
                entries[-1][1] += 1
            else:
                entries.append([place, place + 1])
        return entries


def with_runs_written_out(designs: Any, own: dict[str, Sequence[Record]]) -> Any:
    """The designs' plain data with records in place of the runs. Whatever is amiss is left for the model to name."""
    if not isinstance(designs, list):
        return designs
    earlier = {name: list[Any](own.get(name, ())) for name in LISTS}

    def written_out(index: int, design: Any) -> Any:
        if not (isinstance(design, dict) and isinstance(project := design.get("project"), dict)):
            return design
        lists = {
            name: list(_records(project[name], earlier[name], LISTS[name], f"designs[{index}].project.{name}"))
            for name in LISTS
            if isinstance(project.get(name), list)
        }
        return design | {"project": project | lists}

    return [written_out(index, design) for index, design in enumerate(designs)]


def _records(entries: list[Any], earlier: list[Any], kind: type[Record], place: str) -> Iterator[Any]:
    count = 0
    for index, entry in enumerate(entries):
        if not isinstance(entry, list):
            earlier.append(_checked_if_sound(kind, entry))
            yield earlier[-1]
        elif list(map(type, run := plain(entry))) == [int, int] and 0 <= run[0] < run[1] <= len(earlier):
            if (count := count + run[1] - run[0]) > MAX_COMPONENTS:
                raise InputError(f"holds more than the limit of {MAX_COMPONENTS:,} entries", place)
            yield from earlier[run[0] : run[1]]
        else:
            cause = f"must be a run [first, end] within the {len(earlier):,} that come before it"
            raise InputError(cause, f"{place}[{index}]")


def _checked_if_sound(kind: type[Record], data: Any) -> Any:
    """Checked once, a record is then one object in all the designs that share it."""
    try:
        return kind.checked(data)
    except InputError:
        return data
