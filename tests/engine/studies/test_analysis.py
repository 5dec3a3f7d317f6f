"""The verdict, its warnings, and what each input does."""

import pytest

import engine
from engine.editing import edits
from engine.editing.edits import Place
from engine.model import Function
from engine.studies.assessment import Depth, assess
from tests.support import case, near, one_stage


def figures(project):
    analysis = engine.analyse(project)
    return analysis.published.pfm_avg, analysis.continuous.pfm_avg


def direction(before, after):
    return tuple(
        0 if b == near(a, 1e-12) else 1 if b > a else -1 for a, b in zip(figures(before), figures(after), strict=True)
    )


@pytest.mark.parametrize(
    ("field", "value", "effect"),  # on the published and on the continuous figure
    [
        ("storage_days", 700, (1, 1)),
        ("test_interval_days", 56, (1, 1)),
        ("standby_days", 30, (1, 1)),
        ("mission_hours", 48, (1, 1)),
        ("test_hours", 6, (1, 1)),
        ("coverage", 0.99, (-1, -1)),
        ("latent_coverage", 0.9, (0, -1)),
        ("storage_factor", 0.5, (1, 1)),
        ("environment_factor", 4, (1, 1)),
        ("crew_factor", 3.56, (1, 1)),
        ("repair_hours", 4, (0, -1)),
        ("step_hours", 24, (1, 0)),
        ("mission_entry", "gradual", (-1, 0)),
    ],
)
def test_each_profile_field_moves_what_it_should(field, value, effect):
    project = case("single-axis").with_profile(test_hours=0)
    assert direction(project, project.with_profile(**{field: value})) == effect


@pytest.mark.parametrize(
    ("field", "value", "effect"),
    [
        ("quantity", 2, (1, 1)),
        ("quality_factor", 0.4, (-1, -1)),
        ("storage_factor", 1, (0, 1)),
        ("environment_factor", 1, (0, -1)),
        ("tested", False, (0, 1)),
        ("coverage", 1, (0, -1)),
    ],
)
def test_each_device_field_moves_what_it_should(field, value, effect):
    project = case("single-axis")
    assert direction(project, edits.change_device(project, Place(0, "CYL", 0, 0), **{field: value})) == effect


@pytest.mark.parametrize(
    ("field", "value", "effect"), [("beta", 0.1, (1, 1)), ("switchover", 0.9, (0, 1)), ("beta_detected", 0.5, (0, 0))]
)
def test_each_stage_field_moves_what_it_should(field, value, effect):
    project = case("single-axis")
    assert direction(project, edits.change_stage(project, "CPU", **{field: value})) == effect


@pytest.mark.parametrize("field", ["rate_per_hour", "dangerous_share", "detected_share", "stop_share"])
def test_aggregate_fields_move_both_figures(field):
    project = case("uneven-aggregate")
    halved = project.aggregate.replace(**{field: getattr(project.aggregate, field) / 2})
    assert 0 not in direction(project, project.replace(aggregate=halved))


@pytest.mark.parametrize("field", ["spurious_share", "degraded_spurious_share"])
def test_spurious_shares_move_only_the_side_of_the_stop(field):
    before = case("uneven-aggregate")
    after = before.replace(aggregate=before.aggregate.replace(**{field: 1}))
    assert direction(before, after) == (0, 0)
    assert engine.analyse(after).continuous.dangerous_at_end < engine.analyse(before).continuous.dangerous_at_end


def test_no_effect_and_annunciation_failures_stop_nothing():
    assert direction(one_stage(du=50), one_stage(du=50, no_effect=900, annunciation=900)) == (0, 0)


def test_a_shared_stage_counts_once_and_a_copy_counts_again():
    project = case("single-axis")
    shared = project.replace(functions=(*project.functions, Function(name="Again", stages=("CPU", "CYL"))))
    assert direction(project, shared) == (0, 0)
    copied = edits.unshare_stage(shared, 1, "CYL")
    assert direction(project, copied) == (1, 1)
    assert direction(project, edits.change_function(copied, 1, included=False)) == (0, 0)


@pytest.mark.parametrize(
    ("asked", "method", "msil"),
    [("worse", "published", 1), ("published", "published", 1), ("continuous", "continuous", 2)],
)
def test_the_verdict(asked, method, msil):
    analysis = engine.analyse(case("single-axis").replace(verdict_method=asked))
    verdict = analysis.verdict
    assert (verdict.method, verdict.msil, verdict.meets_target) == (method, msil, msil == 2)
    assert verdict.margin == near(1e-4 / getattr(analysis, method).pfm_avg)
    assert analysis.methods_disagree


@pytest.mark.parametrize(
    ("profile", "fit", "reason"),
    [
        ({"storage_factor": 0}, 100, "storage factor"),
        ({}, 5e8, "storage matrix"),
        ({"environment_factor": 1000}, 1e6, "mission matrix"),
        ({"step_hours": 1}, 2e5, "for a test"),
        ({"environment_factor": 100}, 1e5, "start of the mission"),
    ],
)
def test_where_the_published_method_does_not_apply(profile, fit, reason):
    analysis = engine.analyse(one_stage("1oo2D", profile, du=fit).replace(verdict_method="published"))
    assert analysis.published is None
    assert reason in analysis.published_reason
    assert reason in analysis.warnings[0]
    assert analysis.verdict.method == "continuous"


def test_a_perfect_switchover_also_gets_the_figure_at_098():
    project = one_stage("1oo2D", stage={"beta": 0.01}, sd=5000, dd=3000)
    stated = engine.analyse(edits.change_stage(project, "S", switchover=0.98))
    assert engine.analyse(project).at_iec_switchover.continuous.pfm_avg == near(stated.continuous.pfm_avg)
    assert stated.at_iec_switchover is None


@pytest.mark.parametrize(
    ("changes", "word"),
    [
        ({"test_interval_days": 300}, "79% longer"),
        ({"latent_coverage": 0.2}, "ignores the hidden-fault coverage"),
        ({"repair_hours": 8}, "ignores the repair in mission"),
        ({"test_interval_days": 7}, "8 days in place of 7"),
        ({"standby_days": 0}, "4 days in place of 0"),
        ({"mission_hours": 1.4}, "1 h in place of 1.4"),
        ({"test_hours": 0.4}, "0 h in place of 0.4"),
    ],
)
def test_warnings(changes, word):
    assert engine.analyse(case("published-case")).warnings == ()
    assert any(word in text for text in engine.analyse(case("published-case").with_profile(**changes)).warnings)


def test_warnings_about_the_chain():
    assert "β = 0" in " ".join(engine.analyse(one_stage("2oo3", du=5)).warnings)
    text = " ".join(engine.analyse(case("every-option")).warnings)
    assert all(word in text for word in ("switch-over of CPU", "storage factor of V1-A", "environment factor of V1-A"))
    nothing = engine.analyse(one_stage())
    assert "nothing can ever stop" in " ".join(nothing.warnings)
    assert nothing.to_dict()["verdict"]["margin"] is None


def test_counting_allows_for_floating_point_error():
    exact = one_stage(profile={"storage_days": 3.3, "test_interval_days": 1.1 + 1e-7}, du=100)
    assert figures(exact.with_profile(storage_days=1.1 * 3, test_interval_days=1.1)) == near(figures(exact), 1e-6)


PUMP, KIND_MISSION = case("flood-pump"), {"kind": "mission", "hours": 24, "factor": 0.2}


@pytest.mark.parametrize(
    ("code", "change", "area"),
    [
        ("kind-environment", lambda p: p.with_profile(environment_factor=0.3), "profile"),
        ("kind-environment", lambda p: edits.change_device(p, Place(0, "CPU", 1, 0), environment_factor=0.1), "chain"),
        ("kind-environment", lambda p: p.replace(timeline={"phases": [KIND_MISSION]}), "timeline"),
        ("kind-spread", lambda p: edits.change_planning(p, error_factor=1), None),
        ("kind-spread", lambda p: edits.change_component(p, p.components[0].id, error_factor=1.2), None),
        ("loss-over-bound", lambda p: p.replace(verdict_method="published"), None),
    ],
)
def test_what_makes_a_design_look_better_than_it_is_gets_said(code, change, area):
    """The flood pump loses 1.17e-3 of its missions, and the published method gives it MSIL 1."""
    before, after = ({f.code: f for f in assess(p, depth=Depth.VERDICT).warnings} for p in (PUMP, change(PUMP)))
    assert code not in before and (after[code].link and after[code].link.area) == area
