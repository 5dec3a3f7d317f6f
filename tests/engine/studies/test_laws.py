"""What holds for every project, tried on seeded random ones with every option.

That the same conditions go with a verdict in every output is tested in tests/ui/test_every_output.py, and that a
search keeps the first law in test_improving.py.
"""

import copy
import json
import random

import pytest

import engine
from engine.editing.difference import changes_between
from engine.storage.project_file import project_from_data
from engine.studies.assessment import Depth, assess
from engine.studies.checks import EVERY_CHECK, under
from engine.studies.improving.answer import improve
from engine.studies.sil import sil_check
from engine.studies.uncertainty import uncertainty
from engine.wording.assessment import outcome_sentence
from tests import plain_rules
from tests.plain_rules import figure_of, worsened
from tests.support import near

SEEDS = (1, 2, 3, 4, 5, 6, 101, 102, 103, 104)


def any_project(seed, stages=3):
    """From 100 on, with backups and the larger rules."""
    if seed < 100:
        return plain_rules.any_project(seed, stages)
    return plain_rules.any_project(seed, 5, ("1oo1", "1oo1", "1oo2D", "2of3", "3of4", "2oo4"), backups=True)


def assessed(data, depth=Depth.FULL):
    return assess(project_from_data(data), depth=depth)


@pytest.mark.parametrize("seed", [*range(1, 19), *range(101, 109)])
def test_no_check_is_better_than_the_verdict_and_none_is_worse_than_together(seed):
    found = assessed(data := any_project(seed), Depth.CHECKS)
    figures = {check.name: check.verdict.pfm_avg for check in found.checks}
    assert figures == near(plain_rules.checks_of(data))
    assert all(found.verdict.pfm_avg < figure <= figures["together"] for figure in figures.values())
    if "under every check" in outcome_sentence(found):
        assert all(figure_of(plain_rules.under(data, [name])) < found.verdict.bound for name in plain_rules.CHECKS)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_margin_is_where_the_target_is_first_missed(seed):
    found = assessed(data := any_project(seed))
    margins = {(m.input, m.component and m.component.id): m.factor for m in found.margins}
    assert list(margins.values()) == sorted(margins.values()) and bool(margins) == found.verdict.meets_target
    inputs = [
        (name, None) for name in ("storage_factor", "environment_factor", "coverage", "switchover", "beta", "rates")
    ]
    for name, part in inputs + [("component", c.id) for c in found.project.counted_components()] if margins else ():
        factor = margins.get((name, part))
        for times in (1.3, 2, 5, 10) if factor is None else (factor**0.5, factor / 1.001):
            assert figure_of(worsened(data, name, times, part)) < found.verdict.bound, (name, part)
        assert factor is None or figure_of(worsened(data, name, factor * 1.001, part)) >= found.verdict.bound


def rearranged(data, rng):
    """Other names, order, notes and layout."""
    data = copy.deepcopy(data)
    for stage in data["stages"]:
        stage["notes"] = "A note"
        for channel in stage["channels"]:
            rng.shuffle(channel)
        if stage["voting"] != "standby":
            rng.shuffle(stage["channels"])
    for function in data["functions"]:
        function |= {"collapsed": True, "stages": function["stages"][::-1]}
    for part in data["components"]:
        part["name"] = str(rng.random())
    for items in (data["components"], data["stages"], data["functions"]):
        rng.shuffle(items)
    text = json.dumps(data)
    for number in range(6):
        text = text.replace(f'"c{number}"', f'"part-{9 - number}"').replace(f'"S{number}', f'"T{9 - number}')
    return json.loads(text)


def numbers_of(found):
    levels = {f.name: (f.pfd_avg, f.pfh, f.cap) for f in sil_check(found.project).functions}
    checks = [check.verdict.pfm_avg for check in found.checks]
    return [found.verdict.pfm_avg, *checks, *found.draws.figures, *(x for name in sorted(levels) for x in levels[name])]


@pytest.mark.parametrize("seed", SEEDS)
def test_names_order_notes_and_layout_change_no_figure(seed):
    data = any_project(seed)
    one, other = assessed(data), assessed(rearranged(data, random.Random(seed)))
    assert numbers_of(other) == near(numbers_of(one), 1e-9)
    assert [margin.factor for margin in other.margins] == near([margin.factor for margin in one.margins], 1e-6)
    assert sorted(f.code for f in one.findings) == sorted(f.code for f in other.findings)


@pytest.mark.parametrize("seed", SEEDS)
def test_what_is_not_counted_changes_no_figure(seed):
    """An unused component, and a left-out function with a stage of its own."""
    data = any_project(seed)
    more = copy.deepcopy(data)
    more["components"].insert(0, {"id": "x", "name": "X", "fit": {"du": 1e5}, "revised": {"fit": {"du": 1e6}}})
    more["stages"].insert(
        0, {"id": "X", "role": "logic", "voting": "1oo1", "channels": [[{"tag": "X", "component": "x"}]]}
    )
    more["functions"].append({"name": "X", "stages": ["X"], "included": False})
    one, other = assessed(data), assessed(more)
    assert (other.checks, other.margins) == (one.checks, one.margins) and "X" in other.left_out
    assert other.draws.figures == near(one.draws.figures) and not other.is_firm


@pytest.mark.parametrize("seed", SEEDS)
def test_the_checks_leave_nothing_for_a_second_round(seed):
    """With every change made, no check finds a kind assumption."""
    project = under(project_from_data(any_project(seed)), EVERY_CHECK)
    assert assess(project, depth=Depth.CHECKS).checks == ()


@pytest.mark.parametrize("seed", SEEDS)
def test_with_sure_rates_every_draw_is_the_verdict(seed):
    data = any_project(seed)
    for part in data["components"]:
        part["error_factor"] = 1
    assert uncertainty(project_from_data(data), draws=3).figures == near([figure_of(data)] * 3)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_worse_part_never_raises_a_sil(seed):
    """Nor does a larger start failure lower the continuous figure."""
    data, rng = any_project(seed), random.Random(seed)
    worse = copy.deepcopy(data)
    for part in worse["components"]:
        part["fit"]["du"] = part["fit"].get("du", 0) * rng.uniform(1, 3)
        part["start_failure"] = part.get("start_failure", 0) * rng.uniform(1, 3)
    old, new = (project_from_data(each) for each in (data, worse))
    for before, after in zip(sil_check(old).functions, sil_check(new).functions, strict=True):
        assert after.pfd_avg >= before.pfd_avg and after.pfh >= before.pfh and after.cap <= before.cap
    assert engine.analyse(new).continuous.pfm_avg >= engine.analyse(old).continuous.pfm_avg


@pytest.mark.parametrize("seed", range(1, 7))
def test_a_comparison_that_finds_no_change_has_the_same_numbers(seed):
    """Each field of a component is taken away in turn."""
    data = any_project(seed)
    old = project_from_data(data)
    before = assess(old, depth=Depth.CHECKS).checks, sil_check(old).functions
    for index, part in enumerate(data["components"]):
        for name in part.keys() - {"id", "name", "fit"}:
            changed = copy.deepcopy(data)
            del changed["components"][index][name]
            new = project_from_data(changed)
            if all(change.is_wording for change in changes_between(old, new)):
                assert (assess(new, depth=Depth.CHECKS).checks, sil_check(new).functions) == before, name


SILENCES = {
    "price": lambda part: part.pop("cost"),
    "start failure": lambda part: part.pop("start_failure"),
    "useful life": lambda part: part.pop("useful_life_years"),
    "rates": lambda part: part.update(fit={}, start_failure=0),
    "nothing": lambda part: None,
}


@pytest.mark.parametrize(("seed", "silence"), list(zip(range(1, 11), list(SILENCES) * 2, strict=True)))
def test_a_search_gains_nothing_from_what_is_missing_or_belongs_to_the_old_part(seed, silence):
    """Each alternative is its part again, at the same price, but for what it does not state."""
    data = any_project(seed, 2)
    for stage in data["stages"]:
        stage["allowed_votings"] = []
    for part in list(data["components"]):
        part |= {"cost": 100, "useful_life_years": 0.3, "start_failure": part.get("start_failure") or 1e-6}
        SILENCES[silence](twin := copy.deepcopy(part) | {"id": f"{part['id']}'"})
        part["alternatives"] = [twin["id"]]
        data["components"].append(twin)
    found = improve(project_from_data(data))
    for design in (*found.front, *found.singles):
        assert design.cost == found.today.cost
        assert design.assessment.analysis.continuous.pfm_avg >= found.today.assessment.analysis.continuous.pfm_avg * (
            1 - 1e-9
        )
    assert any(finding.code == "alternative-not-tried" for finding in found.findings) == (silence != "nothing")
