"""Labels that look like a figure's and are none, and figures that are stated in a roundabout way."""

import pytest

from engine.model import InputError
from tests.engine.suppliers.sheets import imported, listed, rates, warned

HUNDRED_YEARS = 1e9 / (8760 * 100)


def only(result):
    (four,) = rates(result).values()
    return four


@pytest.mark.parametrize(
    "line",
    ["DC-13|2", "Switching current DC-13 [A]|0.5", "Rated voltage DC [V]|24", "Nennspannung DC|24", "Supply|DC|24"],
)
def test_direct_current_is_no_coverage(line):
    gap = "|" * line.count("|")
    result = imported(f"{line}\nMTTFd{gap}100 years")
    assert only(result) == pytest.approx((0, HUNDRED_YEARS, 0, HUNDRED_YEARS)) and not result.warnings


def test_direct_current_does_not_hide_the_coverage():
    result = imported("Ripple (DC)|5 %\nMTTFd|100 years\nDC|90 %")
    assert only(result)[3] == pytest.approx(HUNDRED_YEARS / 10) and not result.warnings


def test_a_percentage_that_may_be_direct_current_is_asked_about():
    result = imported("MTTFd|100 years\nDC current output|90 %")
    assert only(result)[2] == 0 and "may be the diagnostic coverage" in warned(result)


@pytest.mark.parametrize("label", ["DC with current monitoring", "DC encoder", "Shield coverage"])
def test_a_coverage_among_unknown_words_is_used_only_once_the_user_says_so(label):
    result = imported(f"MTTFd|100 years\n{label}|90 %")
    assert only(result)[3] == pytest.approx(HUNDRED_YEARS) and "may be the diagnostic coverage" in warned(result)
    answered = imported(f"MTTFd|100 years\n{label}|90 %", labels={result.questions[0].key: "dc"})
    assert only(answered)[3] == pytest.approx(HUNDRED_YEARS / 10) and not (answered.questions or answered.warnings)


@pytest.mark.parametrize("label", ["Installation category", "ATEX category", "Cable category"])
def test_another_standards_category_doubles_nothing(label):
    assert only(imported(f"MTTFd|100 years\n{label}|3"))[3] == pytest.approx(HUNDRED_YEARS)


@pytest.mark.parametrize("formula", ["λDU × T1 / 2", "λDU (T/2 + MRT) + (λDD MTTR)", "λDU · T", "(λDU / λD) T/2"])
def test_a_formula_beside_a_label_is_no_rate(formula):
    result = imported(
        f"Rates in FIT\nCoverage|λDD / (λDD + λDU)|0.9\nPFD|{formula}|0.004\n"
        "λSD|FMEDA|1\nλSU|FMEDA|2\nλDD|FMEDA|90\nλDU|FMEDA|10"
    )
    assert only(result) == (1, 2, 90, 10) and not result.warnings


def test_a_formula_alone_is_a_warning():
    result = imported(f"{listed(1, 2, 3, 4)}\nλDU / λtot|0.4")
    assert only(result) == (1, 2, 3, 4) and "was not understood" in warned(result)


@pytest.mark.parametrize("label", ["λd/λ", "Lambda_d / Lambda"])
def test_a_dangerous_share_may_be_written_as_a_ratio(label):
    result = imported(f"B10|2000000\n{label}|0.75", operations_per_hour=10)
    assert only(result) == pytest.approx((0, 125, 0, 375))


def test_a_coverage_may_be_written_as_a_ratio():
    assert only(imported("λS|10 FIT\nλD|100 FIT\nλDD/λD|0.9")) == pytest.approx((0, 10, 90, 10))


def test_pmh_is_per_million_hours_but_not_in_a_name():
    assert only(imported("λsd|0.01 pmh\nλsu|0.02 pmh\nλdd|0.3 pmh\nλdu|0.04 pmh")) == (10, 20, 300, 40)
    for title in ("Pump PMH 30", "Pump PMH-30", "Pump PMH7"):
        with pytest.raises(InputError, match="no unit"):
            rates(imported(f"{title}\nλsd|1\nλsu|2\nλdd|3\nλdu|4"))


def test_a_missing_safe_rate_is_the_rest_of_the_total():
    result = imported("Device|λ [FIT]|λDD [FIT]|λDU [FIT]|No effect [FIT]\nGX-4|1000|300|50|150\nGX-5|350|300|50|0")
    assert rates(result) == {"GX-4": (0, 500, 300, 50), "GX-5": (0, 0, 300, 50)}
    assert "rest of the total" in warned(result) and "rest of the total" in result.components[0].assumption


@pytest.mark.parametrize("text", ["λtot|<1000 FIT\nλDD|300 FIT\nλDU|50 FIT", "λtot|1000 FIT\nλDU|50 FIT"])
def test_no_safe_rate_follows_from_a_bound_or_without_both_dangerous_rates(text):
    assert only(imported(text))[:2] == (0, 0)


def test_a_life_in_kilometres_is_read_where_it_is_restated_in_cycles():
    head = "Product|B10d [cycles]\nCylinder CY-0|20000000\nCylinder CY-1|"
    result = imported(f"{head}8.000 km, equivalent to 20 million cycles at a stroke of 200 mm", operations_per_hour=10)
    assert rates(result)["Cylinder CY-1"] == pytest.approx((0, 50, 0, 50)) and "for one case" in warned(result)
    with pytest.raises(InputError):
        rates(imported(f"{head}8000 km", operations_per_hour=10))


@pytest.mark.parametrize("title", ["12) SIL 2 Reliability Data", "4.1 Two channels, Proof Test Interval 10 Years"])
def test_a_heading_with_numbers_names_no_product(title):
    assert [*rates(imported(f"{title}\n{listed(1, 2, 3, 4)}", file="KX-7.xlsx"))] == ["KX-7"]


def test_a_devices_table_for_machinery_is_no_second_device():
    text = f"Data for the process industry\n{listed(1, 2, 3, 4)}\n\nData for machinery\nMTTFd|900 years"
    assert rates(imported(text, file="KX-7.xlsx")) == {"KX-7": (1, 2, 3, 4)}


@pytest.mark.parametrize(
    "text", ["B10d [km]|5000", "B10d in km|5000", "Product|B10 (km)\nCY-1|5000", "Parameter|Unit|Value\nB10d|km|5000"]
)
def test_a_life_in_kilometres_is_no_count_of_cycles(text):
    with pytest.raises(InputError, match="is a distance"):
        rates(imported(text, operations_per_hour=10))


def test_an_mtbf_that_may_be_of_a_part_is_a_warning():
    assert "'Fan MTBF 3 years' may be of one part only" in warned(imported("MTTFd|100 years\nFan MTBF|3 years"))
    assert not imported("MTTFd|100 years\nMTBF according to SN 29500|30 years").warnings


@pytest.mark.parametrize(
    "line", ["DC (required)|99 %", "Required DC|99 %", "Required MTTFd|30 years", "Target MTTFd|30 years"]
)
def test_what_an_application_requires_is_no_figure_of_the_device(line):
    assert only(imported(f"MTTFd|100 years\n{line}")) == pytest.approx((0, HUNDRED_YEARS, 0, HUNDRED_YEARS))
