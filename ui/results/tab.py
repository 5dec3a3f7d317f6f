"""The Results tab."""

from ui.results.life_page import LifePage
from ui.results.sil_page import SilPage
from ui.results.verdict_page import VerdictPage
from ui.results.weak_points import WeakPointsPage
from ui.state.document import Document
from ui.text import tr
from ui.widgets.lazy_tabs import LazyTabs


def build_tab(document: Document) -> LazyTabs:
    return LazyTabs(
        [
            ("verdict", tr("Verdict"), lambda: VerdictPage(document)),
            ("life", tr("Over time"), lambda: LifePage(document)),
            ("weak", tr("Weak points"), lambda: WeakPointsPage(document)),
            ("sil", tr("SIL check"), lambda: SilPage(document)),
        ]
    )
