"""A datasheet or a manual in PDF, read labels first.

document ─▶ likely pages ─▶ page content ─▶ phrases ─▶ pages ─▶ pairs and grids ─▶ excerpts, which are read as sheets
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from engine.model import InputError
from engine.model.errors import Progress, no_progress, part_of
from engine.suppliers.choices import Choices, Passage
from engine.suppliers.decimal_mark import decimal_mark_of
from engine.suppliers.numbers import is_numeric
from engine.suppliers.pdf.document import PageText, Picture, is_pdf, page_texts, picture_of
from engine.suppliers.pdf.excerpt import Excerpt, PrintedPlaces
from engine.suppliers.pdf.finding import excerpts_of
from engine.suppliers.pdf.likely import likely_pages
from engine.suppliers.pdf.page_content import UNKNOWN, page_reader
from engine.suppliers.pdf.pages import Pages
from engine.suppliers.pdf.pointing import passages_on
from engine.suppliers.pdf.product import product_of
from engine.suppliers.pdf.spotting import FIGURES
from engine.suppliers.places import Places, in_a_list
from engine.suppliers.reading import Entry, Reading
from engine.suppliers.reading.entries import AMBIGUOUS
from engine.suppliers.remarks import Remark, warning
from engine.suppliers.source import NEEDED, OF_ISO_26262, Source
from engine.suppliers.tables import find_tables
from engine.suppliers.tender_reply import ONLY_LIMITS
from engine.suppliers.vocabulary import KIND_MEANINGS
from engine.suppliers.words import any_of, fold, mentions
from engine.wording.tender import TENDER_TITLE

__all__ = ["PdfFile", "Picture", "is_pdf", "read_pdf"]

_LEAST_TEXT = 25
"""Characters. A scanned page may have a stamp or a number in real text."""
_MOST_PAGES_OF_A_DATASHEET = 20
_OF_A_WORKSHEET = {"part", "mode", "class", "share", "dc", "safe_share", "dangerous_share", "rate", "dd", "du"}
_NAMES_A_FIGURE = re.compile(r"\b(?:MTTF|MTBF|PFH|B10[dD])|λ\s*(?i:du)")
_OF_ISO_26262 = re.compile(
    r"\b(?:SPFM|PMHF)\b|(?i:(?:single.point|latent) faults? metric|violat[\w ]{1,12} safety goal)"
)
_TWO_CHANNELS = re.compile(
    rf"\b(?:{any_of('category', section='labels')}[\s.:=]*[34]|{any_of('hft', section='labels')}[\s):=]*1)(?![\d.,]?\d)"
)
_NOT_DOUBLED = (
    "the page speaks of category 3 or 4 or of a fault tolerance of 1, but not beside this figure, so the device was "
    "taken to have one channel. If it has two, its rates are double: click the category in the import preview"
)
_AN_EXAMPLE = "it seems to be a worked example, and no failure figure of a product"
_SCAN = (
    "no failure figure can be read: it is a scan, or its letters are drawings. "
    "Type the figures under the page in the import preview"
)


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
            return passages_on(Pages(self.data, reader, self.texts).lay_out(page))

    def pages_that_name_figures(self) -> list[int]:
        return [page for page in self.likely if _NAMES_A_FIGURE.search(self.texts[page - 1].text)]

    def read(self, choices: Choices, progress: Progress) -> tuple[list[Reading], list[Remark]]:
        tables = []
        for number, sheet in self.chosen_sheets(choices).items():
            found = find_tables(sheet, choices) or find_tables(sheet, choices, totals=not self._is_of_iso_26262)
            tables += [(number, table) for table in found]
        is_pointed_out = choices.header is not None
        readings = [
            each for each in self.read_tables(tables, choices, progress) if is_pointed_out or _has_figures(each)
        ]
        for reading in readings:
            places = self.places(reading.sheet)
            reading.remarks += [warning(places.excerpt.doubt, reading.corner)] if places.excerpt.doubt else []
            for entry in reading.entries:
                entry.held_back = _AN_EXAMPLE if places.excerpt.is_an_example else entry.held_back
        return readings, self._on_unread_pages(readings)

    def warnings_on(self, entry: Entry, places: Places) -> list[Remark]:
        page = int(places.origin(entry.key, ())["page"])
        meanings, causes = entry.figures.keys(), [self.doubts.get(page, "")]
        is_one_channel = meanings & {"mttfd", "mttf"} and not meanings & {"category", "hft", *KIND_MEANINGS}
        if is_one_channel and _TWO_CHANNELS.search(fold(self.texts[page - 1].text)):
            causes.append(_NOT_DOUBLED)
        if any(UNKNOWN in figure.words for figure in entry.figures.values()):
            causes.append(f"the page's fonts do not say what some characters are. Those are shown as {UNKNOWN}")
        return [warning(cause, entry.key) for cause in causes if cause]

    def _on_unread_pages(self, readings: list[Reading]) -> list[Remark]:
        read = {spot.page for reading in readings for spot in self.excerpts[reading.sheet].spots.values()}
        unread = [page for page in self.pages_that_name_figures() if page not in read]
        remarks = [Remark("warning", self.doubts[page], place=f"page {page}") for page in unread if page in self.doubts]
        if readings and unread:
            remarks.append(Remark("note", "a figure is named here, but no value of it was found", place=_pages(unread)))
        return remarks

    @cached_property
    def _is_of_iso_26262(self) -> bool:
        return any(_OF_ISO_26262.search(self.texts[page - 1].text) for page in self.likely)

    def why_nothing(self) -> str:
        bare = [number for number, page in enumerate(self.texts, 1) if sum(map(str.isalnum, page.text)) < _LEAST_TEXT]
        if len(bare) == len(self.texts):
            return _SCAN
        if self._is_of_iso_26262:
            return OF_ISO_26262
        said = ["no failure figure was found"]
        if named := self.pages_that_name_figures():
            said.append(f"One is named on {_pages(named)}, with no value that fits")
        if bare:
            said.append(f"There is no text on {_pages(bare)}")
        return ". ".join((*said, NEEDED, "If one is there, click it in the import preview"))


def _has_figures(reading: Reading) -> bool:
    """Labels with nothing readable under them are a table of terms, unless there are enough to be sure of."""
    if reading.layout == "worksheet" and reading.outline:
        is_unclassed = any(question.is_of_a_mode for question in reading.questions)
        return is_unclassed or len(_OF_A_WORKSHEET.intersection(reading.outline.meanings.values())) > 2
    figures = [(name, its) for entry in reading.entries for name, its in entry.figures.items() if name in FIGURES]
    is_readable = any(its.value or (its.fault and its.fault.kind == AMBIGUOUS) for _, its in figures)
    return is_readable or len({name for name, its in figures if is_numeric(its.cell)} & KIND_MEANINGS) > 1


def _pages(numbers: list[int]) -> str:
    return f"{'pages' if len(numbers) > 1 else 'page'} {in_a_list(map(str, numbers), len(numbers))}"


def read_pdf(data: bytes, name: str, progress: Progress = no_progress) -> PdfFile:
    texts = page_texts(data, part_of(progress, 0, 0.2))
    if TENDER_TITLE in " ".join(texts[0].text[:400].split()):
        raise InputError(ONLY_LIMITS)
    likely, whole = likely_pages(texts), "\n".join(page.text for page in texts)
    with page_reader(data) as reader:
        pages = Pages(data, reader, texts)
        excerpts = excerpts_of(pages, likely, part_of(progress, 0.2, 1))
        running = [phrase for number in (1, *likely[:3]) for phrase in pages.lay_out(number).running]
        product = product_of(pages.lay_out(1), running, whole)
    for excerpt in excerpts if mentions(texts[0].text[:400], "guide") else ():
        excerpt.is_an_example = True
    mark = decimal_mark_of(whole)
    return PdfFile(
        name, [*excerpts], product, mark, data=data, texts=texts, excerpts=excerpts, doubts=pages.doubts, likely=likely
    )
