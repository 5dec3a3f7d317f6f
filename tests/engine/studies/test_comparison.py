"""The difference of two projects, and saved designs."""

import contextlib
import copy
import itertools
import json
import random

import openpyxl
import pytest

import engine
from engine.editing import designs, edits
from engine.editing.difference import changes_between
from engine.editing.edits import Place
from engine.model import Component, Rates
from engine.storage.project_file import project_bytes, project_from_data, project_to_data
from engine.studies.comparison import compare
from engine.wording.comparison import change_data, changes_table, comparison_sentence, verdicts_table, what_changed
from tests.every_field import every_field
from tests.support import EXPECTED, case, case_data, case_path, example, near, one_stage


def places(old, new):
    return [change_data(change)["place"] for change in changes_between(old, new) if not change.is_wording]


def test_order_layout_and_ids_are_no_changes():
    data, rng = case_data("crane"), random.Random(1)
    for items in (data["components"], data["stages"], data["functions"]):
        rng.shuffle(items)
    for stage in data["stages"]:
        stage["channels"] = [channel[::-1] for channel in stage["channels"][::-1]]
    for function in data["functions"]:
        function |= {"stages": function["stages"][::-1], "collapsed": True}
    renamed = json.loads(json.dumps(data).replace('"solenoid"', '"other-id"'))
    assert list(changes_between(case("crane"), project_from_data(renamed | {"report": {"author": "A"}}))) == []


def test_which_standby_channel_is_on_duty_matters():
    old = edits.change_device(one_stage("standby", du=9), Place(0, "S", 0, 0), quantity=2)
    assert places(old, edits.change_stage(old, "S", channels=old.stages[0].channels[::-1]))


EDITS = {
    "profile.coverage": lambda p: p.with_profile(coverage=0.95),
    "components[Solenoid valve].fit.du": lambda p: edits.change_component(
        p, "solenoid", fit=p.components_by_id()["solenoid"].fit.replace(du=600)
    ),
    "stages[CPU].beta": lambda p: edits.change_stage(p, "CPU", beta=0.1),
    "stages[WLAN].voting": lambda p: edits.set_voting(p, "WLAN", "1oo2D"),
    "devices[CYL1].quantity": lambda p: edits.change_device(p, Place(0, "V1", 0, 2), quantity=4),
    "devices[CYL2]": lambda p: edits.remove_device(p, Place(1, "V2", 0, 2)),
    "stages[TT].component": lambda p: edits.assign_component(
        p, Place(0, "TT", 0, 0), Component(id="n", name="New", fit=Rates(du=5))
    ),
    "functions[Oil pumps].included": lambda p: edits.change_function(p, 6, included=False),
    "stages[ACT1]": lambda p: edits.insert_stage(p, 0, 1, p.components_by_id()["pump"]),
}


def test_each_input_is_one_change_with_what_it_alone_does():
    old = new = case("crane")
    for edit in EDITS.values():
        new = edit(new)
    found = compare(old, new.replace(title="Other"))
    alone = {change_data(effect.change)["place"]: effect.figure for effect in found.effects if effect.figure}
    assert alone == near({place: engine.analyse(edit(old)).verdict.pfm_avg for place, edit in EDITS.items()})
    assert [change.path for change in found.rewordings] == [("title",)]
    assert {"CPU", "WLAN", "V1", "TT", "ACT1"} <= found.changed_stages and "DI" not in found.changed_stages


def leaves(node, path=()):
    for key, value in node.items() if isinstance(node, dict) else enumerate(node):
        yield from leaves(value, (*path, key)) if isinstance(value, dict | list) else [((*path, key), value)]


def test_no_number_or_flag_can_change_unnoticed():
    """The kept factors of this project have lapsed, and so are no input."""
    old = every_field().replace(designs=())
    data, tried = json.loads(project_bytes(old)), 0
    for path, value in leaves(data):
        if isinstance(value, str) or path[0] in ("version", "report") or path[-1] == "collapsed" or "kept" in path:
            continue
        changed = node = copy.deepcopy(data)
        for key in path[:-1]:
            node = node[key]
        node[path[-1]] = not value if isinstance(value, bool) else value - 1 if value > 1 else value / 2 or 0.5
        with contextlib.suppress(engine.InputError):
            changes = list(changes_between(old, project_from_data(changed)))
            assert len(changes) == 1 and "_" not in what_changed(changes[0]).replace("C_M", ""), path
            tried += 1
    assert tried > 80


@pytest.mark.parametrize("other", ["published-case", "flood-pump", "every-option"])
def test_unrelated_projects_compare_both_ways(other):
    projects = [project.replace(planning={"draws": 10}) for project in (example("three-missions"), every_field())]
    for old, new in (pair for project in projects for pair in itertools.permutations((project, case(other)))):
        assert changes_table(compare(old, new)).texts()


def test_the_command(msil, tmp_path):
    engine.save_project(case("crane").with_profile(coverage=0.99), new := tmp_path / "new.msil")
    msil("export", case_path("crane"), "-o", old := tmp_path / "old.xlsx")
    found = json.loads(msil("compare", old, new, "--json", "-o", tmp_path / "out.xlsx")[1])
    assert found["old"]["pfm_avg"] == near(EXPECTED["crane"]["published"]["pfm_avg"])
    (change,) = found["changes"]
    assert (change["place"], change["old"], change["new"]) == ("profile.coverage", 0.9, 0.99)
    assert change["pfm_avg_alone"] == near(found["new"]["pfm_avg"])
    assert "Test coverage" in str(list(openpyxl.load_workbook(tmp_path / "out.xlsx")["Comparison"].values))
    assert msil("compare", old, new, "-o", old)[0] == 2


def test_designs_are_saved_restored_and_deleted(tmp_path):
    first = case("single-axis")
    changed = designs.save_design(first, "First", "as built").with_profile(coverage=0.5)
    restored = designs.take_over(changed, changed.designs[0].project, "Before")
    assert restored.profile == first.profile and [d.name for d in restored.designs] == ["First", "Before"]
    assert designs.take_over(restored, restored.designs[1].project, "Again").designs == restored.designs
    engine.save_project(restored, tmp_path / "a.msil")
    assert engine.load_project(tmp_path / "a.msil") == restored
    assert engine.fingerprint(restored) == engine.fingerprint(first)
    assert designs.delete_design(designs.delete_design(restored, 1), 0) == first


def test_a_change_of_voting_neither_invents_changes_nor_enters_the_others():
    def figure(project):
        return engine.analyse(project).verdict.pfm_avg

    old = one_stage("1oo2D", stage={"beta": 0.03, "switchover": 0.98}, dd=900, du=100)
    (stage,) = old.stages
    voted = old.replace(stages=[stage.replace(voting="1oo2")])
    assert [(effect.change.path, effect.figure) for effect in compare(old, voted).effects] == [
        (("voting",), near(figure(voted)))
    ]

    old = one_stage("1oo1", du=1000)
    good = Component(id="good", name="Good", fit=Rates(du=400))
    (stage,) = old.stages
    swapped = stage.replace(channels=[[stage.channels[0][0].replace(component="good")]])
    swapped = old.replace(components=[*old.components, good], stages=[swapped])
    new = edits.change_stage(edits.set_voting(swapped, stage.id, "2oo3"), stage.id, beta=0.1)
    alone = {effect.change.path[0]: effect.figure for effect in compare(old, new).effects}
    voted = edits.change_stage(edits.set_voting(old, stage.id, "2oo3"), stage.id, beta=0.1)
    assert alone == {"component": near(figure(swapped)), "voting": near(figure(voted)), "beta": None}


def test_an_unfinished_side_says_what_it_lacks():
    old = one_stage("1oo2", du=100)
    (stage,) = old.stages
    found = compare(old, old.replace(stages=[stage.replace(voting="2oo3", channels=[*stage.channels, []])]))
    assert [effect.change.path for effect in found.effects] == [("voting",)]
    assert "channel C" in comparison_sentence(found).replace("Channel", "channel")


def test_what_moves_only_a_check_or_the_cost_is_a_change_with_that_effect():
    old = one_stage("1oo2D", stage={"beta": 0.02, "switchover": 0.98}, sd=360, su=40, dd=540, du=60)
    found = compare(old, edits.change_component(old, "c", assumed_split={}, cost=50))
    rows = {row[0]: row[-1] for row in changes_table(found).texts()}
    assert rows["Component: price"] == "cost + 98" and "under the checks; F: SIL 3" in rows["Component: assumed split"]
    assert verdicts_table(found).rows[-1] == ("Cost", "2 (1 part unpriced, at 1 each)", "100")


def test_of_too_many_changes_those_that_matter_are_worked_out_and_the_rest_are_named(monkeypatch):
    def chain(rate, last):
        data = project_to_data(one_stage(du=1))
        data["components"] = [{"id": f"c{n}", "name": f"Part {n:02}", "fit": {"du": rate}} for n in range(30)]
        data["components"][-1]["fit"]["du"] = last
        stage = data["stages"][0]
        data["stages"] = [
            stage | {"id": f"S{n}", "channels": [[{"tag": f"D{n}", "component": f"c{n}"}]]} for n in range(30)
        ]
        return project_from_data(data | {"functions": [{"name": "F", "stages": [f"S{n}" for n in range(30)]}]})

    monkeypatch.setattr("engine.studies.comparison._FEWEST_WORKED_OUT", 5)
    monkeypatch.setattr("engine.studies.comparison._MOST_WORKED_OUT", 5)
    found = compare(chain(1, 1).replace(planning={"draws": 10}), chain(1.01, 9000).replace(planning={"draws": 10}))
    first = found.effects[0]
    assert (first.change.name, first.figure) == ("Part 29", near(engine.analyse(chain(1, 9000)).verdict.pfm_avg))
    assert "The effects of 25 changes" in comparison_sentence(found)
    assert sum("not worked out" in row for row in changes_table(found).texts()) == 25


def test_a_changed_target_is_said_first():
    old = one_stage(du=100).replace(planning={"draws": 10})
    assert "The target is changed from MSIL 2." in comparison_sentence(compare(old, old.replace(target_msil=1)))
