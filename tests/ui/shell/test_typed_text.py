"""Text that is still under the cursor, against everything that the user may do next."""

import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit, QSpinBox, QToolButton

import engine
from engine.editing import edits
from engine.editing.edits import Place
from engine.model import InputError
from engine.wording.typed import typed_numbers
from tests.support import case
from tests.ui.driving import (
    Editor,
    answer,
    click,
    drawer_of,
    focus,
    in_dialog,
    page_of,
    press,
    settle,
    type_in,
    wait_until,
)
from ui.widgets.builders import action, column, panel
from ui.widgets.fields import NotesField

PROJECT = case("single-axis").replace(
    timeline={"phases": [{"kind": "mission", "hours": 24}], "enabled": False},
    planning={"test_costs": [{"coverage": 0.9, "cost": 10}], "draws": 10},
)


def stage_form(window):
    tab = window.show_tab("chain")
    tab.controller.select([Place(0, PROJECT.stages[0].id)])
    return tab.inspector.stage_form


def cell_editor(view, row, column, *parent):
    focus(view)
    view.setCurrentIndex(index := view.model().index(row, column, *parent))
    view.edit(index)
    return QApplication.focusWidget()


def timeline_cell(window):
    return cell_editor(drawer_of(page_of(window, "", "results", "life"), "timeline").tree, 0, 3)


EDITORS = {  # how to reach it, what to type, and whether a project has that
    "number": (lambda w: stage_form(w).fields["beta"], "0.07", lambda p: p.stages[0].beta == 0.07),
    "notes": (lambda w: stage_form(w).fields["notes"], "kept", lambda p: p.stages[0].notes == "kept"),
    "tree cell": (timeline_cell, "2400", lambda p: p.timeline.phases[0].hours == 2400),
    "table cell": (
        lambda w: cell_editor(
            tree := drawer_of(page_of(w, "", "planning", "improve"), "prices").tree, 0, 1, tree.model().index(0, 0)
        ),
        "77",
        lambda p: p.planning.test_costs[0].cost == 77,
    ),
}


@pytest.fixture
def begin(window, tmp_path, no_search):
    """Opens the project with a step to undo and one to redo, and types without Enter."""

    def begin_typing(reach, text):
        document = window.document
        document.open(PROJECT, tmp_path / "a.msil")
        document.change("", title="One")
        document.change("", title="Two")
        document.undo_stack.undo()
        document.mark_saved(document.project, tmp_path / "a.msil")
        if isinstance(editor := reach(window), NotesField):
            editor._pause.blockSignals(True)  # or on a slow machine the note enters itself first
        type_in(editor, text, then=None)
        return editor

    return begin_typing


@pytest.mark.parametrize("kind", EDITORS)
def test_save_close_report_and_undo_take_it(window, begin, choose_file, tmp_path, monkeypatch, kind):
    reach, text, has_it = EDITORS[kind]
    press(begin(reach, text), "Ctrl+S")
    assert has_it(engine.load_project(tmp_path / "a.msil"))

    begin(reach, text)
    assert not in_dialog(window.close, answer("Cancel", "Save the changes")) and has_it(window.document.project)

    printed = []
    monkeypatch.setattr("ui.report.outputs.save_pdf", lambda project, *_: printed.append(project) or 9)
    choose_file(tmp_path / "a.pdf")
    press(begin(reach, text), "Ctrl+Shift+P")
    assert has_it(*printed)

    begin(reach, text)
    window.menus.undo.trigger()
    assert not has_it(window.document.project) and window.document.project.title == "One"
    window.menus.redo.trigger()
    assert has_it(window.document.project)


@pytest.mark.parametrize("kind", EDITORS)
def test_every_toolbar_command_takes_it_first(window, begin, monkeypatch, kind):
    reach, text, has_it = EDITORS[kind]
    for chooser in ("getOpenFileName", "getSaveFileName"):
        monkeypatch.setattr(f"PySide6.QtWidgets.QFileDialog.{chooser}", lambda *_: ("", ""))
    dismiss = QTimer(window, interval=5)
    dismiss.timeout.connect(lambda: (dialog := QApplication.activeModalWidget()) and dialog.close())
    dismiss.start()
    seen = []
    window.document.changed.connect(lambda: seen.append(window.document.project))
    begin(reach, text)
    tools = [b for b in window.findChildren(QToolButton) if b.isVisible() and b.isEnabled() and b.defaultAction()]
    assert {"New", "Save", "Redo", "Report"} <= {tool.text() for tool in tools}
    window.menus.save.trigger()
    for tool in tools:
        seen.clear()
        begin(reach, text)
        click(tool)
        assert any(map(has_it, seen)), tool.text()


def test_a_refused_cell_keeps_its_text_and_is_never_passed_over(window, begin, tmp_path):
    press(editor := begin(timeline_cell, "8,760"), "Ctrl+S")
    assert editor.isVisible() and editor.text() == "8,760"
    assert "without the value that was refused" in window.statusBar().currentMessage()
    assert engine.load_project(tmp_path / "a.msil").timeline.phases[0].hours == 24
    assert not in_dialog(window.close, answer("Go back", "was refused"))


def test_a_note_that_is_too_long_is_refused_at_once_and_a_click_elsewhere_is_harmless(window):
    window.document.open(PROJECT)
    form, editor = stage_form(window), Editor(window)
    focus(notes := form.fields["notes"])
    notes.insertPlainText("x " * 15_001)
    wait_until(lambda: "30" in form.message.text())
    focus(editor.view)
    editor.click(Place(0))
    assert window.document.project is PROJECT


def test_a_refused_field_does_not_follow_the_selection(window, begin):
    begin(EDITORS["number"][0], "7")
    before = window.document.project
    next(b for b in window.findChildren(QToolButton) if b.text() == "Add function").click()
    settle()
    assert window.document.project == edits.add_function(before)


@pytest.mark.parametrize("make", [QLineEdit, QSpinBox])
def test_qts_own_editors_need_no_help(qtbot, make):
    entered = []
    qtbot.addWidget(owner := panel(column(editor := make())))
    editor.editingFinished.connect(lambda: entered.append(editor.text()))
    command = action(owner, "Go", lambda: entered.append("command"))
    owner.show()
    focus(editor)
    editor.selectAll()
    QTest.keyClicks(editor, "42", Qt.KeyboardModifier.NoModifier)
    command.trigger()
    assert entered == ["42", "command"]


@pytest.mark.parametrize("text", ["7 8,760", "7 1 000"])
def test_a_list_refuses_what_can_be_read_two_ways(text):
    assert typed_numbers("0,900; 0,125, 28 112") == [0.9, 0.125, 28, 112]
    with pytest.raises(InputError, match=r"could be|number before it"):
        typed_numbers(text)
