"""Files that another program also uses, that are slow to reach, or that would grow too large."""

import builtins
import os
import threading

import pytest

import engine
from engine.editing import edits
from engine.model import Component, Rates
from engine.storage import json_text
from engine.storage.user_data import changing
from tests.support import FIXTURES, case
from tests.ui.driving import answer, in_dialog, press, settle, type_in
from tests.ui.shell.test_cancel import when_waiting
from tests.ui.shell.test_typed_text import stage_form
from ui.shell import crash


def test_save_waits_for_an_import_and_then_asks(window, edited):
    lock = changing(edited)
    lock.__enter__()

    def finish_the_import(_dialog):
        engine.save_project(case("single-axis").replace(title="Imported"), edited)
        lock.__exit__(None, None, None)

    _timer = when_waiting(finish_the_import)
    in_dialog(window.files.save, answer("Cancel", "changed on disk"))
    assert engine.load_project(edited).title == "Imported" and window.document.modified


def test_the_wait_for_the_lock_can_be_cancelled(window, edited):
    with changing(edited):
        _timer = when_waiting(lambda dialog: dialog.reject())
        assert not window.files.save()
    assert window.document.modified and window.files.save() and engine.load_project(edited).title == "Edited"


def test_undo_leaves_a_library_entry_that_another_copy_has_edited(make_window):
    first, second, entry = make_window().document, make_window().document, Component(id="user:1", name="A", fit=Rates())
    first.change_library("Add", [entry], [])
    first.library.flush()
    second.library.synchronise()
    settle()
    second.change_library("Edit", [theirs := entry.replace(fit={"du": 7})], [])
    second.library.flush()
    in_dialog(first.undo_stack.undo, answer("OK", "It was not deleted"))
    second.library.synchronise()
    settle()
    assert first.library.entries == second.library.entries == {"user:1": theirs}


def test_the_window_never_touches_a_users_file_itself(window, edited, choose_file, data_folder, monkeypatch):
    """So a share that has stalled cannot freeze it."""
    touched, folders = set(), (str(edited.parent), str(data_folder), str(FIXTURES))

    def watch(module, name):
        def watched(file, *arguments, **options):
            if threading.current_thread() is threading.main_thread() and str(file).startswith(folders):
                touched.add((name, str(file)))
            return original(file, *arguments, **options)

        original = getattr(module, name)
        monkeypatch.setattr(module, name, watched)

    for module, name in ((builtins, "open"), (os, "open"), (os, "stat"), (os, "lstat"), (os, "scandir")):
        watch(module, name)
    assert window.files.save()
    window.files.open(edited)
    choose_file(edited.with_name("b"))
    assert window.files.save_as()
    window.document.change_library("Add", [Component(id="user:1", name="A", fit=Rates())], [])
    window.document.library.flush()
    in_dialog(lambda: window.import_sheet(FIXTURES / "sheets" / "rows.csv"), lambda dialog: dialog.reject())
    assert touched == set() and window.document.path.name == "b.msil"


def test_an_edit_that_could_not_be_saved_is_refused_where_it_is_made(window, edited, monkeypatch):
    monkeypatch.setattr(json_text, "MAX_FILE_BYTES", 120_000)
    before, form = window.document.project, stage_form(window)
    type_in(form.fields["id"], "S", then=None)
    form.fields["id"].insert("S" * 9_000)
    press(form.fields["id"], "Return")
    assert "too large to save" in form.message.text()
    monkeypatch.setattr("sys.excepthook", None)
    crash.catch_unexpected_errors(window, lambda: None)
    with pytest.raises(engine.InputError) as refused:
        window.document.apply("Add", edits.add_function(before, "F" * 30_000))
    in_dialog(lambda: crash.sys.excepthook(refused.type, refused.value, None), answer("OK", "Delete components"))
    assert window.document.project is before and window.files.save()
