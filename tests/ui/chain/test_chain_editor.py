import itertools
import random
from xml.etree import ElementTree

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import engine
from engine.editing import edits
from engine.editing.edits import Place
from engine.model.voting import RULES
from engine.storage.builtin_library import builtin_components
from engine.storage.project_file import project_from_data
from tests.support import EXPECTED, case, example, near, random_chain
from tests.ui.driving import (
    LEFT,
    PLAIN,
    Editor,
    answer,
    choose_in_menu,
    click,
    follow_link,
    in_dialog,
    new_project_in,
    press,
    profile_form,
    settle,
    type_in,
)
from ui.chain import targets
from ui.chain.controller import Controller
from ui.drawing.geometry import SMALL, lay_out
from ui.state.document import Document
from ui.widgets.tables import select_row

CTRL, SHIFT = Qt.KeyboardModifier.ControlModifier, Qt.KeyboardModifier.ShiftModifier


@pytest.fixture
def crane(window):
    window.document.open(case("crane"))
    return Editor(window)


def stages(editor, function):
    return editor.view.document.project.functions[function].stages


def test_the_single_axis_is_built_by_gestures_alone(window):
    new_project_in(window)
    editor = Editor(window)
    editor.drop("Magnetrol low", "function", Place(0))
    editor.drop("Magnetrol low", "parallel", Place(0, "S1"))
    editor.drop("solenoid", "stage", Place(0), 1)
    editor.drop("digital input module", "stage", Place(0), 1)
    editor.drop("digital input circuit", "series", Place(0, "IN1", 0), 1)
    editor.drop("CPU module", "stage", Place(0), 2)
    editor.drop("power supply", "series", Place(0, "CPU1", 0), 0)
    editor.drop("digital output module", "stage", Place(0), 4)
    editor.drag(Place(0, "OUT1"), "move", Place(0), 3)
    for stage in ("IN1", "CPU1", "OUT1", "ACT1"):
        editor.click_voter(Place(0, stage))
        choose_in_menu("1oo2D")
    editor.drop("digital output circuit", "every", Place(0, "OUT1"))
    editor.drop("hydraulic cylinder", "stage", Place(0), 5)
    for stage in ("S1", "IN1", "OUT1", "ACT1", "CPU1"):
        editor.click(Place(0, stage))
        assert editor.inspector.stage_form.fields["switchover"].text() == "0.98"
        type_in(editor.inspector.stage_form.fields["switchover"], "1")
    type_in(editor.inspector.stage_form.fields["beta"], "0,01")
    assert stages(editor, 0) == ("S1", "IN1", "CPU1", "OUT1", "ACT1", "ACT2")

    form = profile_form(window)
    for name, value in {"test_interval_days": 14, "standby_days": 10, "test_hours": 3, "coverage": 0.95}.items():
        type_in(form.fields[name], value)
    for method in ("published", "continuous"):
        assert window.document.result.to_dict()[method] == near(EXPECTED["single-axis"][method], 1e-7)


def test_a_chain_is_built_by_keys_alone(window):
    new_project_in(window)
    editor = Editor(window)
    press(editor.view, "Ctrl+Shift+D")
    for words in ("Rosemount", "digital input module", "CPU module", "digital output module", "solenoid"):
        press(editor.view, "Ctrl+F")
        type_in(editor.tab.components.list.search, words)
    assert window.document.result is not None
    press(editor.view, "Ctrl+Left Return Down Del")
    assert stages(editor, 0)[3] == "ACT1" and window.document.result is None
    assert "channel B is empty" in window.document.to_act_on()[0][0]
    press(editor.view, "F8 Alt+2")
    assert window.document.result is not None
    in_dialog(lambda: press(editor.view, "Ctrl+D"), lambda dialog: dialog.ok.click())
    press(editor.view, "Up I Space")
    assert [(f.included, f.collapsed) for f in window.document.project.functions] == [(False, True), (True, False)]
    press(editor.view, "F2")
    assert editor.inspector.function_form.fields["name"].hasFocus()


def random_edit(controller, rng):
    project = controller.project
    diagram, component = lay_out(project), rng.choice(builtin_components())
    places = [Place(index) for index in range(len(project.functions))]
    for block in diagram.blocks:
        places.append(block.place)
        for c, channel in enumerate(block.stage.channels):
            places += [Place(block.place.function, block.stage.id, c, d) for d in (None, *range(len(channel)))]
    controller.select(rng.sample(places, min(len(places), rng.choice([1, 1, 1, 3]))))
    place = controller.current

    def drop(offered):
        for target in rng.sample(offered, min(1, len(offered))):
            controller.run(target.text, target.edit)

    moves = [
        lambda: drop(targets.for_component(diagram, project, component)),
        lambda: controller.add(component, rng.choice(["auto", "stage", "series", "parallel", "replace"])),
        lambda: controller.paste(shared=rng.random() < 0.4),
        lambda: controller.move(*rng.choice([(-1, 0), (1, 0), (0, -1), (0, 1)])),
        rng.choice([controller.add_function, controller.add_1oo2d_chain, controller.collapse_all]),
        rng.choice([controller.copy, controller.copy, controller.cut, controller.delete]),
    ]
    if place:
        moves += [
            lambda: controller.duplicate_function(edits.usually_shared(project, place.function or 0)),
            controller.toggle_included,
            controller.toggle_collapsed,
        ][rng.randrange(3) :][:1]
    if place and place.depth != 2:
        moves.append(lambda: drop(targets.for_place(diagram, project, place, sharing=rng.random() < 0.5)))
    if place and place.stage:
        moves += [
            lambda: controller.set_voting(rng.choice(list(RULES))),
            rng.choice([controller.add_channel, controller.unshare]),
        ]
        moves.append(lambda: controller.share_with(rng.randrange(len(project.functions))))
    rng.choice(moves)()


@pytest.mark.parametrize("seed", range(12))
def test_random_edits_undo_to_the_start_and_survive_saving(seed, tmp_path):
    document, rng = Document(), random.Random(seed)
    document.open(start := example("single-axis"))
    controller, versions = Controller(document), [start]
    for _ in range(60):
        random_edit(controller, rng)
        if document.project is not versions[-1]:
            versions.append(document.project)
    assert len(versions) > 20
    engine.save_project(document.project, tmp_path / "a.msil")
    assert engine.load_project(tmp_path / "a.msil") == versions[-1]
    for version in reversed(versions[:-1]):
        document.undo_stack.undo()
        assert document.project is version
    assert not document.modified
    document.undo_stack.setIndex(len(versions) - 1)
    assert document.project is versions[-1]
    settle()


@pytest.mark.parametrize("options", [{}, {"names": True}, {"width": 700}, {"width": 700, "paper": True}])
@pytest.mark.parametrize("seed", range(4))
def test_nothing_overlaps(seed, options):
    project = edits.rename_stage(project_from_data(random_chain(seed, stages=8)), "S1", "A very long name " * 5)
    diagram = lay_out(edits.change_function(project, 1, collapsed=True), **options)
    groups = [
        [lane.rect for lane in diagram.lanes],
        [*(b.frame for b in diagram.blocks), *(lane.title for lane in diagram.lanes)],
    ]
    for block in diagram.blocks:
        parts = [*itertools.chain(*block.shape.tiles), *block.shape.diagnostics, block.shape.voter]
        assert all(block.shape.frame.contains(part) for part in parts if not part.isNull())
        groups.append(parts)
    assert not [pair for group in groups for pair in itertools.combinations(group, 2) if pair[0].intersects(pair[1])]


def test_the_cranes_eleven_functions_are_legible_on_a_small_screen(window):
    window.files.open_example("crane")
    view = Editor(window).view
    assert len(view.diagram.lanes) == 11 and view.zoom * SMALL >= 9 and view.show_names
    assert view.viewport().rect().contains(view.mapFromScene(view.diagram.rect).boundingRect())


def test_sharing_and_unsharing(crane, window):
    figure = window.document.result.verdict.pfm_avg
    crane.drag(Place(0, "E1"), "share", Place(1), 0, CTRL)
    assert stages(crane, 1)[:2] == ("E1", "E2") and window.document.result.verdict.pfm_avg == near(figure)
    assert sum(not own for _, own in crane.view._selected) == 1
    type_in(crane.inspector.stage_form.fields["id"], "END")
    assert stages(crane, 0)[0] == stages(crane, 1)[0] == "END"
    press(crane.view, "U")
    assert stages(crane, 1)[0] == "END-2" and window.document.result.verdict.pfm_avg > figure


def test_selecting_several_then_copy_paste_and_delete(crane):
    view = crane.view
    start = view.mapFromScene(view.diagram.rect_of(Place(0, "E1")).bottomLeft() + QPoint(-6, 8))
    end = view.mapFromScene(view.diagram.rect_of(Place(0, "DI")).center())
    QTest.mousePress(view.viewport(), LEFT, PLAIN, start)
    crane.move_to(end)
    QTest.mouseRelease(view.viewport(), LEFT, PLAIN, end)
    crane.click(Place(0, "V1"), CTRL)
    assert [place.stage for place in view.controller.selection] == ["E1", "DI", "V1"]
    press(view, "Ctrl+C Del")
    assert stages(crane, 0) == ("CPU", "WLAN", "DO-A")
    press(view, "Ctrl+V")
    assert stages(crane, 0) == ("CPU", "WLAN", "DO-A", "E1", "DI-2", "V1")
    press(view, "Ctrl+Z Ctrl+Z")
    assert view.document.project == case("crane")


def test_dragging_devices_and_functions_and_replacing(crane):
    crane.drag(Place(0, "V1", 0, 0), "move", Place(0, "V1", 0), 3)
    crane.drop("ball valve", "replace", Place(0, "V1", 0, 0), 0)
    devices = crane.view.document.project.stages_by_id()["V1"].channels[0]
    assert [(d.tag, d.component) for d in devices] == [
        ("V1-B", "ball-valve"),
        ("CYL1", "cylinder"),
        ("V1-A", "solenoid"),
    ]
    crane.drag(Place(0), "move", Place(1), 1)
    assert crane.view.document.project.functions[1].name == "Right outrigger"


def test_the_context_menu_shares_a_stage(crane):
    crane.click(Place(0, "E1"))
    crane.view.menu_wanted.emit(crane.view.selection_point())
    choose_in_menu("Share with", "Low battery")
    assert stages(crane, 9) == ("BAT", "E1", "DI", "CPU", "WLAN")


def test_a_broken_rule_is_explained_and_changes_nothing(crane):
    crane.click(Place(0, "DI"))
    press(crane.view, "R")
    press(crane.view, "R")
    before = crane.view.document.project
    in_dialog(crane.tab.commands.add_channel.trigger, answer("OK", "At most 4 channels can vote"))
    type_in(crane.inspector.stage_form.fields["id"], "CPU")
    assert "already a stage" in crane.inspector.stage_form.errors["id"]
    assert crane.view.document.project is before


def test_compare_architectures_applies_the_choice(crane, window):
    shown = []

    def choose(dialog):
        shown.extend(dialog.table.table.rows)
        select_row(dialog.table.view, 2)
        dialog.accept()

    crane.click(Place(0, "WLAN"))
    in_dialog(crane.inspector.compare_button.click, choose)
    result = window.document.result
    assert shown[0][4] == near(EXPECTED["crane"]["published"]["pfm_avg"])
    assert (result.project.stages[1].voting, result.verdict.pfm_avg) == ("1oo2D", shown[2][4])
    assert shown[2][5] + shown[2][6] == near(result.continuous.blocked_at_end)


def test_the_inspector_edits_a_device(window):
    window.files.open_example("single-axis")
    editor, place = Editor(window), Place(0, "V1", 1, 0)
    editor.click(place)
    fields = editor.inspector.device_form.fields
    for name, value in {"tag": "Y2", "quantity": 3, "quality_factor": "0,4"}.items():
        type_in(fields[name], value)
    click(fields["tested"])
    in_dialog(editor.inspector.faradip_button.click, lambda dialog: dialog.accept())
    type_in(fields["notes"], "spare", then=None)
    editor.click(Place(0, "CYL"))
    assert tuple(edits.device_at(window.document.project, place).model_dump(exclude_none=True).values()) == (
        "Y2",
        "solenoid",
        3,
        0.4,
        0.2,
        8,
        False,
        "spare",
    )


def test_an_unfinished_chain_is_saved_but_has_no_verdict(window, choose_file, tmp_path):
    new_project_in(window, "1oo2D")
    path = choose_file(tmp_path / "a.msil")
    assert window.files.save()
    window.files.open(path)
    editor = Editor(window)
    assert window.verdict.msil.text() == "No verdict"
    assert window.verdict.badge.text() == "⚑ 10 to act on"
    click(window.verdict.badge)
    follow_link(window.verdict.messages, 3)
    assert editor.view.controller.selection == [Place(0, "IN1", 1)]
    in_dialog(window.menus.save_pdf.trigger, answer("Cancel", "no verdict"))


def test_zoom_pan_and_fit(crane):
    view = crane.view
    press(view, "+ + + +")
    before = view.verticalScrollBar().value()
    QTest.mousePress(view.viewport(), Qt.MouseButton.MiddleButton, PLAIN, QPoint(300, 300))
    crane.move_to(QPoint(300, 200))
    QTest.mouseRelease(view.viewport(), Qt.MouseButton.MiddleButton, PLAIN, QPoint(300, 200))
    assert view.zoom > 1.9 and view.verticalScrollBar().value() == before + 100
    press(view, "0")
    assert view.viewport().rect().contains(view.mapFromScene(view.diagram.rect).boundingRect())


def test_export_as_svg_and_png(crane, choose_file, tmp_path):
    for name in ("a.svg", "a.png"):
        choose_file(tmp_path / name)
        crane.tab.commands.exports.save.trigger()
    assert {"Boom extension", "1oo2D", "CYL6"} <= set(ElementTree.parse(tmp_path / "a.svg").getroot().itertext())
    assert QImage(str(tmp_path / "a.png")).width() > 1500


def test_an_aggregate_has_six_inputs_and_a_markov_view(window):
    window.files.open_example("published-case")
    tab = Editor(window).tab
    assert tab.aggregate.isVisible() and not tab.view.isVisible() and len(tab.aggregate.fields) == 6
    type_in(tab.aggregate.fields["rate_per_hour"], "3,2e-6")
    click(tab.markov_button)
    assert tab.markov.figures.table.rows[0][1] == "2,812,500 h"
    tab.markov.which.choose(1)
    assert tab.markov.matrix.table.rows[0][1] == near(1 - 4.8 * 3.2e-6)
    assert not tab.grab().isNull()


def test_a_spare_pump_with_its_start_failure_and_a_scored_beta(window):
    new_project_in(window)
    editor, document = Editor(window), window.document
    editor.drop("centrifugal pump", "function", Place(0))
    editor.drop("centrifugal pump", "parallel", Place(0, "ACT1"))
    editor.click(Place(0, "ACT1", 1, 0))
    type_in(editor.inspector.component_form.fields["start_failure"], "5,88e-4")
    type_in(editor.inspector.device_form.fields["latent_coverage"], "0.95")

    def score(dialog):
        settle()
        QTest.keyClicks(QApplication.focusWidget(), "50")
        assert dialog.answer.text() == "A score of 50 gives β = 0.05"
        type_in(dialog.form.fields["reasons"], "Own feeds", then=None)
        assert dialog.answer.text().endswith("β = 0.05")
        dialog.accept()

    in_dialog(editor.inspector.take_beta_from_score, score)
    stage = document.project.stages[0]
    assert (stage.voting, stage.beta, stage.beta_score.reasons) == ("standby", 0.05, "Own feeds")
    assert [device.latent_coverage for device in stage.devices] == [None, 0.95]
    assert document.result.project.components[0].start_failure == 5.88e-4


def test_duplicating_asks_what_is_shared(window):
    window.document.open(edits.change_stage(case("single-axis"), "CYL", role="supply"))
    editor = Editor(window)
    editor.click(Place(0))

    def share_the_inputs_too(dialog):
        assert dialog.shared == ["CPU", "CYL"]
        dialog.stages.item(1).setCheckState(Qt.CheckState.Checked)
        dialog.ok.click()

    in_dialog(editor.inspector.duplicate_button.click, share_the_inputs_too)
    assert set(stages(editor, 0)) & set(stages(editor, 1)) == {"DI", "CPU", "CYL"}


def test_the_list_of_components_stays_as_it_is_after_a_drop(window):
    window.files.open_example("single-axis")
    editor = Editor(window)
    listing = editor.tab.components.list

    def names():
        return [entry.component.name for entry in listing.model.entries]

    before = names()
    editor.drop("butterfly", "replace", Place(0, "V1", 0, 0))
    assert editor.find("butterfly") in window.document.project.components
    listing.search.clear()
    assert names() == before
    project = window.document.project
    window.document.open(project)
    settle()
    assert names()[: len(project.components)] == [component.name for component in project.components]
