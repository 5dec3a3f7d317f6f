"""Pointing at a number and saying what it is, which works where nothing was found."""

import pytest

from engine.suppliers import Choices, interpret, read_source
from engine.suppliers.choices import Passage, Pick
from engine.suppliers.picking import new_key
from engine.suppliers.suggesting import NAME, suggestions
from tests.engine.suppliers.sheets import pasted_source, warned
from tests.engine.suppliers.typesetting import table, text, write_pdf
from tests.support import near

NEW = new_key(Choices())
HUNDRED_YEARS = 1e9 / 876_000


@pytest.mark.parametrize(
    ("number", "labels", "first"),
    [
        ("1.640 Jahre", (), "MTTFd"),
        ("1528", ("MTTF [years]",), "MTTF in years"),
        ("876000", ("MTBF",), "MTBF in hours"),
        ("4,000,000", ("B10",), "B10 in cycles"),
        ("2.5e-9", (), "PFH per hour"),
        ("33", ("PX-210", "λDD [FIT]"), "λDD in FIT"),
        ("0.03", ("λSU per million hours",), "λSU per million hours"),
        ("33 FIT", ("Fail dangerous undetected",), "λDU"),
        ("90 %", ("Safe failure fraction",), "SFF"),
        ("3", ("HFT",), "HFT"),
        ("59,017,000", ("DC/DC converters", "Hours", "Calculated MTBF"), "MTBF in hours"),
        ("2,03E-06", ("SIL 3",), "PFH per hour"),
        ("0,12", ("Piilevät viat", "10^-6/h"), "λDU per million hours"),
    ],
)
def test_the_likeliest_meaning_comes_first(number, labels, first):
    assert str(suggestions(number, labels)[0]) == first


def test_a_number_is_offered_only_as_what_its_unit_can_be():
    assert {each.meaning for each in suggestions("20 years")} == {"mttfd", "mttf", "mtbf", "useful_life"}
    assert suggestions("Valve") == []


@pytest.fixture
def unknown(tmp_path):
    """A datasheet whose labels are in no language that is known."""
    rows = "Vika-aika|100 years\nKattavuus|90\nPaino|3 kg"
    source = read_source(write_pdf(tmp_path / "a.pdf", [text("Venttiili HV-9")], [table(rows)]))
    assert not interpret(source, Choices()).offers
    return source


def pick(source, page, words, meaning, unit=""):
    passage = next(passage for passage in source.passages(page) if passage.text == words)
    return Pick(passage, words, meaning, unit)


def test_clicks_make_a_component_that_cites_the_page_and_the_words(unknown):
    picks = (
        pick(unknown, 1, "Venttiili HV-9", NAME),
        pick(unknown, 2, "100 years", "mttfd"),
        pick(unknown, 2, "90", "dc", "%"),
    )
    (valve,) = interpret(unknown, Choices(picks={NEW: picks})).require_clean().components
    assert (valve.name, valve.fit.four) == (
        "Venttiili HV-9",
        near((0, HUNDRED_YEARS, 0.9 * HUNDRED_YEARS, 0.1 * HUNDRED_YEARS)),
    )
    assert (valve.origin.file, valve.origin.page) == ("a.pdf", 2)
    assert "“Vika-aika 100 years”" in valve.origin.table and "“Kattavuus 90”" in valve.origin.table
    assert "%, was chosen at import" in valve.assumption


def test_a_number_is_marked_where_it_is_printed(tmp_path):
    source = read_source(write_pdf(tmp_path / "a.pdf", [text("It lasts for 100 years as a rule.")]))
    number, whole = source.passages(1)
    assert whole.box.left < number.box.left < number.box.right < whole.box.right
    assert number.box.width == pytest.approx(whole.box.width * 9 / 33, rel=0.2)


def test_a_typed_figure_cites_its_page_and_is_marked_as_typed(unknown):
    typed = Pick(Passage("", page=2), "40", "du", "FIT")
    result = interpret(unknown, Choices(picks={NEW: (typed,)}))
    (valve,) = result.components
    assert (valve.fit.du, valve.origin.page) == (40, 2) and "typed as 40 FIT" in valve.origin.table
    assert "typed in at import" in valve.assumption and "no safe rate is given" in warned(result)


def test_a_pick_is_checked_like_any_figure(unknown):
    def outcome(words, meaning, unit):
        return interpret(unknown, Choices(picks={NEW: (Pick(Passage("", page=2), words, meaning, unit),)}))

    assert "implausibly short" in outcome("1.6", "mttfd", "years").errors[0].cause
    assert "--decimal" in outcome("1.640", "mttfd", "years").errors[0].cause
    assert "λDU" in outcome("5", "sd", "FIT").errors[0].cause


def test_a_pick_completes_a_component_that_was_found():
    source = pasted_source("Product\tSM-4\nMTTFd\t100 years\n\n\nArkkitehtuuri\t3")
    (found,) = interpret(source, Choices()).offers
    category = Pick(source.passage_at((0, (4, 1))), "3", "category")
    (module,) = interpret(source, Choices(picks={found.key: (category,)})).components
    assert (module.name, module.fit.du) == ("SM-4", near(2 * HUNDRED_YEARS))
    assert module.origin.cell == "B2" and "(cell B5): “Arkkitehtuuri" in module.origin.table
    assert interpret(source, Choices()).components == [found.component]


def test_a_pick_stays_beside_a_richer_namesake_and_drives_out_no_poorer_one(tmp_path):
    rows = "MTTFd|100 years\nLuku|4E-8\nMuu|12"
    source = read_source(write_pdf(tmp_path / "a.pdf", [text("Valve HV-9", 18), table(rows)]))
    for picked, du in ((pick(source, 1, "4E-8", "pfh", "per hour"), 40), (pick(source, 1, "12", "du", "FIT"), 12)):
        components = interpret(source, Choices(picks={NEW: (picked,)}, mtbf_years=50)).components
        assert [component.fit.du for component in components] == near([HUNDRED_YEARS, du])


FINNISH = "Viat\t32,5\nMuut\t0,25\nAika\t12,5"


def from_cells(*picks, **choices):
    """Each pick is a row, a meaning and a unit."""
    source = pasted_source(FINNISH)
    passages = [(source.passage_at((0, (row, 1))), *said) for row, *said in picks]
    made = tuple(Pick(passage, passage.text, *said) for passage, *said in passages)
    return interpret(source, Choices(picks={NEW: made}, **choices))


def test_a_pick_follows_its_cell_when_that_is_mended_or_left_out():
    picks = (0, "du", "FIT"), (1, "dd", "FIT")
    (whole,) = from_cells(*picks).components
    assert whole.fit.four == (0, 0, 0.25, 32.5) and "taken as 32,5 FIT" in whole.origin.table
    (changed,) = from_cells(*picks, mended={(0, (0, 1)): "99"}, left_out=frozenset({(0, (1, -1))})).components
    assert changed.fit.four == (0, 0, 0, 99) and "typed in at import" in changed.assumption


def test_a_number_has_only_the_meaning_that_it_was_given_last():
    assert from_cells((1, "du", "FIT"), (0, "su", "FIT"), (0, "dd", "FIT")).components[0].fit.four == (0, 0, 32.5, 0.25)


def test_an_mttfd_that_is_worse_than_the_rates_is_a_warning():
    assert "means a dangerous rate of 9130 FIT" in warned(from_cells((0, "du", "FIT"), (2, "mttfd", "years")))


def test_a_typed_number_takes_neither_the_files_decimal_mark_nor_a_cell():
    def typed(words):
        return interpret(
            pasted_source(FINNISH), Choices(picks={NEW: (Pick(Passage("", cell=(0, (2, 1))), words, "du"),)})
        )

    assert "--decimal" in typed("2,500 FIT").errors[0].cause
    assert "B3" not in str(typed("2500 FIT").components[0].origin)


def test_a_clicked_life_is_warned_of_a_category_on_its_page_until_that_is_clicked_too(tmp_path):
    rows = "Vika-aika|100 years\nKanavat|3"
    source = read_source(write_pdf(tmp_path / "a.pdf", [text("It is built to category 3 throughout."), table(rows)]))
    life, category = pick(source, 1, "100 years", "mttfd"), pick(source, 1, "3", "category")
    assert "taken to have one channel" in warned(interpret(source, Choices(picks={NEW: (life,)})))
    both = interpret(source, Choices(picks={NEW: (life, category)}))
    assert "taken to have one channel" not in warned(both) and both.components[0].fit.du == near(2 * HUNDRED_YEARS)
