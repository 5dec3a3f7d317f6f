"""The inspector's choice of a voting rule."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from engine.model.limits import MAX_UNITS
from engine.model.voting import RULES, Rule, Voting
from engine.wording.labels import voting_name
from ui.text import label, tr
from ui.theme import TIGHT
from ui.widgets.builders import Choice, row

SOME_MUST_WORK = "KofN"
"""Stands for every such rule in the list of votings. `UnitsRow` then says which."""


def listed_votings() -> list[tuple[str, str]]:
    names = [(name, voting_name(name)) for name, rule in RULES.items() if not rule.shares_the_work]
    after_standby = [name for name, _ in names].index("standby") + 1
    return [*names[:after_standby], (SOME_MUST_WORK, tr("some must work")), *names[after_standby:]]


def units_rule(units: int, needed: int) -> Voting:
    """The KofN rule of so many units that comes nearest to needing so many."""
    rules = (rule for rule in RULES.values() if rule.shares_the_work and rule.channels == units)
    return min(rules, key=lambda rule: abs(rule.needed - needed)).name


class UnitsRow(QWidget):
    """Reads "3 of 4 must work", with a list for each number. Another number of units keeps the number of spares."""

    chosen = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self._spare = 1
        hints = tr("How many units the job takes"), tr("How many units there are. They all run.")
        self.needed, self.units = (
            Choice(hint=hints[0]),
            Choice(((n, str(n)) for n in range(2, MAX_UNITS + 1)), hints[1]),
        )
        for choice, hint in zip((self.needed, self.units), hints, strict=True):
            choice.setAccessibleName(hint)
        self.needed.chosen.connect(lambda needed: self.chosen.emit(units_rule(self.units.value, needed)))
        self.units.chosen.connect(lambda units: self.chosen.emit(units_rule(units, units - self._spare)))
        self.setLayout(row(self.needed, label(tr("of")), self.units, label(tr("must work")), None, spacing=TIGHT))

    def show_rule(self, rule: Rule) -> None:
        self._spare = rule.spare
        possible = (each.needed for each in RULES.values() if each.shares_the_work and each.channels == rule.channels)
        self.needed.set_options((needed, str(needed)) for needed in possible)
        self.needed.show_value(rule.needed)
        self.units.show_value(rule.channels)
