import pytest
from PySide6.QtCore import QMimeData, QPoint, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication

from engine.editing.merging import with_components
from engine.model import Origin
from engine.storage.user_library import UserLibrary
from engine.suppliers import import_sheet
from tests.support import FIXTURES, near, write_xlsx
from tests.ui.driving import (
    LEFT,
    PLAIN,
    answer,
    click,
    drag_event,
    in_dialog,
    press,
    settle,
    type_in,
)
from ui.widgets.tables import select_row

SHEETS = FIXTURES / "sheets"


@pytest.fixture
def tab(window):
    window.files.open_example("single-axis")
    tab = window.show_tab("library")
    settle()
    return tab


def on_disk():
    library = UserLibrary()
    library.refresh()
    return {c.name: c.fit.four for c in library.entries.values()}


def accept(dialog):
    settle()
    assert dialog.ok.isEnabled(), dialog.imported.errors
    dialog.ok.click()


def listed(tab):
    return [entry.component.name for entry in tab.model.entries]


def test_search_filter_sort_and_units(tab):
    tab.shelf.choose("builtin")
    type_in(tab.search, "VALVE faradip", then=None)
    tab.table.sortByColumn(8, Qt.SortOrder.DescendingOrder)
    assert listed(tab) == ["Single-seat control valve", "Butterfly valve", "Ball valve", "Solenoid valve"]
    totals = {}
    for unit in ("fit", "per-hour", "per-1e6h", "per-year"):
        tab.unit.choose(unit)
        totals[unit] = tab.model.index(3, 8).data()
    assert totals == {"fit": "1000", "per-hour": "1e-6", "per-1e6h": "1", "per-year": "0.00876"}
    assert "assumed" in tab.model.index(3, 10).data()
    select_row(tab.table, 3)
    assert all(words in tab.details.facts.text() for words in ("FARADIP", "Dormant", "V1-A"))
    assert "SFF" not in tab.details.facts.text()  # an assumed split gives none


@pytest.mark.parametrize("unit", ["fit", "per-hour", "per-1e6h", "per-year"])
def test_no_rate_is_cut_short(tab, unit):
    tab.unit.choose(unit)
    cut = [
        index.data()
        for row in range(tab.model.rowCount())
        for index in (tab.model.index(row, column) for column in range(4, 9))
        if tab.table.sizeHintForIndex(index).width() > tab.table.columnWidth(index.column())
    ]
    assert not cut


def test_search_covers_the_source_and_lists_names_first(tab):
    tab.shelf.choose("builtin")
    type_in(tab.search, "faradip", then=None)
    assert len(listed(tab)) == 29
    type_in(tab.search, "exida abb", then=None)
    assert listed(tab) == ["ABB TZIDC positioner", "ABB TZIDC shutdown module"]
    type_in(tab.search, "magnetrol 2006", then=None)
    assert len(listed(tab)) == 2
    type_in(tab.search, "pp", then=None)  # as in "appendix M3"
    assert listed(tab)[3:6] == ["Stepper motor", "Diesel generator, standby (NUREG)", "Generic SIL 3 PLC power supply"]
    assert listed(tab).index("Stepper motor") < listed(tab).index("Pressure transmitter")


def test_machinery_figures_are_entered_with_their_conversion_in_sight(tab):
    def add(dialog):
        fields = dialog.rates.fields
        fields["way"].choose("pfh")
        type_in(fields["pfh"], "2e-9")
        assert dialog.isVisible() and "Ask its maker" in dialog.message.text()
        fields["way"].choose("b10d")
        type_in(fields["b10d"], "-2")
        assert "more than 0" in dialog.rates.errors["b10d"]
        type_in(fields["b10d"], "2e6")
        assert dialog.isVisible() and "Operations" in dialog.message.text()
        type_in(fields["operations_per_hour"], "10", Qt.Key.Key_Tab)
        assert "0.1 × 10 per hour / 2,000,000 operations = 500 FIT" in dialog.remark.text()
        dialog.accept()

    in_dialog(tab.add_action.trigger, add)
    assert on_disk() == {"New component": (0, 500, 0, 500)} and "B10d" in tab.details.facts.text()
    in_dialog(tab.edit_action.trigger, lambda dialog: type_in(dialog.rates.fields["operations_per_hour"], "20"))
    assert on_disk() == {"New component": (0, 1000, 0, 1000)}


def test_add_edit_duplicate_delete_and_undo(tab, window):
    def add(dialog):
        type_in(dialog.about.fields["name"], "<b>x</b>", Qt.Key.Key_Tab)
        dialog.rates.fields["way"].choose("total")
        dialog.rates.fields["unit"].choose("per-1e6h")
        type_in(dialog.rates.fields["total"], "-1")
        assert dialog.isVisible() and "at least 0" in dialog.rates.errors["total"]
        type_in(dialog.rates.fields["total"], "1")

    def edit(dialog):
        type_in(dialog.rates.fields["dangerous_share"], "0,5")

    in_dialog(tab.add_action.trigger, add)
    assert on_disk() == {"<b>x</b>": (360, 40, 540, 60)} and tab.details.name.text() == "<b>x</b>"
    in_dialog(tab.edit_action.trigger, edit)
    press(tab.table, "Ctrl+D")
    assert on_disk() == dict.fromkeys(("<b>x</b>", "<b>x</b> (2)"), (450, 50, 450, 50))
    press(tab.table, "Del")
    assert list(on_disk()) == ["<b>x</b>"]
    press(tab.table, "Ctrl+Z Ctrl+Z Ctrl+Z")
    assert on_disk() == {"<b>x</b>": (360, 40, 540, 60)} and not window.document.modified


def test_a_component_in_use_cannot_be_deleted(tab, window):
    in_dialog(tab.delete_action.trigger, answer("OK", "used by E1-A, E1-B"))
    assert not window.document.modified
    tab.shelf.choose("builtin")
    assert not tab.delete_action.isEnabled()


def test_a_changed_library_entry_is_offered_to_the_project(tab, window):
    document = window.document
    figure = document.result.verdict.pfm_avg
    select_row(tab.table, 8)
    tab.to_library_action.trigger()
    tab.shelf.choose("user")
    in_dialog(
        tab.edit_action.trigger, lambda dialog: type_in(dialog.rates.fields["du"], "120"), lambda offer: offer.reject()
    )
    assert document.result.verdict.pfm_avg == near(figure)
    tab.shelf.choose("all")
    tab.kind.choose("outdated")
    assert ["λDU [FIT]", 12, 120] in tab.details.changes.table.rows
    click(tab.details.update_button)
    assert document.result.verdict.pfm_avg > figure and listed(tab) == []


def test_a_dropped_file_is_one_undo_step_and_cancel_changes_nothing(tab, window):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(SHEETS / "rows-titled.xlsx")])

    def drop():
        for event in (QDragEnterEvent, QDropEvent):
            QApplication.sendEvent(
                window, drag_event(event, QPoint(300, 300), Qt.DropAction.CopyAction, data, LEFT, PLAIN)
            )

    def look_and_cancel(dialog):
        assert dialog.source.cells.sheet.name == "FMEDA"
        shaded = [
            dialog.source.cells.index(row, 1).data(Qt.ItemDataRole.BackgroundRole) is not None for row in (0, 3, 5)
        ]
        assert shaded == [False, True, True]
        dialog.reject()

    in_dialog(drop, look_and_cancel)
    assert on_disk() == {}
    in_dialog(drop, accept)
    assert len(on_disk()) == 3 and len(listed(tab)) == 3
    press(tab.table, "Ctrl+Z")
    assert on_disk() == {}


@pytest.mark.parametrize(("mend", "count"), [(True, 2), (False, 1)])
def test_a_bad_cell_is_mended_or_left_out(window, mend, count):
    def settle_it(dialog):
        assert not dialog.ok.isEnabled() and "E3" in dialog.messages.item(0).text()
        if mend:
            dialog.source.cells.setData(dialog.source.grid.currentIndex(), "4")
        else:
            dialog.source.leave_button.click()
        accept(dialog)

    in_dialog(lambda: window.import_sheet(SHEETS / "text-in-rate.xlsx"), settle_it)
    assert list(on_disk().values()) == [(77, 327, 1827, 44), (1, 2, 3, 4)][:count]


def test_unknown_headers_are_mapped_once_for_a_supplier(tab):
    def by_hand(dialog):
        for column, meaning in enumerate(["name", "du", "dd", "su", "sd"]):
            dialog.source.grid.setCurrentIndex(dialog.source.cells.index(1, column))
            dialog.source.meaning.choose(meaning)
            settle()
        assert "unit" in dialog.messages.item(0).text() and "--" not in dialog.messages.item(0).text()
        dialog.settings["unit"].choose("per-1e6h")
        settle()
        dialog.save_button.click()
        accept(dialog)

    QApplication.clipboard().setText("Catalogue\nThing\tW\tX1\tY1\tZ\nA\t4\t3\t2\t1")
    in_dialog(tab.paste_action.trigger, by_hand, lambda box: (box.setTextValue("ACME"), box.accept()))
    QApplication.clipboard().setText("Z\tY1\tX1\tW\tThing\n5\t6\t7\t8\tB")
    in_dialog(tab.paste_action.trigger, lambda dialog: (dialog.mapping.choose("ACME"), accept(dialog)))
    assert on_disk() == {"A": (1e3, 2e3, 3e3, 4e3), "B": (5e3, 6e3, 7e3, 8e3)}


def test_name_clashes_one_by_one(window):
    def decide(dialog):
        dialog.components.clash.choose("skip")
        for row, clash in ((0, "replace"), (1, "keep-both")):
            select_row(dialog.components.view, row)
            dialog.components.own_clash.choose(clash)
        accept(dialog)

    in_dialog(lambda: window.import_sheet(SHEETS / "rows.xlsx"), accept)
    in_dialog(lambda: window.import_sheet(SHEETS / "rows-titled.xlsx"), decide)
    assert {name.split()[0] + name[-3:]: four[0] for name, four in on_disk().items()} == {
        "PX-210ter": 804,
        "LS-4tch": 824,
        "HV-60lve": 552,
        "LS-4(2)": 170,
    }


def test_export(tab, window, choose_file, tmp_path):
    in_dialog(lambda: window.import_sheet(SHEETS / "stacked-blocks.xlsx"), accept)
    path = choose_file(tmp_path / "library.xlsx")
    tab.export_action.trigger()
    assert import_sheet(path).components == list(window.document.library.entries.values())


def test_two_windows_keep_each_others_entries(make_window):
    first, second = make_window(), make_window()
    in_dialog(lambda: first.import_sheet(SHEETS / "german.csv"), accept)
    in_dialog(lambda: second.import_sheet(SHEETS / "hungarian.csv"), accept)
    first.document.undo_stack.undo()
    settle()
    assert list(on_disk()) == ["Hőmérséklet-távadó", "Működtető szelep"]


def test_a_damaged_library_is_announced(data_folder, make_window):
    (data_folder / "library.json").write_text("{oops")
    in_dialog(make_window, answer("OK", "set aside"))
    assert [path.read_text() for path in data_folder.glob("library-damaged*")] == ["{oops"]


def test_looking_at_another_way_to_give_rates_changes_nothing(tab, window):
    def look_around(dialog):
        for way in ("total", "field", "high_low", "four"):
            dialog.rates.fields["way"].choose(way)
        dialog.accept()

    in_dialog(tab.edit_action.trigger, look_around)
    assert not window.document.modified


def test_the_preview_shades_indented_rates_and_bears_an_empty_sheet(tab, window, tmp_path):
    rows = [["Category", "FIT"], ["λSU", None, 84], ["λDD", 258], ["λDU", None, 32]]
    path = write_xlsx(tmp_path / "list.xlsx", rows, then=lambda sheet: sheet.parent.create_sheet("Empty"))

    def look(dialog):
        settle()
        assert dialog.imported.components[0].fit.four == (0, 84, 258, 32)
        assert all(dialog.source.cells.index(*at).data(Qt.ItemDataRole.BackgroundRole) for at in ((2, 1), (3, 2)))
        dialog.source.viewed.choose(1)
        dialog.source.meaning.choose("du")
        settle()
        assert dialog.imported.errors and not dialog.ok.isEnabled()
        dialog.reject()

    in_dialog(lambda: window.import_sheet(path), look)


def test_a_start_failure_and_a_useful_life_are_entered_and_shown(tab, window):
    def enter(dialog):
        type_in(dialog.about.fields["start_failure"], "4.83e-4")
        type_in(dialog.about.fields["useful_life_years"], "8")
        dialog.accept()

    in_dialog(tab.edit_action.trigger, enter)
    changed = window.document.project.components[0]
    assert (changed.start_failure, changed.useful_life_years) == (4.83e-4, 8)
    assert "4.83e-4" in tab.details.facts.text() and "8 years" in tab.details.facts.text()
    assert "NUREG/CR-6928" in tab.details.facts.text().replace("\u200b", "")


def test_a_long_file_name_leaves_the_new_rates_in_view(tab, window):
    document, copy = window.document, window.document.project.components[0]
    origin = Origin(file="FMEDA_" + "revision_" * 12 + ".xlsx")
    entry = copy.replace(id="mine", fit=copy.fit.replace(du=777), origin=origin)
    document.apply("Link", with_components(document.project, [copy.replace(library_id="mine")]))
    in_dialog(lambda: document.change_library("Add", [entry], []), lambda offer: offer.reject())
    tab.kind.choose("outdated")
    settle()
    view = tab.details.changes.view
    assert [row[2] for row in tab.details.changes.table.rows] == [777]
    assert view.horizontalHeader().length() <= view.width() < 500
