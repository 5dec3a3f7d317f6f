"""What there is to say about a manual's pages, beyond what their tables say."""

import re
from collections import defaultdict

from engine.sheets.grid import Position, Sheet, text_of
from engine.suppliers.components import Offer
from engine.suppliers.manuals import Manual
from engine.suppliers.numbers import is_value
from engine.suppliers.places import places_of
from engine.suppliers.reading import Reading
from engine.suppliers.remarks import Remark
from engine.suppliers.vocabulary import DECISIVE_MEANINGS, KEY_MEANINGS, term_of
from engine.suppliers.words import any_of, fold, mentions

_MOST_PAGES_NAMED = 12
_MISSED = (
    "a table here seems to state rates, but it was not understood. "
    "In the import preview, drag a frame round it or point out its headers"
)
_NONE_FRAMED = (
    "no table of rates was recognised in the frame. Take in its headers, or say under Cells what its columns are"
)
_PIECED = (
    "this was read as a part of the table before it, but has another number of columns. Check its rates. "
    "If they are one table, drag a frame round both in the import preview"
)
_TWO_CHANNELS = re.compile(
    rf"\b(?:{any_of('category', section='labels')}[\s.:=]*[34]|{any_of('hft', section='labels')}[\s):=]*1)(?![\d.,]\d)"
)
_NOT_DOUBLED = (
    "the page speaks of category 3 or 4 or of a fault tolerance of 1, but the table with the MTTFd does not. "
    "The device was taken to have one channel. If it has two, its rates are double: edit the component and say so"
)


def remarks_on_pages(manual: Manual, readings: list[Reading], offers: list[Offer]) -> list[Remark]:
    pages = defaultdict[str, list[int]](list)
    for page, cause in sorted(manual.doubts.items()):
        pages[cause].append(page)
    remarks = [Remark("warning", cause, place=_pages(its)) for cause, its in pages.items()]
    with_rates = {spot.page for number in {r.sheet for r in readings} for spot in manual.sheets[number].spots.values()}
    for number, sheet in enumerate(manual.sheets):
        read = {
            row for reading in readings if reading.sheet == number and reading.outline for row in reading.outline.rows
        }
        if not read and number >= len(manual.sheets) - len(manual.frames) and sheet.spots:
            at = min(sheet.spots)
            remarks.append(Remark("warning", _NONE_FRAMED, at, sheet=number, place=f"page {sheet.spots[at].page}"))
            continue
        first = min((spot.page for spot in sheet.spots.values()), default=0)
        follows_rates = first - 1 in with_rates
        remarks += [
            Remark("warning", _MISSED, at, sheet=number, place=f"page {sheet.spots[at].page}, {sheet.spots[at].table}")
            for at in _missed_tables(sheet, read, follows_rates=follows_rates)
        ]
    remarks += [remark for reading in readings for remark in _pieced_together(manual.sheets[reading.sheet], reading)]
    remarks += _perhaps_two_channels(manual, offers)
    if readings and (bare := [page for page in manual.without_text if page > 1]):
        remarks.append(
            Remark("note", "there is no text here. A table that is a picture is not read", place=_pages(bare))
        )
    return remarks


def _pieced_together(sheet: Sheet, reading: Reading) -> list[Remark]:
    """Each printed table has columns of its own, so figures from one may have been put under another's headers."""
    if not (outline := reading.outline) or (outline.on_its_side and len(outline.records) < 2):
        return []
    rates = {row for row, meaning in outline.meanings.items() if meaning in KEY_MEANINGS}
    rows = rates if outline.on_its_side else {outline.header, *outline.records}
    starts, widths = dict[tuple[int, str], Position](), defaultdict[tuple[int, str], int](int)
    for position, spot in sheet.spots.items():
        widths[spot.page, spot.table] = max(widths[spot.page, spot.table], position[1])
        if spot.table and position[0] in rows:
            starts.setdefault((spot.page, spot.table), position)
    first, *others = starts or [(0, "")]
    # The parts of a table that runs over pages have had their columns matched, and no empty row parts them.
    apart = (table for table in others if not all(sheet.rows[starts[first][0] : starts[table][0]]))
    unlike = [starts[table] for table in apart if widths[table] != widths[first]][:1]
    return [Remark("warning", _PIECED, at, sheet=reading.sheet, place=reading.places.of([at])) for at in unlike]


def _perhaps_two_channels(manual: Manual, offers: list[Offer]) -> list[Remark]:
    """A manual may state the category some lines away from the figure that it doubles."""
    single = {}
    for offer in offers:
        figures = offer.component.machinery if offer.is_ticked and offer.component else None
        is_stated = offer.entry and not {"category", "hft"}.isdisjoint(offer.entry.figures)
        if figures and figures.basis in ("mttfd_years", "mttf_years") and not is_stated:
            single[offer.key[0]] = offer.key[1]
    remarks = []
    for number, at in single.items():
        sheet = manual.sheets[number]
        if any(_TWO_CHANNELS.search(fold(" ".join(map(text_of, row)))) for row in sheet.rows):
            remarks.append(Remark("warning", _NOT_DOUBLED, at, sheet=number, place=places_of(sheet).of([at])))
    return remarks


def _missed_tables(sheet: Sheet, read: set[int], *, follows_rates: bool) -> list[Position]:
    """Of each table of which nothing was read, a rate's label with a number, or a number that looks like a rate."""
    tables = defaultdict[tuple[int, str], list[Position]](list)
    for position, spot in sheet.spots.items():
        tables[spot.page, spot.table].append(position)
    found = []
    for cells in (cells for (_, name), cells in tables.items() if name and read.isdisjoint(row for row, _ in cells)):
        values = [at for at in cells if _is_a_figure(text_of(sheet.cell(*at)))]
        terms = ((at, term_of(text_of(sheet.cell(*at)))) for at in cells if at not in values)
        labels = (at for at, term in terms if term.exact and term.meaning in DECISIVE_MEANINGS - {"pfh"})
        labelled = [at for at in labels if any(v > at and (v[0] == at[0] or v[1] == at[1]) for v in values)]
        in_fit = [at for at in values if mentions(text_of(sheet.cell(*at)), "fit")]
        headless = [at for at in values if at[0] == 0] if follows_rates else []
        found += (labelled or in_fit[1:] or headless[2:])[:1]
    return found


def _is_a_figure(text: str) -> bool:
    """Not a dash, nor a definition such as "1 failure in 10⁹ h"."""
    return is_value(text) and any(map(str.isdigit, text)) and len(re.findall(r"[^\W\d]{2,}", text)) < 2


def where_else(manual: Manual) -> str:
    """To follow the refusal of a manual in which no rates were found."""
    bare = list(manual.without_text)
    scanned = f". There is no text on {_pages(bare)}: a table that is a picture cannot be read" if bare else ""
    return f"{scanned}. If a page has such a table, drag a frame round it in the import preview"


def _pages(numbers: list[int]) -> str:
    more = len(numbers) - _MOST_PAGES_NAMED
    listed = ", ".join(map(str, numbers[:_MOST_PAGES_NAMED])) + (f" and {more} more" if more > 0 else "")
    return f"{'pages' if len(numbers) > 1 else 'page'} {listed}"
