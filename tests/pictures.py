"""Takes the manual's pictures: `python -m tests.pictures`, on a display. Page one of the report needs pdftoppm."""

import os
import subprocess
import tempfile
from pathlib import Path

from engine.editing.edits import Place
from tests.engine.suppliers.catalogues import write_library
from tests.support import FIXTURES, ROOT
from tests.ui import tutorial
from tests.ui.driving import Editor, assessed, drawer_of, in_dialog, press, settle, type_in, wait_until
from ui import theme
from ui.launch import create_window
from ui.report.printing import save_pdf
from ui.state import tasks

IMAGES = ROOT / "docs" / "images"


def look(name, widget):
    settle()
    if hasattr(widget, "statusBar"):
        widget.statusBar().clearMessage()
    elif name.startswith("import"):
        widget.resize(1100, 560)
    settle()
    widget.grab().save(str(IMAGES / f"{name}.png"))


def previews(window, scratch):
    def manual(dialog):
        dialog.resize(1100, 560)
        press(dialog.source.pages.area, "Ctrl++")
        wait_until(lambda: not dialog.source.pages.canvas.image.isNull())
        look("import-manual", dialog)
        dialog.reject()

    def library(dialog):
        type_in(dialog.questions.fields["operations_per_hour"], 10)
        for row in (1, 3):
            dialog.components.view.selectRow(row)
            press(dialog.components.view, "Space")
        look("import-library", dialog)
        dialog.reject()

    in_dialog(lambda: window.import_sheet(FIXTURES / "sheets" / "field" / "lines-only.pdf"), manual)
    in_dialog(lambda: window.import_sheet(write_library(scratch)), library)


def main(scratch):
    os.environ["MSIL_DATA_DIR"] = str(scratch)
    _app, window = create_window()
    theme.apply_theme("light")
    window.resize(1366, 740)
    tutorial.follow(window, look)
    project = window.document.project
    details = project.report.replace(revision="A", date="2026-12-20")
    save_pdf(project.replace(report=details), scratch / "report.pdf")
    subprocess.run(
        ["pdftoppm", "-r", "80", "-png", "-singlefile", scratch / "report.pdf", IMAGES / "report"], check=True
    )

    window.document.open(project)
    window.files.open_example("crane")
    Editor(window).click(Place(7, "CPU"))
    look("editor", window)
    window.show_tab("library").shelf.choose("all")
    look("library", window)
    previews(window, scratch)
    window.files.open_example("pump-station")
    Editor(window).click(Place(0, "PUMPS"))
    assessed(window.document)
    look("backup", window)
    window.files.open_example("three-missions")
    drawer_of(window.show_tab("results").open("life"), "timeline")
    look("timeline", window)
    window.files.open_example("flood-pump")
    window.show_tab("planning").open("plan")
    window.show_profile()
    look("test-plan", window)
    window.show_profile(False)
    window.files.open_example("pump-fleet")
    assessed(window.document)
    window.show_tab("service").open("record")
    look("service", window)
    type_in(window.show_tab("service").open("fleet").when.fields["day"], "2026-12-07")
    look("fleet", window)
    window.files.open_example("hidden-faults")
    look("hidden-faults", window)
    tasks.finish_all()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder))
