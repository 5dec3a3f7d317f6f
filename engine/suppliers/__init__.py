"""Suppliers' files as components, in steps that each hand on plain data. The rules are in docs/importing.md.

file ─▶ Source ─ tables ─▶ Table ─ reading ─▶ Reading ─ components ─▶ Offer

A `Source` is a spreadsheet, a PDF or a VDMA library, and each comes to its readings in its own way.
"""

from dataclasses import replace
from pathlib import Path

from engine.model import InputError
from engine.model.errors import Progress, no_progress, part_of
from engine.model.limits import MAX_COMPONENTS
from engine.sheets import Book, book_in
from engine.sheets.grid import Sheet
from engine.storage.files import PathLike, read_bytes
from engine.suppliers.choices import Choices
from engine.suppliers.outcome import Imported
from engine.suppliers.pdf import is_pdf, read_pdf
from engine.suppliers.reading import read_table
from engine.suppliers.source import Source, Spreadsheet
from engine.suppliers.steps import TOO_MANY, interpret
from engine.suppliers.tables import find_tables
from engine.suppliers.tender_reply import TenderReply
from engine.suppliers.vdma import read_catalogue

__all__ = [
    "SUFFIXES",
    "Choices",
    "Imported",
    "Source",
    "import_sheet",
    "interpret",
    "read_source",
    "spreadsheet_of",
    "without_bad_tables",
]

SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods", ".csv", ".tsv", ".txt", ".pdf", ".xml", ".zip")


def import_sheet(
    path: PathLike, choices: Choices | None = None, progress: Progress = no_progress, encoding: str | None = None
) -> Imported:
    """The components of a file, in its order.

    A table with a bad cell is left out whole, with a warning. Where no good table is left, the file is refused.
    """
    source = read_source(path, part_of(progress, 0, 0.6), encoding)
    try:
        return without_bad_tables(source, choices or Choices(), part_of(progress, 0.6, 1)).require_clean()
    except InputError as error:
        raise error.in_file(path) from None


def without_bad_tables(source: Source, choices: Choices, progress: Progress = no_progress) -> Imported:
    """As `interpret`, for when nobody is there to mend a cell."""
    result = interpret(source, choices, progress)
    bad = result.bad_tables
    if bad and any(offer.is_ticked and offer.component and offer.table not in bad for offer in result.offers):
        result = interpret(source, replace(choices, unticked_tables=choices.unticked_tables | bad.keys()))
        result.warnings[:0] = [
            replace(remark, level="warning", cause=f"its whole table was left out: {remark.cause}")
            for remark in bad.values()
        ]
    return result


def spreadsheet_of(book: Book) -> Spreadsheet:
    return (TenderReply if TenderReply.is_among(book.sheets) else Spreadsheet).of(book)


def read_source(path: PathLike, progress: Progress = no_progress, encoding: str | None = None) -> Source:
    """A spreadsheet, a PDF or a maker's library. A table of far too many devices is refused from its first rows."""

    def vet(head: Sheet, rows_to_come: int) -> None:
        for table in find_tables(head, Choices())[-1:] if rows_to_come > MAX_COMPONENTS / 2 else ():
            devices = len(read_table(table, Choices()).entries)
            if devices > 100 and table.rows.stop == len(head.rows) and devices + rows_to_come > MAX_COMPONENTS:
                raise InputError(TOO_MANY)

    data, name = read_bytes(path), Path(path).name
    try:
        if is_pdf(data):
            return read_pdf(data, name, progress)
        return read_catalogue(data, name, progress) or spreadsheet_of(book_in(data, path, progress, encoding, vet))
    except InputError as error:
        raise error.in_file(path) from None
