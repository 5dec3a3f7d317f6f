"""The search for a design, against trying them all with the plain rules written out here."""

import itertools
import json
import math
import operator
import random

import pytest

import engine
import resources
from engine.model.classes import msil_of
from engine.storage.project_file import project_from_data
from engine.studies.assessment import Depth, assess
from engine.studies.costs import cost_of
from engine.studies.improving import search
from engine.studies.improving.answer import improve
from engine.studies.improving.choices import options_of
from engine.studies.sil import sil_check
from engine.wording.improving import improvement_data
from tests.benchmarks import baselines
from tests.plain_rules import any_project, devices_of, least_beta
from tests.support import VOTINGS, case, case_path, channels_of, like_channels, near, one_stage

SWITCHING = ("1oo2D", "standby", "2of3", "2of4")


def small_problem(seed):
    """From 100 on, with backups and a spare unit to gain."""
    rng, backups = random.Random(seed), seed > 100
    votings = ["1oo1", "1oo1", "2of3"] if backups else ["1oo1", "1oo1", "1oo2D", "2oo3", "standby"]
    data = any_project(seed, 4 if backups else 2, votings, backups=backups)
    if backups:
        data["functions"] = [function | {"included": True} for function in data["functions"][:-1]]
        data["stages"] = baselines.counted_stages(data)
    data["profile"] |= {"repair_hours": None}
    for part in data["components"]:
        part |= {"cost": rng.uniform(2, 900), "useful_life_years": rng.choice([None, 0.45])}
    good = {"id": "good", "name": "Good", "fit": {"sd": 1, "du": rng.choice([0.1, 9])}, "cost": rng.uniform(50, 2000)}
    good |= {"start_failure": 1e-7, "useful_life_years": rng.choice([0.3, 20])}
    data["components"].append(good | rng.choice([{}, {"environments": {"fixed": 10, "dormant": 2, "mobile": 30}}]))
    for stage in data["stages"]:
        stage["allowed_votings"] = rng.sample(list(VOTINGS), 1 if backups else 2)
        if stage["voting"] == "2of3":
            stage |= {"channels": like_channels(stage["channels"][0], 3), "allowed_votings": ["2of4"]}
    first = data["stages"][0]["channels"][0][0]["component"]
    next(c for c in data["components"] if c["id"] == first)["alternatives"] = ["good"]
    data["planning"] |= {"test_costs": [{"coverage": 1, "cost": rng.uniform(0, 40)}], "intervals": [14]}
    data["planning"] |= {"changeover_cost": rng.choice([0, 300]), "keep_sil": seed % 5 > 0}
    return data


def replaced(device, part, profile):
    if device["component"] == part["id"]:
        return device
    new = device | {"component": part["id"], "quality_factor": max(device.get("quality_factor", 1), 1)}
    for name, place in (("storage_factor", "dormant"), ("environment_factor", "mobile")):
        if name in device:
            rates = part.get("environments")
            new[name] = rates[place] / rates["fixed"] if rates else max(device[name], profile[name])
    return new


def stage_options(stage, components, profile):
    used = list({d["component"]: 0 for channel in stage["channels"] for d in channel})
    for voting in {stage["voting"], *stage["allowed_votings"]}:
        for chosen in itertools.product(*([key, *components[key].get("alternatives", [])] for key in used)):
            channels = (stage["channels"] + stage["channels"][:1] * 2)[: channels_of(voting)]
            parts = {key: components[new] for key, new in zip(used, chosen, strict=True)}
            option = stage | {"voting": voting}
            option["channels"] = [
                [replaced(d, parts[d["component"]], profile) | {"tag": f"{d['tag']}/{c}"} for d in channel]
                for c, channel in enumerate(channels)
            ]
            if voting != stage["voting"]:
                option["beta"] = 0 if voting == "1oo1" else 0.02 if stage["voting"] == "1oo1" else stage["beta"]
                option["switchover"] = min(0.98, stage.get("switchover", 1)) if voting in SWITCHING else 1
            if (voting != stage["voting"] or list(chosen) != used) and option.pop("beta_score", None):
                option["beta"] = 0 if voting == "1oo1" else max(option["beta"], least_beta(option))
            yield option


def every_design(data):
    """Each with its cost."""
    components, profile = {c["id"]: c for c in data["components"]}, data["profile"]
    plans = [(profile, 0, 4 * 902 + 620)]
    if "timeline" not in data:
        price, ratio = data["planning"]["test_costs"][0], profile["standby_days"] / profile["test_interval_days"]
        plans = [
            (
                profile | {"coverage": price["coverage"], "test_interval_days": days, "standby_days": days * ratio},
                (tests := math.ceil(profile["storage_days"] / days)) * price["cost"],
                24 * days * (tests + ratio) + profile["mission_hours"],
            )
            for days in (14, profile["test_interval_days"])
        ]
    options = (list(stage_options(stage, components, profile)) for stage in data["stages"])
    for (plan, cost, hours), *stages in itertools.product(plans, *options):
        design = data | {"profile": plan, "stages": stages}
        for device in devices_of(design):
            part = components[device["component"]]
            cost += (
                device.get("quantity", 1) * part["cost"] * math.ceil(hours / 8760 / (part["useful_life_years"] or 99))
            )
        yield cost + data["planning"]["changeover_cost"] * sum(stage["voting"] in SWITCHING for stage in stages), design


def levels(data):
    return [sil for f in sil_check(project_from_data(data)).functions for sil in (f.sil_low_demand, f.sil_high_demand)]


@pytest.mark.parametrize(
    "seed", [1, 2, 5, 7, 8, 9, 101, 104, *(pytest.param(n, marks=pytest.mark.slow) for n in (3, 4, 6, 103, 105, 106))]
)
def test_the_answer_is_the_true_least_cost(seed, monkeypatch):
    data, under_checks = small_problem(seed), seed % 2 == 0 or seed == 7
    every, today = list(every_design(data)), levels(data)
    safe = [
        (cost, project_from_data(design))
        for cost, design in every
        if not data["planning"]["keep_sil"] or all(map(operator.ge, levels(design), today))
    ]
    depth = Depth.CHECKS if under_checks else Depth.VERDICT
    assessed = [(cost, assess(design, depth=depth)) for cost, design in safe]
    designs = [(cost, min(v.msil for v in (a.verdict, *(c.verdict for c in a.checks)))) for cost, a in assessed]
    reached = max(msil for _, msil in designs)
    for target in {max(reached, 1), min(reached + 1, 4)}:
        least = min((cost for cost, msil in designs if msil >= target), default=None)
        found = improve(project_from_data(data | {"target_msil": target}), under_checks)
        assert found.proven and found.designs == len(every)
        assert (found.best and found.best.cost) == (least and near(least))
        if not found.best and reached > msil_of(found.today.judged):
            assert found.nearest.cost == near(min(cost for cost, msil in designs if msil == reached))
        elif not found.best:
            assert not found.nearest or found.nearest.judged < found.today.judged
        assert all(a.cost < b.cost and a.judged > b.judged for a, b in itertools.pairwise(found.front))
        for design in (*found.front, *found.singles):
            assert design.cost == near(cost_of(design.project))
            assert not data["planning"]["keep_sil"] or not any(change.falls for change in design.sil)
    monkeypatch.setattr(search, "ALWAYS_PROVEN", 0)  # as for a problem too large to try everything
    found = improve(project_from_data(data | {"target_msil": max(reached, 1)}), under_checks)
    assert not reached or found.best.cost == near(min(cost for cost, msil in designs if msil == reached))


def test_like_stages_share_what_a_functions_sil_can_spare():
    """Each function can afford one cheap part, so the two stages that they do not share get it."""
    project = one_stage(su=100, du=1)
    dear = project.components[0].replace(cost=100, device_type="A", alternatives=["cheap"])
    cheap = dear.replace(id="cheap", name="Cheap", cost=10, fit={"su": 150, "du": 6}, alternatives=[])
    stages = [
        project.stages[0].replace(id=key, allowed_votings=[], channels=[[{"tag": key, "component": "c"}]])
        for key in "ABC"
    ]
    functions = [{"name": "AB", "stages": ["A", "B"]}, {"name": "BC", "stages": ["B", "C"]}]
    project = project.replace(components=[dear, cheap], stages=stages, functions=functions, target_msil=1)
    project = project.replace(sil={"proof_test_hours": 200_000})  # SIL 3 allows a λDU of 10 FIT
    found = improve(project)
    assert found.proven and [change.name for change in found.best.changes] == ["A", "C"]


def test_the_priced_crane(msil, tmp_path):
    status, text, _ = msil("improve", case_path("priced-crane"), "--json", "-o", tmp_path / "best.msil")
    found = json.loads(text)
    assert (status, found["today"]["cost"], found["best"]["cost"], found["best"]["msil"]) == (0, 40_850, 61_280, 1)
    missed = {check["name"] for check in found["best"]["checks"] if not check["meets_target"]}
    assert missed >= {"switchover", "beta"} and f"{found['designs']:.1e}" == "1.5e+11"
    assert engine.analyse(engine.load_project(tmp_path / "best.msil")).verdict.pfm_avg == near(found["best"]["pfm_avg"])
    assert "'Solenoid valve', with 48 %" in found["note"]


def test_with_no_set_up_only_safe_rules_are_tried():
    def tried(project):
        return {option.voting for option, _ in options_of(project)[0]}

    assert tried(one_stage("1oo2", dd=90, du=10)) == {"1oo2", "1oo2D", "2oo3", "1oo3"}
    assert tried(one_stage("1oo2", dd=50, du=50)) == {"1oo2", "2oo3", "1oo3"}
    assert tried(one_stage("1oo1", stage={"role": "supply"}, du=5)) == {"1oo1", "1oo2", "1oo3", "standby"}
    assert tried(one_stage("1oo1", stage={"locked": True}, du=5)) == {"1oo1"}


def test_where_nothing_will_do_the_limit_is_named_and_nothing_is_written(msil, tmp_path):
    status, text, error = msil("improve", resources.example("three-missions").path, "-o", tmp_path / "best.msil")
    assert status == 0 and "not written" in error and not list(tmp_path.iterdir())
    assert "The best class in reach is MSIL 1" in " ".join(text.split()) and "stage CPU" in " ".join(text.split())
    assert msil("improve", case_path("published-case"))[0] == 2


def test_the_search_can_be_cancelled():
    def stop(share):
        if share > 0.2:
            raise engine.Cancelled

    with pytest.raises(engine.Cancelled):
        improve(case("priced-crane"), progress=stop)


def test_a_design_that_meets_its_target_with_unpriced_tests_is_said_to(msil, tmp_path):
    project = one_stage("1oo1", {"coverage": 1}, stage={"locked": True}, du=300)
    project = project.replace(target_msil=2, planning={"test_costs": [{"coverage": 0, "cost": 5}]})
    found = improve(project)
    assert found.today.verdict.meets_target and not (found.best or found.nearest)
    note = improvement_data(found)["note"]
    assert note.startswith("Today's design meets MSIL 2") and "coverage, 1, has no price" in note
    engine.save_project(project, tmp_path / "a.msil")
    assert "the same as today. The target is met" in " ".join(msil("improve", tmp_path / "a.msil")[1].split())


def test_the_answer_says_what_was_taken_as_free_and_lists_all_that_changes():
    project = case("flood-pump")
    found = improvement_data(improve(project))
    assert "change-over hardware of 1oo2D stages and of spare units was taken as free" in found["note"]
    places = {change["place"] for change in found["front"][-1]["changes"]}
    assert {"stages[ARM].voting", "stages[ARM].beta", "stages[ARM].switchover"} <= places
    assert [function["name"] for function in found["best"]["sil"]] == [function.name for function in project.functions]
    priced = improvement_data(improve(project.replace(planning={"changeover_cost": 40})))
    assert "as free" not in priced["note"] and priced["today"]["cost"] == found["today"]["cost"] + 2 * 40
