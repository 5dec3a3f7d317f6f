"""Nothing is lost, and the program around the tabs."""

import re
import subprocess
import sys
import time

import pytest
from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtWidgets import QLabel, QProgressDialog, QPushButton

import engine
from engine.editing.edits import Place
from engine.storage.recovery import abandoned
from tests.every_field import every_field
from tests.support import ROOT, case, example
from tests.ui.driving import (
    Editor,
    answer,
    click,
    in_dialog,
    press,
    profile_form,
    settle,
    type_in,
    wait_until,
)
from ui import system_libraries
from ui.failures import log_file
from ui.shell.crash import catch_unexpected_errors
from ui.shell.manual import manual_pages
from ui.shell.start_page import Card
from ui.widgets.waiting import run_modal


@pytest.mark.parametrize("leave", ["close", "new", "open", "example"])
@pytest.mark.parametrize(
    ("reply", "left", "saved"), [("Cancel", False, False), ("Discard", True, False), ("Save", True, True)]
)
def test_unsaved_work_is_asked_about(window, edited, tmp_path, leave, reply, left, saved):
    engine.save_project(case("crane"), other := tmp_path / "other.msil")
    files = window.files
    ways = {
        "close": window.close,
        "new": files.new,
        "open": lambda: files.open(other),
        "example": lambda: files.open_example("crane"),
    }
    start = [lambda dialog: dialog.ok.click()] if left and leave == "new" else []
    in_dialog(ways[leave], answer(reply, "my project"), *start)
    assert (window.isVisible() and window.document.project.title == "Edited") != left
    assert (engine.load_project(edited).title == "Edited") == saved


def test_saving_takes_the_edit_under_the_cursor(window, edited):
    field = profile_form(window).fields["coverage"]
    type_in(field, "0.5", then=None)
    press(field, "Ctrl+S")
    assert engine.load_project(edited).profile.coverage == 0.5


@pytest.mark.parametrize(("reply", "title"), [("Cancel", "Theirs"), ("Save under", "Theirs"), ("Overwrite", "Edited")])
def test_a_file_that_changed_on_disk(window, edited, choose_file, tmp_path, reply, title):
    engine.save_project(case("crane").replace(title="Theirs"), edited)
    other = choose_file(tmp_path / "mine.msil")
    in_dialog(window.files.save, answer(reply, "changed on disk"))
    assert engine.load_project(edited).title == title and other.exists() == (reply == "Save under")


def test_a_failed_save_or_open_leaves_the_work_open(window, edited, tmp_path):
    edited.chmod(0o444)
    in_dialog(window.close, answer("Save"), answer("OK", "read-only"))
    (bad := tmp_path / "bad.msil").write_text("{")
    in_dialog(lambda: window.files.open(bad), answer("Discard"), answer("OK", "truncated"))
    assert window.isVisible() and window.document.modified and window.document.project.title == "Edited"


def test_a_workbook_opens_as_a_project_with_no_file(window, choose_file, tmp_path):
    window.files.open_example("crane")
    path = choose_file(tmp_path / "crane.xlsx")
    window.menus.export.trigger()
    window.files.open(path)
    assert (window.document.project, window.document.path) == (example("crane"), None)


EDITING_FOR_EVER = """
import itertools, sys
from pathlib import Path
from PySide6.QtCore import QTimer
from ui.launch import create_window

app, window = create_window()
window.files.open(Path(sys.argv[1]))
numbers, timer = itertools.count(), QTimer(interval=20)

def edit():
    window.document.change("Edit", title=f"Edit {next(numbers)}")
    if window.files._slot.file.exists():
        print(flush=True)

timer.timeout.connect(edit)
timer.start()
app.exec()
"""


def test_work_is_offered_back_after_the_process_is_killed(make_window, tmp_path):
    engine.save_project(case("single-axis"), path := tmp_path / "a.msil")
    with subprocess.Popen([sys.executable, "-c", EDITING_FOR_EVER, path], cwd=ROOT, stdout=subprocess.PIPE) as child:
        try:
            assert child.stdout.readline()
            assert abandoned() == []  # a running copy's work is its own
        finally:
            child.kill()
    window = make_window()
    assert not in_dialog(window.files.offer_recovery, answer("Ask me next time", "a.msil"))
    assert in_dialog(window.files.offer_recovery, answer("Restore"))
    assert window.document.modified and window.document.project.title.startswith("Edit ")
    assert window.files.save() and engine.load_project(path) == window.document.project
    assert not make_window().files.offer_recovery()


def test_an_unexpected_error_is_shown_and_logged(window, edited, monkeypatch):
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    catch_unexpected_errors(window, window.files.autosave)
    loop = QEventLoop()  # as in the program: with processEvents, some versions of PySide raise it here
    QTimer.singleShot(0, lambda: (loop.quit(), 1 / 0))
    in_dialog(loop.exec, answer("OK", "still open"))
    assert "ZeroDivisionError" in log_file().read_text("utf-8") and window.document.project.title == "Edited"


def test_the_start_page_and_the_window_are_remembered(window, edited, make_window):
    window.resize(780, 600)
    in_dialog(window.close, answer("Discard"))
    again = make_window(resize=False)
    assert again.height() == 600
    click(next(card for card in again.start_page.findChildren(Card) if card.title == "my project.msil"))
    assert again.document.path == edited


def test_no_label_takes_users_text_for_html(window):
    window.document.open(every_field())
    Editor(window).click(Place(0, "=A1", 0, 0))
    for key in window.tabs.keys:
        window.show_tab(key)
        settle()
    with_users_text = [
        label for label in window.findChildren(QLabel) if "<b>x" in label.text() or "=1+1" in label.text()
    ]
    assert with_users_text and all(label.textFormat() == Qt.TextFormat.PlainText for label in with_users_text)
    assert "&lt;b&gt;x" in window.show_tab("library").details.facts.text()


def test_the_manual_opens_on_f1_and_its_links_lead_somewhere(window):
    window.files.open_example("crane")
    press(window.tabs, "F1")
    assert window.manual.text.toPlainText().startswith("Chain editor")
    type_in(window.manual.search, "disagrees with itself")
    assert window.manual.contents.currentItem().text() == "Method"
    pages = list((ROOT / "docs").glob("*.md"))
    assert {page.name for page in pages} == {*manual_pages(), "README.md"}
    for page in [*pages, ROOT / "README.md"]:
        for target, anchor in re.findall(r"\]\(([\w./-]+)(?:#([\w-]+))?\)", page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), (page, target)
            assert (
                not anchor
                or f"# {anchor.replace('-', ' ')}\n" in (page.parent / target).read_text(encoding="utf-8").lower()
            )


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux lacks these")
def test_a_missing_library_is_named_by_its_package(msil, monkeypatch):
    monkeypatch.setenv("QT_QPA_PLATFORM", "xcb")
    monkeypatch.setattr(system_libraries, "_loads", lambda name: "icccm" not in name and "EGL" not in name)
    status, _, err = msil()
    assert status == 2 and "apt-get install libegl1 libxcb-icccm4\n" in err


def test_a_note_reaches_the_project_while_it_is_still_being_typed(window, edited):
    field = profile_form(window).fields["notes"]
    type_in(field, "half a thou", then=None)
    wait_until(lambda: window.document.project.notes == "half a thou", 10)
    assert field.hasFocus() and field.textCursor().atEnd()


def test_long_work_behind_a_dialog_shows_progress_and_can_be_cancelled(window):
    def for_ever(progress):
        while True:
            progress(0.5)
            time.sleep(0.01)

    def cancel_once_it_advances():
        if (dialog := window.findChild(QProgressDialog)) and dialog.value() == 500:
            dialog.findChild(QPushButton).click()

    timer = QTimer(interval=10)
    timer.timeout.connect(cancel_once_it_advances)
    timer.start()
    with pytest.raises(engine.Cancelled):
        run_modal(window, "Reading…", for_ever)
    timer.stop()
