"""The preview of a PDF and of a VDMA library, with mouse and keys."""

import openpyxl
import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QToolButton

from tests.engine.suppliers.catalogues import write_library
from tests.engine.suppliers.sheets import FOUR
from tests.engine.suppliers.typesetting import PROSE, text, write_pdf
from tests.support import FIXTURES, near, write_xlsx
from tests.ui.driving import LEFT, PLAIN, answer, click, in_dialog, press, settle, type_in
from tests.ui.library.pointing import canvas_of
from ui.library.offer_model import CLASH_COLUMN, MISSING_COLUMN, MTBF_COLUMN, STATED_COLUMN

FIELD = FIXTURES / "sheets" / "field"


def library_of(window):
    return {component.name: component for component in window.document.library.entries.values()}


def drop(window, path):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(path))])
    window.dropEvent(QDropEvent(QPointF(50, 50), Qt.DropAction.CopyAction, data, LEFT, PLAIN))


def column_of(dialog, column):
    model = dialog.components.model
    return [model.index(row, column).data() for row in range(model.rowCount())]


def type_into_cell(view, index, words):
    view.setCurrentIndex(index)
    press(view, "F2")
    type_in(QApplication.focusWidget(), words)
    settle()


def test_a_dropped_pdf_shows_its_page_with_what_was_read(window):
    def look(dialog):
        canvas = canvas_of(dialog)
        assert dialog.source.pages.page == 3
        assert "λDU | 33 FIT | λDU 3.3 x 10⁻⁸ 1/h" in dialog.components.details.lines()
        click(next(b for b in dialog.source.pages.findChildren(QToolButton) if b.text() == "▶"))
        undetected = next(p for p in canvas_of(dialog).patches if "λDU" in p.hint and not p.is_label)
        assert "3.3 x 10⁻⁸ 1/h" in undetected.hint
        area = canvas.rectangle(undetected.box)
        margin = canvas.grab().toImage().pixelColor((area.topLeft() * canvas.devicePixelRatioF()).toPoint())
        assert margin.green() > margin.red() + 10
        QTest.mouseDClick(canvas, LEFT, PLAIN, area.center().toPoint())
        assert dialog.source.grid.isVisible() and dialog.source.grid.currentIndex().data() == "3.3 x 10⁻⁸ 1/h"
        type_into_cell(dialog.source.grid, dialog.source.grid.currentIndex(), "35 FIT")
        click(dialog.ok)

    in_dialog(lambda: drop(window, FIELD / "over-two-pages.pdf"), look)
    sensor = library_of(window)["DT-40 draw-wire sensor"]
    assert sensor.fit.four == near((120, 40, 910, 35)) and "typed in at import" in sensor.assumption
    assert "Issue" not in sensor.conditions  # the header of the table on the next page
    assert sensor.origin.page == 3 and "“λDD 9.1 x 10⁻⁷ 1/h”; “λDU 35 FIT (typed at import)”" in str(sensor.origin)


def test_a_password_is_said_in_a_message(window, tmp_path):
    path = write_pdf(tmp_path / "a.pdf", [text(PROSE)], encrypt="secret")
    in_dialog(lambda: window.import_sheet(path), answer("OK", "protected by a password"))
    assert not library_of(window)


def test_a_library_is_searched_ticked_and_completed(window, tmp_path, choose_file):
    def choose(dialog):
        panel = dialog.components
        assert not dialog.ok.isEnabled() and dialog.status.text() == "Tick the entries that you need"
        assert column_of(dialog, MISSING_COLUMN) == [*["operations per hour"] * 2, "", "MTBF", "MTBF", "any figure"]
        assert column_of(dialog, STATED_COLUMN)[1:4] == [
            "B10d 1\u202f000\u202f000 cycles",
            "MTTFd 150 years",
            "PFH 2.5e-9 per hour",
        ]
        type_in(panel.search, "roller DUAL")
        assert column_of(dialog, 0) == ["Door switch T-1, 1001, Dual-channel"]
        press(panel.view, "Space")
        assert not dialog.ok.isEnabled()
        type_in(dialog.questions.fields["operations_per_hour"], 10)
        type_in(panel.search, "relay")
        click(panel.tick_button)
        type_into_cell(panel.view, panel.model.index(0, MTBF_COLUMN), "-1")
        assert "must be more than 0" in panel.refusal.text()
        type_into_cell(panel.view, panel.model.index(0, MTBF_COLUMN), "100")
        assert column_of(dialog, MISSING_COLUMN) == ["", "MTBF"] and dialog.status.text() == "2 components"
        choose_file(tmp_path / "request.xlsx")
        click(dialog.request_button)
        click(dialog.ok)

    in_dialog(lambda: drop(window, write_library(tmp_path)), choose)
    assert {name: component.fit.four for name, component in library_of(window).items()} == {
        "Door switch T-1, 1001, Dual-channel": (0, 4000, 0, 1000),
        "Relay R-3, 1003": near((0, 0, 1e9 / 876_000 - 2.5, 2.5)),
    }
    _, *rows = openpyxl.load_workbook(tmp_path / "request.xlsx")["Components"].values
    assert [[cell for cell in row if cell] for row in rows] == [["Relay R-4, 1004", "Acme & Sons"]]


@pytest.mark.parametrize("shelf", ["user", "project"])
def test_rows_that_are_already_there_are_skipped_without_a_question(window, tmp_path, shelf):
    header, said = ["Device", *FOUR.split("|")], []
    window.document.said.connect(said.append)

    def take(name, rows, status, exists):
        def step(dialog):
            dialog.shelf.choose(shelf)
            assert (dialog.status.text(), column_of(dialog, CLASH_COLUMN)) == (status, exists)
            assert dialog.components.clash.isVisible() == ("Keep both" in exists)
            click(dialog.ok)

        in_dialog(lambda: window.import_sheet(write_xlsx(tmp_path / name, [header, *rows])), step)
        kept = library_of(window).values() if shelf == "user" else window.document.project.components
        return [component.name for component in kept]

    a, b, changed = ["A", 1, 2, 3, 4], ["B", 5, 6, 7, 8], ["A", 1, 2, 3, 9]
    assert take("1.xlsx", [a], "1 component", [""]) == ["A"]
    assert take("2.xlsx", [b, a], "1 component, 1 already there", ["", "Same, skipped"]) == ["A", "B"]
    assert "Imported 1 component" in said[-1] and "Skipped 1 that it already had" in said[-1]
    assert take("3.xlsx", [changed], "1 component", ["Keep both"]) == ["A", "B", "A (2)"]
    assert take("3.xlsx", [changed], "0 components, 1 already there", ["Same, skipped"]) == [
        "A",
        "B",
        "A (2)",
    ]
