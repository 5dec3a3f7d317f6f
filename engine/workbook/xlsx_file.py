"""An .xlsx file that takes the place of the old one only when it is whole.

openpyxl writes all of it but the rows, whose XML is written here and put into its empty sheets. Cell by cell,
openpyxl takes five times as long, and keeps only 16 of the 17 digits that some numbers need.
"""

import contextlib
import io
import re
import shutil
import tempfile
import zipfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import IO, Any, Literal, NamedTuple

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Border, Font, PatternFill
from openpyxl.utils import get_column_letter

from engine.sheets import long_texts
from engine.storage.files import PathLike, replacing

_NO_ROWS = re.compile(rb"<sheetData\s*(?:/>|></sheetData>)")
_NEEDS_ESCAPE = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)|[\r&<>]")
_ENTITIES = {"&": "&amp;", "<": "&lt;", ">": "&gt;"}
_ROWS_IN_MEMORY = 20_000_000  # bytes
_letter = cache(get_column_letter)


@dataclass(frozen=True, eq=False)
class Look:
    """A cell's style. Make each once: looks are told apart by identity, which is quick."""

    font: Font | None = None
    fill: PatternFill | None = None
    border: Border | None = None
    number_format: str = "General"
    horizontal: str | None = None
    vertical: str | None = None
    wraps: bool = False
    quoted: bool = False
    """It is still text after the user edits it."""

    @cached_property
    def at_top(self) -> "Look":
        return self if self.vertical else replace(self, vertical="top")


PLAIN = Look()


class Cell(NamedTuple):
    text: str
    """Empty for a cell that has only a look."""
    kind: Literal["text", "n", "b"] = "text"
    look: Look = PLAIN


def _escaped(found: re.Match[str]) -> str:
    return _ENTITIES.get(found[0]) or f"_x{ord(found[0]):04X}_"


class Book:
    def __init__(self) -> None:
        self.workbook = Workbook(write_only=True)
        self.workbook.properties.creator = "MSIL Workbench"
        self._rows: dict[str, IO[bytes]] = {}
        self._styles: dict[Look, str] = {PLAIN: ""}
        self._long_texts: dict[str, None] = {}
        self.rows = 0
        """Of all sheets."""

    def add_sheet(self, title: str) -> Any:
        """openpyxl's sheet, for its widths, charts and drop-down lists."""
        sheet = self.workbook.create_sheet(title)
        self._rows[sheet.title] = tempfile.SpooledTemporaryFile(_ROWS_IN_MEMORY)  # noqa: SIM115
        return sheet

    def _style(self, look: Look) -> str:
        cell: Any = WriteOnlyCell(self.workbook.worksheets[0])
        for name in ("font", "fill", "border", "number_format"):
            if getattr(look, name) is not None:
                setattr(cell, name, getattr(look, name))
        cell.alignment = Alignment(horizontal=look.horizontal, vertical=look.vertical, wrap_text=look.wraps or None)
        cell.quotePrefix = look.quoted
        return self._styles.setdefault(look, f' s="{cell.style_id}"')

    def add_row(self, sheet: Any, number: int, cells: Sequence[Cell | None], height: float) -> None:
        parts = [f'<row r="{number}" ht="{height}" customHeight="1">' if height else f'<row r="{number}">']
        for column, (text, kind, look) in ((column, cell) for column, cell in enumerate(cells, 1) if cell):
            style = self._styles[look] if look in self._styles else self._style(look)
            start = f'<c r="{_letter(column)}{number}"{style}'
            if not text:
                parts.append(f"{start}/>")
            elif kind == "text":
                escaped = _NEEDS_ESCAPE.sub(_escaped, text)
                parts.append(f'{start} t="inlineStr"><is><t xml:space="preserve">{escaped}</t></is></c>')
            else:
                parts.append(f'{start} t="{kind}"><v>{text}</v></c>')
        self.rows += 1
        self._rows[sheet.title].write(f"{''.join(parts)}</row>".encode())

    def keep_long_text(self, text: str) -> None:
        """On the hidden sheet from which `engine.sheets` restores it."""
        self._long_texts[text] = None

    def write(self, stream: IO[bytes]) -> None:
        if self._long_texts:
            hidden = self.add_sheet(long_texts.SHEET)
            hidden.sheet_state = "hidden"
            for number, text in enumerate(self._long_texts, 1):
                self.add_row(hidden, number, list(map(Cell, long_texts.pieces_of(text))), 0)
        self.workbook.save(without_rows := io.BytesIO())
        rows = {sheet.path.lstrip("/"): self._rows[sheet.title] for sheet in self.workbook.worksheets}
        with zipfile.ZipFile(without_rows) as empty, zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as whole:
            for name in empty.namelist():
                if name not in rows:
                    whole.writestr(name, empty.read(name))
                    continue
                before, after = _NO_ROWS.split(empty.read(name))
                with whole.open(name, "w") as part:
                    part.write(before + b"<sheetData>")
                    rows[name].seek(0)
                    shutil.copyfileobj(rows[name], part)
                    part.write(b"</sheetData>" + after)

    def close(self) -> None:
        for rows in self._rows.values():
            rows.close()


@contextlib.contextmanager
def new_workbook(path: PathLike) -> Iterator[Book]:
    """A workbook that replaces `path` when the block ends well."""
    with replacing(path) as temporary, contextlib.closing(Book()) as book:
        yield book
        with temporary.open("wb") as stream:
            book.write(stream)
