"""What the rows and columns of one table mean."""

import pytest

from engine.suppliers import Choices
from engine.suppliers.reading import read_table
from engine.suppliers.tables import find_tables
from engine.suppliers.vocabulary import term_of
from tests.engine.suppliers.sheets import FOUR, listed, sheet_of
from tests.support import near


def read(text, **choices):
    (table,) = find_tables(sheet_of(text), Choices(**choices))
    return read_table(table, Choices(**choices))


def values(entry):
    return {meaning: figure.value for meaning, figure in entry.figures.items() if figure.value and not figure.fault}


@pytest.mark.parametrize(
    ("label", "meaning"),
    [
        ("\uf06cdu", "du"),
        ("λsd + λsu", "safe"),
        ("lDD3)", "dd"),
        ("lH", "high"),
        ("llow", "low"),
        ("lno effect", "no_effect"),
        ("limit", None),
        ("Total rate of dangerous detected failures (λDD)", "dd"),
        ("λtot = λsd + λsu + λdd + λdu", "total"),
        ("Safe no-effect", "no_effect"),
        ("Mean frequency of dangerous failure per hour (1oo2)", "pfh"),
        ("Probability of dangerous failure on demand", "other"),
        ("MTBF = MTTF + MTTR", "mtbf"),
        ("Mean time to failure, spurious", "other"),
        ("MTTF D", "mttfd"),
        ("Anteil gefahrbringender Ausfälle", "dangerous_share"),
        ("Gebrauchsdauer TM", "useful_life"),
        ("DC proof-test-coverage", "other"),
        ("Stop category", "other"),
        ("Remaining rate of dangerous undetected failures", "other"),
        ("LS-4", None),
    ],
)
def test_labels(label, meaning):
    assert term_of(label).meaning == meaning


@pytest.mark.parametrize(
    ("text", "figures"),
    [
        ("MTTFd|[a]|150", {"mttfd": 150}),
        ("MTTFd in hours|876,000", {"mttfd": 100}),
        ("MTTFd|0.876 x 106 h (100 years)", {"mttfd": 100}),
        ("Mean time to dangerous failure|MTTFd: 30 Jahre", {"mttfd": 30}),
        ("MTTFd in years according to ISO 13849|150", {"mttfd": 150}),
        ("Service life value B10|at least 1 million switching cycles", {"b10": 1e6}),
        ("Rates (FIT)|λs|7\n|λdu|4\n1) FIT = 1 failure in 10⁹ hours", {"safe": 7, "du": 4}),
        ("Module|PFHD = 1E-11 (1/h) MTTFD = 306 years DC = 99 %", {"pfh": 1e-11, "mttfd": 306, "dc": 0.99}),
        ("In FIT\nS|H|L|DU\n1|2|3|4", {"safe": 1, "high": 2, "low": 3, "du": 4}),
        ("B10d|500.000", {"b10d": 5e5}),
        ("B10 [million cycles]|1,5", {"b10": 1.5e6}),
        ("B10d|2·10⁶ cycles", {"b10d": 2e6}),
        ("PFH [10^-9/h]|2.5\nMTBF|8760 h", {"pfh": 2.5e-9, "mtbf": 1}),
        ("MTTFd|9 years\nDCavg|medium\nPL|e, Cat. 4\nStop category|1", {"mttfd": 9, "dc": 0.9, "category": 4}),
        ("MTTFd|9 years\nDelay until the safe state|s|600\nHFT|HFT = 1", {"mttfd": 9, "hft": 1}),
        (
            "B10|100\nShare of dangerous failures\n– rarely used|40 %\n– often|75 %",
            {"b10": 100, "dangerous_share": 0.75},
        ),
        (
            "In FIT\nSafe failures\ndetected|1\nDangerous failures\ndetected|3\nundetected|4",
            {"sd": 1, "dd": 3, "du": 4},
        ),
        ("λdu|4 FIT|Rate of dangerous undetected failures\n\nT1|1 a|2 a\nPFH|4e-9|4e-9", {"du": 4, "pfh": 4e-9}),
    ],
)
def test_figures_in_their_own_units(text, figures):
    assert values(read(text).entries[0]) == near(figures)


@pytest.mark.parametrize(("text", "words"), [("MTTFd|150", "no unit"), ("PFH [FIT]|7e-9", "cannot be a PFH")])
def test_a_life_or_a_pfh_in_an_unknown_unit_has_a_fault(text, words):
    (figure,) = read(text).entries[0].figures.values()
    assert words in figure.fault.cause


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        (
            f"Use|Rates without test||||Rates with test\n|{FOUR}|{FOUR}\nA|1|2|3|4|5|6|7|8",
            ["A, without test", "A, with test"],
        ),
        ("B10d (20 % load)|2e7\nB10d (full load)|4e5\nDC|99 %", ["20 % load", "full load"]),
        (f"Device|Sensor|{FOUR}\nT-1|one|1|2|3|4\n|two|5|6|7|8\nT-2|one|1|2|3|4", ["T-1, one", "T-1, two", "T-2, one"]),
        ("S1 – B10d|1e6\nK1 – B10d|2e6", ["S1", "K1"]),
        (f"Failure rates|{FOUR}\nDry run|1|2|3|4\nOverfill|5|6|7|8", ["Dry run", "Overfill"]),
        (
            f"HFT|0|0\nPapers|Drawings|Reports\nSafety function|MIN|MAX\n{listed((1, 5), (2, 6), (3, 7), (4, 8))}",
            ["MIN", "MAX"],
        ),
        ("Category|2|3\nB10d|1e6|1e6", ["Category 2", "Category 3"]),
    ],
)
def test_what_tells_entries_apart(text, labels):
    assert [entry.label for entry in read(text).entries] == labels


def test_conditions_and_footnotes_go_to_the_entries_that_they_are_about():
    first, second = read(
        f"Revision|C\nValid up to 60 °C.\nDevice|Firmware|{FOUR}\nA|1.2|1|2|3|4\nB *|1.3|1|2|3|4 2)\n"
        "* Sealed.\n2) Half of these are safe."
    ).entries
    assert first.details["conditions"].splitlines() == ["Firmware: 1.2", "Revision: C", "Valid up to 60 °C."]
    assert (first.details["notes"], second.details["notes"]) == ("", "2) Half of these are safe.\n* Sealed.")
    assert (first.remarks, [remark.position for remark in second.remarks]) == ([], [(4, 5)])


@pytest.mark.parametrize(
    ("text", "sums", "warns"),
    [
        ("Part|Rate [FIT]|Mode|Share|Mode rate [FIT]|Class\nR|10|a|75 %|7.5|SU\n||b|25 %|2.5|DU", (7.5, 2.5), False),
        ("Part|Qty|Rate [FIT]|Mode|Share|Rate [FIT]|Class\nR|2|10|a|75 %|15|SU\n|||b|25 %|5|DU", (15, 5), False),
        ("Part|Qty|Rate [FIT]|Mode|Share|Rate [FIT]|Class\nR|2|10|a|75 %|7.5|SU\n|||b|25 %|2.5|DU", (15, 5), False),
        ("Part|Rate [FIT]|Mode|Share|Rate [FIT]|Class\nR|20|a|75 %|7.5|SU\n||b|25 %|2.5|DU", (7.5, 2.5), True),
        ("Part|Mode|Share|Rate [FIT]|Class\nR|a|50 %|10|SU\nR|b|50 %|10|DU", (5, 5), False),
        ("Part|Rate [FIT]|Mode|Share|Class\nR|10|a|100 %|SU\n||b|100 %|DU", (10, 10), True),
        ("Part|Rate [FIT]|DC|Class\nR|10|99 %|SU\nC|4|see note|DU", (10, 4), False),
        ("Part|λ [FIT]|Mode|Share|Dangerous?|Detected?\nR|10|a|60 %|no|no\n||b|40 %|yes|no", (6, 4), False),
        ("Part|FIT|Mode|Share|SD|SU|DD|DU\nR|10|a|0.6||x\n||b|0.4||||x", (6, 4), False),
        ("Part|FIT|Mode|Share|SD|SU|DD|DU\nR|10|a|0.6|0|1|0|0\n||b|0.4|0|0|0|1", (6, 4), False),
        ("Part|FIT|Mode|Share|Class\nR|10\n||a|60 %|SU\n||b|40 %|DU", (6, 4), False),
        ("Failure mode|FIT|Class\nTotal failure|6|SU\nDrift|4|DU", (6, 4), False),
        ("Part|FIT|Mode|SU|DU\nR|10|a|60|40", (60, 40), True),
    ],
)
def test_a_worksheets_share_is_applied_once(text, sums, warns):
    (entry,) = read(text).entries
    assert values(entry) == near(dict(zip(("su", "du"), sums, strict=True)))
    assert any(remark.level != "note" for remark in entry.remarks) == warns


def test_a_column_of_dangerous_rates_is_split_by_each_rows_coverage():
    (entry,) = read("Failure mode|λS [FIT]|λD [FIT]|DC\na|5|10|90 %\nb|0|20|50 %\nTotal|5|30").entries
    assert values(entry) == near({"su": 5, "dd": 19, "du": 11})
    assert [remark.cause for remark in entry.remarks] == ["the safe rate is not split, so all of it is taken as λSU"]


def test_modes_in_words_wait_for_their_class():
    text = "Failure mode|FIT\nSticks|5\nLeaks|7\nSticks|1"
    assert [question.words for question in read(text).questions] == ["Sticks", "Leaks", "Sticks"]
    (entry,) = read(text, classes={"sticks": "du", "leaks": "su"}).entries
    assert values(entry) == {"su": 7, "du": 6} and "'Leaks' was given at import" in entry.assumptions[1]


def test_a_second_table_gives_the_classes_of_the_modes_that_it_names():
    reading = read("Failure mode|FIT\nSticks|5\nLeaks|7\n\nFailure mode|Category\nSticks|DU\nDrifts|SU")
    assert values(reading.entries[0]) == {"du": 5} and [question.words for question in reading.questions] == ["Leaks"]


def test_the_arithmetic_of_a_row_with_percentages():
    assert read("Block|λ [FIT]|Safe %|DC %\nSupply|200|40|90").worked_row == (
        "Row 2: 200 FIT × 40.0 % safe = 80 FIT to λSU; 200 FIT × 60.0 % dangerous × 90.0 % detected = 108 FIT to λDD; "
        "200 FIT × 60.0 % dangerous × 10.0 % undetected = 12 FIT to λDU."
    )
