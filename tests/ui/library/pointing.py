"""Clicks on a supplier's file in the import preview, as a user does."""

from PySide6.QtTest import QTest

from tests.ui.driving import LEFT, PLAIN, click, settle, wait_until


def canvas_of(dialog):
    canvas = dialog.source.pages.canvas
    wait_until(lambda: not canvas.image.isNull(), 10)
    settle()
    return canvas


def click_on_page(dialog, words):
    canvas = canvas_of(dialog)
    box = next(passage.box for passage in canvas.passages if passage.text == words)
    QTest.mouseClick(canvas, LEFT, PLAIN, canvas.rectangle(box).center().toPoint())
    settle()


def click_cell(dialog, row, column):
    grid = dialog.source.grid
    QTest.mouseClick(grid.viewport(), LEFT, PLAIN, grid.visualRect(grid.model().index(row, column)).center())
    settle()


def say_it_is(dialog, words):
    """With one of the buttons of the likeliest meanings."""
    buttons = {button.text(): button for button in dialog.source.picker.buttons if button.isVisible()}
    assert words in buttons, list(buttons)
    click(buttons[words])
