"""Trajectories and timelines."""

import math

import numpy as np
import pytest

import engine
from engine.markov.life import phases_of
from engine.model import Phase, Timeline
from engine.model.timeline import written_out
from engine.storage.project_file import project_from_data
from tests.benchmarks import baselines
from tests.support import EXPECTED, case, case_data, example, near, one_stage, random_chain


@pytest.mark.parametrize("scale", [1e-4, 1, 300, 3e5])
@pytest.mark.parametrize("seed", range(4))
def test_states_are_probabilities_that_sum_to_one(seed, scale):
    project = project_from_data(random_chain(seed, scale))
    analysis, curves = engine.analyse(project), engine.trajectories(project)
    for curve in curves.values():
        assert curve.states.min() >= 0 and curve.states.max() <= 1
        assert curve.states.sum(1) == near(np.ones(len(curve.hours)), 1e-10)
        assert np.diff(curve.hours).min() > -1e-6
        assert (curve.fault_free <= curve.working).all()
    assert curves["continuous"].blocked[-1] == near(analysis.continuous.blocked_at_end)
    assert curves["continuous"].dangerous[-1] == near(analysis.continuous.dangerous_at_end)
    assert ("published" in curves) == (analysis.published is not None)


def test_the_curves_match_the_plain_solutions():
    data, curves = case_data("crane"), engine.trajectories(case("crane"))
    plain = []
    baselines.continuous(baselines.plain_stages(data), data["profile"], curve=plain)
    assert curves["continuous"].blocked == near(np.array(plain))
    plain = []
    baselines.published(baselines.seven_state_q(data), data["profile"], plain)
    published = curves["published"]
    assert published.envelope[1] == near(np.array(plain[13 : 12 * 14 : 14]))
    first, last = published.spans("mission")[0]
    assert published.blocked[first : last + 1] == near(np.array(plain[-25:]))
    assert published.blocked[first] == near(3 * published.blocked[first - 1])


def test_each_degraded_state_of_a_single_stage():
    curve = engine.trajectories(one_stage("1oo2D", {"coverage": 0}, sd=10, su=20, dd=30, du=40))["continuous"]
    healthy = math.exp(-100e-9 * (356 * 2.4 + 24 * 3.672))
    one_fault = 2 * healthy * (1 - healthy)
    assert curve.states[-1, :5] == near(np.array([healthy**2, *(one_fault * np.array([0.1, 0.3, 0.2, 0.4]))]), 1e-8)


def test_the_envelope_settles_when_it_rises_by_under_two_percent():
    # Before test k a rare single fault has built up to (k − 1)(1 − c) + 1 intervals' worth. With c = 0.88 the next
    # test adds 0.12 / (1 + 0.12 (k − 1)), which is first under 0.02 at k = 43.
    project = one_stage(profile={"storage_days": 3000, "coverage": 0.88}, du=0.01)
    assert engine.trajectories(project)["continuous"].settling_hours == near(43 * 28 * 24)
    assert engine.trajectories(project.with_profile(storage_days=336))["continuous"].settling_hours is None


@pytest.mark.parametrize("name", EXPECTED)
@pytest.mark.parametrize("standby", [None, pytest.param(0, marks=pytest.mark.slow)])
def test_converting_the_profile_leaves_the_continuous_figures(name, standby):
    project = case(name) if standby is None else case(name).with_profile(standby_days=standby)
    before = engine.analyse(project)
    after = engine.analyse(project.replace(timeline=Timeline(phases=phases_of(project.profile))))
    assert after.to_dict()["continuous"] == near(before.to_dict()["continuous"], 1e-10)
    assert after.stage_figures == near(before.stage_figures, 1e-10)
    assert after.published is None


def test_a_timeline_against_its_closed_form():
    def storage(hours, factor):
        return Phase(kind="storage", hours=hours, factor=factor)

    mission = Phase(kind="mission", hours=10, factor=4, crew_factor=2)
    phases = (
        *(storage(500, 1), Phase(kind="test", hours=5), storage(100, 0.5), storage(300, 2), mission),
        *(mission, storage(50, 1), Phase(kind="overhaul", hours=999), storage(40, 1), mission),
    )
    analysis = engine.analyse(one_stage(profile={"coverage": 1}, du=1e5).replace(timeline=Timeline(phases=phases)))

    def mean(start, added):
        return 1 - math.exp(-1e-4 * start) * -math.expm1(-1e-4 * added) / (1e-4 * added)

    first, second, third = (mission.result for mission in analysis.missions)
    assert first.standby_avg == near((100 * mean(0, 50) + 300 * mean(50, 600)) / 400)
    assert first.mission_avg == near(mean(650, 80))
    assert second.standby_avg == near(-math.expm1(-1e-4 * 730))
    assert (third.standby_avg, third.mission_avg) == near((mean(0, 40), mean(40, 80)))
    assert analysis.verdict.pfm_avg == second.pfm_avg
    assert [(m.start_hours, m.standby_hours) for m in analysis.missions] == [(905, 400), (915, 0), (2014, 40)]


def test_groups_equal_their_phases_written_out():
    project = example("three-missions")
    inner = Phase(
        kind="group", repeat=3, phases=(Phase(kind="mission", hours=9, repair_hours=2), Phase(kind="storage", hours=99))
    )
    phases = (
        *project.timeline.phases,
        Phase(kind="group", repeat=2, phases=(inner, Phase(kind="group"), Phase(kind="test", repeat=2))),
    )
    flat = tuple(phase.replace(repeat=1) for phase in written_out(phases))
    grouped, plain = (project.replace(timeline=Timeline(phases=each)) for each in (phases, flat))
    for ours, theirs in zip(engine.analyse(grouped).missions, engine.analyse(plain).missions, strict=True):
        assert ours.result.to_dict() == near(theirs.result.to_dict())
    assert engine.trajectories(grouped)["continuous"].blocked == near(engine.trajectories(plain)["continuous"].blocked)


def test_the_example_has_three_missions_in_five_years():
    project = example("three-missions")
    analysis = engine.analyse(project)
    assert round(project.timeline.hours / 8760, 1) == 5
    assert [mission.result.msil for mission in analysis.missions] == [2, 1, 2]
    assert (analysis.worst_mission, analysis.verdict.msil) == (1, 1)
    assert "decides alone" in analysis.warnings[0]
    with pytest.raises(engine.InputError, match="simple profile"):
        engine.plan(project)


@pytest.mark.parametrize("scale", [1e-4, 1, pytest.param(3e4, marks=pytest.mark.slow)])
def test_many_single_phases_equal_the_same_as_a_group(scale):
    """The first are followed state by state, and the second by powers of a matrix."""
    project = project_from_data(random_chain(5, scale))

    def cycle():
        return Phase(kind="storage", hours=700), Phase(kind="test", hours=3)

    end = (Phase(kind="storage", hours=100), Phase(kind="mission", hours=24))
    single, grouped = (
        engine.analyse(project.replace(timeline=Timeline(phases=(*phases, *end)))).to_dict()["continuous"]
        for phases in (
            [phase for _ in range(40) for phase in cycle()],
            [Phase(kind="group", repeat=40, phases=cycle())],
        )
    )
    assert single == near(grouped, 1e-10)
