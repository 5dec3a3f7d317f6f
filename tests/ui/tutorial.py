"""The manual's tutorial, step by step. A test runs it, and so does the script that takes the pictures."""

import re

from PySide6.QtWidgets import QApplication

from engine.editing.edits import Place
from tests.support import ROOT
from tests.ui.driving import Editor, assessed, click, in_dialog, new_project_in, profile_form, settle, type_in

TEXT = (ROOT / "docs" / "tutorial.md").read_text(encoding="utf-8")


def follow(window, look):
    """`look(name, widget)` is called wherever the tutorial has a picture."""
    new_project_in(window, "1oo2D")
    QApplication.clipboard().setText(TEXT.split("```")[1].strip())

    def accept(dialog):
        look("import", dialog)
        dialog.ok.click()

    in_dialog(window.show_tab("library").paste_action.trigger, accept)
    editor = Editor(window)
    for stage, words in re.findall(r"^\| (\w+1) \| (.+) \|$", TEXT, re.MULTILINE):
        editor.drop(words, "every", Place(0, stage))
    assert window.verdict.msil.text() == "MSIL 1"
    editor.click(Place(0))
    type_in(editor.inspector.function_form.fields["name"], "Lift")
    in_dialog(editor.inspector.duplicate_button.click, lambda dialog: dialog.ok.click())
    type_in(editor.inspector.function_form.fields["name"], "Overload stop")
    for channel in (0, 1):
        editor.drop("PT-5", "replace", Place(1, "S2", channel, 0))
    editor.find("")
    editor.click(Place(1, "CPU1"))
    look("tutorial-chain", window)

    type_in(profile_form(window).fields["coverage"], "0.95")
    assessed(window.document)
    look("results", window)
    pages = window.show_tab("planning").pages
    settle()
    assert pages.open("improve").answer.text().startswith("None of the")
    click(pages.open("prices").add_test)
    page = pages.open("improve")
    settle()
    look("planning", window)
    click(page.apply_button)
    pages.open("designs")
    look("comparison", window)
