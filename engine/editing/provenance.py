"""Whose figures a component has: its maker's, generic ones, the user's estimate, or only what is asked of a maker."""

import re

from engine.editing.rate_entry import CHANGED_BY_HAND
from engine.model.component import Component, Provenance

FMEDA_TABLE, FARADIP_TABLE, PUBLIC_TABLE = "fmeda_devices.csv", "faradip.csv", "public_rates.csv"
"""The files of the built-in library. A component that was copied from it names one as its origin."""
_HANDBOOK = re.compile(r"\b(faradip|nureg|oreda|nprd|nswc|wsrc|wash-1400|mil-hdbk|generic)\b", re.IGNORECASE)
_BORROWED = re.compile(r" ?Its failure to start, \S+, is that of .*?\]\.")


def provenance_of(component: Component) -> Provenance:
    """What the user has said, or else what follows from how the rates were entered. Typed rates are an estimate."""
    if component.rates_from:
        return component.rates_from
    if CHANGED_BY_HAND in component.assumption or component.field_data:
        return "estimate"
    if component.origin and component.origin.file in (FMEDA_TABLE, FARADIP_TABLE, PUBLIC_TABLE):
        return "maker" if component.manufacturer else "generic"
    if _HANDBOOK.search(component.source) and not component.manufacturer:
        return "generic"
    return "maker" if component.origin else "estimate"


def is_public(component: Component) -> bool:
    """Whether it began as one of the built-in entries from public reports."""
    return component.origin is not None and component.origin.file == PUBLIC_TABLE


def storage_factor_for_devices(component: Component) -> float | None:
    """That of a public entry: 0 where its rate is per running hour, and 1 where it is per calendar hour."""
    return component.environments.storage_factor if is_public(component) and component.environments else None


def with_start_failure(component: Component, chance: float, taken_from: Component | None = None) -> Component:
    """A figure that is taken from another part is recorded as an assumption, until another replaces it."""
    if chance == component.start_failure and not taken_from:
        return component
    assumption = _BORROWED.sub("", component.assumption)
    if taken_from:
        whose = f"'{taken_from.name}' [{taken_from.source or 'no source'}]"
        assumption += f" Its failure to start, {chance:.4g}, is that of {whose}."
    return component.replace(start_failure=chance, assumption=assumption.strip())
