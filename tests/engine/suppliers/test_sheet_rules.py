"""Each rule for suppliers' sheets, on a sheet made to try it."""

import datetime
import re
import zipfile

import pytest
import xlwt
from odf import opendocument, style, table, text
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

from engine.model import InputError, Split
from engine.suppliers import Choices, import_sheet, interpret, read_source
from engine.suppliers.mappings import SupplierMapping, load_mappings, save_mapping
from tests.engine.suppliers.sheets import pasted_source
from tests.support import near, write_xlsx

HEADER = ["Device", "λSD [FIT]", "λSU [FIT]", "λDD [FIT]", "λDU [FIT]"]


@pytest.fixture
def read(tmp_path):
    def run(rows, merges=(), then=None, **choices):
        return import_sheet(write_xlsx(tmp_path / "sheet.xlsx", rows, merges, then=then), Choices(**choices))

    return run


def rates(result):
    return {component.name: component.fit.four for component in result.components}


def warned(result):
    return " | ".join(map(str, result.warnings))


@pytest.mark.parametrize(("cell", "value"), [(None, 0), ("<5", 5), ("≤ 0,5", 0.5), ("ca. 7", 7)])
def test_an_empty_rate_or_a_bound_is_a_warning(read, cell, value):
    result = read([HEADER, ["A", 1, cell, 3, 4]])
    assert rates(result) == {"A": (1, value, 3, 4)} and "C2" in warned(result)


@pytest.mark.parametrize("dash", "-–—")
def test_a_dash_is_zero(read, dash):
    result = read([HEADER, ["A", dash, 2, 3, 4]])
    assert rates(result) == {"A": (0, 2, 3, 4)} and not result.warnings


@pytest.mark.parametrize(
    "cell",
    ["n/a", "tbd", "5-10", "12 kg", "#REF!", "=A1", "5 %", "1,234", True, datetime.date(2024, 5, 1), "NaN", 1e12],
)
@pytest.mark.parametrize("last", [False, True])
def test_a_bad_cell_refuses_the_file(read, cell, last):
    with pytest.raises(InputError, match="sheet 'FMEDA', cell E3"):
        read([HEADER, ["A", 1, 2, 3, 4], ["B", 1, 2, 3, cell], *[["C", 1, 2, 3, 5]] * (not last)])


def test_a_last_row_of_text_in_place_of_rates_is_not_dropped(read):
    with pytest.raises(InputError, match="B3"):
        read([HEADER, ["A", 1, 2, 3, 4], ["B", "on request"]], ["B3:E3"])


def test_a_formula_that_a_writer_stored_as_zero_is_not_zero(tmp_path):
    source = write_xlsx(tmp_path / "a.xlsx", [HEADER, ["A", 1, 2, 3, "=2+2"]])
    for stored in (b"0", b"4"):
        with zipfile.ZipFile(source) as old, zipfile.ZipFile(path := tmp_path / "b.xlsx", "w") as new:
            for name in old.namelist():
                new.writestr(name, re.sub(rb"<v ?/>|<v></v>", b"<v>" + stored + b"</v>", old.read(name)))
        if stored == b"0":
            with pytest.raises(InputError, match="E2: holds a formula"):
                import_sheet(path)
        else:
            assert rates(import_sheet(path)) == {"A": (1, 2, 3, 4)}


def test_hidden_and_struck_rows_in_xlsx(read):
    def mark(sheet):
        sheet.row_dimensions[2].hidden = True
        sheet["D3"].font = Font(strike=True)

    result = read([HEADER, ["A", 1, 2, 3, 4], ["B", 1, 2, 3, 5]], then=mark)
    assert "A2: row 2 is hidden" in warned(result) and "D3: the text is struck" in warned(result)


def test_hidden_and_struck_rows_and_formulas_in_xls(tmp_path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("S")
    for r, row in enumerate([HEADER, ["A", 1, 2, 3, 4], ["B", 1, 2, 3, 5], ["C", 1, 2, 3, xlwt.Formula("2+2")]]):
        for c, value in enumerate(row):
            sheet.write(r, c, value, xlwt.easyxf(f"font: struck_out {r == 2}"))
    sheet.row(1).hidden = True
    book.save(tmp_path / "a.xls")
    result = interpret(read_source(tmp_path / "a.xls"), Choices())
    assert "row 2 is hidden" in warned(result) and "A3: the text is struck" in warned(result)
    assert "E4: the rate is empty" in warned(result)  # in this format, no result is the same as ""


def test_hidden_and_struck_rows_and_formulas_in_ods(tmp_path):
    book, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="S")
    struck = style.Style(name="x", family="table-cell")
    struck.addElement(style.TextProperties(textlinethroughstyle="solid"))
    book.automaticstyles.addElement(struck)
    for r, values in enumerate([HEADER, ["A", 1, 2, 3, 4], ["B", 1, 2, 3, 5], ["C", 1, 2, 3, None]]):
        sheet.addElement(row := table.TableRow(visibility="collapse" if r == 1 else "visible"))
        for value in values:
            row.addElement(
                cell := table.TableCell(**({"stylename": "x"} if r == 2 else {} if value else {"formula": "of:=2+2"}))
            )
            if value:
                cell.addElement(text.P(text=str(value)))
    book.spreadsheet.addElement(sheet)
    book.save(tmp_path / "a.ods")
    result = interpret(read_source(tmp_path / "a.ods"), Choices())
    assert "row 2 is hidden" in warned(result) and "A3: the text is struck" in warned(result)
    assert "E4: holds a formula" in str(result.errors[0])


def test_a_raised_footnote_mark_is_not_a_digit(read):
    raised = InlineFont(vertAlign="superscript")
    cells = CellRichText("597", TextBlock(raised, "2")), CellRichText("4 x 10", TextBlock(raised, "-9"), " 1/h")
    assert rates(read([HEADER, ["A", 1, 2, *cells]])) == {"A": (1, 2, 597, 4)}


def test_a_unit_in_the_number_format(read):
    def formatted(sheet):
        for cell in sheet[2][1:]:
            cell.number_format = '0 "FIT"'

    assert rates(read([["Device", "SD", "SU", "DD", "DU"], ["A", 1, 2, 3, 4]], then=formatted)) == {"A": (1, 2, 3, 4)}


@pytest.mark.parametrize(
    "title", ["Pump for 20 m3/h", "Retrofit kit, fit for purpose", "PFH in 1/h", "Status: n/a", "λ × 10^-6"]
)
def test_no_unit_is_taken_from_words_that_only_look_like_one(read, title):
    with pytest.raises(InputError, match="unit"):
        read([[title], ["Device", "SD", "SU", "DD", "DU"], ["A", 1, 2, 3, 4]])


def test_the_unit_flag_serves_only_where_the_sheet_states_none(read):
    assert rates(read([["Device", "SD", "SU", "DD", "DU"], ["A", 1, 2, 3, 4]], unit="per-1e6h")) == {
        "A": (1e3, 2e3, 3e3, 4e3)
    }
    stated = read([HEADER, ["A", 1, 2, 3, 4]], unit="per-1e6h")
    assert rates(stated) == {"A": (1, 2, 3, 4)} and "sheet's unit was used" in warned(stated)
    assert rates(read([HEADER, ["A", 1, 2, 3, 4]], unit="per-1e6h", unit_overrides=True))["A"][0] == 1e3


def test_units_that_differ_by_column_row_and_section(read):
    assert rates(read([[*HEADER[:4], "λDU [1/h]"], ["A", 1, 2, "3e-6 /h", 4e-9]])) == {"A": (1, 2, 3000, 4)}
    rows = [
        ["Device", "SD", "SU", "DD", "DU"],
        ["Sensors, in FIT"],
        ["A", 1, 2, 3, 4],
        ["Valves, per million hours"],
        ["B", 1, 2, 3, 4],
    ]
    assert [four[0] for four in rates(read(rows)).values()] == [1, 1000]
    assert rates(
        read([["Rates per hour"], ["Device", *(f"{k} [x10^-6]" for k in ("SD", "SU", "DD", "DU"))], ["A", 1, 2, 3, 4]])
    )["A"][0] == near(1000)
    with pytest.raises(InputError, match="not per hour"):
        read([["In FIT"], [*HEADER[:4], "λDU [per cycle]"], ["A", 1, 2, 3, 4]])


def test_a_band_over_detected_and_undetected(read):
    rows = [
        ["FIT"],
        ["Device", "Dangerous", None, "Safe", None],
        [None, "undetected", "detected", "undetected", "detected"],
        ["A", 4, 3, 2, 1],
    ]
    for merges in ((), ["A2:A3", "B2:C2", "D2:E2"]):
        assert rates(read(rows, merges)) == {"A": (1, 2, 3, 4)}


def test_variants_under_bands_and_beside_a_merged_name(read):
    rows = [[None, "Low trip", None, None, None, "High trip"], HEADER + HEADER[1:], ["A", 1, 2, 3, 4, 5, 6, 7, 8]]
    assert rates(read(rows, ["B1:E1", "F1:I1"])) == {"A, Low trip": (1, 2, 3, 4), "A, High trip": (5, 6, 7, 8)}
    rows = [["Device", "Variant", *HEADER[1:]], ["A", "24 V", 1, 2, 3, 4], [None, "230 V", 5, 6, 7, None]]
    assert rates(read(rows, ["A2:A3", "F2:F3"])) == {"A, 24 V": (1, 2, 3, 4), "A, 230 V": (5, 6, 7, 4)}


def test_totals_are_checks_and_never_devices(read):
    rows = [
        HEADER,
        ["A", 1, 2, 3, 4],
        ["B", 10, 20, 30, 40],
        ["Total sensors", 11, 22, 33, 44],
        ["Total flow meter", 5, 5, 5, 6],
    ]
    result = read([*rows, ["Subtotal", 5, 5, 5, 6], [None, 16, 27, 38, 50]])
    assert list(rates(result)) == ["A", "B", "Total flow meter"]
    wrong = read([*rows[:3], ["Total", 11, 22, 33, 54]])
    assert list(rates(wrong)) == ["A", "B"] and "E4: the stated total is 54 FIT" in warned(wrong)


@pytest.mark.parametrize(
    ("header", "stated", "warns"),
    [
        *(("SFF", sff, False) for sff in ("60 %", 0.6, 60, "80%", ">55 %", "60,0 %", "60.1 %")),
        *(("SFF", sff, True) for sff in ("62 %", 0.7, "> 90 %", "61.0 %")),
        *(("λ total [FIT]", total, total > 200) for total in (100, 200, 230)),
        ("λS [FIT]", 30, False),
        ("λD [FIT]", 80, True),
        ("DC", "43 %", False),
        ("DC", "90 %", True),
    ],
)
def test_stated_figures_are_checked_under_both_conventions(read, header, stated, warns):
    result = read([[*HEADER, "No effect [FIT]", header], ["A", 10, 20, 30, 40, 100, stated]])
    assert rates(result) == {"A": (10, 20, 30, 40)}
    assert ("G2" in warned(result)) == warns


def test_missing_rates_follow_from_sums_and_coverage(read):
    assert rates(read([["Device", "λS [FIT]", "λD [FIT]", "DC"], ["A", 50, 200, "90 %"]])) == {"A": (0, 50, 180, 20)}
    assert rates(read([["Device", "λS [FIT]", "λSD [FIT]", "λD [FIT]", "λDD [FIT]"], ["A", 50, 20, 200, 150]])) == {
        "A": (20, 30, 150, 50)
    }
    with pytest.raises(InputError, match="λDU"):
        read([HEADER[:4], ["A", 1, 2, 3]])
    with pytest.raises(InputError, match="λDU"):
        read([[*HEADER[:4], "Sleeping menace [FIT]"], ["A", 1, 2, 3, 4]])


def test_fail_high_and_low_need_the_application_and_are_not_counted_twice(read):
    rows = [["T-1"], ["Category", "FIT"], ["Fail high", 60], ["Fail low", 40], ["Fail dangerous undetected", 9]]
    with pytest.raises(InputError, match="--trip"):
        read(rows)
    itemised = read([*rows, ["Fail dangerous detected", 300], ["Fail detected (by internal diagnostics)", 200]])
    assert rates(itemised) == {"T-1": (0, 0, 300, 9)} and "not added" in warned(itemised)


@pytest.mark.parametrize(
    ("header", "held"),
    [
        (["PFH [1/h]", "PL"], "PFH"),
        (["λ total [FIT]", "SPFM"], "ISO 26262"),
        (["λSPF [FIT]", "λRF [FIT]"], "ISO 26262"),
    ],
)
def test_other_standards_metrics_alone_are_refused(read, header, held):
    for rows in ([["Device", *header], ["A", 1, 2]], [[header[0], 1], [header[1], 2]]):
        with pytest.raises(InputError, match=f"holds {held}.*λDU"):
            read(rows)


def test_total_only_rates_are_split_only_when_asked(read):
    rows = [["Device", "Failure rate [FIT]"], ["A", 1000]]
    with pytest.raises(InputError, match="--split-totals"):
        read(rows)
    result = read(rows, split=Split())
    assert rates(result) == {"A": (360, 40, 540, 60)} and result.components[0].is_assumed


def test_a_worksheets_part_is_counted_once(read):
    rows = [["Part", "Rate [FIT]", "Failure mode", "Class"], ["R1", 10, "open", "DU"], [None, None, "short", "SU"]]
    with pytest.raises(InputError, match="spans several failure modes"):
        read(rows, ["B2:B3"])
    rows = [
        ["Part", "Rate [FIT]", "Mode", "Share", "Class", "Detected"],
        ["R1", 10, "open", "50%", "D", "yes"],
        [None, None, "x", "40%", "D", "no"],
    ]
    result = read(rows)
    assert result.components[0].fit.four == (0, 0, 5, 4) and "90.0 %" in warned(result)
    rows = [
        ["Part", "Failure mode", *HEADER[1:]],
        ["R1", "open", 1, None, 3, None],
        [None, "short", None, 2, None, 4],
        ["Total", None, 1, 2, 3, 4],
    ]
    result = read(rows)
    assert [c.fit.four for c in result.components] == [(1, 2, 3, 4)] and not result.warnings


@pytest.mark.parametrize(
    ("line", "choices", "sd"),
    [
        ("A;1,234;0,5;3;4", {}, 1.234),
        ("A;1.234;0,5;3;4", {}, 1234),
        ("A;1,234;2;3;4", {}, 1.234),
        ("A;1.234;2;3;4", {"decimal": "comma"}, 1234),
        ("A;1.234;2;3;4", {}, None),
    ],
)
def test_a_number_that_could_be_read_two_ways(line, choices, sd):
    result = interpret(pasted_source(";".join(HEADER) + "\n" + line), Choices(**choices))
    assert rates(result)["A"][0] == sd if sd else "1.234 or 1234" in str(result.errors[0])


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Wegeventil für Öl, groß", e) for e in ("cp1252", "cp850", "mac-roman", "utf-16-be", "utf-32")]
    + [("Hőmérséklet-távadó, működő", e) for e in ("cp1250", "cp852")],
)
@pytest.mark.parametrize("newline", ["\r\n", "\r"])
def test_encodings(tmp_path, name, encoding, newline):
    (path := tmp_path / "a.csv").write_bytes(
        newline.join(["sep=;", "Device;?SD [FIT];?SU [FIT];?DD [FIT];?DU [FIT]", f"{name};1;2;3;4"]).encode(encoding)
    )
    assert rates(import_sheet(path)) == {name: (1, 2, 3, 4)}


def test_text_that_may_group_thousands_among_true_numbers(read):
    with pytest.raises(InputError, match=r"D2: '2.619' may be 2.619 or 2619"):
        read([HEADER, ["A", 647, 271, "2.619", 50]])


def test_a_code_page_that_we_do_not_know_is_a_warning(tmp_path):
    (path := tmp_path / "a.csv").write_bytes("Device,SD FIT,SU FIT,DD FIT,DU FIT\n圧力計,1,2,3,4".encode("cp932"))
    assert "--encoding" in warned(import_sheet(path))
    assert rates(import_sheet(path, encoding="cp932")) == {"圧力計": (1, 2, 3, 4)}


def test_mending_leaving_out_and_saved_mappings():
    book = pasted_source("Thing\tAlpha1\tBeta2\tGamma\tDelta\nA\t1\t2\t3\tsee p. 4\nB\t1\t2\t3\t??\nC\t5\t6\t7\t8")
    assert "no failure rates" in str(interpret(book, Choices()).errors[0])
    choices = Choices(sheet=0, header=0, meanings=dict(enumerate(["name", "sd", "su", "dd", "du"])), unit="fit")
    assert [error.position for error in interpret(book, choices).errors] == [(1, 4), (2, 4)]
    choices = Choices(**vars(choices) | {"mended": {(0, (1, 4)): "4"}, "left_out": frozenset({(0, (2, -1))})})
    result = interpret(book, choices).require_clean()
    assert rates(result) == {"A": (1, 2, 3, 4), "C": (5, 6, 7, 8)}
    assert book.sheets[0].cell(1, 4) == "see p. 4"

    save_mapping(SupplierMapping.of("ACME", book, choices, result))
    later = pasted_source("Price list\n\nDELTA\tThing\tGamma\tBeta2\tAlpha1\n4\tD\t3\t2\t1")
    assert rates(interpret(later, load_mappings()["ACME"].applied_to(Choices())).require_clean()) == {"D": (1, 2, 3, 4)}


def test_where_a_component_came_from(read):
    component = read([[], [*HEADER, "Hersteller", "Type"], ["A", 1, 2, 3, 4, "ACME", "Type A"]]).components[0]
    assert (str(component.origin), component.manufacturer, component.device_type) == (
        "sheet.xlsx, FMEDA, A3",
        "ACME",
        "A",
    )


def pasted(text):
    return interpret(pasted_source(text.replace("|", "\t")), Choices()).require_clean()


FOUR = (
    "Fail safe detected|1{0}\nFail safe undetected|2{0}\nFail dangerous detected|3{0}\nFail dangerous undetected|4{0}"
)


@pytest.mark.parametrize(
    "text",
    [
        "Name|SD FIT|SU FIT|DD FIT|DU FIT\nA|1|2|3|4\nPrepared by|A supplier\n\nRevision|3\nMTTR [h]|8",
        "A\nFailure category|Failure rate (FIT)|% of total\n" + FOUR.format("|25%"),
        "A\nFailure category|FIT|Comment\n" + FOUR.format("|typical"),
        "Device|S.D.|S.U.|D.D.|D.U.|Unit\nA|1|2|3|4|FIT",
        "Gerät|λ SD [10-9 1/h]|λ SU [FIT]|λ DD / FIT|λDU/h|λ ges\nA|1|2|3|4e-9|10",
        "Parameter|Unit|A\nλSD|1/h|1e-09\nλSU|1/h|2e-09\nλDD|1/h|3e-09\nλDU|1/h|4e-09",
        "Product|A\nSymbol|Description|Value|Unit\n"
        + "\n".join(f"λ{k}|Rate|{i}|FIT" for i, k in enumerate(("SD", "SU", "DD", "DU"), 1)),
    ],
)
def test_what_stands_around_the_rates_is_not_taken_for_them(text):
    result = pasted(text)
    assert rates(result) == {"A": (1, 2, 3, 4)} and not result.warnings


@pytest.mark.parametrize(
    "text",
    [
        "A|||B\n" + "\n".join(f"λ{k}|{i} FIT||λ{k}|{i + 4} FIT" for i, k in enumerate(("SD", "SU", "DD", "DU"), 1)),
        "Parameter|Unit|A|B|Total\n"
        + "\n".join(f"λ{k}|FIT|{i}|{i + 4}|{2 * i + 4}" for i, k in enumerate(("SD", "SU", "DD", "DU"), 1)),
        "Device|Category|FIT\nA|SD|1\n|SU|2\n|DD|3\n|DU|4\nB|SD|5\nB|SU|6\nB|DD|7\nB|DU|8",
    ],
)
def test_other_ways_to_list_two_devices(text):
    assert rates(pasted(text)) == {"A": (1, 2, 3, 4), "B": (5, 6, 7, 8)}


def test_a_rate_under_an_unknown_label_is_not_dropped_in_silence():
    assert "'External leakage' was not understood" in warned(
        pasted("A\nCategory|FIT\n" + FOUR.format("") + "\nExternal leakage|30")
    )


def test_a_sum_that_was_never_calculated_changes_no_rate(read):
    result = read([[*HEADER, "Total [FIT]"], ["A", 1, 2, 3, 4, "=SUM(B2:E2)"], [None, *["=SUM(B2:B2)"] * 5]])
    assert rates(result) == {"A": (1, 2, 3, 4)} and "F2: holds a formula" in warned(result)


def test_a_worksheet_whose_percentages_have_no_sign():
    assert pasted("Element|λ [FIT]|Safe|DC\nA|100|50|90\nB|100|40|60").components[0].fit.four == (0, 90, 81, 29)


def test_what_the_supplier_did_not_state_stays_with_the_component():
    book = pasted_source("Device\tSD\tSU\tDD\tDU\nA\t<5\t\t3\ttbd\nB\t1 FIT\t2 FIT\t3 FIT\t4 FIT")
    first, second = interpret(book, Choices(unit="fit", mended={(0, (1, 4)): "4"})).require_clean().components
    assert all(
        words in first.assumption for words in ("B2 gave a bound", "C2 was empty", "E2 was typed", "FIT, was chosen")
    )
    assert not second.is_assumed


def test_namesakes_are_told_apart_or_warned_of(read):
    rows = [HEADER, ["Valve X"], ["Full stroke", 1, 2, 3, 4], ["Valve Y"], ["Full stroke", 5, 6, 7, 8]]
    assert list(rates(read(rows))) == ["Valve X, Full stroke", "Valve Y, Full stroke"]
    assert "A2 and A3: 2 components are named 'Full stroke'" in warned(read([HEADER, rows[2], rows[4]]))


def test_a_label_with_a_negation_that_is_not_understood_is_not_guessed(read):
    with pytest.raises(InputError, match="λDU"):
        read([[*HEADER[:3], "Dang. non dét. [FIT]"], ["A", 1, 2, 4]])


def test_far_too_many_devices_are_refused_from_the_first_rows(read, monkeypatch):
    monkeypatch.setattr("engine.suppliers.MAX_COMPONENTS", 700)
    assert len(read([HEADER, *([f"D{n}", 1, 2, 3, 4] for n in range(700))]).components) == 700
    monkeypatch.setattr("engine.suppliers.interpret", None)
    with pytest.raises(InputError, match="components"):
        read([HEADER, *([f"D{n}", 1, 2, 3, 4] for n in range(701))])


def test_a_devices_modes_of_operation_are_not_summed(read):
    rows = [["Device", "Mode", *HEADER[1:]], ["A", "low trip", 1, 2, 3, 4], ["A", "high trip", 5, 6, 7, 8]]
    assert rates(read(rows)) == {"A, low trip": (1, 2, 3, 4), "A, high trip": (5, 6, 7, 8)}


def test_a_row_of_words_after_a_gap_is_refused_not_dropped(read):
    with pytest.raises(InputError, match="B4"):
        read([HEADER, ["A", 1, 2, 3, 4], [], ["B", "tbd", "tbd", "tbd", "tbd"]])


@pytest.mark.parametrize("header", ["Fitted", "Number"])
def test_a_worksheets_unknown_column_of_numbers_is_asked_about(header):
    result = pasted(f"No.|Part|{header}|Rate [FIT]|Class\n1|R1|4|10|DU\n2|R2|2|10|SD\n3|R3|2|10|DD")
    assert result.components[0].fit.four == (20, 0, 20, 40) and f"'{header}' was taken as the quantity" in warned(
        result
    )
    assert [(question.words, question.options) for question in result.questions] == [(header, ("quantity", "ignore"))]


def test_a_last_device_with_no_rates_is_a_warning(read):
    result = read([[*HEADER, "Manufacturer"], ["A", 1, 2, 3, 4, "Maker"], ["B", None, None, None, None, "Maker"]])
    assert rates(result) == {"A": (1, 2, 3, 4)} and "B3: 'B' has no rates" in warned(result)


def test_a_list_may_indent_the_parts_of_a_rate(read):
    rows = [
        ["Transmitter T-1"],
        ["Failure category", "Failure rate (FIT)"],
        ["Fail safe undetected", None, 84],
        ["Fail dangerous detected", None, 258],
        ["Fail detected (by internal diagnostics)", 207],
        ["Fail high (detected by logic solver)", 24],
        ["Fail low (detected by logic solver)", 27],
        ["Fail dangerous undetected", None, 32],
    ]
    (indented,) = read(rows, trip="low", detects="both").components
    flat = [[cell for cell in row if cell is not None] for row in rows]
    assert rates(read(flat, trip="low", detects="both")) == {indented.name: indented.fit.four}
    assert (indented.name, indented.fit.total, indented.fit.du) == ("Transmitter T-1", 84 + 258 + 32, 32)


def test_a_phrase_may_be_joined_to_its_lambda(read):
    rows = [["Relay K-2"], ["λsu", "106 FIT"], ["λdd", "3 FIT"], ["λdu", "45 FIT"], ["λno effect", "120 FIT"]]
    rows.insert(1, ["Mode of operation", "Low demand"])
    (relay,) = read([*rows, ["λnot part", "18 FIT"]]).components
    assert (relay.name, relay.fit.four, relay.fit.no_effect) == ("Relay K-2", (0, 106, 3, 45), 120)


def test_a_name_on_the_first_variant_serves_the_next(read):
    rows = [["Device", "Configuration", *HEADER[1:]], ["A", "Low trip", 1, 2, 3, 4], [None, "High trip", 5, 6, 7, 8]]
    assert rates(read(rows)) == {"A, Low trip": (1, 2, 3, 4), "A, High trip": (5, 6, 7, 8)}
