"""A program that was written against any release still runs. tests/public_surface.py says how to pin a release."""

import dataclasses
import functools
import json
import re

import pytest

import engine
from tests import public_surface
from tests.support import EXPECTED, FIXTURES, case, near

RELEASES = {path.stem: path.read_text(encoding="utf-8").splitlines() for path in (FIXTURES / "released").glob("*.txt")}
facts_of_today = functools.cache(public_surface.facts)


def needed_arguments(facts):
    pairs = (fact.split(" needs ") for fact in facts if " needs " in fact)
    return {name: set(json.loads(needed)) for name, needed in pairs}


@pytest.mark.parametrize("release", sorted(RELEASES))
def test_names_arguments_flags_and_json_fields_stay(release):
    """`Analysis` takes two orders of arguments, which no signature can show, so the next test calls it."""
    then, now = [fact for fact in RELEASES[release] if not fact.startswith("engine.Analysis()")], facts_of_today()
    assert len(then) > 1000 and {fact for fact in then if " needs " not in fact} - set(now) == set()
    needed_now = needed_arguments(now)
    assert {name for name, needed in needed_arguments(then).items() if needed_now[name] - needed} == set()


@pytest.mark.parametrize("release", ["1.0.0", "1.1.0"])
def test_an_analysis_is_made_with_the_arguments_of_each_release(release):
    """Later ones take the arguments of either, and so have no signature of their own."""
    places = (re.fullmatch(r"engine\.Analysis\(\) takes (\w+) at (\d+)", fact) for fact in RELEASES[release])
    names = [name for _, name in sorted((int(found[2]), found[1]) for found in places if found)]
    analysis = engine.analyse(case("stage-1oo2D"))
    given = {name: getattr(analysis, name) for name in names}
    needed = {name: given[name] for name in needed_arguments(RELEASES[release])["engine.Analysis()"]}
    assert len(given) >= 8
    for made in (engine.Analysis(*given.values()), engine.Analysis(**given)):
        assert {name: getattr(made, name) for name in names} == given and made.to_dict() == analysis.to_dict()
    assert engine.Analysis(**needed).verdict == analysis.verdict
    with pytest.raises(TypeError, match="verdict"):
        engine.Analysis(analysis.project)


def test_asdict_and_replace_keep_the_words_of_a_result():
    analysis, check = engine.analyse(case("single-axis")), engine.sil_check(case("flood-pump"))
    plain = dataclasses.asdict(analysis)
    assert plain["warnings"] == analysis.warnings != () and plain["published_reason"] == ""
    assert plain["continuous"]["mission_avg"] == near(EXPECTED["single-axis"]["continuous"]["mission_avg"], 1e-7)
    assert dataclasses.replace(analysis, warnings=("mine",)).to_dict()["warnings"] == ["mine"]
    (warning,) = [
        w for w in dataclasses.asdict(check)["functions"][1]["stages"][-1]["warnings"] if "duty and spare" in w
    ]
    assert warning in dataclasses.asdict(check)["warnings"]
    plan = engine.plan(case("single-axis"))
    assert plan.value_text == "10 days" and plan.note == " ".join(dataclasses.asdict(plan)["sentences"])


def test_a_project_is_made_again_from_its_dict():
    project = case("flood-pump")
    assert dict(project)["version"] == 2 and engine.Project(**dict(project)) == project


def test_a_sweep_names_its_columns():
    swept = engine.sweep(case("single-axis"), {"coverage": [0.9]})
    assert [column.header for column in swept.columns] == ["coverage", "standby_avg", "mission_avg", "pfm_avg", "msil"]
