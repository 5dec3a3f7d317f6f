"""Reads the binary .xls of Excel 97 to 2003."""

import io
from typing import Any

from engine.model.errors import InputError, Progress
from engine.sheets.archive import PASSWORD
from engine.sheets.formats import EPOCH_1900, EPOCH_1904, NumberFormat
from engine.sheets.grid import Budget, Cell, Position, Run, Sheet, error_cell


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
    for number, source in enumerate(book.sheets()):
        sheet = Sheet(source.name, hidden=bool(source.visibility))
        sheet.hidden_rows = {row for row, info in source.rowinfo_map.items() if info.hidden}
        sheet.hidden_columns = {column for column, info in source.colinfo_map.items() if info.hidden}
        for row in range(source.nrows):
            cells: list[Cell] = []
            for column, cell in enumerate(source.row(row)):
                if cell.value == "":  # also a formula that gives ""
                    continue
                style = book.xf_list[cell.xf_index]
                struck = bool(book.font_list[style.font_index].struck_out)
                value: Cell
                if cell.ctype == xlrd.XL_CELL_TEXT:
                    value = sheet.text_at((row, column), _runs(source, (row, column)), struck)
                elif cell.ctype == xlrd.XL_CELL_ERROR:
                    value = error_cell(xlrd.error_text_from_code.get(cell.value, "#?"))
                elif cell.ctype == xlrd.XL_CELL_BOOLEAN:
                    value = bool(cell.value)
                else:
                    number_format = formats.get(style.format_key)
                    value = number_format.apply(cell.value) if number_format else float(cell.value)
                if struck and cell.ctype != xlrd.XL_CELL_TEXT:
                    sheet.struck.add((row, column))
                if value is not None:
                    cells += [None] * (column - len(cells)) + [value]
            if cells:
                budget.add_row(sheet, row, cells)
            if row % 1000 == 0:
                progress((number + row / source.nrows) / book.nsheets)
        budget.merge(sheet, [((top, left), (end - 1, right - 1)) for top, end, left, right in source.merged_cells])
        sheets.append(sheet)
    return sheets


def _runs(source: Any, position: Position) -> list[Run]:
    """The text before the first change of font is in the cell's own."""
    text, changes = source.cell_value(*position), source.rich_text_runlist_map.get(position, [])
    ends = [*(start for start, _ in changes), len(text)]
    runs = [Run(text[: ends[0]])]
    for (start, number), end in zip(changes, ends[1:], strict=True):
        font = source.book.font_list[number]
        runs.append(Run(text[start:end], font.escapement == 1, bool(font.struck_out)))
    return [run for run in runs if run.text]
