"""Reads .ods, with the hidden rows, struck text and uncalculated formulas that value-only readers drop."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from engine.model.errors import InputError, Progress
from engine.sheets.archive import PASSWORD, Archive, attributes, local
from engine.sheets.grid import (
    MOST_COLUMNS,
    UNCALCULATED,
    Budget,
    Cell,
    Position,
    Run,
    Sheet,
    date_cell,
    error_cell,
)
from engine.sheets.ods_styles import STYLE_TAGS, Styles

CONTENT = "content.xml"
_STYLES = "styles.xml"
_MANIFEST = "meta-inf/manifest.xml"


def read_ods(archive: Archive, progress: Progress) -> list[Sheet]:
    if _MANIFEST in archive.sizes and any(archive.elements(_MANIFEST, {"encryption-data"})):
        raise InputError(PASSWORD)
    archive.count_rows([CONTENT], b"table-row>", (b"value-type", b"text:p"))
    styles = Styles()
    for _, element in archive.elements(_STYLES, STYLE_TAGS) if _STYLES in archive.sizes else ():
        styles.add(element)
    reader = _Reader(styles)
    steps = {"table-column": reader.column, "table-row": reader.row, "table": reader.table}
    for tag, element in archive.elements(CONTENT, STYLE_TAGS | {"table-column", "table-row"}, progress, around="table"):
        steps.get(tag, styles.add)(element)
    return reader.sheets


class _Reader:
    def __init__(self, styles: Styles) -> None:
        self.sheets: list[Sheet] = []
        self._styles, self._budget = styles, Budget()
        self._begin()

    def _begin(self) -> None:
        self._sheet, self._row = Sheet(""), 0
        self._column_styles: list[str] = []
        self._merges: list[tuple[Position, Position]] = []

    def column(self, element: Element) -> None:
        fields, first = attributes(element), len(self._column_styles)
        count = min(int(fields.get("number-columns-repeated", 1)), MOST_COLUMNS - first)
        self._column_styles += [fields.get("default-cell-style-name", "")] * count
        if fields.get("visibility", "visible") != "visible":
            self._sheet.hidden_columns.update(range(first, first + count))

    def table(self, element: Element) -> None:
        fields = attributes(element)
        self._sheet.name = fields.get("name", "")
        self._sheet.hidden = self._styles.is_hidden(fields.get("style-name", ""))
        self._budget.merge(self._sheet, self._merges)
        self.sheets.append(self._sheet)
        self._begin()

    def row(self, element: Element) -> None:
        fields = attributes(element)
        rows = range(self._row, self._row + int(fields.get("number-rows-repeated", 1)))
        for row in rows:
            if not (cells := self._cells(element, row)):
                break
            self._budget.add_row(self._sheet, row, cells)
            if fields.get("visibility", "visible") != "visible":
                self._sheet.hidden_rows.add(row)
        self._row = rows.stop

    def _cells(self, element: Element, row: int) -> list[Cell]:
        cells: list[Cell] = []
        start = 0
        for item in element:
            fields = attributes(item)
            columns = range(start, min(start + int(fields.get("number-columns-repeated", 1)), MOST_COLUMNS))
            start = columns.stop
            for column in columns if local(item.tag) == "table-cell" else ():
                if (value := self._value(item, fields, (row, column))) in (None, ""):
                    break
                cells += [None] * (column - len(cells)) + [value]
                spans = int(fields.get("number-rows-spanned", 1)), int(fields.get("number-columns-spanned", 1))
                if min(spans) >= 1 and spans != (1, 1):
                    self._merges.append(((row, column), (row + spans[0] - 1, column + spans[1] - 1)))
        return cells

    def _value(self, item: Element, fields: dict[str, str], position: Position) -> Cell:
        kind = fields.get("value-type")
        style = fields.get("style-name") or "".join(self._column_styles[position[1] : position[1] + 1])
        text = self._sheet.text_at(position, self._paragraphs(item), bool(self._styles.is_struck(style)))
        if kind == "error" or ("formula" in fields and text.startswith(("#", "Err:"))):
            return error_cell(text)
        if "value" in fields and kind in ("float", "currency", "percentage"):
            number, number_format = float(fields["value"]), self._styles.number_format(style, kind)
            return number_format.apply(number) if number_format else number
        if "formula" in fields and kind != "string" and not len(item):
            return UNCALCULATED
        if kind == "boolean":
            return fields.get("boolean-value") == "true"
        return date_cell(fields.get("date-value", text)[:10]) if kind in ("date", "time") else text

    def _paragraphs(self, item: Element) -> list[Run]:
        paragraphs = (part for part in item if local(part.tag) == "p")
        return [run for part in paragraphs for run in (Run("\n"), *self._runs(part, Run(""))) if run.text][1:]

    def _runs(self, element: Element, outer: Run) -> Iterator[Run]:
        fields = attributes(element)
        if local(element.tag) in ("s", "tab", "line-break"):
            yield outer._replace(text=" " * min(int(fields.get("c", 1)), 100))
            return
        style = fields.get("style-name", "")
        struck = self._styles.is_struck(style)
        font = Run("", outer.raised or self._styles.is_raised(style), outer.struck if struck is None else struck)
        yield font._replace(text=element.text or "")
        for child in element:
            yield from self._runs(child, font)
            yield font._replace(text=child.tail or "")
