"""What a verdict rests on. Each expected figure is the plain solvers' on data changed here."""

import json
import math
from statistics import NormalDist

import openpyxl
import pytest

import engine
import resources
from engine.editing import edits
from engine.markov.life import phases_of
from engine.model import Timeline
from engine.storage.project_file import project_from_data
from engine.studies.assessment import assess
from engine.studies.margins import least_factor
from engine.studies.uncertainty import draws_with_a_verdict
from engine.wording.assessment import checks_table, outcome_sentence, tightest_margins
from engine.wording.inputs import chain_coverage_remark
from engine.wording.notation import format_figure
from engine.wording.upkeep import schedule_sentence
from engine.wording.verdict import chance_sentence
from tests import plain_rules
from tests.benchmarks import baselines
from tests.support import EXPECTED, case, near, one_stage, random_chain, trap


def plain_verdict(data):
    figures = baselines.continuous(baselines.plain_stages(data), data["profile"], steps=(64, 512))
    return max(
        figures["standby_avg"] + figures["mission_avg"],
        sum(baselines.published(baselines.seven_state_q(data), data["profile"])),
    )


@pytest.mark.parametrize(
    ("name", "profile"),
    [("single-axis", {}), ("single-axis", {"step_hours": 96}), ("flood-pump", {}), ("crane", {"coverage": 0.2})],
)
def test_each_check_and_all_together(name, profile):
    data = json.loads(resources.example(name).path.read_text(encoding="utf-8"))
    data["profile"] |= profile
    expected = plain_rules.checks_of(data, plain_verdict)
    checks = engine.analyse(project_from_data(data)).to_dict()["checks"]
    assert {check["name"]: check["pfm_avg"] for check in checks} == near(expected, 1e-7)
    assert ("source_step" in expected) == ("step_hours" in profile)


@pytest.mark.parametrize("name", [name for name, figures in EXPECTED.items() if "checks" in figures])
def test_the_reference_checks(name):
    checks = engine.analyse(case(name)).checks
    assert {check.name: check.verdict.pfm_avg for check in checks} == near(EXPECTED[name]["checks"], 1e-7)


def test_the_reference_margins_and_their_words():
    analysis = engine.analyse(case("single-axis").replace(target_msil=1))
    data = analysis.to_dict()
    margins = {margin["component"] or margin["input"]: margin["factor"] for margin in data["margins"]}
    assert margins == near(EXPECTED["single-axis"]["margins_at_msil_1"], 1e-3)
    assert tightest_margins(analysis.assessment) == [
        "Missed if all failure rates are over 5.12 times those entered.",
        "Missed if the environment factor is over 23; it is 3, the default.",
        "Missed if 'Generic SIL 3 PLC CPU module' has a failure rate over 94000 FIT; it has 10010 FIT.",
    ]
    assert engine.analyse(case("single-axis")).margins == ()


@pytest.mark.parametrize(
    ("excess", "factor"),
    [
        (lambda s: s * s - 30, 30**0.5),
        (lambda s: max(-1e-6, s - 2.5), 2.5),  # the other method takes over
        (lambda s: math.inf if s > 7 else -1, 7),  # a method stops applying
        (lambda s: s - 10.1, None),
    ],
)
def test_a_margin_is_found_whatever_the_shape_of_the_figure(excess, factor):
    assert least_factor(excess, excess(1)) == (factor and near(factor, 1e-3))


def test_the_share_of_draws_of_one_part_is_that_of_its_lognormal_rate():
    """The figure is proportional to the rate, so the target is met while the rate is within its margin."""
    for project in (trap("two-missions"), one_stage(du=300)):
        found = assess(project.replace(planning={"draws": 10_000}))
        expected = NormalDist().cdf(math.log(found.verdict.margin) / math.log(3) * NormalDist().inv_cdf(0.95))
        assert found.share_of_draws_meeting == pytest.approx(expected, abs=0.015) and not found.is_firm


def names(project):
    return [check.name for check in engine.analyse(project).checks]


def test_a_recorded_score_is_trusted_only_as_far_as_it_goes():
    project = one_stage("1oo2", {"standby_days": 28}, {"beta": 0.005}, du=500)
    assert names(project) == ["beta", "together"]
    scored = edits.change_stage(project, "S", beta_score={"score": 120})
    assert (scored.stages[0].beta, names(scored)) == (0.005, [])
    lowered = edits.change_stage(scored, "S", beta=0.001)
    assert names(lowered) == ["beta", "together"] and "recorded score" in engine.analyse(lowered).warnings[-1]


def test_a_timeline_has_no_last_day_and_no_step():
    assert names(trap("two-missions").with_profile(step_hours=100, standby_days=1)) == []


def test_the_command_names_what_a_pass_rests_on(msil, tmp_path):
    project = edits.change_stage(edits.set_voting(trap("compare-cpu"), "CPU", "1oo2D"), "CPU", switchover=1)
    engine.save_project(project, path := tmp_path / "a.msil")
    status, text, _ = msil("analyse", path, "--check")
    assert status == 0 and "met, if the switch-over is better than 0.98" in " ".join(text.split()) and "1.23e-4" in text
    msil("export", path, "-o", tmp_path / "a.xlsx")
    summary = str(list(openpyxl.load_workbook(tmp_path / "a.xlsx")["Summary"].values))
    assert "met, if the switch-over" in summary and "1.23e-4 (MSIL 1), target missed" in summary


def test_an_untested_device_gets_no_coverage():
    analysis = engine.analyse(trap("untested-device"))
    assert f"{analysis.continuous.pfm_avg:.2e}" == "3.46e-04"
    assert "does not exercise BRK-A0" in " ".join(analysis.warnings)
    assert "already counts" in chain_coverage_remark(analysis.project)


def test_the_chance_of_losing_a_mission_is_the_riskiest_ones():
    analysis = engine.analyse(trap("two-missions"))
    assert analysis.missions[analysis.worst_mission].name == "Parade"
    assert "1 mission in 5,700" in chance_sentence(analysis) and "Deployment" in chance_sentence(analysis)


def test_the_figure_otherwise_is_that_of_all_checks_together():
    found = assess(case("single-axis").with_profile(test_interval_days=10, standby_days=7))
    assert found.conditions and len(found.checks) > 2
    assert outcome_sentence(found).endswith(f"up to {format_figure(found.checks[-1].verdict.pfm_avg)}.")


def test_a_timeline_says_that_its_calls_are_dated_and_tells_its_tests_in_runs():
    project = case("single-axis").with_profile(test_interval_days=28, storage_days=336, test_hours=0.5)
    project = project.replace(timeline=Timeline(phases=phases_of(project.profile)))
    assert "just before a test" in checks_table(assess(project)).note
    assert schedule_sentence(project) == (
        "Counting from new, test every 28 days from day 28 to day 336. Run the equipment for 0.5 h."
    )


def test_factors_kinder_than_the_method_knows_are_warned_of():
    project = one_stage(du=100)
    screened = edits.change_device(project, edits.Place(0, "S", 0, 0), quality_factor=0.1).with_profile(crew_factor=0.5)
    assert sum("flatters" in warning for warning in engine.analyse(screened).warnings) == 2
    assert not any("flatters" in warning for warning in engine.analyse(project).warnings)


def test_slow_stages_get_fewer_draws_but_never_under_a_hundred():
    def draws(stages, repair_hours):
        chain = project_from_data(random_chain(1, 0.01, stages, ["2oo3"]))
        return draws_with_a_verdict(chain.with_profile(repair_hours=repair_hours))

    assert [draws(10, None), draws(10, 8), draws(100, None), draws(100, 8)] == [1000, 50_000 // 260, 500, 100]
