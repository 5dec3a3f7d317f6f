"""The verdict, in sight on every tab."""

from collections.abc import Callable

from PySide6.QtCore import QEvent
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QSizePolicy, QWidget

from engine.model import UnfinishedChainError
from engine.model.classes import msil_name
from engine.studies.assessment import Assessment, Depth
from engine.wording.assessment import outcome, outcome_sentence, outcome_with_draws, rests_on
from engine.wording.labels import PFM
from engine.wording.notation import counted, format_figure
from engine.wording.verdict import basis_sentence, method_text, target_sentence
from ui.drawing.theme import colours
from ui.state.document import Document
from ui.text import label, tip, tr
from ui.widgets.builders import BusyBar, button, column, row
from ui.widgets.notices import ShortLabel


class VerdictBar(QWidget):
    def __init__(self, document: Document, show_results: Callable[[], object]) -> None:
        super().__init__()
        self._document, self._show_results = document, show_results
        self.msil, self.figure, self.outcome = label(bold=True, scale=1.4), ShortLabel(), ShortLabel(bold=True)
        self.more = button("", self._act)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        lines = column(self.outcome, self.figure, spacing=0)
        self.setLayout(row(BusyBar(document.runner), self.msil, (lines, 1), self.more, spacing=12))
        self.setContentsMargins(18, 0, 2, 0)
        document.result_changed.connect(self.refresh)
        document.checked.connect(self.refresh)
        document.updates.changed.connect(self.refresh)

    def _act(self) -> None:
        if isinstance(self._document.failure, UnfinishedChainError):
            self._document.show_first_problem()
        elif self._document.failure:
            self._document.recalculate()
        else:
            self._show_results()

    def _outcome(self, found: Assessment) -> tuple[str, str]:
        """The words and their colour. Green is kept for a target that the whole assessment has left standing."""
        theme, target = colours(), tr("Target {}").format(msil_name(found.verdict.target_msil))
        if self._document.assessment is None:
            return tr("Out of date, updating…"), theme.muted
        if not found.verdict.meets_target:
            return f"✖ {target} {outcome(found)}", theme.bad
        if self._document.updates.pending:
            return f"⚠ {target} {tr('met, but on rates that differ from those in your library')}", theme.caution
        if found.is_firm:
            return f"✔ {target} {outcome(found)}", theme.good
        if found.depth == Depth.FULL or found.conditions or found.left_out:
            spelt_out = 0 if found.left_out and len(found.conditions) > 1 else 1  # as many conditions as have room
            return f"⚠ {target} {outcome_with_draws(found, spelt_out)}", theme.caution
        return f"{target} {tr('met, checking what that rests on…')}", theme.muted

    def refresh(self) -> None:
        document, latest, tone = self._document, self._document.latest, colours().muted
        if latest:
            verdict, (words, tone) = latest.verdict, self._outcome(latest)
            self.msil.setText(msil_name(verdict.msil))
            self.figure.setText(
                f"{PFM} {format_figure(verdict.pfm_avg)}, {method_text(latest.analysis)}"
                + (tr(", not on your library's rates") if document.updates.pending else "")
            )
            self.outcome.setText(words)
            lines = (target_sentence(verdict), outcome_sentence(latest), *rests_on(latest))
            self.setToolTip(tip(" ".join((*lines, basis_sentence(latest.analysis)))))
            warnings = len(latest.warnings)
            self.more.setText(f"⚠ {counted(warnings, 'warning')}" if warnings else tr("Details"))
        else:
            unfinished = isinstance(document.failure, UnfinishedChainError)
            self.msil.setText(tr("No verdict"))
            self.figure.setText(document.failure.cause if document.failure else "")
            waiting = tr("Not worked out") if document.failure else tr("Working…")
            self.outcome.setText(tr("The project is unfinished") if unfinished else waiting)
            self.setToolTip(tip(self.figure.text()))
            self.more.setText(tr("Show why") if unfinished else tr("Work it out"))
        self.more.setVisible(bool(latest or document.failure))
        for widget in (self.msil, self.figure):
            font = widget.font()
            font.setStrikeOut(document.result is None and latest is not None)
            widget.setFont(font)
        for widget in (self.msil, self.outcome):
            palette = widget.palette()
            palette.setColor(QPalette.ColorRole.WindowText, QColor(tone))
            widget.setPalette(palette)
            widget.setForegroundRole(QPalette.ColorRole.WindowText)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self.refresh()
        super().changeEvent(event)
