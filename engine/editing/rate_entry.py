"""The ways in which a user can give a component's rates, and the component that each leads to."""

import math
from collections.abc import Mapping
from typing import Any, Literal

from engine.editing.estimators import rate_from_field_data
from engine.model import Component, FailHighLow, FieldData, Machinery, Rates, Split
from engine.model.base import Record
from engine.model.machinery import BASES, Basis
from engine.model.rates import KINDS, tidy

Way = Literal["four", "total", "high_low", "field"] | Basis
RATE_FIELDS = (*Rates.model_fields, "total", "high", "low")
"""The entries that are rates, in FIT."""
_WITH_A_LIFE = ("dc", "rdf", "sff", "sil", "two_channels")
FIELDS_OF_WAY: dict[Way, tuple[str, ...]] = {
    "four": tuple(Rates.model_fields),
    "total": ("total", *Split.model_fields),
    "high_low": (*FailHighLow.model_fields, *Rates.model_fields),
    "field": (*FieldData.model_fields, *Split.model_fields),
    "mttfd_years": ("mttfd_years", "mtbf_years", *_WITH_A_LIFE),
    "mttf_years": ("mttf_years", *_WITH_A_LIFE),
    "b10d": ("b10d", "operations_per_hour", "mtbf_years", *_WITH_A_LIFE),
    "b10": ("b10", "operations_per_hour", "mtbf_years", *_WITH_A_LIFE),
    "pfh": ("pfh", "mtbf_years", "sil"),
}
_MACHINERY_FIELDS = {"rdf" if name == "dangerous_share" else name: name for name in Machinery.model_fields}
"""By the names of their entries. A maker's dangerous share is not the assumed one of a split."""
_OF_THE_USE = {"trip", "detects", "operations_per_hour", *Split.model_fields}
"""Changing one of these leaves the source's own numbers as they were."""
_NO_FIELD_DATA = {"failures": None, "hours": None, "confidence": FieldData.model_fields["confidence"].default}
CHANGED_BY_HAND = "The rates were changed by hand, and are no longer the source's."


def _other_failures(component: Component) -> dict[str, float] | None:
    """The four rates without fail high and fail low, if those are part of them."""
    if not component.fail_high_low:
        return None
    pairs = zip(KINDS, component.fit.four, component.fail_high_low.rates().four, strict=True)
    rest: dict[str, float] = {kind: tidy(own - assigned) for kind, own, assigned in pairs}
    return rest if min(rest.values()) >= 0 else None


def way_of(component: Component) -> Way:
    """The way in which its rates were given."""
    fit, split = component.fit, component.assumed_split
    if component.machinery and all(map(math.isclose, component.machinery.rates().four, fit.four)):
        return component.machinery.basis
    if split and all(map(math.isclose, split.of(fit.total).four, fit.four)):
        return "field" if component.field_data else "total"
    return "high_low" if _other_failures(component) else "four"


def entries_of(component: Component, way: Way) -> dict[str, Any]:
    """What each field starts with. Every way starts from the component, so looking at one changes no other."""
    entries = {"total": tidy(component.fit.total), **component.fit.model_dump()}
    entries |= (component.assumed_split or Split()).model_dump()
    entries |= component.field_data.model_dump() if component.field_data else _NO_FIELD_DATA
    rest = _other_failures(component)
    sides = component.fail_high_low if rest and component.fail_high_low else FailHighLow(trip="low", detects="both")
    entries |= sides.model_dump() | (rest if rest and way == "high_low" else {})
    entries |= {entry: getattr(component.machinery, name, None) for entry, name in _MACHINERY_FIELDS.items()}
    entries["two_channels"] = bool(entries["two_channels"])
    return {name: entries[name] for name in FIELDS_OF_WAY[way]}


def missing_entries(way: Way, entries: Mapping[str, Any]) -> list[str]:
    """Those that must still be filled in. Evidence starts empty, since any default would look right."""
    needed = (way, "mtbf_years" if way == "pfh" else "operations_per_hour") if way in BASES else ("failures", "hours")
    return [name for name in needed if name in entries and entries[name] is None]


def check_entry(name: str, value: object) -> None:
    """Refuses a figure that is out of its range, while others are still missing."""
    if name in FieldData.model_fields:
        FieldData.checked({"failures": 0, "hours": 1} | {name: value})
    elif name in Split.model_fields:
        Split.checked({name: value})
    else:
        Machinery.checked({"mttfd_years": 1e9, "operations_per_hour": 1} | {_MACHINERY_FIELDS[name]: value})


def _machinery(component: Component, way: Way, entries: Mapping[str, Any]) -> Machinery:
    """The stated figures that this way does not show are kept while the way stays the same."""
    kept = component.machinery.model_dump() if component.machinery and way == way_of(component) else {}
    return Machinery.checked(kept | {_MACHINERY_FIELDS[name]: value for name, value in entries.items()})


def with_entries(component: Component, way: Way, entries: Mapping[str, Any]) -> Component:
    """Rates that were not touched keep their exact values and their marks."""
    untouched = entries == entries_of(component, way)
    if untouched and way in (way_of(component), "four", "high_low"):
        return component

    def typed(model: type[Record]) -> Any:
        return model.checked({name: entries[name] for name in model.model_fields})

    fit = component.fit.model_dump()
    changes: dict[str, Any] = dict.fromkeys(("assumed_split", "fail_high_low", "field_data", "machinery"))
    if way in ("four", "high_low"):
        fit = typed(Rates).model_dump()
    if way == "high_low":
        sides = changes["fail_high_low"] = typed(FailHighLow)
        fit |= {kind: tidy(fit[kind] + rate) for kind, rate in zip(KINDS, sides.rates().four, strict=True)}
    elif way in BASES:
        changes["machinery"] = _machinery(component, way, entries)
        fit |= dict(zip(KINDS, changes["machinery"].rates().four, strict=True))
    elif way != "four":
        seen = changes["field_data"] = typed(FieldData) if way == "field" else None
        total = rate_from_field_data(seen.failures, seen.hours, seen.confidence) if seen else entries["total"]
        changes["assumed_split"] = typed(Split)
        fit |= dict(zip(KINDS, changes["assumed_split"].of(total).four, strict=True))

    stated = set(FIELDS_OF_WAY[way]) - _OF_THE_USE
    retyped = way != way_of(component) or any(entries[name] != entries_of(component, way)[name] for name in stated)
    had_a_basis = component.origin or ((component.assumed_split or component.machinery) and way == "four")
    if retyped and had_a_basis and CHANGED_BY_HAND not in component.assumption:
        changes["assumption"] = f"{component.assumption} {CHANGED_BY_HAND}".strip()
    return component.replace(fit=fit, **changes)
