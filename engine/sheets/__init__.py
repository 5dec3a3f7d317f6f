"""Spreadsheets and text files as cells, as they are shown. A file's kind is told from its content, not its name."""

import zipfile
from dataclasses import dataclass
from pathlib import Path
from xml.etree.ElementTree import ParseError

from engine.model.errors import InputError, Progress, no_progress
from engine.sheets import delimited, ods, xls, xlsx
from engine.sheets.archive import Archive
from engine.sheets.grid import Sheet, Vet
from engine.sheets.long_texts import with_long_texts_restored
from engine.storage.files import OLE_MARK, ZIP_MARK, PathLike, collector_paused, read_bytes

DAMAGE = (
    zipfile.BadZipFile,
    ParseError,
    EOFError,
    OSError,
    LookupError,
    ValueError,
    OverflowError,
    RuntimeError,
)


@dataclass(frozen=True)
class Book:
    name: str
    """The file's name without its folder."""
    sheets: list[Sheet]
    inferred_encoding: str = ""
    garbled: bool = False
    """The inferred encoding is in doubt."""


def read_book(path: PathLike, progress: Progress = no_progress, encoding: str | None = None) -> Book:
    return book_in(read_bytes(path), path, progress, encoding)


@collector_paused()
def book_in(data: bytes, path: PathLike, progress: Progress, encoding: str | None, vet: Vet | None = None) -> Book:
    name = Path(path).name
    try:
        if data.lstrip().startswith(b"%PDF"):
            raise InputError("this is a PDF, not a spreadsheet. To read rates from it, import it.")
        if data.startswith((ZIP_MARK, OLE_MARK)):
            return Book(name, with_long_texts_restored(_read_binary(data, progress, vet)))
        text, inferred = delimited.decode(data, encoding)
        return Book(
            name,
            [delimited.read_text(text, progress, vet=vet)],
            inferred,
            bool(inferred) and delimited.looks_garbled(text),
        )
    except InputError as error:
        raise error.in_file(path) from None


def pasted_book(text: str) -> Book:
    return Book("Pasted cells", [delimited.read_text(text, separator="\t" if "\t" in text else None)])


def _read_binary(data: bytes, progress: Progress, vet: Vet | None) -> list[Sheet]:
    try:
        if data.startswith(OLE_MARK):
            return xls.read_xls(data, progress)
        archive = Archive(data)
        if workbook := xlsx.workbook_part(archive):
            return xlsx.read_xlsx(archive, workbook, progress, vet)
        if ods.CONTENT in archive.sizes:
            return ods.read_ods(archive, progress)
    except InputError:
        raise
    except DAMAGE:
        raise InputError("the file is damaged or truncated, and cannot be read as a workbook") from None
    raise InputError("this is not a workbook that can be read. Save it as .xlsx, .xls, .ods or .csv.")
