"""A table as CSV, .xlsx or clipboard text. Users' text is never a live formula in any of them."""

import csv
import io
import itertools
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple, Self, TextIO

from engine.model import InputError
from engine.model.errors import Progress, no_progress, watched
from engine.storage.files import PathLike, replacing
from engine.wording.table import Column, Table, Value, is_missing

Rows = Iterable[Sequence[Value]]


class CsvStyle(NamedTuple):
    separator: str = ","
    decimal_mark: str = "."
    encoding: str = "utf-8"

    @classmethod
    def of(cls, decimal_mark: str, separator: str | None = None) -> Self:
        """As in spreadsheets, a decimal comma goes with semicolons unless another separator is given."""
        if not separator or len(separator) > 1 or separator == decimal_mark:
            separator = ";" if decimal_mark == "," else ","
        return cls(separator, decimal_mark)


PLAIN_CSV = CsvStyle()


def _inert(value: Value) -> Value:
    if isinstance(value, str):
        return (
            f"'{value}" if value.startswith(("\t", "\r")) or value.lstrip().startswith(("=", "+", "-", "@")) else value
        )
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        return int(value)
    return None if is_missing(value) else value


def _write_text(stream: TextIO, columns: Sequence[Column], rows: Rows, style: CsvStyle, line_end: str) -> None:
    lines: Rows = ([_inert(value) for value in row] for row in itertools.chain([[c.header for c in columns]], rows))
    if (mark := style.decimal_mark) != ".":
        lines = (
            [str(value).replace(".", mark) if isinstance(value, float) else value for value in row] for row in lines
        )
    csv.writer(stream, delimiter=style.separator, lineterminator=line_end).writerows(lines)


def clipboard_text(table: Table, decimal_mark: str = ".") -> str:
    """Tab-separated, with the decimal mark that the user's spreadsheet expects."""
    _write_text(text := io.StringIO(), table.columns, table.rows, CsvStyle("\t", decimal_mark), "\n")
    return text.getvalue()


def check_table_path(path: PathLike) -> None:
    if Path(path).suffix.lower() not in (".csv", ".xlsx"):
        raise InputError("the name must end in .csv or .xlsx", file=path)


def write_rows(path: PathLike, title: str, columns: Sequence[Column], rows: Rows, style: CsvStyle = PLAIN_CSV) -> None:
    """By the file's suffix."""
    check_table_path(path)
    if Path(path).suffix.lower() == ".csv":
        with replacing(path) as temporary, temporary.open("w", encoding=style.encoding, newline="") as stream:
            _write_text(stream, columns, rows, style, "\r\n")
        return
    from engine.workbook.xlsx_file import new_workbook  # openpyxl is slow to import
    from engine.workbook.xlsx_writer import MOST_ROWS, SheetWriter

    waiting = iter(rows)
    with new_workbook(path) as book:
        first = list(itertools.islice(waiting, 1))
        while first or not book.workbook.worksheets:  # what one sheet cannot hold goes on to the next
            name = f"{title} {len(book.workbook.worksheets) + 1}" if book.workbook.worksheets else title
            writer = SheetWriter(book, name, [max(14, min(len(column.header), 40) + 3) for column in columns])
            writer.table(columns, itertools.chain(first, itertools.islice(waiting, MOST_ROWS - 2)))
            first = list(itertools.islice(waiting, 1))


def write_table(path: PathLike, table: Table, style: CsvStyle = PLAIN_CSV, progress: Progress = no_progress) -> None:
    """A CSV gets the byte-order mark that Excel needs to show λ."""
    rows = watched(table.rows, len(table.rows), progress)
    write_rows(path, "Table", table.columns, rows, style._replace(encoding="utf-8-sig"))
