"""The zipped XML that .xlsx and .ods files are made of, read as a stream and within the limits."""

import io
import zipfile
from collections.abc import Iterator
from functools import lru_cache
from typing import cast
from xml.etree.ElementTree import Element, XMLPullParser

from engine.exchange.cells.grid import Budget
from engine.model.errors import InputError, Progress, no_progress
from engine.model.limits import MAX_UNPACKED_BYTES

PASSWORD = "the file is protected by a password. Save a copy without one."
_CHUNK = 1 << 16
_LARGEST_ITEM = 16_000_000  # bytes of XML in one row or string, which is held in memory whole


@lru_cache(maxsize=1024)
def local(tag: str) -> str:
    """A tag or attribute name without its namespace, of which the strict and transitional formats have different."""
    return tag.rpartition("}")[2]


def attributes(element: Element) -> dict[str, str]:
    return {local(name): value for name, value in element.attrib.items()}


class Archive:
    def __init__(self, data: bytes) -> None:
        self._zip = zipfile.ZipFile(io.BytesIO(data))
        self.sizes = {entry.filename: entry.file_size for entry in self._zip.infolist()}
        if sum(entry.file_size for entry in self._zip.infolist()) > MAX_UNPACKED_BYTES:
            raise InputError(f"the file unpacks to more than the limit of {MAX_UNPACKED_BYTES // 10**6} MB")
        if any(entry.flag_bits & 1 for entry in self._zip.infolist()):
            raise InputError(PASSWORD)

    def _chunks(self, name: str) -> Iterator[bytes]:
        with self._zip.open(name) as stream:
            while chunk := stream.read(_CHUNK):
                yield chunk

    def count_rows(self, names: list[str], row_end: bytes, value_marks: tuple[bytes, bytes]) -> None:
        """Refuse too many filled rows by a scan of the bytes, which is many times quicker than parsing them."""
        budget, (first, second) = Budget(), value_marks
        for name in names:
            for chunk in self._chunks(name):
                budget.spend(sum(first in row or second in row for row in chunk.split(row_end)[:-1]), 0)

    def elements(self, name: str, wanted: set[str], progress: Progress = no_progress) -> Iterator[tuple[str, Element]]:
        """Each element with a wanted name as it ends. It is emptied afterwards, so memory stays bounded."""
        parser: XMLPullParser[Element] = XMLPullParser(("end",))
        done = held = 0
        tail = b""
        for chunk in self._chunks(name):
            if b"<!DOCTYPE" in tail + chunk.replace(b"\0", b""):
                raise InputError("the file holds XML declarations that no spreadsheet program writes")
            parser.feed(chunk)
            tail, done, held = chunk[-20:].replace(b"\0", b""), done + len(chunk), held + len(chunk)
            for _, element in cast(Iterator[tuple[str, Element]], parser.read_events()):
                if (tag := local(element.tag)) in wanted:
                    yield tag, element
                    element.clear()
                    held = 0
            if held > _LARGEST_ITEM:
                raise InputError("the file holds a row or a text that is too large or too deeply nested")
            progress(done / self.sizes[name])
        parser.close()
