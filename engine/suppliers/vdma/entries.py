"""A library's use cases as entries: each with its name, its figures and the conditions that they hold for."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from engine.model import InputError
from engine.sheets.grid import Position
from engine.suppliers.numbers import Mark, numerals_of, read_number
from engine.suppliers.places import Places, in_a_list
from engine.suppliers.reading import Doubt, Entry, Figure, Reading
from engine.suppliers.remarks import error, warning
from engine.suppliers.vdma.library import Library, UseCase
from engine.suppliers.vocabulary import MACHINERY_MEANINGS
from engine.wording.provenance import WHAT_TO_ASK

_MEANINGS = {"pfhd": "pfh", "mttfd": "mttfd", "mttf": "mttf", "mtbf": "mtbf", "b10d": "b10d", "b10": "b10"}
_MEANINGS |= {"rdf": "dangerous_share", "tmt1": "useful_life"}
_NO_FIGURE = f"states no failure figure at all. {WHAT_TO_ASK}"
_CHANGED = "the library's checksum does not match, so it may have been changed since its maker issued it"


@dataclass(frozen=True, kw_only=True)
class _ListedPlaces(Places):
    """A library has an entry in each row."""

    entries: Sequence[str]

    def listed(self, cells: Sequence[Position]) -> str:
        return in_a_list((self.entries[row] for row, _ in cells[:1]), len(cells))

    def of(self, cells: Sequence[Position]) -> str:
        return ", ".join(filter(None, (self.sheet_name, self.listed(cells))))

    def origin(self, cell: Position, words: object) -> dict[str, str | int]:
        return {"sheet": self.sheet_name, "cell": self.entries[cell[0]]}


def reading_of(library: Library, number: int, part: str) -> Reading:
    """`part` is its name among the several of a ZIP."""
    cases = library.use_cases
    spellings = {text for case in cases for text in case.figures.values()}
    marks = {numeral.mark for numeral in numerals_of(spellings) if numeral.mark} or {"comma"}
    names = _names(library)
    entries = [_entry(library, case, (row, 0), names[row], marks) for row, case in enumerate(cases)]
    places = _ListedPlaces(part, entries=[f"part {_part_number(c) or '?'}, use case {c.number}" for c in cases])
    remarks = [] if library.is_as_issued else [warning(_CHANGED)]
    return Reading((0, 0), "rows", entries, number, places, [_source(library)], remarks=remarks)


def _source(library: Library) -> str:
    return " ".join(filter(None, (library.maker, "VDMA 66413 library", library.version)))


def _part_number(case: UseCase) -> str:
    return case.device.get("PartNumber") or case.device.get("Identifier", "")


def _constraints(library: Library, case: UseCase) -> list[str]:
    return [text for key in case.constraints if key != "#NotApplicable" and (text := library.text("Constraint", key))]


def _level(text: str, label: str) -> str:
    """ "CAT_4" as "Category: 4", and "CAT_na" as nothing."""
    level = text.rpartition("_")[2]
    return f"{label}: {level}" if level and level.lower() != "na" else ""


def _ratings(case: UseCase) -> list[str]:
    levels = [
        (case.category, "Category"),
        (case.figures.get("PL", ""), "PL"),
        (case.figures.get("SILCL", ""), "SIL CL"),
    ]
    return list(filter(None, (_level(*level) for level in levels)))


def _revision(case: UseCase) -> list[str]:
    return [f"Revision: {text}"] if (text := case.device.get("Revision")) else []


def _names(library: Library) -> list[str]:
    """The name and the part number, then as much as it takes to tell a use case from the others of that part."""
    cases = library.use_cases
    names = [[library.text("Name", case.device.get("Name", "")), _part_number(case)] for case in cases]
    telling: tuple[Callable[[UseCase], list[str]], ...] = (
        lambda case: _constraints(library, case),
        _revision,
        _ratings,
    )
    for words_of in telling:
        namesakes = defaultdict[tuple[str, ...], list[int]](list)
        for row, name in enumerate(names):
            namesakes[tuple(name)].append(row)
        for rows in (rows for rows in namesakes.values() if len(rows) > 1):
            words = [words_of(cases[row]) for row in rows]
            shared = set(words[0]).intersection(*words)
            for row, own in zip(rows, words, strict=True):
                names[row] += [text.replace(": ", " ") for text in own if text not in shared]
    whole = [", ".join(dict.fromkeys(filter(None, name))) or "Unnamed device" for name in names]
    counts, seen = Counter(whole), Counter[str]()
    for row, text in enumerate(whole):
        seen[text] += 1
        whole[row] = f"{text}, entry {seen[text]}" if counts[text] > 1 else text
    return whole


def _entry(library: Library, case: UseCase, position: Position, name: str, marks: set[Mark]) -> Entry:
    entry = Entry(position, position, name=name, group=library.text("Group", case.device.get("Group", "")))
    for tag, text in case.figures.items():
        meaning = _MEANINGS.get(tag.lower().replace("_", ""))
        if meaning and text and (figure := _figure(tag, text, position, marks)):
            entry.figures[meaning] = figure
    if sil := re.fullmatch(r"SIL_?([1-4])", case.figures.get("SILCL", "")):
        entry.figures["sil"] = Figure(int(sil[1]), position)
    # Types 2 and 3 are single elements, whatever category they can be used in.
    if case.device_type == "DeviceType1" and (category := re.fullmatch(r"CAT_?([1-4])", case.category)):
        entry.figures["category"] = Figure(int(category[1]), position)
    if MACHINERY_MEANINGS.isdisjoint(entry.figures):
        entry.lacks = _NO_FIGURE
    use = ", ".join(_constraints(library, case))
    is_archived = case.device.get("Archive", "").lower() in ("true", "1")
    conditions = [
        use and f"Use: {use}",
        *_ratings(case),
        *_revision(case),
        "Archived by its maker" if is_archived else "",
    ]
    entry.details = {
        "manufacturer": library.maker,
        "source": _source(library),
        "notes": library.text("Description", case.device.get("Description", "")),
        "conditions": "\n".join(filter(None, conditions)),
    }
    return entry


def _figure(tag: str, text: str, position: Position, marks: set[Mark]) -> Figure | None:
    """None for 0, which is what makers' tools write where nothing was entered."""
    try:
        numeral = read_number(text)
        if numeral.value < 0 or numeral.unit:
            raise InputError(f"'{text}' is not a plain positive number")
        if numeral.doubt and marks != {numeral.doubt}:
            raise InputError(f"'{text}' can be read two ways")
        value = numeral.value / 100 if tag == "RDF" and not numeral.percent else numeral.value
        if tag == "RDF" and value > 1:
            raise InputError(f"'{text}' is over 100 %")
    except InputError as fault:
        return Figure(0.0, position, fault=error(f"its {tag}: {fault.cause}", position))
    said = f"'{text}' is a bound or an estimate; its value was used as it is"
    doubts = (Doubt(said, f"Its {tag} is a bound or an estimate.", "bound"),) if numeral.bound else ()
    return Figure(value, position, doubts=doubts, label=tag, cell=text) if value else None
