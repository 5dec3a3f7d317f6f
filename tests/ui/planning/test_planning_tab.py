from tests.support import near
from tests.ui.driving import click, drawer_of, page_of, press, settle, type_in


def test_a_plan_is_applied_with_one_click_and_undone(window):
    page = page_of(window, "single-axis", "planning", "plan")
    assert [limit.text() for limit in page.limits] == [
        *("⚠ 10 days", "Not by this alone", "⚠ 6 h", "⚠ 84 days", "✖ 28 days")
    ]
    click(page.buttons[0])
    assert window.document.result.verdict.meets_target
    press(window.tabs, "Ctrl+Z")
    assert not window.document.modified
    page = page_of(window, "", "planning", "improve")
    drawer_of(page, "prices").groups[0].child(1).setText(1, "1")
    page.scope.choose(True)
    settle()
    assert "The test intervals tried were 7, 14, 28, 56 and 112 days" in page.about_search.toPlainText()
    click(page.apply_button)
    profile = window.document.project.profile
    assert (profile.coverage, profile.test_interval_days) == (0.95, 7)


def test_the_published_tables_are_one_click_away(window):
    page = page_of(window, "published-case", "planning", "plan").what_if
    for key, row, figures in (
        ("table 16", 15, ["9.21054e-5", "4.35629e-4"]),
        ("table 17", 6, ["3.62794e-4", "MSIL 1"]),
    ):
        click(page.presets[key])
        assert page.table.table.texts()[row][3:5] == figures and "published method alone" in page.remark.text()
        (own,) = page.table.model.bold
        assert page.table.table.rows[own][-2] == near(window.document.result.published.pfm_avg)
    page.method.choose("verdict")
    settle()
    assert not page.remark.text() and not any(preset.isChecked() for preset in page.presets.values())


def test_what_if_over_time_and_as_lines(window):
    page = page_of(window, "published-case", "planning", "plan").what_if
    line, here = page.chart.chart.curves
    assert line.y[list(line.x).index(here.x[0])] == near(window.document.result.verdict.pfm_avg) == here.y[0]
    page.inputs[1].choose("crew_factor")
    type_in(page.values[0], "7 to 56")
    assert len(page.chart.chart.curves) == 5 and list(page.chart.chart.curves[0].x) == list(range(7, 57))
    click(page.presets["life"])
    type_in(page.values[0], "14; 28, 56")
    assert [curve.name for curve in page.chart.chart.curves] == ["14 days", "28 days", "56 days"]
    type_in(page.values[0], "0.2")
    assert "at least 1" in page.message.text()


def test_the_heat_map_shows_the_class_boundary_and_the_project(window):
    page = page_of(window, "single-axis", "planning", "plan").what_if
    click(page.presets["map"])
    boundary, here = page.chart.chart.curves
    assert len(boundary.x) and (here.x[0], here.y[0]) == (14, 0.95)
    page.inputs[1].choose("test_interval_days")
    settle()
    assert "two different inputs" in page.message.text()
