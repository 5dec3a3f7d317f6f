"""The calculator for the expected life under a seasonal rate."""

from typing import Any

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QWidget

from engine.model.limits import HOURS_PER_DAY
from engine.studies.seasons import seasonal_life
from engine.wording.labels import Label
from engine.wording.notation import format_duration, format_number
from ui.text import label, tr
from ui.theme import WIDE
from ui.widgets.builders import column
from ui.widgets.fields import ValuesForm


def _life(values: dict[str, Any]) -> float:
    return seasonal_life(
        values["rate1"], values["days1"] * HOURS_PER_DAY, values["rate2"], values["days2"] * HOURS_PER_DAY
    )


class SeasonsDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Expected life under a seasonal rate"))
        self.form = ValuesForm({"rate1": 1e-6, "days1": 245.0, "rate2": 4e-6, "days2": 120.0}, _life)
        for number, words in ((1, "First season"), (2, "Second season")):
            self.form.number(f"rate{number}", Label(f"{words}'s rate", "1/h", "The failure rate in it.", f"λ{number}"))
            self.form.number(f"days{number}", Label(f"{words}'s length", "days", "How long it lasts.", f"t{number}"))
        self.answer = label(bold=True)
        self.form.edited.connect(self._refresh)
        close = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        close.button(QDialogButtonBox.StandardButton.Close).setAutoDefault(False)
        close.rejected.connect(self.reject)
        hint = label(
            tr("For one unit with no tests, whose failure rate alternates between two seasons for ever."), wrap=True
        )
        self.setLayout(column(hint, self.form, self.answer, close, margin=WIDE, spacing=WIDE))
        self.setMinimumWidth(400)
        self._refresh()

    def _refresh(self) -> None:
        self.form.update_values()
        hours = _life(self.form.values)
        self.answer.setText(tr("Expected life: {} h ({})").format(format_number(hours), format_duration(hours)))
