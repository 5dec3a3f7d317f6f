import csv
from xml.etree import ElementTree

import openpyxl
import pytest
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication

from tests.support import near
from tests.ui.driving import click, page_of, settle, type_in
from ui.charts.chart import Axis
from ui.charts.life import VIEWS


@pytest.mark.parametrize("log", [False, True])
def test_every_tick_reads_as_its_true_value(window, log):
    page = page_of(window, "published-case", "results", "life")
    page.log.setChecked(log)
    for view in VIEWS:
        page.view.choose(view)
        axis = page.life.axes["left"]
        ((spacing, places),) = axis.tickValues(*axis.range, 250)
        texts = axis.tickStrings(places, axis.scale * axis.autoSIPrefixScale, spacing)
        assert len(texts) >= 2 and len(set(texts)) == len(texts), view
        assert [float(text) for text in texts] == near(
            [10**place if page.log.isChecked() else place for place in places]
        )


def test_ticks_near_one_keep_their_digits():
    assert [text for _, text in Axis("").ticks(0.9999995, 1.0000001, 5)] == ["0.9999996", "0.9999998", "1"]


def test_charts_and_tables_are_saved_and_copied(window, choose_file, tmp_path):
    page = page_of(window, "published-case", "planning", "plan").what_if
    click(page.presets["table 17"])
    type_in(page.values[0], "24 48 72 96 120 144 168")
    for panel, view in ((page.chart, "lines"), (page.table, "table")):
        page.view.choose(view)
        settle()
        for suffix in ("png", "svg", "csv", "xlsx"):
            choose_file(tmp_path / f"out.{suffix}")
            panel.exports.save.trigger()
        assert not QImage(str(tmp_path / "out.png")).isNull()
        assert "Mission length [h]" in set(ElementTree.parse(tmp_path / "out.svg").getroot().itertext())
        rows = list(csv.reader((tmp_path / "out.csv").read_text(encoding="utf-8-sig").splitlines()))
        assert near(3.62794e-4, 1e-5) in [float(cell) for cell in rows[7][1:4]]
        assert near(3.62794e-4, 1e-5) in list(openpyxl.load_workbook(tmp_path / "out.xlsx").active.values)[7]
    page.table.exports.copies[0].trigger()
    assert len(QApplication.clipboard().text().splitlines()) == 8
