"""The XML of a library as plain data, with its texts in English where it has them."""

import re
import zlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element

from engine.model.errors import InputError, Progress
from engine.model.limits import MAX_COMPONENTS
from engine.sheets.archive import elements_in, local

TOO_MANY = f"the library has more than the limit of {MAX_COMPONENTS:,} entries"
_TRANSLATED = {"Name", "Group", "Description", "Constraint"}
_CHECKSUM = re.compile(rb"""Crc32\s*=\s*["'](?:0[xX])?([0-9a-fA-F]{8})["']""")
_LONGEST_TEXT = 500


@dataclass(slots=True)
class UseCase:
    """With what its device says. Its name, group, description and constraints are keys of `Library.texts`."""

    device: dict[str, str]
    """By the names of the elements."""
    number: int
    """Within its device, from 1."""
    constraints: list[str]
    category: str
    device_type: str
    figures: dict[str, str]


@dataclass
class Library:
    maker: str = ""
    version: str = ""
    use_cases: list[UseCase] = field(default_factory=list)
    texts: dict[tuple[str, str], str] = field(default_factory=dict)
    """By kind and key."""
    is_as_issued: bool = True
    """False where its checksum does not match."""

    def text(self, kind: str, key: str) -> str:
        """Some makers put the text in place of a key."""
        return "" if key.startswith("#") and (kind, key) not in self.texts else self.texts.get((kind, key)) or key


def read_library(chunks: Iterable[bytes], size: int, progress: Progress) -> Library:
    library = Library()
    wanted = {"Device", *_TRANSLATED}
    for tag, element in elements_in(_checked(chunks, library), size, wanted, progress, around="Manufacturer"):
        if tag == "Device":
            library.use_cases += _use_cases(element)
        elif tag == "Manufacturer":
            library.version = _plain(element.get("Version"))
        elif "Key" in element.attrib:
            library.texts[tag, _plain(element.get("Key"))] = _in_english(element)
        elif tag == "Name":
            library.maker = library.maker or _plain(element.text)
        if len(library.use_cases) > MAX_COMPONENTS or len(library.texts) > 10 * MAX_COMPONENTS:
            raise InputError(TOO_MANY)
    return library


def _checked(chunks: Iterable[bytes], library: Library) -> Iterator[bytes]:
    """The checksum is that of the file with its own digits set to 0, inverted."""
    stated, ours = None, 0
    for count, chunk in enumerate(chunks):
        yield chunk
        if not count and (stated := _CHECKSUM.search(chunk)):
            chunk = chunk[: stated.start(1)] + b"0" * 8 + chunk[stated.end(1) :]
        ours = zlib.crc32(chunk, ours)
    library.is_as_issued = not stated or int(stated[1], 16) == ours ^ 0xFFFFFFFF


def _plain(text: str | None) -> str:
    return " ".join((text or "").split())[:_LONGEST_TEXT]


def _said(element: Element) -> str:
    return _plain(element.get("Key") or element.text)


def _children(element: Element, name: str) -> list[Element]:
    return [inner for child in element if local(child.tag) == name for inner in child]


def _use_cases(device: Element) -> Iterator[UseCase]:
    """A device with none still gets one, so that it is listed."""
    own = {local(child.tag): _said(child) for child in device}
    for number, case in enumerate(_children(device, "UseCases") or [Element("UseCase")], 1):
        levels = sorted(_children(case, "Constraints"), key=lambda level: level.tag)
        category = next((_said(child) for child in case if local(child.tag) == "InfoConfig"), "")
        parameters = next(iter(_children(case, "Parameter")), Element(""))
        figures = {local(child.tag): _said(child) for child in parameters}
        yield UseCase(own, number, [_said(level) for level in levels], category, local(parameters.tag), figures)


def _in_english(entry: Element) -> str:
    """Else in the first language that has it."""
    texts = {child.get("LanguageKey", "").lower(): text for child in entry if (text := _plain(child.text))}
    english = (text for language, text in texts.items() if language.startswith("en"))
    return next(english, next(iter(texts.values()), ""))
