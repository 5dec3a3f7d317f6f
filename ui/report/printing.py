"""Lays the report out and paints it, on a PDF or a printer. It needs no widget, so it can run on any thread."""

from collections.abc import Sequence
from datetime import date
from functools import partial

from PySide6.QtCore import QBuffer, QIODevice, QLineF, QMarginsF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPagedPaintDevice, QPageLayout, QPageSize, QPainter, QPdfWriter, QPen

from engine import __version__, fingerprint
from engine.model import InputError, Project
from engine.model.errors import Progress, no_progress, part_of
from engine.model.settings import SECTIONS, Section
from engine.storage.files import PathLike, write_bytes
from engine.studies.budgets import Budget
from engine.studies.comparison import Comparison
from engine.studies.dossier import Dossier, gather, since_last_revision
from engine.studies.fleet import Readiness
from engine.studies.review import Review
from engine.wording.revisions import revision_text
from engine.wording.tender import TENDER_TITLE
from ui.drawing.geometry import text_width
from ui.drawing.table_painter import draw_lines
from ui.report.comparison import comparison_blocks
from ui.report.crew_sheet import crew_sheet
from ui.report.first_page import first_page, message_blocks
from ui.report.flow import Block, Flow, Page, draw_page, paginate
from ui.report.grounds import grounds_blocks, revisions_blocks
from ui.report.review import whole_review_blocks
from ui.report.sections import SECTION_BUILDERS
from ui.report.short import NEEDED, short_blocks
from ui.report.tender import tender_blocks
from ui.text import tr
from ui.theme import BODY, HEADING, LEAD, LIGHT, SMALL, TITLE, drawing_font

_UNITS_PER_INCH = 96
_FEWEST_FOR_CONTENTS = 3
_MARGINS = QMarginsF(60, 46, 52, 64)


def page_layout(project: Project) -> QPageLayout:
    paper = QPageSize.PageSizeId.Letter if project.report.paper == "Letter" else QPageSize.PageSizeId.A4
    return QPageLayout(QPageSize(paper), QPageLayout.Orientation.Portrait, QMarginsF())


def _sections(flow: Flow, dossier: Dossier, progress: Progress) -> tuple[list[Block], list[Block]]:
    """Those that flow on from each other, and the test sheet, which has its page to itself."""
    project, flowing, sheet, number = dossier.project, list[Block](), list[Block](), 0
    sections = _chosen(project)
    if project.notes and sections:
        flowing += flow.heading(tr("Notes on the project")) + flow.text(project.notes, BODY)
    for done, section in enumerate(sections):
        progress(done / len(sections))
        title, build = SECTION_BUILDERS[section]
        if content := build(flow, dossier):
            number += 1
            (sheet if section == "test_sheet" else flowing).extend(flow.heading(f"{number}  {tr(title)}") + content)
    return flowing, sheet


def _contents(flow: Flow, headings: list[str], page_of: dict[str, int]) -> list[Block]:
    """The page numbers are looked up when it is drawn, by which time they are known."""
    font = drawing_font(BODY)

    def draw(heading: str, painter: QPainter, box: QRectF) -> None:
        painter.setPen(QColor(LIGHT.ink))
        draw_lines(painter, [heading], font, box)
        draw_lines(painter, [str(page_of[heading])], font, box, right=True)
        painter.setPen(QPen(QColor(LIGHT.line), 0.8, Qt.PenStyle.DotLine))
        painter.drawLine(
            QLineF(box.left() + text_width(heading, BODY) + 6, box.top() + 11, box.right() - 22, box.top() + 11)
        )

    lines, half = [Block(16, partial(draw, heading)) for heading in headings], (len(headings) + 1) // 2
    return [*flow.title(tr("Contents"), HEADING, 0), flow.beside(lambda _: lines[:half], lambda _: lines[half:])]


def _omitted(flow: Flow, project: Project) -> list[Block]:
    """A reader must be able to tell that a section is missing."""
    omitted = set(project.report.omitted_sections) - (set() if project.has_record else {"service"})
    titles = "; ".join(tr(SECTION_BUILDERS[s][0]) for s in SECTIONS if s in omitted)
    return (
        [Block(6), *flow.text(tr("Left out of this printing: {}.").format(titles), SMALL, colour=LIGHT.muted)]
        if titles
        else []
    )


def _chosen(project: Project) -> list[Section]:
    return list(NEEDED) if project.report.short else [s for s in SECTIONS if s not in project.report.omitted_sections]


class Report:
    """Pages, and the words at the foot of each."""

    def __init__(self, project: Project, title: str, footer: str = "") -> None:
        """Without a `footer`, it is the project's fingerprint."""
        footer = footer or tr("Fingerprint {}").format(fingerprint(project))
        self.layout, self.title, self._foot = page_layout(project), title, f"MSIL Workbench {__version__}  ·  {footer}"
        self._size = self.layout.pageSize().size(QPageSize.Unit.Inch) * _UNITS_PER_INCH
        self._area = QRectF(0, 0, self._size.width(), self._size.height()).marginsRemoved(_MARGINS)
        self.flow = Flow(self._area.width(), self._area.height())
        self.pages: list[Page] = []

    @classmethod
    def of(cls, project: Project, progress: Progress = no_progress) -> "Report":
        """Worked out afresh from the project, so it can never show a stale result."""
        dossier = gather(project, _chosen(project), part_of(progress, 0, 0.7))
        since = since_last_revision(dossier, part_of(progress, 0.7, 0.8))
        footer = tr("{}  ·  Fingerprint {}").format(revision_text(project, dossier.standing), fingerprint(project))
        report = cls(project, tr("MSIL report: {}").format(project.title), footer)
        flow, page_of = report.flow, dict[str, int]()
        front, overflow = first_page(flow, dossier, flow.height)
        blocks = flow.heading(tr("Further warnings")) + message_blocks(flow, overflow) if overflow else []
        blocks += revisions_blocks(flow, dossier, since)
        blocks += grounds_blocks(flow, dossier.assessment) if _chosen(project) else []
        flowing, sheet = (
            (short_blocks(flow, dossier), [])
            if project.report.short
            else _sections(flow, dossier, part_of(progress, 0.8, 1))
        )
        headings = [block.heading for block in (*blocks, *flowing, *sheet) if block.heading]
        if headings and not project.report.short:
            contents = _contents(flow, headings, page_of) if len(headings) >= _FEWEST_FOR_CONTENTS else []
            blocks = contents + _omitted(flow, project) + blocks
        report.pages = [front, *paginate(blocks + flowing, flow.height), *paginate(sheet, flow.height)]
        page_of |= {block.heading: number for number, page in enumerate(report.pages, 1) for _, block in page}
        return report

    @classmethod
    def comparing(cls, comparison: Comparison) -> "Report":
        old, new = comparison.old.project, comparison.new.project
        footer = tr("Old {}, new {}").format(fingerprint(old), fingerprint(new))
        report = cls(new, tr("MSIL comparison: {}").format(new.title), footer)
        return report._filled(tr("Comparison of two designs"), new, comparison_blocks(report.flow, comparison))

    @classmethod
    def tendering(cls, budget: Budget) -> "Report":
        project = budget.own.project
        report = cls(project, tr("Tender: {}").format(project.title))
        return report._filled(TENDER_TITLE, project, tender_blocks(report.flow, budget))

    @classmethod
    def reviewing(cls, found: Review) -> "Report":
        project = found.fleet.project
        report = cls(project, tr("Yearly review: {}").format(project.title))
        blocks = whole_review_blocks(report.flow, found)
        return report._filled(tr("Yearly review of the service record"), project, blocks, found.fleet.day)

    @classmethod
    def for_crews(cls, project: Project, units: Sequence[Readiness]) -> "Report":
        report = cls(project, tr("Test sheets: {}").format(project.title))
        flow = report.flow
        for unit in units:
            report.pages += paginate(crew_sheet(flow, project, flow.height, unit), flow.height)
        return report

    def _filled(self, title: str, project: Project, blocks: list[Block], day: date | None = None) -> "Report":
        """With a title, and under it the project's and the date."""
        about = ", ".join(filter(None, (project.title[:160], str(day or project.report.date or date.today()))))
        head = self.flow.text(title, TITLE, bold=True, after=0) + self.flow.text(about, LEAD, after=10)
        self.pages = paginate(head + blocks, self.flow.height)
        return self

    def paint(self, device: QPagedPaintDevice, progress: Progress = no_progress) -> None:
        """The pages that the device asks for, scaled to fit if its paper is another."""
        ranges, painter = device.pageRanges(), QPainter()
        numbers = [n for n in range(1, len(self.pages) + 1) if ranges.isEmpty() or ranges.contains(n)]
        if not painter.begin(device):
            raise InputError(tr("The printer or the file could not be opened."))
        try:
            paper = QSizeF(device.width(), device.height())
            painter.scale(*2 * [min(paper.width() / self._size.width(), paper.height() / self._size.height())])
            painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.SmoothPixmapTransform)
            for count, number in enumerate(numbers):
                progress(count / len(numbers))
                if count:
                    device.newPage()
                draw_page(painter, self.pages[number - 1], self._area)
                self._footer(painter, number)
        finally:
            painter.end()

    def as_pdf(self, progress: Progress = no_progress) -> bytes:
        buffer = QBuffer()
        buffer.open(QIODevice.OpenModeFlag.WriteOnly)
        writer = QPdfWriter(buffer)
        writer.setPageLayout(self.layout)
        writer.setTitle(self.title)
        writer.setCreator(f"MSIL Workbench {__version__}")
        self.paint(writer, progress)
        return bytes(buffer.data().data())

    def _footer(self, painter: QPainter, number: int) -> None:
        area, font = self._area, drawing_font(SMALL)
        box = QRectF(area.left(), area.bottom() + 16, area.width(), 0)
        painter.setPen(QPen(QColor(LIGHT.muted), 0.6))
        painter.drawLine(QLineF(box.left(), box.top() - 4, box.right(), box.top() - 4))
        foot = QFontMetricsF(font).elidedText(self._foot, Qt.TextElideMode.ElideMiddle, box.width() - 80)
        draw_lines(painter, [foot], font, box)
        draw_lines(painter, [tr("Page {} of {}").format(number, len(self.pages))], font, box, right=True)


def save_pdf(subject: Project | Comparison | Budget | Review, path: PathLike, progress: Progress = no_progress) -> int:
    """Returns the number of pages."""
    if isinstance(subject, Project):
        report = Report.of(subject, part_of(progress, 0, 0.7))
    elif isinstance(subject, Review):
        report = Report.reviewing(subject)
    else:
        report = Report.comparing(subject) if isinstance(subject, Comparison) else Report.tendering(subject)
    write_bytes(path, report.as_pdf(part_of(progress, 0.7, 1)))
    return len(report.pages)
