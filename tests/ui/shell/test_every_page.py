import pytest

from tests.every_field import every_field
from tests.ui.driving import drawer_of, every_page, new_project_in
from ui.theme import apply_theme
from ui.widgets.live_page import LivePage

WITH_DRAWERS = ("flood-pump", "published-case", "three-missions", "pump-fleet", "empty")


@pytest.mark.parametrize("name", [*WITH_DRAWERS, "crane", "1oo2D", "every field"])
def test_every_page_draws_and_fits_a_small_screen(window, name, request):
    if name in ("flood-pump", "1oo2D"):
        request.addfinalizer(lambda: apply_theme("system"))
        apply_theme("dark")
    if name == "every field":
        window.document.open(every_field())
    elif name in ("empty", "1oo2D"):
        new_project_in(window, name)
    else:
        window.files.open_example(name)
    window.show_profile()
    pages = []
    for key, page in every_page(window):
        pages.append(key)
        assert window.profile.isVisible() and not window.grab().isNull()
        drawers = getattr(page, "drawers", None)
        for drawer, button in drawers.buttons.items() if drawers and name in WITH_DRAWERS else ():
            if button.isEnabled() and button.isVisible():
                assert not drawer_of(page, drawer).grab().isNull()
        for part in [part for part in (page, *page.findChildren(LivePage)) if isinstance(part, LivePage)]:
            if part.isVisible() and not part.is_current:
                assert not any(words in part.message.text() for words in ("Working it out", "error in the program"))
        assert window.minimumSizeHint().width() <= 1366 and window.minimumSizeHint().height() <= 700, key
    assert len(window.tabs.keys) == 5 and len(set(pages) - set(window.tabs.keys)) <= 10  # the pages under the tabs
