"""A revised supplier's sheet and a reviewed workbook are shown beside the project before they are taken."""

import pdfplumber
import pytest
from PySide6.QtWidgets import QDialog

import engine
from engine.editing import edits
from engine.model import Component, Rates, Revised, new_project
from engine.workbook.writing import export_workbook
from tests.ui.driving import assessed, click, in_dialog, settle, type_in

ENTRY = Component(id="user:1", name="HV-3", fit=Rates(du=100))
REVISED = ENTRY.replace(fit=Rates(du=9000))


@pytest.fixture
def passing(window, tmp_path):
    window.document.change_library("Import", [ENTRY], [])
    project = edits.insert_stage(edits.add_function(new_project()), 0, 0, ENTRY)
    engine.save_project(edits.change_component(project, "hv-3", start_failure=1e-6, cost=70), tmp_path / "a.msil")
    window.files.open(tmp_path / "a.msil")
    assessed(window.document)
    assert window.verdict.outcome.text() == "✔ Target MSIL 2 met"
    return window


def choose(index):
    def step(dialog):
        assert dialog.view.changes.table.texts()[0][:3] == ["HV-3: λDU [FIT]", "100", "9000"]
        assert dialog.view.verdicts.table.rows[0][1:] == ("MSIL 2", "No MSIL")
        dialog.buttons[index].click()

    return step


def revise(window, *steps):
    in_dialog(lambda: window.document.change_library("Import", [REVISED], []), *steps)


def give_reason(dialog):
    type_in(dialog.form.fields["reason"], "For a later model")


def test_taking_the_update_keeps_what_is_the_projects_own(passing):
    revise(passing, choose(0))
    (part,) = passing.document.project.components
    assert (part.fit.du, part.start_failure, part.cost) == (9000, 1e-6, 70)
    assert passing.verdict.msil.text() == "No MSIL" and not passing.document.to_act_on()


def test_rates_that_are_not_taken_stay_in_the_project_with_their_reason(passing, choose_file, tmp_path):
    revise(passing, choose(1), give_reason)
    assessed(passing.document)
    assert (
        "met, if the revised rates do not apply" in passing.verdict.outcome.text() and not passing.document.to_act_on()
    )
    choose_file(tmp_path / "a.pdf")
    passing.menus.save_pdf.trigger()
    with pdfplumber.open(tmp_path / "a.pdf") as pdf:
        assert "The reason given: For a later model" in " ".join(pdf.pages[0].extract_text().split())
    passing.files.save()
    passing.files.open(tmp_path / "a.msil")
    settle()
    assert not passing.document.updates.pending and passing.document.project.components[0].fit.du == 100
    in_dialog(lambda: passing.document.change_library("Import", [ENTRY.replace(fit=Rates(du=5))], []), QDialog.reject)
    assert passing.document.project.components[0].revised == Revised(fit=Rates(du=5))


def test_no_output_is_without_an_update_that_is_undecided(passing, choose_file, tmp_path):
    revise(passing, choose(2))
    passing.document.undo_stack.undo()
    settle()
    assert "rates that differ" in passing.verdict.outcome.text() and "HV-3" in passing.document.to_act_on()[0][0]
    choose_file(tmp_path / "a.xlsx")
    passing.menus.export.trigger()
    assert engine.load_project(tmp_path / "a.xlsx").components[0].revised.fit.du == 9000


def test_a_record_is_explained_or_taken_in_the_library(passing):
    revise(passing, choose(2))
    tab = passing.show_tab("library")
    tab.show_shelf("project")
    settle()
    panel = tab.details.revised
    in_dialog(panel.reason_button.click, give_reason)
    assert "For a later model" in panel.table.table.note
    click(panel.take_button)
    assert panel.isHidden() and passing.verdict.msil.text() == "No MSIL"


def test_a_workbook_comes_back_from_review(window, choose_file, tmp_path):
    window.files.open_example("single-axis")
    export_workbook(window.document.project.with_profile(coverage=0.5), choose_file(tmp_path / "reviewed.xlsx"))

    def take(dialog):
        assert [row[:3] for row in dialog.view.changes.table.texts()] == [["Test coverage", "0.95", "0.5"]]
        dialog.buttons[0].click()

    in_dialog(window.menus.compare.trigger, take)
    project = window.document.project
    assert (project.profile.coverage, project.designs[0].name) == (0.5, "Before reviewed.xlsx")


@pytest.mark.parametrize("shelf", ["user", "project"])
@pytest.mark.parametrize("answer", [0, 2])
def test_an_import_offers_to_replace_a_part_in_use(passing, tmp_path, shelf, answer):
    (path := tmp_path / "revised.csv").write_text("Device;λSD [FIT];λDU [FIT]\nHV-3;0;9000\n", encoding="utf-8")
    document, before = passing.document, passing.document.project

    def look(dialog):
        settle()
        dialog.shelf.choose(shelf)
        assert dialog.components.revising.isVisible() and "'HV-3'" in dialog.components.revising.text()
        dialog.accept()

    in_dialog(lambda: passing.import_sheet(path), look, choose(answer))
    (part,) = document.project.components
    assert (part.fit.du, part.revised and part.revised.fit.du) == ((9000, None) if answer == 0 else (100, 9000))
    assert [entry.fit.du for entry in document.library.entries.values()] == [9000 if shelf == "user" else 100]
    assert not document.updates.pending
    document.undo_stack.undo()
    settle()
    assert document.project is before and not document.updates.pending
