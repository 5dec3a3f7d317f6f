"""Which entries are devices of their own, each under a name that tells it from the others."""

from engine.suppliers.components.machinery import basis_of
from engine.suppliers.components.names import Named, named, namesakes, tell_apart, tell_apart_by_conditions
from engine.suppliers.reading import Entry, Reading
from engine.suppliers.remarks import note
from engine.suppliers.vocabulary import KIND_MEANINGS, MACHINERY_MEANINGS, RATE_MEANINGS

_FIGURES = RATE_MEANINGS | MACHINERY_MEANINGS


def devices_of(readings: list[Reading], file_name: str, product: str) -> list[Named]:
    """In the order of the file. Each reading gets a note of what is passed over."""
    entries = [each for each in named(readings, file_name, product) if not _is_all_dashes(each)]
    if not (groups := {alike[0].name: alike for alike in namesakes(entries)}):
        return entries
    tell_apart(entries)
    lesser = {each for name, alike in groups.items() for each in _saying_less(name, alike)}
    entries = [each for each in entries if each not in lesser]
    tell_apart_by_conditions(entries)
    return entries


def _is_all_dashes(each: Named) -> bool:
    dashes = [figure.is_dash for meaning, figure in each.entry.figures.items() if meaning in _FIGURES]
    if dashes and all(dashes):
        each.reading.remarks.append(note("this has nothing but dashes, so it is no component", each.entry.key))
    return bool(dashes) and all(dashes)


def _rank(entry: Entry) -> int:
    """How much it states: only a PFH or a total, a life, one rate, or several."""
    kinds = len(entry.figures.keys() & KIND_MEANINGS)
    return 1 + min(kinds, 2) if kinds else int(basis_of(entry) not in (None, "pfh"))


def _saying_less(name: str, alike: list[Named]) -> list[Named]:
    """Of former namesakes, those that repeat a device in poorer figures. A heading of its own makes another device."""
    if any(each.entry.citations for each in alike):  # what the user pointed out neither goes nor drives out another
        return []
    best = max(alike, key=lambda each: _rank(each.entry))
    lesser = [
        each
        for each in alike
        if each.reading is not best.reading and _rank(each.entry) < _rank(best.entry)
        if each.name == name or not _rank(each.entry)
    ]
    for each in lesser:
        each.reading.remarks.append(note(f"another table says more of '{name}'", each.entry.key, "lesser"))
    if len(lesser) == len(alike) - 1:
        best.name = name
    return lesser
