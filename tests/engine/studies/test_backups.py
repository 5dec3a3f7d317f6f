"""Backups and spare units, in every study."""

import json
import math

import numpy as np
import pytest

import engine
from engine.editing import edits
from engine.editing.edits import Place
from engine.storage.project_file import project_from_data
from engine.studies.architectures import compare_architectures
from engine.studies.assessment import Depth, assess
from engine.studies.comparison import compare
from engine.studies.improving.answer import improve
from engine.studies.improving.choices import usual_votings
from engine.studies.markov_view import markov_view
from engine.studies.sensitivity import tornado
from engine.wording.assessment import outcome
from engine.wording.margins import margin_sentences
from engine.wording.upkeep import crew_table
from tests.benchmarks import baselines, block_diagrams
from tests.support import (
    EXPECTED,
    case,
    case_data,
    crane_with_hand_backups,
    example,
    near,
    one_stage,
    single_parts,
    tangled_backups,
)

EXPOSURE = ((336 + 20) * 24 * 0.1 + 24 * 3 * 1.224) * 1e-9  # the default profile's, for each FIT


def by_hand(takeover=0.9, **rates):
    """Power, with a hand pump behind it. Both need the cylinder."""
    functions = [
        {"name": "Power", "stages": ["power", "cylinder"], "takeover": takeover},
        {"name": "Hand", "stages": ["hand", "cylinder"], "backs_up": "Power"},
    ]
    data = single_parts(functions, {"power": 5000, "hand": 2000, "cylinder": 100} | rates)
    return project_from_data(data | {"profile": {"coverage": 0}})


def plain_figure(data):
    figures = baselines.continuous(baselines.plain_stages(data), data["profile"], steps=(64, 128))
    return figures["standby_avg"] + figures["mission_avg"]


def test_the_example_is_the_reference_case():
    assert example("pump-station").replace(notes="") == case("pump-station")


@pytest.mark.parametrize("fit", [1e-9, 1, 1e6])
@pytest.mark.parametrize("takeover", [0, 0.9, 1])
def test_the_closed_form_keeps_its_relative_accuracy(fit, takeover):
    result = engine.analyse(by_hand(takeover, power=fit, hand=2 * fit, cylinder=0)).continuous
    power, hand = (-math.expm1(-rate * EXPOSURE) for rate in (fit, 2 * fit))
    assert result.blocked_at_end == near(power * (1 - takeover + takeover * hand))
    assert (result.dangerous_at_end, result.spurious_at_end) == (near(power), 0)


def test_the_mean_time_counts_the_backup_and_the_graph_does_not():
    view, (power, hand, cylinder) = markov_view(by_hand()), (5e-6, 2e-6, 1e-7)
    both = 1 / (hand + cylinder) - 1 / (power + hand + cylinder)
    assert view.mean_hours_to_stop == near(1 / (power + cylinder) + 0.9 * both, 1e-8)
    assert view.q[0, 5] == near(power + cylinder)


def test_a_stage_contributes_as_far_as_its_stop_blocks():
    found = engine.contributions(engine.analyse(by_hand(power=50, hand=20, cylinder=1)))
    assert {item.key: item.share for item in found.stages} == pytest.approx(
        {"power": 5 / 6, "cylinder": 1 / 6, "hand": 0}, abs=1e-3
    )


def test_a_backup_counts_only_where_both_are_included():
    project = by_hand().replace(functions=[*by_hand().functions, {"name": "Other", "stages": ["cylinder"]}])
    for left_out, rate in ((0, 100), (1, 5100)):
        result = engine.analyse(edits.change_function(project, left_out, included=False)).continuous
        assert result.blocked_at_end == near(-math.expm1(-rate * EXPOSURE))
    with pytest.raises(engine.UnfinishedChainError, match="left out"):
        engine.analyse(edits.change_function(by_hand(), 0, included=False))


@pytest.mark.parametrize(
    ("more", "words"),
    [
        ({"name": "X", "backs_up": "Nothing"}, r"functions\[2\].backs_up \(X\): there is no function named 'Nothing'"),
        ({"name": "X", "backs_up": "X"}, "cannot back itself up"),
        ({"name": "X", "backs_up": "Hand"}, "'Hand' is a backup itself"),
        ({"name": "Power"}, "two are named 'Power'"),
    ],
)
def test_a_backup_names_one_function_that_is_no_backup(more, words):
    with pytest.raises(engine.InputError, match=words):
        by_hand().replace(functions=[*by_hand().functions, more | {"stages": []}])


def test_tangled_backups_are_refused_with_the_limit_and_many_plain_ones_are_not():
    with pytest.raises(engine.InputError, match="limit of 50,000 cases"):
        engine.analyse(project_from_data(tangled_backups()))
    functions = [{"name": f"F{n}", "stages": ["supply", f"S{n}"], "takeover": 1} for n in range(300)]
    functions += [{"name": "Hand", "stages": ["hand"], "backs_up": f"F{n}"} for n in range(300)]
    data = single_parts(functions, dict.fromkeys(("supply", "hand", *(f"S{n}" for n in range(300))), 100))
    result = engine.analyse(project_from_data(data | {"profile": {"coverage": 0}})).continuous
    assert result.blocked_at_end == near(math.expm1(-100 * EXPOSURE) * math.expm1(-30_100 * EXPOSURE))


def test_what_a_backup_buys_is_told(msil, tmp_path):
    data = case_data("pump-station")
    without = plain_figure(data | {"functions": data["functions"][:2]})
    engine.save_project(case("pump-station"), path := tmp_path / "a.msil")
    (backup,) = json.loads(msil("analyse", path, "--json")[1])["backups"]
    assert (backup["backs_up"], backup["continuous_without"]["pfm_avg"]) == ("Close the gate", near(without, 1e-7))
    assert "from 4.06e-3 (No MSIL) to 8.65e-4 (MSIL 1)" in " ".join(msil("analyse", path)[1].split())


def warnings_of(project):
    return " ".join(engine.analyse(project).warnings)


def test_what_flatters_a_backup_is_warned_of():
    assert "common cause" not in warnings_of(by_hand()) and "a chance of 0.9" in warnings_of(by_hand())
    same_part = edits.change_device(by_hand(), Place(1, "hand", 0, 0), component="power")
    assert "one redundant stage" in warnings_of(same_part)
    assert "no stage of its own" in warnings_of(edits.remove_stage(by_hand(), 1, "hand"))
    assert "That of 'Power' counts" in warnings_of(edits.change_function(by_hand(), 1, takeover=0.5))


def test_the_published_method_says_what_it_leaves_out():
    found = assess(case("pump-station").replace(verdict_method="worse"))
    assert [finding.code for finding in found.to_act_on] == ["backups-get-no-credit"]
    assert "no third fault in a stage, which flatters LT" in warnings_of(found.project)


def test_a_perfect_takeover_is_checked_and_has_a_margin():
    found = assess(by_hand(1, cylinder=0, power=8000).replace(target_msil=2))
    assert outcome(found) == "met, if switch-over and take-over are better than 0.98"
    found = assess(by_hand(cylinder=0, power=3000).replace(target_msil=1))
    assert "take-over chance is under" in " ".join(margin_sentences(found.margins, found.project))
    (swing,) = (swing for swing in tornado(by_hand()).swings if swing.kind == "takeover")
    assert [swing.at_low, swing.at_high] == near([engine.analyse(by_hand(t)).verdict.pfm_avg for t in (0.95, 0.8)])


def test_the_sil_check_leaves_out_backups_and_spares():
    check = engine.sil_check(case("pump-station"))
    assert [function.name for function in check.functions] == ["Pump", "Close the gate"]
    pumps = check.functions[0].stages[2]
    assert (pumps.pfd_avg, pumps.pfh, pumps.cap) == (near(3 * (4e-6 + 2 * 5.88e-4 / 8760) * 4388), near(12e-6), 0)


@pytest.mark.parametrize(("voting", "orders", "cap"), [("3oo4", 12, 1), ("2oo4", 24, 2), ("1oo4", 24, 2)])
def test_the_sil_equations_of_four_channels(voting, orders, cap):
    (stage,) = engine.sil_check(one_stage(voting, du=1000)).functions[0].stages
    down = [1e-6 * (8760 / n + 8) for n in range(2, 7 - int(voting[0]))]
    assert (stage.pfd_avg, stage.pfh) == near((orders * math.prod(down), orders * 1e-6 * math.prod(down[:-1])))
    assert stage.cap == cap


def test_a_score_gives_more_common_cause_where_two_of_many_stop_the_stage():
    times = {"2of3": 1.5, "3oo4": 2, "3of4": 2, "7of8": 2, "1of2": 1, "1of3": 1, "2oo4": 1, "1oo4": 1, "6of8": 1}
    scored = {voting: one_stage(voting, stage={"beta_score": {"score": 70}}).stages[0] for voting in times}
    assert {voting: stage.scored_beta for voting, stage in scored.items()} == near(
        {v: t / 100 for v, t in times.items()}
    )


def test_the_search_adds_a_spare_but_never_drops_a_unit():
    project = one_stage(
        "3of4",
        {"coverage": 1, "latent_coverage": 1, "mission_hours": 240},
        {"role": "actuator", "switchover": 0.98},
        du=17_000,
    )
    project = project.replace(verdict_method="continuous", target_msil=1)
    found = improve(project)
    assert found.proven and not found.today.verdict.meets_target and found.best.project.stages[0].voting == "3of5"
    assert usual_votings(one_stage("5of8").stages[0]) == []
    assert list(compare_architectures(project, "S")) == ["3of4", "3of5", "3of6"]


def test_a_comparison_tells_a_new_backup_and_an_edited_group_as_one_change_each():
    data, new = case_data("pump-station"), case("pump-station")
    effects = compare(edits.delete_functions(new, {2}), new).effects
    assert [(e.change.name, e.figure) for e in effects] == [
        ("Close it by hand", near(EXPECTED["pump-station"]["continuous"]["pfm_avg"], 1e-7)),
        ("HAND", None),
    ]
    (effect,) = compare(new, edits.change_device(new, Place(0, "PUMPS", 2, 0), quantity=2)).effects
    for channel in data["stages"][2]["channels"]:
        channel[0]["quantity"] = 2
    assert effect.figure == near(plain_figure(data), 1e-7)
    assert not compare(new, edits.change_function(new, 1, name="Shut")).effects


def test_the_crew_practises_the_takeover():
    *_, last = crew_table(case("pump-station")).texts()
    assert "Close it by hand" in last[1] and "95 times in 100" in last[3]


@pytest.mark.parametrize("data", [case_data("pump-station"), crane_with_hand_backups()], ids=["pumps", "crane"])
def test_mission_only_cases_agree_with_repyability(data):
    pytest.importorskip("repyability")
    data, hours = block_diagrams.mission_only(data), np.array([24.0, 240, 8000])
    ours = [engine.analyse(project_from_data(data).with_profile(mission_hours=h)).continuous for h in hours.tolist()]
    assert [result.blocked_at_end for result in ours] == near(block_diagrams.block_diagram(data).ff(hours), 1e-8)


def test_several_backups_are_also_left_out_together_and_may_share_a_cause():
    project = case("pump-station").replace(planning={"draws": 10})
    project = edits.add_backup(project, 1, ["CYL"], "Second")
    project = edits.insert_stage(project, 3, 0, project.components_by_id()["hand-pump"])
    alone = engine.analyse(project.replace(functions=project.functions[:2])).continuous.pfm_avg
    assert assess(project).gains[0].without_any.continuous.pfm_avg == near(alone)
    assert "as 'Close it by hand' does" in warnings_of(project)


def test_a_backup_with_no_part_of_its_own_is_a_condition():
    project = case("pump-station")
    bare = edits.add_backup(edits.delete_functions(project, {2}), 1, ["CYL"])
    assert "if a backup needs no part of its own" in outcome(assess(bare, depth=Depth.CHECKS))


def test_a_duplicate_has_its_own_hardware_and_backup():
    project = case("pump-station")
    copied = edits.duplicate_function(project, 1, edits.usually_shared(project, 1))
    gate, backup = copied.functions[2:4]
    assert backup.backs_up == gate.name and "CYL" not in gate.stages and gate.stages[-1] == backup.stages[-1]


def test_pumps_that_vote_are_warned_of():
    assert 'choose "3 of 4 must work"' in warnings_of(edits.set_voting(case("pump-station"), "PUMPS", "3oo4"))
