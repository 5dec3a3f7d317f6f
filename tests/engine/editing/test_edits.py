"""The editor's rules, with no widgets."""

import pytest

from engine.editing import channels, clipping, edits, timeline_edits
from engine.editing.edits import Place
from engine.editing.merging import differences, merged_into, updated
from engine.model import Component, Phase, Rates, Timeline, new_project
from engine.model.problems import find_problems
from tests.support import case, one_stage


def tags(project, stage):
    return [[device.tag for device in channel] for channel in project.stages_by_id()[stage].channels]


def test_a_new_project():
    assert new_project().profile.standby_days == pytest.approx(28 * 2 / 3)
    project = edits.add_1oo2d_chain(new_project())
    assert [(s.role, s.voting, s.beta) for s in project.stages] == [
        (role, "1oo2D", 0.02) for role in ("sensor", "input", "logic", "output", "actuator")
    ]
    assert [problem.code for problem in find_problems(project)] == ["empty-channel"] * 10


def test_voting_adds_and_removes_channels():
    wider = edits.set_voting(case("single-axis"), "CYL", "2oo3")
    assert tags(wider, "CYL") == [["CYL-A"], ["CYL-B"], ["CYL-C"]] and wider.stages[-1].beta == 0.02
    narrower = edits.set_voting(case("every-option"), "CPU", "1oo1")
    assert tags(narrower, "CPU") == [["PSU-A", "CPU-A"]]
    assert (narrower.stages[2].beta, narrower.stages[2].switchover) == (0, 1)
    emptied = edits.remove_device(wider, Place(0, "CYL", 0, 0))
    assert tags(edits.set_voting(emptied, "CYL", "1oo2"), "CYL") == [["CYL-B"], ["CYL-C"]]


@pytest.mark.parametrize(
    ("edit", "error"),
    [
        (lambda p: edits.add_channel(edits.set_voting(p, "CPU", "2oo4"), "CPU"), channels.TooManyChannelsError),
        (lambda p: edits.share_stage(p, "CPU", 0, 0), edits.AlreadyInFunctionError),
        (lambda p: edits.rename_stage(p, "CPU", "DI"), edits.NameTakenError),
        (lambda p: edits.delete_components(p, ["cpu"]), edits.ComponentInUseError),
    ],
)
def test_each_rule_has_its_error(edit, error):
    with pytest.raises(error):
        edit(case("single-axis"))


def test_renaming_a_stage_follows_into_functions_and_tags():
    project = edits.rename_stage(case("crane"), "CPU", "PLC")
    assert tags(project, "PLC") == [["PSU-A", "PLC-A"], ["PSU-B", "PLC-B"]]
    assert len(edits.users_of(project, "PLC")) == 10


def test_a_duplicate_function_shares_what_was_shared():
    project = edits.duplicate_function(case("crane"), 0, edits.usually_shared(case("crane"), 0))
    assert project.functions[1].stages == ("E7", "DI", "CPU", "WLAN", "DO-A", "V7")
    assert find_problems(project) == []
    assert edits.delete_functions(project, {1}) == case("crane")


def test_deleting_a_mixed_selection():
    places = [
        Place(0, "CPU", 0, 0),
        Place(1, "CPU", 0, 0),
        Place(0, "CPU", 0, 1),
        Place(0, "DI", 1),
        Place(0, "WLAN"),
        Place(10),
        Place(9),
    ]
    project = edits.delete(case("crane"), places)
    assert tags(project, "CPU") == [[], ["PSU-B", "CPU-B"]] and project.stages_by_id()["DI"].voting == "1oo1"
    assert edits.users_of(project, "WLAN") == list(range(1, 9)) and "BAT" not in project.stages_by_id()


def test_problems():
    project = edits.change_device(case("single-axis"), Place(0, "V1", 1, 0), tag="CYL")
    project = edits.change_function(
        edits.change_stage(project, "DI", beta=0), 0, stages=("DI", "V1", "CYL", "DO", "CPU")
    )
    found = {(problem.code, problem.stage, problem.blocking) for problem in find_problems(project)}
    assert found == {("duplicate-tag", "CYL", True), ("unused-stage", "E1", False), ("zero-beta", "DI", False)}


def test_pasting_never_mistakes_another_projects_component_for_ours():
    theirs = one_stage(du=999)
    project = clipping.paste(one_stage(du=1), clipping.copy(theirs, [Place(0, "S")]), Place(0, "S"))
    assert [project.components_by_id()[next(stage.devices).component].fit.du for stage in project.stages] == [1, 999]
    assert not any(problem.blocking for problem in find_problems(project))


def test_pasted_functions_keep_sharing_among_themselves():
    project = clipping.paste(new_project(), clipping.copy(case("crane"), [Place(i) for i in range(11)]), None)
    assert project.functions == case("crane").functions and project.stages_by_id() == case("crane").stages_by_id()


@pytest.mark.parametrize(
    ("clash", "expected"),
    [
        ("replace", [("Component", 7)]),
        ("skip", [("Component", 1)]),
        ("keep-both", [("Component", 1), ("Component (2)", 7)]),
    ],
)
def test_name_clashes(clash, expected):
    project = merged_into(one_stage(du=1), [Component(id="c", name="Component", fit=Rates(du=7))], clash)
    assert [(c.name, c.fit.du) for c in project.components] == expected and project.components[0].id == "c"


def test_a_project_keeps_its_own_copy():
    entry = Component(id="user:1", name="Valve", fit=Rates(du=1))
    project, copy_id = new_project().adopt(entry)
    changed = entry.replace(fit=Rates(du=2))
    assert project.adopt(changed) == (project, copy_id)
    assert differences(project.components[0], changed) == [("fit.du", 1, 2)]
    assert differences(updated(project.components[0], changed), changed) == []


def test_a_phase_moves_through_a_group_row_by_row():
    group = Phase(kind="group", phases=(Phase(kind="test"),))
    start = timeline = Timeline(phases=(Phase(kind="overhaul"), group))
    path, seen = (0,), []
    for step in (1, 1, 1, 1, -1, -1, -1):
        timeline, path = timeline_edits.move(timeline, path, step)
        seen.append(path)
    assert seen == [(0, 0), (0, 1), (1,), (1,), (0, 1), (0, 0), (0,)] and timeline == start


@pytest.mark.parametrize("name", ["Full stroke", "Valve controller", "Level switch with relay output"])
def test_a_field_device_is_never_taken_for_logic_and_shared(name):
    project = edits.insert_stage(edits.add_function(new_project()), 0, 0, Component(id="c", name=name, fit=Rates(du=1)))
    assert len(edits.duplicate_function(project, 0, edits.usually_shared(project, 0)).stages) == 2
