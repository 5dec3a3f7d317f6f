import pytest
from PySide6.QtCore import QPointF
from PySide6.QtWidgets import QApplication

from engine.editing import edits
from engine.editing.designs import save_design
from engine.editing.edits import Place
from tests.support import EXPECTED, near, trap
from tests.ui.driving import click, drawer_of, in_dialog, new_project_in, page_of, press, profile_form, settle, type_in
from ui.widgets.tables import select_row


def test_both_methods_and_the_plain_words(window):
    page = page_of(window, "published-case", "results", "verdict")
    expected = EXPECTED["published-case"]
    assert page.methods.table.rows[2][1:] == near([expected["published"]["pfm_avg"], expected["continuous"]["pfm_avg"]])
    assert "About 1 mission in 5,900 is blocked before it ends" in page.answer.toPlainText()
    page = page_of(window, "", "results", "life")
    assert "× 3 at mission entry" in page.life.chart.curves[1].name and len(page.life.chart.marks) == 12
    assert page.mission.chart.curves[0].y[-1] == near(expected["continuous"]["blocked_at_end"])
    assert "disagree on the class" in page_of(window, "single-axis", "results", "verdict").notes.toPlainText()


def test_the_cursor_and_a_saved_design_beside_the_project(window):
    page = page_of(window, "published-case", "results", "life")
    page.life.plot.scene().sigMouseMoved.emit(page.life.plot.getViewBox().mapViewToScene(QPointF(358, 1e-4)))
    assert "Time [days]: 358.5" in page.life.readout.text()
    window.document.apply("Save", save_design(window.document.project, "first"))
    settle()
    page.design.choose("first")
    type_in(profile_form(window).fields["coverage"], "1")
    curves = {curve.name: curve.y[-1] for curve in page.life.chart.curves}
    assert curves["Continuous, first"] == near(EXPECTED["published-case"]["continuous"]["blocked_at_end"])
    assert curves["Continuous"] < curves["Continuous, first"]


@pytest.mark.parametrize(
    ("field", "text", "words"),
    [
        ("coverage", "1.5", "at most 1"),
        ("coverage", "high", "not a number"),
        ("mission_hours", "1,000", "1000 or 1.000"),
        ("test_hours", "999", "does not fit"),
    ],
)
def test_a_refused_value_is_explained_and_its_field_is_marked(window, field, text, words):
    window.files.open_example("single-axis")
    form = profile_form(window)
    type_in(form.fields[field], text)
    assert words in form.message.text() and form.message.isVisible() and not window.document.modified
    assert form.fields[field].property("refused")
    press(form.fields[field], "Esc")
    assert not form.errors


def test_undo_works_from_within_a_field(window):
    window.files.open_example("single-axis")
    field = profile_form(window).fields["coverage"]
    type_in(field, "0,5")
    assert field.text() == "0.5"
    press(field, "Ctrl+Z")
    assert (field.text(), window.document.modified) == ("0.95", False)


def test_the_calculators(window):
    window.files.open_example("single-axis")

    def teseo(dialog):
        for field, weight in zip(dialog.form.fields.values(), (0.005, 0.04, 0.7, 1.6, 2), strict=True):
            type_in(field, weight, then=None)
            field.commit()
        dialog.accept()

    in_dialog(window.profile.take_crew_from_teseo, teseo)
    window.profile.take_coverage_from_chain()
    profile = window.document.project.profile
    assert (profile.crew_factor, profile.coverage) == near((1.448, 35707 / 36629), 1e-6)


def test_a_click_on_a_contribution_goes_to_its_block(window):
    page = page_of(window, "crane", "results", "weak")
    select_row(page.tables[2].view, 0)
    press(page.tables[2].view, "Return")
    assert window.tabs.current_key == "chain"
    assert window.show_tab("chain").controller.selection == [Place(0, "V1")]


def test_building_a_timeline(window):
    life, document = page_of(window, "single-axis", "results", "life"), window.document
    page = drawer_of(life, "timeline")
    click(page.convert_button)
    assert document.result.to_dict()["continuous"] == near(EXPECTED["single-axis"]["continuous"])
    for kind in ("overhaul", "mission"):
        page.add_actions[kind].trigger()
    page.tree.select((4,), 2)
    press(page.tree, "F2")
    type_in(QApplication.focusWidget(), "10")
    assert [row[2] for row in life.missions.table.rows] == [24, 240] and document.result.worst_mission == 1
    page.type_in((4,), "days", "400")
    assert "at most 8,760 h" in page.error.text()
    press(page.tree, "Ctrl+Up Ctrl+G Ctrl+D Del")
    assert [phase.kind for phase in document.project.timeline.phases] == [
        "group",
        "storage",
        "mission",
        "group",
        "overhaul",
    ]
    study = page_of(window, "", "planning", "plan")
    assert "simple profile" in study.message.text()
    click(study.remedy_button)
    assert study.is_current and document.project.timeline and not document.project.active_timeline


def test_the_sil_page(window):
    page = page_of(window, "crane", "results", "sil")
    before = page.functions.table.rows[0][1]
    type_in(page.form.fields["proof_test_hours"], 4380)
    assert page.functions.table.rows[0][1] == near(before / 2, 0.05) and len(page.stages.table.rows) == 6


def test_the_pages_build_on_the_documents_analysis(window):
    page = page_of(window, "crane", "results", "verdict")
    assert page.outcome[0] is window.document.result
    type_in(profile_form(window).fields["coverage"], "0.5")
    assert page.outcome[0] is window.document.result and page.outcome[0].project.profile.coverage == 0.5


def test_a_pass_that_rests_on_an_assumption_says_so(window):
    project = edits.change_stage(edits.set_voting(trap("compare-cpu"), "CPU", "1oo2D"), "CPU", switchover=1)
    seen = []
    window.document.result_changed.connect(
        lambda: seen.append((bool(window.document.result), window.verdict.outcome.text()))
    )
    window.document.open(project)
    page = page_of(window, "", "results", "verdict")
    assert (True, "Target MSIL 2 met, checking what that rests on…") in seen  # the verdict came first
    assert window.verdict.outcome.text().startswith("⚠ Target MSIL 2 met, if the switch-over")
    assert page.checks.table.texts()[0][1:] == ["1.23e-4 (MSIL 1)", "missed"]


def test_a_class_that_is_won_by_silencing_a_method_is_pointed_out(window):
    page = drawer_of(page_of(window, "single-axis", "results", "life"), "timeline")
    assert window.caution.isHidden()
    click(page.convert_button)
    assert "from MSIL 1 to MSIL 2" in window.caution.words.text() and "method alone" in window.verdict.figure.text()
    click(window.caution.buttons[0])
    assert window.caution.isHidden() and window.verdict.msil.text() == "MSIL 1"


def test_the_profile_says_what_is_really_modelled(window):
    new_project_in(window, "1oo2D")
    form = profile_form(window)
    type_in(form.fields["test_interval_days"], "90")
    assert (form.fields["standby_days"].text(), form.fields["standby_days"].placeholderText()) == ("", "60")
    assert window.profile.modelled.text() == "Modelled as 360 days, with 4 tests."
