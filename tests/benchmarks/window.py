"""How quickly the window answers."""

import itertools
import statistics
import time

import engine
from engine.editing import edits
from engine.model import Component, Rates
from engine.storage.project_file import project_from_data
from engine.storage.user_library import UserLibrary
from tests.benchmarks.measure import in_child, report, timed
from tests.fleets import weekly_fleet
from tests.support import additions, case, random_chain
from tests.ui.driving import settle, wait_until
from ui.launch import create_window
from ui.state import tasks

EMPTY = "import pyqtgraph as pg; app = pg.mkQApp(); w = pg.PlotWidget(); w.show(); app.processEvents()"
OURS = """
from ui.launch import create_window
app, window = create_window()
window.files.open_example("crane")
while window.document.runner.busy:
    app.processEvents()
app.processEvents()
"""


def start_up():
    ours, empty = (in_child(code, repeats=4)[0] for code in (OURS, EMPTY))
    report(
        "start-up to the crane's verdict, against empty pyqtgraph", ours / empty, "×", most=3, detail=f"{ours:.2f} s"
    )


def shown(window):
    wait_until(lambda: window.document.result)
    window.repaint()


def editing(window):
    document, betas = window.document, itertools.count(1)
    document.open(case("crane"))

    def edit():
        document.apply("Edit", edits.change_stage(document.project, "CPU", beta=next(betas) / 1000))
        shown(window)

    for key in ("chain", "results"):
        window.show_tab(key)
        times = []
        for _ in range(15):
            settle()
            times.append(timed(edit, 1)[0])
        report(f"crane, edit to verdict on the {key} tab (median)", statistics.median(times) * 1e3, "ms", most=33)


def editing_with_a_record(window):
    """Edits follow each other for some seconds, so that the checks and the autosave run between them."""
    document, betas = window.document, itertools.count(1)
    with_record, times = project_from_data(weekly_fleet(100, 10, "crane")), {}
    window.show_tab("chain")

    def edit():
        document.apply("Edit", edits.change_stage(document.project, "CPU", beta=next(betas) / 1000))
        shown(window)

    for project in (with_record, with_record.replace(service=None)) * 2:
        document.open(project)
        for _ in range(40):
            settle()
            times.setdefault(project.has_record, []).append(timed(edit, 1)[0])
    long, plain = (statistics.median(times[key]) for key in (True, False))
    detail = f"{long * 1e3:.0f} ms; the slowest {max(times[True]) * 1e3:.0f} against {max(times[False]) * 1e3:.0f} ms"
    report("an edit with 100 units' ten years, against none (median)", long / plain, "×", most=1.15, detail=detail)


def long_chain(window, scratch):
    data = random_chain(2, 0.05, 200)
    data["functions"] = [{"name": f"F{n}", "stages": [f"S{i}" for i in range(10 * n, 10 * n + 10)]} for n in range(20)]
    engine.save_project(project_from_data(data), path := scratch / "long.msil")
    window.document.open(case("crane"))
    seconds, _ = timed(lambda: (window.files.open(path), shown(window)), 1)
    report("opening 200 stages, to the verdict", seconds, "s", most=2)
    view, frames = window.show_tab("chain").view, []
    for step in range(150):
        view.verticalScrollBar().setValue(step * 20)
        frames.append(timed(view.viewport().repaint, 1)[0])
    report("panning them, a frame (95th percentile)", statistics.quantiles(frames, n=20)[-1] * 1e3, "ms", most=33)


def large_library(window):
    window.document.open(case("crane"))
    parts = (Component(id=f"u{n}", name=f"Device {n * 7919 % 50_000}", fit=Rates(du=n)) for n in range(49_990))
    UserLibrary().make(additions(parts))
    window.document.library.synchronise()
    tab = window.show_tab("library")
    settle()
    one = Component(id="one", name="One", fit=Rates())
    steps = {
        "search": lambda: tab.search.setText(f"device {time.perf_counter_ns() % 90}"),
        "sort": lambda: (tab.search.clear(), tab.model.sort(6)),
        "edit": lambda: window.document.change_library("Edit", [one.replace(notes=str(time.perf_counter()))], []),
    }
    for name, step in steps.items():
        seconds, _ = timed(lambda step=step: (step(), window.repaint()), 3)
        settle()
        report(f"library of 50,000: {name}", seconds * 1e3, "ms", most=250)


def run(scratch):
    start_up()
    _app, window = create_window()
    window.resize(1366, 740)
    editing(window)
    editing_with_a_record(window)
    long_chain(window, scratch)
    large_library(window)
    tasks.finish_all()
