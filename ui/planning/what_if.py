"""One chart for every question of the kind "what if this input were different?"."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QGridLayout, QLineEdit, QStackedWidget

from engine.model import Project
from engine.model.errors import Progress
from engine.studies.what_if import MOST_VALUES, PRESETS, WhatIf, WhatIfAnswer, usual_values, what_if
from engine.wording.labels import PROFILE_LABELS
from engine.wording.notation import format_value
from engine.wording.planning import BASIS_WORDS, PRESET_WORDS, VIEW_WORDS, sweep_table, what_if_remark
from engine.wording.typed import typed_numbers
from ui.charts.studies import what_if_chart
from ui.state.document import Document
from ui.text import label, tip, tr
from ui.widgets.builders import Choice, column, row, toggle
from ui.widgets.chart_panel import ChartPanel
from ui.widgets.live_page import LivePage
from ui.widgets.notices import ShortLabel
from ui.widgets.tables import TablePanel


class WhatIfChart(LivePage):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        fields = [(name, tr(about.heading)) for name, about in PROFILE_LABELS.items() if name != "mission_entry"]
        self.presets = {
            key: toggle(tr(name), partial(self.ask, PRESETS[key]), tr(hint))
            for key, (name, hint) in PRESET_WORDS.items()
        }
        self.view = Choice(((view, tr(words)) for view, words in VIEW_WORDS.items()), narrow=True)
        self.method = Choice(((basis, tr(f"By {words}")) for basis, words in BASIS_WORDS.items()), narrow=True)
        self.inputs = [Choice(fields, narrow=True), Choice([(None, tr("nothing else")), *fields], narrow=True)]
        self.values, grid = [QLineEdit(), QLineEdit()], QGridLayout()
        for at, (words, last) in enumerate(((tr("What if I vary"), self.view), (tr("and"), self.method))):
            for place, widget in enumerate((label(words), self.inputs[at], self.values[at], last)):
                grid.addWidget(widget, at, place)
                grid.setColumnStretch(place, bool(place))
            hint = tr("Numbers parted by spaces, or for a line or a map a range such as 7 to 56. It can stay empty.")
            self.values[at].setToolTip(tip(hint))
            self.values[at].editingFinished.connect(self.refresh)
            self.inputs[at].chosen.connect(self.values[at].clear)
        for choice in (self.view, self.method, *self.inputs):
            choice.chosen.connect(self.refresh)
        self.chart, self.table, self.remark, self._shown = ChartPanel(), TablePanel(), ShortLabel(), QStackedWidget()
        for widget in (self.chart, self.table):
            self._shown.addWidget(widget)
        controls = column(row(*self.presets.values(), None, spacing=0), grid)
        self.lay_out(column((self._shown, 1), self.remark, spacing=0), controls, margin=0)
        document.opened.connect(partial(self.ask, PRESETS["interval"]))
        self.ask(PRESETS["interval"])

    def ask(self, question: WhatIf) -> None:
        values = question.view, question.method, question.first, question.second
        for choice, value in zip((self.view, self.method, *self.inputs), values, strict=True):
            choice.show_value(value)
        for field in self.values:
            field.clear()
        self.refresh()

    def prepare(self, project: Project) -> Callable[[Progress], WhatIfAnswer]:
        question = WhatIf(self.view.value, self.inputs[0].value, self.inputs[1].value, self.method.value)
        self.inputs[1].setEnabled(not question.is_over_time)
        for key, preset in self.presets.items():
            preset.setChecked(PRESETS[key] == question)
        for choice, field in zip(self.inputs, self.values, strict=True):
            field.setEnabled(choice.isEnabledTo(self) and choice.value is not None)
            usual = usual_values(project, question, choice.value) if choice.value else []
            field.setPlaceholderText(
                (" to " if question.is_a_range(choice.value) else "  ").join(map(format_value, usual))
            )
        first, second = (
            typed_numbers(each.text().replace("to", " "), MOST_VALUES) if each.text().strip() else ()
            for each in self.values
        )
        return partial(what_if, project, question, first, second)

    def present(self, result: WhatIfAnswer) -> None:
        is_table = "table" in result.question.view
        self._shown.setCurrentWidget(self.table if is_table else self.chart)
        self.remark.say(what_if_remark(result))
        if is_table and result.sweep:
            table = sweep_table(result.sweep, "fine" if result.question.view == "fine table" else "figure")
            self.table.show_table(table, result.own_rows)
        else:
            self.chart.show_chart(what_if_chart(result))
