"""A pool of redundant units, in four linked charts and five answers."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from engine import hidden_faults
from engine.editing.estimators import pool_rates
from engine.model import Pool, Project, Stage
from engine.model.errors import Progress
from engine.model.rates import from_fit
from engine.studies.hidden_faults import HiddenFaults
from engine.wording.labels import POOL_LABELS, voting_name
from engine.wording.pool import HOW_POOL_RATES_ARE_TAKEN, pool_answers, pool_basis, pool_sentence
from ui.charts.pool import pool_charts, time_unit
from ui.library.picker import pick_component
from ui.state.document import Document
from ui.text import tr
from ui.theme import WIDE
from ui.widgets.builders import Choice, check_box, column, panel, row
from ui.widgets.chart_panel import ChartPanel
from ui.widgets.dialogs import explained
from ui.widgets.drawers import Drawer
from ui.widgets.fields import Form
from ui.widgets.live_page import LivePage
from ui.widgets.notices import Answer, Sentences

_BY_SHARE = 2  # the one chart whose x axis is not time


class HiddenFaultsPage(LivePage):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.result: HiddenFaults | None = None
        self.form = Form(lambda name, value: self._change(**{name: value}))
        for name, about in POOL_LABELS.items():
            self.form.number(name, about)
        self.in_report = check_box(tr("Keep in the project and its report"), tr("It does not affect the verdict."))
        self.in_report.clicked.connect(lambda on: document.change(tr("Change the pool"), pool=Pool() if on else None))
        self.source = Choice(hint=tr(HOW_POOL_RATES_ARE_TAKEN), narrow=True)
        self.source.setPlaceholderText(tr("Take the rates from…"))
        self.source.chosen.connect(self._take_rates)
        self.answer, self.answers = Answer(3), Sentences(tr("Answers"))
        self.charts = states, rates, by_share, efficiency = [ChartPanel() for _ in range(4)]
        for index, chart in enumerate(self.charts):
            chart.hovered.connect(partial(self._point_at, index))
            if index not in (0, _BY_SHARE):
                chart.link_x(states)
        side = panel(column(self.source, self.form, self.in_report, None))
        side.setFixedWidth(self.form.minimumSizeHint().width() + 2 * WIDE)
        self.lay_out(
            column(self.answer, (row((efficiency, 1), (rates, 1)), 1)),
            side=side,
            answers=Drawer(tr("All five answers"), self.answers),
            charts=Drawer(tr("A unit's states, and efficiency by load"), panel(row((states, 1), (by_share, 1))), 0.48),
        )

    def _change(self, **changes: Any) -> None:
        if changes.keys() & {"failure_rate", "detection_rate"}:
            changes.setdefault("rate_source", "")
        self.document.change(tr("Change the pool"), pool=(self.document.project.pool or Pool()).replace(**changes))

    def _take_rates(self, stage: Stage | None) -> None:
        """With no stage, from a part of the library."""
        self.source.setCurrentIndex(-1)
        remark = tr("The part's undetected failures, λSU + λDU, become the rate of hidden faults.")
        with explained(self):
            if stage:
                self._change(**pool_rates(self.document.project, stage), rate_source=f"stage {stage.id}")
            elif part := pick_component(self, self.document, tr("Take the rate from the library"), remark):
                self._change(failure_rate=from_fit(part.fit.su + part.fit.du, "per-hour"), rate_source=part.name)

    def prepare(self, project: Project) -> Callable[[Progress], HiddenFaults]:
        pool = project.pool or Pool()
        self.form.show_values(pool)
        self.in_report.setChecked(project.pool is not None)
        stages = (
            (s, tr("Stage {} ({})").format(s.id[:40], voting_name(s.voting)))
            for s in project.counted_stages()
            if all(s.channels)
        )
        self.source.set_options([*stages, (None, tr("A part of the library…"))])
        return lambda _: hidden_faults(pool)

    def present(self, result: HiddenFaults) -> None:
        self.result = result
        of_a_stage = tr(HOW_POOL_RATES_ARE_TAKEN) if result.pool.rate_source.startswith("stage ") else ""
        self.answer.tell(pool_sentence(result), [*pool_basis(result.pool), of_a_stage])
        self.answers.say_parts(((tr(question), [answer]) for question, answer in pool_answers(result)), bullets=False)
        for chart_panel, chart in zip(self.charts, pool_charts(result), strict=True):
            chart_panel.show_chart(chart)

    def _point_at(self, source: int, point: tuple[float, float] | None) -> None:
        """One moment in all the charts: its time in three, and the healthy share then in the fourth."""
        if not self.result or source == _BY_SHARE:
            return
        for index, chart in enumerate(self.charts):
            if point and index == _BY_SHARE:
                campaigns = self.result.campaigns
                share = np.interp(point[0] * time_unit(self.result)[0], campaigns.hours, campaigns.healthy)
                chart.show_cursor((float(share), 0))
            else:
                chart.show_cursor(point)
