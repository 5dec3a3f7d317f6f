"""Makers' libraries after VDMA 66413. They have no cells and no layout, so they give their readings directly."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from xml.etree.ElementTree import ParseError

from engine.model.errors import InputError, Progress, in_turn, no_progress
from engine.model.limits import MAX_COMPONENTS
from engine.sheets import DAMAGE
from engine.sheets.archive import Archive, chunks_of
from engine.storage.files import ZIP_MARK, collector_paused
from engine.suppliers.choices import Choices
from engine.suppliers.reading import Reading
from engine.suppliers.remarks import Remark
from engine.suppliers.source import Source
from engine.suppliers.vdma.entries import reading_of
from engine.suppliers.vdma.library import TOO_MANY, read_library

_ROOT = re.compile(rb"<(?:!DOCTYPE\s+|\w+:)?VDMA66413\b")
_OF_A_WORKBOOK = {"[content_types].xml", "_rels/.rels", "content.xml", "xl/workbook.xml"}
_NO_LIBRARY = "this XML file is no VDMA 66413 library. If it is a spreadsheet, save it as .xlsx"
_NONE_IN_THE_ZIP = (
    "this ZIP is not a workbook, and holds no VDMA 66413 library. Unpack it, and import the file that has the rates"
)

_Member = tuple[str, Callable[[], Iterator[bytes]], int]
"""A library's name within its ZIP, its bytes, and their number."""


@dataclass(frozen=True)
class Catalogue(Source):
    readings: list[Reading] = field(default_factory=list)
    """One for each library in the file."""

    has_independent_entries = True

    def read(self, choices: Choices, progress: Progress) -> tuple[list[Reading], list[Remark]]:
        return [replace(reading, remarks=list(reading.remarks)) for reading in self.readings], []

    def is_long(self) -> bool:
        return True


@collector_paused()
def read_catalogue(data: bytes, name: str, progress: Progress = no_progress) -> Catalogue | None:
    """None where the file is of another kind."""
    readings: list[Reading] = []
    members = _members(data)
    for (part, chunks, size), step in zip(members, in_turn(progress, len(members)), strict=True):
        try:
            library = read_library(chunks(), size, step)
        except InputError as error:
            raise InputError(error.cause, part) from None
        except ParseError as error:
            place = ", ".join(filter(None, (part, f"line {error.position[0]}")))
            raise InputError("the library is damaged or truncated here. Download it again", place) from None
        except DAMAGE:
            raise InputError("the library is damaged, or in an encoding that is not known", part) from None
        readings.append(reading_of(library, len(readings), part if len(members) > 1 else ""))
        if sum(len(reading.entries) for reading in readings) > MAX_COMPONENTS:
            raise InputError(TOO_MANY)
    if members and not any(reading.entries for reading in readings):
        raise InputError("this VDMA 66413 library lists no devices")
    return Catalogue(name, readings=readings) if members else None


def _members(data: bytes) -> list[_Member]:
    if not data.startswith(ZIP_MARK):
        head = data[:4096].replace(b"\0", b"")
        if not _ROOT.search(head) and head.lstrip(b"\xef\xbb\xbf\xff\xfe \r\n").startswith(b"<?xml"):
            raise InputError(_NO_LIBRARY)
        return [("", partial(chunks_of, data), len(data))] if _ROOT.search(head) else []
    try:
        archive = Archive(data)
        if not _OF_A_WORKBOOK.isdisjoint(archive.sizes):
            return []
        heads = {part: next(archive.chunks(part), b"")[:4096] for part in archive.sizes if part.endswith(".xml")}
    except InputError:
        raise
    except DAMAGE:
        raise InputError("the file is damaged or truncated, and cannot be unpacked") from None
    if not (parts := [part for part, head in heads.items() if _ROOT.search(head.replace(b"\0", b""))]):
        raise InputError(_NONE_IN_THE_ZIP)
    return [(part, partial(archive.chunks, part), archive.sizes[part]) for part in parts]
