"""The ways in which a user can give a component's rates, and the component that each leads to."""

import math
from collections.abc import Mapping
from typing import Any, Literal

from engine.model import Component, FailHighLow, Rates, Split
from engine.model.notation import format_number
from engine.model.rates import KINDS, tidy
from engine.studies.estimators import rate_from_field_data

Way = Literal["four", "total", "high_low", "field"]
RATE_FIELDS = (*Rates.model_fields, "total", "high", "low")
"""The entries that are rates, in FIT."""
FIELDS_OF_WAY: dict[Way, tuple[str, ...]] = {
    "four": tuple(Rates.model_fields),
    "total": ("total", "dangerous_share", "detected_share"),
    "high_low": ("high", "low", "trip", "detects", *Rates.model_fields),
    "field": ("failures", "hours", "confidence", "dangerous_share", "detected_share"),
}


def entries_of(component: Component) -> dict[str, Any]:
    """What a user would have typed to get this component. Under "high_low" the four rates are the other failures."""
    fit, split = component.fit, component.assumed_split or Split()
    sides = component.fail_high_low or FailHighLow(trip="low", detects="both")
    entries = {"way": "four", "total": tidy(fit.total), "failures": 0, "hours": 1e6, "confidence": 0.7}
    entries |= fit.model_dump() | split.model_dump() | sides.model_dump()
    rest = {kind: tidy(own - assigned) for kind, own, assigned in zip(KINDS, fit.four, sides.rates().four, strict=True)}
    if component.fail_high_low and min(rest.values()) >= 0:
        return entries | rest | {"way": "high_low"}
    if component.assumed_split and all(map(math.isclose, split.of(fit.total).four, fit.four)):
        return entries | {"way": "total"}
    return entries


def with_entries(component: Component, entries: Mapping[str, Any]) -> Component:
    """Rates that were not touched keep their exact values and their marks."""
    way, before = entries["way"], entries_of(component)
    if all(entries[name] == before[name] for name in ("way", *FIELDS_OF_WAY[way])):
        return component
    fit = {name: entries[name] for name in Rates.model_fields}
    changes: dict[str, Any] = {"assumed_split": None, "fail_high_low": None}
    if way == "high_low":
        sides = changes["fail_high_low"] = FailHighLow.checked(
            {name: entries[name] for name in FailHighLow.model_fields}
        )
        Rates.checked(fit)
        fit |= {kind: tidy(fit[kind] + rate) for kind, rate in zip(KINDS, sides.rates().four, strict=True)}
    elif way != "four":
        split = changes["assumed_split"] = Split.checked({name: entries[name] for name in Split.model_fields})
        total = entries["total"]
        if way == "field":
            total = rate_from_field_data(entries["failures"], entries["hours"], entries["confidence"])
            changes["assumption"] = (
                f"The total is from field data: {format_number(entries['failures'])} failures in "
                f"{format_number(entries['hours'])} h, at {format_number(100 * entries['confidence'])} % confidence."
            )
        fit |= dict(zip(KINDS, split.of(total).four, strict=True))
    changed = component.replace(fit=fit, **changes)
    if (
        changed.fit == component.fit and way == "four"
    ):  # naming the same numbers another way does not make them measured
        return component
    return changed.replace(origin=None) if changed.fit != component.fit else changed
