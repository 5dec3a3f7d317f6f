"""Machinery figures as ways to give a component's rates."""

from engine.editing.rate_entry import CHANGED_BY_HAND, entries_of, missing_entries, way_of, with_entries
from engine.model import Component, Machinery, Origin
from engine.wording.provenance import assumptions_of

FIGURES = Machinery(b10=4e6, dangerous_share=0.2, operations_per_hour=10, sil=2)
SWITCH = Component(id="s", name="Switch", fit=FIGURES.rates(), machinery=FIGURES, origin=Origin(file="a.xlsx"))


def changed(way, **changes):
    return with_entries(SWITCH, way, entries_of(SWITCH, way) | changes)


def test_another_rate_of_use_leaves_the_source_as_it_was():
    busier = changed("b10", operations_per_hour=20)
    assert (way_of(busier), busier.fit.four, busier.assumption, busier.machinery.sil) == (
        "b10",
        (0, 400, 0, 100),
        "",
        2,
    )


def test_a_retyped_figure_or_rate_is_marked():
    assert changed("b10", b10=2e6).assumption == CHANGED_BY_HAND
    by_hand = changed("four", du=7)
    assert (by_hand.fit.four, by_hand.machinery, by_hand.assumption) == ((0, 200, 0, 7), None, CHANGED_BY_HAND)


def test_another_way_starts_empty_and_drops_the_old_figure():
    assert missing_entries("pfh", entries_of(SWITCH, "pfh")) == ["pfh", "mtbf_years"]
    assert changed("b10d", b10d=2e6).machinery == Machinery(
        b10d=2e6, dangerous_share=0.2, operations_per_hour=10, sil=2
    )


def test_a_conversion_that_no_longer_gives_the_rates_says_so():
    assert "do not follow" not in assumptions_of(SWITCH)
    assert "do not follow" in assumptions_of(SWITCH.replace(fit={"du": 1}))
