"""Choosing among readings by arithmetic, asking on a near tie, and holding back what is implausible or a total."""

import json

import pytest

from engine.model import InputError, Split
from engine.suppliers.scoring import NOTHING, Clue, always, rank
from tests.engine.suppliers.sheets import FOUR, imported, listed, rates, warned
from tests.support import near, write_xlsx


def test_the_points_of_clues_add_up_and_a_near_tie_shows():
    clues = [Clue(NOTHING, 5, always), Clue("even", 4, lambda n: n % 2 == 0), Clue("even", 4, lambda n: n > 10)]
    assert [(rank(clues, n).best, rank(clues, n).rivals) for n in (3, 4, 12)] == [
        (NOTHING, []),
        (NOTHING, ["even"]),
        ("even", []),
    ]


def test_the_stated_sff_shows_what_an_unknown_column_is():
    result = imported("In FIT\nDevice|λSD|λSU|Lurking|λDD|SFF\nA|10|50|20|20|80 %\nB|5|80|10|5|90 %")
    assert rates(result) == {"A": (10, 50, 20, 20), "B": (5, 80, 5, 10)} and not result.questions
    assert "'Lurking' was taken as λDU, since the stated figures then add up" in warned(result)


def test_of_two_readings_that_both_add_up_the_less_flattering_holds_until_the_user_answers():
    result = imported("In FIT\nDevice|λSD|Benign|λDD|λDU|SFF\nA|10|50|20|20|80 %")
    assert rates(result) == {"A": (10, 50, 20, 20)} and result.questions[0].options[:2] == ("su", "no_effect")


def test_the_stated_total_shows_that_a_dangerous_rate_is_the_undetected_one():
    rows = "In FIT\nDevice|λS|λDD|Dangerous|Total\nA|100|50|80|{}"
    assert rates(imported(rows.format(180)))["A"] == (0, 100, 50, 30)
    assert rates(imported(rows.format(230)))["A"] == (0, 100, 50, 80)


def test_what_arithmetic_cannot_settle_is_asked_and_the_answer_holds():
    text = "In FIT\nDevice|λSD|Benign|λDD|λDU\nA|10|50|20|20"
    (question,) = (result := imported(text)).questions
    assert rates(result) == {"A": (10, 0, 20, 20)} and question.options[:3] == (NOTHING, "su", "no_effect")
    assert rates(imported(text, labels={question.key: "su"})) == {"A": (10, 50, 20, 20)}
    left_out = imported(text, labels={question.key: NOTHING})
    assert not left_out.questions and "Benign" not in warned(left_out)


def test_a_column_that_differs_within_a_part_is_no_quantity():
    result = imported("Part|Rate [FIT]|Mode|Share|Severity|Class\nR|10|a|60 %|4|SU\nR|10|b|40 %|7|DU")
    assert result.components[0].fit.four == (0, 6, 0, 4) and result.questions[0].words == "Severity"


@pytest.mark.parametrize("at", [0, 2])
def test_a_row_that_equals_the_sum_of_the_others_is_held_back(at):
    rows = ["Sensor|1|2|3|4", "Barrier|10|20|30|40"]
    rows.insert(at, "Whole loop|11|22|33|44")
    result = imported(text := "\n".join([f"Device|{FOUR}", *rows]))
    assert list(rates(result)) == ["Sensor", "Barrier"] and "'Whole loop' was held back" in warned(result)
    assert len(imported(text, confirmed=frozenset({result.skipped[0].key})).components) == 3


def test_a_total_that_is_named_like_the_title_is_the_device():
    text = f"Radio link\nCircuit|{FOUR}\nSender|1|2|3|4\nReceiver|10|20|30|40\nRadio link|11|22|33|44"
    assert rates(imported(text)) == {"Radio link": (11, 22, 33, 44)}


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("MTTFd|2.9 years", "MTTFd of 2.9 years"),
        ("MTTF|1.2 years", "MTTFd of 2.4 years"),
        (listed(1, 2, 3, "0.00009"), "9e-5 FIT is implausibly low"),
        (listed(1, 2, 3, "1.1e7"), "implausibly high"),
    ],
)
def test_an_implausible_figure_is_held_back_until_it_is_accepted(text, said):
    with pytest.raises(InputError, match=f"{said}.*--accept-implausible"):
        rates(imported(text))
    accepted = imported(text, accept_implausible=True)
    assert len(accepted.components) == 1 and "accepted as it is" in warned(accepted)


@pytest.mark.parametrize("text", ["MTTFd|3 years", listed(0, 2, 3, "0.0001"), listed(0, 0, 0, "1e7")])
def test_the_limits_themselves_are_plausible(text):
    assert len(imported(text).components) == 1


def test_one_implausible_row_does_not_stop_the_others(msil, tmp_path):
    path = write_xlsx(tmp_path / "a.xlsx", [["Device", "MTTFd [a]"], ["V-1", 150], ["V-2", 1.5]])
    result = json.loads(msil("import", path, "--json")[1])
    assert [c["name"] for c in result["components"]] == ["V-1"] and "implausibly short" in result["skipped"][0]["cause"]
    assert result["read_from"] == [{"words": {"MTTFd": "MTTFd [a] 150"}, "warnings": []}]
    assert len(json.loads(msil("import", path, "--json", "--accept-implausible")[1])["components"]) == 2


@pytest.mark.parametrize("written", ["3.3 x 10⁻⁸1/h", "3.3E-081/h", "3.3 x 10-81/h", "3.3e-8 1/h", "33 FIT1"])
def test_a_unit_against_its_number(written):
    assert rates(imported(f"Device|SD|SU|DD|DU\nV|1 FIT|2 FIT|3 FIT|{written}"))["V"] == near((1, 2, 3, 33))


ROAD_VEHICLES = (
    "Component|Failure rate [FIT]|Failure mode|Distribution|Potential to violate the safety goal?|"
    "Safety mechanism|Failure mode coverage|Residual or single-point fault rate [FIT]\n"
    "R3|10|open|30 %|{}|SM1|90 %|0.3\nR3|10|short|70 %|{}|none|0 %|0"
)


def test_an_iso_26262_worksheet_is_called_what_it_is():
    result = imported(ROAD_VEHICLES.format("yes", "no"))
    assert result.components[0].fit.four == near((0, 7, 2.7, 0.3))
    assert "ISO 26262 worksheet" in warned(result) and "ISO 26262" in result.components[0].assumption
    with pytest.raises(InputError, match=r"^cell A1: this is an ISO 26262 worksheet"):
        rates(imported(ROAD_VEHICLES.format("SG1", "SG2")))


@pytest.mark.parametrize("heads", [("Rate at 40 °C", "Rate at 60 °C"), ("Ground", "Naval")])
def test_several_columns_of_totals_are_variants(heads):
    result = imported("Device|{} [FIT]|{} [FIT]\nA|10|20".format(*heads), split=Split())
    assert [component.fit.total for component in result.components] == near([10, 20])
