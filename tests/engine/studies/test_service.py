"""The service record: the evidence, the check, taking its rates, and the fleet."""

import itertools
import json
import math
import random
from collections import Counter
from dataclasses import replace
from datetime import date

import pytest

import engine
from engine.editing import edits
from engine.editing.designs import save_design, take_over
from engine.editing.difference import changes_between
from engine.editing.service_edits import add_events, add_units, change_service, change_unit, delete_unit
from engine.model import InputError
from engine.model.service import Event
from engine.service.evidence import evidence_of
from engine.service.factors import service_factors, with_factors_kept
from engine.service.histories import tally_of
from engine.storage.project_file import project_bytes, project_from_data
from engine.studies.assessment import Depth, assess
from engine.studies.budgets import budget
from engine.studies.fleet import shortfalls
from engine.studies.improving.answer import improve
from engine.studies.planning import Plan
from engine.studies.review import review
from engine.studies.revisions import issue, standing
from engine.studies.service import experience_of, with_record_rates
from engine.wording.findings import sentences
from engine.wording.fleet import dispatch_table, fleet_headline, fleet_sentences, review_data
from engine.wording.service import record_headline, record_sentences
from tests import fleets
from tests.support import (
    EXPECTED,
    LARGER_VOTINGS,
    VOTINGS,
    case,
    case_data,
    case_path,
    hydraulic_chain,
    near,
    one_stage,
    with_backups,
)

DAY = date(2026, 12, 7)
REFERENCE = EXPECTED["pump-fleet"]["service_on_2026-12-07"]
FACTORS = {each["id"]: each["factor"] for each in REFERENCE["components"] if each["factor"] > 1}


def experience(project):
    return experience_of(engine.analyse(project), project.service)


def on_day(project, day=DAY):
    return review(assess(project, depth=Depth.VERDICT), day)


def checks(project):
    return {check.name: check.verdict.pfm_avg for check in assess(project, depth=Depth.CHECKS).checks}


def event(kind, days=0, unit="A", **more):
    return Event.checked({"date": fleets.on(days), "unit": unit, "kind": kind} | more)


def one_unit(weeks, *more, **fit):
    """One unit of one device, with weekly tests that see everything. A week exposes it for 168 h."""
    project = one_stage(profile={"coverage": 1, "storage_factor": 1, "test_interval_days": 7}, **fit)
    tests = [event("test", 7 * week) for week in range(1, weeks + 1)]
    return add_events(add_units(project, "A", fleets.START), [*tests, *more])


def test_the_pump_fleet(msil):
    found = json.loads(msil("service", case_path("pump-fleet"), "--on", DAY, "--json")[1])
    for name in ("components", "units"):
        for ours, theirs in zip(found[name], REFERENCE[name], strict=True):
            assert {key: ours[key] for key in theirs} == {
                k: near(v, 1e-7) if type(v) is float else v for k, v in theirs.items()
            }
    assert [found["fleet_shortfall"], found["trend"]] == near([REFERENCE["fleet_shortfall"], REFERENCE["trend"]], 1e-7)
    assert {check["name"]: check["pfm_avg"] for check in found["checks"]} == near(
        EXPECTED["pump-fleet"]["checks"], 1e-7
    )
    assert found["missions"]["needed_to_prove"] == 1204 and len(found["send"]) == 5


@pytest.mark.parametrize("seed", range(8))
def test_random_records_against_the_method_written_out(seed):
    data = hydraulic_chain(seed, [1, 30, 300][seed % 3], 3, (*VOTINGS, *LARGER_VOTINGS[:6]))
    data = fleets.with_random_record(with_backups(data, seed) if seed % 2 else data, seed)
    day = fleets.on(110)
    found, plain = (
        review_data(on_day(project_from_data(data), date.fromisoformat(day))),
        fleets.plain_evidence(data, day),
    )
    assert {each["id"] for each in found["components"]} == plain.keys()
    for each in found["components"]:
        assert {key: each[key] for key in plain[each["id"]]} == near(plain[each["id"]], 1e-8)
    assert found["trend"] == pytest.approx(fleets.plain_trend(data, day))
    for unit, each in zip(data["service"]["units"], found["units"], strict=True):
        life = project_from_data(data | {"timeline": {"phases": fleets.plain_life(data, unit, day)}})
        assert each["blocked_at_end"] == near(engine.analyse(life).missions[-1].result.blocked_at_end, 1e-8)
    whole = {key: each["factor"] for key, each in fleets.plain_evidence(data).items() if each["factor"] > 1}
    assert service_factors(project_from_data(data)) == near(whole, 1e-8)


def test_too_few_finish_against_every_combination():
    losses = [1e-9, 0.3, 2e-7, 0.01, 1e-12]
    for needed, sent in itertools.product(range(1, 7), range(6)):
        outcomes = (lost for lost in itertools.product((0, 1), repeat=sent) if sent - sum(lost) < needed)
        chance = sum(
            math.prod(p if is_lost else 1 - p for p, is_lost in zip(losses, lost, strict=False)) for lost in outcomes
        )
        assert shortfalls(losses, needed)[sent] == near(chance)


def simulated_faults(rng, rate_per_hour, found_share, units, years):
    """A device holds one fault at a time: until the next weekly test if that can find it, else until the overhaul."""
    found = 0
    for _ in range(units * years):
        now = rng.expovariate(rate_per_hour)
        while now < 52 * 168 and rng.random() < found_share:
            found += 1
            now = math.ceil(now / 168) * 168 + rng.expovariate(rate_per_hour)
    return found


@pytest.mark.parametrize(("true_factor", "units"), [(1, 2), (1, 20), (1, 100), (4, 100), (0.3, 100)])
def test_simulated_fleets(true_factor, units):
    """The factor finds the true rate, and a sound part is seldom called worse."""
    rng, project = random.Random(units), one_unit(52 * 4, du=8000).with_profile(coverage=0.9)
    one = tally_of(project.service, project.profile)
    use, found = type(one.use)(*(units * each for each in one.use)), []
    for _ in range(400):
        faults = Counter({"D0": simulated_faults(rng, true_factor * 8000e-9, 0.9, units, 4)})
        found += evidence_of(project, replace(one, use=use, faults=faults))
    alarms = sum(each.is_worse for each in found) / len(found)
    assert alarms > 0.99 if true_factor > 1 else alarms <= 0.05
    if units == 100:
        assert sum(each.factor for each in found) / len(found) == near(true_factor, 0.08)
        assert sum(each.interval[0] < true_factor < each.interval[1] for each in found) > 0.85 * len(found)


def test_silence_counts_only_as_far_as_the_tests_see():
    project = one_unit(1000, du=50_000)
    (seeing,), (blind,) = (experience(each).evidence for each in (project, project.with_profile(coverage=0)))
    assert (seeing.expected, seeing.judgement, seeing.factor_to_take) == (near(8.4), "better", 0.5)
    assert (blind.unseen, blind.factor, blind.judgement) == (near(8.4), 1, "too short")
    assert experience(one_unit(300, du=50_000)).evidence[0].factor_to_take == 1  # 2.5 expected
    lowered = with_record_rates(experience(project), DAY)
    assert lowered.components[0].fit.du == 25_000 and "were lowered" in " ".join(engine.analyse(lowered).warnings)


def test_what_the_record_says_in_words():
    late = [event("fault", 690 + day) for day in range(4)]
    lost = [event("mission", day, lost=True) for day in (3, 10)]
    assert "too short" in record_headline(experience(one_unit(5, du=100)))
    assert record_headline(found := experience(one_unit(100, *late, du=100))) == (
        "There are more faults than the claimed rates predict. Faults are getting more frequent."
    )
    assert "4 faults with no device" in " ".join(record_sentences(found))
    assert "2 of 2 missions" in " ".join(engine.analyse(one_unit(5, *lost, du=100)).to_dict()["warnings"])
    assert record_headline(experience(one_unit(1000, du=50_000))).state == "met"
    assert record_headline(experience(one_unit(1000, event("fault"), du=50_000))).state == "conditional"


def test_taking_the_rates_counts_no_fault_twice():
    project = case("pump-fleet")
    taken = with_record_rates(experience(project), DAY)
    pump = taken.components_by_id()["pump"]
    assert pump.fit.du == near(4000 * 3.5184175095) and math.log1p(-pump.start_failure) == near(
        math.log1p(-0.000588) * 3.5184175095
    )
    assert [each.expected for each in experience(taken).evidence] == near(
        [e["expected"] for e in REFERENCE["components"]], 1e-7
    )
    assert with_record_rates(experience(taken), DAY) == taken and "service_record" not in checks(taken)
    assert pump.has_figures_of(project.components_by_id()["pump"])  # so the library offers no old rates back
    more = [Event.checked({"date": "2026-12-02", "unit": "Unit 1", "kind": "fault", "device": "P-A"})] * 4
    assert checks(add_events(taken, more))["service_record"] > checks(add_events(project, more))["service_record"]
    assert service_factors(add_events(taken, more))["pump"] * 3.5184175095 == near(
        service_factors(add_events(project, more))["pump"]
    )
    retyped = edits.change_component(taken, "pump", start_failure=1e-3).components_by_id()["pump"].as_claimed()
    assert (retyped.fit.du, retyped.start_failure) == (4000, 1e-3)
    assert edits.change_component(taken, "pump", fit={"du": 1}).components_by_id()["pump"].factor_taken == 1


def test_the_sil_check_says_that_it_does_not_use_the_record():
    assert "'Motor pump' failed more often" in " ".join(engine.sil_check(case("pump-fleet")).warnings)


def test_a_fault_whose_device_is_gone_is_kept_and_named():
    renamed = edits.change_device(case("pump-fleet"), edits.Place(0, "ARM", 0, 2), tag="RAM")
    assert experience(renamed).stray == {"CYL": 1} and "cylinder" not in service_factors(renamed)
    assert "1 fault on CYL" in " ".join(sentences(assess(renamed, depth=Depth.CHECKS).warnings))


def with_another_cylinder():
    data = case_data("pump-fleet")
    data["components"][3] |= {"alternatives": ["other"], "cost": 10}
    data["components"].append({"id": "other", "name": "Other cylinder", "fit": {"dd": 71, "du": 12}, "cost": 11})
    for stage in data["stages"]:
        stage["allowed_votings"] = []
    data["profile"]["mission_hours"] = 24
    data["service"]["events"] = [e for e in data["service"]["events"] if e.get("device", "CYL") == "CYL"]
    return project_from_data(data)


def test_the_search_keeps_the_factors_of_the_design_that_served(tmp_path):
    project = with_another_cylinder()
    best = improve(project, under_checks=True).best
    assert [change.new for change in best.changes] == ["Other cylinder"]
    engine.save_project(applied := take_over(project, best.project, "Before"), tmp_path / "a.msil")
    reopened = assess(engine.load_project(tmp_path / "a.msil"), depth=Depth.CHECKS)
    assert not reopened.conditions and "of an earlier design" in " ".join(sentences(reopened.warnings))
    clean, fault = ({"date": "2026-12-08", "unit": "Unit 1", "kind": "test"}, {"kind": "fault", "device": "V1"})
    assert service_factors(add_events(applied, [Event.checked(clean)])) == service_factors(project)
    assert {"valve", "other"} == service_factors(add_events(applied, [Event.checked(clean | fault)])).keys()
    flattered = edits.change_component(with_factors_kept(project), "cylinder", fit={"du": 1})
    assert service_factors(flattered)["cylinder"] > 1000


def test_a_plan_and_a_budget_keep_them_too():
    project = case("pump-fleet")
    assert service_factors(Plan({"coverage": 1.0}, 0, 0).applied_to(project)) == near(FACTORS, 1e-7)
    assert Plan({"test_interval_days": 14.0}, 0, 0).applied_to(project).service == project.service
    assert service_factors(budget(project, under_checks=True).at_the_limit.project) == near(FACTORS, 1e-7)


def test_an_issued_report_stays_until_the_record_moves_its_check():
    signed = issue(assess(one_stage(du=100), depth=Depth.CHECKS), "A")
    served = add_events(add_units(signed, "A", fleets.START), [event("test", 7)])
    assert standing(served).is_issued and engine.fingerprint(served) == engine.fingerprint(signed)
    faulty = add_events(served, [event("fault", 7, device="D0")])
    assert not standing(faulty).is_issued and engine.fingerprint(faulty) != engine.fingerprint(signed)
    again = issue(assess(faulty, depth=Depth.CHECKS), "B")
    kept = again.designs[-1].project
    assert standing(again).is_issued and not kept.service.events and checks(kept) == checks(faulty)
    assert [change.path for change in changes_between(served, faulty)] == [("service",)]


def test_no_event_is_lost_to_an_earlier_design_or_a_colleagues_copy():
    saved = save_design(one_unit(3, du=100), "First")
    ours, theirs = (add_events(saved, [event("test", days)]) for days in (40, 50))
    assert take_over(ours, saved.designs[0].project, "Before").service == ours.service
    assert take_over(ours, theirs, "Before").service.events == (*ours.service.events, event("test", 50))


def test_readiness_due_dates_and_replacements():
    project = edits.change_component(one_unit(2, event("overhaul", 20), du=100), "c", useful_life_years=1)
    project = change_service(add_units(project, "Later", date(2030, 1, 1)), needed=2)
    fleet = (found := on_day(project, date(2025, 6, 1))).fleet
    first, later = fleet.units
    assert (first.ready, first.due, first.overdue, later.ready) == (True, date(2024, 1, 28), True, False)
    assert first.replacements[0][1:] == (date(2026, 1, 20), date(2025, 1, 20))
    assert fleet.shortfall == 1 and fleet_headline(found) == "1 of 2 units is ready, but 2 must finish."
    assert "past the useful life" in " ".join(fleet_sentences(found))


def test_a_retired_unit_leaves_the_fleet_and_its_faults_stay():
    project = case("pump-fleet")
    for index, unit in enumerate(project.service.units):
        project = change_unit(project, index, unit.name, unit.since, DAY)
        assert len(review_data(on_day(project))["units"]) == 5 - index
    assert service_factors(project) == near(FACTORS, 1e-7) and len(on_day(project, date(2026, 12, 6)).fleet.units) == 6


def test_advice_is_not_green_against_the_record_and_names_the_units_of_its_figures():
    sound = one_unit(3, du=100)
    assert fleet_headline(on_day(sound, date(2024, 1, 25))).state == "met"
    for doubt in (event("fault", 21), event("mission", 22, lost=True)):
        assert fleet_headline(on_day(add_events(sound, [doubt]), date(2024, 1, 25))).state == "conditional"
    found = on_day(change_service(case("pump-fleet"), needed=1))
    assert "least that the faults allow" in " ".join(record_sentences(found.experience))
    chances = {unit["name"]: unit["blocked_at_end"] for unit in REFERENCE["units"]}
    first, second = (row[1] for row in dispatch_table(found.fleet).rows[:2])
    assert [first, second] == near([chances["Unit 6"], chances["Unit 6"] * chances["Unit 4"]], 1e-7)


def test_without_its_record_a_project_is_as_before():
    project = case("flood-pump")
    served = add_events(add_units(project, "Pump 08", fleets.START, 3), [event("test", 1, "Pump 10")])
    assert [unit.name for unit in served.service.units] == ["Pump 08", "Pump 09", "Pump 10"] and served.version == 3
    assert change_unit(served, 2, "B", fleets.START).service.events[0].unit == "B"
    assert project_bytes(delete_unit(delete_unit(delete_unit(served, 0), 0), 0)) == project_bytes(project)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"unit": "Unit 9"}, r"events\[0\].unit: there is no unit named 'Unit 9'"),
        ({"date": "2025-07-01"}, "before the first day of 'Unit 1'"),
        ({"date": "2026-02-30"}, "no such day"),
        ({"date": 20260101}, "a date such as"),
        ({"device": "CYL"}, "applies to a fault"),
        ({"hours": -1}, "at least 0"),
    ],
)
def test_a_bad_event_is_refused_by_its_place(change, words):
    data = case_data("pump-fleet")
    data["service"]["events"][0] |= change
    with pytest.raises(InputError, match=words):
        project_from_data(data)
