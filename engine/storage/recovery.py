"""Autosaved work, kept in the user's folder until it is saved or given up."""

import contextlib
import threading
import uuid
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import BinaryIO

from engine.model import InputError, Project
from engine.storage import json_text
from engine.storage.files import not_written, read_bytes, write_bytes
from engine.storage.project_file import project_from_data, project_to_data
from engine.storage.user_data import data_folder, try_lock


@dataclass(frozen=True)
class Unsaved:
    project: Project
    path: Path | None
    digest: str
    """Of the file as it was opened, so that a later change on disk is still noticed."""


def _folder() -> Path:
    return data_folder() / "recovery"


class Slot:
    """One running copy's autosave file. Its lock tells other copies that the work is not abandoned."""

    def __init__(self, file: Path | None = None) -> None:
        self.file = file or _folder() / f"{uuid.uuid4().hex}.json"
        self._lock: BinaryIO | None = None
        self._writing = threading.Lock()
        self._version = 0

    def claim(self) -> bool:
        if self._lock is None:
            self.file.parent.mkdir(parents=True, exist_ok=True)
            self._lock = self.file.with_suffix(".lock").open("ab")
            if not try_lock(self._lock.fileno()):
                self.release()
        return self._lock is not None

    def release(self) -> None:
        if self._lock:
            self._lock.close()
        self._lock = None

    def ticket(self) -> int:
        """Taken before a write is handed to a thread. A later ticket, or `discard`, makes that write do nothing."""
        self._version += 1
        return self._version

    def write(self, unsaved: Unsaved, ticket: int) -> None:
        data = {
            "path": str(unsaved.path or ""),
            "digest": unsaved.digest,
            "project": project_to_data(unsaved.project, shared=True),
        }
        with self._writing:
            if ticket == self._version:
                try:
                    self.claim()
                except OSError as error:
                    raise not_written(error, self.file) from None
                write_bytes(self.file, json_text.to_bytes(data))

    def read(self) -> Unsaved:
        data = json_text.parse_object(read_bytes(self.file), "autosaved work")
        if not isinstance(data.get("project"), dict):
            raise InputError("it holds no project", file=self.file)
        return Unsaved(
            project_from_data(data["project"]),
            Path(str(data["path"])) if data.get("path") else None,
            str(data.get("digest")),
        )

    @property
    def saved_at(self) -> datetime:
        return datetime.fromtimestamp(self.file.stat().st_mtime)

    def discard(self) -> None:
        self.ticket()
        if self._lock is None and not self._writing.locked():  # nothing was written, so the disk is left alone
            return
        with self._writing, contextlib.suppress(OSError):
            self.file.unlink(missing_ok=True)
            self.release()
            self.file.with_suffix(".lock").unlink(missing_ok=True)


def abandoned() -> list[Slot]:
    """The autosaves of copies that are no longer running, newest first. Each is claimed: release or discard it."""
    found = []
    for slot in map(Slot, _folder().glob("*.json")):
        with contextlib.suppress(OSError):
            if slot.claim():
                found.append((slot.saved_at, slot))
    return [slot for _, slot in sorted(found, key=lambda pair: pair[0], reverse=True)]
