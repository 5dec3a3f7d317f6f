"""What someone who has not read the method meets first."""

import re

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QDialog, QFileDialog, QLabel, QLineEdit, QTextBrowser

from engine.editing import edits
from engine.editing.edits import Place
from engine.model import Timeline, new_project
from engine.storage.builtin_library import builtin_components
from tests.support import FIXTURES, case, example
from tests.ui.driving import (
    LEFT,
    Editor,
    answer,
    assessed,
    click,
    drawer_of,
    every_page,
    follow_link,
    in_dialog,
    new_project_in,
    page_of,
    press,
    profile_form,
    settle,
    type_in,
)
from ui.library.picker import ComponentList
from ui.theme import DARK, LIGHT, SMALL, STATE_ICONS, tinted
from ui.widgets.tables import Role, TablePanel


def places_of(widget):
    controls = (each for kind in (QLineEdit, QAbstractButton) for each in widget.findChildren(kind))
    return {each: each.mapTo(widget, QPoint(0, 0)) for each in controls if each.isVisible()}


def test_a_new_project_asks_for_its_use_and_cancel_starts_none(window):
    in_dialog(window.files.new, QDialog.reject)
    assert window.start_page.isVisible()

    def fill(dialog):
        before = places_of(dialog)
        type_in(dialog.form.fields["test_interval_days"], "0", Qt.Key.Key_Tab)
        click(dialog.ok)
        assert dialog.isVisible() and "Test interval" in dialog.form.message.text() and places_of(dialog) == before
        type_in(dialog.form.fields["test_interval_days"], "30")

    in_dialog(window.files.new, fill)
    profile = window.document.project.profile
    assert (profile.test_interval_days, profile.standby_days) == (30, 20) and window.document.modified
    assert "tested every 30 days" in window.profile_button.text()


def test_no_hint_error_or_banner_moves_anything(window):
    page_of(window, "single-axis", "results", "verdict")
    form = profile_form(window)
    assessed(window.document)
    before = places_of(window.tabs.currentWidget())
    for name, text in (("storage_days", "365"), ("coverage", "7"), ("coverage", "0.9"), ("test_hours", "a lot")):
        type_in(form.fields[name], text, Qt.Key.Key_Tab)
        window.caution.say("A banner")
        settle()
        assert places_of(window.tabs.currentWidget()) == before, name


def test_a_click_in_the_next_field_lands_in_that_field(window):
    new_project_in(window)
    form = profile_form(window)
    type_in(form.fields["storage_days"], "365", then=None)
    point = form.fields["mission_hours"].mapTo(window, QPoint(8, 8))
    for _ in range(2):
        QTest.mouseClick(window.childAt(point), LEFT)
        settle()
        assert window.childAt(point) is form.fields["mission_hours"]
    assert window.document.project.profile.storage_days == 365


def test_the_badge_counts_only_what_can_be_put_right_and_leads_there(window):
    window.document.open(edits.change_stage(example("crane"), "CPU", beta=0).with_profile(crew_factor=0.5))
    found = assessed(window.document)
    assert [each.code for each in found.assumed] == ["assumed-rates"] and window.verdict.badge.text() == "⚑ 3 to act on"
    for field, value in (("Common cause, β", 0.02), ("Crew factor [×]", 1.2), ("Failure to start", 1e-3)):
        page = page_of(window, "", "results", "verdict")
        follow_link(page.messages)
        assert QApplication.focusWidget().accessibleName() == field
        type_in(QApplication.focusWidget(), value)
    assert window.verdict.badge.isHidden() and assessed(window.document).assumed


@pytest.mark.parametrize("theme", [LIGHT, DARK])
def test_each_state_has_its_own_icon_and_a_colour_that_can_be_read(theme):
    def luminance(colour):
        parts = (c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in colour.getRgbF()[:3])
        return sum(weight * part for weight, part in zip((0.2126, 0.7152, 0.0722), parts, strict=True)) + 0.05

    assert len(set(STATE_ICONS.values())) == len({theme.of(state) for state in STATE_ICONS}) == 4
    for colour in (*map(theme.of, STATE_ICONS), theme.muted, theme.accent):
        dark, light = sorted(luminance(tinted(colour, strength, theme.paper)) for strength in (1, 0.1))
        assert light / dark >= 4.5, colour  # WCAG 2, level AA


def test_a_missed_check_does_not_look_like_one_that_is_met(window):
    window.document.open(case("flood-pump").with_profile(mission_hours=57))
    page = page_of(window, "", "results", "verdict")
    assessed(window.document)
    model = page.checks.model
    assert model.index(0, 2).data() == "✖ missed" and model.index(0, 2).data(Role.ForegroundRole).name() == LIGHT.bad
    assert page.msil.state == window.verdict.msil.state == "conditional"


def test_no_page_says_standby_or_a_bare_symbol(window):
    window.document.open(case("flood-pump").replace(notes="", title="Pump"))
    Editor(window).click(Place(1, "PUMP", 0, 0))
    window.show_profile()
    for key, _ in every_page(window):
        texts = [each.text() for kind in (QLabel, QAbstractButton) for each in window.findChildren(kind)]
        texts += [each.toPlainText() for each in window.findChildren(QTextBrowser)]
        for table in (panel.table for panel in window.findChildren(TablePanel)):
            texts += [*(column.header for column in table.columns), *(cell for row in table.texts() for cell in row)]
        assert not [text for text in texts if re.search(r"(?i)standby|C_M|cov\.|1e\d+ designs", text)], key


def test_nine_two_channel_stages_wrap_and_are_legible_on_a_small_screen(window):
    project = edits.add_function(new_project())
    cpu = next(part for part in builtin_components() if "CPU module" in part.name)
    for position in range(9):
        project = edits.insert_stage(project, 0, position, cpu, voting="1oo2D")
    window.document.open(project)
    editor = Editor(window)
    view = editor.view
    assert len(view.diagram.lanes) == 2 and view.zoom * SMALL >= 9
    assert view.viewport().rect().contains(view.mapFromScene(view.diagram.rect).boundingRect())

    editor.click(Place(0, "CPU5"))
    press(view, "Right Right Up")
    assert view.controller.current == Place(0, "CPU2")
    editor.drop("solenoid", "stage", Place(0), 7)
    assert window.document.project.functions[0].stages[6:9] == ("CPU7", "ACT1", "CPU8")


def test_a_new_stage_goes_where_its_role_belongs_and_an_unknown_role_is_asked(window):
    new_project_in(window)
    editor = Editor(window)
    search = editor.tab.components.list.search
    for words in ("solenoid", "CPU module", "Rosemount", "PLC power supply", "digital output module"):
        type_in(search, words)
    in_dialog(lambda: type_in(search, "power cable connection"), answer("Cancel", "role of 'Power cable"))
    in_dialog(lambda: type_in(search, "power cable connection"), answer("Supply"))
    assert window.document.project.functions[0].stages == ("PS1", "PS2", "S1", "CPU1", "OUT1", "ACT1")


def test_the_next_part_can_be_typed_after_a_double_click(window):
    new_project_in(window)
    editor = Editor(window)
    editor.find("solenoid")
    view = editor.tab.components.list.view
    for gesture in (QTest.mouseClick, QTest.mouseDClick):
        gesture(view.viewport(), LEFT, pos=QPoint(40, 10))
    settle()
    QTest.keyClicks(QApplication.focusWidget(), "contactor")
    assert len(window.document.project.stages) == 1 and editor.tab.components.list.current.name == "Contactor (DIL)"


def test_a_third_unit_and_another_kind_of_part_are_questioned(window):
    new_project_in(window)
    editor, document = Editor(window), window.document
    redundant = editor.tab.components.buttons["parallel"]
    type_in(editor.tab.components.list.search, "centrifugal pump")
    editor.find("hydraulic connection")
    in_dialog(redundant.click, answer("Go on", "different kinds of part"))
    assert "unlike-parts" in [each.code for each in document.assessment.assumed]
    document.undo_stack.undo()
    editor.find("centrifugal pump")
    click(redundant)
    before = document.project
    in_dialog(redundant.click, answer("Cancel", "1 of 3 must work"))
    in_dialog(lambda: press(editor.view, "R"), answer("Cancel", "any one of them is enough"))
    assert document.project is before and before.stages[0].voting == "standby"


def test_a_search_with_no_hit_creates_the_part_from_field_data_that_start_empty(window):
    new_project_in(window)
    listing = Editor(window).tab.components.list
    type_in(listing.search, "Swivel ring", then=None)

    def fill(dialog):
        fields = dialog.rates.fields
        assert dialog.about.fields["name"].text() == "Swivel ring" and not dialog.ok.isEnabled()
        fields["way"].choose("field")
        assert (fields["failures"].text(), fields["hours"].text(), dialog.ok.isEnabled()) == ("", "", False)
        type_in(fields["failures"], 3, Qt.Key.Key_Tab)
        assert "Operating time" in dialog.message.text() and not dialog.ok.isEnabled()
        type_in(fields["hours"], "1e6", then=None)
        click(dialog.ok)

    in_dialog(lambda: click(listing.no_match.create_button), fill)
    assert listing.no_match.isHidden() and listing.current.fit.total == pytest.approx(4762.23, rel=1e-6)


def test_an_alternative_is_of_the_same_kind_or_is_created(window, no_search):
    prices = drawer_of(page_of(window, "flood-pump", "planning", "improve"), "prices")
    pump = next(part for part in window.document.project.components if part.name == "Motor pump")

    def pick(dialog):
        listing = dialog.findChild(ComponentList)
        assert listing.current is None and listing.model.entries[0].component.name == "Centrifugal pump"
        next(each for each in dialog.findChildren(QAbstractButton) if each.text() == "New part…").click()

    def create(dialog):
        type_in(dialog.about.fields["name"], "XP-9", Qt.Key.Key_Tab)
        type_in(dialog.rates.fields["du"], 900)

    in_dialog(lambda: prices.add_alternative(pump.id), pick, create)
    parts = window.document.project.components_by_id()
    (other,) = parts[pump.id].alternatives
    assert (parts[other].name, parts[other].fit.du, parts[other].symbol) == ("XP-9", 900, "pump")


def test_save_dialogs_open_in_the_projects_folder(window, edited, choose_file, monkeypatch):
    choose_file(FIXTURES / "sheets" / "rows.xlsx")
    in_dialog(window.menus.import_sheet.trigger, lambda dialog: dialog.ok.click())
    asked = []
    for name in ("getSaveFileName", "getOpenFileName"):
        monkeypatch.setattr(QFileDialog, name, lambda _, __, start, ___: asked.append(start) or ("", ""))
    window.menus.save_pdf.trigger()
    window.menus.import_sheet.trigger()
    assert asked == [str(edited.with_suffix(".pdf")), str(FIXTURES / "sheets")]


@pytest.mark.parametrize(
    ("phases", "is_said"),
    [
        ([{"kind": "mission", "hours": 24, "repeat": 2}], True),
        ([{"kind": "mission", "hours": 24}, {"kind": "storage", "hours": 0}, {"kind": "mission", "hours": 8}], True),
        ([{"kind": "mission", "hours": 24}, {"kind": "storage", "hours": 9}, {"kind": "mission", "hours": 8}], False),
    ],
)
def test_two_missions_in_a_row_are_said_to_be_two_starts(window, phases, is_said):
    window.document.open(case("flood-pump").replace(timeline=Timeline.checked({"phases": phases})))
    editor = drawer_of(page_of(window, "", "results", "life"), "timeline")
    assert ("each start the equipment" in editor.error.text()) == is_said
    assert ("missions-in-a-row" in [each.code for each in window.document.assessment.assumed]) == is_said


def test_a_refused_value_stays_marked_on_another_tab(window):
    window.files.open_example("single-axis")
    form = profile_form(window)
    type_in(form.fields["storage_days"], "1,095", Qt.Key.Key_Tab)
    window.show_tab("library")
    settle()
    assert form.fields["storage_days"].text() == "1,095" and "Storage time" in form.message.text()
