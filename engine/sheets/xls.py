"""Reads the binary .xls of Excel 97 to 2003."""

import io
from typing import Any

from engine.model.errors import InputError, Progress, in_turn, watched
from engine.sheets.archive import PASSWORD
from engine.sheets.formats import EPOCH_1900, EPOCH_1904, NumberFormat
from engine.sheets.grid import Budget, Cell, Position, Run, Sheet, error_cell, trimmed


def read_xls(data: bytes, progress: Progress) -> list[Sheet]:
    if "EncryptedPackage".encode("utf-16-le") in data:  # a protected .xlsx comes in this container
        raise InputError(PASSWORD)
    import xlrd

    try:
        book = xlrd.open_workbook(file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    except Exception as error:  # xlrd meets damage with errors of many types
        if "encrypted" in str(error):
            raise InputError(PASSWORD) from None
        raise ValueError(error) from error

    epoch = EPOCH_1904 if book.datemode else EPOCH_1900
    formats = {key: NumberFormat.parse(item.format_str or "", epoch) for key, item in book.format_map.items()}
    budget, sheets = Budget(), []
    for source, step in zip(book.sheets(), in_turn(progress, book.nsheets), strict=True):
        sheet = _empty_sheet(source)
        for row in watched(range(source.nrows), source.nrows, step):
            if cells := trimmed(
                [_value(source, (row, column), sheet, formats) for column in range(source.row_len(row))]
            ):
                budget.add_row(sheet, row, cells)
        budget.merge(sheet, [((top, left), (end - 1, right - 1)) for top, end, left, right in source.merged_cells])
        sheets.append(sheet)
    return sheets


def _empty_sheet(source: Any) -> Sheet:
    rows, columns = (
        {at for at, info in its.items() if info.hidden} for its in (source.rowinfo_map, source.colinfo_map)
    )
    return Sheet(source.name, hidden=bool(source.visibility), hidden_rows=rows, hidden_columns=columns)


def _value(source: Any, position: Position, sheet: Sheet, formats: dict[int, NumberFormat | None]) -> Cell:
    import xlrd

    if (cell := source.cell(*position)).value == "":  # also a formula that gives ""
        return None
    style = source.book.xf_list[cell.xf_index]
    is_struck = bool(source.book.font_list[style.font_index].struck_out)
    if cell.ctype == xlrd.XL_CELL_TEXT:
        return sheet.text_at(position, _runs(source, position), is_struck)
    if is_struck:
        sheet.struck.add(position)
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return error_cell(xlrd.error_text_from_code.get(cell.value, "#?"))
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return bool(cell.value)
    number_format = formats.get(style.format_key)
    return number_format.apply(cell.value) if number_format else float(cell.value)


def _runs(source: Any, position: Position) -> list[Run]:
    """The text before the first change of font is in the cell's own."""
    text, changes = source.cell_value(*position), source.rich_text_runlist_map.get(position, [])
    ends = [*(start for start, _ in changes), len(text)]
    runs = [Run(text[: ends[0]])]
    for (start, number), end in zip(changes, ends[1:], strict=True):
        font = source.book.font_list[number]
        runs.append(Run(text[start:end], font.escapement == 1, bool(font.struck_out)))
    return [run for run in runs if run.text]
