"""What a number that the user points at may be, the likeliest first."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from typing import NamedTuple

from engine.suppliers.numbers import Numeral, numerals_of
from engine.suppliers.scoring import Clue, rank
from engine.suppliers.units import life_unit_in, unit_in
from engine.suppliers.vocabulary import short_name, term_of

NAME = "name"
"""The meaning of a pick that is no figure."""
_OF_RATES = ("FIT", "per hour", "per million hours", "per year")
_OF_LIVES = ("years", "hours", "thousand hours", "million hours")
_OF_COUNTS, _OF_SHARES = ("cycles", "thousand cycles", "million cycles"), ("%",)
UNITS: dict[str, tuple[str, ...]] = {
    **dict.fromkeys(("mttfd", "mttf", "mtbf"), _OF_LIVES),
    **dict.fromkeys(("b10d", "b10"), _OF_COUNTS),
    "pfh": _OF_RATES[1::-1],
    **dict.fromkeys(("du", "dd", "su", "sd", "dangerous", "safe", "total", "no_effect", "high", "low"), _OF_RATES),
    **dict.fromkeys(("dc", "sff", "dangerous_share"), _OF_SHARES),
    "useful_life": _OF_LIVES[:2],
    **dict.fromkeys(("category", "hft", "sil"), ("",)),
}
"""What a number can be said to be, the commonest first, with the units that it can be said to be in."""
_USUAL_SIZES = {"years": (3, 2e4), "hours": (2e4, 1e9), "cycles": (2e4, 1e9), "FIT": (0.01, 2e4), "per hour": (0, 1e-3)}
_USUAL_SIZES |= {"%": (0, 100), "": (0, 4)}
"""These only put the suggestions in order. The user says which holds."""


class Suggestion(NamedTuple):
    meaning: str
    unit: str
    """Empty where the number has its own, or needs none."""

    def __str__(self) -> str:
        if self.meaning == NAME:
            return "The name"
        joint = " " if self.unit.startswith("per ") else " in "
        return joint.join(filter(None, (short_name(self.meaning), self.unit)))


def is_stated(unit: str, labels: Iterable[str]) -> bool:
    """Whether one of some texts gives this unit."""
    if unit in _OF_RATES:
        return _in_fit(unit) in map(_in_fit, labels)
    if unit == "%":
        return any("%" in label for label in labels)
    return bool(unit) and any(life_unit_in(label) == life_unit_in(unit) and not unit_in(label) for label in labels)


def _in_fit(text: str) -> float | None:
    unit = unit_in(text)
    return round(unit.fit * unit.scale, 6) if unit and unit.fit else None


@dataclass(frozen=True)
class _Guess:
    numeral: Numeral
    labels: tuple[str, ...]
    meaning: str
    unit: str

    def is_labelled(self, labels: tuple[str, ...]) -> bool:
        return any(term_of(label).meaning == self.meaning for label in labels)

    def is_impossible(self) -> bool:
        """A share over 100 %, or a level that is no small whole number."""
        value, is_a_level = self.numeral.value, UNITS[self.meaning] == ("",)
        return (is_a_level and value not in range(5)) or (UNITS[self.meaning] == _OF_SHARES and value > 100)

    def has_a_usual_size(self) -> bool:
        least, most = _USUAL_SIZES.get(self.unit, (1, 0))
        if not self.numeral.value:
            return self.unit == "FIT"
        return least <= self.numeral.value * (1000 if self.numeral.doubt and least > 1000 else 1) <= most


_CLUES: list[Clue[_Guess]] = [
    Clue("likely", 20, lambda guess: guess.is_labelled(guess.labels[:2])),
    Clue("likely", 10, lambda guess: guess.is_labelled(guess.labels)),
    Clue("likely", 5, lambda guess: is_stated(guess.unit, guess.labels)),
    Clue("likely", 2, _Guess.has_a_usual_size),
    Clue("likely", -50, _Guess.is_impossible),
    Clue("likely", -1, lambda guess: guess.meaning == "pfh" and (guess.numeral.value > 1e-3)),
]


def suggestions(text: str, labels: tuple[str, ...] = (), known: Collection[str] = ()) -> list[Suggestion]:
    """All that a number could be, the likeliest first. There are none for a text that is no number.

    `known` are the figures that the component in hand already has, which are less likely to come again.
    """
    if not (numerals := numerals_of([text])):
        return []
    own = _units_like(numerals[0])
    guesses = [
        _Guess(numerals[0], labels, meaning, unit)
        for meaning, units in UNITS.items()
        for unit in (units if own is None else [""] if own.intersection(units) else [])
    ]
    guesses.sort(key=lambda guess: (-sum(rank(_CLUES, guess).scores.values()), guess.meaning in known))
    return [Suggestion(guess.meaning, guess.unit) for guess in guesses]


def _units_like(numeral: Numeral) -> set[str] | None:
    """The kind of unit that a number has of its own, if it has one."""
    if numeral.life and numeral.life.hours is not None:
        return set(_OF_LIVES if numeral.life.hours else _OF_COUNTS)
    return set(_OF_RATES) if numeral.unit else set(_OF_SHARES) if numeral.percent else None
