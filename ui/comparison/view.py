"""Both verdicts and what they rest on, both trajectories, each change and the diagram."""

from PySide6.QtWidgets import QWidget

from engine.studies.comparison import Comparison
from engine.wording.comparison import changes_table, comparison_sentence, statements, verdicts_table
from engine.wording.findings import sentences
from ui.charts.life import comparison_chart
from ui.report.printing import save_pdf
from ui.text import tr
from ui.widgets.builders import button, column, panel
from ui.widgets.chart_panel import ChartPanel
from ui.widgets.diagram_view import DiagramView
from ui.widgets.dialogs import choose_save, explained
from ui.widgets.drawers import Drawer, Drawers
from ui.widgets.notices import Answer, Sentences
from ui.widgets.tables import TablePanel
from ui.widgets.waiting import run_modal


class ComparisonView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.comparison: Comparison | None = None
        self.answer, self.verdicts = Answer(3), TablePanel(fit=True, titled=False)
        self.changes, self.chart, self.diagram = TablePanel(stretch=0), ChartPanel(readout=False), DiagramView()
        self.words = Sentences(tr("What the verdicts rest on"))
        self.save_button = button(tr("Save as PDF or Excel…"), self._save)
        self.drawers = Drawers(
            panel(column(self.answer, self.verdicts, (self.changes, 1))),
            {
                "life": Drawer(tr("Over time"), self.chart, 0.6),
                "diagram": Drawer(tr("Changed stages"), self.diagram, 0.6),
                "words": Drawer(tr("What the verdicts rest on"), self.words, 0.6),
            },
        )
        self.drawers.bar.addWidget(self.save_button)
        self.setLayout(column(self.drawers))

    def show_comparison(self, comparison: Comparison) -> None:
        self.comparison, new = comparison, comparison.new.assessment
        count, _, rest = comparison_sentence(comparison).partition(". ")
        lead, stop, rest = rest.partition(". ")
        self.answer.tell(lead + stop, (f"{count}.", rest, *sentences(new.warnings if new else ())))
        self.verdicts.show_table(verdicts_table(comparison))
        self.changes.show_table(changes_table(comparison))
        self.words.say_parts(statements(comparison))
        self.chart.show_chart(comparison_chart(comparison))
        self.diagram.show_project(comparison.new.project, comparison.changed_stages)

    def _save(self) -> None:
        from engine.workbook.comparison import export_comparison  # openpyxl is slow to import

        kinds, found = {".pdf": "PDF", ".xlsx": tr("Excel workbook")}, self.comparison
        if found and (path := choose_save(self, tr("Save the comparison"), tr("Comparison"), kinds)):
            write = save_pdf if path.suffix.lower() == ".pdf" else export_comparison
            with explained(self):
                run_modal(self, tr("Saving…"), lambda _: write(found, path))
