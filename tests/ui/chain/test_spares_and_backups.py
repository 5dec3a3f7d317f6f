"""Drawing three of four pumps, and a hand pump behind them."""

import pytest
from PySide6.QtCore import Qt

from engine.editing import edits
from engine.editing.edits import Place
from tests.support import case
from tests.ui.driving import Editor, answer, assessed, click, follow_link, in_dialog, page_of, press, type_in
from ui.chain.voting_field import SOME_MUST_WORK


def test_three_of_four_must_work(window):
    window.document.open(edits.set_voting(case("pump-station"), "PUMPS", "1oo1"))
    tab = window.show_tab("chain")
    tab.controller.select([Place(0, "PUMPS")])
    tab.inspector.stage_form.fields["voting"].choose(SOME_MUST_WORK)
    tab.inspector.units.units.choose(4)
    assert window.document.project.stages[2].voting == "2of4"  # one more unit is one more spare
    tab.inspector.units.needed.choose(3)
    assert window.document.project.stages[2].voting == "3of4"
    assert len(tab.view.diagram.block_of(Place(0, "PUMPS")).shape.channels) == 1

    tab.controller.select([Place(0, "PUMPS", 0, 0)])
    type_in(tab.inspector.device_form.fields["quantity"], "2")
    tab.inspector.device_form.fields["channel"].choose(2)
    type_in(tab.inspector.device_form.fields["tag"], "Charlie")
    devices = window.document.project.stages[2].devices
    assert [(d.tag, d.quantity) for d in devices] == [("P-A", 2), ("P-B", 2), ("Charlie", 2), ("P-D", 2)]


def test_a_backup_is_added_under_its_function_with_the_stages_that_it_shares(window):
    window.document.open(edits.move_function(edits.delete_functions(case("pump-station"), {2}), 1, 0))
    editor, tab = Editor(window), window.show_tab("chain")
    tab.controller.select([Place(0)])

    def keep_the_suggestion(dialog):
        states = [dialog.stages.item(row).checkState() == Qt.CheckState.Checked for row in range(3)]
        assert states == [False, False, True]
        click(dialog.ok)

    in_dialog(lambda: click(tab.inspector.backup_button), keep_the_suggestion)
    assessed(window.document)
    assert "no stage of its own" in window.document.to_act_on()[0].text
    editor.drop("Hand pump", "stage", Place(2), 0)
    tab.controller.select([Place(2)])
    type_in(tab.inspector.function_form.fields["takeover"], "0.8")
    gate, _, backup = window.document.project.functions
    assert (backup.backs_up, backup.stages[1:], gate.takeover) == (gate.name, ("CYL",), 0.8)
    tab.controller.select([Place(0)])
    tab.controller.move(0, 1)
    assert [window.document.project.functions[lane.function].name for lane in tab.view.diagram.lanes] == [
        *("Pump", gate.name, backup.name)
    ]


def test_pumps_that_vote_and_backups_that_would_go_with_their_function_are_asked_about(window):
    window.document.open(project := case("pump-station"))
    editor = Editor(window)
    editor.tab.controller.select([Place(0, "PUMPS")])
    voting = editor.inspector.stage_form.fields["voting"]
    in_dialog(lambda: voting.choose("3oo4"), answer("Cancel", 'choose "3 of 4 must work"'))
    assert voting.value == SOME_MUST_WORK
    editor.tab.controller.select([Place(1)])
    in_dialog(lambda: press(editor.view, "Del"), answer("Cancel", "'Close it by hand'"))
    assert window.document.project is project
    in_dialog(lambda: press(editor.view, "Del"), answer("Go on"))
    assert [function.name for function in window.document.project.functions] == ["Pump"]


@pytest.mark.parametrize(("method", "is_said"), [("continuous", True), ("worse", False)])
def test_a_target_that_is_met_only_with_a_backup_says_so(window, method, is_said):
    window.document.open(case("pump-station").replace(verdict_method=method, planning={"draws": 30}))
    page = page_of(window, "", "results", "verdict")
    assessed(window.document)
    assert ("Without it the target is missed" in page.messages.toPlainText()) == is_said


def test_one_click_lets_the_continuous_method_decide(window):
    window.document.open(case("pump-station").replace(verdict_method="worse"))
    page = page_of(window, "", "results", "verdict")
    assessed(window.document)
    assert (
        window.document.result.verdict.msil == 0 and "Let the continuous method decide" in page.messages.toPlainText()
    )
    follow_link(page.messages, words="Let the")
    assessed(window.document)
    assert window.document.result.verdict.msil == 1 and "need be no better" in window.caution.words.text()
