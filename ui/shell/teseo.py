"""The TESEO calculator for the crew factor."""

from typing import Any

from PySide6.QtWidgets import QWidget

from engine.editing.estimators import TESEO_CAVEAT, crew_factor, teseo_levels
from engine.model import InputError
from engine.model.rates import tidy
from engine.wording.labels import Label
from engine.wording.notation import format_number
from ui.text import label, tr
from ui.widgets.fields import FormDialog, ValuesForm


def _check(weights: dict[str, Any]) -> None:
    if not all(0 < weight <= 10 for weight in weights.values()):
        raise InputError(tr("a weight is more than 0 and at most 10"))


class TeseoDialog(FormDialog):
    def __init__(self, parent: QWidget) -> None:
        levels = teseo_levels()
        form = ValuesForm(dict.fromkeys(levels, 1.0) | {"activity": min(levels["activity"].values())}, _check)
        super().__init__(parent, tr("Crew factor from TESEO"), form)
        for factor, named in levels.items():
            about = Label(
                factor.capitalize(), "", "Choose a level with the button, or type a weight between two levels."
            )
            self.form.number(factor, about, presets={level.capitalize(): weight for level, weight in named.items()})
        self._result = label(bold=True)
        self.form.edited.connect(self._refresh)
        hint = tr("Choose a level for each of the five factors, or type a weight between two levels.")
        self.lay_out(tr("Use this factor"), hint, form, self._result, label(tr(TESEO_CAVEAT), wrap=True, muted=True))
        self._refresh()

    @property
    def factor(self) -> float:
        return tidy(crew_factor(self.form.values.values()))

    def _refresh(self) -> None:
        for factor, named in teseo_levels().items():
            level = next(
                (name for name, weight in named.items() if weight == self.form.values[factor]), tr("own weight")
            )
            self.form.units[factor].setText(tr(level))
        self._result.setText(tr("Crew factor = 1 + 1000 × product = {}").format(format_number(self.factor)))
