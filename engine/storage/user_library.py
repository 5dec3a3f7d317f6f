"""The user's own components, in `library.json`."""

import uuid
from collections.abc import Sequence
from pathlib import Path
from typing import Literal

from engine.editing.merging import merged
from engine.model import Component, InputError
from engine.model.base import Record
from engine.model.limits import MAX_COMPONENTS, MAX_FILE_BYTES
from engine.model.versions import NEWEST_VERSION, version_of
from engine.storage import json_text
from engine.storage.files import backup_path, read_bytes, signature, write_readable
from engine.storage.user_data import data_folder, locked, set_aside


class _LibraryFile(Record):
    format: Literal["msil-library"]
    components: tuple[Component, ...]


def new_entry_id() -> str:
    """Unique across running copies and machines."""
    return f"user:{uuid.uuid4().hex[:16]}"


def _clash_notice(clashing: "Edits") -> str:
    names = ", ".join(f"'{entry.name}'" for entry in [old or new for old, new in clashing.values()][:5] if entry)
    beside = " Yours was added beside it." if any(new for _, new in clashing.values()) else " It was not deleted."
    return f"Another running copy has changed {names} in your library, and that change stays.{beside}"


def _parse(data: bytes) -> dict[str, Component]:
    components = json_text.parse_stored(data, _LibraryFile, "a component library", NEWEST_VERSION).components
    entries = {component.id: component for component in components}
    if len(entries) < len(components):
        raise InputError("an id is used twice", "components")
    return entries


Edits = dict[str, tuple[Component | None, Component | None]]
"""By id, an entry as the editor last saw it and as it is to be. None is no entry."""


def edited(entries: dict[str, Component], edits: Edits) -> tuple[dict[str, Component], Edits]:
    """The entries after the edits, and the edits that were not made since another copy has changed their entry."""
    clashing = {key: pair for key, pair in edits.items() if entries.get(key) not in pair}
    changed = entries | {key: new for key, (_, new) in edits.items() if key not in clashing}
    return {key: entry for key, entry in changed.items() if entry}, clashing


class UserLibrary:
    """Each change is applied to what is on disk, under a lock, so that two running copies keep each other's entries."""

    def __init__(self, path: Path | None = None) -> None:
        self.path = path or data_folder() / "library.json"
        self.entries: dict[str, Component] = {}
        self.notices: list[str] = []
        """What the user should be told, such as that a damaged file was set aside."""
        self._signature: tuple[int, int, int] | None = None
        self._lines: dict[str, tuple[Component, str, int]] = {}

    @property
    def changed_on_disk(self) -> bool:
        return signature(self.path) != self._signature

    def refresh(self) -> None:
        if not self.changed_on_disk:
            return
        try:
            self._read()
        except InputError:  # look again under the lock before anything is moved
            with locked(self.path):
                self._read_or_recover()

    def make(self, steps: Sequence[Edits]) -> None:
        """What another running copy has changed meanwhile stays. Our own version of such an entry is put beside it."""
        with locked(self.path):
            if self.changed_on_disk:
                self._read_or_recover()
            entries, notices = self.entries, []
            for step in steps:
                entries, clashing = edited(entries, step)
                ours = [new for _, new in clashing.values() if new]
                entries |= {c.id: c for c in merged(entries.values(), ours, "keep-both", lambda _: new_entry_id())}
                notices += [_clash_notice(clashing)] if clashing else []
            if len(entries) > MAX_COMPONENTS:
                raise InputError(f"the library would pass the limit of {MAX_COMPONENTS:,} components", file=self.path)
            self._write(entries)
            self.notices += notices

    def has_room_for(self, edits: Edits) -> bool:
        """By the size of the file as it was last read or written."""

        def size(entry: Component | None) -> int:
            return len(entry.model_dump_json(exclude_defaults=True).encode()) + 2 if entry else 0

        growth = sum(size(new) - size(old) for old, new in edits.values())
        return growth <= 0 or (self._signature[1] if self._signature else 100) + growth <= MAX_FILE_BYTES

    def _read(self) -> None:
        seen = signature(self.path)
        self.entries = _parse(read_bytes(self.path)) if seen else {}
        self._signature = seen

    def _read_or_recover(self) -> None:
        """A file that is newer than we are, or that merely cannot be opened just now, is left alone."""
        try:
            return self._read()
        except json_text.NewerVersionError as error:
            raise error.in_file(self.path) from None
        except InputError as error:
            if error.cause.startswith("cannot be read"):
                raise
            damage = error.cause.splitlines()[0]
        notice = f"Your library was damaged ({damage}). It was set aside, unchanged, as {set_aside(self.path)}."
        self._signature = None
        if self.entries:
            notice += " The entries that were open have been saved again."
        else:
            try:
                self.entries = _parse(read_bytes(backup_path(self.path)))
                notice += " The version before the last change has been restored."
            except InputError:
                notice += " No earlier version could be read."
        self.notices.append(notice)
        return self._write(self.entries) if self.entries else None

    def _write(self, entries: dict[str, Component]) -> None:
        """One line an entry, remembered, so that a small change to a large library is quick."""
        lines = {}
        for key, component in entries.items():
            known = self._lines.get(key)
            if not known or known[0] is not component:
                known = component, component.model_dump_json(exclude_defaults=True), version_of(component)
            lines[key] = known
        body = ",\n".join(line for _, line, _ in lines.values())
        version = max((needed for _, _, needed in lines.values()), default=1)
        text = f'{{"format": "msil-library", "version": {version}, "components": [\n{body}\n]}}\n'
        write_readable(self.path, text.encode())
        self.entries, self._lines, self._signature = entries, lines, signature(self.path)
