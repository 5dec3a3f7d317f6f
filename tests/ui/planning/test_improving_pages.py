"""From a missed target to a design that meets it, with the mouse."""

import math

import pypdf
from PySide6.QtCore import QPointF, Qt
from PySide6.QtTest import QTest

from tests.support import near
from tests.ui.driving import LEFT, choose_in_menu, click, drawer_of, in_dialog, page_of, press, type_in
from ui.library.picker import ComponentList


def test_a_design_is_picked_applied_compared_and_undone(window, choose_file, tmp_path):
    page, document = page_of(window, "flood-pump", "planning", "improve"), window.document
    before = document.project
    assert page.picked is page.found.best and "proven the cheapest" in page.answer.toPlainText()
    last = page.found.front[-1]
    point = page.chart.plot.getViewBox().mapViewToScene(QPointF(last.cost, math.log10(last.judged)))
    QTest.mouseClick(page.chart.plot.viewport(), LEFT, pos=page.chart.plot.mapFromScene(point))
    assert (
        page.picked is last
        and "1oo1 → duty and spare" in page.words.toPlainText()
        and "ARM" in page.diagram.sheet.changed
    )
    click(page.apply_button)
    assert document.result.verdict.pfm_avg == near(last.verdict.pfm_avg) and document.undo_stack.count() == 1
    assert document.project.designs[0].project == before and not page.apply_button.isEnabled()

    page = page_of(window, "", "planning", "designs")
    assert "from No MSIL to MSIL 1" in page.view.answer.toPlainText()
    path = choose_file(tmp_path / "comparison.pdf")
    click(page.view.save_button)
    assert "Stage ARM: voting" in " ".join(pypdf.PdfReader(path).pages[0].extract_text().split())
    click(page.restore_button)
    assert document.project.stages == before.stages and len(document.project.designs) == 2
    click(page.delete_button)
    press(window.tabs, "Ctrl+Z Ctrl+Z Ctrl+Z")
    assert document.project is before


def test_a_design_is_saved_under_a_name(window):
    page = page_of(window, "single-axis", "planning", "designs")
    assert "Save the present design" in page.message.text()
    in_dialog(page.save_button.click, lambda dialog: type_in(dialog.form.fields["name"], "<b>As built"))
    assert page.list.table.rows[0][0] == "<b>As built" and "0 inputs differ" in page.view.answer.toPlainText()


def test_prices_alternatives_and_locks_are_given_in_one_table(window, no_search):
    page = drawer_of(page_of(window, "flood-pump", "planning", "improve"), "prices")
    tests, components, stages = page.groups
    components.child(0).setText(1, "1,500")
    assert "could be" in page.error.text()
    components.child(0).setText(1, "1500")
    stages.child(0).setText(1, "80")
    click(page.keep_sil)
    stages.child(2).setCheckState(3, Qt.CheckState.Checked)
    click(page.add_test)
    tests.child(1).setText(2, "14 28")
    page.tree.setCurrentItem(stages.child(3))
    click(page.choose)
    choose_in_menu("1oo3")
    page.tree.setCurrentItem(components.child(0))
    click(page.choose)
    in_dialog(
        lambda: choose_in_menu("Add an alternative"), lambda d: type_in(d.findChild(ComponentList).search, "Rosemount")
    )
    project = window.document.project
    first = project.components[0]
    assert first.cost == 1500 and project.components_by_id()[first.alternatives[0]].name.startswith("Rosemount")
    assert (project.planning.changeover_cost, project.planning.keep_sil) == (80, False)
    assert project.stages[1].locked and "1oo3" not in project.stages[2].allowed_votings
    assert (project.planning.intervals, project.planning.test_costs[0].coverage) == ((14, 28), 0.9)


def test_unticking_one_voting_does_not_allow_1oo2d_without_diagnostics(window, no_search):
    page = drawer_of(page_of(window, "flood-pump", "planning", "improve"), "prices")
    index = [stage.id for stage in window.document.project.counted_stages()].index("ARM")
    page.tree.setCurrentItem(page.groups[2].child(index + 1))
    click(page.choose)
    choose_in_menu("1oo3")
    assert window.document.project.stages_by_id()["ARM"].allowed_votings == ("1oo2", "standby")
