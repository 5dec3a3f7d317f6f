"""A cell means what it shows, whatever the kind of file."""

import shutil
import subprocess
import zipfile

import pytest
import xlwt
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from engine.model import InputError
from engine.sheets import read_book
from engine.sheets.formats import NumberFormat
from engine.sheets.grid import text_of
from engine.suppliers.numbers import read_numeral
from tests.support import near, write_xlsx

FORMATS = [
    ("#,##0.00", 1234.5, "1234.5"),
    ("0.00E+00", 2e-9, "2e-09"),
    ('0 "FIT"', 12.5, "12.5 FIT"),
    ('0.00" E-6/h"', 0.2, "0.2 E-6/h"),
    ('"<"0', 5, "<5"),
    ("0.0%", 0.925, "92.5%"),
    ('0.0"%"', 0.9, "0.9%"),
    ('0.0," FIT"', 647_000, "647 FIT"),
    ("0.0,,", 2_500_000, "2.5"),
    ('0;-0;"n/a"', 0, "n/a"),
    ('0;-0;"n/a"', 3, "3"),
    ('[<1]"<1";0', 0.2, "<1"),
    ('0" years"', 150, "150 years"),
]


@pytest.mark.parametrize(
    ("code", "number", "text"),
    [*FORMATS, ("0_);[Red](0)", -4, "-4"), ('0 "a;b"', 1, "1 a;b"), ("0\\ \\h", 8, "8 h"), ("0 [$€-407]", 7, "7")],
)
def test_what_a_format_shows(code, number, text):
    number_format = NumberFormat.parse(code)
    assert text_of(number_format.apply(float(number)) if number_format else float(number)) == text


@pytest.mark.parametrize(
    ("code", "number", "value"), [("0%", 0.07, 0.07), ('0"%"', 7, 0.07), ('0.000" FIT"', 1.234, 1.234), ("0,", 5e3, 5)]
)
def test_what_a_shown_number_is_worth(code, number, value):
    numeral = read_numeral(NumberFormat.parse(code).apply(float(number)))
    assert (numeral.value, numeral.doubt) == (near(value), None)


def formatted_workbook(path):
    def dress(sheet):
        for row, (code, _, _) in enumerate(FORMATS, 1):
            sheet.cell(row, 1).number_format = code
        sheet["B1"] = CellRichText(TextBlock(InlineFont(strike=True), "5"), TextBlock(InlineFont(), "8"))
        sheet["B2"], sheet["B2"].font = "old", Font(strike=True)
        sheet["B3"] = '=""'

    return write_xlsx(path, [[number] for _, number, _ in FORMATS], then=dress)


def check_formatted(path):
    sheet = read_book(path).sheets[0]
    assert [text_of(cells[0]) for cells in sheet.rows] == [text for _, _, text in FORMATS]
    assert (sheet.cell(0, 1), sheet.corrected, sheet.cell(1, 1), sheet.struck) == ("8", {(0, 1)}, "old", {(1, 1)})
    return sheet


def test_formats_and_struck_text_in_xlsx(tmp_path):
    check_formatted(formatted_workbook(tmp_path / "a.xlsx"))


@pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
@pytest.mark.parametrize("suffix", ["ods", "xls"])
def test_formats_and_struck_text_as_libreoffice_saves_them(tmp_path, suffix):
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    source = formatted_workbook(tmp_path / "a.xlsx")
    command = ["soffice", profile, "--headless", "--convert-to", suffix, "--outdir", tmp_path, source]
    subprocess.run(command, check=True, capture_output=True, timeout=200)
    assert check_formatted(source.with_suffix(f".{suffix}")).cell(2, 1) is None


def test_dates_from_1904(tmp_path):
    def mac(sheet):
        sheet.parent.epoch, sheet["A1"].number_format = CALENDAR_MAC_1904, "yyyy-mm-dd"

    book = xlwt.Workbook()
    book.dates_1904 = True
    book.add_sheet("S").write(0, 0, 366, xlwt.easyxf(num_format_str="yyyy-mm-dd"))
    book.save(tmp_path / "a.xls")
    for path in (write_xlsx(tmp_path / "a.xlsx", [[366]], then=mac), tmp_path / "a.xls"):
        assert text_of(read_book(path).sheets[0].cell(0, 0)) == "1905-01-01"


def test_parts_are_found_by_their_relationships(tmp_path):
    source = write_xlsx(tmp_path / "a.xlsx", [["word", 2]])
    with zipfile.ZipFile(source) as old, zipfile.ZipFile(path := tmp_path / "b.xlsx", "w") as new:
        for name in old.namelist():
            data = old.read(name).replace(b"xl/workbook.xml", b"xl/My%20Book.xml") if name == "_rels/.rels" else None
            new.writestr(name.replace("workbook.xml", "my book.xml").upper(), data or old.read(name))
    assert read_book(path).sheets[0].rows == [["word", 2]]


@pytest.mark.parametrize("packing", [zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA])
def test_damage_in_any_way_of_packing_is_a_message(tmp_path, packing):
    whole, path = write_xlsx(tmp_path / "whole.xlsx", [[n, n * n] for n in range(99)]), tmp_path / "a.xlsx"
    with zipfile.ZipFile(whole) as source, zipfile.ZipFile(path, "w", packing) as target:
        for name in source.namelist():
            target.writestr(name, source.read(name))
        parts = [target.getinfo(name) for name in ("xl/workbook.xml", "xl/worksheets/sheet1.xml")]
    sound = path.read_bytes()
    assert read_book(path).sheets[0].rows[98][1] == 98 * 98
    for start in (part.header_offset + 30 + len(part.filename) + shift for part in parts for shift in (0, 4, 20)):
        path.write_bytes(sound[:start] + b"\xff" * 12 + sound[start + 12 :])
        with pytest.raises(InputError, match="damaged"):
            read_book(path)
