"""A component's likely symbol and role, from its name. Neither enters the MSIL figure, and users can change both."""

import itertools
import re
from collections.abc import Mapping
from functools import lru_cache

from engine.model.chain import Role, Stage
from engine.model.component import Component, Symbol

_BY_NAME: tuple[tuple[str, Symbol, Role], ...] = (
    ("power supply|power source|psu|generator|netzteil|tápegység", "supply", "supply"),
    ("input (module|circuit|card)|eingangs(modul|baugruppe|karte)|bemeneti", "io", "input"),
    ("output (module|circuit|card)|ausgangs(modul|baugruppe|karte)|kimeneti", "io", "output"),
    ("microwave|radio|antenna|wlan", "radio", "logic"),
    (r"\bplc\b|\bcpu\b|(micro|logic |safety )controller|processor|\bsps\b", "plc", "logic"),
    ("valve|positioner|shutdown|ventil|szelep", "valve", "actuator"),
    ("cylinder|zylinder|henger", "cylinder", "actuator"),
    ("pump|compressor|power pack|szivattyú", "pump", "actuator"),
    ("motor", "motor", "actuator"),
    ("relay|contactor|relais|relé", "switch", "actuator"),
    ("switch|button|schalter|kapcsoló", "switch", "sensor"),
    ("transmitter|sensor|converter|umformer|távadó|érzékelő", "sensor", "sensor"),
)
_PASSIVE = re.compile(r"cable|connect|hose|pipe|filter|fuse|kabel|schlauch|kábel|tömlő", re.IGNORECASE)
_BY_ROLE: dict[Role, Symbol] = {
    "sensor": "sensor",
    "input": "io",
    "logic": "plc",
    "output": "io",
    "actuator": "generic",
    "supply": "supply",
}


def _by_name(component: Component) -> tuple[Symbol, Role] | None:
    """The name comes first, then the group and the notes."""
    return _by_words(component.name, component.group, component.notes[:80])


@lru_cache(maxsize=4096)
def _by_words(*texts: str) -> tuple[Symbol, Role] | None:
    found = ((symbol, role) for text in texts for pattern, symbol, role in _BY_NAME if re.search(pattern, text.lower()))
    return next(found, None)


def role_of(component: Component) -> Role | None:
    """None where nothing tells."""
    guess = _by_name(component)
    if component.symbol and not (guess and guess[0] == component.symbol):
        return next((role for _, symbol, role in reversed(_BY_NAME) if symbol == component.symbol), None)
    return guess[1] if guess else next((role for role in _BY_ROLE if role == component.group), None)


def symbol_of(component: Component, role: Role | None = None) -> Symbol:
    guess = _by_name(component)
    return component.symbol or (guess[0] if guess else _BY_ROLE[role] if role else "generic")


def kind_of_part(component: Component) -> str:
    """The same for parts that could do each other's job, as a switch and a transmitter can. Empty if nothing tells."""
    role, symbol = role_of(component), symbol_of(component)
    if role in ("sensor", "input", "output"):
        return role
    return symbol if symbol != "generic" else "passive" if _PASSIVE.search(component.name) else ""


def unlike_parts(stage: Stage, components: Mapping[str, Component]) -> tuple[str, str] | None:
    """The names of a part from each of two channels that have no kind of part in common, as far as names tell."""
    channels = [{kind_of_part(part := components[d.component]): part.name for d in c} for c in stage.channels if c]
    pairs = (
        pair
        for pair in itertools.combinations([c for c in channels if "" not in c], 2)
        if not pair[0].keys() & pair[1].keys()
    )
    return next(((next(iter(first.values())), next(iter(second.values()))) for first, second in pairs), None)
