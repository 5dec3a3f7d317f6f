"""Reads .xlsx and .xlsm.

openpyxl's streaming mode drops merges and hidden rows, and needs a second pass to tell a formula with no stored
value from an empty cell. One pass over the XML gives all of these in less time.
"""

import posixpath
import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from xml.etree.ElementTree import Element

from engine.model.errors import Progress, part_of
from engine.sheets.archive import Archive, attributes, local, part_name
from engine.sheets.formats import EPOCH_1900, EPOCH_1904, NumberFormat
from engine.sheets.grid import (
    MOST_COLUMNS,
    ROWS_VETTED,
    UNCALCULATED,
    Budget,
    Cell,
    Position,
    Run,
    Sheet,
    Vet,
    date_cell,
    error_cell,
)

_USUAL_WORKBOOK = "xl/workbook.xml"
_BUILT_IN_FORMATS = {9: "0%", 10: "0.00%"} | dict.fromkeys((*range(14, 23), 45, 46, 47), "d")
_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")
_TRUE = ("1", "true")


@dataclass(frozen=True)
class _Style:
    number: NumberFormat | None
    struck: bool


def _relationships(archive: Archive, part: str) -> dict[str, tuple[str, str]]:
    """The kind and the name of each part that `part` refers to, by id. The package itself is the part ""."""
    folder, name = posixpath.split(part)
    listing = posixpath.join(folder, "_rels", f"{name}.rels")
    targets = {}
    for _, element in archive.elements(listing, {"Relationship"}) if listing in archive.sizes else ():
        target = posixpath.normpath(posixpath.join("/", folder, element.attrib["Target"].replace("\\", "/")))
        targets[element.attrib["Id"]] = element.attrib["Type"].rpartition("/")[2], part_name(target)
    return targets


def workbook_part(archive: Archive) -> str | None:
    """None for an archive of another kind, such as a text document or a binary workbook."""
    part = dict(_relationships(archive, "").values()).get("officeDocument", _USUAL_WORKBOOK)
    has_sheets = any(kind == "worksheet" for kind, _ in _relationships(archive, part).values())
    return part if has_sheets and not part.endswith(".bin") else None


def read_xlsx(archive: Archive, workbook: str, progress: Progress, vet: Vet | None) -> list[Sheet]:
    targets = _relationships(archive, workbook)
    parts, never_calculated, epoch = {}, False, EPOCH_1900
    for tag, element in archive.elements(workbook, {"sheet", "calcPr", "workbookPr"}):
        fields = attributes(element)
        if tag == "calcPr":
            never_calculated = fields.get("fullCalcOnLoad") in _TRUE
        elif tag == "workbookPr":
            epoch = EPOCH_1904 if fields.get("date1904") in _TRUE else epoch
        elif targets[fields["id"]][0] == "worksheet":
            parts[targets[fields["id"]][1]] = Sheet(fields["name"], hidden=fields.get("state", "visible") != "visible")
    filled = archive.count_rows(list(parts), b"row>", (b"v>", b"is>"))

    by_type = dict(targets.values())
    reader = _Reader(archive, never_calculated)
    if by_type.get("styles") in archive.sizes:
        reader.read_styles(by_type["styles"], epoch)
    if by_type.get("sharedStrings") in archive.sizes:
        reader.read_strings(by_type["sharedStrings"], part_of(progress, 0, 0.1))
    done, work = 0, sum(archive.sizes[part] for part in parts) or 1
    for part, sheet in parts.items():
        step = part_of(part_of(progress, 0.1, 1), done / work, (done + archive.sizes[part]) / work)
        for count in reader.read_sheet(part, sheet, step):
            if vet and count == ROWS_VETTED:
                vet(sheet, filled[part] - count)
        done += archive.sizes[part]
    return list(parts.values())


@lru_cache(maxsize=MOST_COLUMNS)
def _column(letters: str) -> int:
    column = 0
    for letter in letters:
        column = column * 26 + ord(letter) - ord("A") + 1
    if not 0 < column <= MOST_COLUMNS:
        raise ValueError(f"there is no column {letters}")
    return column - 1


def _position(reference: str) -> Position:
    letters = reference.rstrip("0123456789")
    return max(int(reference[len(letters) :]) - 1, 0), _column(letters)


def _is_struck(properties: Element) -> bool:
    return any(local(item.tag) == "strike" and item.get("val", "1") in _TRUE for item in properties)


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda found: chr(int(found[1], 16)), text) if "_x" in text else text


def _run(element: Element) -> Run:
    font = next((part for part in element if local(part.tag) == "rPr"), None)
    text = _unescaped("".join(part.text or "" for part in element if local(part.tag) == "t"))
    if font is None:
        return Run(text)
    return Run(text, any(part.get("val") == "superscript" for part in font), _is_struck(font))


def _string(item: Element) -> str | list[Run]:
    runs = [_run(child) for child in item if local(child.tag) == "r"]
    return runs or _run(item).text


def _styled(value: Cell | list[Run], style: _Style | None, sheet: Sheet, position: Position) -> Cell:
    """As the cell shows it. What is struck through is noted in the sheet."""
    is_struck = bool(style and style.struck)
    if isinstance(value, list):
        return sheet.text_at(position, value, is_struck) or None
    if is_struck:
        sheet.struck.add(position)
    return style.number.apply(value) if style and style.number and type(value) is float else value


class _Reader:
    def __init__(self, archive: Archive, never_calculated: bool) -> None:
        self._archive, self._never_calculated = archive, never_calculated
        self._budget = Budget()
        self._strings: list[str | list[Run]] = []
        self._styles: dict[str | None, _Style] = {}

    def read_strings(self, part: str, progress: Progress) -> None:
        budget = Budget()
        for _, item in self._archive.elements(part, {"si"}, progress):
            self._strings.append(_string(item))
            budget.spend(0, 3)

    def read_styles(self, part: str, epoch: date) -> None:
        """Keeps only the styles that change what a cell means."""
        codes, struck = dict(_BUILT_IN_FORMATS), []
        for tag, element in self._archive.elements(part, {"numFmts", "fonts", "cellXfs", "cellStyleXfs", "cellStyles"}):
            if tag == "numFmts":
                codes |= {int(item.attrib["numFmtId"]): item.get("formatCode", "") for item in element}
            elif tag == "fonts":
                struck = [_is_struck(font) for font in element]
            elif tag == "cellXfs":
                for index, item in enumerate(element):
                    font = int(item.get("fontId", 0))
                    number = NumberFormat.parse(codes.get(int(item.get("numFmtId", 0)), ""), epoch)
                    if number or any(struck[font : font + 1]):
                        self._styles[str(index)] = _Style(number, any(struck[font : font + 1]))

    def read_sheet(self, part: str, sheet: Sheet, progress: Progress) -> Iterator[int]:
        """Fills the sheet, yielding the number of filled rows so far."""
        merges, row, count = [], -1, 0
        for tag, element in self._archive.elements(part, {"row", "col", "mergeCell"}, progress):
            if tag == "row":
                row = int(element.get("r", row + 2)) - 1
                if cells := self._cells(element, sheet, row):
                    self._budget.add_row(sheet, row, cells)
                    if element.get("hidden") in _TRUE or element.get("ht") == "0":
                        sheet.hidden_rows.add(row)
                    yield (count := count + 1)
            elif tag == "mergeCell":
                first, _, last = element.attrib["ref"].partition(":")
                merges.append((_position(first), _position(last or first)))
            elif element.get("hidden") in _TRUE:
                last_column = min(int(element.attrib["max"]), MOST_COLUMNS)
                sheet.hidden_columns.update(range(max(int(element.attrib["min"]) - 1, 0), last_column))
        self._budget.merge(sheet, merges)

    def _cells(self, element: Element, sheet: Sheet, row: int) -> list[Cell]:
        cells: list[Cell] = []
        column = -1
        for item in element:
            reference = item.get("r")
            column = _column(reference.rstrip("0123456789")) if reference else column + 1
            value: Cell | list[Run]
            if len(item) == 1 and item.get("t", "n") == "n" and (only := item[0]).text and only.tag[-1] == "v":
                value = float(only.text)  # nearly every cell
            elif not len(item) or (value := self._value(item)) is None or value == "":
                continue
            style = self._styles.get(item.get("s"))
            if style or isinstance(value, list):
                value = _styled(value, style, sheet, (row, column))
            if value is None:
                continue
            if column != len(cells):
                if column < len(cells):
                    raise ValueError("cells are out of order")
                cells.extend([None] * (column - len(cells)))
            cells.append(value)
        return cells

    def _value(self, item: Element) -> Cell | list[Run]:
        kind, stored, formula = item.get("t", "n"), None, False
        for child in item:
            tag = local(child.tag)
            if tag == "v":
                stored = child.text or ""
            elif tag == "is":
                return _string(child)
            elif tag == "f":
                formula = True
        # Programs that write formulas without working them out store nothing, or 0 with a flag to recalculate.
        if formula and (stored is None or (not stored and kind != "str") or (stored == "0" and self._never_calculated)):
            return UNCALCULATED
        return self._stored(kind, stored) if stored else None

    def _stored(self, kind: str, stored: str) -> Cell | list[Run]:
        if kind == "n":
            return float(stored)
        if kind == "s":
            return self._strings[int(stored)]
        if kind == "b":
            return stored in _TRUE
        return error_cell(stored) if kind == "e" else date_cell(stored[:10]) if kind == "d" else _unescaped(stored)
