"""What the user can decide in the preview: which tables and components, their names, classes and uses."""

import pytest
from PySide6.QtCore import Qt

from tests.support import FIXTURES, near, write_xlsx
from tests.ui.driving import in_dialog, settle, type_in

FIELD = FIXTURES / "sheets" / "field"
HEADER = ["Device", "λSD [FIT]", "λSU [FIT]", "λDD [FIT]", "λDU [FIT]"]
TICK = Qt.ItemDataRole.CheckStateRole


@pytest.fixture
def preview(window):
    """Opens a file, lets `step` work in the preview, presses Import and gives the library."""

    def run(path, step):
        def step_and_accept(dialog):
            step(dialog)
            settle()
            assert dialog.ok.isEnabled(), dialog.imported.errors
            dialog.ok.click()

        in_dialog(lambda: window.import_sheet(path), step_and_accept)
        return {component.name: component.fit.four for component in window.document.library.entries.values()}

    return run


@pytest.fixture
def two_tables(tmp_path):
    rows = [["Sensors"], HEADER, ["A", 1, 2, 3, 4], ["B", 5, 6, 7, 8], [], ["Valves"], HEADER, ["V", 1, 2, 3, "tbd"]]
    return write_xlsx(tmp_path / "two.xlsx", rows)


def test_a_bad_table_and_a_component_are_unticked_and_a_name_is_typed(preview, two_tables):
    def choose(dialog):
        tables, model = dialog.components.tables, dialog.components.model
        assert [tables.item(row).text() for row in range(tables.count())] == [
            "FMEDA, A2:E4 · A device in each row · Sensors",
            "✖ FMEDA, A7:E8 · A device in each row · Valves",
        ]
        assert not dialog.ok.isEnabled()
        tables.item(1).setCheckState(Qt.CheckState.Unchecked)
        model.setData(model.index(0, 0), Qt.CheckState.Unchecked.value, TICK)
        model.setData(model.index(1, 0), " B-2  flow switch ")

    assert preview(two_tables, choose) == {"B-2 flow switch": (5, 6, 7, 8)}


def test_one_component_of_an_unticked_table_is_ticked(preview, two_tables):
    def choose(dialog):
        for row in (0, 1):
            dialog.components.tables.item(row).setCheckState(Qt.CheckState.Unchecked)
        settle()
        assert not dialog.ok.isEnabled() and not dialog.imported.errors
        dialog.components.model.setData(dialog.components.model.index(0, 0), Qt.CheckState.Checked.value, TICK)

    assert preview(two_tables, choose) == {"A": (1, 2, 3, 4)}


def test_modes_in_words_are_given_their_classes(preview):
    def classify(dialog):
        assert not dialog.ok.isEnabled() and not dialog.questions.isVisible()
        for choice, name in zip(dialog.words.answers.values(), ("high", "low", "du", "no_effect"), strict=True):
            choice.choose(name)
            settle()
        for name, answer in (("trip", "low"), ("detects", "both")):
            assert dialog.questions.fields[name].isVisible()
            dialog.questions.fields[name].choose(answer)

    assert preview(FIELD / "modes-in-words.xlsx", classify) == {"IR-4 repeater": (260, 0, 14, 37)}


def test_a_worksheet_shows_its_columns_and_one_rows_arithmetic(preview):
    def look(dialog):
        columns, worked_row = dialog.components.worksheet.text().replace("\u00a0", " ").splitlines()
        assert "E: Failure mode's share" in columns
        assert worked_row == "Row 2: 38 FIT × 2 pieces × 60.0 % of its failures = 45.6 FIT to λDD."

    assert preview(FIXTURES / "sheets" / "worksheet-classes.xlsx", look) == {"Relay board": (60, 5.64, 105.6, 7.96)}


def test_a_pfh_alone_says_what_to_ask_and_takes_an_mtbf(preview):
    def complete(dialog):
        said = " ".join(dialog.components.details.lines())
        assert "Ask its maker" in said and "--" not in said
        type_in(dialog.questions.fields["mtbf_years"], "0", Qt.Key.Key_Tab)
        assert "more than 0" in dialog.questions.errors["mtbf_years"].lower()
        type_in(dialog.questions.fields["mtbf_years"], "100", Qt.Key.Key_Tab)
        assert "1 / 100 years" in " ".join(dialog.components.details.lines())

    assert preview(FIELD / "pfh-alone.xlsx", complete)["SR-2 safety relay"] == near((0, 0, 1e9 / 876_000 - 2, 2))
