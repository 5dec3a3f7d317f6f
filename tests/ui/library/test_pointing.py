"""The way that always works, and what the preview waits for: a tick, a confirmation or an answer."""

import pytest
from PySide6.QtWidgets import QInputDialog, QMenu
from reportlab.platypus import Spacer

from tests.engine.suppliers.typesetting import PROSE, table, text, write_pdf
from tests.support import near, write_xlsx
from tests.ui.driving import click, in_dialog, press, settle, type_in
from tests.ui.library.pointing import click_cell, say_it_is

PER_100_YEARS = 1e9 / 876_000


@pytest.fixture
def imported(window):
    """Lets `step` work in the preview of a file, presses Import, and gives the library's components."""

    def run(path, step):
        def step_and_accept(dialog):
            step(dialog)
            click(dialog.ok)

        in_dialog(lambda: window.import_sheet(path), step_and_accept)
        return list(window.document.library.entries.values())

    return run


def tick(dialog, row):
    view = dialog.components.view
    view.setCurrentIndex(view.model().index(row, 0))
    press(view, "Space")


def test_where_nothing_is_found_two_cells_and_a_name_are_clicked(imported, tmp_path):
    rows = [["Laite", "PK-7 anturi"], ["Piilevät viat", "33 FIT"], ["Havaitut viat", "910 FIT"]]

    def point(dialog):
        assert "click a number" in dialog.status.text() and not dialog.ok.isEnabled()
        click_cell(dialog, 1, 1)
        say_it_is(dialog, "λDU")
        click_cell(dialog, 2, 1)
        say_it_is(dialog, "λSU")  # a slip
        assert dialog.imported.components[0].fit.su == 910
        click(dialog.source.picker.undo_button)
        click_cell(dialog, 2, 1)
        say_it_is(dialog, "λDD")
        click_cell(dialog, 0, 1)
        say_it_is(dialog, "The name")

    (sensor,) = imported(write_xlsx(tmp_path / "a.xlsx", rows), point)
    assert (sensor.name, sensor.fit.four) == ("PK-7 anturi", (0, 0, 910, 33))
    assert all(
        words in str(sensor.origin) for words in ("a.xlsx", "B2", "“Piilevät viat | PK-7 anturi | 33 FIT”", "B3")
    )


def test_on_a_page_with_no_text_the_figure_is_typed_and_still_cites_the_page(imported, tmp_path):
    def type_it(dialog):
        assert "it is a scan" in dialog.messages.item(0).text()
        dialog.source.pages.number.setValue(2)
        type_in(dialog.source.picker.text, "100 years", then=None)
        say_it_is(dialog, "MTTFd")
        type_in(dialog.source.picker.text, "Valve HV-9", then=None)
        say_it_is(dialog, "The name")

    (valve,) = imported(write_pdf(tmp_path / "scan.pdf", [Spacer(0, 9)], [Spacer(0, 9)]), type_it)
    assert (valve.name, valve.fit.du, valve.origin.page) == ("Valve HV-9", near(PER_100_YEARS), 2)
    assert "typed in at import, from page 2" in valve.assumption


def test_in_a_long_manual_nothing_starts_ticked(imported, tmp_path):
    pages = [
        [text("Valves HV", 18)],
        *([text(PROSE)] for _ in range(20)),
        [table("Model|MTTFd [years]\nHV-1|100\nHV-2|50")],
    ]

    def choose(dialog):
        assert not dialog.ok.isEnabled() and dialog.status.text() == "Tick the entries that you need"
        assert dialog.source.pages.page == 22
        tick(dialog, 1)

    (valve,) = imported(write_pdf(tmp_path / "a.pdf", *pages), choose)
    assert "HV-2" in valve.name and valve.fit.du == near(2 * PER_100_YEARS)


def test_an_implausible_figure_comes_in_only_by_its_own_tick(imported, tmp_path):
    def confirm(dialog):
        assert not dialog.ok.isEnabled()
        assert "implausibly short" in " ".join(dialog.components.details.lines())
        tick(dialog, 0)

    (valve,) = imported(write_pdf(tmp_path / "a.pdf", [text("Valve HV-9", 18), table("MTTFd|2 years")]), confirm)
    assert valve.fit.du == near(50 * PER_100_YEARS)


def test_a_near_tie_is_asked_and_the_answer_is_saved_for_the_next_sheet(imported, tmp_path, monkeypatch):
    monkeypatch.setattr(QInputDialog, "getText", lambda *_, **__: ("Acme", True))
    header = ["Device", "λSD [FIT]", "Lb [FIT]", "λDD [FIT]", "λDU [FIT]"]

    def answer(dialog):
        assert not dialog.ok.isEnabled() and dialog.status.text() == "Answer the question under the list"
        (choice,) = dialog.words.answers.values()
        choice.choose("su")
        settle()
        click(dialog.save_button)

    def use_the_mapping(dialog):
        dialog.mapping.choose("Acme")
        settle()

    imported(write_xlsx(tmp_path / "a.xlsx", [header, ["A", 1, 2, 3, 4]]), answer)
    both = imported(write_xlsx(tmp_path / "b.xlsx", [header, ["B", 5, 6, 7, 8]]), use_the_mapping)
    assert [component.fit.four for component in both] == [(1, 2, 3, 4), (5, 6, 7, 8)]


def test_any_other_meaning_and_unit_is_in_the_menu(imported, tmp_path):
    def choose(dialog):
        click_cell(dialog, 0, 1)
        menu = dialog.source.picker.others
        menu.popup(dialog.pos())
        (units,) = (each for each in menu.findChildren(QMenu) if each.title().endswith("λDU"))
        next(action for action in units.actions() if action.text() == "per million hours").trigger()
        menu.close()
        settle()

    (part,) = imported(write_xlsx(tmp_path / "a.xlsx", [["Viat", 0.5]]), choose)
    assert part.fit.du == near(500) and "per million hours, was chosen at import" in part.assumption


def test_a_cell_that_was_mended_before_it_was_clicked_follows_the_next_mend(imported, tmp_path):
    def mend_twice(dialog):
        cells = dialog.source.cells
        click_cell(dialog, 0, 1)
        cells.setData(cells.index(0, 1), "40 FIT")
        settle()
        say_it_is(dialog, "λDU")
        cells.setData(cells.index(0, 1), "50 FIT")
        settle()

    (part,) = imported(write_xlsx(tmp_path / "a.xlsx", [["Viat", "30 FIT"]]), mend_twice)
    assert part.fit.du == 50 and "typed in at import" in part.assumption
