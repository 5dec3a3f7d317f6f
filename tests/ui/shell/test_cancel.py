"""Cancel means that nothing happens, and never leaves the program hanging."""

import threading

import pytest
from PySide6.QtCore import QLocale, QTimer
from PySide6.QtPrintSupport import QPrinter, QPrinterInfo
from PySide6.QtWidgets import QApplication, QProgressDialog, QPushButton

import engine
from engine.wording.table import Column, Table
from tests.support import case, case_path, run_python
from tests.ui.driving import answer, in_dialog, settle, wait_until
from ui.report import outputs
from ui.report.printing import Report
from ui.shell import crash, project_files
from ui.state import document as document_module
from ui.widgets.exporting import Exports
from ui.widgets.waiting import run_modal


def when_waiting(step):
    """Calls `step` once, with the progress dialog."""

    def look():
        if isinstance(dialog := QApplication.activeModalWidget(), QProgressDialog):
            timer.stop()
            step(dialog)

    timer = QTimer(interval=5)
    timer.timeout.connect(look)
    timer.start()
    return timer


def test_a_cancelled_open_leaves_the_project_as_it_was(window, monkeypatch):
    before, held = window.document.project, threading.Event()
    monkeypatch.setattr(project_files, "load_project", lambda *_: held.wait(30) and case("crane"))
    _timer = when_waiting(lambda dialog: dialog.findChild(QPushButton).click())
    window.files.open(case_path("crane"))
    held.set()
    settle()
    assert window.document.project is before and not project_files.recent_files()


def test_the_window_stays_blocked_until_cancelled_work_has_ended(window):
    held, blockers = threading.Event(), []

    def cancel(dialog):
        dialog.findChild(QPushButton).click()
        dialog.close()
        blockers.append(QApplication.activeModalWidget() is dialog)
        held.set()

    _timer = when_waiting(cancel)
    assert run_modal(window, "Writing…", lambda _: held.wait(30) and "written") == "written"
    assert blockers == [True]


def test_the_program_ends_even_while_it_waits():
    script = """
import time
from PySide6.QtCore import QTimer
from ui.launch import create_window
from ui.widgets.dialogs import explained
from ui.widgets.waiting import run_modal
app, window = create_window()
def begin():
    QTimer.singleShot(250, app.exit)
    with explained(window):
        run_modal(window, "", lambda progress: [(progress(0), time.sleep(0.01)) for _ in range(10**5)])
    print("left")
QTimer.singleShot(0, begin)
app.exec()
"""
    done = run_python("-c", script)
    assert (done.returncode, done.stdout.strip()) == (0, b"left"), done.stderr


def test_a_cancelled_print_sends_nothing_and_one_that_has_begun_is_sent_whole(window):
    class Spooler:
        def outputFileName(self):
            return ""

        printerName = outputFileName

    class Pages:
        def as_pdf(self, progress):
            assert held.wait(30)
            progress(1)

        def paint(self, printer, progress):
            assert sending.wait(30)
            progress(1)
            sent.append(printer)

    held, sending, sent = threading.Event(), threading.Event(), []
    _timer = when_waiting(lambda dialog: (dialog.reject(), held.set()))
    with pytest.raises(engine.Cancelled):
        outputs.print_on(window, window.document, Pages(), Spooler())
    assert not sent
    _timer = when_waiting(lambda dialog: (dialog.reject(), sending.set()))
    outputs.print_on(window, window.document, Pages(), printer := Spooler())
    assert sent == [printer]


def test_print_to_file_on_windows_asks_for_the_name(window, choose_file, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    report, printer, path = Report.of(case("published-case")), QPrinter(), choose_file(tmp_path / "a.pdf")
    printer.setOutputFileName("FILE:")
    outputs.print_on(window, window.document, report, printer)
    assert list(tmp_path.iterdir()) == [path] and path.read_bytes().count(b"/Type /Page\n") == len(report.pages)


def test_with_no_printer_print_offers_a_pdf(window, monkeypatch, choose_file, tmp_path):
    monkeypatch.setattr(QPrinterInfo, "availablePrinterNames", list)
    window.files.open_example("published-case")
    path = choose_file(tmp_path / "a.pdf")
    in_dialog(window.menus.print.trigger, answer("Save as PDF", "No printer"))
    assert path.read_bytes().startswith(b"%PDF")


def test_running_out_of_memory_is_a_message(window, monkeypatch):
    def exhausted(*_, **__):
        raise MemoryError

    monkeypatch.setattr(document_module, "assess", exhausted)
    window.files.open_example("crane")
    wait_until(lambda: window.document.failure)
    assert "not enough memory" in window.document.failure.cause

    monkeypatch.setattr("sys.excepthook", None)
    crash.catch_unexpected_errors(window, lambda: None)
    in_dialog(lambda: crash.sys.excepthook(MemoryError, MemoryError(), None), answer("OK", "not enough memory"))


@pytest.mark.parametrize(("language", "line"), [("de_DE", "a;0,5"), ("en_GB", "a,0.5")])
def test_a_csv_follows_the_system(window, monkeypatch, choose_file, tmp_path, language, line):
    monkeypatch.setattr(QLocale, "system", lambda: QLocale(language))
    monkeypatch.setattr("ui.widgets.exporting._list_separator", lambda: None)
    path = choose_file(tmp_path / "a.csv")
    Exports(window, str, table=lambda: Table("T", [Column("x"), Column("y", "number")], [["a", 0.5]])).save.trigger()
    assert path.read_text(encoding="utf-8-sig").splitlines()[1] == line
