"""Readings as components, each named by its product and variant, with the conditions that its table states."""

from dataclasses import dataclass, field, replace
from typing import Any

from engine.model import Component, InputError
from engine.model.base import storable_text
from engine.model.errors import Progress, no_progress, watched
from engine.model.limits import HOURS_PER_YEAR
from engine.model.project import IdMaker
from engine.model.rates import FIT, tidy
from engine.sheets.grid import Position
from engine.suppliers.choices import Choices, Key
from engine.suppliers.components.devices import devices_of
from engine.suppliers.components.draft import Draft, Lacking
from engine.suppliers.components.machinery import basis_of, from_machinery
from engine.suppliers.components.names import Named, namesakes
from engine.suppliers.components.rates import from_rates, from_total
from engine.suppliers.reading import Entry, Reading
from engine.suppliers.remarks import Refusal, Remark, error, warning
from engine.suppliers.vocabulary import KIND_MEANINGS
from engine.wording.notation import format_number

_MOST_ASSUMPTIONS = 20
_LONGEST_TEXT = 10_000
_SHORTEST_MTTFD_YEARS = 3
_PLAUSIBLE_FIT = (1e-4, 1e7)
"""The least for any rate but 0, and the most for a whole device."""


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
    held_back: str = ""
    """Why its component is imported only once the user confirms it."""

    @property
    def line(self) -> Position | None:
        return self.entry.line if self.entry else (self.key[1][0], -1)

    def is_wanted(self, choices: Choices) -> bool:
        """What `is_ticked` will be under other choices."""
        return choices.wants(self.table, self.key, self.line) and (not self.held_back or self.key in choices.confirmed)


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
        own = replace(choices, mtbf_years=choices.mtbfs[key]) if key in choices.mtbfs else choices
        fields = {"id": ids.make(each.name), "name": each.name, "origin": _origin(file_name, reading, entry)}
        _fill(offers[each], Draft(entry, reading.places), own, fields)
    for alike in namesakes([each for each, offer in offers.items() if offer.is_ticked and offer.component]):
        for each in alike:
            cause = f"{len(alike)} components are named '{each.name}'"
            offers[each].remarks.append(warning(cause, each.entry.position))
    return list(offers.values())


def _origin(file_name: str, reading: Reading, entry: Entry) -> dict[str, str | int]:
    found = (figure.words for figure in entry.figures.values() if figure.label and not figure.fault)
    place = reading.places.origin(entry.position, found)
    if entry.citations:
        place["table"] = "; ".join(filter(None, (str(place.get("table", "")), *entry.citations)))
    return {"file": file_name} | {name: storable_text(at) if isinstance(at, str) else at for name, at in place.items()}


def _fill(offer: Offer, draft: Draft, choices: Choices, fields: dict[str, Any]) -> None:
    entry, offer.remarks = draft.entry, draft.remarks
    if any(remark.level == "error" for remark in draft.remarks):
        return
    try:
        fields |= _rate_fields(draft, choices) | _other_fields(draft)
        offer.component = Component.checked(fields)
    except Lacking as lacking:
        offer.lacks = lacking.cause
        draft.remarks.append(warning(f"'{offer.name}' {lacking.cause}", lacking.position, lacking.cause))
    except Refusal as refusal:
        faults = (figure.fault for name, figure in entry.figures.items() if name in KIND_MEANINGS and figure.fault)
        offer.remarks = [refusal.remark, *faults]
    except InputError as invalid:
        offer.remarks = [error(invalid.cause, entry.key)]
    offer.asks = draft.asks
    _hold_back(offer, entry, choices)


def _hold_back(offer: Offer, entry: Entry, choices: Choices) -> None:
    """What is held back can raise no error or question until it is confirmed."""
    implausible = _implausible(offer.component) if offer.component else ""
    if choices.accept_implausible and implausible:
        offer.remarks.append(warning(f"{implausible}; it was accepted as it is", entry.key, "implausible"))
    elif implausible:
        offer.held_back = f"{implausible}. Check its unit and decimal mark, and confirm it (--accept-implausible)"
    offer.held_back = entry.held_back or offer.held_back
    if offer.held_back and offer.key in choices.confirmed:
        offer.remarks.append(warning(f"confirmed, though {entry.held_back or implausible}", entry.key))
    elif offer.held_back:
        offer.is_ticked = False


def _implausible(component: Component) -> str:
    """What is implausible about its figures, if anything."""
    figures, rates = component.machinery, component.fit
    is_a_time = figures and figures.basis in ("mttfd_years", "mttf_years")
    if (
        figures
        and is_a_time
        and (years := tidy(1 / (HOURS_PER_YEAR * FIT * figures.channel_fit))) < _SHORTEST_MTTFD_YEARS
    ):
        return f"an MTTFd of {format_number(years)} years is implausibly short"
    if (least := min(filter(None, rates.four), default=1)) < _PLAUSIBLE_FIT[0]:
        return f"a rate of {format_number(least)} FIT is implausibly low"
    return f"a total of {format_number(rates.total)} FIT is implausibly high" if rates.total > _PLAUSIBLE_FIT[1] else ""


def _rate_fields(draft: Draft, choices: Choices) -> dict[str, Any]:
    """Stated λ values come first."""
    entry = draft.entry
    if entry.lacks:
        raise Lacking(entry.lacks, entry.key)
    if any(not figure.is_dash for name, figure in entry.figures.items() if name in KIND_MEANINGS):
        return from_rates(draft, choices)
    basis, total = basis_of(entry), next((name for name in ("total", "rate", "mtbf") if name in entry.figures), None)
    sums_others = total in ("total", "rate") and basis == "pfh" and not KIND_MEANINGS.isdisjoint(entry.empty)
    if basis and not sums_others:
        return from_machinery(draft, basis, choices)
    if total:
        return from_total(draft, total, choices.split)
    raise Lacking("has no rates, so it was left out", entry.key)


def _other_fields(draft: Draft) -> dict[str, Any]:
    entry = draft.entry
    texts = entry.details | {"conditions": "\n".join((*draft.conditions, entry.details.get("conditions", ""))).strip()}
    fields: dict[str, Any] = {name: storable_text(text[:_LONGEST_TEXT]) for name, text in texts.items() if text}
    if life := entry.figures.get("useful_life"):
        if life.fault:
            draft.doubt(life.position, f"{life.fault.cause}; the useful life was not kept", kind="life")
        elif life.value:
            fields["useful_life_years"] = life.value
    if draft.assumptions:
        fields["assumption"] = storable_text(" ".join(list(draft.assumptions)[:_MOST_ASSUMPTIONS]))
    return fields | {"group": storable_text(entry.group)} if entry.group else fields
