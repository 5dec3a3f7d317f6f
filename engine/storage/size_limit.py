"""What the program accepts, it can save and open again: an edit that would make a project too large is refused."""

from functools import lru_cache
from typing import Any

from engine.model import InputError, Project
from engine.model.base import Record
from engine.model.identity import Same
from engine.model.limits import MAX_FILE_BYTES
from engine.model.project import Design
from engine.model.service import Event
from engine.storage import json_text
from engine.storage.json_text import Size
from engine.storage.project_file import designs_data, encoded_events, project_to_data
from engine.storage.shared_designs import LISTS

_DEFAULTS_WRITTEN = b'"sd":0,"su":0,"dd":0,"du":0,,'
"""The most that the file adds to a record's own JSON."""
_ROOM = b" " * 100_000
"""For the fields that are always written, and for what an autosave adds."""


class SizeLimit:
    """It remembers what it has measured, so that an edit costs little however much the project holds."""

    def __init__(self) -> None:
        self._records: dict[int, tuple[Record, Size]] = {}
        self._designs: tuple[Design, ...] = ()
        self._size_of_designs = Size.of(b"")

    def check(self, before: Project, after: Project) -> None:
        """An edit that adds nothing always passes, so that a project can be made smaller."""
        size = self._at_most(after)
        if size.fits or all(new <= old for new, old in zip(size, self._at_most(before), strict=True)):
            return
        if not json_text.fits(json_text.packed(project_to_data(after, shared=True)) + _ROOM):
            raise InputError(
                f"That would make the project too large to save: the limit is {MAX_FILE_BYTES // 10**6} MB. Delete "
                "components that are not used, or saved designs."
            )

    def _at_most(self, project: Project) -> Size:
        """The sum of its parts. It counts twice what the project and its designs share."""
        if list(map(id, project.designs)) != list(map(id, self._designs)):
            self._designs = project.designs
            data = designs_data(project, shared=True, by_themselves=True)
            self._size_of_designs = Size.of(json_text.packed({"designs": data}))
        self._records = {
            id(record): self._records.get(id(record)) or (record, _size_of(record))
            for name in LISTS
            for record in getattr(project, name)
        }
        elsewhere: dict[str, Any] = dict.fromkeys((*LISTS, "designs", "version"), True) | {"service": {"events"}}
        rest = project.model_dump_json(exclude_defaults=True, exclude=elsewhere)
        sizes = [Size.of(rest.encode() + _ROOM), self._size_of_designs, *(size for _, size in self._records.values())]
        sizes += [_size_of_events(Same(project.service.events))] if project.service else []
        return Size(*map(sum, zip(*sizes, strict=True)))


@lru_cache(maxsize=2)
def _size_of_events(events: Same[tuple[Event, ...]]) -> Size:
    return Size.of(encoded_events(events).text)


def _size_of(record: Record) -> Size:
    return Size.of(record.model_dump_json(exclude_defaults=True).encode() + _DEFAULTS_WRITTEN)
