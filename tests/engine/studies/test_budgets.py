"""Budgets, the parts that would do, and offers. Limits are checked by scaling the project's plain data."""

import copy
import json
import math

import pytest

import engine
from engine.editing import edits
from engine.editing.edits import Place
from engine.editing.merging import with_components
from engine.editing.purchasing import with_offers_as_alternatives
from engine.model import Component, Machinery
from engine.storage.project_file import project_from_data
from engine.studies.assessment import Depth, assess
from engine.studies.budgets import budget, usually_to_buy
from engine.studies.improving.answer import improve
from engine.studies.improving.requirements import with_requirements
from engine.studies.offers import judge_offers
from engine.wording.assessment import headline, outcome
from engine.wording.budgets import budget_table
from engine.wording.improving import answer_sentence
from engine.wording.offers import offer_doubts, offers_headline, offers_table
from tests.support import (
    EXPECTED,
    case,
    case_data,
    case_path,
    hydraulic_chain,
    near,
    one_stage,
    single_parts,
    with_backups,
)

BUDGETS = EXPECTED["flood-pump"]["budgets"]


def scaled(data, keys, factor):
    data = copy.deepcopy(data)
    for part in (part for part in data["components"] if part["id"] in keys):
        part["fit"] = {kind: rate * factor for kind, rate in part["fit"].items()}
        part["start_failure"] = 1 - (1 - part.get("start_failure", 0)) ** factor
    return project_from_data(data)


@pytest.mark.parametrize("parts", BUDGETS)
def test_the_flood_pumps_budgets(parts, msil):
    flags = [f"--part={key}" for key in parts.split(", ")]
    status, text, _ = msil("budget", case_path("flood-pump"), *flags, "--json")
    data, factor = json.loads(text), BUDGETS[parts]
    assert status == 0 and data["factor"] == (factor and near(factor, 1e-3))
    assert [part["id"] for part in data["parts"]] == parts.split(", ")
    if factor:
        own = case("flood-pump").components_by_id()[data["parts"][0]["id"]]
        assert data["parts"][0]["fit"]["du"] == near(own.fit.du * factor, 1e-3)
        assert data["parts"][0]["start_failure"] == near(1 - (1 - own.start_failure) ** factor, 1e-3)
    else:
        assert [part["id"] for part in data["instead"]["parts"]] == ["valve"]


@pytest.mark.parametrize("seed", range(6))
def test_a_budget_is_met_and_a_thousandth_more_is_not(seed):
    data = hydraulic_chain(seed, 0.3 * 4 ** (seed % 3), 3)
    data = (with_backups(data, seed) if seed % 2 else data) | {"target_msil": 1, "planning": {"keep_sil": False}}
    data |= {"version": 3, "verdict_method": "continuous" if seed % 2 else "worse"}
    keys, under_checks = [part["id"] for part in data["components"]], seed > 3

    def figure(factor):
        found = assess(scaled(data, keys, factor), depth=Depth.CHECKS if under_checks else Depth.VERDICT)
        return found.figure_under_checks if under_checks else found.verdict.pfm_avg

    factor = budget(project_from_data(data), keys, under_checks).factor
    assert figure(factor) < 1e-3 <= figure(factor * 1.001)


def test_a_budget_stops_where_a_sil_would_fall():
    project = one_stage(profile={"storage_days": 28, "environment_factor": 1}, du=100).replace(target_msil=1)
    project = edits.change_component(project, "c", device_type="A", fit={"du": 100, "su": 200})
    found = budget(project)  # SIL 2, whose bound in high demand is a PFH of 1,000 FIT
    assert (found.factor, found.limited_by) == (near(10, 1e-3), "sil") and found.factor < 10
    assert budget(edits.change_planning(project, keep_sil=False)).factor > 11
    assert budget(edits.change_component(project, "c", fit={"du": 1e-4})).factor == 1000


def test_with_no_budget_the_fewest_largest_contributors_are_named():
    rates = {"a": 90_000, "b": 60_000, "c": 30_000, "d": 10}
    project = project_from_data(single_parts([{"name": "F", "stages": list(rates)}], rates) | {"target_msil": 1})
    found = budget(project, ["d"])
    assert found.factor is None and [part.id for part in found.instead.parts] == ["a", "b", "c"]


def test_limits_are_rounded_to_the_safe_side():
    found = budget(case("flood-pump"), ["valve"])
    *_, du, total, mttfd, start = budget_table(found).rows[0]
    assert (du, total, start) == (645, 1290, 1.69e-5)  # of 645.19, 1290.4 and 1.6956e-5
    assert mttfd == math.ceil(1e9 / 8760 / 645.19) == 177


def test_bad_input_to_the_command(msil, tmp_path):
    status, _, error = msil("budget", case_path("flood-pump"), "--part", "valv")
    assert status == 2 and "--part valv: there is no component with this id. Try valve" in error
    assert "aggregate" in msil("budget", case_path("published-case"))[2]
    status, _, error = msil("budget", case_path("flood-pump"), "--part", "pressure", "-o", tmp_path / "a.xlsx")
    assert status == 0 and "was not written" in error and not list(tmp_path.glob("*.xlsx"))


@pytest.mark.parametrize("under_checks", [False, True])
def test_the_part_that_would_do_lets_the_search_meet_the_target(under_checks):
    data = case_data("flood-pump")
    project = scaled(data, ["valve"], 6)
    project = project.replace(stages=[stage.replace(allowed_votings=[]) for stage in project.stages])
    found = improve(project := project.replace(planning={"draws": 20}), under_checks)
    assert found.best is None and "'HV-6 directional valve'" in answer_sentence(found).partition("would meet it")[2]
    best = improve(with_requirements(project, found.need), under_checks).best
    assert best.assessment.state == "conditional" and "not on data" in headline(best.assessment)
    assert best.assessment.data_shares["requirement"] > 0 and usually_to_buy(best.project)[0].endswith("as-required")


def test_a_requirement_gains_nothing_but_lower_rates():
    figures = Machinery(pfh=2e-6, mtbf_years=2, sil=1)
    project = edits.change_component(one_stage(), "c", machinery=figures, fit=figures.rates(), cost=40)
    project = edits.change_stage(project, "S", allowed_votings=[]).replace(planning={"draws": 20})
    need = improve(project).need
    twice = with_requirements(with_requirements(project, need), need)
    (required,) = twice.components[1:]
    assert required.follows_its_machinery and not required.has_sff and required.cost == 40
    assert required.fit.total == near(need.factor * figures.total_fit)
    assert improve(edits.change_stage(project, "S", locked=True)).need is None


def test_a_missed_target_says_that_it_rests_on_a_requirement_too():
    found = assess(edits.change_component(case("flood-pump"), "pump", rates_from="requirement"), depth=Depth.VERDICT)
    assert outcome(found) == "missed, even on a requirement in place of data"


def test_a_new_part_loses_the_old_ones_kind_factor_and_both_studies_say_so():
    project = edits.change_device(one_stage(su=500, du=500), Place(0, "S", 0, 0), storage_factor=0.01)
    project = project.replace(target_msil=1, verdict_method="continuous")
    found = budget(edits.change_planning(project, keep_sil=False))
    at_the_limit = with_components(project, [offer("new", "Component", found.limits[0].fit.du)])
    row = judge_offers(at_the_limit).rows[1]
    assert (
        row.alone.verdict.pfm_avg == near(found.figure_if_new) and "own factors" in offer_doubts(at_the_limit, row)[0]
    )


def offer(name, part, fit, **fields):
    return Component.checked({"id": name, "name": name, "offered_for": part, "fit": {"su": fit, "du": fit}} | fields)


def test_an_offer_gains_nothing_by_stating_no_failure_to_start():
    own = case("flood-pump")
    project = with_components(own, [offer("quiet", "Motor pump", 4000), offer("lost", "Gone", 1)])
    found = judge_offers(project)
    assert found.rows[1].alone.verdict.pfm_avg == near(engine.analyse(own).verdict.pfm_avg)
    assert (
        "no failure to start" in offer_doubts(project, found.rows[1])[0]
        and "'lost' (for 'Gone')" in offers_table(found).note
    )
    components = with_offers_as_alternatives(project).components_by_id()
    assert components["pump"].alternatives == ("quiet",)
    assert components["quiet"].start_failure == components["pump"].start_failure


def test_offers_for_two_parts_are_also_judged_together():
    offers = [
        offer("pump B", "Motor pump", 3400, start_failure=5e-4),
        offer("valve B", "HV-6 directional valve", 670, start_failure=2e-5),
    ]
    found = judge_offers(with_components(case("flood-pump"), offers))
    judged = [(row.alone.verdict.meets_target, row.together.verdict.meets_target) for row in found.rows]
    assert judged == [(False, False), (False, True)] * 2
    assert offers_headline(found) == "2 of 2 offers reach the target, with the best offers for the other parts."


def test_an_offer_that_lowers_a_sil_does_not_pass():
    project = edits.change_component(one_stage(su=90, du=10), "c", device_type="A").replace(target_msil=1)
    found = judge_offers(with_components(project, [offer("unsafe", "Component", 10)]))
    assert offers_table(found).rows[1][-1] == "met, and a SIL falls"
    assert offers_headline(found) == "The offer does not pass."
