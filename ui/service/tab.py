"""The In service tab."""

from ui.service.hidden_faults import HiddenFaultsPage
from ui.state.document import Document
from ui.text import tr
from ui.widgets.lazy_tabs import LazyTabs


def build_tab(document: Document) -> LazyTabs:
    return LazyTabs([("hidden", tr("Hidden faults"), lambda: HiddenFaultsPage(document))])
