"""Page one, which stands alone."""

import base64
import binascii
import itertools
from datetime import date

from PySide6.QtCore import QLineF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPen

from engine.model import InputError
from engine.model.classes import msil_name
from engine.studies.assessment import FIRM_SHARE_OF_DRAWS
from engine.studies.dossier import Dossier
from engine.wording.assessment import (
    checks_table,
    data_sentence,
    draws_sentence,
    outcome_sentence,
    scope_sentence,
    tightest_margins,
)
from engine.wording.findings import sentences
from engine.wording.inputs import aggregate_table, profile_table
from engine.wording.labels import FIGURE, voting_name
from engine.wording.method import SPELT_OUT
from engine.wording.notation import format_figure
from engine.wording.revisions import recalculated_sentence, revision_text
from engine.wording.table import Column, Table
from engine.wording.verdict import (
    basis_sentence,
    chance_sentence,
    methods_table,
    target_sentence,
    timeline_sentence,
)
from ui.charts.figures import BAND_SCALE_HEIGHT, draw_band_scale
from ui.drawing.table_painter import draw_lines
from ui.report.flow import Block, Flow, Page, height_of, stacked
from ui.text import tr
from ui.theme import BODY, FIGURE_SIZE, LEAD, LIGHT, SMALL, STATE_ICONS, TITLE, drawing_font, tinted

_LOGO = QSizeF(150, 56)
_LONGEST_DETAIL = 160


def logo_image(encoded: str) -> QImage:
    try:
        image = QImage.fromData(base64.b64decode(encoded))
    except binascii.Error:
        image = QImage()
    if image.isNull():
        raise InputError("the logo is not a PNG or JPEG picture", "report.logo")
    return image


def _short(text: str) -> str:
    line = " ".join(text.split())
    return line if len(line) <= _LONGEST_DETAIL else line[: _LONGEST_DETAIL - 1] + "…"


def _masthead(flow: Flow, dossier: Dossier) -> list[Block]:
    project, details = dossier.project, dossier.project.report

    def titles(flow: Flow) -> list[Block]:
        return [*flow.text(tr("MSIL report"), TITLE, bold=True, after=0), *flow.text(_short(project.title), LEAD)]

    def logo(_: Flow) -> list[Block]:
        if not details.logo:
            return []
        image = logo_image(details.logo)
        size = QSizeF(image.size()).scaled(_LOGO, Qt.AspectRatioMode.KeepAspectRatio)
        return [
            Block(
                _LOGO.height() + 4,
                lambda p, box: p.drawImage(
                    QRectF(box.right() - size.width(), box.top(), size.width(), size.height()), image
                ),
            )
        ]

    author = ", ".join(filter(None, (details.author, details.organisation)))
    issued = dossier.standing.last if dossier.standing.is_issued else None
    day = details.date or (issued.date if issued else date.today().isoformat())
    facts = [details.equipment or project.title, author, day, revision_text(project, dossier.standing)]
    columns = [Column(name) for name in ("Equipment", "Author", "Date", "Revision")]
    return [
        flow.beside(titles, logo, 0.76),
        *flow.table(Table("", columns, [[_short(fact) or "–" for fact in facts]]), titled=False),
    ]


def _verdict(flow: Flow, dossier: Dossier) -> list[Block]:
    found, analysis, verdict = dossier.assessment, dossier.analysis, dossier.assessment.verdict
    colour = LIGHT.of(found.state)

    def klass(flow: Flow) -> list[Block]:
        words = {"met": tr("Target met"), "missed": tr("Target NOT met")}.get(found.state)
        words = words or (tr("Met on conditions") if found.is_qualified else tr("Met, but not surely"))
        outcome = STATE_ICONS[found.state] + words
        return [
            *flow.text(msil_name(verdict.msil), FIGURE_SIZE, bold=True, colour=colour, after=0),
            *flow.text(outcome, LEAD, bold=True, colour=colour, after=0),
        ]

    def words(flow: Flow) -> list[Block]:
        unsure = verdict.meets_target and (found.share_of_draws_meeting or 0.0) < FIRM_SHARE_OF_DRAWS
        lines = [
            (outcome_sentence(found), found.is_qualified),
            (target_sentence(verdict), False),
            (draws_sentence(found), unsure),
            (_short(basis_sentence(analysis)), False),
            (chance_sentence(analysis), False),
        ]
        lines.sort(key=lambda line: not line[1])  # the doubts are bold, and lead
        figure = flow.text(f"{FIGURE} = {format_figure(verdict.pfm_avg)}", 15, bold=True, after=2)
        return figure + [block for text, bold in lines for block in flow.text(text, bold=bold, after=1)]

    inner = Flow(flow.width - 24).beside(klass, words, 0.27)

    def boxed(painter: QPainter, box: QRectF) -> None:
        painter.setPen(QPen(QColor(colour), 1.6))
        painter.setBrush(tinted(colour, 0.06, LIGHT.paper))
        painter.drawRoundedRect(box, 4, 4)
        if inner.draw:
            inner.draw(painter, box.adjusted(12, 8, -12, -8))

    scale = Block(BAND_SCALE_HEIGHT, lambda painter, box: draw_band_scale(painter, box, analysis, LIGHT))
    return [
        Block(inner.height + 16, boxed),
        Block(4),
        scale,
        Block(3),
        *flow.text(tr(SPELT_OUT), SMALL, colour=LIGHT.muted, after=0),
    ]


def _figures(flow: Flow, dossier: Dossier, pixels: int) -> Block:
    analysis, project = dossier.analysis, dossier.project

    def left(flow: Flow) -> list[Block]:
        blocks = flow.table(methods_table(analysis), pixels)
        if project.aggregate:
            return blocks + flow.table(aggregate_table(project), pixels)
        stages = project.stages_by_id()
        rows = [
            (item.name[:40], voting_name(stages[item.key].voting), item.share)
            for item in dossier.contributions.stages[:3]
        ]
        columns = [Column("Stage"), Column("Voting"), Column("Share", "bar")]
        return blocks + flow.table(Table("The largest contributors", columns, rows), pixels)

    def right(flow: Flow) -> list[Block]:
        blocks = flow.table(profile_table(project), pixels)
        if timeline := project.active_timeline:
            blocks += flow.text(timeline_sentence(analysis, timeline), pixels)
        return blocks

    return flow.beside(left, right, 0.52)


def _signatures(painter: QPainter, box: QRectF) -> None:
    width = (box.width() - 36) / 3
    for index, role in enumerate((tr("Prepared by"), tr("Checked by"), tr("Approved by"))):
        left = box.left() + index * (width + 18)
        painter.setPen(QPen(QColor(LIGHT.ink), 0.8))
        draw_lines(painter, [role], drawing_font(BODY, True), QRectF(left, box.top(), width, 0))
        painter.drawLine(QLineF(left, box.bottom() - 15, left + width, box.bottom() - 15))
        painter.setPen(QColor(LIGHT.muted))
        draw_lines(
            painter, [tr("Name, date and signature")], drawing_font(SMALL), QRectF(left, box.bottom() - 13, width, 0)
        )


def message_blocks(flow: Flow, warnings: list[tuple[str, str]], pixels: int = BODY) -> list[Block]:
    """Each warning comes with its kind, and is listed under it."""
    kinds = itertools.groupby(warnings, key=lambda warning: warning[0])
    return [b for kind, alike in kinds for b in flow.title(kind) + flow.bullets((text for _, text in alike), pixels)]


def first_page(flow: Flow, dossier: Dossier, height: float) -> tuple[Page, list[tuple[str, str]]]:
    """The page, and any warnings that found no room on it even in smaller type."""
    assessment, signatures = dossier.assessment, Block(62, _signatures)
    top = [*_masthead(flow, dossier), *_verdict(flow, dossier)]
    missed = checks_table(assessment, places=True, only_missed=True)

    def filled(pixels: int, count: int) -> list[Block]:
        """With the first `count` of the warnings."""
        blocks = [*top, _figures(flow, dossier, pixels)]
        blocks += flow.table(missed, pixels) if missed.rows else flow.title(tr(missed.title))
        lines = (*tightest_margins(assessment), data_sentence(assessment), scope_sentence(assessment))
        blocks += flow.bullets(filter(None, lines), pixels) or ([] if missed.rows else flow.text(missed.note, pixels))
        blocks += message_blocks(flow, warnings[:count], pixels)
        more = tr("Further warnings ({}) follow on page 2.").format(len(warnings) - count)
        return blocks + (flow.text(more, pixels, bold=True) if warnings[count:] else [])

    to_act_on = filter(None, (recalculated_sentence(dossier.standing.recalculated), *sentences(assessment.to_act_on)))
    warnings = [(tr("To act on"), text) for text in to_act_on]
    warnings += [(tr("Assumed"), text) for text in sentences(assessment.assumed)]
    attempts = [(BODY, len(warnings)), (SMALL, len(warnings)), *((9, n) for n in range(len(warnings), -1, -1))]
    for pixels, count in attempts:
        blocks = filled(pixels, count)
        if height_of(blocks) <= height - signatures.height - 8:
            break
    return [*stacked(blocks), (height - signatures.height, signatures)], warnings[count:]
