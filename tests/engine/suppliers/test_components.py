"""Names, rates and checks, and what becomes of a file as a whole."""

import json

import pytest

from engine.model import InputError
from engine.suppliers import Choices, import_sheet
from engine.suppliers.components import make_components
from engine.suppliers.mappings import SupplierMapping, load_mappings, save_mapping
from engine.suppliers.reading import Entry, Figure, Reading
from tests.engine.suppliers.sheets import FOUR, imported, listed, rates, warned
from tests.support import near, write_xlsx

ONE, OTHER = listed(1, 2, 3, 4), listed(5, 6, 7, 8)
VALVE = 1e9 / 8760 / 150


def test_components_are_made_from_plain_data_alone():
    def entry(row, product, **figures):
        return Entry((row, 0), (row, 0), product=product, figures={k: Figure(v, (row, 1)) for k, v in figures.items()})

    reading = Reading((0, 0), "rows", [entry(0, "V-1", mttfd=150, useful_life=20), entry(1, "R-2", pfh=2e-9)])
    valve, relay = make_components([reading], "library.xml", Choices())
    assert (valve.component.fit.four, valve.component.useful_life_years) == (near((0, VALVE, 0, VALVE)), 20)
    assert (relay.component, relay.asks) == (None, ("mtbf_years",)) and "Ask its maker" in relay.lacks


@pytest.mark.parametrize(
    ("file", "text", "names"),
    [
        ("QB-1.xlsx", f"3.4 Characteristic safety values\nMode of operation|Low demand mode\n{ONE}", ["QB-1"]),
        ("QB-1.xlsx", f"Architecture|1oo1(D)\n{ONE}", ["QB-1"]),
        ("QB-1.xlsx", f"The rates below were worked out for a typical plant.\n{ONE}", ["QB-1"]),
        ("reply.xlsx", f"Failure rates of the QB-2 isolator according to IEC 61508\n{ONE}", ["QB-2 isolator"]),
        ("reply.xlsx", f"Table 7: Failure rates for QB-2\n{ONE}", ["QB-2"]),
        ("ACME XTOL.xlsx", f"Overload protection\n{ONE}", ["ACME XTOL, Overload protection"]),
        ("Book1.xlsx", f"TT-5\nOne sensor\n{ONE}\n\nTwo sensors\n{OTHER}", ["TT-5, One sensor", "TT-5, Two sensors"]),
        (
            "TT-5.xlsx",
            f"3.1 FMEDA 3-wire (loop)\n{ONE}\n3.2 FMEDA 4-wire (loop)\n{OTHER}",
            ["TT-5, 3-wire", "TT-5, 4-wire"],
        ),
        (
            "TT-5.xlsx",
            f"{ONE}\nSpring return\n\n{OTHER}\nDouble acting",
            ["TT-5, Spring return", "TT-5, Double acting"],
        ),
        ("Book1.xlsx", f"Ball valve\nDevice|{FOUR}\nFull stroke|1|2|3|4", ["Ball valve, Full stroke"]),
        ("Book1.xlsx", f"Parts for the crane\nDevice|{FOUR}\nFloat switch|1|2|3|4", ["Float switch"]),
        ("RL-7.xlsx", "|B10d\nAC-15|4e5\nDC-13|2e6", ["RL-7, AC-15", "RL-7, DC-13"]),
        ("Book1.xlsx", f"Part no.|Description|{FOUR}\n100-200|Poppet valve|1|2|3|4", ["100-200, Poppet valve"]),
        ("AC-2.xlsx", f"Product|AC-2\nHFT|0\n{ONE}\nProduct|AC-2\nHFT|1\n{OTHER}", ["AC-2, HFT: 0", "AC-2, HFT: 1"]),
        ("DR-9.xlsx", "Frame size|MTTFd (a)\nR6|900\nR8|800", ["DR-9, R6", "DR-9, R8"]),
    ],
)
def test_names(file, text, names):
    assert list(rates(imported(text, file, operations_per_hour=1))) == names


def test_a_table_that_says_less_of_the_same_device_is_passed_over():
    result = imported(f"{ONE}\n\nFigures for ISO 13849-1\nMTTFd|47 years\n\nDevice|PFH\nQB-1|4e-9", "QB-1.xlsx")
    assert rates(result) == {"QB-1": (1, 2, 3, 4)} and not result.warnings
    assert rates(imported(f"MTTFd|47 years\n{ONE}")) == {"Book1": (1, 2, 3, 4)}


@pytest.mark.parametrize(
    ("lines", "four", "words"),
    [
        ("MTTFd|> 150 years", (0, VALVE, 0, VALVE), "bound"),
        ("MTTFd|150 years\nHFT|1", (0, 2 * VALVE, 0, 2 * VALVE), "doubled"),
        ("MTTFd|150 years\nCategory|up to 4", (0, 2 * VALVE, 0, 2 * VALVE), "doubled"),
        ("MTTFd|150 years\nCategory|depends on the wiring", (0, VALVE, 0, VALVE), "one channel"),
        ("MTTFd|150 years\nB10d|1e6", (0, VALVE, 0, VALVE), "B10 value"),
        ("MTTFd|150 years\nMTBF|60 years\nSFF|99 %", (0, 1.5 * VALVE, 0, VALVE), "over twice"),
        ("Suitable for Cat. 3\nMTTFd|150 years", (0, VALVE, 0, VALVE), "category 3 is named"),
        ("MTTFd|> 150 years\nFurther figures\nDC|60 %\nSFF|90 %", (0, 3 * VALVE, 0.6 * VALVE, 0.4 * VALVE), "bound"),
        ("B10d|2e6", (0, 50, 0, 50), "taken as one"),
    ],
)
def test_machinery_figures_with_their_warnings(lines, four, words):
    result = imported(lines, operations_per_hour=0.1)
    assert result.components[0].fit.four == near(four) and words in warned(result)


def test_the_listed_parts_of_a_rate_are_not_added_to_it():
    parts = "Dangerous detected (λdd)|200\nFail high|30\nFail low|65\nAnnunciation detected|5"
    result = imported(f"In FIT\nSafe|10\nDangerous detected (λDD)|300\n{parts}\nDangerous undetected|20")
    assert rates(result) == {"Book1": (0, 10, 300, 20)} and "not added" in warned(result)


def test_a_life_in_words_alone_states_nothing():
    result = imported("Device|MTTFd [a]|PFH\nA|150|1e-9\nB|high|2e-9")
    assert list(rates(result)) == ["A"] and "'B' holds PFH alone" in warned(result)


def test_no_row_of_figures_is_lost_in_silence_for_its_name():
    assert list(rates(imported(f"Device|{FOUR}\nT1|1|2|3|4\nHigh|5|6|7|8"))) == ["T1", "High"]
    result = imported("Device|MTTFd [a]\nValve|150\nTemperature|90\nPump|60")
    assert list(rates(result)) == ["Valve", "Pump"] and "A3: 'Temperature' seems to be no device" in warned(result)


def test_an_unknown_label_of_a_rate_is_a_warning():
    assert "A2: 'Leaks' was not understood" in warned(imported("Failure category|FIT\nLeaks|9\nλs|2\nλdd|3\nλdu|4"))
    stated = imported("λsu = 2 FIT\nλleak = 9 FIT\nλdu = 4 FIT")
    assert rates(stated) == {"Book1": (0, 2, 0, 4)} and "A2: 'λleak' was not understood" in warned(stated)


def test_a_pfh_takes_an_mtbf_and_keeps_its_sil():
    (relay,) = imported("PFH|2e-9\nSIL|SIL 3 (IEC 61508)", mtbf_years=150).components
    assert (relay.fit.four, relay.sff, relay.machinery.sil) == (near((0, 0, VALVE - 2, 2)), None, 3)
    assert "given at import" in relay.assumption
    with pytest.raises(InputError, match="B1: the PFH is above 1 / MTBF"):
        rates(imported("PFH|2e-6\nMTBF|150 years"))


def test_a_part_with_only_a_pfh_is_skipped_beside_others(msil, tmp_path):
    path = write_xlsx(tmp_path / "a.xlsx", [["Device", "MTTFd [a]", "PFH"], ["V-1", 150, None], ["R-2", None, 2e-9]])
    result = json.loads(msil("import", path, "--json")[1])
    assert [c["name"] for c in result["components"]] == ["V-1"] and result["skipped"][0]["name"] == "R-2"
    status, _, err = msil("import", path, "--mtbf-years", "-1")
    assert status == 2 and "more than 0" in err


def test_a_bad_table_does_not_hide_a_good_one(tmp_path):
    rows = [line.split("|") for line in f"Device|{FOUR}\nA|1|2|3|x\nB|1|2|3|4\n\nDevice|{FOUR}\nC|5|6|7|8".split("\n")]
    result = import_sheet(write_xlsx(tmp_path / "a.xlsx", rows))
    assert rates(result) == {"C": (5, 6, 7, 8)} and "E2: its whole table was left out" in warned(result)


def test_like_warnings_are_one():
    result = imported(f"Device|{FOUR}\n" + "\n".join(f"D{n}|1|2|<{n}|4" for n in range(1, 12)))
    assert warned(result) == (
        "cell D2: '<1' is a bound or an estimate; its value was used as it is. "
        "Likewise cells D3, D4, D5, D6, D7, D8, D9, D10 and 2 more"
    )


@pytest.mark.parametrize(
    ("stated", "warning"),
    [
        ("99.94 %", ""),
        ("99.9 %", ""),
        ("99 %", ""),
        ("n/a", ""),
        ("99.91 %", "cell B5: the stated SFF is 99.91 %, but the rates give 99.95 %"),
    ],
)
def test_a_stated_sff_differs_in_the_digits_that_are_shown(stated, warning):
    assert warned(imported(f"{listed('9000.0', '994.7', '0.1', '5.2')}\nSFF|{stated}")) == warning


def test_given_classes_are_saved_with_a_mapping_and_older_mappings_open(data_folder):
    older = {"supplier": "Old", "labels": {"x": "du"}, "layout": None, "unit": "fit", "unit_overrides": False}
    (data_folder / "supplier-mappings.json").write_text(json.dumps({"version": 1, "mappings": [older]}))
    save_mapping(SupplierMapping(supplier="New", labels={}, classes={"sticks": "du"}))
    saved = {name: mapping.applied_to(Choices()) for name, mapping in load_mappings().items()}
    assert saved == {"Old": Choices(labels={"x": "du"}, unit="fit"), "New": Choices(classes={"sticks": "du"})}
