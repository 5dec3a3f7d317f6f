"""Sweeps, solving for the target, sensitivity, uncertainty and contributions."""

import math

import numpy as np
import pytest

import engine
from engine.editing import edits
from engine.markov import continuous, published
from engine.markov.trajectory import trajectories
from engine.model import CoverageCost, InputError, Planning
from engine.model.project import single_fault_stops
from engine.studies import planning
from engine.studies.architectures import compare_architectures
from engine.studies.batch import varied
from engine.studies.improving.answer import improve
from engine.studies.planning import solve
from engine.studies.sensitivity import tornado
from engine.studies.uncertainty import uncertainty
from engine.wording.improving import plans_table
from engine.wording.planning import architectures_table, spread_sentence, swing_words
from tests.benchmarks import baselines
from tests.support import case, case_data, example, near, one_stage, trap


def plain_verdict(data, stages, **changes):
    profile = data["profile"] | changes
    if "test_interval_days" in changes:
        profile["standby_days"] *= changes["test_interval_days"] / data["profile"]["test_interval_days"]
    figures = baselines.continuous(stages, profile)
    return max(
        sum(baselines.published(baselines.seven_state_q(data), profile)),
        figures["standby_avg"] + figures["mission_avg"],
    )


@pytest.mark.parametrize("method", ["published", "continuous"])
@pytest.mark.parametrize("small_chunks", [False, True])
def test_a_batch_equals_its_scenarios_one_by_one(method, small_chunks, monkeypatch):
    if small_chunks:
        monkeypatch.setattr(continuous, "NUMBERS_AT_ONCE", 5000)
        monkeypatch.setattr(published, "_SCENARIOS_AT_ONCE", 5)
    project = case("every-option")
    vary = {
        "repair_hours": [None, 3],
        "test_interval_days": [90, 7, 45],
        "mission_entry": ["gradual", "immediate"],
        "coverage": [1, 0.3],
    }
    for *values, standby, mission, _, _ in engine.sweep(project, vary, method).rows():
        single = project.with_profile(**dict(zip(vary, values, strict=True)), standby_days=31 * values[1] / 45)
        result = getattr(engine.analyse(single), method)
        assert (standby, mission) == near((result.standby_avg, result.mission_avg))


def test_a_varied_standby_is_not_scaled():
    project = case("published-case")
    row = next(engine.sweep(project, {"test_interval_days": [56], "standby_days": [3]}, "continuous").rows())
    assert row[4] == near(
        engine.analyse(project.with_profile(test_interval_days=56, standby_days=3)).continuous.pfm_avg
    )


def test_rows_where_the_published_method_does_not_apply_are_empty():
    rows = list(engine.sweep(case("published-case"), {"storage_factor": [0, 0.1]}, "published").rows())
    assert rows[0] == (0, None, None, None, None)
    assert rows[1][3] == near(1.93274e-4, 1e-5)


@pytest.mark.parametrize(
    ("vary", "word"),
    [
        ({"coverag": [1]}, "did you mean 'coverage'"),
        ({"coverage": [0.5, 1.5]}, "at most 1"),
        ({"coverage": [0.5, math.nan]}, "finite"),
        ({"coverage": [None]}, "must be a number"),
        ({"test_interval_days": [0.5]}, "at least 1"),
        ({"test_interval_days": [1], "test_hours": [30]}, "does not fit"),
        ({"coverage": np.zeros(2000), "crew_factor": np.ones(1001)}, "2,000,000"),
    ],
)
def test_bad_sweeps(vary, word):
    with pytest.raises(InputError, match=word):
        engine.sweep(case("published-case"), vary)


def test_the_plan_is_the_longest_interval_by_brute_force():
    data = case_data("single-axis")
    data["profile"]["storage_days"] = 120
    stages = baselines.plain_stages(data)
    figures = {days: plain_verdict(data, stages, test_interval_days=days) for days in range(1, 121)}
    longest = max(days for days, figure in figures.items() if figure < 1e-4)
    project = case("single-axis").with_profile(storage_days=120)
    found = engine.plan(project).plan
    assert (found.changes["test_interval_days"], found.pfm_avg) == near((longest, figures[longest]))
    assert engine.analyse(found.applied_to(project)).verdict.pfm_avg == near(found.pfm_avg)


def test_the_plan_looks_past_intervals_that_miss():
    """167 days needs three tests and so 501 days of storage; 168 needs two. Bisection would stop short."""
    project = one_stage(profile={"coverage": 0, "standby_days": 0}, du=58).replace(verdict_method="continuous")
    solution = engine.plan(project)
    assert solution.plan.changes["test_interval_days"] == 336
    assert "Not every shorter interval" in solution.note
    assert not engine.analyse(project.with_profile(test_interval_days=167)).verdict.meets_target


@pytest.mark.parametrize(("field", "step"), [("coverage", -0.001), ("mission_hours", 1), ("storage_days", 8)])
def test_each_answer_meets_the_target_and_the_next_does_not(field, step):
    data = case_data("single-axis")
    data["profile"] |= {"test_interval_days": 8, "standby_days": 6}
    value = solve(case("single-axis").with_profile(**data["profile"]), field).plan.changes[field]
    stages = baselines.plain_stages(data)
    assert plain_verdict(data, stages, **{field: value}) < 1e-4 <= plain_verdict(data, stages, **{field: value + step})


def test_where_nothing_meets_the_target_the_limit_is_named():
    assert "no test plan can help" in engine.plan(case("crane")).note
    assert "a higher test coverage at a suitable interval" in engine.plan(case("published-case")).note
    assert engine.plan(case("crane")).to_dict()["test_interval_days"] is None


def test_the_cheapest_plans():
    prices = (
        CoverageCost(coverage=0.99, cost=900),
        CoverageCost(coverage=0.9, cost=400),
        CoverageCost(coverage=0.1, cost=1),
    )
    project = case("single-axis").replace(planning=Planning(test_costs=prices, intervals=range(5, 15)))
    longest = engine.plan(project.with_profile(coverage=0.9)).plan.changes["test_interval_days"]
    found = improve(project, tests_only=True)
    assert found.best.cost == 400 * math.ceil(336 / longest) + sum(len(list(s.devices)) for s in project.stages)
    assert all(design.project.stages == project.stages for design in found.front) and found.proven
    assert "intervals tried were 5, 6, 7, 8, 9, 10, 11, 12, 13 and 14 days" in plans_table(found).note
    locked = improve(project.replace(stages=[stage.replace(locked=True) for stage in project.stages]))
    assert locked.best.cost == found.best.cost


def test_the_tests_of_an_aggregate_estimate_can_be_searched():
    project = case("published-case").replace(
        planning=Planning(test_costs=[{"coverage": 0.9, "cost": 10}]), target_msil=1
    )
    meeting = [
        d for d in (7, 14, 28, 56, 112) if engine.analyse(varied(project, "test_interval_days", d)).verdict.meets_target
    ]
    assert improve(project, tests_only=True).best.cost == 10 * 336 / max(meeting)


def test_the_tornado():
    data = case_data("single-axis")
    stages, result = baselines.plain_stages(data), tornado(case("single-axis"))
    swings = {swing_words(swing)[0]: swing for swing in result.swings}
    assert swings["Test interval"].at_high == near(plain_verdict(data, stages, test_interval_days=28))
    assert swings["Test coverage"].at_low == near(plain_verdict(data, stages, coverage=0.9))
    data["components"][-1]["fit"] = {"dd": 142, "du": 24}
    assert swings["Hydraulic cylinder"].at_high == near(plain_verdict(data, baselines.plain_stages(data)))
    widths = [abs(swing.at_high - swing.at_low) for swing in result.swings]
    assert widths == sorted(widths, reverse=True)


def test_uncertainty_draws_once_for_all_uses_of_a_component():
    """The figure is proportional to the one rate, so it is lognormal with the same error factor."""
    project = one_stage(du=10).replace(planning=Planning(error_factor=5, draws=20_000))
    project = edits.add_stage_copy(project, project.stages[0], 0, 0)
    result, nominal = uncertainty(project), engine.analyse(project).verdict.pfm_avg
    assert list(result.percentiles.values()) == near([nominal / 5, nominal, nominal * 5], 0.05)
    below = 0.5 * math.erfc(-math.log(1e-5 / nominal) / (math.log(5) / 1.645) / math.sqrt(2))
    assert result.class_chances[3] + result.class_chances[4] == pytest.approx(below, abs=0.015)
    assert sum(result.class_chances.values()) == near(1)


def test_uncertainty_is_seeded_and_heeds_a_components_own_factor():
    project = example("single-axis").replace(planning=Planning(draws=30))
    assert (uncertainty(project).figures == uncertainty(project).figures).all()
    assert (
        uncertainty(project).figures != uncertainty(project.replace(planning=Planning(draws=30, seed=2))).figures
    ).all()
    certain = project.replace(components=tuple(c.replace(error_factor=1) for c in project.components))
    assert uncertainty(certain).figures == near(np.full(30, 1.1961543717193547e-4))


def test_contributions():
    data, found = case_data("crane"), engine.contributions(engine.analyse(case("crane")))
    alone = {s.stage["id"]: baselines.continuous([s], data["profile"]) for s in baselines.plain_stages(data)}
    alone = {stage: figures["standby_avg"] + figures["mission_avg"] for stage, figures in alone.items()}
    shares = {stage: figure / sum(alone.values()) for stage, figure in alone.items()}
    assert {item.key: item.share for item in found.stages} == near(shares)
    components = {item.key: item.share for item in found.components}
    assert sum(components.values()) == near(1)
    assert components["solenoid"] == near(6 * shares["V1"] * 2000 / 2083, 1e-5)
    assert {item.name: item.own_share for item in found.functions}["Oil pumps"] == near(shares["PUMP"])


def test_comparing_architectures():
    options = compare_architectures(one_stage(sd=300, du=100), "S")
    for voting, analysis in options.items():
        by_hand = one_stage(
            voting,
            stage={"beta": 0.02 * (voting != "1oo1"), "switchover": 0.98 if voting in ("1oo2D", "standby") else 1},
            sd=300,
            du=100,
        )
        assert analysis.verdict.pfm_avg == near(engine.analyse(by_hand).verdict.pfm_avg)
    stops = {v: single_fault_stops(a.project.stages[0], a.project.components_by_id()) for v, a in options.items()}
    assert stops == {
        "1oo1": {"dangerous", "spurious"},
        **dict.fromkeys(("1oo2", "1oo3"), {"spurious"}),  # noqa: RUF024
        **dict.fromkeys(("1oo2D", "2oo3", "standby", "2oo4"), frozenset()),
        "2oo2": {"dangerous"},
    }


def test_the_longest_storage_ends_at_the_first_miss():
    found = engine.plan(trap("longest-storage"))
    assert found.to_dict()["longest_storage_days"] == 504
    verdicts = [engine.analyse(trap("longest-storage").with_profile(storage_days=days)) for days in (504, 532, 18_228)]
    assert [analysis.verdict.meets_target for analysis in verdicts] == [True, False, True]
    assert verdicts[-1].published is None  # which is all that makes the last one look good


def test_nothing_counts_as_met_where_the_deciding_method_has_stopped_applying():
    project = trap("longest-storage").with_profile(storage_days=9000)
    assert engine.analyse(project).published
    swing = next(swing for swing in tornado(project).swings if swing.name == "storage_days")
    assert math.isnan(swing.at_high)
    outcomes = engine.sweep(project, {"storage_days": [504, 18_228]}).outcomes
    assert outcomes.lapsed.tolist() == [False, True] and outcomes.vouched[1] == math.inf
    drawn = uncertainty(project.replace(planning=project.planning.replace(draws=100)))
    assert drawn.lapsed and drawn.class_chances[0] >= drawn.lapsed / 100
    assert "stops applying" in spread_sentence(drawn)


def test_advice_agrees_with_the_other_answers():
    found = engine.plan(trap("shorter-storage-helps"))
    assert (found.plan, found.to_dict()["longest_storage_days"]) == (None, 84)
    assert "shorter storage" in found.note and "must change" not in found.note


@pytest.mark.parametrize(("fit", "words"), [(30_000, "run each redundant channel alone"), (3e7, "must change")])
def test_the_design_is_blamed_only_where_no_upkeep_will_do(fit, words):
    project = one_stage(
        "1oo2D", {"storage_days": 7280, "test_interval_days": 7280, "coverage": 1}, {"beta": 0.001}, du=fit
    )
    assert words in engine.plan(project.replace(verdict_method="continuous")).note


def test_every_plan_carries_its_checks():
    project = case("single-axis")
    found = engine.plan(project).to_dict()
    data = case_data("single-axis")
    data["profile"] |= {"test_interval_days": 10, "standby_days": 10}
    last_day = plain_verdict(data, baselines.plain_stages(data))
    checks = {check["name"]: check for check in found["checks"]}
    assert checks["last_day"]["pfm_avg"] == near(last_day) and not checks["last_day"]["meets_target"]
    assert "met, if" in found["note"] and "just before a test" in found["note"]


def test_the_architecture_table_draws_1oo2d_with_the_standards_switchover():
    options = compare_architectures(trap("compare-cpu"), "CPU")
    row = next(row for row in architectures_table(options, "CPU").texts() if row[0] == "1oo2D")
    assert (row[4], row[-1]) == ("1.23e-4 (MSIL 1)", "missed")
    perfect = edits.change_stage(options["1oo2D"].project, "CPU", switchover=1)
    row = architectures_table(compare_architectures(perfect, "CPU"), "CPU").texts()[2]
    assert row[4].startswith("8.56e-5") and row[-1].startswith("met, if the switch-over")


@pytest.mark.parametrize(("name", "method"), [("published-case", "published"), ("flood-pump", "continuous")])
def test_the_interval_by_the_settling_time_is_the_longest_that_settles(name, method):
    project = case(name).replace(verdict_method=method).with_profile(storage_days=120, coverage=0.6)

    def settles(days):
        longer = project.with_profile(test_interval_days=days, storage_days=120 + 2 * days, standby_days=1)
        return (trajectories(longer)[method].settling_hours or math.inf) <= 120 * 24

    found = planning.limits(project).settling
    assert found.value == max(days for days in range(1, 61) if settles(days))
    assert found.plan.pfm_avg == engine.analyse(found.plan.applied_to(project)).verdict.pfm_avg
