"""The Planning tab."""

from ui.planning.designs_page import DesignsPage
from ui.planning.improve_page import ImprovePage
from ui.planning.plan_page import PlanPage
from ui.state.document import Document
from ui.text import tr
from ui.widgets.lazy_tabs import LazyTabs


def build_tab(document: Document) -> LazyTabs:
    pages = LazyTabs(
        [
            ("improve", tr("Improve"), lambda: ImprovePage(document)),
            ("plan", tr("Test plan"), lambda: PlanPage(document)),
            ("designs", tr("Designs"), lambda: DesignsPage(document)),
        ]
    )
    if document.project.aggregate:  # which has no stages to change
        pages.open("plan")
    return pages
