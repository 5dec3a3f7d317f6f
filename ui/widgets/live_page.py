"""A page whose content is worked out from the project, off the UI thread and only while it is in sight."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QLayout, QStackedWidget, QWidget

from engine.model import InputError, Project, UnfinishedChainError
from engine.model.errors import Progress
from engine.studies.results import Analysis
from engine.wording.labels import PROFILE_LABELS
from ui.state.document import Document
from ui.state.tasks import Runner
from ui.text import label, tr
from ui.theme import LEAD, WIDE
from ui.widgets.builders import BusyBar, button, column, overlaid, panel, row
from ui.widgets.drawers import Drawer, Drawers

_UNNOTICED_DELAY = 100
"""Milliseconds for which content may be out of date before it is greyed out. Sooner, every edit would flicker."""
_TIME_TO_DRAW = 0.02
"""Seconds that a page's work waits, since a busy thread would slow the drawing of the edit and the verdict."""


class LivePage(QWidget):
    """Subclasses call `lay_out`, and give `prepare` and `present`."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self.runner = Runner(self)
        self.busy = BusyBar(self.runner)
        self.is_current = False
        self.message = label(wrap=True, size=LEAD, muted=True)
        self.message.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._remedy: Callable[[], object] = self.refresh
        self.remedy_button = button("", lambda: self._remedy(), primary=True)
        self._stack = QStackedWidget()
        self._stack.addWidget(panel(column(None, self.message, row(None, self.remedy_button, None), None, margin=WIDE)))
        self._greying = QTimer(self, singleShot=True, interval=_UNNOTICED_DELAY)
        self._greying.timeout.connect(self._show_state)
        document.changed.connect(self.refresh)
        self.runner.cancelled.connect(lambda: self.say(tr("Cancelled."), tr("Work it out"), self.refresh))

    def lay_out(
        self,
        body: QLayout,
        controls: QLayout | None = None,
        side: QWidget | None = None,
        margin: int = WIDE,
        **drawers: Drawer,
    ) -> None:
        """`controls` above and `side` on the right stay usable while there is nothing to show."""
        self.body = panel(body)
        self._stack.addWidget(self.body)
        shown = overlaid(self._stack, self.busy, Qt.AlignmentFlag.AlignCenter)
        main = column(*([] if controls is None else [controls]), (shown, 1))
        self.drawers = Drawers(panel(row((main, 1), *([] if side is None else [side]), spacing=WIDE)), drawers)
        self.setLayout(column(self.drawers))
        self.setContentsMargins(margin, margin, margin, 0)
        self.say(tr("Working it out…"))

    def prepare(self, project: Project) -> Callable[[Progress], Any] | None:
        """Read the controls, and return the work, or None to wait. The work must not touch any widget."""
        raise NotImplementedError

    def present(self, result: Any) -> None:
        raise NotImplementedError

    def refresh(self) -> None:
        self.is_current = False
        self.runner.drop()
        if not self._greying.isActive():
            self._greying.start()
        if self.isVisible():
            try:
                if work := self.prepare(self.document.project):
                    self.runner.start(work, self._done, self._failed, _TIME_TO_DRAW)
            except InputError as error:
                self._failed(error)

    def _show_state(self) -> None:
        self.body.setEnabled(self.is_current)
        self.drawers.follow_result(exists=self._stack.currentWidget() is self.body, is_current=self.is_current)

    def _done(self, result: object) -> None:
        self.is_current = True
        self._stack.setCurrentWidget(self.body)
        self._show_state()
        self.present(result)

    def _failed(self, error: InputError) -> None:
        project = self.document.project
        if isinstance(error, UnfinishedChainError) and not (project.stages or project.aggregate):
            text = tr("There is nothing to work out yet. Begin with the parts that the equipment needs.")
            self.say(text, tr("Draw the control chain"), self.document.show_first_problem)
        elif isinstance(error, UnfinishedChainError):
            text = tr("There is no result yet. {}").format(error.cause)
            self.say(text, tr("Go to the problem"), self.document.show_first_problem)
        elif error.place == "timeline":
            self.say(error.cause, tr("Switch to the simple profile"), lambda: self.document.use_timeline(False))
        else:
            place = about.words if (about := PROFILE_LABELS.get(error.place)) else error.place
            self.say(f"{place}: {error.cause}" if place not in ("", "aggregate") else error.cause)

    def say(self, text: str, remedy_text: str = "", remedy: Callable[[], object] | None = None) -> None:
        """In place of the result, with a button for what to do."""
        self.message.setText(text)
        self.remedy_button.setText(remedy_text)
        self.remedy_button.setVisible(remedy is not None)
        self._remedy = remedy or self.refresh
        self._stack.setCurrentIndex(0)
        self._show_state()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if not self.is_current and not self.runner.busy:
            self.refresh()

    def hideEvent(self, event: QHideEvent) -> None:
        super().hideEvent(event)
        self.runner.drop()


class AnalysisPage(LivePage):
    """A page that builds on the document's analysis, and so waits for it. Subclasses give `build_on`."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        document.result_changed.connect(self.refresh)

    def build_on(self, analysis: Analysis) -> Callable[[Progress], Any]:
        """As `prepare`."""
        raise NotImplementedError

    def prepare(self, project: Project) -> Callable[[Progress], Any] | None:
        if self.document.failure:
            raise self.document.failure
        return self.build_on(self.document.result) if self.document.result else None
