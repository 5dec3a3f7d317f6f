"""Reads a table whose records are devices."""

from collections.abc import Iterator

from engine.model.errors import Progress, in_turn, watched
from engine.sheets.grid import text_of
from engine.suppliers.reading.clues import NAMED_CATEGORY
from engine.suppliers.reading.details import Details
from engine.suppliers.reading.entries import Doubt, Entry, Figure, Reading
from engine.suppliers.reading.naming import Naming
from engine.suppliers.reading.roles import Roles
from engine.suppliers.reading.totals import without_totals
from engine.suppliers.reading.values import Values
from engine.suppliers.reading.variants import Variant, variants_of
from engine.suppliers.reading.withdrawn import withdrawn
from engine.suppliers.remarks import Remark, note, warning
from engine.suppliers.tables import Field, Placed, Table
from engine.suppliers.vocabulary import KEY_MEANINGS, KIND_MEANINGS, RATE_MEANINGS
from engine.suppliers.words import fold


def read_devices(table: Table, roles: Roles, values: Values, reading: Reading, progress: Progress) -> None:
    naming = Naming(table, roles)
    details = Details(table, roles, table.fields, naming.fields)
    reading.remarks += _unread_channels(table, roles)
    reading.remarks += [note("this has no rates: taken as a heading", at.position) for at in table.sections.values()]
    variants = [variant for variant in variants_of(table, roles, values, reading.remarks) if variant.fields]
    for variant, step in zip(variants, in_turn(progress, len(variants)), strict=True):
        entries = list(_entries(table, values, naming, details, variant, step))
        entries = without_totals(entries, reading, need_names=not table.on_its_side)
        for entry in entries if variant.words else ():
            entry.variant += (variant.words,)
        reading.entries += _without_repeats(entries) if table.on_its_side else entries
    if len(variants) > 1 and not table.on_its_side:
        reading.entries.sort(key=lambda entry: entry.key)


def _entries(
    table: Table, values: Values, naming: Naming, details: Details, variant: Variant, progress: Progress
) -> Iterator[Entry]:
    cells = [(field, meaning) for meaning, fields in variant.fields.items() for field in fields]
    own = [field for field, meaning in cells if meaning in variant.decisive and not field.shared] or [cells[0][0]]
    cited = next((field for field in naming.fields if not (field.shared or table.on_its_side)), None)
    group = ""
    for record in watched(table.records, len(table.records), progress):
        if heading := table.sections.get(record):
            values.enter_section(heading)
            group = "" if heading.text.startswith("*") else heading.text[:100]
        key = _key(table, record, own)
        position = table.at(record, cited).position if cited else key
        entry = Entry(position, key, table.line_of(record), naming.product(record), naming.variant(record), group)
        _read_figures(entry, table, values, record, cells)
        entry.details = details.of(record, cells, entry.remarks)
        yield entry


def _read_figures(entry: Entry, table: Table, values: Values, record: int, cells: list[tuple[Field, str]]) -> None:
    for field, meaning in cells:
        if (figure := values.read(record, field, meaning)) is None:
            entry.empty[meaning] = table.at(record, field).position
        else:
            other = entry.figures.get(meaning)
            entry.figures[meaning] = _combined(meaning, other, figure) if other else figure
    used = (figure.position for meaning, figure in entry.figures.items() if meaning in KEY_MEANINGS)
    entry.remarks = withdrawn(table.sheet, (entry.position, *used))


def _key(table: Table, record: int, fields: list[Field]) -> tuple[int, int]:
    of = fields[0]
    if of.index is None:
        of = next((field for field in fields if record in (field.values or ())), of)
    return table.at(record, of).position


def _combined(meaning: str, one: Figure, other: Figure) -> Figure:
    if meaning in RATE_MEANINGS:
        words = f"{text_of(one.cell)} + {other.words}"
        summed = one._replace(value=one.value + other.value, doubts=one.doubts + other.doubts, cell=words)
        return other if other.fault else summed
    worse = max(one, other, key=lambda figure: figure.value)
    doubt = Doubt("several dangerous shares are stated, and the highest was used")
    return worse if one.value == other.value else worse._replace(doubts=(*worse.doubts, doubt))


def _without_repeats(entries: list[Entry]) -> list[Entry]:
    """Two columns may give one device's rates in two units, or a merged cell may reach over both."""
    seen: dict[object, Entry] = {}
    for entry in entries:
        seen.setdefault((entry.label, *((name, figure.value) for name, figure in entry.figures.items())), entry)
    return list(seen.values())


def _unread_channels(table: Table, roles: Roles) -> list[Remark]:
    """Category 3 or 4 doubles the rate that a life gives, so one that is named in passing must not go unnoticed."""
    if roles.fields("category", "hft", *KIND_MEANINGS) or not roles.fields("mttfd", "mttf", "b10d", "b10"):
        return []
    cells = (Placed(table.sheet.cell(row, at), (row, at)) for row in table.rows[:50] for at in table.columns)
    for placed in (*table.above, *cells):
        if (named := NAMED_CATEGORY.search(fold(placed.text))) and named[1] in "34":
            cause = f"category {named[1]} is named here, but not as a figure. If it holds, the rates are double"
            return [warning(cause, placed.position)]
    return []
