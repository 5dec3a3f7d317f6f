"""Runs the steps from a book of cells to components."""

from dataclasses import replace

from engine.model import Split
from engine.model.errors import Progress, no_progress, part_of
from engine.model.limits import MAX_COMPONENTS
from engine.sheets import Book
from engine.sheets.grid import Sheet, text_of
from engine.storage.files import collector_paused
from engine.suppliers.choices import Choices
from engine.suppliers.components import Offer, make_components
from engine.suppliers.manuals import Manual
from engine.suppliers.manuals.unread import remarks_on_pages, where_else
from engine.suppliers.outcome import Imported
from engine.suppliers.own_sheet import OwnSheet
from engine.suppliers.places import Places
from engine.suppliers.reading import Outline, Reading, read_table
from engine.suppliers.remarks import Refusal, Remark, error, note, warning
from engine.suppliers.tables import Table, find_tables
from engine.suppliers.vdma import Catalogue
from engine.suppliers.vocabulary import term_of

TOO_MANY = f"the file has rows for more than the limit of {MAX_COMPONENTS:,} components"
_NEEDED = (
    "What is needed are the failure rates λSD, λSU, λDD and λDU, a failure-mode worksheet, an MTTFd or a B10 value"
)
_GARBLED = (
    "the text was read as {}, but some letters look wrong. Save it as CSV UTF-8, or name its encoding (--encoding)"
)
_NOT_ENOUGH = {"iso26262": "ISO 26262 metrics", "pfh": "PFH", "mtbf": "MTBF"}


@collector_paused()
def interpret(book: Book, choices: Choices, progress: Progress = no_progress) -> Imported:
    """All that can be read, with every error and warning. Nothing is raised for what the cells hold."""
    numbers = range(len(book.sheets)) if choices.sheet is None else [choices.sheet]
    sheets = {number: mended_sheet(book, number, choices) for number in numbers}
    # In a workbook of ours, the other sheets hold results.
    if ours := {number: own for number, sheet in sheets.items() if (own := OwnSheet(sheet)).is_ours}:
        result = _from_own_sheets(ours, choices)
    elif isinstance(book, Catalogue):
        result = _from_catalogue(book, choices, progress)
    else:
        tables, remarks = _visible_tables(sheets, choices)
        readings = [
            read_table(table, choices, number, part_of(progress, 0.6 * at / len(tables), 0.6 * (at + 1) / len(tables)))
            for at, (number, table) in enumerate(tables)
        ]
        if sum(len(reading.entries) for reading in readings) > MAX_COMPONENTS:
            return Imported(errors=[error(TOO_MANY)])
        if isinstance(book, Manual) and choices.header is None:  # it has tables that only explain the terms
            readings = [reading for reading in readings if reading.entries or reading.remarks]
        offers = make_components(readings, book.name, choices, part_of(progress, 0.6, 1), book.product)
        result = Imported.of(readings, offers, choices)
        result.add(*remarks, *(remarks_on_pages(book, readings, offers) if isinstance(book, Manual) else ()))
    if book.garbled:
        result.add(warning(_GARBLED.format(book.inferred_encoding)))
    elif book.inferred_encoding:
        result.add(note(f"The text was read as {book.inferred_encoding}, going by its letters"))
    if not (result.components or result.errors or choices.left_out or choices.unticked or choices.unticked_tables):
        _refuse(result, book)
    return result


def mended_sheet(book: Book, number: int, choices: Choices) -> Sheet:
    """A sheet with the user's corrections typed over it. The book is not changed."""
    sheet = book.sheets[number]
    mends = {position: text for (owner, position), text in choices.mended.items() if owner == number}
    if mends:
        sheet = replace(sheet, rows=list(sheet.rows))
        for position, text in mends.items():
            anchor = sheet.anchors.get(position, position)
            for spanned in (anchor, *(other for other, its in sheet.anchors.items() if its == anchor)):
                sheet.put(spanned, text if text.strip() else None)
    return sheet


def _visible_tables(sheets: dict[int, Sheet], choices: Choices) -> tuple[list[tuple[int, Table]], list[Remark]]:
    """A hidden sheet is read only where no other has a table."""
    by_sheet = {number: tables for number, sheet in sheets.items() if (tables := find_tables(sheet, choices))}
    hidden = [number for number in by_sheet if sheets[number].hidden]
    passed_over = hidden if len(hidden) < len(by_sheet) else []
    cause = f"the sheet is hidden; {'it was not read' if passed_over else 'it was read as the only one with rates'}"
    remarks = [Remark("warning", cause, sheet=number, place=f"sheet '{sheets[number].name}'") for number in hidden]
    return [(n, table) for n, tables in by_sheet.items() if n not in passed_over for table in tables], remarks


def _from_own_sheets(sheets: dict[int, OwnSheet], choices: Choices) -> Imported:
    readings, offers = [], []
    for number, own in sheets.items():
        rows = dict(own.rows())
        meanings = {
            at: path.removeprefix("fit.") for path, at in own.columns.items() if path.startswith(("fit.", "name"))
        }
        labels = {(own.header, column): meaning for column, meaning in meanings.items()}
        extent = range(own.header, len(own.sheet.rows)), range(max(own.columns.values()) + 1)
        outline = Outline(False, own.header, *extent, meanings, [row for row, _ in rows], labels, {})
        readings.append(table := Reading((own.header, 0), "rows", [], number, Places(own.sheet.name), outline=outline))
        for position, found in rows.items():
            key = number, position
            name = choices.names.get(key) or text_of(own.sheet.cell(*position))
            offers.append(offer := Offer(table.key, key, name, choices.wants(table.key, key, (position[0], -1))))
            if isinstance(found, Refusal):
                offer.remarks.append(found.remark)
            else:
                offer.component = found if name == found.name else found.replace(name=name)
    return (
        Imported(errors=[error(TOO_MANY)]) if len(offers) > MAX_COMPONENTS else Imported.of(readings, offers, choices)
    )


def _from_catalogue(book: Catalogue, choices: Choices, progress: Progress) -> Imported:
    """Its entries have nothing to do with each other, so a faulty one is left out alone."""
    readings = [replace(reading, remarks=list(reading.remarks)) for reading in book.readings]
    offers = make_components(readings, book.name, choices, progress)
    for offer in offers:
        is_unanswered = "operations_per_hour" in offer.asks and not choices.operations_per_hour
        if not is_unanswered and (fault := next((r for r in offer.remarks if r.level == "error"), None)):
            offer.lacks = fault.cause
            offer.remarks = [warning(f"'{offer.name}' was left out: {fault.cause}", fault.position, fault.cause)]
    return Imported.of(readings, offers, choices)


def _refuse(result: Imported, book: Book) -> None:
    """Says why a file gives no component."""
    causes = {offer.lacks for offer in result.skipped}
    if lacking := [remark for remark in result.warnings if remark.kind in causes]:
        result.warnings = [remark for remark in result.warnings if remark not in lacking]
        result.add(*(replace(remark, level="error") for remark in lacking))
    elif result.tables:
        result.add(error(f"the headers were found, but no device with rates under them. {_NEEDED}"))
    elif book.garbled:
        result.add(error(f"no table of failure rates was recognised; {_GARBLED.format(book.inferred_encoding)}"))
    else:
        result.add(error(_what_it_holds(book) + (where_else(book) if isinstance(book, Manual) else "")))


def _what_it_holds(book: Book) -> str:
    cells = (cell for sheet in book.sheets for row in sheet.rows[:300] for cell in row[:50])
    terms = [term_of(cell) for cell in cells if isinstance(cell, str)]
    if held := [name for concept, name in _NOT_ENOUGH.items() if any(term.has(concept) for term in terms)]:
        return f"the file holds {' and '.join(held)}, from which the rates cannot be worked out. {_NEEDED}"
    would_split = any(find_tables(sheet, Choices(split=Split())) for sheet in book.sheets)
    hint = ". Total rates alone can be split by assumed shares (--split-totals)" if would_split else ""
    return f"no table of failure rates was recognised. {_NEEDED}{hint}"
