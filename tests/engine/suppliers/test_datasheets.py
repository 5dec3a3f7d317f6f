"""Datasheets: a figure or two among unrelated rows. The look-alikes are invented, and the makers' own are not ours."""

import json

import pytest
from reportlab.lib import colors
from reportlab.platypus import PageBreak, Spacer, Table

from engine.suppliers import Choices, interpret, read_source
from tests.engine.suppliers.sheets import warned
from tests.engine.suppliers.typesetting import PROSE, Look, table, text, write_pdf
from tests.support import ROOT, near

MAKERS = ROOT.parent / "shared" / "outside" / "datasheets"
STATED = json.loads((MAKERS / "expected.json").read_text(encoding="utf-8")) if MAKERS.exists() else {}
TITLE = "Proximity switch QN-18"
BEFORE = "Type|Flush\nSupply voltage|10 ... 30 V DC\nBaud rate|38400\nSwitching frequency|1200 /h\nRipple|0.5 %\n"
AFTER = "\nWeight|340\nCable length|2.5 m\nSD card|2\nRated current DC|24"


@pytest.fixture
def datasheet(tmp_path):
    def read(*parts, title=TITLE, **choices):
        path = write_pdf(tmp_path / "12345.pdf", [text(title, 18, spaceAfter=14), *parts])
        return interpret(read_source(path), Choices(operations_per_hour=10, **choices))

    return read


def figures(result):
    """Of each entry that is not held back."""
    entries = (offer.entry for offer in result.offers if not offer.held_back)
    return [{meaning: figure.value for meaning, figure in entry.figures.items()} for entry in entries]


@pytest.mark.skipif(not STATED, reason="the makers' own files are not at hand")
@pytest.mark.parametrize("name", STATED or ["none"])
def test_makers_own_datasheets(msil, name):
    expected = STATED[name]
    status, out, err = msil("import", MAKERS / name, "--json", *expected["args"])
    if expected["components"] is None:
        assert status == 2 and "no failure" in " ".join(err.split()) and " --" not in err and "(--" not in err
        return
    assert status == 0, err
    for ours, theirs in zip(json.loads(out)["components"], expected["components"], strict=True):
        assert all(words in ours["name"] for words in theirs["name"].split(", "))
        assert {figure: ours["machinery"][figure] for figure in theirs["machinery"]} == near(theirs["machinery"])
        assert ours["origin"]["page"] == expected["page"]


@pytest.mark.parametrize("look", [Look("grid", centred=True), Look("lines"), Look("bare")], ids=lambda look: look.style)
@pytest.mark.parametrize(
    ("rows", "stated"),
    [
        (
            "MTTFd|840 a\nMission time (TM)|20 a\nDiagnostic coverage (DC)|0 %",
            {"mttfd": 840, "useful_life": 20, "dc": 0},
        ),
        ("MTTF [years]|1234", {"mttf": 1234}),
        ("MTTF (40 °C)|512 a", {"mttf": 512}),
        ("MTTF|2100 years acc. to SN 29500 (Ed. 99) 40 °C", {"mttf": 2100}),
        ("MTTFD: mean time to dangerous failure|310 years (EN ISO 13849-1) ¹⁾", {"mttfd": 310}),
        ("Mean time to failure (MTTFd)|75 years", {"mttfd": 75}),
        ("MTTFd values according to EN ISO 13849|Years|150 (see sheet 08000)", {"mttfd": 150}),
        ("MTTFd|1,250 years", {"mttfd": 1250}),
        ("MTTFd / DC|90 years / 60 %", {"mttfd": 90, "dc": 0.6}),
        ("B10d|3,000,000 for NC contacts", {"b10d": 3e6}),
        ("B10D Normally closed contact (NC)|2,000,000 Operations", {"b10d": 2e6}),
        ("B10 value with high demand rate acc. to SN 31920|1 000 000", {"b10": 1e6}),
        ("Service life B10|20 million cycles", {"b10": 2e7}),
        ("PFH value|2.70 x 10⁻¹⁰ /h", {"pfh": 2.7e-10}),
        ("PFHD (mean probability of a dangerous failure per hour)|8.0 x 10⁻⁸", {"pfh": 8e-8}),
        ("PFH in accordance with EN 62061: 2005|8.5E-08", {"pfh": 8.5e-8}),
        ("PFH [1/h]|1.0E-08\nCategory|3", {"pfh": 1e-8, "category": 3}),
        ("MTBF|87.6K hrs min. MIL-HDBK-217F (25°C)", {"mtbf": 10}),
        ("Reliability|Calculated MTBF|1'752'000 h (IEC 61709)", {"mtbf": 200}),
        ("MTBF|876|--|--|k hours", {"mtbf": 100}),
        ("MTBF|87600,0 uur", {"mtbf": 10}),
    ],
)
def test_a_figure_among_unrelated_rows(datasheet, rows, stated, look):
    result = datasheet(table(BEFORE + rows + AFTER, look))
    assert figures(result) == [near(stated)] and [offer.name for offer in result.offers] == [TITLE]
    assert not result.bad_tables


@pytest.mark.parametrize(
    ("lines", "stated"),
    [
        (["The MTTFd of the valve is 150 years, and its mass is 1.4 kg."], [{"mttfd": 150}]),
        (["PFH = 3.2E-9 1/h, MTTFd = 410 years, DC = 90 %"], [{"pfh": 3.2e-9, "mttfd": 410, "dc": 0.9}]),
        (["MTTFd at 50 °C: size S 300 years; size L 90 years"], [{"mttfd": 300}, {"mttfd": 90}]),
        (["MTTFd", "220 years"], [{"mttfd": 220}]),
        (["λDU = 33 FIT", "λDD = 910 FIT"], [{"du": 33, "dd": 910}]),
    ],
)
def test_a_figure_in_running_text(datasheet, lines, stated):
    assert (
        figures(datasheet(text(PROSE), *(text(line, spaceAfter=0) for line in lines), Spacer(0, 9), text(PROSE)))
        == stated
    )


@pytest.mark.parametrize(
    "part",
    [
        lambda: table("Bit|b11|b10|b9\nMask|8000|40000|20000"),
        lambda: table("Pin|Signal\nB10|GND\nB11|5"),
        lambda: table("Heater|Power\nPFH 650|650 W\nPFH 800|800 W"),
        lambda: table("Menu|Setting\nPFH|3\nDU|1\nSD|0"),
        lambda: table("Dominant wavelength|λD|625|nm\nPeak wavelength|λP|632|nm"),
        lambda: table("Failure rate|see the website\nBaud rate|115200\nData rate|9600"),
        lambda: table("MTTFd|on request\nWarranty|5 years"),
        lambda: table("B10|5000 km"),
        lambda: table("Solder dip per JESD 22-B106|see document 99912"),
        lambda: table("Room|Telephone\nB106|25778836"),
        lambda: table("B10|47k"),
        lambda: table("Calculated MTBF|Telcordia method (4a)"),
        lambda: table("SIL|PFH\n3|≥ 10⁻⁸ to < 10⁻⁷\n2|≥ 10⁻⁷ to < 10⁻⁶"),
        lambda: text("MTTFd = B10d / (0.1 × 1500) years, where 3 years ≤ MTTFd < 100 years."),
        lambda: text("The MTTFd of a channel is limited to 100 years."),
        lambda: text("For PL d, the PFH must be under 1E-6 per hour."),
    ],
)
def test_what_only_looks_like_a_figure_gives_nothing_and_names_no_flag(datasheet, part):
    result = datasheet(table(BEFORE.strip()), Spacer(0, 30), part())
    (error,) = result.errors
    assert not result.offers and "no failure" in error.cause and "--" not in error.cause


@pytest.mark.parametrize(
    "parts",
    [
        lambda: [text("4.2 Calculation example", 12), text(PROSE), table("B10d|2,000,000\nMTTFd|130 years")],
        lambda: [text("Example: a guard switch with B10d = 2,000,000 cycles")],
        lambda: [table("Property|Meaning|Example\nB10|Cycles until a tenth have failed|500000")],
    ],
)
def test_a_worked_example_is_imported_only_when_it_is_confirmed(datasheet, parts):
    result = datasheet(*parts())
    assert not result.components and "no failure" in result.errors[0].cause and "--" not in result.errors[0].cause
    confirmed = datasheet(*parts(), confirmed=frozenset({result.offers[0].key}))
    assert len(confirmed.components) == 1 and "worked example" in warned(confirmed)


def test_a_guide_has_only_examples(datasheet):
    assert not datasheet(table("MTTFd|130 years"), title="Application note 12: guards").components


def test_the_other_column_of_the_page_is_no_value(datasheet):
    left, right = (
        table("MTTFd|high\nB10d|400,000", Look("bare")),
        table("Warranty|5 years\nBaud rate|250000", Look("bare")),
    )
    assert figures(datasheet(Table([[left, right]], [200, 200]))) == [{"b10d": 4e5}]


@pytest.mark.parametrize("style", ["grid", "lines", "bare"])
@pytest.mark.parametrize(
    ("rows", "variants"),
    [
        ("B10d (NC contact)|2,000,000\nB10d (NO contact)|500,000", {"NC contact": 2e6, "NO contact": 5e5}),
        ([["B10d", "2,000,000 for NC\n500,000 for NO"], ["Mass", "3 kg"]], {"for NC": 2e6, "for NO": 5e5}),
        ("B10d|\n• NC contact|2,000,000\n• NO contact|500,000", {"NC contact": 2e6, "NO contact": 5e5}),
        ("Model|QN-18A|QN-18B\nMass|3 kg|4 kg\nB10d|2,000,000|500,000", {"QN-18A": 2e6, "QN-18B": 5e5}),
        ("Size|PL|B10d|TM [years]\nSmall|c|2,000,000|20\nLarge|c|500,000|20", {"Small": 2e6, "Large": 5e5}),
    ],
)
def test_each_condition_is_a_variant(datasheet, rows, variants, style):
    components = datasheet(table(rows, Look(style))).require_clean().components
    assert [component.machinery.b10d for component in components] == list(variants.values())
    assert all(words in c.name and "QN-18" in c.name for c, words in zip(components, variants, strict=True))


def test_words_after_a_value_are_its_conditions_and_the_origin_quotes_them(datasheet):
    (switch,) = datasheet(table(f"{BEFORE}B10d|3,000,000 for NC contacts")).components
    assert switch.conditions == "B10d: for NC contacts"
    assert str(switch.origin) == "12345.pdf, page 1, “B10d 3,000,000 for NC contacts”"


def test_a_figure_that_is_repeated_in_another_language_is_one_component(datasheet):
    pages = [
        text("Technical data", 12),
        table("MTTFd|840 years"),
        PageBreak(),
        text("Dati tecnici", 12),
        table("MTTFd|840 anni"),
    ]
    assert figures(datasheet(*pages)) == [{"mttfd": 840}]


@pytest.mark.parametrize(
    ("others", "written", "years"),
    [
        ("Schaltabstand|0,5 m\nAnsprechzeit|2,5 ms", "1.640 Jahre", 1640),
        ("Spannung und Strom|24 V", "1.640 Jahre", 1640),
        ("Range|0.5 m\nResponse time|2.5 ms", "1,640 years", 1640),
        ("Range|0,5 m\nResponse time|2,5 ms\nMass|0,2 kg", "12,500 years", 12.5),
        ("Range|0,5 m\nResponse time|2.5 ms", "12,500 years", None),
        ("Supply|24 V", "12.500 years", None),
    ],
)
def test_the_decimal_mark_is_the_whole_documents(datasheet, others, written, years):
    result = datasheet(table(others), PageBreak(), table(f"MTTFd|{written}"))
    assert figures(result) == [{"mttfd": years}] if years else "--decimal" in result.errors[0].cause


def test_the_life_of_one_part_is_a_warning(datasheet):
    assert "may be of one part only" in warned(datasheet(table("MTTFd, subcomponent|340 years, encoder")))


def test_an_mtbf_alone_is_a_total_that_is_split_only_when_asked(msil, tmp_path):
    path = write_pdf(tmp_path / "a.pdf", [table("MTBF|1,000,000 h")], title="Power supply PS-24")
    assert "--split-totals" in msil("import", path)[2]
    (supply,) = json.loads(msil("import", path, "--json", "--split-totals")[1])["components"]
    assert [supply["fit"][kind] for kind in ("sd", "su", "dd", "du")] == near([360, 40, 540, 60])


# Long manuals

LAMBDAS = "Values|XC-PLC 510|XC-PLC 520\nλDU|{} FIT|{} FIT\nλDD|900 FIT|950 FIT"


def note_box(*parts):
    head = table("Category:|Comment|ID:|3400595")
    return Table([[head], [list(parts)]], [440], style=[("BOX", (0, 0), (-1, -1), 0.5, colors.black)], spaceAfter=14)


def test_a_table_for_each_mission_profile_in_a_ruled_note_box(datasheet):
    lead = "The values calculated according to the requirements of ISO 13849, based on the mission profile {} are:"
    boxes = [
        note_box(text(lead.format(name)), table(LAMBDAS.format(*rates)))
        for name, rates in (("MP_Road", (11, 12)), ("MP_Field", (11, 14)))
    ]
    assert {c.name: c.fit.du for c in datasheet(*boxes, title="XC-PLC 500").components} == {
        "XC-PLC 510, mission profile MP_Road": 11,
        "XC-PLC 520, mission profile MP_Road": 12,
        "XC-PLC 510, mission profile MP_Field": 11,
        "XC-PLC 520, mission profile MP_Field": 14,
    }


def test_a_column_for_each_mission_profile(datasheet):
    rows = (
        "Block|Profile Road||Profile Field|\n" + "|MTTFd per I/O|λd per I/O" * 2 + "\nRelay" + "|5700 years|20 FIT" * 2
    )
    box = note_box(text(PROSE), table(rows, spans=[((1, 0), (2, 0)), ((3, 0), (4, 0))]))
    result = datasheet(box, title="XC-PLC 500")
    assert [c.name for c in result.components] == [
        f"XC-PLC 500, Relay, Profile {n}, per I/O" for n in ("Road", "Field")
    ]
    assert "add up" not in warned(result)


def test_sub_headings_stay_in_the_name_and_a_unit_may_have_a_footnote_mark(datasheet):
    rates = "Failure category|FIT1\nFail safe|{}\nFail dangerous detected|30\nFail dangerous undetected|4"
    parts = [text("Common part"), table(rates.format(5)), Spacer(0, 20), text("Per channel"), table(rates.format(6))]
    found = {c.name: c.fit.su for c in datasheet(*parts, text("1 FIT is one failure in 10⁹ hours.")).components}
    assert found == {f"{TITLE}, Common part": 5, f"{TITLE}, Per channel": 6}


def test_a_list_of_rates_among_attributes_is_named_by_the_title_and_not_by_its_type(datasheet):
    rows = "Type|Inductive\nDevice type|A\nHFT|0\nλs|120 FIT\nλdd|0 FIT\nλdu|40 FIT\nBaud rate|38400\nSFF|75 %"
    result = datasheet(table(BEFORE + rows + AFTER))
    assert [(c.name, c.fit.four, c.device_type) for c in result.components] == [(TITLE, (0, 120, 0, 40), "A")]
    assert not result.questions


def test_the_year_of_a_standard_in_a_header_is_no_value(datasheet):
    head = ["Operating\nmode", "ISO 13849-1:\n2015\nPL", "ISO 13849-1:\n2015\nCategory", "EN 62061\nPFHD [1/h]"]
    rows = [head, ["One\nchannel", "PL c", "Cat. 1", "4.2E-07"], ["Two\nchannels", "PL e", "Cat. 4", "5.1E-09"]]
    result = datasheet(table(rows, Look("grid")))
    assert figures(result) == [near({"category": 1, "pfh": 4.2e-7}), near({"category": 4, "pfh": 5.1e-9})]


@pytest.mark.parametrize("style", ["grid", "lines"])
def test_a_label_at_the_end_of_a_wrapped_text_has_the_value_of_its_first_line(datasheet, style):
    label = "Wahrscheinlichkeit eines\ngefahrbringenden Ausfalls\npro Stunde nach EN 61508,\nPFH"
    rows = [["Masse", "[kg]", "2,1"], [label, "[1/h]", "4,10E-10"]]
    assert figures(datasheet(table(rows, Look(style), more=[("VALIGN", (0, 0), (-1, -1), "TOP")]))) == [
        near({"pfh": 4.1e-10})
    ]


def test_the_life_of_a_lamp_in_a_footnote_does_not_replace_the_mission_time(datasheet):
    parts = (
        table("Light source|LED ²⁾"),
        text("²⁾ Average service life: 100,000 h", 7),
        table("MTTFd|900 years\nTM (mission time)|20 years"),
    )
    assert figures(datasheet(*parts)) == [{"mttfd": 900, "useful_life": 20}]


def test_a_heading_low_on_the_first_page_does_not_name_the_product(datasheet):
    parts = table("MTTFd|900 years"), Spacer(0, 520), text("Order key QX 00 - 000", 16)
    assert [offer.name for offer in datasheet(text(TITLE, 14), *parts, title="").offers] == [TITLE]
