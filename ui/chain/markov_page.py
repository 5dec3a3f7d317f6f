"""The seven-state graph with its rates, its matrices, and the figures that follow from it."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QPointF, QRectF

from engine.model import InputError, Project
from engine.model.errors import Progress
from engine.model.limits import HOURS_PER_YEAR
from engine.studies.markov_view import MarkovView, markov_view
from engine.wording.labels import Label
from engine.wording.method import graph_remark, matrix_tables, mean_time_sentence, stop_figures_table
from ui.drawing.markov_graph import GRAPH_SIZE, draw_graph
from ui.drawing.pictures import Drawing
from ui.state.document import Document
from ui.text import label, tr
from ui.theme import LIGHT, WIDE
from ui.widgets.builders import Choice, column, row
from ui.widgets.exporting import Exports
from ui.widgets.fields import ValuesForm
from ui.widgets.live_page import LivePage
from ui.widgets.notices import Answer
from ui.widgets.painted import Painted
from ui.widgets.tables import TablePanel


def _check_period(values: dict[str, float]) -> None:
    if not 0 < values["hours"] <= 100 * HOURS_PER_YEAR:
        raise InputError(tr("must be more than 0 and at most 100 years"))


class MarkovPage(LivePage):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._view: MarkovView | None = None
        self.graph, self.matrix = Painted(), TablePanel(fit=True)
        self.graph.setMinimumSize(380, 170)
        self.figures = TablePanel(fit=True, titled=False, stretch=0)
        self.period = ValuesForm({"hours": float(HOURS_PER_YEAR)}, _check_period)
        self.period.number("hours", Label("Averages over", "h", "From new, at reference conditions and with no test."))
        self.period.update_values()
        self.period.edited.connect(self.refresh)
        self.which = Choice(enumerate(map(tr, ("Rates Q", "Storage matrix", "Test matrix", "Mission matrix"))))
        self.which.chosen.connect(self._show_matrix)
        exports = Exports(self, lambda: tr("Markov graph"), self._drawing)
        self.answer = Answer()
        side = column(row(label(tr("Show")), self.which, None), self.period, self.figures, None)
        top = row((self.answer, 1), exports.button())
        self.lay_out(column(top, (self.graph, 1), row((self.matrix, 5), (side, 2), spacing=WIDE)))

    def prepare(self, project: Project) -> Callable[[Progress], MarkovView]:
        hours = self.period.values["hours"]
        return lambda _: markov_view(project, hours)

    def present(self, result: MarkovView) -> None:
        self._view = result
        about = tr("Below are the published method's seven states, with their rates per hour.")
        self.answer.tell(mean_time_sentence(result.mean_hours_to_stop), [about, graph_remark(self.document.project)])
        self.graph.show_drawing(partial(draw_graph, result.q))
        self.figures.show_table(stop_figures_table(result))
        self._show_matrix()

    def _drawing(self) -> Drawing:
        assert self._view
        return GRAPH_SIZE, partial(draw_graph, self._view.q, room=QRectF(QPointF(), GRAPH_SIZE), theme=LIGHT)

    def _show_matrix(self) -> None:
        if self._view:
            self.matrix.show_table(matrix_tables(self._view)[self.which.value])
