"""What a label means in its place: with the user's own mapping, and with the labels that stand over it."""

from collections.abc import Iterable, Mapping

from engine.sheets.grid import Cell
from engine.suppliers.numbers import is_value
from engine.suppliers.vocabulary import DECISIVE_MEANINGS, FOUR, KEY_MEANINGS, SIDES, TOTALS, Term, meaning_of, term_of
from engine.suppliers.words import fold

_LONGEST_LABEL = 200
_PARTS_OF_A_SIDE = ("detected", "undetected", "total")
_INCOMPLETE = (None, *_PARTS_OF_A_SIDE, "rate", "share", "unit", "variant", "high", "low")
"""A label with one of these meanings may be completed by the band over it."""
_OF_A_BAND = KEY_MEANINGS - {"high", "low"} | {"dangerous_share"}


def label_key(text: str) -> str:
    """The form in which a saved mapping remembers a header or a failure mode."""
    return " ".join(fold(text).split())


class Labels:
    """`given` holds the meanings that the user gave to labels, by their `label_key`.

    With `totals`, an MTBF or a total rate is enough for a table too.
    """

    def __init__(self, given: Mapping[str, str], *, totals: bool = False) -> None:
        self._given, self.totals = given, totals
        self.decisive = DECISIVE_MEANINGS | TOTALS if totals else DECISIVE_MEANINGS

    def names_a_figure(self, term: Term) -> bool:
        """One that a device has once, and that its rates may come from."""
        is_of_failures = term.exact and term.has("rate") and term.has("failure", "total", "has_unit")  # no data rate
        is_a_total = term.meaning == "mtbf" or (term.meaning in TOTALS and is_of_failures)
        return term.meaning in KEY_MEANINGS or (self.totals and is_a_total)

    def term(self, cell: Cell) -> Term:
        if not isinstance(cell, str) or len(cell) > _LONGEST_LABEL:
            return Term()
        if self._given and (meaning := self._given.get(label_key(cell))):
            return Term(frozenset({"given"}), True, meaning)
        if cell in ("H", "L"):  # λH and λL that have lost their λ
            return term_of(f"λ{cell}")
        is_unit_or_level = len(cell) == 1 and cell.islower() and cell.isascii()  # seconds, or PL d
        return Term() if is_unit_or_level or is_value(cell) else term_of(cell)

    def of_stack(self, labels: Iterable[Cell], bands: Iterable[Cell] = ()) -> Term:
        """Of one field's labels, the nearest first, the one that says enough. A band only completes them."""
        own = [self.term(label) for label in labels]
        for wins in (lambda term: term.has("given"), lambda term: term.exact and term.meaning in FOUR):
            if winner := next(filter(wins, own), None):
                return winner
        inner = next((term for term in own if term.meaning and term.concepts != {"has_unit"}), Term())
        outer = next((t for t in (*own, *map(self.term, bands)) if t.exact and t.meaning in _OF_A_BAND), Term())
        if inner.meaning in _PARTS_OF_A_SIDE and outer.meaning in SIDES:
            return Term(inner.concepts | outer.concepts, inner.exact, meaning_of(inner.concepts | outer.concepts))
        return _most_telling(own, inner, outer) if own else Term()


def _most_telling(own: list[Term], inner: Term, outer: Term) -> Term:
    """`inner` is a field's nearest own label that has a meaning, and `outer` the nearest that names a figure."""
    if settled := next((term for term in own if term.exact and term.meaning not in _INCOMPLETE), None):
        return settled
    names_a_case = inner.meaning in (None, "variant") or (inner.has("condition") and not inner.exact)
    if outer.meaning and names_a_case:
        return outer
    is_only_under_a_band = inner is not own[0] and inner.meaning in ("rate", "total") and not own[0].exact
    return inner if inner.meaning and not is_only_under_a_band else own[0]
