"""Writes tables to .xlsx so that numbers stay exact and text stays text."""

import math
from collections.abc import Iterable, Mapping, Sequence
from functools import cache

from openpyxl.styles import Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.properties import PageSetupProperties

from engine.sheets import long_texts
from engine.wording.notation import format_figure
from engine.wording.table import Column, Style, Table, Value, is_missing
from engine.workbook.xlsx_file import PLAIN, Book, Cell, Look

MOST_ROWS = 2**20
_WIDEST = 60
_SPARE_ROWS = 500
_LOOKS = {
    "": PLAIN,
    "header": Look(
        Font("Calibri", 11, bold=True), PatternFill("solid", fgColor="DDE5EE"), vertical="center", wraps=True
    ),
    "title": Look(Font("Calibri", 12, bold=True)),
    "note": Look(Font("Calibri", 10, italic=True, color="555555")),
    "wrapped": Look(horizontal="left", vertical="top", wraps=True),
    "running on": PLAIN,  # into the empty cells beside it, however long it is
    "quoted": Look(quoted=True),
}


@cache
def _number_look(number_format: str, left: bool) -> Look:
    return (
        Look(number_format=number_format or "General", horizontal="left" if left else None)
        if number_format or left
        else PLAIN
    )


class SheetWriter:
    """Appends to one sheet. The first row is frozen, and the `folded` columns are a group that a click opens."""

    def __init__(self, book: Book, title: str, widths: Sequence[float], folded: Sequence[int] = ()) -> None:
        self._book, self.sheet = book, book.add_sheet(title)
        self.sheet.freeze_panes = "A2"
        shown = sum(width for column, width in enumerate(widths) if column not in folded)
        self.sheet.page_setup.orientation = "landscape" if shown > 125 else "portrait"
        self.sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=shown < 280)
        self.sheet.page_setup.fitToHeight = 0
        self.rows = 0
        self._widths = [math.inf if column in folded else width for column, width in enumerate(widths)]
        for column, width in enumerate(widths, 1):
            self.sheet.column_dimensions[get_column_letter(column)].width = width
        for column in folded:
            dimension = self.sheet.column_dimensions[get_column_letter(column + 1)]
            dimension.outlineLevel, dimension.hidden = 1, True
        if folded:
            self.sheet.column_dimensions[get_column_letter(max(folded) + 2)].collapsed = True
            self.sheet.sheet_format.outlineLevelCol = 1

    @classmethod
    def with_tables(cls, book: Book, title: str, tables: Sequence[Table]) -> "SheetWriter":
        """One table fills the sheet from its first row; several are stacked under their titles."""
        writer = cls(book, title, widths_for(tables))
        for table in tables:
            if len(tables) > 1:
                writer.line(table.title, "title")
            writer.table(table.columns, table.rows)
            if len(tables) > 1:
                writer.line(table.note, "note")
                writer.line("")
        return writer

    @classmethod
    def with_instructions(cls, book: Book, parts: Mapping[str, Sequence[str]]) -> "SheetWriter":
        """The sheet Instructions: lines under their titles."""
        writer = cls(book, "Instructions", [72])
        for title, lines in parts.items():
            writer.line(title, "title")
            for line in (*lines, ""):
                writer.line(line, "wrapped")
        return writer

    def text(self, text: str, look: str = "") -> Cell | None:
        """`look` is one of `_LOOKS`."""
        if not text:
            return None
        if not long_texts.fits_a_cell(text):
            self._book.keep_long_text(text)
            text = long_texts.stand_in(text)
        look = look or ("quoted" if text[0] in "=+-@" else "wrapped" if len(text) > _WIDEST or "\n" in text else "")
        return Cell(text, "text", _LOOKS[look])

    def value(self, value: Value, style: Style, *, left: bool = False) -> Cell | None:
        if isinstance(value, str):
            return self.text(value)
        if value is None or is_missing(value):
            return None
        if isinstance(value, bool):
            return Cell(str(int(value)), "b")
        number_format = "0.00###E+00" if 0 < abs(value) < 1e-3 else ""
        if style in ("figure", "fine", "rated") and value:
            digits = format_figure(abs(value), 6 if style == "fine" else 3).partition("e")[0]
            number_format = f"0.{'0' * (len(digits) - 2)}E+00"
        elif style in ("percent", "bar"):
            number_format = "0.0%"
        return Cell(str(value).removesuffix(".0"), "n", _number_look(number_format, left))

    def append(self, cells: Sequence[Cell | None], height: float = 0) -> None:
        """A row with wrapped text is given its height, since not every program works that out."""
        self.rows += 1
        wrapped = (
            math.ceil(1.15 * len(cell.text) / width)
            for cell, width in zip(cells, self._widths, strict=False)
            if cell and cell.look.wraps and len(cell.text) > 22
        )
        if not height and (lines := max(wrapped, default=1)) > 1:
            height, cells = 15 * min(lines, 12), [cell and cell._replace(look=cell.look.at_top) for cell in cells]
        self._book.add_row(self.sheet, self.rows, cells, height)

    def line(self, text: str, look: str = "") -> None:
        self.append([self.text(text, look)])

    def table(self, columns: Sequence[Column], rows: Iterable[Sequence[Value]], *, for_print: bool = False) -> None:
        """With `for_print`, every text wraps in its cell and numbers stand at the left, as the texts do."""

        def cell(value: Value, style: Style) -> Cell | None:
            if for_print and isinstance(value, str):
                return self.text(value, "wrapped")
            return self.value(value, style, left=for_print)

        self.append([self.text(column.header, "header") for column in columns])
        for row in rows:
            self.append([None if v is None else cell(v, c.style) for v, c in zip(row, columns, strict=False)])

    def offer(self, column: int, options: Iterable[str], row: int | None = None) -> None:
        """A drop-down list for a column, or for one cell of it. Both are counted from 0."""
        if listed := ",".join(options):
            self._offer(column, f'"{listed}"', row)

    def offer_column(self, column: int, sheet: str, source: int, rows: int) -> None:
        """A drop-down list of what the column `source` of another sheet's table holds."""
        letter = get_column_letter(source + 1)
        self._offer(column, f"{sheet}!${letter}$2:${letter}${rows + _SPARE_ROWS}", None)

    def _offer(self, column: int, source: str, row: int | None) -> None:
        letter = get_column_letter(column + 1)
        validation = DataValidation(type="list", formula1=source, allow_blank=True)
        validation.add(f"{letter}2:{letter}{self.rows + _SPARE_ROWS}" if row is None else f"{letter}{row + 1}")
        self.sheet.data_validations.append(validation)


def widths_for(tables: Sequence[Table]) -> list[float]:
    widths: dict[int, float] = {}
    for table in tables:
        for index, column in enumerate(table.columns):
            texts = (row[index] for row in table.rows[:300] if index < len(row))
            longest = max((len(text) for text in texts if isinstance(text, str)), default=0)
            widths[index] = max(widths.get(index, 12), min(len(column.header), 22) + 3, min(longest, _WIDEST) + 2)
    return list(widths.values())
