"""The TESEO calculator for the crew factor."""

from typing import Any

from PySide6.QtWidgets import QDialog, QWidget

from engine.editing.estimators import TESEO_CAVEAT, crew_factor, teseo_levels
from engine.model import InputError
from engine.model.rates import tidy
from engine.wording.labels import Label
from engine.wording.notation import format_number
from ui.text import label, tr
from ui.theme import WIDE
from ui.widgets.builders import column
from ui.widgets.dialogs import ok_cancel
from ui.widgets.fields import ValuesForm, accept_if_valid


def _check(weights: dict[str, Any]) -> None:
    if not all(0 < weight <= 10 for weight in weights.values()):
        raise InputError(tr("a weight is more than 0 and at most 10"))


class TeseoDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Crew factor from TESEO"))
        levels = teseo_levels()
        self.form = ValuesForm(dict.fromkeys(levels, 1.0) | {"activity": min(levels["activity"].values())}, _check)
        for factor, named in levels.items():
            about = Label(
                factor.capitalize(), "", "Choose a level with the button, or type a weight between two levels."
            )
            self.form.number(factor, about, presets={level.capitalize(): weight for level, weight in named.items()})
        self._result = label(bold=True)
        self.form.edited.connect(self._refresh)
        hint = label(tr("Choose a level for each of the five factors, or type a weight between two levels."), wrap=True)
        caveat = label(tr(TESEO_CAVEAT), wrap=True, muted=True)
        self.setLayout(
            column(
                hint,
                self.form,
                self._result,
                caveat,
                ok_cancel(self, tr("Use this factor"))[0],
                margin=WIDE,
                spacing=WIDE,
            )
        )
        self.setMinimumWidth(440)
        self._refresh()

    @property
    def factor(self) -> float:
        return tidy(crew_factor(self.form.values.values()))

    def _refresh(self) -> None:
        self.form.update_values()
        for factor, named in teseo_levels().items():
            level = next(
                (name for name, weight in named.items() if weight == self.form.values[factor]), tr("own weight")
            )
            self.form.units[factor].setText(tr(level))
        self._result.setText(tr("Crew factor = 1 + 1000 × product = {}").format(format_number(self.factor)))

    def accept(self) -> None:
        accept_if_valid(self, self.form)
