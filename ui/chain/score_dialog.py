"""β from the user's own score by IEC 61508-6 Annex D."""

from typing import cast

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QWidget

from engine.model import InputError, Stage
from engine.model.chain import SCORE_BANDS, BetaScore
from engine.wording.labels import Label, voting_name
from engine.wording.notation import format_number, parse_number
from engine.wording.table import Column, Table, Value
from ui.text import label, tr
from ui.widgets.builders import button
from ui.widgets.fields import FormDialog, LineField, ValuesForm
from ui.widgets.tables import TablePanel


class ScoreDialog(FormDialog):
    """After it is accepted, `score` is what to record: None where the user took it away."""

    def __init__(self, parent: QWidget, stage: Stage) -> None:
        form = ValuesForm(dict(stage.beta_score or BetaScore(score=0)), BetaScore.checked)
        super().__init__(parent, tr("Common cause from a score"), form)
        self._stage, self._removed = stage, False
        self.form.number(
            "score", Label("Your score", "", "The sum of the points for the measures that you have taken.")
        )
        self.form.notes(
            "reasons", Label("The reasons: separation, diversity, procedures…", "", "The report prints them."), 5
        )
        self.answer = label(bold=True)
        self._field = cast(LineField, self.form.fields["score"])
        self._field.textChanged.connect(self._refresh)
        hint = tr(
            "Work the score out from your own copy of IEC 61508-6, Annex D. The bands below are second-hand: check "
            "them against it."
        )
        bands = TablePanel(fit=True, titled=False)
        rows: list[list[Value]] = [
            [tr("{} or more").format(least) if least else tr("less"), self._beta(least)]
            for least in (*SCORE_BANDS[::-1], 0)
        ]
        heading = tr("β for this stage ({}, {})").format(voting_name(stage.voting), tr(stage.role))
        bands.show_table(Table(tr("Bands"), [Column("Score"), Column(heading, "number")], rows))
        bands.view.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.remove_button = button(tr("Remove the score"), self._remove)
        self.remove_button.setEnabled(stage.beta_score is not None)
        self.lay_out(tr("Use this β"), hint, bands, form, self.answer)
        self.buttons.addButton(self.remove_button, QDialogButtonBox.ButtonRole.ResetRole)
        self._field.setFocus()

    @property
    def score(self) -> BetaScore | None:
        return None if self._removed else BetaScore.checked(self.form.values)

    def _beta(self, score: float) -> float:
        return BetaScore.checked({"score": score}).beta(self._stage.role, self._stage.voting)

    def _refresh(self, text: str) -> None:
        try:
            score = parse_number(text)
            self.answer.setText(
                tr("A score of {} gives β = {}").format(*map(format_number, (score, self._beta(score))))
            )
        except InputError:
            self.answer.setText("")

    def _remove(self) -> None:
        self._removed = True
        QDialog.accept(self)
