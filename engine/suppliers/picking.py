"""The way that always works: the user points at a number, and says what it is."""

from dataclasses import dataclass, replace

from engine.sheets.grid import Position, Sheet
from engine.suppliers.choices import Choices, Key, Passage, Pick
from engine.suppliers.places import Places
from engine.suppliers.reading import Entry, Figure, Reading, SheetContext, read_table
from engine.suppliers.source import Source
from engine.suppliers.suggesting import NAME, is_stated
from engine.suppliers.tables import Field, Placed, Table
from engine.suppliers.vocabulary import DECISIVE_MEANINGS, RATE_MEANINGS, short_name


def can_stand_alone(meaning: str) -> bool:
    """Whether such a figure could start a component, rather than only say more of one."""
    return meaning in DECISIVE_MEANINGS | RATE_MEANINGS | {"mtbf"}


def belongs_to(entry: Entry, meaning: str) -> bool:
    """Whether a picked figure with this meaning is likelier to complete an entry than to start another."""
    if meaning in entry.figures:
        return not can_stand_alone(meaning)
    is_complete = not entry.citations and not entry.figures.keys().isdisjoint(DECISIVE_MEANINGS - {"pfh"})
    return not (is_complete and meaning in DECISIVE_MEANINGS - {"du", "pfh"})


def new_key(choices: Choices) -> Key:
    """For a component that is to be made of picks alone. Such keys have sheets below 0, which no file has."""
    return min((0, *(key[0] for key in choices.picks))) - 1, (0, 0)


def picks_in_force(choices: Choices) -> dict[Key, list[Pick]]:
    """A later pick replaces one of the same meaning or of the same number. None counts in a row that is left out."""
    in_force = {}
    for key, picks in choices.picks.items():
        kept: list[Pick] = []
        for pick in picks:
            if not (pick.passage.cell and choices.leaves_out(pick.passage.cell)):
                kept = [*(old for old in kept if not _replaces(pick, old)), pick]
        in_force[key] = kept
    return in_force


def _replaces(new: Pick, old: Pick) -> bool:
    return new.meaning == old.meaning or (new.passage == old.passage and not new.is_typed)


def with_picks(readings: list[Reading], source: Source, choices: Choices) -> list[Reading]:
    """The figures that were pointed out take the place of those that were found, or make entries of their own."""
    if not (in_force := picks_in_force(choices)):
        return readings
    made = [
        _new_reading(key, min(picks, key=lambda pick: pick.meaning == NAME).passage, source)
        for key, picks in in_force.items()
        if key[0] < 0 and picks
    ]
    readings = [replace(reading, entries=list(reading.entries)) for reading in (*readings, *made)]
    for reading in readings:
        for at, entry in enumerate(reading.entries):
            if picks := in_force.get((reading.sheet, entry.key)):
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
        cited = source.places(first.cell[0]).origin(first.cell[1], ()) | ({} if first.text else {"cell": ""})
    entry = Entry(key[1], key[1], name=source.product or source.name.rpartition(".")[0] or source.name)
    return Reading(key[1], "columns", [entry], key[0], _PickedPlaces(place=_place(first, source), cited=cited))


def _place(passage: Passage, source: Source) -> str:
    """A figure that was typed with no cell clicked has only its sheet."""
    if passage.cell:
        return source.places(passage.cell[0]).of([passage.cell[1]] if passage.text else []) or "the file"
    return f"page {passage.page}"


def _completed(entry: Entry, picks: list[Pick], source: Source, choices: Choices) -> Entry:
    picks = [_as_mended(pick, choices) for pick in picks]
    figures, citations, assumptions = dict(entry.figures), [], list(entry.assumptions)
    for pick in (pick for pick in picks if pick.meaning != NAME):
        name, place, words = short_name(pick.meaning), _place(pick.passage, source), _quoted(pick)
        if pick.is_typed:
            assumptions.append(f"The {name} was typed in at import, from {place}.")
        elif pick.unit and not is_stated(pick.unit, pick.passage.labels):
            assumptions.append(f"The unit of the {name}, {pick.unit}, was chosen at import.")
        figures[pick.meaning] = _figure(pick, entry.key, source, choices)._replace(label="", cell=f"{words}, {place}")
        citations.append(f"{name} pointed out at import ({place}): {words}")
    empty = {meaning: position for meaning, position in entry.empty.items() if meaning not in figures}
    entry = replace(entry, name=next((pick.text for pick in picks if pick.meaning == NAME), entry.name))
    return replace(entry, figures=figures, empty=empty, citations=tuple(citations), assumptions=tuple(assumptions))


def _as_mended(pick: Pick, choices: Choices) -> Pick:
    """A pick follows what is typed over its cell, before or after."""
    cell = None if pick.is_typed else pick.passage.cell
    return replace(pick, text=choices.mended[cell].strip() or "empty") if cell and cell in choices.mended else pick


def _quoted(pick: Pick) -> str:
    if pick.is_typed:
        return f"typed as {pick.text} {pick.unit}".rstrip()
    return f"“{pick.passage.words}”" + (f", taken as {pick.text} {pick.unit}" if pick.unit else "")


def _figure(pick: Pick, position: Position, source: Source, choices: Choices) -> Figure:
    """Read as any other figure is, from a table of one value."""
    name = short_name(pick.meaning)
    value = {0: Placed(f"{pick.text} %" if pick.unit == "%" else pick.text, position)}
    field = Field(0, [Placed(f"{name} [{pick.unit}]", position)], values=value)
    table = Table(Sheet(""), False, 0, [field], [0], range(1), range(1))
    mark = None if pick.is_typed else source.decimal_mark  # the user may write otherwise than the file
    context = SheetContext(-1, _PickedPlaces(place="", cited={}), mark)
    reading = read_table(table, Choices(meanings={0: pick.meaning}, decimal=choices.decimal), context)
    return reading.entries[0].figures[pick.meaning]
