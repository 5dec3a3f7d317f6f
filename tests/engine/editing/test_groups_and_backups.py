"""Edits of stages with over three channels, and of functions with backups."""

import pytest

import engine
from engine.editing import clipping, edits
from engine.editing.channels import TooManyChannelsError, UnlikeChannelsError
from engine.editing.edits import Place
from engine.storage.project_file import project_from_data, project_to_data
from tests.support import case, case_data, one_stage

STATION = case("pump-station")
HOSE = STATION.components_by_id()["hose"]


def tags(project, stage="PUMPS"):
    return [" ".join(device.tag for device in channel) for channel in project.stages_by_id()[stage].channels]


def test_an_edit_to_one_channel_changes_all_and_each_keeps_its_tag():
    project = edits.change_device(STATION, Place(0, "PUMPS", 1, 0), tag="Bravo", quantity=2)
    project = edits.add_device(project, "PUMPS", 0, HOSE)
    assert tags(project) == ["P-A PUMPS-A", "Bravo PUMPS-B", "P-C PUMPS-C", "P-D PUMPS-D"]
    project = edits.move_device(project, Place(0, "PUMPS", 0, 1), "PUMPS", 0, 0)
    assert tags(project)[1] == "PUMPS-B Bravo"
    project = edits.delete(project, [Place(0, "PUMPS", 0, 0), Place(0, "PUMPS", 3, 0)])
    assert tags(project) == ["P-A", "Bravo", "P-C", "P-D"]
    assert [device.quantity for device in project.stages_by_id()["PUMPS"].devices] == [2] * 4


def test_like_channels_may_list_their_devices_in_any_order():
    data = project_to_data(edits.add_device(STATION, "PUMPS", 0, HOSE))
    data["stages"][2]["channels"][3].reverse()
    assert tags(edits.remove_device(project_from_data(data), Place(0, "PUMPS", 0, 1))) == tags(STATION)


def test_over_three_channels_must_be_alike():
    data = case_data("pump-station")
    data["stages"][2]["channels"][2][0]["quality_factor"] = 2
    with pytest.raises(engine.InputError, match=r"stages\[2\].channels\[2\]\[0\] \(P-C\): channel C differs"):
        project_from_data(data)
    unlike = edits.change_device(edits.set_voting(STATION, "PUMPS", "2of3"), Place(0, "PUMPS", 1, 0), quantity=2)
    with pytest.raises(UnlikeChannelsError):
        edits.set_voting(unlike, "PUMPS", "2of4")
    with pytest.raises(UnlikeChannelsError):
        edits.add_channel(STATION, "PUMPS", HOSE)


@pytest.mark.parametrize("voting", ["4of4", "4of8", "8of9", "2oo5", "0of2", "3 of 4"])
def test_a_rule_past_the_limits_names_them(voting):
    with pytest.raises(engine.InputError, match=r"up to 4 channels.*up to 8 units of which 1 to 3 are spare"):
        STATION.stages[0].replace(voting=voting)


@pytest.mark.parametrize(
    ("role", "votings"), [("actuator", ["standby", "1of3", "1of4"]), ("sensor", ["1oo2D", "2oo3", "2oo4"])]
)
def test_channels_are_added_as_spares_up_to_the_limit(role, votings):
    project = one_stage(stage={"role": role}, du=9)
    for voting in votings:
        project = edits.add_channel(project, "S", project.components[0])
        assert project.stages[0].voting == voting and all(project.stages[0].channels)
    with pytest.raises(TooManyChannelsError, match=r"(?i)at most"):
        edits.add_channel(project, "S")


def test_taking_a_unit_away_never_lowers_the_number_that_must_work():
    fewer = edits.remove_channel(edits.add_channel(STATION, "PUMPS"), "PUMPS", 1)
    assert (fewer.stages[2].voting, tags(fewer)) == ("3of4", ["P-A", "P-C", "P-D", "P-E"])
    assert tags(edits.remove_channel(fewer, "PUMPS", 0)) == ["P-C P-D P-E"]


def test_only_the_new_rules_and_backups_need_version_3():
    assert [one_stage(voting).version for voting in ("2oo3", "standby", "3oo3", "1of2")] == [1, 2, 3, 3]
    assert one_stage(stage={"allowed_votings": ["2oo4"]}).version == edits.add_backup(one_stage(), 0, ()).version == 3


def test_a_backup_goes_with_its_function():
    renamed = edits.change_function(STATION, 1, name="Shut")
    assert renamed.functions[2].backs_up == "Shut"
    assert edits.drawn_order(edits.move_function(STATION, 1, 0)) == [0, 2, 1]
    deleted = edits.delete(STATION, [Place(1)])
    assert [stage.id for stage in deleted.stages] == ["LT", "CPU", "PUMPS"] and len(deleted.functions) == 1
    *_, gate, hand = clipping.paste(STATION, clipping.copy(STATION, [Place(1)]), None).functions
    assert (hand.backs_up, gate.takeover, hand.stages[1]) == (gate.name, 0.95, gate.stages[2])
    assert clipping.paste(STATION, clipping.copy(STATION, [Place(2)]), None).functions[-1].backs_up is None


def test_the_workbook_holds_both(msil, tmp_path):
    engine.save_project(STATION, tmp_path / "a.msil")
    assert msil("export", tmp_path / "a.msil", "-o", tmp_path / "a.xlsx")[0] == 0
    assert engine.load_project(tmp_path / "a.xlsx") == STATION
