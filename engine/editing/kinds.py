"""What kind of part a name stands for, and the search that knows each kind's other names. No figure depends on it."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import NamedTuple, TypeVar

from engine.model.component import Component

_Item = TypeVar("_Item")

_KINDS = {
    "Sensors": (
        "pressure transmitter, pressure sensor, pressure transducer, drucktransmitter, nyomastavado | pt",
        "level transmitter, level sensor | lt",
        "flow transmitter, flow sensor, flow meter, flowmeter | ft",
        "temperature transmitter, temperature sensor, thermometer, thermocouple | tt rtd pt100",
        "speed sensor, encoder, tachometer | prox proximity",
        "converter, conditioner, isolator, barrier | amplifier",
        "sensor, transmitter, transducer, umformer, tavado, erzekelo",
    ),
    "Switches": (
        "pressure switch, druckschalter",
        "level switch, float switch",
        "temperature switch, thermostat",
        "limit switch, position switch, proximity switch, proximity sensor, inductive sensor, prox | end stop",
        "manual switch, push button, pushbutton, toggle switch, rotary switch, emergency stop | e-stop estop",
        "switch, schalter, kapcsolo",
        "relay, relais, rele",
        "contactor, schutz | starter",
    ),
    "Electronics": (
        "plc, cpu, sps, controller, microcontroller, logic module, logic solver | processor",
        "input module, input circuit, input card, eingangsmodul | io i/o di ai",
        "output module, output circuit, output card, ausgangsmodul | io i/o do ao",
        "radio, antenna, microwave, transmitter/receiver | wireless remote",
    ),
    "Valves": (
        "solenoid valve, directional valve, magnetventil, wegeventil, magnesszelep | sov dcv spool",
        "hydraulically operated valve, motor-operated valve, air-operated valve | hov mov aov actuated",
        "control valve, proportional valve, servo valve | fcv throttle",
        "check valve, non-return valve, ruckschlagventil | nrv",
        "relief valve, safety valve | prv psv pressure",
        "manual valve, ball valve, butterfly valve, hand valve, lever valve | isolating shut-off",
        "positioner, shutdown module",
        "valve, ventil, szelep",
    ),
    "Pumps": (
        "centrifugal pump, kreiselpumpe",
        "positive-displacement pump, gear pump, piston pump, vane pump, hydraulic pump | hpu",
        "power pack, power unit, hpu, hydraulikaggregat | powerpack hydraulic pump",
        "pump, pumpe, szivattyu",
        "compressor, kompressor",
    ),
    "Drives": (
        "electric motor, elektromotor, villanymotor | drive",
        "motor",
        "fan, blower | cooling",
        "hydraulic cylinder, hydraulikzylinder | ram jack actuator",
        "cylinder, zylinder, henger | ram actuator",
    ),
    "Power": (
        "generator, genset, power source, aggregat | diesel engine edg",
        "power supply, psu, netzteil, tapegyseg | 12v 24v 48v dc",
        "battery, batterie, akkumulator | 12v 24v 48v dc ups",
        "battery charger, rectifier | psu power supply 12v 24v 48v dc",
        "inverter | ups vfd",
        "transformer, trafo | 230v 400v",
        "circuit breaker, breaker | mcb mccb",
        "transfer switch, changeover switch | ats",
        "fuse, sicherung",
        "busbar, control centre, switchboard | mcc",
        "cable connection, cable termination, connector, terminal | plug wiring",
        "cable, kabel | wire wiring",
    ),
    "Pipework": (
        "hose, schlauch, tomlo | hydraulic flexible line",
        "hydraulic connection, joint, fitting, coupling | flange union",
        "pipe, tube, rohr | line",
        "filter, strainer, screen, trash rack, szuro",
        "tank, reservoir, vessel",
        "accumulator",
        "heat exchanger, cooler",
    ),
}
"""By group, one kind to a line: the phrases that name it, and after the bar more words that a search finds it by.

Parts of one kind are shown side by side. A last line that is only "valve" or "sensor" catches what is left.
"""
GROUPS = (*_KINDS, "Other")


class Kind(NamedTuple):
    order: int
    group: str
    phrases: tuple[str, ...]
    words: frozenset[str]


def _kind(order: int, group: str, line: str) -> Kind:
    phrases = tuple(line.partition(" | ")[0].split(", "))
    return Kind(order, group, phrases, frozenset(re.split("[ ,|]+", line)))


def _pattern(kinds: Iterable[Kind]) -> re.Pattern[str]:
    """Finds their phrases as whole words or plurals, the longest first."""
    phrases = sorted((phrase for kind in kinds for phrase in kind.phrases), key=len, reverse=True)
    return re.compile(rf"\b({'|'.join(map(re.escape, phrases))})s?\b")


_EVERY_KIND = [_kind(at, *pair) for at, pair in enumerate((g, line) for g, lines in _KINDS.items() for line in lines)]
UNKNOWN = Kind(len(_EVERY_KIND), GROUPS[-1], (), frozenset())
_BY_PHRASE = {phrase: kind for kind in _EVERY_KIND for phrase in kind.phrases}
_ANY_PHRASE = _pattern(_EVERY_KIND)
_DETAILS = re.compile(r",|\(| with | for ")
_VOLTS = re.compile(r"(?<=\d) ?v(olts?)?(?: ?[ad]c)?\b")


def folded(text: str) -> str:
    """In lower case, without accents, and with "24 V DC" as "24v"."""
    if not text.isascii():
        text = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return _VOLTS.sub("v", text.casefold())


@lru_cache(maxsize=2**16)
def kind_named(name: str) -> Kind:
    """By the last phrase before any details, so that a "pump motor" is a motor and a "pump with motor" a pump."""
    text = folded(name[:200])
    found = _ANY_PHRASE.findall(_DETAILS.split(text, maxsplit=1)[0]) or _ANY_PHRASE.findall(text)[:1]
    return _BY_PHRASE[found[-1]] if found else UNKNOWN


@lru_cache(maxsize=2**17)
def _searched(*texts: str) -> str:
    return folded(" ".join(texts))


def _finder(word: str) -> Callable[[Component, str], bool]:
    """Tells whether a word is another name of a component's kind. It is given the component's folded text too."""
    kinds = [k for k in _EVERY_KIND if any(w == word or (len(word) > 2 and w.startswith(word)) for w in k.words)]
    general = {kind.phrases[0] for kind in kinds}  # another word for "pump" finds every kind of pump
    kinds += [kind for kind in _EVERY_KIND if word == kind.group.casefold() or _head_of(kind) in general]
    if not kinds:
        return lambda *_: False
    may_be = _pattern(kinds).search  # far quicker than working out the kind of each of 50,000 names
    return lambda component, text: bool(may_be(text)) and kind_named(component.name) in kinds


def matching(
    items: Iterable[_Item], query: str, part_of: Callable[[_Item], Component], is_own: Callable[[_Item], bool]
) -> list[_Item]:
    """Those that answer to every word of the query, in any order.

    The user's own come first. Among the rest, a "pump" leads for the query "pump", then what has the word in its name,
    then what is only known by it. Any that need their source for a word come last.
    """
    if not (finders := {word: _finder(word) for word in folded(query).split()}):
        return list(items)
    ranked = []
    for item in items:
        text = _searched((part := part_of(item)).name, part.manufacturer, part.group)
        unnamed = [word for word in finders if word not in text]
        if unknown := [word for word in unnamed if not finders[word](part, text)]:
            source = _searched(part.source, part.origin.file if part.origin else "")
            if not all(word in source for word in unknown):
                continue
        is_beside_the_point = not is_own(item) and not any(_names(word, kind_named(part.name)) for word in finders)
        ranked.append(((bool(unknown), not is_own(item), bool(unnamed), is_beside_the_point), item))
    return [item for _, item in sorted(ranked, key=lambda pair: pair[0])]


def _head_of(kind: Kind) -> str:
    """The word that says what it is, such as "valve"."""
    return "".join(kind.phrases[:1]).rpartition(" ")[2]


def _names(word: str, kind: Kind) -> bool:
    """Whether the word says what such a part is, and does not merely go with it as "motor" does with a valve."""
    return any(phrase.rpartition(" ")[2].startswith(word) for phrase in kind.phrases)
