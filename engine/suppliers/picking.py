"""The way that always works: the user points at a number, and says what it is."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import NamedTuple

from engine.sheets.grid import Position, Sheet
from engine.suppliers.choices import Choices, Key, Passage, Pick
from engine.suppliers.numbers import Numeral, numerals_of
from engine.suppliers.places import Places
from engine.suppliers.reading import Entry, Figure, Reading, SheetContext, read_table
from engine.suppliers.scoring import Clue, rank
from engine.suppliers.source import Source
from engine.suppliers.tables import Field, Placed, Table
from engine.suppliers.units import life_unit_in, unit_in
from engine.suppliers.vocabulary import DECISIVE_MEANINGS, short_name, term_of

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


@dataclass(frozen=True)
class _Guess:
    numeral: Numeral
    labels: tuple[str, ...]
    meaning: str
    unit: str

    def is_labelled(self, labels: tuple[str, ...]) -> bool:
        return any(term_of(label).meaning == self.meaning for label in labels)

    def has_a_stated_unit(self) -> bool:
        if self.unit == "%":
            return any("%" in label for label in self.labels)
        read = unit_in if self.unit in _OF_RATES else life_unit_in
        return bool(self.unit) and read(self.unit) in map(read, self.labels)

    def has_a_usual_size(self) -> bool:
        least, most = _USUAL_SIZES.get(self.unit, (1, 0))
        if not self.numeral.value:
            return self.unit == "FIT"
        return least <= self.numeral.value * (1000 if self.numeral.doubt and least > 1000 else 1) <= most


_CLUES: list[Clue[_Guess]] = [
    Clue("likely", 20, lambda guess: guess.is_labelled(guess.labels[:2])),
    Clue("likely", 10, lambda guess: guess.is_labelled(guess.labels)),
    Clue("likely", 5, _Guess.has_a_stated_unit),
    Clue("likely", 2, _Guess.has_a_usual_size),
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


def belongs_to(entry: Entry, meaning: str) -> bool:
    """Whether such a pick is likelier to complete an entry than to start another."""
    if meaning in entry.figures:
        return False
    is_complete = not entry.citations and not entry.figures.keys().isdisjoint(DECISIVE_MEANINGS - {"pfh"})
    return not (is_complete and meaning in DECISIVE_MEANINGS - {"du", "pfh"})


def new_key(choices: Choices) -> Key:
    """For a component that is to be made of picks alone. Such keys have sheets below 0, which no file has."""
    return min((0, *(key[0] for key in choices.picks))) - 1, (0, 0)


def with_picks(readings: list[Reading], source: Source, choices: Choices) -> list[Reading]:
    """The figures that were pointed out take the place of those that were found, or make entries of their own."""
    if not choices.picks:
        return readings
    made = [
        _new_reading(key, min(picks, key=lambda pick: pick.meaning == NAME).passage, source)
        for key, picks in choices.picks.items()
        if key[0] < 0 and picks
    ]
    readings = [replace(reading, entries=list(reading.entries)) for reading in (*readings, *made)]
    for reading in readings:
        for at, entry in enumerate(reading.entries):
            if picks := choices.picks.get((reading.sheet, entry.key)):
                reading.entries[at] = _completed(entry, picks, source, choices)
    return readings


@dataclass(frozen=True, kw_only=True)
class _PickedPlaces(Places):
    """The place of a component's first pick stands for all its cells."""

    place: str
    cited: dict[str, str | int]

    def listed(self, cells: object) -> str:
        return self.place

    def subject(self, cell: Position) -> str:
        return "A figure that was pointed out"

    def origin(self, cell: Position, words: object) -> dict[str, str | int]:
        return dict(self.cited)


def _new_reading(key: Key, first: Passage, source: Source) -> Reading:
    cited: dict[str, str | int] = {"page": first.page or 1}
    if first.cell:
        cited = source.places(first.cell[0]).origin(first.cell[1], ())
    entry = Entry(key[1], key[1], name=source.product or source.name.rpartition(".")[0] or source.name)
    return Reading(key[1], "columns", [entry], key[0], _PickedPlaces(place=_place(first, source), cited=cited))


def _place(passage: Passage, source: Source) -> str:
    return source.places(passage.cell[0]).of([passage.cell[1]]) if passage.cell else f"page {passage.page}"


def _completed(entry: Entry, picks: tuple[Pick, ...], source: Source, choices: Choices) -> Entry:
    figures, citations, assumptions = dict(entry.figures), [], list(entry.assumptions)
    entry = replace(entry, name=next((pick.text for pick in reversed(picks) if pick.meaning == NAME), entry.name))
    for pick in {pick.meaning: pick for pick in picks if pick.meaning != NAME}.values():  # the last of each holds
        name, place = short_name(pick.meaning), _place(pick.passage, source)
        stated = " ".join(filter(None, (pick.text, pick.unit)))
        words = f"“{pick.passage.words}”" if pick.passage.words else ""
        if pick.text != pick.passage.text:
            assumptions.append(f"The {name} was typed in at import, from {place}.")
            words = f"typed as {stated}"
        elif pick.unit and not _Guess(Numeral(0), pick.passage.labels, pick.meaning, pick.unit).has_a_stated_unit():
            assumptions.append(f"The unit of the {name}, {pick.unit}, was chosen at import.")
        figures[pick.meaning] = _figure(pick, entry.key, source, choices)._replace(label="", cell=f"{words}, {place}")
        citations.append(f"{name} pointed out at import, {place}: {words}")
    empty = {meaning: position for meaning, position in entry.empty.items() if meaning not in figures}
    return replace(entry, figures=figures, empty=empty, citations=tuple(citations), assumptions=tuple(assumptions))


def _figure(pick: Pick, position: Position, source: Source, choices: Choices) -> Figure:
    """Read as any other figure is, from a table of one value."""
    name = short_name(pick.meaning)
    value = {0: Placed(f"{pick.text} %" if pick.unit == "%" else pick.text, position)}
    field = Field(0, [Placed(f"{name} [{pick.unit}]", position)], values=value)
    table = Table(Sheet(""), False, 0, [field], [0], range(1), range(1))
    context = SheetContext(-1, _PickedPlaces(place="", cited={}), source.decimal_mark)
    reading = read_table(table, Choices(meanings={0: pick.meaning}, decimal=choices.decimal), context)
    return reading.entries[0].figures[pick.meaning]
