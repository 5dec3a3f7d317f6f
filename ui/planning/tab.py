"""The Planning tab."""

from PySide6.QtWidgets import QWidget

from ui.planning.designs_page import DesignsPage
from ui.planning.doubt_pages import SensitivityPage, UncertaintyPage
from ui.planning.improve_page import ImprovePage
from ui.planning.prices_page import PricesPage
from ui.planning.study_pages import CrewPage, CurvesPage, HeatPage, MissionPage
from ui.planning.target_page import TargetPage
from ui.state.document import Document
from ui.text import tr
from ui.widgets.builders import column
from ui.widgets.lazy_tabs import LazyTabs


class PlanningTab(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self.pages = LazyTabs(
            [
                ("improve", tr("Improve the design"), lambda: ImprovePage(document)),
                ("prices", tr("Prices and choices"), lambda: PricesPage(document)),
                ("designs", tr("Saved designs"), lambda: DesignsPage(document)),
                ("target", tr("Test plan"), lambda: TargetPage(document)),
                ("curves", tr("Curves"), lambda: CurvesPage(document)),
                ("crew", tr("Interval × crew"), lambda: CrewPage(document)),
                ("mission", tr("Mission length"), lambda: MissionPage(document)),
                ("heat", tr("Heat map"), lambda: HeatPage(document)),
                ("sensitivity", tr("Sensitivity"), lambda: SensitivityPage(document)),
                ("uncertainty", tr("Uncertainty"), lambda: UncertaintyPage(document)),
            ]
        )
        if document.project.aggregate:  # which has no stages to change
            self.pages.open("target")
        self.setLayout(column(self.pages, margin=4))
