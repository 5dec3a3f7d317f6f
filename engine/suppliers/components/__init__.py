"""Step 4: readings as components, each named by its product and variant, with the conditions that its table states."""

from dataclasses import dataclass, field, replace
from typing import Any

from engine.model import Component, InputError
from engine.model.base import storable_text
from engine.model.errors import Progress, no_progress, watched
from engine.model.project import IdMaker
from engine.sheets.grid import Position
from engine.suppliers.choices import Choices, Key
from engine.suppliers.components.devices import devices_of
from engine.suppliers.components.machinery import basis_of, from_machinery
from engine.suppliers.components.making import Lacking, Making
from engine.suppliers.components.names import Named, namesakes
from engine.suppliers.components.rates import from_rates, from_total
from engine.suppliers.reading import Entry, Reading
from engine.suppliers.remarks import Refusal, Remark, error, warning
from engine.suppliers.vocabulary import KIND_MEANINGS

_MOST_ASSUMPTIONS = 20
_LONGEST_TEXT = 10_000
_ONLY_A_TOTAL = "no safe or dangerous rate is given. A total alone can be split by assumed shares (--split-totals)"


@dataclass(slots=True)
class Offer:
    """What an entry comes to."""

    table: Key
    key: Key
    name: str
    is_ticked: bool
    component: Component | None = None
    lacks: str = ""
    """What it would need to give rates, where that is why it has no component."""
    asks: tuple[str, ...] = ()
    """The fields of `Choices` that its rates depend on."""
    remarks: list[Remark] = field(default_factory=list)
    entry: Entry | None = None
    """None for a row of our own workbook."""

    @property
    def line(self) -> Position | None:
        return self.entry.line if self.entry else (self.key[1][0], -1)


def make_components(
    readings: list[Reading], file_name: str, choices: Choices, progress: Progress = no_progress, product: str = ""
) -> list[Offer]:
    """One offer for each entry that is a device, in the order of the file. `product` is what the file is about."""
    file_name = storable_text(file_name)
    devices, ids, offers = devices_of(readings, file_name, product), IdMaker(), dict[Named, Offer]()
    for each in watched(devices, len(devices), progress):
        reading, entry = each.reading, each.entry
        key = reading.sheet, entry.key
        each.name = storable_text(choices.names.get(key) or each.name)
        offers[each] = Offer(reading.key, key, each.name, choices.wants(reading.key, key, entry.line), entry=entry)
        place = reading.places.origin(entry.position).items()
        origin = {"file": file_name} | {name: storable_text(at) if isinstance(at, str) else at for name, at in place}
        own = replace(choices, mtbf_years=choices.mtbfs[key]) if key in choices.mtbfs else choices
        fields = {"id": ids.make(each.name), "name": each.name, "origin": origin}
        _fill(offers[each], Making(entry, reading.places), own, fields)
    for alike in namesakes([each for each, offer in offers.items() if offer.is_ticked and offer.component]):
        for each in alike:
            offers[each].remarks.append(
                warning(f"{len(alike)} components are named '{each.name}'", each.entry.position)
            )
    return list(offers.values())


def _fill(offer: Offer, making: Making, choices: Choices, fields: dict[str, Any]) -> None:
    entry, offer.remarks = making.entry, making.remarks
    if any(remark.level == "error" for remark in making.remarks):
        return
    try:
        fields |= _rate_fields(making, choices) | _other_fields(making)
        offer.component = Component.checked(fields)
    except Lacking as lacking:
        offer.lacks = lacking.cause
        making.remarks.append(warning(f"'{offer.name}' {lacking.cause}", lacking.position, lacking.cause))
    except Refusal as refusal:
        faults = (figure.fault for name, figure in entry.figures.items() if name in KIND_MEANINGS and figure.fault)
        offer.remarks = [refusal.remark, *faults]
    except InputError as invalid:
        offer.remarks = [error(invalid.cause, entry.key)]
    offer.asks = making.asks


def _rate_fields(making: Making, choices: Choices) -> dict[str, Any]:
    """Stated λ values come first."""
    entry = making.entry
    if entry.lacks:
        raise Lacking(entry.lacks, entry.key)
    stated = [figure for name, figure in entry.figures.items() if name in KIND_MEANINGS]
    if any(not figure.is_dash for figure in stated):
        return from_rates(making, choices)
    basis, has_total = basis_of(entry), not {"total", "rate"}.isdisjoint(entry.figures)
    sums_others = has_total and basis == "pfh" and not KIND_MEANINGS.isdisjoint(entry.empty)
    if basis and not sums_others:
        return from_machinery(making, basis, choices)
    if has_total and choices.split:
        return from_total(making, choices.split)
    raise Lacking(f"was left out: {_ONLY_A_TOTAL}" if has_total else "has no rates, so it was left out", entry.key)


def _other_fields(making: Making) -> dict[str, Any]:
    entry = making.entry
    fields: dict[str, Any] = {name: storable_text(text[:_LONGEST_TEXT]) for name, text in entry.details.items()}
    if life := entry.figures.get("useful_life"):
        if life.fault:
            making.doubt(life.position, f"{life.fault.cause}; the useful life was not kept", kind="life")
        elif life.value:
            fields["useful_life_years"] = life.value
    if making.assumptions:
        fields["assumption"] = storable_text(" ".join(list(making.assumptions)[:_MOST_ASSUMPTIONS]))
    return fields | {"group": storable_text(entry.group)} if entry.group else fields
