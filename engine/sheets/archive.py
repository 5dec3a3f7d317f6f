"""The zipped XML that .xlsx and .ods files are made of, read as a stream and within the limits."""

import io
import zipfile
from collections.abc import Iterable, Iterator
from functools import lru_cache
from urllib.parse import unquote
from xml.etree.ElementTree import Element, TreeBuilder, XMLParser

from engine.model.errors import InputError, Progress, no_progress
from engine.model.limits import MAX_UNPACKED_BYTES
from engine.sheets.grid import Budget

PASSWORD = "the file is protected by a password. Save a copy without one."
_CHUNK = 1 << 16
_LARGEST_ITEM = 12_000_000  # bytes of XML in one row, string or list of styles, which is held in memory whole
_DECLARATIONS = "the file holds XML declarations (DOCTYPE), which are never followed. Ask for a copy without them"
_TOO_LARGE = "the file holds a row or a text that is too large or too deeply nested"


@lru_cache(maxsize=1024)
def local(tag: str) -> str:
    """A tag or attribute name without its namespace, of which the strict and transitional formats have different."""
    return tag.rpartition("}")[2]


def attributes(element: Element) -> dict[str, str]:
    return {local(name): value for name, value in element.attrib.items()}


def part_name(name: str) -> str:
    """Programs differ in the case and the slashes with which they name one part."""
    return unquote(name).replace("\\", "/").lstrip("/").lower()


class Archive:
    """Its parts go by their `part_name`."""

    def __init__(self, data: bytes) -> None:
        self._zip = zipfile.ZipFile(io.BytesIO(data))
        self._entries = {part_name(entry.filename): entry for entry in self._zip.infolist()}
        self.sizes = {name: entry.file_size for name, entry in self._entries.items()}
        if sum(entry.file_size for entry in self._zip.infolist()) > MAX_UNPACKED_BYTES:
            raise InputError(f"the file unpacks to more than the limit of {MAX_UNPACKED_BYTES // 10**6} MB")
        if any(entry.flag_bits & 1 for entry in self._zip.infolist()):
            raise InputError(PASSWORD)

    def chunks(self, name: str) -> Iterator[bytes]:
        """Each way of packing has an error of its own for damaged data, and all become `BadZipFile` here."""
        try:
            with self._zip.open(self._entries[name]) as stream:
                while chunk := stream.read(_CHUNK):
                    yield chunk
        except MemoryError:
            raise
        except Exception as error:
            raise zipfile.BadZipFile(str(error)) from None

    def count_rows(self, names: list[str], row_end: bytes, value_marks: tuple[bytes, bytes]) -> dict[str, int]:
        """The filled rows of each part, refusing too many. A scan of the bytes is many times quicker than parsing."""
        counts, (first, second) = dict.fromkeys(names, 0), value_marks
        for name in names:
            rest = b""
            for chunk in self.chunks(name):
                *rows, rest = (rest[-_CHUNK:] + chunk).split(row_end)
                counts[name] += sum(first in row or second in row for row in rows)
                Budget().spend(sum(counts.values()), 0)
        return counts

    def elements(
        self, name: str, wanted: set[str], progress: Progress = no_progress, *, around: str = ""
    ) -> Iterator[tuple[str, Element]]:
        return elements_in(self.chunks(name), self.sizes[name], wanted, progress, around=around)


def chunks_of(data: bytes) -> Iterator[bytes]:
    return (data[at : at + _CHUNK] for at in range(0, len(data), _CHUNK))


def elements_in(
    chunks: Iterable[bytes], size: int, wanted: set[str], progress: Progress, *, around: str = ""
) -> Iterator[tuple[str, Element]]:
    """Each element with a wanted name, whole; and each named `around`, after the wanted ones within it.

    The tree is built in C and emptied after each chunk, which is quicker than an event for every element.
    """
    builder = TreeBuilder()
    root, parser = builder.start("root", {}), XMLParser(target=builder)

    def finished(parent: Element, ended: bool) -> Iterator[tuple[str, Element]]:
        """Unless the parent has ended, its last child may not have, and stays."""
        children = parent[:] if ended else parent[:-1]
        del parent[: len(children)]
        for child in children:
            tag = local(child.tag)
            if tag not in wanted:
                yield from finished(child, True)
            if tag in wanted or tag == around:
                yield tag, child
        if len(parent) and local(parent[0].tag) not in wanted:
            yield from finished(parent[0], False)

    done = held = 0
    tail = b""
    try:
        for chunk in chunks:
            if b"<!DOCTYPE" in tail + chunk.replace(b"\0", b""):
                raise InputError(_DECLARATIONS)
            parser.feed(chunk)
            tail, done, held = chunk[-20:].replace(b"\0", b""), done + len(chunk), held + len(chunk)
            for item in finished(root, False):
                held = 0
                yield item
            if held > _LARGEST_ITEM:
                raise InputError(_TOO_LARGE)
            progress(done / size)
        parser.close()
        yield from finished(root, True)
    except RecursionError:
        raise InputError(_TOO_LARGE) from None
