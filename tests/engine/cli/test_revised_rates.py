"""A supplier's later sheet, imported into a project that uses the part."""

import json

import pytest

import engine
from engine.editing import designs, edits
from engine.editing.revised_rates import with_record_taken
from engine.model import Rates
from tests.support import near, one_stage

HEADER = "Device;λSD [FIT];λSU [FIT];λDD [FIT];λDU [FIT]"


@pytest.fixture
def path(tmp_path):
    engine.save_project(edits.change_component(one_stage(du=100), "c", name="HV-3", cost=70), tmp_path / "a.msil")
    return tmp_path / "a.msil"


@pytest.fixture
def import_into(msil, path):
    def run(du, *flags, name="hv-3"):
        (sheet := path.with_name("C.csv")).write_text(f"{HEADER}\n{name};0;0;0;{du}\n", encoding="utf-8")
        found = json.loads(msil("import", sheet, "--into", path, "--json", *flags)[1])
        return engine.load_project(path), " ".join(found["warnings"])

    return run


@pytest.mark.parametrize("flags", [(), ("--on-clash", "skip")])
def test_rates_that_are_not_taken_are_recorded_and_checked(import_into, msil, path, flags):
    project, warnings = import_into(9000, "--reason", "A later model", *flags)
    part = project.components[0]
    assert (part.fit.du, part.revised.fit.du, part.revised.reason) == (100, 9000, "A later model")
    assert "C.csv" in part.revised.source and "--on-clash replace takes them" in warnings and project.version == 3
    found = json.loads(msil("analyse", path, "--json")[1])
    check, taken = found["checks"][0], engine.analyse(one_stage(du=9000)).verdict
    assert found["verdict"]["meets_target"] and "A later model" in found["warnings"][0]
    assert (check["name"], check["pfm_avg"], check["meets_target"]) == ("revised_rates", near(taken.pfm_avg), False)


def test_they_can_still_be_taken_after_both_were_kept(import_into):
    import_into(9000)
    project, _ = import_into(9000, "--on-clash", "replace")
    part = project.counted_components()[0]
    assert (part.fit.du, part.cost, part.revised) == (9000, 70, None)


def test_a_reason_holds_for_the_rates_that_it_was_given_for(import_into):
    import_into(9000, "--reason", "A later model")
    assert import_into(9000)[0].components[0].revised.reason == "A later model"
    assert import_into(100)[0].components[0].revised.fit.du == 9000
    assert import_into(500)[0].components[0].revised.reason == ""


def test_the_same_rates_or_another_name_are_no_revision(import_into):
    assert import_into(100)[0].components[0].revised is None
    assert import_into(9000, name="HV-4")[0].components[0].revised is None


def test_taking_the_record_drops_what_described_the_old_rates(import_into):
    part = with_record_taken(import_into(9000)[0].components[0].replace(assumed_split={}, origin={"file": "A.csv"}))
    assert (part.fit, part.revised, part.origin, part.is_assumed) == (Rates(du=9000), None, None, False)


def test_a_later_record_says_that_it_replaces_the_first(import_into):
    import_into(9000, "--reason", "A later model")
    project, warnings = import_into(200)
    assert "had other revised rates on record" in warnings and not project.components[0].revised.reason


def test_restoring_an_earlier_design_keeps_the_record(import_into, path):
    earlier, project = engine.load_project(path), import_into(9000)[0]
    assert designs.take_over(project, earlier, "Later").components[0].revised.fit.du == 9000


def test_a_rate_that_the_sheet_lacks_is_an_assumption(msil, path):
    (sheet := path.with_name("C.csv")).write_text("Device;λSD [FIT];λDU [FIT]\nPump;0;5\n", encoding="utf-8")
    msil("import", sheet, "--into", path)
    assert "so it is taken as 0" in engine.load_project(path).components[-1].assumption
