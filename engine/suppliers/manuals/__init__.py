"""Step 1 for a PDF: its likely pages as sheets, each cell with the spot where it is printed.

survey ─▶ likely pages ─ ink ─▶ words and rules ─▶ phrases ─▶ panels ─▶ blocks (columns, rows) ─▶ sheets
"""

from dataclasses import dataclass, field, replace
from itertools import takewhile

from engine.model.errors import InputError, Progress, no_progress, part_of
from engine.sheets import Book
from engine.sheets.grid import Box, Budget, Sheet
from engine.suppliers.manuals.blocks import blocks_of
from engine.suppliers.manuals.furniture import Margins, product_of
from engine.suppliers.manuals.ink import UNKNOWN, Ink, PageReader, page_reader
from engine.suppliers.manuals.likely import likely_pages
from engine.suppliers.manuals.pages import Page, adjoins, is_note, stranded_titles
from engine.suppliers.manuals.panels import Panel
from engine.suppliers.manuals.phrases import Phrase, phrases_of
from engine.suppliers.manuals.sheets import sheet_of
from engine.suppliers.manuals.survey import PageText, Picture, is_pdf, makeup_of, page_texts, picture_of

__all__ = ["WHOLE_PAGE", "Manual", "Picture", "is_pdf", "read_manual", "with_frame"]

WHOLE_PAGE = Box(0, 0, 1, 1)
_LEAST_TEXT = 25
"""Characters. A scanned page may have a stamp or a number in real text."""
_SCAN = (
    "the PDF has no text that can be read: it is a scan, or its letters are drawings. "
    "Ask the supplier for the original file, or enter the rates by hand"
)


@dataclass(frozen=True)
class Manual(Book):
    data: bytes = field(default=b"", repr=False)
    page_count: int = 0
    without_text: tuple[int, ...] = ()
    doubts: dict[int, str] = field(default_factory=dict)
    """Why a page may have been misread, or was not read."""
    frames: tuple[tuple[int, Box], ...] = ()
    """Those that the user drew, each with its page. Their sheets are the last."""

    def picture(self, page: int, longer_side: int) -> Picture:
        return picture_of(self.data, page, longer_side)


def read_manual(data: bytes, name: str, progress: Progress = no_progress) -> Manual:
    texts = page_texts(data, part_of(progress, 0, 0.2))
    bare = [number for number, page in enumerate(texts, 1) if sum(map(str.isalnum, page.text)) < _LEAST_TEXT]
    likely = likely_pages(texts)
    if len(bare) == len(texts) and not likely:
        raise InputError(_SCAN)
    with page_reader(data) as reader:
        pages = _Pages(data, reader, texts)
        runs: list[list[Page]] = []
        for done, number in enumerate(likely):
            step = part_of(progress, 0.2 + 0.8 * done / len(likely), 1)
            step(0)
            if not runs or number > runs[-1][-1].ink.number:
                runs.append(pages.run_with(number, runs[-1][-1].ink.number if runs else 0, step))
        product = pages.product(is_a_cover=1 not in likely)
    budget = Budget()
    sheets = [sheet for run in runs if (sheet := sheet_of(run, budget)).rows]
    return Manual(
        name, sheets, product=product, data=data, page_count=len(texts), without_text=tuple(bare), doubts=pages.doubts
    )


class _Pages:
    """Lays out each page once, when it is first asked for."""

    def __init__(self, data: bytes, reader: PageReader, texts: list[PageText]) -> None:
        self._data, self._reader, self._count, self._margins = data, reader, len(texts), Margins(texts)
        self._pages: dict[int, Page] = {}
        self._running: list[Phrase] = []
        self._title_page: list[Phrase] = []
        self.doubts: dict[int, str] = {}

    def __getitem__(self, number: int) -> Page:
        if number not in self._pages:
            ink = _ink_of(self._data, self._reader, number, self.doubts)
            phrases, level = phrases_of(ink)
            running = self._margins.running(phrases, ink)
            self._running += running
            self._title_page += phrases * (number == 1)
            body = Panel([phrase for phrase in phrases if phrase not in running], level, ink.upright)
            blocks = blocks_of(body, ink, Box(0, 0, ink.width, ink.height))
            self._pages[number] = Page(replace(ink, words={}, level=[], upright=[], shades=[]), blocks)
        return self._pages[number]

    def run_with(self, number: int, taken: int, progress: Progress) -> list[Page]:
        """A page with those that its tables run over, after the page `taken`."""
        run = [self[number]]
        while (first := run[0].ink.number) - 1 > taken and run[0].first_figures and adjoins(self[first - 1], run[0]):
            progress(0)
            run.insert(0, self[first - 1])
        if first > 1 and run[0].first_figures and (titles := stranded_titles(before := self[first - 1], run[0])):
            del before.blocks[-len(titles) :]
            run.insert(0, replace(before, blocks=titles))
        while (last := run[-1].ink.number) < self._count and run[-1].last_figures and adjoins(run[-1], self[last + 1]):
            progress((last - number) / self._count)
            run.append(self[last + 1])
        return run

    def product(self, *, is_a_cover: bool) -> str:
        self[1]
        return product_of(self._title_page, self._running, is_a_cover=is_a_cover)


def _ink_of(data: bytes, reader: PageReader, number: int, doubts: dict[int, str]) -> Ink:
    makeup = makeup_of(data, number)
    if makeup.is_too_dense:
        doubts[number] = "the page holds too large a drawing, so it was not read"
        return Ink(number, 1, 1, 0, {0: []}, [], [], [])
    ink = reader.ink(number)
    if makeup.is_recognised:
        doubts[number] = "the page is a scan whose text a program has recognised. Check every digit and power of ten"
    elif any(UNKNOWN in word.text for word in ink.words[0]):
        doubts[number] = f"the page's fonts do not say what some of their characters are. Those are shown as {UNKNOWN}"
    return ink


def with_frame(manual: Manual, number: int, frame: Box) -> Manual:
    """With what stands in a frame as a further sheet, in place of what was read there. Other cells keep their places.

    `frame` is in shares of the page as it is shown.
    """
    doubts = dict(manual.doubts)
    with page_reader(manual.data) as reader:
        ink = _ink_of(manual.data, reader, number, doubts)
    page, box, whole = Panel(*phrases_of(ink), ink.upright), ink.as_read(frame), Box(0, 0, ink.width, ink.height)
    box = Box.around([box, *(phrase.box for phrase in page.phrases if _is_cut(phrase.box, box))])
    if not (blocks := blocks_of(page, ink, box, is_one_table=frame != WHOLE_PAGE)):
        raise InputError("there is no text here. If the table is a picture, enter its rates by hand")
    # The title and the footnotes may hold the unit and the conditions, though the frame leaves them out.
    above, below = (
        blocks_of(page, ink, part) for part in (whole._replace(bottom=box.top), whole._replace(top=box.bottom))
    )
    titles = [block for block in above[-1:] if not block.is_table and box.top - block.box.bottom < 4 * block.size]
    notes = takewhile(lambda block: not block.is_table and is_note(block, blocks[-1]), below)
    framed = sheet_of([Page(ink, [*titles, *blocks, *notes])], Budget(), is_framed=frame != WHOLE_PAGE)
    sheets = [*(_without(sheet, number, ink.as_shown(box)) for sheet in manual.sheets), framed]
    return replace(manual, sheets=sheets, doubts=doubts, frames=(*manual.frames, (number, frame)))


def _is_cut(text: Box, frame: Box) -> bool:
    """A hand seldom draws a frame exactly, so it takes in what lies a good part within it."""
    within = min(text.right, frame.right) - max(text.left, frame.left)
    return frame.top < text.y < frame.bottom and within > 0.25 * text.width


def _without(sheet: Sheet, page: int, frame: Box) -> Sheet:
    gone = {at for at, spot in sheet.spots.items() if spot.page == page and frame.holds(spot.box.x, spot.box.y)}
    sheet = replace(sheet, rows=list(sheet.rows), spots={at: s for at, s in sheet.spots.items() if at not in gone})
    for position in gone:
        sheet.put(position, None)
    return sheet
