"""A datasheet or a manual in PDF, read labels first.

document ─▶ likely pages ─▶ page content ─▶ phrases ─▶ pages ─▶ pairs and grids ─▶ excerpts, which are read as sheets
"""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import groupby

from engine.model.errors import Progress, no_progress, part_of
from engine.sheets.grid import Budget, Position, text_of
from engine.suppliers.choices import Choices, Passage
from engine.suppliers.decimal_mark import decimal_mark_of
from engine.suppliers.pdf.document import PageText, Picture, is_pdf, page_texts, picture_of
from engine.suppliers.pdf.excerpts import Excerpt, Excerpts, Spot
from engine.suppliers.pdf.grids import grids_in
from engine.suppliers.pdf.likely import likely_pages
from engine.suppliers.pdf.page_content import page_reader
from engine.suppliers.pdf.pages import Pages, stacked
from engine.suppliers.pdf.pairs import pairs_in
from engine.suppliers.pdf.pointing import passages_on
from engine.suppliers.pdf.product import product_of
from engine.suppliers.pdf.spotting import FIGURES, labels_in
from engine.suppliers.places import Places, in_a_list
from engine.suppliers.reading import Reading
from engine.suppliers.remarks import Remark, warning
from engine.suppliers.source import NEEDED, OF_ISO_26262, Source
from engine.suppliers.tables import find_tables
from engine.suppliers.vocabulary import KIND_MEANINGS
from engine.suppliers.words import any_of, fold, mentions

__all__ = ["PdfFile", "Picture", "is_pdf", "read_pdf"]

_LEAST_TEXT = 25
"""Characters. A scanned page may have a stamp or a number in real text."""
_MOST_PAGES_OF_A_DATASHEET, _LONGEST_QUOTE = 20, 300
_NAMES_A_FIGURE = re.compile(r"\b(?:MTTF|MTBF|PFH|B10[dD])|λ\s*(?i:du)")
_OF_ISO_26262 = re.compile(
    r"\b(?:SPFM|PMHF)\b|(?i:(?:single.point|latent) faults? metric|violat\w+ (?:of )?(?:the |a )?safety goal)"
)
_TWO_CHANNELS = re.compile(
    rf"\b(?:{any_of('category', section='labels')}[\s.:=]*[34]|{any_of('hft', section='labels')}[\s):=]*1)(?![\d.,]?\d)"
)
_NOT_DOUBLED = (
    "the page speaks of category 3 or 4 or of a fault tolerance of 1, but not beside this figure, so the device was "
    "taken to have one channel. If it has two, its rates are double: point out the category in the import preview"
)
_AN_EXAMPLE = (
    "it seems to be a worked example, and no failure figure of a product. Tick it in the import preview if it is one"
)
_SCAN = (
    "no failure figure can be read: it is a scan, or its letters are drawings. "
    "Type the figures under the page in the import preview"
)


@dataclass(frozen=True, kw_only=True)
class PrintedPlaces(Places):
    """A PDF's cells have no addresses, so each is known by its page and the words that its line starts with."""

    excerpt: Excerpt

    def spot(self, cell: Position) -> Spot:
        """An empty cell is known by its neighbours."""
        spots, cell = self.excerpt.spots, self.excerpt.anchors.get(cell, cell)
        return spots.get(cell) or spots[min(spots, key=lambda at: (abs(at[0] - cell[0]), abs(at[1] - cell[1])))]

    def listed(self, cells: Sequence[Position]) -> str:
        first = cells[0] if cells else (0, 0)
        starts = dict.fromkeys(next(filter(None, map(text_of, self.excerpt.rows[row])), "")[:40] for row, _ in cells)
        lines = in_a_list((f"“{start}”" for start in starts), len(starts))
        return ", ".join(filter(None, (f"page {self.spot(first).page}", self.excerpt.caption, lines and f"at {lines}")))

    def subject(self, cell: Position) -> str:
        return f"A value on page {self.spot(cell).page}"

    def of_table(self, first: Position, last: Position) -> str:
        start, end = self.spot(first).page, self.spot(last).page
        return ", ".join(
            filter(None, (f"Page {start}" if start == end else f"Pages {start} to {end}", self.excerpt.caption))
        )

    def origin(self, cell: Position, words: Iterable[str]) -> dict[str, str | int]:
        quotes = "; ".join(f"“{each[:_LONGEST_QUOTE]}”" for each in words)
        return {"page": self.spot(cell).page, "table": ": ".join(filter(None, (self.excerpt.caption, quotes)))}


@dataclass(frozen=True, kw_only=True)
class PdfFile(Source):
    """Its sheets are its excerpts."""

    data: bytes = field(repr=False)
    texts: list[PageText] = field(repr=False)
    excerpts: list[Excerpt]
    doubts: Mapping[int, str]
    """Why a page may have been misread, or was not read."""
    likely: list[int]
    """The pages that may state figures."""

    def places(self, number: int) -> PrintedPlaces:
        return PrintedPlaces(excerpt=self.excerpts[number])

    def is_long(self) -> bool:
        return len(self.texts) > _MOST_PAGES_OF_A_DATASHEET

    def picture(self, page: int, longer_side: int) -> Picture:
        return picture_of(self.data, page, longer_side)

    def passages(self, page: int) -> list[Passage]:
        with page_reader(self.data) as reader:
            return passages_on(Pages(self.data, reader, self.texts)[page])

    def read(self, choices: Choices, progress: Progress) -> tuple[list[Reading], list[Remark]]:
        tables = [
            (number, table)
            for number, sheet in self.chosen_sheets(choices).items()
            for table in find_tables(sheet, choices, totals=bool(choices.split))
            or find_tables(sheet, choices, totals=not self._is_of_iso_26262())
        ]
        readings = [
            each for each in self.read_tables(tables, choices, progress) if each.entries or choices.header is not None
        ]
        for reading in readings:
            self._qualify(reading)
        return readings, self._on_pages(readings)

    def _qualify(self, reading: Reading) -> None:
        """Gives each entry what its page has to say of it."""
        places = self.places(reading.sheet)
        if places.excerpt.doubt:
            reading.remarks.append(warning(places.excerpt.doubt, reading.corner))
        for entry in reading.entries:
            page = places.spot(entry.key).page
            if places.excerpt.is_an_example:
                entry.held_back = _AN_EXAMPLE
            if page in self.doubts and "fonts" not in self.doubts[page]:
                entry.remarks.append(warning(self.doubts[page], entry.key))
            is_a_life = entry.figures.keys() & {"mttfd", "mttf"} and not entry.figures.keys() & {
                "category",
                "hft",
                *KIND_MEANINGS,
            }
            if is_a_life and _TWO_CHANNELS.search(fold(self.texts[page - 1].text)):
                entry.remarks.append(warning(_NOT_DOUBLED, entry.key))

    def _on_pages(self, readings: list[Reading]) -> list[Remark]:
        read = {spot.page for reading in readings for spot in self.excerpts[reading.sheet].spots.values()}
        remarks = [
            Remark("warning", cause, place=f"page {page}") for page, cause in self.doubts.items() if "drawing" in cause
        ]
        if unread := [page for page in self.pages_that_name_figures() if page not in read and readings]:
            remarks.append(Remark("note", "a figure is named here, but no value of it was found", place=_pages(unread)))
        return remarks

    def pages_that_name_figures(self) -> list[int]:
        return [page for page in self.likely if _NAMES_A_FIGURE.search(self.texts[page - 1].text)]

    def _is_of_iso_26262(self) -> bool:
        return any(_OF_ISO_26262.search(self.texts[page - 1].text) for page in self.likely)

    def why_nothing(self) -> str:
        bare = [number for number, page in enumerate(self.texts, 1) if sum(map(str.isalnum, page.text)) < _LEAST_TEXT]
        if len(bare) == len(self.texts):
            return _SCAN
        if self._is_of_iso_26262():
            return OF_ISO_26262
        said = ["no failure figure was found"]
        if named := self.pages_that_name_figures():
            said.append(f"One is named on {_pages(named)}, with no value that fits")
        if bare:
            said.append(f"There is no text on {_pages(bare)}")
        return ". ".join((*said, NEEDED, "If one is there, click it in the import preview"))


def _pages(numbers: list[int]) -> str:
    return f"{'pages' if len(numbers) > 1 else 'page'} {in_a_list(map(str, numbers), len(numbers))}"


def read_pdf(data: bytes, name: str, progress: Progress = no_progress) -> PdfFile:
    texts = page_texts(data, part_of(progress, 0, 0.2))
    likely, whole = likely_pages(texts), "\n".join(page.text for page in texts)
    with page_reader(data) as reader:
        pages = Pages(data, reader, texts)
        for done, number in enumerate(likely):
            progress(0.2 + 0.8 * done / len(likely))
            pages[number]
        excerpts = list(_excerpts(pages, likely, len(texts), lambda _: progress(1)))
        product = product_of(
            pages[1], [phrase for number in (1, *likely[:3]) for phrase in pages[number].running], whole
        )
    for excerpt in excerpts:
        excerpt.is_an_example |= mentions(texts[0].text[:400], "guide")
    return PdfFile(
        name,
        [*excerpts],
        product,
        decimal_mark_of(whole),
        data=data,
        texts=texts,
        excerpts=excerpts,
        doubts=pages.doubts,
        likely=likely,
    )


def _excerpts(pages: Pages, likely: list[int], count: int, progress: Progress) -> Iterator[Excerpt]:
    """Of each run of likely pages, with the page before it and those after it that its figures run on to."""
    budget, taken = Budget(), 0
    for _, run in groupby(enumerate(likely), lambda each: each[1] - each[0]):
        numbers = [number for _, number in run if number > taken]
        if not numbers:
            continue
        first, last, more = numbers[0], numbers[-1], 1
        found = _Found(pages, first, last)
        if first > taken + 1 and found.starts_at_the_top():
            found = _Found(pages, first := first - 1, last)
        while last < count and found.runs_to_the_foot():
            progress(0)
            found, more = _Found(pages, first, last := min(last + more, count)), 2 * more
        yield from Excerpts(found.area, found.grids, budget).of(found.pairs)
        taken = last


class _Found:
    """The pairs and grids of some pages that follow each other."""

    def __init__(self, pages: Pages, first: int, last: int) -> None:
        self.area = stacked([pages[number] for number in range(first, last + 1)])
        self.pairs = pairs_in(self.area)
        self.grids = grids_in(self.area, self.pairs)
        self._labels = {pair.label_phrase for pair in self.pairs if pair.meaning in FIGURES}
        self._labels |= {phrase for grid in self.grids for line in grid.lines for phrase in line.phrases}

    def starts_at_the_top(self) -> bool:
        return any(phrase in self._labels for line in self.area.lines[:3] for phrase in line.phrases)

    def runs_to_the_foot(self) -> bool:
        """A header may stand there alone."""
        last = [phrase for line in self.area.lines[-3:] for phrase in line.phrases]
        named = [label for phrase in last if len(phrase.text) < 40 for label in labels_in(phrase.text)]
        return len(named) > 1 or any(phrase in self._labels for phrase in last)
