"""pytest-qt fails any test in which a Qt slot raises."""

import gc

import pytest
import shiboken6
from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication, QFileDialog

import engine
from tests.support import case
from tests.ui.driving import settle
from ui import theme
from ui.shell.window import MainWindow
from ui.state import tasks


@pytest.fixture(scope="session")
def themed(qapp):
    qapp.setStyle("Fusion")
    theme.load_fonts()
    theme.apply_theme("system")


@pytest.fixture(autouse=True)
def quiet_threads(themed, monkeypatch):
    """As in the program, garbage is collected on the UI thread only. No work pauses for the window to be drawn."""
    for module in ("ui.state.document", "ui.widgets.live_page"):
        monkeypatch.setattr(f"{module}._TIME_TO_DRAW", 0)
    gc.disable()
    yield
    tasks.finish_all()
    settle()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.collect(1)
    gc.enable()


@pytest.fixture
def make_window(data_folder):
    windows = []

    def make(resize=True):
        windows.append(window := MainWindow())
        if resize:
            window.resize(1366, 700)
        window.show()
        window.activateWindow()
        settle()
        return window

    yield make
    settle()
    for window in windows:
        window.files.forget_autosave()
        window.hide()
        settle()
        shiboken6.delete(window)


@pytest.fixture
def window(make_window):
    return make_window()


@pytest.fixture
def edited(window, tmp_path):
    engine.save_project(case("single-axis"), path := tmp_path / "my project.msil")
    window.files.open(path)
    window.document.change("Edit", title="Edited")
    settle()
    return path


@pytest.fixture
def choose_file(monkeypatch):
    """Answers the system's file chooser, which is not ours to test."""

    def choose(path):
        for name in ("getOpenFileName", "getSaveFileName"):
            monkeypatch.setattr(QFileDialog, name, lambda *_: (str(path), ""))
        return path

    return choose


@pytest.fixture
def no_search(monkeypatch):
    """For tests of the prices alone, each of whose edits would start a search for a design."""
    monkeypatch.setattr("ui.planning.improve_page.ImprovePage.prepare", lambda *_: None)
