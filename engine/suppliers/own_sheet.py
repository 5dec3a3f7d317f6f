"""An exported library, or the components of an exported project. They import by their exact headers, with no loss."""

from collections.abc import Iterator
from typing import Any

from engine.model import Component, InputError
from engine.model.project import IdMaker
from engine.model.rates import KINDS
from engine.sheets.grid import Cell, Position, Sheet, Unreadable, text_of
from engine.storage.component_columns import DETAIL_HEADERS, TEMPLATE_HEADERS, is_numeric_field, nested
from engine.suppliers.choices import Choices
from engine.suppliers.components import Offer
from engine.suppliers.numbers import read_number
from engine.suppliers.places import Places
from engine.suppliers.reading import Outline, Reading
from engine.suppliers.remarks import Refusal
from engine.suppliers.words import is_one_of

_PATHS = {header.casefold(): path for header, path in (TEMPLATE_HEADERS | DETAIL_HEADERS).items()}
_REQUIRED = ("name", *(f"fit.{kind}" for kind in KINDS))
_FLAGS = ("machinery.two_channels", "revised.assumed")
_MOST_ROWS_ABOVE = 20


def own_components(sheets: dict[int, Sheet], choices: Choices) -> tuple[list[Reading], list[Offer]]:
    """Of those sheets that are ours, by their numbers."""
    readings, offers = [], []
    for number, own in ((number, own) for number, sheet in sheets.items() if (own := _OwnSheet(sheet)).is_ours):
        rows = dict(own.rows())
        outline = own.outline([row for row, _ in rows])
        readings.append(table := Reading((own.header, 0), "rows", [], number, Places(own.sheet.name), outline=outline))
        for position, found in rows.items():
            key = number, position
            name = choices.names.get(key) or text_of(own.sheet.cell(*position))
            offers.append(offer := Offer(table.key, key, name, choices.wants(table.key, key, (position[0], -1))))
            if isinstance(found, Refusal):
                offer.remarks.append(found.remark)
            else:
                offer.component = found if name == found.name else found.replace(name=name)
    return readings, offers


class _OwnSheet:
    """Columns may have been moved or added, and rows put above the headers."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        found = [
            {_PATHS[key]: at for at, cell in enumerate(cells) if (key := text_of(cell).strip().casefold()) in _PATHS}
            for cells in sheet.rows[:_MOST_ROWS_ABOVE]
        ] or [{}]
        self.header = max(range(len(found)), key=lambda row: len(found[row]))
        self.columns = found[self.header]
        """By the path of each field."""

    @property
    def is_ours(self) -> bool:
        return {"id", "library_id", *_REQUIRED} <= self.columns.keys()

    def outline(self, records: list[int]) -> Outline:
        shown = ((path, at) for path, at in self.columns.items() if path.startswith(("fit.", "name")))
        meanings = {at: path.removeprefix("fit.") for path, at in shown}
        labels = {(self.header, column): meaning for column, meaning in meanings.items()}
        extent = range(self.header, len(self.sheet.rows)), range(max(self.columns.values()) + 1)
        return Outline(False, self.header, *extent, meanings, records, labels, {})

    def rows(self) -> Iterator[tuple[Position, Component | Refusal]]:
        """What each filled row comes to, by the cell of its name."""
        ids = IdMaker()
        for row in range(self.header + 1, len(self.sheet.rows)):
            if any(self.sheet.cell(row, column) is not None for column in self.columns.values()):
                try:
                    yield (row, self.columns["name"]), self._component(row, ids)
                except Refusal as refusal:
                    yield (row, self.columns["name"]), refusal

    def _component(self, row: int, ids: IdMaker) -> Component:
        values = {}
        for path, column in self.columns.items():
            if (cell := self.sheet.cell(row, column)) is not None:
                values[path] = _value(path, cell, (row, column))
            elif path in _REQUIRED:
                raise Refusal(
                    "the name is empty" if path == "name" else "the rate is empty; type 0 if it is 0", (row, column)
                )
        if "id" not in values:
            values["id"] = ids.make(values["name"])
        elif not ids.claim(values["id"]):
            raise Refusal(f"the id '{values['id']}' is used twice", (row, self.columns["id"]))
        try:
            return Component.checked(nested(values))
        except InputError as error:
            columns = (column for path, column in self.columns.items() if path.startswith(error.place))
            raise Refusal(error.cause, (row, next(columns, self.columns["name"]))) from None


def _value(path: str, cell: Cell, position: Position) -> Any:
    text = text_of(cell)
    if path in _FLAGS:
        if not (is_one_of(text, "yes") or is_one_of(text, "no")):
            raise Refusal(f"must be TRUE or FALSE, not '{text}'", position)
        return is_one_of(text, "yes")
    if not is_numeric_field(path) and not (isinstance(cell, Unreadable) and text.startswith(("=", "#"))):
        return text.strip().upper() if path == "device_type" else text
    try:
        numeral = read_number(cell)
    except InputError as error:
        raise Refusal(error.cause, position) from None
    if numeral.doubt or numeral.bound or numeral.unit:
        raise Refusal(f"'{text.strip()}' is text; type it as a plain number", position)
    if numeral.value < 0:
        raise Refusal(f"{text.strip()} is negative", position)
    return numeral.value
