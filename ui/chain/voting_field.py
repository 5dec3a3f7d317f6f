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
    return [*names[:after_standby], (SOME_MUST_WORK, tr("k of n must work")), *names[after_standby:]]


def units_rule(needed: int, units: int) -> Voting:
    """The KofN rule that needs so many, and comes nearest to having so many units."""
    rules = (rule for rule in RULES.values() if rule.shares_the_work and rule.needed == needed)
    return min(rules, key=lambda rule: abs(rule.channels - units)).name


class UnitsRow(QWidget):
    """Reads "3 of 4 must work", with a list for each number. How many the job takes changes only when it is told to."""

    chosen = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        hints = tr("How many units the job takes"), tr("How many units there are, of which 1 to 3 are spare. All run.")
        self.needed, self.units = Choice(((n, str(n)) for n in range(1, MAX_UNITS)), hints[0]), Choice(hint=hints[1])
        for choice, hint in zip((self.needed, self.units), hints, strict=True):
            choice.setAccessibleName(hint)
            choice.chosen.connect(lambda _: self.chosen.emit(units_rule(self.needed.value, self.units.value)))
        self.setLayout(row(self.needed, label(tr("of")), self.units, label(tr("must work")), None, spacing=TIGHT))

    def show_rule(self, rule: Rule) -> None:
        possible = (each.channels for each in RULES.values() if each.shares_the_work and each.needed == rule.needed)
        self.units.set_options((units, str(units)) for units in sorted(possible))
        self.needed.show_value(rule.needed)
        self.units.show_value(rule.channels)
