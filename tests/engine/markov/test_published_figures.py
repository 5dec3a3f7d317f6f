"""The figures that the sources print, and the reference cases."""

import csv

import pytest

import engine
from engine.studies.markov_view import markov_view
from engine.studies.sweep import by_mission_length, interval_by_crew
from engine.wording.planning import sweep_table
from engine.wording.verdict import chance_sentence
from tests.support import EXPECTED, FIXTURES, case, example, near


def printed(number):
    with (FIXTURES / "data" / f"published_table_{number}.csv").open() as stream:
        return [{name: float(text) for name, text in row.items()} for row in csv.DictReader(stream)]


@pytest.mark.parametrize("name", EXPECTED)
def test_reference_cases(name):
    result = engine.analyse(case(name)).to_dict()
    for method in ("published", "continuous"):
        assert result[method] == near(EXPECTED[name][method], 1e-7)


@pytest.mark.parametrize("name", ["published-case", "single-axis", "crane"])
def test_the_shipped_examples_are_the_reference_cases(name):
    project = example(name)
    assert engine.analyse(project).to_dict()["continuous"] == near(EXPECTED[name]["continuous"], 1e-7)
    assert engine.analyse(project).to_dict()["published"] == near(EXPECTED[name]["published"], 1e-7)
    assert project.notes


def test_table_16():
    table = sweep_table(interval_by_crew(case("published-case"), "published"))
    for row, source in zip(table.rows, printed(16), strict=True):
        assert row[:2] == near([source["test_interval_days"], source["standby_days"]])
        assert float(row[2].split()[-1]) == source["crew_factor"]
        assert row[3:5] == near([source["standby_avg"], source["mission_avg"]], 1e-5)


def test_table_17():
    table = sweep_table(by_mission_length(case("published-case"), "published"))
    for row, source in zip(table.rows, printed(17), strict=True):
        assert (row[0], row[3]) == near((source["mission_hours"], source["pfm_avg"]), 1e-5)


def test_mean_time_to_a_stop():
    assert markov_view(case("published-case")).mean_hours_to_stop == near(1_406_250)


@pytest.mark.parametrize(("step", "figure"), [(48, 1.93e-4), (24, 3.56e-4), (1, 7.84e-3)])
def test_the_published_figure_depends_on_its_step(step, figure):
    result = engine.analyse(case("published-case").with_profile(step_hours=step)).published
    assert float(f"{result.pfm_avg:.2e}") == figure


def test_the_storage_factor_all_but_cancels():
    usual, worse = (engine.analyse(case("published-case").with_profile(storage_factor=f)).published for f in (0.1, 1))
    assert 0.005 < abs(worse.pfm_avg / usual.pfm_avg - 1) < 0.02


def test_the_sources_result_is_msil_1_and_one_mission_in_5900():
    analysis = engine.analyse(case("published-case"))
    assert analysis.published.msil == 1
    assert "1 mission in 5,900" in chance_sentence(analysis)
