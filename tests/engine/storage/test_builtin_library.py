import csv

import pytest

import engine
import resources
from engine.editing import edits
from engine.editing.edits import Place
from engine.editing.kinds import matching
from engine.editing.merging import differences, name_key
from engine.editing.options import with_swaps
from engine.editing.provenance import provenance_of, with_start_failure
from engine.editing.rate_entry import with_entries
from engine.model import Component, Rates
from engine.model.project import new_project
from engine.storage.builtin_library import builtin_components, same_kind_elsewhere
from engine.storage.project_file import project_from_data
from engine.studies.assessment import assess
from engine.wording.assessment import data_sentence
from tests.support import example, near, single_parts

BY_ID = {component.id: component for component in builtin_components()}


def test_no_two_entries_share_a_name_and_ids_stay():
    assert len(set(map(name_key, BY_ID.values()))) == len(BY_ID) == 46 + 63
    assert BY_ID["faradip:hydraulic-cylinder"].fit.total == 1000 and BY_ID["fmeda:hydraulic-cylinder"].fit.total == 83


def test_mechanical_parts_are_simple_and_electronics_complex():
    for words, kind in (
        (("valve", "cylinder", "switch", "relay", "pump", "motor", "button", "contactor"), "A"),
        (("plc", "transmitter", "microcontroller", "positioner"), "B"),
    ):
        assert {c.device_type for c in BY_ID.values() if any(word in c.name.lower() for word in words)} == {kind}


def test_the_examples_copies_are_up_to_date():
    copies = [
        c for name in ("crane", "single-axis", "three-missions") for c in example(name).components if c.library_id
    ]
    assert [differences(copy, BY_ID[copy.library_id]) for copy in copies] == [[]] * 35


def test_every_public_entry_has_its_rows_figures_and_cautions():
    with resources.path("library", "public_rates.csv").open(encoding="utf-8", newline="") as stream:
        rows = list(csv.DictReader(stream))
    entries = {c.origin.cell: c for key, c in BY_ID.items() if key.startswith("public:")}
    assert len(rows) == len(entries) == 63
    for line, row in enumerate(rows, 2):
        entry, half = entries[f"B{line}"], float(row["rate_per_hour"]) * 0.5e9
        assert entry.fit.four == near((0, half, 0, half)) and entry.is_assumed and entry.source == row["source"]
        assert (entry.start_failure, entry.error_factor or 0) == (
            float(row["start_failure"] or 0),
            float(row["error_factor"] or 0),
        )
        assert all(part[1:] in entry.conditions for part in row["modes"].split("; note: "))
        assert ("Carderock" in entry.conditions) == row["source"].startswith("NSWC")
        (device,) = edits.insert_stage(edits.add_function(new_project()), 0, 0, entry).stages[0].devices
        assert device.storage_factor == (float(row["storage_factor"]) if row["storage_factor"] else None)


def drawn(key, **profile):
    return edits.insert_stage(edits.add_function(new_project()), 0, 0, BY_ID[key]).with_profile(**profile)


def test_a_storage_factor_comes_and_goes_with_its_entry():
    project, place = drawn("public:diesel-generator"), Place(0, "PS1", 0, 0)
    for key, factor in (("faradip:plc", None), ("public:battery", 1), ("public:hose-assembly", None)):
        project = edits.assign_component(project, place, BY_ID[key])
        assert edits.device_at(project, place).storage_factor == factor
    project, battery = project.adopt(BY_ID["public:battery"])
    swaps = {edits.device_at(project, place).component: project.components_by_id()[battery]}
    assert edits.device_at(with_swaps(project, swaps, locked_too=True), place).storage_factor == 1


def test_a_wait_of_over_92_days_and_a_sil_claim_are_warned_of():
    def warns(project):
        return any("up to 92 days" in warning for warning in engine.analyse(project).warnings)

    generator = "public:diesel-generator"
    assert not warns(drawn(generator, test_interval_days=92)) and not warns(
        drawn("public:battery", test_interval_days=93)
    )
    assert warns(drawn(generator, test_interval_days=93)) and warns(drawn(generator, standby_days=93))
    assert warns(edits.change_device(drawn(generator), Place(0, "PS1", 0, 0), tested=False))
    assert any("no SIL claim" in warning for warning in engine.sil_check(drawn(generator)).warnings)


@pytest.mark.parametrize(
    ("query", "first"),
    [
        ("24 V", "Generic SIL 3 PLC power supply"),
        ("24vdc PSU", "Generic SIL 3 PLC power supply"),
        ("HPU", "Hydraulic power pack"),
        ("genset", "Power source (engine, generator, battery)"),
        ("prox", "Limit switch (WSRC)"),
        ("valve relief", "Relief valve, low capacity (NUREG)"),
        ("motor", "Electric motor (a.c.)"),
        ("Hôse", "Hose assembly, normal duty, at rated temperature (NSWC-11)"),
        ("szivattyú", "Pump with diesel engine, standby (NUREG)"),
    ],
)
def test_the_search_knows_engineers_words(query, first):
    assert matching(BY_ID.values(), query, lambda part: part, lambda _: False)[0].name == first


def test_ones_own_parts_come_first_whatever_they_are_called():
    own = [Component(id=name, name=name, fit=Rates()) for name in ("QUINT Netzteil", "Tápegység", "Pump")]
    found = matching([*BY_ID.values(), *own], "psu", lambda part: part, own.__contains__)
    assert found[:2] == own[:2] and own[2] not in found


def test_the_same_kind_of_part_is_found_in_other_sources():
    assert [c.id for c in same_kind_elsewhere(BY_ID["faradip:solenoid-valve"])] == ["public:solenoid-valve"]
    assert not same_kind_elsewhere(BY_ID["public:tank"])


def test_whose_data_a_component_has():
    maker, typed = BY_ID["fmeda:abb-tzidc-positioner"], Component(id="a", name="A", fit=Rates(du=5))
    imported = typed.replace(origin={"file": "acme.xlsx"})
    parts = {
        "maker": [maker, imported, typed.replace(rates_from="maker")],
        "generic": [
            BY_ID["public:fuse"],
            BY_ID["fmeda:generic-sil-3-plc-cpu-module"],
            imported.replace(source="OREDA"),
        ],
        "estimate": [typed, with_entries(maker, "four", Rates(du=1).model_dump())],
    }
    assert {name: set(map(provenance_of, alike)) for name, alike in parts.items()} == {name: {name} for name in parts}


def test_the_verdict_says_what_share_rests_on_whose_data():
    rates = {"a": 100, "b": 300, "c": 600}
    project = project_from_data(single_parts([{"name": "F", "stages": list(rates)}], rates))
    project = edits.change_component(
        edits.change_component(project, "a", rates_from="maker"), "b", rates_from="generic"
    )
    found = assess(project.replace(planning={"draws": 10}))
    assert found.data_shares == near({"maker": 0.1, "generic": 0.3, "estimate": 0.6}, 1e-3)
    assert data_sentence(found).endswith("rests on own estimates, 30 % on generic data and 10 % on makers' data.")


def test_a_failure_to_start_that_is_taken_from_an_entry_is_recorded_until_it_is_changed():
    entry, part = BY_ID["public:solenoid-valve"], Component(id="a", name="A", fit=Rates(du=5), assumption="Mine.")
    taken = with_start_failure(part, entry.start_failure, entry)
    assert taken.start_failure == 4.83e-4 and "NUREG/CR-6928" in taken.assumption
    assert with_start_failure(taken, 1e-3).assumption == "Mine."
