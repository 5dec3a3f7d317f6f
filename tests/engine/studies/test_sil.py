import csv

import pytest

import engine
from engine.editing import edits
from engine.editing.merging import with_components
from engine.editing.rate_entry import entries_of, with_entries
from engine.model import InputError, SilSettings
from engine.model.machinery import Machinery
from engine.studies.sil import architecture_cap
from engine.wording.inputs import stages_table
from engine.wording.sil import sil_table
from tests.support import ROOT, case, example, near, one_stage, trap

SAMPLE = ROOT.parent / "shared" / "data" / "iec61508_6_sample.csv"


def rated(voting, hours, stage, repair=8, **fit):
    project = one_stage(voting, stage=stage, **fit)
    return engine.sil_check(project.replace(sil=SilSettings(proof_test_hours=hours, repair_hours=repair)))


@pytest.mark.skipif(not SAMPLE.exists(), reason="the sample of the standard's tables may not be copied here")
def test_the_standards_tables():
    rows = list(csv.DictReader(SAMPLE.read_text(encoding="utf-8").splitlines()))
    assert len(rows) >= 30
    for row in rows:
        fit, dc = float(row["lambda_d_per_hour"]) * 1e9, float(row["dc"])
        stage = {name: float(row[name]) for name in ("beta", "beta_detected")}
        times = float(row["proof_test_hours"]), stage, float(row["repair_hours"])
        function = rated(row["voting"], *times, dd=fit * dc, du=fit * (1 - dc)).functions[0]
        assert float(f"{function.pfh if row['figure'] == 'PFH' else function.pfd_avg:.1e}") == float(row["value"]), row


@pytest.mark.parametrize(("hours", "pfd"), [(8760, 4.8e-6), (4380, 2.6e-6)])
def test_the_standards_1oo2d_example(hours, pfd):
    function = rated("1oo2D", hours, {"beta": 0.02}, sd=4950, su=50, dd=4950, du=50).functions[0]
    assert float(f"{function.pfd_avg:.1e}") == pfd


def test_1oo2d_with_an_imperfect_switchover():
    function = rated("1oo2D", 8760, {"switchover": 0.98}, dd=1000).functions[0]
    assert (function.pfh, function.pfd_avg) == near((2 * 0.02 * 1e-6, 2 * 0.02 * 1e-6 * 8))


def test_undetected_faults_alone_give_the_textbook_forms():
    x = 1e-6 * 8760
    forms = {"1oo1": x / 2, "2oo2": x, "1oo2": x**2 / 3, "2oo3": x**2, "1oo3": x**3 / 4}
    assert {v: rated(v, 8760, {}, 0, du=1000).functions[0].pfd_avg for v in forms} == near(forms)


@pytest.mark.parametrize(
    ("sff", "simple", "complex_"),
    [
        (0.599, (1, 2, 3), (0, 1, 2)),
        (0.6, (2, 3, 4), (1, 2, 3)),
        (0.9, (3, 4, 4), (2, 3, 4)),
        (0.99, (3, 4, 4), (3, 4, 4)),
    ],
)
def test_the_cap(sff, simple, complex_):
    assert tuple(architecture_cap(sff, "A", tolerance) for tolerance in range(3)) == simple
    assert tuple(architecture_cap(sff, "B", tolerance) for tolerance in range(3)) == complex_


def test_the_cap_limits_the_sil_and_type_a_lifts_it():
    project = one_stage(dd=1, du=1)
    assert engine.sil_check(project).functions[0].sil_low_demand == 0
    function = engine.sil_check(
        project.replace(components=(project.components[0].replace(device_type="A"),))
    ).functions[0]
    assert (function.cap, function.sil_low_demand, function.sil_high_demand) == (1, 1, 1)


def test_unlike_channels_are_taken_as_the_worst_and_said_to_be():
    check = engine.sil_check(case("stage-1oo2D"))
    like = rated("1oo2D", 8760, {"beta": 0.002}, sd=7430, su=75, dd=2380, du=125)
    assert check.functions[0].pfd_avg == near(like.functions[0].pfd_avg)
    assert "unlike channels" in " ".join(check.warnings)
    assert "over 0.05" in rated("1oo1", 8760, {}, du=12_000).warnings[0]


def test_a_function_is_the_sum_of_its_stages():
    project = edits.add_function(case("crane"), "Later")
    check = engine.sil_check(edits.change_function(project, 11, included=False))
    oil = next(function for function in check.functions if function.name == "Low oil pressure")
    assert oil.stages[0].pfh == near(101e-9) and oil.pfh == near(sum(stage.pfh for stage in oil.stages))
    assert sum(oil.shares().values()) == near(1) and oil.shares()["actuators"] == 0
    assert len(check.functions) == 11 and "'Later' is unfinished" in check.warnings[-1]
    with pytest.raises(InputError, match="aggregate"):
        engine.sil_check(case("published-case"))


def test_a_perfect_switchover_is_shown_at_the_standards_too():
    check = engine.sil_check(trap("sil-perfect-switchover"))
    function = check.to_dict()["functions"][0]
    assert (function["sil_high_demand"], function["at_switchover_0_98"]["sil_high_demand"]) == (4, 2)
    assert "SIL 2 in high demand" in " ".join(check.warnings) and len(sil_table(check).rows) == 2


def test_a_good_device_does_not_hide_a_weak_one():
    function = engine.sil_check(trap("sil-weak-device")).functions[0]
    assert (function.cap, function.sil_low_demand, function.stages[0].capped_by) == (0, 0, "OUT-A1")


def test_unlike_channels():
    assert f"{engine.sil_check(trap('sil-unlike-channels')).functions[0].pfd_avg:.2e}" == "3.05e-03"
    project = edits.change_device(one_stage("2oo2", du=100), edits.Place(0, "S", 1, 0), quantity=3)
    assert engine.sil_check(project).functions[0].pfh == near(400e-9)
    standby = engine.sil_check(edits.set_voting(project, "S", "standby")).functions[0]
    assert (standby.pfh, standby.pfd_avg, standby.cap) == near((300e-9, 300e-9 * 4388, 0))


def test_the_check_carries_the_inputs_warnings():
    assert "rates of 0" in " ".join(engine.sil_check(trap("sil-zero-rates")).warnings)
    assert "'Solenoid valve'" in " ".join(engine.sil_check(example("crane")).warnings)
    text = " ".join(engine.sil_check(case("flood-pump")).warnings)
    assert all(words in text for words in ("start failure of", "useful life of 'Hose assembly'", "is duty and spare"))


def test_the_proof_tests_coverage_and_the_lifetime():
    project = one_stage(du=200)
    assert "find every undetected fault" in engine.sil_check(project).warnings[-1]
    check = engine.sil_check(project.replace(sil=SilSettings(proof_coverage=0.9)))
    assert (f"{check.functions[0].pfd_avg:.3e}", check.warnings) == ("1.666e-03", ())
    never = SilSettings(proof_coverage=0, lifetime_hours=40_000, repair_hours=0)
    assert engine.sil_check(one_stage("1oo2", du=1000).replace(sil=never)).functions[0].pfd_avg == near(0.04**2 / 3)


def test_no_probability_is_over_1():
    function = rated("2oo2", 800_000, {}, du=1e5).functions[0]
    assert (function.pfd_avg, sum(function.shares().values())) == (1, 1)


@pytest.mark.parametrize(("stated", "cap"), [(3, 3), (None, 0)])
def test_a_part_known_by_its_pfh_has_no_sff(stated, cap):
    figures, project = Machinery(pfh=2e-9, mtbf_years=100, sil=stated), one_stage(du=1)
    part = project.components[0].replace(machinery=figures, fit=figures.rates())
    assert engine.sil_check(project.replace(components=[part])).functions[0].cap == cap


def test_a_channel_with_a_part_known_only_by_its_pfh_shows_no_sff():
    project = case("single-axis")
    stage = project.stages[0]
    part = project.components_by_id()[stage.channels[0][0].component]
    project = with_components(
        project, [with_entries(part, "pfh", entries_of(part, "pfh") | {"pfh": 1e-9, "mtbf_years": 50})]
    )
    table = stages_table(engine.analyse(project))
    column = [c.header for c in table.columns].index("SFF")
    assert [row[column] is None for row in table.rows[:2]] == [True, False]
