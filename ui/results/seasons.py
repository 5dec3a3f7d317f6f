"""The calculator for the expected life under a seasonal rate."""

from typing import Any

from PySide6.QtWidgets import QWidget

from engine.model.limits import HOURS_PER_DAY
from engine.studies.seasons import seasonal_life
from engine.wording.labels import Label
from engine.wording.notation import format_duration, format_number
from ui.text import label, tr
from ui.widgets.fields import FormDialog, ValuesForm


def _life(values: dict[str, Any]) -> float:
    return seasonal_life(
        values["rate1"], values["days1"] * HOURS_PER_DAY, values["rate2"], values["days2"] * HOURS_PER_DAY
    )


class SeasonsDialog(FormDialog):
    def __init__(self, parent: QWidget) -> None:
        form = ValuesForm({"rate1": 1e-6, "days1": 245.0, "rate2": 4e-6, "days2": 120.0}, _life)
        super().__init__(parent, tr("Expected life under a seasonal rate"), form)
        for number, words in ((1, "First season"), (2, "Second season")):
            self.form.number(f"rate{number}", Label(f"{words}'s rate", "1/h", "The failure rate in it.", f"λ{number}"))
            self.form.number(f"days{number}", Label(f"{words}'s length", "days", "How long it lasts.", f"t{number}"))
        self.answer = label(bold=True)
        self.form.edited.connect(self._refresh)
        about = tr(
            "For one unit with no tests, whose rate alternates between two seasons. These values are an example."
        )
        self.lay_out(tr("OK"), about, form, self.answer)
        self.ok.hide()
        self.ok.setEnabled(False)  # or Enter in a field would close it
        self._refresh()

    def _refresh(self) -> None:
        hours = _life(self.form.values)
        self.answer.setText(tr("Expected life: {} h ({})").format(format_number(hours, 3), format_duration(hours)))
