from tests.support import near
from tests.ui.driving import click, page_of, press, settle, type_in


def test_a_plan_is_applied_with_one_click_and_undone(window):
    page = page_of(window, "single-axis", "planning", "target")
    assert [answer.text() for answer in page.answers] == ["10 days", "Not by this alone", "6 h", "84 days"]
    click(page.buttons[0])
    assert window.document.result.verdict.meets_target
    press(window.tabs, "Ctrl+Z")
    assert not window.document.modified
    page_of(window, "", "planning", "prices").groups[0].child(1).setText(1, "1")
    page = page_of(window, "", "planning", "improve")
    page.scope.choose(True)
    settle()
    assert "The test intervals tried were 7, 14, 28, 56 and 112 days" in page.advice.text()
    click(page.apply_button)
    profile = window.document.project.profile
    assert (profile.coverage, profile.test_interval_days) == (0.95, 7)


def test_the_studies_give_the_published_tables(window):
    window.files.open_example("published-case")
    for key, row, figures in (("crew", 15, ["9.21054e-5", "4.35629e-4"]), ("mission", 6, ["3.62794e-4", "MSIL 1"])):
        page = page_of(window, "", "planning", key)
        own = page.table.table.rows[min(page.table.model.bold)]
        assert own[-2] == near(window.document.result.verdict.pfm_avg)  # it opens on the method that decides
        page.method.choose("published")
        settle()
        assert page.table.table.texts()[row][3:5] == figures
    page = page_of(window, "", "planning", "curves")
    type_in(page.values, "14; 28, 56")
    assert [curve.name for curve in page.chart.chart.curves] == ["14 days", "28 days", "56 days"]
    type_in(page.values, "0.2")
    assert "at least 1" in page.message.text()


def test_the_heat_map_takes_any_two_fields(window):
    page = page_of(window, "single-axis", "planning", "heat")
    boundary, here = page.chart.chart.curves
    assert len(boundary.x) and (here.x[0], here.y[0]) == (14, 0.95)
    for field in page.axes[1].fields["field"]._values:
        page.axes[1].fields["field"].choose(field)
        settle()
        assert page.is_current == (field != "test_interval_days"), (field, page.message.text())
