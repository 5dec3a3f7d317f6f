"""Section by section, the smaller formulas and their printed figures."""

import pytest

from engine.editing import edits
from engine.editing.edits import Place
from engine.editing.estimators import coverage_from_chain, crew_factor, rate_from_field_data, teseo_levels
from engine.editing.rate_entry import entries_of, way_of, with_entries
from engine.model import Component, FailHighLow, InputError, Rates, Split
from engine.storage.builtin_library import builtin_components
from tests.support import case, near


def builtin(name):
    return next(component for component in builtin_components() if component.name.startswith(name))


@pytest.mark.parametrize(
    ("name", "percent"),
    [
        ("Magnetrol DPDT level switch, low", 68.3),
        ("Magnetrol DPDT level switch, high", 77.8),
        ("ABB TZIDC positioner", 85.5),
    ],
)
def test_sff_of_the_2000_edition(name, percent):
    assert round(100 * builtin(name).fit.sff_2000, 1) == percent


def test_sff_dc_and_mttf():
    fit = Rates(sd=10, su=20, dd=30, du=40, no_effect=100)
    assert (fit.sff, fit.sff_2000, fit.dc, fit.mttf_hours) == near((0.6, 0.8, 3 / 7, 1e7))
    assert (Rates().sff, Rates().dc, Rates().mttf_hours) == (None, None, None)


def test_the_rosemount_transmitter():
    assert builtin("Rosemount").fit.four == (228, 0, 55, 101)


@pytest.mark.parametrize(
    ("trip", "detects", "four"),
    [
        ("low", "both", (2, 0, 1, 0)),
        ("high", "both", (1, 0, 2, 0)),
        ("low", "low", (2, 0, 0, 1)),
        ("low", "high", (0, 2, 1, 0)),
        ("high", "none", (0, 1, 0, 2)),
    ],
)
def test_fail_high_and_fail_low(trip, detects, four):
    assert FailHighLow(high=1, low=2, trip=trip, detects=detects).rates().four == four


def test_faradip_entries():
    valve = builtin("Solenoid valve")
    assert valve.fit.four == (360, 40, 540, 60) and valve.is_assumed
    assert valve.environments.model_dump() == {"benign": 1000, "fixed": 1000, "mobile": 8000, "dormant": 200}
    assert (valve.environments.storage_factor, valve.environments.environment_factor) == (0.2, 8)
    assert len(builtin_components()) == 29 + 17 + 63
    assert all(component.source for component in builtin_components())


def test_teseo():
    assert crew_factor([0.005, 0.04, 0.7, 1.6, 1]) == near(1.224)
    assert len(teseo_levels()) == 5


def test_a_rate_from_field_data():
    assert [rate_from_field_data(r, 1e6) for r in (0, 3)] == near([1203.97, 4762.23], 5e-6)
    with pytest.raises(InputError, match="whole number"):
        rate_from_field_data(1.5, 1e6)


def test_coverage_from_the_chain():
    project = case("single-axis")
    detected = 2 * (71 + 950 + 191 + 4750 + 9810 + 950 + 196 + 900)
    total = 2 * (111 + 1000 + 202 + 4750 + 10010 + 1000 + 200 + 1000) + 83
    assert coverage_from_chain(project) == near((detected + 71) / total)
    assert coverage_from_chain(edits.change_device(project, Place(0, "CYL", 0, 0), tested=False)) == near(
        detected / total
    )


def entered(component, way, **changes):
    return with_entries(component, way, entries_of(component, way) | changes)


def test_each_way_of_entering_rates():
    blank = Component(id="c", name="C", fit=Rates())
    total = entered(blank, "total", total=1000, dangerous_share=0.5)
    assert total.fit.four == (450, 50, 450, 50) and total.assumed_split == Split(dangerous_share=0.5)
    field = entered(blank, "field", failures=3, hours=1e6)
    assert field.fit.total == near(4762.23, 5e-6) and entries_of(field, "field")["failures"] == 3
    high_trip = entered(builtin("Rosemount"), "high_low", trip="high")
    assert high_trip.fit.four == (55, 0, 228, 101) and not high_trip.is_assumed
    assert [way_of(each) for each in (blank, total, field, high_trip)] == ["four", "total", "field", "high_low"]
    assert all(entered(each, way) is each for each in (total, field, high_trip) for way in (way_of(each), "four"))


@pytest.mark.parametrize("name", ["Rosemount", "Solenoid valve", "ABB"])
def test_rates_that_were_changed_by_hand_are_not_credited_to_the_source(name):
    assert "changed by hand" in entered(builtin(name), "four", du=7).assumption
