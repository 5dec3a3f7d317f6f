"""The In service tab."""

from engine.studies.findings import Link
from ui.service.fleet_page import FleetPage
from ui.service.hidden_faults import HiddenFaultsPage
from ui.service.record_page import RecordPage
from ui.state.document import Document
from ui.text import tr
from ui.widgets.lazy_tabs import LazyTabs


class ServiceTab(LazyTabs):
    def reveal(self, _link: Link) -> None:
        self.open("record")


def build_tab(document: Document) -> ServiceTab:
    pages = ServiceTab(
        [
            ("record", tr("Record"), lambda: RecordPage(document)),
            ("fleet", tr("Fleet"), lambda: FleetPage(document)),
            ("hidden", tr("Hidden faults"), lambda: HiddenFaultsPage(document)),
        ]
    )

    def show_what_it_has() -> None:
        is_a_pool = document.project.pool and not document.project.has_record
        pages.setCurrentIndex(pages.keys.index("hidden" if is_a_pool else "record"))

    document.opened.connect(show_what_it_has)
    show_what_it_has()
    return pages
