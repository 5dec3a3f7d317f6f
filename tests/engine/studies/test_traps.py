"""Small cases that once passed a bad design. The right values are those of the cases' own list."""

import json

import pytest

import engine
from engine.editing import edits
from engine.editing.difference import changes_between
from engine.studies.assessment import assess
from engine.studies.comparison import compare
from engine.studies.improving.answer import improve
from engine.studies.improving.choices import options_of
from engine.wording.assessment import outcome, outcome_sentence
from engine.wording.comparison import changes_table, comparison_sentence
from engine.wording.findings import sentences
from engine.wording.improving import change_lines
from tests.support import case_path, near, trap


def every_proposal(found):
    return (found.today, *found.front, *found.singles)


def checks(project):
    return {check.name: check.verdict for check in assess(project).checks}


def swapped(project, component):
    return edits.change_device(project, edits.Place(0, project.stages[0].id, 0, 0), component=component)


@pytest.mark.parametrize(("name", "falls_to"), [("sil-falls-alternative", 0), ("sil-falls-voting", 2)])
def test_no_design_lowers_a_sil_unless_the_project_lets_it(name, falls_to):
    project = trap(name)
    found = improve(project, True)
    assert not any(change.falls for design in every_proposal(found) for change in design.sil)
    assert {device.component for device in found.best.project.stages[0].devices} == {project.components[0].id}
    free = improve(project.replace(planning=project.planning.replace(keep_sil=False)), True)
    (change,) = free.best.sil
    assert (change.old[0], change.new[0], change.falls) == (3, falls_to, True) and free.best.cost < found.best.cost


def test_an_alternative_with_no_start_failure_is_not_tried_and_the_figure_is_asked_for():
    found = improve(trap("alt-no-start-failure"), True)
    assert all(c.id == "known" for design in every_proposal(found) for c in design.project.counted_components())
    assert (
        "'Directional valve, no data' was not tried in place of 'Directional valve, tested': enter its failure to "
        "start and useful life." in sentences(found.findings)
    )


def test_a_short_lived_part_is_bought_as_often_as_it_wears_out():
    project = trap("alt-short-life")
    assert (improve(project, True).best.cost, improve(project, True).best.changes) == (1000, ())
    assert improve(swapped(project, "short")).today.cost == 11 * 800  # for 10.03 years


def test_a_score_goes_with_the_design_that_it_was_given_to():
    project = trap("score-halves-beta")
    assert edits.set_voting(project, "V", "1oo3").stages[0].beta == 0.1
    found = improve(project.replace(target_msil=1, verdict_method="continuous"), True)
    (changed,) = (design for design in found.front if design.changes)
    assert (changed.project.stages[0].beta, changed.project.stages[0].beta_score) == (0.1, None)
    assert change_lines(changed) == ["Stage V: voting: 1oo2 → 1oo3", "Stage V: Annex D score: points 130 → –"]


def test_a_poor_switchover_stays_under_another_rule():
    project = edits.change_stage(trap("free-switchover"), "PS", allowed_votings=["1oo2D"])
    assert {stage.voting: stage.switchover for _, stage in options_of(project)[0]} == {"standby": 0.6, "1oo2D": 0.6}
    assert improve(trap("free-switchover"), True).best.project.stages[0].switchover == 0.6


def test_the_published_method_alone_cannot_hide_a_start_failure():
    project = trap("published-hides-start")
    assert improve(project, True).best.changes == ()
    cheapest = improve(project).best
    assert cheapest.project.counted_components()[0].id == "bad" and "published method alone" in outcome(
        cheapest.assessment
    )
    assert checks(cheapest.project)["other_method"].pfm_avg == near(0.2, 1e-3)


def test_a_design_that_meets_the_target_only_under_the_checks_is_no_answer():
    project = edits.change_stage(trap("under-checks-misses"), "V", allowed_votings=[])
    assert engine.analyse(edits.change_stage(project, "V", beta=0.05)).verdict.meets_target
    found = improve(project, True)
    assert not found.today.verdict.meets_target and found.best is None and found.proven


def test_assumed_diagnostics_make_no_1oo2d():
    project = trap("1oo2d-assumed-diagnostics")
    assert all(design.project.stages[0].voting != "1oo2D" for design in every_proposal(improve(project, True)))
    undetected = project.components[0].replace(fit={"su": 4000, "du": 6000})
    as_1oo2 = engine.analyse(project.replace(components=[undetected])).verdict
    check = checks(edits.set_voting(project, "L", "1oo2D"))["no_diagnostics"]
    assert check.pfm_avg == near(as_1oo2.pfm_avg) and not check.meets_target


def test_together_misses_where_one_check_does():
    found = checks(trap("together-met-single-missed"))
    assert not found["switchover"].meets_target and found["together"].pfm_avg == max(v.pfm_avg for v in found.values())


def test_a_storage_factor_of_nothing_is_checked():
    assert f"{checks(trap('kind-storage-factor'))['storage'].pfm_avg:.2e}" == "1.99e-02"


def test_a_function_that_is_left_out_is_named_with_the_verdict():
    found = assess(trap("excluded-function"))
    assert outcome(found) == "met without 'Slew'" and "'Slew'" in outcome_sentence(found) and not found.is_firm


def test_start_failures_are_all_dangerous():
    assert engine.analyse(trap("start-2oo3")).continuous.blocked_at_start == near(3 * 0.01**2 - 2 * 0.01**3, 1e-5)


@pytest.mark.parametrize(("name", "sil"), [("machinery-sff55-becomes-93", 0), ("machinery-sil1-becomes-3", 1)])
def test_machinery_data_earn_no_more_than_their_maker_claims(name, sil):
    (function,) = engine.sil_check(trap(name)).functions
    assert (function.cap, function.sil_low_demand, function.sil_high_demand) == (sil, sil, sil)


def test_more_safe_failures_do_not_take_1oo2d_below_1oo2():
    (function,) = engine.sil_check(trap("sil-1oo2d-more-sd")).functions
    du, beta = 7000e-9, 0.005
    assert function.pfd_avg == near(2 * ((1 - beta) * du) ** 2 * 4388 * 2928 + beta * du * 4388)
    assert function.pfd_avg >= 1.39e-3


def test_a_stated_sil_is_a_change_with_its_effect(msil):
    found = compare(trap("compare-sil-old"), trap("compare-sil-new"))
    assert changes_table(found).texts() == [
        ["X: maker's figures, SIL", "3", "1", changes_table(found).texts()[0][3], "F: SIL 3 → SIL 1, LOWER"]
    ]
    assert "1 input differs" in comparison_sentence(found) and "The SIL of 'F' falls" in comparison_sentence(found)
    data = json.loads(
        msil("compare", *(case_path(f"traps/compare-sil-{side}") for side in ("old", "new")), "--json")[1]
    )
    assert [side["sil_low_demand"] for side in map(data["changes"][0]["sil"][0].get, ("old", "new"))] == [3, 1]


def test_the_fifteen_digits_of_a_spreadsheet_are_no_change():
    project = trap("digits")
    assert not list(changes_between(project, project.with_profile(standby_days=18.6666666666667)))
    assert changes_table(compare(project, project.with_profile(standby_days=18.6667))).texts()[0][1:3] == [
        "18.666666666667",
        "18.6667",
    ]
    assert changes_table(compare(project, project.with_profile(standby_days=18.66666666))).texts()[0][1:3] == [
        "18.666666666667",
        "18.66666666",
    ]
