"""The manual's tutorial, step by step. A test runs it, and so does the script that takes the pictures."""

import re

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.support import ROOT
from tests.ui.driving import LEFT, assessed, click, follow_link, in_dialog, settle, type_in
from ui.shell.start_page import Card

TEXT = (ROOT / "docs" / "tutorial.md").read_text(encoding="utf-8")
CELLS = TEXT.split("```")[1].strip()
PARTS = re.findall(r"^- (.+)$", TEXT, re.MULTILINE)


def paste_cells(window, look):
    def accept(dialog):
        look("import", dialog)
        click(dialog.ok)

    QApplication.clipboard().setText(CELLS)
    in_dialog(lambda: window.import_sheet(pasted=True), accept)


def follow(window, look=lambda *_: None, import_parts=paste_cells):
    """Up to the report. `look(name, widget)` is called wherever the tutorial has a picture."""

    def begin(dialog):
        values = {"title": "Flood pump", "storage_days": 364, "test_interval_days": 14, "mission_hours": 48}
        for name, value in values.items():
            type_in(dialog.form.fields[name], value, Qt.Key.Key_Tab)
        dialog.form.fields["target_msil"].choose(1)
        look("new-project", dialog)
        click(dialog.ok)

    in_dialog(lambda: click(window.start_page.findChild(Card)), begin)
    import_parts(window, look)
    palette = window.tabs.currentWidget().content.components
    for words in PARTS:
        type_in(palette.list.search, words)
    click(palette.buttons["parallel"])
    palette.list.search.clear()
    look("tutorial-chain", window)

    assert window.verdict.badge.text() == "⚑ 1 to act on"
    click(window.verdict.badge)
    follow_link(window.verdict.messages)
    window.activateWindow()
    settle()
    type_in(QApplication.focusWidget(), "6e-4")
    assert window.verdict.badge.isHidden()
    QTest.mouseClick(window.verdict, LEFT)
    assert assessed(window.document).state == "missed"
    look("results", window)

    click(window.tabs.currentWidget().content.open("verdict").improve_button)
    page = window.tabs.currentWidget().content.open("improve")
    assert page.outcome.toPlainText().startswith("⚠ Target MSIL 1 met")
    look("planning", window)
    click(page.cautious)
    click(page.apply_button)
    window.tabs.currentWidget().content.open("designs")
    look("comparison", window)
