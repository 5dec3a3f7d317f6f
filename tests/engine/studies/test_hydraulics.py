"""Standby stages, start failures, useful lives and scores, in the studies and the edits."""

import pytest

import engine
from engine.editing import edits
from engine.model import new_project
from engine.studies.replacements import replacements
from engine.studies.sensitivity import tornado
from engine.studies.uncertainty import uncertainty
from engine.wording.upkeep import crew_table
from tests.support import EXPECTED, case, example, near, one_stage


def with_part(project, **changes):
    return project.replace(components=[project.components[0].replace(**changes), *project.components[1:]])


def test_the_example_misses_msil_1_by_8_percent():
    analysis = engine.analyse(example("flood-pump"))
    assert analysis.verdict.pfm_avg == near(EXPECTED["flood-pump"]["continuous"]["pfm_avg"], 1e-7)
    assert round(100 / analysis.verdict.margin) == 108


def test_a_start_failure_is_a_step_that_no_test_or_factor_touches():
    project = with_part(one_stage(profile={"standby_days": 0, "crew_factor": 3}), start_failure=1e-3)
    result, curve = engine.analyse(project).continuous, engine.trajectories(project)["continuous"]
    assert (result.standby_avg, result.blocked_at_start, result.dangerous_at_end) == near((0, 1e-3, 1e-3))
    first = curve.spans("mission")[0, 0]
    assert curve.hours[first - 1] == curve.hours[first] and curve.blocked[first - 1 : first + 1] == near([0, 1e-3])
    twice = project.replace(timeline={"phases": [{"kind": "mission", "hours": 1, "repeat": 2}]})
    assert engine.analyse(twice).continuous.blocked_at_end == near(1 - 0.999**2)


def test_start_failures_count_in_the_studies():
    project = case("flood-pump")
    without = project.replace(components=[c.replace(start_failure=0) for c in project.components])
    shares = [{c.key: c.share for c in engine.contributions(engine.analyse(p)).components} for p in (project, without)]
    assert shares[0]["pump"] > shares[1]["pump"]
    alone = with_part(one_stage(), start_failure=1e-4)
    swings = {swing.kind: (swing.at_low, swing.at_high) for swing in tornado(alone).swings}
    assert swings["start"] == near((5e-5, 2e-4)) and swings["rates"] == near((5e-5, 2e-4), 1e-4)
    assert uncertainty(alone).percentiles[95] == near(3e-4, 0.1)
    assert "No failure to start is entered for 'Motor pump'" in " ".join(engine.analyse(without).warnings)
    assert "No failure to start" not in " ".join(engine.analyse(project).warnings)


def test_what_to_replace_when():
    project = case("flood-pump")
    assert replacements(project) == []
    old = project.with_profile(storage_days=13 * 364)
    ((hose),) = replacements(old)
    assert (hose.tags, hose.due_hours) == (("H1",), (6 * 8760, 12 * 8760))
    assert "useful life of 'Hose assembly' (6 years)" in " ".join(engine.analyse(old).warnings)
    years = [{"kind": "storage", "hours": n * 8760} for n in (5, 7, 30)]
    mission, overhaul = {"kind": "mission", "hours": 10}, {"kind": "overhaul"}
    phases = [years[0], mission, overhaul, years[1], mission, years[2]]
    assert [r.due_hours for r in replacements(project.replace(timeline={"phases": phases}))] == [(11 * 8760 + 10,)]


@pytest.mark.parametrize(
    ("score", "role", "voting", "beta"),
    [
        (120, "logic", "1oo2", 0.005),
        (119, "input", "1oo2D", 0.01),
        (70, "sensor", "2oo3", 0.03),
        (45, "output", "1oo3", 0.01),
        (44, "supply", "standby", 0.1),
    ],
)
def test_beta_follows_the_score_the_role_and_the_voting(score, role, voting, beta):
    project = edits.change_stage(one_stage("2oo2", du=1), "S", beta_score={"score": score, "reasons": "Apart"})
    assert edits.set_voting(edits.change_stage(project, "S", role=role), "S", voting).stages[0].beta == beta


@pytest.mark.parametrize(("role", "voting"), [("actuator", "standby"), ("supply", "standby"), ("sensor", "1oo2D")])
def test_a_second_channel(role, voting):
    stage = edits.add_channel(one_stage(stage={"role": role}, du=1), "S").stages[0]
    assert (stage.voting, stage.beta, stage.switchover) == (voting, 0.02, 0.98)


@pytest.mark.parametrize(("detected", "warns"), [(59, True), (60, False)])
def test_1oo2d_without_diagnostics(detected, warns):
    warnings = engine.analyse(one_stage("1oo2D", sd=detected, du=100 - detected)).warnings
    assert ("choose duty and spare" in " ".join(warnings)) == warns


def test_the_crew_is_told_what_the_verdict_expects_of_the_test():
    table = crew_table(case("flood-pump"))
    tasks = {row[0]: row[3:] for row in table.rows}
    assert tasks["PUMP"] == ["Run each channel ALONE, and change over", "90 %; 95 % of hidden faults"]
    assert tasks["ARM"] == ["Exercise", "90 % to 99 %"]
    assert "Not tested: H1" in table.note and "H1" not in table.rows[2][1]


def test_standby_follows_the_interval_until_it_is_set():
    project = edits.change_profile(new_project(), "test_interval_days", 9)
    assert project.profile.standby_days == 6
    project = edits.change_profile(edits.change_profile(project, "standby_days", 4), "test_interval_days", 30)
    assert project.profile.standby_days == 4
    assert edits.change_profile(project, "standby_days", None).profile.standby_days == 20
