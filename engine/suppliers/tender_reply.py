"""A tender sheet that a supplier has filled in. Its rates are read as on any sheet, and our own columns by name."""

import re
from dataclasses import dataclass, replace
from pathlib import PurePath
from typing import Any

from engine.model import InputError
from engine.model.base import storable_text
from engine.sheets.grid import Position, Sheet, text_of
from engine.storage.component_columns import ASKED_FOR_HEADER, TEMPLATE_HEADERS, TENDER_HEADERS
from engine.suppliers.choices import Choices
from engine.suppliers.components import Offer
from engine.suppliers.numbers import read_number
from engine.suppliers.remarks import Refusal, error, warning
from engine.suppliers.source import Spreadsheet
from engine.wording.tender import TENDER_TITLE

ONLY_LIMITS = (
    "this is a tender, whose figures are limits and not data. Import a supplier's filled-in copy of its workbook"
)
_PATHS = {header.casefold(): path for header, path in (TENDER_HEADERS | TEMPLATE_HEADERS).items()}
_TAKEN_OUT = ("offered_for", "start_failure", "cost")
"""The importer must not take these for rates or names."""
_STOP_NOTHING = ("fit.no_effect", "fit.annunciation")
"""A supplier may leave these columns empty, and nothing is then assumed."""
_CURRENCY = re.compile(r"[€$£¥]|\b(?:[A-Z]{3}|Ft|kr)\b|(?<=\d)[.,]-+")
_MOST_ROWS_ABOVE = 20


def _header_of(sheet: Sheet) -> tuple[int, dict[str, int]]:
    """The row of our headers, and the column of each by its field. There are none unless it is a reply."""
    for row, cells in enumerate(sheet.rows[:_MOST_ROWS_ABOVE]):
        texts = [text_of(cell).strip().casefold() for cell in cells]
        columns = {_PATHS[text]: at for at, text in enumerate(texts) if text in _PATHS}
        if "offered_for" in columns or columns.keys() >= {"start_failure", "cost", "fit.du"}:
            return row, columns
    return 0, {}


def _is_our_own_page(sheet: Sheet) -> bool:
    return any(TENDER_TITLE in text_of(cell) for cells in sheet.rows[:_MOST_ROWS_ABOVE] for cell in cells[:3])


@dataclass(frozen=True)
class TenderReply(Spreadsheet):
    @staticmethod
    def is_among(sheets: list[Sheet]) -> bool:
        return any(_header_of(sheet)[1] or _is_our_own_page(sheet) for sheet in sheets)

    def chosen_sheets(self, choices: Choices) -> dict[int, Sheet]:
        sheets = super().chosen_sheets(choices).items()
        return {number: _as_any_sheet(sheet) for number, sheet in sheets if not _is_our_own_page(sheet)}

    def why_nothing(self) -> str:
        return ONLY_LIMITS

    def complete(self, offers: list[Offer], choices: Choices) -> None:
        sheets = {number: self.mended_sheet(number, choices) for number in {offer.key[0] for offer in offers}}
        for offer in offers:
            sheet = sheets[offer.key[0]]
            if (columns := _header_of(sheet)[1]) and offer.component and offer.line and (row := offer.line[0]) >= 0:
                places = {path: (row, column) for path, column in columns.items()}
                try:
                    self._complete(offer, sheet, places, offer.key in choices.names)
                except Refusal as refusal:
                    offer.component, offer.remarks = None, [refusal.remark]

    def _complete(self, offer: Offer, sheet: Sheet, places: dict[str, Position], is_renamed: bool) -> None:
        assert offer.component
        texts = {path: storable_text(text_of(sheet.cell(*at))).strip() for path, at in places.items()}
        asked = _asked_for(sheet, places["offered_for"]) if "offered_for" in places else ""
        fields: dict[str, Any] = {"offered_for": asked}
        if asked and not texts["offered_for"]:
            offer.remarks.append(
                warning(f"no part is named, so it is taken as an offer for '{asked}'", places["offered_for"])
            )
        if asked and not is_renamed and texts.get("name", "").casefold() in ("", asked.casefold()):
            whose = offer.component.manufacturer or PurePath(self.name).stem or "offer"
            fields["name"] = offer.name = storable_text(f"{asked} ({whose})")
        for path in (path for path in ("start_failure", "cost") if texts.get(path)):
            fields[path] = _number(sheet, places[path], is_price=path == "cost")
        if currency := re.search(r"[^\d\s.,'’-]+", texts.get("cost", "")):
            offer.remarks.append(
                warning(f"the price is in {currency[0]}: check that the project's are too", places["cost"])
            )
        try:
            offer.component = offer.component.replace(**fields)
        except InputError as invalid:
            offer.component, offer.remarks = None, [error(invalid.cause, places.get(invalid.place, offer.key[1]))]


def _asked_for(sheet: Sheet, position: Position) -> str:
    """The part that is named in this cell, or else in the nearest one above it."""
    above = (text_of(sheet.cell(row, position[1])).split() for row in range(position[0], -1, -1))
    asked = storable_text(" ".join(next(filter(None, above))))
    return "" if asked.casefold() == ASKED_FOR_HEADER.casefold() else asked


def _number(sheet: Sheet, position: Position, *, is_price: bool) -> float:
    cell = sheet.cell(*position)
    if is_price and isinstance(cell, float):
        return float(cell)
    try:
        numeral = read_number(_CURRENCY.sub("", cell).strip() if is_price and isinstance(cell, str) else cell)
    except InputError as invalid:
        raise Refusal(f"{invalid.cause}. Type a plain number, or clear the cell", position) from None
    if numeral.doubt or numeral.unit or ">" in numeral.bound or "≥" in numeral.bound:
        raise Refusal(
            f"'{text_of(cell).strip()}' can be read in more than one way. Type it as a plain number", position
        )
    return numeral.value


def _as_any_sheet(sheet: Sheet) -> Sheet:
    """Without our own columns and the rows that are not answered. A product with no name has the part's."""
    header, columns = _header_of(sheet)
    if not columns:
        return sheet
    plain, ours = replace(sheet, rows=list(sheet.rows)), [columns[path] for path in _TAKEN_OUT if path in columns]
    for column in (columns[path] for path in _STOP_NOTHING if path in columns):
        if all(sheet.cell(row, column) is None for row in range(header + 1, len(sheet.rows))):
            ours.append(column)
    for row in range(header, len(sheet.rows)):
        for column in (column for column in ours if sheet.cell(row, column) is not None):
            plain.put((row, column), None)
        if plain.rows[row] and columns.keys() >= {"name", "offered_for"} and plain.cell(row, columns["name"]) is None:
            plain.put((row, columns["name"]), sheet.cell(row, columns["offered_for"]))
    return plain
