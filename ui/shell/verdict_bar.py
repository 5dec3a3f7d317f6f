"""The verdict and the count of what there is to act on, in sight on every tab."""

import itertools
from functools import partial

from PySide6.QtCore import QPoint, QRectF, QSize, Qt
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from engine.model import UnfinishedChainError
from engine.model.classes import msil_name
from engine.studies.assessment import Assessment, State
from engine.wording.assessment import headline, outcome_sentence, rests_on
from engine.wording.notation import format_figure
from engine.wording.verdict import basis_sentence, method_text, target_sentence
from ui.state.document import Document, Message
from ui.text import tip, tr
from ui.theme import HEADING, SPACE, STATE_ICONS, WIDE, colours, tinted
from ui.widgets.builders import BusyBar, action, button, column, panel, row
from ui.widgets.notices import Sentences, ShortLabel


class VerdictBar(QWidget):
    """A click on it opens the Verdict page."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._visits = document, itertools.count()
        self.msil = ShortLabel(bold=True, size=HEADING, room_for=tr("No verdict"))
        self.outcome, self.figure = ShortLabel(bold=True), ShortLabel()
        self.badge = button("", self._show_messages, tr("What you can put right, each with a link (F8 for the next)"))
        self.messages = Sentences(tr("To act on"))
        self._popup = panel(column(self.messages, margin=SPACE), "floating")
        self._popup.setParent(self, Qt.WindowType.Popup)
        self.messages.anchorClicked.connect(self._popup.hide)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        lines = column(self.outcome, self.figure, spacing=0)
        self.setLayout(row(self.msil, (lines, 1), BusyBar(document.runner), self.badge, spacing=WIDE))
        self.setContentsMargins(WIDE + SPACE, 3, 3, 3)
        action(self, tr("Next thing to act on"), self._go_to_next, "F8")
        for signal in (document.result_changed, document.checked, document.updates.changed):
            signal.connect(self.refresh)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._document.page_wanted.emit("results", "verdict")

    def _show_messages(self) -> None:
        document = self._document
        if document.failure and not isinstance(document.failure, UnfinishedChainError):
            return document.recalculate()
        rest = tr("What is assumed, and the notes on the method, are with the verdict.")
        to_verdict = partial(document.page_wanted.emit, "results", "verdict")
        self.messages.say_parts([("", [*document.to_act_on(), Message(rest, to_verdict)])])
        text = self.messages.document().clone(self)
        text.setTextWidth(width := 64 * self.fontMetrics().averageCharWidth())
        self._popup.setFixedSize(QSize(width, min(round(text.size().height()), 400)) + QSize(3 * SPACE, 3 * SPACE))
        text.deleteLater()
        self._popup.move(self.mapToGlobal(self.rect().bottomRight()) - QPoint(self._popup.width(), 0))
        self._popup.show()
        return self.messages.setFocus()

    def _go_to_next(self) -> None:
        if messages := self._document.to_act_on():
            message = messages[next(self._visits) % len(messages)]
            (self._show_messages if message.edit else message.follow)()  # looking must change nothing

    def _outcome(self, found: Assessment) -> tuple[str, State | None]:
        if self._document.assessment is None:
            return tr("Out of date, updating…"), None
        if found.verdict.meets_target and self._document.updates.pending:
            words = tr("Target {} met, but on rates that differ from those in your library")
            return words.format(msil_name(found.verdict.target_msil)), "conditional"
        return headline(found), found.state

    def refresh(self) -> None:
        document, latest, failure = self._document, self._document.latest, self._document.failure
        unfinished, count = isinstance(failure, UnfinishedChainError), len(document.to_act_on())
        if latest:
            verdict, (words, state) = latest.verdict, self._outcome(latest)
            self.msil.say(msil_name(verdict.msil), state)
            self.outcome.say(STATE_ICONS[state or "open"] + words, state)
            figure = tr("Blocking figure {}, {}").format(format_figure(verdict.pfm_avg), method_text(latest.analysis))
            self.figure.say(figure + (tr(", not on your library's rates") if document.updates.pending else ""))
            lines = (target_sentence(verdict), outcome_sentence(latest), *rests_on(latest))
            self.setToolTip(tip(" ".join((*lines, basis_sentence(latest.analysis)))))
        else:
            waiting = tr("Not worked out") if failure else tr("Working…")
            self.msil.say(tr("No verdict"))
            self.outcome.say(tr("The project is unfinished") if unfinished else waiting)
            self.figure.say(failure.cause if failure else "")
            self.setToolTip(tip(self.figure.text()))
        self.msil.is_struck = self.figure.is_struck = document.result is None and latest is not None
        is_stopped = bool(failure) and not unfinished
        self.badge.setText(tr("Work it out") if is_stopped else tr("⚑ {} to act on").format(count))
        self.badge.setVisible(is_stopped or count > 0)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(tinted(colours().of(self.msil.state or "open"), 0.1, colours().paper))
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(SPACE, 0, 0, 0), 6, 6)
