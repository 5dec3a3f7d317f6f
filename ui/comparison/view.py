"""Both verdicts and what they rest on, both trajectories, each change and the diagram."""

from PySide6.QtWidgets import QTabWidget, QWidget

from engine.studies.comparison import Comparison
from engine.wording.comparison import changes_table, comparison_sentence, statements, verdicts_table
from engine.wording.notation import counted
from ui.charts.life import comparison_chart
from ui.report.printing import save_pdf
from ui.text import label, tr
from ui.widgets.builders import button, column, row
from ui.widgets.chart_panel import ChartPanel
from ui.widgets.diagram_view import DiagramView
from ui.widgets.dialogs import choose_save, explained
from ui.widgets.notices import Sentences
from ui.widgets.tables import TablePanel
from ui.widgets.waiting import run_modal


class ComparisonView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.comparison: Comparison | None = None
        self.headline, self.verdicts = label(wrap=True, bold=True), TablePanel(fit=True, titled=False)
        self.changes, self.chart, self.diagram = TablePanel(stretch=0), ChartPanel(readout=False), DiagramView()
        self.pictures = QTabWidget()
        self.words = Sentences(tr("What the verdicts rest on"))
        self.pictures.addTab(self.chart, tr("Over time"))
        self.pictures.addTab(self.diagram, tr("Changed stages"))
        self.pictures.addTab(self.words, "")
        self.save_button = button(tr("Save as PDF or Excel…"), self._save)
        body = row((column(self.verdicts, (self.changes, 1)), 2), (self.pictures, 1), spacing=12)
        self.setLayout(column(row((self.headline, 1), self.save_button), (body, 1)))

    def show_comparison(self, comparison: Comparison) -> None:
        self.comparison = comparison
        self.headline.setText(comparison_sentence(comparison))
        self.verdicts.show_table(verdicts_table(comparison), {0})
        self.changes.show_table(changes_table(comparison))
        warnings = len(comparison.new.assessment.warnings) if comparison.new.assessment else 0
        self.pictures.setTabText(2, f"⚠ {counted(warnings, 'warning')}" if warnings else tr("Details"))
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
